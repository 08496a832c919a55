// Finds the fixtures and the examples, and makes a test of each.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { packageRoot } from "../../../shared/src/assets";
import { mismatches } from "./marks";
import { checkPath } from "./verify";

/** A first line such as `//! portent: slow, strict` sets how a file is run. */
const DIRECTIVES = /^\/\/[!/]? portent: (.*)$/m;
/** A goal that is meant to fail may use up its whole budget, so the budget is small. */
const TIMEOUT_SECONDS = { quick: 3, slow: 20, proofs: 20 };

/** The `.rs` files and the crates under a folder. A file that another includes with `mod` lives in a crate. */
function programsIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  if (existsSync(join(folder, "Cargo.toml"))) return [folder];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? programsIn(path) : entry.name.endsWith(".rs") ? [path] : [];
  });
}

function sourcesOf(program: string): string[] {
  if (program.endsWith(".rs")) return [program];
  const names = readdirSync(program, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".rs")).map((name) => join(program, name));
}

function directivesOf(program: string): string[] {
  return sourcesOf(program).flatMap(
    (file) => DIRECTIVES.exec(readFileSync(file, "utf8"))?.[1]?.trim().split(/,\s*/) ?? [],
  );
}

/** Declares a test for each program under `test-fixtures/` and `examples/` that runs at this speed. */
export function describeFixtures(speed: keyof typeof TIMEOUT_SECONDS): void {
  const root = packageRoot();
  for (const program of ["test-fixtures", "examples"].flatMap((folder) => programsIn(join(root, folder)))) {
    const directives = directivesOf(program);
    if ((["proofs", "slow"].find((each) => directives.includes(each)) ?? "quick") !== speed) continue;
    // `proofs/concurrent.test.ts` takes that crate a file at a time.
    if (program === join(root, "examples", "concurrent")) continue;
    it(relative(root, program).replaceAll(sep, "/"), async function () {
      this.timeout(600_000);
      const [strict, infer] = [directives.includes("strict"), !directives.includes("no-infer")];
      const options = { timeoutSeconds: TIMEOUT_SECONDS[speed], strict, infer };
      const problems = mismatches(sourcesOf(program), await checkPath(program, root, options), root);
      if (problems.length > 0) assert.fail(`\n${problems.join("\n")}`);
    });
  }
}
