// The syntax tree of one term, with the means to write its parts elsewhere.
import type * as ast from "../../syntax/ast";
import { parseAll } from "../../syntax/parse/cursor";
import { lex } from "../../syntax/lexer";
import { parseBlock } from "../../syntax/parse/blocks";
import { spanText } from "../../syntax/span";
import { subexprs } from "../../syntax/walk";
import { attempt } from "../../syntax/diagnostic";
import type { Ty } from "../../types/ty";
import { closerOf, scan, type Term } from "../pearlite-text";

export interface Node {
  readonly expr: ast.Expr;
  readonly parent?: Node;
}

export const COMPARISONS: readonly string[] = ["==", "!=", "<", "<=", ">", ">="];

function blockOf(group: ast.Group): ast.Block | undefined {
  return attempt(() => parseAll([{ ...group, tokens: group.tokens, delimiter: "{" }], "logic", group.span, parseBlock));
}

/** Parents come first. Nothing when the term does not parse. */
export function nodesOf(text: string, { start, end }: Term): readonly Node[] | undefined {
  const padded = `${" ".repeat(start - 1)}{${text.slice(start, end).replace(/,\s*$/, "")}\n}`;
  const [group] = attempt(() => lex({ file: "", offset: 0, text: padded })) ?? [];
  const root = group?.kind === "group" ? blockOf(group) : undefined;
  if (!root) return undefined;
  const nodes: Node[] = [{ expr: root }];
  for (const parent of nodes) {
    const { expr } = parent;
    const parts = expr.kind === "macro" ? [blockOf(expr.call.input) ?? []].flat() : subexprs(expr);
    nodes.push(...parts.map((part) => ({ expr: part, parent })));
  }
  return nodes;
}

export function textOf(expr: ast.Expr): string {
  return spanText(expr.span);
}

export function isParenthesised(expr: ast.Expr): boolean {
  const { tokens } = scan(textOf(expr));
  return tokens[0]?.text === "(" && closerOf(tokens, 0) === tokens.length - 1;
}

/** What a postfix operator, a field, an index or a method applies to. */
export function baseOf(expr: ast.Expr): ast.Expr | undefined {
  if (expr.kind === "unary" && expr.op === "@") return expr.operand;
  if (expr.kind === "field" || expr.kind === "index") return expr.base;
  return expr.kind === "method" ? expr.receiver : undefined;
}

/** The text in a form that a postfix operator can follow. */
export function atom(expr: ast.Expr): string {
  const isTight = ["path", "literal", "call", "tuple"].includes(expr.kind) || baseOf(expr) !== undefined;
  return isTight || isParenthesised(expr) ? textOf(expr) : `(${textOf(expr)})`;
}

/** Whether a formula may take the place of the node without parentheses. `loose`: it may even be an implication. */
export function standsFree({ expr, parent }: Node, loose: boolean): boolean {
  const outer = parent?.expr;
  if (!outer || isParenthesised(expr)) return !outer;
  if (outer.kind === "binary") return !loose && ["&&", "||", "==>"].includes(outer.op);
  return outer.kind !== "unary" && outer.kind !== "cast" && baseOf(outer) !== expr;
}

export function nameOf(expr: ast.Expr): string | undefined {
  const segments = expr.kind === "path" ? expr.path.segments : [];
  return segments.length === 1 ? segments[0]?.ident.name : undefined;
}

/** Without references and the pointers that logic sees through. */
export function pointee(ty: Ty): Ty {
  const isPointer = ty.kind === "adt" && ty.def.crate.isLibrary && ["Box", "Snapshot", "Ghost"].includes(ty.def.name);
  const inner = ty.kind === "ref" ? ty.to : isPointer ? ty.args[0] : undefined;
  return inner ? pointee(inner) : ty;
}
