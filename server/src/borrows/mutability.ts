// Only what is declared mutable, or reached through `&mut`, may be assigned or mutably borrowed.
import { nth } from "../../../shared/src/util";
import type { Mir, Place } from "../mir/mir";
import { baseTy, isEmptyArray, printLocal } from "../mir/place";
import type { Diagnostic } from "../syntax/diagnostic";
import type { Expr } from "../types/tree";
import { borrowAt, type Point } from "./flow";
import type { Initialisation } from "./moves";
import type { MovePaths } from "./paths";
import { error, quote } from "./report";

export function checkMutability(
  mir: Mir,
  points: readonly Point[],
  paths: MovePaths,
  init: Initialisation,
): Diagnostic[] {
  const errors: Diagnostic[] = [];
  for (const point of points) {
    for (const { kind, place, span } of point.accesses) {
      if (kind !== "write" && kind !== "borrowMut" && kind !== "reserve") continue;
      const { local } = place;
      const root = paths.root(local);
      const assigned = !root || (nth(init.maybeAssigned, point.index) & root.bit) !== 0n;
      if (kind === "write" && place.projections.length === 0) {
        if (local.binding?.mutable !== false || !assigned) continue;
        const message = `cannot assign twice to ${quote(place)}; declare it as \`mut ${printLocal(local)}\``;
        errors.push(error(span, "E0384", message, { span: local.span, message: "declared here" }));
        continue;
      }
      // What a closure does with a capture is checked in its body, which may only write through it.
      const why = assigned && !borrowAt(point)?.capture ? whyImmutable(mir, place) : undefined;
      if (!why) continue;
      if (kind === "write") errors.push(error(span, "E0594", `cannot assign to ${quote(place)}, ${why}`));
      else errors.push(error(span, "E0596", `cannot borrow ${quote(place)} as mutable, ${why}`));
    }
    const captured = borrowAt(point);
    if (captured?.capture && captured.mutable && mir.closure?.kind === "Fn" && captured.place.local === mir.params[0]) {
      errors.push(error(point.span, "E0596", `cannot borrow ${quote(captured.place)} as mutable, ${IN_FN_CLOSURE}`));
    }
  }
  return errors;
}

const BEHIND_SHARED = "which is behind a `&` reference; take a `&mut` instead";
const IN_FN_CLOSURE = "which an `Fn` closure captures; it would have to be `FnMut`";

function notDeclaredMut(name: string): string {
  return `as \`${name}\` is not mutable; declare it as \`mut ${name}\``;
}

function whyImmutable(mir: Mir, place: Place): string | undefined {
  const { local, projections } = place;
  let why = local.binding?.mutable === false ? notDeclaredMut(local.binding.name) : undefined;
  if (local.promoted && mir.owner.kind === "fn" && !isEmptyArray(local.ty)) why = "which is a `static`";
  for (let i = 0; i < projections.length; i++) {
    const step = nth(projections, i);
    const base = baseTy(place, i);
    if (step.kind === "deref" && step.of === "shared")
      return step.ty.kind === "closure" ? IN_FN_CLOSURE : BEHIND_SHARED;
    if (step.kind === "deref" && step.of === "mutable") why = undefined;
    if (step.kind === "field" && base.kind === "closure") {
      const capture = nth(base.closure.captures, step.index);
      why = whyCaptureImmutable(capture.place);
      if (why === BEHIND_SHARED) return why;
      // The reference that the closure holds stands for the place itself.
      if (capture.mode === "mutable") i++;
    }
  }
  return why;
}

function whyCaptureImmutable(expr: Expr): string | undefined {
  if (expr.kind === "local") return expr.binding.mutable ? undefined : notDeclaredMut(expr.binding.name);
  if (expr.kind === "field") return whyCaptureImmutable(expr.base);
  if (expr.kind !== "deref") return undefined;
  const why = whyCaptureImmutable(expr.operand);
  const pointer = expr.operand.ty;
  if (pointer.kind !== "ref" || why === BEHIND_SHARED) return why;
  return pointer.mutable ? undefined : BEHIND_SHARED;
}
