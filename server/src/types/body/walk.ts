// Traversal of the typed tree.
import { nth, unreachable, present } from "../../../../shared/src/util";
import type { Binding, Clause, Contract, Expr, Pattern } from "../tree";

function clauseExprs(clause: Clause | undefined): Expr[] {
  return clause === undefined ? [] : [clause.expr, ...clause.triggers.flat()];
}

/** The clauses of a contract and their triggers. */
export function contractExprs(contract: Contract): readonly Expr[] {
  return [...contract.requires, ...contract.ensures, contract.variant].flatMap(clauseExprs);
}

/**
 * The direct subexpressions in the order of evaluation. Logic is included: the clauses of a loop, triggers, and the
 * contract of a closure, which comes before its body. The constants in patterns are not.
 */
export function children(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "literal":
    case "local":
    case "const":
    case "constParam":
    case "fnItem":
    case "continue":
    case "dead":
      return [];
    case "call":
      return expr.args;
    case "construct":
      return present(...expr.fields.map((field) => field.value), expr.base);
    case "tuple":
    case "array":
      return expr.elements;
    case "repeat":
    case "let":
      return [expr.value];
    case "field":
      return [expr.base];
    case "index":
      return [expr.base, expr.index];
    case "deref":
    case "borrow":
    case "unary":
    case "cast":
    case "coerce":
    case "final":
    case "old":
      return [expr.operand];
    case "binary":
    case "logical":
      return [expr.left, expr.right];
    case "assign":
      return [expr.value, expr.target];
    case "block":
      return [
        ...expr.statements.flatMap((each) => (each.kind === "let" ? present(each.value, each.else) : [each.expr])),
        ...present(expr.tail),
      ];
    case "if":
      return present(expr.condition, expr.then, expr.else);
    case "match":
      return [expr.scrutinee, ...expr.arms.flatMap((arm) => present(arm.guard, arm.body))];
    case "loop":
      return [...expr.invariants.flatMap(clauseExprs), ...clauseExprs(expr.variant), expr.body];
    case "break":
    case "return":
      return present(expr.value);
    case "closure":
      return [...(expr.closure.contract ? contractExprs(expr.closure.contract) : []), expr.closure.body];
    case "snapshot":
    case "proofAssert":
    case "ghost":
    case "mapping":
      return [expr.body];
    case "quantifier":
      return [...expr.triggers.flat(), expr.body];
    default:
      return unreachable(expr);
  }
}

/** Visits `expr` and all below it, parents first. */
export function walk(expr: Expr, visit: (expr: Expr) => void): void {
  visit(expr);
  for (const child of children(expr)) walk(child, visit);
}

export function subpatterns(pattern: Pattern): readonly Pattern[] {
  switch (pattern.kind) {
    case "wild":
    case "range":
    case "constant":
      return [];
    case "bind":
      return pattern.sub ? [pattern.sub] : [];
    case "variant":
    case "tuple":
      return pattern.fields;
    case "deref":
      return [pattern.inner];
    case "slice":
      return [...pattern.prefix, ...(pattern.rest ? [pattern.rest] : []), ...pattern.suffix];
    case "or":
      return pattern.alternatives;
    default:
      return unreachable(pattern);
  }
}

/** The indices of `subpatterns` from left to right. The fields of a struct can be written in any order. */
export function sourceOrder(pattern: Pattern): readonly number[] {
  const written = (pattern.kind === "variant" && pattern.written) || [];
  return [...new Set([...written, ...subpatterns(pattern).keys()])];
}

/** The variables that a pattern declares, each once, from left to right. They are dropped in the reverse order. */
export function patternBindings(pattern: Pattern): readonly Binding[] {
  const found = new Set<Binding>();
  const visit = (at: Pattern): void => {
    if (at.kind === "bind") found.add(at.binding);
    const parts = subpatterns(at);
    for (const index of sourceOrder(at)) visit(nth(parts, index));
  };
  visit(pattern);
  return [...found];
}

/** The patterns that `expr` holds directly. */
export function patternsOf(expr: Expr): readonly Pattern[] {
  if (expr.kind === "let") return [expr.pattern];
  if (expr.kind === "match") return expr.arms.map((arm) => arm.pattern);
  if (expr.kind === "mapping") return [expr.param];
  if (expr.kind === "closure") return [...(expr.closure.contract?.params ?? []), ...expr.closure.params];
  if (expr.kind === "block") return expr.statements.flatMap((each) => (each.kind === "let" ? [each.pattern] : []));
  return [];
}

export function isPlace(expr: Expr): boolean {
  return expr.kind === "local" || expr.kind === "field" || expr.kind === "deref" || expr.kind === "index";
}
