// Evaluates Pearlite to a term.
import { nth, unreachable } from "../../../../../shared/src/util";
import { and, construct, implies, int, ite, lambda, not, or, quantifier, select, variable } from "../../../logic/build";
import type { Sort, Term, Variable } from "../../../logic/term";
import { waysToMatch } from "../../../mir/alternatives";
import { unsupported } from "../../../syntax/diagnostic";
import type { Arm, Expr, Pattern, Statement } from "../../../types/tree";
import { patternBindings } from "../../../types/body/walk";
import { isCellLogic } from "../cell-clauses";
import { proveAssertion } from "../clauses";
import { constantValue, parameterValue } from "./constants";
import { applyLogic, mention } from "./functions";
import { observeCall, observeUnderBinders } from "./lemmas";
import { literalTerm } from "../../theory/literals";
import { binaryOperation, cast, numeric, unaryOperation } from "../../theory/operators";
import { behind, matchFirst, matchPattern, narrow, reborrow, type Part } from "./patterns";
import { guarded, unobserved, type Scope } from "../../theory/scope";
import { elementType, sortOf } from "../../theory/sorts";
import {
  arrayOf,
  borrow,
  constructorOf,
  current,
  element,
  final,
  identity,
  repeated,
  resized,
  tuple,
  UNIT_VALUE,
} from "../../theory/values";

export function sortOfExpr({ at }: Scope, expr: Pick<Expr, "ty" | "span">): Sort {
  return sortOf(at.theory, at.ty(expr.ty), expr.span);
}

export function evaluate(scope: Scope, expr: Expr): Term {
  const { at } = scope;
  const { theory } = at;
  const { span } = expr;
  const value = (part: Expr): Term => evaluate(scope, part);
  switch (expr.kind) {
    case "literal":
      return literalTerm(theory, expr.literal, sortOfExpr(scope, expr), span);
    case "local":
      return (
        scope.locals.get(expr.binding) ??
        scope.outer?.(expr.binding) ??
        unsupported(span, `\`${expr.binding.name}\` may have no value here`)
      );
    case "const":
      return constantValue(theory, at.instance(expr.instance), span);
    case "constParam":
      return parameterValue(at, expr.param, sortOfExpr(scope, expr), span);
    case "fnItem":
      mention(theory, at.ty(expr.ty), span);
      return UNIT_VALUE;
    case "call":
      return call(scope, expr, false);
    case "construct": {
      const ctor = constructorOf(sortOfExpr(scope, expr), expr.variant, span);
      const given = new Map(expr.fields.map((field) => [field.index, value(field.value)]));
      const base = expr.base && value(expr.base);
      const field = (index: number): Term =>
        given.get(index) ?? (base ? select(ctor, index, base) : unsupported(span, "a field has no value"));
      return construct(
        ctor,
        ctor.fields.map((_, index) => field(index)),
      );
    }
    case "tuple":
      return tuple(expr.elements.map(value));
    case "array":
      return arrayOf(theory, sortOfExpr(scope, expr), expr.elements.map(value));
    case "repeat":
      return repeated(theory, sortOfExpr(scope, expr), value(expr.value));
    case "field": {
      const base = value(expr.base);
      return select(constructorOf(base.sort, undefined, span), expr.index, base);
    }
    case "deref": {
      const ty = at.ty(expr.operand.ty);
      if (ty.kind === "pointer") return unsupported(span, "logic cannot read through a raw pointer");
      return ty.kind === "ref" && ty.mutable ? current(value(expr.operand)) : value(expr.operand);
    }
    case "index":
      return element(value(expr.base), numeric(value(expr.index)));
    case "borrow":
      if (!expr.mutable) return value(expr.operand);
      return (
        reborrow(partOf(scope, expr.operand)) ??
        unsupported(span, "in logic, `&mut` can only reborrow a field or an element of another `&mut`")
      );
    case "unary":
      return unaryOperation(expr.op, value(expr.operand));
    case "binary":
      return binaryOperation(theory, expr.op, [value(expr.left), value(expr.right)], span);
    case "logical": {
      const left = value(expr.left);
      const right = evaluate(guarded(scope, expr.op === "||" ? not(left) : left), expr.right);
      return (expr.op === "&&" ? and : expr.op === "||" ? or : implies)(left, right);
    }
    case "cast":
      return (
        cast(theory, value(expr.operand), at.ty(expr.operand.ty), at.ty(expr.ty), span) ??
        unsupported(span, "this cast has no meaning in logic")
      );
    case "coerce": {
      const [operand, sort] = [value(expr.operand), sortOfExpr(scope, expr)];
      if (expr.how === "never") return theory.unknown("never", "never", [operand], sort);
      return unsized(operand, sort) ?? unsupported(span, "this coercion has no meaning in logic");
    }
    case "block":
      for (const statement of expr.statements) run(scope, statement);
      return expr.tail ? value(expr.tail) : UNIT_VALUE;
    case "if": {
      const test = value(expr.condition);
      const yes = evaluate(guarded(scope, test), expr.then);
      return ite(test, yes, expr.else ? evaluate(guarded(scope, not(test)), expr.else) : UNIT_VALUE);
    }
    case "let":
      return matchPattern(scope, expr.pattern, partOf(scope, expr.value));
    case "match": {
      const cases = matchArms(scope, expr, (inner, arm) => evaluate(inner, arm.body));
      if (cases.length === 0) return theory.unknown("never", "never", [], sortOfExpr(scope, expr));
      // The arms are exhaustive, so the last needs no test.
      return cases.slice(0, -1).reduceRight((rest, { test, result }) => ite(test, result, rest), nth(cases, -1).result);
    }
    case "snapshot":
      return discarded(scope, expr.body);
    case "proofAssert":
      if (scope.observer) proveAssertion(scope, expr);
      return UNIT_VALUE;
    case "final":
      return final(value(expr.operand));
    case "old":
      return evaluate(
        { ...scope, outer: scope.old ?? scope.outer, cells: scope.oldCells ?? scope.cells },
        expr.operand,
      );
    case "quantifier": {
      const declare = (make: (name: string, sort: Sort) => Variable): Variable[] =>
        expr.binders.map((binding) => {
          const bound = make(binding.name, sortOfExpr(scope, binding));
          scope.locals.set(binding, bound);
          return bound;
        });
      observeUnderBinders(scope, expr.body, declare);
      const [binders, inner] = [declare(variable), unobserved(scope)];
      const triggers = expr.triggers.map((trigger) => trigger.map((part) => evaluate(inner, part)));
      return quantifier(expr.quantifier, binders, evaluate(inner, expr.body), triggers);
    }
    case "mapping": {
      const declare = (make: (name: string, sort: Sort) => Variable): Variable[] => {
        const bound = make(expr.param.kind === "bind" ? expr.param.binding.name : "x", sortOfExpr(scope, expr.param));
        matchPattern(scope, expr.param, { value: bound });
        return [bound];
      };
      observeUnderBinders(scope, expr.body, declare);
      return lambda(nth(declare(variable), 0), evaluate(unobserved(scope), expr.body));
    }
    case "dead":
      return unsupported(span, "`dead` can only be the whole body of an opaque logic function");
    case "assign":
    case "loop":
    case "break":
    case "continue":
    case "return":
    case "closure":
    case "ghost":
      return unsupported(span, `\`${expr.kind}\` has no meaning in logic`);
    default:
      return unreachable(expr);
  }
}

function call(scope: Scope, expr: Expr & { kind: "call" }, forContract: boolean): Term {
  const callee = scope.at.instance(expr.callee);
  const args = expr.args.map((arg) => evaluate(scope, arg));
  if (scope.cells && isCellLogic(callee.def)) return scope.cells(callee, args, expr.span);
  const result = applyLogic(scope.at.theory, callee, args, expr.span);
  if (scope.observer) observeCall(scope, { callee, args, result, span: expr.span }, forContract);
  return result;
}

/** Evaluates what may be written only for the sake of a callee's contract. */
export function discarded(scope: Scope, expr: Expr): Term {
  if (expr.kind === "call") return call(scope, expr, true);
  if (expr.kind !== "block" || !expr.tail) return evaluate(scope, expr);
  for (const statement of expr.statements) run(scope, statement);
  return discarded(scope, expr.tail);
}

export function run(scope: Scope, statement: Statement): void {
  if (statement.kind === "expr") {
    if (scope.observer) discarded(scope, statement.expr);
  } else if (!statement.value || statement.else) {
    unsupported(statement.span, "in logic, `let` needs a value and cannot have an `else`");
  } else if (statement.pattern.kind === "wild") {
    if (scope.observer) discarded(scope, statement.value);
  } else {
    const { value, pattern } = statement;
    matchPattern(scope, pattern, value.kind === "call" ? { value: call(scope, value, true) } : partOf(scope, value));
  }
}

/** The patterns of a guard whose variables the arm can see. */
function guardPatterns(guard: Expr): Pattern[] {
  if (guard.kind === "logical" && guard.op === "&&") return [guard.left, guard.right].flatMap(guardPatterns);
  return guard.kind === "let" ? [guard.pattern] : [];
}

/** As in a program, the guard is tried for each way in which the pattern matches, and the first that passes binds. */
function matchGuarded(scope: Scope, pattern: Pattern, guard: Expr, scrutinee: Part): Term {
  let rest = scope;
  return matchFirst(scope, [pattern, ...guardPatterns(guard)].flatMap(patternBindings), waysToMatch(pattern), (way) => {
    const matches = matchPattern(scope, way, scrutinee);
    const test = and(matches, evaluate(guarded(rest, matches), guard));
    rest = guarded(rest, not(test));
    return test;
  });
}

/** Visits each arm with its variables bound, under the condition that it is the first to match. */
export function matchArms<T>(
  scope: Scope,
  expr: Expr & { kind: "match" },
  visit: (inner: Scope, arm: Arm) => T,
): { test: Term; result: T }[] {
  const scrutinee = partOf(scope, expr.scrutinee);
  let rest = scope;
  return expr.arms.map((arm, index) => {
    const test = arm.guard
      ? matchGuarded(rest, arm.pattern, arm.guard, scrutinee)
      : matchPattern(scope, arm.pattern, scrutinee);
    // The last arm takes all that is left, which in logic includes the values of empty types.
    const result = visit(index === expr.arms.length - 1 ? rest : guarded(rest, test), arm);
    rest = guarded(rest, not(test));
    return { test, result };
  });
}

/** Evaluates a place, remembering the last `&mut` that it lies behind. */
function partOf(scope: Scope, expr: Expr): Part {
  const { at } = scope;
  if (expr.kind === "field") {
    const base = partOf(scope, expr.base);
    const ctor = constructorOf(base.value.sort, undefined, expr.span);
    return narrow(at.theory, base, int(expr.index), (whole) => select(ctor, expr.index, whole));
  }
  if (expr.kind === "deref") {
    const ty = at.ty(expr.operand.ty);
    if (ty.kind === "adt") return partOf(scope, expr.operand);
    if (ty.kind === "ref" && ty.mutable) return behind(evaluate(scope, expr.operand));
  }
  const indexed = expr.kind === "call" && expr.callee.def.name === "index_logic" && expr.callee.def.crate.isLibrary;
  const [base, position] = expr.kind === "index" ? [expr.base, expr.index] : indexed ? expr.args : [];
  if (base && position) {
    const ty = at.ty(base.ty);
    const lent = ty.kind === "ref" && ty.mutable;
    const index = numeric(evaluate(unobserved(scope), position));
    if (elementType(lent ? ty.to : ty) && index.sort.kind === "int") {
      evaluate(scope, position);
      const whole = lent ? behind(evaluate(scope, base)) : partOf(scope, base);
      return narrow(at.theory, whole, index, (items) => element(items, index));
    }
  }
  return { value: evaluate(scope, expr) };
}

/** A pointer to an array as one to a slice; `undefined` for any other coercion. */
export function unsized(value: Term, sort: Sort): Term | undefined {
  if (sort.kind === "sized" && value.sort.kind === "sized") return resized(sort, value);
  const target = sort.kind === "data" && sort.role === "borrow" ? sort.constructors[0]?.fields[0]?.sort : undefined;
  if (target?.kind !== "sized" || value.sort.kind !== "data" || value.sort.role !== "borrow") return undefined;
  return borrow(resized(target, current(value)), resized(target, final(value)), identity(value));
}
