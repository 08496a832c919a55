// Each program of the guide verifies, unless a comment before it names the goal that fails.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../shared/src/assets";
import { programsOf } from "./support/markdown";
import { testWorkspace } from "./support/verify";

const pagesIn = (folder: string) =>
  readdirSync(join(packageRoot(), folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `${folder}/${name}`);

describe("the guide", () => {
  for (const page of [...pagesIn("docs/guide"), "README.md", "docs/errors.md"]) {
    const programs = programsOf(readFileSync(join(packageRoot(), page), "utf8"));
    assert.ok(programs.length > 0 || page === "docs/guide/README.md", page);
    programs.forEach(({ text, fails }, index) => {
      it(`${page}, program ${index + 1}`, async () => {
        const workspace = await testWorkspace();
        workspace.setDocument("untitled:page", text, 1);
        await workspace.verify("untitled:page");
        await workspace.idle();
        const { functions, problems } = workspace.results("untitled:page");
        await workspace.dispose();
        assert.deepEqual(
          problems.map(({ code, message }) => (code === fails ? code : message)),
          fails === undefined ? [] : [fails],
        );
        assert.notEqual(functions.length, 0);
        assert.deepEqual(
          functions.flatMap(({ status }) => (status === "verified" ? [] : status)),
          fails === undefined ? [] : ["failed"],
        );
      });
    });
  }
});
