// Asks for the quick fixes of a program as an editor does, and applies one.
import type { Fix } from "../../src/ide/api";
import { testWorkspace } from "./verify";

const FILE = "untitled:fixes";
const HEAD = "use creusot_std::prelude::*;\n";

export interface Repaired {
  readonly titles: readonly string[];
  /** The program after the chosen fix, and the codes of its errors. As it was, when there is no such fix. */
  readonly text: string;
  readonly errors: readonly string[];
}

function applied(text: string, { edits }: Fix): string {
  const lines = text.split("\n");
  const offset = ({ line, character }: { line: number; character: number }) =>
    lines.slice(0, line).reduce((sum, each) => sum + each.length + 1, character);
  return edits
    .map(({ range, newText }) => ({ start: offset(range.start), end: offset(range.end), newText }))
    .sort((a, b) => a.start - b.start)
    .reduceRight((rest, { start, end, newText }) => rest.slice(0, start) + newText + rest.slice(end), text);
}

/** The fixes are those of the last function. */
export async function repair(source: string, title: RegExp): Promise<Repaired> {
  const workspace = await testWorkspace({ timeoutSeconds: 1, vacuity: false });
  try {
    let text = HEAD + source;
    workspace.setDocument(FILE, text, 1);
    await workspace.verify(FILE);
    const line = text.slice(0, text.lastIndexOf("\n\n") + 2).split("\n").length - 1;
    const end = { line: text.split("\n").length - 1, character: 1 };
    const fixes = await workspace.fixes(FILE, { start: { line, character: 0 }, end });
    const chosen = fixes.find((fix) => title.test(fix.title));
    if (chosen) {
      workspace.setDocument(FILE, (text = applied(text, chosen)), 2);
      await workspace.verify(FILE);
    }
    const errors = workspace.results(FILE).problems.filter(({ severity }) => severity === "error");
    return { titles: fixes.map((fix) => fix.title), text, errors: errors.map(({ code }) => code) };
  } finally {
    await workspace.dispose();
  }
}
