// An unfinished line often reads well together with the start of the next, so the parser fails one line late. The layout
// tells where the mistake is: a line that goes on with another is indented further.
import { indentAt } from "./culprit";
import type { Cursor } from "./parse/cursor";
import { Refusal, reject } from "./diagnostic";
import { isGroup, isPunct } from "./tokens";

/** The position of the first token, up to the cursor, that starts a line as a new entry after that at `start` would. */
function nextEntry({ tokens, position }: Cursor, start: number): number | undefined {
  const first = tokens[start]?.span;
  for (let at = start + 1; first && at < position; at++) {
    const [last, token] = [tokens[at - 1], tokens[at]];
    if (last?.span.anchor !== first.anchor || token?.span.anchor !== first.anchor) return undefined;
    const { text } = first.anchor;
    const endsAttribute = isGroup(last, "[") && isPunct(tokens[at - 2], "#");
    if (endsAttribute || isGroup(token, "{") || !text.slice(last.span.end, token.span.start).includes("\n")) continue;
    if (indentAt(text, token.span.start) <= indentAt(text, first.start)) return at;
  }
  return undefined;
}

/** Parses one statement or arm, called `what`. */
export function parseEntry<T>(p: Cursor, what: string, parse: (p: Cursor) => T): T {
  const start = p.position;
  try {
    return parse(p);
  } catch (error) {
    if (!(error instanceof Refusal) || error.diagnostic.code !== "syntax") throw error;
    const { span } = error.diagnostic;
    const isOwn = span === p.here || span === p.peek(-1)?.span;
    const next = isOwn ? nextEntry(p, start) : undefined;
    if (next === undefined) throw error;
    p.position = next;
    const last = p.peek(-1);
    if (!last || p.attempt(parse) === undefined) throw error;
    return reject(last.span, "syntax", `this ${what} is not finished`);
  }
}
