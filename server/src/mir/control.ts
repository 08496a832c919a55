// Lowers control flow and statements: blocks, conditions, loops and jumps, with the scopes that each opens.
import { must } from "../../../shared/src/util";
import { unsupported } from "../syntax/diagnostic";
import { isUnit } from "../types/lang";
import type { Expr, Label, Statement } from "../types/tree";
import { patternBindings } from "../types/body/walk";
import { endOf, type Builder, type Destination, type Scope } from "./builder";
import type { BlockId, Operand } from "./mir";
import { bindPattern, declare, lowerMatch, lowerScrutinee, testPattern } from "./patterns";
import { hasRegions, localPlace } from "./place";
import { extendedTemporaries } from "./temporaries";
import { lowerAssignment, lowerOperand, lowerRvalue } from "./values";

type ExprOf<Kind> = Expr & { readonly kind: Kind };

export function lowerInto(b: Builder, destination: Destination, expr: Expr): void {
  const { span } = expr;
  const value = lowerRvalue(b, expr);
  if (value) {
    b.deliver(destination, expr.ty, value, span);
    return;
  }
  switch (expr.kind) {
    case "block":
      if (!expr.label) {
        lowerBlock(b, destination, expr);
        return;
      }
      lowerBreakable(b, destination, expr, expr.label, undefined, (inner) => lowerBlock(b, inner, expr));
      return;
    case "if":
      lowerIf(b, destination, expr);
      return;
    case "match":
      lowerMatch(b, destination, expr);
      return;
    case "loop":
      lowerLoop(b, destination, expr);
      return;
    case "logical":
      lowerLogical(b, destination, expr);
      return;
    case "assign":
      lowerAssignment(b, expr);
      b.deliverUnit(destination, span);
      return;
    case "proofAssert":
      b.emit({ kind: "proofAssert", body: expr.body, trusted: expr.trusted, span });
      b.deliverUnit(destination, span);
      return;
    case "coerce":
      lowerInto(b, "discard", expr.operand);
      b.terminate({ kind: "unreachable", span });
      return;
    case "return":
      if (!expr.value) {
        b.deliverUnit("return", span);
        return;
      }
      lowerInto(b, "return", expr.value);
      return;
    case "break": {
      const target = must(b.breakables.get(expr.label), "the target of a break");
      if (expr.value) lowerInto(b, target.destination, expr.value);
      else b.deliverUnit(target.destination, span);
      b.unwind(target.depth, span);
      b.goto(target.exit, span);
      return;
    }
    case "continue": {
      const target = must(b.breakables.get(expr.label), "the target of a continue");
      b.unwind(target.depth, span);
      b.goto(must(target.head, "a loop to continue"), span);
      return;
    }
    default:
      return unsupported(span, "this expression is only supported in contracts and other logic");
  }
}

/** Lowers `expr` so that its temporaries end with it. */
export function lowerScoped(b: Builder, destination: Destination, expr: Expr): void {
  b.within(true, expr.span, () => lowerInto(b, destination, expr));
}

function lowerBlock(b: Builder, destination: Destination, expr: ExprOf<"block">): void {
  b.within(false, expr.span, (scope) => {
    for (const statement of expr.statements) lowerStatement(b, scope, statement);
    if (expr.tail) (expr.endsTemporaries ? lowerScoped : lowerInto)(b, destination, expr.tail);
    else if (isUnit(expr.ty)) b.deliverUnit(destination, endOf(expr.span));
    else b.terminate({ kind: "unreachable", span: endOf(expr.span) });
  });
}

function lowerStatement(b: Builder, block: Scope, statement: Statement): void {
  if (statement.kind === "let") {
    lowerLet(b, block, statement);
    return;
  }
  const { expr } = statement;
  b.within(true, statement.span, (scope) => {
    if (isUnit(expr.ty) || expr.ty.kind === "never") lowerInto(b, "discard", expr);
    // A constant may have a destructor, which needs a place to run on.
    else if (expr.kind === "const") lowerScrutinee(b, expr);
    else {
      // Nothing uses the value up, so it ends here.
      const value = lowerOperand(b, expr);
      if (value.kind === "move" && scope.operands.includes(value.place.local)) scope.locals.push(value.place.local);
    }
  });
}

function lowerLet(b: Builder, block: Scope, statement: Statement & { readonly kind: "let" }): void {
  const { pattern, value, annotation, span } = statement;
  const variable = pattern.kind === "bind" && !pattern.byRef && !pattern.sub ? pattern.binding : undefined;
  if (variable) b.variable(variable, annotation);
  if (!value) {
    declare(b, block, patternBindings(pattern));
    return;
  }

  extendedTemporaries(pattern, value, (expr) => b.extended.set(expr, block));
  const [otherwise, earlier] = [statement.else && b.block(), block.locals.length];
  b.open(true);
  if (variable) {
    const place = localPlace(b.variable(variable));
    lowerInto(b, place, value);
    // rustc takes a new variable to be used once, so what it borrows must still be there.
    if (hasRegions(variable.ty)) b.emit({ kind: "fakeRead", place, only: "mention", span });
  } else {
    const place = lowerScrutinee(b, value, annotation);
    testPattern(b, pattern, place, otherwise ?? b.block());
    bindPattern(b, pattern, place);
  }
  b.close(span, otherwise);
  if (statement.else && otherwise !== undefined) {
    const { here } = b;
    b.resume(otherwise);
    // Even the temporaries that the `let` extends end before its `else`.
    const extended = block.locals.splice(earlier);
    b.within(false, span, (scope) => scope.locals.push(...extended));
    lowerScoped(b, "discard", statement.else);
    block.locals.push(...extended);
    b.resume(here);
  }
  declare(b, block, patternBindings(pattern));
}

/** Goes on if `condition` has the `expected` value, and jumps to `otherwise` if not. A `let` declares into `scope`. */
export function lowerCondition(b: Builder, scope: Scope, condition: Expr, otherwise: BlockId, expected = true): void {
  if (condition.kind === "unary" && condition.op === "!") {
    lowerCondition(b, scope, condition.operand, otherwise, !expected);
  } else if (condition.kind === "logical" && condition.op === (expected ? "&&" : "||")) {
    lowerCondition(b, scope, condition.left, otherwise, expected);
    lowerCondition(b, scope, condition.right, otherwise, expected);
  } else if (condition.kind === "logical") {
    if (condition.op === "==>") unsupported(condition.span, "`==>` is only supported in contracts and other logic");
    const settled = b.block();
    lowerCondition(b, scope, condition.left, settled, !expected);
    lowerCondition(b, scope, condition.right, otherwise, expected);
    b.goto(settled, condition.span);
    b.resume(settled);
  } else if (condition.kind === "let") {
    const place = lowerScrutinee(b, condition.value);
    testPattern(b, condition.pattern, place, otherwise);
    declare(b, scope, patternBindings(condition.pattern));
    bindPattern(b, condition.pattern, place);
  } else {
    const operand = b.within(true, condition.span, (): Operand => lowerOperand(b, condition));
    b.proceedIf(operand, expected, otherwise);
  }
}

function lowerIf(b: Builder, destination: Destination, expr: ExprOf<"if">): void {
  const [otherwise, join] = [b.block(), b.block()];
  lowerCondition(b, b.open(expr.endsTemporaries ?? false), expr.condition, otherwise);
  lowerScoped(b, destination, expr.then);
  b.close(expr.then.span, otherwise);
  b.goto(join, endOf(expr.then.span));
  b.resume(otherwise);
  if (expr.else) lowerScoped(b, destination, expr.else);
  else b.deliverUnit(destination, endOf(expr.span));
  b.goto(join, endOf(expr.span));
  b.resume(join);
}

function lowerLogical(b: Builder, destination: Destination, expr: ExprOf<"logical">): void {
  const { ty, span } = expr;
  if (expr.op === "==>") unsupported(span, "`==>` is only supported in contracts and other logic");
  const place = localPlace(b.local(ty, span));
  const [settled, join] = [b.block(), b.block()];
  lowerCondition(b, b.temporaryScope, expr.left, settled, expr.op === "&&");
  lowerScoped(b, place, expr.right);
  b.goto(join, span);
  b.resume(settled);
  lowerInto(b, place, { kind: "literal", literal: { kind: "bool", value: expr.op === "||" }, ty, span });
  b.goto(join, span);
  b.resume(join);
  b.deliver(destination, ty, { kind: "use", operand: { kind: "move", place, span } }, span);
}

function lowerLoop(b: Builder, destination: Destination, expr: ExprOf<"loop">): void {
  const { span, invariants, variant } = expr;
  const head = b.block({ span, invariants, variant });
  b.goto(head, span);
  b.resume(head);
  lowerBreakable(b, destination, expr, expr.label, head, () => {
    lowerScoped(b, "discard", expr.body);
    b.goto(head, endOf(span));
  });
}

function lowerBreakable(
  b: Builder,
  destination: Destination,
  expr: Expr,
  label: Label,
  head: BlockId | undefined,
  lower: (destination: Destination) => void,
): void {
  const exit = b.block();
  const inner = destination === "return" ? localPlace(b.result) : destination;
  b.breakables.set(label, { depth: b.scopes.length, exit, head, destination: inner });
  lower(inner);
  b.goto(exit, endOf(expr.span));
  b.resume(exit);
  if (destination === "return") b.return(endOf(expr.span));
}
