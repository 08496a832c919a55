// Slips in a term that parses, but not as it was meant to, or that has no type.
import type * as ast from "../../syntax/ast";
import { printTy } from "../../types/print";
import type { Edit } from "../fixes/context";
import { baseOf, COMPARISONS, isParenthesised, nameOf, type Node, nodesOf, textOf } from "./nodes";
import { edited, type Fault, holds, quoted, replace, type Scene, type Slip } from "./slip";
import { methodSlips, spareViewSlips, viewSlips } from "./views";

function around({ start, end }: ast.Expr["span"], before: string, after: string): Edit[] {
  return [replace({ start, end: start }, before), replace({ start: end, end }, after)];
}

/** `^x@` is `^(x@)`. The operator may have been meant for any start of the chain. */
function precedenceSlips({ text }: Scene, expr: ast.Expr): Slip[] {
  if (expr.kind !== "unary" || (expr.op !== "^" && expr.op !== "*")) return [];
  const { op, operand } = expr;
  const at = text.lastIndexOf(op, operand.span.start - 1);
  const slips: Slip[] = [];
  for (let base = baseOf(operand); base; base = baseOf(base)) {
    const edits = [replace({ start: at, end: at + 1 }, ""), ...around(base.span, `(${op}`, ")")];
    const right = quoted(edited(text, edits, { start: at, end: operand.span.end }));
    slips.push({ message: `\`${op}\` applies to all of ${quoted(textOf(operand))}; write ${right}`, edits });
  }
  return slips;
}

function isComparison(expr: ast.Expr | undefined): expr is ast.Expr & { readonly kind: "binary" } {
  return expr?.kind === "binary" && COMPARISONS.includes(expr.op);
}

/** `a < b < c`, and `result == a < b`. */
function chainSlips(expr: ast.Expr): Slip[] {
  if (!isComparison(expr) || !isComparison(expr.left) || isParenthesised(expr.left)) return [];
  const { left, right } = expr;
  const middle = left.right;
  const grouped = { ...middle.span, end: right.span.end };
  const chain = {
    message: "comparisons do not chain; join them with `&&`",
    edits: around(middle.span, "", ` && ${textOf(middle)}`),
  };
  const nested = {
    message: "comparisons are read from the left; put the second in parentheses",
    edits: around(grouped, "(", ")"),
  };
  return left.op === "==" || left.op === "!=" ? [nested, chain] : [chain];
}

function assignmentSlips({ text }: Scene, expr: ast.Expr): Slip[] {
  if (expr.kind !== "assign" || expr.op) return [];
  const { target, value } = expr;
  const at = text.indexOf("=", target.span.end);
  const [message, sign] = ["`=` assigns; an equation is written `==`", replace({ start: at, end: at }, "=")];
  const isFormula = value.kind === "binary" && ["&&", "||", "==>"].includes(value.op) && !isParenthesised(value);
  const whole =
    isFormula && target.kind !== "binary" ? [{ message, edits: [sign, ...around(value.span, "(", ")")] }] : [];
  return [...whole, { message, edits: [sign] }];
}

/** `x == 1u32`, where `x` is a mutable borrow. Only the user knows which of its values a postcondition is about. */
function borrowSlips(scene: Scene, expr: ast.Expr, fault: Fault): Slip[] {
  const name = nameOf(expr);
  const ty = name === undefined ? undefined : scene.typeOf(expr);
  if (ty?.kind !== "ref" || !ty.mutable) return [];
  const isValueWanted = [printTy(ty.to), "{integer}"].some((each) => fault.message.includes(`\`${each}\``));
  if (!isValueWanted) return [];
  if (scene.term.kind === "ensures" && name !== "result") {
    const message = `\`${name}\` is the borrow itself; write \`^${name}\` for its final value, or \`*${name}\` for its value on entry`;
    return [{ message, edits: [] }];
  }
  return [
    { message: `\`${name}\` is the borrow itself; its value is \`*${name}\``, edits: [replace(expr.span, `*${name}`)] },
  ];
}

/** `s.len`, and a clause in quotes. */
function punctuationSlips({ text, term }: Scene, expr: ast.Expr, fault: Fault): Slip[] {
  if (expr.kind === "field" && fault.code === "E0609")
    return [
      { message: `\`${expr.name.name}\` is a method; call it with \`()\``, edits: around(expr.name.span, "", "()") },
    ];
  const isWhole = text.slice(term.start, term.end).trim() === textOf(expr);
  if (expr.kind !== "literal" || expr.literal.kind !== "string" || !isWhole) return [];
  return [{ message: "a clause is written without quotes", edits: [replace(expr.span, expr.literal.value)] }];
}

/** The parts of which one may have the wrong type, when the checker objects to the node. */
function suspects({ expr, parent }: Node): ast.Expr[] {
  const outer = parent?.expr;
  const own = expr.kind === "index" ? [expr.index] : isComparison(expr) ? [expr.left, expr.right] : [expr];
  const isOperand = outer?.kind === "binary" && !["&&", "||", "==>"].includes(outer.op);
  return isOperand ? [...own, outer.left === expr ? outer.right : outer.left] : own;
}

/** The likeliest come first. */
export function shapeSlips(scene: Scene, fault: Fault): Slip[] {
  const nodes = (nodesOf(scene.text, scene.term) ?? []).filter(({ expr }) => holds(expr.span, fault)).reverse();
  const [innermost] = nodes;
  if (!innermost) return [];
  const isMismatch = /^mismatched types|\bimpl(ement)?\b/.test(fault.message);
  const parts = isMismatch ? suspects(innermost) : [];
  // The first call of a chain fails first, as `iter` does in `v.iter().all(..)`.
  const calls = nodes.filter((node, at) => at === 0 || (at === 1 && baseOf(node.expr) === innermost.expr));
  const isRange = innermost.expr.kind === "range";
  return [
    ...assignmentSlips(scene, innermost.expr),
    ...punctuationSlips(scene, innermost.expr, fault),
    ...nodes.slice(0, 1).flatMap(({ expr }) => precedenceSlips(scene, expr)),
    ...(fault.message.includes("has no view") ? spareViewSlips(scene, innermost.expr) : []),
    ...nodes.slice(0, 3).flatMap(({ expr }) => chainSlips(expr)),
    ...[...calls, ...(isMismatch || isRange ? nodes.slice(1).filter(({ expr }) => isQuantifying(expr)) : [])].flatMap(
      (node) => methodSlips(scene, node, fault),
    ),
    ...parts.flatMap((part) => borrowSlips(scene, part, fault)),
    ...parts.flatMap((part) => viewSlips(scene, part, fault)),
  ];
}

function isQuantifying(expr: ast.Expr): boolean {
  return expr.kind === "method" && ["all", "any"].includes(expr.method.ident.name);
}
