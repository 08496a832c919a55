// Edits a project step by step, as an editor and other programs would, and gives the results of a fresh run beside it.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Workspace } from "../../src/ide/api";
import type { Options } from "../../src/verify/options";
import { testWorkspace } from "../support/verify";
import { FILES } from "./project";

/** These are edited in the editor and never saved. The others change on disk. */
const OPEN = ["app/src/lib.rs", "app/src/users.rs"];

export type Step =
  | { readonly kind: "part"; readonly file: string; readonly part: number; readonly version: number }
  /** Blank lines and a comment above a part, which move all that follows. */
  | { readonly kind: "spacing"; readonly file: string; readonly part: number }
  | { readonly kind: "settings"; readonly options: Partial<Options> };

export class Walk {
  private readonly root = realpathSync(mkdtempSync(join(tmpdir(), "portent-walk-")));
  private readonly versions = new Map<string, number>();
  private readonly spaced = new Set<string>();
  private options: Partial<Options> = { timeoutSeconds: 0.3, vacuity: false };
  private serial = 0;
  private workspace!: Workspace;

  static async start() {
    const walk = new Walk();
    for (const file of Object.keys(FILES)) walk.save(file);
    walk.workspace = await walk.open();
    return walk;
  }

  take(step: Step) {
    if (step.kind === "settings") {
      this.options = { ...this.options, ...step.options };
      this.workspace.configure(this.options);
      return;
    }
    const key = `${step.file} ${step.part}`;
    if (step.kind === "part") this.versions.set(key, step.version);
    else if (!this.spaced.delete(key)) this.spaced.add(key);
    const path = join(this.root, step.file);
    if (OPEN.includes(step.file)) this.workspace.setDocument(path, this.text(step.file), ++this.serial);
    else {
      this.save(step.file);
      this.workspace.filesChanged([path]);
    }
  }

  /** What the workspace shows once it is idle. */
  results(workspace = this.workspace) {
    return workspace.idle().then(() =>
      Object.keys(FILES).map((file) => {
        const { functions, problems } = workspace.results(join(this.root, file));
        return {
          file,
          functions: functions.map(({ name, status, range, stale, goals, ...rest }) => ({
            ...{ name, status, range, assumes: stale ? [] : rest.assumes },
            goals: stale ? [] : goals.map(({ kind, status, range }) => ({ kind, range, proved: status === "proved" })),
          })),
          problems: problems.flatMap(({ stale, code, range, message }) => (stale ? [] : { code, range, message })),
        };
      }),
    );
  }

  async freshResults() {
    const workspace = await this.open();
    try {
      return await this.results(workspace);
    } finally {
      await workspace.dispose();
    }
  }

  async end() {
    await this.workspace.dispose();
    rmSync(this.root, { recursive: true });
  }

  private async open() {
    const workspace = await testWorkspace(this.options);
    for (const file of OPEN) workspace.setDocument(join(this.root, file), this.text(file), ++this.serial);
    return workspace;
  }

  private text(file: string) {
    const comment = file.endsWith(".rs") ? "//" : "#";
    return (FILES[file] ?? [])
      .map((versions, part) => {
        const text = versions[this.versions.get(`${file} ${part}`) ?? 0] ?? "";
        return this.spaced.has(`${file} ${part}`) && text ? `\n${comment} A note.\n${text}` : text;
      })
      .join("\n");
  }

  private save(file: string) {
    const [path, text] = [join(this.root, file), this.text(file)];
    mkdirSync(dirname(path), { recursive: true });
    if (text === "") rmSync(path, { force: true });
    else writeFileSync(path, text);
  }
}
