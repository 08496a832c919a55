// The usual slips in Pearlite: what each is told, and what its quick fix makes of it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Fix } from "../../src/ide/api";
import { Buffer, FILE } from "../support/buffer";
import { assertSnapshot } from "../support/snapshot";

const SOURCE = readFileSync(join(__dirname, "slips.rs"), "utf8");

describe("slips", () => {
  it("are named, and their fixes leave nothing wrong", async () => {
    const buffer = await Buffer.open(SOURCE, { timeoutSeconds: 5 });
    const lines = SOURCE.split("\n");
    const errors = () => buffer.results.problems.filter(({ severity }) => severity === "error");
    const told = errors();
    const fixes: (Fix | undefined)[] = [];
    for (const { range } of told) {
      const offered = await buffer.workspace.fixes(FILE, range);
      fixes.push(offered.find(({ title }) => title.startsWith("Write")));
    }
    const distinct = new Map(fixes.flatMap((fix) => fix?.edits ?? []).map((edit) => [edit.range.start.line, edit]));
    await buffer.apply({ title: "", kind: "repair", problems: [], edits: [...distinct.values()] });
    const mended = buffer.text.split("\n");
    const report = told.map(({ range: { start }, code, message, notes }, index) => {
      const fix = fixes[index];
      const note = notes.find((each) => each.endsWith("this is proved"));
      // How a failing goal is worded is not this test's concern.
      const headline = ["postcondition", "overflow"].includes(code) ? code : `${code}: ${message}`;
      return [lines[start.line], `  ${headline}`, note && `  ${note}`, fix && `  ${fix.title}\n${mended[start.line]}`]
        .filter(Boolean)
        .join("\n");
    });
    assertSnapshot("slips", report.join("\n\n"));
    assert.deepEqual(
      [...distinct.keys()].filter((line) => lines[line]?.includes("fn fine_")),
      [],
    );
    const left = errors().filter(({ range }) => distinct.has(range.start.line));
    assert.deepEqual(
      left.map(({ range, message }) => `${mended[range.start.line]}: ${message}`),
      [],
    );
    await buffer.workspace.dispose();
  });
});
