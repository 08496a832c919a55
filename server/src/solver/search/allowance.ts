// What one goal may spend. Z3's steps decide the verdict, and the clock stops work that takes far longer than its steps.
import { Stopwatch } from "../z3/clock";
import { OUT_OF_TIME } from "../z3/pool";
import type { Answer } from "../z3/protocol";

/** Roughly how many of Z3's steps fit in a millisecond. It turns the user's time limit into a fixed budget. */
export const STEPS_PER_MS = 1000;
/** A shorter limit still gets this long on the clock, as Z3's first task has to wait for its code to be compiled. */
const SHORTEST_MS = 1000;
/** The same for steps, so that every goal gets its first pass and a search for a counterexample. */
const FEWEST_STEPS = 700_000;
/** It leaves the watchdog time to act within one and a half times the limit. */
const OVERTIME = 1.35;
/** A task on which Z3 hardly counts steps is stopped after this, so that the next strategy has time left. */
const TASK = { startMs: 1500, slowdown: 6 } as const;

export class OutOfTime extends Error {}

export class Allowance {
  /** The time of all the work so far, without the waits for a thread. */
  ms = 0;
  steps = 0;
  /** Whether the clock has stopped a task. */
  private wasStopped = false;
  /** The strategies' shares are of this. */
  readonly budget: number;
  private work = 0;
  private readonly stopwatch = new Stopwatch();
  private readonly limitMs: number;

  constructor(timeoutMs: number, patienceMs = timeoutMs) {
    this.budget = timeoutMs * STEPS_PER_MS;
    this.limitMs = OVERTIME * Math.max(patienceMs, SHORTEST_MS);
  }

  get isStalled(): boolean {
    return this.wasStopped || this.work >= this.limitMs;
  }

  get stepsLeft(): number {
    return Math.max(this.budget, FEWEST_STEPS) - this.steps;
  }

  /** Does work in this thread. Long work calls `check` now and then. */
  spend<T>(work: (check: () => void) => T): T {
    const [start, done] = [performance.now(), this.stopwatch.start()];
    const check = (): void => {
      const left = this.limitMs - this.work;
      if (performance.now() - start > left && done() > left) throw new OutOfTime();
    };
    try {
      return work(check);
    } finally {
      this.ms += performance.now() - start;
      this.work += done();
    }
  }

  /** How long a task with this many steps may work. */
  limitFor(steps: number): number {
    if (this.work >= this.limitMs) throw new OutOfTime();
    return Math.min(this.limitMs - this.work, TASK.startMs + (TASK.slowdown * steps) / STEPS_PER_MS);
  }

  charge({ ms, work = ms, spent, detail }: Answer): void {
    this.wasStopped ||= detail === OUT_OF_TIME;
    this.ms += ms;
    this.work += work;
    this.steps += spent;
  }
}
