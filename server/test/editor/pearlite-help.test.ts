// Completion and documentation of Pearlite, from the text alone. `|` marks the cursor.
import assert from "node:assert/strict";
import { complete, describeWord } from "../../src/explain/pearlite-help";

const PRELUDE = "use creusot_std::prelude::*;\n";

function split(marked: string): [string, number] {
  return [marked.replace("|", ""), marked.indexOf("|")];
}

const offered = (marked: string) => complete(...split(PRELUDE + marked)).map(({ name }) => name);
const described = (marked: string) => describeWord(...split(PRELUDE + marked))?.markdown ?? "";

describe("help with Pearlite", () => {
  it("offers attributes after #[", () => {
    assert.ok(offered("#[|").includes("requires"));
    assert.ok(offered("#[ens|]\nfn f() {}").includes("ensures"));
  });

  it("offers the parameters of the next function in a contract that is still open", () => {
    const names = offered("fn g(other: u8) {}\n#[requires(|\nfn f(&self, mut count: std::num::Wrapping<u8>) {}");
    assert.deepEqual(names.slice(0, 3), ["self", "count", "forall"]);
  });

  it("offers the variables before a loop in its invariant", () => {
    const names = offered("fn f(n: u8) { let mut i = 0; #[invariant(i <= |)] while i < n { let later = 1; } }");
    assert.deepEqual(names.slice(0, 3), ["n", "i", "forall"]);
  });

  it("offers logical methods after a dot, in terms only", () => {
    assert.ok(offered("fn f(v: Vec<u8>) { proof_assert!(v@.|) }").includes("subsequence"));
    assert.deepEqual(offered("fn f(v: Vec<u8>) { proof_assert!(true); v.| }"), []);
  });

  it("offers macros at the start of a statement", () => {
    assert.ok(offered("fn f() { let x = 1; pro| }").includes("proof_assert"));
  });

  it("stays out of comments, strings and files without contracts", () => {
    assert.deepEqual(offered("// #[|"), []);
    assert.deepEqual(offered('fn f() { r#"a" #[|"# }'), []);
    assert.deepEqual(complete(...split("#[|")), []);
  });

  it("is not misled by brackets in literals and comments", () => {
    assert.ok(offered("#[requires(c != ')' /* ) */ && |)] fn f<'a>(c: char) {}").includes("exists"));
  });

  it("documents words and operators only where they are Pearlite", () => {
    assert.match(described("#[ensures(|^x == 1)] fn f() {}"), /final value/);
    assert.match(described("#[ensures(a =|=> b)] fn f() {}"), /Implication/);
    assert.match(described("fn f() { snap|shot!(1); }"), /Remembers/);
    assert.equal(described("fn f() { let res|ult = 1 ^ 2; }"), "");
  });
});
