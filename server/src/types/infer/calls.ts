// Calls of functions, constructors, methods and values.
import { nth } from "../../../../shared/src/util";
import type { FnDef, VariantDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { callSignature, CLOSURE_KINDS } from "../traits/builtin-impls";
import { langAlias, langMethod, langTrait } from "../lang";
import { misuse } from "../lower";
import { ERASED, sameTy } from "../subst";
import type { Closure, Expr } from "../tree";
import type { Ty } from "../ty";
import type { Checker } from "./checker";
import { coerce, tryCoerce, usable } from "./coerce";
import { ambiguous, describe } from "./errors";
import { check } from "./exprs";
import { finishClosure } from "./finish";
import { lookupMethod } from "./methods";
import { bareName, checkConstructible, memberArgs, resolveValue, valueExpr } from "./paths";
import { applySteps, autoderef, borrow, byValue, forWriting } from "./places";

const CALL_METHODS = { Fn: "call", FnMut: "call_mut", FnOnce: "call_once" } as const;

/** What the parameters would be if the result were as expected. These are only hints. */
function expectedParams(cx: Checker, params: readonly Ty[], result: Ty, expected: Ty | undefined): readonly Ty[] {
  if (!expected || cx.isUnknown(expected) || params.length === 0) return params;
  const hinted = cx.table.probe(() => (cx.table.unify(result, expected) ? params.map(cx.table.resolve) : params));
  return hinted.map((hint, i) => (cx.isUnknown(hint) ? nth(params, i) : hint));
}

/** Closures go last, so that the other arguments tell what they take. */
function checkArgs(
  cx: Checker,
  args: readonly ast.Expr[],
  params: readonly Ty[],
  result: Ty,
  expected: Ty | undefined,
): Expr[] {
  cx.solve();
  const hints = expectedParams(cx, params, result, expected);
  const checked: Expr[] = [];
  for (const closures of [false, true]) {
    args.forEach((arg, i) => {
      if ((arg.kind === "closure") !== closures) return;
      if (closures) cx.solve();
      const [param, hint] = [nth(params, i), nth(hints, i)];
      const value = check(cx, arg, hint);
      const fits = hint !== param && usable(cx, hint) && cx.table.probe(() => cx.table.unify(param, hint));
      const hinted = fits ? tryCoerce(cx, value, hint, true) : undefined;
      if (hinted) cx.unify(param, hinted.ty, arg.span);
      checked[i] = hinted ?? coerce(cx, value, param, true);
    });
  }
  return checked;
}

function countMessage(name: string, wanted: number, given: number): string {
  return `${name} takes ${wanted} argument${wanted === 1 ? "" : "s"}, not ${given}`;
}

function checkDirect(
  cx: Checker,
  def: FnDef | VariantDef,
  generics: readonly Ty[],
  receiver: Expr | undefined,
  call: { readonly args: readonly ast.Expr[]; readonly span: Span },
  expected: Ty | undefined,
): Expr {
  const { span } = call;
  const signature = cx.decls.signature(def);
  const params = signature.params.map((param) => cx.instantiate(param, def, generics, span));
  const ty = cx.instantiate(signature.result, def, generics, span);
  if (receiver) cx.unify(nth(params, 0), receiver.ty, receiver.span);
  const rest = receiver ? params.slice(1) : params;
  if (rest.length !== call.args.length) {
    const message = countMessage(`\`${def.name}\``, rest.length, call.args.length);
    // A method that the library lacks may hide behind another of its name.
    if (receiver) misuse(def, span, "E0061", message);
    reject(span, "E0061", message);
  }
  if (def.kind === "variant") {
    checkConstructible(cx, def, span);
    const fields = checkArgs(cx, call.args, rest, ty, expected).map((value, index) => ({ index, value }));
    return { kind: "construct", variant: def, fields, ty, span };
  }
  if (def.name === "drop" && def.owner?.kind === "trait" && def === langMethod(cx.program, "Drop", "drop")) {
    reject(span, "E0040", "a destructor cannot be called; use `drop(value)`");
  }
  const args = [...(receiver ? [receiver] : []), ...checkArgs(cx, call.args, rest, ty, expected)];
  noteDirectClosures(cx, def, args);
  return { kind: "call", callee: { def, args: generics }, args, ty, span };
}

export function checkMethodCall(
  cx: Checker,
  expr: ast.Expr & { readonly kind: "method" },
  expected: Ty | undefined,
): Expr {
  const { def, outer, receiver } = lookupMethod(cx, check(cx, expr.receiver), expr.method.ident);
  cx.at = expr.method.ident.span;
  return checkDirect(cx, def, memberArgs(cx, def, outer, expr.method, expr.span), receiver, expr, expected);
}

/** `place(args)` as a call of the method of one of the `Fn` traits. */
function callThrough(
  cx: Checker,
  kind: Closure["kind"],
  place: Expr,
  args: readonly Expr[],
  params: readonly Ty[],
  ty: Ty,
  span: Span,
): Expr {
  const def = langMethod(cx.program, kind, CALL_METHODS[kind]);
  const tuple: Expr = { kind: "tuple", elements: args, ty: { kind: "tuple", elements: params }, span };
  const tys = [place.ty, tuple.ty];
  const generics = cx.decls.generics(def).map((param, i) => (param.kind === "lifetime" ? ERASED : nth(tys, i)));
  const self = kind === "FnOnce" ? place : kind === "Fn" ? borrow(place, false) : borrow(forWriting(cx, place), true);
  return { kind: "call", callee: { def, args: generics }, args: [self, tuple], ty, span };
}

/**
 * Gives the closure's kind once its body is known. A call by value copies or consumes a closure, and a call by reference
 * changes it in place, so the kind must be rustc's. Whether a bound decides it there depends on which type variables are
 * equal and which only subtypes of each other, and the two are one here.
 */
function kindWhenCalled(cx: Checker, closure: Closure, span: Span): () => Closure["kind"] {
  const info = cx.closures.get(closure);
  return () => {
    const { kind } = finishClosure(cx, closure);
    if (!info?.restricted || info.direct) return kind;
    return unsupported(
      span,
      `it is not clear whether a bound makes this closure \`${kind}\`; bind it with \`let\` first`,
    );
  };
}

/** Notes each closure that is written where `def` has a parameter with a bound of the `Fn` family. */
function noteDirectClosures(cx: Checker, def: FnDef, args: readonly Expr[]): void {
  args.forEach((arg, i) => {
    const info = arg.kind === "closure" ? cx.closures.get(arg.closure) : undefined;
    if (!info?.required) return;
    const [param, trait] = [nth(cx.decls.signature(def).params, i), langTrait(cx.program, info.required)];
    info.direct = cx.decls
      .predicates(def)
      .some((bound) => bound.kind === "trait" && bound.trait === trait && sameTy(nth(bound.args, 0), param));
  });
}

function checkValueCall(
  cx: Checker,
  callee: Expr,
  expr: ast.Expr & { readonly kind: "call" },
  expected: Ty | undefined,
): Expr {
  const { span } = expr;
  cx.solve();
  for (const { ty, steps } of autoderef(cx, callee.ty)) {
    if (cx.isUnknown(ty)) ambiguous(callee.span);
    const signature = callSignature(cx.decls, ty);
    if (signature) {
      const params = signature.params.map((param) => cx.normalize(param, span));
      const result = cx.normalize(signature.result, span);
      if (params.length !== expr.args.length)
        reject(span, "E0057", countMessage("this function", params.length, expr.args.length));
      if (ty.kind === "fnItem" && ty.def.kind === "fn" && ty.def.ast.modifiers.includes("unsafe")) {
        unsupported(span, "a call of an `unsafe` function through a variable");
      }
      const place = applySteps(cx, callee, steps);
      const args = checkArgs(cx, expr.args, params, result, expected);
      // A function is copied before its arguments are evaluated, so they may change the variable that held it.
      if (ty.kind !== "closure") return callThrough(cx, "Fn", byValue(place), args, params, result, span);
      const [{ mode }, kind] = [cx, kindWhenCalled(cx, ty.closure, span)];
      return cx.late(result, span, () =>
        cx.inMode(mode, () => callThrough(cx, kind(), place, args, params, result, span)),
      );
    }
    // As in rustc, a reference to a callable is dereferenced first, so that `f: &mut F` need not be `mut`.
    if (ty.kind === "ref") continue;
    const params = expr.args.map(() => cx.fresh());
    const tuple: Ty = { kind: "tuple", elements: params };
    const kind = CLOSURE_KINDS.find((each) => cx.mayImplement(each, ty, tuple));
    if (!kind) continue;
    cx.require(cx.langGoal(kind, ty, tuple), span);
    cx.solve();
    const result = cx.normalize(
      { kind: "projection", def: langAlias(cx.program, "FnOnce", "Output"), args: [ty, tuple] },
      span,
    );
    const place = applySteps(cx, callee, steps);
    return callThrough(cx, kind, place, checkArgs(cx, expr.args, params, result, expected), params, result, span);
  }
  const message = `${describe(cx.table, callee.ty)} cannot be called with ${expr.args.length} arguments`;
  return cx.isScalar(callee.ty) ? reject(callee.span, "E0618", message) : unsupported(callee.span, message);
}

export function checkCall(cx: Checker, expr: ast.Expr & { readonly kind: "call" }, expected: Ty | undefined): Expr {
  const { callee, span } = expr;
  if (callee.kind !== "path") return checkValueCall(cx, check(cx, callee), expr, expected);
  if (cx.inLogic && bareName(callee.path)?.name === "old" && expr.args.length === 1) {
    const operand = check(cx, nth(expr.args, 0), expected);
    return { kind: "old", operand, ty: operand.ty, span };
  }
  const value = resolveValue(cx, callee.path);
  if (value.kind === "fn" || (value.kind === "variant" && value.def.ast.shape === "tuple")) {
    return checkDirect(cx, value.def, value.args, undefined, expr, expected);
  }
  return checkValueCall(cx, valueExpr(cx, value, callee.span), expr, expected);
}
