// Fills a crate's modules from its files: applies `cfg`, follows `mod` files, and expands derives and item macros.

import { memo } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { parseAll } from "../../syntax/parse/cursor";
import { Refusal, reject, unsupported } from "../../syntax/diagnostic";

import { parseItems } from "../../syntax/parse/items";
import { type Span, spanText } from "../../syntax/span";
import { isWord, quote, stringOf } from "../../syntax/tokens";
import { refuseCompileError } from "../macros/builtin-macros";
import {
  activeAttributes,
  conditionOf,
  escapesLookups,
  findAttribute,
  isEnabled,
  plainName,
  type Undecided,
} from "../attributes/cfg";
import type { AdtDef, BrokenDef, Def, ImplDef, Namespace, Reach, Spec } from "../defs";
import { derive, modelledType } from "../macros/derive";
import { classifyMacro } from "../macros/expand";
import { includedFile, includedPath } from "../macros/include";
import { externSpecs } from "../macros/extern-spec";
import {
  defineAdt,
  defineBroken,
  defineMember,
  defineRefused,
  expandItems,
  Impl,
  originOf,
  prepared,
  Trait,
} from "./items";
import { companionOf } from "../dialects/legacy-impls";
import { importedName, lexical, printPath } from "../resolve/lookup";
import { type CrateState, Harvest } from "../crate-state";
import {
  ANY_WORD,
  DefCore,
  type DefList,
  doubtfulDef,
  Module,
  reachOf,
  type RulesDef,
  tables,
  unseenDef,
} from "../modules";
import { inlinePlace, openModuleFile, type Place, placeBeside } from "./module-files";
import { qualifiedName } from "../path";
import { bareMacroName, identsOf, resolvePath } from "../resolve/resolve";
import { settled } from "../resolve/settled";
import { readSpec, unknownAttribute } from "../attributes/spec";
import { siteOf, textualCandidates } from "../macros/textual";
import { rulesOfMacro } from "../macros/known-macros";

/** Where items are being read. */
export interface Site extends Place {
  readonly module: Module;
  readonly defs: DefList;

  /** The macro call that the items come from. */
  readonly call?: Span;
  /** The items lie in a block that a macro has put together. */
  readonly reordered?: boolean;
  /** Why the items may not be compiled. */
  readonly doubt?: Undecided;
}

/** What the attributes of a crate or a module leave of std's prelude. */
export function preludeOf(module: Module, attributes: readonly ast.Attribute[]): Module["prelude"] {
  const has = (name: string): boolean => findAttribute(attributes, name, module.crate.source) !== undefined;
  return has("no_implicit_prelude") ? "none" : (module.prelude ?? (has("no_std") ? "core" : undefined));
}

/** Items whose attributes no definition's check reads. */
const UNCHECKED: readonly ast.Item["kind"][] = ["use", "macro", "macroRules", "externCrate", "externBlock", "mod"];

function isWithinBlock(module: Module): boolean {
  return module.anonymous || (module.scope !== module && isWithinBlock(module.scope));
}

/** Brings a macro into textual scope from `item` on. */
function enterMacro({ module, call, reordered }: Site, def: RulesDef, item: ast.Item): void {
  const written = reordered ? "reordered" : call && "expanded";
  module.macros = { def, at: call ?? item.span, written, previous: module.macros };
}

/** An impl that acts without being named, for a name that may mean one type or another, may be for any type. */
function doubtOfOwner({ ast: { trait, self }, scope }: ImplDef): BrokenDef[] {
  const name = self.kind === "path" ? self.path.segments.at(-1)?.ident.name : undefined;
  const owner = name === undefined ? undefined : lexical(tables(scope), name, "type");
  if (owner?.kind !== "broken" || !owner.isAlias) return [];
  return !trait || mayActUnnamed(tables(scope), trait) ? [doubtfulDef(tables(scope), owner.diagnostic)] : [];
}

/** An import may have given the trait another name. */
function mayActUnnamed(scope: Module, trait: ast.Path): boolean {
  try {
    const def = resolvePath(scope, trait, "type")?.def;
    return def?.kind !== "trait" || ["Drop", "Invariant", "Resolve"].includes(def.name);
  } catch (error) {
    if (error instanceof Refusal) return true;
    throw error;
  }
}

export class Collector {
  /** Macro calls that may be found by path once more items are known. */
  private waiting: { readonly site: Site; readonly item: ast.Item & { kind: "macro" } }[] = [];
  /** Types whose derives wait for the imports that may name them. */
  private readonly underived: { readonly site: Site; readonly def: AdtDef }[] = [];
  /** Whether every module has been given just the items before the one that is being added. */
  private inOrder = true;

  constructor(
    private readonly crate: CrateState,
    private readonly harvest: Harvest = new Harvest(crate.files),
    /** The block whose items these are. */
    private readonly block?: Module,
  ) {}

  add(site: Site, items: readonly ast.Item[]): void {
    for (const item of items) {
      this.guarded(site, item, () => {
        const condition = conditionOf(item.attributes, this.crate.source);
        if (condition === false) return;
        const doubt = site.doubt ?? (condition === true ? undefined : condition);
        if (doubt) this.addUndecided({ ...site, doubt }, item);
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
            this.expand(site, item.call, macro);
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
        this.noteUnread(site, item.span, item.kind === "mod");
      const macro = item.kind === "macro" && this.crate.isLazy ? this.rulesBehind(site, item.call) : undefined;
      if (macro) this.noteUnread(site, macro.rules.span);
      this.addBroken(site, def);
    }
  }

  private rulesBehind({ module }: Site, call: ast.MacroCall): RulesDef | undefined {
    try {
      const macro = classifyMacro(module, call);
      return typeof macro === "string" ? undefined : macro;
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  /** What a lazy crate hides from Portent spoils only the items that it names: see `Crate.mayExtend`. */
  private noteUnread({ module }: Site, span: Span, hidesAll = false): void {
    if (!this.crate.isLazy) return;
    const words: readonly string[] = spanText(span).match(/[\p{XID_Continue}]+/gu) ?? [];
    for (const word of hidesAll || words.includes("include") ? [ANY_WORD] : words)
      for (const table of [module, this.crate]) table.unread.add(word);
  }

  private addBroken({ module, defs }: Site, def: Def & { kind: "broken" }): void {
    defs.push(def);
    if (def.name === "_") module.hidden ??= "an item of this module could not be read";
    for (const namespace of def.isFunction ? (["value"] as const) : (["type", "value"] as const)) {
      if (def.name !== "_" && !module.names[namespace].has(def.name))
        module.define(namespace, def.name, { def, reach: "public" });
    }
  }

  private bind(
    module: Module,
    namespace: Namespace,
    def: Def,
    reach: Reach = def.visibility,
    ident: ast.Ident = def,
  ): void {
    if (ident.name === "_") return;
    const other = module.names[namespace].get(ident.name)?.def;
    if (other && other.kind !== "broken" && !module.names[namespace].get(ident.name)?.doubt) {
      if (module.hidden) unsupported(ident.span, `\`${ident.name}\` is defined twice, and ${module.hidden}`);
      reject(ident.span, "E0428", `\`${ident.name}\` is defined twice`, [{ span: other.span, message: "first here" }]);
    }
    module.define(namespace, ident.name, { def, reach });
  }

  private addItem(site: Site, item: ast.Item): void {
    const { module, defs } = site;
    const { crate } = this;
    const unknown = crate.isLibrary || item.kind === "broken" ? undefined : unknownAttribute(module, item.attributes);
    if (unknown) {
      module.hidden ??= "an attribute in this module may be a procedural macro that defines it";
      if (UNCHECKED.includes(item.kind))
        this.reportUnexpanded(module, `\`#[${printPath(unknown.path)}]\``, unknown.span);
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
        this.bind(module, item.kind === "alias" ? "type" : "value", def);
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
        this.bind(module, "type", def);
        defs.push(def);
        return;
      }
      case "impl":
        this.addImpl(site, item, false);
        return;
      case "mod":
        this.addModule(site, item);
        return;
      case "use":
        item.imports.forEach((each) => this.addImport(site, each, item));
        return;
      case "externCrate":
        this.addExternCrate(module, item);
        return;
      case "externBlock":
        for (const inner of item.items.filter((each) => isEnabled(each.attributes, crate.source))) {
          const ident = "ident" in inner ? inner.ident : undefined;
          if (!ident) module.hidden ??= "an `extern` block of this module may define it";
          if (!ident) continue;
          const message = `\`${ident.name}\` is foreign code; call it from a \`#[trusted]\` function`;
          const foreign = prepared(module, inner);
          const def = module.keep("def", inner, undefined, () =>
            Object.assign(unseenDef(module, ident, message), { foreign }),
          );
          this.bind(module, inner.kind === "alias" ? "type" : "value", def);
          defs.push(def);
        }
        return;
      case "macroRules":
        this.addRules(site, item);
        return;
      case "macro": {
        const ident = bareMacroName(item.call);
        // Unlike one that is found by its path, no later item can change a macro in textual scope.
        const macro = ident && this.macroSoFar(site, ident);
        if (macro) {
          this.expand(site, item.call, macro);
          return;
        }
        const place: DefList = [];
        defs.push(place);
        this.waiting.push({ site: { ...site, defs: place }, item });
        return;
      }
      case "broken":
        if (item.fn === undefined) this.noteUnread(site, item.span);
        this.addBroken(site, defineBroken(module, item));
        return;
    }
  }

  /** Nothing of such an item is checked. It is entered only so that the lookups which it could change are refused. */
  private addUndecided(site: Site & { readonly doubt: Undecided }, item: ast.Item): void {
    const { module, defs, doubt } = site;
    const refused = (part: ast.Item): BrokenDef => defineRefused(module, part, doubt);
    this.harvest.hasUndecided = true;
    if (item.kind === "use") {
      for (const each of item.imports) this.addImport(site, each, item, refused(item));
    } else if (item.kind === "impl") {
      const impl = module.keep("def", item, doubt.message, () => new Impl(module, item, false, doubt));
      this.harvest.impls.push(impl);
      const written = item.items.filter((each) => conditionOf(each.attributes, this.crate.source) !== false);
      defs.push(impl, ...written.filter((each) => each.kind === "fn" && escapesLookups(each, true)).map(refused));
    } else if (item.kind === "trait") {
      const def = module.keep("def", item, undefined, () => new Trait(module, item, item.ident));
      this.bindUndecided(module, def, refused(item));
      defs.push(refused(item));
    } else if (item.kind === "mod") this.addModule(site, item);
    else if (item.kind === "macroRules") this.addRules(site, item);
    else if (item.kind === "macro" || item.kind === "externBlock") this.addItem(site, item);
    else if (
      item.kind === "externCrate" &&
      !item.rename &&
      !findAttribute(item.attributes, "macro_use", this.crate.source)
    )
      this.bindUndecided(module, this.crate.externs.get(item.ident.name) ?? refused(item), refused(item));
    else if (item.kind === "externCrate") defs.push(doubtfulDef(module, doubt.diagnostic));
    else this.addBroken(site, refused(item));
  }

  private bindUndecided(module: Module, def: Def, doubt: BrokenDef): void {
    const other = module.names.type.get(doubt.name)?.def ?? def;
    module.define("type", doubt.name, { def: other === def ? def : doubt, reach: "public", doubt });
  }

  /** The macro that a name means here, if the order in which items were added tells it. */
  private macroSoFar({ module, call }: Site, ident: ast.Ident): RulesDef | undefined {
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
    this.bind(site.module, "type", def);
    const [constructor] = def.variants;
    if (item.kind === "struct" && constructor && constructor.ast.shape !== "named")
      this.bind(site.module, "value", constructor);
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

  private addImport(site: Site, written: ast.Import, item: ast.Item, doubt?: BrokenDef): void {
    const { module } = site;
    const [only] = written.path.length === 1 && !written.global ? written.path : [];
    const known = only && this.macroSoFar(site, only);
    const textual =
      only &&
      ((): readonly RulesDef[] =>
        known ? [known] : textualCandidates(module, only.name, site.call ?? only.mark?.site ?? only.span, false).defs);
    const { path, global, glob, rename } = written;
    const entry = {
      path,
      global,
      glob,
      rename,
      module,
      reach: reachOf(module, item.visibility),
      span: item.span,
      textual,
      doubt,
    };
    this.harvest.imports.push(entry);
    const ident = importedName(entry);
    if (ident) this.crate.declared.add(ident.name);
    if (entry.glob) module.globs.push(entry);
    else if (ident) memo(module.imports, ident.name, () => []).push(entry);
  }

  private addExternCrate(module: Module, item: ast.Item & { kind: "externCrate" }): void {
    const { crate } = this;
    const { name } = item.ident;
    const ident = item.rename ?? item.ident;

    const def =
      name === "self"
        ? crate.root
        : (crate.externs.get(name) ?? unseenDef(module, ident, `the crate \`${name}\` is out of Portent's sight`));
    this.bind(module, "type", def, reachOf(module, item.visibility), ident);
    if (module === crate.root) crate.externs.set(ident.name, def);
    for (const attribute of module === crate.root ? activeAttributes(item.attributes, crate.source) : []) {
      if (plainName(attribute) !== "macro_use") continue;
      crate.macroUses.push({
        def,
        only: attribute.tokens.flatMap((token) => (token.kind === "ident" ? token.name : [])),
      });
    }
  }

  private addRules(site: Site, item: ast.Item & { kind: "macroRules" }): void {
    const { crate } = this;
    const { module } = site;
    const exported = findAttribute(item.attributes, "macro_export", crate.source);
    const callsOwnCrate =
      exported !== undefined && (crate.isLibrary || isWord(exported.tokens[0], "local_inner_macros"));
    if (exported && this.block) unsupported(exported.span, "a macro cannot be exported from a block; move it out");
    const def = module.keep("def", item, site.doubt?.message, (): RulesDef => {
      const core = new DefCore(crate, module, originOf(module, item, item.ident));
      return Object.assign(core, {
        kind: "macro",
        rules: rulesOfMacro(crate, item),
        callsOwnCrate,
        doubt: site.doubt,
      } as const);
    });
    this.harvest.macros.push(def);
    enterMacro(site, def, item);
    if (exported) crate.root.define("macro", def.name, { def, reach: "public" });
  }

  private expand(outer: Site, call: ast.MacroCall, macro: RulesDef | string): void {
    const site = { ...outer, call: outer.call ?? siteOf(call) };
    const { module } = site;
    const { span } = call;
    if (typeof macro !== "string") {
      this.add(site, expandItems(module, macro, call));
      return;
    }
    if (macro === "compile_error" && site.doubt) return;
    if (macro === "compile_error") refuseCompileError(call);
    if (site.doubt && (macro === "extern_spec" || macro === "declare_namespace")) throw site.doubt;
    if (macro === "extern_spec") {
      for (const def of module.keep("expansion", call, macro, () => externSpecs(module, call))) {
        if (def.kind === "fn") this.harvest.externSpecs.push(def);
        else site.defs.push(def);
      }
    } else if (macro === "include" && includedPath(call) !== undefined) {
      const { file, items } = includedFile(this.harvest, call);
      if (site.files.includes(file)) reject(span, "module", "this file includes itself");
      this.add({ ...site, ...placeBeside(file, site.files) }, items);
    } else if (macro === "declare_namespace") {
      const { name } = parseAll(call.input.tokens, "program", span, (p) => p.name());
      // Each namespace is the number that its full path spells, so no two are equal.
      const number = Buffer.from(`${this.crate.name}::${qualifiedName(module)}::${name}`).toString("hex");
      const type = "::creusot_std::ghost::invariant::Namespace";
      const source = `#[logic(open)] pub fn $0() -> ${type} { ${type}::numbered(0x${number}) }`;
      const make = (): ast.Item[] => parseAll(quote(source, span, [call.input.tokens]), "program", span, parseItems);
      this.add(site, module.keep("expansion", call, macro, make));
    } else {
      const name = `\`${printPath(identsOf(call.path))}!\``;
      module.hidden ??= `the macro ${name}, which Portent cannot expand, may define it`;
      this.reportUnexpanded(module, name, call.path.span);
      this.noteUnread(site, site.call);
    }
  }

  /** A macro may define functions, so the check is incomplete, unless they would be trusted anyway. */
  private reportUnexpanded(module: Module, name: string, span: Span): void {
    const message = `Portent cannot expand ${name}, so it does not check what this defines`;
    const advice = "; to take that on trust, move it into a `#[trusted]` module";
    this.harvest.diagnostics.push(
      module.spec.trusted
        ? { severity: "warning", code: "macro", message, span }
        : { severity: "error", code: "unsupported", message: message + advice, span },
    );
  }

  private addModule(site: Site, item: ast.Item & { kind: "mod" }): void {
    const { crate } = this;
    const parent = site.module;
    const written = findAttribute(item.attributes, "path", crate.source);
    const given = written && stringOf(written.tokens);
    const file = item.items ? undefined : openModuleFile(this.harvest, site, item.ident, given);
    const document = file?.document;
    const place = file?.place ?? inlinePlace(site, item.ident, given);
    const allAttributes = (): readonly ast.Attribute[] => [...item.attributes, ...(document?.attributes ?? [])];
    const attributes = allAttributes();
    const condition = conditionOf(attributes, crate.source);
    if (condition === false) return;
    const doubt = site.doubt ?? (condition === true ? undefined : condition);
    const items = item.items ?? document?.items ?? [];
    const spec = (): Spec => readSpec(parent, allAttributes(), { outer: parent.spec, subject: "container" });
    const make = (): Module => new Module(crate, parent, { ...originOf(parent, item, item.ident), spec }, false);
    // Modules of one name, of which any may be the one that is compiled, share their tables.
    const twin = doubt && parent.names.type.get(item.ident.name);
    const shared = twin?.doubt && twin.def instanceof Module ? twin.def : undefined;
    const module = shared ?? parent.keep("def", item, document, make);
    if (!shared) module.clear();
    module.site = site.call ?? item.span;
    module.prelude = preludeOf(module, attributes);
    if (!shared) site.defs.push(module);
    if (doubt) {
      const refused = defineRefused(parent, item, doubt);
      this.bindUndecided(parent, module, refused);
      module.hidden = doubt.diagnostic.message;
      site.defs.push(refused);
    } else this.bind(parent, "type", module);
    const origin = item.items ? { call: site.call, reordered: site.reordered } : {};
    this.add({ module, defs: site.defs, doubt, ...origin, ...place }, items);
    if (!findAttribute(attributes, "macro_use", crate.source)) return;
    const added: RulesDef[] = [];
    for (let link = module.macros; link; link = link.previous) added.unshift(link.def);
    for (const def of added) enterMacro(site, def, item);
  }
}
