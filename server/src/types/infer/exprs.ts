// Checks one expression. `expected` is a hint that guides literals, closures and coercions; the caller enforces it.
import { unreachable } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import { UNIT } from "../lang";
import type { Expr } from "../tree";
import type { Ty } from "../ty";
import { children, isPlace } from "../body/walk";
import * as aggregates from "./aggregates";
import { checkCall, checkMethodCall } from "./calls";
import type { Checker } from "./checker";
import { checkClosure } from "./closures";
import { coerce } from "./coerce";
import * as control from "./control";
import * as logic from "./logic";
import { checkFor, checkLoop, checkWhile } from "./loops";
import * as operators from "./operators";
import { bareName, resolveValue, valueExpr } from "./paths";
import { borrow, checkDeref, checkField, checkIndex, forWriting } from "./places";

type Node<Kind extends ast.Expr["kind"]> = ast.Expr & { readonly kind: Kind };

/** How deep expressions may nest, after macros are expanded. */
const MAX_EXPRESSION_DEPTH = 500;

const NOT_IN_LOGIC: Partial<Record<ast.Expr["kind"], string>> = {
  assign: "an assignment",
  loop: "a loop",
  while: "a loop",
  for: "a loop",
  break: "`break`",
  continue: "`continue`",
  return: "`return`",
  try: "`?`",
};

/** The operands that a node takes by value and whose types its own does not show. */
function operandsOf(expr: Expr): readonly Expr[] {
  const kinds: readonly Expr["kind"][] = ["call", "assign", "tuple", "array", "repeat", "construct"];
  return kinds.includes(expr.kind) ? children(expr) : [];
}

export function check(cx: Checker, expr: ast.Expr, expected?: Ty): Expr {
  if (++cx.depth > MAX_EXPRESSION_DEPTH)
    unsupported(expr.span, `expressions nested more than ${MAX_EXPRESSION_DEPTH} deep`);
  const refused = cx.inLogic ? NOT_IN_LOGIC[expr.kind] : undefined;
  if (refused) reject(expr.span, "purity", `${refused} cannot stand in logic`);
  const before = cx.diverges;
  [cx.at, cx.diverges] = [expr.span, false];
  cx.observer?.(cx, expr);
  const checked = cx.holes?.around(expr, expected, () => dispatch(cx, expr, expected)) ?? dispatch(cx, expr, expected);
  cx.diverges ||= before || cx.shallow(checked.ty).kind === "never";
  if (!isPlace(checked)) for (const value of [checked, ...operandsOf(checked)]) cx.requireSize(value.ty, value.span);
  cx.at = expr.span;
  cx.depth--;
  return checked;
}

/** Checks an expression that must have the type `ty`, up to coercion. */
export function checkAs(cx: Checker, expr: ast.Expr, ty: Ty): Expr {
  return coerce(cx, check(cx, expr, ty), ty);
}

function checkPrefix(cx: Checker, expr: Node<"unary">, expected: Ty | undefined): Expr {
  const { op, operand, span } = expr;
  if (
    op === "-" &&
    operand.kind === "literal" &&
    operand.literal.kind === "int" &&
    !operand.literal.suffix?.startsWith("f")
  ) {
    return aggregates.checkLiteral(cx, { ...operand.literal, value: -operand.literal.value }, expected, span);
  }
  if (op === "-" || op === "!") {
    const hint =
      expected && cx.isScalar(expected) && operand.kind !== "call" && operand.kind !== "method" ? expected : undefined;
    return operators.checkUnary(cx, op, check(cx, operand, hint), span);
  }
  if (op === "*") return checkDeref(cx, check(cx, operand), span);
  if (!cx.inLogic) reject(span, "purity", `\`${op}\` belongs in logic, such as a contract or \`proof_assert!\``);
  return op === "^" ? logic.checkFinal(cx, check(cx, operand), span) : logic.checkView(cx, check(cx, operand), span);
}

function checkBorrow(cx: Checker, expr: Node<"borrow">, expected: Ty | undefined): Expr {
  const { mutable, span } = expr;
  const hint = expected && cx.shallow(expected);
  const operand = check(cx, expr.operand, hint?.kind === "ref" || hint?.kind === "pointer" ? hint.to : undefined);
  const reference: Expr = { ...borrow(mutable ? forWriting(cx, operand) : operand, mutable), span, written: true };
  return expr.raw
    ? { kind: "cast", operand: reference, ty: { kind: "pointer", mutable, to: operand.ty }, span }
    : reference;
}

function checkAssign(cx: Checker, expr: Node<"assign">): Expr {
  if (expr.op) return operators.checkCompound(cx, expr.op, expr);
  if (aggregates.isDestructuring(expr.target)) return check(cx, aggregates.destructure(expr), UNIT);
  const target = operators.checkTarget(cx, expr.target, "E0070");
  const value = checkAs(cx, expr.value, target.ty);
  return { kind: "assign", target: forWriting(cx, target), value, ty: UNIT, span: expr.span };
}

function checkMacro(cx: Checker, expr: Node<"macro">, expected: Ty | undefined): Expr {
  const expanded = cx.program.expandExpr(cx.scope, expr.call, cx.mode);
  const attributes = [...(expr.attributes ?? []), ...(expanded.attributes ?? [])];
  return check(cx, expr.attributes?.length ? { ...expanded, attributes } : expanded, expected);
}

function enabled(cx: Checker, exprs: readonly ast.Expr[]): readonly ast.Expr[] {
  return exprs.filter((expr) => !expr.attributes || cx.program.enabled(cx.scope, expr.attributes));
}

function dispatch(cx: Checker, expr: ast.Expr, expected: Ty | undefined): Expr {
  const { span } = expr;
  switch (expr.kind) {
    case "literal":
      return aggregates.checkLiteral(cx, expr.literal, expected, span);
    case "path": {
      const name = cx.inLogic ? bareName(expr.path) : undefined;
      if (name?.name === "dead" && !cx.locals.lookup(name, "logic"))
        return { kind: "dead", ty: expected ?? cx.fresh(), span };
      return valueExpr(cx, resolveValue(cx, expr.path), span);
    }
    case "underscore":
      return reject(span, "syntax", "`_` can only stand on the left of an assignment");
    case "unary":
      return checkPrefix(cx, expr, expected);
    case "borrow":
      return checkBorrow(cx, expr, expected);
    case "binary":
      return operators.checkBinary(cx, expr, expected);
    case "assign":
      return checkAssign(cx, expr);
    case "cast":
      return operators.checkCast(cx, expr);
    case "call":
      return checkCall(cx, { ...expr, args: enabled(cx, expr.args) }, expected);
    case "method":
      return checkMethodCall(cx, { ...expr, args: enabled(cx, expr.args) }, expected);
    case "field":
      return checkField(cx, check(cx, expr.base), expr.name, span);
    case "index":
      return cx.inLogic
        ? logic.checkLogicIndex(cx, expr)
        : checkIndex(cx, check(cx, expr.base), check(cx, expr.index), span);
    case "tuple":
      return aggregates.checkTuple(cx, enabled(cx, expr.elements), expected, span);
    case "array":
      return aggregates.checkArray(cx, enabled(cx, expr.elements), expected, span);
    case "repeat":
      return aggregates.checkRepeat(cx, expr, expected);
    case "struct":
      return aggregates.checkStruct(cx, expr, expected);
    case "range":
      return aggregates.checkRange(cx, expr, expected);
    case "block":
      return control.checkBlock(cx, expr, expected);
    case "if":
      return control.checkIf(cx, expr, expected);
    case "let":
      return control.checkLetCondition(cx, expr);
    case "match":
      return control.checkMatch(cx, expr, expected);
    case "loop":
      return checkLoop(cx, expr, expected);
    case "while":
      return checkWhile(cx, expr);
    case "for":
      return checkFor(cx, expr);
    case "break":
      return control.checkBreak(cx, expr);
    case "continue":
      return control.checkContinue(cx, expr);
    case "return":
      return control.checkReturn(cx, expr);
    case "try":
    case "await":
      return expr.kind === "try" ? control.checkTry(cx, expr.operand, span) : unsupported(span, "`.await`");
    case "closure":
      return cx.inLogic ? logic.checkMapping(cx, expr, expected) : checkClosure(cx, expr, expected);
    case "quantifier":
      return logic.checkQuantifier(cx, expr);
    case "macro":
      return checkMacro(cx, expr, expected);
    case "pearlite":
    case "snapshot":
    case "proofAssert":
    case "ghost":
      return logic.checkModeBlock(cx, expr, expected);
    default:
      return unreachable(expr);
  }
}
