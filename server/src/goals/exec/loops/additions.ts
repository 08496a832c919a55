// Gives a loop the invariants and the variant that were added to it, and their snapshots.
import type { Term } from "../../../logic/term";
import type { LoopHead } from "../../../mir/mir";
import type { Expr } from "../../../types/tree";
import { evaluate } from "../../contracts/pearlite/pearlite";
import { addedVariant, decreases, proveAddedDescent } from "../../contracts/variants";
import type { AddedInvariant, Additions, Cut } from "../../theory/additions";
import type { Point } from "../../theory/places";
import { type Scope, unobserved } from "../../theory/scope";
import { logicScope, type Run } from "../run";

/** They hold wherever the loop is executed, as written ones do. For one in a closure, that may be at each call. */
function additionsOf({ at, mir }: Run): Additions | undefined {
  return mir.owner === at.theory.def ? at.theory.options.additions : undefined;
}

export function takeSnapshots(run: Run, point: Point, { span }: LoopHead): void {
  for (const { binding, of, loop } of additionsOf(run)?.snapshots ?? []) {
    const local = run.mir.variables.get(of);
    const state = loop === undefined ? run.entry : loop === span ? point.cursor.state : undefined;
    const value = local ? state?.get(local) : loop === span ? logicScope(run, point).outer?.(of) : undefined;
    if (value) run.snapshots.set(binding, value);
  }
}

function scopeAt(run: Run, point: Point): Scope {
  const additions = additionsOf(run);
  const own = logicScope(run, { ...point, cursor: additions?.observe ? point.cursor.copy() : point.cursor });
  if (!additions) return own;
  const snapshots = new Map(run.snapshots);
  return { ...own, outer: (binding) => snapshots.get(binding) ?? own.outer?.(binding) };
}

/** `start` is the scope at the head of the loop. */
export function proveAddedVariant(run: Run, point: Point, { span: loop }: LoopHead, start: Scope): void {
  const { theory } = run.at;
  if (!addedVariant(theory, loop)) return;
  const end = scopeAt(run, point);
  const claim = (measure: Expr): Term =>
    decreases(theory, measure.ty, evaluate(unobserved(start), measure), evaluate(unobserved(end), measure), loop);
  proveAddedDescent(theory, { loop, span: loop, cursor: point.cursor, claim });
}

export function addedInvariants(
  run: Run,
  point: Point,
  { span: loop }: LoopHead,
  stage: Cut["stage"],
  isFirstRound?: Term,
): { readonly scope: Scope; readonly formulas: readonly AddedInvariant[] } {
  const additions = additionsOf(run);
  const scope = scopeAt(run, point);
  if (!additions) return { scope, formulas: [] };
  additions.observe?.({
    loop,
    stage,
    isFirstRound,
    cursor: point.cursor,
    meaning: (formula) => evaluate(unobserved(scope), formula),
  });
  return { scope, formulas: additions.invariants.filter((each) => each.loop === loop) };
}
