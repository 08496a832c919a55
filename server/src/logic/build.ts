// Builds terms. Equal terms are shared, ill-sorted ones throw, and each builder does the simplifications that need no
// context. Where an operator is unspecified it stays as it is, since two uses of it must agree.
import { INT_TYPES, wrapInt } from "../../../shared/src/integers";
import { lazy, nth } from "../../../shared/src/util";
import { derived } from "../db/queries";
import { arithmetic, BIT_OPS, bitwise, CHAR_MAX, SURROGATES } from "./integers";
import { freshId, WeakTable } from "./intern";
import { illSorted, resultSort } from "./signatures";
import { baseSort, BOOL, INT, intTypeOf, isScalar, mapSort } from "./sorts";
import type { Constructor, FnSymbol, Meaning, Op, Sort, Term, Variable } from "./term";

export type OpTerm = Extract<Term, { kind: "op" }>;
export type Triggers = readonly (readonly Term[])[];

const table = new WeakTable<Term>();

function ids(terms: readonly Term[]): string {
  let text = "";
  for (const term of terms) text += `,${term.id}`;
  return text;
}

function node(name: Op, sort: Sort, args: readonly Term[]): Term {
  return table.intern(`${name}${sort.id}${ids(args)}`, (id) => ({
    kind: "op",
    id,
    sort,
    op: name,
    args,
    free: undefined,
  }));
}

function check(name: string, args: readonly Term[], sorts: readonly Sort[]): void {
  if (args.length === sorts.length && args.every((arg, index) => arg.sort === sorts[index])) return;
  throw illSorted(`${name}[${sorts.map((sort) => `${sort.name}#${sort.id}`).join(", ")}]`, args);
}

export function isOp<Name extends Op>(term: Term, name: Name): term is OpTerm & { readonly op: Name } {
  return term.kind === "op" && term.op === name;
}

/** The argument of an operator, an application or a constructor. */
export function arg(term: { readonly args: readonly Term[] }, index = 0): Term {
  return nth(term.args, index);
}

export const TRUE: Term = { kind: "bool", id: freshId(), sort: BOOL, value: true };
export const FALSE: Term = { kind: "bool", id: freshId(), sort: BOOL, value: false };

export function bool(value: boolean): Term {
  return value ? TRUE : FALSE;
}

export function int(value: bigint | number): Term {
  return table.intern(`#${BigInt(value)}`, (id) => ({ kind: "int", id, sort: INT, value: BigInt(value) }));
}

export const ZERO: Term = int(0);
export const ONE: Term = int(1);

export function variable(name: string, sort: Sort): Variable {
  return { kind: "variable", id: freshId(), sort, name };
}

/** The value of an `int`, machine integer or `char` literal. */
export function literalValue(term: Term): bigint | undefined {
  if (term.kind === "int") return term.value;
  if (!isOp(term, "wrap")) return undefined;
  const inner = arg(term);
  return inner.kind === "int" && inRange(term.sort, inner) === TRUE ? inner.value : undefined;
}

/** That `base`, an `int` or a `seq`, is the `unwrap` of some value of `sort`. */
export function inRange(sort: Sort, base: Term): Term {
  if (sort.kind === "machine") return and(le(int(sort.type.min), base), le(base, int(sort.type.max)));
  if (sort.kind === "sized") {
    const length = op("len", base);
    return sort.length === undefined ? le(length, int(INT_TYPES.usize.max)) : eq(length, sort.length);
  }
  if (sort.kind !== "char") throw illSorted(`inRange[${sort.name}]`, [base]);
  const scalar = or(lt(base, int(SURROGATES.first)), lt(int(SURROGATES.last), base));
  return and(le(ZERO, base), le(base, int(CHAR_MAX)), scalar);
}

export function op(name: Op, ...args: readonly Term[]): Term {
  return opOf(name, args);
}

/** `op` for a list that may be too long to spread. */
export function opOf(name: Op, args: readonly Term[]): Term {
  const sort = resultSort(name, args);
  if (name === "and" || name === "or") return junction(name, args);
  const a = nth(args, 0);
  return simplified(name, sort, a, args[1] ?? a, args[2] ?? a) ?? node(name, sort, args);
}

function junction(name: "and" | "or", args: readonly Term[]): Term {
  const [unit, zero] = name === "and" ? [TRUE, FALSE] : [FALSE, TRUE];
  const parts = new Set<Term>();
  for (const term of args) {
    if (term === zero) return zero;
    // Long ones stay nested, or a path condition that grows by one conjunct at a time would be quadratic.
    if (isOp(term, name) && term.args.length <= 8) for (const part of term.args) parts.add(part);
    else if (term !== unit) parts.add(term);
  }
  for (const part of parts) if (isOp(part, "not") && parts.has(arg(part))) return zero;
  const list = [...parts];
  return list.length <= 1 ? (list[0] ?? unit) : node(name, BOOL, list);
}

function simplified(name: Op, sort: Sort, a: Term, b: Term, c: Term): Term | undefined {
  if (BIT_OPS.has(name)) {
    const [x, y] = [literalValue(a), literalValue(b)];
    const value = x === undefined || y === undefined ? undefined : bitwise(name, intTypeOf(a.sort), x, y);
    return value === undefined ? undefined : sort === INT ? int(value) : wrap(sort, int(value));
  }
  switch (name) {
    case "not":
      return a.kind === "bool" ? bool(!a.value) : isOp(a, "not") ? arg(a) : undefined;
    case "implies":
      if (a === FALSE || b === TRUE || a === b) return TRUE;
      return a === TRUE ? b : b === FALSE ? not(a) : undefined;
    case "ite":
      return simplifiedIte(a, b, c);
    case "eq":
      return simplifiedEq(a, b);
    case "lt":
    case "le":
      if (a === b) return bool(name === "le");
      return a.kind === "int" && b.kind === "int" ? bool(a.value < b.value) : undefined;
    case "neg":
      return a.kind === "int" ? int(-a.value) : isOp(a, "neg") ? arg(a) : undefined;
    case "add":
    case "sub":
    case "mul":
    case "div":
    case "rem":
    case "ediv":
    case "emod":
      return simplifiedArithmetic(name, a, b);
    case "unwrap":
      if (isOp(a, "wrap")) return arg(a);
      return undefined;
    case "len":
      return knownLength(a);
    case "at":
      return b.kind === "int" ? knownElement(a, b.value) : undefined;
    case "concat":
      return isOp(a, "empty") ? b : isOp(b, "empty") ? a : undefined;
    case "permutation":
      return a === b ? TRUE : undefined;
    case "get":
      return isOp(a, "set") && arg(a, 1) === b ? arg(a, 2) : undefined;
    default:
      return undefined;
  }
}

function simplifiedIte(condition: Term, yes: Term, no: Term): Term | undefined {
  if (condition === TRUE || yes === no) return yes;
  if (condition === FALSE) return no;
  if (yes.kind === "bool") return yes.value ? or(condition, no) : and(not(condition), no);
  if (no.kind === "bool") return no.value ? implies(condition, yes) : and(condition, yes);
  if (isOp(yes, "wrap") && isOp(no, "wrap")) return wrap(yes.sort, ite(condition, arg(yes), arg(no)));
  return undefined;
}

function simplifiedEq(a: Term, b: Term): Term | undefined {
  if (a === b) return TRUE;
  if (a.kind === "int" && b.kind === "int") return FALSE;
  if (a.kind === "bool") return a.value ? b : not(b);
  if (b.kind === "bool") return b.value ? a : not(a);
  if (isOp(a, "wrap") && isOp(b, "wrap")) return eq(arg(a), arg(b));
  if (a.kind !== "construct" || b.kind !== "construct") return undefined;
  const pairs = a.ctor === b.ctor ? a.args.map((field, index) => eq(field, arg(b, index))) : [FALSE];
  return junction("and", pairs);
}

/** Folding stops here, so that repeated squaring cannot exhaust the memory. */
const LARGEST_FACTOR = 1n << 4096n;

function simplifiedArithmetic(name: Op, a: Term, b: Term): Term | undefined {
  if (a.kind === "int" && b.kind === "int") {
    if (name === "mul" && (a.value > LARGEST_FACTOR || a.value < -LARGEST_FACTOR)) return undefined;
    const value = arithmetic(name, a.value, b.value);
    return value === undefined ? undefined : int(value);
  }
  if (name === "add" || name === "sub") {
    if (b === ZERO) return a;
    if (a === ZERO && name === "add") return b;
    if (a === b && name === "sub" && a.sort === INT) return ZERO;
    if (b.kind !== "int" || !(isOp(a, "add") || isOp(a, "sub"))) return undefined;
    const inner = arg(a, 1);
    if (inner.kind !== "int") return undefined;
    const total = (a.op === "add" ? inner.value : -inner.value) + (name === "add" ? b.value : -b.value);
    return total < 0n ? sub(arg(a), int(-total)) : add(arg(a), int(total));
  }
  if (name === "mul") return a === ZERO || b === ONE ? a : b === ZERO || a === ONE ? b : undefined;
  return b !== ONE ? undefined : name === "div" || name === "ediv" ? a : ZERO;
}

/** The length of a sequence that is spelled out element by element. */
function spelledLength(seq: Term): number | undefined {
  if (seq.kind !== "op") return undefined;
  if (seq.op === "empty") return 0;
  if (seq.op === "singleton") return 1;
  if (seq.op !== "concat" && seq.op !== "update") return undefined;
  return compoundLength(seq);
}

const compoundLength = derived((seq: OpTerm): number | undefined => {
  const [left, second] = [spelledLength(arg(seq)), arg(seq, 1)];
  if (left === undefined) return undefined;
  if (seq.op === "update") return second.kind === "int" && second.value >= 0n && second.value < left ? left : undefined;
  const right = spelledLength(second);
  return right === undefined || left + right > 2 ** 40 ? undefined : left + right;
});

function knownLength(seq: Term): Term | undefined {
  if (isOp(seq, "unwrap")) {
    const { sort } = arg(seq);
    return sort.kind === "sized" && sort.length?.kind === "int" ? sort.length : undefined;
  }
  const length = spelledLength(seq);
  return length === undefined ? undefined : int(length);
}

function knownElement(whole: Term, position: bigint): Term | undefined {
  if (position < 0n || position >= (spelledLength(whole) ?? 0)) return undefined;
  for (let seq = whole, index = Number(position); seq.kind === "op";) {
    if (seq.op === "singleton") return arg(seq);
    if (seq.op === "update" && arg(seq, 1) === int(index)) return arg(seq, 2);
    const left = spelledLength(arg(seq)) ?? 0;
    [seq, index] = index < left ? [arg(seq), index] : [arg(seq, 1), index - left];
  }
  return undefined;
}

export function not(term: Term): Term {
  return opOf("not", [term]);
}

export function and(...terms: readonly Term[]): Term {
  return opOf("and", terms);
}

export function or(...terms: readonly Term[]): Term {
  return opOf("or", terms);
}

export function implies(a: Term, b: Term): Term {
  return opOf("implies", [a, b]);
}

export function ite(condition: Term, yes: Term, no: Term): Term {
  return opOf("ite", [condition, yes, no]);
}

export function eq(a: Term, b: Term): Term {
  return opOf("eq", [a, b]);
}

export function add(a: Term, b: Term): Term {
  return opOf("add", [a, b]);
}

export function sub(a: Term, b: Term): Term {
  return opOf("sub", [a, b]);
}

export function lt(a: Term, b: Term): Term {
  return opOf("lt", [a, b]);
}

export function le(a: Term, b: Term): Term {
  return opOf("le", [a, b]);
}

export function unwrap(term: Term): Term {
  return opOf("unwrap", [term]);
}

export function wrap(sort: Sort, term: Term): Term {
  check("wrap", [term], [baseSort(sort)]);
  return isOp(term, "unwrap") && arg(term).sort === sort ? arg(term) : node("wrap", sort, [term]);
}

export function truncate(sort: Sort, term: Term): Term {
  check("truncate", [term], [INT]);
  const type = intTypeOf(sort);
  if (term.kind === "int") return wrap(sort, int(wrapInt(term.value, type)));
  if (isOp(term, "unwrap") && isScalar(arg(term).sort)) {
    const from = arg(term).sort;
    const { min, max } = from.kind === "machine" ? from.type : { min: 0n, max: CHAR_MAX };
    if (type.min <= min && max <= type.max) return wrap(sort, term);
  }
  return node("truncate", sort, [term]);
}

export function emptySeq(sort: Sort): Term {
  if (sort.kind !== "seq") throw illSorted(`empty[${sort.name}]`, []);
  return node("empty", sort, []);
}

/** The sequence of `elements`, as a balanced tree, so that a long one is not deep. */
export function seqOf(sort: Sort, elements: readonly Term[]): Term {
  if (elements.length <= 1) return elements[0] === undefined ? emptySeq(sort) : op("singleton", elements[0]);
  const half = Math.ceil(elements.length / 2);
  return op("concat", seqOf(sort, elements.slice(0, half)), seqOf(sort, elements.slice(half)));
}

export function floatOfBits(sort: Sort, bits: bigint): Term {
  if (sort.kind !== "float") throw illSorted(`floatOfBits[${sort.name}]`, []);
  return node("floatOfBits", sort, [int(BigInt.asUintN(sort.bits, bits))]);
}

export function apply(symbol: FnSymbol, args: readonly Term[]): Term {
  check(symbol.name, args, symbol.params);
  return table.intern(`@${symbol.id}${ids(args)}`, (id) => ({ kind: "apply", id, sort: symbol.result, symbol, args }));
}

export function construct(ctor: Constructor, args: readonly Term[]): Term {
  const { sort, fields } = ctor;
  check(
    `${sort.name}::${ctor.name}`,
    args,
    fields.map((field) => field.sort),
  );
  const whole = args[0]?.kind === "select" && sort.constructors.length === 1 ? args[0].args[0] : undefined;
  const isField = (field: Term, index: number): boolean =>
    field.kind === "select" && field.index === index && field.args[0] === whole;
  if (whole?.sort === sort && args.every(isField)) return whole;
  return table.intern(`+${sort.id}.${ctor.index}${ids(args)}`, (id) => ({ kind: "construct", id, sort, ctor, args }));
}

export function select(ctor: Constructor, index: number, term: Term): Term {
  if (term.sort !== ctor.sort) check(`select ${index}`, [term], [ctor.sort]);
  if (term.kind === "construct" && term.ctor === ctor) return arg(term, index);
  const { sort } = nth(ctor.fields, index);
  const key = `.${ctor.index}.${index},${term.id}`;
  return table.intern(key, (id) => ({ kind: "select", id, sort, ctor, index, args: [term] }));
}

export function is(ctor: Constructor, term: Term): Term {
  if (term.sort !== ctor.sort) check(`is ${ctor.name}`, [term], [ctor.sort]);
  if (term.kind === "construct") return bool(term.ctor === ctor);
  if (ctor.sort.constructors.length === 1) return TRUE;
  return table.intern(`?${ctor.index},${term.id}`, (id) => ({ kind: "is", id, sort: BOOL, ctor, args: [term] }));
}

export function quantifier(
  kind: "forall" | "exists",
  binders: readonly Variable[],
  body: Term,
  triggers: Triggers = [],
): Term {
  check(kind, [body], [BOOL]);
  // No sort is empty, so a constant body decides the quantifier.
  if (binders.length === 0 || body.kind === "bool") return body;
  const key = `${kind}${body.id}${ids(binders)}|${triggers.map(ids).join("|")}`;
  return table.intern(key, (id) => ({ kind, id, sort: BOOL, binders, triggers, body }));
}

export function forall(binders: readonly Variable[], body: Term, triggers: Triggers = []): Term {
  return quantifier("forall", binders, body, triggers);
}

export function exists(binders: readonly Variable[], body: Term, triggers: Triggers = []): Term {
  return quantifier("exists", binders, body, triggers);
}

export function lambda(binder: Variable, body: Term): Term {
  const sort = mapSort(binder.sort, body.sort);
  return table.intern(`\\${binder.id},${body.id}`, (id) => ({ kind: "lambda", id, sort, binder, body }));
}

export function fnSymbol(header: Omit<FnSymbol, "id" | "meaning">, compute: () => Meaning): FnSymbol {
  const meaning = lazy(compute);
  return {
    ...header,
    id: freshId(),
    get meaning() {
      return meaning();
    },
  };
}
