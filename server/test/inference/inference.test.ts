// What users see of inference: the clauses, the hover, the code action, `--fix`, and what it costs.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Report } from "../../../shared/src/report";
import { must, nth } from "../../../shared/src/util";
import { dependencies } from "../../src/inference/guesses/linear";
import type { ProveOptions } from "../../src/solver/solver";
import type { Options } from "../../src/verify/options";
import { Buffer, FILE } from "../support/buffer";
import { PORTENT } from "../support/lsp-client";
import { assertSnapshot } from "../support/snapshot";
import { sharedSolver, testWorkspace } from "../support/verify";

const NEGATE = `use creusot_std::prelude::*;
#[ensures(forall<i: Int> 0 <= i && i < v@.len() ==> (^v)@[i] == !v@[i])]
pub fn negate(v: &mut [bool]) {
    let mut i = 0;
    while i < v.len() {
        v[i] = !v[i];
        i += 1;
    }
}
`;

const CLAUSES = [
  "let old_v = snapshot!(v);",
  "forall<k: Int> 0 <= k && k < i@ ==> v@[k] == !old_v@[k]",
  "forall<k: Int> i@ <= k && k < v@.len() ==> v@[k] == old_v@[k]",
];

const KINDS = `use creusot_std::prelude::*;

#[logic]
pub fn triangle(n: Int) -> Int {
    if n <= 0 { 0 } else { n + triangle(n - 1) }
}

#[check(terminates)]
#[requires(n@ < 1000)]
#[ensures(result@ == triangle(n@))]
pub fn add_up(n: u64) -> u64 {
    let (mut i, mut sum) = (0, 0u64);
    while i != n {
        i += 1;
        sum += i;
    }
    sum
}

#[requires(v@.len() < 1000)]
pub fn total(v: &[u8]) -> u32 {
    v.iter().fold(0, |sum, x| sum + *x as u32)
}

#[ensures((^v)@.len() >= n@ && ((^v)@.len() == n@ || (^v)@.len() == v@.len()))]
pub fn pad(v: &mut Vec<u8>, n: usize) {
    while v.len() < n {
        v.push(0);
    }
}
`;

describe("inference", () => {
  const opened: Buffer[] = [];
  afterEach(() => Promise.all(opened.splice(0).map(({ workspace }) => workspace.dispose())));

  /** The tests share a solver, which keeps the last result under the function's name. */
  async function open(name: string, text = NEGATE, options: Partial<Options> = {}) {
    const buffer = await Buffer.open(text.replace("negate", name), { timeoutSeconds: 1, ...options });
    opened.push(buffer);
    return buffer;
  }
  const inferred = ({ results }: Buffer) => nth(results.functions, 0).inferred?.map(({ text }) => text);
  const fixesAt = (buffer: Buffer, place: string) =>
    buffer.workspace.fixes(FILE, { start: buffer.at(place), end: buffer.at(place) });

  it("gives only the clauses that the proof needs, and shows them on the loop", async () => {
    const buffer = await open("shown");
    assert.deepEqual([buffer.statuses, inferred(buffer)], [{ shown: "verified" }, CLAUSES]);
    const { markdown } = must(buffer.workspace.hover(FILE, buffer.at("wh|ile")));
    assert.ok(markdown.includes(`#[invariant(${nth(CLAUSES, 1)})]`), markdown);
    assert.match(markdown, /old_v: v as it was when the function began/);
  });

  for (const options of [{ infer: false }, { strict: true }]) {
    it(`is left to the quick fix with ${JSON.stringify(options)}`, async () => {
      const buffer = await open("off", NEGATE, options);
      assert.deepEqual([buffer.statuses, inferred(buffer)], [{ off: "failed" }, undefined]);
      await buffer.apply(
        must((await fixesAt(buffer, "(^v)|@[i] ==")).find(({ title }) => title.includes("invariants"))),
      );
      assert.deepEqual(buffer.statuses, { off: "verified" });
    });
  }

  it("infers nothing once the code action has written it down", async () => {
    const buffer = await open("written");
    await buffer.apply(nth(await fixesAt(buffer, "wh|ile"), 0));
    assert.deepEqual([buffer.statuses, inferred(buffer)], [{ written: "verified" }, undefined]);
  });

  it("tries the last result first, and does not keep it for a function that it no longer proves", async () => {
    const buffer = await open("edited");
    const before = buffer.workspace.counters().goals;
    await buffer.replace("i += 1;", "i = 1 + i;");
    const { goals } = nth(buffer.results.functions, 0);
    assert.deepEqual([buffer.statuses, inferred(buffer)], [{ edited: "verified" }, CLAUSES]);
    assert.ok(buffer.workspace.counters().goals - before <= 2 * goals.length + 1);
    await buffer.replace("i = 1 + i;", "i = if i == 9000 { 9002 } else { i + 1 };");
    assert.notEqual(buffer.statuses.edited, "verified");
  });

  it("words its clauses as a person would, and writes them so that they verify", async () => {
    const buffer = await open("kinds", KINDS);
    const { after, skipped } = must(await buffer.workspace.fixed(FILE));
    assertSnapshot("inferred", after);
    const written = await open("kinds", after, { infer: false });
    assert.deepEqual([new Set(Object.values(written.statuses)), skipped], [new Set(["verified"]), []]);
    const hover = (place: string) => must(buffer.workspace.hover(FILE, buffer.at(place))).markdown;
    assert.match(hover("fn tri|angle"), /#\[variant\(n\)\]/);
    const { range } = nth(must(buffer.results.functions.find(({ name }) => name === "total")?.inferred), 0);
    assert.match(must(buffer.workspace.hover(FILE, range.start)).markdown, /#\[cfg_attr\(portent, invariant\(sum@ <=/);
  });

  /** Checks the text with a solver that shares only these hints with others, and gives the questions that it was asked. */
  async function questions(text: string, hints: Map<string, string>) {
    const solver = sharedSolver();
    const asked: ProveOptions[] = [];
    const workspace = await testWorkspace(
      { timeoutSeconds: 1 },
      {},
      {
        prove: (query, options) => (asked.push(options ?? {}), solver.prove(query, options)),
        solveHorn: (problem, signal) => solver.solveHorn(problem, signal),
        fingerprint: (query) => solver.fingerprint(query),
        hint: (key) => hints.get(key),
        keepHint: (key, hint) => void hints.set(key, hint),
        warmUp: () => undefined,
        statistics: solver.statistics,
      },
    );
    workspace.setDocument(FILE, text, 1);
    await workspace.verify(FILE);
    await workspace.dispose();
    return asked.filter(({ isolated }) => isolated).length;
  }

  it("does not repeat a search that found nothing, until the function changes", async () => {
    const text = "pub fn rare(n: u32) -> u32 { let mut x = 0; for i in 0..n { if i > 90_000 { x += i; } } x }";
    const hints = new Map<string, string>();
    assert.ok((await questions(text, hints)) > 1);
    assert.equal(await questions(text, hints), 0);
    assert.ok((await questions(text.replace("90_000", "80_000"), hints)) > 1);
  });

  it("makes no guess for a goal that may fail in the first round", async () => {
    const text = `#[trusted] fn sensor() -> usize { 0 }
      pub fn read(v: &[u8], n: u8) { let mut i = 0; while i < n { let _ = v[sensor()]; i += 1; } }`;
    assert.equal(await questions(text, new Map()), 1);
  });

  it("proves what the cache suggests like any other guess", async () => {
    const solver = sharedSolver();
    const prover = { prove: solver.prove.bind(solver), warmUp: () => undefined, statistics: solver.statistics };
    for (const hint of ["false", "i@ < 0\tnothing(", "true\t\ttrue"]) {
      const workspace = await testWorkspace({ timeoutSeconds: 1 }, {}, { ...prover, hint: () => hint });
      workspace.setDocument(FILE, NEGATE.replace("let mut i = 0", "let mut i = 1"), 1);
      await workspace.verify(FILE);
      assert.equal(nth(workspace.results(FILE).functions, 0).status, "failed");
      await workspace.dispose();
    }
  });

  it("asks the solver nothing more for a function that verifies as written", async () => {
    const text = "pub fn negate(n: u8) -> u8 { let mut i = 0; while i < n { i += 1; } i }";
    const buffer = await open("plain", text);
    assert.equal(buffer.workspace.counters().goals, nth(buffer.results.functions, 0).goals.length);
  });

  it("shows no error while it is at work", async () => {
    const seen: string[] = [];
    const results = () => seen.push(...workspace.results(FILE).problems.map(({ severity }) => severity));
    const workspace = await testWorkspace({}, { results });
    workspace.setDocument(FILE, NEGATE.replace("negate", "patient"), 1);
    await workspace.idle();
    assert.deepEqual([nth(workspace.results(FILE).functions, 0).status, seen.includes("error")], ["verified", false]);
    await workspace.dispose();
  });

  it("says what it has established when a goal stays open", async () => {
    const text = `#[ensures(result@.len() == n@)]
      pub fn negate(n: usize, last: u8) -> Vec<u8> {
        let mut out = Vec::new();
        let mut sum = last;
        for _ in 0..n { out.push(sum); sum = sum / 2 + if out.len() == 90_000 { 255 } else { 0 }; }
        out
      }`;
    const errors = (await open("partly", text)).results.problems.filter(({ severity }) => severity === "error");
    assert.deepEqual(
      errors.map(({ code }) => code),
      ["overflow"],
    );
    assert.match(nth(errors, 0).notes.join("\n"), /inferred and proved.*out@\.len\(\) == produced\.len\(\)/);
  });

  it("writes with --fix what then verifies with --no-infer, and changes no other byte", () => {
    const folder = mkdtempSync(join(tmpdir(), "portent-fix-"));
    const [file, text] = [join(folder, "a.rs"), `\ufeff// é\n${NEGATE}`.replaceAll("\n", "\r\n")];
    const run = (...flags: string[]) =>
      spawnSync(
        process.execPath,
        [PORTENT, "check", file, "--cache-dir", join(folder, "cache"), "--format", "json", ...flags],
        { encoding: "utf8" },
      );
    try {
      writeFileSync(file, text);
      const { inferred: clauses } = nth((JSON.parse(run().stdout) as Report).functions, 0);
      assert.deepEqual(
        clauses?.map(({ line }) => line),
        [4, 6, 6],
      );
      writeFileSync(file, "// é", "latin1");
      assert.match(run("--fix").stdout, /not valid UTF-8/);
      writeFileSync(file, text);
      assert.deepEqual([run("--fix", "--strict").status, run("--fix").status, run("--no-infer").status], [2, 0, 0]);
      assert.equal(readFileSync(file, "utf8").replace(/ {4}(let old_v|#\[invariant).*\r\n/g, ""), text);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  it("finds the equations among quantities, and no others", () => {
    const [one, n, square, triangle] = [
      [1n, 1n, 1n, 1n],
      [0n, 1n, 2n, 5n],
      [0n, 1n, 4n, 25n],
      [0n, 1n, 3n, 15n],
    ];
    assert.deepEqual(dependencies([one, n, square, triangle]), [undefined, undefined, undefined, [0n, -1n, -1n, 2n]]);
  });
});
