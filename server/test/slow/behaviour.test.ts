// Corners of Rust and of its library, judged by rustc. Each program is run, and Portent must not prove that it gives
// anything else, nor that it is safe when it panics.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { queryOf } from "../../src/explain/queries";
import { generateGoals } from "../../src/goals/generate";
import type { Goal } from "../../src/goals/theory/goal";
import type { FnDef } from "../../src/names/defs";
import { createTypes } from "../../src/types/context";
import { hasRustc } from "../fuzz/rustc";
import { findDef, programOf } from "../support/program";
import { sharedSolver } from "../support/verify";

/** What each body returns, or `panic`. */
function run(folder: string, items: string, bodies: readonly string[]): string[] {
  const calls = bodies.map(
    (body) =>
      `match std::panic::catch_unwind(|| -> i64 { ${body} }) { Ok(n) => println!("{n}"), _ => println!("panic") }`,
  );
  const source = `${items.replace(/^\s*#\[ensures.*$/gm, "")}\nfn main() {\n${calls.join("\n")}\n}`;
  writeFileSync(join(folder, "run.rs"), source);
  execFileSync("rustc", ["--edition=2024", "--cap-lints=allow", "run.rs", "-o", "run.exe"], { cwd: folder });
  return execFileSync(join(folder, "run.exe"), { encoding: "utf8", stdio: "pipe" }).trim().split(/\s+/);
}

describe("behaviour that rustc judges", () => {
  for (const name of ["language", "library"]) {
    it(`is not contradicted for the ${name}`, async function () {
      if (!hasRustc()) this.skip();
      const text = readFileSync(join(__dirname, "behaviour", `${name}.txt`), "utf8");
      const [items = "", rest = ""] = text.split(/^\/\/ Each line below.*$/m);
      const bodies = rest.trim().split(/\r?\n/);
      const folder = mkdtempSync(join(tmpdir(), "portent-"));
      try {
        const outcomes = run(folder, items, bodies);
        assert.equal(outcomes.length, bodies.length);
        const denials = outcomes.map((outcome, i) => {
          const claim = outcome === "panic" ? "" : `#[ensures(result@ != ${outcome})]`;
          return `${claim} pub fn denial${i}() -> i64 { ${bodies[i] ?? ""} }`;
        });
        const program = programOf([items, ...denials].join("\n"));
        const types = createTypes(program);
        const proved: string[] = [];
        for (const [i, denial] of denials.entries()) {
          const obligations = generateGoals(types, findDef(program, `denial${i}`) as FnDef);
          const goals = obligations.goals.filter(({ kind }) => outcomes[i] === "panic" || kind === "postcondition");
          const ask = (goal: Goal) => sharedSolver().prove(queryOf(goal, obligations), { effort: "quick" });
          if ((await Promise.all(goals.map(ask))).every(({ status }) => status === "proved")) proved.push(denial);
        }
        assert.deepEqual(proved, []);
      } finally {
        rmSync(folder, { recursive: true });
      }
    });
  }
});
