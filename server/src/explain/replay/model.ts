// A run, as a model of the symbolic execution, so that hovers and hints show its values in place of the solver's.
// A loop that was cut at its head stands for one round, and gets the values of the last.
import { lazy, nth } from "../../../../shared/src/util";
import type { Obligations, Step } from "../../goals/theory/goal";
import { arg, isOp } from "../../logic/build";
import type { Term, Variable } from "../../logic/term";
import { freeVariables } from "../../logic/traverse";
import type { Model } from "../../solver/solver";
import { as, type Datum, Stuck } from "./data";
import { type Bindings, Evaluation } from "./evaluate";
import type { Event } from "./recording";
import type { Breach } from "./replay";
import { fits, valueOf } from "./values";

/** Nothing where the value depends on a hole, or takes too long. */
export function evaluated(term: Term, bindings: Bindings): Datum | undefined {
  try {
    return new Evaluation().value(term, bindings);
  } catch (error) {
    if (error instanceof Stuck) return undefined;
    throw error;
  }
}

/** Without the earlier rounds of the loops that were cut. */
function lastRounds(events: readonly Event[], steps: readonly Step[]): readonly Event[] {
  const cut = new Set(steps.flatMap(({ statement, block }) => (statement ? [] : block)));
  const kept: Event[] = [];
  for (const event of events) {
    if ("head" in event && !cut.has(event.head.id)) continue;
    if ("head" in event && event.again)
      kept.length = kept.findLastIndex((other) => "head" in other && other.head === event.head);
    kept.push(event);
  }
  return kept;
}

class Values {
  readonly bindings = new Map<Variable, Datum>();
  /** Terms over variables that no place holds, such as those of a helper that is executed in place. */
  readonly wholes = new Map<Term, Datum>();

  match(term: Term | undefined, datum: Datum): void {
    if (!term) return;
    if (term.kind === "variable") this.bindings.set(term, datum);
    else if (isOp(term, "wrap")) this.match(arg(term), datum);
    else if (term.kind !== "construct") this.wholes.set(term, datum);
    else {
      const whole = as("data", datum);
      if (whole?.index === term.ctor.index) term.args.forEach((part, i) => this.match(part, nth(whole.fields, i)));
    }
  }

  of(term: Term): Datum | undefined {
    return this.wholes.get(term) ?? (isOp(term, "wrap") ? this.of(arg(term)) : evaluated(term, this.bindings));
  }
}

function valuesOf({ inputs, steps: all, facts }: Obligations, { args, recording }: Breach): Values {
  const values = new Values();
  inputs.forEach(({ term }, index) => values.match(term, nth(args, index)));
  const steps = all.filter(({ mir }) => !mir.closure);
  const events = lastRounds(recording.events, steps);
  let next = 0;
  for (const { statement, block, path, after } of steps) {
    const event = events[next];
    if (!event) break;
    if ("head" in event ? statement || event.head.id !== block : event.statement !== statement) continue;
    next++;
    values.match(path, true);
    for (const [local, datum] of event.values) values.match(after.get(local), datum);
  }
  for (const { reason, path } of facts) {
    if (reason.kind !== "definition" || values.bindings.has(reason.variable) || values.of(path) !== true) continue;
    const value = values.of(reason.value);
    if (value !== undefined) values.bindings.set(reason.variable, value);
  }
  return values;
}

/** `binders` are the values, by name, for which the `forall` of `claim` fails. */
export function modelOf(
  obligations: Obligations,
  breach: Breach,
  claim: Term,
  binders: ReadonlyMap<string, Datum>,
): Model {
  const values = lazy(() => {
    const found = valuesOf(obligations, breach);
    for (const variable of freeVariables(claim)) {
      const datum = binders.get(variable.name);
      if (datum !== undefined && !found.bindings.has(variable)) found.bindings.set(variable, datum);
    }
    return found;
  });
  return {
    exact: true,
    witnesses: new Map(),
    evaluate(term) {
      const datum = values().of(term);
      return datum !== undefined && fits(datum, term.sort) ? valueOf(datum, term.sort) : undefined;
    },
  };
}
