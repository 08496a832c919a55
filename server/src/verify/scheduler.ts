// Decides which check runs next. It yields to the event loop between checks, so requests and verdicts get through.
import type { Check } from "./check";
import { Turns } from "./turns";

/** Goals are generated only this far ahead of the solver, so that an edit wastes little and memory stays bounded. */
const MAX_WAITING_GOALS = 200;

/** Two apart, which leaves room to put a function's suspect goals before its others. */
export const PRIORITY = { focused: 6, open: 4, closed: 2, idle: 0 } as const;

export interface Host {
  focused(): Check | undefined;
  isOpen(check: Check): boolean;
  /** Never rejects. `waiting` is told how the number of goals in the solver's first pass changes. */
  run(check: Check, priority: number, waiting: (change: number) => void): Promise<void>;
  /** Work on a finished check that must not delay any verdict. Never rejects. */
  review(check: Check): Promise<void>;
  progress(done: number, total: number): void;
}

export class Scheduler {
  private readonly open = new Set<Check>();
  private readonly closed = new Set<Check>();
  private readonly unreviewed = new Set<Check>();
  private running = 0;
  private reviewing = false;
  private pumping = false;
  private waitingGoals = 0;
  private readonly turns = new Turns();
  private done = 0;
  private watchers: { readonly ready: () => boolean; readonly resolve: () => void }[] = [];

  constructor(private readonly host: Host) {}

  enqueue(checks: Iterable<Check>): void {
    for (const check of checks) {
      if (check.phase !== "unchecked") continue;
      check.phase = "queued";
      check.revision++;
      (this.host.isOpen(check) ? this.open : this.closed).add(check);
    }
    this.wake();
  }

  reviewLater(check: Check): void {
    this.unreviewed.add(check);
  }

  cancel(checks: Iterable<Check>): void {
    for (const check of checks) {
      for (const queue of [this.open, this.closed, this.unreviewed]) queue.delete(check);
      check.reset();
    }
    this.wake();
  }

  /** For a check in the middle of its work. Only the focused check may start before that goes on. */
  async pause(priority: number): Promise<void> {
    await this.turns.next(priority === PRIORITY.focused);
    void this.pump();
  }

  get isIdle(): boolean {
    return this.unfinished + this.unreviewed.size === 0 && !this.reviewing;
  }

  /** Resolves at the first change after which `ready` holds. */
  until(ready: () => boolean): Promise<void> {
    return ready() ? Promise.resolve() : new Promise((resolve) => this.watchers.push({ ready, resolve }));
  }

  /** Resolves when each check is done, or has been cancelled. */
  async finished(checks: readonly Check[]): Promise<void> {
    for (const check of checks) await this.until(() => check.phase === "done" || check.phase === "unchecked");
  }

  wake(): void {
    const { unfinished } = this;
    if (this.done + unfinished > 0) this.host.progress(this.done, this.done + unfinished);
    if (unfinished === 0) this.done = 0;
    this.watchers = this.watchers.filter(({ ready, resolve }) => !ready() || (resolve(), false));
    void this.pump();
  }

  private get unfinished(): number {
    return this.open.size + this.closed.size + this.running;
  }

  private async pump(): Promise<void> {
    if (this.pumping) return;
    this.pumping = true;
    try {
      do await this.turns.next(true);
      while (this.startNext());
    } finally {
      this.pumping = false;
    }
  }

  private startNext(): boolean {
    if (this.open.size + this.closed.size === 0) return this.running === 0 && this.startReview();
    const focused = this.host.focused();
    if (focused?.phase === "queued") return this.start(focused, PRIORITY.focused);
    if (!this.turns.isEmpty || this.waitingGoals >= MAX_WAITING_GOALS) return false;
    for (const check of this.open) return this.start(check, PRIORITY.open);
    for (const check of this.closed) return this.start(check, PRIORITY.closed);
    return false;
  }

  private start(check: Check, priority: number): true {
    this.open.delete(check);
    this.closed.delete(check);
    this.running++;
    const waiting = (change: number): void => {
      this.waitingGoals += change;
      if (change < 0 && this.open.size + this.closed.size > 0) void this.pump();
    };
    void this.host.run(check, priority, waiting).then(() => {
      this.running--;
      this.done++;
      if (check.phase === "done") this.reviewLater(check);
      this.wake();
    });
    return true;
  }

  private startReview(): boolean {
    const [first] = this.unreviewed;
    if (this.reviewing || first === undefined) return false;
    const focused = this.host.focused();
    const check = focused && this.unreviewed.has(focused) ? focused : first;
    this.unreviewed.delete(check);
    this.reviewing = true;
    void this.host.review(check).then(() => {
      this.reviewing = false;
      this.wake();
    });
    return true;
  }
}
