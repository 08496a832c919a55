// Words a refuted goal: its counterexample in Rust, the part that fails, and what running the function on it shows.
import type { Counterexample } from "../../../shared/src/report";
import { unreachable } from "../../../shared/src/util";
import type { Goal, Obligations } from "../goals/theory/goal";
import { conjuncts } from "../logic/simplify";
import type { Term } from "../logic/term";
import { freeVariables, subterms } from "../logic/traverse";
import { printValue } from "../logic/value";
import type { Def } from "../names/defs";
import type { Model } from "../solver/solver";
import type { Related } from "../syntax/diagnostic";
import { locate, spanText } from "../syntax/span";
import type { Types } from "../types/types";
import { blame } from "./blame";
import { shownParts } from "./values/parts";
import { replay } from "./replay/replay";
import { type Trace, traceOf } from "./values/trace";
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
  const { related = [], ...outcome } = replayed(types, trace, witness);
  const listed = [...values].map(([name, value]) => `${name} = ${value}`).join(", ");
  const part = failingPart(witness);
  const notes = [
    ...(part
      ? [`the part that fails: ${trace.terms.print(trace.terms.expand(part, goal.path, "all but inputs"), false)}`]
      : []),
    ...(listed === "" ? [] : [`counterexample: ${listed}`]),
    outcome.note,
  ];
  return { counterexample: { values: Object.fromEntries(values), ...outcome }, notes, related, witness };
}

/** The goals are split at what the clause itself spells out. This descends further, into the predicates that it calls. */
function failingPart({ goal, model }: Witness): Term | undefined {
  const parts = conjuncts(goal.claim);
  const callsPredicate = subterms(goal.claim).some(({ kind, sort }) => kind === "apply" && sort.kind === "bool");
  return parts.length > 1 && callsPredicate ? parts.find((part) => model.evaluate(part) === false) : undefined;
}

function replayed(
  types: Types,
  trace: Trace,
  witness: Witness,
): Omit<Counterexample, "values"> & Partial<Pick<Failure, "related">> {
  const { def, obligations } = trace;
  const { goal, model } = witness;
  const doubt = model.exact ? "" : "; it rests on a quantifier or an opaque function, so it may be spurious";
  const inputs = obligations.inputs.flatMap(({ term }) => model.evaluate(term) ?? []);
  if (def.kind !== "fn" || !goal.at)
    return { replay: "not-replayed", note: `not replayed, as only the code of a program function can be run${doubt}` };
  if (inputs.length < obligations.inputs.length)
    return { replay: "not-replayed", note: `not replayed, as an input has no value${doubt}` };
  const run = replay(types, def, obligations, goal, inputs);
  const input = inputs.length > 0 ? " on this input" : "";
  switch (run.kind) {
    case "confirmed":
      return {
        replay: "confirmed",
        note: `confirmed by running the function${input}`,
      };
    case "passes": {
      const { advice, related } = blame(trace, witness);
      return { replay: "weak-specification", note: `the code is fine${input}, so ${advice}`, related };
    }
    case "stuck":
      return { replay: "not-replayed", note: `not replayed: ${run.why}${doubt}` };
    default:
      return unreachable(run);
  }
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
  const addParts = (whole: string, term: Term): void => {
    for (const [name, part] of shownParts(whole, term)) add(name, witness.value(part));
  };
  for (const { name, term } of inputs) addParts(name, term);
  if (goal.kind === "postcondition" && !goal.at?.mir.closure) {
    const exit = returns.find(({ path }) => witness.holds(path));
    if (exit) addParts("result", exit.value);
  } else if (goal.at) {
    const { mir, state } = goal.at;
    const words = wordsOf(spanText(goal.clause ?? goal.span));
    for (const [{ binding }, term] of trace.visible(mir, locate(goal.span).end, (local) => state.get(local))) {
      if (words.has(binding.name)) addParts(binding.name, term);
    }
  }
  // Goal generation turns the binders of a clause's `forall` into constants, which keep their names.
  const quantified = [goal.clause ?? goal.span, ...goal.related.map(({ span }) => span)]
    .map(spanText)
    .filter((text) => text.includes("forall"));
  const binders = wordsOf([spanText(goal.span), ...quantified].join(" "));
  for (const variable of new Set([...freeVariables(goal.path), ...freeVariables(goal.claim)])) {
    const isBinder = binders.has(variable.name) && !trace.executed.has(variable) && !trace.terms.isDefined(variable);
    if (isBinder && !values.has(variable.name)) add(variable.name, witness.value(variable));
  }
  for (const [{ name, sort }, value] of model.witnesses) add(name, printValue(value, sort));
  return values;
}

function wordsOf(text: string): ReadonlySet<string> {
  return new Set(text.split(/[^\p{L}\p{N}_]+/u));
}
