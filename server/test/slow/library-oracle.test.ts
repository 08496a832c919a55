// Runs a slice of the library's contracts against the real std, and shows that the oracle notices a false one.
import assert from "node:assert/strict";
import { qualifiedName } from "../../src/names/path";
import { Library } from "../contracts/instances";
import { survey } from "../contracts/survey";
import { hasRustc } from "../fuzz/rustc";

const SEED = Number(process.env.SEED ?? 1);

/** An `extern_spec!` takes the place of the library's contract. Each of these is wrong in one way. */
const PLANTED = `
use creusot_std::prelude::*;
extern_spec! {
    impl<T> Vec<T> {
        #[ensures((^self)@.len() == self@.len() + 1)]
        fn insert(&mut self, index: usize, value: T);

        #[ensures((^self)@ == self@.push_front(value))]
        fn push(&mut self, value: T);
    }

    impl<T> Option<T> {
        #[ensures(^self == *self)]
        fn insert(&mut self, value: T) -> &mut T;

        #[ensures(resolve(f))]
        fn or_else<F: FnOnce() -> Option<T>>(self, f: F) -> Option<T>;
    }
}`;

describe("the library's contracts against std", () => {
  before(function () {
    if (!hasRustc()) this.skip();
  });

  it("hold on a slice of the functions", function () {
    this.timeout(300_000);
    const { reached, findings } = survey({ seed: SEED, runs: 10, instances: 1, share: 0.02 });
    assert.deepEqual(findings, []);
    assert.ok(reached.size >= 15, [...reached].map(qualifiedName).join());
  });

  it("are found out when they are false", function () {
    this.timeout(300_000);
    const only = /::(Vec|Option)::(insert|push|pop|or_else)$/;
    const { findings } = survey({ seed: 1, runs: 30, instances: 1, share: 1, only }, new Library(PLANTED));
    const found = findings.map((finding) => /^<(\w+).*?>::(\w+).* (panics|differs):/.exec(finding)?.slice(1).join(" "));
    assert.deepEqual(found.sort(), [
      "Option insert differs",
      "Option or_else differs",
      "Vec insert panics",
      "Vec push differs",
    ]);
  });
});
