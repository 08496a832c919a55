// A folder of files that lasts for one test.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export type Texts = Readonly<Record<string, string>>;

export interface Scratch {
  path(name: string): string;
  write(texts: Texts): void;
}

export function writeTexts(folder: string, texts: Texts): void {
  for (const [name, text] of Object.entries(texts)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** Call it inside `describe`. */
export function scratchFolder(): Scratch {
  let folder = "";
  beforeEach(() => (folder = realpathSync(mkdtempSync(join(tmpdir(), "portent-")))));
  afterEach(() => rmSync(folder, { recursive: true }));
  return { path: (name) => join(folder, name), write: (texts) => writeTexts(folder, texts) };
}
