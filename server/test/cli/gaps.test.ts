// A run that covers part of a program names what its proofs took at its word.
import assert from "node:assert/strict";
import { renderHuman } from "../../src/cli/human";
import { matchesAny } from "../../src/cli/selection";
import { buildReport } from "../../src/cli/report";
import type { Report } from "../../../shared/src/report";
import { createSolver } from "../../src/verify/prover";
import { createWorkspace } from "../../src/ide/workspace";
import { scratchFolder } from "../support/scratch";

const SOURCE = `
#[logic] #[ensures(x * 0 == 0)] fn lemma(x: Int) {}
#[logic(open)] fn double(x: Int) -> Int { 2 * x }
#[logic] #[variant(n)] #[requires(n >= 0)] fn down(n: Int) -> Int { if n == 0 { 0 } else { down(n - 1) } }
#[ensures(result@ == 1)] fn one() -> u8 { 1 }
#[ensures(result@ == 1)] fn wrong() -> u8 { 2 }
#[trusted] #[ensures(result@ == 1)] fn believed() -> u8 { 2 }
#[ensures(result@ == 3)] const THREE: u8 = 3;
#[trusted] #[ensures(result@ == 3)] const BELIEVED: u8 = 4;
const PLAIN: u8 = 4;
trait Size {
    #[logic] fn size(self) -> Int;
    #[logic(law)] #[ensures(self.size() >= 0)] fn positive(self);
}
trait Run { fn run(&self); }
struct A;
impl Size for A {
    #[logic] fn size(self) -> Int { 1 }
    #[logic(law)] #[ensures(self.size() >= 0)] fn positive(self) {}
}
impl Run for A { fn run(&self) {} }
struct Guard;
impl Drop for Guard { fn drop(&mut self) {} }
pub fn generic<T: Run>(t: &T) { t.run() }
fn inner() {}
fn helper() { inner() }

pub fn by_lemma() { proof_assert!(lemma(1); double(1) == 2) }
pub fn by_recursion() { proof_assert!(down(0) == 0) }
pub fn by_callee() { assert!(one() == 1) }
pub fn by_failure() { assert!(wrong() == 1) }
pub fn by_trust() { assert!(believed() == 1 && BELIEVED == 3) }
pub fn by_constant() { assert!(THREE < PLAIN) }
#[ensures(a.size() >= 0)] pub fn by_law(a: A) {}
pub fn by_bound() { generic(&A) }
pub fn by_dyn(r: &dyn Run) { r.run() }
pub fn by_destructor(_all: Vec<Guard>) {}
pub fn by_value() { Some(1).map(|_: u8| one()); }
pub fn by_helper() { helper() }
`;

describe("what a run leaves out", () => {
  const scratch = scratchFolder();
  const solver = createSolver({ cache: false, jobs: 1 }, {});
  after(() => solver.dispose());

  async function check(paths: readonly string[], select?: (name: string) => boolean): Promise<Report> {
    const workspace = await createWorkspace({ trigger: "request", vacuity: false }, {}, solver);
    await Promise.all(paths.map((path) => workspace.verifyPath(scratch.path(path), select)));
    await workspace.idle();
    const report = buildReport(workspace, scratch.path("."));
    await workspace.dispose();
    return report;
  }
  const gaps = ({ functions }: Report) =>
    Object.fromEntries(functions.flatMap(({ name, restsOn }) => (restsOn ? [[name, restsOn]] : [])));

  it("names each kind of function that a proof uses", async () => {
    scratch.write({ "a.rs": SOURCE });
    const report = await check(["a.rs"], (name) => name.startsWith("by_"));
    assert.deepEqual(new Set(report.functions.map(({ status }) => status)), new Set(["verified"]));
    assert.deepEqual(gaps(report), {
      by_lemma: ["lemma"],
      by_recursion: ["down"],
      by_callee: ["one"],
      by_failure: ["wrong"],
      by_constant: ["THREE"],
      by_law: ["A::positive"],
      by_bound: ["A::run", "generic"],
      by_dyn: ["A::run"],
      by_destructor: ["Guard::drop"],
      by_value: ["one"],
      by_helper: ["helper", "inner"],
    });
    assert.deepEqual(report.functions.find(({ name }) => name === "by_trust")?.assumes?.toSorted(), [
      "BELIEVED",
      "believed",
    ]);
  });

  it("lists a trusted assertion wherever a proof takes it in", async () => {
    scratch.write({
      "a.rs": `
        use creusot_std::prelude::*;
        fn helper(n: u8) -> u8 { #[trusted] proof_assert!(n@ > 0); 1 / n }
        #[logic] #[ensures(n > 0)] fn lemma(n: Int) { #[trusted] proof_assert!(n > 0); }
        pub fn by_helper(n: u8) -> u8 { helper(n) }
        pub fn by_lemma(n: u8) -> u8 { proof_assert!({ lemma(n@); true }); 1 / n }
        pub fn unaffected() { proof_assert!(true); }`,
    });
    const { functions } = await check(["a.rs"]);
    assert.deepEqual(Object.fromEntries(functions.map(({ name, assumes }) => [name, assumes ?? []])), {
      helper: ["proof_assert! in helper"],
      lemma: ["proof_assert! in lemma"],
      by_helper: ["proof_assert! in helper"],
      by_lemma: ["proof_assert! in lemma"],
      unaffected: [],
    });
  });

  it("lists trusted termination, a trusted reason for a `resolve`, and an `extern_spec!`", async () => {
    scratch.write({
      "a.rs": `
        use creusot_std::{prelude::*, resolve::structural_resolve};
        #[trusted(terminates)] pub fn spins() { loop {} }
        #[check(terminates)] pub fn waits() { spins() }
        pub struct Lease<'a>(pub &'a mut u8);
        impl Resolve for Lease<'_> {
            #[logic(open, prophetic)] fn resolve(self) -> bool { false }
            #[trusted] #[logic(prophetic)] #[requires(structural_resolve(self))] #[ensures(self.resolve())]
            fn resolve_coherence(self) {}
        }
        #[ensures(false)] pub fn ends(lease: Lease) {}
        extern_spec! { impl<T> Vec<T> { #[ensures(result@ == 7)] fn capacity(&self) -> usize; } }
        pub fn measures(items: &Vec<u8>) { assert!(items.capacity() == 7) }`,
    });
    const { functions } = await check(["a.rs"]);
    const assumed = (wanted: string): unknown => functions.find(({ name }) => name === wanted)?.assumes;
    assert.deepEqual(assumed("waits"), ["termination of spins"]);
    assert.deepEqual(assumed("ends"), ["Lease::resolve_coherence"]);
    assert.deepEqual(assumed("measures"), ["extern_spec! of capacity"]);
  });

  it("names only what failed when everything is checked", async () => {
    scratch.write({ "a.rs": SOURCE });
    assert.deepEqual(gaps(await check(["a.rs"])), { by_failure: ["wrong"] });
  });

  it("says so in the summary", async () => {
    scratch.write({ "a.rs": SOURCE });
    const report = await check(["a.rs"], matchesAny(["by_lemma", "by_callee", "by_value", "one"]));
    assert.match(
      renderHuman(report, { colour: false, seconds: 0, source: () => undefined }),
      /^note: the proofs rest on these functions, which this run did not verify: lemma\nok: 4 functions/,
    );
  });

  it("counts a dependency as verified only with the features that it is used with", async () => {
    const manifest = (name: string, rest: string) => `[package]\nname = "${name}"\nedition = "2021"\n${rest}`;
    scratch.write({
      "dep/Cargo.toml": manifest("dep", "[features]\nloud = []"),
      "dep/src/lib.rs": 'pub fn f() { assert!(!cfg!(feature = "loud")) }',
      "app/Cargo.toml": manifest("app", '[dependencies]\ndep = { path = "../dep" }'),
      "app/src/lib.rs": "mod m;\npub fn g() { dep::f() }",
      "app/src/m.rs": "pub fn h() { crate::g() }",
    });
    assert.deepEqual(gaps(await check(["app"])), { g: ["dep::f"] });
    assert.deepEqual(gaps(await check(["app/src/m.rs"])), { "m::h": ["g"] });
    assert.deepEqual(gaps(await check(["app", "dep"])), {});
    scratch.write({
      "app/Cargo.toml": manifest("app", '[dependencies]\ndep = { path = "../dep", features = ["loud"] }'),
    });
    assert.deepEqual(gaps(await check(["app", "dep"])), { g: ["dep::f"] });
  });

  it("checks a file in each crate that includes it", async () => {
    scratch.write({
      "Cargo.toml": '[package]\nname = "app"\nedition = "2021"',
      "src/lib.rs": "mod common;\nconst N: u8 = 1;",
      "src/main.rs": "mod common;\nconst N: u8 = 0;\nfn main() {}",
      "src/common.rs": "pub fn share(x: u8) -> u8 { x / crate::N }",
    });
    for (const path of [".", "src/common.rs"]) {
      const shared = (await check([path])).functions.filter(({ name }) => name === "common::share");
      assert.deepEqual(
        shared.map(({ status }) => status),
        ["failed"],
      );
    }
  });
});
