// Reads the facts of a function as equations that give the values of prophecies and of the results of calls.
import { memo } from "../../../../shared/src/util";
import type { Obligations, Step } from "../../goals/theory/goal";
import { and, arg, is, isOp, not, select, unwrap, wrap } from "../../logic/build";
import { definitionOf } from "../../logic/meanings";
import type { Term, Variable } from "../../logic/term";
import { freeVariables, instantiate, subterms } from "../../logic/traverse";
import { placeTy } from "../../mir/place";
import { andParts, asBorrow, bare, finalsIn, mayBorrow, mayOwnBorrows, rootOf, valueAt } from "./parts";

/** `value` is what some term equals where `condition` holds. */
export interface Equation {
  readonly value: Term;
  readonly condition: Term;
}

/** These predicates only stand for what a type or a function says, so they are opened, to some depth. */
const OPENED: ReadonlySet<string> = new Set([
  "resolve",
  "postcondition",
  "default.postcondition",
  "postcondition_mut",
  "postcondition_once",
]);
const MAX_UNFOLDING = 3;

export function isProphecy({ name }: Variable): boolean {
  return /^\**\^/.test(name);
}

/** Whether a term is a final value, or a field of one. */
export function isProphetic(term: Term): boolean {
  const inner = bare(term);
  if (inner.kind !== "select") return inner.kind === "variable" && isProphecy(inner);
  return isFinalField(inner) || isProphetic(arg(inner));
}

function isFinalField(term: Term): boolean {
  const inner = bare(term);
  return inner.kind === "select" && inner.ctor.sort.role === "borrow" && inner.index === 1;
}

/** The final values of the borrows that a step resolves, or passes to a call. */
export function givenUp({ statement, before }: Step): readonly Term[] {
  const places =
    statement?.kind === "resolve"
      ? [statement.place]
      : statement?.kind === "assign" && statement.value.kind === "call"
        ? statement.value.args.flatMap((operand) => (operand.kind === "move" ? [operand.place] : []))
        : [];
  return places.flatMap((place) => {
    const value = mayOwnBorrows(placeTy(place)) ? valueAt(before, place) : undefined;
    return value ? finalsIn(value) : [];
  });
}

/** The final value of a borrow of a borrow is itself a borrow, with an unknown for each field. */
function spelledOut(final: Term): readonly Term[] {
  return final.kind === "construct" ? final.args.map(bare).flatMap(spelledOut) : [final];
}

/** The ways through nested `if`s. */
export function alternatives(term: Term, condition: Term): readonly Equation[] {
  if (!isOp(term, "ite")) return [{ value: term, condition }];
  return [
    ...alternatives(arg(term, 1), and(condition, arg(term))),
    ...alternatives(arg(term, 2), and(condition, not(arg(term)))),
  ];
}

/** A step says something only of what it is given and of what it makes. The past is never stated over the future. */
interface Unknowns {
  readonly lent: ReadonlySet<Term>;
  readonly made: ReadonlySet<Variable>;
  /** A resolution says what was written, where a contract may only relate one prophecy to another. */
  readonly isResolution: boolean;
  /** The fact is from within a helper that was executed in place, where all that is made is not one result. */
  readonly isInner: boolean;
  /** The fact is from a closure that was lent to its own call. */
  readonly isClosure?: boolean;
  /** The fact is from a guard that was lent to `deref_mut`, and likewise keeps its borrow. */
  readonly isGuard?: boolean;
  /** Cells are followed, and those in an `Rc` are known by its target. */
  readonly hasCells?: boolean;
}

export class Equations {
  /** By a variable, or a field of one. */
  readonly values = new Map<Term, Equation[]>();
  /** The variants that contracts have established, as `unwrap` does. */
  readonly variants: Equation[] = [];
  /** A borrow gets a new final value, which stands for the old, where branches join and where its closure is called. */
  readonly successors = new Map<Term, Equation[]>();
  /** The successors that calls of closures have made, for which the source has no name. */
  readonly captured = new Set<Term>();

  constructor({ steps, facts }: Obligations) {
    for (const step of steps) {
      if (step.facts.length === 0) continue;
      const [lent, made] = [new Set(givenUp(step).flatMap(spelledOut)), new Set(step.made)];
      for (const { reason, term, path, span } of step.facts) {
        const isResolution = reason.kind === "resolve";
        const isGuard =
          reason.kind === "ensures" &&
          reason.callee.name === "deref_mut" &&
          reason.callee.crate.isLibrary &&
          step.cells !== undefined;
        if (isResolution || reason.kind === "ensures")
          this.learn(
            term,
            path,
            { lent, made, isResolution, isInner: span !== step.span, isGuard, hasCells: step.cells !== undefined },
            0,
          );
      }
    }
    for (const { reason, path } of facts) {
      if (reason.kind === "definition") this.join(reason.variable, reason.value, path);
    }
  }

  private join(joined: Variable, whole: Term, path: Term): void {
    const finalOf = (term: Term): Term | undefined => (isProphecy(joined) ? term : asBorrow("", term)?.final);
    const next = finalOf(joined);
    if (!next) return;
    for (const { value, condition } of alternatives(whole, path)) {
      const final = finalOf(value);
      if (!final || !rootOf(final)) continue;
      this.succeed(final, next, condition);
    }
  }

  private succeed(final: Term, next: Term, condition: Term): void {
    this.add(final, next, condition);
    memo(this.successors, bare(final), () => []).push({ value: next, condition });
  }

  private learn(formula: Term, condition: Term, unknowns: Unknowns, depth: number): void {
    for (const part of andParts(formula)) {
      if (isOp(part, "ite") || isOp(part, "implies"))
        this.learn(arg(part, 1), and(condition, arg(part)), unknowns, depth);
      if (isOp(part, "ite")) this.learn(arg(part, 2), and(condition, not(arg(part))), unknowns, depth);
      if (isOp(part, "eq")) this.equate(arg(part), arg(part, 1), condition, unknowns);
      if (part.kind === "is") this.variants.push({ value: part, condition });
      if (part.kind !== "apply" || !OPENED.has(part.symbol.name) || depth >= MAX_UNFOLDING) continue;
      const definition = definitionOf(part.symbol);
      if (!definition) continue;
      const opened = (term: Term): Term => instantiate(term, definition.params, part.args);
      const inner = part.symbol.name === "postcondition_mut" ? { ...unknowns, isClosure: true } : unknowns;
      this.learn(opened(definition.body), and(condition, opened(definition.guard)), inner, depth + 1);
    }
  }

  private equate(left: Term, right: Term, condition: Term, unknowns: Unknowns): void {
    const orders = [
      [left, right],
      [right, left],
    ] as const;
    const solve = (isUnknown: (side: Term) => boolean): boolean => {
      const found = orders.find(([side, other]) => isUnknown(side) && !isCircular(bare(side), other));
      if (found) this.add(found[0], found[1], condition, unknowns.isResolution);
      return found !== undefined;
    };
    const isMade = (side: Term): boolean => {
      const root = rootOf(side);
      return root !== undefined && unknowns.made.has(root);
    };
    const isLent = (side: Term): boolean => {
      const inner = bare(side);
      return unknowns.lent.has(inner) || (inner.kind === "select" && isLent(arg(inner)));
    };
    const [built, other] = left.kind === "construct" ? [left, right] : [right, left];
    // A closure keeps its borrows over a call, so they end later, with whatever it holds by then.
    const kept = orders.find(
      ([next, final]) => isLent(next) && isFinalField(next) && !isLent(final) && isProphetic(final),
    );
    const isTarget = (side: Term): boolean =>
      side.kind === "apply" &&
      side.symbol.notation === "view" &&
      arg(side).sort.name.startsWith("Rc<") &&
      isMade(arg(side));
    if (unknowns.hasCells && solve(isTarget)) return;
    if ((unknowns.isClosure || unknowns.isGuard) && kept) {
      this.succeed(kept[1], kept[0], condition);
      this.captured.add(bare(kept[0]));
      return;
    }
    if (
      unknowns.isClosure &&
      isLent(other) &&
      built.kind === "construct" &&
      built.ctor.sort.role !== "enum" &&
      mayBorrow(built.sort)
    ) {
      built.args.forEach((field, index) => {
        this.equate(select(built.ctor, index, other), field, condition, unknowns);
      });
      return;
    }
    if (solve(isLent)) return;
    // A borrow that is handed back is taken apart, so that what was lent gets its value from it.
    if (built.kind !== "construct" || !mayBorrow(built.sort)) {
      const isOld = (side: Term): boolean => ![...freeVariables(side)].some((part) => unknowns.made.has(part));
      // The final value of a borrow that a call returns is for the caller to settle.
      const isSolvable = (side: Term): boolean =>
        unknowns.isResolution || !isProphetic(side) || !isLentPart(rest(side));
      const isLentPart = (side: Term): boolean => [...unknowns.lent].some((final) => occurs(final, side));
      const rest = (side: Term): Term => (side === left ? right : left);
      if (
        solve(
          (side) =>
            isMade(side) && (isOld(rest(side)) || (unknowns.isInner && built.kind !== "construct")) && isSolvable(side),
        )
      )
        return;
    }
    if (built.kind !== "construct") return;
    // That a borrow has been stored in another's final value says nothing of how it will end.
    if (built.ctor.sort.role === "borrow" && [...unknowns.lent].some((final) => occurs(final, other))) return;
    if (built.ctor.sort.role === "enum") this.variants.push({ value: is(built.ctor, other), condition });
    built.args.forEach((field, index) => {
      this.equate(field, select(built.ctor, index, other), condition, unknowns);
    });
  }

  private add(side: Term, value: Term, condition: Term, isFirst = false): void {
    if (isOp(side, "unwrap")) this.add(arg(side), wrap(arg(side).sort, value), condition, isFirst);
    else if (isOp(side, "wrap")) this.add(arg(side), unwrap(value), condition, isFirst);
    else memo(this.values, side, () => [])[isFirst ? "unshift" : "push"]({ value, condition });
  }
}

/** `s == t.set(i, s[i])` does tell what `s` is, once the borrow whose final value is `s[i]` has ended. */
function isCircular(side: Term, other: Term): boolean {
  const value = bare(other);
  const element = isOp(value, "update") ? bare(arg(value, 2)) : undefined;
  const isLentElement = element && isOp(element, "at") && bare(arg(element)) === side;
  return isLentElement && isOp(value, "update") ? occurs(side, arg(value)) : occurs(side, other);
}

export function occurs(part: Term, whole: Term): boolean {
  const root = rootOf(part);
  if (root && !freeVariables(whole).has(root)) return false;
  return part === root || subterms(whole).includes(part);
}
