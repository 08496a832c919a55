// Completion and documentation for Pearlite. It reads the text alone, because code that is being typed seldom parses.
import { ATTRIBUTES, MACROS, METHODS, OPERATORS, TERMS, type Word } from "./vocabulary";

interface Token {
  readonly text: string;
  readonly start: number;
}

const OPAQUE = /\/\/.*|\/\*[^]*?(?:\*\/|$)|[bc]?r(#*)"[^]*?(?:"\1|$)|"(?:[^"\\]|\\[^])*"?|'(?:[^'\\]|\\.[^'\n]*)'/u;
const TOKEN = new RegExp(`(?<opaque>${OPAQUE.source.replace("\\1", "\\2")})|\\p{XID_Continue}+|==>|\\S`, "gu");
const IDENTIFIER = /^[\p{XID_Start}_]/u;
const CLAUSES = new Set(["requires", "ensures", "invariant", "variant", "maintains"]);
const TERM_MACROS = new Set(["pearlite", "proof_assert", "snapshot"]);
const USES_CONTRACTS = /\bcreusot_(std|contracts)\b|#\[\s*(requires|ensures|invariant|logic|trusted)\b|\bproof_assert!/;

/** The tokens that start before `offset`, or nothing when it lies in a comment or a literal. */
function tokensBefore(text: string, offset: number): Token[] | undefined {
  const tokens: Token[] = [];
  for (const { 0: token, index, groups } of text.matchAll(TOKEN)) {
    if (index >= offset) break;
    if (groups?.opaque === undefined) tokens.push({ text: token, start: index });
    else if (offset < index + token.length + (token.startsWith("//") ? 1 : 0)) return undefined;
  }
  return tokens;
}

/** The indices of the brackets that are open after the tokens. */
function openBrackets(tokens: readonly Token[]): number[] {
  const open: number[] = [];
  tokens.forEach(({ text }, index) => {
    if ("([{".includes(text)) open.push(index);
    else if (")]}".includes(text)) open.pop();
  });
  return open;
}

function contextAfter(tokens: readonly Token[]): "attribute" | "term" | "code" {
  const at = (index: number): string => tokens[index]?.text ?? "";
  if (at(tokens.length - 2) === "#" && at(tokens.length - 1) === "[") return "attribute";
  const opensTerm = (index: number): boolean =>
    at(index - 1) === "!" ? TERM_MACROS.has(at(index - 2)) : CLAUSES.has(at(index - 1)) && at(index - 3) === "#";
  return openBrackets(tokens).some(opensTerm) ? "term" : "code";
}

/** The parameters and `let` variables of the function that a term at the end of `before` is about. */
function variables(text: string, before: readonly Token[], offset: number): Word[] {
  const attribute = openBrackets(before).some((index) => before[index - 1]?.text === "#");
  const next = /\b(fn|while|loop|for)\b[^{;]*/.exec(text.slice(offset));
  const start = before.findLast((token) => token.text === "fn")?.start ?? offset;
  const scope = attribute && next?.[1] === "fn" ? next[0] : text.slice(start, offset);
  const binding = /(?:\b(?:let|for)\s+(?:mut\s+)?)(\w+)|\b(self)\b|(?<![:\w])([a-z_]\w*)\s*:(?!:)/g;
  const names = [...scope.matchAll(binding)].flatMap((match) => match[1] ?? match[2] ?? match[3] ?? []);
  return [...new Set(names)].map((name) => ({ name, kind: "variable" }));
}

/** What may be written at `offset`. Plain Rust is left to other tools. */
export function complete(text: string, offset: number): readonly Word[] {
  const tokens = USES_CONTRACTS.test(text) ? tokensBefore(text, offset) : undefined;
  if (tokens === undefined) return [];
  const last = tokens.at(-1);
  if (last !== undefined && IDENTIFIER.test(last.text) && offset <= last.start + last.text.length) tokens.pop();
  const previous = tokens.at(-1)?.text ?? "";
  switch (contextAfter(tokens)) {
    case "attribute":
      return ATTRIBUTES;
    case "term":
      return previous === "." ? METHODS : [...variables(text, tokens, offset), ...TERMS];
    case "code":
      return ["", "{", "}", ";", "="].includes(previous) ? MACROS : [];
  }
}

/** The documentation of the Pearlite word or operator at `offset`. */
export function describeWord(
  text: string,
  offset: number,
): { readonly start: number; readonly end: number; readonly markdown: string } | undefined {
  const tokens = USES_CONTRACTS.test(text) ? tokensBefore(text, offset + 1) : undefined;
  const token = tokens?.pop();
  if (tokens === undefined || token === undefined) return undefined;
  const end = token.start + token.text.length;
  if (offset >= end) return undefined;
  const candidates = {
    attribute: ATTRIBUTES,
    term: tokens.at(-1)?.text === "." ? METHODS : [...TERMS, ...OPERATORS],
    code: text[end] === "!" ? MACROS : [],
  }[contextAfter(tokens)];
  const markdown = candidates.find(({ name }) => name === token.text)?.markdown;
  return markdown === undefined ? undefined : { start: token.start, end, markdown };
}
