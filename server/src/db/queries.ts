// The ways to declare a query. An answer belongs to its key, and goes when the key does.
import { Memo, type QueryOptions } from "./memo";
import { currentRevision, Reads } from "./reads";

const PLAIN = {};

/** A query with no argument. */
export function tracked<V>(compute: () => V, same?: (old: V, fresh: V) => boolean): () => V {
  const memo = new Memo(undefined, compute, { same });
  return () => memo.get();
}

/** A query about one object. */
export function query<K extends object, V>(compute: (key: K) => V, options: QueryOptions<K, V> = PLAIN): (key: K) => V {
  const memos = new WeakMap<K, Memo<K, V>>();
  return (key) => {
    let memo = memos.get(key);
    if (memo === undefined) memos.set(key, (memo = new Memo(key, compute, options)));
    return memo.get();
  };
}

/** A query about one object, for an owner that has the computation only when it asks. */
export class Memos<K extends object, V> {
  private readonly memos = new WeakMap<K, Memo<K, V>>();

  /** Every `compute` that is given for one key must mean the same, as the first is kept. */
  get(key: K, compute: () => V): V {
    let memo = this.memos.get(key);
    if (memo === undefined) this.memos.set(key, (memo = new Memo(key, compute, PLAIN)));
    return memo.get();
  }

  forget(key: K): void {
    this.memos.delete(key);
  }
}

/** A query about one object within a context, such as a definition within a program. */
export function queryIn<C extends object, K extends object, V>(
  compute: (context: C, key: K) => V,
  options: QueryOptions<K, V> = PLAIN,
): (context: C, key: K) => V {
  const within = derived((context: C) => query((key: K) => compute(context, key), options));
  return (context, key) => within(context)(key);
}

/** A function of one object that never changes. It must read no input and no query, as it is never run again. */
export function derived<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const values = new WeakMap<K, V>();
  return (key) => {
    let value = values.get(key);
    if (value === undefined && !values.has(key)) values.set(key, (value = compute(key)));
    return value as V;
  };
}

/** How many revisions one of `Answers` may go unused before it can be dropped. */
const KEPT_REVISIONS = 16;
const FIRST_SWEEP = 128;
const MOST_FINDINGS = 4096;

/**
 * A query whose keys are strings. Nothing says when such a key is dead, so answers that go unused are dropped. An answer
 * may then be computed twice, and its identity must not matter.
 */
export class Answers<V> {
  private readonly memos = new Map<string, Memo<string, V>>();
  private sweepAt = FIRST_SWEEP;

  constructor(private readonly options: QueryOptions<string, V> = PLAIN) {}

  /** Every `compute` that is given for one key must mean the same, as the first is kept. */
  get(key: string, compute: (key: string) => V): V {
    let memo = this.memos.get(key);
    if (memo === undefined) {
      if (this.memos.size >= this.sweepAt) this.sweep();
      this.memos.set(key, (memo = new Memo(key, compute, this.options)));
    }
    return memo.get();
  }

  private sweep(): void {
    const oldest = currentRevision() - KEPT_REVISIONS;
    for (const [key, { usedAt }] of this.memos) if (usedAt < oldest) this.memos.delete(key);
    this.sweepAt = Math.max(FIRST_SWEEP, Math.ceil(1.5 * this.memos.size));
  }
}

/** Facts that were found on the way to something else, each kept for as long as what led to it is unchanged. */
export class Findings {
  private readonly found = new Map<string, Reads>();

  has(key: string): boolean {
    const reads = this.found.get(key);
    if (!reads?.isCurrent()) return false;
    reads.share();
    return true;
  }

  /** Runs `search`, and notes the fact that its result shows, if any. */
  seek<T>(search: () => T, factOf: (result: T) => string | undefined): T {
    const reads = new Reads();
    try {
      const result = reads.during(search);
      const key = factOf(result);
      if (key !== undefined && this.found.size >= MOST_FINDINGS) this.found.clear();
      if (key !== undefined) this.found.set(key, reads);
      return result;
    } finally {
      reads.share();
    }
  }
}

export function identical<T>(old: T, fresh: T): boolean {
  return old === fresh;
}

export function sameItems<T>(old: readonly T[], fresh: readonly T[]): boolean {
  return old.length === fresh.length && old.every((item, index) => item === fresh[index]);
}

export function sameEntries<K, V>(old: ReadonlyMap<K, readonly V[]>, fresh: ReadonlyMap<K, readonly V[]>): boolean {
  if (old.size !== fresh.size) return false;
  for (const [key, items] of old) {
    const others = fresh.get(key);
    if (!others || !sameItems(items, others)) return false;
  }
  return true;
}
