// Coercions, and the common type of several branches.
import { nth } from "../../../../shared/src/util";
import { callSignature } from "../traits/builtin-impls";
import { builtinOf, NEVER, UNIT } from "../lang";
import { carriedBounds, withSelf } from "../traits/bounds";
import { sameTy } from "../subst";
import type { Expr } from "../tree";
import type { Ty } from "../ty";
import type { Checker } from "./checker";
import { applySteps, autoderef, borrow, deref, forWriting } from "./places";
import { isPlace } from "../body/walk";

type Ref = Ty & { readonly kind: "ref" };

/** Whether the pointee `from` can be seen as the unsized `to`, with the goals that this raises. */
function unsizes(cx: Checker, source: Ty, target: Ty, operand: Expr): boolean {
  const [from, to] = [cx.shallow(source), cx.shallow(target)];
  if (from.kind === "array" && to.kind === "slice") return cx.table.unify(from.element, to.element);
  if (to.kind !== "dyn" || cx.isUnknown(from) || from.kind === "slice" || from.kind === "str") return false;
  if (from.kind === "dyn" && cx.table.probe(() => cx.table.unify(from, to))) return false;
  if (from.kind === "dyn" && carriedBounds(cx.decls, from).length === 0) return false;
  for (const bound of to.bounds) cx.require(withSelf(bound, from), operand.span);
  return true;
}

/**
 * `&mut *expr` or `&*expr`. A temporary needs no reborrow, and logic has no moves to avoid. That of a shared reference
 * shows only in a closure, which then captures what it points to and may outlive the variable.
 */
export function reborrow(cx: Checker, expr: Expr, from: Ref, mutable: boolean, twoPhase: boolean): Expr {
  if (from.mutable === mutable && (!(mutable || cx.inClosure) || cx.inLogic || !isPlace(expr))) return expr;
  const place = deref(expr, from.to);
  return borrow(mutable ? forWriting(cx, place) : place, mutable, twoPhase);
}

function coerceReference(cx: Checker, expr: Expr, from: Ref, to: Ref, twoPhase: boolean): Expr | undefined {
  if (to.mutable && !from.mutable) return undefined;
  if (unsizes(cx, from.to, to.to, expr)) {
    return {
      kind: "coerce",
      how: "unsize",
      operand: reborrow(cx, expr, from, to.mutable, false),
      ty: to,
      span: expr.span,
    };
  }
  for (const { ty, steps } of autoderef(cx, from)) {
    if (steps.length === 0 || !cx.table.unify(to.to, ty)) continue;
    if (steps.length === 1) return reborrow(cx, expr, from, to.mutable, twoPhase);
    // `&*&place` is `&place`.
    const direct = expr.kind === "borrow" && expr.mutable === to.mutable;
    const place = direct ? applySteps(cx, expr.operand, steps.slice(1)) : applySteps(cx, expr, steps);
    const written = direct && expr.written;
    return { ...borrow(to.mutable ? forWriting(cx, place) : place, to.mutable), span: expr.span, written };
  }
  return undefined;
}

function isSmartPointer(ty: Ty): boolean {
  return (
    builtinOf(ty) === "box" || (ty.kind === "adt" && ty.def.crate.isLibrary && ["Rc", "Arc"].includes(ty.def.name))
  );
}

function pointerTo(cx: Checker, ty: Ty, expr: Expr): Ty | undefined {
  const signature = callSignature(cx.decls, ty);
  return (
    signature && cx.normalize({ kind: "fnPointer", params: signature.params, result: signature.result }, expr.span)
  );
}

/** Gives a default to the type that a diverging expression is coerced to, in case nothing else decides it. */
export function meetsNever(cx: Checker, ty: Ty): void {
  const fallback = cx.def.crate.edition >= 2024 && !cx.inLogic ? NEVER : UNIT;
  if (cx.isUnknown(ty)) cx.defaults.push({ variable: ty, ty: () => fallback });
}

function attemptCoercion(cx: Checker, expr: Expr, target: Ty, twoPhase: boolean): Expr | undefined {
  const [from, to] = [cx.shallow(expr.ty), cx.shallow(target)];
  const { span } = expr;
  if (from.kind === "never") {
    if (to.kind === "never") return expr;
    meetsNever(cx, to);
    return { kind: "coerce", how: "never", operand: expr, ty: to, span };
  }
  if (from.kind === "ref" && to.kind === "ref") return coerceReference(cx, expr, from, to, twoPhase);
  if (to.kind === "pointer" && (from.kind === "ref" || from.kind === "pointer") && (from.mutable || !to.mutable)) {
    const operand = from.kind === "ref" ? reborrow(cx, expr, from, to.mutable, false) : expr;
    const pointer = (pointee: Ty): Expr =>
      from.kind === "pointer" && from.mutable === to.mutable
        ? expr
        : { kind: "cast", operand, ty: { ...to, to: pointee }, span };
    if (unsizes(cx, from.to, to.to, expr))
      return { kind: "coerce", how: "unsize", operand: pointer(from.to), ty: to, span };
    return cx.table.unify(from.to, to.to) ? pointer(to.to) : undefined;
  }
  if (from.kind === "adt" && to.kind === "adt" && from.def === to.def && isSmartPointer(from)) {
    if (unsizes(cx, nth(from.args, 0), nth(to.args, 0), expr))
      return { kind: "coerce", how: "unsize", operand: expr, ty: to, span };
  }
  if (to.kind === "fnPointer" && (from.kind === "fnItem" || from.kind === "closure")) {
    const pointer = pointerTo(cx, from, expr);
    return pointer && cx.table.unify(to, pointer)
      ? { kind: "coerce", how: "reify", operand: expr, ty: to, span }
      : undefined;
  }
  return cx.table.unify(to, from) ? expr : undefined;
}

/** The expression at the type `target`, or `undefined` with nothing changed. */
export function tryCoerce(cx: Checker, expr: Expr, target: Ty, twoPhase = false): Expr | undefined {
  cx.current(expr.ty);
  const [from, to] = [cx.shallow(expr.ty), cx.shallow(target)];
  // What a reference points to decides whether it is dereferenced.
  if (from.kind === "ref" && to.kind === "ref") cx.solve();
  return cx.obligations.transaction(() => attemptCoercion(cx, expr, target, twoPhase));
}

export function coerce(cx: Checker, expr: Expr, target: Ty, twoPhase = false): Expr {
  return (
    tryCoerce(cx, expr, target, twoPhase) ??
    cx.holes?.replace(expr, target) ??
    cx.mismatch(blame(expr).span, target, expr.ty)
  );
}

/** The part of an expression that gives it its value. */
function blame(expr: Expr): Expr {
  return expr.kind === "block" && expr.tail ? blame(expr.tail) : expr;
}

/** A hint that says something, and that a value can have. */
export function usable(cx: Checker, hint: Ty | undefined): Ty | undefined {
  const ty = hint && cx.shallow(hint);
  return !ty || cx.isUnknown(ty) || ty.kind === "slice" || ty.kind === "str" || ty.kind === "dyn" ? undefined : ty;
}

/** The expression at the hinted type if it can have it, and otherwise as it is. */
export function towards(cx: Checker, expr: Expr, hint: Ty | undefined): Expr {
  const ty = usable(cx, hint);
  return (ty && tryCoerce(cx, expr, ty)) ?? expr;
}

/** Finds the one type of the branches of `if` or `match`, the elements of an array, or the values of `break`. */
export class Join {
  private readonly branches: Expr[] = [];
  private merged: Ty | undefined;

  constructor(
    private readonly cx: Checker,
    private readonly expected: Ty | undefined,
  ) {}

  /** What the next branch should be checked against. */
  get hint(): Ty | undefined {
    return this.expected;
  }

  /** Gives the branch's position. */
  add(expr: Expr): number {
    const fitted = this.cx.current(expr.ty).kind === "never" ? expr : this.fit(expr);
    return this.branches.push(fitted) - 1;
  }

  private fit(expr: Expr): Expr {
    const { cx, merged } = this;
    if (!merged) {
      const first = towards(cx, expr, this.expected);
      this.merged = first.ty;
      return first;
    }
    const fitted = tryCoerce(cx, expr, merged);
    if (fitted) return fitted;
    const [old, added] = [cx.table.resolve(merged), cx.table.resolve(expr.ty)];
    const callable = (ty: Ty): boolean => ty.kind === "fnItem" || ty.kind === "closure";
    const wider =
      (callable(old) && callable(added) && !sameTy(old, added) ? pointerTo(cx, added, expr) : undefined) ?? added;
    this.branches.forEach((branch, i) => {
      if (cx.shallow(branch.ty).kind === "never") return;
      this.branches[i] = tryCoerce(cx, branch, wider) ?? cx.mismatch(blame(expr).span, merged, expr.ty);
    });
    this.merged = wider;
    return coerce(cx, expr, wider);
  }

  /** The common type, and each branch at that type. */
  finish(): { readonly ty: Ty; readonly branches: readonly Expr[] } {
    const ty = this.merged ?? NEVER;
    this.branches.forEach((branch, i) => {
      if (this.cx.shallow(branch.ty).kind === "never") this.branches[i] = coerce(this.cx, branch, ty);
    });
    return { ty, branches: this.branches };
  }

  /** A branch, after `finish`. */
  at(position: number): Expr {
    return nth(this.branches, position);
  }
}
