// Finds the defined functions that a written trigger names. Inlining them would leave the trigger nothing to match.
import { memo } from "../../../../shared/src/util";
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

const surveys = new WeakMap<Term | FnSymbol, Survey>();

function survey(owner: Term | FnSymbol, terms: () => readonly Term[]): Survey {
  return memo(surveys, owner, () => {
    const parts = terms().flatMap((term) => subterms(term));
    const triggers = parts.flatMap((part) => ("triggers" in part ? part.triggers.flat() : []));
    return {
      symbols: [...new Set(parts.flatMap((part) => (part.kind === "apply" ? [part.symbol] : [])))],
      pinned: symbolsIn(triggers).filter((symbol) => !isWrapper(symbol)),
    };
  });
}

function ofMeaning(symbol: FnSymbol): Survey {
  return survey(symbol, () => {
    const { definition, axioms } = meaningOf(symbol);
    return definition === undefined ? axioms : [definition.body, ...axioms];
  });
}

const closures = new WeakMap<FnSymbol, readonly FnSymbol[]>();

function pinnedBy(symbol: FnSymbol): readonly FnSymbol[] {
  return memo(closures, symbol, () => {
    const { symbols } = reach(symbol, (user) => ofMeaning(user).symbols);
    return [...new Set([symbol, ...symbols].flatMap((user) => ofMeaning(user).pinned))];
  });
}

const pins = new WeakMap<Term, readonly FnSymbol[]>();

export function pinnedSymbols({ hypotheses, goal, lemmas }: Query): readonly FnSymbol[] {
  const inTerm = (term: Term): readonly FnSymbol[] =>
    memo(pins, term, () => {
      const { symbols, pinned } = survey(term, () => [term]);
      return [...pinned, ...symbols.flatMap(pinnedBy)];
    });
  const found = new Set([...lemmas.flatMap(pinnedBy), ...hypotheses.flatMap(inTerm), ...inTerm(goal)]);
  return [...found].sort((a, b) => a.id - b.id);
}
