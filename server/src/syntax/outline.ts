// Splits a file into items without parsing them, and finds where items end when the file's delimiters do not match.
import { indentAt } from "./culprit";
import { parseAll } from "./parse/cursor";
import { Refusal } from "./diagnostic";
import { lex, wordEnd } from "./lexer";
import { parseItem } from "./parse/items";
import { findNext, matchEnd, skipGroup, skipOpaque, skipTrivia } from "./scan";

/** Where one item lies. `open` is the brace of a function's body or of a container's members, and otherwise `end`. */
export interface Extent {
  readonly kind: "fn" | "container" | "plain" | "innerAttribute";
  readonly start: number;
  readonly open: number;
  readonly end: number;
}

/** In a damaged file: where the item that starts at `start` must end at the latest, looking from its first bracket. */
export type Recovery = (start: number, from: number) => number;

const NOTABLE = /[()[\]{}"'/;<>]/g;
const MODIFIERS = new Set(["pub", "unsafe", "async", "default", "auto", "safe"]);
const ABI = /"[^"\n]*"/y;
const ITEM_LINE =
  /#\[|(?:pub|fn|impl|struct|enum|trait|mod|use|type|const|static|extern|macro_rules|(?:unsafe|async) (?:fn|impl|trait))\b/y;
const ITEM_KEYWORD = /\b(?:fn|impl|struct|enum|trait|mod|use|type|const|static)\b/;
const LATER_ITEM_LINE = new RegExp(`\\n[ \\t]*(?:${ITEM_LINE.source})`);
const INDENT = /[ \t]*/y;

/** Whether every delimiter, string and comment of the text is closed. */
export function isBalanced(text: string): boolean {
  return skipGroup(`{${text}\n}`, 0) === text.length + 3;
}

/** Where the members of a container end: before its last brace, unless that seems to be a member's. */
export function membersEnd(text: string, { start, open, end }: Extent, isDamaged: boolean): number {
  const isMembers =
    isDamaged && indentAt(text, end - 1) > indentAt(text, start) && isBalanced(text.slice(open + 1, end));
  return text[end - 1] === "}" && !isMembers ? end - 1 : end;
}

/** Takes an item to end at the first line, indented no further than the item, that closes it or starts another. */
export function recoverByIndentation(text: string): Recovery {
  return (start, from) => {
    const indent = indentAt(text, start);
    for (let newline = text.indexOf("\n", from); newline >= 0; newline = text.indexOf("\n", newline + 1)) {
      const first = matchEnd(INDENT, text, newline + 1);
      const depth = first - newline - 1;
      if (depth > indent) continue;
      if (text[first] === "}") return depth === indent ? first + (text[first + 1] === ";" ? 2 : 1) : newline;
      if (matchEnd(ITEM_LINE, text, first) > first) return newline;
    }
    return text.length;
  };
}

/** The keyword that says what an item is, after its visibility and modifiers. */
function keywordAt(text: string, start: number): string {
  let last = "";
  for (let at = start; ;) {
    const end = wordEnd(text, at);
    const word = text.slice(at, end);
    if (word !== "const" && word !== "extern" && !MODIFIERS.has(word)) {
      if (last === "extern" && text[at] === "{") return "mod";
      const isModified = word === "fn" || word === "impl" || word === "trait";
      return (last === "const" || last === "extern") && !isModified ? "const" : word;
    }
    last = word;
    at = skipTrivia(text, end);
    const after = word === "pub" && text[at] === "(" ? skipGroup(text, at) : matchEnd(ABI, text, at);
    if (typeof after === "number") at = skipTrivia(text, after);
  }
}

function plain(start: number, end: number): Extent {
  return { kind: "plain", start, open: end, end };
}

/** The item at `start`, whose attributes end at `from`. */
function afterAttributes(text: string, start: number, from: number, limit: number, isDamaged: boolean): Extent {
  const keyword = keywordAt(text, from);
  const kind = keyword === "fn" ? "fn" : ["impl", "trait", "mod"].includes(keyword) ? "container" : "plain";
  const endsAtSemicolon = ["const", "static", "type", "use"].includes(keyword);
  for (let at = from, angles = 0; ;) {
    at = findNext(NOTABLE, text, at);
    if (at >= limit) return plain(start, limit);
    const char = text.charAt(at);
    if (";)]}".includes(char)) {
      // Where the opening brace is missing, this is only the end of the first statement or member.
      const isInside = isDamaged && kind !== "plain" && indentAt(text, at) > indentAt(text, start);
      return plain(start, isInside && !isBalanced(text.slice(at + 1, limit)) ? limit : at + 1);
    }
    if (char === "<") angles++;
    if (char === ">" && text[at - 1] !== "-") angles--;
    const end = "([{".includes(char) ? skipGroup(text, at, limit) : skipOpaque(text, at);
    const isConstArgument = angles > 0 && /[<,=]\s*$/.test(text.slice(Math.max(start, at - 80), at));
    if (char === "{" && !endsAtSemicolon && !isConstArgument) {
      // After a stray `}`, what is left up to the item's last line still belongs to the item.
      const closesEarly = typeof end === "number" && isDamaged && !isBalanced(text.slice(end, limit));
      const close = typeof end === "number" && !closesEarly ? end : limit;
      return kind === "plain" ? plain(start, close) : { kind, start, open: at, end: close };
    }
    if (typeof end !== "number") return plain(start, limit);
    at = end;
  }
}

/** Whether our parser reads the header of an item. The contents of its braces play no part. */
function parses(text: string, { kind, start, open }: Extent): boolean {
  const anchor = { file: "", offset: start, text: text.slice(start, open) + (kind === "plain" ? "" : "{}") };
  try {
    parseAll(lex(anchor), "program", { anchor, start: 0, end: 0 }, parseItem);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return error.diagnostic.code !== "syntax";
    throw error;
  }
}

/** Where an unfinished item ends, that has no `;` or braces yet and so runs into the next. */
function unfinishedEnd(text: string, extent: Extent, from: number): number | undefined {
  const { start, open } = extent;
  if (!LATER_ITEM_LINE.test(text.slice(from, open))) return undefined;
  let words = "";
  for (let at = from; at < open;) {
    const next = skipTrivia(text, at);
    const gap = text.slice(at, next);
    const startsItem = gap.includes("\n") && matchEnd(ITEM_LINE, text, next) > next && next < open;
    // Anything else may be a half-typed clause of the next item, which must not be checked without it.
    const isApart = ITEM_KEYWORD.test(words) || (words.trim() !== "" && /\n\s*\n/.test(gap));
    if (startsItem && isApart && indentAt(text, next) <= indentAt(text, start)) {
      return parses(text, extent) ? undefined : at;
    }
    const isGroup = "([{".includes(text.charAt(next));
    const end = isGroup ? skipGroup(text, next, open) : skipOpaque(text, next);
    if (typeof end !== "number") return undefined;
    if (!isGroup) words += (gap === "" ? "" : " ") + text.charAt(next);
    at = end;
  }
  return undefined;
}

/** The item that starts at `start`, and ends by `outer`. */
function extentAt(text: string, start: number, outer: number, recovery: Recovery | undefined): Extent {
  const limitFrom = (from: number): number => Math.max(from + 1, Math.min(outer, recovery?.(start, from) ?? outer));
  let at = start;
  while (text[at] === "#") {
    const inner = text[skipTrivia(text, at + 1)] === "!";
    const open = skipTrivia(text, inner ? skipTrivia(text, at + 1) + 1 : at + 1);
    if (text[open] !== "[") break;
    const end = skipGroup(text, open, outer);
    if (typeof end !== "number") {
      // The attribute's item is broken with it: without the attribute it would be checked against a weaker contract.
      at = skipTrivia(text, limitFrom(open));
      if (at >= outer) return plain(start, outer);
    } else if (inner && at === start) return { kind: "innerAttribute", start, open: end, end };
    else at = skipTrivia(text, end);
  }
  const extent = afterAttributes(
    text,
    start,
    at,
    recovery ? Math.min(outer, limitFrom(at)) : outer,
    recovery !== undefined,
  );
  const end = unfinishedEnd(text, extent, at);
  return end === undefined ? extent : plain(start, end);
}

/** Whether an extent holds no item, but seems to be among the clauses of the one on the next line. */
export function isFragment(text: string, { kind, start, end }: Extent, isDamaged: boolean): boolean {
  if (kind !== "plain" || (!isDamaged && text[start] !== "#")) return false;
  const written = text.slice(start, end).trimEnd();
  if (/\n\s*\n/.test(text.slice(start + written.length, skipTrivia(text, end)))) return false;
  if (/^#\[[^]*\]\s*;$/.test(written) && !ITEM_KEYWORD.test(written) && !parses(text, plain(start, end))) return true;
  return isDamaged && !ITEM_KEYWORD.test(written) && !/[;}]$/.test(written);
}

/** The end of the inner attributes that follow the brace at `open`, or `open` itself if there are none. */
export function innerAttributesEnd(text: string, open: number, end: number): number {
  let last = open;
  for (let at = skipTrivia(text, open + 1); text[at] === "#" && text[skipTrivia(text, at + 1)] === "!";) {
    last = extentAt(text, at, end, undefined).end;
    at = skipTrivia(text, last);
    if (at >= end) break;
  }
  return last;
}

/** The items between `start` and `end` that start before `until`. `recovery` is given for a file that is not balanced. */
export function outline(text: string, start: number, end: number, recovery?: Recovery, until: number = end): Extent[] {
  const extents: Extent[] = [];
  for (let at = skipTrivia(text, start); at < until;) {
    let extent = extentAt(text, at, end, recovery);
    if (extent.kind === "fn") {
      // A function is broken with its clauses: without them it would be checked against a weaker contract.
      const whole = extents.findLastIndex((each) => !isFragment(text, each, recovery !== undefined));
      const [fragment] = extents.splice(whole + 1);
      if (fragment) extent = plain(fragment.start, extent.end);
    }
    const isLate = extent.kind === "innerAttribute" && (extents.at(-1)?.kind ?? extent.kind) !== extent.kind;
    extents.push(isLate ? { ...extent, kind: "plain" } : extent);
    at = skipTrivia(text, Math.max(extent.end, at + 1));
  }
  return extents;
}

/** Where the item that starts at `start` in a file ends. */
export function itemEnd(text: string, start: number): number {
  const recovery = isBalanced(text) ? undefined : recoverByIndentation(text);
  const first = extentAt(text, start, text.length, recovery);
  if (!isFragment(text, first, recovery !== undefined)) return first.end;
  return outline(text, start, text.length, recovery)[0]?.end ?? first.end;
}
