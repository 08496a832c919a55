// The grammar of patterns.
import type * as ast from "../ast";
import type { Cursor } from "./cursor";
import { unsupported } from "../diagnostic";
import { parseUnconditionalAttributes } from "./attributes";
import { parseFieldName, parseSignedLiteral } from "./exprs";
import { parseMacroCall, parsePath, startsPath } from "./types";
import { isPunct } from "../tokens";

/** A pattern with alternatives. */
export function parsePattern(p: Cursor): ast.Pattern {
  const start = p.position;
  p.eat("|");
  const first = parseSinglePattern(p);
  const alternatives = [first];
  while (p.eat("|")) alternatives.push(parseSinglePattern(p));
  return alternatives.length === 1 ? first : { kind: "or", alternatives, span: p.since(start) };
}

/** A pattern that ends before a `|`. */
export function parseSinglePattern(p: Cursor): ast.Pattern {
  return p.nested(parseAlternative);
}

function startsLiteral(p: Cursor): boolean {
  const token = p.peek();
  if (token?.kind === "group") return token.fragment === "expr";
  return token?.kind === "literal" || isPunct(token, "-") || p.isWord("true") || p.isWord("false");
}

function parseRangeEnd(p: Cursor): ast.Expr | undefined {
  if (startsLiteral(p)) return parseSignedLiteral(p);
  if (!startsPath(p)) return undefined;
  const path = parsePath(p, "expr");
  return { kind: "path", path, span: path.span };
}

function parseRange(p: Cursor, low: ast.Expr | undefined, start: number): ast.Pattern | undefined {
  const operator = p.operator();
  if (!operator.startsWith("..")) return undefined;
  p.position += operator.length;
  const inclusive = operator !== "..";
  const high = parseRangeEnd(p);
  if (!high && inclusive) p.fail("the end of the range");
  const span = p.since(start);
  return low || high ? { kind: "range", low, high, inclusive, span } : { kind: "rest", span };
}

function parseBinding(p: Cursor): ast.Pattern & { readonly kind: "ident" } {
  const start = p.position;
  const mutable = p.eatWord("mut");
  const byRef = p.eatWord("ref") ? (p.eatWord("mut") ? "mutable" : "shared") : undefined;
  const ident = p.name();
  const sub = p.eat("@") ? parseSinglePattern(p) : undefined;
  return { kind: "ident", ident, byRef, mutable, sub, span: p.since(start) };
}

function parseFields(p: Cursor): { fields: ast.FieldPattern[]; rest: boolean } {
  const fields: ast.FieldPattern[] = [];
  while (!p.atEnd()) {
    parseUnconditionalAttributes(p);
    if (p.eat("..")) return { fields, rest: true };
    const start = p.position;
    if (p.operator(1) === ":") {
      const name = parseFieldName(p);
      p.position++;
      fields.push({ name, pattern: parsePattern(p) });
    } else {
      const boxed = p.eatWord("box");
      const inner = parseBinding(p);
      fields.push({ name: inner.ident, pattern: boxed ? { kind: "box", inner, span: p.since(start) } : inner });
    }
    if (!p.atEnd()) p.expect(",");
  }
  return { fields, rest: false };
}

function parsePathPattern(p: Cursor): ast.Pattern {
  const start = p.position;
  const path = parsePath(p, "expr");
  const call = parseMacroCall(p, path, start);
  if (call) return { kind: "macro", call, span: call.span };
  if (p.isGroup("(")) {
    return {
      kind: "tupleStruct",
      path,
      elements: p.inside("(", (q) => q.commaList(parsePattern)),
      span: p.since(start),
    };
  }
  if (p.isGroup("{")) return { kind: "struct", path, ...p.inside("{", parseFields), span: p.since(start) };
  const plain = { kind: "path", path, span: path.span } as const;
  return parseRange(p, plain, start) ?? plain;
}

function parseAlternative(p: Cursor): ast.Pattern {
  const start = p.position;
  const token = p.peek();
  if (startsLiteral(p)) {
    const value = parseSignedLiteral(p);
    return (
      parseRange(p, value, start) ?? (value.kind === "path" ? value : { kind: "literal", value, span: value.span })
    );
  }
  if (token?.kind === "group" && token.delimiter !== "{") {
    if (token.delimiter === "none")
      return token.fragment === "ty" ? parsePathPattern(p) : p.inside("none", parsePattern);
    const elements = p.inside(token.delimiter, (q) => q.commaList(parsePattern));
    const [only] = elements;
    if (token.delimiter === "[") return { kind: "slice", elements, span: token.span };
    const bare = only && elements.length === 1 && only.kind !== "rest" && !isPunct(token.tokens.at(-1), ",");
    return bare ? only : { kind: "tuple", elements, span: token.span };
  }
  if (p.eatWord("_")) return { kind: "wild", span: p.since(start) };
  if (p.eatChar("&")) {
    return { kind: "ref", mutable: p.eatWord("mut"), inner: parseSinglePattern(p), span: p.since(start) };
  }
  if (p.eatWord("box")) return { kind: "box", inner: parseSinglePattern(p), span: p.since(start) };
  if (p.isWord("const")) unsupported(p.here, "a `const` block as a pattern is not supported");
  const next = p.operator(1);
  const continues = next === "::" || next === "!" || next.startsWith("..") || p.isGroup("(", 1) || p.isGroup("{", 1);
  if (p.isWord("mut") || p.isWord("ref") || (p.isName() && !continues)) return parseBinding(p);
  if (startsPath(p)) return parsePathPattern(p);
  return parseRange(p, undefined, start) ?? p.fail("a pattern");
}
