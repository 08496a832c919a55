// One mistake gives one error. What depends on the broken item is stale, and is verified again once that is mended.
import assert from "node:assert/strict";
import { Buffer, FILE } from "../support/buffer";
import { sharedSolver, testWorkspace } from "../support/verify";

const SOURCE = `use creusot_std::prelude::*;
pub struct Small {
    pub n: u8,
}
impl Invariant for Small {
    #[logic(open)]
    fn invariant(self) -> bool { pearlite! { self.n@ < limit() } }
}
#[logic(open)]
pub fn limit() -> Int { 10 }
#[ensures(result@ <= 1)]
pub fn one() -> u8 { 1 }
fn half(x: u8) -> u8 { x / 2 }
pub fn next(s: &Small) -> u8 { s.n + 1 }
pub fn two() -> u8 { one() + 1 }
pub fn halves(x: u8) -> u8 { half(x) + half(x) }
pub fn apart() {}
pub fn wrong(x: u8) -> u8 { x + 1 }
`;

const MISTAKES = [
  ["a half-typed field", "    pub n", "    pub unfinished\n    pub n", "next"],
  ["a field of an unknown type", "    pub n", "    pub more: Ve,\n    pub n", "next"],
  ["a half-typed impl", "impl Invariant for Small", "impl Invariant for", "next"],
  ["a half-typed logic function", "{ 10 }", "{ 10 + }", "next"],
  ["a half-typed clause", "result@ <= 1", "result@ <=", "two"],
  ["a clause with an unknown name", "result@ <= 1", "result@ <= lim", "two"],
  ["a half-typed signature", "one() -> u8", "one(x) -> u8", "two"],
  ["a half-typed helper", "x / 2", "x / ", "halves"],
] as const;

function errors({ results }: Buffer) {
  return results.problems.filter(({ severity, stale }) => severity === "error" && !stale);
}

describe("while an item is broken", () => {
  for (const [name, before, after, dependent] of MISTAKES) {
    it(`shows one error for ${name}`, async () => {
      const buffer = await Buffer.open(SOURCE);
      await buffer.replace(before, after);
      const shown = errors(buffer).filter(({ code }) => code !== "overflow");
      assert.equal(shown.length, 1, shown.map(({ message }) => message).join("\n"));
      const result = buffer.results.functions.find((each) => each.name === dependent);
      assert.deepEqual([result?.status === "verified", result?.stale, result?.goals.length !== 0], [false, true, true]);
      assert.equal(buffer.statuses.apart, "verified");
      await buffer.set(SOURCE).idle();
      assert.equal(buffer.statuses[dependent], "verified");
      assert.equal(errors(buffer).length, 1);
    });
  }

  it("keeps the error of a function that does not depend on it", async () => {
    const buffer = await Buffer.open(SOURCE);
    await buffer.replace("    pub n", "    pub unfinished\n    pub n");
    assert.equal(buffer.statuses.wrong, "failed");
  });
});

describe("a goal that is still being tried", () => {
  it("is not an error", async () => {
    const workspace = await testWorkspace(
      {},
      {},
      {
        warmUp: () => undefined,
        statistics: sharedSolver().statistics,
        prove: (_query, options) =>
          new Promise((resolve) => {
            options?.onStillTrying?.();
            options?.signal?.addEventListener("abort", () => resolve({ status: "cancelled", ms: 0 }));
          }),
      },
    );
    workspace.setDocument(FILE, "#[ensures(result > x)] fn more(x: u8) -> u8 { x | 1 }", 1);
    while (workspace.results(FILE).problems.length === 0) await new Promise((resolve) => setImmediate(resolve));
    assert.deepEqual(
      workspace.results(FILE).problems.map(({ severity }) => severity),
      ["info"],
    );
    await workspace.dispose();
  });
});
