// The grammar of paths, types, bounds and generics.
import type * as ast from "../ast";
import type { Cursor } from "./cursor";
import { unsupported } from "../diagnostic";
import { parseAttributes, parseUnconditionalAttributes } from "./attributes";
import { parseExpr, parseOperand, parseSignedLiteral } from "./exprs";
import { isPunct } from "../tokens";

/** In an expression or a pattern, generic arguments need `::` before their `<`. */
type PathStyle = "type" | "expr";

export function pathOf(...idents: readonly [ast.Ident, ...ast.Ident[]]): ast.Path {
  return { global: false, segments: idents.map((ident) => ({ ident })), span: idents[0].span };
}

function opensAngle(p: Cursor, ahead: number = 0): boolean {
  const operator = p.operator(ahead);
  return operator === "<" || operator === "<<";
}

export function startsPath(p: Cursor): boolean {
  return p.isSegment() || p.operator() === "::" || opensAngle(p);
}

function startsConstArg(p: Cursor): boolean {
  const token = p.peek();
  if (token?.kind === "group") return token.delimiter === "{" || token.fragment === "expr";
  return token?.kind === "literal" || isPunct(token, "-") || p.isWord("true") || p.isWord("false");
}

function parseConstArg(p: Cursor): ast.Expr {
  if (p.isGroup("{")) return parseOperand(p);
  if (startsConstArg(p)) return parseSignedLiteral(p);
  const path = parsePath(p, "expr");
  return { kind: "path", path, span: path.span };
}

function parseGenericArg(p: Cursor): ast.GenericArg {
  const lifetime = p.lifetime();
  if (lifetime) return { kind: "lifetime", lifetime };
  if (startsConstArg(p)) return { kind: "const", value: parseConstArg(p) };
  const type = parseType(p);
  const segment = type.kind === "path" && type.path.segments.length === 1 ? type.path.segments[0] : undefined;
  const operator = p.operator();
  if (!segment || (operator !== "=" && operator !== ":")) return { kind: "type", type };
  if (segment.args?.some((arg) => arg.kind !== "lifetime")) {
    unsupported(type.span, "a constraint on a generic associated type is not supported");
  }
  p.position++;
  return operator === "="
    ? { kind: "equals", name: segment.ident, type: parseType(p) }
    : { kind: "bounds", name: segment.ident, bounds: parseBounds(p) };
}

export function parseSegment(p: Cursor, style: PathStyle): ast.Segment {
  const ident = p.isSegment() ? p.anyIdent() : p.fail("a name");
  const turbofish = p.operator() === "::" && (opensAngle(p, 2) || (style === "type" && p.isGroup("(", 2)));
  if (turbofish) p.position += 2;
  else if (style === "expr") return { ident };
  if (opensAngle(p)) {
    p.position++;
    return { ident, args: p.listUntil(">", parseGenericArg) };
  }
  if (!p.isGroup("(")) return { ident };
  const span = p.here;
  const elements = p.inside("(", (q) => q.commaList(parseType));
  const output: ast.Type = p.eat("->") ? parseTypeNoBounds(p) : { kind: "tuple", elements: [], span };
  const args: ast.GenericArg[] = [
    { kind: "type", type: { kind: "tuple", elements, span } },
    { kind: "equals", name: { name: "Output", span }, type: output },
  ];
  return { ident, args, parenthesised: true };
}

export function parsePath(p: Cursor, style: PathStyle): ast.Path {
  const start = p.position;
  let qualifier: ast.Path["qualifier"];
  if (p.isGroup("none")) {
    if (p.operator(1) !== "::") return p.nested(() => p.inside("none", (q) => parsePath(q, "type")));
    qualifier = { self: p.inside("none", parseType) };
  } else if (p.eatChar("<")) {
    const self = parseType(p);
    qualifier = p.eatWord("as") ? { self, trait: parsePath(p, "type") } : { self };
    if (!p.eatChar(">")) p.fail("`>`");
  }
  if (qualifier) p.expect("::");
  const global = !qualifier && p.eat("::");
  const segments = [parseSegment(p, style)];
  while (p.eat("::")) segments.push(parseSegment(p, style));
  return { qualifier, global, segments, span: p.since(start) };
}

/** The rest of a macro call, if one follows the path that began at `start`. */
export function parseMacroCall(p: Cursor, path: ast.Path, start: number): ast.MacroCall | undefined {
  if (p.operator() !== "!" || p.peek(1)?.kind !== "group") return undefined;
  p.position++;
  const input = p.group();
  return { path, input, span: p.since(start) };
}

/** The lifetimes of `for<'a, 'b>`, if that comes next. */
export function parseBinder(p: Cursor): ast.Ident[] {
  if (!p.isWord("for") || !isPunct(p.peek(1), "<")) return [];
  p.position++;
  return parseGenericParams(p).map((param) => param.ident);
}

function parseBound(p: Cursor): ast.Bound | undefined {
  const lifetime = p.lifetime();
  if (lifetime) return { kind: "lifetime", lifetime };
  if (p.isGroup("(")) return p.nested(() => p.inside("(", parseBound));
  if (p.eatWord("use")) {
    // Precise capturing only narrows what an opaque type may borrow, so dropping it is cautious.
    p.expect("<");
    p.listUntil(">", (q) => q.anyIdent());
    return undefined;
  }
  const binder = parseBinder(p);
  if (p.isGroup("[")) p.position++;
  p.eat("~");
  p.eatWord("const");
  if (p.isWord("async") && p.isName(1)) unsupported(p.here, "`async` bounds are not supported");
  const maybe = p.eat("?");
  return { kind: "trait", maybe, binder: [...binder, ...parseBinder(p)], path: parsePath(p, "type") };
}

function startsBound(p: Cursor): boolean {
  const token = p.peek();
  if (token?.kind === "group") return token.delimiter !== "{";
  if (token?.kind === "lifetime" || p.isSegment()) return true;
  return ["?", "~", "::"].includes(p.operator()) || ["for", "use", "const"].includes(p.word());
}

export function parseBounds(p: Cursor, allowPlus: boolean = true): ast.Bound[] {
  const bounds: ast.Bound[] = [];
  while (startsBound(p)) {
    const bound = p.nested(parseBound);
    if (bound) bounds.push(bound);
    if (!allowPlus || !p.eat("+")) break;
  }
  return bounds;
}

/** The bounds after a colon, if one comes next. */
export function parseColonBounds(p: Cursor): ast.Bound[] {
  return p.eat(":") ? parseBounds(p) : [];
}

function parseFnType(p: Cursor, binder: readonly ast.Ident[], start: number): ast.Type {
  p.eatWord("unsafe");
  if (p.eatWord("extern") && p.peek()?.kind === "literal") p.position++;
  p.expectWord("fn");
  const params = p.inside("(", (q) =>
    q.commaList(() => {
      parseUnconditionalAttributes(q);
      if (q.peek()?.kind === "ident" && q.operator(1) === ":") q.position += 2;
      if (q.operator() === "...") unsupported(q.here, "variadic functions are not supported");
      return parseType(q);
    }),
  );
  const result = p.eat("->") ? parseTypeNoBounds(p) : undefined;
  return { kind: "fn", binder, params, result, span: p.since(start) };
}

function parseGroupType(p: Cursor, { delimiter, span }: ast.Group): ast.Type {
  if (delimiter === "{") return p.fail("a type");
  return p.inside(delimiter, (q): ast.Type => {
    if (delimiter === "none") return parseType(q);
    if (delimiter === "[") {
      const element = parseType(q);
      return q.eat(";") ? { kind: "array", element, length: parseExpr(q), span } : { kind: "slice", element, span };
    }
    const elements = q.commaList(parseType);
    const [only] = elements;
    return only && elements.length === 1 && !isPunct(q.tokens.at(-1), ",") ? only : { kind: "tuple", elements, span };
  });
}

function parseAnyType(p: Cursor, allowPlus: boolean): ast.Type {
  const start = p.position;
  const token = p.peek();
  if (token?.kind === "group" && !(token.delimiter === "none" && p.operator(1) === "::")) {
    return parseGroupType(p, token);
  }
  if (p.eatChar("&")) {
    const lifetime = p.lifetime();
    return { kind: "ref", lifetime, mutable: p.eatWord("mut"), to: parseTypeNoBounds(p), span: p.since(start) };
  }
  if (p.eatChar("*")) {
    const mutable = p.eatWord("mut");
    if (!mutable) p.expectWord("const");
    return { kind: "pointer", mutable, to: parseTypeNoBounds(p), span: p.since(start) };
  }
  if (p.eatChar("!")) return { kind: "never", span: p.since(start) };
  if (p.eatWord("_")) return { kind: "infer", span: p.since(start) };
  const word = p.word();
  if (word === "impl" || word === "dyn") {
    p.position++;
    const bounds = parseBounds(p, allowPlus);
    if (bounds.length === 0) p.fail("a trait");
    return { kind: word, bounds, span: p.since(start) };
  }
  const binder = parseBinder(p);
  if (["fn", "unsafe", "extern"].includes(p.word())) return parseFnType(p, binder, start);
  if (!startsPath(p) && !p.isGroup("none")) p.fail("a type");
  const path = parsePath(p, "type");
  const call = parseMacroCall(p, path, start);
  if (call) return { kind: "macro", call, span: call.span };
  // Before edition 2021 a trait object needs no `dyn`.
  const others = allowPlus && p.eat("+") ? parseBounds(p) : [];
  if (binder.length === 0 && others.length === 0) return { kind: "path", path, span: path.span };
  return { kind: "dyn", bounds: [{ kind: "trait", path, maybe: false, binder }, ...others], span: p.since(start) };
}

export function parseType(p: Cursor): ast.Type {
  return p.nested(() => parseAnyType(p, true));
}

/** A type where a following `+` belongs to something else, as after `as` or `&`. */
export function parseTypeNoBounds(p: Cursor): ast.Type {
  return p.nested(() => parseAnyType(p, false));
}

function parseGenericParam(p: Cursor): ast.GenericParam {
  const attributes = parseAttributes(p);
  if (attributes.length > 0) return { ...parseGenericParam(p), attributes };
  const lifetime = p.lifetime();
  if (lifetime) return { kind: "lifetime", ident: lifetime, bounds: parseColonBounds(p) };
  if (!p.eatWord("const")) {
    const ident = p.name();
    return { kind: "type", ident, bounds: parseColonBounds(p), default: p.eat("=") ? parseType(p) : undefined };
  }
  const ident = p.name();
  p.expect(":");
  return { kind: "const", ident, type: parseType(p), default: p.eat("=") ? parseConstArg(p) : undefined };
}

export function parseGenericParams(p: Cursor): ast.GenericParam[] {
  return p.eatChar("<") ? p.listUntil(">", parseGenericParam) : [];
}

/** The predicates of a `where` clause, without the keyword. */
export function parsePredicates(p: Cursor): ast.WherePredicate[] {
  const predicates: ast.WherePredicate[] = [];
  while (!p.atEnd() && !p.isGroup("{") && p.operator() !== ";" && p.operator() !== "=") {
    const lifetime = p.lifetime();
    const subject = lifetime
      ? ({ kind: "lifetime", lifetime } as const)
      : ({ kind: "type", binder: parseBinder(p), type: parseType(p) } as const);
    p.expect(":");
    predicates.push({ ...subject, bounds: parseBounds(p) });
    if (!p.eat(",")) break;
  }
  return predicates;
}

export function parseWhere(p: Cursor): ast.WherePredicate[] {
  return p.eatWord("where") ? parsePredicates(p) : [];
}
