// What the hovers, the hints and the panel say of borrows and goals.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { must } from "../../../shared/src/util";
import { LineIndex } from "../../src/explain/lines";
import { codeBlock } from "../../src/explain/markdown";
import { Buffer, FILE } from "../support/buffer";

const DEMO = `#[requires(n@ < 100)]
fn demo(mut n: u32) -> u32 {
    let r = &mut n;
    *r += 1;
    n
}`;

const NESTED = `#[ensures((^p).0@ == 5)]
pub fn nested(p: &mut (u8, u8), c: bool) {
    let q = &mut p.0;
    let z = &mut *q;
    if c {
        *z = 5;
    } else {
        *z = 6;
    }
    *q /= 1;
}`;

const LARGER = `#[ensures(if *a >= *b { *result == *a && ^result == ^a && ^b == *b } else { *result == *b && ^result == ^b && ^a == *a })]
pub fn larger<'a>(a: &'a mut u32, b: &'a mut u32) -> &'a mut u32 {
    if *a >= *b { a } else { b }
}`;

/** The text with each hint of one kind written into it. */
function withHints({ workspace, text }: Buffer, kind: "resolve" | "value") {
  const lines = new LineIndex(text);
  const hints = workspace.inlayHints(FILE).filter((hint) => hint.kind === kind);
  const placed = hints.map(({ position, label }) => ({ offset: lines.offset(position), label }));
  return placed
    .reverse()
    .sort((a, b) => b.offset - a.offset)
    .reduce((result, { offset, label }) => `${result.slice(0, offset)} «${label}»${result.slice(offset)}`, text);
}

async function failureOf(text: string) {
  const { results } = await Buffer.open(text, { infer: false });
  const goal = results.functions.flatMap(({ goals }) => goals).find(({ status }) => status === "refuted");
  return { counterexample: must(goal?.counterexample), problem: must(results.problems[0]) };
}

describe("explanations", () => {
  describe("hovers", () => {
    it("show a borrow before and after the line, and what settles it", async () => {
      const expected = `r: &mut u32, borrows n (line 3)
  *r   before  old(n)
       after   old(n) + 1
  ^r   old(n) + 1, settled after line 4, its last use`;
      const buffer = await Buffer.open(DEMO);
      assert.equal(buffer.hover("*|r += 1"), expected);
      assert.equal(buffer.hover("|*r += 1"), expected);
    });

    it("show whose prophecy a frozen lender holds", async () => {
      const buffer = await Buffer.open(DEMO);
      assert.match(buffer.hover("&mut |n") ?? "", /lent to r until line 4[^]*after +\^r\n[^]*\^r is old\(n\) \+ 1/);
      assert.doesNotMatch(buffer.hover("    |n\n") ?? "lent", /lent/);
    });

    it("say when a borrow leaves the function, in code and in the contract", async () => {
      const buffer = await Buffer.open(LARGER);
      assert.match(buffer.hover("{ |a }") ?? "", /\^a +\^result, returned on line 3 and settled by the caller/);
      assert.match(
        buffer.hover("|^a &&") ?? "",
        /\^a +\^result, returned on line 3 and settled by the caller\n +or +\*a, settled on line 3 unless \*a >= \*b/,
      );
    });

    it("follow a borrow through the contract of a call", async () => {
      const buffer = await Buffer.open(`${LARGER}
        pub fn clear(mut x: u32, mut y: u32) -> u32 { let w = larger(&mut x, &mut y);
          *w = 0;
          x }`);
      assert.match(buffer.hover("*|w = 0") ?? "", /borrows x or y/);
      assert.match(buffer.hover("  |x }") ?? "", /if old\(y\) <= old\(x\) \{ 0 \} else \{ old\(x\) \}/);
    });

    it("rebuild a lender from what a contract says of its fields", async () => {
      const buffer = await Buffer.open(`#[ensures(*result == (*p).0 && (^p).0 == ^result && (^p).1 == (*p).1)]
        pub fn first(p: &mut (u8, u8)) -> &mut u8 { &mut p.0 }
        pub fn clear(mut pair: (u8, u8)) -> (u8, u8) {
          let part = first(&mut pair);
          *part = 0;
          pair }`);
      assert.match(buffer.hover("&mut |pair") ?? "", /lent to part[^]*\(\^part, old\(pair\)\.1\)[^]*\^part is 0/);
    });

    it("put a counterexample's values on its path only", async () => {
      const buffer = await Buffer.open(NESTED);
      assert.match(buffer.hover("*|q /= 1") ?? "", /if c \{ 5 \} else \{ 6 \} ⟨6⟩/);
      assert.doesNotMatch(buffer.hover("*|z = 5") ?? "⟨", /⟨/);
    });

    it("show the contract of a library function, and lead to it", async () => {
      const buffer = await Buffer.open("#[ensures(result@ == v@.len())] fn f(v: &Vec<u8>) -> usize { v.len() }");
      assert.match(buffer.hover("v.|len") ?? "", /#\[ensures\(result@ == self@\.len\(\)\)\]\n.*fn len/);
      const { file, range } = must(buffer.workspace.definition(FILE, buffer.at("v.|len")));
      assert.match(readFileSync(file, "utf8").split("\n")[range.start.line] ?? "", /fn len/);
    });

    it("keep backticks in the user's text from ending a code block", () => {
      assert.equal(codeBlock("a ``` b"), "````text\na ``` b\n````");
    });
  });

  describe("hints", () => {
    it("mark each resolve point", async () => {
      assert.match(withHints(await Buffer.open(DEMO), "resolve"), /\*r \+= 1; «\^r = \*r»\n/);
      const branches = withHints(await Buffer.open(LARGER), "resolve").split("\n")[2];
      assert.equal(
        branches,
        "    if *a >= *b { a } else { b } «^b = *b if *a >= *b» «^a = ^result if *a >= *b» «^a = *a unless *a >= *b» «^b = ^result unless *a >= *b»",
      );
    });

    it("give values along the failing path", async () => {
      const text = withHints(await Buffer.open(NESTED), "value");
      assert.match(text, /c = false»\n/);
      assert.match(text, /\*z = 5;\n.*\n.*\*z = 6; «\*z = 6/);
    });
  });

  describe("counterexamples", () => {
    it("print as Rust, and are confirmed by a run", async () => {
      const { counterexample } = await failureOf(`#[requires(v@.len() == 1 && v@[0]@ == 3 && (*x)@ == 5)]
        #[ensures(^x == *x)] pub fn f(v: Vec<u8>, x: &mut u8) { *x += v[0]; }`);
      assert.deepEqual(counterexample.values, { v: "[3]", "*x": "5", "^x": "8" });
      assert.equal(counterexample.replay, "confirmed");
    });

    it("blame a loop's invariant when the code is fine", async () => {
      const { counterexample, problem } = await failureOf(`#[requires(n@ < 5)] #[ensures(result == n)]
        pub fn f(n: u8) -> u8 { let mut i = 0; #[invariant(true)] while i < n { i += 1; } i }`);
      assert.equal(counterexample.replay, "weak-specification");
      assert.match(counterexample.note, /loop's invariant says too little/);
      assert.match(problem.related.at(-1)?.message ?? "", /this loop/);
    });

    it("blame the callee that matters when the code is fine", async () => {
      const { counterexample } = await failureOf(`#[ensures(true)] pub fn one() -> u8 { 1 }
        #[ensures(true)] pub fn other() -> u8 { 2 }
        #[ensures(result@ == 1)] pub fn f() -> u8 { let n = one(); other(); n }`);
      assert.match(counterexample.note, /so the contract of `one` says too little/);
    });

    it("name the part of a predicate that fails", async () => {
      const { problem } = await failureOf(`#[logic] fn digit(n: Int) -> bool { 0 <= n && n < 10 }
        #[ensures(digit(result@))] pub fn f(x: u8) -> u8 { x }`);
      assert.equal(problem.notes[0], "the part that fails: x@ < 10");
    });

    it("become tests that fail under rustc", async function () {
      if (spawnSync("rustc", ["--version"]).status !== 0) this.skip();
      const buffer = await Buffer.open(`pub fn add(a: u8, b: &u8) -> u8 { a + *b }
pub fn at<T>(items: &[T], i: usize) -> &T { &items[i] }
pub fn get(o: Option<Box<i32>>) -> i32 { *o.unwrap() }
pub fn bump(v: &mut Vec<i8>) { if v.len() > 1 { v[1] += 1; } }
pub enum Shape { Dot, Line(u32) }
pub struct Ratio { top: i32, shape: Shape }
impl Ratio {
    pub fn value(&self) -> u32 { match self.shape { Shape::Line(n) if self.top > 0 => 8 / n, _ => 0 } }
}
`);
      const names = Object.keys(buffer.statuses);
      for (const name of names) {
        await buffer.workspace.verify(FILE);
        const goal = must(
          buffer.results.functions.find((fn) => fn.name === name)?.goals.find(({ status }) => status === "refuted"),
        );
        const fixes = await buffer.workspace.fixes(FILE, goal.range);
        await buffer.apply(
          must(
            fixes.find(({ kind }) => kind === "test"),
            `a test for ${name}`,
          ),
        );
      }
      const folder = mkdtempSync(join(tmpdir(), "portent-"));
      try {
        writeFileSync(join(folder, "a.rs"), buffer.text);
        const { status, stderr } = spawnSync("rustc", ["--test", "--edition=2021", "a.rs"], {
          cwd: folder,
          encoding: "utf8",
        });
        assert.equal(status, 0, stderr);
        const { stdout } = spawnSync(join(folder, "a"), { encoding: "utf8" });
        assert.match(stdout, new RegExp(`0 passed; ${names.length} failed`));
      } finally {
        rmSync(folder, { recursive: true });
      }
    });
  });

  it("gives the panel a part of a clause with the condition that it is under", async () => {
    const buffer = await Buffer.open(`#[ensures(forall<k> 0 <= k && k < v@.len() ==> v@[k]@ < 256)]
pub fn bytes(v: &[u8]) { let n = 0; }`);
    const { goals } = must(buffer.workspace.proofState(FILE, buffer.at("let n")));
    assert.equal(goals[0]?.claim, "0 <= k && k < v@.len() ==> v@[k]@ < 256");
  });

  it("gives the panel its facts, and each borrow under its lender", async () => {
    const buffer = await Buffer.open(NESTED);
    const { facts, goals, variables, timeline } = must(buffer.workspace.proofState(FILE, buffer.at("*z = 6")));
    assert.deepEqual(
      facts.map(({ origin, text }) => `${origin}: ${text}`),
      ["end of z: (^z)@ == 6", "branch taken: !c"],
    );
    assert.equal(goals[0]?.claim, "(^p).0@ == 5");
    assert.equal(variables.find(({ name }) => name === "*z")?.value, "6");
    assert.deepEqual(
      timeline.borrows.map(({ name, lender, parent, resolveLines }) => [name, lender, parent, resolveLines]),
      [
        ["p", undefined, undefined, [9]],
        ["q", "p.0", 0, [9]],
        ["z", "*q", 1, [5, 7]],
      ],
    );
  });

  it("warns about contradictions, and not about what is meant to be unreachable", async () => {
    const text = `#[requires(x@ > 5)] #[requires(x@ < 5)] pub fn absurd(x: u8) {}
      #[requires(x@ > 300)] pub fn too_large(x: u8) {}
      #[requires(false)] pub fn never() -> u8 { unreachable!() }
      #[requires(x@ > 5)] pub fn guarded(x: u8) { if x < 5 { #[invariant(x@ < 5)] loop { panic!() } } }
      pub fn spin(mut x: u8) { #[invariant(x@ < 5)] #[invariant(x@ > 5)] loop { x = 0; } }`;
    const { results } = await Buffer.open(text, { vacuity: true });
    assert.deepEqual(
      results.problems.filter(({ code }) => code === "vacuous").map(({ range }) => range.start.line),
      [0, 1, 4],
    );
  });

  it("finds clauses that can all be deleted together", async () => {
    const buffer = await Buffer.open(`#[ensures(result == n)] pub fn f(n: u8) -> u8 {
      let mut i = 0;
      #[invariant(i <= n)]
      #[invariant(n >= i)]
      while i < n { i += 1; }
      proof_assert!(i == n);
      i }`);
    assert.deepEqual(
      (await buffer.workspace.unneeded(FILE)).map(({ start }) => start.line),
      [3, 5],
    );
  });
});
