// When a proof unrolls a loop, and how far.
import type { BasicBlock } from "../../../mir/mir";
import { addedVariant } from "../../contracts/variants";
import type { Run } from "../run";

export const MAX_ROUNDS = 256;

/** How many blocks, facts and goals one nest of loops may grow to. Safety alone seldom needs a long one unrolled. */
export function unrollingBudget({ at }: Run): number {
  return at.theory.def.spec.ensures.length > 0 ? 20_000 : 1500;
}

/** Only a loop that says nothing of itself, nor does any loop within it. */
export function mayUnroll(run: Run, body: readonly BasicBlock[]): boolean {
  const bare = ({ loop }: BasicBlock): boolean =>
    !loop ||
    (!loop.variant && !addedVariant(run.at.theory, loop.span) && loop.invariants.every(({ implicit }) => implicit));
  return !run.at.theory.options.strict && body.every(bare);
}
