// The grammar of Rust expressions and Pearlite terms, by precedence climbing. Blocks and control flow are next door.
import type * as ast from "../ast";
import type { Cursor } from "./cursor";
import { reject, unsupported } from "../diagnostic";
import { eatPrefixView, isTripleEquals } from "../legacy";
import { parseAttributes, parseUnconditionalAttributes } from "./attributes";
import { parseBlock, parseBlockLike, startsBlockLike } from "./blocks";
import { parsePattern, parseSinglePattern } from "./patterns";
import { parseBinder, parseMacroCall, parsePath, parseSegment } from "./types";
import { parseType, parseTypeNoBounds, pathOf, startsPath } from "./types";
import { isGroup, isPunct, isWord } from "../tokens";

type BinaryOp = (ast.Expr & { kind: "binary" })["op"];

const ASSIGN = 1;
const IMPLY = 2;
const RANGE = 3;
const COMPARE = 6;
const CAST = 13;
const LEVELS: ReadonlyMap<string, number> = new Map(
  ["= += -= *= /= %= &= |= ^= <<= >>=", "==>", ".. ..=", "||", "&&", "== != < <= > >=", "|", "^", "&", "<< >>", "+ -"]
    .concat("* / %", "as")
    .flatMap((operators, index) => operators.split(" ").map((operator) => [operator, index + 1] as const)),
);

export function parseExpr(p: Cursor): ast.Expr {
  return parseAbove(p, ASSIGN, true);
}

/** An expression before a block, where `name {` does not start a struct literal. */
export function parseCondition(p: Cursor): ast.Expr {
  return parseAbove(p, ASSIGN, false);
}

/** The rest of an expression whose first operand, which began at `start`, is already parsed. */
export function continueExpr(p: Cursor, first: ast.Expr, start: number): ast.Expr {
  return parseOperators(p, parsePostfix(p, first, start), start, ASSIGN, true);
}

export function withAttributes(expr: ast.Expr, attributes: readonly ast.Attribute[]): ast.Expr {
  return attributes.length === 0 ? expr : { ...expr, attributes: [...attributes, ...(expr.attributes ?? [])] };
}

function parseAbove(p: Cursor, level: number, structs: boolean): ast.Expr {
  return p.nested(() => {
    const start = p.position;
    const first = p.operator().startsWith("..") ? parseRange(p, undefined, start, structs) : parseUnary(p, structs);
    return parseOperators(p, first, start, level, structs);
  });
}

function startsExpr(p: Cursor, structs: boolean): boolean {
  const token = p.peek();
  if (token?.kind !== "punct") return token !== undefined && (structs || !p.isGroup("{")) && !p.isWord("as");
  const starters = ["-", "!", "*", "&", "&&", "|", "||", "..", "..=", "<", "<<", "::", "#", "^", "@"];
  return starters.includes(p.operator());
}

function parseRange(p: Cursor, low: ast.Expr | undefined, start: number, structs: boolean): ast.Expr {
  const inclusive = p.eat("..=");
  if (!inclusive) p.expect("..");
  const high = inclusive || startsExpr(p, structs) ? parseAbove(p, RANGE + 1, structs) : undefined;
  return { kind: "range", low, high, inclusive, span: p.since(start) };
}

function binaryOperator(p: Cursor): string {
  const operator = p.isWord("as") ? "as" : p.operator();
  if (operator !== "==" || !isPunct(p.peek(2), ">")) return operator;
  if (p.mode === "logic") return "==>";
  return reject(p.here, "syntax", "`==>` is Pearlite: use it in a contract, or inside `pearlite!` or `proof_assert!`");
}

function parseOperators(p: Cursor, first: ast.Expr, start: number, minimum: number, structs: boolean): ast.Expr {
  let left = first;
  for (let length = 0, previous = 0; ; length++) {
    const operator = binaryOperator(p);
    const level = LEVELS.get(operator);
    if (level === undefined || level < minimum) return left;
    p.checkChain(length);
    // Pearlite reads `a != b == c` from the left.
    if (level === previous && (level === RANGE || (level === COMPARE && p.mode === "program"))) {
      reject(p.here, "syntax", `\`${operator}\` cannot be chained; use \`&&\` or parentheses`);
    }
    previous = level;
    if (level === RANGE) {
      left = parseRange(p, left, start, structs);
    } else if (level === CAST) {
      p.position++;
      left = { kind: "cast", operand: left, type: parseTypeNoBounds(p), span: p.since(start) };
    } else {
      p.position += operator === "==" && isTripleEquals(p) ? 3 : operator.length;
      const right = parseAbove(p, level <= IMPLY ? level : level + 1, structs);
      const span = p.since(start);
      const compound = operator === "=" ? undefined : (operator.slice(0, -1) as ast.ArithmeticOp);
      left =
        level === ASSIGN
          ? { kind: "assign", op: compound, target: left, value: right, span }
          : { kind: "binary", op: operator as BinaryOp, left, right, span };
    }
  }
}

function parseUnary(p: Cursor, structs: boolean): ast.Expr {
  const start = p.position;
  const token = p.peek();
  if (token?.kind !== "punct") return parsePostfix(p, parseOperand(p, structs), start);
  const operand = (): ast.Expr => p.nested(() => parseUnary(p, structs));
  const op = token.char;
  if (op === "#" && p.isGroup("[", 1)) {
    const attributes = parseAttributes(p);
    return withAttributes(operand(), attributes);
  }
  if (op === "^" && p.mode !== "logic") {
    reject(token.span, "syntax", "the final value `^` is Pearlite: use it in a contract or inside `proof_assert!`");
  }
  if (op === "-" || op === "!" || op === "*" || op === "^") {
    p.position++;
    return { kind: "unary", op, operand: operand(), span: p.since(start) };
  }
  if (eatPrefixView(p)) return { kind: "unary", op: "@", operand: operand(), span: p.since(start) };
  if (p.eatChar("&")) {
    const raw = p.isWord("raw") && (p.isWord("const", 1) || p.isWord("mut", 1));
    if (raw) p.position++;
    const mutable = p.eatWord("mut");
    if (raw && !mutable) p.position++;
    return { kind: "borrow", mutable, raw, operand: operand(), span: p.since(start) };
  }
  return parsePostfix(p, parseOperand(p, structs), start);
}

/** A field's name or number. */
export function parseFieldName(p: Cursor): ast.Ident {
  const token = p.peek();
  if (isGroup(token, "none")) return p.inside("none", parseFieldName);
  if (token?.kind !== "literal" || token.literal.kind !== "int") return p.isName() ? p.name() : p.fail("a field");
  p.position++;
  return { name: String(token.literal.value), span: token.span };
}

function parseArguments(p: Cursor): ast.Expr[] {
  return p.inside("(", (q) => q.commaList(parseExpr));
}

function parseMember(p: Cursor, base: ast.Expr, start: number): ast.Expr {
  if (p.isName() && (p.isGroup("(", 1) || p.operator(1) === "::")) {
    const method = parseSegment(p, "expr");
    return { kind: "method", receiver: base, method, args: parseArguments(p), span: p.since(start) };
  }
  if (p.eatWord("await")) return { kind: "await", operand: base, span: p.since(start) };
  const token = p.peek();
  // To a macro, `0.1` and `0.` are floats even after a dot.
  if (token?.kind === "literal" && /^\d+\.\d*$/.test(token.text)) {
    p.position++;
    const field = (of: ast.Expr, name: string): ast.Expr => ({
      kind: "field",
      base: of,
      name: { name, span: token.span },
      span: p.since(start),
    });
    const [first = "", second] = token.text.split(".");
    return second ? field(field(base, first), second) : parseMember(p, field(base, first), start);
  }
  return { kind: "field", base, name: parseFieldName(p), span: p.since(start) };
}

function parsePostfix(p: Cursor, first: ast.Expr, start: number): ast.Expr {
  let expr = first;
  for (let length = 0; ; length++) {
    p.checkChain(length);
    if (p.isGroup("(")) expr = { kind: "call", callee: expr, args: parseArguments(p), span: p.since(start) };
    else if (p.isGroup("["))
      expr = { kind: "index", base: expr, index: p.inside("[", parseExpr), span: p.since(start) };
    else if (p.eat(".")) expr = parseMember(p, expr, start);
    else if (p.eat("?")) expr = { kind: "try", operand: expr, span: p.since(start) };
    else if (!isPunct(p.peek(), "@")) return expr;
    else if (p.mode === "logic" && p.eat("@")) expr = { kind: "unary", op: "@", operand: expr, span: p.since(start) };
    else
      reject(
        p.here,
        "syntax",
        "the view `@` is Pearlite: use it in a contract, or inside `snapshot!` or `proof_assert!`",
      );
  }
}

/** A literal, perhaps negated, or a macro's expression fragment. */
export function parseSignedLiteral(p: Cursor): ast.Expr {
  const start = p.position;
  if (!p.eatChar("-")) return parseOperand(p, false);
  if (p.peek()?.kind !== "literal" && !p.isGroup("none")) p.fail("a number");
  return { kind: "unary", op: "-", operand: parseOperand(p, false), span: p.since(start) };
}

function parseParam(p: Cursor): ast.Param {
  return {
    attributes: parseUnconditionalAttributes(p),
    pattern: parseSinglePattern(p),
    type: p.eat(":") ? parseType(p) : undefined,
  };
}

function parseClosure(p: Cursor, structs: boolean): ast.Expr {
  const [start, mark] = [p.position, p.peek()?.mark];
  parseBinder(p);
  if (p.isWord("async") || p.isWord("static")) unsupported(p.here, `\`${p.word()}\` closures are not supported`);
  const move = p.eatWord("move");
  if (!p.eatChar("|")) p.fail("`|`");
  const params = p.listUntil("|", parseParam);
  const result = p.eat("->") ? parseTypeNoBounds(p) : undefined;
  const body = result ? parseBlock(p) : parseAbove(p, ASSIGN, structs);
  return { kind: "closure", move, params, result, body, span: p.since(start), ...(mark && { mark }) };
}

/** Any `#[trigger(..)]` attributes that come next, each a list of terms. */
export function parseTriggers(p: Cursor): ast.Expr[][] {
  const triggers: ast.Expr[][] = [];
  for (;;) {
    const group = p.peek(1);
    if (!isPunct(p.peek(), "#") || !isGroup(group, "[") || !isWord(group.tokens[0], "trigger")) return triggers;
    p.position++;
    triggers.push(
      p.inside("[", (q) => {
        q.position++;
        return q.isGroup("(") ? parseArguments(q) : q.commaList(parseExpr);
      }),
    );
  }
}

function parseQuantifier(p: Cursor, quantifier: "forall" | "exists", structs: boolean): ast.Expr {
  const start = p.position;
  p.position += 2;
  const binders = p.listUntil(">", parseParam);
  const triggers = parseTriggers(p);
  return {
    kind: "quantifier",
    quantifier,
    binders,
    triggers,
    body: parseAbove(p, ASSIGN, structs),
    span: p.since(start),
  };
}

function parseStructFields(p: Cursor): { fields: ast.FieldInit[]; base?: ast.Expr; rest?: boolean } {
  const fields: ast.FieldInit[] = [];
  while (!p.atEnd()) {
    if (p.eat("..")) return p.atEnd() ? { fields, rest: true } : { fields, base: parseExpr(p) };
    const attributes = parseAttributes(p);
    const name = parseFieldName(p);
    const value: ast.Expr = p.eat(":") ? parseExpr(p) : { kind: "path", path: pathOf(name), span: name.span };
    fields.push({ name, value: withAttributes(value, attributes) });
    if (!p.atEnd()) p.expect(",");
  }
  return { fields };
}

function parsePathExpr(p: Cursor, structs: boolean): ast.Expr {
  const start = p.position;
  const path = parsePath(p, "expr");
  const call = parseMacroCall(p, path, start);
  if (call) return { kind: "macro", call, span: call.span };
  if (!structs || !p.isGroup("{")) return { kind: "path", path, span: path.span };
  return { kind: "struct", path, ...p.inside("{", parseStructFields), span: p.since(start) };
}

function parseGroupExpr(p: Cursor, { delimiter, span }: ast.Group): ast.Expr {
  return p.inside(delimiter, (q): ast.Expr => {
    if (delimiter === "none") return parseExpr(q);
    const kind = delimiter === "[" ? "array" : "tuple";
    if (q.atEnd()) return { kind, elements: [], span };
    const first = parseExpr(q);
    if (kind === "array" && q.eat(";")) return { kind: "repeat", value: first, length: parseExpr(q), span };
    if (kind === "tuple" && q.atEnd()) return { ...first, span };
    if (!q.atEnd()) q.expect(",");
    return { kind, elements: [first, ...q.commaList(parseExpr)], span };
  });
}

function parseWordExpr(p: Cursor, structs: boolean): ast.Expr | undefined {
  const start = p.position;
  const word = p.word();
  const value = (): ast.Expr | undefined => (startsExpr(p, structs) ? parseAbove(p, ASSIGN, structs) : undefined);
  switch (word) {
    case "true":
    case "false":
      return { kind: "literal", literal: { kind: "bool", value: word === "true" }, span: p.anyIdent().span };
    case "_":
      return { kind: "underscore", span: p.anyIdent().span };
    case "return":
      p.position++;
      return { kind: "return", value: value(), span: p.since(start) };
    case "break":
      p.position++;
      return {
        kind: "break",
        label: p.operator(1) === ":" ? undefined : p.lifetime(),
        value: value(),
        span: p.since(start),
      };
    case "continue":
      p.position++;
      return { kind: "continue", label: p.lifetime(), span: p.since(start) };
    case "let": {
      // Outside a condition or a guard, this is the statement after an unfinished one.
      if (structs && start > 0 && !p.isWord("if", -1) && !isPunct(p.peek(-1), "&")) p.fail("an expression");
      p.position++;
      const pattern = parsePattern(p);
      p.expect("=");
      return { kind: "let", pattern, value: parseAbove(p, COMPARE, structs), span: p.since(start) };
    }
    case "move":
    case "static":
    case "for":
      return parseClosure(p, structs);
    case "async":
      return p.isWord("move", 1) || p.operator(1).startsWith("|") ? parseClosure(p, structs) : undefined;
    case "forall":
    case "exists":
      return p.mode === "logic" && isPunct(p.peek(1), "<") ? parseQuantifier(p, word, structs) : undefined;
    case "try":
      if (!structs || !p.isGroup("{", 1)) return undefined;
      p.position++;
      return { ...parseBlock(p), modifier: "try", span: p.since(start) };
    case "gen":
      return structs && p.isGroup("{", 1) ? unsupported(p.here, "`gen` blocks are not supported") : undefined;
    case "yield":
    case "box":
      return unsupported(p.here, `\`${word}\` expressions are not supported`);
    default:
      return undefined;
  }
}

/** An expression without prefix, postfix or binary operators. */
export function parseOperand(p: Cursor, structs: boolean = true): ast.Expr {
  const token = p.peek();
  if (token?.kind === "literal") {
    if (token.foreign) unsupported(token.span, "this kind of literal is not supported");
    p.position++;
    return { kind: "literal", literal: token.literal, span: token.span };
  }
  if (startsBlockLike(p)) return parseBlockLike(p);
  if (token?.kind === "group") return token.fragment === "ty" ? parsePathExpr(p, structs) : parseGroupExpr(p, token);
  if (isPunct(token, "|")) return parseClosure(p, structs);
  return parseWordExpr(p, structs) ?? (startsPath(p) ? parsePathExpr(p, structs) : p.fail("an expression"));
}
