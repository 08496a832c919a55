// When a loop is unrolled, and the one piece of the library that must be computed for a `for` loop to end by itself.
import { nth } from "../../../../shared/src/util";
import { construct, eq, int, literalValue, wrap } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { BasicBlock } from "../../mir/mir";
import { isLangAdt, langMethod, langVariant } from "../../types/lang";
import type { Call } from "./calls";
import type { Point } from "../theory/places";
import { settle } from "./prophecies";
import type { Run } from "./run";
import { sortOf } from "../theory/sorts";
import { components, constructorOf, current, final } from "../theory/values";

export const MAX_ROUNDS = 256;

/** How many blocks, facts and goals one nest of loops may grow to. Safety alone seldom needs a long one unrolled. */
export function unrollingBudget({ at }: Run): number {
  return at.theory.def.spec.ensures.length > 0 ? 20_000 : 1500;
}

/** Only a loop that says nothing of itself, nor does any loop within it. */
export function mayUnroll(run: Run, body: readonly BasicBlock[]): boolean {
  const bare = ({ loop }: BasicBlock): boolean =>
    !loop || (!loop.variant && loop.invariants.every(({ implicit }) => implicit));
  return !run.at.theory.options.strict && body.every(bare);
}

/** `next` on a range of constants. */
export function stepRange(run: Run, point: Point, { callee, args, ty }: Call): Term | undefined {
  const { theory } = run.at;
  const { program } = theory.types;
  if (callee.def.name !== "next" || callee.def !== langMethod(program, "Iterator", "next")) return undefined;
  const range = current(nth(args, 0));
  if (range.kind !== "construct" || !isLangAdt(program, nth(callee.args, 0), "Range")) return undefined;
  const [start, end] = [nth(components(range), 0), nth(components(range), 1)];
  const [low, high] = [literalValue(start), literalValue(end)];
  if (low === undefined || high === undefined || start.sort.kind !== "machine") return undefined;
  const { cursor, span } = point;
  const rest = low < high ? construct(range.ctor, [wrap(start.sort, int(low + 1n)), end]) : range;
  const prophecy = final(nth(args, 0));
  cursor.assume(eq(prophecy, rest), { kind: "ensures", callee: callee.def, clause: callee.def.span }, span);
  settle(point, run.lenders, prophecy, rest);
  const variant = langVariant(program, "Option", low < high ? "Some" : "None");
  return construct(constructorOf(sortOf(theory, ty, span), variant, span), low < high ? [start] : []);
}
