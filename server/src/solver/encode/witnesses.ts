// Finds values for a quantifier that matching would not: the solution of an equation, or what the goal is about.
import { add, and, arg, forall, implies, isOp, ONE, op, select, sub, variable, ZERO } from "../../logic/build";
import { toClause } from "../../logic/clauses";
import { BOOL, INT } from "../../logic/sorts";
import type { Term, Variable } from "../../logic/term";
import { instantiate, mentions } from "../../logic/traverse";
import type { Quantified } from "./binders";
import { axiom, helper } from "./helpers";

/** `term` as `factor * binder + rest`. */
function affine(term: Term, binder: Variable): readonly [factor: Term, rest: Term] | undefined {
  if (term === binder) return [ONE, ZERO];
  if (!mentions(term, [binder])) return [ZERO, term];
  if (!isOp(term, "add") && !isOp(term, "sub") && !isOp(term, "mul")) return undefined;
  const [a, b] = term.args.map((part) => affine(part, binder));
  if (!a || !b) return undefined;
  if (term.op !== "mul") return [op(term.op, a[0], b[0]), op(term.op, a[1], b[1])];
  if (a[0] !== ZERO && b[0] !== ZERO) return undefined;
  return [add(op("mul", a[0], b[1]), op("mul", b[0], a[1])), op("mul", a[1], b[1])];
}

function solutions(pattern: Term, value: Term, binder: Variable): readonly Term[] {
  if (!mentions(pattern, [binder]) || mentions(value, [binder])) return [];
  if (pattern.kind === "construct") {
    return pattern.args.flatMap((field, index) => solutions(field, select(pattern.ctor, index, value), binder));
  }
  const form = pattern.sort === INT ? affine(pattern, binder) : undefined;
  return form ? [op("ediv", sub(value, form[1]), form[0])] : [];
}

/** The instance of a `forall` at the only `k` that can meet a premise such as `Some(k * c + r) == x`. */
export function atSolutions({ binders, body }: Quantified): readonly Term[] {
  const [binder] = binders;
  if (binder?.sort !== INT || binders.length > 1) return [];
  const equations = toClause(body).premises.flatMap((premise) => (isOp(premise, "eq") ? [premise] : []));
  const found = equations.flatMap((each) =>
    [0, 1].flatMap((at) => solutions(arg(each, at), arg(each, 1 - at), binder)),
  );
  return found.slice(0, 1).map((value) => instantiate(body, [binder], [value]));
}

/** It holds of every value, and serves only to be matched. */
export function asked(value: Term): Term {
  return helper("asked", BOOL, [value], () => {
    const any = variable("x", value.sort);
    return [axiom([any], [[asked(any)]], asked(any))];
  });
}

/** For a `forall` that is to be proved: it marks the values for which it fails. */
export function asking({ binders, body }: Quantified, lower: (term: Term) => Term): Term {
  return forall(binders, implies(and(...binders.map(asked).map(lower)), body));
}

/** For a `forall` that is assumed: it is tried on the marked values. */
export function answering({ binders, body }: Quantified, lower: (term: Term) => Term): readonly Term[] {
  return binders.length > 2 ? [] : [forall(binders, body, [binders.map(asked).map(lower)])];
}
