// Arithmetic on partly known integers, by their bounds.
import { BOOL, INT } from "../../logic/sorts";
import { isBelow, isCell, type Part, type Range, type Store } from "./store";

const plus = (a?: bigint, b?: bigint): bigint | undefined => (a === undefined || b === undefined ? undefined : a + b);

function scaled({ low, high }: Range, factor: bigint): Range {
  const [a, b] = [low, high].map((end) => (end === undefined ? undefined : end * factor));
  return factor < 0n ? { low: b, high: a } : { low: a, high: b };
}

function shifted(a: Range, b: Range, sign: bigint): Range {
  const { low, high } = scaled(b, sign);
  return { low: plus(a.low, low), high: plus(a.high, high) };
}

/** States that `a + b == total`. */
export function addsUp(store: Store, a: Part, b: Part, total: Part): void {
  store.when(() => {
    const [x, y, z] = [store.rangeOf(a), store.rangeOf(b), store.rangeOf(total)];
    store.narrow(total, shifted(x, y, 1n));
    store.narrow(a, shifted(z, y, -1n));
    store.narrow(b, shifted(z, x, -1n));
    return false;
  });
}

export function sum(store: Store, a: Part, b: Part, operator: "add" | "sub"): Part {
  const [x, y] = [store.peek(a), store.peek(b)];
  if (typeof x === "bigint" && typeof y === "bigint") return operator === "add" ? x + y : x - y;
  if (y === 0n) return x;
  const result = store.fresh(INT);
  if (operator === "add") addsUp(store, a, b, result);
  else addsUp(store, result, b, a);
  return result;
}

/** Bounds the `product` of two factors of which one is known. */
export function boundProduct(store: Store, a: Part, b: Part, product: Part): void {
  store.when(() => {
    const [x, y] = [store.look(a), store.look(b)];
    const [factor, other] = typeof x === "bigint" ? [x, y] : [y, x];
    if (typeof factor !== "bigint") return false;
    store.narrow(product, scaled(store.rangeOf(other), factor));
    if (factor === 0n) return true;
    // Division rounds towards zero, so a bound may be looser than it could be, but no tighter.
    const { low, high } = scaled(store.rangeOf(product), factor < 0n ? -1n : 1n);
    const size = factor < 0n ? -factor : factor;
    store.narrow(other, { low: low === undefined ? low : low / size, high: high === undefined ? high : high / size });
    return false;
  });
}

/** The truth of `a < b`. */
export function less(store: Store, a: Part, b: Part): Part {
  const decided = (): boolean | undefined => {
    const [x, y] = [store.rangeOf(a), store.rangeOf(b)];
    if (isBelow(x, y)) return true;
    const isAbove = x.low !== undefined && y.high !== undefined && x.low >= y.high;
    return isAbove || store.peek(a) === store.peek(b) ? false : undefined;
  };
  const known = decided();
  if (known !== undefined) return known;
  const result = store.fresh(BOOL);
  store.when(() => {
    const truth = decided();
    if (truth !== undefined) return (store.unify(result, truth), true);
    const claim = store.look(result);
    if (isCell(claim)) return false;
    const [small, large, gap] = claim === true ? [a, b, 1n] : [b, a, 0n];
    store.narrow(small, { high: plus(store.rangeOf(large).high, -gap) });
    store.narrow(large, { low: plus(store.rangeOf(small).low, gap) });
    return false;
  });
  return result;
}

/** Takes off the ends of the range of `number` the values that are impossible. */
export function shave(store: Store, number: Part, isImpossible: (value: bigint) => boolean): void {
  let { low, high } = store.rangeOf(number);
  while (low !== undefined && (high === undefined || low <= high) && isImpossible(low)) low++;
  while (high !== undefined && (low === undefined || low <= high) && isImpossible(high)) high--;
  store.narrow(number, { low, high });
}

/** The truth of `a == b`, for any sort. */
export function equal(store: Store, a: Part, b: Part): Part {
  const known = store.same(a, b);
  if (known !== undefined) return known;
  const result = store.fresh(BOOL);
  store.when(() => {
    const claim = store.look(result);
    if (claim === true) return (store.unify(a, b), true);
    const truth = store.same(a, b);
    if (truth !== undefined) return (store.unify(result, truth), true);
    if (claim !== false) return false;
    const [x, y] = [store.need(a), store.need(b)];
    const [open, other] = isCell(x) ? [x, y] : [y, x];
    if (typeof other === "boolean") store.unify(open, !other);
    else if (typeof other === "bigint") shave(store, open, (value) => value === other);
    else if (other.kind === "data" && other.fields.length === 0) store.exclude(open, other.ctor);
    return false;
  });
  return result;
}
