// Tells the clauses that speak of what cells hold from the others. They mean something only at a call or in a body, where
// there is a memory, so every other reader of a contract sees it without them.
import { derived } from "../../db/queries";
import type { FnDef } from "../../names/defs";
import type { Clause, Contract, Expr } from "../../types/tree";
import { children } from "../../types/body/walk";

export interface CellClauses {
  readonly requires: readonly Clause[];
  readonly ensures: readonly Clause[];
}

/** `cell_read` looks at the memory. `cell_step` is a change of it, which only the library's contracts can state. */
export function isCellLogic({ spec }: FnDef): boolean {
  return spec.builtin === "cell_read" || spec.builtin === "cell_step";
}

export function cellsOutOfPlace(subject: string): string {
  const where = "a loop invariant, a `proof_assert!`, or the contract of a program function outside any trait";
  return `${subject} speaks of what a cell holds, which can be done only directly in ${where}`;
}

export function mentionsCells(expr: Expr): boolean {
  return (expr.kind === "call" && isCellLogic(expr.callee.def)) || children(expr).some(mentionsCells);
}

export const splitContract = derived((whole: Contract): { contract: Contract; cells?: CellClauses } => {
  const about = (clauses: readonly Clause[]): Clause[] => clauses.filter(({ expr }) => mentionsCells(expr));
  const cells = { requires: about(whole.requires), ensures: about(whole.ensures) };
  if (cells.requires.length + cells.ensures.length === 0) return { contract: whole };
  const requires = whole.requires.filter((clause) => !cells.requires.includes(clause));
  const ensures = whole.ensures.filter((clause) => !cells.ensures.includes(clause));
  return { contract: { ...whole, requires, ensures }, cells };
});

/** A clause `step(..)` or `condition ==> step(..)`. */
export interface CellStep {
  readonly condition?: Expr;
  readonly call: Expr & { readonly kind: "call" };
}

export function stepOf({ expr }: Clause): CellStep | undefined {
  const [condition, call] = expr.kind === "logical" && expr.op === "==>" ? [expr.left, expr.right] : [undefined, expr];
  return call.kind === "call" && call.callee.def.spec.builtin === "cell_step" ? { condition, call } : undefined;
}

/** Whether a call's outcome depends on what cells hold, and does not merely change that. */
export function readsCells({ cells }: { readonly cells?: CellClauses }): boolean {
  return cells !== undefined && (cells.requires.length > 0 || cells.ensures.some((clause) => !stepOf(clause)));
}
