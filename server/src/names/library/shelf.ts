// Reads the library item by item, as its catalogue directs. Reading an item resolves no name, so it is safe to do in
// the middle of resolving one.
import * as path from "node:path";
import { lazy, memo, must, nth } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { Document } from "../../syntax/document";
import { ANY_TYPE, type Catalogue, type ImplEntry } from "./catalogue";
import { Collector } from "../collect/collect";
import type { Site } from "../collect/site";
import type { Def, ImplDef, LibraryShelf, Spec, TraitDef } from "../defs";
import type { IndexFiles } from "./index-file";
import { expandItems, originOf } from "../collect/items";
import { placeBeside } from "../collect/module-files";
import type { CrateState } from "../crate-state";
import { type DefList, Module, type RulesDef } from "../modules";
import { allDefs } from "../collect/nested";
import { readSpec } from "../attributes/spec";
import { siteOf } from "../macros/textual";
import { Index } from "./std-index";

/** An entry that has been read. */
interface Reading {
  /** Where its own items go, if it is a module or a macro call. */
  readonly site: Site;
  readonly items: () => readonly ast.Item[];
  readonly defs: DefList;
  readonly rules?: RulesDef;
}

export class Shelf implements LibraryShelf {
  readonly index: Index;
  private readonly readings = new Map<number, Reading>();
  private readonly implsOfTrait: ReadonlyMap<string, readonly ImplEntry[]>;
  private readonly inherentWith: ReadonlyMap<string, readonly ImplEntry[]>;
  private readonly traitsWith: ReadonlyMap<string, readonly number[]>;

  /** `crate` is empty so far. */
  constructor(
    private readonly crate: CrateState,
    private readonly catalogue: Catalogue,
    indexFiles: IndexFiles,
  ) {
    this.index = new Index(crate, indexFiles);
    this.implsOfTrait = new Map(catalogue.implsOfTrait);
    this.inherentWith = new Map(catalogue.inherentWith);
    this.traitsWith = new Map(catalogue.traitsWith);
    for (const name of catalogue.declared) crate.declared.add(name);
    crate.lists.defs = lazy(() => allDefs(catalogue.entries.map((_, id) => this.read(id).defs)));
    const site = { module: crate.root, defs: [], ...placeBeside(crate.source.root) };
    this.readings.set(0, this.open(0, site, []));
    // The top modules hold the macros that are exported at the root.
    for (const [name] of must(nth(catalogue.entries, 0).module).names) {
      crate.root.load(name);
      const top = crate.root.names.type.get(name)?.def;
      if (top instanceof Module) top.load();
    }
  }

  /** How many of the catalogue's entries have been read. */
  get size(): number {
    return this.readings.size;
  }

  traitImpls(trait: string, head?: string): readonly ImplDef[] {
    return this.impls(this.implsOfTrait.get(trait), head);
  }

  inherentImpls(member: string, head: string): readonly ImplDef[] {
    return this.impls(this.inherentWith.get(member), head);
  }

  memberNames(head: string): readonly string[] {
    const isFor = ([own]: ImplEntry): boolean => own === head || own === ANY_TYPE;
    return [...this.inherentWith].flatMap(([name, impls]) => (impls.some(isFor) ? name : []));
  }

  traits(member: string): readonly TraitDef[] {
    const declared = (this.traitsWith.get(member) ?? []).map((id) => this.definition(id, "trait"));
    return [...new Set([...declared, ...this.index.traits(member)])];
  }

  private impls(all: readonly ImplEntry[] = [], head: string | undefined): ImplDef[] {
    const wanted = all.filter(([own]) => head === undefined || own === head || own === ANY_TYPE);
    return wanted.map(([, id]) => this.definition(id, "impl"));
  }

  private definition<Kind extends Def["kind"]>(id: number, kind: Kind): Def & { kind: Kind } {
    const [def] = this.read(id).defs;
    if (!def || Array.isArray(def) || def.kind !== kind) throw new Error(`expected the library's ${kind} ${id}`);
    return def as Def & { kind: Kind };
  }

  private read(id: number): Reading {
    const known = this.readings.get(id);
    if (known) return known;
    const outer = this.read(nth(this.catalogue.entries, id).parent).site;
    // A module's imports and macros come first, in their order. This entry may be among them.
    outer.module.load();
    return memo(this.readings, id, () => {
      const { macro } = nth(this.catalogue.entries, id);
      const site: Site = { ...outer, defs: [] };
      const item = this.itemOf(id);
      if (item.kind === "mod") return this.declare(id, site, item);
      if (item.kind !== "macro") {
        new Collector(this.crate).add(site, [item.kind === "trait" ? this.index.completed(site.module, item) : item]);
        const rules = item.kind === "macroRules" ? site.module.macros?.def : undefined;
        return { site, items: () => [], defs: site.defs, rules };
      }
      const rules = must(this.read(must(macro)).rules);
      const items = lazy(() => expandItems(site.module, rules, item.call));
      return { site: { ...site, call: site.call ?? siteOf(item.call) }, items, defs: [] };
    });
  }

  private itemOf(id: number): ast.Item {
    const { entries } = this.catalogue;
    const { parent, at } = nth(entries, id);
    if (typeof at === "number") return nth(this.read(parent).items(), at);
    const file = must(nth(entries, parent).module?.file);
    return nth(new Document(path.join(path.dirname(this.crate.source.root), file.path), file.text, at).items, 0);
  }

  private declare(id: number, site: Site, item: ast.Item & { kind: "mod" }): Reading {
    const parent = site.module;
    const spec = (): Spec => readSpec(parent, item.attributes, { outer: parent.spec, subject: "container" });
    const module = new Module(this.crate, parent, { ...originOf(parent, item, item.ident), spec }, false);
    parent.define("type", module.name, { def: module, reach: module.visibility });
    return this.open(id, { ...site, module }, item.items ?? []);
  }

  private open(id: number, site: Site, items: readonly ast.Item[]): Reading {
    const { always, names } = must(nth(this.catalogue.entries, id).module);
    let table: ReadonlyMap<string, readonly number[]> | undefined;
    site.module.isAddition = (name) => this.index.lacks(site.module, name);
    site.module.shelved = () => names.map(([name]) => name);
    site.module.load = (name) => {
      if (!table) {
        table = new Map(names);
        for (const each of always) this.read(each);
      }
      if (name === undefined) return;
      for (const each of table.get(name) ?? []) this.read(each);
      this.index.complete(site.module, name);
    };
    return { site, items: () => items, defs: [site.module] };
  }
}
