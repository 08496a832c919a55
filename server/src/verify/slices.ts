// Cuts the front end's work on one function into slices, between which requests and edits are handled.
import { Interrupted, interruptible } from "../db/interrupt";

export const SLICE_MS = 10;
/** An interrupted query starts again with what it had finished. Past this many times, it runs to its end. */
const MOST_INTERRUPTIONS = 12;

export class Slices {
  private start = performance.now();

  /** Without `pause`, nobody is waiting, and the work is never cut. */
  constructor(
    private readonly pause: (() => Promise<void>) | undefined,
    private readonly signal: AbortSignal,
  ) {}

  get isSpent(): boolean {
    return this.pause !== undefined && performance.now() - this.start > SLICE_MS;
  }

  /** Throws if the work has been cancelled meanwhile. */
  async next(): Promise<void> {
    await this.pause?.();
    this.signal.throwIfAborted();
    this.start = performance.now();
  }

  /** Gives the result of `work`, which is asked again after each interruption, to `use` in the same turn. */
  async run<T, U>(work: () => T, use: (result: T) => U): Promise<Awaited<U>> {
    for (let interruptions = 0; ; interruptions++) {
      let result: T;
      try {
        result = interruptible(() => interruptions < MOST_INTERRUPTIONS && this.isSpent, work);
      } catch (error) {
        if (!(error instanceof Interrupted)) throw error;
        await this.next();
        continue;
      }
      return await use(result);
    }
  }
}
