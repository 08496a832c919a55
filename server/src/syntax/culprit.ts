// Finds the mistake behind delimiters that do not match. The scanner notices it late, often at the end of the function,
// and the layout of the lines tells where it was made.
import { findNext, type Flaw, matchEnd, skipOpaque } from "./scan";

const NOTABLE = /[()[\]{}"'/]/g;
const INDENT = /[ \t]*/y;
const OPENERS: Readonly<Record<string, string>> = { ")": "(", "]": "[", "}": "{" };

/** The indentation of the line that holds `index`. */
export function indentAt(text: string, index: number): number {
  const lineStart = text.lastIndexOf("\n", index) + 1;
  return matchEnd(INDENT, text, lineStart) - lineStart;
}

function startsLine(text: string, index: number): boolean {
  return text.lastIndexOf("\n", index) + 1 + indentAt(text, index) === index;
}

/** `noticed` is the flaw that the scanner found in `text`, which is one piece of a file. */
export function culprit(text: string, noticed: Flaw): Flaw {
  const unclosed = (at: number): Flaw => ({ at, message: `this \`${text.charAt(at)}\` is never closed` });
  const stray = (at: number): Flaw => ({ at, message: `this \`${text.charAt(at)}\` closes nothing` });
  // A piece starts within a line, so the indentation of its first is taken from its last.
  const indent = (at: number): number =>
    indentAt(text, text.lastIndexOf("\n", at) < 0 ? text.trimEnd().length - 1 : at);
  const hasOpenString = noticed.message.includes("string");
  const stack: number[] = [];
  for (let at = findNext(NOTABLE, text, 0); at < text.length; at = findNext(NOTABLE, text, at)) {
    const char = text.charAt(at);
    const opener = OPENERS[char];
    const top = stack.at(-1);
    if ("([{".includes(char)) {
      stack.push(at++);
    } else if (opener === undefined) {
      const end = skipOpaque(text, at);
      if (typeof end !== "number") return end;
      // An open string pairs each later quote with the wrong one.
      if (char === '"' && hasOpenString && /[^\\]\n/.test(text.slice(at, end))) return { ...noticed, at };
      at = end;
    } else if (top === undefined) {
      return stray(at);
    } else if (text[top] !== opener) {
      const isExtra = char === "}" ? indent(at) > indent(top) && !startsLine(text, at) : text[top] === "{";
      return isExtra || !stack.some((each) => text[each] === opener) ? stray(at) : unclosed(top);
    } else {
      const spansLines = text.lastIndexOf("\n", at) > top;
      if (spansLines && startsLine(text, at) && indent(at) < indent(top)) return unclosed(top);
      if (spansLines && char === "}" && indent(at) > indent(top) && noticed.message.includes("nothing"))
        return stray(at);
      stack.pop();
      at++;
    }
  }
  return noticed;
}
