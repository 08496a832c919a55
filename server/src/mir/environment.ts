// How the body of a closure reaches what it captures: through the fields of its first parameter.
import { must, nth } from "../../../shared/src/util";
import type { Binding, Closure, Expr } from "../types/tree";
import type { Local, Place, Projection } from "./mir";
import { derefOf, localPlace, project } from "./place";

/** A variable, and the fields and dereferences that lead from it to a place. */
export interface VariablePath {
  readonly binding: Binding;
  readonly steps: readonly (number | "deref")[];
}

/** `undefined` unless `expr` is a variable under fields and dereferences. */
export function variablePath(expr: Expr): VariablePath | undefined {
  if (expr.kind === "local") return { binding: expr.binding, steps: [] };
  if (expr.kind !== "field" && expr.kind !== "deref") return undefined;
  const base = variablePath(expr.kind === "field" ? expr.base : expr.operand);
  return base && { binding: base.binding, steps: [...base.steps, expr.kind === "field" ? expr.index : "deref"] };
}

export function isStep(projection: Projection | undefined, step: number | "deref"): boolean {
  return step === "deref" ? projection?.kind === "deref" : projection?.kind === "field" && projection.index === step;
}

/** The place, within the body of the closure, that stands for its `index`th captured place. */
export function capturePlace(closure: Closure, environment: Local, index: number): Place {
  const { mode, ty } = nth(closure.captures, index);
  const steps: Projection[] = [{ kind: "field", index, ty }];
  if (closure.kind !== "FnOnce") steps.unshift(must(derefOf(environment.ty), "a borrowed environment"));
  if (mode === "shared" || mode === "mutable") steps.push(must(derefOf(ty), "a captured reference"));
  return project(localPlace(environment), ...steps);
}

/** `place` starts from a variable around the closure. `undefined` when no capture covers it. */
export function throughEnvironment(closure: Closure, environment: Local, place: Place): Place | undefined {
  for (const [index, capture] of closure.captures.entries()) {
    const path = variablePath(capture.place);
    if (capture.mode === "snapshot" || !path || path.binding !== place.local.binding) continue;
    if (path.steps.every((step, i) => isStep(place.projections[i], step))) {
      return project(capturePlace(closure, environment, index), ...place.projections.slice(path.steps.length));
    }
  }
  return undefined;
}
