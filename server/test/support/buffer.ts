// An open buffer in a workspace of its own, addressed by the text that is in it.
import assert from "node:assert/strict";
import type { Position } from "../../../shared/src/results";
import { LineIndex } from "../../src/explain/lines";
import type { Fix, Workspace } from "../../src/ide/api";
import type { Options } from "../../src/verify/options";
import { applyEdits } from "../../src/verify/trial";
import { testWorkspace } from "./verify";

export const FILE = "untitled:buffer";

export class Buffer {
  private version = 0;
  text = "";

  private constructor(readonly workspace: Workspace) {}

  static async open(text: string, options: Partial<Options> = {}) {
    const buffer = new Buffer(await testWorkspace(options));
    await buffer.set(text).verify(FILE);
    await buffer.workspace.idle();
    return buffer;
  }

  set(text: string) {
    this.workspace.setDocument(FILE, (this.text = text), ++this.version);
    return this.workspace;
  }

  async replace(before: string, after: string) {
    assert.ok(this.text.includes(before), `the buffer has no \`${before}\``);
    await this.set(this.text.replace(before, () => after)).idle();
  }

  async apply({ edits }: Fix) {
    const lines = new LineIndex(this.text);
    const offsets = edits.map(({ range, newText }) => ({
      start: lines.offset(range.start),
      end: lines.offset(range.end),
      newText,
    }));
    await this.set(applyEdits(this.text, offsets)).idle();
  }

  /** `|` marks the position within the first occurrence of `place`. */
  at(place: string): Position {
    const start = this.text.indexOf(place.replace("|", ""));
    assert.ok(start >= 0, `the buffer has no \`${place}\``);
    return new LineIndex(this.text).position(start + Math.max(0, place.indexOf("|")));
  }

  get results() {
    return this.workspace.results(FILE);
  }

  get statuses() {
    return Object.fromEntries(this.results.functions.map(({ name, status }) => [name, status]));
  }

  /** Without the fences of its code blocks. */
  hover(place: string) {
    return this.workspace.hover(FILE, this.at(place))?.markdown.replace(/^```.*\n|\n```$/gm, "");
  }
}
