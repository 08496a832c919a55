// Compares what people read with a file under `server/test/snapshots/`. `UPDATE_SNAPSHOTS=1` writes the file instead.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export function assertSnapshot(name: string, text: string): void {
  const file = join(__dirname, "..", "snapshots", `${name}.txt`);
  const actual = `${text.trimEnd()}\n`;
  if (process.env.UPDATE_SNAPSHOTS) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, actual);
  }
  assert.equal(actual, readFileSync(file, "utf8").replaceAll("\r\n", "\n"));
}
