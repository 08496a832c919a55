// Each program of the tutorial and of the walkthrough verifies, unless a comment before it names the goal that fails.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../shared/src/assets";
import { programsOf } from "./support/markdown";
import { testWorkspace } from "./support/verify";

const WALKTHROUGH = ["contract", "mistake", "borrows", "loops"].map((step) => `client/media/walkthrough/${step}.md`);

describe("the tutorial and the walkthrough", () => {
  for (const page of ["docs/tutorial.md", ...WALKTHROUGH]) {
    const programs = programsOf(readFileSync(join(packageRoot(), page), "utf8"));
    assert.ok(programs.length > 0, page);
    programs.forEach(({ text, fails }, index) => {
      it(`${page}, program ${index + 1}`, async () => {
        const workspace = await testWorkspace();
        workspace.setDocument("untitled:page", text, 1);
        await workspace.idle();
        const { functions, problems } = workspace.results("untitled:page");
        await workspace.dispose();
        assert.deepEqual(
          problems.map(({ code }) => code),
          fails === undefined ? [] : [fails],
        );
        assert.deepEqual(
          [...new Set(functions.map(({ status }) => status))],
          [fails === undefined ? "verified" : "failed"],
        );
      });
    });
  }
});
