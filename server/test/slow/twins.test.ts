// The broken twins of the examples: one mistake each, which Portent must find.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { packageRoot } from "../../../shared/src/assets";
import { must } from "../../../shared/src/util";
import { testWorkspace } from "../support/verify";

type Twin = Record<"example" | "function" | "right" | "wrong" | "goal", string> & { counterexample?: boolean };

const read = (...path: string[]) => readFileSync(join(packageRoot(), ...path), "utf8");
const twins = parse(read("test-fixtures", "examples", "twins.toml")).twin as Twin[];

describe("broken twins", () => {
  for (const { example, function: name, right, wrong, goal, counterexample = true } of twins) {
    it(`${example}: a mistake in ${name}, at \`${right}\``, async () => {
      const pieces = read("examples", example).split(right);
      assert.equal(pieces.length, 2, "the text to replace must occur once");
      const file = "untitled:twin";
      const workspace = await testWorkspace({ trigger: "request", timeoutSeconds: counterexample ? 3 : 0.5 });
      try {
        workspace.setDocument(file, pieces.join(wrong), 1);
        const line = pieces
          .join(wrong)
          .split("\n")
          .findIndex((text) => new RegExp(`\\bfn ${name}\\b`).test(text));
        await workspace.verify(file, { line, character: 4 });
        const { goals } = must(workspace.results(file).functions.find((each) => each.nameRange.start.line === line));
        const open = goals.filter(({ status }) => status !== "proved").map(({ kind, status }) => `${kind} ${status}`);
        const expected = [`${goal} refuted`, ...(counterexample ? [] : [`${goal} unknown`])];
        assert.ok(
          open.some((each) => expected.includes(each)),
          `the open goals are: ${open.join(", ")}`,
        );
      } finally {
        await workspace.dispose();
      }
    });
  }

  it("has one for each example, and each example has its line in the README", () => {
    for (const example of readdirSync(join(packageRoot(), "examples")).filter((name) => name.endsWith(".rs"))) {
      assert.ok(read("examples", "README.md").includes(`(${example})`), `${example} is not in the README`);
      assert.ok(
        twins.some((twin) => twin.example === example),
        `${example} has no broken twin`,
      );
    }
  });
});
