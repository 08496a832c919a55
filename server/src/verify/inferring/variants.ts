// Gives a function the variants that it lacks, trying those that it had last time before it searches.
import { Inferrer } from "../../inference/infer";
import { type Host, type Inference, textsOf } from "../../inference/inference";
import { mendsAll, searchVariants } from "../../inference/variants";
import type { FnDef } from "../../names/defs";
import { qualifiedName } from "../../names/path";
import type { Check, RunContext } from "../check";
import { isError } from "../faults";
import { hintOf, hostFor, textsIn } from "./hosting";

/** `def` is the function of `check`, or logic that it rests on. The goals that the variants add have been proved. */
export async function variantsFor(
  check: Check,
  def: FnDef,
  context: RunContext,
  step: Host["step"],
): Promise<Inference | undefined> {
  const { analyser } = check;
  const { hints } = context;
  const [body, errors, key] = await step(
    () =>
      [
        analyser.types.body(def),
        analyser.analyse(def).findings.filter(isError),
        `variants ${def.span.anchor.file} ${qualifiedName(def)}`,
      ] as const,
  );
  // A trusted body gives no goals, so any guess would pass.
  if (!body || def.spec.trusted) return undefined;
  const inferrer = new Inferrer(hostFor(check, def, context, step), body);
  const last = textsIn(hints?.hint?.(key));
  const recalled = last && (await inferrer.recall(last));
  const fits = ({ variants }: Inference): boolean => variants.length === errors.length && mendsAll(errors, variants);
  if (recalled && fits(recalled) && (await inferrer.areProved(recalled))) return recalled;
  const found = await searchVariants(inferrer, errors);
  if (found) hints?.keepHint?.(key, hintOf(textsOf(found)));
  return found && fits(found) ? found : undefined;
}
