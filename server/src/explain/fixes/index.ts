// The quick fixes for the problems of one function. Each has been tried on the edited text before it is offered.
import { Refusal } from "../../syntax/diagnostic";
import { suggestProphetic, suggestVariants } from "./attributes";
import type { FixContext, Suggestion } from "./context";
import { suggestInvariants } from "./invariants";
import { suggestPreconditions } from "./precondition";
import { suggestSteps } from "./steps";

export type { Edit, FixContext, Suggestion, Trial } from "./context";

const MAX_GOALS_WITH_STEPS = 2;

/** Repairs come before steps. */
export async function suggestFixes(context: FixContext): Promise<readonly Suggestion[]> {
  const { diagnostics, failing } = context;
  const hasError = (code: string): boolean => diagnostics.some((each) => each.code === code);
  if (failing.length === 0 && !hasError("prophetic") && !hasError("termination")) return [];
  const before = await context.tryEdits([]);
  const found: Suggestion[] = [];
  try {
    if (hasError("prophetic")) found.push(...(await suggestProphetic(context, before)));
    if (hasError("termination")) found.push(...(await suggestVariants(context, before)));
    if (failing.length > 0) {
      found.push(...(await suggestPreconditions(context)), ...(await suggestInvariants(context, before)));
    }
    for (const goal of failing.slice(0, MAX_GOALS_WITH_STEPS)) found.push(...(await suggestSteps(context, goal)));
  } catch (error) {
    // Some definition that a fix would read cannot be typed. What was found before it still holds.
    if (!(error instanceof Refusal)) throw error;
  }
  const distinct = [...new Map(found.map((each) => [JSON.stringify(each.edits), each])).values()];
  return [...distinct.filter(({ kind }) => kind === "repair"), ...distinct.filter(({ kind }) => kind === "step")];
}
