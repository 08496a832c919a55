// Interval arithmetic. The result of each operation holds its value for all operands in their ranges.
import { nth } from "../../../../shared/src/util";
import type { Op } from "../../logic/term";

/** A `number` is an infinity. */
type End = bigint | number;
export type Range = readonly [min: End, max: End];

export const ANY: Range = [-Infinity, Infinity];
/** Of a formula that may be false or true. */
export const MAYBE: Range = [0n, 1n];

/** Products stop here, so that repeated squaring cannot exhaust the memory. */
const LARGEST = 1n << 512n;

const least = (a: End, b: End): End => (a < b ? a : b);
const greatest = (a: End, b: End): End => (a > b ? a : b);

export const exactly = (value: bigint): Range => [value, value];
export const truth = (holds: boolean): Range => exactly(holds ? 1n : 0n);
export const isTrue = ([min]: Range): boolean => min > 0n;
export const isFalse = ([, max]: Range): boolean => max < 1n;
export const meet = (a: Range, b: Range): Range => [greatest(a[0], b[0]), least(a[1], b[1])];
export const join = (a: Range, b: Range): Range => [least(a[0], b[0]), greatest(a[1], b[1])];
export const isWithin = (a: Range, b: Range): boolean => b[0] <= a[0] && a[1] <= b[1];

export function plus(a: Range, b: Range): Range {
  const sum = (x: End, y: End, otherwise: number): End =>
    typeof x === "bigint" && typeof y === "bigint" ? x + y : otherwise;
  return [sum(a[0], b[0], -Infinity), sum(a[1], b[1], Infinity)];
}

export function minus(a: Range, b: Range): Range {
  return plus(a, [-b[1], -b[0]]);
}

function finite(range: Range): readonly [bigint, bigint] | undefined {
  const [min, max] = range;
  return typeof min === "bigint" && typeof max === "bigint" && isWithin(range, [-LARGEST, LARGEST])
    ? [min, max]
    : undefined;
}

/** For an operation that is monotonic in each operand over these ranges. */
function corners(a: Range, b: Range, operation: (x: bigint, y: bigint) => bigint): Range | undefined {
  const [xs, ys] = [finite(a), finite(b)];
  return xs && ys && xs.flatMap((x) => ys.map((y) => exactly(operation(x, y)))).reduce(join);
}

function decided(yes: boolean, no: boolean): Range {
  return yes ? truth(true) : no ? truth(false) : MAYBE;
}

/** `undefined` if nothing is known. The result of a machine operation is valid only if all of it fits the type. */
export function apply(name: Op, operands: readonly Range[]): Range | undefined {
  if (name === "and") return decided(operands.every(isTrue), operands.some(isFalse));
  if (name === "or") return decided(operands.some(isTrue), operands.every(isFalse));
  if (operands.length === 0 || operands.some(([min, max]) => min > max)) return undefined;
  const [a, b] = [nth(operands, 0), nth(operands, -1)];
  if (name === "not") return decided(isFalse(a), isTrue(a));
  if (name === "implies") return decided(isFalse(a) || isTrue(b), isTrue(a) && isFalse(b));
  if (name === "le") return decided(a[1] <= b[0], a[0] > b[1]);
  if (name === "lt") return decided(a[1] < b[0], a[0] >= b[1]);
  if (name === "eq") return decided(a[1] <= b[0] && b[1] <= a[0], a[1] < b[0] || b[1] < a[0]);
  if (name === "wrap" || name === "unwrap" || name === "truncate") return a;
  if (name === "add") return plus(a, b);
  if (name === "sub") return minus(a, b);
  if (name === "neg") return minus(exactly(0n), a);
  if (name === "mul") return corners(a, b, (x, y) => x * y);
  return division(name, a, b) ?? bits(name, a, b);
}

function division(name: Op, a: Range, b: Range): Range | undefined {
  // A divisor that may be zero leaves the result open.
  if (b[0] <= 0n) return undefined;
  const [natural, [, largest]] = [a[0] >= 0n, minus(b, exactly(1n))];
  if (name === "div" || (name === "ediv" && natural)) return corners(a, b, (x, y) => x / y);
  if (name !== "emod" && name !== "rem") return undefined;
  return natural ? [0n, least(a[1], largest)] : [name === "emod" ? 0n : -largest, largest];
}

function bits(name: Op, a: Range, b: Range): Range | undefined {
  const naturals = [a, b].filter(([min]) => min >= 0n).map(([, max]) => max);
  if (name === "bitAnd" && naturals.length > 0) return [0n, naturals.reduce(least)];
  if (naturals.length < 2) return undefined;
  if (name === "bitOr" || name === "bitXor") {
    const max = naturals.reduce(greatest);
    return typeof max === "bigint" ? [0n, (1n << BigInt(max.toString(2).length)) - 1n] : undefined;
  }
  if (b[1] > 128n) return undefined;
  if (name === "shr") return corners(a, b, (x, y) => x >> y);
  return name === "shl" ? corners(a, b, (x, y) => x << y) : undefined;
}
