// Measures work in a way that a busy machine does not stretch.

export interface Reading {
  readonly wall: number;
  readonly processor: number;
}

export function readClock(): Reading {
  const { user, system } = process.cpuUsage();
  return { wall: performance.now(), processor: (user + system) / 1000 };
}

/** Node has no processor time for one thread. That of the process is at least as much, and so is the wall clock's. */
export function workBetween(start: Reading, end: Reading): number {
  return Math.min(end.wall - start.wall, end.processor - start.processor);
}
