// The index of std: all of its stable API, as declarations without contracts. It fills in what the library does not
// declare, on demand, so that a lookup never settles on the wrong item because the right one is missing.
//
// - `items.txt` has a section for each module. `unread NAMESPACE NAME` is a name of which nothing more is known.
// - `methods.txt` has the inherent impls, with a section for each outermost type constructor.
// - `impls.txt` has the impls of traits, under `TRAIT for CONSTRUCTOR`. They list only their associated types.
//
// `#[unstable(FEATURE)]` marks what needs a feature, `#[doc(panics)]` what has a Panics section in the manual,
// `#[doc(std)]` a method of a primitive type that `core` lacks, and `#[default]` a provided member of a trait.
import { lazy, memo, must } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { activeAttributes } from "../attributes/cfg";
import { Collector } from "../collect/collect";
import type { Crate, Def, ImplDef, ModuleDef, Namespace, StdIndex, TraitDef } from "../defs";
import type { Declaration, IndexFile, IndexFiles, Line } from "./index-file";
import { Impl } from "../collect/items";
import { member } from "../resolve/lookup";
import { placeBeside } from "../collect/module-files";
import type { CrateState } from "../crate-state";
import { EMPTY_SPEC, Module, tables, TRAITS, unseenDef } from "../modules";
import { qualifiedName } from "../path";

const NAME = /^unread \w+ (\w+)|^pub use .*\b(\w+);|\b(?:fn|struct|enum|trait|type|mod|const(?= \w+:)|static) (\w+)/;
const NUMBER = /^(?:[iu](?:8|16|32|64|128|size)|f32|f64)$/;

export function nameOf({ text }: Line): string {
  const [, unread, imported, declared] = must(NAME.exec(text) ?? undefined, `a name in \`${text}\``);
  return must(unread ?? imported ?? declared);
}

function isTrait({ text }: Line): boolean {
  return /\bpub (\w+ )*trait /.test(text);
}

/** Whether only the index declares this, so that it has no contract. */
export function isIndexed({ crate, span }: Def): boolean {
  return crate.isLibrary && span.anchor.file.endsWith(".txt");
}

function argumentsOf(attributes: readonly ast.Attribute[], name: string): string[] {
  return attributes
    .filter((attribute) => attribute.path[0]?.name === name)
    .flatMap(({ tokens }) => tokens.flatMap((token) => (token.kind === "ident" ? token.name : [])));
}

type Marked = Def & { readonly ast: ast.Item };

export function documentsPanics(def: Marked): boolean {
  return argumentsOf(def.ast.attributes, "doc").includes("panics");
}

/** Whether `core` lacks this method of a primitive type, which `alloc` or `std` adds. */
export function needsStd(def: Marked): boolean {
  return argumentsOf(def.ast.attributes, "doc").includes("std");
}

/** Whether a trait of std gives this member a default. */
export function isProvided(def: Marked): boolean {
  return def.ast.attributes.some((attribute) => attribute.path[0]?.name === "default");
}

/** Whether `def` needs a feature of the compiler that `user` does not turn on. */
export function isUnavailable(def: Marked, user: Crate): boolean {
  const [feature] = def.crate.isLibrary ? argumentsOf(def.ast.attributes, "unstable") : [];
  if (feature === undefined) return false;
  const { files, source } = tables(user.root).crate;
  const attributes = activeAttributes(files.document(source.root)?.attributes ?? [], source);
  return !argumentsOf(attributes, "feature").includes(feature);
}

/** The path by which users know a module. The library makes those of the number types with macros, further in. */
function publicPath(module: ModuleDef): string {
  if (module.scope === module) return "";
  const outer = publicPath(module.scope);
  if (NUMBER.test(module.name) && outer.startsWith("std::num::")) return `std::${module.name}`;
  return outer === "" ? module.name : `${outer}::${module.name}`;
}

/** Whether it is of `portent_std`, which no real crate stands behind: the library has all its fields and impls. */
export function isPortents(def: Def): boolean {
  return def.crate.isLibrary && qualifiedName(def.scope).split("::")[0] === "portent_std";
}

/** Whether a definition of the library stands for one of std, as opposed to one of Creusot's. */
export function isOfStd(def: Def): boolean {
  return def.crate.isLibrary && qualifiedName(def.scope).split("::")[0] === "std";
}

export class Index implements StdIndex {
  readonly items: IndexFile;
  readonly methods = lazy(() => this.open("methods"));
  readonly impls = lazy(() => this.open("impls"));
  private readonly contents = new Map<ModuleDef, ReadonlyMap<string, readonly Declaration[]>>();
  private readonly bound = new Set<Declaration>();
  private readonly read = new Map<Line, ImplDef>();

  /** The paths of the traits that have a member, by its name. */
  private readonly traitPaths = lazy(() => {
    const table = new Map<string, string[]>();
    for (const module of this.items.keys()) {
      for (const trait of this.items.section(module)) {
        for (const each of trait.members) memo(table, nameOf(each), () => []).push(`${module}::${nameOf(trait)}`);
      }
    }
    return table;
  });

  constructor(
    private readonly crate: CrateState,
    private readonly open: IndexFiles,
  ) {
    this.items = open("items");
  }

  private declarationsOf(module: ModuleDef): ReadonlyMap<string, readonly Declaration[]> {
    return memo(this.contents, module, () => {
      const table = new Map<string, Declaration[]>();
      for (const each of this.items.section(publicPath(module))) memo(table, nameOf(each), () => []).push(each);
      return table;
    });
  }

  /** Whether this is a module of std, and the real one has no such name. */
  lacks(module: ModuleDef, name: string): boolean {
    const table = this.declarationsOf(module);
    return table.size > 0 && !table.has(name);
  }

  /** Binds `name` as std does, unless the library has. Like the shelf, it resolves no name. */
  complete(module: Module, name: string): void {
    const table = this.declarationsOf(module);
    if (name === TRAITS) {
      for (const [each, all] of table)
        if (all.some((line) => isTrait(line) || line.text.startsWith("pub use"))) module.load(each);
      return;
    }
    for (const declaration of table.get(name) ?? []) {
      if (this.bound.has(declaration)) continue;
      this.bound.add(declaration);
      this.bind(module, name, declaration);
    }
  }

  private bind(module: Module, name: string, declaration: Declaration): void {
    const has = (namespace: Namespace): boolean => module.names[namespace].has(name);
    const isImported = module.imports.has(name);
    const unread = /^unread (\w+)/.exec(declaration.text)?.[1] as Namespace | undefined;
    if (unread) {
      // The macros of the top module are built in, or else the library's.
      if (isImported || has(unread) || (unread === "macro" && module.scope === this.crate.root)) return;
      const message = `\`${publicPath(module)}::${name}\` is not in Portent's library`;
      module.define(unread, name, { def: unseenDef(module, { name, span: module.span }, message), reach: "public" });
    } else if (declaration.text.startsWith("pub mod ")) {
      // `std::panic` and `std::env` are macros too, so an import of the name need not be of the module.
      if (has("type") || (isImported && NUMBER.test(name))) return;
      const { span } = this.items.parse(declaration);
      const child = new Module(this.crate, module, { name, span, visibility: "public", spec: () => EMPTY_SPEC }, false);
      child.load = (each) => (each === undefined ? undefined : this.complete(child, each));
      module.define("type", name, { def: child, reach: "public" });
    } else if (!isImported && !has(/\b(struct|enum|trait|type) /.test(declaration.text) ? "type" : "value")) {
      this.declare(module, declaration);
    }
  }

  private declare(module: Module, declaration: Declaration): void {
    const header = this.items.parse(declaration);
    const item = header.kind === "trait" ? this.withMembers(header, () => declaration.members) : header;
    new Collector(this.crate).add({ module, defs: [], ...placeBeside(this.items.path) }, [item]);
  }

  private withMembers(trait: ast.TraitItem, more: () => readonly Line[]): ast.TraitItem {
    const members = lazy(() => [...trait.items, ...more().map((line) => this.items.parse(line))]);
    // Spreading `trait` would parse its members, and most traits in scope are never looked into.
    const properties = { ...Object.getOwnPropertyDescriptors(trait), items: { get: members, enumerable: true } };
    return Object.defineProperties({}, properties) as ast.TraitItem;
  }

  /** A trait of the library, with the members that only std's has. It may lie in a private module below its own. */
  completed(module: Module, trait: ast.TraitItem): ast.TraitItem {
    let [real, at]: [Declaration | undefined, Module] = [undefined, module];
    for (; !real && at.scope !== at; at = at.scope) real = this.declarationsOf(at).get(trait.ident.name)?.find(isTrait);
    if (!real || trait.visibility.kind !== "public") return trait;
    const { members } = real;
    const isDeclared = (name: string): boolean =>
      trait.items.some((item) => "ident" in item && item.ident?.name === name);
    return this.withMembers(trait, () => members.filter((line) => !isDeclared(nameOf(line))));
  }

  traits(name: string): readonly TraitDef[] {
    return (this.traitPaths().get(name) ?? []).flatMap((each) => {
      const step = (at: Def | undefined, next: string): Def | undefined => at && member(at, next, "type")?.def;
      const def = each.split("::").reduce(step, this.crate.root);
      return def?.kind === "trait" ? def : [];
    });
  }

  traitImpls(trait: string, head: string): readonly ImplDef[] {
    const file = this.impls();
    return file.section(`${trait} for ${head}`).map((line) => this.impl(line, () => file.parse(line)));
  }

  inherentImpls(name: string, head: string): readonly ImplDef[] {
    const file = this.methods();
    // Each member gets an impl of its own, so that the others stay unread.
    return file
      .section(head)
      .flatMap((impl) =>
        impl.members
          .filter((line) => line.text.includes(` ${name}`) && nameOf(line) === name)
          .map((line) => this.impl(line, () => ({ ...(file.parse(impl) as ast.ImplItem), items: [file.parse(line)] }))),
      );
  }

  private impl(line: Line, parse: () => ast.Item): ImplDef {
    return memo(this.read, line, () => {
      const item = parse();
      if (item.kind !== "impl") throw new Error(`the index of std cannot be read at \`${line.text}\``);
      return new Impl(this.crate.root, item, false);
    });
  }
}
