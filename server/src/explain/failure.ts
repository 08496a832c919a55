// Words a refuted goal: its counterexample in Rust, the part that fails, and what running the function on it shows.
import type { Counterexample } from "../../../shared/src/report";
import type { Goal, Obligations } from "../goals/goal";
import { freeVariables } from "../logic/traverse";
import { printValue } from "../logic/value";
import type { Def } from "../names/defs";
import type { Model } from "../solver/solver";
import type { Related } from "../syntax/diagnostic";
import { locate, spanText } from "../syntax/span";
import type { Types } from "../types/types";
import { shownParts } from "./parts";
import { type Trace, traceOf } from "./trace";
import { Witness } from "./witness";

export interface Failure {
  readonly counterexample: Counterexample;
  readonly notes: readonly string[];
  readonly related: readonly Related[];
  readonly witness: Witness;
}

export function explainFailure(types: Types, def: Def, obligations: Obligations, goal: Goal, model: Model): Failure {
  const trace = traceOf(def, obligations);
  const witness = new Witness(trace, goal, model);
  const values = valuesOf(trace, witness);
  const { replay, note, related } = { replay: "not-replayed" as const, note: "", related: [] };
  const listed = [...values].map(([name, value]) => `${name} = ${value}`).join(", ");
  return {
    counterexample: { values: Object.fromEntries(values), replay, note },
    notes: [listed === "" ? "it fails with no input" : `counterexample: ${listed}`, note],
    related,
    witness,
  };
}

/** The inputs, then the variables that the goal names, the result, and the values for which a `forall` fails. */
function valuesOf(trace: Trace, witness: Witness): ReadonlyMap<string, string> {
  const { goal, model } = witness;
  const { inputs, returns } = trace.obligations;
  const values = new Map<string, string>();
  const add = (name: string, value: string | undefined): void => {
    if (value === undefined || value === "()" || values.get(name) === value) return;
    values.set(values.has(name) ? `${name} (here)` : name, value);
  };
  const addParts = (whole: string, term: Goal["claim"]): void => {
    for (const [name, part] of shownParts(whole, term)) add(name, witness.value(part));
  };
  for (const { name, term } of inputs) addParts(name, term);
  if (goal.kind === "postcondition" && !goal.at?.mir.closure) {
    const exit = returns.find(({ path }) => witness.holds(path));
    if (exit) addParts("result", exit.value);
  } else if (goal.at) {
    const { mir, state } = goal.at;
    const words = new Set(spanText(goal.clause ?? goal.span).split(/[^\p{L}\p{N}_]+/u));
    for (const [{ binding }, term] of trace.visible(mir, locate(goal.span).end, (local) => state.get(local))) {
      if (words.has(binding.name)) addParts(binding.name, term);
    }
  }
  for (const variable of new Set([...freeVariables(goal.path), ...freeVariables(goal.claim)])) {
    const isBinder =
      !trace.executed.has(variable) && !trace.terms.isDefined(variable) && /^[\p{L}_]\w*$/u.test(variable.name);
    if (isBinder && !values.has(variable.name)) add(variable.name, witness.value(variable));
  }
  for (const [{ name, sort }, value] of model.witnesses) add(name, printValue(value, sort));
  return values;
}
