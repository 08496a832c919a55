// What a check lends to a search for clauses: the solver, and the memory of what earlier searches found.
import type { Host, Texts } from "../inference/infer";
import type { FnDef } from "../names/defs";
import type { Check, RunContext } from "./check";

export function hostFor(
  { signal, analyser }: Check,
  def: FnDef,
  { options, solver }: RunContext,
  step: Host["step"],
): Host {
  return {
    step,
    types: analyser.types,
    def,
    strict: analyser.strict,
    async prove(query, effort) {
      const either = effort.signal ? AbortSignal.any([signal, effort.signal]) : signal;
      const verdict = await solver.prove(query, { ...options, ...effort, signal: either });
      signal.throwIfAborted();
      return verdict;
    },
  };
}

export function textsIn(hint: string | undefined): Texts | undefined {
  const texts = hint?.split("\t\t").map((loop) => loop.split("\t").filter((text) => text.trim() !== ""));
  return texts?.some((loop) => loop.length > 0) ? texts : undefined;
}

export function hintOf(texts: Texts): string {
  return texts.map((loop) => loop.map((text) => text.replace(/\s+/g, " ")).join("\t") || " ").join("\t\t");
}
