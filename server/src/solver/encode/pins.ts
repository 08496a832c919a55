// Finds the defined functions that a written trigger names. Inlining them would leave the trigger nothing to match.
import { derived } from "../../db/queries";
import { definitionOf, meaningOf, reach, symbolsIn } from "../../logic/meanings";
import type { FnSymbol, Term } from "../../logic/term";
import { subterms } from "../../logic/traverse";
import { isMacro } from "./inline";
import type { Query } from "../query";
import { isHead } from "./triggers";

interface Survey {
  readonly symbols: readonly FnSymbol[];
  readonly pinned: readonly FnSymbol[];
}

/** Whether its applications make good triggers also once they are inlined, as `v[i]` does. */
function isWrapper(symbol: FnSymbol, depth = 0): boolean {
  const body = isMacro(symbol) ? definitionOf(symbol)?.body : undefined;
  const fits = (part: Term): boolean =>
    part.kind === "apply"
      ? depth < 8 && isWrapper(part.symbol, depth + 1)
      : isHead(part) || !("args" in part || "body" in part);
  return body === undefined || subterms(body).every(fits);
}

function survey(terms: readonly Term[]): Survey {
  const parts = terms.flatMap((term) => subterms(term));
  const triggers = parts.flatMap((part) => ("triggers" in part ? part.triggers.flat() : []));
  return {
    symbols: [...new Set(parts.flatMap((part) => (part.kind === "apply" ? [part.symbol] : [])))],
    pinned: symbolsIn(triggers).filter((symbol) => !isWrapper(symbol)),
  };
}

const ofMeaning = derived((symbol: FnSymbol): Survey => {
  const { definition, axioms } = meaningOf(symbol);
  return survey(definition === undefined ? axioms : [definition.body, ...axioms]);
});

const pinnedBy = derived((symbol: FnSymbol): readonly FnSymbol[] => {
  const { symbols } = reach(symbol, (user) => ofMeaning(user).symbols);
  return [...new Set([symbol, ...symbols].flatMap((user) => ofMeaning(user).pinned))];
});

const inTerm = derived((term: Term): readonly FnSymbol[] => {
  const { symbols, pinned } = survey([term]);
  return [...pinned, ...symbols.flatMap(pinnedBy)];
});

export function pinnedSymbols({ hypotheses, goal, lemmas }: Query): readonly FnSymbol[] {
  const found = new Set([...lemmas.flatMap(pinnedBy), ...hypotheses.flatMap(inTerm), ...inTerm(goal)]);
  return [...found].sort((a, b) => a.id - b.id);
}
