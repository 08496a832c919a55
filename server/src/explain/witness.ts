// Reads concrete values off the model of a refuted goal, where that model says something about them.
import { lazy } from "../../../shared/src/util";
import type { Goal, Step } from "../goals/theory/goal";
import type { Term, Variable } from "../logic/term";
import { freeVariables } from "../logic/traverse";
import { printValue } from "../logic/value";
import type { Model } from "../solver/solver";
import { isProphecy } from "./values/equations";
import type { Trace } from "./values/trace";

export class Witness {
  /** The variables that the query says more about than their range or their invariant. */
  private readonly constrained = lazy((): ReadonlySet<Variable> => {
    const facts = this.goal
      .facts()
      .filter(({ reason, path }) => reason.kind !== "typing" && reason.kind !== "type-invariant" && this.holds(path));
    const terms = [this.goal.claim, this.goal.path, ...facts.map(({ term }) => term)];
    return new Set(terms.flatMap((term) => [...freeVariables(term)]));
  });

  /** The steps that lead to the goal under the model. Later ones were not part of the query. */
  readonly steps = lazy((): ReadonlySet<Step> => {
    const { at } = this.goal;
    const { steps } = this.trace;
    const own = steps.filter(({ mir }) => mir === at?.mir);
    const reached = own.findLastIndex(({ after, path }) => after === at?.state && this.holds(path));
    const entered = own.findIndex(({ block, path }) => block === at?.block && this.holds(path));
    return new Set(own.slice(0, Math.max(reached + 1, entered)).filter(({ path }) => this.holds(path)));
  });

  constructor(
    private readonly trace: Trace,
    readonly goal: Goal,
    readonly model: Model,
  ) {}

  holds(condition: Term): boolean {
    return this.model.evaluate(condition) === true;
  }

  /** Whether the model gets as far as the start of a step. */
  reaches(step: Step): boolean {
    return this.steps().has(step) || (step.before === this.goal.at?.state && this.holds(step.path));
  }

  /** A prophecy that is still open where the goal fails could be anything, and has no value worth showing. */
  value(term: Term): string | undefined {
    const open = [...freeVariables(term)].some((part) => isProphecy(part) && !this.constrained().has(part));
    const value = open ? undefined : this.model.evaluate(term);
    return value === undefined ? undefined : printValue(value, term.sort);
  }
}
