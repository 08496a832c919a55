// What the cells hold, as a log of changes. A read is unfolded through the log into a term, so the solver sees no array
// and no quantifier, and a function that reads no cell has no trace of it.
import { memo, must, nth, unreachable } from "../../../../shared/src/util";
import { and, eq, FALSE, ite, not } from "../../logic/build";
import type { Sort, Term } from "../../logic/term";
import type { Ty } from "../../types/ty";
import type { Theory } from "./theory";

/** One map from the names of cells: the contents of the cells of one type, or one kind of count. */
export interface Slot {
  readonly key: string;
  readonly label: string;
  readonly sort: Sort;
  /** The type of the cell. A count has none. */
  readonly cell?: Ty;
  /** Other threads may change it between any two steps. */
  readonly concurrent: boolean;
}

export type Memory = { readonly reads: Map<string, Term> } & (
  | { readonly kind: "any"; readonly epoch: Term }
  | {
      readonly kind: "write";
      readonly before: Memory;
      readonly when: Term;
      readonly slot: Slot;
      readonly name: Term;
      readonly value: Term;
    }
  /** The entries for which `lost` holds have new values, of which nothing is known. */
  | {
      readonly kind: "forget";
      readonly before: Memory;
      readonly when: Term;
      readonly epoch: Term;
      readonly lost: (slot: Slot, name: Term) => Term;
    }
  | { readonly kind: "join"; readonly arms: readonly Memory[]; readonly choose: (values: readonly Term[]) => Term }
);

/** A cell that this function made, where `when` holds. */
export interface Allocation {
  readonly cell: Ty;
  readonly name: Term;
  readonly when: Term;
}

/** Where `when` holds, code out of sight may have a way to the cells of these types. */
export interface Exposure {
  readonly cells: ReadonlySet<string>;
  readonly when: Term;
}

export interface Heap {
  readonly memory: Memory;
  readonly allocations: readonly Allocation[];
  readonly exposures: readonly Exposure[];
  /** Whether each place of the running body holds a value. A place that is not listed is as the place around it. */
  readonly filled: ReadonlyMap<string, Term>;
}

/** It goes through the log from its oldest entry, since a long one would overflow the stack. */
export function readMemory(theory: Theory, memory: Memory, slot: Slot, name: Term): Term {
  const key = `${slot.key} ${name.id}`;
  for (let pending = [memory], top = pending.at(-1); top; top = pending.at(-1)) {
    const sources = top.kind === "join" ? top.arms : top.kind === "any" ? [] : [top.before];
    const unread = sources.filter(({ reads }) => !reads.has(key));
    if (unread.length > 0 && !top.reads.has(key)) pending.push(...unread);
    else readEntry(theory, must(pending.pop()), slot, name, key);
  }
  return must(memory.reads.get(key));
}

function readEntry(theory: Theory, memory: Memory, slot: Slot, name: Term, key: string): void {
  memo(memory.reads, key, () => {
    const earlier = (log: Memory): Term => must(log.reads.get(key));
    // The epoch is a variable, so that a body that is folded into a formula speaks of every memory.
    const unknown = (epoch: Term): Term => theory.unknown(`slot ${slot.key}`, slot.label, [name, epoch], slot.sort);
    switch (memory.kind) {
      case "any":
        return unknown(memory.epoch);
      case "write":
        if (memory.slot.key !== slot.key) return earlier(memory.before);
        return ite(and(memory.when, eq(name, memory.name)), memory.value, earlier(memory.before));
      case "forget": {
        const lost = and(memory.when, memory.lost(slot, name));
        return lost === FALSE ? earlier(memory.before) : ite(not(lost), earlier(memory.before), unknown(memory.epoch));
      }
      case "join":
        return memory.choose(memory.arms.map(earlier));
      default:
        return unreachable(memory);
    }
  });
}

export function isFilled(filled: Heap["filled"], key: string): Term {
  for (let end = key.length; end > 0; end = key.lastIndexOf("/", end - 1)) {
    const known = filled.get(key.slice(0, end));
    if (known) return known;
  }
  return FALSE;
}

export function joinHeaps(heaps: readonly Heap[], choose: (values: readonly Term[]) => Term): Heap {
  const first = nth(heaps, 0);
  const arms = heaps.map(({ memory }) => memory);
  const merge = (values: readonly Term[]): Term =>
    values.every((value) => value === values[0]) ? nth(values, 0) : choose(values);
  const keys = new Set(heaps.flatMap(({ filled }) => [...filled.keys()]));
  return {
    memory: arms.every((arm) => arm === first.memory)
      ? first.memory
      : { kind: "join", arms, choose: merge, reads: new Map() },
    allocations: [...new Set(heaps.flatMap(({ allocations }) => allocations))],
    exposures: [...new Set(heaps.flatMap(({ exposures }) => exposures))],
    filled: new Map([...keys].map((key) => [key, merge(heaps.map(({ filled }) => isFilled(filled, key)))])),
  };
}
