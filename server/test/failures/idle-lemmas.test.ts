// A goal that fails after a lemma whose precondition is not met says so.
import assert from "node:assert/strict";
import { Buffer } from "../support/buffer";

const program = (bound: string) => `use creusot_std::prelude::*;
#[logic(opaque)]
fn is_good(n: Int) -> bool { dead }
#[trusted]
#[logic]
#[requires(0 <= n)]
#[requires(n < 10)]
#[ensures(is_good(n))]
fn digits_are_good(n: Int) {}
#[requires(x@ < ${bound})]
#[ensures(is_good(x@) && x@ != 3)]
pub fn user(x: u8) {
    snapshot!(digits_are_good(x@));
}
`;

describe("a lemma that is called in vain", () => {
  async function notesOf(bound: string) {
    const { results, workspace } = await Buffer.open(program(bound), { timeoutSeconds: 1 });
    await workspace.dispose();
    assert.notEqual(results.problems.length, 0);
    return results.problems.flatMap(({ notes }) => notes.filter((note) => note.includes("digits_are_good")));
  }

  it("is named, with the clause that is not met", async () => {
    assert.deepEqual(await notesOf("20"), [
      "the call of `digits_are_good` may tell nothing, as its precondition was not proved there: `n < 10`",
    ]);
  });

  it("is not blamed for another failure", async () => {
    assert.deepEqual(await notesOf("10"), []);
  });
});
