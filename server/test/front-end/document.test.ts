// An edit re-parses only what it touches, and leaves the document as a fresh parse would.
import assert from "node:assert/strict";
import fc from "fast-check";
import { Reads } from "../../src/db/reads";
import type { Item } from "../../src/syntax/ast";
import { Document, parseCounts } from "../../src/syntax/document";
import { editedBodyStart, loadTreeSitter } from "../../src/syntax/incremental";
import { isBalanced } from "../../src/syntax/outline";
import { layout } from "../support/syntax";

const SAMPLE = `#![allow(unused)]
use creusot_std::prelude::*;

/// Adds one. 🦀
#[requires(x@ < 9)]
fn first(x: u8) -> u8 {
    x + 1
}

mod inner {
    #![allow(dead_code)]
    pub struct S<'a>(&'a str);

    impl S<'_> {
        fn second(&self) -> char {
            if self.0 == r#"}"# { '{' } else { '}' }
        }

        fn third() {}
    }
}

fn last() {
    /* ) */ first(1);
}
`;

function allItems(items: readonly Item[]): Item[] {
  return items.flatMap((item) => [item, ...allItems(("items" in item && item.items) || [])]);
}

/** Updates the document, and says which of its readers that outdates: those of the items, or of some bodies. */
function update(document: Document, text: string): string {
  const lists = new Reads();
  const bodies = lists
    .during(() => allItems(document.items))
    .filter((item) => item.kind === "fn")
    .map((item) => {
      const reads = new Reads();
      reads.during(() => item.body);
      return { name: item.ident.name, reads };
    });
  document.update(text);
  if (!lists.isCurrent()) return "items";
  const names = bodies.flatMap(({ name, reads }) => (reads.isCurrent() ? [] : name));
  return names.length > 0 ? `bodies ${names.join(" ")}` : "moved";
}

/** What an update outdates, and how many headers and bodies it parses. */
function edit(document: Document, from: string, to: string): string {
  layout(document);
  const before = { ...parseCounts };
  const change = update(document, document.text.replace(from, to));
  layout(document);
  const counts = `${parseCounts.items - before.items}/${parseCounts.bodies - before.bodies}`;
  assert.deepEqual(layout(document), layout(new Document("test.rs", document.text)));
  return `${change} ${counts}`;
}

function behavesIncrementally(): void {
  const sample = (): Document => new Document("test.rs", SAMPLE);

  it("replaces only the body that changes", () => {
    const document = sample();
    assert.equal(edit(document, "x + 1", "x + 1 + 0"), "bodies first 0/1");
    assert.equal(edit(document, "'{'", "'('"), "bodies second 0/1");
    assert.equal(edit(document, "first(1)", ""), "bodies last 0/1");
  });

  it("keeps the other functions while one has an open brace", () => {
    const document = sample();
    assert.equal(edit(document, "x + 1", "if x > 0 { x"), "bodies first 0/1");
    assert.equal(edit(document, "first(1)", "first(2)"), "bodies last 0/1");
    assert.equal(edit(document, "{ x", "{ x } else { 0 }"), "bodies first 0/1");
  });

  it("parses nothing for a comment between items, or for moving a function", () => {
    assert.equal(edit(sample(), "Adds one", "Adds 1\n// fn {"), "moved 0/0");
    assert.equal(
      edit(new Document("test.rs", "fn a() {} fn b() {}"), "fn a() {} fn b() {}", "fn b() {}\nfn a() {}"),
      "items 0/0",
    );
  });

  it("reports a move past a macro, whose scope is textual", () => {
    const [macro, fn] = ["macro_rules! m { () => {} }", "fn a() { m!() }"];
    assert.equal(edit(new Document("test.rs", macro + fn), macro + fn, fn + macro), "items 0/0");
  });

  it("parses one header for a change of contract or signature", () => {
    assert.match(edit(sample(), "< 9", "< 8"), /^items 1\//);
    assert.match(edit(sample(), "third()", "third(x: u8)"), /^items 1\//);
    assert.match(edit(sample(), "allow(dead_code)", "cfg(test)"), /^items/);
  });

  it("keeps an item in which only comments and blanks change", () => {
    const document = sample();
    assert.equal(edit(document, "&'a str", "&'a\n  // The text.\n  str"), "moved 0/0");
    assert.equal(edit(document, "impl S", "impl /* for */ S"), "moved 0/0");
    assert.match(edit(document, "  str", "  mut str"), /^items 1\//);
  });

  it("ends as a fresh parse when typed a character at a time", () => {
    const document = new Document("test.rs", "");
    for (let length = 1; length <= SAMPLE.length; length++) {
      document.update(SAMPLE.slice(0, length));
      layout(document);
    }
    assert.deepEqual(layout(document), layout(sample()));
  });

  it("agrees with a fresh parse through random edits, and shows every imbalance", () => {
    const pieces = [
      "{",
      "}",
      "(",
      ")",
      "[",
      '"',
      "'",
      "/*",
      "*/",
      "//",
      "\n",
      ";",
      "#[",
      "#![a]",
      "fn g() {}",
      "impl T {",
      "} fn h() {",
      "x",
      "",
    ];
    const edits = fc.array(
      fc.tuple(fc.integer({ min: 3, max: SAMPLE.length }), fc.nat(6), fc.constantFrom(...pieces)),
      { maxLength: 6 },
    );
    const property = fc.property(edits, (steps) => {
      const document = sample();
      for (const [at, removed, inserted] of steps) {
        const before = layout(document).map((line) => line.replace(/\d+-\d+/g, ""));
        const change = update(document, document.text.slice(0, at) + inserted + document.text.slice(at + removed));
        const now = layout(document);
        if (change === "moved")
          assert.deepEqual(
            now.map((line) => line.replace(/\d+-\d+/g, "")),
            before,
          );
        assert.deepEqual(now, layout(new Document("test.rs", document.text)));
        if (!isBalanced(document.text)) assert.ok(now.some((line) => /^broken|syntax at/.test(line)));
      }
      document.update(SAMPLE);
      assert.deepEqual(layout(document), layout(sample()));
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 100) });
  });
}

describe("documents", () => {
  describe("without tree-sitter", behavesIncrementally);

  describe("with tree-sitter", () => {
    before(loadTreeSitter);

    it("finds the body that an edit lies in", () => {
      const owner = {};
      for (const text of [SAMPLE, SAMPLE.replace("x + 1", "x + 1 + 2")]) {
        const at = text.indexOf("first(1)");
        assert.equal(editedBodyStart(owner, text, { start: at, oldEnd: at, newEnd: at + 1 }), text.lastIndexOf("{"));
      }
    });

    behavesIncrementally();
  });
});
