// The tables behind modules. Only `names/` sees them; the other stages see the interfaces of `defs.ts`.
import { memo } from "../../../shared/src/util";
import { type Answers, Memos, tracked } from "../db/queries";
import { freshId, untracked } from "../db/reads";
import type * as ast from "../syntax/ast";
import type { Diagnostic } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import type { CrateState, Harvest } from "./crate-state";
import type * as defs from "./defs";
import type { Undecided } from "./attributes/cfg";
import { newAnswers } from "./resolve/settled";

export interface Binding {
  readonly def: defs.Def;
  readonly reach: defs.Reach;
  /** It may not be compiled. If the name can mean nothing else, code that compiles means this; otherwise, `doubt`. */
  readonly doubt?: defs.BrokenDef;
}

export interface ImportEntry extends ast.Import {
  readonly module: Module;
  readonly reach: defs.Reach;
  readonly span: Span;
  /** The macros in textual scope that a path of one name may mean. */
  readonly textual?: () => readonly RulesDef[];
  readonly doubt?: Binding["doubt"];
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

/** A `#[macro_use] extern crate`. If it lists no names, it brings all the macros. */
export interface MacroUse {
  readonly def: defs.Def;
  readonly only: readonly string[];
}

export interface RulesDef extends defs.MacroDef {
  readonly crate: CrateState;
  readonly rules: ast.Group;
  /** `#[macro_export(local_inner_macros)]`: it calls other macros as if `$crate::` stood before them. */
  readonly callsOwnCrate: boolean;
  /** Why it may not be compiled. */
  readonly doubt?: Undecided;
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

/** Among the unread words, it stands for text that is wholly out of sight. */
export const ANY_WORD = "*";

/** The fields that all definitions share. The attributes are read on first use. */
export class DefCore {
  readonly id = freshId() as defs.DefId;
  readonly name: string;
  readonly span: Span;
  readonly visibility: defs.Reach;
  readonly scope: Module;
  private readonly readSpec: () => defs.Spec;
  private known: (() => defs.Spec) | undefined;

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
    // The attributes mean what the imports make them, and those are not all known while the crate is being read.
    if (this.crate.isCollecting) return this.readSpec();
    return (this.known ??= tracked(this.readSpec))();
  }
}

/** What one reading of its items has put into a module. */
class Tables {
  readonly names: Readonly<Record<defs.Namespace, Map<string, Binding>>> = {
    type: new Map(),
    value: new Map(),
    macro: new Map(),
  };
  readonly imports = new Map<string, ImportEntry[]>();
  readonly globs: ImportEntry[] = [];
  readonly unknownDerives = new Set<defs.AdtDef>();
  readonly unread = new Set<string>();
  macros: MacroLink | undefined;
  site: Span | undefined;
  prelude: "core" | "none" | undefined;
  hidden: string | undefined;
}

export type Lookups = Map<object, Map<string, Binding | undefined>>;

/** A block, with what its items are if it has any. */
export interface ReadBlock extends defs.OpenBlock {
  readonly harvest?: Harvest;
}

/** The things that a module makes of a piece of syntax, and keeps for as long as that lasts. */
type Product = "item" | "def" | "refusal" | "derives" | "expansion";

export class Module extends DefCore implements defs.ModuleDef {
  readonly kind = "module";
  /** Its tables are filled again after each change to the crate's items. Those within a block are filled once. */
  readonly isRefilled: boolean;
  /** The library's tables are filled on demand. This adds the imports and macros, and the items that bind `name`. */
  load: (name?: string) => void = () => undefined;
  /** The names that `load` would add. */
  shelved: () => readonly string[] = () => [];
  /** Whether the library adds `name` to this module of std, which really has no such name. */
  isAddition: (name: string) => boolean = () => false;
  /** For a block: the function or constant that holds it. */
  holder: defs.Def | undefined;
  /** The blocks of this scope that were searched for items, each with the item that holds it. */
  readonly holders = new WeakMap<ast.Block, defs.Def>();
  /** Blocks and macro calls in this scope that have been expanded. */
  readonly blocks = new Memos<ast.Block, ReadBlock>();
  readonly expansions = new Memos<ast.MacroCall, ast.Expr>();
  readonly typeExpansions = new Memos<ast.MacroCall, ast.Type>();
  readonly patternExpansions = new Memos<ast.MacroCall, ast.Pattern>();
  private filled = new Tables();
  private answered: Answers<unknown> | undefined;
  private readonly products: Partial<Record<Product, WeakMap<object, { key: unknown; value: unknown }>>> = {};

  constructor(
    crate: CrateState,
    parent: Module | undefined,
    origin: Origin,
    readonly anonymous: boolean,
  ) {
    super(crate, parent, origin);
    this.isRefilled = !crate.isLibrary && !anonymous && (parent?.isRefilled ?? true);
  }

  private get tables(): Tables {
    if (this.isRefilled) this.crate.settle();
    return this.filled;
  }

  get names(): Tables["names"] {
    return this.tables.names;
  }

  /** Imports by the name that they bind, which is `_` for a trait that is imported without one. */
  get imports(): Tables["imports"] {
    return this.tables.imports;
  }

  get globs(): ImportEntry[] {
    return this.tables.globs;
  }

  /** Its types with a derive that Portent cannot expand. */
  get unknownDerives(): Set<defs.AdtDef> {
    return this.tables.unknownDerives;
  }

  /** In a lazy crate: the words in its items that could not be expanded or read. */
  get unread(): Set<string> {
    return this.tables.unread;
  }

  get macros(): MacroLink | undefined {
    return this.tables.macros;
  }

  set macros(link) {
    this.filled.macros = link;
  }

  /** Where a named module stands in the text of its parent: at its `mod`, or at the macro call that wrote it. */
  get site(): Span | undefined {
    return this.tables.site;
  }

  set site(span) {
    this.filled.site = span;
  }

  /** Which of std's names are in scope without an import, if the module or the crate has an attribute about it. */
  get prelude(): Tables["prelude"] {
    return this.tables.prelude ?? (this.scope === this ? undefined : this.scope.prelude);
  }

  set prelude(prelude) {
    this.filled.prelude = prelude;
  }

  /** Why the module may define names that its tables lack. */
  get hidden(): string | undefined {
    return this.tables.hidden;
  }

  set hidden(reason) {
    this.filled.hidden = reason;
  }

  define(namespace: defs.Namespace, name: string, binding: Binding): void {
    this.filled.names[namespace].set(name, binding);
    this.crate.declared.add(name);
  }

  clear(): void {
    this.filled = new Tables();
  }

  /** The block that its tables are filled along with, or else the crate's root. */
  get region(): Module {
    if (this.isRefilled || this.crate.isLibrary) return this.crate.root;
    return this.anonymous ? this : this.scope.region;
  }

  /** See `settled.ts`. The modules within a block share its answers, so that they can be forgotten together. */
  get answers(): Answers<unknown> {
    const owner = this.isRefilled ? this : this.region;
    return (owner.answered ??= newAnswers());
  }

  /** Results of resolution, by the module or import that they are about. */
  get lookups(): Lookups {
    return memo(this.crate.lookups, this.region, () => new Map());
  }

  /** For when items have been added to its region. */
  forgetLookups(): void {
    if (this.crate.isLibrary) return;
    this.crate.forgetLookups(this.region);
    if (this.anonymous) this.answered = undefined;
  }

  /** What `make` gave for this syntax before, if `key` was the same. It may depend on nothing else. */
  keep<T>(product: Product, syntax: object, key: unknown, make: () => T): T {
    if (this.crate.isLibrary) return make();
    const table = (this.products[product] ??= new WeakMap());
    const kept = table.get(syntax);
    if (kept && kept.key === key) return kept.value as T;
    const value = untracked(make);
    table.set(syntax, { key, value });
    return value;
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
  more: Partial<
    Pick<defs.BrokenDef, "isFunction" | "mayBeMatched" | "owner" | "undecided" | "isAlias" | "castsDoubt">
  > = {},
): defs.BrokenDef {
  const core = new DefCore(scope.crate, scope, { ...ident, visibility: "public", spec: () => EMPTY_SPEC });
  return Object.assign(core, { kind: "broken", isFunction: false, diagnostic, ...more } as const);
}

/** Stands for code without a name, of which it is not known whether it is compiled. */
export function doubtfulDef(scope: Module, diagnostic: Diagnostic): defs.BrokenDef {
  return brokenDef(scope, { name: "_", span: diagnostic.span }, diagnostic, { castsDoubt: true });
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
