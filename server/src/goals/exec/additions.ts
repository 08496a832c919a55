// Gives a loop the invariants that were added to it, and their snapshots.
import type { LoopHead } from "../../mir/mir";
import { evaluate } from "../contracts/pearlite";
import type { AddedInvariant, Additions, Cut } from "../theory/additions";
import type { Point } from "../theory/places";
import { type Scope, unobserved } from "../theory/scope";
import { logicScope, type Run } from "./run";

/** They are for the verified body alone, and not for closures or helpers that are executed within it. */
function additionsOf({ at, mir, shown }: Run): Additions | undefined {
  return shown && !mir.closure ? at.theory.options.additions : undefined;
}

export function takeSnapshots(run: Run, { cursor }: Point, { span }: LoopHead): void {
  for (const { binding, of, loop } of additionsOf(run)?.snapshots ?? []) {
    const local = run.mir.variables.get(of);
    const state = loop === undefined ? run.entry : loop === span ? cursor.state : undefined;
    const value = local && state?.get(local);
    if (value) run.snapshots.set(binding, value);
  }
}

export function addedInvariants(
  run: Run,
  point: Point,
  { span: loop }: LoopHead,
  stage: Cut["stage"],
): { readonly scope: Scope; readonly formulas: readonly AddedInvariant[] } {
  const additions = additionsOf(run);
  const own = logicScope(run, { ...point, cursor: additions?.observe ? point.cursor.copy() : point.cursor });
  if (!additions) return { scope: own, formulas: [] };
  const snapshots = new Map(run.snapshots);
  const scope: Scope = { ...own, outer: (binding) => snapshots.get(binding) ?? own.outer?.(binding) };
  additions.observe?.({
    loop,
    stage,
    cursor: point.cursor,
    meaning: (formula) => evaluate(unobserved(scope), formula),
  });
  return { scope, formulas: additions.invariants.filter((each) => each.loop === loop) };
}
