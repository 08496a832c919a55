// The signature of a function, with the types that it has where it is used.
import { nth } from "../../../../shared/src/util";
import { contractHover } from "../../explain/contracts";
import { closerOf, isName, isOpener, type Scan, type Token } from "../../explain/pearlite-text";
import type { FnDef, VariantDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { KEYWORDS } from "../../syntax/parse/cursor";
import { spanText } from "../../syntax/span";
import { attempt } from "../../syntax/diagnostic";
import type { Checker } from "../../types/infer/checker";
import { lookupMethod } from "../../types/infer/methods";
import { resolveValue } from "../../types/infer/paths";
import { printTy } from "../../types/print";
import { mapTy, substitute } from "../../types/subst";
import type { Ty } from "../../types/ty";
import type { SignatureHelp } from "../api";
import type { Site } from "./sites";

export interface Callee {
  readonly def: FnDef | VariantDef;
  /** Its first generic arguments. */
  readonly args: readonly Ty[];
  /** Whether its first parameter is the receiver before the dot. */
  readonly isMethod: boolean;
}

export function renamed(path: ast.Path, name: string): ast.Path {
  const { ident } = nth(path.segments, -1);
  return { ...path, segments: [...path.segments.slice(0, -1), { ident: { ...ident, name } }] };
}

/** What `name(..)` would call at the site. */
export function calleeAt(cx: Checker, site: Site, name: string): Callee | undefined {
  return attempt(() => {
    if (site.kind === "member") {
      const { def, outer } = lookupMethod(cx, site.receiver, { name, span: cx.at });
      return { def, args: outer, isMethod: true };
    }
    const value = "path" in site ? resolveValue(cx, renamed(site.path, name)) : undefined;
    return value?.kind === "fn" || value?.kind === "variant" ? { ...value, isMethod: false } : undefined;
  });
}

export function signatureOf(cx: Checker, { def, args, isMethod }: Callee): Omit<SignatureHelp, "activeParameter"> {
  const generics = cx.decls.identity(def);
  // What is not known yet keeps the name of its parameter.
  const known = generics.map((param, index) => {
    const arg = args[index];
    return arg && !cx.isUnknown(arg) ? cx.table.resolve(arg) : param;
  });
  const show = (ty: Ty): string => {
    const instance = substitute(ty, cx.decls.leading(def, known));
    const normal = (part: Ty): Ty | undefined => {
      const value = part.kind === "projection" ? cx.table.resolve(cx.solver.normalize(part, [])) : undefined;
      return value?.kind === "infer" ? part : value;
    };
    return printTy(mapTy(instance, normal));
  };
  const { params, result } = cx.decls.signature(def);
  const written = params.map((ty, index) => {
    const pattern = def.kind === "fn" ? def.ast.params[index]?.pattern : undefined;
    const name = pattern && (pattern.kind === "ident" ? pattern.ident.name : spanText(pattern.span));
    return name === undefined ? show(ty) : `${name}: ${show(ty)}`;
  });
  let label = `${def.kind === "fn" ? "fn " : ""}${def.name}(${isMethod ? "self" : ""}`;
  const parameters = written.slice(isMethod ? 1 : 0).map((param, index) => {
    label += `${index > 0 || isMethod ? ", " : ""}${param}`;
    return [label.length - param.length, label.length] as const;
  });
  const returned = def.kind === "fn" ? show(result) : "()";
  label += returned === "()" ? ")" : `) -> ${returned}`;
  return { label, parameters, markdown: def.kind === "fn" ? documentationOf(def) : undefined };
}

function documentationOf(def: FnDef): string | undefined {
  return attempt(() => contractHover([def]));
}

export interface OpenCall {
  readonly name: Token;
  /** How many arguments precede the cursor. */
  readonly index: number;
}

/** The commas of a quantifier's variables and of a closure's parameters separate no arguments. */
function commasIn(tokens: readonly Token[]): number {
  let [commas, angles, isInBars] = [0, 0, false];
  for (let at = 0; at < tokens.length; at++) {
    const [text, previous] = [tokens[at]?.text ?? "", tokens[at - 1]?.text ?? ","];
    if (isOpener(text)) at = closerOf(tokens, at);
    else if (text === "<" && (angles > 0 || ["forall", "exists", "::"].includes(previous))) angles++;
    else if (text === ">" && angles > 0) angles--;
    else if (text === "|" && (isInBars || previous === ",")) isInBars = !isInBars;
    else if (text === "," && angles === 0 && !isInBars) commas++;
  }
  return commas;
}

/** The name before `::<..>` that ends at `index`, or the token there. */
function beforeTurbofish(tokens: readonly Token[], index: number): Token | undefined {
  if (tokens[index]?.text !== ">") return tokens[index];
  for (let at = index, depth = 0; at > 1; at--) {
    const text = tokens[at]?.text;
    if (text === ">") depth++;
    else if (text === "<" && --depth === 0) return tokens[at - 1]?.text === "::" ? tokens[at - 2] : undefined;
  }
  return undefined;
}

/** The innermost call of Pearlite whose arguments are still open. */
export function openCall({ tokens, open }: Scan): OpenCall | undefined {
  const term = open.findIndex((each) => each.term);
  for (const { index } of term < 0 ? [] : open.slice(term + 1).reverse()) {
    const name = beforeTurbofish(tokens, index - 1);
    if (tokens[index]?.text !== "(" || !isName(name) || KEYWORDS.has(name.text) || name.text === "old") continue;
    return { name, index: commasIn(tokens.slice(index + 1)) };
  }
  return undefined;
}
