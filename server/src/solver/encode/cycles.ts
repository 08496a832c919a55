// Slows down a quantifier that feeds itself through a definition. In `forall k. valid(table[k])`, where `valid` looks up
// the entry's children in the table, each instance brings two more, and Z3 sees only an innocent `valid`.
import { apply, eq, variable } from "../../logic/build";
import { definitionOf, isRecursive } from "../../logic/meanings";
import type { FnSymbol, Term } from "../../logic/term";
import { instantiate, mapChildren, mentions, subterms } from "../../logic/traverse";
import { memo } from "../../../../shared/src/util";
import type { Quantified } from "./binders";
import { axiom, helper, isHelper } from "./helpers";
import { inferTriggers, isFedBy } from "./triggers";

const nameOf = (symbol: FnSymbol): string => `later ${symbol.id}`;

/** The same value, under a name whose meaning Z3 turns to late. */
function later(symbol: FnSymbol, args: readonly Term[]): Term {
  return helper(nameOf(symbol), symbol.result, args, () => {
    const params = symbol.params.map((sort) => variable("x", sort));
    return [axiom(params, [[later(symbol, params)]], eq(later(symbol, params), apply(symbol, params)))];
  });
}

export function isLater(symbol: FnSymbol): boolean {
  return symbol.name.startsWith("later ") && isHelper(symbol, symbol.name);
}

/** The body, with such applications put off. `expand` inlines. */
export function withoutCycles({ binders, body }: Quantified, expand: (term: Term) => Term): Term {
  const calls = subterms(body).flatMap((part) =>
    part.kind === "apply" && definitionOf(part.symbol) && !isRecursive(part.symbol) && mentions(part, binders)
      ? [part]
      : [],
  );
  if (calls.length === 0) return body;
  const patterns = inferTriggers(binders, [body], false).flatMap((trigger) => (trigger.length === 1 ? trigger : []));
  const slow = new Set<Term>(
    calls.filter((call) => {
      const definition = definitionOf(call.symbol);
      if (!definition || patterns.some((pattern) => subterms(pattern).includes(call))) return false;
      const unfolded = instantiate(expand(definition.body), definition.params, call.args);
      return patterns.some((pattern) => isFedBy(pattern, unfolded, binders));
    }),
  );
  const done = new Map<Term, Term>();
  const visit = (term: Term): Term =>
    memo(done, term, () =>
      term.kind === "apply" && slow.has(term) ? later(term.symbol, term.args) : mapChildren(term, visit),
    );
  return slow.size === 0 ? body : visit(body);
}
