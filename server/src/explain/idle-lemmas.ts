// A lemma that is called in a program gives no goal for its precondition. Where that is not proved, the call tells
// nothing, and a later goal fails with no sign of why.
import type { Goal, Obligations } from "../goals/theory/goal";
import type { ProveOptions, Solver } from "../solver/solver";
import { spanText } from "../syntax/span";
import { queryOf } from "./queries";

const MOST_CALLS = 4;
const LONGEST_QUOTE = 100;

/** Looks at the last few calls on the way to the goal. It is advice, and changes no verdict. */
export async function idleLemmaNote(
  goal: Goal,
  obligations: Obligations,
  solver: Pick<Solver, "prove">,
  options: ProveOptions,
): Promise<string | undefined> {
  const facts = goal.facts();
  const calls = facts.flatMap(({ reason, path }, index) =>
    reason.kind === "ensures" && reason.needs?.length ? { ...reason, needs: reason.needs, path, index } : [],
  );
  const distinct = calls.filter(({ needs }, index) => needs !== calls[index - 1]?.needs);
  for (const { callee, needs, path, index } of distinct.slice(-MOST_CALLS)) {
    for (const { claim, span } of needs) {
      const query = queryOf({ ...goal, path, claim }, obligations, facts.slice(0, index));
      const { status } = await solver.prove(query, { ...options, effort: "brief" });
      if (status === "cancelled") return undefined;
      if (status === "proved") continue;
      const text = spanText(span).replace(/\s+/g, " ");
      const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)} ..` : text;
      return `the call of \`${callee.name}\` may tell nothing, as its precondition was not proved there: \`${quote}\``;
    }
  }
  return undefined;
}
