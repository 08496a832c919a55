// What the operators give on concrete values.
import { wrapInt } from "../../../shared/src/integers";
import { nth } from "../../../shared/src/util";
import { arg, type OpTerm } from "./build";
import { arithmetic, BIT_OPS, bitwise } from "./integers";
import { intTypeOf } from "./sorts";
import type { Op } from "./term";
import { floatFromBits, type MapValue, type Value, valueKey } from "./value";

/** The logic leaves the result open, so any value will do. */
export const UNSPECIFIED = Symbol("unspecified");

/** `undefined` where a computed map stands in the way. */
export function equalValues(a: Value, b: Value): boolean | undefined {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object") return false;
  if (a.kind === "seq" && b.kind === "seq") return a.items.length === b.items.length && allEqual(a.items, b.items);
  if (a.kind === "data" && b.kind === "data") return a.ctor === b.ctor && allEqual(a.fields, b.fields);
  if (a.kind !== "map" || b.kind !== "map") return valueKey(a) === valueKey(b);
  const keys = [...a.entries, ...b.entries].map(([key]) => key);
  const onKeys = allEqual(
    keys.map((key) => lookUp(a, key)),
    keys.map((key) => lookUp(b, key)),
  );
  if (onKeys === false || a.rest === b.rest) return onKeys;
  // The listed keys may be all that there are, so different defaults do not make the maps differ.
  if (typeof a.rest === "function" || typeof b.rest === "function" || !equalValues(a.rest, b.rest)) return undefined;
  return onKeys;
}

function allEqual(as: readonly (Value | undefined)[], bs: readonly (Value | undefined)[]): boolean | undefined {
  let result: true | undefined = true;
  for (const [index, a] of as.entries()) {
    const b = bs[index];
    const same = a === undefined || b === undefined ? undefined : equalValues(a, b);
    if (same === false) return false;
    if (same === undefined) result = undefined;
  }
  return result;
}

function lookUp(map: MapValue, key: Value): Value | undefined {
  for (const [candidate, value] of map.entries) {
    const same = equalValues(candidate, key);
    if (same !== false) return same && value;
  }
  return typeof map.rest === "function" ? map.rest(key) : map.rest;
}

export function real(numerator: bigint, denominator: bigint): Value {
  let [a, b] = [numerator, denominator];
  while (b !== 0n) [a, b] = [b, a % b];
  const divisor = a < 0n === denominator < 0n ? a : -a;
  return { kind: "real", numerator: numerator / divisor, denominator: denominator / divisor };
}

/** An operator other than a connective, applied to values of the right sorts. */
export function operate(term: OpTerm, args: readonly Value[]): Value | typeof UNSPECIFIED | undefined {
  const name = term.op;
  if (name === "empty") return { kind: "seq", items: [] };
  const [a, b] = [nth(args, 0), args[1] ?? 0n];
  if (name === "eq") return equalValues(a, b);
  if (name === "unwrap" || name === "wrap") return a;
  if (name === "singleton") return { kind: "seq", items: [a] };
  if (typeof a === "bigint" && typeof b === "bigint") return onIntegers(term, a, b) ?? UNSPECIFIED;
  if (typeof a !== "object") return undefined;
  if (a.kind === "seq") return onSequence(name, a.items, b, args[2] ?? 0n);
  if (a.kind === "map") {
    if (name === "get") return lookUp(a, b);
    const others = a.entries.filter(([key]) => equalValues(key, b) !== true);
    return { ...a, entries: [[b, nth(args, 2)], ...others] };
  }
  if (a.kind === "float") {
    const result = onFloats(name, a.value, typeof b === "object" && b.kind === "float" ? b.value : 0);
    if (typeof result !== "number") return result;
    // A double holds enough digits that rounding twice gives what single precision would.
    return { kind: "float", value: term.sort.name === "f32" ? Math.fround(result) : result };
  }
  if (a.kind !== "real") return undefined;
  if (typeof b !== "object" || b.kind !== "real") return real(-a.numerator, a.denominator);
  const [x, y, denominator] = [a.numerator * b.denominator, b.numerator * a.denominator, a.denominator * b.denominator];
  if (name === "lt" || name === "le") return x < y || (name === "le" && x === y);
  if (name === "div") return y === 0n ? UNSPECIFIED : real(x, y);
  return real(name === "mul" ? a.numerator * b.numerator : name === "add" ? x + y : x - y, denominator);
}

function onIntegers({ op: name, sort, args }: OpTerm, a: bigint, b: bigint): Value | undefined {
  if (BIT_OPS.has(name)) return bitwise(name, intTypeOf(arg({ args }).sort), a, b);
  if (name === "lt") return a < b;
  if (name === "le") return a <= b;
  if (name === "neg") return -a;
  if (name === "toReal") return real(a, 1n);
  if (name === "truncate") return wrapInt(a, intTypeOf(sort));
  if (sort.kind === "float") return { kind: "float", value: floatFromBits(a, sort.bits) };
  return arithmetic(name, a, b);
}

function onFloats(name: Op, a: number, b: number): number | boolean {
  if (name === "fadd") return a + b;
  if (name === "fsub") return a - b;
  if (name === "fmul") return a * b;
  if (name === "fdiv") return a / b;
  if (name === "fneg") return -a;
  return name === "flt" ? a < b : name === "fle" ? a <= b : a === b;
}

function onSequence(name: Op, items: readonly Value[], b: Value, c: Value): Value | typeof UNSPECIFIED | undefined {
  if (name === "len") return BigInt(items.length);
  if (name === "count") return countOf(items, b);
  if (typeof b === "object" && b.kind === "seq") {
    if (name === "concat") return { kind: "seq", items: [...items, ...b.items] };
    if (items.length !== b.items.length) return false;
    return allEqual(
      items.map((item) => countOf(items, item)),
      items.map((item) => countOf(b.items, item)),
    );
  }
  if (typeof b !== "bigint" || b < 0n) return UNSPECIFIED;
  if (name === "subsequence") {
    if (typeof c !== "bigint" || c < b || c > items.length) return UNSPECIFIED;
    return { kind: "seq", items: items.slice(Number(b), Number(c)) };
  }
  if (b >= items.length) return UNSPECIFIED;
  return name === "at" ? nth(items, Number(b)) : { kind: "seq", items: items.with(Number(b), c) };
}

function countOf(items: readonly Value[], wanted: Value): bigint | undefined {
  const matches = items.map((item) => equalValues(item, wanted));
  return matches.includes(undefined) ? undefined : BigInt(matches.filter(Boolean).length);
}
