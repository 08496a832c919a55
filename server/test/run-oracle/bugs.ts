// The confirmed counterexamples of one source text.
import { type Failure, isBug } from "../../src/explain/failure";
import type { Input } from "../../src/goals/theory/goal";
import type { FnDef } from "../../src/names/defs";
import type { Solver } from "../../src/solver/solver";
import { createTypes } from "../../src/types/context";
import type { Types } from "../../src/types/types";
import { Analyser } from "../../src/verify/analysis";
import { Check } from "../../src/verify/check";
import { Tally } from "../../src/verify/tally";
import { programOf } from "../support/program";

export interface Bug {
  readonly types: Types;
  readonly def: FnDef;
  readonly inputs: readonly Input[];
  readonly failure: Failure;
}

/** Proofs are of no interest here, so the solver is not given long. */
export async function bugsIn(text: string, solver: Solver, select: (def: FnDef) => boolean): Promise<Bug[]> {
  const program = programOf(text);
  const types = createTypes(program);
  const analyser = new Analyser(types, false, new Tally());
  const defs = program.crates.flatMap((crate) => crate.defs).filter((def) => def.kind === "fn");
  const found = defs.filter(select).map(async (def) => {
    const check = new Check(def, analyser);
    await check.run({ solver, options: { effort: "quick", counterexample: true } });
    await check.searchForBugs({ solver });
    const inputs = analyser.analyse(def).obligations?.inputs ?? [];
    const failures = new Set(check.attempts.flatMap(({ failure }) => failure ?? []));
    return [...failures].filter(isBug).map((failure) => ({ types, def, inputs, failure }));
  });
  return (await Promise.all(found)).flat();
}
