// Holds the model of cells against the real std. Each generated program is run, and then asserts what it showed.
// A failed goal is assumed from there on, so a model that denies a real value proves the `panic!` at the end unreachable.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cellProgram, PRELUDE } from "../fuzz/cells";
import { hasRustc } from "../fuzz/rustc";
import { checkPath } from "../support/verify";

const PROGRAMS = Number(process.env.PROGRAMS ?? 14);
const SEED = Number(process.env.SEED ?? 1);
const SEE = /^SEE\((.*)\);$/;

/** For each program, what each line that it finished showed. */
function run(programs: readonly string[][], folder: string): string[][] {
  const traced = (line: string): string =>
    SEE.test(line) ? line.replace(SEE, 'print!("{},", ($1) as usize);') : `${line} print!("-,");`;
  const runs = programs.map((lines) => `|| { ${lines.map(traced).join("\n")} },`).join("\n");
  const main = `fn main() { for run in [${runs}] as [fn(); ${programs.length}] { std::panic::catch_unwind(run); println!(); } }`;
  const [source, binary] = [join(folder, "run.rs"), join(folder, "run")];
  writeFileSync(source, PRELUDE + main);
  execFileSync("rustc", ["--edition=2021", "-Cdebuginfo=0", "-o", binary, source], { stdio: "pipe" });
  const output = execFileSync(binary, { encoding: "utf8", stdio: "pipe" }).split("\n");
  return output.map((line) => line.split(",").slice(0, -1));
}

describe("cells against rustc", () => {
  it("denies nothing that a run shows, and misses no panic", async function () {
    if (!hasRustc()) this.skip();
    this.timeout(1_800_000);
    let state = SEED;
    const below = (n: number): number => (state = (state * 48_271) % 2_147_483_647) % n;
    const programs = Array.from({ length: PROGRAMS }, () => cellProgram(below, 12));
    const folder = mkdtempSync(join(tmpdir(), "portent-cells-"));
    try {
      const shown = run(programs, folder);
      const text = PRELUDE.split("\n");
      // The line that panics in each program: its own, or one added at its end.
      const ends = programs.map((lines, index) => {
        const values = shown[index] ?? [];
        const done = values.map((value, at) => lines[at]?.replace(SEE, `assert!(($1) as usize == ${value});`) ?? "");
        const last = lines[values.length]?.replace(SEE, "$1;") ?? "panic!();";
        return text.push(`pub fn program_${index}() {`, ...done, `${last} }`);
      });
      const file = join(folder, "programs.rs");
      writeFileSync(file, text.join("\n"));
      const { functions } = await checkPath(file, folder, { timeoutSeconds: 0.1, vacuity: false, infer: false });
      const missed = ends.filter((end, index) => {
        const goals = functions.find(({ name }) => name === `program_${index}`)?.goals ?? [];
        return !goals.some(({ line, status }) => line === end && status !== "proved");
      });
      const seen = functions.flatMap(({ goals }) => goals).filter(({ kind }) => kind === "assertion");
      console.log(`    ${seen.filter(({ status }) => status === "proved").length} of ${seen.length} values proved`);
      const start = (end: number): number => text.slice(0, end).findLastIndex((line) => line.startsWith("pub fn"));
      assert.deepEqual(
        missed.map((end) => text.slice(start(end), end).join("\n")),
        [],
      );
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
