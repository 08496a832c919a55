// Inspecting, making and printing token trees.
import { unreachable } from "../../../shared/src/util";
import type { Group, Literal, Mark, Token } from "./ast";
import { LazyGroup, lex } from "./lexer";
import type { Span } from "./span";

export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const OPERATORS = new Set(":: -> => == != <= >= && || += -= *= /= %= ^= &= |= << >> .. <<= >>= ... ..=".split(" "));

export function isPunct(token: Token | undefined, char: string): boolean {
  return token?.kind === "punct" && token.char === char;
}

/** Whether the token is this keyword or identifier, not written raw. */
export function isWord(token: Token | undefined, name: string): boolean {
  return token?.kind === "ident" && token.name === name && token.raw !== true;
}

export function isGroup(token: Token | undefined, delimiter: Group["delimiter"]): token is Group {
  return token?.kind === "group" && token.delimiter === delimiter;
}

/** The longest operator of Rust that starts at `index`, or the empty string. It is as many tokens as characters. */
export function operatorAt(tokens: readonly Token[], index: number): string {
  let operator = "";
  for (let at = index; ; at++) {
    const token = tokens[at];
    if (token?.kind !== "punct" || (operator !== "" && !OPERATORS.has(operator + token.char))) return operator;
    operator += token.char;
    if (!token.joint) return operator;
  }
}

/** Splits at the commas that lie in no group. A last comma adds no part. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [];
  let part: Token[] = [];
  for (const token of tokens) {
    if (isPunct(token, ",")) {
      parts.push(part);
      part = [];
    } else part.push(token);
  }
  return part.length > 0 ? [...parts, part] : parts;
}

/** The value of a string literal that stands alone, perhaps as a macro's fragment. */
export function stringOf(tokens: readonly Token[]): string | undefined {
  const [token] = tokens;
  if (tokens.length !== 1) return undefined;
  if (isGroup(token, "none")) return stringOf(token.tokens);
  return token?.kind === "literal" && token.literal.kind === "string" ? token.literal.value : undefined;
}

/** The crate in the mark of `std` and `creusot_std` in generated source. After `::` they always mean the library's. */
export const GENERATED = "generated";
const LIBRARY_MARK: Mark = { parent: undefined, crate: GENERATED };

/** The tokens of generated source, all placed at `span`. `$0`, `$1` and so on stand for the `parts`. */
export function quote(source: string, span: Span, parts: readonly (readonly Token[])[] = []): Token[] {
  const place = (tokens: readonly Token[]): Token[] =>
    tokens.flatMap((token, index): readonly Token[] => {
      if (isPunct(token, "$")) return [];
      if (isPunct(tokens[index - 1], "$") && token.kind === "literal" && token.literal.kind === "int") {
        return parts[Number(token.literal.value)] ?? [];
      }
      if (token.kind === "ident" && (token.name === "std" || token.name === "creusot_std")) {
        return [{ ...token, span, mark: LIBRARY_MARK }];
      }
      return [
        token.kind === "group" ? new LazyGroup(token.delimiter, span, () => place(token.tokens)) : { ...token, span },
      ];
    });
  return place(lex({ file: span.anchor.file, offset: 0, text: source }));
}

function escape(text: string, quoteMark: string): string {
  return text.replace(/[\\"'\p{Cc}]/gu, (char) => {
    if (char === "\\" || char === quoteMark) return `\\${char}`;
    return char === '"' || char === "'" ? char : `\\u{${char.charCodeAt(0).toString(16)}}`;
  });
}

export function printLiteral(literal: Literal): string {
  switch (literal.kind) {
    case "int":
      return `${literal.value}${literal.suffix ?? ""}`;
    case "float":
      return `${literal.text}${literal.suffix ?? ""}`;
    case "bool":
      return String(literal.value);
    case "char":
      return `'${escape(String.fromCodePoint(literal.value), "'")}'`;
    case "string":
      return `"${escape(literal.value, '"')}"`;
    case "bytes":
      return `b"${literal.value.map((byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("")}"`;
    default:
      return unreachable(literal);
  }
}

function printToken(token: Token): string {
  switch (token.kind) {
    case "ident":
      return token.raw ? `r#${token.name}` : token.name;
    case "lifetime":
      return token.raw ? `'r#${token.name.slice(1)}` : token.name;
    case "punct":
      return token.char;
    case "literal":
      return printLiteral(token.literal);
    case "group": {
      const [open, close] = { "(": "()", "[": "[]", "{": "{}", none: ["", ""] }[token.delimiter];
      return `${open}${printTokens(token.tokens)}${close}`;
    }
    default:
      return unreachable(token);
  }
}

/** Source text for tokens, with a space wherever the source had one. */
export function printTokens(tokens: readonly Token[]): string {
  return tokens
    .map((token, index) => {
      const last = tokens[index - 1];
      const touches = last?.span.anchor === token.span.anchor && last.span.end === token.span.start;
      return (!last || touches || (last.kind === "punct" && last.joint) ? "" : " ") + printToken(token);
    })
    .join("");
}
