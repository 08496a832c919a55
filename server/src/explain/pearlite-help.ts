// The words of Pearlite that fit a place, and their documentation. It needs no types, so it serves where there are none.
import { isName, type Scan, scan, type Token } from "./pearlite-text";
import { ATTRIBUTES, MACROS, METHODS, OPERATORS, TERMS, type Word } from "./vocabulary";

const USES_CONTRACTS = /\bcreusot_(std|contracts)\b|#\[\s*(requires|ensures|invariant|logic|trusted)\b|\bproof_assert!/;

/** What stands before the word at the cursor. */
export interface Place extends Pick<Scan, "tokens" | "open"> {
  readonly context: "attribute" | "term" | "code";
  /** Where that word starts, or the cursor if there is none. */
  readonly start: number;
}

function placeOf({ open }: Scan, tokens: readonly Token[], start: number): Place {
  const isAttribute = tokens.at(-2)?.text === "#" && tokens.at(-1)?.text === "[";
  const context = isAttribute ? "attribute" : open.some(({ term }) => term) ? "term" : "code";
  return { tokens, open, start, context };
}

/** Nothing in a comment, in a literal, or in plain Rust of a file without contracts. */
export function placeAt(text: string, offset: number): Place | undefined {
  const scanned = scan(text, offset);
  const last = scanned.tokens.at(-1);
  if (scanned.isOpaque) return undefined;
  const isInWord = last !== undefined && /^[\p{XID_Continue}]/u.test(last.text) && offset <= last.end;
  if (isInWord && !isName(last)) return undefined;
  const place = placeOf(scanned, scanned.tokens.slice(0, isInWord ? -1 : undefined), isInWord ? last.start : offset);
  return place.context === "term" || USES_CONTRACTS.test(text) ? place : undefined;
}

/** The parameters and `let` variables of the function that a term is about. */
function variables(text: string, { tokens, open, start: offset }: Place): Word[] {
  const next = /\b(fn|while|loop|for)\b[^{;]*/.exec(text.slice(offset));
  const start = tokens.findLast((token) => token.text === "fn")?.start ?? offset;
  const scope = open.some((each) => each.isAttribute) && next?.[1] === "fn" ? next[0] : text.slice(start, offset);
  const binding = /(?:\b(?:let|for)\s+(?:mut\s+)?)(\w+)|\b(self)\b|(?<![:\w])([a-z_]\w*)\s*:(?!:)/g;
  const names = [...scope.matchAll(binding)].flatMap((match) => match[1] ?? match[2] ?? match[3] ?? []);
  return [...new Set(names)].map((name) => ({ name, kind: "variable" }));
}

/** What may be written at `offset`. Plain Rust is left to other tools. */
export function complete(text: string, offset: number): readonly Word[] {
  const place = placeAt(text, offset);
  if (place === undefined) return [];
  const previous = place.tokens.at(-1)?.text ?? "";
  switch (place.context) {
    case "attribute":
      return ATTRIBUTES;
    case "term":
      return previous === "." ? METHODS : previous === "::" ? [] : [...variables(text, place), ...TERMS];
    case "code":
      return ["", "{", "}", ";", "="].includes(previous) ? MACROS : [];
  }
}

/** The documentation of the Pearlite word or operator at `offset`. */
export function describeWord(
  text: string,
  offset: number,
): { readonly start: number; readonly end: number; readonly markdown: string } | undefined {
  const scanned = USES_CONTRACTS.test(text) ? scan(text, offset + 1) : undefined;
  const token = scanned?.tokens.at(-1);
  if (scanned === undefined || token === undefined || offset >= token.end) return undefined;
  const { start, end } = token;
  const { context, tokens } = placeOf(scanned, scanned.tokens.slice(0, -1), start);
  const macros = text[end] === "!" ? MACROS : [];
  const candidates = {
    attribute: ATTRIBUTES,
    term: tokens.at(-1)?.text === "." ? METHODS : [...TERMS, ...OPERATORS, ...macros],
    code: macros,
  }[context];
  const markdown = candidates.find(({ name }) => name === token.text)?.markdown;
  return markdown === undefined ? undefined : { start, end, markdown };
}
