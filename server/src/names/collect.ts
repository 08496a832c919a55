// Fills a crate's modules from its files: applies `cfg`, follows `mod` files, and expands derives and item macros.

import { memo } from "../../../shared/src/util";
import type * as ast from "../syntax/ast";
import { parseAll } from "../syntax/cursor";
import { reject, unsupported } from "../syntax/diagnostic";

import { parseItems } from "../syntax/parse-items";
import type { Span } from "../syntax/span";
import { quote, stringOf } from "../syntax/tokens";
import { refuseCompileError } from "./builtin-macros";
import { findAttribute, isEnabled } from "./cfg";
import type { Def, Namespace, Reach, Spec } from "./defs";
import { derive } from "./derive";
import { classifyMacro } from "./expand";
import { externSpecs } from "./extern-spec";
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
import { noteSource } from "./legacy";
import { importedName, printPath } from "./lookup";
import { type CrateState, DefCore, type DefList, Module, reachOf, type RulesDef, unseenDef } from "./modules";
import { inlinePlace, openModuleFile, type Place } from "./module-files";
import { qualifiedName } from "./path";
import { identsOf, siteOf, textualMacro } from "./resolve";
import { hasUnknownAttribute, readSpec } from "./spec";

/** Where items are being read. */
export interface Site extends Place {
  readonly module: Module;
  readonly defs: DefList;

  /** The macro call that the items come from. */
  readonly call?: Span;
}

export class Collector {
  /** Macro calls that may be found by path once more items are known. */
  private waiting: { readonly site: Site; readonly item: ast.Item & { kind: "macro" } }[] = [];

  constructor(private readonly crate: CrateState) {}

  add(site: Site, items: readonly ast.Item[]): void {
    for (const item of items) {
      this.guarded(site, item, () => {
        if (isEnabled(item.attributes, this.crate.source)) this.addItem(site, prepared(site.module, item));
      });
    }
  }

  /** Expands the macro calls that had to wait, until no more can be. */
  finish(): void {
    for (let stuck = false; this.waiting.length > 0;) {
      const round = this.waiting;
      this.waiting = [];
      let progress = false;
      for (const { site, item } of round) {
        const macro = classifyMacro(site.module, item.call);
        if (typeof macro === "string" && !stuck) this.waiting.push({ site, item });
        else {
          this.guarded(site, item, () => this.expand(site, item.call, macro));
          progress = true;
        }
      }
      if (!this.crate.isLibrary) this.crate.cache = new WeakMap();
      stuck = !progress;
    }
  }

  private guarded(site: Site, item: ast.Item, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.addBroken(site, defineRefused(site.module, item, error));
    }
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
    if (other && other.kind !== "broken") {
      if (module.hidden) unsupported(ident.span, `\`${ident.name}\` is defined twice, and ${module.hidden}`);
      reject(ident.span, "E0428", `\`${ident.name}\` is defined twice`, [{ span: other.span, message: "first here" }]);
    }
    module.define(namespace, ident.name, { def, reach });
  }

  private addItem(site: Site, item: ast.Item): void {
    const { module, defs } = site;
    const { crate } = this;
    if (!crate.isLibrary && item.kind !== "broken" && hasUnknownAttribute(module, item.attributes)) {
      module.hidden ??= "an attribute in this module may be a procedural macro that defines it";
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
        const def = new Trait(module, item, item.ident);
        this.bind(module, "type", def);
        defs.push(def);
        return;
      }
      case "impl":
        this.addImpl(site, new Impl(module, item, false));
        return;
      case "mod":
        this.addModule(site, item);
        return;
      case "use":
        item.imports.forEach((each) => this.addImport(module, each, item));
        return;
      case "externCrate":
        this.addExternCrate(module, item);
        return;
      case "externBlock":
        for (const inner of item.items.filter((each) => isEnabled(each.attributes, crate.source))) {
          const ident = "ident" in inner ? inner.ident : undefined;
          if (!ident) module.hidden ??= "an `extern` block of this module may define it";
          const def =
            ident &&
            unseenDef(module, ident, `\`${ident.name}\` is foreign code; call it from a \`#[trusted]\` function`);
          if (def) this.bind(module, inner.kind === "alias" ? "type" : "value", def);
        }
        return;
      case "macroRules":
        this.addRules(site, item);
        return;
      case "macro": {
        const macro = textualMacro(module, item.call);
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
        this.addBroken(site, defineBroken(module, item));
        return;
    }
  }

  private addImpl({ defs }: Site, def: Impl): void {
    this.crate.impls.push(def);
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
    for (const made of derive(site.module, def)) {
      if (made.kind === "impl") this.addImpl(site, new Impl(site.module, made, true));
      else this.add(site, [made]);
    }
  }

  private addImport(module: Module, written: ast.Import, item: ast.Item): void {
    const entry = { ...written, module, reach: reachOf(module, item.visibility), span: item.span };

    this.crate.imports.push(entry);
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
    if (findAttribute(item.attributes, "macro_use", crate.source)) crate.macroUses.push(def);
  }

  private addRules({ module, call }: Site, item: ast.Item & { kind: "macroRules" }): void {
    const core = new DefCore(this.crate, module, originOf(module, item, item.ident));
    const def: RulesDef = Object.assign(core, { kind: "macro", rules: item.rules } as const);
    this.crate.macros.push(def);
    module.macros = { def, at: call ?? item.span, module, previous: module.macros };
    if (findAttribute(item.attributes, "macro_export", this.crate.source)) {
      this.crate.root.define("macro", def.name, { def, reach: "public" });
    }
  }

  private expand(outer: Site, call: ast.MacroCall, macro: RulesDef | string): void {
    const site = { ...outer, call: outer.call ?? siteOf(call) };
    const { module } = site;
    const { span } = call;
    if (typeof macro !== "string") {
      this.add(site, expandItems(module, macro, call));
      return;
    }
    if (macro === "compile_error") refuseCompileError(call);
    if (macro === "extern_spec") {
      for (const def of externSpecs(module, call)) {
        if (def.kind === "fn") this.crate.externSpecs.push(def);
        else site.defs.push(def);
      }
    } else if (macro === "declare_namespace") {
      const { name } = parseAll(call.input.tokens, "program", span, (p) => p.name());
      // Each namespace is the number that its full path spells, so no two are equal.
      const number = Buffer.from(`${this.crate.name}::${qualifiedName(module)}::${name}`).toString("hex");
      const type = "::creusot_std::ghost::invariant::Namespace";
      const source = `#[logic(open)] pub fn $0() -> ${type} { ${type}::numbered(0x${number}) }`;
      this.add(site, parseAll(quote(source, span, [call.input.tokens]), "program", span, parseItems));
    } else {
      const name = `\`${printPath(identsOf(call.path))}!\``;
      module.hidden ??= `the macro ${name}, which Portent cannot expand, may define it`;
      const message = `Portent cannot expand ${name}, so it does not check what this defines`;
      this.crate.diagnostics.push({ severity: "warning", code: "macro", message, span: call.path.span });
    }
  }

  private addModule(site: Site, item: ast.Item & { kind: "mod" }): void {
    const { crate } = this;
    const parent = site.module;
    const written = findAttribute(item.attributes, "path", crate.source);
    const given = written && stringOf(written.tokens);
    let { attributes, items } = item;
    let place: Place;
    if (items) {
      place = inlinePlace(site, item.ident, given);
    } else {
      const file = openModuleFile(crate.files, site, item.ident, given);
      noteSource(crate, file.document.text);
      attributes = [...attributes, ...file.document.attributes];
      if (!isEnabled(attributes, crate.source)) return;
      items = file.document.items;
      place = file.place;
    }
    const spec = (): Spec => readSpec(parent, attributes, { outer: parent.spec, subject: "container" });
    const module = new Module(crate, parent, { ...originOf(parent, item, item.ident), spec }, false);
    this.bind(parent, "type", module);
    site.defs.push(module);
    this.add({ module, defs: site.defs, ...place }, items);
    if (!findAttribute(attributes, "macro_use", crate.source)) return;
    const added: RulesDef[] = [];
    for (let link = module.macros; link?.module === module; link = link.previous) added.unshift(link.def);
    for (const def of added)
      parent.macros = { def, at: site.call ?? item.span, module: parent, previous: parent.macros };
  }
}
