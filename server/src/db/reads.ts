// What a computation has read, and whether any of it has changed since. Inputs and memos are built on this.

/** Something that a computation can read: an input, a memo, or the reads of another computation. */
export interface Source {
  /** The `Reads` that recorded it last, so that reading it again at once costs nothing. */
  lastReader: number;
  /** May run a memo again, but only one that can turn out unchanged. */
  hasChangedSince(revision: number): boolean;
  /** What it has read, if it changes exactly when one of those does. */
  equivalents?(): readonly Source[] | undefined;
}

/**
 * The engine's only state outside its memos: a clock that ticks at each change of an input, and the computation that is
 * running. Computations are synchronous, so none is running between two events.
 */
const engine: { revision: number; reader: Reads | undefined; ids: number } = { revision: 1, reader: undefined, ids: 0 };

export function currentRevision(): number {
  return engine.revision;
}

export function nextRevision(): number {
  if (engine.reader) throw new Error("an input was changed by a query");
  return ++engine.revision;
}

/** Ids are never used twice, so a key that is made of ids can never name a newer value by mistake. */
export function freshId(): number {
  return ++engine.ids;
}

/** Makes the running computation depend on `source`. */
export function record(source: Source): void {
  const { reader } = engine;
  if (reader === undefined || source.lastReader === reader.id) return;
  source.lastReader = reader.id;
  reader.sources.push(source);
}

function readInto<T>(reader: Reads | undefined, work: () => T): T {
  const outer = engine.reader;
  engine.reader = reader;
  try {
    return work();
  } finally {
    engine.reader = outer;
  }
}

/** Runs `work` so that nothing depends on what it reads. Its result must not depend on that either. */
export function untracked<T>(work: () => T): T {
  return readInto(undefined, work);
}

/** The reads of one piece of work, which may go on in several parts. Once outdated, they stay so. */
export class Reads implements Source {
  readonly id = freshId();
  sources: Source[] = [];
  lastReader = 0;
  private verifiedAt = engine.revision;
  private compacted = 1;
  private flat = 0;
  private state: "current" | "checking" | "outdated" = "current";

  /** For work that the running computation puts off, such as a lazy value: it depends on what that will read. */
  static deferred(): Reads {
    const reads = new Reads();
    record(reads);
    return reads;
  }

  during<T>(work: () => T): T {
    // What is read now must not look newer than the last check.
    if (this.verifiedAt !== engine.revision) this.isCurrent();
    return readInto(this, work);
  }

  /**
   * Whether the work would go the same way again. Sources are checked in the order of reading, so none is asked about
   * a key that an earlier one no longer gives.
   */
  isCurrent(): boolean {
    // A check that comes back to itself is in a cycle, which is then run again.
    if (this.state !== "current") return false;
    if (this.verifiedAt === engine.revision) return true;
    if (this.sources.length > this.compacted) this.compact();
    this.state = "checking";
    let changed = false;
    try {
      const since = this.verifiedAt;
      for (const source of this.sources) if ((changed = source.hasChangedSince(since))) break;
      if (!changed) this.verifiedAt = engine.revision;
    } finally {
      this.state = changed ? "outdated" : "current";
    }
    // Outdated reads would keep old syntax and types alive.
    if (changed) this.sources.length = 0;
    return !changed;
  }

  hasChangedSince(): boolean {
    return !this.isCurrent();
  }

  /** Makes the running computation depend on these reads, which are complete. */
  share(): void {
    if (this.state === "current") this.sources.forEach(record);
    else record(this);
  }

  /** More may be read into it later, so it has to stay a source. */
  equivalents(): undefined {
    this.flatten();
  }

  /**
   * Puts the inputs and the queries that can stop a change in the place of the queries that lead to them. Most of those
   * are shared, so this is worth its cost for reads that are checked after every edit.
   */
  flatten(): void {
    if (this.sources.length === this.flat || !this.isCurrent()) return;
    // A cycle may lead back here.
    this.flat = this.sources.length;
    const seen = new Set<Source>([this]);
    const leaves: Source[] = [];
    const pending = this.sources.toReversed();
    for (let source = pending.pop(); source; source = pending.pop()) {
      if (seen.has(source)) continue;
      seen.add(source);
      const inner = source.equivalents?.();
      if (inner) for (const each of inner.toReversed()) pending.push(each);
      else leaves.push(source);
    }
    this.sources = leaves;
    this.compacted = this.flat = leaves.length;
  }

  /** Drops the repeats, which would each be checked after every edit. */
  private compact(): void {
    const mark = freshId();
    let kept = 0;
    for (const source of this.sources) {
      if (source.lastReader === mark) continue;
      source.lastReader = mark;
      this.sources[kept++] = source;
    }
    this.sources.length = this.compacted = kept;
  }
}
