// Paths in types, expressions and patterns, and the names of macros.
import { nth } from "../../../shared/src/util";
import type * as ast from "../syntax/ast";
import { Refusal, reject, unsupported } from "../syntax/diagnostic";
import { locate, type Span } from "../syntax/span";
import { canSee, type Def, type Namespace, type Resolution } from "./defs";
import { absolute, hiddenReason, keywordModule, lexical, member, missing, printPath } from "./lookup";
import { type MacroLink, Module, type RulesDef } from "./modules";

const PRIMITIVE = /^(?:[iu](?:8|16|32|64|128|size)|f(?:16|32|64|128)|bool|char|str)$/;

/** Names of the real preludes that the library may lack. Using one is no mistake of the user's. */
const PRELUDE_NAMES = new Set(
  `AsyncFn AsyncFnMut AsyncFnOnce Future IntoFuture align_of_val f16 f128 Ghost Snapshot Int Seq View DeepModel Invariant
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
  const keyword = spaceOf(0) === "type" ? keywordModule(scope, first) : undefined;
  const start = keyword ?? (path.global ? absolute : lexical)(scope, first.name, spaceOf(0));
  // After `use std::u32`, the name still means the type wherever the module does not fit.
  const isPrimitive =
    (start?.kind === "module" || start?.kind === "broken") && spaceOf(0) === "type" && PRIMITIVE.test(first.name);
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

function precedes(a: Span, b: Span): boolean {
  return a.anchor.file !== b.anchor.file || locate(a).start <= locate(b).start;
}

/** Where a macro's call stands in the text: the outermost call, if it comes from an expansion. */
export function siteOf(call: ast.MacroCall): Span {
  return call.path.segments[0]?.ident.mark?.site ?? call.span;
}

/** The latest `macro_rules!` of this name that comes before the call, or before the blocks that hold it. */
function textual(scope: Module, name: string, site: Span): RulesDef | undefined {
  for (let at = scope; ; at = at.scope) {
    for (let link: MacroLink | undefined = at.macros; link; link = link.previous) {
      if (link.module !== at && at.anonymous) break;
      if (link.def.name === name && (link.module !== at || precedes(link.at, site))) return link.def;
    }
    if (!at.anonymous) return undefined;
  }
}

export function isRules(def: Def | undefined): def is RulesDef {
  return def?.kind === "macro" && "rules" in def;
}

/** A macro in textual scope. Unlike one that is found by its path, no later item can change it. */
export function textualMacro(scope: Module, call: ast.MacroCall): RulesDef | undefined {
  const { segments, global } = call.path;
  return segments.length === 1 && !global ? textual(scope, nth(segments, 0).ident.name, siteOf(call)) : undefined;
}

/** What a macro call names, if anything. It never throws: a macro that is not found may be a built-in one. */
export function findMacro(scope: Module, call: ast.MacroCall): Def | undefined {
  try {
    return textualMacro(scope, call) ?? resolvePath(scope, call.path, "macro")?.def;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
