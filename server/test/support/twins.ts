// The twins of the examples: each has one mistake or one body that does nothing, which Portent must find.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { packageRoot } from "../../../shared/src/assets";
import { must } from "../../../shared/src/util";
import { testWorkspace } from "./verify";

/** `test-fixtures/examples/twins.toml` explains the fields. */
export type Twin = Record<"example" | "function" | "goal", string> &
  Partial<Record<"right" | "wrong" | "body" | "after", string>> & { counterexample?: boolean; ci?: boolean };

export function readTwins(name: string): Twin[] {
  return parse(readFileSync(join(packageRoot(), "test-fixtures", "examples", name), "utf8")).twin as Twin[];
}

/** No model is confirmed for a goal about a commit that is only a type parameter, so these need no counterexample. */
export function readConcurrentTwins(): Twin[] {
  return readTwins("concurrent.toml").map((twin) => ({ counterexample: false, ...twin }));
}

export function titleOf({ example, function: name, right, after }: Twin): string {
  const what =
    right === undefined ? `${name} does nothing` : `a mistake in ${name}, at \`${right.trim().split("\n")[0] ?? ""}\``;
  return `${example}: ${what}${after ? `, after \`${after}\`` : ""}`;
}

/** The example with the change made, and the line of the function that must fail. */
function patched(
  source: string,
  { function: name, right, wrong = "", body, after = "" }: Twin,
): { text: string; line: number } {
  const from = source.indexOf(after);
  assert.ok(from >= 0, `\`${after}\` is not in the example`);
  const header = must(new RegExp(`^( *).*\\bfn ${name}\\b[^]*?\\{\\n`, "m").exec(source.slice(from)) ?? undefined);
  const start = from + header.index;
  const line = source.slice(0, start).split("\n").length - 1;
  if (right === undefined) {
    const opening = start + header[0].length;
    const closing = source.indexOf(`\n${header[1] ?? ""}}`, opening);
    return { text: source.slice(0, opening) + must(body) + source.slice(closing), line };
  }
  const at = source.indexOf(right);
  assert.ok(at >= 0 && at === source.lastIndexOf(right), "the text to replace must occur once");
  const added = at < start ? wrong.split("\n").length - right.split("\n").length : 0;
  return { text: source.slice(0, at) + wrong + source.slice(at + right.length), line: line + added };
}

/** Checks only the function that the twin names. */
export async function assertFails(twin: Twin, timeoutSeconds: number): Promise<void> {
  const file = join(packageRoot(), "examples", twin.example);
  const { text, line } = patched(readFileSync(file, "utf8"), twin);
  const workspace = await testWorkspace({ trigger: "request", timeoutSeconds });
  try {
    workspace.setDocument(file, text, 1);
    await workspace.verify(file, { line, character: 4 });
    const { goals, status } = must(
      workspace.results(file).functions.find((each) => each.nameRange.start.line === line),
    );
    const open = goals.filter((goal) => goal.status !== "proved").map((goal) => `${goal.kind} ${goal.status}`);
    const expected = [`${twin.goal} refuted`, ...(twin.counterexample === false ? [`${twin.goal} unknown`] : [])];
    assert.ok(
      open.some((each) => expected.includes(each)),
      `it is ${status}, and the open goals are: ${open.join(", ")}`,
    );
  } finally {
    await workspace.dispose();
  }
}
