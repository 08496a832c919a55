// Each concurrent example verifies with no trusted function, and each of its twins fails on the same budget.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { packageRoot } from "../../../shared/src/assets";
import { assertFails, readConcurrentTwins, titleOf } from "../support/twins";
import { checkPath } from "../support/verify";

const TIMEOUT_SECONDS = 2;
/** One goal of its `mark_bottom` needs more than that, so it gets Portent's default. */
const SLOW = { file: "skiplist/steps.rs", seconds: 10 };
const folder = join(packageRoot(), "examples", "concurrent");
const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => name.replaceAll(sep, "/"));
const twins = readConcurrentTwins();

describe("concurrent examples", function () {
  this.timeout(900_000);
  for (const name of files.filter((each) => each.endsWith(".rs") && each !== "lib.rs")) {
    const timeoutSeconds = name === SLOW.file ? SLOW.seconds : TIMEOUT_SECONDS;
    it(`concurrent/${name} verifies`, async () => {
      const { functions } = await checkPath(join(folder, name), folder, { timeoutSeconds });
      assert.notEqual(functions.length, 0);
      const others = functions.filter(({ status, assumes }) => status !== "verified" || assumes?.length);
      assert.deepEqual(
        others.map((each) => each.name),
        [],
      );
    });
    for (const twin of twins.filter(({ example }) => example === `concurrent/${name}`)) {
      it(titleOf(twin), () => assertFails(twin, timeoutSeconds));
    }
  }
  for (const twin of twins.filter(({ example }) => !example.startsWith("concurrent/"))) {
    it(titleOf(twin), () => assertFails(twin, TIMEOUT_SECONDS));
  }
});
