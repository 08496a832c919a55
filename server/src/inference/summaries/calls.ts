// Runs a helper on small inputs, and records the arguments and the result of each call that returns.
import { nth } from "../../../../shared/src/util";
import { as, type Datum } from "../../explain/replay/data";
import { Deduction } from "../../explain/replay/deduce";
import { borrowsWithin } from "../../explain/replay/values";
import { contractScope } from "../../goals/contracts/contracts";
import { evaluate } from "../../goals/contracts/pearlite/pearlite";
import { sortOf } from "../../goals/theory/sorts";
import { and } from "../../logic/build";
import type { Binding, Contract, Expr } from "../../types/tree";
import { Inputs } from "../inputs";
import { type Runner, unlessStopped } from "../runner";
import type { Sample } from "../samples";

const [MOST_TRIES, WANTED_SAMPLES] = [400, 120];
const [STEPS_PER_RUN, STEPS_FOR_RUNS] = [10_000, 500_000];
/** A recursion on a number goes that deep, or takes exponential time. */
const LARGEST = [1, 2, 3, 3, 5, 5, 9, 20];

/** The parameters that have names. */
export function parametersOf({ params }: Contract): readonly Binding[] {
  return params.flatMap((pattern) => (pattern.kind === "bind" ? pattern.binding : []));
}

/** It plays a caller that keeps to `settled`, and writes anything to the borrows in the result. Yields after each run. */
export function* sampleCalls(
  runner: Runner,
  contract: Contract,
  settled: readonly Expr[],
  constants: readonly bigint[],
): Generator<void, readonly Sample[]> {
  const { at, mir, formulas } = runner;
  const inputs = new Inputs(constants, { largest: LARGEST, nearConstants: true });
  const samples: Sample[] = [];
  const resultSort = sortOf(at.theory, at.ty(mir.result.ty), mir.owner.span);
  const call = (args: readonly Datum[], logic: Deduction): Sample => {
    const result = runner.run(args, logic, inputs);
    const given = mir.params.map(({ ty }, index) => [ty, nth(args, index)] as const);
    logic.assume(
      formulas.closed(at, settled, given, (terms) =>
        and(...settled.map((expr) => evaluate(contractScope({ at, contract }, terms), expr))),
      ),
    );
    for (const { final, sort } of borrowsWithin(result, resultSort))
      if (as("hole", final)) logic.trail.unify(final, inputs.another(sort));
    logic.propagateAll();
    const values = new Map([[contract.result, result]]);
    contract.params.forEach((it, index) => it.kind === "bind" && values.set(it.binding, nth(args, index)));
    return { values, round: 1, run: { returned: true } };
  };
  for (let [tries, steps] = [0, 0]; tries < MOST_TRIES && steps < STEPS_FOR_RUNS; tries++) {
    const logic = new Deduction(STEPS_PER_RUN);
    unlessStopped(() => {
      const args = runner.arguments(inputs);
      if (args) samples.push(call(args, logic));
    });
    steps += STEPS_PER_RUN - logic.steps;
    if (samples.length >= WANTED_SAMPLES) break;
    yield;
  }
  return samples;
}
