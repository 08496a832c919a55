// Walks over syntax.
import { unreachable, present } from "../../../shared/src/util";
import type { Body, Expr, Statement, Token } from "./ast";
import { attempt } from "./diagnostic";
import { LIMITS } from "./limits";
import { spanText } from "./span";

const NAMED_ITEMS = ["fn", "struct", "enum", "union", "trait", "mod", "type", "const", "static"];
const OTHER_ITEMS = ["impl", "extern_spec", "declare_namespace"];
const ITEM_WORD = new RegExp(`\\b(?:${[...NAMED_ITEMS, ...OTHER_ITEMS].join("|")})\\b`);

export function holdsItem(tokens: readonly Token[], depth: number = 0): boolean {
  return tokens.some((token, index) => {
    if (token.kind === "group") return depth < LIMITS.nesting && holdsItem(token.tokens, depth + 1);
    if (token.kind !== "ident") return false;
    const before = tokens[index - 1];
    if (token.name === "const" && before?.kind === "punct" && before.char === "*") return false;
    const next = tokens[index + 1];
    const isNamed = next?.kind === "ident" || (next?.kind === "punct" && next.char === "$");
    return OTHER_ITEMS.includes(token.name) || (isNamed && NAMED_ITEMS.includes(token.name));
  });
}

/** Whether a body may declare items that the rest of the program must know of. Imports and macros are not such. */
export function declaresItems(body: Body): boolean {
  const text = spanText(body.span);
  if (text === body.span.anchor.text && !ITEM_WORD.test(text)) return false;
  return attempt(() => holdsItem(body.tokens())) ?? false;
}

/** The expressions that a statement holds directly. */
export function statementExprs(statement: Statement): Expr[] {
  if (statement.kind === "item") return [];
  return statement.kind === "expr" ? [statement.expr] : present(statement.value, statement.else);
}

/** The expressions that an expression holds directly, not counting those in its types, patterns and attributes. */
export function subexprs(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "literal":
    case "path":
    case "underscore":
    case "continue":
    case "macro":
      return [];
    case "unary":
    case "borrow":
    case "cast":
    case "try":
    case "await":
      return [expr.operand];
    case "binary":
      return [expr.left, expr.right];
    case "assign":
      return [expr.target, expr.value];
    case "call":
      return [expr.callee, ...expr.args];
    case "method":
      return [expr.receiver, ...expr.args];
    case "field":
      return [expr.base];
    case "index":
      return [expr.base, expr.index];
    case "tuple":
    case "array":
      return expr.elements;
    case "repeat":
      return [expr.value, expr.length];
    case "struct":
      return present(...expr.fields.map((field) => field.value), expr.base);
    case "range":
      return present(expr.low, expr.high);
    case "block":
      return [...expr.statements.flatMap(statementExprs), ...present(expr.tail)];
    case "if":
      return present(expr.condition, expr.then, expr.else);
    case "let":
    case "break":
    case "return":
      return present(expr.value);
    case "match":
      return [expr.scrutinee, ...expr.arms.flatMap((arm) => present(arm.guard, arm.body))];
    case "while":
      return [expr.condition, expr.body];
    case "for":
      return [expr.iterable, expr.body];
    case "loop":
    case "closure":
    case "quantifier":
    case "pearlite":
    case "snapshot":
    case "proofAssert":
    case "ghost":
      return [expr.body];
    default:
      return unreachable(expr);
  }
}
