// All the guesses at one loop's invariants that type, and that no sample refutes.
import type { Body } from "../../types/tree";
import type { Bench } from "../bench";
import { claimsOf } from "./claims";
import { formulas } from "./formulas";
import { bounds, equations, growth } from "./numbers";
import { quantitiesOf } from "./quantities";
import { overRanges, propertiesOf } from "./ranges";

const MOST_PROPERTIES = 60;
const MOST_TRIED = 1500;

/** Where two would do, the earlier is the one to show. Yields wherever it can be paused. */
export function* guessesAt(bench: Bench, body: Body, constants: readonly bigint[]): Generator<void, readonly string[]> {
  const tried = new Set<string>();
  const kept: string[] = [];
  function* sift(texts: readonly string[]): Generator<void> {
    for (const text of texts) {
      if (tried.has(text) || tried.size >= MOST_TRIED) continue;
      tried.add(text);
      if (bench.moves(text) && bench.mayHold(text)) kept.push(text);
      yield;
    }
  }
  const claims = claimsOf(bench, body);
  const quantities = quantitiesOf(bench, body, claims);
  yield* sift(equations(bench, claims, quantities));
  yield* sift(bounds(bench, quantities, constants));
  yield* sift(growth(bench, quantities, constants));
  yield* sift(formulas(bench, claims, quantities));
  for (const property of propertiesOf(bench, body, claims, quantities).slice(0, MOST_PROPERTIES))
    yield* sift(overRanges(bench, property, quantities));
  return kept;
}
