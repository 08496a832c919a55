// Small helpers that every layer may use.

/** A primitive that cannot be mixed up with another of the same type. */
export type Brand<T, Name extends string> = T & { readonly brand: Name };

/** Closes an exhaustive `switch`. */
export function unreachable(value: never): never {
  const kind = (value as { kind?: string } | undefined)?.kind;
  throw new Error(`unhandled case: ${kind ?? String(value)}`);
}

/** A value that an invariant of an earlier stage guarantees. Its absence is an internal error. */
export function must<T>(value: T | undefined, what = "a value"): T {
  if (value === undefined) throw new Error(`expected ${what}`);
  return value;
}

/** The element at an index that is known to be in range. Negative indices count from the end. */
export function nth<T>(items: readonly T[], index: number): T {
  const item = items.at(index);
  if (item === undefined) throw new Error(`expected an element at ${index} among ${items.length}`);
  return item;
}

interface Table<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The entry of `table` for `key`, computed on first use. */
export function memo<K, V>(table: Table<K, V>, key: K, compute: () => V): V {
  const known = table.get(key);
  if (known !== undefined || table.has(key)) return known as V;
  const value = compute();
  table.set(key, value);
  return value;
}

/** A function that computes its value on the first call and repeats it afterwards. */
export function lazy<T>(compute: () => T): () => T {
  let slot: { readonly value: T } | undefined;
  return () => (slot ??= { value: compute() }).value;
}

/** Adds `value` to the list that `table` has for `key`. */
export function push<K, V>(table: Table<K, V[]>, key: K, value: V): void {
  memo(table, key, () => []).push(value);
}

/** The items that are not `undefined`. */
export function present<T>(...items: readonly (T | undefined)[]): T[] {
  return items.filter((item) => item !== undefined);
}

/** The words of a text, for a long table of names. */
export function words(text: string): ReadonlySet<string> {
  return new Set(text.split(/\s+/));
}

/** How many elements two sequences share at their start, and how many of the rest at their end. */
export function sharedEnds<T>(a: ArrayLike<T>, b: ArrayLike<T>): readonly [number, number] {
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [head, tail];
}
