// The borrow checker on generated programs.
import assert from "node:assert/strict";
import { compare, Tally } from "../fuzz/compare";
import { hasRustc } from "../fuzz/rustc";
import { testWorkspace } from "../support/verify";

describe("generated borrow programs", () => {
  it("get rustc's verdict, and the value that they compute", async function () {
    if (!hasRustc()) this.skip();
    this.timeout(300_000);
    const workspace = await testWorkspace({ vacuity: false });
    const tally = new Tally();
    try {
      await compare(workspace, 101, 40, tally);
    } finally {
      await workspace.dispose();
    }
    assert.deepEqual(
      tally.disagreements.map(({ seed, problem }) => `seed ${seed}: ${problem}`),
      [],
    );
    assert.ok(tally.rejected >= 5 && tally.proved >= 15, "both kinds of program are generated");
  });
});
