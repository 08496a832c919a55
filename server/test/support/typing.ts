// Types a line of a file key by key, and notes what the editor would show after each key.
import { LineIndex } from "../../src/explain/lines";
import type { Workspace } from "../../src/ide/api";

export interface Keystroke {
  /** The line so far. */
  readonly typed: string;
  /** The errors that are not stale, in any file. A `line` counts from the one that is being typed. */
  readonly errors: readonly { readonly line: number; readonly code: string; readonly message: string }[];
  /** The first line of the hover at each probe. */
  readonly hovers: readonly (string | undefined)[];
  readonly verified: readonly string[];
}

export interface Typing {
  readonly file: string;
  readonly text: string;
  /** The first occurrence of this is taken out, and typed again. */
  readonly line: string;
  /** Where to hover: `|` marks the position within the first occurrence of each. */
  readonly probes: readonly string[];
  /** Whether the editor adds the closing delimiter with each opening one. */
  readonly closes: boolean;
}

function closersOf(typed: string): string {
  const open: string[] = [];
  for (const char of typed) {
    if (char === open[0]) open.shift();
    else if ('([{"'.includes(char)) open.unshift(')]}"'.charAt('([{"'.indexOf(char)));
  }
  return open.join("");
}

/** `settle` waits for the results of an edit. The whole line is the last keystroke. */
export async function typeOut(
  workspace: Workspace,
  { file, text, line, probes, closes }: Typing,
  settle: () => Promise<void> = () => workspace.idle(),
): Promise<Keystroke[]> {
  const start = text.indexOf(line);
  const row = new LineIndex(text).position(start).line;
  const strokes: Keystroke[] = [];
  for (let length = 1; length <= line.length; length++) {
    const typed = line.slice(0, length) + (closes ? closersOf(line.slice(0, length)) : "");
    const now = text.slice(0, start) + typed + text.slice(start + line.length);
    workspace.setDocument(file, now, (workspace.results(file).version ?? 0) + 1);
    await settle();
    const lines = new LineIndex(now);
    const hovers = probes.map((probe) => {
      const at = text.indexOf(probe.replace("|", "")) + probe.indexOf("|");
      const position = lines.position(at < start ? at : at + typed.length - line.length);
      return workspace.hover(file, position)?.markdown.split("\n")[1];
    });
    const errors = workspace.files().flatMap((each) =>
      workspace
        .results(each)
        .problems.filter(({ severity, stale }) => severity === "error" && !stale)
        .map(({ range, code, message }) => ({ line: each === file ? range.start.line - row : NaN, code, message })),
    );
    const { functions } = workspace.results(file);
    const verified = functions.filter(({ status, stale }) => status === "verified" && !stale).map(({ name }) => name);
    strokes.push({ typed, errors, hovers, verified });
  }
  return strokes;
}
