// Rewrites terms into equivalent ones that are easier to read, and splits formulas into their parts.
import { memo } from "../../../shared/src/util";
import { add, arg, FALSE, forall, implies, int, is, isOp, ite, not, op, select, sub } from "./build";
import { TRUE, unwrap, ZERO } from "./build";
import { flatten } from "./clauses";
import { definitionOf, isRecursive } from "./meanings";
import { BOOL, INT } from "./sorts";
import type { FnSymbol, Term, Variable } from "./term";
import { bindersOf, instantiate, mapChildren, subterms } from "./traverse";

export interface Knowledge {
  /** Values for variables. A value may mention other variables that have one. */
  readonly values?: ReadonlyMap<Variable, Term>;
  /** Formulas that hold, such as the path condition. */
  readonly facts?: readonly Term[];
  /** Leaves these functions as they are, however little their bodies say. */
  readonly isFolded?: (symbol: FnSymbol) => boolean;
}

/** For display only: it takes the indices of updates to be in range, which a proof may not. */
export function simplify(term: Term, { values, facts = [], isFolded }: Knowledge = {}): Term {
  const tidied = (part: Term): Term => (part.kind === "apply" && isFolded?.(part.symbol) ? part : tidy(part));
  const rewrite = (whole: Term, truths: ReadonlyMap<Term, Term>): Term => {
    const done = new Map<Term, Term>();
    const visit = (part: Term): Term => {
      const known = truths.get(part) ?? done.get(part);
      if (known !== undefined) return known;
      // A value that leads back to its own variable leaves the variable there.
      done.set(part, part);
      const value = part.kind === "variable" ? values?.get(part) : undefined;
      const shadows = bindersOf(part).some((binder) => values?.has(binder));
      const result = value !== undefined ? visit(value) : shadows ? part : tidied(mapChildren(part, visit));
      done.set(part, truths.get(result) ?? result);
      return truths.get(result) ?? result;
    };
    return visit(whole);
  };
  const truths = new Map<Term, Term>();
  for (const fact of facts.flatMap((fact) => [...flatten(fact), ...flatten(rewrite(fact, new Map()))])) {
    if (fact.kind !== "bool") truths.set(isOp(fact, "not") ? arg(fact) : fact, isOp(fact, "not") ? FALSE : TRUE);
  }
  return rewrite(term, truths);
}

/** Rewrites the root of a term whose parts are simple already. */
function tidy(term: Term): Term {
  if (term.kind === "apply") {
    // A function that only names a field or an element says less than its body does.
    const definition = term.symbol.notation === "function" ? undefined : definitionOf(term.symbol);
    if (definition?.guard !== TRUE || isRecursive(term.symbol) || subterms(definition.body).length > 6) return term;
    return simplify(instantiate(definition.body, definition.params, term.args));
  }
  if (!("args" in term) || term.args.length === 0) return term;
  const first = arg(term);
  if (isOp(first, "ite") && (term.kind === "select" || term.kind === "is" || isOp(term, "unwrap"))) {
    const take = (branch: Term): Term =>
      tidy(
        term.kind === "op"
          ? unwrap(branch)
          : term.kind === "is"
            ? is(term.ctor, branch)
            : select(term.ctor, term.index, branch),
      );
    return ite(arg(first), take(arg(first, 1)), take(arg(first, 2)));
  }
  if (term.kind !== "op") return term;
  if (term.op === "ite") {
    const [yes, no] = [arg(term, 1), arg(term, 2)];
    if (isOp(first, "not")) return tidy(ite(arg(first), no, yes));
    const settled = (branch: Term, side: number): Term =>
      isOp(branch, "ite") && arg(branch) === first ? arg(branch, side) : branch;
    return ite(first, settled(yes, 1), settled(no, 2));
  }
  if (term.op === "get" && first.kind === "lambda")
    return simplify(instantiate(first.body, [first.binder], [arg(term, 1)]));
  // The program has checked the index of an update, so it is in range.
  if (term.op === "len" && isOp(first, "update")) return tidy(op("len", arg(first)));
  if (term.op === "len" && isOp(first, "concat"))
    return tidy(add(tidy(op("len", arg(first))), tidy(op("len", arg(first, 1)))));
  if (term.op === "at" && isOp(first, "update")) {
    const distance = collect(sub(arg(term, 1), arg(first, 1)));
    if (distance.kind === "int") return distance === ZERO ? arg(first, 2) : tidy(op("at", arg(first), arg(term, 1)));
  }
  return term.sort === INT && ["add", "sub", "neg", "mul"].includes(term.op) ? collect(term) : term;
}

/** A sum with its like terms gathered and its constant last. */
function collect(whole: Term): Term {
  const factors = new Map<Term, bigint>();
  let constant = 0n;
  const visit = (term: Term, factor: bigint): void => {
    const [a, b] = term.kind === "op" ? term.args : [];
    if (term.kind === "int") constant += factor * term.value;
    else if (a !== undefined && isOp(term, "neg")) visit(a, -factor);
    else if (a !== undefined && b !== undefined && (isOp(term, "add") || isOp(term, "sub"))) {
      visit(a, factor);
      visit(b, term.op === "add" ? factor : -factor);
    } else if (isOp(term, "mul") && a?.kind === "int" && b !== undefined) visit(b, factor * a.value);
    else if (isOp(term, "mul") && b?.kind === "int" && a !== undefined) visit(a, factor * b.value);
    else factors.set(term, (factors.get(term) ?? 0n) + factor);
  };
  visit(whole, 1n);
  const scaled = (sign: bigint): Term[] =>
    [...factors]
      .filter(([, factor]) => factor * sign > 0n)
      .map(([term, factor]) => op("mul", int(factor * sign), term));
  const [plus, minus] = [scaled(1n), scaled(-1n)];
  if (plus.length === 0) {
    const lead = constant === 0n ? minus.shift() : undefined;
    return minus.reduce((sum, term) => sub(sum, term), lead === undefined ? int(constant) : op("neg", lead));
  }
  const sum = minus.reduce(
    (rest, term) => sub(rest, term),
    plus.reduce((rest, term) => add(rest, term)),
  );
  return constant < 0n ? sub(sum, int(-constant)) : add(sum, int(constant));
}

const MOST_CONJUNCTS = 64;

/**
 * Formulas that together say what `term` says. It descends through `&&`, `==>`, `forall`, `if`, `match` and visible
 * predicates, and each part keeps the binders and conditions above it.
 */
export function conjuncts(whole: Term): readonly Term[] {
  const done = new Map<Term, readonly Term[]>();
  const split = (term: Term, unfolded: readonly FnSymbol[]): readonly Term[] =>
    memo(done, term, () => {
      const parts = step(term, unfolded);
      return parts.length > MOST_CONJUNCTS || parts.length === 1 ? [term] : parts;
    });
  const step = (term: Term, unfolded: readonly FnSymbol[]): readonly Term[] => {
    const under = (condition: Term, part: Term): Term[] =>
      split(part, unfolded).map((leaf) => implies(condition, leaf));
    if (term.kind === "forall") return split(term.body, unfolded).map((part) => forall(term.binders, part));
    if (term.kind === "apply") {
      const definition = definitionOf(term.symbol);
      if (definition === undefined || unfolded.includes(term.symbol) || unfolded.length > 8) return [term];
      const guard = instantiate(definition.guard, definition.params, term.args);
      const body = instantiate(definition.body, definition.params, term.args);
      const parts = split(body, [...unfolded, term.symbol]).map((part) => implies(guard, part));
      return guard === TRUE || parts.length === 1 ? parts : [...parts, implies(not(guard), term)];
    }
    if (term.kind !== "op") return term === TRUE ? [] : [term];
    if (term.op === "implies") return under(arg(term), arg(term, 1));
    if (term.op === "ite") return [...under(arg(term), arg(term, 1)), ...under(not(arg(term)), arg(term, 2))];
    if (term.op === "eq" && arg(term).sort === BOOL)
      return [...under(arg(term), arg(term, 1)), ...under(arg(term, 1), arg(term))];
    const parts = flatten(term);
    return parts.length === 1 ? parts : parts.flatMap((part) => split(part, unfolded));
  };
  return split(whole, []);
}
