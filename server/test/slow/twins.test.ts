// The twins of the examples that are quick to check. `npm run test:proofs` has all those of the concurrent ones.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { packageRoot } from "../../../shared/src/assets";
import { assertFails, readConcurrentTwins, readTwins, titleOf } from "../support/twins";

const [sequential, concurrent] = [readTwins("twins.toml"), readConcurrentTwins()];
const folder = join(packageRoot(), "examples");
const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
  .map((name) => name.replaceAll(sep, "/"))
  .filter((name) => name.endsWith(".rs") && !name.endsWith("/lib.rs"));

/** A folder with a `mod.rs` is one example. */
function exampleOf(file: string): string {
  const module = `${posix.dirname(file)}/mod.rs`;
  return files.includes(module) ? module : file;
}

describe("broken twins", () => {
  for (const twin of [...sequential, ...concurrent.filter(({ ci }) => ci)]) {
    it(titleOf(twin), () => assertFails(twin, twin.counterexample === false ? 0.5 : 3));
  }

  it("has one for each example, and each example has its line in the README", () => {
    const readme = readFileSync(join(folder, "README.md"), "utf8");
    for (const example of new Set(files.map(exampleOf))) {
      assert.ok(readme.includes(`(${example})`), `${example} is not in the README`);
      const own = [...sequential, ...concurrent].filter((twin) => exampleOf(twin.example) === example);
      assert.ok(
        own.some(({ right }) => right !== undefined),
        `${example} has no broken twin`,
      );
      if (!example.startsWith("concurrent/")) continue;
      assert.ok(
        own.some(({ body }) => body !== undefined),
        `${example} has no twin that does nothing`,
      );
    }
  });
});
