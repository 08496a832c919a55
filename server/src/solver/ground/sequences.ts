// The operators of sequences, on partly known values. Where the logic leaves a result open, nothing is concluded.
import { nth } from "../../../../shared/src/util";
import { BOOL, INT } from "../../logic/sorts";
import type { Sort } from "../../logic/term";
import type { Applications } from "./applications";
import { addsUp, shave } from "./numbers";
import { isCell, type Part, type Store } from "./store";

function itemsOf(store: Store, sequence: Part): readonly Part[] | undefined {
  const found = store.need(sequence);
  return typeof found === "object" && found.kind === "seq" ? found.items : undefined;
}

function listed(store: Store, items: readonly Part[]): Part {
  store.spend(items.length >> 3);
  return { kind: "seq", items };
}

export function concat(store: Store, sort: Sort, a: Part, b: Part): Part {
  const result = store.derive(sort, () => {
    const [front, back] = [itemsOf(store, a), itemsOf(store, b)];
    if (front?.length === 0 || back?.length === 0) return front?.length === 0 ? b : a;
    return front && back && listed(store, [...front, ...back]);
  });
  if (isCell(store.peek(result))) addsUp(store, store.lengthOf(a), store.lengthOf(b), store.lengthOf(result));
  return result;
}

export function subsequence(store: Store, sort: Sort, whole: Part, from: Part, to: Part): Part {
  return store.derive(sort, () => {
    const [items, start, end] = [itemsOf(store, whole), store.need(from), store.need(to)];
    if (!items || typeof start !== "bigint" || typeof end !== "bigint") return undefined;
    return 0n <= start && start <= end && end <= items.length
      ? listed(store, items.slice(Number(start), Number(end)))
      : undefined;
  });
}

export function update(store: Store, sort: Sort, whole: Part, position: Part, value: Part): Part {
  return store.derive(sort, () => {
    const [items, index] = [itemsOf(store, whole), store.need(position)];
    if (!items || typeof index !== "bigint" || index < 0n || index >= items.length) return undefined;
    return listed(store, items.with(Number(index), value));
  });
}

export function element(store: Store, table: Applications, sort: Sort, whole: Part, position: Part): Part {
  const known = (index: Part): Part | undefined =>
    typeof index === "bigint" ? itemsOf(store, whole)?.[Number(index)] : undefined;
  const result = store.derive(sort, () => {
    const index = store.need(position);
    if (typeof index !== "bigint") return undefined;
    const item = known(index);
    if (item !== undefined) return item;
    // Whatever the length, `at` is a function.
    const named = table.resultOf(`at ${sort.id}`, [whole, index], sort).result;
    store.when(() => {
      const later = known(index);
      return later !== undefined && (store.unify(named, later), true);
    });
    return named;
  });
  if (!isCell(store.peek(position))) return result;
  store.when(() => {
    shave(store, position, (index) => {
      const item = known(index);
      return item !== undefined && store.same(item, result) === false;
    });
    return !isCell(store.peek(position));
  });
  return result;
}

function occurrences(store: Store, items: readonly Part[], wanted: Part): bigint | undefined {
  const matches = items.map((item) => store.same(item, wanted));
  return matches.includes(undefined) ? undefined : BigInt(matches.filter(Boolean).length);
}

export function count(store: Store, whole: Part, wanted: Part): Part {
  return store.derive(INT, () => {
    const items = itemsOf(store, whole);
    return items && occurrences(store, items, wanted);
  });
}

export function permutation(store: Store, a: Part, b: Part): Part {
  const result = store.derive(BOOL, () => {
    const [left, right] = [itemsOf(store, a), itemsOf(store, b)];
    if (!left || !right) return undefined;
    if (left.length !== right.length) return false;
    for (const item of left) {
      const [here, there] = [occurrences(store, left, item), occurrences(store, right, item)];
      if (here === undefined || there === undefined) return undefined;
      if (here !== there) return false;
    }
    return true;
  });
  if (!isCell(result)) return result;
  store.when(() => {
    if (store.look(result) !== true) return false;
    store.unify(store.lengthOf(a), store.lengthOf(b));
    const [left, right] = [itemsOf(store, a), itemsOf(store, b)];
    return left !== undefined && right !== undefined && (pairOff(store, left, right), true);
  });
  return result;
}

/** Splits on which element of one side the first of the other is. The side that is less known is the one to fill in. */
function pairOff(store: Store, left: readonly Part[], right: readonly Part[]): void {
  if (left.length === 0) return;
  const chosen = store.fresh(BOOL);
  const unknowns = (items: readonly Part[]): number => items.filter((x) => store.keyOf(x).includes("#")).length;
  store.offer(() => {
    if (!isCell(store.peek(chosen))) return undefined;
    const [known, open] = unknowns(left) <= unknowns(right) ? [left, right] : [right, left];
    const distinct = new Map(known.map((item, index) => [store.keyOf(item), index]));
    return [...distinct.values()].map((index) => () => {
      store.unify(chosen, true);
      store.unify(nth(open, 0), nth(known, index));
      pairOff(store, known.toSpliced(index, 1), open.slice(1));
    });
  });
}
