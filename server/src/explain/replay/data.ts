// The values of a replay. They are concrete but for holes: a prophecy is a hole until its borrow is resolved, and so is
// the result of a library call until its contract has determined it.
import { nth } from "../../../../shared/src/util";
import { equalValues } from "../../logic/operations";
import type { Value } from "../../logic/value";

export interface Hole {
  readonly kind: "hole";
  value?: Datum;
  /** The length of the trail when it was filled. */
  filledAt?: number;
  /** For a value of an opaque type: the results of the functions without a definition that were applied to it. */
  readonly attributes: Map<object, Datum>;
}

export type Scalar = boolean | bigint | Extract<Value, { kind: "float" | "real" | "opaque" }>;

export type Datum =
  | Scalar
  | Hole
  | { readonly kind: "seq"; readonly items: readonly Datum[] }
  /** A tuple, a struct, a variant, a closure, or a borrow with its current value, its prophecy and its identity. */
  | { readonly kind: "data"; readonly index: number; readonly fields: readonly Datum[] }
  | { readonly kind: "map"; readonly get: (key: Datum) => Datum | undefined };

/** The run cannot go on, for a reason that says nothing of the program. */
export class Stuck extends Error {}

export function hole(): Hole {
  return { kind: "hole", attributes: new Map() };
}

export function record(fields: readonly Datum[], index = 0): Datum {
  return { kind: "data", index, fields };
}

export function seq(items: readonly Datum[]): Datum {
  return { kind: "seq", items };
}

/** Follows the holes that have been filled. */
export function settled(datum: Datum): Datum {
  let at = datum;
  while (typeof at === "object" && at.kind === "hole" && at.value !== undefined) at = at.value;
  return at;
}

export function as<Kind extends "hole" | "seq" | "data" | "map">(
  kind: Kind,
  datum: Datum | undefined,
): Extract<Datum, { kind: Kind }> | undefined {
  const at = datum === undefined ? undefined : settled(datum);
  return typeof at === "object" && at.kind === kind ? (at as Extract<Datum, { kind: Kind }>) : undefined;
}

export function asScalar(datum: Datum | undefined): Scalar | undefined {
  const at = datum === undefined ? undefined : settled(datum);
  return typeof at !== "object" || at.kind === "float" || at.kind === "real" || at.kind === "opaque" ? at : undefined;
}

export function asInt(datum: Datum | undefined): bigint | undefined {
  const at = asScalar(datum);
  return typeof at === "bigint" ? at : undefined;
}

/** The parts of two values of one sort, pair by pair; `false` when their shapes differ, `undefined` for other values. */
function zip(a: Datum, b: Datum): [Datum, Datum][] | false | undefined {
  const parts = (datum: Datum): readonly Datum[] | undefined => as("seq", datum)?.items ?? as("data", datum)?.fields;
  const [left, right] = [parts(a), parts(b)];
  if (!left || !right) return undefined;
  if (left.length !== right.length || as("data", a)?.index !== as("data", b)?.index) return false;
  return left.map((part, i) => [part, nth(right, i)]);
}

/** `undefined` when it depends on a hole. */
export function equal(a: Datum, b: Datum): boolean | undefined {
  if (settled(a) === settled(b)) return true;
  const [x, y] = [asScalar(a), asScalar(b)];
  if (x !== undefined && y !== undefined) return equalValues(x, y);
  const pairs = zip(a, b);
  if (!pairs) return pairs;
  const answers = pairs.map(([left, right]) => equal(left, right));
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

/** Fills holes, and can take that back. */
export class Trail {
  private readonly undo: (() => void)[] = [];

  get length(): number {
    return this.undo.length;
  }

  remember(undo: () => void): void {
    this.undo.push(undo);
  }

  rewind(length: number): void {
    while (this.undo.length > length) this.undo.pop()?.();
  }

  /** Makes the two equal. `false` when they cannot be. */
  unify(a: Datum, b: Datum): boolean {
    const [left, right] = [settled(a), settled(b)];
    if (left === right) return true;
    const open = as("hole", left) ?? as("hole", right);
    if (open) return this.fill(open, open === left ? right : left);
    const pairs = zip(left, right);
    return pairs === undefined ? equal(left, right) !== false : pairs && pairs.every(([x, y]) => this.unify(x, y));
  }

  /** The attribute of a hole under `key`, which `make` gives when it is new. */
  attribute({ attributes: table }: Hole, key: object, make: () => Datum): Datum {
    const known = table.get(key);
    if (known !== undefined) return known;
    const made = make();
    table.set(key, made);
    this.remember(() => table.delete(key));
    return made;
  }

  private fill(open: Hole, value: Datum): boolean {
    [open.value, open.filledAt] = [value, this.length];
    this.remember(() => delete open.value);
    const other = as("hole", value);
    if (!other) return true;
    return [...open.attributes].every(([key, own]) =>
      this.unify(
        own,
        this.attribute(other, key, () => own),
      ),
    );
  }
}
