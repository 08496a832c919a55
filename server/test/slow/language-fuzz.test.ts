// A slice of `npm run fuzz -- --language`.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compareLanguage } from "../fuzz/language/compare";
import { THEMES } from "../fuzz/language/context";
import { FOR_PORTENT, SHARED } from "../fuzz/language/prelude";
import { generatePrograms } from "../fuzz/language/programs";
import { hasRustc } from "../fuzz/rustc";
import { checkPath, sharedSolver } from "../support/verify";

describe("generated programs of each theme", () => {
  // A caller is proved without the goals of a helper, so one that failed would hide panics.
  it("share only functions that are verified", async () => {
    const folder = mkdtempSync(join(tmpdir(), "portent-"));
    try {
      writeFileSync(join(folder, "shared.rs"), SHARED + FOR_PORTENT);
      const { functions } = await checkPath(join(folder, "shared.rs"), folder);
      const unproved = functions.filter(({ status }) => status !== "verified").map(({ status }) => status);
      assert.deepEqual(unproved, ["trusted"]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  it("are proved to do what they do when compiled, and nothing else", async function () {
    if (!hasRustc()) this.skip();
    const results = await compareLanguage(sharedSolver(), generatePrograms(1, 80));
    const disagreements = results.filter(({ verdict }) => verdict === "disagrees");
    assert.deepEqual(
      disagreements.map(({ program, detail }) => `seed ${program.seed}: ${detail}`),
      [],
    );
    for (const theme of THEMES) {
      const decided = results.filter(({ program, verdict }) => program.theme === theme && verdict === "decided");
      assert.ok(decided.length >= 5, `only ${decided.length} of 10 programs about ${theme} are decided`);
    }
  });
});
