// What inference makes of programs that verify, once every `#[invariant]` is deleted, and what that costs.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { createWorkspace } from "../src/ide/workspace";
import { lex } from "../src/syntax/lexer";
import type { Token } from "../src/syntax/ast";
import { Editing } from "./editing";

type Row = readonly (string | number)[];

const TIMEOUT_SECONDS = 2;

interface Bare {
  /** It has the same lines as the original. */
  readonly text: string;
  /** The lines that had an invariant. */
  readonly lines: readonly number[];
}

function withoutInvariants(original: string): Bare {
  const visit = (tokens: readonly Token[]): readonly (readonly [number, number])[] =>
    tokens.flatMap((token, index) => {
      if (token.kind !== "group") return [];
      const { start, end } = token.span;
      const isInvariant = index > 0 && /^#\[invariant\b/.test(original.slice(start - 1, end));
      return isInvariant ? [[start - 1, end] as const] : visit(token.tokens);
    });
  const places = visit(lex({ file: "", offset: 0, text: original }));
  return {
    text: places.reduce(
      (text, [start, end]) => text.slice(0, start) + text.slice(start, end).replace(/./g, " ") + text.slice(end),
      original,
    ),
    lines: places.map(([start]) => original.slice(0, start).split("\n").length - 1),
  };
}

/** Checks the functions that have one of the lines, with a new solver and no cache. The time is that of the processor. */
async function check(
  file: string,
  text: string,
  lines: readonly number[],
): Promise<{ names: string[]; verified: string[]; ms: number }> {
  const start = process.cpuUsage();
  const workspace = await createWorkspace({
    trigger: "request",
    jobs: 1,
    cache: false,
    timeoutSeconds: TIMEOUT_SECONDS,
  });
  workspace.setDocument(file, text, 1);
  for (const line of lines) await workspace.verify(file, { line, character: 0 });
  const own = workspace
    .results(file)
    .functions.filter(({ range }) => lines.some((line) => range.start.line <= line && line <= range.end.line));
  await workspace.dispose();
  const { user, system } = process.cpuUsage(start);
  const verified = own.filter(({ status }) => status === "verified");
  return { names: own.map(({ name }) => name), verified: verified.map(({ name }) => name), ms: (user + system) / 1000 };
}

/** For each file that has invariants: how many functions had one, and how many of those verify with none. */
export async function inferenceReach(files: readonly string[]): Promise<readonly Row[]> {
  const rows: Row[] = [];
  const total = { had: 0, verified: 0, ms: 0 };
  for (const file of files) {
    const { text, lines } = withoutInvariants(readFileSync(file, "utf8"));
    if (lines.length === 0) continue;
    const { names, verified, ms } = await check(file, text, lines);
    const missed = names.filter((name) => !verified.includes(name));
    rows.push([basename(file), names.length, verified.length, ms, missed.join(", ")]);
    [total.had, total.verified, total.ms] = [total.had + names.length, total.verified + verified.length, total.ms + ms];
  }
  return [...rows, ["all", total.had, total.verified, total.ms, ""]];
}

/** The time with the invariants written and with them inferred: cold, and for the mean function after an edit. */
export async function inferenceCost(files: readonly string[], edits: number): Promise<readonly Row[]> {
  const rows: Row[] = [];
  for (const file of files) {
    const written = readFileSync(file, "utf8");
    const { text, lines } = withoutInvariants(written);
    if (lines.length === 0) continue;
    const [solved, bare] = [await check(file, written, lines), await check(file, text, lines)];
    const names = bare.verified.filter((name) => solved.verified.includes(name));
    const editors = [await Editing.open(file, written, names[0]), await Editing.open(file, text, names[0])];
    const sums = [0, 0];
    for (const name of names) {
      // The two servers take turns, so that a change in the machine's speed affects both.
      for (const [index, editing] of editors.entries()) {
        await editing.turnTo(name);
        const { ms } = await editing.measure(edits, "verified");
        sums[index] = (sums[index] ?? 0) + (ms.toSorted((a, b) => a - b)[edits >> 1] ?? 0);
      }
    }
    for (const { client } of editors) await client.stop();
    const [before = 0, after = 0] = sums.map((sum) => sum / names.length);
    const ratio = (a: number, b: number): string => (a / b).toFixed(1);
    const cold = [solved.ms, bare.ms, ratio(bare.ms, solved.ms)];
    rows.push([
      basename(file),
      `${names.length} of ${bare.names.length}`,
      ...cold,
      before,
      after,
      ratio(after, before),
    ]);
  }
  return rows;
}
