// Follows one goal along a run: where it is due, what it says there, and whether a panic is its own.
import { memo, nth } from "../../../../shared/src/util";
import { contractScope, shapeOf, specificationOf } from "../../goals/contracts/contracts";
import { evaluate } from "../../goals/contracts/pearlite/pearlite";
import { invariant } from "../../goals/contracts/pearlite/predicates";
import { derived } from "../../db/queries";
import type { Goal, GoalKind } from "../../goals/theory/goal";
import type { Instantiation } from "../../goals/theory/theory";
import { ownInstance } from "../../goals/verify";
import { loopBlocks } from "../../mir/graph";
import type { BasicBlock, Statement } from "../../mir/mir";
import { placeTy } from "../../mir/place";
import { operandTy } from "../../mir/visit";
import type { Span } from "../../syntax/span";
import type { Expr } from "../../types/tree";
import type { Datum } from "./data";
import type { Closed } from "./evaluate";
import type { Typed } from "./formulas";
import type { Fault, Machine } from "./machine";
import type { Frame } from "./memory";

/** The goals that a run can break without stopping. */
const SILENT: readonly GoalKind[] = ["postcondition", "invariant-entry", "invariant-preserved", "type-invariant"];

export const NO_PLEDGES = "a run does not check pledges";

export function contains(outer: Span, inner: Span): boolean {
  return outer.anchor === inner.anchor && outer.start <= inner.start && inner.end <= outer.end;
}

export function sameSpan(a: Span, b: Span): boolean {
  return contains(a, b) && contains(b, a);
}

/** Why no run can break the goal, if none can. */
export function beyondRuns({ kind, at, span, related, clause, open }: Goal): string | undefined {
  if (!at || open) return "only the code of a program function can be run";
  if (kind === "pledge") return NO_PLEDGES;
  if (kind === "variant" || kind === "refinement") return "no single run can show this";
  if (kind.startsWith("invariant-") && !clause) return "a run does not check the laws of an iterator";
  const places = [span, ...related.map((other) => other.span)];
  const isCall = (statement: Statement): boolean =>
    statement.kind === "assign" &&
    statement.value.kind === "call" &&
    places.some((place) => sameSpan(place, statement.span));
  const isInLogic = kind === "precondition" && !at.mir.blocks.some(({ statements }) => statements.some(isCall));
  return isInLogic ? "logic is not run" : undefined;
}

/** The clause with `true` for each part that is another goal, since that may fail for a reason of its own. */
function partOf(expr: Expr, span: Span): Expr {
  const only = (part: Expr): Expr =>
    contains(part.span, span)
      ? partOf(part, span)
      : { kind: "literal", literal: { kind: "bool", value: true }, ty: part.ty, span: part.span };
  const within = (...parts: readonly (Expr | undefined)[]): Expr | undefined =>
    parts.find((part) => part && contains(part.span, span));
  if (expr.kind === "logical" && expr.op === "&&") {
    const side = within(expr.left, expr.right);
    return side ? partOf(side, span) : expr;
  }
  if (expr.kind === "logical" && expr.op === "==>" && within(expr.right)) return { ...expr, right: only(expr.right) };
  if (expr.kind === "quantifier" && expr.quantifier === "forall" && within(expr.body))
    return { ...expr, body: only(expr.body) };
  if (expr.kind === "block" && expr.tail && within(expr.tail)) return { ...expr, tail: only(expr.tail) };
  if (expr.kind === "if" && expr.else && within(expr.then, expr.else))
    return { ...expr, then: only(expr.then), else: only(expr.else) };
  if (expr.kind === "match" && within(...expr.arms.map(({ body }) => body)))
    return { ...expr, arms: expr.arms.map((arm) => ({ ...arm, body: only(arm.body) })) };
  return expr;
}

/** Formulas are found again by their expression, so each run must be given the same one. */
const partsOf = derived((_: Goal) => new Map<Expr, Expr>());

export class Watch {
  constructor(
    readonly goal: Goal,
    private readonly machine: Machine,
  ) {}

  /** What the goal says before this statement. */
  atStatement(frame: Frame, statement: Statement): Closed[] {
    const { goal, machine } = this;
    if (statement.kind === "proofAssert" && goal.kind === "assertion" && contains(statement.span, goal.span))
      return [machine.formulas.within(frame, this.part(statement.body))];
    if (goal.kind !== "type-invariant") return [];
    const value = statement.kind === "assign" ? statement.value : undefined;
    const lent = value?.kind === "borrow" && value.mutable ? value.place : undefined;
    const place = statement.kind === "resolve" ? statement.place : lent;
    if (place && sameSpan(statement.span, goal.span))
      return [this.valid(frame.at, statement.span, [placeTy(place), frame.read(place)], place)];
    return (value?.kind === "call" ? value.args : [])
      .filter(({ span }) => sameSpan(span, goal.span))
      .map((arg) => this.valid(frame.at, arg.span, [operandTy(arg), machine.operand(frame, arg)], arg));
  }

  /** Each way back to the head has a goal of its own. */
  atLoop(frame: Frame, head: BasicBlock, from: BasicBlock): Closed[] {
    const { kind, at, clause, span } = this.goal;
    const isBack = loopBlocks(frame.mir, head.id).has(from.id);
    if (isBack ? kind !== "invariant-preserved" || at?.block !== from.id : kind !== "invariant-entry") return [];
    return (head.loop?.invariants ?? [])
      .filter((each) => !each.implicit && contains(each.span, clause ?? span))
      .map(({ expr }) => this.machine.formulas.within(frame, this.part(expr)));
  }

  /** So has each return. */
  atReturn(frame: Frame, from: BasicBlock, args: readonly Datum[], result: Datum): Closed[] {
    const { goal } = this;
    const { theory, formulas } = this.machine;
    if (goal.at?.mir.closure || goal.at?.block !== from.id) return [];
    const { def, own } = theory;
    const shape = shapeOf(theory, ownInstance(theory));
    const returned: Typed = [shape.result, result];
    if (goal.kind === "type-invariant" && sameSpan(goal.span, from.terminator.span))
      return [this.valid(own, def.span, returned, def)];
    if (goal.kind !== "postcondition") return [];
    const specification = specificationOf(theory, ownInstance(theory), def.span);
    const values = [...shape.params.map((ty, i): Typed => [ty, nth(args, i)]), returned];
    const ofCells = (specification.cells?.ensures ?? [])
      .filter(({ span }) => contains(span, goal.clause ?? this.written()))
      .map(({ expr }) =>
        this.machine.cells.formula(specification, this.part(expr), values, frame.store.now(), frame.entryCells),
      );
    const others = specification.contract.ensures
      .filter(({ span }) => contains(span, goal.clause ?? this.written()))
      .map(({ expr }) => this.part(expr))
      .map((part) =>
        formulas.closed(own, part, values, (terms) =>
          evaluate(contractScope(specification, terms.slice(0, -1), nth(terms, -1)), part),
        ),
      );
    return [...others, ...ofCells];
  }

  /** The library words its own preconditions as panics. */
  owns({ kind, spans }: Fault): boolean {
    const { goal } = this;
    if (SILENT.includes(goal.kind) || (kind !== "precondition" && kind !== goal.kind)) return false;
    const [own, ...calls] = spans.map((span) => sameSpan(span, goal.span));
    if (own) return true;
    // A helper's goal is reported at its call, and that of a closure which the library calls is reported within it.
    const related = goal.related.some(({ span }) => sameSpan(span, nth(spans, 0)));
    return related && (calls.includes(true) || kind === "precondition");
  }

  /** A postcondition that is inherited is reported on the function's name. */
  private written(): Span {
    const { kind, clause, span, related } = this.goal;
    return kind === "postcondition" && !clause ? (related[0]?.span ?? span) : span;
  }

  private part(clause: Expr): Expr {
    return memo(partsOf(this.goal), clause, () => partOf(clause, this.written()));
  }

  private valid(at: Instantiation, span: Span, value: Typed, key: object): Closed {
    const { theory, formulas } = this.machine;
    return formulas.closed(at, key, [value], (terms) => invariant(theory, at.ty(value[0]), nth(terms, 0), span));
  }
}
