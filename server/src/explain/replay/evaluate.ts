// Evaluates terms on values that may have holes. `undefined` means that the value depends on one.
import { memo, nth, unreachable } from "../../../../shared/src/util";
import { arg, not, unwrap, type OpTerm } from "../../logic/build";
import { boundsOf, toClause } from "../../logic/clauses";
import { definitionOf, meaningOf } from "../../logic/meanings";
import { operate, UNSPECIFIED } from "../../logic/operations";
import { isScalar } from "../../logic/sorts";
import type { Constructor, FnSymbol, Term, Variable } from "../../logic/term";
import { as, asInt, asScalar, equal, hole, record, seq, settled, Stuck, Trail, type Datum } from "./data";

export type Bindings = ReadonlyMap<Variable, Datum>;
export type Application = Extract<Term, { kind: "apply" }>;
export type Quantified = Extract<Term, { kind: "forall" | "exists" }>;

/** A term, with the values of its variables. */
export interface Closed {
  readonly term: Term;
  readonly bindings: Bindings;
}

export const LONGEST = 4096n;
const STEPS = 400_000;
const DEEPEST_CALL = 200;

export class Evaluation {
  readonly trail = new Trail();
  /** What is known to hold, and has not yet been used to fill holes. */
  pending: readonly Closed[] = [];
  private readonly applications = new Map<FnSymbol, { args: Datum; result: Datum }[]>();
  private depth = 0;

  /** `steps` is how many are left. */
  constructor(public steps = STEPS) {}

  spend(): void {
    if (this.steps-- <= 0) throw new Stuck("it runs for too long");
  }

  truth(term: Term, bindings: Bindings): boolean | undefined {
    const value = asScalar(this.value(term, bindings));
    return typeof value === "boolean" ? value : undefined;
  }

  value(term: Term, bindings: Bindings): Datum | undefined {
    this.spend();
    switch (term.kind) {
      case "int":
      case "bool":
        return term.value;
      case "variable":
        return bindings.get(term);
      case "op":
        return this.operator(term, bindings);
      case "construct": {
        const fields = this.values(term.args, bindings);
        return fields && record(fields, term.ctor.index);
      }
      case "select":
        return this.fields(this.value(arg(term), bindings), term.ctor)?.[term.index];
      case "is": {
        const whole = as("data", this.value(arg(term), bindings));
        return whole && whole.index === term.ctor.index;
      }
      case "apply": {
        const body = this.unfold(term, bindings);
        if (!body) return definitionOf(term.symbol) ? undefined : this.uninterpreted(term, bindings);
        return this.deeper(() => this.value(body.term, body.bindings));
      }
      case "forall":
      case "exists":
        return this.quantifier(term, bindings);
      case "lambda":
        return { kind: "map", get: (key) => this.value(term.body, new Map(bindings).set(term.binder, key)) };
      default:
        return unreachable(term);
    }
  }

  /** The fields of a value that `ctor` built. A hole whose sort has no other constructor takes that shape. */
  fields(datum: Datum | undefined, ctor: Constructor): readonly Datum[] | undefined {
    const open = as("hole", datum);
    if (open && ctor.sort.constructors.length === 1) this.trail.unify(open, blank(ctor));
    const whole = as("data", datum);
    return whole?.index === ctor.index ? whole.fields : undefined;
  }

  /** The body of a definition at these arguments. */
  unfold({ symbol, args }: Application, bindings: Bindings): Closed | undefined {
    const definition = definitionOf(symbol);
    const values = definition && this.values(args, bindings);
    if (!values) return undefined;
    const inner = new Map(definition.params.map((param, i) => [param, nth(values, i)]));
    return this.truth(definition.guard, inner) ? { term: definition.body, bindings: inner } : undefined;
  }

  deeper<T>(compute: () => T): T {
    if (++this.depth > DEEPEST_CALL) throw new Stuck("a logic function recurses too deeply");
    const result = compute();
    this.depth--;
    return result;
  }

  /** The bindings under which the body of a `forall` says anything, when its premises bound the binders. */
  instances(binders: readonly Variable[], body: Term, bindings: Bindings): Bindings[] | undefined {
    const [binder, ...rest] = binders;
    if (!binder) return [bindings];
    const values = this.domain(binder, binders, body, bindings);
    const found = values?.map((value) => this.instances(rest, body, new Map(bindings).set(binder, value)));
    return found?.every((it) => it !== undefined) ? found.flat() : undefined;
  }

  private values(terms: readonly Term[], bindings: Bindings): Datum[] | undefined {
    const values = terms.map((term) => this.value(term, bindings));
    return values.every((value) => value !== undefined) ? values : undefined;
  }

  private domain(binder: Variable, binders: readonly Variable[], body: Term, bindings: Bindings): Datum[] | undefined {
    const { sort } = binder;
    this.spend();
    if (sort.kind === "bool") return [false, true];
    if (sort.kind !== "int" && !isScalar(sort)) return undefined;
    const { lower, upper } = boundsOf(sort.kind === "int" ? binder : unwrap(binder), toClause(body).premises, binders);
    const numbers = (terms: readonly Term[]): bigint[] => terms.flatMap((it) => asInt(this.value(it, bindings)) ?? []);
    const limits = sort.kind === "machine" ? sort.type : undefined;
    const low = numbers(lower).reduce((a, b) => (a !== undefined && a > b ? a : b), limits?.min);
    const high = numbers(upper).reduce((a, b) => (a !== undefined && a < b ? a : b), limits?.max);
    if (low === undefined || high === undefined || high - low > LONGEST) return undefined;
    return Array.from({ length: high < low ? 0 : Number(high - low) + 1 }, (_, i) => low + BigInt(i));
  }

  private quantifier({ kind, binders, body }: Quantified, bindings: Bindings): boolean | undefined {
    const universal = kind === "forall";
    const instances = this.instances(binders, universal ? body : not(body), bindings);
    let result = instances && universal;
    for (const instance of instances ?? []) {
      const holds = this.truth(body, instance);
      if (holds === !universal) return holds;
      if (holds === undefined) result = undefined;
    }
    return result;
  }

  /** Each application is a hole of its own, of which the function's contract holds. */
  private uninterpreted({ symbol, args }: Application, bindings: Bindings): Datum | undefined {
    const values = this.values(args, bindings);
    if (!values) return undefined;
    // An input of a type parameter stands for a value of some type that has no invariant.
    const isInvariant = symbol.name === "inv" && !symbol.span && meaningOf(symbol).axioms.length === 0;
    if (isInvariant && typeof asScalar(values[0]) === "object") return true;
    const make = (): Datum => {
      this.pending = [...this.pending, ...contractAt(symbol, values)];
      return hole();
    };
    // An opaque value never takes a shape, so what is known of it has to travel with it.
    const owner = values.length === 1 && symbol.params[0]?.kind === "opaque" ? as("hole", values[0]) : undefined;
    if (owner) return this.trail.attribute(owner, symbol, make);
    const earlier = memo(this.applications, symbol, () => []);
    const same = earlier.find((it) => {
      this.spend();
      return equal(it.args, seq(values));
    });
    if (same) return same.result;
    const result = make();
    earlier.push({ args: seq(values), result });
    this.trail.remember(() => earlier.pop());
    return result;
  }

  private operator(term: OpTerm, bindings: Bindings): Datum | undefined {
    const { op } = term;
    if (op === "and" || op === "or" || op === "implies") {
      const decisive = op !== "and";
      let result: boolean | undefined = !decisive;
      for (const [i, part] of term.args.entries()) {
        const holds = this.truth(part, bindings);
        if (holds === (op === "implies" && i === 0 ? false : decisive)) return decisive;
        if (holds === undefined) result = undefined;
      }
      return result;
    }
    if (op === "not" || op === "ite") {
      const holds = this.truth(arg(term), bindings);
      if (holds === undefined) return undefined;
      return op === "not" ? !holds : this.value(arg(term, holds ? 1 : 2), bindings);
    }
    const values = this.values(term.args, bindings);
    return values && compute(term, values);
  }
}

/** The axioms that speak of just this application. */
function contractAt(symbol: FnSymbol, values: readonly Datum[]): Closed[] {
  return meaningOf(symbol).axioms.flatMap((axiom) => {
    if (values.length === 0) return [{ term: axiom, bindings: new Map() }];
    if (axiom.kind !== "forall" || axiom.binders.length !== values.length) return [];
    const { binders, triggers, body } = axiom;
    const isOwn = (term: Term): boolean =>
      term.kind === "apply" && term.symbol === symbol && term.args.every((it, i) => it === binders[i]);
    if (!triggers.some((trigger) => trigger.every(isOwn))) return [];
    return [{ term: body, bindings: new Map(binders.map((binder, i) => [binder, nth(values, i)])) }];
  });
}

export function blank(ctor: Constructor): Datum {
  return record(ctor.fields.map(hole), ctor.index);
}

function compute(term: OpTerm, values: readonly Datum[]): Datum | undefined {
  const { op } = term;
  if (op === "empty" || op === "singleton") return seq(values);
  const first = settled(nth(values, 0));
  if (op === "wrap" || op === "unwrap") return first;
  if (op === "eq") return equal(first, nth(values, 1));
  const [items, map] = [as("seq", first)?.items, as("map", first)];
  if (items) return onSequence(op, items, values);
  if (map && op === "get") return map.get(nth(values, 1));
  if (map) {
    const get = (key: Datum): Datum | undefined => {
      const same = equal(key, nth(values, 1));
      return same === undefined ? undefined : same ? values[2] : map.get(key);
    };
    return { kind: "map", get };
  }
  const scalars = values.map(asScalar);
  const result = scalars.every((it) => it !== undefined) ? operate(term, scalars) : undefined;
  return result === UNSPECIFIED ? undefined : asScalar(result as Datum | undefined);
}

function onSequence(op: OpTerm["op"], items: readonly Datum[], values: readonly Datum[]): Datum | undefined {
  if (op === "len") return BigInt(items.length);
  if (op === "count") return countOf(items, nth(values, 1));
  const others = as("seq", values[1])?.items;
  if (op === "concat") return others && seq([...items, ...others]);
  if (op === "permutation") {
    if (others?.length !== items.length) return others && false;
    const counts = (within: readonly Datum[]): Datum => seq(items.map((item) => countOf(within, item) ?? hole()));
    return equal(counts(items), counts(others));
  }
  const [index, end] = [asInt(values[1]), op === "subsequence" ? asInt(values[2]) : undefined];
  if (index === undefined || index < 0n) return undefined;
  if (op === "subsequence") {
    return end === undefined || end < index || end > items.length
      ? undefined
      : seq(items.slice(Number(index), Number(end)));
  }
  if (index >= items.length) return undefined;
  return op === "at" ? items[Number(index)] : seq(items.with(Number(index), nth(values, 2)));
}

function countOf(items: readonly Datum[], wanted: Datum): bigint | undefined {
  const matches = items.map((item) => equal(item, wanted));
  return matches.includes(undefined) ? undefined : BigInt(matches.filter(Boolean).length);
}
