// Names what says too little, when a goal holds in the run on the inputs of its counterexample.
import type { Step } from "../goals/theory/goal";
import type { Term, Variable } from "../logic/term";
import { freeVariables } from "../logic/traverse";
import type { Related } from "../syntax/diagnostic";
import { isProphecy } from "./values/equations";
import type { Trace } from "./values/trace";
import type { Witness } from "./witness";
import { calleeOf } from "./values/labels";

export interface Blame {
  /** Completes "the goal holds in a run on this input, so ..". */
  readonly advice: string;
  readonly related: readonly Related[];
}

const MAX_SUSPECTS = 3;

/** The suspects are the loops and the calls on the failing path whose outcome the goal depends on, the latest first. */
export function blame(trace: Trace, witness: Witness): Blame {
  const steps = [...witness.steps()].reverse();
  const relevant = influences(trace, witness);
  const loops = steps.filter((step) => [...relevant].some((variable) => trace.forgotten.get(variable) === step));
  const calls = steps.flatMap((step) => {
    const callee = calleeOf(step);
    return callee && outcomeOf(step).some((variable) => relevant.has(variable)) ? [{ step, callee }] : [];
  });
  // The library's contracts are mostly exact, so they are suspected last.
  const own = calls.filter(({ callee }) => !callee.crate.isLibrary);
  const suspects = (own.length + loops.length > 0 ? own : calls).slice(0, MAX_SUSPECTS);
  const names = [...new Set(suspects.map(({ callee }) => `\`${callee.name}\``))];
  const parts = [
    ...(loops.length > 0 ? [loops.length > 1 ? "the invariant of a loop" : "the loop's invariant"] : []),
    ...(names.length > 0 ? [`the contract of ${names.join(" or ")}`] : []),
  ];
  const isBare = names.length === 0 && loops.length > 0 && !loops.some(hasInvariant);
  return {
    advice: isBare
      ? `${loops.length > 1 ? "a" : "the"} loop needs an invariant`
      : `${parts.join(" or ") || "an invariant or a contract"} says too little`,
    related: [
      ...loops.slice(0, MAX_SUSPECTS).map((step) => ({
        span: step.span,
        message: `only ${hasInvariant(step) ? "its" : "an"} invariant tells what this loop writes`,
      })),
      ...suspects.map(({ step, callee }) => ({
        span: step.span,
        message: `only its contract tells what \`${callee.name}\` does`,
      })),
    ],
  };
}

function hasInvariant({ mir, block }: Step): boolean {
  return mir.blocks[block]?.loop?.invariants.some(({ implicit }) => !implicit) === true;
}

/** The result of a call, and the final values of the borrows that it is given. */
function outcomeOf({ statement, before, after }: Step): readonly Variable[] {
  if (statement?.kind !== "assign" || statement.value.kind !== "call") return [];
  const given = statement.value.args.flatMap((arg) =>
    arg.kind === "constant" ? [] : variablesOf(before.get(arg.place.local)),
  );
  const newest = Math.max(-1, ...given.map(({ id }) => id));
  return [
    ...variablesOf(after.get(statement.place.local)).filter(({ id }) => id > newest),
    ...given.filter(isProphecy),
  ];
}

function variablesOf(term: Term | undefined): readonly Variable[] {
  return term ? [...freeVariables(term)] : [];
}

/** The variables of the goal, and those that some chain of facts ties to them other than through an input. */
function influences(trace: Trace, { goal }: Witness): ReadonlySet<Variable> {
  const inputs = new Set(
    trace.obligations.inputs.flatMap(({ term }) => variablesOf(term)).filter((each) => !isProphecy(each)),
  );
  const found = new Set([...variablesOf(goal.claim), ...variablesOf(goal.path)].filter((each) => !inputs.has(each)));
  const ties = goal.facts().flatMap(({ reason, term }) => (reason.kind === "typing" ? [] : [variablesOf(term)]));
  for (let size = -1; size < found.size;) {
    size = found.size;
    for (const tied of ties.toReversed()) {
      if (tied.some((each) => found.has(each))) for (const each of tied) if (!inputs.has(each)) found.add(each);
    }
  }
  return found;
}
