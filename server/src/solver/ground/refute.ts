// Proves a goal about known values without Z3, by working out what the hypotheses force and trying the few cases left.
import { not } from "../../logic/build";
import type { Query } from "../query";
import { Contradiction, OutOfSteps, Store } from "./store";
import { Terms } from "./terms";

const GROUND_STEPS = 150_000;
const STEPS_BETWEEN_PAUSES = 10_000;

/** Whether every case contradicts the negated goal. It gives up at the first case that does not. */
export async function provesByEvaluation(
  { hypotheses, goal }: Pick<Query, "hypotheses" | "goal">,
  pause?: () => Promise<void>,
): Promise<boolean> {
  const store = new Store(GROUND_STEPS);
  const terms = new Terms(store);
  let paused = store.steps;
  const survives = async (step: () => void): Promise<boolean> => {
    if (paused - store.steps > STEPS_BETWEEN_PAUSES) {
      paused = store.steps;
      await pause?.();
    }
    try {
      step();
      store.settle();
      return true;
    } catch (error) {
      if (error instanceof Contradiction) return false;
      throw error;
    }
  };
  const closes = async (): Promise<boolean> => {
    const cases = store.choose();
    const { mark, rank } = store;
    for (const step of cases ?? []) {
      store.rank = rank;
      if ((await survives(step)) && !(await closes())) return false;
      store.undo(mark);
    }
    return cases !== undefined;
  };
  try {
    for (const [rank, fact] of [...hypotheses, not(goal)].entries()) {
      store.rank = rank;
      if (!(await survives(() => terms.assume(fact, terms.top)))) return true;
    }
    return await closes();
  } catch (error) {
    // A `RangeError` is a term too deep for the stack.
    if (error instanceof OutOfSteps || error instanceof RangeError) return false;
    throw error;
  }
}
