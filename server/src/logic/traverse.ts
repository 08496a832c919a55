// Walks and rewrites terms. Terms are graphs with much sharing, so each function visits a node once.
import { nth, unreachable } from "../../../shared/src/util";
import { apply, construct, is, lambda, opOf, quantifier, select, truncate, variable, wrap } from "./build";
import type { Term, Variable } from "./term";

const NONE: readonly never[] = [];

/** The direct parts of a term. Triggers are only hints, and are left out. */
export function children(term: Term): readonly Term[] {
  if ("args" in term) return term.args;
  return "body" in term ? [term.body] : NONE;
}

export function bindersOf(term: Term): readonly Variable[] {
  return term.kind === "lambda" ? [term.binder] : "binders" in term ? term.binders : NONE;
}

/** The term with `change` applied to each direct part, and to each trigger. It does not rename binders. */
export function mapChildren(term: Term, change: (child: Term) => Term): Term {
  switch (term.kind) {
    case "variable":
    case "bool":
    case "int":
      return term;
    case "forall":
    case "exists": {
      const triggers = term.triggers.map((trigger) => trigger.map((part) => change(part)));
      return quantifier(term.kind, term.binders, change(term.body), triggers);
    }
    case "lambda":
      return lambda(term.binder, change(term.body));
    case "op":
    case "apply":
    case "construct":
    case "select":
    case "is":
      return withArgs(
        term,
        term.args.map((child) => change(child)),
      );
    default:
      return unreachable(term);
  }
}

/** The same operation on other arguments. */
export function withArgs(term: Extract<Term, { args: unknown }>, args: readonly Term[]): Term {
  if (args.every((child, index) => child === term.args[index])) return term;
  switch (term.kind) {
    case "op":
      if (term.op === "wrap") return wrap(term.sort, nth(args, 0));
      return term.op === "truncate" ? truncate(term.sort, nth(args, 0)) : opOf(term.op, args);
    case "apply":
      return apply(term.symbol, args);
    case "construct":
      return construct(term.ctor, args);
    case "select":
      return select(term.ctor, term.index, nth(args, 0));
    case "is":
      return is(term.ctor, nth(args, 0));
    default:
      return unreachable(term);
  }
}

/** Each distinct subterm once, the term itself included, parents before their children, from left to right. */
export function subterms(term: Term, seen = new Set<Term>()): readonly Term[] {
  const found: Term[] = [];
  const pending = [term];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    found.push(next);
    const parts = children(next);
    for (let index = parts.length - 1; index >= 0; index--) pending.push(nth(parts, index));
  }
  return found;
}

const NO_VARIABLES: ReadonlySet<Variable> = new Set();

/** In order of first occurrence. Those that occur only in a trigger count too. */
export function freeVariables(term: Term): ReadonlySet<Variable> {
  if (term.free !== undefined) return term.free;
  let result: ReadonlySet<Variable> = term.kind === "variable" ? new Set([term]) : NO_VARIABLES;
  for (const child of children(term)) result = union(result, freeVariables(child));
  if ("triggers" in term) for (const part of term.triggers.flat()) result = union(result, freeVariables(part));
  const binders = bindersOf(term);
  if (binders.length > 0) result = new Set([...result].filter((candidate) => !binders.includes(candidate)));
  return (term.free = result);
}

function union(a: ReadonlySet<Variable>, b: ReadonlySet<Variable>): ReadonlySet<Variable> {
  if (a.size === 0 || a === b) return b;
  for (const member of b) if (!a.has(member)) return new Set([...a, ...b]);
  return a;
}

export function mentions(term: Term, variables: Iterable<Variable>): boolean {
  const inside = freeVariables(term);
  if (inside.size > 0) for (const candidate of variables) if (inside.has(candidate)) return true;
  return false;
}

/** Replaces free variables, all at once. A binder that would capture a variable of a replacement is renamed. */
export function substitute(term: Term, values: ReadonlyMap<Variable, Term>): Term {
  if (values.size === 0) return term;
  for (const [from, to] of values) {
    if (from.sort !== to.sort) throw new Error(`ill-sorted term: ${to.sort.name} for ${from.name}: ${from.sort.name}`);
  }
  const done = new Map<Term, Term>();
  const visit = (current: Term): Term => {
    if (current.kind === "variable") return values.get(current) ?? current;
    if (current.kind === "int" || current.kind === "bool") return current;
    let result = done.get(current);
    if (result === undefined) {
      result = "body" in current ? substituteUnder(current, values) : mapChildren(current, visit);
      done.set(current, result);
    }
    return result;
  };
  return visit(term);
}

function substituteUnder(term: Extract<Term, { body: Term }>, values: ReadonlyMap<Variable, Term>): Term {
  const inner = new Map<Variable, Term>();
  for (const candidate of freeVariables(term)) {
    const value = values.get(candidate);
    if (value !== undefined) inner.set(candidate, value);
  }
  if (inner.size === 0) return term;
  const replacements = [...inner.values()];
  const binders = bindersOf(term).map((binder) => {
    if (!replacements.some((value) => freeVariables(value).has(binder))) return binder;
    const renamed = variable(binder.name, binder.sort);
    inner.set(binder, renamed);
    return renamed;
  });
  const body = substitute(term.body, inner);
  if (term.kind === "lambda") return lambda(nth(binders, 0), body);
  const triggers = term.triggers.map((trigger) => trigger.map((part) => substitute(part, inner)));
  return quantifier(term.kind, binders, body, triggers);
}

/** `body` with each of `params` replaced by the argument at its position. */
export function instantiate(body: Term, params: readonly Variable[], args: readonly Term[]): Term {
  const values = new Map<Variable, Term>();
  params.forEach((param, index) => {
    if (args[index] !== param) values.set(param, nth(args, index));
  });
  return substitute(body, values);
}
