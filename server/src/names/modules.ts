// The tables behind crates and modules. Only `names/` sees them; the other stages see the interfaces of `defs.ts`.
import type * as ast from "../syntax/ast";
import type { Diagnostic } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import type * as defs from "./defs";
import type { CrateSource, Files } from "./source";

export interface Binding {
  readonly def: defs.Def;
  readonly reach: defs.Reach;
}

export interface ImportEntry extends ast.Import {
  readonly module: Module;
  readonly reach: defs.Reach;
  readonly span: Span;
  /** The macros in textual scope that a path of one name may mean. */
  readonly textual?: () => readonly RulesDef[];
}

/** The `macro_rules!` that enter the textual scope of one module, the last that was read first. */
export interface MacroLink {
  readonly def: RulesDef;
  /** Where it enters the module that holds this link: its definition, a macro call, or a `#[macro_use] mod`. */
  readonly at: Span;
  /** Whether a macro wrote the definition, or the whole block that has it, where positions then tell nothing. */
  readonly written?: "expanded" | "reordered";
  readonly previous: MacroLink | undefined;
}

export interface RulesDef extends defs.MacroDef {
  readonly crate: CrateState;
  readonly rules: ast.Group;
  /** `#[macro_export(local_inner_macros)]`: it calls other macros as if `$crate::` stood before them. */
  readonly callsOwnCrate: boolean;
}

/** What every definition starts from. */
export interface Origin {
  readonly name: string;
  readonly span: Span;
  readonly visibility: defs.Reach;
  readonly spec: () => defs.Spec;
}

/** The name by which a module loads all of its traits. As a keyword, it is no item's. */
export const TRAITS = "trait";

let nextId = 0;

/** The fields that all definitions share. The attributes are read on first use. */
export class DefCore {
  readonly id = nextId++ as defs.DefId;
  readonly name: string;
  readonly span: Span;
  readonly visibility: defs.Reach;
  readonly scope: Module;
  private readonly readSpec: () => defs.Spec;
  private known: defs.Spec | undefined;

  /** Only a crate's root has no `scope`. */
  constructor(
    readonly crate: CrateState,
    scope: Module | undefined,
    origin: Origin,
  ) {
    this.scope = scope ?? (this as unknown as Module);
    this.name = origin.name;
    this.span = origin.span;
    this.visibility = origin.visibility;
    this.readSpec = origin.spec;
  }

  get spec(): defs.Spec {
    return (this.known ??= this.readSpec());
  }
}

export class Module extends DefCore implements defs.ModuleDef {
  readonly kind = "module";
  readonly names: Readonly<Record<defs.Namespace, Map<string, Binding>>> = {
    type: new Map(),
    value: new Map(),
    macro: new Map(),
  };
  /** Imports by the name that they bind, which is `_` for a trait that is imported without one. */
  readonly imports = new Map<string, ImportEntry[]>();
  readonly globs: ImportEntry[] = [];
  macros: MacroLink | undefined;
  /** Where a named module stands in the text of its parent: at its `mod`, or at the macro call that wrote it. */
  site: Span | undefined;
  /** Which of std's names are in scope without an import, if the module or the crate has an attribute about it. */
  prelude: "core" | "none" | undefined;
  /** Why the module may define names that its tables lack. */
  hidden: string | undefined;
  /** The library's tables are filled on demand. This adds the imports and macros, and the items that bind `name`. */
  load: (name?: string) => void = () => undefined;
  /** For a block: the function or constant that holds it. */
  holder: defs.Def | undefined;
  /** Blocks and macro calls in this scope that have been expanded. */
  readonly blocks = new WeakMap<ast.Block, defs.OpenBlock>();
  readonly expansions = new WeakMap<ast.MacroCall, ast.Expr>();
  readonly typeExpansions = new WeakMap<ast.MacroCall, ast.Type>();
  readonly patternExpansions = new WeakMap<ast.MacroCall, ast.Pattern>();

  constructor(
    crate: CrateState,
    parent: Module | undefined,
    origin: Origin,
    readonly anonymous: boolean,
  ) {
    super(crate, parent, origin);
    this.prelude = parent?.prelude;
  }

  define(namespace: defs.Namespace, name: string, binding: Binding): void {
    this.names[namespace].set(name, binding);
    this.crate.declared.add(name);
  }

  /** The innermost module that has a name: the one that `self` means here. */
  get named(): Module {
    return this.anonymous ? this.scope.named : this;
  }
}

/** Definitions in source order. A macro that is expanded late fills the list that holds its place. */
export type DefList = (defs.Def | DefList)[];

export function flatten(list: DefList): defs.Def[] {
  return list.flatMap((entry) => (Array.isArray(entry) ? flatten(entry) : [entry]));
}

export class CrateState implements defs.Crate {
  readonly name: string;
  readonly edition: number;
  readonly root: Module;
  /** Tells crates of one name apart, for `$crate`. */
  readonly key = `crate${nextId++}`;
  readonly diagnostics: Diagnostic[] = [];
  readonly impls: defs.ImplDef[] = [];
  readonly externSpecs: defs.FnDef[] = [];
  readonly imports: ImportEntry[] = [];
  /** Every name that some module or enum of the crate binds. No glob can bring another. */
  readonly declared = new Set<string>();
  readonly macros: RulesDef[] = [];
  /** The functions whose bodies were searched for items. */
  readonly searched = new Set<defs.FnDef>();
  readonly unknownDerives = new Set<defs.AdtDef>();
  /** The crates that a path may start with. */
  readonly externs = new Map<string, defs.Def>();
  /** The crates of `#[macro_use] extern crate`. */
  readonly macroUses: defs.Def[] = [];
  /** The crates that `$crate` may mean here, by key. */
  readonly known: Map<string, CrateState>;
  /** For a crate in the older spellings: the text of all its files. */
  oldSource: string | undefined;
  /** Results of resolution. It is replaced whenever a macro adds items. */
  cache = new WeakMap<object, Map<string, Binding | undefined>>();
  /** The text of each file and each function met so far, from which the age of a crate is told. */
  readonly texts: string[] = [];
  readonly functions: ast.FnItem[] = [];
  listDefs: () => readonly defs.Def[] = () => [];

  constructor(
    readonly source: CrateSource,
    readonly files: Files,
    private readonly libraryCrate: CrateState | undefined,
    origin: Origin,
  ) {
    this.name = source.name;
    this.edition = source.edition;
    this.root = new Module(this, undefined, origin, false);
    this.known = new Map([...(libraryCrate?.known ?? []), [this.key, this]]);
  }

  get legacy(): boolean {
    return this.oldSource !== undefined;
  }

  get isLibrary(): boolean {
    return this.libraryCrate === undefined;
  }

  get library(): CrateState {
    return this.libraryCrate ?? this;
  }

  get usesCreusot(): boolean {
    const { loose, dependencies } = this.source;
    return (
      loose === true ||
      dependencies.some((each) => LIBRARY_CRATES.get(each.package ?? each.name)?.startsWith("creusot"))
    );
  }

  get defs(): readonly defs.Def[] {
    return this.listDefs();
  }
}

/** The crates that the library stands for, with the top module of each. */
export const LIBRARY_CRATES: ReadonlyMap<string, string> = new Map([
  ["std", "std"],
  ["core", "std"],
  ["alloc", "std"],
  ["creusot_std", "creusot_std"],
  ["creusot_contracts", "creusot_contracts"],
]);

export const EMPTY_SPEC: defs.Spec = {
  requires: [],
  ensures: [],
  invariants: [],
  trusted: false,
  trustedTermination: false,
  positive: [],
  opaque: false,
  bitwise: false,
  transparent: false,
  openInvParams: [],
  openInvResult: false,
  specWhere: [],
};

/** The tables of a module. Every `ModuleDef` is made here. */
export function tables(module: defs.ModuleDef): Module {
  if (module instanceof Module) return module;
  throw new Error("expected a module of this program");
}

export function brokenDef(
  scope: Module,
  ident: ast.Ident,
  diagnostic: Diagnostic,
  more: Partial<Pick<defs.BrokenDef, "isFunction" | "owner">> = {},
): defs.BrokenDef {
  const core = new DefCore(scope.crate, scope, { ...ident, visibility: "public", spec: () => EMPTY_SPEC });
  return Object.assign(core, { kind: "broken", isFunction: false, diagnostic, ...more } as const);
}

/** Stands for something that may well exist, but that Portent cannot see. */
export function unseenDef(scope: Module, ident: ast.Ident, message: string): defs.BrokenDef {
  return brokenDef(scope, ident, { severity: "error", code: "unsupported", message, span: ident.span });
}

/** Where an item of `scope` with this visibility can be seen. */
export function reachOf(scope: Module, visibility: ast.Visibility): defs.Reach {
  if (visibility.kind === "public") return "public";
  const ancestors = [scope.named];
  if (visibility.kind !== "restricted") return scope.named;
  for (let at = scope.named; at.scope !== at; ancestors.unshift(at)) at = at.scope.named;
  // The path can only name an ancestor, so it is enough to count.
  let depth = ["self", "super"].includes(visibility.path[0]?.name ?? "") ? ancestors.length - 1 : 0;
  for (const { name } of visibility.path) {
    if (name === "super") depth--;
    else if (name !== "self" && name !== "crate" && name !== "$crate") depth++;
  }
  return ancestors[Math.max(depth, 0)] ?? scope.named;
}
