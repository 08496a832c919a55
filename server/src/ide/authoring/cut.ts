// Cuts a function off at the cursor and closes what is open there. Nothing after the cursor can change what is in scope
// at it, so the rest need not parse, but for the header of the function, loop or closure that a clause stands on.
import { closerOf, isOpener, scan, type Token } from "../../explain/pearlite-text";
import { isolated } from "../../explain/slips/judge";
import { CLOSERS } from "../../syntax/tokens";

/** Stands for the word at the cursor. */
export const MARKER = "__portent_cursor";

/** What ends the constructs that the tokens of one bracket have begun. */
function endingOf(tokens: readonly Token[], isBlock: boolean, isArms: boolean): string {
  let pending: string[] = [];
  const settle = (ending: string): void => {
    if (pending.at(-1) === ending) pending.pop();
  };
  for (let at = 0; at < tokens.length; at++) {
    const text = tokens[at]?.text ?? "";
    const previous = tokens[at - 1]?.text ?? "";
    if (text === ";") pending = [];
    else if (["if", "match", "while", "for"].includes(text)) pending.push(" {}");
    else if (text === "let" && isBlock && !["if", "while", "&"].includes(previous)) pending.push(";");
    else if (text === "<" && (previous === "forall" || previous === "exists")) pending.push("> true");
    else if (text === "<" && (previous === "::" || pending.at(-1)?.startsWith(">"))) pending.push(">");
    else if (text === "|" && ["", ",", "="].includes(previous) && !isArms) pending.push("| true");
    else if (text === "|") settle("| true");
    else if (text === ">" && previous === "=") settle(" {}");
    else if (text === ">") settle(pending.at(-1) === ">" ? ">" : "> true");
    else if (isOpener(text)) {
      at = closerOf(tokens, at);
      if (text === "{" && previous !== "!") settle(" {}");
    }
  }
  return pending.reverse().join("") + (isArms && isInPattern(tokens) ? " => true" : "");
}

/** Whether the last of the arms of a `match` still lacks its arrow. */
function isInPattern(arms: readonly Token[]): boolean {
  let isBody = false;
  for (let at = 0; at < arms.length; at++) {
    const text = arms[at]?.text ?? "";
    const followsArrow = arms[at - 1]?.text === ">" && arms[at - 2]?.text === "=";
    if (text === "<" && /^(forall|exists|::)$/.test(arms[at - 1]?.text ?? ""))
      while (at < arms.length && arms[at]?.text !== ">") at++;
    else if (text === ",") isBody = false;
    else if (text === ">" && arms[at - 1]?.text === "=") isBody = true;
    else if (isOpener(text)) {
      at = closerOf(arms, at);
      if (text === "{" && followsArrow && at < arms.length) isBody = false;
    }
  }
  return !isBody;
}

/** Whether the brace at `index` holds the arms of a `match`. */
function holdsArms(tokens: readonly Token[], index: number): boolean {
  for (let at = index - 1, depth = 0; at >= 0 && tokens[index]?.text === "{"; at--) {
    const text = tokens[at]?.text ?? "";
    if (text === ")" || text === "]") depth++;
    else if (text === "(" || text === "[") depth--;
    if (depth < 0 || (depth === 0 && ["match", "{", "}", ";", "if"].includes(text))) return text === "match";
  }
  return false;
}

/** The header that the attribute around the cursor stands on, with an empty body. `after` follows the cursor. */
function subjectOf(after: string, isClosure: boolean): string {
  const { tokens } = scan(after);
  const start = tokens.findIndex(({ text }, at) =>
    isClosure
      ? (text === "|" || text === "move") && tokens[at - 1]?.text === "]"
      : ["fn", "while", "for", "loop"].includes(text),
  );
  const first = tokens[start];
  if (!first) return " loop {}";
  const opener = first.text === "move" ? start + 1 : start;
  for (let at = opener + 1; at < tokens.length; at++) {
    const { text = "", start: end = 0 } = tokens[at] ?? {};
    if (!isClosure && (text === "{" || text === ";")) return ` ${after.slice(first.start, end)} {}`;
    if (isClosure && text === "|") return ` ${after.slice(first.start, end)}| ${closureBody(after.slice(end + 1))}`;
    if (isOpener(text)) at = closerOf(tokens, at);
  }
  return ` ${after.slice(first.start)} {}`;
}

/** The result type of a closure, if it is written. */
function closureBody(after: string): string {
  return `${/^\s*->[^{]*/.exec(after)?.[0] ?? ""} { loop {} }`;
}

/** `source` starts with the function. The result is all of it before `at`, then the marker, then what ends it. */
export function cutAt(source: string, at: number): string {
  const { tokens, open, terms } = scan(source, at);
  const parts = open.map(({ index, isAttribute }, depth) => {
    const opener = tokens[index]?.text ?? "";
    const ending = endingOf(
      tokens.slice(index + 1, (open[depth + 1]?.index ?? tokens.length) + 1),
      opener === "{",
      holdsArms(tokens, index),
    );
    const isClosure = depth > 0 && !["invariant", "variant"].includes(open[depth + 1]?.term ?? "");
    return `${ending}${CLOSERS[opener] ?? ""}${isAttribute ? subjectOf(source.slice(at), isClosure) : ""}`;
  });
  // The clauses before this one declare nothing, and typing them would take most of the time.
  const last = terms.at(-1);
  return `${last ? isolated(source.slice(0, at), last) : source.slice(0, at)}${MARKER}${parts.reverse().join("")}`;
}
