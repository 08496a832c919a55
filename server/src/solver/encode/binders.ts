// Reshapes a `forall` into an equivalent that matching can instantiate: fewer binders, and binders that occur bare.
import { memo, nth } from "../../../../shared/src/util";
import {
  and,
  arg,
  construct,
  eq,
  FALSE,
  forall,
  implies,
  inRange,
  int,
  is,
  isOp,
  not,
  select,
  TRUE,
  unwrap,
  variable,
  wrap,
  seqOf,
} from "../../logic/build";
import { boundsOf, type Clause, flatten, fromClause, toClause } from "../../logic/clauses";
import { baseSort, elementSort, isScalar } from "../../logic/sorts";
import type { Term, Variable } from "../../logic/term";
import { children, freeVariables, instantiate, mentions, subterms } from "../../logic/traverse";
import { uncovered } from "./triggers";

/** One step towards that shape, or `undefined` when there is none to take. */
export function reshape(whole: Quantified, expandUpTo: number): Term | undefined {
  const { binders, body, triggers } = whole;
  // No sort is empty, so a binder that does not occur can go.
  const used = binders.filter((binder) => [body, ...triggers.flat()].some((term) => freeVariables(term).has(binder)));
  if (used.length < binders.length) return forall(used, body, triggers);
  if (triggers.length > 0) return unpack(whole);
  const clause = toClause(body);
  return (
    solve(binders, clause) ??
    merge(binders, body, clause) ??
    unpack(whole) ??
    separate(binders, clause) ??
    enumerate(binders, body, clause, expandUpTo) ??
    distribute(binders, body, clause)
  );
}

function merge(binders: readonly Variable[], body: Term, { premises, conclusion }: Clause): Term | undefined {
  const fits = (inner: Extract<Term, { binders: unknown }>, others: readonly Term[]): boolean =>
    (inner.triggers.length === 0 || uncovered(binders, body).length > 0) &&
    !inner.binders.some((binder) => binders.includes(binder)) &&
    !others.some((other) => mentions(other, inner.binders));
  if (conclusion.kind === "forall" && fits(conclusion, premises)) {
    const merged = fromClause({ premises, conclusion: conclusion.body });
    return forall([...binders, ...conclusion.binders], merged, conclusion.triggers);
  }
  for (const [index, premise] of premises.entries()) {
    if (premise.kind !== "exists" || !fits(premise, [...premises, conclusion])) continue;
    if (conclusion !== FALSE && uncovered(binders, body).length === 0) continue;
    const opened = fromClause({ premises: premises.with(index, premise.body), conclusion });
    return forall([...binders, ...premise.binders], opened, premise.triggers);
  }
  return undefined;
}

/** The one-point rule: a premise `x == t` gives the only value of `x` that matters. */
function solve(binders: readonly Variable[], { premises, conclusion }: Clause): Term | undefined {
  for (const [index, premise] of premises.entries()) {
    if (!isOp(premise, "eq")) continue;
    for (const [pattern, value] of [premise.args, premise.args.toReversed()]) {
      if (pattern === undefined || value === undefined) continue;
      const instead = (term: Term): Term => fromClause({ premises: premises.with(index, term), conclusion });
      if (pattern.kind === "construct" && hasBareBinder(pattern, binders, value)) {
        const fields = pattern.args.map((field, position) => eq(field, select(pattern.ctor, position, value)));
        return forall(binders, instead(and(is(pattern.ctor, value), ...fields)));
      }
      const seq = isOp(pattern, "len") ? binders.find((binder) => binder === arg(pattern)) : undefined;
      if (seq !== undefined && value.kind === "int" && value.value >= 0n && value.value <= 2n) {
        const items = Array.from({ length: Number(value.value) }, () => variable("item", elementSort(seq.sort)));
        return forall([...binders, ...items], instead(eq(seq, seqOf(seq.sort, items))));
      }
      const target = isOp(pattern, "unwrap") ? arg(pattern) : pattern;
      if (target.kind !== "variable" || !binders.includes(target) || freeVariables(value).has(target)) continue;
      const rest = instead(target === pattern ? TRUE : inRange(target.sort, value));
      return forall(
        binders.filter((binder) => binder !== target),
        instantiate(rest, [target], [target === pattern ? value : wrap(target.sort, value)]),
      );
    }
  }
  return undefined;
}

/** Clauses that together say the same: the directions of an `==` between formulas, or the cases of a premise. */
function casesOf({ premises, conclusion }: Clause): readonly Clause[] {
  if (isOp(conclusion, "eq") && arg(conclusion).sort.kind === "bool") {
    return [conclusion.args, conclusion.args.toReversed()].map((sides) => ({
      premises: [...premises, ...flatten(nth(sides, 0))],
      conclusion: nth(sides, 1),
    }));
  }
  const index = premises.findIndex((premise) => isOp(premise, "or"));
  const others = premises.filter((_, at) => at !== index);
  const alternatives = index < 0 ? [] : children(nth(premises, index));
  return alternatives.map((alternative) => ({ premises: [...others, ...flatten(alternative)], conclusion }));
}

/** In `p(v) == (get(k) == Some(v))`, one direction tells which `v` matters, where matching may find none. */
function separate(binders: readonly Variable[], clause: Clause): Term | undefined {
  const cases = casesOf(clause);
  const helps = [...cases, ...cases.flatMap(casesOf)].some((part) => solve(binders, part) !== undefined);
  return helps && cases.length <= 4 ? and(...cases.map((part) => forall(binders, fromClause(part)))) : undefined;
}

function hasBareBinder(pattern: Term, binders: readonly Variable[], value: Term): boolean {
  if (pattern.kind === "variable") return binders.includes(pattern) && !freeVariables(value).has(pattern);
  return pattern.kind === "construct" && pattern.args.some((field) => hasBareBinder(field, binders, value));
}

/** The terms that have `binder` as a direct part. */
export function usesOf(binder: Variable, terms: readonly Term[]): readonly Term[] {
  const seen = new Set<Term>();
  return terms.flatMap((term) => subterms(term, seen)).filter((part) => children(part).includes(binder));
}

/** A tuple or a borrow of which only the fields are used becomes a binder for each field. */
function unpack({ binders, body, triggers }: Quantified): Term | undefined {
  for (const binder of binders) {
    const { sort } = binder;
    if (sort.kind !== "data" || sort.constructors.length !== 1) continue;
    const ctor = nth(sort.constructors, 0);
    if (ctor.fields.length > 0 && !usesOf(binder, [body, ...triggers.flat()]).every((use) => use.kind === "select"))
      continue;
    const fields = ctor.fields.map((field) => variable(field.name, field.sort));
    const others = binders.filter((other) => other !== binder);
    const open = (term: Term): Term => instantiate(term, [binder], [construct(ctor, fields)]);
    return forall(
      [...others, ...fields],
      open(body),
      triggers.map((trigger) => trigger.map(open)),
    );
  }
  return undefined;
}

/** A binder with few values, which nothing could match or which is under `limit`, is spelled out. */
function enumerate(binders: readonly Variable[], body: Term, clause: Clause, limit: number): Term | undefined {
  for (const binder of binders) {
    const values = valuesOf(binder, binders, clause, Math.max(limit, 32));
    if (values === undefined || (values.length > limit && !uncovered(binders, body).includes(binder))) continue;
    const others = binders.filter((other) => other !== binder);
    if (values.length ** binders.length > 5000) continue;
    return and(...values.map((value) => forall(others, instantiate(body, [binder], [value]))));
  }
  return undefined;
}

function valuesOf(binder: Variable, binders: readonly Variable[], clause: Clause, most: number): Term[] | undefined {
  const { sort } = binder;
  if (sort.kind === "bool") return [TRUE, FALSE];
  if (sort.kind === "data") {
    const { constructors } = sort;
    const plain = constructors.length > 0 && constructors.every((ctor) => ctor.fields.length === 0);
    return plain && constructors.length <= most ? constructors.map((ctor) => construct(ctor, [])) : undefined;
  }
  if (sort.kind !== "int" && sort.kind !== "machine") return undefined;
  const number = sort.kind === "int" ? binder : unwrap(binder);
  const typing = sort.kind === "int" ? [] : flatten(inRange(sort, number));
  const { lower, upper } = boundsOf(number, [...clause.premises, ...typing], binders);
  const literals = (terms: readonly Term[]): bigint[] =>
    terms.flatMap((end) => (end.kind === "int" ? [end.value] : []));
  const [lows, highs] = [literals(lower), literals(upper)];
  if (lows.length === 0 || highs.length === 0) return undefined;
  const [low, high] = [lows.reduce((a, b) => (a > b ? a : b)), highs.reduce((a, b) => (a < b ? a : b))];
  if (high - low >= most) return undefined;
  const numbers = Array.from({ length: high < low ? 0 : Number(high - low) + 1 }, (_, at) => int(low + BigInt(at)));
  return sort.kind === "int" ? numbers : numbers.map((value) => wrap(sort, value));
}

/** A conjunction is split when its parts do not all use the same binders, or nothing matches the whole. */
function distribute(binders: readonly Variable[], body: Term, { premises, conclusion }: Clause): Term | undefined {
  const only = conclusion === FALSE && premises.length === 1 ? not(nth(premises, 0)) : undefined;
  const parts = flatten(only ?? conclusion).map((part) => (only ? part : implies(and(...premises), part)));
  if (parts.length < 2) return undefined;
  const even = parts.every((part) => binders.every((binder) => freeVariables(part).has(binder)));
  if (even && uncovered(binders, body).length === 0) return undefined;
  return and(...parts.map((part) => forall(binders, part)));
}

export interface Quantified {
  readonly binders: readonly Variable[];
  readonly body: Term;
  readonly triggers: readonly (readonly Term[])[];
}

export function isWrapped({ sort }: Pick<Variable, "sort">): boolean {
  return isScalar(sort) || sort.kind === "sized";
}

/** The same `forall` with each of `chosen` ranging over its base sort, under the premise that it is in range. */
export function overBase({ binders, body, triggers }: Quantified, chosen: readonly Variable[]): Quantified {
  const bases = chosen.map((binder) => variable(binder.name, baseSort(binder.sort)));
  const values = chosen.map((binder, index) => wrap(binder.sort, nth(bases, index)));
  const ranges = chosen.map((binder, index) => inRange(binder.sort, nth(bases, index)));
  return {
    binders: binders.map((binder) => bases[chosen.indexOf(binder)] ?? binder),
    body: implies(and(...ranges), instantiate(body, chosen, values)),
    triggers: triggers.map((trigger) => trigger.map((part) => instantiate(part, chosen, values))),
  };
}

/**
 * `unwrap(x)` in a trigger misses a number that was never wrapped. So for each trigger, those of `mixed` that it only
 * unwraps range over their base sort.
 */
export function byWrapping(whole: Quantified, mixed: readonly Variable[]): readonly Quantified[] {
  if (mixed.length === 0 || whole.triggers.length === 0) return [whole];
  const groups = new Map<string, { chosen: readonly Variable[]; triggers: (readonly Term[])[] }>();
  for (const trigger of whole.triggers) {
    const isInner = (use: Term): boolean => isOp(use, "unwrap") && !trigger.includes(use);
    const chosen = mixed.filter((binder) => whole.binders.includes(binder) && usesOf(binder, trigger).every(isInner));
    memo(groups, chosen.map(({ id }) => id).join(), () => ({ chosen, triggers: [] })).triggers.push(trigger);
  }
  return [...groups.values()].map(({ chosen, triggers }) => overBase({ ...whole, triggers }, chosen));
}
