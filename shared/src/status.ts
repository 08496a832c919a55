// How results read in a few words, the same in code lenses, the status bar and the proof panel.
import type { Inferred } from "./report";
import type { FunctionResult, GoalResult, Position, Range } from "./results";
import { unreachable } from "./util";

export type Mark = "proved" | "failing" | "running" | "stale" | "trusted" | "unsupported" | "unchecked";

export function markOf({ status, stale, goals }: FunctionResult): Mark {
  if (stale) return "stale";
  switch (status) {
    case "verified":
      return "proved";
    case "failed":
    case "unknown":
    case "rejected":
      return "failing";
    case "running":
      return goals.some((goal) => goal.status === "refuted") ? "failing" : "running";
    default:
      return status;
  }
}

/** What `#[derive]` writes is worth a mark only when something is wrong with it. */
export function isWorthShowing(result: FunctionResult): boolean {
  return result.derived !== true || ["failing", "unsupported"].includes(markOf(result));
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Such as `✓ 7/7 goals`. A stale result never has the tick. */
export function functionLabel(result: FunctionResult): string {
  const { status, goals, checkedAtCalls } = result;
  const tally = `${goals.filter((goal) => goal.status === "proved").length}/${plural(goals.length, "goal")}`;
  if (result.stale) return goals.length > 0 ? `stale, was ${tally}` : "stale";
  switch (status) {
    case "verified":
      if (checkedAtCalls !== undefined) return `checked at its ${plural(checkedAtCalls, "call")}`;
      return goals.length > 0 ? `✓ ${tally}` : "✓ nothing to prove";
    case "failed":
      return `✗ ${tally}`;
    case "unknown":
      return `? ${tally}`;
    case "running":
      if (goals.length === 0) return "… running";
      return `… ${tally}${goals.some((goal) => goal.stillTrying) ? ", still trying" : ""}`;
    case "rejected":
      return "✗ rejected";
    case "unsupported":
    case "trusted":
      return status;
    case "unchecked":
      return "not checked";
    default:
      return unreachable(status);
  }
}

const GOAL_SIGNS = { proved: "✓", refuted: "✗", unknown: "?", pending: "…" } as const;

export function goalSign({ status }: GoalResult): string {
  return GOAL_SIGNS[status];
}

export function goalVerdict({ status, stillTrying, reason, counterexample }: GoalResult): string {
  if (stillTrying) return "not proved yet, still trying";
  if (status === "unknown") return reason === "timeout" ? "ran out of time" : "not proved";
  if (counterexample && counterexample.replay !== "confirmed") return "not proved";
  return { proved: "proved", refuted: "fails", pending: "being proved" }[status];
}

export function isOpen({ status, stillTrying }: GoalResult): boolean {
  return status === "refuted" || status === "unknown" || stillTrying;
}

export function comparePositions(a: Position, b: Position): number {
  return a.line - b.line || a.character - b.character;
}

export function sameRange(a: Range, b: Range): boolean {
  return comparePositions(a.start, b.start) === 0 && comparePositions(a.end, b.end) === 0;
}

/** What was inferred, as it is written in the source. */
export function lineOf({ kind, text, onClosure }: Pick<Inferred, "kind" | "text" | "onClosure">): string {
  if (kind === "snapshot" || kind === "logic") return text;
  return onClosure ? `#[cfg_attr(portent, ${kind}(${text}))]` : `#[${kind}(${text})]`;
}
