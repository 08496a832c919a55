// Simple loops verify once the quick fix has found their invariants.
import assert from "node:assert/strict";
import { repair } from "../support/fixes";
import { LOOPS } from "../support/loops";

describe("the quick fix for loop invariants", () => {
  for (const [name, source] of Object.entries(LOOPS)) {
    it(`proves ${name}`, async () => {
      const { text, errors } = await repair(source, /invariant/);
      assert.match(text, /#\[invariant/);
      assert.deepEqual(errors, [], text);
    });
  }
});
