// Proves a goal about known values without Z3, by working out what the hypotheses force and trying the few cases left.
import { not } from "../../logic/build";
import type { Query } from "../query";
import { Contradiction, OutOfSteps, Store } from "./store";
import { Terms } from "./terms";

const STEPS_BETWEEN_PAUSES = 10_000;

/** `open`: more steps would not help. */
export type Evaluated = "proved" | "open" | "exhausted";

/** It proves the goal if every case contradicts its negation, and gives up at the first that does not. It yields now and then. */
export function* evaluation(
  { hypotheses, goal }: Pick<Query, "hypotheses" | "goal">,
  steps: number,
): Generator<void, Evaluated> {
  const store = new Store(steps);
  const terms = new Terms(store);
  let paused = store.steps;
  function* survives(step: () => void): Generator<void, boolean> {
    if (paused - store.steps > STEPS_BETWEEN_PAUSES) {
      paused = store.steps;
      yield;
    }
    try {
      step();
      store.settle();
      return true;
    } catch (error) {
      if (error instanceof Contradiction) return false;
      throw error;
    }
  }
  function* closes(): Generator<void, boolean> {
    const cases = store.choose();
    const { mark, rank } = store;
    for (const step of cases ?? []) {
      store.rank = rank;
      if ((yield* survives(step)) && !(yield* closes())) return false;
      store.undo(mark);
    }
    return cases !== undefined;
  }
  try {
    for (const [rank, fact] of [...hypotheses, not(goal)].entries()) {
      store.rank = rank;
      if (!(yield* survives(() => terms.assume(fact, terms.top)))) return "proved";
    }
    return (yield* closes()) ? "proved" : "open";
  } catch (error) {
    if (error instanceof OutOfSteps) return "exhausted";
    // A `RangeError` is a term too deep for the stack.
    if (error instanceof RangeError) return "open";
    throw error;
  }
}
