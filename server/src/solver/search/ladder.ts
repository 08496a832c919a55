// The order of the rungs that follow a first pass which has failed.
import type { ProveOptions } from "../query";
import { GLANCE, GROWTH, LIKELY, STEPS, type Strategy, TOPIC, UNLIKELY } from "./strategies";

export type SearchKind = "short" | "long" | "other";

/** What can be done about a goal. Each says whether it has proved it. */
export interface Moves {
  tries(strategy: Strategy, steps: number, round: number): Promise<boolean>;
  evaluates(steps: number): Promise<boolean>;
  searches(kind: SearchKind): Promise<boolean>;
  splits(): Promise<boolean>;
}

export interface Rung {
  /** The cache records it, to try it first next time. */
  readonly name: string;
  /** `fast`: the user is not yet told that the goal is hard. `long`: it must not hold up a counterexample. */
  readonly pace: "fast" | "slow" | "long";
  readonly proves: (moves: Moves) => Promise<boolean>;
}

/** The name of the searches for a counterexample. */
export const BOUNDED = "bounded";

const glance: Rung = { name: GLANCE.name, pace: "fast", proves: (moves) => moves.tries(GLANCE, STEPS.glance, 0) };
const split: Rung = { name: "split", pace: "long", proves: (moves) => moves.splits() };
/** Evaluation counts steps of its own. */
const evaluation: Rung = { name: "evaluation", pace: "fast", proves: (moves) => moves.evaluates(10_000) };
const longEvaluation: Rung = { name: "long-evaluation", pace: "long", proves: (moves) => moves.evaluates(150_000) };

function round(strategies: readonly Strategy[], steps: number, count = 0): readonly Rung[] {
  return strategies.map((strategy) => ({
    name: count === 0 ? strategy.name : `${strategy.name} ${count + 1}`,
    pace: count === 0 ? "slow" : "long",
    proves: (moves) => moves.tries(strategy, steps * GROWTH ** count, count),
  }));
}

/** `isOpen`: the first pass ended by itself, and not for want of steps. `budget` is in Z3's steps. */
export function ladder(options: ProveOptions, isOpen: boolean, budget: number): readonly Rung[] {
  const { effort = "full", counterexample = effort === "full" } = options;
  const search = (kind: SearchKind): Rung[] =>
    counterexample ? [{ name: BOUNDED, pace: "fast", proves: (moves) => moves.searches(kind) }] : [];
  // When the first pass ran out of steps, so would these, most likely.
  const early = isOpen ? [glance, ...search("short")] : [];
  switch (effort) {
    case "aside":
      return isOpen ? search("short") : [];
    case "quick":
      return search("short");
    case "early":
      return isOpen ? early : search("short");
    case "brief":
      // Inference asks too many questions to wait for evaluation.
      return [...early, ...round(LIKELY, STEPS.brief), ...search("long")];
    case "full":
      break;
  }
  const others = LIKELY.filter((strategy) => strategy !== TOPIC);
  const rungs = [
    evaluation,
    ...early,
    // Evaluation would unfold a tree of unknown shape for as long as it may.
    ...round([TOPIC], STEPS.round),
    longEvaluation,
    ...round(others, STEPS.round),
    ...search("long"),
    ...round(UNLIKELY, STEPS.round),
    split,
    ...search("other"),
  ];
  for (let count = 1; STEPS.round * GROWTH ** (count - 1) < budget; count++) {
    rungs.push(...round(LIKELY, STEPS.round, count));
  }
  return rungs;
}
