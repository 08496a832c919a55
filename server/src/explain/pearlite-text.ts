// Finds where a text is Pearlite. It reads tokens alone, because code that is being typed seldom parses.
import { skipOpaque } from "../syntax/scan";
import type { Offsets } from "./lines";
import { CLOSERS } from "../syntax/tokens";

export interface Token extends Offsets {
  /** A word, `==>`, `::` or one character. A string or a character literal is `"`. */
  readonly text: string;
}

/** A stretch of Pearlite, without its delimiters. One that is never closed ends where something else surely starts. */
export interface Term extends Offsets {
  /** The name of its attribute or macro, or `logic` for the body of a logic function. */
  readonly kind: string;
}

export interface Bracket {
  /** Among the tokens. */
  readonly index: number;
  readonly isAttribute: boolean;
  /** The kind of the term that it opens. */
  readonly term?: string;
}

export interface Scan {
  readonly tokens: readonly Token[];
  /** The brackets that are open after the tokens, the outermost first. */
  readonly open: readonly Bracket[];
  /** The outermost ones. */
  readonly terms: readonly Term[];
  /** Whether the scan has stopped within a comment or a literal. */
  readonly isOpaque: boolean;
}

const TOKEN = /(?:[bc]?r#*|[bc])(?=")|r#\p{XID_Continue}+|\p{XID_Continue}+|==>|::|\S/gu;
const CLAUSES = new Set(["requires", "ensures", "invariant", "variant", "maintains"]);
const TERM_MACROS = new Set(["pearlite", "proof_assert", "snapshot", "gh"]);
const LOGIC = new Set(["logic", "predicate", "law"]);
const LOOPS = new Set(["while", "for", "loop"]);

export function isName(token: Token | undefined): token is Token {
  return token !== undefined && /^[\p{XID_Start}_]/u.test(token.text);
}

class Scanner {
  readonly tokens: Token[] = [];
  readonly open: Bracket[] = [];
  readonly terms: Term[] = [];
  /** Whether a `#[logic]` still waits for the body of its function. */
  private awaitsBody = false;

  /** `before(1)` is the last token. */
  private before(count: number): string {
    return this.tokens[this.tokens.length - count]?.text ?? "";
  }

  private opener({ index }: Bracket): Token | undefined {
    return this.tokens[index];
  }

  /** Closes the brackets from `depth` on. */
  close(depth: number, end: number): void {
    const outermost = this.open.findIndex(({ term }) => term);
    const [first] = outermost >= depth ? this.open.slice(outermost) : [];
    if (first?.term) this.terms.push({ kind: first.term, start: this.opener(first)?.end ?? end, end });
    this.open.length = depth;
  }

  add(token: Token, text: string): void {
    const attribute = this.open.findIndex(({ isAttribute }) => isAttribute);
    const startsAttribute =
      token.text === "#" && !/^#\s*(!|\[\s*trigger\b)/.test(text.slice(token.start, token.end + 16));
    const startsItem = token.text === "fn" && /^\s+\w/.test(text.slice(token.end, token.end + 8));
    if (attribute >= 0 && (startsItem || startsAttribute || LOOPS.has(token.text))) this.close(attribute, token.start);
    else if (attribute >= 0 && LOGIC.has(token.text) && this.isAttributeName(1)) this.awaitsBody = true;
    if (isOpener(token.text)) this.push(token.text);
    else if (")]}".includes(token.text)) {
      const depth = this.open.findLastIndex((each) => CLOSERS[this.opener(each)?.text ?? ""] === token.text);
      const crossesBlock = this.open.slice(depth + 1).some((each) => this.opener(each)?.text === "{");
      if (depth >= 0 && !crossesBlock) this.close(depth, token.start);
    } else if (token.text === ";" && !this.isInParentheses) this.awaitsBody = false;
    this.tokens.push(token);
  }

  private get isInParentheses(): boolean {
    const last = this.open.at(-1);
    return last !== undefined && this.opener(last)?.text !== "{";
  }

  /** Whether what follows the token `before(count)` names an attribute, perhaps under `cfg_attr`. */
  private isAttributeName(count: number): boolean {
    const last = this.open.at(-1);
    const isConditional = last !== undefined && this.tokens[last.index - 1]?.text === "cfg_attr";
    return last?.isAttribute === true || (isConditional && this.before(count) === ",");
  }

  private push(opener: string): void {
    const isAttribute = opener === "[" && this.before(1) === "#" && !this.open.some((each) => each.isAttribute);
    let term: string | undefined;
    if (this.before(1) === "!" && TERM_MACROS.has(this.before(2))) term = this.before(2);
    else if (opener === "(" && CLAUSES.has(this.before(1)) && this.isAttributeName(2)) term = this.before(1);
    else if (opener === "{" && this.awaitsBody && !this.isInParentheses) [term, this.awaitsBody] = ["logic", false];
    this.open.push({ index: this.tokens.length, isAttribute, term });
  }
}

/** Reads the tokens that start before `until`. */
export function scan(text: string, until: number = text.length): Scan {
  const scanner = new Scanner();
  let isOpaque = false;
  for (let at = 0; ;) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text);
    if (!match || match.index >= until) break;
    const [word, start] = [match[0], match.index];
    at = start + word.length;
    const skipped = "\"'/".includes(word) ? skipOpaque(text, start) : at;
    if (skipped === at) {
      scanner.add({ text: word, start, end: at }, text);
      continue;
    }
    at = typeof skipped === "number" ? skipped : text.length + 1;
    isOpaque = until < at + (text.startsWith("//", start) ? 1 : 0);
    if (word !== "/") scanner.add({ text: '"', start, end: at }, text);
  }
  const open = [...scanner.open];
  scanner.close(0, until);
  return { tokens: scanner.tokens, open, terms: scanner.terms, isOpaque };
}

export function termAt(terms: readonly Term[], offset: number): Term | undefined {
  return terms.find(({ start, end }) => start <= offset && offset <= end);
}

/** The index of the token that closes the bracket at `index`, or the number of tokens. */
export function closerOf(tokens: readonly Token[], index: number): number {
  for (let at = index, depth = 0; at < tokens.length; at++) {
    const text = tokens[at]?.text ?? "";
    if (isOpener(text)) depth++;
    else if (")]}".includes(text) && --depth === 0) return at;
  }
  return tokens.length;
}

export function isOpener(text: string): boolean {
  return text === "(" || text === "[" || text === "{";
}
