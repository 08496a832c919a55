// Cuts a loop at its head: prove the invariants, forget what the loop writes, assume them, and prove them again at the
// end of a round. Whatever is not written keeps its value, so a prophecy or a sibling field needs no invariant.
import { must, nth } from "../../../../../shared/src/util";
import { and, eq, ite, TRUE, variable } from "../../../logic/build";
import { BOOL } from "../../../logic/sorts";
import type { Term } from "../../../logic/term";
import type { BasicBlock, Local, LoopHead } from "../../../mir/mir";
import { placeTy, printLocal, printPlace } from "../../../mir/place";
import { cellsOfStep } from "../../cells/shown";
import { proveClause } from "../../contracts/clauses";
import { addedInvariants, proveAddedVariant, takeSnapshots } from "./additions";
import type { Cursor } from "../../theory/ledger";
import type { Memory } from "../../theory/memory";
import { evaluate } from "../../contracts/pearlite/pearlite";
import { read, write, type Point } from "../../theory/places";
import { assumeTyping } from "../prophecies";
import { logicScope, type Run } from "../run";
import { validParts } from "./validity";
import { writtenPlaces } from "./written";
import type { Scope } from "../../theory/scope";
import { lengthOf } from "../../theory/values";
import { decreases } from "../../contracts/variants";

type Crossing = "invariant-entry" | "invariant-preserved";

export interface EnteredLoop {
  readonly head: BasicBlock;
  readonly loop: LoopHead;
  /** The variables that the loop changes. */
  readonly changed: readonly Local[];
  readonly variant: Term | undefined;
  /** For an added variant, the variables at the start of the round. */
  readonly scope: Scope;
}

/** Gives a condition under which the cells are as in `memory`, before the loop forgot them. Nothing assumes it. */
function unchangedCells(cursor: Cursor, memory: Memory): Term {
  const heap = must(cursor.heap);
  if (heap.memory === memory) return TRUE;
  const isFirst = variable("first", BOOL);
  const choose = (values: readonly Term[]): Term => ite(isFirst, nth(values, 0), nth(values, 1));
  cursor.heap = { ...heap, memory: { kind: "join", arms: [memory, heap.memory], choose, reads: new Map() } };
  return isFirst;
}

function proveInvariants(
  run: Run,
  point: Point,
  { head, loop, changed }: Pick<EnteredLoop, "head" | "loop" | "changed">,
  kind: Crossing,
): void {
  const when = kind === "invariant-entry" ? "when the loop is entered" : "after a round of the loop";
  const { cursor } = point;
  for (const local of changed) {
    const message = `\`${printLocal(local)}\` may break its type invariant ${when}`;
    cursor.check({ kind: "type-invariant", message, span: loop.span }, validParts(run, point, head.id, local));
  }
  for (const { expr, span: clause, implicit } of loop.invariants) {
    const message = implicit ? `the iterator's laws may not hold ${when}` : `this invariant may not hold ${when}`;
    proveClause(logicScope(run, point), cursor, expr, (span) =>
      implicit ? { kind, message, span } : { kind, message, span, clause },
    );
  }
  const { scope, formulas } = addedInvariants(run, point, loop, kind);
  const message = `an inferred invariant may not hold ${when}`;
  for (const { expr, span } of formulas) proveClause(scope, cursor, expr, () => ({ kind, message, span, added: true }));
}

/** The written invariants of an unrolled loop, as goals that nothing after them relies on. */
export function testInvariants(run: Run, cursor: Cursor, head: BasicBlock, loop: LoopHead, kind: Crossing): void {
  if (cursor.relay) return;
  const point = { at: run.at, cursor: cursor.copy().branchOff(), span: loop.span };
  const invariants = loop.invariants.filter(({ implicit }) => !implicit);
  proveInvariants(run, point, { head, loop: { ...loop, invariants }, changed: [] }, kind);
}

export function enterLoop(run: Run, cursor: Cursor, body: readonly BasicBlock[], loop: LoopHead): EnteredLoop {
  const { at, mir } = run;
  const { span } = loop;
  const point = { at, cursor, span };
  const head = nth(body, 0);
  // A variable that has no value yet is set in each round before it is used.
  const places = writtenPlaces(body).filter(({ local }) => cursor.state.get(local));
  const changed = [...new Set(places.map(({ local }) => local))];
  takeSnapshots(run, point, loop);
  proveInvariants(run, point, { head, loop, changed }, "invariant-entry");

  const [before, path, recorded] = [cursor.state, cursor.path.term, cursor.ledger.watch()];
  const kept: Term[] = [];
  for (const place of places) {
    const [old, ty] = [read(point, place), at.ty(placeTy(place))];
    const value = cursor.fresh(printPlace(place), old.sort, span);
    if (ty.kind === "slice") cursor.assume(eq(lengthOf(value), lengthOf(old)), { kind: "typing" }, span);
    assumeTyping(point, ty, value);
    write(point, place, value);
    if (at.theory.options.additions?.observe) kept.push(eq(value, old));
  }
  const { heap } = cursor;
  run.cells?.tracker.cutLoop(point, body, changed);
  if (at.theory.options.additions?.observe && heap) kept.push(unchangedCells(cursor, heap.memory));
  for (const local of changed) cursor.assume(validParts(run, point, head.id, local), { kind: "type-invariant" }, span);
  const scope = logicScope(run, point);
  for (const clause of loop.invariants) {
    cursor.assume(evaluate(scope, clause.expr), { kind: "invariant", loop: span }, clause.span);
  }
  if (run.shown)
    cursor.ledger.steps.push({
      mir,
      block: head.id,
      span,
      path,
      before,
      after: cursor.state,
      cells: cellsOfStep(at, heap, cursor.heap),
      ...recorded(),
    });
  const added = addedInvariants(run, point, loop, "head", and(...kept));
  for (const clause of added.formulas) {
    cursor.assume(evaluate(added.scope, clause.expr), { kind: "invariant", loop: span }, clause.span);
  }
  return { head, loop, changed, scope: added.scope, variant: loop.variant && evaluate(scope, loop.variant.expr) };
}

export function repeatLoop(run: Run, cursor: Cursor, entered: EnteredLoop): void {
  const { at } = run;
  const { loop, variant } = entered;
  const point = { at, cursor, span: loop.span };
  proveInvariants(run, point, entered, "invariant-preserved");
  proveAddedVariant(run, point, loop, entered.scope);
  if (!loop.variant || !variant) return;
  const { expr, span: clause } = loop.variant;
  const claim = decreases(at.theory, at.ty(expr.ty), variant, evaluate(logicScope(run, point), expr), clause);
  cursor.demand(
    { kind: "variant", message: "this variant may not decrease in each round", span: expr.span, clause },
    claim,
  );
}
