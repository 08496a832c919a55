// What is known of each function symbol, and which of them are recursive.
import { derived } from "../db/queries";
import { Refusal } from "../syntax/diagnostic";
import type { Definition, FnSymbol, Meaning, Term } from "./term";
import { subterms } from "./traverse";

/** A symbol whose meaning is refused has none, which is sound: it stands for any function. */
export const meaningOf = derived((symbol: FnSymbol): Meaning & { readonly refusal?: Refusal } => {
  try {
    return symbol.meaning;
  } catch (error) {
    if (error instanceof Refusal) return { axioms: [], refusal: error };
    throw error;
  }
});

export function definitionOf(symbol: FnSymbol): Definition | undefined {
  return meaningOf(symbol).definition;
}

/** The symbols that the terms apply, in order of first occurrence. */
export function symbolsIn(terms: readonly Term[]): readonly FnSymbol[] {
  const [found, seen] = [new Set<FnSymbol>(), new Set<Term>()];
  for (const term of terms) for (const part of subterms(term, seen)) if (part.kind === "apply") found.add(part.symbol);
  return [...found];
}

export const calleesOf = derived((symbol: FnSymbol): readonly FnSymbol[] => {
  const definition = definitionOf(symbol);
  return definition === undefined ? [] : symbolsIn([definition.guard, definition.body]);
});

/** Polymorphic recursion makes new symbols for ever, so every walk over meanings stops at these. */
export const MEANING_LIMITS = { depth: 40, symbols: 3000 } as const;

export interface Reach {
  readonly symbols: ReadonlySet<FnSymbol>;
  readonly complete: boolean;
}

/** The symbols that one or more steps of `next` lead to. */
export function reach(from: FnSymbol, next: (symbol: FnSymbol) => readonly FnSymbol[]): Reach {
  const symbols = new Set<FnSymbol>();
  let layer = [from];
  for (let depth = 0; layer.length > 0; depth++) {
    if (depth > MEANING_LIMITS.depth || symbols.size > MEANING_LIMITS.symbols) return { symbols, complete: false };
    layer = layer.flatMap(next).filter((symbol) => !symbols.has(symbol) && symbols.add(symbol));
  }
  return { symbols, complete: true };
}

const reachOf = derived((symbol: FnSymbol): Reach => reach(symbol, calleesOf));

/** Whether unfolding its definition again and again may lead back to it, or never end. */
export function isRecursive(symbol: FnSymbol): boolean {
  const { symbols, complete } = reachOf(symbol);
  return !complete || symbols.has(symbol);
}

/** Whether unfolding `from` may lead to `to`. */
export function leadsTo(from: FnSymbol, to: FnSymbol): boolean {
  const { symbols, complete } = reachOf(from);
  return !complete || symbols.has(to);
}

/** For each parameter of a recursive function, whether every recursive call passes it on as it is. */
export const steadyParams = derived((symbol: FnSymbol): readonly boolean[] => {
  const definition = definitionOf(symbol);
  const mutual = calleesOf(symbol).some((callee) => callee !== symbol && leadsTo(callee, symbol));
  if (definition === undefined || mutual) return symbol.params.map(() => false);
  const calls = subterms(definition.body).flatMap((part) =>
    part.kind === "apply" && part.symbol === symbol ? [part] : [],
  );
  return definition.params.map((param, index) => calls.every((call) => call.args[index] === param));
});
