// The entry points of inference: a body, a contract, and a constant expression in a type.
import type { ConstDef, Def, FnDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { Refusal, reject } from "../../syntax/diagnostic";
import { locate, type Span } from "../../syntax/span";
import { originOf, ownerOf } from "../declarations";
import type { ParamEnv } from "../env";
import { checkPatterns as checkExhaustive, checkPatternsIn } from "../exhaustiveness";
import type { Site } from "../lower";
import { printTy } from "../print";
import { eraseRegions, mapPredicate, mapTy } from "../subst";
import type { Body, Contract, Expr } from "../tree";
import type { Ty } from "../ty";
import type { Types } from "../types";
import { contractExprs, patternBindings } from "../walk";
import { Checker } from "./checker";
import { checkAs } from "./exprs";
import { conclude, finishContract, finishExpr, finishPattern, finishTy, settle } from "./finish";
import { checkContract } from "./logic";
import { checkPatterns } from "./patterns";

/** Runs inference. A fault in the declaration of another item is that item's: here it is only an obstacle. */
function infer<T>(cx: Checker, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const origin = originOf(error);
    const { message, span } = error.diagnostic;
    const foreign = origin
      ? origin !== cx.def && origin !== ownerOf(cx.def)
      : isElsewhere(cx, span) && error.diagnostic.code === "unsupported";
    if (!foreign) throw error;
    const reason = origin ? `\`${origin.name}\` cannot be used: ${message}` : message;
    throw new Refusal({
      severity: "error",
      code: "unsupported",
      message: reason,
      span: cx.at,
      related: [{ span, message }],
    });
  }
}

function isElsewhere(cx: Checker, span: Span): boolean {
  return locate(span).file !== locate(cx.at).file;
}

function declared(cx: Checker, ty: Ty): Ty {
  return cx.normalize(eraseRegions(ty), cx.def.span);
}

function paramsOf(cx: Checker, def: FnDef | ConstDef): [readonly ast.Pattern[], readonly Ty[]] {
  if (def.kind === "const") return [[], []];
  return [
    def.ast.params.map((param) => param.pattern),
    cx.decls.signature(def).params.map((param) => declared(cx, param)),
  ];
}

function resultOf(cx: Checker, def: FnDef | ConstDef): Ty {
  return def.kind === "const" ? cx.decls.constType(def) : cx.decls.signature(def).result;
}

export function inferBody(types: Types, env: ParamEnv, def: FnDef | ConstDef, syntax: ast.Expr, mode: ast.Mode): Body {
  const cx = new Checker(types, def, env, mode, syntax.span);
  return infer(cx, () => {
    // Within its own body, each `impl Trait` of the result is a type to infer.
    const opaques = def.kind === "fn" ? cx.decls.opaques(def) : [];
    const hidden = opaques.map(() => cx.fresh());
    const reveal = (ty: Ty): Ty =>
      eraseRegions(mapTy(ty, (part) => (part.kind === "opaque" && part.def === def ? hidden[part.index] : undefined)));
    for (const bound of opaques.flat()) cx.require(mapPredicate(bound, reveal), def.span);
    const result = declared(cx, reveal(resultOf(cx, def)));
    cx.returns = def.kind === "fn" ? result : undefined;
    const params = checkPatterns(cx, ...paramsOf(cx, def));
    const value = checkAs(cx, syntax, result);
    settle(cx);
    const body: Body = {
      def,
      params: params.map((param) => finishPattern(cx, param)),
      value: finishExpr(cx, value),
      hiddenTypes: hidden.map((ty) => finishTy(cx, ty, def.span, "the result")),
    };
    conclude(cx);
    const unsized =
      mode === "logic" || def.crate.isLibrary
        ? undefined
        : body.params.flatMap(patternBindings).find(({ ty }) => ty.kind === "slice" || ty.kind === "str");
    if (unsized) reject(unsized.span, "E0277", `\`${printTy(unsized.ty)}\` has no known size; take it by reference`);
    if (!def.crate.isLibrary) checkExhaustive(types, body);
    return body;
  });
}

export function inferContract(types: Types, env: ParamEnv, def: FnDef | ConstDef): Contract {
  const cx = new Checker(types, def, env, "logic", def.ast.span);
  return infer(cx, () => {
    const span = def.kind === "fn" ? cx.decls.signature(def).resultSpan : def.span;
    const open = checkContract(cx, def.spec, ...paramsOf(cx, def), declared(cx, resultOf(cx, def)), span);
    settle(cx);
    const contract = finishContract(cx, open);
    conclude(cx);
    if (!def.crate.isLibrary) for (const expr of contractExprs(contract)) checkPatternsIn(types, def, expr);
    return contract;
  });
}

/** An array length, a const argument or a discriminant. */
export function inferConstant(types: Types, env: ParamEnv, site: Site, syntax: ast.Expr, ty: Ty): Expr {
  const def: Def = site.def;
  const cx = new Checker(types, def, env, "program", syntax.span);
  cx.scope = site.scope;
  const open = checkAs(cx, syntax, ty);
  settle(cx);
  const expr = finishExpr(cx, open);
  conclude(cx);
  return expr;
}
