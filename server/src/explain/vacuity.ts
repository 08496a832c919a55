// Finds assumptions that contradict each other, under which every goal is proved and nothing is shown.
import { memo, nth } from "../../../shared/src/util";
import type { Fact, Obligations } from "../goals/theory/goal";
import { FALSE } from "../logic/build";
import type { Solver } from "../solver/solver";
import type { Diagnostic } from "../syntax/diagnostic";
import { joinSpans, locate, spanText } from "../syntax/span";

const REQUIRES =
  "the preconditions contradict each other, so this function cannot be called and its proof shows nothing";
const INVARIANTS = "the invariants contradict each other, so what is proved in and after this loop shows nothing";

/** Only the written clauses are tested, not paths: a branch that cannot be taken is often meant to be so. */
export async function findVacuity(
  { facts, lemmas, bitwise }: Obligations,
  solver: Pick<Solver, "prove">,
  signal: AbortSignal,
): Promise<readonly Diagnostic[]> {
  const groups = new Map<string, Fact[]>();
  for (const fact of facts) {
    const { reason } = fact;
    if (reason.kind === "requires") memo(groups, `requires ${fact.path.id}`, () => []).push(fact);
    if (reason.kind === "invariant") memo(groups, `${locate(reason.loop).start} ${fact.path.id}`, () => []).push(fact);
  }
  const typing = facts.filter(({ reason, path }) => reason.kind === "typing" && path.kind === "bool" && path.value);
  const warnings: Diagnostic[] = [];
  for (const group of groups.values()) {
    // `#[requires(false)]` says on purpose that a function is never called.
    if (group.some(({ span }) => /^(#\[\w+\()?\s*false\s*(\)\])?$/.test(spanText(span)))) continue;
    const hypotheses = [...typing, ...group].map(({ term }) => term);
    const verdict = await solver.prove({ hypotheses, goal: FALSE, lemmas, bitwise }, { effort: "quick", signal });
    if (verdict.status !== "proved") continue;
    const [first, last] = [nth(group, 0), nth(group, -1)];
    const message = first.reason.kind === "requires" ? REQUIRES : INVARIANTS;
    warnings.push({ severity: "warning", code: "vacuous", message, span: joinSpans(first.span, last.span) });
  }
  return warnings;
}
