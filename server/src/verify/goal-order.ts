// The order in which the goals of an edited function go to the solver, so that one which the edit broke is found soon.
import type { Goal } from "../goals/theory/goal";
import { Recent } from "../solver/search/cache";
import { type Check, goalKey } from "./check";

/** Faster goals keep the order of the code, in which they share their hypotheses. */
const SLOW_MS = 40;
const REMEMBERED = 5000;

/** A clause has a goal for each way out of the function, so equal keys are numbered. */
function keysOf({ key }: Check, goals: readonly Goal[]): readonly string[] {
  const counts = new Map<string, number>();
  return goals.map(goalKey).map((name) => {
    const count = counts.get(name) ?? 0;
    counts.set(name, count + 1);
    return `${key} ${name} ${count}`;
  });
}

export class GoalOrder {
  /** How long the last proof of a slow goal took. */
  private readonly times = new Recent<number>(REMEMBERED);

  learn(check: Check): void {
    const { attempts } = check;
    const goals = attempts.map(({ goal }) => goal);
    for (const [index, key] of keysOf(check, goals).entries()) {
      const verdict = attempts[index]?.verdict;
      if (verdict?.status !== "proved" || verdict.cached) continue;
      const ms = verdict.ms < SLOW_MS ? 0 : verdict.ms;
      if (ms > 0 || this.times.get(key) !== undefined) this.times.set(key, ms);
    }
  }

  /** The indices of the goals: those that failed last time, then the fast ones, then the slow ones, the slowest last. */
  of(check: Check, goals: readonly Goal[], suspects?: ReadonlySet<string>): readonly number[] {
    const keys = keysOf(check, goals);
    const ranks = goals.map((goal, index) => (suspects?.has(goalKey(goal)) ? -1 : this.times.get(keys[index] ?? "")));
    return [...goals.keys()].sort((a, b) => (ranks[a] ?? 0) - (ranks[b] ?? 0));
  }
}
