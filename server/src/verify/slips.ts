// Looks for a slip in Pearlite behind an error, or behind a goal that fails.
import { Interrupted } from "../db/interrupt";
import { type Guess, guessesAt } from "../explain/slips/meaning";
import { explainSlip } from "../explain/slips/search";
import type { Def } from "../names/defs";
import type { Types } from "../types/types";
import type { Attempt, Check, RunContext } from "./check";
import { type Finding, isError } from "./faults";

/** The later stages take much for granted, and a guess may trip any of their checks. That must not become an error. */
function guessing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Interrupted) throw error;
    return undefined;
  }
}

/** Only the wording changes. An error with a cause elsewhere is no slip of this function. */
export function namingSlip(types: Types, def: Def, finding: Finding): Finding {
  const isOwn = isError(finding) && finding.code !== "internal-error" && !finding.related?.length;
  return isOwn ? { ...finding, ...guessing(() => explainSlip(types, def, finding)) } : finding;
}

/** The first guess with which the goal is proved. It is advice, and changes no verdict. */
export async function slipBehind(
  { def, analyser: { types }, signal }: Check,
  { goal, verdict }: Attempt,
  { solver, options }: RunContext,
): Promise<Guess | undefined> {
  // A run with less effort is the trial of an edit, and nobody reads its messages.
  if (def.kind !== "fn" || !verdict || verdict.status === "proved" || options?.effort) return undefined;
  for (const guess of guessing(() => guessesAt(types, def, goal, verdict.status === "refuted")) ?? []) {
    const queries = guessing(() => guess.queries()) ?? [];
    const verdicts = await Promise.all(
      queries.map((query) => solver.prove(query, { ...options, effort: "quick", signal })),
    );
    if (signal.aborted) return undefined;
    if (verdicts.length > 0 && verdicts.every(({ status }) => status === "proved")) return guess;
  }
  return undefined;
}
