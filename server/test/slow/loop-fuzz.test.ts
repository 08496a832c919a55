// A slice of `npm run fuzz -- --loops`.
import assert from "node:assert/strict";
import { compareLoops } from "../fuzz/loops";
import { testWorkspace } from "../support/verify";

describe("generated loops", () => {
  it("are verified by inference only where no round goes wrong", async () => {
    const workspace = await testWorkspace({ vacuity: false, timeoutSeconds: 1 });
    try {
      const { right, inferred, disagreements } = await compareLoops(workspace, 4, 4);
      assert.deepEqual(disagreements, []);
      assert.deepEqual([right, inferred], [2, 2]);
    } finally {
      await workspace.dispose();
    }
  });
});
