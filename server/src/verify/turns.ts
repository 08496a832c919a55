// Lets work go on one piece at a time, with room between two pieces for a request to be read, handled and answered.
import { setImmediate as yieldToEvents } from "node:timers/promises";

/** The protocol's library takes a round of the event loop for each of those steps. */
const ROUNDS = 4;

export class Turns {
  private readonly waiting: (() => void)[] = [];

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  /** Resolves when the caller may do its next piece. */
  next(isUrgent: boolean = false): Promise<void> {
    return new Promise((resolve) => {
      if (this.waiting[isUrgent ? "unshift" : "push"](resolve) === 1) void this.serve();
    });
  }

  private async serve(): Promise<void> {
    do {
      for (let round = 0; round < ROUNDS; round++) await yieldToEvents();
      this.waiting.shift()?.();
    } while (!this.isEmpty);
  }
}
