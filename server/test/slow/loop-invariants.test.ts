// Simple loops verify once the quick fix has found their invariants.
import assert from "node:assert/strict";
import { repair } from "../support/fixes";
import { LOOPS } from "../support/loops";

describe("the quick fix for loop invariants", () => {
  it("proves at least 19 of 20 simple loops", async function () {
    this.timeout(600_000);
    const missed: string[] = [];
    for (const source of Object.values(LOOPS)) {
      const { text, errors } = await repair(source, /invariant/);
      if (errors.length > 0 || !text.includes("#[invariant")) missed.push(text);
    }
    assert.equal(Object.keys(LOOPS).length, 20);
    assert.ok(missed.length <= 1, missed.join("\n"));
  });
});
