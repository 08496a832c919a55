// Suggests the precondition that a failing goal lacks: its own claim, once that is put in terms of the arguments.
import type { Goal, GoalKind, Obligations } from "../../goals/theory/goal";
import { and, arg, FALSE, implies, isOp, le, lt, not } from "../../logic/build";
import { printTerm } from "../../logic/print";
import type { Term, Variable } from "../../logic/term";
import { freeVariables, mapChildren, substitute, subterms } from "../../logic/traverse";
import { locate } from "../../syntax/span";
import { type FixContext, type Suggestion, landing, overlaps, settles, unproved } from "./context";
import { attributeOn, firstStatement } from "./source";

/** A precondition that only repeats a postcondition or an assertion would hide the fault. */
export const SAFETY: ReadonlySet<GoalKind> = new Set([
  "precondition",
  "overflow",
  "division",
  "shift",
  "bounds",
  "unwrap",
  "panic",
]);
const MAX_LENGTH = 160;

function parts(term: Term): readonly Term[] {
  return isOp(term, "and") ? term.args.flatMap(parts) : [term];
}

/** `n <= 9` for `!(9 < n)`. */
function plainly(term: Term): Term {
  const inner = isOp(term, "not") ? arg(term) : undefined;
  if (inner && isOp(inner, "lt")) return le(arg(inner, 1), arg(inner));
  return inner && isOp(inner, "le") ? lt(arg(inner, 1), arg(inner)) : mapChildren(term, plainly);
}

/** The values that the facts give to intermediate results, over the inputs. */
function solvedVariables(goal: Goal, inputs: ReadonlySet<Variable>): ReadonlyMap<Variable, Term> {
  const solved = new Map<Variable, Term>();
  for (const fact of goal.facts().flatMap(({ term }) => parts(term))) {
    if (!isOp(fact, "eq")) continue;
    for (const [side, other] of [
      [arg(fact, 0), arg(fact, 1)],
      [arg(fact, 1), arg(fact, 0)],
    ] as const) {
      if (side.kind !== "variable" || inputs.has(side) || solved.has(side)) continue;
      const value = substitute(other, solved);
      if ([...freeVariables(value)].every((each) => inputs.has(each))) solved.set(side, value);
    }
  }
  return solved;
}

/** From the simplest to the weakest. */
export function conditions(goal: Goal, obligations: Obligations): readonly string[] {
  const inputs = new Set(obligations.inputs.flatMap(({ term }) => [...freeVariables(term)]));
  const solved = solvedVariables(goal, inputs);
  const isOfInputs = (term: Term): boolean =>
    [...freeVariables(term)].every((each) => inputs.has(each) && !each.name.startsWith("^"));
  const claim = substitute(goal.claim, solved);
  const path = and(...parts(substitute(goal.path, solved)).filter(isOfInputs));
  const terms = [...parts(claim), claim, claim === FALSE ? not(path) : implies(path, claim)].filter(
    (term) => term.kind !== "bool" && isOfInputs(term),
  );
  // An integer variable stands for the view of the machine integer of that name.
  const machine = new Set(
    obligations.inputs.flatMap(({ term }) => subterms(term)).flatMap((term) => (isOp(term, "wrap") ? arg(term) : [])),
  );
  const nameOf = (term: Term): string | undefined => {
    const inner = isOp(term, "wrap") ? arg(term) : term;
    if (inner.kind !== "variable" || !machine.has(inner)) return undefined;
    const name = inner.name.startsWith("*") ? `(${inner.name})` : inner.name;
    return inner === term ? `${name}@` : name;
  };
  return [...new Set(terms.map((term) => printTerm(plainly(term), { nameOf })))].filter(
    (text) => text.length <= MAX_LENGTH,
  );
}

export async function suggestPreconditions(context: FixContext): Promise<readonly Suggestion[]> {
  const { types, def, text, obligations } = context;
  // An impl cannot ask more than its trait does.
  if (obligations === undefined || types.implemented(def)) return [];
  const found: Suggestion[] = [];
  for (const goal of context.failing.filter(({ kind }) => SAFETY.has(kind))) {
    for (const condition of conditions(goal, obligations)) {
      const title = `Add \`#[requires(${condition})]\``;
      if (found.some((each) => each.title === title)) break;
      const edits = [attributeOn(text, def, `#[requires(${condition})]`, true)];
      if (!settles(await context.tryEdits(edits), edits, goal.kind, locate(goal.span))) continue;
      // A precondition that no caller can meet proves everything.
      const probe = firstStatement(text, def, "proof_assert!(false);");
      const probed = [...edits, probe];
      if (!unproved(await context.tryEdits(probed)).some((each) => overlaps(each, landing(probed, probe)))) continue;
      found.push({ title, kind: "repair", edits });
      break;
    }
  }
  return found;
}
