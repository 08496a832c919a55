// A slice of `npm run oracle:runs`, and the same for programs of the fuzzer.
import assert from "node:assert/strict";
import { join } from "node:path";
import { packageRoot } from "../../../shared/src/assets";
import { generateProgram } from "../fuzz/programs";
import { hasRustc } from "../fuzz/rustc";
import { PRELUDE } from "../fuzz/shapes";
import { compareRuns, sourcesIn } from "../run-oracle/oracle";
import { sharedSolver } from "../support/verify";

describe("confirmed counterexamples", () => {
  before(function () {
    if (!hasRustc()) this.skip();
  });

  it("of the fixtures panic when compiled, and have the values that are shown", async () => {
    const sources = sourcesIn(join(packageRoot(), "test-fixtures", "bugs"));
    const { confirmed, compared, panics, values, differences } = await compareRuns(sources, sharedSolver());
    assert.deepEqual(differences, []);
    assert.equal(compared, confirmed);
    assert.ok(compared >= 20 && panics >= 6 && values >= 150, `${compared} runs, ${panics} panics, ${values} values`);
  });

  it("of generated programs do the same", async () => {
    // Every run breaks this contract, so each program that Portent accepts shows its result and its final values.
    const programs = Array.from(
      { length: 24 },
      (_, i) => `#[ensures(false)]\npub fn p${i}${generateProgram(i + 1).text}`,
    );
    const text = PRELUDE + programs.join("\n");
    const { compared, differences } = await compareRuns([{ name: "generated", text }], sharedSolver());
    assert.deepEqual(differences, []);
    assert.ok(compared >= 8, `only ${compared} were run`);
  });
});
