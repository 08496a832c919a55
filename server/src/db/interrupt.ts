// Stops a query from outside. The queries that it has finished keep their answers, so asking again goes on from there.

/** Passes through every stage. Whatever catches all errors must throw this one on. */
export class Interrupted extends Error {}

const pending: { shouldStop: (() => boolean) | undefined } = { shouldStop: undefined };

/** Runs `work`, which ends in `Interrupted` at the first checkpoint at which `shouldStop` holds. */
export function interruptible<T>(shouldStop: (() => boolean) | undefined, work: () => T): T {
  const outer = pending.shouldStop;
  pending.shouldStop = shouldStop;
  try {
    return work();
  } finally {
    pending.shouldStop = outer;
  }
}

/** Stands before each long piece of work within a query. Never put one where leaving would spoil what is kept. */
export function checkpoint(): void {
  if (pending.shouldStop?.()) throw new Interrupted();
}
