// Reads the facts of a function as equations that give the values of prophecies and of the results of calls.
import { memo, nth } from "../../../../shared/src/util";
import type { Fact } from "../../goals/theory/goal";
import { and, arg, construct, isOp, not, select, TRUE, unwrap, wrap } from "../../logic/build";
import type { Term, Variable } from "../../logic/term";
import { freeVariables } from "../../logic/traverse";
import { andParts } from "./parts";

/** `value` is what some term equals where `condition` holds. */
export interface Equation {
  readonly value: Term;
  readonly condition: Term;
}

const MAX_FIELD_DEPTH = 3;

export function isProphecy({ name }: Variable): boolean {
  return /^\**\^/.test(name);
}

/** The term under the conversions between integer types, and between a vector and its sequence. */
export function bare(term: Term): Term {
  return isOp(term, "wrap") || isOp(term, "unwrap") ? bare(arg(term)) : term;
}

export function variableOf(term: Term): Variable | undefined {
  const inner = bare(term);
  return inner.kind === "variable" ? inner : undefined;
}

/** The variable that a term is a field of, or is itself. */
export function rootOf(term: Term): Variable | undefined {
  const inner = bare(term);
  return inner.kind === "select" ? rootOf(arg(inner)) : variableOf(inner);
}

/** `given` are the inputs, which everything else is stated over. The most telling equation of a variable comes first. */
export function equationsOf(
  facts: readonly Fact[],
  given: ReadonlySet<Variable>,
): ReadonlyMap<Term, readonly Equation[]> {
  const equations = new Map<Term, Equation[]>();
  const learn = (formula: Term, condition: Term, isResolution: boolean): void => {
    for (const part of andParts(formula)) {
      if (isOp(part, "ite") || isOp(part, "implies")) learn(arg(part, 1), and(condition, arg(part)), isResolution);
      if (isOp(part, "ite")) learn(arg(part, 2), and(condition, not(arg(part))), isResolution);
      const solved = isOp(part, "eq") ? solve(arg(part), arg(part, 1), isResolution, given) : undefined;
      // A resolution says what was written, where a contract may only relate one prophecy to another.
      if (solved)
        memo(equations, solved[0], () => [])[isResolution ? "unshift" : "push"]({ value: solved[1], condition });
    }
  };
  for (const { reason, term, path } of facts) {
    if (reason.kind === "resolve" || reason.kind === "ensures") learn(term, path, reason.kind === "resolve");
  }
  for (const root of new Set([...equations.keys()].flatMap((term) => rootOf(term) ?? []))) {
    const whole = equations.has(root) ? undefined : assemble(root, equations, 0);
    if (whole) equations.set(root, [whole]);
  }
  return equations;
}

/**
 * Takes an equation to give a prophecy, the newest variable in it, or a field of one of these. Of two prophecies that a
 * contract relates, the older is given by the newer, which is settled later.
 */
function solve(
  left: Term,
  right: Term,
  isResolution: boolean,
  given: ReadonlySet<Variable>,
): readonly [Term, Term] | undefined {
  const candidates = (
    [
      [left, right],
      [right, left],
    ] as const
  ).flatMap(([side, other]) => {
    const root = rootOf(side);
    if (!root || given.has(root) || freeVariables(other).has(root)) return [];
    const isNewest = !isResolution && [...freeVariables(other)].every(({ id }) => id < root.id);
    return isProphecy(root) || isNewest ? [{ side, other, root, isNewest }] : [];
  });
  const [first, second] = candidates;
  const bothProphecies = first && second && isProphecy(first.root) && isProphecy(second.root);
  const chosen = second && !isResolution && first?.isNewest === bothProphecies ? second : first;
  if (!chosen) return undefined;
  const { side, other } = chosen;
  if (isOp(side, "unwrap")) return [arg(side), wrap(arg(side).sort, other)];
  return isOp(side, "wrap") ? [arg(side), unwrap(other)] : [side, other];
}

/** A tuple or a struct, from an equation for each of its fields. */
function assemble(term: Term, equations: ReadonlyMap<Term, readonly Equation[]>, depth: number): Equation | undefined {
  const own = equations.get(term)?.[0];
  const { sort } = term;
  if (own || sort.kind !== "data" || sort.role === "enum" || depth > MAX_FIELD_DEPTH) return own;
  const ctor = nth(sort.constructors, 0);
  const fields = ctor.fields.flatMap((_, index) => {
    const field = select(ctor, index, term);
    const isIdentity = sort.role === "borrow" && index === 2;
    return assemble(field, equations, depth + 1) ?? (isIdentity ? { value: field, condition: TRUE } : []);
  });
  if (fields.length < ctor.fields.length) return undefined;
  return {
    value: construct(
      ctor,
      fields.map(({ value }) => value),
    ),
    condition: and(...fields.map(({ condition }) => condition)),
  };
}
