// The rules of a `macro_rules!`, and matching a call against them.
import { lazy, memo } from "../../../shared/src/util";
import type { Group, Mode, Token } from "../syntax/ast";
import { Cursor } from "../syntax/cursor";
import { reject, unsupported } from "../syntax/diagnostic";
import { LIMITS } from "../syntax/limits";
import { parseSimplePath, parseVisibility } from "../syntax/parse-attributes";
import { parseStatement } from "../syntax/parse-blocks";
import { parseExpr } from "../syntax/parse-exprs";
import { parseItem } from "../syntax/parse-items";
import { parsePattern, parseSinglePattern } from "../syntax/parse-patterns";
import { parsePath, parseType } from "../syntax/parse-types";
import { isGroup, isPunct, isWord, operatorAt, printLiteral } from "../syntax/tokens";

/** Either side of a rule. Only on the left does a variable have a `fragment`. */
export type Element =
  | { readonly kind: "tokens"; readonly tokens: readonly Token[] }
  | { readonly kind: "group"; readonly group: Group; readonly elements: () => readonly Element[] }
  | { readonly kind: "variable"; readonly name: string; readonly fragment: string; readonly tokens: readonly Token[] }
  | Repetition;

export interface Repetition {
  readonly kind: "repetition";
  readonly elements: readonly Element[];
  readonly separator: readonly Token[];
  readonly operator: string;
  /** The variables inside, at any depth. */
  readonly variables: readonly string[];
}

export interface Rule {
  readonly pattern: readonly Element[];
  readonly template: () => readonly Element[];
}

export type Capture = { readonly tokens: readonly Token[] } | { readonly repeats: readonly Captures[] };
export type Captures = ReadonlyMap<string, Capture>;

export interface Matching {
  readonly mode: Mode;
  readonly edition: number;
  /** Called for each step, so that the caller can bound the work. */
  readonly spend: (amount: number) => void;
}

const FRAGMENTS = new Set(
  "block expr expr_2021 ident item lifetime literal meta pat pat_param path stmt tt ty vis".split(" "),
);

function variablesOf(elements: readonly Element[]): string[] {
  return elements.flatMap((element) => {
    if (element.kind === "group") return variablesOf(element.elements());
    return element.kind === "repetition" ? element.variables : element.kind === "variable" ? [element.name] : [];
  });
}

/** Takes one token as rustc counts them: an operator of several characters is one. */
function takeToken(p: Cursor): Token[] {
  const start = p.position;
  p.position += Math.max(1, p.operator().length);
  return p.tokens.slice(start, p.position);
}

function parseRepetition(p: Cursor, isPattern: boolean, depth: number): Repetition {
  const elements = side(p.group("("), isPattern, depth + 1);
  const isOperator = (ahead: number): boolean => ["*", "+", "?"].some((char) => isPunct(p.peek(ahead), char));
  const separator = isOperator(0) && p.operator().length === 1 ? [] : takeToken(p);
  const token = p.peek();
  if (token?.kind !== "punct" || !isOperator(0)) return p.fail("`*`, `+` or `?`");
  p.position++;
  const apart = separator.map((each, index) => (index === separator.length - 1 ? { ...each, joint: false } : each));
  return { kind: "repetition", elements, separator: apart, operator: token.char, variables: variablesOf(elements) };
}

function parseElement(p: Cursor, isPattern: boolean, depth: number): Element {
  const start = p.position;
  const token = p.peek();
  if (token?.kind === "group" && token.delimiter !== "none") {
    p.position++;
    return { kind: "group", group: token, elements: lazy(() => side(token, isPattern, depth + 1)) };
  }
  if (isPunct(token, "$") && p.isGroup("{", 1)) unsupported(p.here, "`${..}` in a macro is not supported");
  if (!isPunct(token, "$") || (p.peek(1)?.kind !== "ident" && !p.isGroup("(", 1)))
    return { kind: "tokens", tokens: takeToken(p) };
  p.position++;
  if (p.isGroup("(")) return parseRepetition(p, isPattern, depth);
  const { name } = p.anyIdent();
  let fragment = "";
  if (isPattern) {
    if (!p.eatChar(":") || !FRAGMENTS.has(p.word())) p.fail("a kind of fragment, such as `:expr`");
    fragment = p.anyIdent().name;
  }
  return { kind: "variable", name, fragment, tokens: p.tokens.slice(start, p.position) };
}

function side({ tokens, span }: Group, isPattern: boolean, depth: number = 0): Element[] {
  if (depth > LIMITS.nesting) unsupported(span, `this macro is nested more than ${LIMITS.nesting} levels deep`);
  const p = new Cursor(tokens, "program", span);
  const elements: Element[] = [];
  while (!p.atEnd()) elements.push(parseElement(p, isPattern, depth));
  return elements;
}

const parsed = new WeakMap<Group, readonly Rule[]>();

export function rulesOf(definition: Group): readonly Rule[] {
  return memo(parsed, definition, () => {
    const p = new Cursor(definition.tokens, "program", definition.span);
    const rules: Rule[] = [];
    while (!p.atEnd()) {
      const pattern = side(p.group(), true);
      p.expect("=>");
      const right = p.group();

      rules.push({ pattern, template: lazy(() => side(right, false)) });
      if (!p.atEnd()) p.expect(";");
    }
    if (rules.length === 0) reject(definition.span, "syntax", "a macro needs at least one rule");
    return rules;
  });
}

function sameToken(a: Token, b: Token | undefined): boolean {
  if (a.kind === "punct") return isPunct(b, a.char);
  if (a.kind === "literal") return b?.kind === "literal" && printLiteral(a.literal) === printLiteral(b.literal);
  return a.kind !== "group" && b?.kind === a.kind && a.name === b.name;
}

function matchesTokens(expected: readonly Token[], input: readonly Token[], at: number): boolean {
  const length = expected[0]?.kind === "punct" ? operatorAt(input, at).length : expected.length;
  return length === expected.length && expected.every((token, index) => sameToken(token, input[at + index]));
}

function skipLiteral(p: Cursor): boolean {
  if (p.isGroup("none")) return p.inside("none", (q) => skipLiteral(q) || q.fail("a literal"));
  const isLiteral = p.eatChar("-")
    ? p.peek()?.kind === "literal"
    : p.peek()?.kind === "literal" || p.isWord("true") || p.isWord("false");
  p.position++;
  return isLiteral;
}

/** Moves past one fragment, and says whether there was one. It may instead throw a syntax error. */
function skipFragment(p: Cursor, fragment: string, edition: number): boolean {
  const token = p.peek();
  const wrapped = isGroup(token, "none") ? token.fragment : undefined;
  const skip = (parse: (q: Cursor) => unknown): true => {
    parse(p);
    return true;
  };
  if (fragment === "vis") return skip(parseVisibility);
  if (!token) return false;
  switch (fragment) {
    case "tt":
      return skip(takeToken);
    case "ident":
      return token.kind === "ident" && !isWord(token, "_") && skip(takeToken);
    case "lifetime":
      return token.kind === "lifetime" && skip(takeToken);
    case "block":
      return isGroup(token, "{") && skip(takeToken);
    case "literal":
      return skipLiteral(p);
    case "expr":
    case "expr_2021": {
      const isNewer = (p.isWord("_") || p.isWord("const")) && (fragment !== "expr" || edition < 2024);
      return !isNewer && !p.isWord("let") && wrapped !== "pat" && skip(parseExpr);
    }
    case "ty":
      return (wrapped ?? "ty") === "ty" && skip(parseType);
    case "path":
      return (wrapped ?? "ty") === "ty" && skip((q) => parsePath(q, "type"));
    case "pat":
    case "pat_param":
      return skip(fragment === "pat" && edition >= 2021 ? parsePattern : parseSinglePattern);
    case "item":
      return skip(parseItem);
    case "meta":
      if (wrapped) p.position++;
      else parseSimplePath(p);
      return p.eat("=") ? skip(parseExpr) : p.peek()?.kind !== "group" || skip(takeToken);
    default: {
      const { statement } = parseStatement(p);
      if (statement.kind !== "item" && isPunct(p.peek(-1), ";")) p.position--;
      return true;
    }
  }
}

/** These fragments stay in one piece when they are substituted, so that `$x * 2` keeps its meaning. */
const WRAPPED: Readonly<Record<string, Group["fragment"]>> = {
  expr: "expr",
  expr_2021: "expr",
  literal: "expr",
  ty: "ty",
  path: "ty",
  pat: "pat",
  pat_param: "pat",
};

function matchVariable(
  fragment: string,
  input: Group,
  at: number,
  how: Matching,
): { end: number; tokens: readonly Token[] } | undefined {
  const p = new Cursor(input.tokens, how.mode, input.span);
  p.position = at;
  if (!p.attempt(() => skipFragment(p, fragment, how.edition))) return undefined;
  const tokens = input.tokens.slice(at, p.position);
  how.spend(tokens.length);
  const wrap = WRAPPED[fragment];
  if (fragment === "stmt" && !p.isGroup("{", -1) && isWord(tokens[0], "let")) {
    tokens.push({ kind: "punct", char: ";", joint: false, span: p.since(at) });
  }
  if (!wrap || (tokens.length === 1 && isGroup(tokens[0], "none"))) return { end: p.position, tokens };
  return { end: p.position, tokens: [{ kind: "group", delimiter: "none", fragment: wrap, tokens, span: p.since(at) }] };
}

/** Matches `elements` from `index` on, and gives the position after them. With `toEnd`, they must use all the input. */
function matchFrom(
  elements: readonly Element[],
  index: number,
  input: Group,
  start: number,
  toEnd: boolean,
  captures: Map<string, Capture>,
  how: Matching,
): number | undefined {
  let at = start;
  for (const [offset, element] of elements.slice(index).entries()) {
    how.spend(1);
    if (element.kind === "tokens") {
      if (!matchesTokens(element.tokens, input.tokens, at)) return undefined;
      at += element.tokens.length;
    } else if (element.kind === "group") {
      const inner = input.tokens[at++];
      if (!isGroup(inner, element.group.delimiter)) return undefined;
      if (matchFrom(element.elements(), 0, inner, 0, true, captures, how) === undefined) return undefined;
    } else if (element.kind === "variable") {
      const found = matchVariable(element.fragment, input, at, how);
      if (!found) return undefined;
      captures.set(element.name, found);
      at = found.end;
    } else {
      const { ends, repeats } = matchRepeats(element, input, at, how);
      for (let count = repeats.length; count >= (element.operator === "+" ? 1 : 0); count--) {
        const end = matchFrom(elements, index + offset + 1, input, ends[count] ?? at, toEnd, captures, how);
        if (end === undefined) continue;
        const capture = { repeats: repeats.slice(0, count) };
        for (const name of element.variables) captures.set(name, capture);
        return end;
      }
      return undefined;
    }
  }
  return toEnd && at < input.tokens.length ? undefined : at;
}

/** Matches a repetition as often as possible. `ends[n]` is the position after `n` repeats. */
function matchRepeats(
  repetition: Repetition,
  input: Group,
  start: number,
  how: Matching,
): { ends: number[]; repeats: Captures[] } {
  const ends = [start];
  const repeats: Captures[] = [];
  for (let at = start; at < input.tokens.length && (repetition.operator !== "?" || repeats.length === 0);) {
    const separator = repeats.length > 0 ? repetition.separator : [];
    if (!matchesTokens(separator, input.tokens, at)) break;
    const captures = new Map<string, Capture>();
    const end = matchFrom(repetition.elements, 0, input, at + separator.length, false, captures, how);
    if (end === undefined || end === at) break;
    repeats.push(captures);
    ends.push((at = end));
  }
  return { ends, repeats };
}

export function matchRule(rule: Rule, input: Group, how: Matching): Captures | undefined {
  const captures = new Map<string, Capture>();
  return matchFrom(rule.pattern, 0, input, 0, true, captures, how) === undefined ? undefined : captures;
}
