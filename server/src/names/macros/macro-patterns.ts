// Reads the rules of a `macro_rules!`.
import { lazy } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import type { Group, Ident, Mark, Token } from "../../syntax/ast";
import { Cursor } from "../../syntax/parse/cursor";
import { reject, unsupported } from "../../syntax/diagnostic";
import { asMacroSees } from "../../syntax/lexer";
import { LIMITS } from "../../syntax/limits";
import { spanText } from "../../syntax/span";
import { isPunct } from "../../syntax/tokens";
import { FRAGMENTS, tokenLength } from "./macro-fragments";
import { type Matcher, matcherOf } from "./macro-match";

/** Either side of a rule. Only on the left does a variable have a `fragment`, and an `edition` if a macro wrote that. */
export type Element =
  | { readonly kind: "tokens"; readonly tokens: readonly Token[] }
  | { readonly kind: "group"; readonly group: Group; readonly elements: () => readonly Element[] }
  | {
      readonly kind: "variable";
      readonly name: string;
      readonly fragment: string;
      readonly edition?: number;
      readonly tokens: readonly Token[];
    }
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
  readonly match: Matcher;
  readonly template: () => readonly Element[];
}

/** One side of a rule. Both sides share `marks`. */
interface Side {
  readonly isPattern: boolean;
  readonly marks: Mark[];
}

/** Variables are hygienic: in a macro that another has written, two of one name may be different. */
function variableName({ name, mark }: Ident, { marks }: Side): string {
  if (!mark || name === "crate") return name;
  if (!marks.includes(mark)) marks.push(mark);
  return `${name}#${marks.indexOf(mark)}`;
}

function variablesOf(elements: readonly Element[]): string[] {
  return elements.flatMap((element) => {
    if (element.kind === "group") return variablesOf(element.elements());
    return element.kind === "repetition" ? element.variables : element.kind === "variable" ? [element.name] : [];
  });
}

/** Takes one token as rustc counts them: an operator of several characters is one. */
function takeToken(p: Cursor): Token[] {
  const start = p.position;
  p.position += tokenLength(p.tokens, p.position);
  return p.tokens.slice(start, p.position);
}

function parseRepetition(p: Cursor, how: Side, depth: number): Repetition {
  const elements = elementsOf(p.group("("), how, depth + 1);
  const isOperator = (ahead: number): boolean => ["*", "+", "?"].some((char) => isPunct(p.peek(ahead), char));
  const separator = isOperator(0) && p.operator().length === 1 ? [] : takeToken(p);
  const token = p.peek();
  if (token?.kind !== "punct" || !isOperator(0)) return p.fail("`*`, `+` or `?`");
  p.position++;
  const apart = separator.map((each, index) => (index === separator.length - 1 ? { ...each, joint: false } : each));
  return { kind: "repetition", elements, separator: apart, operator: token.char, variables: variablesOf(elements) };
}

function parseElement(p: Cursor, how: Side, depth: number): Element {
  const start = p.position;
  const token = p.peek();
  if (token?.kind === "group" && token.delimiter !== "none" && !token.matchedAs) {
    p.position++;
    return { kind: "group", group: token, elements: lazy(() => elementsOf(token, how, depth + 1)) };
  }
  if (isPunct(token, "$") && p.isGroup("{", 1)) unsupported(p.here, "`${..}` in a macro is not supported");
  if (!isPunct(token, "$") || (p.peek(1)?.kind !== "ident" && !p.isGroup("(", 1)))
    return { kind: "tokens", tokens: takeToken(p) };
  p.position++;
  if (p.isGroup("(")) return parseRepetition(p, how, depth);
  const name = variableName(p.anyIdent(), how);
  if (how.isPattern && name === "crate") unsupported(p.here, "`$crate` on the left of a macro's rule is not supported");
  let fragment: Ident | undefined;
  if (how.isPattern) {
    if (!p.eatChar(":") || !FRAGMENTS.has(p.word())) p.fail("a kind of fragment, such as `:expr`");
    fragment = p.anyIdent();
  }
  const tokens = p.tokens.slice(start, p.position);
  return { kind: "variable", name, fragment: fragment?.name ?? "", edition: fragment?.mark?.edition, tokens };
}

function elementsOf({ tokens, span }: Group, how: Side, depth: number = 0): Element[] {
  if (depth > LIMITS.nesting) unsupported(span, `this macro is nested more than ${LIMITS.nesting} levels deep`);
  const p = new Cursor(tokens, "program", span);
  const elements: Element[] = [];
  while (!p.atEnd()) {
    const element = parseElement(p, how, depth);
    // On the left, a doc comment is a comment.
    const first = element.kind === "group" ? element.group : element.kind === "tokens" ? element.tokens[0] : undefined;
    if (!(how.isPattern && first && /^\/[/*]/.test(spanText(first.span)))) elements.push(element);
  }
  return elements;
}

export const rulesOf = derived((definition: Group): readonly Rule[] => {
  const p = new Cursor(definition.tokens, "program", definition.span);
  const rules: Rule[] = [];
  while (!p.atEnd()) {
    const marks: Mark[] = [];
    const match = matcherOf(elementsOf(asMacroSees(p.group()), { isPattern: true, marks }));
    p.expect("=>");
    const right = p.group();
    rules.push({ match, template: lazy(() => elementsOf(asMacroSees(right), { isPattern: false, marks })) });
    if (!p.atEnd()) p.expect(";");
  }
  if (rules.length === 0) reject(definition.span, "syntax", "a macro needs at least one rule");
  return rules;
});
