// A slice of `npm run fuzz -- --language`.
import assert from "node:assert/strict";
import { compareLanguage } from "../fuzz/language/compare";
import { THEMES } from "../fuzz/language/context";
import { generatePrograms } from "../fuzz/language/programs";
import { hasRustc } from "../fuzz/rustc";
import { sharedSolver } from "../support/verify";

describe("generated programs of each theme", () => {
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
