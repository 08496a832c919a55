// Everyday edits in one file of a large crate, over real LSP: their times, the hovers meanwhile, and the memory.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { must, nth } from "../../shared/src/util";
import { LspClient, type OpenDocument } from "../test/support/lsp-client";

const STRUCT = /^pub struct \w+.* \{\n/m;
const METHOD = /^ {4}pub fn \w+\(&mut self.*\{\n/m;
const HOVER_EVERY_MS = 25;

type Edit = (text: string, serial: number) => string;

const EDITS: Readonly<Record<string, Edit>> = {
  "an assertion in a body": (text, n) => text.replace(METHOD, `$&        proof_assert!(${n} < ${n + 1});\n`),
  "a new function": (text, n) => `${text}\npub fn added_${n}() {}\n`,
  "a new struct with derives": (text, n) => `${text}\n#[derive(Clone, Copy)]\npub struct Added${n}(u8);\n`,
  "a new import": (text, n) => `${text}\nuse ::std::cmp::min as least_${n};\n`,
  "a comment in a struct": (text, n) => text.replace(STRUCT, `$&    // ${n}\n`),
  "a method's precondition": (text, n) => text.replace(METHOD, `    #[requires(${n} < ${n + 1})]\n$&`),
};

/** Outdates every function that uses the struct. */
const newField: Edit = (text, n) => text.replace(STRUCT, `$&    pub half_typed_${n}\n`);

export class CrateEditing {
  private serial = 0;

  private constructor(
    readonly client: LspClient,
    private readonly document: OpenDocument,
    private readonly text: string,
  ) {}

  static async open(file: string): Promise<CrateEditing> {
    const text = readFileSync(file, "utf8");
    if (!STRUCT.test(text) || !METHOD.test(text))
      throw new Error(`${file} needs a public struct and a \`&mut self\` method`);
    const client = await LspClient.start({ settings: { jobs: 2, vacuity: false } });
    const document = await client.open(pathToFileURL(file).href, text);
    await client.idle();
    return new CrateEditing(client, document, text);
  }

  /** For each kind of edit, the times until the server is idle again. The kinds take turns. */
  async times(rounds: number): Promise<ReadonlyMap<string, readonly number[]>> {
    const times = new Map(Object.keys(EDITS).map((name) => [name, new Array<number>()]));
    for (let round = 0; round < rounds; round++) {
      for (const [name, edit] of Object.entries(EDITS)) {
        must(times.get(name)).push(await this.settle(edit(this.text, ++this.serial)));
        await this.settle(this.text);
      }
    }
    return times;
  }

  /** The times of hovers on `self`, asked without a break while all the users of the struct are verified again. */
  async hovers(): Promise<readonly number[]> {
    await this.settle(newField(this.text, ++this.serial));
    const work = { isDone: false };
    const settled = this.settle(this.text).finally(() => (work.isDone = true));
    const place = must(METHOD.exec(this.text)?.[0]).replace("&mut self", "&mut s|elf");
    const times: number[] = [];
    while (!work.isDone) {
      const start = performance.now();
      await this.document.hover(place);
      times.push(performance.now() - start);
      await sleep(HOVER_EVERY_MS);
    }
    await settled;
    return times;
  }

  /** Makes edits of all kinds, and calls `sample` after each. One in fifty breaks the struct. */
  async wear(count: number, sample: () => void): Promise<void> {
    const kinds = Object.values(EDITS);
    for (let done = 0; done < count; done++) {
      const edit = done % 50 === 25 ? newField : nth(kinds, done % kinds.length);
      await this.settle(edit(this.text, ++this.serial));
      sample();
    }
  }

  private async settle(text: string): Promise<number> {
    const start = performance.now();
    await this.document.edit(this.document.range(this.document.text()), text);
    await this.client.idle();
    return performance.now() - start;
  }
}
