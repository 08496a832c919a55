// Concrete values of every sort, as counterexamples hold them, and how they print as Rust.
import { INT_TYPES } from "../../../shared/src/integers";
import { nth, unreachable } from "../../../shared/src/util";
import { printChar, printConstructor, printFloat } from "./print";
import type { Constructor, Sort } from "./term";

/** A `bigint` is an `int`, a machine integer or a `char`; an array, a slice or a `Vec` is a `seq`. The sort tells which. */
export type Value =
  | boolean
  | bigint
  | { readonly kind: "float"; readonly value: number }
  | { readonly kind: "real"; readonly numerator: bigint; readonly denominator: bigint }
  | { readonly kind: "seq"; readonly items: readonly Value[] }
  | { readonly kind: "data"; readonly ctor: Constructor; readonly fields: readonly Value[] }
  | MapValue
  /** Values of one opaque sort are equal when their indices are. A cell that is made for display has its `content`. */
  | { readonly kind: "opaque"; readonly index: number; readonly content?: string };

export interface MapValue {
  readonly kind: "map";
  /** The keys where it may differ from `rest`. Each is there once. */
  readonly entries: readonly (readonly [key: Value, value: Value])[];
  /** The value at every other key, or how to compute it. */
  readonly rest: Value | ((key: Value) => Value | undefined);
}

/** Equal values have equal keys and unequal ones do not, except that two equal maps may differ in theirs. */
export function valueKey(value: Value): string {
  if (typeof value !== "object") return String(value);
  switch (value.kind) {
    case "float":
      return Object.is(value.value, -0) ? "-0" : String(value.value);
    case "real":
      return `${value.numerator}/${value.denominator}`;
    case "seq":
      return `[${value.items.map(valueKey).join()}]`;
    case "data":
      return `${value.ctor.index}(${value.fields.map(valueKey).join()})`;
    case "map": {
      const rest = typeof value.rest === "function" ? "?" : valueKey(value.rest);
      const entries = value.entries.map(([key, item]) => `${valueKey(key)}:${valueKey(item)}`);
      return `{${entries
        .filter((entry) => !entry.endsWith(`:${rest}`))
        .sort()
        .join()};${rest}}`;
    }
    case "opaque":
      return `#${value.index}`;
    default:
      return unreachable(value);
  }
}

export function floatToBits(value: number, width: 32 | 64): bigint {
  const view = new DataView(new ArrayBuffer(8));
  if (width === 32) view.setFloat32(4, value);
  else view.setFloat64(0, value);
  return view.getBigUint64(0);
}

export function floatFromBits(bits: bigint, width: 32 | 64): number {
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, bits);
  return width === 32 ? view.getFloat32(4) : view.getFloat64(0);
}

const LONGEST_SHOWN = 16;

/** The value as Rust. A borrow prints as `&mut` and its current value; print its two fields to show the prophecy. */
export function printValue(value: Value, sort: Sort): string {
  if (typeof value === "boolean") return String(value);
  if (typeof value === "bigint") {
    if (sort.kind === "char") return printChar(value);
    if (sort.kind !== "machine" || sort.type.bits <= INT_TYPES.u16.bits || value === 0n) return String(value);
    const { name, min, max } = sort.type;
    return value === max ? `${name}::MAX` : value === min ? `${name}::MIN` : String(value);
  }
  switch (value.kind) {
    case "float": {
      const width = sort.kind === "float" ? sort.bits : 64;
      return printFloat(floatToBits(value.value, width), width);
    }
    case "real":
      return value.denominator === 1n ? String(value.numerator) : `${value.numerator} / ${value.denominator}`;
    case "seq": {
      const element = "element" in sort ? sort.element : sort;
      const items = value.items.slice(0, LONGEST_SHOWN).map((item) => printValue(item, element));
      if (value.items.length <= LONGEST_SHOWN) return `[${items.join(", ")}]`;
      if (new Set(value.items.map(valueKey)).size === 1) return `[${nth(items, 0)}; ${value.items.length}]`;
      return `[${items.join(", ")}, ..${value.items.length - LONGEST_SHOWN} more]`;
    }
    case "data": {
      const fields = value.fields.map((field, index) => printValue(field, nth(value.ctor.fields, index).sort));
      return value.ctor.sort.role === "borrow" ? `&mut ${nth(fields, 0)}` : printConstructor(value.ctor, fields);
    }
    case "map": {
      if (sort.kind !== "map") return "..";
      const entries = value.entries.map(
        ([key, item]) => `${printValue(key, sort.key)} => ${printValue(item, sort.value)}`,
      );
      const rest = typeof value.rest === "function" ? ".." : printValue(value.rest, sort.value);
      return `{ ${[...entries, `_ => ${rest}`].join(", ")} }`;
    }
    case "opaque":
      if (value.content !== undefined) return `${sort.name.replace(/<.*/, "")}(${value.content})`;
      return `${sort.name}#${value.index}`;
    default:
      return unreachable(value);
  }
}
