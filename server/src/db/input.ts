// A value that is set from outside, such as the text of a file. Everything else is computed from these.
import { currentRevision, nextRevision, record, type Source } from "./reads";

export class Input<T> implements Source {
  lastReader = 0;
  private changedAt = currentRevision();

  constructor(private value: T) {}

  get(): T {
    record(this);
    return this.value;
  }

  set(value: T): void {
    if (value === this.value) return;
    this.changedAt = nextRevision();
    this.value = value;
  }

  /** Outdates its readers, for a value that was changed in place or an input that is given up. */
  touch(): void {
    this.changedAt = nextRevision();
  }

  hasChangedSince(revision: number): boolean {
    return this.changedAt > revision;
  }
}
