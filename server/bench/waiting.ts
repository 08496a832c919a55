// What someone in an editor waits for: the first verdict after opening a file, and after breaking a large function.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { packageRoot } from "../../shared/src/assets";
import type { FunctionResult, GoalResult, Position } from "../../shared/src/results";
import { LspClient } from "../test/support/lsp-client";

const OPENINGS = 5;
export const SETTLE_MS = 2000;
const LARGEST_FUNCTIONS = 3;
/** A call or an assignment on a line of its own. */
const STATEMENT = /^\s+(?!let |use |return|break|continue|proof_assert|\.)[\w*(].*[=(].*;$/;

/** Slips of one token, each as what is written and what it becomes. */
const SLIPS = [
  [" < ", " <= "],
  [" > ", " >= "],
  [" == ", " != "],
  [" != ", " == "],
  [" + 1", " + 2"],
  [" - 1", " - 2"],
  ["if !", "if "],
  [".left", ".right"],
] as const;

/** What a line of code may become: nothing if it is a statement, and the same with each slip that fits. */
function brokenLines(line: string): readonly string[] {
  if (/^\s*(#|\/\/|proof_assert)|@|==>/.test(line)) return [];
  const slipped = SLIPS.filter(([written]) => line.includes(written)).map(([a, b]) => line.replace(a, b));
  return [...(STATEMENT.test(line) ? [""] : []), ...slipped];
}

/** From the start of the packaged server, for each file: the times to the first and to the last function's verdict. */
export async function openings(files: readonly string[]): Promise<readonly (readonly [number[], number[]])[]> {
  const vsix = join(packageRoot(), "portent.vsix");
  if (!existsSync(vsix)) throw new Error("there is no portent.vsix: run `npm run package` first");
  const folder = mkdtempSync(join(tmpdir(), "portent-bench-"));
  try {
    execFileSync("unzip", ["-q", vsix, "-d", folder]);
    const times = files.map((): [number[], number[]] => [[], []]);
    for (let round = 0; round < OPENINGS; round++) {
      for (const [index, file] of files.entries()) {
        const start = performance.now();
        const client = new LspClient(join(folder, "extension", "dist", "portent.js"));
        await client.initialize();
        const { uri } = await client.open(pathToFileURL(file).href, readFileSync(file, "utf8"));
        await client.until(() => client.functions(uri).some((fn) => fn.goals.length > 0 && !isPending(fn)));
        times[index]?.[0].push(performance.now() - start);
        await client.idle();
        times[index]?.[1].push(performance.now() - start);
        await client.stop();
      }
    }
    return times;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function isFailed({ status }: GoalResult): boolean {
  return status === "refuted" || status === "unknown";
}

function isPending({ status, stale }: FunctionResult): boolean {
  return stale || status === "running" || status === "unchecked";
}

export interface Breakage {
  readonly ms: number;
  /** Whether an error had taken the place of "not proved yet" within `SETTLE_MS` of the edit. */
  readonly isSettled: boolean;
}

/**
 * Breaks each line of the functions with the most goals, one at a time. It gives the times until a goal is first
 * marked, as refuted or as not proved yet. An edit after which the function still verifies does not count.
 */
export async function breakages(file: string): Promise<readonly Breakage[]> {
  const client = await LspClient.start({ settings: { jobs: 2, vacuity: false } });
  const text = readFileSync(file, "utf8");
  const document = await client.open(pathToFileURL(file).href, text);
  await client.idle();
  const largest = client.functions(document.uri).toSorted((a, b) => b.goals.length - a.goals.length);
  const times: Breakage[] = [];
  for (const { name, nameRange, range } of largest.slice(0, LARGEST_FUNCTIONS)) {
    const current = (): FunctionResult | undefined => {
      const last = client.results.findLast(({ uri }) => uri === document.uri);
      return last?.version === document.version
        ? last.functions.find((fn) => fn.name === name && !fn.stale)
        : undefined;
    };
    const isMarked = (): boolean => current()?.goals.some((goal) => goal.stillTrying || isFailed(goal)) ?? false;
    const isDone = (): boolean => [current()].some((fn) => fn && !isPending(fn));
    const lines = [...text.split("\n").entries()].slice(nameRange.end.line + 1, range.end.line);
    const edits = lines.flatMap(([line, statement]) =>
      brokenLines(statement).map((broken) => ({ line, statement, broken })),
    );
    for (const { line, statement, broken } of edits) {
      const [start, end] = [0, statement.length].map((character) => ({ line, character })) as [Position, Position];
      const began = performance.now();
      await document.edit({ start, end }, broken);
      await client.until(() => isMarked() || isDone());
      const ms = performance.now() - began;
      // A goal that is merely hard is marked too, and soon proved.
      if (isMarked()) await Promise.race([client.until(isDone), sleep(Math.max(0, SETTLE_MS - ms))]);
      const isSettled = ms < SETTLE_MS && (current()?.goals.some(isFailed) ?? false);
      if (isMarked() && current()?.status !== "verified") times.push({ ms, isSettled });
      await document.edit({ start, end: { line, character: broken.length } }, statement);
      await client.idle();
    }
  }
  await client.stop();
  return times;
}
