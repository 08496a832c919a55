// Code lenses: two above each function, one above each clause, and one for each other goal that is not proved.
import type { CodeLens } from "vscode-languageserver/node";
import type { Commands } from "../../../shared/src/protocol";
import type { FunctionResult, GoalResult, Range } from "../../../shared/src/results";
import type { Settings } from "../../../shared/src/settings";
import { functionLabel, goalSign, goalVerdict, isOpen, isWorthShowing } from "../../../shared/src/status";
import { memo, nth } from "../../../shared/src/util";

const WORST_FIRST: readonly GoalResult["status"][] = ["refuted", "unknown", "pending", "proved"];

function lens<C extends keyof Commands>(range: Range, title: string, command: C, ...args: Commands[C]): CodeLens {
  return { range: { start: range.start, end: range.start }, command: { title, command, arguments: args } };
}

/** Such as `✓ postcondition` or `✗ invariant-preserved fails`. */
function clauseLabel(goals: readonly GoalResult[], stale: boolean): string {
  const sorted = goals.toSorted((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status));
  const worst = nth(sorted, 0);
  const noun = worst.kind.replace(/^invariant-.*/, "invariant");
  if (stale) return `stale ${noun}`;
  if (!isOpen(worst)) return `${goalSign(worst)} ${noun}`;
  const proved = goals.filter((goal) => goal.status === "proved").length;
  const tally = goals.length > 1 ? ` (${proved}/${goals.length} proved)` : "";
  return `${goalSign(worst)} ${worst.kind}: ${goalVerdict(worst)}${tally}`;
}

function clauseLenses(uri: string, { goals, stale }: FunctionResult): CodeLens[] {
  const clauses = new Map<string, { range: Range; goals: GoalResult[] }>();
  for (const goal of goals) {
    const range = goal.clause ?? (isOpen(goal) ? goal.range : undefined);
    if (range !== undefined) memo(clauses, JSON.stringify(range), () => ({ range, goals: [] })).goals.push(goal);
  }
  return [...clauses.values()].map(({ range, goals: parts }) =>
    lens(range, clauseLabel(parts, stale), "portent.showGoal", uri, range),
  );
}

export function codeLenses(uri: string, functions: readonly FunctionResult[], shown: Settings["codeLens"]): CodeLens[] {
  if (shown === "off") return [];
  return functions
    .filter(isWorthShowing)
    .flatMap((result) => [
      lens(result.nameRange, "Verify function", "portent.verify", uri, result.nameRange.start),
      lens(result.nameRange, functionLabel(result), "portent.showGoal", uri, result.nameRange),
      ...(shown === "all" ? clauseLenses(uri, result) : []),
    ]);
}
