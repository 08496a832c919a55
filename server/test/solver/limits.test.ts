// Helpers that call helpers grow exponentially, and must not hang the verifier.
import assert from "node:assert/strict";
import { Buffer, FILE } from "../support/buffer";

function tower() {
  const level = (n: number) => `fn h${n}(x: u8) -> u8 { ${n === 0 ? "x" : `h${n - 1}(h${n - 1}(x))`} }`;
  return `${Array.from({ length: 31 }, (_, n) => level(n)).join("\n")}
#[ensures(result == x)]
pub fn top(x: u8) -> u8 { h30(x) }`;
}

async function codesOnTheLastLines(source: string) {
  const { workspace } = await Buffer.open(source, { timeoutSeconds: 1, vacuity: false });
  const { problems } = workspace.results(FILE);
  await workspace.dispose();
  return problems.filter(({ range }) => range.start.line > 30).map(({ code }) => code);
}

describe("a tower of helpers", () => {
  it("is seen through only so far", async () => {
    assert.deepEqual(await codesOnTheLastLines(tower()), ["postcondition"]);
  });
});
