// Fills a crate's modules from its files, item by item. Derives, and macros that are found by path, wait until the rest is known.
import type * as ast from "../../syntax/ast";
import { Refusal } from "../../syntax/diagnostic";

import { conditionOf, findAttribute } from "../attributes/cfg";
import type { AdtDef } from "../defs";
import { derive, modelledType } from "../macros/derive";
import { classifyMacro } from "../macros/expand";
import { defineAdt, defineBroken, defineMember, defineRefused, Impl, prepared, Trait } from "./items";
import { companionOf } from "../dialects/legacy-impls";
import { printPath } from "../resolve/lookup";
import { type CrateState, Harvest } from "../crate-state";
import { type DefList, Module, type RulesDef } from "../modules";
import { bareMacroName } from "../resolve/resolve";
import { settled } from "../resolve/settled";
import { readSpec, unknownAttribute } from "../attributes/spec";
import { textualCandidates } from "../macros/textual";
import { type Site, addBroken, bind } from "./site";
import { doubtOfOwner, addUndecided } from "./undecided";
import { addExternBlock, addImport, addExternCrate } from "./externals";
import { rulesBehind, noteUnread, addRules, expand, reportUnexpanded } from "./item-macros";
import { addModule } from "./submodules";

/** Items whose attributes no definition's check reads. */
const UNCHECKED: readonly ast.Item["kind"][] = ["use", "macro", "macroRules", "externCrate", "externBlock", "mod"];

function isWithinBlock(module: Module): boolean {
  return module.anonymous || (module.scope !== module && isWithinBlock(module.scope));
}

export class Collector {
  /** Macro calls that may be found by path once more items are known. */
  private waiting: { readonly site: Site; readonly item: ast.Item & { kind: "macro" } }[] = [];
  /** Types whose derives wait for the imports that may name them. */
  private readonly underived: { readonly site: Site; readonly def: AdtDef }[] = [];
  /** Whether every module has been given just the items before the one that is being added. */
  private inOrder = true;

  constructor(
    readonly crate: CrateState,
    readonly harvest: Harvest = new Harvest(crate.files),
    /** The block whose items these are. */
    readonly block?: Module,
  ) {}

  add(site: Site, items: readonly ast.Item[]): void {
    for (const item of items) {
      this.guarded(site, item, () => {
        const condition = conditionOf(item.attributes, this.crate.source);
        if (condition === false) return;
        const doubt = site.doubt ?? (condition === true ? undefined : condition);
        if (doubt) addUndecided(this, { ...site, doubt }, item);
        else this.addItem(site, prepared(site.module, item));
        const companion = doubt ? undefined : companionOf(this.crate, item);
        if (companion) this.addImpl(site, companion, false);
      });
    }
  }

  /** Expands the macro calls that had to wait, until no more can be. */
  finish(): void {
    this.inOrder = false;
    this.forgetLookups();
    for (let stuck = false; this.waiting.length > 0;) {
      const round = this.waiting;
      this.waiting = [];
      let progress = false;
      for (const { site, item } of round) {
        this.guarded(site, item, () => {
          const macro = classifyMacro(site.module, item.call);
          if (typeof macro === "string" && !stuck) this.waiting.push({ site, item });
          else {
            progress = true;
            expand(this, site, item.call, macro);
          }
        });
      }
      this.forgetLookups();
      stuck = !progress;
    }
    const underived = this.underived.splice(0);
    for (const { site, def } of underived) this.guarded(site, def.ast, () => this.addDerives(site, def));
    if (underived.length > 0) this.forgetLookups();
    if (this.harvest.hasUndecided) this.harvest.defs.push(...this.harvest.impls.flatMap(doubtOfOwner));
  }

  private forgetLookups(): void {
    (this.block ?? this.crate.root).forgetLookups();
  }

  private guarded(site: Site, item: ast.Item, work: () => void): void {
    try {
      work();
    } catch (error) {
      // What is not compiled need not be right.
      const def = defineRefused(site.module, item, error instanceof Refusal ? (site.doubt ?? error) : error);
      if (def.name === "_" || def.castsDoubt || item.kind === "mod")
        noteUnread(this, site, item.span, item.kind === "mod");
      const macro = item.kind === "macro" && this.crate.isLazy ? rulesBehind(site, item.call) : undefined;
      if (macro) noteUnread(this, site, macro.rules.span);
      addBroken(site, def);
    }
  }

  addItem(site: Site, item: ast.Item): void {
    const { module, defs } = site;
    const { crate } = this;
    const unknown = crate.isLibrary || item.kind === "broken" ? undefined : unknownAttribute(module, item.attributes);
    if (unknown) {
      module.hidden ??= "an attribute in this module may be a procedural macro that defines it";
      if (UNCHECKED.includes(item.kind))
        reportUnexpanded(this, module, `\`#[${printPath(unknown.path)}]\``, unknown.span);
    }
    // No definition reads the attributes of these, and a contract must not vanish.
    if (["use", "macro", "externCrate", "externBlock"].includes(item.kind))
      readSpec(module, item.attributes, { subject: "item", lenient: true });
    switch (item.kind) {
      case "fn":
      case "const":
      case "static":
      case "alias": {
        const def = defineMember(module, item);
        bind(module, item.kind === "alias" ? "type" : "value", def);
        defs.push(def);
        return;
      }
      case "struct":
      case "enum":
      case "union":
        this.addAdt(site, item);
        return;
      case "trait": {
        const def = module.keep("def", item, undefined, () => new Trait(module, item, item.ident));
        bind(module, "type", def);
        defs.push(def);
        return;
      }
      case "impl":
        this.addImpl(site, item, false);
        return;
      case "mod":
        addModule(this, site, item);
        return;
      case "use":
        item.imports.forEach((each) => addImport(this, site, each, item));
        return;
      case "externCrate":
        addExternCrate(this, module, item);
        return;
      case "externBlock":
        addExternBlock(site, item);
        return;
      case "macroRules":
        addRules(this, site, item);
        return;
      case "macro": {
        const ident = bareMacroName(item.call);
        // Unlike one that is found by its path, no later item can change a macro in textual scope.
        const macro = ident && this.macroSoFar(site, ident);
        if (macro) {
          expand(this, site, item.call, macro);
          return;
        }
        const place: DefList = [];
        defs.push(place);
        this.waiting.push({ site: { ...site, defs: place }, item });
        return;
      }
      case "broken":
        if (item.fn === undefined) noteUnread(this, site, item.span);
        addBroken(site, defineBroken(module, item));
        return;
    }
  }

  /** The macro that a name means here, if the order in which items were added tells it. */
  macroSoFar({ module, call }: Site, ident: ast.Ident): RulesDef | undefined {
    const inOrder = this.inOrder && !isWithinBlock(module);
    const { defs, certain } = textualCandidates(module, ident.name, call ?? ident.span, inOrder);
    return certain && defs.length === 1 && (inOrder || !isWithinBlock(module)) ? defs[0] : undefined;
  }

  private addImpl({ module, defs }: Site, item: ast.ImplItem, derived: boolean): void {
    const def = module.keep("def", item, undefined, () => new Impl(module, item, derived));
    this.harvest.impls.push(def);
    defs.push(def);
  }

  private addAdt(site: Site, item: ast.AdtItem): void {
    const def = defineAdt(site.module, item);
    bind(site.module, "type", def);
    const [constructor] = def.variants;
    if (item.kind === "struct" && constructor && constructor.ast.shape !== "named")
      bind(site.module, "value", constructor);
    site.defs.push(def, ...def.variants);
    for (const { name } of def.variants) this.crate.declared.add(name);
    const defs: DefList = [];
    site.defs.push(defs);
    if (this.crate.isLibrary) this.addDerives(site, def);
    else if (findAttribute(item.attributes, "derive", this.crate.source))
      this.underived.push({ site: { ...site, defs }, def });
  }

  private addDerives(site: Site, def: AdtDef): void {
    const { crate, block, harvest } = this;
    const modelsIt = ({ impls }: Harvest): boolean => impls.some((impl) => modelledType(impl) === def.name);
    const outside = (): boolean => settled(crate.root, `model ${def.name}`, () => modelsIt(crate.collection()));
    for (const made of derive(
      site.module,
      def,
      !crate.isLazy && (modelsIt(harvest) || (block !== undefined && outside())),
    )) {
      if (made.kind === "impl") this.addImpl(site, made, true);
      else this.add(site, [made]);
    }
  }
}
