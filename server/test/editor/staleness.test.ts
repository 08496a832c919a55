// No result is stale: after any edits, a workspace shows what a fresh one does. `SEED` and `RUNS` vary the search.
import assert from "node:assert/strict";
import fc from "fast-check";
import { Buffer } from "../support/buffer";
import { FILES } from "../staleness/project";
import { type Step, Walk } from "../staleness/walk";

const parts = Object.entries(FILES).flatMap(([file, all]) => all.map((versions, part) => ({ file, part, versions })));
const changes: Step[] = parts.flatMap(({ file, part, versions }) =>
  versions.slice(1).map((_, index) => ({ kind: "part", file, part, version: index + 1 }) as const),
);
const SETTINGS: Step[] = [{ strict: true }, { strict: false }, { features: ["wide"] }, { features: [] }].map(
  (options) => ({ kind: "settings", options }),
);

describe("after edits of every kind", () => {
  it("has the results of a fresh run, in a project of several crates", async function () {
    this.timeout(0);
    const step = fc.oneof(
      { weight: 12, arbitrary: fc.constantFrom(...changes) },
      {
        weight: 2,
        arbitrary: fc.constantFrom(...parts).map(({ file, part }): Step => ({ kind: "spacing", file, part })),
      },
      { weight: 1, arbitrary: fc.constantFrom(...SETTINGS) },
    );
    // Most changes break something, so half are taken back, to keep functions that can go stale.
    const moves = fc.array(fc.record({ step, wait: fc.boolean(), undo: fc.boolean() }), {
      minLength: 1,
      maxLength: 12,
      size: "max",
    });
    const property = fc.asyncProperty(moves, async (all) => {
      const walk = await Walk.start();
      try {
        await walk.results();
        for (const [index, { step, wait, undo }] of all.entries()) {
          walk.take(step);
          if (wait || index === all.length - 1) assert.deepEqual(await walk.results(), await walk.freshResults());
          if (undo && step.kind === "part") walk.take({ ...step, version: 0 });
        }
      } finally {
        await walk.end();
      }
    });
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 8),
      plugins: [fc.unbiased()],
    });
  });

  it("follows the body that an erasure is compared with", async () => {
    const buffer = await Buffer.open(`pub fn real(n: u8) -> u8 { n % 5 }
      #[erasure(real)] pub fn proved(n: u8) -> u8 { n % 5 }`);
    assert.equal(buffer.statuses.proved, "verified");
    await buffer.replace("n % 5", "n % 6");
    assert.equal(buffer.statuses.proved, "rejected");
  });

  it("notices that `main` has come to take the tokens", async () => {
    const buffer = await Buffer.open(`use creusot_std::ghost::invariant::Tokens;
      pub fn main() { let _all = (); }
      pub fn restart() { main() }`);
    assert.equal(buffer.statuses.restart, "verified");
    await buffer.replace("_all = ()", "_all = Tokens::new()");
    assert.equal(buffer.statuses.restart, "rejected");
  });

  it("tells an older dialect from code, and not from a string or a comment", async () => {
    const buffer = await Buffer.open(`mod inner { #[logic] pub fn two() -> Int { 2 } }
      #[ensures(inner::two() == 2)] pub fn peeks() {}
      pub fn note() -> &'static str { /* Seq::EMPTY */ "#[predicate] // ShallowModel" }
      #[logic] fn other() -> bool { pearlite! { Seq::<Int>::empty().len() == 0 } }`);
    assert.notEqual(buffer.statuses.peeks, "verified");
    await buffer.replace("Seq::<Int>::empty()", "{ let s: Seq<Int> = Seq::EMPTY; s }");
    assert.equal(buffer.statuses.peeks, "verified");
    await buffer.replace("= Seq::EMPTY", "= Seq::empty()");
    assert.notEqual(buffer.statuses.peeks, "verified");
  });
});
