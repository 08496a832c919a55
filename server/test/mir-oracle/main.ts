// `npm run oracle:mir -- [--skipped] [--goals] [--keep FOLDER] PATH...`: compares Portent's front end with rustc's.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { comparePath, describeDifferences, describeSkips, describeTotals } from "./oracle";

function main(): number {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { goals: { type: "boolean" }, skipped: { type: "boolean" }, keep: { type: "string" } },
  });
  if (positionals.length === 0) throw new Error("name at least one .rs file, crate or folder");
  const folder = values.keep === undefined ? mkdtempSync(join(tmpdir(), "portent-mir-")) : resolve(values.keep);
  mkdirSync(folder, { recursive: true });
  try {
    const outcomes = positionals.flatMap((path) => comparePath(path, folder, { goals: values.goals }));
    const skips = values.skipped ? describeSkips(outcomes) : [];
    console.log([...skips, ...describeDifferences(outcomes), ...describeTotals(outcomes)].join("\n"));
    if (outcomes.every(({ kind }) => kind === "skipped"))
      throw new Error("nothing could be compared; `--skipped` says why");
    return outcomes.some(({ kind }) => kind === "different") ? 1 : 0;
  } finally {
    if (values.keep === undefined) rmSync(folder, { recursive: true, force: true });
  }
}

try {
  process.exitCode = main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
