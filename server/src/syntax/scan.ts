// Skips comments, literals and delimited groups without making tokens, so that unread code costs next to nothing.
import { CLOSERS } from "./tokens";

/** Text that cannot be split into tokens. */
export interface Flaw {
  readonly at: number;
  readonly message: string;
}

const SPACE = /[\t-\r \u0085\u200e\u200f\u2028\u2029\ufeff]*/y;
const COMMENT_EDGE = /\/\*|\*\//g;
const STRING_EDGE = /["\\]/g;
const CHARACTER = /'(?:[^'\\\n]|\\(?:u\{[^}'\n]*\}|x..|.))'/uy;
const NOTABLE = /[()[\]{}"'/]/g;
const RAW_PREFIX = /(?<=(?<![\p{XID_Continue}])[bc]?r(#*))"/uy;

/** The end of what a sticky pattern matches at `at`, or `at` itself. */
export function matchEnd(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** The index of the next match of a global pattern of one character, or the length of the text. */
export function findNext(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex - 1 : text.length;
}

function skipComment(text: string, start: number): number | Flaw {
  if (text[start + 1] === "/") {
    const end = text.indexOf("\n", start);
    return end < 0 ? text.length : end;
  }
  COMMENT_EDGE.lastIndex = start + 2;
  for (let depth = 1; depth > 0;) {
    const edge = COMMENT_EDGE.exec(text);
    if (!edge) return { at: start, message: "this comment is never closed" };
    depth += edge[0] === "/*" ? 1 : -1;
  }
  return COMMENT_EDGE.lastIndex;
}

function startsComment(text: string, at: number): boolean {
  return text[at] === "/" && (text[at + 1] === "/" || text[at + 1] === "*");
}

/** The start and the end of each comment in a stretch that has only comments and white space. */
export function commentsBetween(text: string, from: number, to: number): [number, number][] {
  const comments: [number, number][] = [];
  for (let at = matchEnd(SPACE, text, from); at < to;) {
    const end = skipComment(text, at);
    if (typeof end !== "number") break;
    comments.push([at, end]);
    at = matchEnd(SPACE, text, end);
  }
  return comments;
}

/** Skips white space and comments. It stops at a comment that is never closed. */
export function skipTrivia(text: string, start: number): number {
  for (let at = start; ;) {
    at = matchEnd(SPACE, text, at);
    if (!startsComment(text, at)) return at;
    const end = skipComment(text, at);
    if (typeof end !== "number") return at;
    at = end;
  }
}

/** Skips the string, raw or not, whose opening quote is at `quote`. */
export function skipString(text: string, quote: number): number | Flaw {
  const flaw = { at: quote, message: "this string is never closed" };
  RAW_PREFIX.lastIndex = quote;
  const raw = text[quote - 1] === "r" || text[quote - 1] === "#" ? RAW_PREFIX.exec(text) : null;
  if (raw) {
    const closer = `"${raw[1] ?? ""}`;
    const end = text.indexOf(closer, quote + 1);
    return end < 0 ? flaw : end + closer.length;
  }
  for (let at = quote + 1; ; at += 2) {
    at = findNext(STRING_EDGE, text, at);
    if (at >= text.length) return flaw;
    if (text[at] === '"') return at + 1;
  }
}

/** The end of the character literal at `quote`, or `quote` itself when that starts a lifetime. */
export function skipCharacter(text: string, quote: number): number {
  return matchEnd(CHARACTER, text, quote);
}

/** Skips the literal or comment that starts at `at`, or else one character. */
export function skipOpaque(text: string, at: number): number | Flaw {
  if (text[at] === '"') return skipString(text, at);
  if (text[at] === "'") return Math.max(skipCharacter(text, at), at + 1);
  return startsComment(text, at) ? skipComment(text, at) : at + 1;
}

/** The index after the delimiter that closes the one at `open`, which must come before `limit`. */
export function skipGroup(text: string, open: number, limit: number = text.length): number | Flaw {
  const stack = [open];
  for (let at = open + 1; ;) {
    const top = stack.at(-1);
    if (top === undefined) return at;
    const opener = text.charAt(top);
    at = findNext(NOTABLE, text, at);
    if (at >= limit) return { at: top, message: `this \`${opener}\` is never closed` };
    const char = text.charAt(at);
    if (char === "(" || char === "[" || char === "{") {
      stack.push(at++);
    } else if (char === ")" || char === "]" || char === "}") {
      if (char !== CLOSERS[opener]) {
        return char === "}"
          ? { at: top, message: `this \`${opener}\` is never closed` }
          : { at, message: `this \`${char}\` closes nothing` };
      }
      stack.pop();
      at++;
    } else {
      const end = skipOpaque(text, at);
      if (typeof end !== "number") return end;
      at = end;
    }
  }
}

const OPAQUE = /["'/]/g;

/** The text with a blank for each comment, string and character. */
export function codeOf(text: string): string {
  let [code, from] = ["", 0];
  for (let at = findNext(OPAQUE, text, 0); at < text.length; at = findNext(OPAQUE, text, at)) {
    const skipped = skipOpaque(text, at);
    const end = typeof skipped === "number" ? skipped : text.length;
    if (end > at + 1) [code, from] = [`${code}${text.slice(from, at)} `, end];
    at = end;
  }
  return code + text.slice(from);
}
