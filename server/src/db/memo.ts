// One answer of a query. It is kept, with any error that stands for it, until something that it read changes.
import { Interrupted } from "./interrupt";
import { currentRevision, Reads, record, type Source } from "./reads";

export interface QueryOptions<K, V> {
  /**
   * Whether a new answer is as good as the old one, which is then kept, so that the change stops here. Give it to cheap
   * queries only: they are run in order to tell whether their readers are outdated, and the others are not.
   */
  readonly same?: (old: V, fresh: V) => boolean;
  /** The answer for a query that needs its own. By default it is computed again. */
  readonly cycle?: (key: K) => V;
}

/** These say nothing of the question: the same one may be answered later, or from a shallower stack. */
function isTransient(error: unknown): boolean {
  return error instanceof Interrupted || error instanceof RangeError;
}

export class Memo<K, V> implements Source {
  lastReader = 0;
  /** The last revision in which it was asked for or checked. */
  usedAt = 0;
  private changedAt = 0;
  private reads: Reads | undefined;
  private running = false;
  private failed = false;
  private answer: unknown;

  constructor(
    private readonly key: K,
    private readonly compute: (key: K) => V,
    private readonly options: QueryOptions<K, V>,
  ) {}

  get(): V {
    if (this.running) {
      record(this);
      return (this.options.cycle ?? this.compute)(this.key);
    }
    // An answer that read nothing, as most about the library, never changes.
    if (this.refresh().sources.length > 0) record(this);
    if (this.failed) throw this.answer;
    return this.answer as V;
  }

  hasChangedSince(revision: number): boolean {
    if (this.running || this.changedAt > revision) return true;
    this.usedAt = currentRevision();
    if (!this.options.same) return this.reads?.isCurrent() !== true || this.changedAt > revision;
    try {
      this.refresh();
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      return true;
    }
    return this.changedAt > revision;
  }

  equivalents(): readonly Source[] | undefined {
    return !this.options.same && !this.running && this.reads?.isCurrent() ? this.reads.sources : undefined;
  }

  private refresh(): Reads {
    this.usedAt = currentRevision();
    const before = this.reads;
    if (before?.isCurrent()) return before;
    // Checking a cycle may have run this very memo.
    return this.reads && this.reads !== before ? this.reads : this.run();
  }

  private run(): Reads {
    const reads = new Reads();
    let answer: unknown;
    let failed = false;
    this.running = true;
    try {
      answer = reads.during(() => this.compute(this.key));
    } catch (error) {
      if (isTransient(error)) {
        // The caller may catch it, and then rests on what led to it.
        reads.share();
        throw error;
      }
      answer = error;
      failed = true;
    } finally {
      this.running = false;
    }
    const isSame = this.reads && !failed && !this.failed && this.options.same?.(this.answer as V, answer as V);
    if (!isSame) {
      this.answer = answer;
      this.failed = failed;
      this.changedAt = currentRevision();
    }
    return (this.reads = reads);
  }
}
