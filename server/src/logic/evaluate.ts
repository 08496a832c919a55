// Evaluates terms on concrete values. It shares nothing with the encoding, so it can check what the solver says.
import { memo, nth, unreachable } from "../../../shared/src/util";
import { arg, inRange, int, not, type OpTerm, TRUE, unwrap } from "./build";
import { boundsOf, toClause } from "./clauses";
import { definitionOf } from "./meanings";
import { operate, UNSPECIFIED } from "./operations";
import { isScalar } from "./sorts";
import type { FnSymbol, Sort, Term, Variable } from "./term";
import { type Value, valueKey } from "./value";

/** Gives values to what the logic leaves open. Wherever it gives none, so may the evaluation. */
export interface Interpretation {
  variable?(variable: Variable): Value | undefined;
  /** A function without a definition or outside its guard, or an operator or a field outside its domain. */
  unspecified?(term: Term, args: readonly Value[]): Value | undefined;
  /** Values to try for a binder that has no small range. `all` says that the sort has no others. */
  samples?(sort: Sort): { readonly values: readonly Value[]; readonly all: boolean };
  /** Gets to evaluate each instance of a quantifier, as often as it likes, and may change its own values in between. */
  instance?(evaluate: () => boolean | undefined): boolean | undefined;
}

interface Scope {
  readonly bindings: ReadonlyMap<Variable, Value>;
  readonly done: Map<Term, Value | undefined>;
}

const LARGEST_RANGE = 5000n;
const LARGEST_NUMBER = 1n << 8192n;
const DEEPEST_CALL = 300;

export class Evaluator {
  /** Set when a quantifier was taken to hold because it held on every sample. */
  sampled = false;
  private readonly top: Scope = { bindings: new Map(), done: new Map() };
  private readonly calls = new Map<FnSymbol, Map<string, Value | undefined>>();
  private depth = 0;
  private steps = 0;

  /** `budget` bounds the steps of each call of `evaluate`. */
  constructor(
    private readonly interpretation: Interpretation = {},
    private readonly budget = 200_000,
  ) {}

  /** `undefined` when the value cannot be told. */
  evaluate(term: Term, bindings?: ReadonlyMap<Variable, Value>): Value | undefined {
    this.steps = this.budget;
    return this.value(term, bindings === undefined ? this.top : { bindings, done: new Map() });
  }

  private value(term: Term, scope: Scope): Value | undefined {
    if (term.kind === "int" || term.kind === "bool") return term.value;
    if (scope.done.has(term)) return scope.done.get(term);
    if (this.steps-- <= 0) return undefined;
    const value = this.compute(term, scope);
    if (typeof value === "bigint" && (value > LARGEST_NUMBER || value < -LARGEST_NUMBER)) return undefined;
    if (this.steps > 0) scope.done.set(term, value);
    return value;
  }

  private values(terms: readonly Term[], scope: Scope): readonly Value[] | undefined {
    const values: Value[] = [];
    for (const term of terms) {
      const value = this.value(term, scope);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return values;
  }

  private compute(term: Exclude<Term, { kind: "int" | "bool" }>, scope: Scope): Value | undefined {
    switch (term.kind) {
      case "variable":
        return scope.bindings.get(term) ?? this.interpretation.variable?.(term);
      case "op":
        return this.operator(term, scope);
      case "apply": {
        const args = this.values(term.args, scope);
        return args && this.call(term, args);
      }
      case "construct": {
        const fields = this.values(term.args, scope);
        return fields && { kind: "data", ctor: term.ctor, fields };
      }
      case "select":
      case "is": {
        const whole = this.value(arg(term), scope);
        if (typeof whole !== "object" || whole.kind !== "data") return undefined;
        if (term.kind === "is") return whole.ctor === term.ctor;
        return whole.ctor === term.ctor ? whole.fields[term.index] : this.interpretation.unspecified?.(term, [whole]);
      }
      case "forall":
        return this.always(term.binders, term.body, scope);
      case "exists": {
        const never = this.always(term.binders, not(term.body), scope);
        return never === undefined ? undefined : !never;
      }
      case "lambda":
        return { kind: "map", entries: [], rest: (key) => this.value(term.body, bind(scope, term.binder, key)) };
      default:
        return unreachable(term);
    }
  }

  private operator(term: OpTerm, scope: Scope): Value | undefined {
    if (term.op === "and" || term.op === "or" || term.op === "implies") {
      const decisive = term.op !== "and";
      let result: boolean | undefined = !decisive;
      for (const [index, part] of term.args.entries()) {
        const value = this.value(part, scope);
        if (value === (term.op === "implies" && index === 0 ? false : decisive)) return decisive;
        if (value === undefined) result = undefined;
      }
      return result;
    }
    if (term.op === "not" || term.op === "ite") {
      const condition = this.value(arg(term), scope);
      if (condition === undefined) return undefined;
      return term.op === "not" ? condition === false : this.value(arg(term, condition === true ? 1 : 2), scope);
    }
    const args = this.values(term.args, scope);
    const result = args && operate(term, args);
    return result === UNSPECIFIED ? this.interpretation.unspecified?.(term, args ?? []) : result;
  }

  private call(term: Extract<Term, { kind: "apply" }>, args: readonly Value[]): Value | undefined {
    if (term.symbol.listsElements) return { kind: "seq", items: args };
    const definition = definitionOf(term.symbol);
    if (definition === undefined) return this.interpretation.unspecified?.(term, args);
    const known = memo(this.calls, term.symbol, () => new Map<string, Value | undefined>());
    const key = args.map(valueKey).join();
    if (known.has(key)) return known.get(key);
    if (this.depth >= DEEPEST_CALL) return undefined;
    const bindings = new Map(definition.params.map((param, index) => [param, nth(args, index)]));
    const scope: Scope = { bindings, done: new Map() };
    this.depth++;
    const defined = this.value(definition.guard, scope);
    const open = defined === false ? this.interpretation.unspecified?.(term, args) : undefined;
    const result = defined === true ? this.value(definition.body, scope) : open;
    this.depth--;
    // A `?` is a computed map, which the key does not tell from another.
    if (result !== undefined && !key.includes("?")) known.set(key, result);
    return result;
  }

  private always(binders: readonly Variable[], body: Term, scope: Scope): boolean | undefined {
    const binder = binders[0];
    if (binder === undefined) {
      let tries = 0;
      const evaluate = (): boolean | undefined => {
        if (tries++ > 0) this.calls.clear();
        const value = this.value(body, { bindings: scope.bindings, done: new Map() });
        return value === undefined ? undefined : value === true;
      };
      return this.interpretation.instance === undefined ? evaluate() : this.interpretation.instance(evaluate);
    }
    const domain = this.range(binder, binders, body, scope) ?? this.interpretation.samples?.(binder.sort);
    let result = domain === undefined ? undefined : true;
    for (const value of domain?.values ?? []) {
      const holds = this.steps-- > 0 ? this.always(binders.slice(1), body, bind(scope, binder, value)) : undefined;
      if (holds === false) return false;
      if (holds === undefined && domain?.all !== false) result = undefined;
      if (this.steps > 0) continue;
      if (domain?.all !== false) return undefined;
      break;
    }
    if (domain?.all === false) this.sampled = true;
    return result;
  }

  /** Every value of an integer binder that the premises allow, if they are few. */
  private range(
    binder: Variable,
    binders: readonly Variable[],
    body: Term,
    scope: Scope,
  ): { readonly values: readonly Value[]; readonly all: boolean } | undefined {
    const { sort } = binder;
    if (sort.kind === "bool") return { values: [false, true], all: true };
    if (sort.kind !== "int" && !isScalar(sort)) return undefined;
    const { lower, upper } = boundsOf(sort.kind === "int" ? binder : unwrap(binder), toClause(body).premises, binders);
    const numbers = (terms: readonly Term[]): bigint[] =>
      terms.map((term) => this.value(term, scope)).filter((value) => typeof value === "bigint");
    const [lows, highs] = [numbers(lower), numbers(upper)];
    if (sort.kind === "machine") [lows[lows.length], highs[highs.length]] = [sort.type.min, sort.type.max];
    if (lows.length === 0 || highs.length === 0) return undefined;
    const [low, high] = [lows.reduce((a, b) => (a > b ? a : b)), highs.reduce((a, b) => (a < b ? a : b))];
    if (high - low > LARGEST_RANGE) return undefined;
    const values = Array.from({ length: high < low ? 0 : Number(high - low) + 1 }, (_, index) => low + BigInt(index));
    return { values: sort.kind === "char" ? values.filter((n) => inRange(sort, int(n)) === TRUE) : values, all: true };
  }
}

function bind(scope: Scope, binder: Variable, value: Value): Scope {
  return { bindings: new Map(scope.bindings).set(binder, value), done: new Map() };
}
