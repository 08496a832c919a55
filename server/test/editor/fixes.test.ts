// Each quick fix is applied as an editor would apply it, and the result is verified.
import assert from "node:assert/strict";
import { repair } from "../support/fixes";
import { LOOPS } from "../support/loops";

async function assertRepairs(source: string, title: RegExp, line: string) {
  const { titles, text, errors } = await repair(source, title);
  assert.ok(text.includes(line), `offered ${JSON.stringify(titles)}, and gave:\n${text}`);
  assert.deepEqual(errors, []);
}

async function assertOffersNo(source: string, title: RegExp) {
  const { titles, errors } = await repair(source, /^$/);
  assert.notDeepEqual(errors, []);
  assert.deepEqual(
    titles.filter((each) => title.test(each)),
    [],
  );
}

describe("quick fixes", () => {
  describe("for a missing precondition", () => {
    it("bounds an index", () =>
      assertRepairs(
        "\npub fn at(v: &Vec<u8>, i: usize) -> u8 {\n    v[i]\n}",
        /requires/,
        "#[requires(i@ < v@.len())]\npub fn",
      ));

    it("rules out an overflow behind a borrow", () =>
      assertRepairs("\npub fn bump(n: &mut u8) {\n    *n += 1;\n}", /requires/, "#[requires((*n)@ + 1 <= "));

    it("looks through a call", () =>
      assertRepairs("\npub fn last(v: &[u8]) -> usize {\n    v.len() - 1\n}", /requires/, "v@.len() - 1"));

    it("rules out the way to a panic", () =>
      assertRepairs(
        "\npub fn check(n: u8) {\n    if n > 9 {\n        panic!()\n    }\n}",
        /requires/,
        "#[requires(n@ <= 9)]",
      ));

    it("unwraps an option", () =>
      assertRepairs("\npub fn get(o: Option<u8>) -> u8 {\n    o.unwrap()\n}", /requires/, "#[requires(o != None)]"));

    it("offers none that no caller could meet", () =>
      assertOffersNo("\n#[requires(n@ == 255)]\npub fn next(n: u8) -> u8 {\n    n + 1\n}", /requires/));
  });

  describe("for a loop", () => {
    it("finds a bound", () => assertRepairs(LOOPS.count ?? "", /invariant/, "    #[invariant(i@ <= n@)]\n    while"));

    it("finds the postcondition over a prefix", () =>
      assertRepairs(LOOPS.find ?? "", /invariant/, "#[invariant(forall<j: Int> 0 <= j && j < i@ ==> s@[j] != x)]"));

    it("offers none when the code is wrong", () =>
      assertOffersNo((LOOPS.count ?? "").replace("    i\n}", "    i / 2\n}"), /invariant/));
  });

  describe("for a prophecy in plain logic", () => {
    const source = (attribute: string) => `\n${attribute}\npub fn last(r: &mut u8) -> u8 {\n    pearlite! { ^r }\n}`;
    it("adds the word", () => assertRepairs(source("#[logic]"), /prophetic/, "#[logic(prophetic)]"));
    it("keeps the other words", () =>
      assertRepairs(source("#[logic(open)]"), /prophetic/, "#[logic(open, prophetic)]"));
    it("offers none for a snapshot", () =>
      assertOffersNo("\npub fn see(r: &mut u8) {\n    snapshot!(^r);\n}", /prophetic/));
  });

  describe("for a missing variant", () => {
    it("finds one for a recursion", () =>
      assertRepairs(
        "\n#[logic]\npub fn span(from: Int, to: Int) -> Int {\n    if from >= to { 0 } else { 1 + span(from + 1, to) }\n}",
        /variant/,
        "#[variant(to - from)]\npub fn",
      ));

    it("finds one for each loop", () =>
      assertRepairs(
        `\n#[check(terminates)]\npub fn both(n: u8, mut k: u8) {
    let mut i = 0;
    while i < n {
        i += 1;
    }
    while k > 0 {
        k -= 1;
    }\n}`,
        /variant/,
        "#[variant(n@ - i@)]",
      ));

    it("offers none for what does not end", () =>
      assertOffersNo("\n#[logic]\npub fn down(n: Int) -> Int {\n    down(n - 1)\n}", /variant/));
  });

  describe("as proof steps", () => {
    const source = `
#[logic]
pub fn magnitude(n: Int) -> Int {
    if n < 0 { -n } else { n }
}

#[ensures(n@ >= 0 ==> result@ == n@)]
pub fn absolute(n: i8) -> i16 {
    if n < 0 { -(n as i16) } else { n as i16 }
}

#[ensures(result@ == magnitude(n@))]
pub fn widen(n: i8) -> i16 {
    let wide = absolute(n);
    wide
}`;

    it("asserts the clause where it is due", async () => {
      const { text, errors } = await repair(source, /^Assert/);
      assert.ok(text.includes("    proof_assert!(wide@ == magnitude(n@));\n    wide\n"), text);
      assert.deepEqual(errors, ["assertion"]);
    });

    it("splits on a case, of which one is proved", async () => {
      const { text, errors } = await repair(source, /^Split/);
      assert.ok(text.includes("proof_assert!(!(n@ < 0) ==> wide@ == magnitude(n@));"), text);
      assert.deepEqual(errors, ["assertion"]);
    });

    it("offers none for a goal that a run breaks", () =>
      assertOffersNo(source.replace("= absolute(n)", "= n as i16"), /^(Assert|Split|Unfold)/));

    it("offers none for a bug that takes some rounds", () =>
      assertOffersNo(
        `\n#[ensures(result == n)]\npub fn count(n: u8) -> u8 {
    let mut i = 0;
    while i < n && i < 4 {
        i += 1;
    }
    i\n}`,
        /^(Assert|Split|Unfold)/,
      ));

    it("writes no assertion that is false where it would stand", () =>
      assertOffersNo(
        `\n#[ensures(true)]\npub fn reset(x: &mut u8) -> bool {\n    *x = 0;\n    true\n}

#[ensures((^x)@ == 0)]\npub fn clear(x: &mut u8) -> bool {\n    reset(x)\n}`,
        /^(Assert|Split)/,
      ));

    it("unfolds a definition", async () => {
      const { text } = await repair(source, /^Unfold/);
      assert.ok(text.includes("proof_assert!(magnitude(n@) == (if n@ < 0 { -n@ } else { n@ }));"), text);
    });
  });
});
