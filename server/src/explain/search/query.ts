// Asks whether any run within a bound breaks a goal, in whichever round.
import type { Unrolling } from "../../goals/bounded";
import type { Fact, Goal } from "../../goals/theory/goal";
import { and, implies, not, TRUE, variable } from "../../logic/build";
import { BOOL } from "../../logic/sorts";
import type { Term } from "../../logic/term";
import type { Query } from "../../solver/solver";
import { locate } from "../../syntax/span";
import { contains } from "../replay/watch";

/** The same for all the instances of a goal, whether its loop was cut or unrolled. */
export function siteOf({ kind, message, span, related, at }: Goal): string {
  const way = kind === "invariant-preserved" || kind === "postcondition" ? at?.block : undefined;
  return JSON.stringify([kind, message, way, ...[span, ...related.map((other) => other.span)].map(locate)]);
}

/**
 * The goal of the query is that the run gets past every instance. A fact is assumed only of the runs that got as far,
 * since those after an instance take it for granted.
 */
export function anyInstanceFails({ entries, lemmas }: Unrolling, goal: Goal, bitwise: boolean): Query {
  const site = siteOf(goal);
  const goals = entries.flatMap((entry) => ("goal" in entry ? entry.goal : []));
  const instances = new Set(
    goals.filter((each) => each.kind === goal.kind && each.claim !== TRUE && siteOf(each) === site),
  );
  const known = new Set([...instances].flatMap((each) => each.facts()));
  // A run goes on past a false invariant, assertion or postcondition.
  const clauses = [...new Set(goals.flatMap(({ clause }) => clause ?? []))];
  const isClaim = ({ reason, span }: Fact): boolean =>
    reason.kind === "checked" && clauses.some((clause) => contains(clause, span));
  const hypotheses: Term[] = [];
  let alive = TRUE;
  for (const entry of entries) {
    if ("fact" in entry) {
      const { fact } = entry;
      const isName = fact.reason.kind === "definition" && fact.path === TRUE;
      if (known.has(fact) && !isClaim(fact))
        hypotheses.push(isName ? fact.term : implies(and(alive, fact.path), fact.term));
    } else if (instances.has(entry.goal)) {
      const { path, claim } = entry.goal;
      if (instances.size === 1) return { hypotheses: [...hypotheses, path], goal: claim, lemmas, bitwise };
      const past = variable("past", BOOL);
      hypotheses.push(implies(past, alive), implies(and(alive, not(past)), and(path, not(claim))));
      alive = past;
    }
  }
  return { hypotheses, goal: alive, lemmas, bitwise };
}
