// Snapshots of what people read: each program in `hovers/`, with its hints and its hovers, against the text beside it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Buffer, FILE } from "../support/buffer";

const FOLDER = join(__dirname, "..", "hovers");
const MAX_WIDTH = 100;
const MAX_LINES = 13;

/** The hovers on the borrows of each line, or in a program with cells on all variables, without repeats. */
function hoversOf({ workspace, text }: Buffer): readonly (readonly string[])[] {
  const wanted = text.includes("std::cell") ? /^\w+: / : /^\w+: &mut/;
  return text.split("\n").map((source, line) => {
    const hovers = [...source.matchAll(/\b[a-z_]\w*/g)].flatMap(({ index: character }) => {
      const hover = workspace.hover(FILE, { line, character })?.markdown.replace(/^```.*\n|\n```$/g, "");
      return hover !== undefined && wanted.test(hover) ? hover : [];
    });
    return [...new Set(hovers)];
  });
}

function annotated(buffer: Buffer): string {
  const hints = buffer.workspace.inlayHints(FILE).filter(({ kind }) => kind === "resolve");
  const hovers = hoversOf(buffer);
  const lines = buffer.text.trimEnd().split("\n");
  const rows = lines.flatMap((source, line) => {
    const own = hints.filter(({ position }) => position.line === line);
    for (const { position } of own) assert.equal(position.character, source.length, "a hint ends its line");
    const below = (hovers[line] ?? []).flatMap((hover) => {
      const texts = hover.split("\n");
      assert.ok(texts.length <= MAX_LINES && texts.every(({ length }) => length <= MAX_WIDTH), hover);
      return texts.map((text, index) => `        ${index === 0 ? "┌" : "│"} ${text}`);
    });
    return [`${String(line + 1).padStart(3)} ${source}${own.map(({ label }) => ` «${label}»`).join("")}`, ...below];
  });
  return rows.map((row) => `${row.trimEnd()}\n`).join("");
}

describe("hovers and hints", () => {
  for (const name of readdirSync(FOLDER).filter((file) => file.endsWith(".rs"))) {
    it(`read as they did in ${name}`, async () => {
      const buffer = await Buffer.open(readFileSync(join(FOLDER, name), "utf8"));
      // A counterexample would put the solver's choice of values into the snapshot.
      assert.deepEqual(
        buffer.results.problems.filter(({ severity }) => severity === "error"),
        [],
      );
      const [actual, snapshot] = [annotated(buffer), join(FOLDER, name.replace(/\.rs$/, ".txt"))];
      if (process.argv.includes("--update-snapshots")) writeFileSync(snapshot, actual);
      assert.equal(actual, readFileSync(snapshot, "utf8"), "if the change is meant, run `npm run snapshots`");
    });
  }
});
