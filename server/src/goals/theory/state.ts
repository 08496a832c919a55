// The values of the variables at one point. Copies share structure, so keeping one for each step is cheap.
import type { Term } from "../../logic/term";
import type { Local } from "../../mir/mir";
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

  /** `choose` is asked for each variable whose values differ, or that some store lacks. */
  static merge(
    stores: readonly Store[],
    choose: (id: number, values: readonly (Term | undefined)[]) => Term | undefined,
  ): Store {
    const length = stores.reduce((most, store) => Math.max(most, store.chunks.length), 0);
    const chunks = Array.from({ length }, (_, at) => {
      const all = stores.map((store) => store.chunks[at]);
      if (all.every((chunk) => chunk === all[0])) return all[0];
      return Array.from({ length: CHUNK }, (_slot, offset) => {
        const first = all[0]?.[offset];
        if (all.every((chunk) => chunk?.[offset] === first)) return first;
        return choose(
          at * CHUNK + offset,
          all.map((chunk) => chunk?.[offset]),
        );
      });
    });
    return new Store(chunks);
  }
}
