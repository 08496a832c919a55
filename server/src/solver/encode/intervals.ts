// Finds the `Int` terms and variables that a bit-vector can hold exactly.
import { INT_NAMES, INT_TYPES, type IntType } from "../../../../shared/src/integers";
import { memo } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { arg, forall, inRange, isOp, type OpTerm, unwrap, variable } from "../../logic/build";
import { boundsOf, flatten, toClause } from "../../logic/clauses";
import { BIT_OPS } from "../../logic/integers";
import { INT, machineSort } from "../../logic/sorts";
import type { Sort, Term, Variable } from "../../logic/term";
import { instantiate, mentions, substitute, subterms } from "../../logic/traverse";

export type Interval = readonly [min: bigint, max: bigint];

const WIDEST = 600;

export function hull(values: readonly bigint[]): Interval {
  return [values.reduce((a, b) => (a < b ? a : b)), values.reduce((a, b) => (a > b ? a : b))];
}

/** The bits of a signed vector that holds every value of the interval. */
export function widthOf([min, max]: Interval): number {
  return Math.max((min < 0n ? -min - 1n : 0n).toString(2).length, (max > 0n ? max : 0n).toString(2).length) + 1;
}

/** Bounds on the value of an `Int` term that hold whatever its variables are. */
export function intervalOf(term: Term): Interval | undefined {
  if (term.kind === "int") return [term.value, term.value];
  if (term.kind !== "op" || term.sort !== INT) return undefined;
  return narrowInterval(term);
}

const narrowInterval = derived((term: OpTerm): Interval | undefined => {
  const interval = computeInterval(term);
  return interval !== undefined && widthOf(interval) <= WIDEST ? interval : undefined;
});

function computeInterval(term: OpTerm): Interval | undefined {
  const { sort } = arg(term);
  if (sort.kind === "machine")
    return term.op === "unwrap" ? [sort.type.min, sort.type.max] : [0n, BigInt(sort.type.bits)];
  const [a, b] = (term.op === "ite" ? term.args.slice(1) : term.args).map(intervalOf);
  if (term.op === "emod" && b !== undefined && b[0] === b[1] && isPowerOfTwo(b[0])) return [0n, b[0] - 1n];
  if (a === undefined) return undefined;
  if (term.op === "neg") return [-a[1], -a[0]];
  if (b === undefined) return undefined;
  if (term.op === "ite") return hull([...a, ...b]);
  if (term.op === "add") return [a[0] + b[0], a[1] + b[1]];
  if (term.op === "sub") return [a[0] - b[1], a[1] - b[0]];
  if (term.op === "mul") return hull(a.flatMap((x) => b.map((y) => x * y)));
  // A divisor that may be zero leaves the result open.
  if (b[0] <= 0n) return undefined;
  if (term.op === "emod") return [0n, b[1] - 1n];
  if (term.op === "rem") return [a[0] < 0n ? 1n - b[1] : 0n, b[1] - 1n];
  return term.op === "div" || term.op === "ediv" ? hull([...a, 0n]) : undefined;
}

export function isPowerOfTwo(value: bigint): boolean {
  return value > 1n && (value & (value - 1n)) === 0n;
}

/** The `Int` terms that bit operations take, directly or as a machine integer. */
function feedsBits(terms: readonly Term[]): ReadonlySet<Term> {
  const [seen, fed] = [new Set<Term>(), new Set<Term>()];
  const visit = (term: Term): void => {
    if (fed.has(term) || term.sort !== INT) return;
    fed.add(term);
    if (term.kind === "op") term.args.forEach(visit);
  };
  for (const part of terms.flatMap((term) => subterms(term, seen))) {
    if (part.kind === "op" && (BIT_OPS.has(part.op) || part.sort.kind === "machine")) part.args.forEach(visit);
  }
  return fed;
}

/** A machine type with every value that the premises allow for `number`. */
function holderOf(number: Variable, premises: readonly Term[], unknown: readonly Variable[]): Sort | undefined {
  const { lower, upper } = boundsOf(number, premises, unknown);
  const [lows, highs] = [lower.map((end) => intervalOf(end)?.[0]), upper.map((end) => intervalOf(end)?.[1])];
  const holds = ({ min, max }: IntType): boolean =>
    lows.some((low) => low !== undefined && min <= low) && highs.some((high) => high !== undefined && high <= max);
  const type = Object.values(INT_TYPES)
    .toSorted((a, b) => a.bits - b.bits)
    .find(holds);
  return type && machineSort(type);
}

/** The `forall` with a machine integer for one `Int` binder that bit operations take and that its premises bound. */
export function withMachineBinder(binders: readonly Variable[], body: Term): Term | undefined {
  const [fed, { premises }] = [feedsBits([body]), toClause(body)];
  for (const binder of binders) {
    const sort = fed.has(binder) ? holderOf(binder, premises, binders) : undefined;
    if (sort === undefined) continue;
    const machine = variable(binder.name, sort);
    const renamed = binders.map((other) => (other === binder ? machine : other));
    return forall(renamed, instantiate(body, [binder], [unwrap(machine)]));
  }
  return undefined;
}

/**
 * Bit-vector terms for the `Int` variables of a query: the definition of each that has one, and a variable of a machine
 * type for each that the hypotheses keep in its range. Every model of the query gives values to the new variables.
 */
export function machineVariables(hypotheses: readonly Term[], goal: Term): ReadonlyMap<Variable, Term> {
  const facts = new Set(hypotheses.flatMap(flatten));
  const values = new Map<Variable, Term>();
  for (const fact of facts) {
    const [number, other] = isOp(fact, "le") || isOp(fact, "eq") ? fact.args : [];
    if (number?.kind !== "variable" || other === undefined || values.has(number)) continue;
    if (isOp(fact, "eq")) {
      const value = substitute(other, values);
      if (intervalOf(value) !== undefined && !mentions(value, [number])) replace(values, number, value);
    } else if (other.kind === "int") {
      const sort = INT_NAMES.filter((name) => INT_TYPES[name].max === other.value)
        .map((name) => machineSort(INT_TYPES[name]))
        .find((candidate) => flatten(inRange(candidate, number)).every((bound) => facts.has(bound)));
      if (sort !== undefined) replace(values, number, twin(number, sort));
    }
  }
  const left = [...feedsBits([...facts, goal])].filter(
    (term): term is Variable => term.kind === "variable" && !values.has(term),
  );
  const comparisons = left.length === 0 ? [] : [...facts].map((fact) => substitute(fact, values));
  for (const number of left) {
    const sort = holderOf(number, comparisons, [number]);
    if (sort !== undefined) replace(values, number, twin(number, sort));
  }
  return values;
}

/** Adds to a substitution, keeping its values free of its variables. */
function replace(values: Map<Variable, Term>, number: Variable, value: Term): void {
  for (const [other, known] of values)
    if (mentions(known, [number])) values.set(other, instantiate(known, [number], [value]));
  values.set(number, value);
}

const twins = derived((_: Variable) => new Map<Sort, Term>());

function twin(number: Variable, sort: Sort): Term {
  return memo(twins(number), sort, () => unwrap(variable(number.name, sort)));
}
