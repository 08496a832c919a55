// Words a goal that is not proved: as a bug, with the values of a run that breaks it, or as a missing proof.
import type { Counterexample } from "../../../shared/src/report";
import type { Goal, Obligations } from "../goals/theory/goal";
import { conjuncts } from "../logic/simplify";
import type { Term } from "../logic/term";
import { freeVariables, subterms } from "../logic/traverse";
import { printValue } from "../logic/value";
import type { Def } from "../names/defs";
import type { Model } from "../solver/solver";
import type { Related } from "../syntax/diagnostic";
import { locate, spanText } from "../syntax/span";
import { blame } from "./blame";
import { shownParts } from "./values/parts";
import { answersIn, wordAnswers } from "./replay/answers";
import { modelOf } from "./replay/model";
import type { Breach, Inputs, Replay, Replayer } from "./replay/replay";
import { failingBinders, type Named, roundsOf, valuesAt, wordsOf } from "./replay/shown";
import { valueOf } from "./replay/values";
import { simplestCells } from "./search/samples";
import { type Trace, traceOf } from "./values/trace";
import { Witness } from "./witness";

export interface Failure {
  readonly counterexample: Counterexample;
  readonly notes: readonly string[];
  readonly related: readonly Related[];
  readonly witness: Witness;
}

export function isBug(failure: Failure | undefined): boolean {
  return failure?.counterexample.replay === "confirmed";
}

/** The arguments in a model, if it has them all, and the results of trusted calls. */
export function inputsIn(
  model: Model,
  { inputs, trustedCalls }: Pick<Obligations, "inputs" | "trustedCalls">,
): Inputs | undefined {
  const values = inputs.map(({ term }) => model.evaluate(term));
  if (!values.every((value) => value !== undefined)) return undefined;
  return { values, allowed: model.exact, answers: answersIn(model, trustedCalls), cells: simplestCells() };
}

/** Only a function has a `replayer`. */
export function explainFailure(
  replayer: Replayer | undefined,
  def: Def,
  obligations: Obligations,
  goal: Goal,
  model: Model,
): Failure {
  const inputs = inputsIn(model, obligations);
  const run: Replay = !replayer
    ? { kind: "stuck", why: "only the code of a program function can be run" }
    : inputs
      ? replayer.replay(goal, inputs)
      : { kind: "stuck", why: "an input has no value" };
  if (run.kind === "confirmed") return explainBug(def, obligations, goal, run);
  const trace = traceOf(def, obligations);
  const witness = new Witness(trace, goal, model);
  const values = distinct(valuesOf(trace, witness));
  if (run.kind === "stuck") {
    const doubt = model.exact ? "" : "; it rests on a quantifier or an opaque function, so it may be spurious";
    return worded(trace, witness, { values, replay: "not-replayed", note: `not replayed: ${run.why}${doubt}` });
  }
  const { advice, related } = blame(trace, witness);
  const guessed = run.guessed.map(({ name }) => `\`${name}\``).join(" and ");
  const how = guessed ? `, with the result of ${guessed} guessed from its contract` : "";
  const note = `the goal holds in a run${onInput(obligations)}${how}, so ${advice}`;
  return { ...worded(trace, witness, { values, replay: "weak-specification", note }), related };
}

/** Every value comes from the run, and none from the solver. */
export function explainBug(def: Def, obligations: Obligations, goal: Goal, breach: Breach): Failure {
  const trace = traceOf(def, obligations);
  const binders = [...failingBinders(breach.claim)];
  const byName = new Map(binders.map(([{ name }, datum]) => [name, datum]));
  const witness = new Witness(trace, goal, modelOf(obligations, breach, goal.claim, byName));
  const instances = binders.flatMap(([{ name, sort }, datum]): Named[] => {
    const value = valueOf(datum, sort);
    return value === undefined ? [] : [[name, printValue(value, sort)]];
  });
  const rounds = roundsOf(breach);
  const { answers } = breach;
  const returned = answers.map(({ def: { name }, value, sort }) => ({
    function: name,
    value: printValue(value, sort),
  }));
  const remarks = [...breach.cells.remarks, ...(answers.length > 0 ? [`the trusted ${wordAnswers(answers)}`] : [])];
  const where = remarks.length > 0 ? `, where ${remarks.join(", and ")}` : "";
  return worded(trace, witness, {
    values: distinct([...valuesAt(breach, obligations.inputs, goal), ...instances]),
    replay: "confirmed",
    note: `confirmed by running the function${onInput(obligations)}${where}`,
    ...(returned.length > 0 && { returned }),
    ...(rounds.length > 0 && { rounds }),
  });
}

function onInput({ inputs }: Obligations): string {
  return inputs.length > 0 ? " on this input" : "";
}

function worded({ terms }: Trace, witness: Witness, counterexample: Counterexample): Failure {
  const listed = Object.entries(counterexample.values)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");
  const part = failingPart(witness);
  const label = counterexample.replay === "confirmed" ? "counterexample" : "the proof does not rule out";
  const notes = [
    ...(part
      ? [`the part that fails: ${terms.print(terms.expand(part, witness.goal.path, "all but inputs"), false)}`]
      : []),
    ...(listed === "" ? [] : [`${label}: ${listed}`]),
    counterexample.note,
  ];
  return { counterexample, notes, related: [], witness };
}

/** The goals are split at what the clause itself spells out. This descends further, into the predicates that it calls. */
function failingPart({ goal, model }: Witness): Term | undefined {
  const parts = conjuncts(goal.claim);
  const callsPredicate = subterms(goal.claim).some(({ kind, sort }) => kind === "apply" && sort.kind === "bool");
  return parts.length > 1 && callsPredicate ? parts.find((part) => model.evaluate(part) === false) : undefined;
}

/** A name that comes again with another value is the variable at the goal. */
function distinct(named: readonly Named[]): Counterexample["values"] {
  const values = new Map<string, string>();
  for (const [name, value] of named) {
    if (value !== "()" && values.get(name) !== value) values.set(values.has(name) ? `${name} (here)` : name, value);
  }
  return Object.fromEntries(values);
}

/** In the solver's model: the inputs, the variables that the goal names, the result, and where a `forall` fails. */
function valuesOf(trace: Trace, witness: Witness): readonly Named[] {
  const { goal, model } = witness;
  const { inputs, returns } = trace.obligations;
  const values: Named[] = [];
  const add = (name: string, value: string | undefined): void => {
    if (value !== undefined) values.push([name, value]);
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
    if (isBinder && !values.some(([name]) => name === variable.name)) add(variable.name, witness.value(variable));
  }
  for (const [{ name, sort }, value] of model.witnesses) add(name, printValue(value, sort));
  return values;
}
