// What the solver is asked about a goal.
import { derived } from "../db/queries";
import type { Fact, Goal, Obligations } from "../goals/theory/goal";
import { implies } from "../logic/build";
import type { Term } from "../logic/term";
import type { Query } from "../solver/solver";

const hypothesisOf = derived((fact: Fact): Term => implies(fact.path, fact.term));

/** The path comes last, as the solver shares the work on the hypotheses that consecutive goals start with. */
export function queryOf(goal: Goal, { lemmas, bitwise }: Obligations, facts: readonly Fact[] = goal.facts()): Query {
  return { hypotheses: [...facts.map(hypothesisOf), goal.path], goal: goal.claim, lemmas, bitwise };
}
