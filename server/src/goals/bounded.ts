// The goals of the runs that stay within a few rounds of each loop and recursion, with callees executed in place.
// They serve the search for bugs. They are not `Obligations`, so no verdict can be made from them.
import type { FnSymbol } from "../logic/term";
import type { FnDef } from "../names/defs";
import type { Types } from "../types/types";
import { addIndirectLemmas } from "./contracts/pearlite/lemmas";
import { Bound, TooLarge } from "./exec/bound";
import { theoryOf } from "./semantics";
import type { Presumed } from "./theory/additions";
import type { Input, TrustedCall } from "./theory/goal";
import { type Entry, Ledger } from "./theory/ledger";
import { verifyProgram } from "./verify";

export interface Unrolling {
  /** Facts and goals, in the order of execution. */
  readonly entries: readonly Entry[];
  readonly inputs: readonly Input[];
  readonly trustedCalls: readonly TrustedCall[];
  readonly lemmas: readonly FnSymbol[];
  readonly cuts: Bound["cuts"];
}

/** Nothing when it would be too large. Throws a `Refusal` when it reaches code that cannot be modelled. */
export function unrolled(types: Types, def: FnDef, rounds: number, presumed?: Presumed): Unrolling | undefined {
  const body = types.body(def);
  if (!body) return undefined;
  const theory = theoryOf(types, def, body, presumed);
  const [ledger, bound] = [new Ledger(), new Bound(rounds)];
  try {
    const { inputs } = verifyProgram(theory, ledger.start(), body, bound);
    addIndirectLemmas(theory);
    const { entries, trustedCalls } = ledger;
    return { entries, inputs, trustedCalls, lemmas: [...theory.dependencies.lemmas], cuts: bound.cuts };
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}
