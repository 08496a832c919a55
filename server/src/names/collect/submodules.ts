// A `mod` item: makes the module, and reads its items from its braces or its file.
import type * as ast from "../../syntax/ast";
import { stringOf } from "../../syntax/tokens";
import { conditionOf, findAttribute } from "../attributes/cfg";
import type { Spec } from "../defs";
import { defineRefused, originOf } from "./items";
import { Module, type RulesDef } from "../modules";
import { inlinePlace, openModuleFile } from "./module-files";
import { readSpec } from "../attributes/spec";
import { type Site, bind } from "./site";
import { bindUndecided } from "./undecided";
import { enterMacro } from "./item-macros";
import type { Collector } from "./collect";

/** What the attributes of a crate or a module leave of std's prelude. */
export function preludeOf(module: Module, attributes: readonly ast.Attribute[]): Module["prelude"] {
  const has = (name: string): boolean => findAttribute(attributes, name, module.crate.source) !== undefined;
  return has("no_implicit_prelude") ? "none" : (module.prelude ?? (has("no_std") ? "core" : undefined));
}

export function addModule(collector: Collector, site: Site, item: ast.Item & { kind: "mod" }): void {
  const { crate } = collector;
  const parent = site.module;
  const written = findAttribute(item.attributes, "path", crate.source);
  const given = written && stringOf(written.tokens);
  const file = item.items ? undefined : openModuleFile(collector.harvest, site, item.ident, given);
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
    bindUndecided(parent, module, refused);
    module.hidden = doubt.diagnostic.message;
    site.defs.push(refused);
  } else bind(parent, "type", module);
  const origin = item.items ? { call: site.call, reordered: site.reordered } : {};
  collector.add({ module, defs: site.defs, doubt, ...origin, ...place }, items);
  if (!findAttribute(attributes, "macro_use", crate.source)) return;
  const added: RulesDef[] = [];
  for (let link = module.macros; link; link = link.previous) added.unshift(link.def);
  for (const def of added) enterMacro(site, def, item);
}
