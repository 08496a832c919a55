// What a check lends to a search for clauses: the solver, and the memory of what earlier searches found.
import { version } from "../../../../package.json";
import type { Host, Texts } from "../../inference/inference";
import type { FnDef } from "../../names/defs";
import { digest } from "../../solver/encode/script";
import { spanText } from "../../syntax/span";
import type { Check, RunContext } from "../check";

const NOTHING = "nothing";

export function hostFor(
  { signal, analyser, presumed }: Check,
  def: FnDef,
  { options, solver, hints }: RunContext,
  step: Host["step"],
): Host {
  return {
    step,
    types: analyser.types,
    def,
    strict: analyser.strict,
    presumed,
    memory(queries, helpers = []) {
      // The guesses are made from the text, and by this release.
      const texts = [
        version,
        ...[def, ...helpers].flatMap(({ ast }) => [spanText(ast.span), ast.body && spanText(ast.body.span)]),
      ];
      const prints = queries.map((query) => hints?.fingerprint?.(query));
      const key = `searched ${digest(JSON.stringify([texts, prints]))}`;
      const known = prints.includes(undefined) ? undefined : hints?.hint?.(key);
      return {
        known: known === NOTHING ? [] : textsIn(known),
        keep: (found) => hints?.keepHint?.(key, found.flat().length > 0 ? hintOf(found) : NOTHING),
      };
    },
    async solveHorn(problem) {
      const solution = await hints?.solveHorn?.(problem, signal);
      signal.throwIfAborted();
      return solution;
    },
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
