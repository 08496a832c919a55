// Text to token trees. The inside of a group is split only when it is first read.
import type { Group, Token } from "./ast";
import { culprit } from "./culprit";
import { reject } from "./diagnostic";
import { numberLiteral, quotedLiteral } from "./literals";
import { commentsBetween, type Flaw, matchEnd, skipCharacter, skipGroup, skipString, skipTrivia } from "./scan";
import { type Anchor, type Span, spanText } from "./span";

const ASCII_WORD = /[A-Za-z_]\w*/y;
const WORD = /[\p{XID_Start}_]\p{XID_Continue}*/uy;
const NUMBER = /0x[\da-fA-F_]*|0[ob][\d_]*|\d[\d_]*(?:\.\d[\d_]*|\.(?![.\p{XID_Start}_]))?(?:[eE][+-]?_*\d[\d_]*)?/uy;
const DIGITS = /\d+/y;
const QUOTE_PREFIX = /(?:[bc]?r#*|[bc])(?=")|b(?=')/y;
const DOC_COMMENT = /^\/(?:[/*]!|\/\/(?!\/)|\*\*(?![*/]))/;
const OPERATOR_CHARACTERS = "+-*/%^!&|=<>.:";
const PUNCTUATION = `${OPERATOR_CHARACTERS}@,;#$?~`;

/** A group whose tokens are made on first use. Reading them may throw a `Refusal`. */
export class LazyGroup implements Group {
  readonly kind = "group";
  private made: readonly Token[] | undefined;

  constructor(
    readonly delimiter: Group["delimiter"],
    readonly span: Span,
    private readonly make: () => readonly Token[],
    /** Known to start with no inner attribute, which saves making the tokens to find out. */
    readonly isPlain: boolean = false,
  ) {}

  get tokens(): readonly Token[] {
    return (this.made ??= this.make());
  }
}

/** A group of the source. */
class WrittenGroup extends LazyGroup {
  constructor(delimiter: Group["delimiter"], span: Span, forMacro: boolean) {
    super(delimiter, span, () => lex(span.anchor, span.start + 1, span.end - 1, forMacro));
  }
}

/** A group as a macro sees it: a doc comment is a `#[doc]` attribute, and the `0.1` of `pair.0.1` is a float. */
export function asMacroSees(group: Group): Group {
  const differs = group instanceof WrittenGroup && /\/\/[/!]|\/\*[*!]|\.\d/.test(spanText(group.span));
  return differs ? new WrittenGroup(group.delimiter, group.span, true) : group;
}

function passed(anchor: Anchor, end: number | Flaw): number {
  if (typeof end === "number") return end;
  const { at, message } = culprit(anchor.text, end);
  return reject({ anchor, start: at, end: at + 1 }, "syntax", message);
}

/** The end of the identifier at `at`, or `at` itself. */
export function wordEnd(text: string, at: number): number {
  const end = matchEnd(ASCII_WORD, text, at);
  return text.charCodeAt(end) > 127 ? matchEnd(WORD, text, at) : end;
}

function quoted(anchor: Anchor, start: number, quote: number): Token {
  const { text } = anchor;
  const end = text[quote] === '"' ? passed(anchor, skipString(text, quote)) : skipCharacter(text, quote);
  if (end === quote) reject({ anchor, start, end: quote + 1 }, "syntax", "this character literal is never closed");
  const span = { anchor, start, end };
  const prefix = text.slice(start, quote);
  const hashes = prefix.length - prefix.replaceAll("#", "").length;
  const literal = quotedLiteral(prefix, text.charAt(quote), text.slice(quote + 1, end - 1 - hashes), span);
  // A literal may have any suffix, until it is parsed.
  const whole = wordEnd(text, end);
  const common = {
    kind: "literal",
    literal,
    text: text.slice(start, whole),
    span: { anchor, start, end: whole },
  } as const;
  return prefix.startsWith("c") || whole > end ? { ...common, foreign: true } : common;
}

function number(anchor: Anchor, start: number, forMacro: boolean): Token {
  const { text } = anchor;
  // In `pair.0.1` the digits are two field names, not one float.
  const isField = !forMacro && text[start - 1] === "." && text[start - 2] !== ".";
  const digits = matchEnd(isField ? DIGITS : NUMBER, text, start);
  const span = { anchor, start, end: wordEnd(text, digits) };
  const literal = numberLiteral(text.slice(start, digits), text.slice(digits, span.end));
  const written = text.slice(start, span.end);
  if (literal) return { kind: "literal", literal, text: written, span };
  return { kind: "literal", literal: { kind: "string", value: written }, text: written, foreign: true, span };
}

function word(anchor: Anchor, start: number, end: number): Token {
  const { text } = anchor;
  const next = text[end];
  if (end - start <= 2 && (next === '"' || next === "'" || next === "#")) {
    const quote = matchEnd(QUOTE_PREFIX, text, start);
    if (quote > start) return quoted(anchor, start, quote);
    const rawEnd = text.startsWith("r#", start) ? wordEnd(text, end + 1) : 0;
    if (rawEnd > end + 1) {
      return {
        kind: "ident",
        name: text.slice(end + 1, rawEnd).normalize("NFC"),
        raw: true,
        span: { anchor, start, end: rawEnd },
      };
    }
  }
  const name = text.slice(start, end);
  const isAscii = matchEnd(ASCII_WORD, text, start) === end;
  return { kind: "ident", name: isAscii ? name : name.normalize("NFC"), span: { anchor, start, end } };
}

function token(anchor: Anchor, start: number, limit: number, forMacro: boolean): Token {
  const { text } = anchor;
  const char = text.charAt(start);
  if (char === "(" || char === "[" || char === "{") {
    const end = passed(anchor, skipGroup(text, start, limit));
    return new WrittenGroup(char, { anchor, start, end }, forMacro);
  }
  if (PUNCTUATION.includes(char)) {
    if (text.startsWith("/*", start)) passed(anchor, { at: start, message: "this comment is never closed" });
    const joint = OPERATOR_CHARACTERS.includes(text[start + 1] ?? " ") && skipTrivia(text, start + 1) === start + 1;
    return { kind: "punct", char, joint, span: { anchor, start, end: start + 1 } };
  }
  if (char >= "0" && char <= "9") return number(anchor, start, forMacro);
  if (char === '"') return quoted(anchor, start, start);
  if (char === "'") {
    const end = wordEnd(text, start + 1);
    if (end === start + 1 || skipCharacter(text, start) > start) return quoted(anchor, start, start);
    const rawEnd = text.startsWith("'r#", start) ? wordEnd(text, end + 1) : 0;
    if (rawEnd > end + 1) {
      return {
        kind: "lifetime",
        name: `'${text.slice(end + 1, rawEnd).normalize("NFC")}`,
        raw: true,
        span: { anchor, start, end: rawEnd },
      };
    }
    return { kind: "lifetime", name: text.slice(start, end).normalize("NFC"), span: { anchor, start, end } };
  }
  const end = wordEnd(text, start);
  if (end > start) return word(anchor, start, end);
  const found = String.fromCodePoint(text.codePointAt(start) ?? 0);
  const code = (found.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  if (")]}".includes(char)) passed(anchor, { at: start, message: `this \`${char}\` closes nothing` });
  const shown = /[\s\p{Cc}\p{Cf}]/u.test(found)
    ? `invisible character U+${code}`
    : `character \`${found}\` (U+${code})`;
  const message = `the ${shown} cannot stand outside a string or a comment`;
  return reject({ anchor, start, end: start + found.length }, "syntax", message);
}

/** The attributes that the doc comments between two tokens stand for. */
function docAttributes(anchor: Anchor, from: number, to: number): Token[] {
  return commentsBetween(anchor.text, from, to).flatMap(([start, end]): Token[] => {
    const comment = anchor.text.slice(start, end).replaceAll("\r\n", "\n").replace(/\r$/, "");
    if (!DOC_COMMENT.test(comment)) return [];
    const span = { anchor, start, end };
    const punct = (char: string): Token => ({ kind: "punct", char, joint: false, span });
    const value = comment.slice(3, comment[1] === "*" ? -2 : undefined);
    const content: Token = { kind: "literal", literal: { kind: "string", value }, text: rawString(value), span };
    const tokens: Token[] = [{ kind: "ident", name: "doc", span }, punct("="), content];
    return [punct("#"), ...(comment[2] === "!" ? [punct("!")] : []), { kind: "group", delimiter: "[", tokens, span }];
  });
}

function rawString(value: string): string {
  const hashes = "#".repeat((value.match(/"#*/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0));
  return `r${hashes}"${value}"${hashes}`;
}

/** The tokens of an anchor's text, or of a part of it. Throws a `Refusal` on text that is not tokens. */
export function lex(
  anchor: Anchor,
  start: number = 0,
  end: number = anchor.text.length,
  forMacro: boolean = false,
): Token[] {
  const tokens: Token[] = [];
  for (let last = start; ;) {
    const at = skipTrivia(anchor.text, last);
    if (forMacro) for (const each of docAttributes(anchor, last, at)) tokens.push(each);
    if (at >= end) return tokens;
    const next = token(anchor, at, end, forMacro);
    tokens.push(next);
    last = next.span.end;
  }
}
