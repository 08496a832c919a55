// Proves a function by reading its calls of `fold` and the like as loops, which can then be given invariants.
import { queryOf } from "../../explain/queries";
import type { Obligations } from "../../goals/theory/goal";
import { Inferrer } from "../../inference/infer";
import type { Host, Inference, Texts } from "../../inference/inference";
import { chainsOf } from "../../types/body/chains";
import { attempt } from "../../syntax/diagnostic";
import type { Body, Closure } from "../../types/tree";
import type { Types } from "../../types/types";

/** An invariant cannot be written into a macro. */
function isWritable({ value }: Body): (closure: Closure) => boolean {
  return ({ span }) => span.anchor === value.span.anchor;
}

/** Whether the body has such a call, with no invariant written on it. */
export function hasClosureLoops(types: Types, body: Body): boolean {
  return chainsOf(types, body, isWritable(body)).length > 0;
}

async function unproved(inferrer: Inferrer, obligations: Obligations, effort: "quick" | "brief"): Promise<boolean[]> {
  const proofs = obligations.goals.map(
    async (goal) => !goal.open && inferrer.proves(queryOf(goal, obligations), effort),
  );
  return (await Promise.all(proofs)).map((isProved) => !isProved);
}

async function openedFor(host: Host, written: Body): Promise<Inferrer | undefined> {
  const body = await host.step(() => attempt(() => host.types.withLoops(written, isWritable(written))));
  return body && new Inferrer(host, body);
}

/** Undefined unless every goal is proved, since a failure is explained by a run of the function as it is written. */
async function ifVerified(inferrer: Inferrer, found: Inference | undefined): Promise<Inference | undefined> {
  const whole = await inferrer.host.step(() => inferrer.withBareLoops(found));
  return whole && !(await unproved(inferrer, whole.obligations, "brief")).includes(true) ? whole : undefined;
}

export async function recallClosureLoops(host: Host, written: Body, last: Texts): Promise<Inference | undefined> {
  const inferrer = await openedFor(host, written);
  const found = await inferrer?.recall(last);
  return inferrer && found && ifVerified(inferrer, found);
}

export async function inferClosureLoops(
  host: Host,
  written: Body,
  hasBug: () => Promise<boolean>,
): Promise<Inference | undefined> {
  const inferrer = await openedFor(host, written);
  const bare = await host.step(() => attempt(() => inferrer?.generate([], [], {})));
  if (!inferrer || !bare) return undefined;
  const open = await unproved(inferrer, bare, "quick");
  if (!open.includes(true)) return ifVerified(inferrer, undefined);
  const found = await inferrer.search((index) => open[index] === true, { all: true, hasBug });
  return found && ifVerified(inferrer, found);
}
