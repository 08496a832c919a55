// `#[pledge(P)]`: a function that returns a `&mut` may rely on `P` of its final value, which the caller makes true.
import type { Term } from "../../logic/term";
import { unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import type { Binding, Expr } from "../../types/tree";
import { children } from "../../types/body/walk";
import { borrow, current, identity } from "../theory/values";
import { contractScope, type Specification } from "./contracts";
import { evaluate } from "./pearlite/pearlite";

export interface Pledge {
  readonly of: string;
  readonly clause: Span;
  /** Whether it is kept if the borrow `result` ends with the value `last`. */
  holds(result: Term, last: Term): Term;
}

/** A pledge is an invariant of one borrow. With any other view of the future, it could follow from what it is to justify. */
function otherFuture(expr: Expr, result: Binding): Expr | undefined {
  if (expr.kind === "final") return expr.operand.kind === "local" && expr.operand.binding === result ? undefined : expr;
  if (expr.kind === "call" && expr.callee.def.spec.logic?.prophetic) return expr;
  // Comparing two borrows compares their final values.
  if (expr.kind === "local" && expr.binding === result) return expr;
  if (expr.kind === "deref" && expr.operand.kind === "local") return undefined;
  return children(expr).reduce<Expr | undefined>((found, child) => found ?? otherFuture(child, result), undefined);
}

export function pledgesOf(specification: Specification, args: readonly Term[], span: Span): Pledge[] {
  const { def, at, contract, cells } = specification;
  const clauses = [...contract.ensures, ...(cells?.ensures ?? [])].filter(({ pledged }) => pledged);
  return clauses.map(({ expr, span: clause }) => {
    const ty = at.ty(contract.result.ty);
    if (ty.kind !== "ref" || !ty.mutable)
      unsupported(span, `\`${def.name}\` has a pledge, so it must return a \`&mut\``);
    const other = otherFuture(expr, contract.result);
    if (other)
      unsupported(other.span, "a pledge can speak of `^result`, `*result` and present values, and of no other future");
    const holds = (result: Term, last: Term): Term =>
      evaluate(contractScope(specification, args, borrow(current(result), last, identity(result))), expr);
    return { of: def.name, clause, holds };
  });
}
