// Macros among items: defines them, expands their calls, and notes what one that cannot be expanded may hide.
import type * as ast from "../../syntax/ast";
import { parseAll } from "../../syntax/parse/cursor";
import { reject, unsupported, attempt } from "../../syntax/diagnostic";
import { parseItems } from "../../syntax/parse/items";
import { type Span, spanText } from "../../syntax/span";
import { isWord, quote } from "../../syntax/tokens";
import { refuseCompileError } from "../macros/builtin-macros";
import { findAttribute } from "../attributes/cfg";
import { includedFile, includedPath } from "../macros/include";
import { externSpecs } from "../macros/extern-spec";
import { expandItems, originOf } from "./items";
import { printPath } from "../resolve/lookup";
import { ANY_WORD, DefCore, Module, type RulesDef } from "../modules";
import { placeBeside } from "./module-files";
import { qualifiedName } from "../path";
import { identsOf } from "../resolve/resolve";
import { siteOf } from "../macros/textual";
import { rulesOfMacro } from "../macros/known-macros";
import type { Site } from "./site";
import type { Collector } from "./collect";
import { classifyMacro } from "../macros/expand";

/** Brings a macro into textual scope from `item` on. */
export function enterMacro({ module, call, reordered }: Site, def: RulesDef, item: ast.Item): void {
  const written = reordered ? "reordered" : call && "expanded";
  module.macros = { def, at: call ?? item.span, written, previous: module.macros };
}

/** What a lazy crate hides from Portent spoils only the items that it names: see `Crate.mayExtend`. */
export function noteUnread(collector: Collector, { module }: Site, span: Span, hidesAll = false): void {
  if (!collector.crate.isLazy) return;
  const words: readonly string[] = spanText(span).match(/[\p{XID_Continue}]+/gu) ?? [];
  for (const word of hidesAll || words.includes("include") ? [ANY_WORD] : words)
    for (const table of [module, collector.crate]) table.unread.add(word);
}

export function addRules(collector: Collector, site: Site, item: ast.Item & { kind: "macroRules" }): void {
  const { crate } = collector;
  const { module } = site;
  const exported = findAttribute(item.attributes, "macro_export", crate.source);
  const callsOwnCrate = exported !== undefined && (crate.isLibrary || isWord(exported.tokens[0], "local_inner_macros"));
  if (exported && collector.block) unsupported(exported.span, "a macro cannot be exported from a block; move it out");
  const def = module.keep("def", item, site.doubt?.message, (): RulesDef => {
    const core = new DefCore(crate, module, originOf(module, item, item.ident));
    return Object.assign(core, {
      kind: "macro",
      rules: rulesOfMacro(crate, item),
      callsOwnCrate,
      doubt: site.doubt,
    } as const);
  });
  collector.harvest.macros.push(def);
  enterMacro(site, def, item);
  if (exported) crate.root.define("macro", def.name, { def, reach: "public" });
}

export function expand(collector: Collector, outer: Site, call: ast.MacroCall, macro: RulesDef | string): void {
  const site = { ...outer, call: outer.call ?? siteOf(call) };
  const { module } = site;
  const { span } = call;
  if (typeof macro !== "string") {
    collector.add(site, expandItems(module, macro, call));
    return;
  }
  if (macro === "compile_error" && site.doubt) return;
  if (macro === "compile_error") refuseCompileError(call);
  if (site.doubt && (macro === "extern_spec" || macro === "declare_namespace")) throw site.doubt;
  if (macro === "extern_spec") {
    for (const def of module.keep("expansion", call, macro, () => externSpecs(module, call))) {
      if (def.kind === "fn") collector.harvest.externSpecs.push(def);
      else site.defs.push(def);
    }
  } else if (macro === "include" && includedPath(call) !== undefined) {
    const { file, items } = includedFile(collector.harvest, call);
    if (site.files.includes(file)) reject(span, "module", "this file includes itself");
    collector.add({ ...site, ...placeBeside(file, site.files) }, items);
  } else if (macro === "declare_namespace") {
    const { name } = parseAll(call.input.tokens, "program", span, (p) => p.name());
    // Each namespace is the number that its full path spells, so no two are equal.
    const number = Buffer.from(`${collector.crate.name}::${qualifiedName(module)}::${name}`).toString("hex");
    const type = "::creusot_std::ghost::invariant::Namespace";
    const source = `#[logic(open)] pub fn $0() -> ${type} { ${type}::numbered(0x${number}) }`;
    const make = (): ast.Item[] => parseAll(quote(source, span, [call.input.tokens]), "program", span, parseItems);
    collector.add(site, module.keep("expansion", call, macro, make));
  } else {
    const name = `\`${printPath(identsOf(call.path))}!\``;
    module.hidden ??= `the macro ${name}, which Portent cannot expand, may define it`;
    reportUnexpanded(collector, module, name, call.path.span);
    noteUnread(collector, site, site.call);
  }
}

/** A macro may define functions, so the check is incomplete, unless they would be trusted anyway. */
export function reportUnexpanded(collector: Collector, module: Module, name: string, span: Span): void {
  const message = `Portent cannot expand ${name}, so it does not check what this defines`;
  const advice = "; to take that on trust, move it into a `#[trusted]` module";
  collector.harvest.diagnostics.push(
    module.spec.trusted
      ? { severity: "warning", code: "macro", message, span }
      : { severity: "error", code: "unsupported", message: message + advice, span },
  );
}

export function rulesBehind({ module }: Site, call: ast.MacroCall): RulesDef | undefined {
  const macro = attempt(() => classifyMacro(module, call));
  return typeof macro === "string" ? undefined : macro;
}
