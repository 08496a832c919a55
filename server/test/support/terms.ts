// Random terms and values for tests of the logic and the solver.
import fc from "fast-check";
import { INT_TYPES } from "../../../shared/src/integers";
import { nth } from "../../../shared/src/util";
import * as b from "../../src/logic/build";
import { BOOL, dataSort, INT, machineSort, mapSort, seqSort, sizedSort } from "../../src/logic/sorts";
import type { DataSort, FnSymbol, Op, Sort, Term, Variable } from "../../src/logic/term";
import type { Value } from "../../src/logic/value";

export const U8 = machineSort(INT_TYPES.u8);
export const I8 = machineSort(INT_TYPES.i8);
export const U32 = machineSort(INT_TYPES.u32);
export const INTS = seqSort(INT);
export const BYTES = sizedSort(U8);
export const LIST: DataSort = dataSort("List", "enum", () => [
  { name: "Nil", fields: [] },
  {
    name: "Cons",
    fields: [
      { name: "0", sort: INT },
      { name: "1", sort: LIST },
    ],
  },
]);
export const [NIL, CONS] = [nth(LIST.constructors, 0), nth(LIST.constructors, 1)];

/** A function of the logic. `body` gets the symbol itself, for recursion. */
export function define(
  name: string,
  sorts: Sort[],
  result: Sort,
  body: (self: FnSymbol, ...params: Term[]) => Term,
  guard: (...params: Term[]) => Term = () => b.TRUE,
) {
  const params = sorts.map((sort, index) => b.variable(`p${index}`, sort));
  const symbol: FnSymbol = b.fnSymbol({ name, notation: "function", params: sorts, result }, () => ({
    definition: { params, guard: guard(...params), body: body(symbol, ...params) },
    axioms: [],
  }));
  return (...args: Term[]) => b.apply(symbol, args);
}

export const sum = define("sum", [LIST], INT, (self, list) =>
  b.ite(b.is(NIL, list), b.ZERO, b.add(b.select(CONS, 0, list), b.apply(self, [b.select(CONS, 1, list)]))),
);

export function between(low: Term, value: Term, high: Term) {
  return b.and(b.le(low, value), b.lt(value, high));
}

export function valueArbitrary(sort: Sort, depth = 3): fc.Arbitrary<Value> {
  switch (sort.kind) {
    case "bool":
      return fc.boolean();
    case "machine":
      return fc.oneof(fc.bigInt(0n, 3n), fc.bigInt(sort.type.min, sort.type.max));
    case "char":
      return fc.constantFrom(0n, 97n, 0xd7ffn, 0xe000n, 0x10ffffn);
    case "seq":
    case "sized": {
      const exact = sort.kind === "sized" && sort.length?.kind === "int" ? Number(sort.length.value) : undefined;
      const lengths = { minLength: exact ?? 0, maxLength: exact ?? 4 };
      return fc.array(valueArbitrary(sort.element, depth), lengths).map((items) => ({ kind: "seq", items }));
    }
    case "map":
      return fc
        .tuple(valueArbitrary(sort.key), valueArbitrary(sort.value))
        .map((entry) => ({ kind: "map", entries: [entry], rest: 0n }));
    case "data":
      return fc.oneof(
        ...sort.constructors
          .slice(0, depth > 0 ? undefined : 1)
          .map((ctor) =>
            fc
              .tuple(...ctor.fields.map((field) => valueArbitrary(field.sort, depth - 1)))
              .map((fields): Value => ({ kind: "data", ctor, fields })),
          ),
      );
    default:
      return fc.oneof({ weight: 4, arbitrary: fc.bigInt(-1n, 4n) }, { weight: 1, arbitrary: fc.bigInt(-300n, 300n) });
  }
}

/** The term that spells a value out. */
export function literal(value: Value, sort: Sort): Term {
  if (typeof value === "boolean") return b.bool(value);
  if (typeof value === "bigint") return sort === INT ? b.int(value) : b.wrap(sort, b.int(value));
  if (value.kind === "data") {
    return b.construct(
      value.ctor,
      value.fields.map((field, index) => literal(field, nth(value.ctor.fields, index).sort)),
    );
  }
  if (value.kind !== "seq" || !("element" in sort)) throw new Error(`no literal of sort ${sort.name}`);
  const items = b.seqOf(
    seqSort(sort.element),
    value.items.map((item) => literal(item, sort.element)),
  );
  return sort.kind === "seq" ? items : b.wrap(sort, items);
}

/** The free variables of random formulas. */
export const INPUTS: readonly Variable[] = [INT, INT, U8, U8, I8, I8, INTS, INTS, BYTES, LIST, BOOL].map(
  (sort, index) => b.variable(`v${index}`, sort),
);

const MAP = mapSort(INT, INT);
const halve = define(
  "halve",
  [U8],
  INT,
  (_, n) => b.op("div", b.unwrap(n), b.int(2)),
  (n) => b.lt(b.unwrap(n), b.int(200)),
);
const allAbove = define("all_above", [INTS, INT], BOOL, (_, s, n) => {
  const i = b.variable("i", INT);
  return b.forall([i], b.implies(between(b.ZERO, i, b.op("len", s)), b.lt(n, b.op("at", s, i))));
});

/** A formula over `INPUTS` that is decided by `seed`. Its quantifiers have small ranges, so it can be evaluated. */
export function randomFormula(seed: number, depth = 4): Term {
  let state = seed;
  const below = (bound: number) => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return (((mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)) ^ mixed) >>> 8) % bound;
  };
  const pick = <T>(items: readonly T[]) => nth(items, below(items.length));
  const term = (sort: Sort, room: number, scope: readonly Variable[]): Term => {
    const of = (other: Sort, extra: Variable[] = []) => term(other, room - 1, [...scope, ...extra, ...extra, ...extra]);
    const names = scope.filter((name) => name.sort === sort);
    if (sort === INT && room <= 0 && below(3) === 0) return b.int(below(6) - 1);
    if (names.length > 0 && (room <= 0 || (sort !== BOOL && below(4) === 0))) return pick(names);
    const binary = (names: Op[], other: Sort) => () => b.op(pick(names), of(other), of(other));
    const quantified = () => {
      const binder = b.variable("k", pick([INT, INT, U8]));
      const range = between(
        b.ZERO,
        binder.sort === INT ? binder : b.unwrap(binder),
        b.op("len", pick(INPUTS.slice(6, 8))),
      );
      const body = of(BOOL, [binder]);
      return below(2) === 0 ? b.forall([binder], b.implies(range, body)) : b.exists([binder], b.and(range, body));
    };
    const key = b.variable("x", INT);
    const forms = new Map<Sort, (() => Term)[]>([
      [
        BOOL,
        [
          binary(["and", "or", "implies", "eq"], BOOL),
          binary(["lt", "le", "eq"], INT),
          binary(["lt", "le", "eq"], INT),
          binary(["eq"], pick([U8, I8, INTS, BYTES, LIST])),
          binary(["permutation"], INTS),
          () => b.not(of(BOOL)),
          () => b.is(CONS, of(LIST)),
          () => allAbove(of(INTS), of(INT)),
          quantified,
          quantified,
        ],
      ],
      [
        INT,
        [
          binary(["add", "sub"], INT),
          binary(["add", "sub", "mul", "div", "rem", "ediv", "emod"], INT),
          () => b.op(pick(["div", "rem", "ediv", "emod"]), b.unwrap(of(pick([U8, I8]))), b.int(pick([2, 3, 4, -2]))),
          () => b.unwrap(of(pick([U8, I8]))),
          () => b.op(pick(["countOnes", "leadingZeros", "trailingZeros"]), of(pick([U8, I8]))),
          () => b.op("len", of(INTS)),
          () => b.op(pick(["at", "at", "count"]), of(INTS), of(INT)),
          () => b.op("get", of(MAP), of(INT)),
          () => sum(of(LIST)),
          () => halve(of(U8)),
          () => b.select(CONS, 0, of(LIST)),
        ],
      ],
      [
        INTS,
        [
          binary(["concat"], INTS),
          () => b.op("singleton", of(INT)),
          () => b.emptySeq(INTS),
          () => b.op("update", of(INTS), of(INT), of(INT)),
          () => b.op("subsequence", of(INTS), of(INT), of(INT)),
        ],
      ],
      [BYTES, [() => b.wrap(BYTES, b.op("singleton", of(U8)))]],
      [LIST, [() => b.construct(CONS, [of(INT), of(LIST)]), () => b.construct(NIL, [])]],
      [MAP, [() => b.lambda(key, of(INT, [key]))]],
    ]);
    const machine = [
      binary(["bitAnd", "bitOr", "bitXor"], sort),
      () => b.op("bitAnd", of(sort), b.wrap(sort, b.int(pick([1, 7, 12])))),
      () => b.op("bitNot", of(sort)),
      () => b.op(pick(["shl", "shr", "rotl", "rotr"]), of(sort), of(INT)),
      () => b.truncate(sort, of(INT)),
      ...(sort === U8 ? [() => b.op("at", b.unwrap(of(BYTES)), of(INT))] : []),
    ];
    if (sort === MAP && room > 0 && below(2) === 0) return b.op("set", of(MAP), of(INT), of(INT));
    if (room > 0 && below(8) === 0) return b.ite(of(BOOL), of(sort), of(sort));
    return pick(forms.get(sort) ?? machine)();
  };
  return term(BOOL, depth, INPUTS);
}
