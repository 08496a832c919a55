// Lowers the expressions that name a place or compute a value, in Rust's order of evaluation.
import { must, nth } from "../../../shared/src/util";
import { reject, unsupported } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import { refTy, UNIT } from "../types/lang";
import type { Closure, Expr } from "../types/tree";
import type { Ty } from "../types/ty";
import type { Builder } from "./builder";
import { lowerInto } from "./control";
import type { Operand, Place, Rvalue } from "./mir";
import { derefOf, hasRegions, isEmptyArray, localPlace, placePrefix, placeTy, project } from "./place";
import { isPromoted } from "./temporaries";
import { isPlace } from "../types/body/walk";

type ExprOf<Kind> = Expr & { readonly kind: Kind };

/** The place that `expr` names. A value is put in a temporary, which lasts to the end of its scope. */
export function lowerPlace(b: Builder, expr: Expr, annotation?: Ty): Place {
  switch (expr.kind) {
    case "local": {
      const alias = b.aliases.get(expr.binding);
      if (!alias) return localPlace(b.lookup(expr.binding));
      if (!alias.byRef) return alias.place;
      // The guard can only read through it, so the borrow is never activated.
      const mutable = alias.byRef === "mutable";
      const borrow: Rvalue = { kind: "borrow", place: alias.place, mutable, twoPhase: mutable };
      return temporary(b, expr, undefined, (place) => b.assign(place, borrow, expr.span));
    }
    case "field":
      return fieldOf(lowerPlace(b, expr.base), expr.index, expr.ty, expr.span);
    case "deref": {
      const alias = expr.operand.kind === "local" ? b.aliases.get(expr.operand.binding) : undefined;
      return alias?.byRef ? alias.place : derefPlace(lowerPlace(b, expr.operand), expr.span);
    }
    case "index": {
      const sequence = lowerPlace(b, expr.base);
      // An earlier bounds check would go stale if this index could change what was checked.
      const stale = !isEffectFree(expr.index) && sequence.projections.some((step) => step.kind === "index");
      const pins = stale ? pin(b, pointersOn(sequence), expr.span) : [];
      const index = b.local(expr.index.ty, expr.index.span);
      lowerInto(b, localPlace(index), expr.index);
      unpin(b, pins, expr.span);
      b.emit({ kind: "boundsCheck", sequence, index, span: expr.span });
      return project(sequence, { kind: "index", index, ty: expr.ty });
    }
    default:
      return temporary(b, expr, annotation, (place) => lowerInto(b, place, expr));
  }
}

/** It joins its scope once it is filled, and so is dropped before the temporaries that it was computed from. */
function temporary(b: Builder, expr: Expr, annotation: Ty | undefined, fill: (place: Place) => void): Place {
  const isStatic = expr.kind === "const" && expr.instance.def.ast.kind === "static";
  const scope = isStatic ? "static" : (b.extended.get(expr) ?? b.temporaryScope);
  const local = b.local(expr.ty, expr.span, { annotation, promoted: scope === "static" });
  fill(localPlace(local));
  if (scope !== "static") scope.locals.push(local);
  return localPlace(local);
}

function fieldOf(base: Place, index: number, ty: Ty, span: Span): Place {
  const owner = placeTy(base);
  if (owner.kind === "adt" && owner.def.ast.kind === "union") unsupported(span, "unions are not supported");
  const variant = owner.kind === "adt" ? nth(owner.def.variants, 0) : undefined;
  return project(base, { kind: "field", index, variant, ty });
}

export function derefPlace(pointer: Place, span: Span): Place {
  const step = derefOf(placeTy(pointer));
  if (step) return project(pointer, step);
  if (placeTy(pointer).kind !== "pointer") unsupported(span, "this kind of dereference is not supported in programs");
  return reject(span, "raw-pointer", "a raw pointer cannot be dereferenced directly; go through its `Perm` instead");
}

/** The pointers that are followed on the way to `place`. */
export function pointersOn(place: Place): Place[] {
  return place.projections.flatMap((step, i) => (step.kind === "deref" ? [placePrefix(place, i)] : []));
}

/** Has the borrow checker forbid changes to the places until `unpin`. */
export function pin(b: Builder, places: readonly Place[], span: Span): Place[] {
  return places.map((place) => {
    const holder = localPlace(b.local(refTy(UNIT), span));
    b.assign(holder, { kind: "borrow", place, mutable: false, fake: true }, span);
    return holder;
  });
}

export function unpin(b: Builder, pins: readonly Place[], span: Span): void {
  for (const place of pins) b.emit({ kind: "fakeRead", place, only: "mention", span });
}

function isConstant(expr: Expr): boolean {
  if (expr.kind === "tuple") return expr.elements.length === 0;
  return expr.kind === "literal" || expr.kind === "const" || expr.kind === "constParam" || expr.kind === "fnItem";
}

/** Whether evaluating `expr` writes nothing, borrows nothing and cannot jump. It may still fail. */
function isEffectFree(expr: Expr): boolean {
  switch (expr.kind) {
    case "local":
      return true;
    case "field":
      return isEffectFree(expr.base);
    case "deref":
    case "unary":
    case "cast":
      return isEffectFree(expr.operand);
    case "binary":
      return isEffectFree(expr.left) && isEffectFree(expr.right);
    default:
      return isConstant(expr);
  }
}

/** Copies or moves the value out of a place, as its type says. */
export function consume(b: Builder, place: Place, span: Span): Operand {
  return { kind: b.ownership.isCopy(placeTy(place)) ? "copy" : "move", place, span };
}

/** The variable of the enclosing guard's pattern that a place expression starts from, if any. */
function guardVariable(b: Builder, expr: Expr): string | undefined {
  if (b.aliases.size === 0) return undefined;
  if (expr.kind === "local") return b.aliases.has(expr.binding) ? expr.binding.name : undefined;
  if (expr.kind === "field" || expr.kind === "index") return guardVariable(b, expr.base);
  return expr.kind === "deref" ? guardVariable(b, expr.operand) : undefined;
}

function forbidInGuard(b: Builder, expr: Expr, code: string, action: string): void {
  const name = guardVariable(b, expr);
  if (name) reject(expr.span, code, `cannot ${action} \`${name}\` in a guard; do it in the body of the arm`);
}

function readPlace(b: Builder, expr: Expr): Operand {
  const operand = consume(b, lowerPlace(b, expr), expr.span);
  if (operand.kind === "move") forbidInGuard(b, expr, "E0507", "move out of");
  return operand;
}

/** The value of `expr` in a local of its own, which nothing that is evaluated later can change. */
export function lowerOperand(b: Builder, expr: Expr, scope = b.temporaryScope): Operand {
  const { span } = expr;
  if (expr.kind === "const" && expr.instance.def.ast.mutable) unsupported(span, "`static mut` is not supported");
  if (isConstant(expr)) return { kind: "constant", value: expr, span };
  const local = b.local(expr.ty, span);
  lowerInto(b, localPlace(local), expr);
  // A later operand may jump out before this one is used.
  if (b.ownership.dropMatters(expr.ty)) scope.locals.push(local);
  else if (b.ownership.mayOwn(expr.ty)) scope.operands.push(local);
  return { kind: "move", place: localPlace(local), span };
}

/** Evaluates from left to right. A variable is read in place where nothing can tell that it is read late. */
function lowerOperands(b: Builder, exprs: readonly Expr[], inPlace = true): Operand[] {
  const lastEffect = exprs.findLastIndex((expr) => !isEffectFree(expr));
  const lastRead = exprs.findLastIndex((expr) => !isConstant(expr));
  const lastMove = exprs.findLastIndex((expr) => isPlace(expr) && !b.ownership.isCopy(expr.ty));
  // If one of them jumps out, the earlier ones are dropped before any temporary that they may borrow from.
  const waiting = b.open(false);
  const operands = exprs.map((expr, i) => {
    const last = i === lastRead || (i > lastEffect && i >= lastMove && b.ownership.isCopy(expr.ty));
    if (!inPlace || !last || !isPlace(expr)) return lowerOperand(b, expr, waiting);
    const operand = readPlace(b, expr);
    // Reading a part in place would keep all that its variable borrows live while the destination is written.
    if (operand.kind === "constant" || expr.kind === "local" || !hasRegions(operand.place.local.ty)) return operand;
    return b.compute(expr.ty, { kind: "use", operand }, expr.span);
  });
  b.scopes.pop();
  b.temporaryScope.locals.push(...waiting.locals);
  b.temporaryScope.operands.push(...waiting.operands);
  return operands;
}

function lowerSingle(b: Builder, expr: Expr): Operand {
  return nth(lowerOperands(b, [expr]), 0);
}

/** `undefined`, with nothing emitted, when `expr` is control flow or a statement. */
export function lowerRvalue(b: Builder, expr: Expr): Rvalue | undefined {
  if (isConstant(expr)) return { kind: "use", operand: lowerOperand(b, expr) };
  switch (expr.kind) {
    case "local":
    case "field":
    case "deref":
    case "index":
      return { kind: "use", operand: readPlace(b, expr) };
    case "borrow":
      return lowerBorrow(b, expr);
    case "tuple":
    case "array":
      return { kind: "aggregate", fields: lowerOperands(b, expr.elements) };
    case "construct":
      return lowerConstruct(b, expr);
    case "repeat":
      // `[value; 0]` drops the value, which would otherwise never be resolved.
      if (isEmptyArray(expr.ty) && !b.ownership.isCopy(expr.value.ty) && !isConstant(expr.value)) {
        unsupported(expr.span, "repeating a value zero times is not supported; drop it and write `[]`");
      }
      return { kind: "repeat", value: lowerSingle(b, expr.value) };
    case "unary":
      return { kind: "unary", op: expr.op, operand: lowerSingle(b, expr.operand) };
    case "binary": {
      const operands = lowerOperands(b, [expr.left, expr.right]);
      return { kind: "binary", op: expr.op, left: nth(operands, 0), right: nth(operands, 1) };
    }
    case "cast":
      return { kind: "cast", how: "as", operand: lowerCastOperand(b, expr.operand) };
    case "coerce":
      return expr.how === "never" ? undefined : { kind: "cast", how: expr.how, operand: lowerSingle(b, expr.operand) };
    case "ghost":
      return { kind: "cast", how: "ghost", operand: lowerOperand(b, expr.body) };
    case "snapshot":
      return { kind: "snapshot", body: expr.body };
    case "closure":
      return lowerClosure(b, expr.closure);
    case "call":
      return lowerCall(b, expr);
    default:
      return undefined;
  }
}

/** A `&mut` that becomes a pointer is reborrowed, so that it is still resolved and its invariant is still checked. */
function lowerCastOperand(b: Builder, expr: Expr): Operand {
  const { ty, span } = expr;
  if (ty.kind !== "ref" || !ty.mutable || expr.kind === "borrow") return lowerSingle(b, expr);
  return b.compute(ty, { kind: "borrow", place: derefPlace(lowerPlace(b, expr), span), mutable: true }, span);
}

/** `&*e` is `e` when `e` makes a new reference of the same kind, and leaving it out saves a prophecy. */
function skipReborrows(expr: Expr): Expr {
  if (expr.kind !== "borrow" || expr.operand.kind !== "deref") return expr;
  const inner = expr.operand.operand;
  const fresh = inner.kind === "borrow" || inner.kind === "call" || inner.kind === "literal";
  return fresh && inner.ty.kind === "ref" && inner.ty.mutable === expr.mutable ? skipReborrows(inner) : expr;
}

function lowerBorrow(b: Builder, expr: ExprOf<"borrow">): Rvalue {
  const simpler = skipReborrows(expr);
  if (simpler !== expr) return must(lowerRvalue(b, simpler), "a reference");
  const { operand, mutable, twoPhase } = expr;
  if (mutable) forbidInGuard(b, operand, "E0596", "mutably borrow");
  if (isPromoted(b.ownership, operand, mutable)) {
    let root = operand;
    while (root.kind === "field" || root.kind === "index") root = root.base;
    b.extended.set(root, "static");
  }
  return { kind: "borrow", place: lowerPlace(b, operand), mutable, twoPhase };
}

function lowerCall(b: Builder, expr: ExprOf<"call">): Rvalue {
  const twoPhase = expr.args.map(skipReborrows).map((arg) => arg.kind === "borrow" && arg.mutable && arg.twoPhase);
  const args = lowerOperands(b, expr.args, !twoPhase.includes(true));
  args.forEach((arg, i) => {
    if (twoPhase[i] && arg.kind === "move") {
      b.emit({ kind: "fakeRead", place: arg.place, only: "activation", span: arg.span });
    }
  });
  return { kind: "call", callee: expr.callee, args, overloaded: expr.overloaded };
}

function lowerConstruct(b: Builder, { variant, fields, base, ty, span }: ExprOf<"construct">): Rvalue {
  if (variant.adt.ast.kind === "union") unsupported(span, "unions are not supported");
  const values = fields.map((field) => field.value);
  const operands = lowerOperands(b, values, !base);
  const written = new Map(fields.map((field, i) => [field.index, nth(operands, i)]));
  if (base && ty.kind === "adt") {
    const rest = lowerPlace(b, base);
    for (const field of variant.fields.filter(({ index }) => !written.has(index))) {
      const place = fieldOf(rest, field.index, b.ownership.fieldTy(ty, field), base.span);
      written.set(field.index, consume(b, place, base.span));
    }
  }
  return { kind: "aggregate", variant, fields: variant.fields.map(({ index }) => must(written.get(index), "a field")) };
}

function lowerClosure(b: Builder, { captures }: Closure): Rvalue {
  // Snapshots are taken first, before another capture freezes or moves what they read.
  const snapshots = captures.map(({ mode, ty, place }) =>
    mode === "snapshot" ? b.compute(ty, { kind: "snapshot", body: place }, place.span) : undefined,
  );
  const fields = captures.map(({ mode, ty, place }, i): Operand => {
    if (mode === "snapshot") return must(snapshots[i]);
    if (mode === "value") return lowerOperand(b, place);
    const mutable = mode === "mutable";
    if (mutable) forbidInGuard(b, place, "E0596", "mutably borrow");
    return b.compute(ty, { kind: "borrow", place: lowerPlace(b, place), mutable, capture: true }, place.span);
  });
  return { kind: "aggregate", fields };
}

/** The right side comes first, then the place; the old value is dropped last. */
export function lowerAssignment(b: Builder, { op, target, value, span }: ExprOf<"assign">): void {
  forbidInGuard(b, target, "E0510", "assign to");
  const simple = isEffectFree(target) && b.ownership.isCopy(target.ty) && !hasRegions(target.ty);
  if (op) {
    const right = simple ? lowerSingle(b, value) : lowerOperand(b, value);
    const place = lowerPlace(b, target);
    b.assign(place, { kind: "binary", op, left: { kind: "copy", place, span: target.span }, right }, span);
    return;
  }
  const operand = simple && isPlace(value) ? lowerSingle(b, value) : lowerOperand(b, value);
  const place = lowerPlace(b, target);
  if (!b.ownership.isCopy(target.ty) || b.ownership.needsResolve(target.ty)) {
    b.emit({ kind: "drop", place, overwritten: true, span });
  }
  b.assign(place, { kind: "use", operand }, span);
}
