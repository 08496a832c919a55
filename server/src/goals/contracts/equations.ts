// Finds where a contract gives a value outright, so that the value can stand in place of an unknown.
import { arg, isOp } from "../../logic/build";
import type { Term, Variable } from "../../logic/term";
import { children } from "../../logic/traverse";
import { conjunctsOf } from "../theory/ledger";

/** Each `variable == value` among the conjuncts, whichever way it is written. */
export function equations(facts: readonly Term[]): (readonly [Variable, Term])[] {
  return facts.flatMap(conjunctsOf).flatMap((fact) => {
    if (!isOp(fact, "eq")) return [];
    const sides = [arg(fact, 0), arg(fact, 1)] as const;
    return sides.flatMap((side, index) => (side.kind === "variable" ? [[side, arg(fact, 1 - index)] as const] : []));
  });
}

export function solve(unknowns: ReadonlySet<Variable>, facts: readonly Term[]): Map<Variable, Term> {
  // A term is made after its parts, so one that is older than every unknown holds none of them.
  const oldest = Math.min(...[...unknowns].map(({ id }) => id));
  const holdsUnknown = (term: Term): boolean =>
    term.id >= oldest && (term.kind === "variable" ? unknowns.has(term) : children(term).some(holdsUnknown));
  const solved = new Map<Variable, Term>();
  for (const [unknown, value] of equations(facts)) {
    if (unknowns.has(unknown) && !solved.has(unknown) && isSimple(value) && !holdsUnknown(value))
      solved.set(unknown, value);
  }
  return solved;
}

/** A branch or a quantifier could not stand in a trigger. */
function isSimple(term: Term): boolean {
  return !isOp(term, "ite") && term.kind !== "forall" && term.kind !== "exists" && term.kind !== "lambda";
}
