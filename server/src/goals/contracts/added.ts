// States the clauses that were added to the contract of a function: in its body, and at its calls.
import type { Term } from "../../logic/term";
import type { Span } from "../../syntax/span";
import type { Expr } from "../../types/tree";
import type { AddedClause, Cut } from "../theory/additions";
import type { Cursor } from "../theory/ledger";
import { proveClause } from "./clauses";
import { contractScope, type Specification } from "./contracts";
import { evaluate } from "./pearlite/pearlite";

/** One call of a function, as its caller or its body sees it. */
export interface Crossing {
  readonly specification: Specification;
  readonly cursor: Cursor;
  readonly args: readonly Term[];
  /** Given once it has returned. The clauses are then its postconditions, and before that its preconditions. */
  readonly result?: Term;
  readonly span: Span;
}

function formulasAt({ specification, cursor, args, result }: Crossing, stage: Cut["stage"]): readonly Expr[] {
  const { def, at } = specification;
  const { additions } = at.theory.options;
  const kind: AddedClause["kind"] = result ? "ensures" : "requires";
  if (result && !cursor.ledger.folded && additions?.summarised?.includes(def)) {
    const meaning = (formula: Expr): Term => evaluate(contractScope(specification, args, result), formula);
    additions.observe?.({ loop: def.span, stage, cursor, meaning });
  }
  return (additions?.clauses ?? []).flatMap((each) => (each.def === def && each.kind === kind ? each.expr : []));
}

export function proveAdded(crossing: Crossing): void {
  const { specification, cursor, args, result, span } = crossing;
  const kind = result ? "postcondition" : "precondition";
  const message = `the inferred ${kind} of \`${specification.def.name}\` may not hold`;
  for (const expr of formulasAt(crossing, "postcondition"))
    proveClause(contractScope(specification, args, result), cursor, expr, () => ({ kind, message, span, added: true }));
}

export function assumeAdded(crossing: Crossing): void {
  const { specification, cursor, args, result, span } = crossing;
  const { def } = specification;
  const reason = result
    ? ({ kind: "ensures", callee: def, clause: def.span } as const)
    : ({ kind: "requires" } as const);
  for (const expr of formulasAt(crossing, "head"))
    cursor.assume(evaluate(contractScope(specification, args, result), expr), reason, span);
}
