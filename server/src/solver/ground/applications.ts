// Applications of functions that have no definition: equal arguments give equal results, and each application is shown to
// the quantifiers that wait for it.
import { memo } from "../../../../shared/src/util";
import type { Sort } from "../../logic/term";
import type { Part, Store } from "./store";

type Listener = (args: readonly Part[]) => void;

export class Applications {
  private readonly results = new Map<string, Part>();
  private readonly heads = new Map<string, { seen: (readonly Part[])[]; listeners: Listener[] }>();

  constructor(private readonly store: Store) {}

  resultOf(head: string, args: readonly Part[], sort: Sort): { result: Part; isNew: boolean } {
    const { store, results } = this;
    const key = (): string => `${head} ${args.map((arg) => store.keyOf(arg)).join()}`;
    const known = results.get(key());
    if (known !== undefined) return { result: known, isNew: false };
    const result = store.fresh(sort);
    store.put(results, key(), result);
    store.when(() => {
      const now = key();
      const other = results.get(now);
      if (other === undefined) store.put(results, now, result);
      else store.unify(other, result);
      return false;
    });
    const { seen, listeners } = this.entry(head);
    store.push(seen, args);
    for (const listener of [...listeners]) listener(args);
    return { result, isNew: true };
  }

  /** Calls `listener` with the arguments of each application of `head`, past and future. */
  listen(head: string, listener: Listener): void {
    const { seen, listeners } = this.entry(head);
    this.store.push(listeners, listener);
    for (const args of [...seen]) listener(args);
  }

  private entry(head: string): { seen: (readonly Part[])[]; listeners: Listener[] } {
    return memo(this.heads, head, () => ({ seen: [], listeners: [] }));
  }
}
