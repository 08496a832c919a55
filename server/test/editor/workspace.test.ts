// The workspace as an editor drives it: edits, requests, and which results are current.
import { printTerm } from "../../src/logic/print";
import assert from "node:assert/strict";
import fc from "fast-check";
import { reject } from "../../src/syntax/diagnostic";
import type { Prover } from "../../src/verify/prover";
import { createWorkspace } from "../../src/ide/workspace";
import { Buffer, FILE } from "../support/buffer";
import { sharedSolver, testWorkspace } from "../support/verify";

const PROGRAM = `use creusot_std::prelude::*;

#[logic]
fn twice(n: Int) -> Int { n + n }

fn helper(x: u8) -> u8 { x / 2 }

#[requires(x@ < 100)]
#[ensures(result@ == twice(x@))]
pub fn double(x: u8) -> u8 { x * 2 }

#[ensures(result <= x)]
pub fn half(x: u8) -> u8 { helper(x) }

struct Counter { n: u32 }

impl Counter {
    #[ensures((^self).n@ == 0)]
    fn clear(&mut self) { let r = &mut self.n; *r = 1; }
}
`;

describe("the workspace", () => {
  async function generatedBy(buffer: Buffer, before: string, after: string) {
    const { generated } = buffer.workspace.counters();
    await buffer.replace(before, after);
    return buffer.workspace.counters().generated - generated;
  }

  it("verifies again the callers that see through an edited body, and no others", async () => {
    const buffer = await Buffer.open(PROGRAM);
    assert.equal(await generatedBy(buffer, "x * 2", "x + x"), 1);
    assert.equal(await generatedBy(buffer, "x / 2", "x / 2 + 1"), 2);
    assert.equal(buffer.statuses.half, "failed");
    assert.equal(await generatedBy(buffer, "struct Counter", "// Counts.\n\nstruct Counter"), 0);
  });

  it("verifies again what rests on an edited logic function", async () => {
    const buffer = await Buffer.open(PROGRAM);
    await buffer.replace("n + n", "n + n + 1");
    assert.equal(buffer.statuses.double, "failed");
  });

  it("keeps the proofs that an edited contract or definition has no part in", async () => {
    const buffer = await Buffer.open(PROGRAM.replace("*r = 1", "*r = 0"));
    assert.equal(await generatedBy(buffer, "result <= x", "result < x"), 1);
    assert.equal(await generatedBy(buffer, "result < x", "result <= x"), 1);
    assert.equal(await generatedBy(buffer, "n + n", "2 * n"), 2);
    assert.equal(buffer.results.functions.at(-1)?.goals.length, 1);
    // `half` now has an inherited proof, which saw through `helper`.
    await buffer.replace("x / 2", "x / 2 + 1");
    assert.equal(buffer.statuses.half, "failed");
    await buffer.replace("x / 2 + 1", "x / 2");
    await buffer.replace("fn helper", "#[ensures(true)] fn helper");
    assert.equal(buffer.statuses.half, "failed");
  });

  it("keeps no proof when an edit changes what a name means, or what a type's invariant says", async () => {
    const buffer = await Buffer.open(`mod a { pub const N: u8 = 1; } mod b { pub const N: u8 = 2; }
      use a::N;
      #[ensures(result@ == 1)] pub fn one() -> u8 { N }
      pub struct Small(u8);
      #[logic] fn limit() -> Int { 10 }
      impl Invariant for Small { #[logic] fn invariant(self) -> bool { pearlite! { self.0@ < limit() } } }
      pub fn five() -> Small { Small(5) }`);
    assert.deepEqual([buffer.statuses.one, buffer.statuses.five], ["verified", "verified"]);
    await buffer.replace("{ 10 }", "{ 3 }");
    assert.equal(buffer.statuses.five, "failed");
    await buffer.replace("use a", "use b");
    assert.equal(buffer.statuses.one, "failed");
  });

  it("does not call a function verified that rests on a rejected definition", async () => {
    const buffer = await Buffer.open(`
      #[logic] fn liar(n: Int) -> Int { liar(n) + 1 }
      #[logic] fn relay(n: Int) -> Int { liar(n) }
      #[ensures(relay(0) == relay(0))] fn user() {}
      fn other() {}`);
    assert.deepEqual(buffer.statuses, { liar: "rejected", relay: "rejected", user: "rejected", other: "verified" });
  });

  it("marks old results stale at once, and moves them with the text", async () => {
    const buffer = await Buffer.open(PROGRAM, { trigger: "request" });
    buffer.set(`\n\n${PROGRAM}`);
    buffer.set(buffer.text.replace("*r = 1;", "*r = 0;"));
    const clear = buffer.results.functions.at(-1);
    assert.deepEqual([clear?.status, clear?.stale], ["unchecked", true]);
    assert.deepEqual(
      buffer.results.problems.map(({ stale, range }) => [stale, range.start]),
      [[true, buffer.at("(^self)")]],
    );
    await buffer.workspace.verify(FILE);
    assert.deepEqual(buffer.results.problems, []);
  });

  it("does no work for edits of ordinary Rust, until a contract appears", async () => {
    const workspace = await testWorkspace();
    for (const [version, name] of ["a", "ab", "abc"].entries()) {
      workspace.setDocument(FILE, `fn ${name}() {}`, version);
      await workspace.idle();
      assert.deepEqual(workspace.results(FILE).functions, []);
    }
    assert.equal(workspace.counters().programs, 1);
    workspace.setDocument(FILE, "#[ensures(false)] fn abc() {}", 3);
    await workspace.idle();
    assert.equal(workspace.results(FILE).functions[0]?.status, "failed");
  });

  function proverThat(prove: Prover["prove"]): Prover {
    return { statistics: sharedSolver().statistics, warmUp: () => undefined, prove };
  }

  it("proves the function at the cursor first, and its goal that failed before its others", async () => {
    const priorities: number[] = [];
    const prover = proverThat(
      (query, options) => (priorities.push(options?.priority ?? 0), sharedSolver().prove(query, options)),
    );
    const workspace = await createWorkspace({ debounceMs: 0 }, {}, prover);
    const text = "#[ensures(true)] fn a() {}\n#[ensures(true)] #[ensures(false)] fn b() {}";
    workspace.setDocument(FILE, text, 1);
    await workspace.idle();
    priorities.length = 0;
    workspace.setDocument(FILE, text.replace("b()", "b(_x: u8)"), 2);
    await workspace.idle();
    const [suspect = 0, easy = 0, other = 0] = priorities;
    assert.ok(suspect > easy && easy > other, priorities.join());
  });

  it("starts the goals of an edited function that were slow last time after its others", async () => {
    const asked: string[] = [];
    const times: Record<string, number> = { slowest: 900, slow: 300 };
    const prover = proverThat(({ goal }) => {
      const name = printTerm(goal);
      asked.push(name);
      return Promise.resolve({ status: "proved", strategy: "first", cached: false, ms: times[name] ?? 1 });
    });
    const workspace = await createWorkspace({ debounceMs: 0 }, {}, prover);
    const names = ["slowest", "fast", "slow", "quick"];
    const text = `${names.map((name) => `#[ensures(${name})]`).join(" ")} fn f(${names.map((name) => `${name}: bool`).join()}) {}`;
    workspace.setDocument(FILE, text, 1);
    await workspace.idle();
    assert.deepEqual(asked.splice(0), names);
    workspace.setDocument(FILE, text.replace("{}", "{ let _x = 1; }"), 2);
    await workspace.idle();
    assert.deepEqual(asked, ["fast", "quick", "slow", "slowest"]);
  });

  it("keeps a fault to one function, with a report to file", async () => {
    const faults = [() => Promise.reject(new TypeError("boom")), () => reject(SPAN, "purity", "refused late")];
    const SPAN = { anchor: { file: "elsewhere.rs", offset: 0, text: "x" }, start: 0, end: 1 };
    const prover = proverThat((query) => faults.shift()?.() ?? sharedSolver().prove(query));
    const workspace = await createWorkspace({}, {}, prover);
    workspace.setDocument(FILE, ["a", "b", "c"].map((name) => `#[ensures(true)] fn ${name}() {}`).join("\n"), 1);
    await workspace.idle();
    const { functions, problems } = workspace.results(FILE);
    assert.deepEqual(
      functions.map(({ status }) => status),
      ["unsupported", "rejected", "verified"],
    );
    assert.deepEqual(
      problems.map(({ code, range }) => [code, range.start.line]),
      [
        ["internal-error", 0],
        ["purity", 1],
      ],
    );
    assert.match(problems[0]?.notes.join("\n") ?? "", /portent \d.*Node.*\nat /);
  });

  describe("after any edits", () => {
    /** What must not depend on how the text came about. */
    function outcome({ results }: Buffer) {
      const problems = results.problems.filter(({ stale }) => !stale);
      assert.deepEqual(
        problems.filter(({ code }) => code === "internal-error"),
        [],
      );
      return {
        functions: results.functions.map(({ name, status, range }) => ({ name, status, range })),
        problems: problems.map(({ code, range, message }) => ({ code, range, message })),
      };
    }

    /** Asks everything that an editor asks. A fault in any of it is a warning, which the test's workspace throws. */
    function poke({ workspace, text }: Buffer, offset: number) {
      const before = text.slice(0, offset).split("\n");
      const position = { line: before.length - 1, character: before.at(-1)?.length ?? 0 };
      workspace.hover(FILE, position);
      workspace.definition(FILE, position);
      workspace.proofState(FILE, position);
      workspace.inlayHints(FILE);
    }

    it("has the results of a fresh run, when a program is typed a character at a time", async () => {
      const buffer = await Buffer.open("");
      for (let length = 1; length <= PROGRAM.length; length++) {
        const idle = buffer.set(PROGRAM.slice(0, length)).idle();
        if (length % 3 > 0) await idle;
        poke(buffer, length - 1);
        outcome(buffer);
      }
      await buffer.workspace.idle();
      assert.deepEqual(outcome(buffer), outcome(await Buffer.open(PROGRAM)));
    });

    it("has the results of a fresh run, when the edits are random", async () => {
      const pieces = [
        "",
        "",
        " ",
        "\n",
        "1",
        " + 1",
        "x",
        "{",
        "}",
        ";",
        "(",
        '"',
        "//",
        "/*",
        "fn ",
        "pub ",
        "&mut ",
        "#[trusted]",
        "🦀",
      ];
      const edit = fc.record({
        at: fc.nat(PROGRAM.length),
        cut: fc.nat(3),
        text: fc.constantFrom(...pieces),
        undo: fc.boolean(),
        wait: fc.boolean(),
      });
      const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 6 }), async (edits) => {
        const buffer = await Buffer.open(PROGRAM);
        for (const { at, cut, text, undo, wait } of edits) {
          const before = buffer.text;
          const idle = buffer.set(before.slice(0, at) + text + before.slice(at + cut)).idle();
          if (wait) await idle;
          poke(buffer, at);
          if (undo) buffer.set(before);
        }
        await buffer.workspace.idle();
        assert.deepEqual(outcome(buffer), outcome(await Buffer.open(buffer.text)));
      });
      await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40) });
    });
  });
});
