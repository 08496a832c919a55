// Makes the text of a half-typed item readable, for hovers. What is broken is completed or blanked, and `_` stands for
// a missing expression. Every other character stays where it is, so positions in the result are those of the file.
// Nothing is ever proved from such a text.
import { indentAt } from "./culprit";
import { damageAround, type Stretch } from "./incremental";
import { findNext, skipOpaque, skipTrivia } from "./scan";
import { CLOSERS } from "./tokens";

export interface Mended {
  readonly text: string;
  /** Where the mistakes were. */
  readonly mistakes: readonly number[];
}

/** Past this many mistakes in one item, little of it is left. */
const MOST_MISTAKES = 8;

const NOTABLE = /[()[\]{}"'/]/g;
/** What may be left to type on a line: before its closing delimiters, and after them. */
const OPERANDS = ["", "_"];
const ENDINGS = ["", ";", ",", "{}"];
/** The starts of a line that are worth keeping, as they declare variables or own a block. */
const LET = /^\s*let\s[^=;]*=/;
const HEAD = /^\s*(?:\}\s*else\s+)?(?:if|while|match|for\s.*?\sin)\b/;

/** Writes `patch` over the start of a stretch, and blanks the rest of it. */
function overwrite(text: string, { start, end }: Stretch, patch = ""): string {
  const blanks = text.slice(start, end).replace(/[^\r\n]/g, " ");
  return text.slice(0, start) + patch + blanks.slice(patch.length) + text.slice(Math.max(end, start + patch.length));
}

/** Writes `patch` into the blanks that follow `at`, if there are enough. A line break stays where it can. */
function insert(text: string, at: number, patch: string): string[] {
  const blanks = /^\s*/.exec(text.slice(at))?.[0] ?? "";
  const skipped = /^\r?\n/.exec(blanks)?.[0].length ?? 0;
  const start = at + (blanks.length - skipped >= patch.length ? skipped : 0);
  const fits = blanks.length >= patch.length || at + blanks.length === text.length;
  return fits ? [overwrite(text, { start, end: start }, patch)] : [];
}

function lineAt(text: string, at: number): Stretch {
  const end = text.indexOf("\n", at);
  return { start: at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1, end: end < 0 ? text.length : end };
}

/** The delimiters that would close what a line opens. */
function closersOf(line: string): string {
  const open: string[] = [];
  for (let at = findNext(NOTABLE, line, 0); at < line.length; at = findNext(NOTABLE, line, at)) {
    const char = line.charAt(at);
    const closer = CLOSERS[char];
    if (closer) open.unshift(closer);
    else if (char === open[0]) open.shift();
    const end = skipOpaque(line, at);
    if (typeof end !== "number") return (char === '"' ? '"' : "*/") + open.join("");
    at = end;
  }
  return open.join("");
}

/** tree-sitter's reading: the tokens that it misses, the stretches that it skips, and the constructs that hold them. */
function byTree(text: string, fault: Stretch): string[] {
  const { missing, errors, constructs } = damageAround(text, fault.start);
  return [
    ...missing.flatMap(({ at, token }) => insert(text, at, token)),
    ...errors.flatMap((error) => [overwrite(text, error), overwrite(text, error, "_")]),
    ...constructs.map((construct) => overwrite(text, construct)),
  ];
}

/** For stray delimiters, where tree-sitter recovers badly, and for Pearlite, which it does not read. */
function byLine(text: string, fault: Stretch): string[] {
  const line = lineAt(text, fault.start);
  const written = text.slice(line.start, line.end).trimEnd();
  const end = line.start + written.length;
  const closers = closersOf(written);
  const completions = OPERANDS.flatMap((operand) => ENDINGS.map((ending) => operand + closers + ending));
  const keeping = (start: RegExp, until: number, patch: string): string[] => {
    const kept = start.exec(written)?.[0].length;
    return kept === undefined ? [] : [overwrite(text, { start: line.start + kept, end: until }, patch)];
  };
  // The line's own brace belongs to the block below it.
  const last = written.endsWith("{") ? end - 1 : end;
  return [
    ...completions.filter((patch) => patch !== "").flatMap((patch) => insert(text, end, patch)),
    ...insert(text, fault.end, "_"),
    overwrite(text, fault),
    ...keeping(LET, end, "_;"),
    ...keeping(HEAD, last, " _"),
    overwrite(text, { start: line.start, end: last }),
    overwrite(text, line),
    // An unfinished line can read well together with the start of the next.
    overwrite(text, lineAt(text, Math.max(0, text.slice(0, line.start).trimEnd().length - 1))),
  ];
}

/** For a line that has lost the end with which it opened the block below it: gives that end back, or a shorter one. */
function byBlock(text: string, fault: Stretch): string[] {
  let line = lineAt(text, fault.start);
  if (text[fault.start] === "}") {
    const indent = indentAt(text, fault.start);
    do line = lineAt(text, Math.max(0, line.start - 1));
    while (line.start > 0 && (indentAt(text, line.start) > indent || text.slice(line.start, line.end).trim() === ""));
  }
  const written = text.slice(line.start, line.end).trimEnd();
  const next = skipTrivia(text, line.end);
  if (written.endsWith("{") || indentAt(text, next) <= indentAt(text, line.start)) return [];
  const cuts = [written.length, written.lastIndexOf(","), written.lastIndexOf("->"), written.indexOf("(") + 1];
  const bare = ["{", "if _ {"].map((patch) => overwrite(text, line, " ".repeat(indentAt(text, line.start)) + patch));
  const completed = cuts.flatMap((cut) => {
    if (cut <= 0) return [];
    const [start, closers] = [line.start + cut, closersOf(written.slice(0, cut))];
    const shortened = overwrite(text, { start, end: line.start + written.length });
    return [`${closers}{`, "{", "_{"].flatMap((patch) => insert(shortened, start, patch));
  });
  return [...completed, ...bare];
}

/** How much of what was written a repair takes away. */
function loss(text: string, repaired: string): number {
  let lost = 0;
  for (let at = 0; at < text.length; at++) if (text[at] !== repaired[at] && text.charAt(at).trim() !== "") lost++;
  return lost;
}

/** `faultOf` gives the first place where a text cannot be read. It is the judge of each repair. */
export function mend(written: string, faultOf: (text: string) => Stretch | undefined): Mended | undefined {
  const mistakes: number[] = [];
  for (let text = written, fault = faultOf(text); mistakes.length <= MOST_MISTAKES;) {
    if (!fault) return { text, mistakes };
    mistakes.push(fault.start);
    const line = lineAt(text, fault.start);
    const repairs = [...new Set([...byTree(text, fault), ...byLine(text, fault), ...byBlock(text, fault)])]
      .filter((repair) => repair !== text)
      .map((repair) => ({ repair, lost: loss(text, repair) }))
      .sort((a, b) => a.lost - b.lost);
    // Each repair that leaves no fault here may still leave one elsewhere, which is another mistake or its own.
    let best: { readonly repair: string; readonly next: Stretch } | undefined;
    for (const { repair, lost } of repairs) {
      if (best && lost > line.end - line.start) break;
      const next = faultOf(repair);
      if (!next) return { text: repair, mistakes };
      const isElsewhere = next.start > line.end || next.end < line.start;
      if (isElsewhere && (!best || next.start > best.next.start)) best = { repair, next };
    }
    if (!best) return undefined;
    [text, fault] = [best.repair, best.next];
  }
  return undefined;
}
