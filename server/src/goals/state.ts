// The values of the variables at one point. Copies share structure, so keeping one for each step is cheap.
import type { Term } from "../logic/term";
import type { Local } from "../mir/mir";
import type { State } from "./goal";

const CHUNK = 32;

type Chunk = readonly (Term | undefined)[];

export class Store implements State {
  static readonly EMPTY = new Store([]);

  private constructor(private readonly chunks: readonly (Chunk | undefined)[]) {}

  get(local: Local): Term | undefined {
    return this.chunks[Math.floor(local.id / CHUNK)]?.[local.id % CHUNK];
  }

  set(local: Local, value: Term): Store {
    const at = Math.floor(local.id / CHUNK);
    const chunks = this.chunks.slice();
    const chunk = chunks[at]?.slice() ?? [];
    chunk[local.id % CHUNK] = value;
    chunks[at] = chunk;
    return new Store(chunks);
  }

  /** `choose` is asked for each variable whose values differ. One that some store lacks is left without a value. */
  static merge(stores: readonly Store[], choose: (id: number, values: readonly Term[]) => Term): Store {
    const chunks = Array.from(stores[0]?.chunks ?? [], (first, at) => {
      const all = stores.map((store) => store.chunks[at]);
      if (!first || all.every((chunk) => chunk === first)) return first;
      return Array.from(first, (value, offset) => {
        const values = all.map((chunk) => chunk?.[offset]);
        if (!value || !values.every((other) => other !== undefined)) return undefined;
        return values.every((other) => other === value) ? value : choose(at * CHUNK + offset, values);
      });
    });
    return new Store(chunks);
  }
}
