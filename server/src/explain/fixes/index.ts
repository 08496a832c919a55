// The quick fixes for the problems of one function. Each has been tried on the edited text before it is offered.
import type { Goal } from "../../goals/theory/goal";
import { Refusal } from "../../syntax/diagnostic";
import { locate } from "../../syntax/span";
import { suggestProphetic } from "./attributes";
import { type Extent, type FixContext, settles, type Suggestion } from "./context";
import { suggestPreconditions } from "./precondition";
import { suggestSteps } from "./steps";

export type { Edit, FixContext, Suggestion, Trial } from "./context";

const MAX_GOALS_WITH_STEPS = 2;

/** An error or an unproved goal, by its code or kind. */
export interface Problem extends Extent {
  readonly code: string;
}

export interface AimedSuggestion extends Suggestion {
  readonly problems: readonly Problem[];
}

export function problemOf({ kind, span }: Goal): Problem {
  return { code: kind, ...locate(span) };
}

/** A precondition is tried against all the failing goals, and may settle only some. */
async function settledBy(context: FixContext, { edits }: Suggestion): Promise<readonly Goal[]> {
  const { failing } = context;
  if (failing.length === 1) return failing;
  const trial = await context.tryEdits(edits);
  return failing.filter(({ kind, span }) => settles(trial, edits, kind, locate(span)));
}

/** Repairs come before steps. */
export async function suggestFixes(context: FixContext): Promise<readonly AimedSuggestion[]> {
  const { diagnostics, failing, broken } = context;
  const hasError = (code: string): boolean => diagnostics.some((each) => each.code === code);
  if (failing.length === 0 && !hasError("prophetic")) return [];
  const before = await context.tryEdits([]);
  const found: AimedSuggestion[] = [];
  const add = (suggestions: readonly Suggestion[], problems: readonly Problem[]): void => {
    found.push(...suggestions.map((each) => ({ ...each, problems })));
  };
  const errors = (code: string): Problem[] =>
    diagnostics.flatMap((each) => (each.code === code ? { code, ...locate(each.span) } : []));
  try {
    if (hasError("prophetic")) add(await suggestProphetic(context, before), errors("prophetic"));
    if (failing.length > 0) {
      for (const each of await suggestPreconditions(context)) {
        add([each], (await settledBy(context, each)).map(problemOf));
      }
    }
    // A step could only move a bug to another line.
    for (const goal of broken.length > 0 ? [] : failing.slice(0, MAX_GOALS_WITH_STEPS))
      add(await suggestSteps(context, goal), [problemOf(goal)]);
  } catch (error) {
    // Some definition that a fix would read cannot be typed. What was found before it still holds.
    if (!(error instanceof Refusal)) throw error;
  }
  const distinct = [...new Map(found.map((each) => [JSON.stringify(each.edits), each])).values()];
  return [...distinct.filter(({ kind }) => kind === "repair"), ...distinct.filter(({ kind }) => kind === "step")];
}
