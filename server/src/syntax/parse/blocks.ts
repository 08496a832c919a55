// The grammar of blocks, statements and control flow.
import type * as ast from "../ast";
import type { Cursor } from "./cursor";
import { reject, unsupported } from "../diagnostic";
import { mayBeCfg, parseAttributes, parseInnerAttributes } from "./attributes";
import { continueExpr, parseCondition, parseExpr, parseOperand, withAttributes } from "./exprs";
import { parseItem, startsItem } from "./items";
import { parsePattern } from "./patterns";
import { parseType } from "./types";
import type { Span } from "../span";
import { isGroup, isPunct, isWord } from "../tokens";
import { parseEntry } from "../unfinished";

/** Operators that carry a term on after a block. In a program they would start the next statement, or be an error. */
const LOGIC_CONTINUATIONS: readonly string[] = ["&&", "||", "==", "!=", "<=", ">=", ">", "+", "/", "%", "@"];

const BLOCK_LIKE: readonly ast.Expr["kind"][] = ["block", "if", "match", "loop", "while", "for"];

export function startsBlockLike(p: Cursor): boolean {
  if (p.isGroup("{") || (p.peek()?.kind === "lifetime" && p.operator(1) === ":")) return true;
  switch (p.word()) {
    case "if":
    case "match":
    case "loop":
    case "while":
      return true;
    case "for":
      return !isPunct(p.peek(1), "<") || p.peek(2)?.kind !== "lifetime";
    case "unsafe":
    case "const":
    case "async":
      return p.isGroup("{", p.isWord("move", 1) ? 2 : 1);
    default:
      return false;
  }
}

export function parseBlock(p: Cursor): ast.Block {
  const [span, mark] = [p.here, p.peek()?.mark];
  const [before, last] = [p.peek(-2), p.peek(-1)];
  // In `while i < {`, the braces have been taken for the operand that is missing.
  const lacksOperand = before?.kind === "punct" || ["if", "while", "in"].some((word) => isWord(before, word));
  if (!p.isGroup("{") && isGroup(last, "{") && before && lacksOperand) {
    reject(before.span, "syntax", "expected an expression after this");
  }
  const block = p.nested(() => p.inside("{", (q) => parseStatements(q, span)));
  return mark ? { ...block, mark } : block;
}

/** `else if` arms are read in a loop, so a long chain does not count as nesting. */
function parseIf(p: Cursor): ast.Expr {
  const arms: { start: number; condition: ast.Expr; then: ast.Block }[] = [];
  let last: ast.Expr | undefined;
  do {
    p.checkChain(arms.length);
    arms.push({ start: p.position++, condition: parseCondition(p), then: parseBlock(p) });
    if (!p.eatWord("else")) break;
    if (!p.isWord("if")) last = parseBlock(p);
  } while (!last);
  for (const { start, condition, then } of arms.reverse()) {
    const mark = p.peek(start - p.position)?.mark;
    last = { kind: "if", condition, then, else: last, span: p.since(start), ...(mark && { mark }) };
  }
  return last ?? p.fail("`if`");
}

function skipInnerAttributes(p: Cursor): void {
  const conditional = parseInnerAttributes(p).find(mayBeCfg);
  if (conditional) unsupported(conditional.span, "`#![cfg]` inside a block is not supported");
}

function parseArm(p: Cursor): ast.Arm {
  const attributes = parseAttributes(p);
  const pattern = parsePattern(p);
  const guard = p.eatWord("if") ? parseExpr(p) : undefined;
  p.expect("=>");
  const bodyAttributes = parseAttributes(p);
  const { expr, complete } = parseStatementExpr(p, false);
  if (!p.eat(",") && !complete && !p.atEnd()) p.fail("`,`");
  return { attributes, pattern, guard, body: withAttributes(expr, bodyAttributes) };
}

function parseArms(p: Cursor): ast.Arm[] {
  const arms: ast.Arm[] = [];
  skipInnerAttributes(p);
  while (!p.atEnd()) arms.push(parseEntry(p, "arm", parseArm));
  return arms;
}

export function parseBlockLike(p: Cursor): ast.Expr {
  const start = p.position;
  const label = p.lifetime();
  if (label) p.expect(":");
  if (p.eatWord("loop")) return { kind: "loop", label, body: parseBlock(p), span: p.since(start) };
  if (p.eatWord("while")) {
    return { kind: "while", label, condition: parseCondition(p), body: parseBlock(p), span: p.since(start) };
  }
  if (p.eatWord("for")) {
    const pattern = parsePattern(p);
    p.expectWord("in");
    return { kind: "for", label, pattern, iterable: parseCondition(p), body: parseBlock(p), span: p.since(start) };
  }
  if (label) return { ...parseBlock(p), label, span: p.since(start) };
  if (p.isWord("if")) return parseIf(p);
  if (p.eatWord("match")) {
    return { kind: "match", scrutinee: parseCondition(p), arms: p.inside("{", parseArms), span: p.since(start) };
  }
  const modifier = (["unsafe", "const", "async"] as const).find((word) => p.eatWord(word));
  if (!modifier) return parseBlock(p);
  p.eatWord("move");
  return { ...parseBlock(p), modifier, span: p.since(start) };
}

function startsBracedMacro(p: Cursor): boolean {
  let ahead = p.operator() === "::" ? 2 : 0;
  while (p.isSegment(ahead) && p.operator(ahead + 1) === "::") ahead += 3;
  return p.isName(ahead) && p.operator(ahead + 1) === "!" && p.isGroup("{", ahead + 2);
}

/** Whether a macro's expression fragment comes next that ends in braces. It ends a statement if its content would. */
function startsBracedFragment(p: Cursor): boolean {
  let token = p.peek();
  if (!p.isFragment("expr")) return false;
  while (token?.kind === "group" && token.delimiter === "none") token = token.tokens.at(-1);
  return token?.kind === "group" && token.delimiter === "{";
}

/** An expression at the start of a statement or an arm. It is `complete` when it needs no `;` or `,` after it. */
function parseStatementExpr(p: Cursor, isStatement: boolean): { expr: ast.Expr; complete: boolean } {
  const start = p.position;
  const isFragment = startsBracedFragment(p);
  if (!startsBlockLike(p) && !isFragment && !(isStatement && startsBracedMacro(p))) {
    return { expr: parseExpr(p), complete: false };
  }
  const expr = p.nested(parseOperand);
  const next = p.operator();
  const continues =
    (isFragment && !BLOCK_LIKE.includes(expr.kind)) ||
    next === "." ||
    next === "?" ||
    (p.mode === "logic" && LOGIC_CONTINUATIONS.includes(next));
  return continues ? { expr: continueExpr(p, expr, start), complete: false } : { expr, complete: true };
}

function parseLet(p: Cursor, attributes: readonly ast.Attribute[]): ast.Statement {
  const start = p.position++;
  const pattern = parsePattern(p);
  const type = p.eat(":") ? parseType(p) : undefined;
  const value = p.eat("=") ? parseExpr(p) : undefined;
  const otherwise = value && p.eatWord("else") ? parseBlock(p) : undefined;
  p.eat(";");
  return { kind: "let", attributes, pattern, type, value, else: otherwise, span: p.since(start) };
}

/** The statement that a macro has matched, which may be a lone `;`. */
function parseFragment(p: Cursor): ast.Statement {
  const span = p.here;
  return p.eat(";")
    ? { kind: "expr", expr: { kind: "tuple", elements: [], span }, semicolon: true, span }
    : parseStatement(p).statement;
}

/** One statement, with its `;` if it has one. It is `complete` when another may follow. */
export function parseStatement(p: Cursor): { statement: ast.Statement; complete: boolean } {
  const start = p.position;
  const attributes = parseAttributes(p);
  if (p.isFragment("stmt") || p.isFragment("item")) {
    const inner = p.fragmentAfter(start, parseFragment);
    const isEnded = inner.kind !== "item" && p.eat(";");
    return { statement: inner.kind === "expr" && isEnded ? { ...inner, semicolon: true } : inner, complete: true };
  }
  if (p.isWord("let")) return { statement: parseLet(p, attributes), complete: isPunct(p.peek(-1), ";") };
  if (startsItem(p)) {
    p.position = start;
    return { statement: { kind: "item", item: parseItem(p), span: p.since(start) }, complete: true };
  }
  const { expr, complete } = parseStatementExpr(p, true);
  const semicolon = p.eat(";");
  const statement = { kind: "expr", expr: withAttributes(expr, attributes), semicolon, span: p.since(start) } as const;
  return { statement, complete: complete || semicolon };
}

/** A statement that another may follow, or the expression that ends a block. */
function parseWholeStatement(p: Cursor): ast.Statement {
  const { statement, complete } = parseStatement(p);
  if (complete || (p.atEnd() && statement.kind === "expr")) return statement;
  if (!p.atEnd() && !p.isName() && !p.isWord("let")) p.fail("`;` or an operator");
  return reject(p.peek(-1)?.span ?? p.here, "syntax", "expected `;` after this");
}

/** The inside of a block that lies at `span`. */
export function parseStatements(p: Cursor, span: Span): ast.Block {
  skipInnerAttributes(p);
  const statements: ast.Statement[] = [];
  while (!p.atEnd()) {
    if (p.eat(";")) continue;
    const statement = parseEntry(p, "statement", parseWholeStatement);
    if (p.atEnd() && statement.kind === "expr" && !statement.semicolon) {
      return { kind: "block", statements, tail: statement.expr, span };
    }
    statements.push(statement);
  }
  return { kind: "block", statements, span };
}
