// Paths in types, expressions and patterns, and the names of macros.
import { nth } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { Refusal, reject, unsupported, attempt } from "../../syntax/diagnostic";
import { canSee, type Def, type ModuleDef, type Namespace, type Resolution } from "../defs";
import { keywordModule, member, pathStart, PRIMITIVE, printPath } from "./lookup";
import { hasUnseenGlob, hiddenReason, missing } from "./missing";
import { Module, type RulesDef } from "../modules";
import { siteOf, textualCandidates } from "../macros/textual";

/** Names of the real preludes that the library may lack. Using one is no mistake of the user's. */
const PRELUDE_NAMES = new Set(
  `AsyncFn AsyncFnMut AsyncFnOnce f16 f128 Ghost Snapshot Int Seq View DeepModel Invariant
  Resolve OrdLogic PartialOrdLogic IndexLogic IteratorSpec inv resolve`.split(/\s+/),
);

const CODES: Readonly<Record<Namespace, string>> = { type: "E0412", value: "E0425", macro: "macro" };

export function identsOf(path: ast.Path): ast.Ident[] {
  return path.segments.map((segment) => segment.ident);
}

export function resolvePath(scope: Module, path: ast.Path, namespace: Namespace): Resolution | undefined {
  const { segments } = path;
  if (path.qualifier) return undefined;
  const first = nth(segments, 0).ident;
  const spaceOf = (index: number): Namespace => (index === segments.length - 1 ? namespace : "type");
  const start = pathStart(scope, first, spaceOf(0), path.global);
  // After `use std::u32`, the name still means the type wherever the module does not fit.
  const mayBeModule = start?.kind === "module" || (start?.kind === "broken" && !start.undecided);
  const isPrimitive = mayBeModule && spaceOf(0) === "type" && PRIMITIVE.test(first.name);
  if (!start || (isPrimitive && (segments.length === 1 || start.kind === "broken"))) return undefined;
  let def: Def = start;
  for (let next = 1; next < segments.length && def.kind !== "broken"; next++) {
    const { ident } = nth(segments, next);
    const parent: Def | undefined =
      ident.name === "super" && def instanceof Module ? keywordModule(def, ident) : undefined;
    const found = member(def, ident.name, spaceOf(next));
    const visible: Def | undefined =
      parent ?? (found && (def.kind === "adt" || canSee(scope, found.reach)) ? found.def : undefined);
    if (!visible && def.kind !== "module") return { def, next };
    if (!visible && isPrimitive && next === 1) return undefined;
    const code = next === segments.length - 1 ? CODES[namespace] : "E0433";
    if (!visible)
      throw new Refusal(missing(scope, def, identsOf(path).slice(0, next + 1), code, found !== undefined).diagnostic);
    def = visible;
  }
  return { def, next: segments.length };
}

export function refuseUnresolved(scope: Module, path: ast.Path, namespace: Namespace): never {
  const { name, span } = nth(path.segments, 0).ident;
  const isPrefix = path.segments.length > 1;
  if (PRELUDE_NAMES.has(name) || scope.crate.isLibrary) unsupported(span, `\`${name}\` is not in Portent's library`);
  for (let at = scope; ; at = at.scope) {
    const reason = hiddenReason(at);
    if (reason) unsupported(span, `cannot find \`${name}\`: ${reason}`);
    if (!at.anonymous) break;
  }
  if (isPrefix && scope.crate.source.loose && /^[a-z]/.test(name)) {
    unsupported(span, `\`${printPath(identsOf(path))}\` comes from \`${name}\`, which is out of Portent's sight`);
  }
  if (namespace === "macro" && !isPrefix) unsupported(span, `the macro \`${name}!\` is out of Portent's sight`);
  const what = isPrefix
    ? "a type or module"
    : namespace === "type"
      ? "a type or trait"
      : "a variable, function or constant";
  return reject(
    span,
    isPrefix ? "E0433" : CODES[namespace],
    `cannot find ${what} named \`${name}\`; check its spelling, or import it`,
  );
}

/** See `Program.hides`. */
export function hides(scope: Module, outer: ModuleDef, { name, span }: ast.Ident, namespace: Namespace): boolean {
  for (let at = scope; at !== outer && at.anonymous; at = at.scope) {
    if (member(at, name, namespace)) return true;
    if (hasUnseenGlob(at)) unsupported(span, `a glob import of this block is out of sight, and may hide \`${name}\``);
  }
  return false;
}

export function isRules(def: Def | undefined): def is RulesDef {
  return def?.kind === "macro" && "rules" in def;
}

/** The name of a call that textual scope may decide. */
export function bareMacroName({ path: { segments, global } }: ast.MacroCall): ast.Ident | undefined {
  const { ident } = nth(segments, 0);
  return segments.length === 1 && !global && !ident.mark?.callsOwnCrate ? ident : undefined;
}

function macroByPath(scope: Module, { path }: ast.MacroCall): Def | undefined {
  const { name, mark } = nth(path.segments, 0).ident;
  const crate = path.segments.length === 1 && mark?.callsOwnCrate ? scope.crate.known.get(mark.crate) : undefined;
  return attempt(() => (crate ? member(crate.root, name, "macro")?.def : resolvePath(scope, path, "macro")?.def));
}

/** What a macro call names, if anything. `isBuiltIn` tells which names mean something when nothing is found. */
export function findMacro(scope: Module, call: ast.MacroCall, isBuiltIn: (name: string) => boolean): Def | undefined {
  const ident = bareMacroName(call);
  const { defs = [], certain } = ident ? textualCandidates(scope, ident.name, siteOf(call), false) : {};
  const [first, second] = defs;
  if (!first) return macroByPath(scope, call);
  const rival = certain ? undefined : macroByPath(scope, call);
  if (second || (rival && rival !== first) || (!certain && isBuiltIn(first.name))) {
    unsupported(call.span, `a macro defines \`${first.name}!\` again, and Portent cannot tell which one this is`);
  }
  return first;
}
