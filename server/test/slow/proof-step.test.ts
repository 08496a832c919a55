// A true goal that every strategy misses, and that one proof step closes.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../../shared/src/assets";
import { repair } from "../support/fixes";
import { testWorkspace } from "../support/verify";

const example = readFileSync(join(packageRoot(), "examples", "proof_step.rs"), "utf8");
const withStep = example.slice(example.indexOf("use creusot_std"));
const withoutStep = withStep.replace(/^ *proof_assert!.*\n/gm, "");

describe("a goal beyond the solver's depth of unfolding", () => {
  it("is unknown at the default time limit", async () => {
    const file = "untitled:before";
    const workspace = await testWorkspace();
    try {
      workspace.setDocument(file, withoutStep, 1);
      await workspace.verify(file);
      const open = workspace
        .results(file)
        .functions.flatMap(({ goals }) => goals)
        .filter(({ status }) => status !== "proved");
      assert.deepEqual(
        open.map(({ kind, status }) => `${kind} ${status}`),
        ["postcondition unknown"],
      );
    } finally {
      await workspace.dispose();
    }
  });

  it("is proved after one step, which writes the example", async () => {
    const step = /^Unfold `savings\(months@ \+ 24\)` \d+ levels deep, which proves it$/;
    const { titles, text, errors } = await repair(withoutStep.slice(withoutStep.indexOf("\n") + 1), step);
    assert.match(titles[0] ?? "", step);
    assert.deepEqual(errors, []);
    assert.equal(text, withStep);
  });
});
