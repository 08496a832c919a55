// Code that is being typed: one mistake gives one error, at the mistake, and the rest of the function keeps its hovers.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { damageAround, loadTreeSitter } from "../../src/syntax/incremental";
import { Buffer, FILE } from "../support/buffer";
import { typeOut } from "../support/typing";

const PROGRAM = readFileSync(join(__dirname, "half-typed.rs"), "utf8");

/** Each line with the function that it is a part of, and the hovers that must outlast it. */
const LINES: readonly (readonly [line: string, owner: string, hovers: Readonly<Record<string, string>>])[] = [
  ["let item = self.items[index];", "Stack::count", { "mut |found": "found: usize", "== |wanted": "wanted: u32" }],
  ['assert!(item <= item, "so");', "Stack::count", { "|item == wanted": "item: u32" }],
  ["if item == wanted { found += 1; }", "Stack::count", { "|index += 1": "index: usize" }],
  ["proof_assert!(found@ <= index@ + 1);", "Stack::count", { "let |item": "item: u32" }],
  ["#[invariant(found@ <= index@)]", "Stack::count", { "let |item": "item: u32" }],
  ["index < self.items.len()", "Stack::count", { "let |item": "item: u32" }],
  ["wanted: u32", "Stack::count", { "mut |found": "found: usize" }],
  ["Step::Push(value) => stack.push(value),", "apply", { "match |step": "step: Step" }],
  ["#[requires(self.has_room())]", "Stack::push", { "let |half": "half: u32" }],
  ["pub limit: usize,", "Stack::push", { "let |half": "half: u32" }],
  ["Push(u32),", "apply", { "apply(|stack: ": "stack: &mut Stack" }],
  ["pub fn spare(n: u8) -> u8 { n }", "spare", { "match |step": "step: Step" }],
];

describe("half-typed code", () => {
  before(loadTreeSitter);

  async function opened(before: string, after: string): Promise<Buffer> {
    const buffer = await Buffer.open(PROGRAM, { vacuity: false });
    await buffer.replace(before, after);
    return buffer;
  }

  /** Each error that is not stale, with the text that it points at and the rest of that line. */
  function errors({ results, text }: Buffer): string[] {
    const lines = text.split("\n");
    return results.problems
      .filter(({ severity, stale }) => severity === "error" && !stale)
      .map(({ message, range: { start } }) => `${message}: ${lines[start.line]?.slice(start.character) ?? ""}`);
  }

  for (const [line, owner, hovers] of LINES) {
    it(`follows \`${line}\` key by key`, async () => {
      const { workspace } = await Buffer.open(PROGRAM, { vacuity: false });
      for (const closes of /[([{]/.test(line) ? [false, true] : [false]) {
        const typing = { file: FILE, text: PROGRAM, line, probes: Object.keys(hovers), closes };
        const strokes = await typeOut(workspace, typing);
        const broken = strokes.filter((stroke) => stroke.errors.some(({ code }) => code === "syntax"));
        assert.ok(broken.length > 0);
        for (const { typed, errors: shown, verified } of broken) {
          assert.deepEqual(
            shown.map((error) => error.line),
            [0],
            typed,
          );
          assert.ok(!verified.includes(owner), typed);
        }
        for (const { typed, hovers: shown } of strokes) {
          assert.deepEqual(
            shown.map((title) => title?.split(",")[0]),
            Object.values(hovers),
            typed,
          );
        }
        assert.deepEqual(strokes.at(-1)?.errors, []);
      }
    });
  }

  for (const [mistake, before, after, error] of [
    ["an open brace", "found += 1; }", "found += 1;", "this `{` is never closed: { found += 1;"],
    ["a stray brace", "let mut index = 0;", "let mut index = 0; }", "this `}` closes nothing: }"],
    ["an open string", "let mut index = 0;", 'let mut index = "0;', 'this string is never closed: "0;'],
    ["a missing value", "let mut found = 0;", "let mut found =", "expected an expression after this: ="],
    ["a line that runs on", "if item == wanted { found += 1; }", "self.", "this statement is not finished: ."],
  ] as const) {
    it(`points at ${mistake}`, async () => {
      const buffer = await opened(before, after);
      assert.deepEqual(errors(buffer), [error]);
      assert.match(buffer.hover("&self, |wanted") ?? "", /^wanted: u32/);
    });
  }

  it("reads a function whose header has lost its end", async () => {
    const buffer = await Buffer.open(PROGRAM, { vacuity: false });
    for (const end of [", wan", ", wanted: u32", ", wanted: u32) ->", ", wanted: u32) -> usize"]) {
      await buffer.set(PROGRAM.replace(", wanted: u32) -> usize {", end)).idle();
      assert.equal(errors(buffer).length, 1, end);
      assert.match(buffer.hover("let |item") ?? "", /^item: u32/, end);
    }
  });

  it("shows values and contracts around two mistakes, and says what it left out", async () => {
    const buffer = await opened("let half = item / 2;", "let one = ;\n        let half = item / 2;\n        half.(;");
    assert.match(
      buffer.hover("push(|half)") ?? "",
      /^half: u32\n[^]*item \/ 2\n\nwithout what is unfinished on lines 25, 27$/,
    );
    assert.match(buffer.hover("items.|push(half)") ?? "", /#\[ensures/);
    assert.equal(buffer.statuses["Stack::push"], "rejected");
  });

  it("does not take a half-typed variable for the one that it hides", async () => {
    const buffer = await opened("let half = item / 2;", "let item: Ve = 1;\n        let half = item;");
    assert.deepEqual(buffer.workspace.definition(FILE, buffer.at("half = |item"))?.range.start, buffer.at("|item: Ve"));
  });

  it("proves nothing about a type whose invariant is half typed", async () => {
    const impl = "impl Invariant for Stack< {\n    #[logic(open)]\n    fn invariant(self) -> bool { false }\n}\n\n";
    const buffer = await opened("pub enum", `${impl}pub enum`);
    const verified = buffer.results.functions.filter(({ status }) => status === "verified");
    assert.deepEqual(
      verified.map(({ name }) => name),
      ["spare"],
    );
  });

  it("keeps a function with the half-typed clause above it", async () => {
    const buffer = await Buffer.open(PROGRAM, { vacuity: false });
    for (const clause of ["ensures(false)]", "#[ensures(false)])", "#[ensures(false)];", "#[ensures(false)]\np"]) {
      await buffer.set(PROGRAM.replace("pub fn spare", `${clause}\npub fn spare`)).idle();
      assert.equal(buffer.statuses.spare, "rejected", clause);
      assert.equal(errors(buffer).length, 1, clause);
      assert.match(buffer.hover("{ |n }") ?? "", /^n: u8/, clause);
    }
  });

  it("asks tree-sitter for what is missing, and for the construct that is broken", () => {
    const body = "fn f() {\n    let a = 1\n    let b = 2;\n}";
    assert.deepEqual(damageAround(body, body.indexOf("1")).missing, [{ at: body.indexOf("1") + 1, token: ";" }]);
    const fields = "struct S {\n    a: Vec<\n        u8,\n    > + +,\n    b: u8,\n}";
    const { errors: skipped } = damageAround(fields, fields.indexOf("+"));
    assert.ok(skipped.some(({ start, end }) => fields.slice(start, end) === "+ +"));
  });
});
