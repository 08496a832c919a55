// Measures work in a way that a busy machine does not stretch.
import { readFileSync, readlinkSync } from "node:fs";

export interface Reading {
  readonly wall: number;
  readonly processor: number;
}

function threadMs(file: string): number | undefined {
  try {
    return parseInt(readFileSync(file, "latin1"), 10) / 1e6 || undefined;
  } catch {
    return undefined;
  }
}

/** On Linux, the file from which any thread can read the processor time of this one. */
export function ownClock(): string | undefined {
  try {
    const file = `/proc/${readlinkSync("/proc/thread-self")}/schedstat`;
    return threadMs(file) === undefined ? undefined : file;
  } catch {
    return undefined;
  }
}

/** Without a thread's `ownClock` it reads the time of the whole process, which is at least as much. */
export function readClock(thread?: string): Reading {
  const wall = performance.now();
  // A thread that has ended does no more work.
  if (thread !== undefined) return { wall, processor: threadMs(thread) ?? 0 };
  const { user, system } = process.cpuUsage();
  return { wall, processor: (user + system) / 1000 };
}

/** Work that is shorter than this counts in full, as reading the processor's time would take a good part of it. */
const BRIEF_MS = 5;

/** Times pieces of work in this thread. */
export class Stopwatch {
  private recent: Reading = { wall: -Infinity, processor: 0 };

  /** The result says how much work has been done since. */
  start(): () => number {
    const wall = performance.now();
    if (wall - this.recent.wall > BRIEF_MS) this.recent = readClock();
    const start = { wall, processor: this.recent.processor };
    return () => {
      const ms = performance.now() - wall;
      return ms < BRIEF_MS ? ms : workBetween(start, (this.recent = readClock()));
    };
  }
}

export function workBetween(start: Reading, end: Reading): number {
  return Math.max(0, Math.min(end.wall - start.wall, end.processor - start.processor));
}
