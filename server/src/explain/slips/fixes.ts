// Turns a function's text without a slip into a quick fix.
import type { Span } from "../../syntax/span";
import type { Edit } from "../fixes/context";
import { scan, termAt } from "../pearlite-text";
import { quoted } from "./slip";
import { sharedEnds } from "../../../../shared/src/util";

export interface SlipFix {
  readonly title: string;
  readonly span: Span;
  readonly newText: string;
}

/** The stretch of `before` that differs, and what it is in `after`. */
export function difference(before: string, after: string): Edit {
  const [start, kept] = sharedEnds(before, after);
  return { start, end: before.length - kept, newText: after.slice(start, after.length - kept) };
}

/** Shows the changed lines of the clause, or the changed name before it. `after` has the edit. */
export function titleOf(after: string, { start, newText }: Edit): string {
  const { tokens, terms } = scan(after);
  const term = termAt(terms, start);
  if (term) {
    const [first, last] = [after.lastIndexOf("\n", start) + 1, `${after}\n`.indexOf("\n", start + newText.length)];
    return `Write ${quoted(after.slice(Math.max(term.start, first), Math.min(term.end, last)))}`;
  }
  const { text = "", end = 0 } = tokens.find((token) => token.end >= start && /^\w/.test(token.text)) ?? {};
  const more = start + newText.length > end ? ", and mend the clause" : "";
  return `Write \`${after[end] === "!" ? `${text}!` : `#[${text}]`}\`${more}`;
}
