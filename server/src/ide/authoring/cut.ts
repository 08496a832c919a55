// Cuts a function off at the cursor and closes what is open there. Nothing after the cursor can change what is in scope
// at it, so the rest need not parse, but for the header of the function, loop or closure that a clause stands on.
import { CLOSERS, closerOf, isOpener, scan, type Token } from "../../explain/pearlite-text";

/** Stands for the word at the cursor. */
export const MARKER = "__portent_cursor";

/** What ends the constructs that the tokens of one bracket have begun. */
function endingOf(tokens: readonly Token[], isBlock: boolean): string {
  let pending: string[] = [];
  const settle = (ending: string): void => void (pending.at(-1) === ending && pending.pop());
  for (let at = 0; at < tokens.length; at++) {
    const text = tokens[at]?.text ?? "";
    const previous = tokens[at - 1]?.text ?? "";
    if (text === ";") pending = [];
    else if (["if", "match", "while", "for"].includes(text)) pending.push(" {}");
    else if (text === "let" && isBlock && !["if", "while", "&"].includes(previous)) pending.push(";");
    else if (text === "<" && (previous === "forall" || previous === "exists")) pending.push("> true");
    else if (text === "<" && pending.at(-1)?.startsWith(">")) pending.push(">");
    else if (text === ">" && previous === "=") settle(" {}");
    else if (text === ">") settle(pending.at(-1) === ">" ? ">" : "> true");
    else if (isOpener(text)) {
      at = closerOf(tokens, at);
      if (text === "{" && previous !== "!" && at < tokens.length) settle(" {}");
    }
  }
  return pending.reverse().join("");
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
  const { tokens, open } = scan(source, at);
  const parts = open.map(({ index, isAttribute }, depth) => {
    const opener = tokens[index]?.text ?? "";
    const ending = endingOf(tokens.slice(index + 1, open[depth + 1]?.index), opener === "{");
    const isClosure = depth > 0 && !["invariant", "variant"].includes(open[depth + 1]?.term ?? "");
    return `${ending}${CLOSERS[opener] ?? ""}${isAttribute ? subjectOf(source.slice(at), isClosure) : ""}`;
  });
  return `${source.slice(0, at)}${MARKER}${parts.reverse().join("")}`;
}
