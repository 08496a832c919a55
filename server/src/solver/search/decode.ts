// Turns Z3's model into concrete values. Z3's sequences and machine integers are abstract, so their contents come from
// its tables for `len`, `at` and `unwrap`. Nothing here is trusted: the values are checked by evaluation afterwards.
import { wrapInt } from "../../../../shared/src/integers";
import { memo, unreachable } from "../../../../shared/src/util";
import { inRange, int, TRUE } from "../../logic/build";
import { real } from "../../logic/operations";
import { baseSort } from "../../logic/sorts";
import type { DataSort, Op, Sort } from "../../logic/term";
import { floatFromBits, type Value, valueKey } from "../../logic/value";
import type { Declarations } from "../encode/declarations";
import { itemsOf, parseSexprs, type Sexpr, sexprText, withoutLets } from "./sexpr";
import { operatorKey } from "../encode/smt";

export interface Table {
  /** By the text of the arguments. */
  readonly rows: ReadonlyMap<string, { readonly args: readonly Sexpr[]; readonly value: Sexpr }>;
  readonly otherwise: Sexpr;
}

const LONGEST = 100_000n;
const DEEPEST = 200;

function readTable(body: Sexpr, arity: number): Table {
  const rows = new Map<string, { args: readonly Sexpr[]; value: Sexpr }>();
  let rest = withoutLets(body);
  while (arity > 0 && itemsOf(rest)[0] === "ite") {
    const [, condition = "", value = "", otherwise = ""] = itemsOf(rest);
    const equations = itemsOf(condition)[0] === "and" ? itemsOf(condition).slice(1) : [condition];
    const args = equations.map((equation) => itemsOf(equation)[2] ?? "");
    if (args.length === arity) rows.set(args.map(sexprText).join(), { args, value });
    rest = otherwise;
  }
  return { rows, otherwise: rest };
}

function integer(expression: Sexpr | undefined): bigint | undefined {
  if (typeof expression === "string") {
    if (/^#[xb]/.test(expression)) return BigInt(`0${expression.slice(1)}`);
    return /^\d+(\.0)?$/.test(expression) ? BigInt(expression.replace(".0", "")) : undefined;
  }
  const magnitude = expression?.[0] === "-" ? integer(expression[1]) : undefined;
  return magnitude === undefined ? undefined : -magnitude;
}

function rational(expression: Sexpr | undefined, sign = 1n): Value | undefined {
  const [head, a, b] = itemsOf(expression);
  if (head === "-") return rational(a, -sign);
  const [numerator, denominator] = head === "/" ? [integer(a), integer(b)] : [integer(expression), 1n];
  return numerator === undefined || !denominator ? undefined : real(sign * numerator, denominator);
}

const SPECIAL_FLOATS = new Map([
  ["+zero", 0],
  ["-zero", -0],
  ["+oo", Infinity],
  ["-oo", -Infinity],
  ["NaN", NaN],
]);

function float(expression: Sexpr, width: 32 | 64): Value | undefined {
  const [head, ...parts] = itemsOf(expression);
  const [sign = 0n, exponent = 0n, fraction = 0n] = parts.map(integer);
  const bits = (sign << BigInt(width - 1)) | (exponent << (width === 32 ? 23n : 52n)) | fraction;
  const value = head === "fp" ? floatFromBits(bits, width) : SPECIAL_FLOATS.get(sexprText(parts[0] ?? ""));
  return value === undefined ? undefined : { kind: "float", value };
}

/** The simplest value of a sort. */
export function defaultValue(sort: Sort, within: readonly Sort[] = []): Value | undefined {
  switch (sort.kind) {
    case "bool":
      return false;
    case "int":
    case "machine":
      return 0n;
    case "char":
      return 97n;
    case "real":
      return real(0n, 1n);
    case "float":
      return { kind: "float", value: 0 };
    case "opaque":
      return { kind: "opaque", index: 0 };
    case "seq":
    case "sized": {
      const length = sort.kind === "sized" && sort.length?.kind === "int" ? sort.length.value : 0n;
      const item = length > 0n && length <= LONGEST ? defaultValue(sort.element, within) : undefined;
      if (item === undefined) return length === 0n ? { kind: "seq", items: [] } : undefined;
      return { kind: "seq", items: new Array<Value>(Number(length)).fill(item) };
    }
    case "map": {
      const rest = defaultValue(sort.value, within);
      return rest === undefined ? undefined : { kind: "map", entries: [], rest };
    }
    case "data":
      for (const ctor of within.includes(sort) || within.length > 20 ? [] : sort.constructors) {
        const fields = ctor.fields.map((field) => defaultValue(field.sort, [...within, sort]));
        if (fields.every((field) => field !== undefined)) return { kind: "data", ctor, fields };
      }
      return undefined;
    default:
      return unreachable(sort);
  }
}

export class Decoder {
  /** Every value that has been decoded, by its sort and its key. */
  readonly seen = new Map<Sort, Map<string, Value>>();
  private readonly definitions = new Map<Sexpr | undefined, readonly Sexpr[]>();
  private readonly tables = new Map<string | undefined, Table | undefined>();
  private readonly values = new Map<string, Value | undefined>();
  private depth = 0;

  constructor(
    model: string,
    private readonly declarations: Declarations,
  ) {
    for (const entry of itemsOf(parseSexprs(model)[0]).map(itemsOf)) {
      if (entry[0] === "define-fun") this.definitions.set(entry[1], entry);
    }
  }

  /** The model's table for what is declared under `key`. */
  table(key: unknown): Table | undefined {
    const name = this.declarations.lookUp(key);
    return memo(this.tables, name, () => {
      const [, , params, , body] = this.definitions.get(name) ?? [];
      return body === undefined ? undefined : readTable(body, itemsOf(params).length);
    });
  }

  value(expression: Sexpr | undefined, sort: Sort): Value | undefined {
    if (expression === undefined) return defaultValue(sort);
    const key = `${sort.id} ${sexprText(expression)}`;
    if (this.values.has(key)) return this.values.get(key);
    // Nothing stops an abstract sequence from holding itself, and then the inner one becomes the simplest value.
    this.values.set(key, defaultValue(sort));
    const value = ++this.depth > DEEPEST ? undefined : this.decode(expression, sort);
    this.depth--;
    this.values.set(key, value);
    if (value !== undefined) memo(this.seen, sort, () => new Map<string, Value>()).set(valueKey(value), value);
    return value;
  }

  private read(name: Op, sort: Sort, ...args: readonly Sexpr[]): Sexpr | undefined {
    const table = this.table(operatorKey(name, sort));
    return table?.rows.get(args.map(sexprText).join())?.value;
  }

  private decode(expression: Sexpr, sort: Sort): Value | undefined {
    const index = Number(/!val!(\d+)$/.exec(typeof expression === "string" ? expression : "")?.[1] ?? 0);
    switch (sort.kind) {
      case "bool":
        return expression === "true";
      case "int":
        return integer(expression);
      case "real":
        return rational(expression);
      case "float":
        return float(expression, sort.bits);
      case "machine":
        return wrapInt(
          integer(expression) ?? integer(this.read("unwrap", sort, expression)) ?? BigInt(index),
          sort.type,
        );
      case "char": {
        const code = integer(this.read("unwrap", sort, expression)) ?? BigInt(97 + index);
        return inRange(sort, int(code)) === TRUE ? code : undefined;
      }
      case "sized": {
        const base = this.read("unwrap", sort, expression);
        const value = base === undefined ? defaultValue(sort) : this.value(base, baseSort(sort));
        const length = typeof value === "object" && value.kind === "seq" ? value.items.length : undefined;
        return sort.length?.kind === "int" && Number(sort.length.value) !== length ? defaultValue(sort) : value;
      }
      case "seq": {
        const length = integer(this.read("len", sort, expression)) ?? 0n;
        if (length < 0n || length > LONGEST) return undefined;
        const item = (at: number): Value | undefined =>
          this.value(this.read("at", sort, expression, `${at}`), sort.element);
        const items = Array.from({ length: Number(length) }, (_, at) => item(at));
        return items.every((value) => value !== undefined) ? { kind: "seq", items } : undefined;
      }
      case "map":
        return this.map(expression, sort);
      case "data":
        return this.data(expression, sort);
      case "opaque":
        return { kind: "opaque", index };
      default:
        return unreachable(sort);
    }
  }

  private map(expression: Sexpr, sort: Extract<Sort, { kind: "map" }>): Value | undefined {
    const entries = new Map<string, readonly [Value, Value]>();
    for (const { args, value } of this.table(operatorKey("get", sort))?.rows.values() ?? []) {
      if (args[0] !== expression) continue;
      const [key, item] = [this.value(args[1], sort.key), this.value(value, sort.value)];
      if (key !== undefined && item !== undefined) entries.set(valueKey(key), [key, item]);
    }
    const rest = defaultValue(sort.value);
    return rest === undefined ? undefined : { kind: "map", entries: [...entries.values()], rest };
  }

  private data(expression: Sexpr, sort: DataSort): Value | undefined {
    const [head, ...args] = typeof expression === "string" ? [expression] : expression;
    const ctor = sort.constructors.find((candidate) => this.declarations.lookUp(candidate) === head);
    if (ctor === undefined) return undefined;
    const fields = ctor.fields.map((field, index) => this.value(args[index], field.sort));
    return fields.every((field) => field !== undefined) ? { kind: "data", ctor, fields } : undefined;
  }
}
