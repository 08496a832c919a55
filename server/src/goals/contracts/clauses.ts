// Turns a clause into goals, one for each conjunct, so that a failure lands on the part that fails.
import { FALSE, implies, not } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Span } from "../../syntax/span";
import { someTy } from "../../types/subst";
import type { Expr } from "../../types/tree";
import type { Ty } from "../../types/ty";
import { children } from "../../types/body/walk";
import { proveClaim } from "./claims";
import type { Cursor, Demand } from "../theory/ledger";
import { evaluate, matchArms, run, sortOfExpr } from "./pearlite/pearlite";
import { guarded, unobserved, type Scope } from "../theory/scope";

/** Proves `expr` at the cursor and assumes it from there on. `describe` words the goal for one part of it. */
export function proveClause(scope: Scope, cursor: Cursor, expr: Expr, describe: (part: Span) => Demand): void {
  const observed: Scope = { ...scope, observer: scope.observer ?? { cursor } };
  const emit = (inner: Scope, span: Span, claim: Term): void => {
    if (inner.guard !== FALSE) proveClaim(scope.at.theory, cursor, describe(span), claim, inner.guard);
  };
  const split = (inner: Scope, part: Expr, whole: Span | undefined): void => {
    const span = whole ?? (hasOnePart(part) ? part.span : undefined);
    if (part.kind === "logical" && part.op !== "||") {
      if (part.op === "&&") split(inner, part.left, span);
      const left = evaluate(part.op === "&&" ? unobserved(inner) : inner, part.left);
      split(guarded(inner, left), part.right, span);
    } else if (part.kind === "quantifier" && part.quantifier === "forall") {
      // What holds of constants that nothing else mentions holds of all values.
      for (const binding of part.binders) {
        inner.locals.set(binding, cursor.fresh(binding.name, sortOfExpr(inner, binding), binding.span));
      }
      split(inner, part.body, span);
    } else if (part.kind === "block" && part.tail) {
      for (const statement of part.statements) run(inner, statement);
      split(inner, part.tail, span);
    } else if (part.kind === "if" && part.else) {
      const test = evaluate(inner, part.condition);
      split(guarded(inner, test), part.then, span);
      split(guarded(inner, not(test)), part.else, span);
    } else if (part.kind === "match" && part.arms.length > 0) {
      matchArms(inner, part, (arm, { body }) => {
        split(arm, body, span);
      });
    } else {
      emit(inner, span ?? part.span, evaluate(inner, part));
    }
  };
  split(observed, expr, undefined);
  const { kind, span } = describe(expr.span);
  if (kind === "precondition" && isAboutGhostClosure(scope, expr)) return;
  cursor.assume(implies(scope.guard, evaluate(unobserved(scope), expr)), { kind: "checked" }, span);
}

/**
 * That a ghost closure is safe on every argument tells later goals nothing that its body does not. As a hypothesis it
 * would copy that body at each match, and once more for each closure around it.
 */
function isAboutGhostClosure({ at }: Scope, expr: Expr): boolean {
  const isUnwritten = (ty: Ty): boolean =>
    ty.kind === "closure" && ty.closure.check === "ghost" && !ty.closure.contract;
  const mentions = (part: Expr): boolean =>
    part.kind === "local" ? someTy(at.ty(part.ty), isUnwritten) : children(part).some(mentions);
  return mentions(expr);
}

function hasOnePart(expr: Expr): boolean {
  switch (expr.kind) {
    case "logical":
      return expr.op === "||" || (expr.op === "==>" && hasOnePart(expr.right));
    case "quantifier":
      return expr.quantifier === "exists" || hasOnePart(expr.body);
    case "block":
    case "if":
    case "match":
      return false;
    default:
      return true;
  }
}

export function proveAssertion(
  scope: Scope,
  { body, trusted, span: clause }: Omit<Expr & { kind: "proofAssert" }, "ty">,
): void {
  const cursor = scope.observer?.cursor;
  if (!cursor) return;
  if (trusted) {
    cursor.assume(implies(scope.guard, evaluate(scope, body)), { kind: "checked" }, clause);
    return;
  }
  proveClause(scope, cursor, body, (span) => ({
    kind: "assertion",
    message: "this assertion may not hold",
    span,
    clause,
  }));
}
