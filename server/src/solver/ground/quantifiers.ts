// Quantifiers on partly known values: a witness where one must exist, every instance where a binder has a small range,
// and otherwise the instances that a simple trigger picks.
import { nth } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { isOp, not, unwrap } from "../../logic/build";
import { type Bounds, boundsOf, toClause } from "../../logic/clauses";
import { BOOL } from "../../logic/sorts";
import type { Term, Variable } from "../../logic/term";
import { bindersOf, children, mentions, subterms } from "../../logic/traverse";
import { isCell, LONGEST, type Part, type Store } from "./store";
import type { Scope, Terms } from "./terms";

type Quantifier = Extract<Term, { kind: "forall" | "exists" }>;

export function headOf(term: Term): string {
  return term.kind === "apply" ? `@${term.symbol.id}` : `get ${nth(children(term), 0).sort.id}`;
}

/** The binders that have bounds, in order. The bounds of each may mention those before it. */
const rangesOf = derived((term: Quantifier): ReadonlyMap<Variable, Bounds> => {
  const { premises } = toClause(term.kind === "forall" ? term.body : not(term.body));
  const ranges = new Map<Variable, Bounds>();
  for (const binder of term.binders) {
    if (binder.sort.kind !== "int" && binder.sort.kind !== "machine") continue;
    const open = term.binders.filter((other) => !ranges.has(other));
    const bounds = boundsOf(binder.sort.kind === "int" ? binder : unwrap(binder), premises, open);
    if (bounds.upper.length > 0 && (bounds.lower.length > 0 || binder.sort.kind === "machine"))
      ranges.set(binder, bounds);
  }
  return ranges;
});

/** The binders that a premise equates with some term. No other value of theirs can matter. */
const equationsOf = derived((term: Quantifier): readonly (readonly [Variable, Term])[] => {
  const { premises } = toClause(term.kind === "forall" ? term.body : not(term.body));
  return premises.flatMap((premise) => {
    const sides = isOp(premise, "eq") ? [premise.args, premise.args.toReversed()] : [];
    return sides.flatMap(([name, value]) => (name?.kind === "variable" && value ? [[name, value] as const] : []));
  });
});

/** The truth of `term`, when `scope` has values for all of its binders but `open`. */
export function quantified(terms: Terms, term: Quantifier, open: readonly Variable[], scope: Scope): Part {
  if (open.length === 0) return terms.value(term.body, scope);
  const { store } = terms;
  const witnessed = term.kind === "exists";
  const without = (binder: Variable, value: Part): Part =>
    quantified(
      terms,
      term,
      open.filter((other) => other !== binder),
      terms.bind(scope, [binder], [value]),
    );
  const fixed = equationsOf(term).find(([name, value]) => open.includes(name) && !mentions(value, open));
  if (fixed) return without(fixed[0], terms.value(fixed[1], scope));
  const [binder, bounds] = [...rangesOf(term)].find(([candidate]) => open.includes(candidate)) ?? [];
  const result = store.fresh(BOOL);
  store.when(() => {
    const claim = store.look(result);
    if (claim === witnessed) {
      const witnesses = open.map(({ sort }) => store.fresh(sort));
      const inner = terms.bind(scope, open, witnesses);
      if (witnessed) terms.assume(term.body, inner);
      else store.unify(terms.value(term.body, inner), false);
      return true;
    }
    const flag = binder ? undefined : open.find(({ sort }) => sort === BOOL);
    if (flag)
      return (
        store.unify(
          result,
          terms.junction(witnessed, [true, false], (truth) => without(flag, truth)),
        ),
        true
      );
    if (!binder || !bounds) return !isCell(claim) && (listen(terms, term, open, scope), true);
    const values = valuesOf(terms, binder, bounds, scope);
    if (!values) return false;
    return (
      store.unify(
        result,
        terms.junction(witnessed, values, (value) => without(binder, value)),
      ),
      true
    );
  });
  return result;
}

function valuesOf(terms: Terms, { sort }: Variable, { lower, upper }: Bounds, scope: Scope): bigint[] | undefined {
  const known = (ends: readonly Term[]): bigint[] =>
    ends.map((end) => terms.store.need(terms.value(end, scope))).filter((value) => typeof value === "bigint");
  const [lows, highs] = [known(lower), known(upper)];
  if (sort.kind === "machine") [lows[lows.length], highs[highs.length]] = [sort.type.min, sort.type.max];
  if (lows.length === 0 || highs.length <= (sort.kind === "machine" ? 1 : 0)) return undefined;
  const [low, high] = [lows.reduce((a, b) => (a > b ? a : b)), highs.reduce((a, b) => (a < b ? a : b))];
  if (high - low >= LONGEST) return undefined;
  return Array.from({ length: high < low ? 0 : Number(high - low) + 1 }, (_, index) => low + BigInt(index));
}

/** Instantiates a quantifier that holds of every value, or of none, wherever an application matches a pattern of it. */
function listen(terms: Terms, term: Quantifier, open: readonly Variable[], scope: Scope): void {
  const { store } = terms;
  const isOpen = (part: Term): boolean => part.kind === "variable" && open.includes(part);
  const isPattern = (part: Term): boolean =>
    (part.kind === "apply" || isOp(part, "get")) &&
    open.every((binder) => part.args.includes(binder)) &&
    part.args.every((child) => isOpen(child) || !mentions(child, open));
  const written = term.triggers.filter((trigger) => trigger.length === 1).flat();
  const guessed = (): readonly Term[] =>
    subterms(term.body).filter((part) => isOp(part, "get") && !subterms(term.body).some((q) => bindsIn(q, part)));
  for (const pattern of (term.triggers.length > 0 ? written : guessed()).filter(isPattern)) {
    const parts = children(pattern);
    const fixed = parts.map((part) => (isOpen(part) ? undefined : terms.value(part, scope)));
    const instantiate = (args: readonly Part[]): void => {
      const values = open.map((binder) => nth(args, parts.indexOf(binder)));
      const inner = terms.bind(scope, open, values);
      if (term.kind === "forall") terms.assume(term.body, inner);
      else store.unify(terms.value(term.body, inner), false);
    };
    const matches = (args: readonly Part[]): boolean =>
      fixed.every((value, index) => value === undefined || store.same(value, nth(args, index)) === true);
    terms.table.listen(headOf(pattern), (args) => store.when(() => matches(args) && (instantiate(args), true)));
    const [map] = fixed;
    if (isOp(pattern, "get") && map !== undefined) eachKey(store, map, (key) => instantiate([map, key]));
  }
}

/** Visits the keys that have been set in a map. */
function eachKey(store: Store, map: Part, visit: (key: Part) => void): void {
  store.when(() => {
    const found = store.look(map);
    if (typeof found !== "object" || found.kind !== "update") return false;
    visit(found.key);
    eachKey(store, found.base, visit);
    return true;
  });
}

function bindsIn(binding: Term, part: Term): boolean {
  return mentions(part, bindersOf(binding));
}
