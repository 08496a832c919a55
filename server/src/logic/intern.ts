// Hash-consing that does not leak: an entry goes when nothing else holds its value.
import { freshId } from "../db/reads";

/** Ids are never used twice, so a key that is made of ids can never name a newer value by mistake. */
export { freshId };

export class WeakTable<T extends object> {
  private readonly entries = new Map<string, WeakRef<T>>();
  private sweepAt = 1 << 14;

  find(key: string): T | undefined {
    return this.entries.get(key)?.deref();
  }

  intern(key: string, create: (id: number) => T): T {
    const known = this.find(key);
    if (known !== undefined) return known;
    const value = create(freshId());
    this.entries.set(key, new WeakRef(value));
    if (this.entries.size >= this.sweepAt) this.sweep();
    return value;
  }

  private sweep(): void {
    for (const [key, entry] of this.entries) if (entry.deref() === undefined) this.entries.delete(key);
    this.sweepAt = Math.max(1 << 14, 2 * this.entries.size);
  }
}
