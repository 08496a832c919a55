// Items that bring in names from elsewhere: `use`, `extern crate` and `extern` blocks.
import { memo } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { activeAttributes, isEnabled, plainName } from "../attributes/cfg";
import type { BrokenDef } from "../defs";
import { prepared } from "./items";
import { importedName } from "../resolve/imports";
import { Module, reachOf, type RulesDef, unseenDef } from "../modules";
import { textualCandidates } from "../macros/textual";
import { type Site, bind } from "./site";
import type { Collector } from "./collect";

export function addExternBlock({ module, defs }: Site, item: ast.Item & { kind: "externBlock" }): void {
  for (const inner of item.items.filter((each) => isEnabled(each.attributes, module.crate.source))) {
    const ident = "ident" in inner ? inner.ident : undefined;
    if (!ident) module.hidden ??= "an `extern` block of this module may define it";
    if (!ident) continue;
    const message = `\`${ident.name}\` is foreign code; call it from a \`#[trusted]\` function`;
    const foreign = prepared(module, inner);
    const def = module.keep("def", inner, undefined, () =>
      Object.assign(unseenDef(module, ident, message), { foreign }),
    );
    bind(module, inner.kind === "alias" ? "type" : "value", def);
    defs.push(def);
  }
}

export function addImport(
  collector: Collector,
  site: Site,
  written: ast.Import,
  item: ast.Item,
  doubt?: BrokenDef,
): void {
  const { module } = site;
  const [only] = written.path.length === 1 && !written.global ? written.path : [];
  const known = only && collector.macroSoFar(site, only);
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
  collector.harvest.imports.push(entry);
  const ident = importedName(entry);
  if (ident) collector.crate.declared.add(ident.name);
  if (entry.glob) module.globs.push(entry);
  else if (ident) memo(module.imports, ident.name, () => []).push(entry);
}

export function addExternCrate(collector: Collector, module: Module, item: ast.Item & { kind: "externCrate" }): void {
  const { crate } = collector;
  const { name } = item.ident;
  const ident = item.rename ?? item.ident;

  const def =
    name === "self"
      ? crate.root
      : (crate.externs.get(name) ?? unseenDef(module, ident, `the crate \`${name}\` is out of Portent's sight`));
  bind(module, "type", def, reachOf(module, item.visibility), ident);
  if (module === crate.root) crate.externs.set(ident.name, def);
  for (const attribute of module === crate.root ? activeAttributes(item.attributes, crate.source) : []) {
    if (plainName(attribute) !== "macro_use") continue;
    crate.macroUses.push({
      def,
      only: attribute.tokens.flatMap((token) => (token.kind === "ident" ? token.name : [])),
    });
  }
}
