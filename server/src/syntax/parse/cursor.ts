// The parser's position in a list of tokens, with the small steps that every part of the grammar uses.
import type { Group, Ident, Mode, Token } from "../ast";
import { Refusal, reject, unsupported } from "../diagnostic";
import { LIMITS } from "../limits";
import { joinSpans, type Span } from "../span";
import { isGroup, isPunct, isWord, operatorAt, printTokens } from "../tokens";

/** Words that are names in no edition. `async`, `dyn`, `try`, `gen` and `union` depend on what follows them. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  `_ as box break const continue crate else enum extern false fn for if impl in let loop match mod move mut pub ref
  return self Self static struct super trait true type unsafe use where while yield`.split(/\s+/),
);
const PATH_KEYWORDS: ReadonlySet<string> = new Set(["self", "Self", "super", "crate"]);

// eslint-disable-next-line no-restricted-syntax -- it measures the one call stack, and is 0 between parses
let depth = 0;

/** Whether a line ends in the middle of something. The mistake is then there, and the next line is as it should be. */
function breaksOff(last: Token, { span }: Token): boolean {
  const endsAttribute = isGroup(last, "[") && last.span.anchor.text[last.span.start - 1] === "#";
  const isEnd = isPunct(last, ";") || isPunct(last, ",") || isGroup(last, "{") || endsAttribute;
  return !isEnd && last.span.anchor === span.anchor && span.anchor.text.slice(last.span.end, span.start).includes("\n");
}

export class Cursor {
  position = 0;

  /** `span` is where an error goes when the tokens run out and there is none to point at. */
  constructor(
    readonly tokens: readonly Token[],
    readonly mode: Mode,
    private readonly span: Span,
  ) {}

  atEnd(): boolean {
    return this.position >= this.tokens.length;
  }

  /** The span of the next token, or of the last when there is no next. */
  get here(): Span {
    return (this.peek() ?? this.tokens.at(-1))?.span ?? this.span;
  }

  peek(ahead: number = 0): Token | undefined {
    return this.tokens[this.position + ahead];
  }

  /** Takes all the tokens that are left. */
  rest(): Token[] {
    const rest = this.tokens.slice(this.position);
    this.position = this.tokens.length;
    return rest;
  }

  /** The span from the token at `start` to the last one taken. */
  since(start: number): Span {
    const first = this.tokens[start];
    const last = this.tokens[this.position - 1];
    if (!first || !last || this.position <= start) return this.here;
    return first === last ? first.span : joinSpans(first.span, last.span);
  }

  fail(expected: string): never {
    const token = this.peek();
    if (!token) return reject(this.here, "syntax", `expected ${expected} ${this.position > 0 ? "after this" : "here"}`);
    const last = this.peek(-1);
    if (last && breaksOff(last, token)) return reject(last.span, "syntax", `expected ${expected} after this`);
    const text = token.kind === "group" && token.delimiter !== "none" ? token.delimiter : printTokens([token]);
    return reject(token.span, "syntax", `expected ${expected}, found \`${this.operator() || text}\``);
  }

  operator(ahead: number = 0): string {
    return operatorAt(this.tokens, this.position + ahead);
  }

  /** Takes a whole operator: `eat(":")` does not match `::`. */
  eat(operator: string): boolean {
    if (!isPunct(this.peek(), operator.charAt(0)) || this.operator() !== operator) return false;
    this.position += operator.length;
    return true;
  }

  /** Takes one character, even out of a longer operator, as for each `>` of `>>`. */
  eatChar(char: string): boolean {
    if (!isPunct(this.peek(), char)) return false;
    this.position++;
    return true;
  }

  expect(operator: string): void {
    if (!this.eat(operator)) this.fail(`\`${operator}\``);
  }

  isWord(name: string, ahead: number = 0): boolean {
    return isWord(this.peek(ahead), name);
  }

  /** The next token if it is a word that is not written raw, or the empty string. */
  word(ahead: number = 0): string {
    const token = this.peek(ahead);
    return token?.kind === "ident" && token.raw !== true ? token.name : "";
  }

  eatWord(name: string): boolean {
    if (!this.isWord(name)) return false;
    this.position++;
    return true;
  }

  expectWord(name: string): void {
    if (!this.eatWord(name)) this.fail(`\`${name}\``);
  }

  isName(ahead: number = 0): boolean {
    return this.peek(ahead)?.kind === "ident" && !KEYWORDS.has(this.word(ahead));
  }

  isSegment(ahead: number = 0): boolean {
    return this.isName(ahead) || PATH_KEYWORDS.has(this.word(ahead));
  }

  /** Takes an identifier, a keyword or a lifetime. */
  anyIdent(): Ident {
    const token = this.peek();
    if (token?.kind !== "ident" && token?.kind !== "lifetime") return this.fail("a name");
    this.position++;
    return token;
  }

  name(): Ident {
    return this.isName() ? this.anyIdent() : this.fail("a name");
  }

  lifetime(): Ident | undefined {
    return this.peek()?.kind === "lifetime" ? this.anyIdent() : undefined;
  }

  isGroup(delimiter: Group["delimiter"], ahead: number = 0): boolean {
    return isGroup(this.peek(ahead), delimiter);
  }

  isFragment(fragment: Group["fragment"]): boolean {
    const token = this.peek();
    return token?.kind === "group" && token.fragment === fragment;
  }

  /** Takes a macro's fragment, and parses it together with the attributes that stand from `start` on. */
  fragmentAfter<T>(start: number, parse: (p: Cursor) => T): T {
    const attributes = this.tokens.slice(start, this.position);
    const { tokens, span } = this.group("none");
    return this.nested(() => parseAll([...attributes, ...tokens], this.mode, span, parse));
  }

  group(delimiter?: Group["delimiter"]): Group {
    const token = this.peek();
    if (token?.kind !== "group" || (delimiter ? token.delimiter !== delimiter : token.delimiter === "none")) {
      return this.fail(delimiter ? `\`${delimiter}\`` : "`(`, `[` or `{`");
    }
    this.position++;
    return token;
  }

  /** Takes a group, all of which `parse` must use. */
  inside<T>(delimiter: Group["delimiter"], parse: (p: Cursor) => T): T {
    const group = this.group(delimiter);
    return parseAll(group.tokens, this.mode, group.span, parse);
  }

  /** Parses elements that commas separate, up to the end of the tokens. */
  commaList<T>(parse: (p: Cursor, index: number) => T): T[] {
    const elements: T[] = [];
    while (!this.atEnd()) {
      elements.push(parse(this, elements.length));
      if (!this.atEnd()) this.expect(",");
    }
    return elements;
  }

  /** Parses elements that commas separate, up to and with a closing character. */
  listUntil<T>(closer: string, parse: (p: Cursor) => T): T[] {
    const elements: T[] = [];
    while (!this.eatChar(closer)) {
      elements.push(parse(this));
      if (!isPunct(this.peek(), closer) && !this.eat(",")) this.fail(`\`,\` or \`${closer}\``);
    }
    return elements;
  }

  /** Runs a part of the grammar that can contain itself. */
  nested<T>(parse: (p: Cursor) => T): T {
    if (depth >= LIMITS.nesting) {
      unsupported(this.here, `this is nested more than ${LIMITS.nesting} levels deep; give some parts a name`);
    }
    depth++;
    try {
      return parse(this);
    } finally {
      depth--;
    }
  }

  /** Refuses a chain whose tree would be too deep for the later stages. */
  checkChain(length: number): void {
    if (length > LIMITS.chain) {
      unsupported(this.here, `this chain has more than ${LIMITS.chain} links; give some parts a name`);
    }
  }

  /** Like `parse`, but a syntax error gives `undefined` and takes no token. */
  attempt<T>(parse: (p: Cursor) => T): T | undefined {
    const start = this.position;
    try {
      return parse(this);
    } catch (error) {
      if (!(error instanceof Refusal) || error.diagnostic.code !== "syntax") throw error;
      this.position = start;
      return undefined;
    }
  }
}

/** Parses `tokens`, all of which `parse` must use. */
export function parseAll<T>(tokens: readonly Token[], mode: Mode, span: Span, parse: (p: Cursor) => T): T {
  const p = new Cursor(tokens, mode, span);
  const result = parse(p);
  if (!p.atEnd()) p.fail("nothing more");
  return result;
}
