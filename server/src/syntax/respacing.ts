// Recognises a text that differs from another only in its comments and blanks, so that its tree can be kept.
import { skipOpaque, skipTrivia } from "./scan";
import type { Respacing } from "./span";

/** A stretch of text with no comment or blank in it, outside literals. */
interface Run {
  readonly start: number;
  readonly text: string;
}

function runsOf(text: string): Run[] {
  const runs: Run[] = [];
  for (let start = skipTrivia(text, 0); start < text.length;) {
    let end = start;
    do {
      const next = skipOpaque(text, end);
      end = typeof next === "number" ? next : text.length;
    } while (end < text.length && skipTrivia(text, end) === end);
    runs.push({ start, text: text.slice(start, end) });
    start = skipTrivia(text, end);
  }
  return runs;
}

/**
 * Equal for two texts that have the same tokens, each joined to the same neighbours. A text that may call a macro has
 * none, as a macro can match a documentation comment.
 */
export function spellingOf(text: string): string | undefined {
  const spelling = JSON.stringify(runsOf(text).map((run) => run.text));
  return spelling.includes("!") ? undefined : spelling;
}

/** For two texts of the same spelling. */
export function respacing(old: string, text: string): Respacing | undefined {
  if (old === text) return undefined;
  const fresh = runsOf(text);
  const shifts = runsOf(old).map(({ start }, index) => ({ from: start, by: (fresh[index]?.start ?? start) - start }));
  return { text, shifts };
}
