// Runs tasks on solver threads, most urgent first. A thread that dies, hangs or has grown large is replaced.
import { Worker } from "node:worker_threads";
import { type Answer, cancelSlot, PIPELINE, type Reply, type Request, RUNNING, type Task } from "./protocol";
import type { WorkerSetup } from "./protocol";
import { type Reading, readClock, workBetween } from "./clock";
import type { Chunk } from "../encode/script";

export interface Job {
  readonly task: Task;
  readonly chunks: readonly Chunk[];
  /** Compared element by element. Lower goes first. */
  readonly rank: readonly number[];
  /** The watchdog ends the thread when the job has worked this long. */
  readonly limitMs: number;
  readonly signal?: AbortSignal;
}

interface Entry {
  readonly job: Job;
  readonly settle: (answer: Answer) => void;
  crashes: number;
  id: number;
}

interface Thread {
  readonly worker: Worker;
  readonly signals: Int32Array;
  /** Sent and not yet answered, in order. */
  readonly entries: Entry[];
  /** The chunks of the last request, which the next one is relative to. */
  chunks: readonly Chunk[];
  lastId: number;
  ready: boolean;
  worn: boolean;
  /** Whether its last job took long, or the present one does. */
  wasSlow?: boolean;
  clock?: string | undefined;
  /** When the first of `entries` was first seen running. */
  since: Reading | undefined;
}

const SKIPPED: Answer = { result: "skipped", ms: 0, spent: 0 };
/** The detail of an answer that the watchdog gave. */
export const OUT_OF_TIME = "the time limit passed";
const WATCH_MS = 50;
/** A cancelled job gets this long to finish by itself, which is cheaper than a new thread. */
const GRACE_MS = 200;
/** Another thread starts when work has waited this long, since a short run is over before one is up. */
const BACKLOG_MS = 150;
/** A thread that gets less than one part in this many of a processor is taken to hang. */
const MOST_STRETCH = 30;
/** Faster jobs are better left with the thread that has their hypotheses. */
const SLOW_MS = 20;
const MOVED = AbortSignal.abort();
const ignore = (): void => undefined;
const START_MS = 60_000;
const MOST_FAILED_STARTS = 3;
/** How long after those no thread is started. */
const RETRY_MS = 5000;

function goesBefore(a: Job, b: Job): boolean {
  const index = a.rank.findIndex((value, at) => value !== b.rank[at]);
  return index >= 0 && (a.rank[index] ?? 0) < (b.rank[index] ?? 0);
}

function waitingOn({ entries }: Thread): readonly Entry[] {
  return entries.slice(1).filter(({ job }) => job.signal?.aborted !== true);
}

export class Pool {
  started = 0;
  private readonly threads = new Set<Thread>();
  private readonly ending = new Set<Promise<unknown>>();
  private queue: Entry[] = [];
  private module: WebAssembly.Module | undefined;
  private watchdog: NodeJS.Timeout | undefined;
  private waitingSince: number | undefined;
  private failedStarts = 0;
  private absence: { readonly answer: Answer; readonly until: number } | undefined;
  private disposed = false;

  constructor(
    private readonly file: string,
    private readonly size: number,
  ) {}

  warmUp(): void {
    if (this.threads.size === 0 && !this.disposed) this.spawn();
  }

  run(job: Job): Promise<Answer> {
    if (this.disposed || job.signal?.aborted === true) return Promise.resolve(SKIPPED);
    if (this.absence && performance.now() < this.absence.until) return Promise.resolve(this.absence.answer);
    return new Promise((settle) => {
      this.enqueue({ job, settle, crashes: 0, id: 0 });
      this.dispatch();
    });
  }

  async dispose(): Promise<void> {
    this.disposed = true;
    for (const thread of this.threads) this.retire(thread);
    for (const entry of this.queue.splice(0)) entry.settle(SKIPPED);
    this.dispatch();
    await Promise.all(this.ending);
  }

  private enqueue(entry: Entry): void {
    let index = this.queue.length;
    while (index > 0 && goesBefore(entry.job, this.queue[index - 1]?.job ?? entry.job)) index--;
    this.queue.splice(index, 0, entry);
  }

  private spawn(): void {
    this.started++;
    const signals = new Int32Array(new SharedArrayBuffer(4 * (1 + PIPELINE)));
    const workerData: WorkerSetup = { module: this.module, signals };
    // Z3 recurses deeply. It inherits no flags, as a loader of the main thread would only slow it down.
    const worker = new Worker(this.file, { workerData, execArgv: [], resourceLimits: { stackSizeMb: 32 } });
    const since = readClock();
    const thread: Thread = { worker, signals, entries: [], chunks: [], lastId: 0, ready: false, worn: false, since };
    worker.on("message", (reply: Reply) => this.receive(thread, reply));
    worker.on("error", (error: unknown) => this.crash(thread, error instanceof Error ? error.message : String(error)));
    worker.on("exit", () => this.crash(thread, "the solver's thread ended"));
    // The watchdog keeps the process alive while there is work.
    worker.unref();
    this.threads.add(thread);
  }

  private dispatch(): void {
    for (let entry = this.queue[0]; entry !== undefined; entry = this.queue[0]) {
      const { job } = entry;
      if (job.signal?.aborted === true) entry.settle(SKIPPED);
      else {
        this.warmUp();
        const thread = this.threadFor(job);
        if (thread === undefined) break;
        this.send(thread, entry);
      }
      this.queue.shift();
    }
    if (this.queue.length === 0) this.share();
    const busy = this.queue.length > 0 || [...this.threads].some((thread) => thread.entries.length > 0);
    if (busy) this.watchdog ??= setInterval(() => this.watch(), WATCH_MS);
    else {
      clearInterval(this.watchdog);
      this.watchdog = this.waitingSince = undefined;
    }
  }

  /** First passes are short and share their hypotheses, so they queue up on one thread and need no round trip each. */
  private threadFor({ task, chunks }: Job): Thread | undefined {
    const usable = [...this.threads].filter((thread) => !thread.worn && (thread.ready || this.threads.size === 1));
    const idle = usable.filter((thread) => thread.entries.length === 0);
    if (task.context !== "shared") return idle.at(-1);
    const open = usable.filter(
      ({ entries }) => entries.length < PIPELINE && entries.every((entry) => entry.job.task.context === "shared"),
    );
    const middle = chunks.length >> 1;
    return open.find((thread) => thread.chunks[middle]?.hash === chunks[middle]?.hash) ?? idle[0] ?? open[0];
  }

  /** A thread with nothing to do takes over the later half of what waits behind a slow job on another. */
  private share(): void {
    const threads = [...this.threads];
    const idle = threads.find(({ ready, worn, entries }) => ready && !worn && entries.length === 0);
    const from = threads.find((thread) => thread.wasSlow && waitingOn(thread).length > 0);
    if (idle === undefined || from === undefined) return;
    const waiting = waitingOn(from);
    for (const entry of waiting.slice(waiting.length >> 1)) {
      // The first thread still answers in turn. It skips the job, unless it has begun it meanwhile.
      from.entries[from.entries.indexOf(entry)] = { ...entry, job: { ...entry.job, signal: MOVED }, settle: ignore };
      Atomics.store(from.signals, cancelSlot(entry.id), entry.id);
      this.send(idle, entry);
    }
  }

  private send(thread: Thread, entry: Entry): void {
    const { task, chunks } = entry.job;
    let keep = Math.min(chunks.length, thread.chunks.length);
    while (keep > 0 && chunks[keep - 1]?.hash !== thread.chunks[keep - 1]?.hash) keep--;
    entry.id = ++thread.lastId;
    const request: Request = { ...task, id: entry.id, keep, chunks: chunks.slice(keep).map((chunk) => chunk.text) };
    thread.chunks = chunks;
    thread.entries.push(entry);
    thread.worker.postMessage(request);
  }

  private receive(thread: Thread, reply: Reply): void {
    if (!this.threads.has(thread)) return;
    thread.since = undefined;
    if (reply.kind === "ready") {
      [thread.ready, thread.clock, this.module, this.failedStarts] = [true, reply.clock, reply.module, 0];
    } else {
      if (thread.entries[0]?.id !== reply.id) {
        this.crash(thread, "the solver answered out of turn");
        return;
      }
      thread.entries.shift()?.settle(reply.answer);
      thread.wasSlow = reply.answer.ms >= SLOW_MS;
      thread.worn ||= reply.worn;
      if (thread.worn && thread.entries.length === 0) this.replace(thread);
    }
    this.dispatch();
  }

  /** Ends a thread. What it has not answered goes back into the queue. */
  private retire(thread: Thread): void {
    this.threads.delete(thread);
    for (const entry of thread.entries.splice(0)) this.enqueue(entry);
    const ending = thread.worker.terminate().finally(() => this.ending.delete(ending));
    this.ending.add(ending);
  }

  private replace(thread: Thread): void {
    this.retire(thread);
    if (!this.disposed) this.spawn();
  }

  /** The job at work gets one more try, since the fault may lie with the thread. */
  private crash(thread: Thread, detail: string): void {
    if (!this.threads.has(thread)) return;
    const failure: Answer = { result: "error", detail, ms: 0, spent: 0 };
    const current = thread.entries[0];
    if (thread.ready && current !== undefined && ++current.crashes > 1) thread.entries.shift()?.settle(failure);
    this.retire(thread);
    if (!thread.ready && ++this.failedStarts >= MOST_FAILED_STARTS && this.threads.size === 0) {
      const answer: Answer = { ...failure, result: "absent", detail: `Z3 does not start: ${detail.split("\n")[0]}` };
      this.absence = { answer, until: performance.now() + RETRY_MS };
      for (const entry of this.queue.splice(0)) entry.settle(answer);
    }
    this.dispatch();
  }

  private watch(): void {
    const now = performance.now();
    for (const entry of this.queue) if (entry.job.signal?.aborted === true) entry.settle(SKIPPED);
    this.queue = this.queue.filter((entry) => entry.job.signal?.aborted !== true);
    for (const thread of [...this.threads]) this.watchThread(thread, readClock(thread.clock));
    const threads = [...this.threads];
    const isWaiting = this.queue.length > 0 || threads.some((thread) => thread.wasSlow && waitingOn(thread).length > 0);
    const behind = isWaiting && threads.every((thread) => thread.ready && thread.entries.length > 0);
    this.waitingSince = behind ? (this.waitingSince ?? now) : undefined;
    if (now - (this.waitingSince ?? now) >= BACKLOG_MS && threads.length < this.size) this.spawn();
    this.dispatch();
  }

  private watchThread(thread: Thread, now: Reading): void {
    const { entries, signals } = thread;
    for (const { id, job } of entries) if (job.signal?.aborted === true) Atomics.store(signals, cancelSlot(id), id);
    // This thread may have been too busy to read the replies, so only the shared slot tells what is still running.
    const running = Atomics.load(signals, RUNNING);
    if (!thread.ready) {
      if (running === 0 && now.wall - (thread.since ?? now).wall > START_MS)
        this.crash(thread, "it hangs while it loads");
      return;
    }
    const current = entries[0];
    if (current === undefined || (running !== current.id && running !== 0)) return;
    const since = (thread.since ??= now);
    const [ms, work] = [now.wall - since.wall, workBetween(since, now)];
    thread.wasSlow ||= ms >= SLOW_MS;
    const { signal, limitMs, task } = current.job;
    const cancelled = signal?.aborted === true;
    const isLate = cancelled ? ms >= GRACE_MS : work >= limitMs || ms >= MOST_STRETCH * limitMs;
    if (running === 0 ? ms < START_MS : !isLate) return;
    entries.shift();
    current.settle(cancelled ? SKIPPED : { result: "exhausted", detail: OUT_OF_TIME, ms, work, spent: task.budget });
    this.replace(thread);
  }
}
