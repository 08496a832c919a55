// Gives each term a partly known value, and sets up the tasks that tie it to the values of its parts.
import { INT_TYPES } from "../../../../shared/src/integers";
import { nth, unreachable } from "../../../../shared/src/util";
import { arg, isOp, type OpTerm } from "../../logic/build";
import { CHAR_MAX, SURROGATES } from "../../logic/integers";
import { isRecursive, meaningOf } from "../../logic/meanings";
import { operate, UNSPECIFIED } from "../../logic/operations";
import { BOOL, INT } from "../../logic/sorts";
import type { Constructor, FnSymbol, Sort, Term, Variable } from "../../logic/term";
import { mentions } from "../../logic/traverse";
import type { Value } from "../../logic/value";
import { Applications } from "./applications";
import { boundProduct, equal, less, sum } from "./numbers";
import { headOf, quantified } from "./quantifiers";
import { concat, count, element, permutation, subsequence, update } from "./sequences";
import { isCell, type Part, type Store } from "./store";

export interface Scope {
  readonly outer?: Scope;
  readonly binders: readonly Variable[];
  readonly values: Map<Term, Part>;
}

const LARGEST_NUMBER = 1n << 8192n;

function isNumber(value: Part | Value): value is Part & Value {
  return typeof value !== "object" || value.kind === "float" || value.kind === "real";
}

export class Terms {
  readonly top: Scope = { binders: [], values: new Map() };
  readonly table: Applications;
  private readonly loaded = new Map<FnSymbol, true>();

  constructor(readonly store: Store) {
    this.table = new Applications(store);
  }

  bind(outer: Scope, binders: readonly Variable[], values: readonly Part[]): Scope {
    return { outer, binders, values: new Map(binders.map((binder, index) => [binder, nth(values, index)])) };
  }

  assume(term: Term, scope: Scope): void {
    if (isOp(term, "and")) for (const part of term.args) this.assume(part, scope);
    else if (isOp(term, "eq")) this.store.unify(this.value(arg(term), scope), this.value(arg(term, 1), scope));
    else this.store.unify(this.value(term, scope), true);
  }

  value(term: Term, inner: Scope): Part {
    if (term.kind === "int" || term.kind === "bool") return term.value;
    let scope = inner;
    while (scope.outer && !mentions(term, scope.binders)) scope = scope.outer;
    const known = scope.values.get(term);
    if (known !== undefined) return known;
    this.store.spend();
    const value = this.compute(term, scope);
    // An axiom may have led back to this very term.
    const meanwhile = scope.values.get(term);
    if (meanwhile === undefined) this.store.put(scope.values, term, value);
    else this.store.unify(meanwhile, value);
    return value;
  }

  private compute(term: Exclude<Term, { kind: "int" | "bool" }>, scope: Scope): Part {
    const { store } = this;
    const of = (part: Term): Part => this.value(part, scope);
    switch (term.kind) {
      case "variable":
        return store.fresh(term.sort);
      case "op":
        return this.connective(term, of) ?? this.operator(term, term.args.map(of));
      case "apply":
        return this.call(term, term.args.map(of));
      case "construct":
        return { kind: "data", ctor: term.ctor, fields: term.args.map(of) };
      case "select": {
        const whole = of(arg(term));
        return store.derive(term.sort, () => {
          const found = store.look(whole);
          const fits = typeof found === "object" && found.kind === "data" && found.ctor === term.ctor;
          return fits ? found.fields[term.index] : undefined;
        });
      }
      case "is":
        return this.test(term.ctor, of(arg(term)));
      case "forall":
      case "exists":
        return quantified(this, term, term.binders, scope);
      case "lambda": {
        const at = (key: Part): Part => this.value(term.body, this.bind(scope, [term.binder], [key]));
        return { kind: "lambda", id: store.freshId(), at };
      }
      default:
        return unreachable(term);
    }
  }

  private test(ctor: Constructor, whole: Part): Part {
    const { store } = this;
    const result = store.derive(BOOL, () => {
      const found = store.look(whole);
      if (isCell(found)) return found.excluded.includes(ctor) ? false : undefined;
      return typeof found === "object" && found.kind === "data" && found.ctor === ctor;
    });
    this.once(result, (truth) => (truth ? store.unify(whole, store.built(ctor)) : store.exclude(whole, ctor)));
    return result;
  }

  /** Calls `then` when a truth value that is open now has been decided. */
  private once(truth: Part, then: (truth: boolean) => void): void {
    if (!isCell(truth)) return;
    this.store.when(() => {
      const found = this.store.look(truth);
      return typeof found === "boolean" && (then(found), true);
    });
  }

  negation(truth: Part): Part {
    const { store } = this;
    const result = store.derive(BOOL, () => {
      const found = store.look(truth);
      return typeof found === "boolean" ? !found : undefined;
    });
    this.once(result, (value) => store.unify(truth, !value));
    return result;
  }

  /** A disjunction if `decisive` is `true`, and else a conjunction. What follows a decisive part is not looked at. */
  junction<T>(decisive: boolean, parts: readonly T[], truthOf: (part: T) => Part): Part {
    const { store } = this;
    const open: Part[] = [];
    for (const part of parts) {
      const truth = store.peek(truthOf(part));
      if (truth === decisive) return decisive;
      if (isCell(truth)) open.push(truth);
    }
    if (open.length <= 1) return open[0] ?? !decisive;
    const result = store.fresh(BOOL);
    store.when(() => {
      const truths = open.map((part) => store.look(part));
      const [first, second] = truths.filter(isCell);
      const claim = store.look(result);
      if (truths.includes(decisive)) store.unify(result, decisive);
      else if (!first) store.unify(result, !decisive);
      else if (claim === !decisive) for (const truth of truths) store.unify(truth, claim);
      else if (!second) store.unify(result, first);
      else return (claim === decisive && store.need(first), false);
      return true;
    });
    return result;
  }

  private choice(sort: Sort, condition: Part, branch: (truth: boolean) => Part): Part {
    return this.store.derive(sort, () => {
      const truth = this.store.need(condition);
      return typeof truth === "boolean" ? branch(truth) : undefined;
    });
  }

  private connective(term: OpTerm, of: (part: Term) => Part): Part | undefined {
    if (term.op === "and" || term.op === "or") return this.junction(term.op === "or", term.args, of);
    if (term.op === "ite") return this.choice(term.sort, of(arg(term)), (truth) => of(arg(term, truth ? 1 : 2)));
    if (term.op !== "implies") return undefined;
    const premise = of(arg(term));
    const result = this.choice(BOOL, premise, (truth) => !truth || of(arg(term, 1)));
    this.once(result, (truth) => truth || this.store.unify(premise, true));
    return result;
  }

  private operator(term: OpTerm, args: readonly Part[]): Part {
    const { store } = this;
    const { op, sort } = term;
    const [a = 0n, b = 0n, c = 0n] = args;
    if (term.args[0]?.sort === INT) {
      if (op === "add" || op === "sub") return sum(store, a, b, op);
      if (op === "neg") return sum(store, 0n, a, "sub");
      if (op === "lt") return less(store, a, b);
      if (op === "le") return this.negation(less(store, b, a));
    }
    if (op === "not") return this.negation(a);
    if (op === "eq") return equal(store, a, b);
    if (op === "unwrap") return a;
    if (op === "wrap") return store.derive(sort, () => (this.fits(a, sort) ? a : undefined));
    if (op === "empty" || op === "singleton") return { kind: "seq", items: args };
    if (op === "len") return store.lengthOf(a);
    if (op === "at") return element(store, this.table, sort, a, b);
    if (op === "concat") return concat(store, sort, a, b);
    if (op === "subsequence") return subsequence(store, sort, a, b, c);
    if (op === "update") return update(store, sort, a, b, c);
    if (op === "count") return count(store, a, b);
    if (op === "permutation") return permutation(store, a, b);
    if (op === "set") return { kind: "update", base: a, key: b, value: c };
    if (op === "get") return this.lookUp(term, a, b);
    const result = store.derive(sort, () => {
      const values = args.map((part) => store.need(part));
      const value = values.every(isNumber) ? operate(term, values) : undefined;
      if (value === undefined || value === UNSPECIFIED || !isNumber(value)) return undefined;
      return typeof value === "bigint" && (value > LARGEST_NUMBER || value < -LARGEST_NUMBER) ? undefined : value;
    });
    if (op === "mul" && sort === INT && isCell(result)) boundProduct(store, a, b, result);
    return result;
  }

  /** Out of range nothing is known of `wrap`, and such a term may stand on a path that is not taken. */
  private fits(base: Part, sort: Sort): boolean {
    const { low, high } = this.store.rangeOf(sort.kind === "sized" ? this.store.lengthOf(base) : base);
    const within = (least: bigint, most: bigint): boolean =>
      low !== undefined && high !== undefined && least <= low && high <= most;
    if (sort.kind === "machine") return within(sort.type.min, sort.type.max);
    if (sort.kind !== "sized") return within(0n, SURROGATES.first - 1n) || within(SURROGATES.last + 1n, CHAR_MAX);
    if (sort.length === undefined) return within(0n, INT_TYPES.usize.max);
    return sort.length.kind === "int" && within(sort.length.value, sort.length.value);
  }

  private lookUp(term: OpTerm, map: Part, key: Part): Part {
    const { store } = this;
    const { result, isNew } = this.table.resultOf(headOf(term), [map, key], term.sort);
    if (!isNew) return result;
    store.when(() => {
      const found = store.look(map);
      if (typeof found !== "object" || (found.kind !== "lambda" && found.kind !== "update")) return false;
      const value =
        found.kind === "lambda"
          ? found.at(key)
          : this.choice(term.sort, equal(store, found.key, key), (truth) =>
              truth ? found.value : this.lookUp(term, found.base, key),
            );
      return (store.unify(result, value), true);
    });
    return result;
  }

  private call(term: Extract<Term, { kind: "apply" }>, args: readonly Part[]): Part {
    const { store } = this;
    const { symbol, sort } = term;
    const { definition, axioms } = meaningOf(symbol);
    if (definition === undefined) {
      const { result } = this.table.resultOf(headOf(term), args, sort);
      if (this.loaded.has(symbol)) return result;
      store.put(this.loaded, symbol, true);
      for (const axiom of axioms) this.assume(axiom, this.top);
      return result;
    }
    const scope = this.bind(this.top, definition.params, args);
    const recursive = isRecursive(symbol);
    return store.derive(sort, () => {
      // A recursion on unknown arguments might never end.
      if (recursive && args.map((part) => store.need(part)).some(isUndecided)) return undefined;
      return store.need(this.value(definition.guard, scope)) === true ? this.value(definition.body, scope) : undefined;
    });
  }
}

function isUndecided(value: Part): boolean {
  return isCell(value) && value.sort.kind !== "opaque" && value.sort.kind !== "map";
}
