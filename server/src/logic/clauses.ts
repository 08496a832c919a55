// The body of a `forall` as premises and a conclusion, and the bounds that the premises put on a binder.
import { add, and, arg, FALSE, implies, isOp, not, ONE, opOf, sub } from "./build";
import type { Term, Variable } from "./term";
import { mentions } from "./traverse";

export interface Clause {
  readonly premises: readonly Term[];
  readonly conclusion: Term;
}

/** The parts of a conjunction, however it is nested. */
export function flatten(term: Term): readonly Term[] {
  if (isOp(term, "and")) return term.args.flatMap(flatten);
  const inner = isOp(term, "not") ? arg(term) : undefined;
  if (inner !== undefined && isOp(inner, "or")) return inner.args.flatMap((part) => flatten(not(part)));
  return [term];
}

export function toClause(body: Term): Clause {
  if (isOp(body, "implies")) {
    const { premises, conclusion } = toClause(arg(body, 1));
    return { premises: [...flatten(arg(body)), ...premises], conclusion };
  }
  if (isOp(body, "not")) return { premises: flatten(arg(body)), conclusion: FALSE };
  if (!isOp(body, "or")) return { premises: [], conclusion: body };
  const premises = body.args.flatMap((part) => (isOp(part, "not") ? flatten(arg(part)) : []));
  const others = body.args.filter((part) => !isOp(part, "not"));
  return { premises, conclusion: opOf("or", others) };
}

export function fromClause({ premises, conclusion }: Clause): Term {
  return implies(and(...premises), conclusion);
}

export interface Bounds {
  readonly lower: readonly Term[];
  readonly upper: readonly Term[];
}

/** Terms free of `binders` between which `value` lies, both included, whenever all the premises hold. */
export function boundsOf(value: Term, premises: readonly Term[], binders: readonly Variable[]): Bounds {
  const comparisons = premises.flatMap(comparisonsIn);
  const walk = (from: Term, side: 0 | 1, seen: readonly Term[]): readonly Term[] =>
    comparisons.flatMap((comparison) => {
      const other = comparison[side === 0 ? 1 : 0];
      if (comparison[side] !== from || seen.includes(other) || seen.length > 3) return [];
      const ends = mentions(other, binders) ? walk(other, side, [...seen, from]) : [other];
      return comparison[2] ? ends.map((end) => (side === 0 ? sub(end, ONE) : add(end, ONE))) : ends;
    });
  return { lower: walk(value, 1, []), upper: walk(value, 0, []) };
}

function comparisonsIn(premise: Term): readonly (readonly [small: Term, large: Term, strict: boolean])[] {
  const term = isOp(premise, "not") ? arg(premise) : premise;
  if (term.kind !== "op" || term.args[0]?.sort.kind !== "int" || term.args.length !== 2) return [];
  const [a, b] = [arg(term), arg(term, 1)];
  if (term.op === "lt" || term.op === "le") {
    return [term === premise ? [a, b, term.op === "lt"] : [b, a, term.op === "le"]];
  }
  if (term.op !== "eq" || term !== premise) return [];
  return [
    [a, b, false],
    [b, a, false],
  ];
}
