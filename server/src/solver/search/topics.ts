// Sorts formulas by the recursive functions that they speak of. A goal about a tree's height seldom needs the facts about
// its order, and unfolding those is most of Z3's work. Leaving out hypotheses is always sound.
import { derived } from "../../db/queries";
import { and, arg, implies, isOp, TRUE } from "../../logic/build";
import { flatten } from "../../logic/clauses";
import { calleesOf, definitionOf, isRecursive, meaningOf, reach, symbolsIn } from "../../logic/meanings";
import type { FnSymbol, Term } from "../../logic/term";
import { instantiate } from "../../logic/traverse";
import { sortsInside } from "../encode/equality";
import { isMacro } from "../encode/inline";
import type { Query } from "../query";

const behind = derived((symbol: FnSymbol): readonly FnSymbol[] =>
  [symbol, ...reach(symbol, calleesOf).symbols].filter(isRecursive),
);

const topicsOf = derived((term: Term): readonly FnSymbol[] => [...new Set(symbolsIn([term]).flatMap(behind))]);

/** The conjuncts of a formula, also under its guard and inside a predicate that only joins others. */
const partsOf: (term: Term) => readonly Term[] = derived((term: Term): readonly Term[] => {
  if (topicsOf(term).length < 2) return [term];
  if (isOp(term, "implies")) return partsOf(arg(term, 1)).map((part) => implies(arg(term), part));
  if (isOp(term, "and")) return flatten(term).flatMap(partsOf);
  if (term.kind !== "apply" || !isMacro(term.symbol) || isRecursive(term.symbol)) return [term];
  const definition = definitionOf(term.symbol);
  return definition && isOp(definition.body, "and")
    ? partsOf(instantiate(definition.body, definition.params, term.args))
    : [term];
});

/** The last hypothesis is the goal's path, which holds what stood before an `==>`. */
function subjectOf({ goal, hypotheses }: Query): readonly FnSymbol[] {
  return [goal, ...hypotheses.slice(-1)].flatMap(topicsOf);
}

/** Whether the goal is about a function that walks a list or a tree. */
export function isStructural(query: Query): boolean {
  return subjectOf(query).some(({ params }) => params.some((sort) => sortsInside(sort).has(sort)));
}

/** Without the facts about recursive functions that the goal does not lead to, by itself or through a lemma. */
export function onTopic(query: Query): Query {
  const wanted = new Set(subjectOf(query));
  const isWanted = (term: Term): boolean => topicsOf(term).some((topic) => wanted.has(topic));
  const axioms = query.lemmas.flatMap((lemma) => meaningOf(lemma).axioms);
  for (const topic of axioms.filter(isWanted).flatMap(topicsOf)) wanted.add(topic);
  const stays = (part: Term): boolean => topicsOf(part).length === 0 || isWanted(part);
  if (query.hypotheses.every((fact) => partsOf(fact).every(stays))) return query;
  const trimmed = (fact: Term): Term => (partsOf(fact).every(stays) ? fact : and(...partsOf(fact).filter(stays)));
  return { ...query, hypotheses: query.hypotheses.map(trimmed).filter((fact) => fact !== TRUE) };
}
