// Holds the reading of projects against Cargo and rustc, on a few generated workspaces.
import assert from "node:assert/strict";
import { hasCargo } from "../cargo-oracle/cargo";
import { compareSeed } from "../cargo-oracle/compare";

const FIRST = Number(process.env.SEED ?? 1);
const COUNT = 12;

describe("the comparison with Cargo", () => {
  it("finds no difference in generated workspaces", function () {
    if (!hasCargo()) this.skip();
    const outcomes = Array.from({ length: COUNT }, (_, index) => compareSeed(FIRST + index));
    const compared = outcomes.filter((outcome) => "differences" in outcome);
    assert.deepEqual(
      compared.flatMap(({ differences }) => differences),
      [],
    );
    assert.ok(compared.reduce((sum, { crates }) => sum + crates, 0) >= COUNT);
  });
});
