// Items under a `cfg` that Portent cannot decide. None is checked, and what any of them could change is refused.
import type * as ast from "../../syntax/ast";
import { Refusal } from "../../syntax/diagnostic";
import { conditionOf, escapesLookups, findAttribute, type Undecided } from "../attributes/cfg";
import type { BrokenDef, Def, ImplDef } from "../defs";
import { defineRefused, Impl, Trait } from "./items";
import { lexical } from "../resolve/lookup";
import { doubtfulDef, Module, tables } from "../modules";
import { resolvePath } from "../resolve/resolve";
import { type Site, addBroken } from "./site";
import type { Collector } from "./collect";
import { addModule } from "./submodules";
import { addRules } from "./item-macros";
import { addImport } from "./externals";

/** An impl that acts without being named, for a name that may mean one type or another, may be for any type. */
export function doubtOfOwner({ ast: { trait, self }, scope }: ImplDef): BrokenDef[] {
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

/** Nothing of such an item is checked. It is entered only so that the lookups which it could change are refused. */
export function addUndecided(collector: Collector, site: Site & { readonly doubt: Undecided }, item: ast.Item): void {
  const { module, defs, doubt } = site;
  const refused = (part: ast.Item): BrokenDef => defineRefused(module, part, doubt);
  collector.harvest.hasUndecided = true;
  if (item.kind === "use") {
    for (const each of item.imports) addImport(collector, site, each, item, refused(item));
  } else if (item.kind === "impl") {
    const impl = module.keep("def", item, doubt.message, () => new Impl(module, item, false, doubt));
    collector.harvest.impls.push(impl);
    const written = item.items.filter((each) => conditionOf(each.attributes, collector.crate.source) !== false);
    defs.push(impl, ...written.filter((each) => each.kind === "fn" && escapesLookups(each, true)).map(refused));
  } else if (item.kind === "trait") {
    const def = module.keep("def", item, undefined, () => new Trait(module, item, item.ident));
    bindUndecided(module, def, refused(item));
    defs.push(refused(item));
  } else if (item.kind === "mod") addModule(collector, site, item);
  else if (item.kind === "macroRules") addRules(collector, site, item);
  else if (item.kind === "macro" || item.kind === "externBlock") collector.addItem(site, item);
  else if (
    item.kind === "externCrate" &&
    !item.rename &&
    !findAttribute(item.attributes, "macro_use", collector.crate.source)
  )
    bindUndecided(module, collector.crate.externs.get(item.ident.name) ?? refused(item), refused(item));
  else if (item.kind === "externCrate") defs.push(doubtfulDef(module, doubt.diagnostic));
  else addBroken(site, refused(item));
}

export function bindUndecided(module: Module, def: Def, doubt: BrokenDef): void {
  const other = module.names.type.get(doubt.name)?.def ?? def;
  module.define("type", doubt.name, { def: other === def ? def : doubt, reach: "public", doubt });
}
