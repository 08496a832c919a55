// Matches one token or one fragment, such as `$e:expr`, of a macro's input. As in rustc, the first token alone decides
// whether a fragment is there, and a fragment that has been matched is opaque to the next macro.
import type { Group, Mode, Token } from "../../syntax/ast";
import { Cursor, KEYWORDS } from "../../syntax/parse/cursor";
import { unsupported } from "../../syntax/diagnostic";
import { LazyGroup } from "../../syntax/lexer";
import { parseSimplePath, parseVisibility } from "../../syntax/parse/attributes";
import { parseStatement } from "../../syntax/parse/blocks";
import { parseExpr } from "../../syntax/parse/exprs";
import { parseItem } from "../../syntax/parse/items";
import { parsePattern, parseSinglePattern } from "../../syntax/parse/patterns";
import { parsePath, parseType } from "../../syntax/parse/types";
import { isGroup, isPunct, isWord, operatorAt } from "../../syntax/tokens";

export interface Matching {
  readonly mode: Mode;
  readonly edition: number;
  /** Called for each step, so that the caller can bound the work. */
  readonly spend: (amount: number) => void;
  /** Called for a fragment that starts and does not parse. rustc would stop there, and try no other rule. */
  readonly stumble: (fragment: string) => void;
}

function words(text: string): ReadonlySet<string> {
  return new Set(text.split(/\s+/));
}

export const FRAGMENTS = words(
  "block expr expr_2021 ident item lifetime literal meta pat pat_param path stmt tt ty vis",
);

/** The words that are no names from an edition on, besides the keywords. */
const RESERVED: readonly (readonly [number, ReadonlySet<string>])[] = [
  [2015, words("abstract become do final macro override priv typeof unsized virtual")],
  [2018, words("async await dyn try")],
  [2024, words("gen")],
];

/** What a fragment may start with, besides a name: keywords, operators, delimiters, and fragments after a `$`. */
const EXPR = `self Self super crate async box break continue do false for gen if loop match move return static true try unsafe
  while yield ( [ { ! - * | || & && .. ... ..= < << :: # literal lifetime $block $expr $literal $path`;
const TYPE = "self Self super crate _ dyn extern fn for impl typeof unsafe ( [ ! * & && ? < << :: lifetime $ty $path";
const PATH = ":: $stmt $pat $expr $ty $literal $meta $path";
const PATTERN = "( [ & && - .. ... < << :: literal $expr $literal $meta $pat $path $ty";
const STARTS: Readonly<Record<string, ReadonlySet<string>>> = {
  expr: words(`name ${EXPR} _ const`),
  expr_2021: words(`name ${EXPR}`),
  ty: words(`name ${TYPE}`),
  path: words(`word ${PATH}`),
  meta: words(`word ${PATH}`),
  pat: words(`word ${PATTERN} |`),
  pat_param: words(`word ${PATTERN}`),
  vis: words(`word , ${TYPE} ${PATH} $block $item $vis`),
  block: words("{ $block $stmt $expr $literal"),
  literal: words("literal - true false $literal"),
  lifetime: words("lifetime"),
};

/** How many of our tokens make the one token of rustc's that starts at `at`. */
export function tokenLength(tokens: readonly Token[], at: number): number {
  const token = tokens[at];
  if (token?.kind !== "punct") return 1;
  return token.char === "<" && token.joint && isPunct(tokens[at + 1], "-") ? 2 : operatorAt(tokens, at).length;
}

function sameToken(a: Token, b: Token | undefined): boolean {
  if (a.kind === "punct") return isPunct(b, a.char);
  if (a.kind === "literal") return b?.kind === "literal" && a.text === b.text;
  return a.kind !== "group" && b?.kind === a.kind && a.name === b.name && a.raw === b.raw;
}

/** Whether the input has the token at `at`. Literals are compared by their spelling, and not by their value. */
export function matchesToken(expected: readonly Token[], input: readonly Token[], at: number): boolean {
  return (
    expected.every((token, index) => sameToken(token, input[at + index])) && tokenLength(input, at) === expected.length
  );
}

function isLiteral(tokens: readonly Token[]): boolean {
  const [token, ...rest] = tokens;
  if (isPunct(token, "-")) return !isPunct(rest[0], "-") && isLiteral(rest);
  if (rest.length > 0) return false;
  if (isGroup(token, "none")) return isLiteral(token.tokens);
  return token?.kind === "literal" || isWord(token, "true") || isWord(token, "false");
}

function mayStart(fragment: string, p: Cursor, edition: number): boolean {
  const token = p.peek();
  const starts = STARTS[fragment];
  if (!token) return false;
  if (!starts) return fragment !== "ident" || (token.kind === "ident" && !isWord(token, "_"));
  if (token.kind === "group") {
    if (fragment === "literal" && token.matchedAs === "expr") return isLiteral(token.tokens);
    return starts.has(token.matchedAs ? `$${token.matchedAs}` : token.delimiter);
  }
  if (token.kind === "punct")
    return tokenLength(p.tokens, p.position) === p.operator().length && starts.has(p.operator());
  if (token.kind !== "ident") return starts.has(token.kind);
  const word = p.word();
  const isKeyword = KEYWORDS.has(word) || RESERVED.some(([since, reserved]) => edition >= since && reserved.has(word));
  return starts.has("word") || starts.has(isKeyword ? word : "name");
}

/** Moves past a fragment that starts here, or throws a syntax error. */
function skip(fragment: string, p: Cursor): void {
  switch (fragment) {
    case "expr":
    case "expr_2021":
      parseExpr(p);
      return;
    case "ty":
      parseType(p);
      return;
    case "path":
      parsePath(p, "type");
      return;
    case "pat":
      parsePattern(p);
      return;
    case "pat_param":
      parseSinglePattern(p);
      return;
    case "item":
      parseItem(p);
      return;
    case "vis":
      parseVisibility(p);
      return;
    case "block":
      p.group("{");
      return;
    case "meta":
      parseMetaItem(p);
      return;
    case "stmt":
      if (!p.eat(";") && parseStatement(p).statement.kind !== "item" && isPunct(p.peek(-1), ";")) p.position--;
      return;
    case "literal":
      if (p.eat("-") && !isLiteral(p.tokens.slice(p.position, p.position + 1))) p.fail("a literal");
      p.position++;
      return;
    default:
      p.position += tokenLength(p.tokens, p.position);
  }
}

function parseMetaItem(p: Cursor): void {
  if (p.isFragment("meta")) {
    p.position++;
    return;
  }
  parseSimplePath(p);
  if (p.eat("=")) parseExpr(p);
  else if (p.peek()?.kind === "group" && !p.isGroup("none")) p.position++;
}

/** What the parser is to take each fragment for. The others are substituted as they are. */
const GRAMMAR: Readonly<Record<string, Group["fragment"]>> = {
  expr: "expr",
  literal: "expr",
  ty: "ty",
  path: "ty",
  pat: "pat",
  item: "item",
  stmt: "stmt",
  meta: "meta",
  vis: "vis",
};

/** An operator that is matched alone joins no other. Pearlite's `==>` is two tokens to a macro, and must survive it. */
function detached(tokens: readonly Token[]): readonly Token[] {
  const last = tokens.at(-1);
  if (last?.kind !== "punct" || !last.joint || operatorAt(tokens, 0) === "==") return tokens;
  return tokens.with(-1, { ...last, joint: false });
}

/** The tokens that stand for a fragment. They stay in one piece, so that `$x * 2` keeps its meaning. */
function sealed(matchedAs: string, p: Cursor, start: number): readonly Token[] {
  const tokens = p.tokens.slice(start, p.position);
  const only = tokens.length === 1 && tokens[0]?.kind === "group" ? tokens[0] : undefined;
  if (only?.matchedAs === matchedAs) return tokens;
  if (only && matchedAs === "block")
    return [Object.assign(new LazyGroup("{", only.span, () => only.tokens), { matchedAs })];
  const fragment = GRAMMAR[matchedAs];
  if (!fragment) return detached(tokens);
  const inner = only?.fragment === fragment ? only.tokens : tokens;
  return [{ kind: "group", delimiter: "none", fragment, matchedAs, tokens: inner, span: p.since(start) }];
}

/** Before edition 2021, `c"text"` and `'r#name` are several tokens. */
function isNewToken(token: Token | undefined): boolean {
  return token?.kind === "literal" ? token.text.startsWith("c") : token?.kind === "lifetime" && token.raw === true;
}

export function matchFragment(
  written: string,
  input: Group,
  at: number,
  how: Matching,
): { end: number; tokens: readonly Token[] } | undefined {
  const isOlder = (written === "expr" && how.edition < 2024) || (written === "pat" && how.edition < 2021);
  const fragment = !isOlder ? written : written === "expr" ? "expr_2021" : "pat_param";
  const p = new Cursor(input.tokens, how.mode, input.span);
  p.position = at;
  if (how.edition < 2021 && isNewToken(p.peek()))
    unsupported(p.here, "this token is not supported before edition 2021");
  // Pearlite has prefix operators of its own.
  const isLogic =
    how.mode === "logic" && written.startsWith("expr") && ["^", "@"].some((char) => isPunct(p.peek(), char));
  if (!isLogic && !mayStart(fragment, p, how.edition)) return undefined;
  const parsed = p.attempt(() => {
    skip(fragment, p);
    return true;
  });
  if (!parsed) {
    how.stumble(written);
    return undefined;
  }
  how.spend(p.position - at);
  return { end: p.position, tokens: sealed(written.replace(/_.*/, ""), p, at) };
}
