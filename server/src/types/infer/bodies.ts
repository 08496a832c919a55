// The entry points of inference: a body, a contract, and a constant expression in a type.
import type { ConstDef, Def, FnDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { type Diagnostic, obstacle, Refusal, reject, unsupported } from "../../syntax/diagnostic";
import { locate, type Span } from "../../syntax/span";
import { originOf, ownerOf } from "../declarations";
import type { ParamEnv } from "../traits/env";
import { checkPatterns as checkExhaustive, checkPatternsIn } from "../body/exhaustiveness";
import { langTy, NEVER } from "../lang";
import { misuse, type Site } from "../lower";
import { eraseRegions, mapPredicate, mapTy, someTy, TypeTooLarge } from "../subst";
import type { Binding, Body, Closure, Contract, Expr, Pattern } from "../tree";
import type { Instance, Ty } from "../ty";
import type { Types } from "../types";
import { contractExprs } from "../body/walk";
import { withChainLoops } from "./chain-loops";
import { Checker, type Observer } from "./checker";
import { describe } from "./errors";
import { check, checkAs } from "./exprs";
import { conclude, finishContract, finishExpr, finishPattern, finishTy, settle } from "./finish";
import { Holes } from "./holes";
import { checkContract } from "./logic";
import { resolveValue } from "./paths";
import { checkPatterns } from "./patterns";

/** Runs inference. A fault in the declaration of another item is that item's: here it is only an obstacle. */
function infer<T>(cx: Checker, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof TypeTooLarge) unsupported(cx.at, error.message);
    if (!(error instanceof Refusal)) throw error;
    const origin = originOf(error);
    const { message, span } = error.diagnostic;
    const foreign = origin
      ? origin !== cx.def && origin !== ownerOf(cx.def)
      : isElsewhere(cx, span) && error.diagnostic.code === "unsupported";
    if (!foreign) throw error;
    const reason = origin ? `\`${origin.name}\` cannot be used: ${message}` : message;
    throw new Refusal(obstacle(cx.at, reason, error.diagnostic));
  }
}

/** The checker of a body or a contract. */
function checkerOf(types: Types, def: Def, env: ParamEnv, mode: ast.Mode, observer?: Observer): Checker {
  const cx = new Checker(types, def, env, mode);
  cx.observer = observer;
  if (cx.decls.standIn && !def.crate.isLibrary) cx.holes = new Holes(cx, (expr) => check(cx, expr));
  return cx;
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

function checkBody(
  cx: Checker,
  def: FnDef | ConstDef,
  syntax: ast.Expr,
): { params: readonly Pattern[]; value: Expr; hidden: readonly Ty[] } {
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
  return { params, value, hidden };
}

/** See `Types.withoutLogic`. */
export function inferWithoutLogic(
  types: Types,
  env: ParamEnv,
  def: FnDef,
  syntax: ast.Expr,
  given: (snapshot: Span) => Ty | undefined,
): Diagnostic | undefined {
  const cx = new Checker(types, def, env, "program");
  cx.erased = (span) => {
    // The macro gives a value that never comes, whose type falls back on `()` or `!`. Neither meets a bound of Creusot's.
    const variable = cx.fresh();
    cx.defaults.push({ variable, ty: () => NEVER });
    return given(span) ?? langTy(cx.program, "Snapshot", variable);
  };
  try {
    infer(cx, () => checkBody(cx, def, syntax));
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.diagnostic;
    throw error;
  }
}

export function inferBody(
  types: Types,
  env: ParamEnv,
  def: FnDef | ConstDef,
  syntax: ast.Expr,
  mode: ast.Mode,
  observer?: Observer,
): Body {
  const cx = checkerOf(types, def, env, mode, observer);
  return infer(cx, () => {
    const { params, value, hidden } = checkBody(cx, def, syntax);
    const body: Body = {
      def,
      params: params.map((param) => finishPattern(cx, param)),
      value: finishExpr(cx, value),
      hiddenTypes: hidden.map((ty) => finishTy(cx, ty, def.span, "the result")),
    };
    if (cx.holes) return { ...body, gaps: cx.holes.gaps((expr) => finishExpr(cx, expr)) };
    const holdsItself = (ty: Ty, index: number): boolean =>
      someTy(ty, (part) => part !== ty && part.kind === "opaque" && part.def === def && part.index === index);
    if (body.hiddenTypes.some(holdsItself)) {
      reject(
        def.span,
        "E0720",
        `the \`impl Trait\` that \`${def.name}\` returns holds itself; return a \`Box<dyn Trait>\``,
      );
    }
    conclude(cx);
    if (!def.crate.isLibrary) checkExhaustive(types, body);
    return cx.hasClosureInvariants ? inferChainLoops(types, env, body, () => false) : body;
  });
}

export function inferChainLoops(types: Types, env: ParamEnv, body: Body, isWanted: (last: Closure) => boolean): Body {
  const cx = new Checker(types, body.def, env, "program");
  return infer(cx, () => withChainLoops(cx, body.asCompiled ?? body, isWanted));
}

export function inferContract(types: Types, env: ParamEnv, def: FnDef | ConstDef, observer?: Observer): Contract {
  const cx = checkerOf(types, def, env, "logic", observer);
  return infer(cx, () => {
    const span = def.kind === "fn" ? cx.decls.signature(def).resultSpan : def.span;
    const open = checkContract(cx, def.spec, ...paramsOf(cx, def), declared(cx, resultOf(cx, def)), span);
    settle(cx);
    const contract = finishContract(cx, open);
    if (cx.holes) return { ...contract, gaps: cx.holes.gaps((expr) => finishExpr(cx, expr)) };
    conclude(cx);
    if (!def.crate.isLibrary) for (const expr of contractExprs(contract)) checkPatternsIn(types, def, expr);
    return contract;
  });
}

/** Logic over variables whose types are final, so that it cannot change how the body that declares them is typed. */
export function inferLogic(
  types: Types,
  env: ParamEnv,
  def: FnDef,
  syntax: ast.Expr,
  variables: readonly Binding[],
  scope = def.scope,
): Expr {
  const cx = new Checker(types, def, env, "logic");
  cx.scope = scope;
  return infer(cx, () => {
    for (const variable of variables) cx.locals.declareImplicit(variable);
    const open = check(cx, syntax);
    settle(cx);
    const expr = finishExpr(cx, open);
    conclude(cx);
    checkPatternsIn(types, def, expr);
    return expr;
  });
}

/** An array length, a const argument or a discriminant. */
export function inferConstant(types: Types, env: ParamEnv, site: Site, syntax: ast.Expr, ty: Ty): Expr {
  const def: Def = site.def;
  const cx = new Checker(types, def, env, "program");
  cx.scope = site.scope;
  const open = checkAs(cx, syntax, ty);
  settle(cx);
  const expr = finishExpr(cx, open);
  conclude(cx);
  return expr;
}

/**
 * The function that `path` names in the scope of `def`. With `sameSignature`, it must take and give what `def` does.
 * Arguments that nothing decides are the parameters of `def` at the same position.
 */
export function inferTarget(types: Types, env: ParamEnv, def: FnDef, path: ast.Path, sameSignature: boolean): Instance {
  const cx = new Checker(types, def, env, "logic");
  return infer(cx, () => {
    const target = resolveValue(cx, path);
    if (target.kind !== "fn") unsupported(path.span, "this is not a function");
    const { params, result } = cx.decls.signature(target.def);
    const theirs = cx.instantiate({ kind: "fnPointer", params, result }, target.def, target.args, path.span);
    const ours = declared(cx, { kind: "fnPointer", params: cx.decls.signature(def).params, result: resultOf(cx, def) });
    if (!cx.table.unify(theirs, ours) && sameSignature) {
      misuse(target.def, def.span, "E0308", `\`${def.name}\` is declared as ${describe(cx.table, theirs)}`);
    }
    const own = cx.decls.identity(def).filter((arg) => arg.kind !== "region");
    const open = target.args.filter((arg) => arg.kind !== "region");
    open.forEach((arg, i) => {
      const param = own.at(i - open.length);
      if (param && cx.isUnknown(cx.current(arg))) cx.table.unify(arg, param);
    });
    settle(cx);
    return { def: target.def, args: target.args.map((arg) => finishTy(cx, arg, path.span, "a generic argument here")) };
  });
}
