// What inference finds, the form in which that is remembered, and what it needs from its caller.
import type { Presumed, Snapshot } from "../goals/theory/additions";
import type { Obligations } from "../goals/theory/goal";
import type { FnDef } from "../names/defs";
import type { HornDefinition, HornProblem, ProveOptions, Query, Verdict } from "../solver/solver";
import type { Body, Expr } from "../types/tree";
import type { Types } from "../types/types";
import type { Guess } from "./houdini";
import type { Site } from "./sites";
import type { Summaries } from "./summaries/search";

/** The variant of a loop, or else of the function. */
export interface Measure {
  readonly site: Site | undefined;
  readonly text: string;
  readonly expr: Expr;
}

export interface Inference {
  /** The function's, but perhaps with more of its closures read as loops. */
  readonly body: Body;
  readonly sites: readonly Site[];
  readonly invariants: readonly Guess[];
  readonly variants: readonly Measure[];
  /** Those that the others name. */
  readonly snapshots: readonly Snapshot[];
  readonly summaries?: Summaries;
  /** The function's goals with them. */
  readonly obligations: Obligations;
}

export interface Host {
  readonly types: Types;
  readonly def: FnDef;
  readonly strict: boolean;
  readonly presumed?: Presumed | undefined;
  /** Throws once the answer is no longer wanted. */
  prove(query: Query, options: ProveOptions): Promise<Verdict>;
  solveHorn(problem: HornProblem): Promise<readonly (HornDefinition | undefined)[] | undefined>;
  /** Runs a piece of work that reads the program, perhaps after a pause. It throws likewise. */
  step<T>(work: () => T): Promise<T>;
  /** The place for what a search gives on just these queries and bodies, which lasts between runs. It may hold anything. */
  memory(
    queries: readonly Query[],
    helpers?: readonly FnDef[],
  ): { readonly known: Texts | undefined; keep(texts: Texts): void };
}

/** The clauses of each loop, in order, and then those of the function. A variant has a mark before it. */
export type Texts = readonly (readonly string[])[];

export const VARIANT = "variant: ";

export function textsOf({ sites, invariants, variants }: Inference): Texts {
  return [...sites, undefined].map((site) => [
    ...invariants.flatMap((each) => (each.site === site ? each.text : [])),
    ...variants.flatMap((each) => (each.site === site ? VARIANT + each.text : [])),
  ]);
}
