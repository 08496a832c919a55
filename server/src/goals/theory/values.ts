// Building and taking apart the terms that stand for Rust values: borrows, fields, elements and arrays.
import { nth } from "../../../../shared/src/util";
import {
  and,
  apply,
  arg,
  construct,
  eq,
  forall,
  implies,
  int,
  le,
  lt,
  op,
  select,
  unwrap,
  variable,
  wrap,
  ZERO,
} from "../../logic/build";
import { borrowSort, elementSort, INT, tupleSort } from "../../logic/sorts";
import type { Constructor, Sort, Term } from "../../logic/term";
import { unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import type { Theory } from "./theory";

export const UNIT_VALUE: Term = tuple([]);

export function tuple(elements: readonly Term[]): Term {
  return construct(nth(tupleSort(elements.map((element) => element.sort)).constructors, 0), elements);
}

function soleConstructor(sort: Sort): Constructor {
  if (sort.kind !== "data") throw new Error(`expected a value with fields, not one of the sort ${sort.name}`);
  return nth(sort.constructors, 0);
}

/** The constructor of a variant, or the only one. Opaque types and unions have none. */
export function constructorOf(sort: Sort, variant: { readonly index: number } | undefined, span: Span): Constructor {
  if (sort.kind !== "data") return unsupported(span, `the fields of \`${sort.name}\` are not modelled`);
  return nth(sort.constructors, variant?.index ?? 0);
}

/** A field of a tuple, a closure or a borrow. */
export function component(value: Term, index: number): Term {
  return select(soleConstructor(value.sort), index, value);
}

export function components(value: Term, ctor = soleConstructor(value.sort)): Term[] {
  return ctor.fields.map((_, index) => select(ctor, index, value));
}

export function withField(ctor: Constructor, value: Term, index: number, field: Term): Term {
  return construct(ctor, components(value, ctor).with(index, field));
}

export function borrow(now: Term, last: Term, id: Term): Term {
  return construct(soleConstructor(borrowSort(now.sort)), [now, last, id]);
}

export function current(value: Term): Term {
  return component(value, 0);
}

export function final(value: Term): Term {
  return component(value, 1);
}

export function identity(value: Term): Term {
  return component(value, 2);
}

/** The identity of the borrow of one field or element of a borrow, which makes final reborrows comparable. */
export function partIdentity(theory: Theory, whole: Term, index: Term): Term {
  return theory.unknown("part", "part", [whole, index], INT);
}

/** The sequence behind a slice, an array, a `Vec` or a `Seq`. */
export function sequence(value: Term): Term {
  return value.sort.kind === "sized" ? unwrap(value) : value;
}

export function lengthOf(value: Term): Term {
  return (value.sort.kind === "sized" ? value.sort.length : undefined) ?? op("len", sequence(value));
}

function inBounds(value: Term, index: Term): Term {
  return and(le(ZERO, index), lt(index, lengthOf(value)));
}

export function element(value: Term, index: Term): Term {
  const listed = value.kind === "apply" && value.symbol.listsElements && index.kind === "int";
  return listed && index.value >= 0n && index.value < value.args.length
    ? arg(value, Number(index.value))
    : op("at", sequence(value), index);
}

/** The index must be in bounds. */
export function withElement(value: Term, index: Term, replacement: Term): Term {
  if (value.kind === "apply" && value.symbol.listsElements && index.kind === "int") {
    if (index.value >= 0n && index.value < value.args.length) {
      return apply(value.symbol, value.args.with(Number(index.value), replacement));
    }
  }
  return wrap(value.sort, op("update", unwrap(value), index, replacement));
}

/** An array up to this length is spelled out, which spares the solver a quantifier. */
const SHORT_ARRAY = 8n;

/** That `property` holds of each element. */
export function everyElement(value: Term, property: (item: Term, index: Term) => Term): Term {
  const length = lengthOf(value);
  if (length.kind === "int" && length.value <= SHORT_ARRAY) {
    const indices = Array.from({ length: Number(length.value) }, (_, index) => int(index));
    return and(...indices.map((index) => property(element(value, index), index)));
  }
  const index = variable("i", INT);
  const item = op("at", sequence(value), index);
  return forall([index], implies(inBounds(value, index), property(item, index)), [[item]]);
}

/** `[a, b, c]`, of the sort of arrays of that length. */
export function arrayOf(theory: Theory, sort: Sort, elements: readonly Term[]): Term {
  const header = {
    name: "array",
    params: elements.map((item) => item.sort),
    result: sort,
    listsElements: true,
  } as const;
  const symbol = theory.symbol(`array ${sort.id}`, header, (self) => {
    const params = self.params.map((param) => variable("x", param));
    const array = apply(self, params);
    const items = params.map((param, index) => eq(op("at", unwrap(array), int(index)), param));
    return { axioms: [forall(params, and(...items), [[array]])] };
  });
  return apply(symbol, elements);
}

/** `[value; N]`. */
export function repeated(theory: Theory, sort: Sort, value: Term): Term {
  const symbol = theory.symbol(`repeat ${sort.id}`, { name: "repeat", params: [value.sort], result: sort }, (self) => {
    const [item, index] = [variable("x", elementSort(sort)), variable("i", INT)];
    const array = apply(self, [item]);
    const at = op("at", unwrap(array), index);
    return { axioms: [forall([item, index], implies(inBounds(array, index), eq(at, item)), [[at]])] };
  });
  return apply(symbol, [value]);
}

/** The same elements as a value of another array or slice sort. */
export function resized(sort: Sort, value: Term): Term {
  return wrap(sort, unwrap(value));
}
