// Hash-consing that does not leak: an entry goes when nothing else holds its value.
import { freshId } from "../db/reads";

/** Ids are never used twice, so a key that is made of ids can never name a newer value by mistake. */
export { freshId };

const SWEEP_FROM = 1 << 14;
/** More than one, so that the sweep outruns the growth of the table. */
const SWEPT_PER_ENTRY = 2;

export class WeakTable<T extends object> {
  private readonly entries = new Map<string, WeakRef<T>>();
  private unswept: Iterator<[string, WeakRef<T>], undefined> | undefined;

  find(key: string): T | undefined {
    return this.entries.get(key)?.deref();
  }

  intern(key: string, create: (id: number) => T): T {
    const known = this.find(key);
    if (known !== undefined) return known;
    const value = create(freshId());
    this.entries.set(key, new WeakRef(value));
    if (this.entries.size >= SWEEP_FROM) this.sweep();
    return value;
  }

  /** A little at a time, as a whole table would hold up the editor for a third of a second. */
  private sweep(): void {
    for (let count = 0; count < SWEPT_PER_ENTRY; count++) {
      const { value } = (this.unswept ??= this.entries.entries()).next();
      if (value === undefined) this.unswept = undefined;
      else if (value[1].deref() === undefined) this.entries.delete(value[0]);
    }
  }
}
