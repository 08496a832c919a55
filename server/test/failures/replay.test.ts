// Counterexamples are run, to tell a real failure from a specification that says too little.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Workspace } from "../../src/ide/api";
import { hasRustc } from "../fuzz/rustc";
import { eraseSpecifications } from "../mir-oracle/erase";
import { testWorkspace } from "../support/verify";

/** The start of a function's name says what the replay of each of its counterexamples must show. */
const EXPECTED = { panics: "confirmed", wrong: "confirmed", fine: "weak-specification", stuck: "not-replayed" };

const SOURCE = `
pub fn panics_overflow(x: u8) -> u8 { x + 1 }
pub fn panics_division(x: i8, y: i8) -> i8 { if x < 0 { 0 } else { x / y } }
pub fn panics_shift(x: u8, by: u32) -> u8 { x << by }
pub fn panics_index(v: &Vec<u8>, i: usize) -> u8 { v[i] }
pub fn panics_slice(v: &mut [u8]) { v[2] = 0; }
pub fn panics_unwrap(o: Option<(u8, bool)>) -> u8 { o.unwrap().0 }
pub fn panics_in_a_closure(o: Option<u32>) -> Option<u32> { o.map(|n| n + 1) }
pub fn panics_explicitly(c: char) { if c > 'x' { panic!() } }
pub fn panics_after_a_pop(mut v: Vec<u8>) -> u8 { v.push(1); v.pop(); v.pop().unwrap() }

pub fn wrong_assertion(x: u8) { assert!(x > 3); }
#[ensures(^a == *a)]
pub fn wrong_returned_borrow(a: &mut u32) -> &mut u32 { a }
#[requires(v@.len() > 1)]
#[ensures((^v)@ == v@)]
pub fn wrong_swap(v: &mut Vec<u8>) { v.swap(0, 1); }
#[ensures(result@ == 0)]
pub fn wrong_closure(x: u8) -> u8 { let mut n = 0; let mut set = |a| n = a; set(x); n }
#[ensures(result == None)]
pub fn wrong_map(x: Option<u8>) -> Option<u8> { x.map(|a| a / 2) }
#[ensures(result == x)]
pub fn wrong_generic<T>(x: T, y: T) -> T { y }
#[ensures(^b == *b)]
pub fn wrong_stored_borrow<'a>(slot: &mut &'a mut u8, b: &'a mut u8) { *slot = b; }
#[ensures(result == x)]
pub fn wrong_in_the_third_round<T: Copy>(x: T, y: T, n: u8) -> T {
    let mut last = x;
    for i in 1..=n { if i == 3 { last = y; } }
    last
}
#[requires(x@ > 0)]
pub fn positive(x: u8) {}
pub fn wrong_argument(x: u8) { positive(x) }
pub fn wrong_invariant(n: u8) {
    let mut i = 0;
    #[invariant(i@ < 1)]
    while i < n { i += 1; }
}

#[ensures(true)]
pub fn vague(x: u8) -> u8 { x }
#[ensures(result == x)]
pub fn fine_callee(x: u8) -> u8 { vague(x) }
#[requires(n@ > 2)]
#[ensures(result == n)]
pub fn fine_range(n: u8) -> u8 {
    let mut count = 0;
    #[invariant(count@ <= produced.len())]
    for _ in 0..n { count += 1; }
    count
}
#[requires(v@.len() > 1)]
#[ensures(forall<i> 0 <= i && i < v@.len() ==> (^v)@[i]@ == 0)]
pub fn fine_iter_mut(v: &mut Vec<u8>) {
    #[invariant(true)]
    for x in v.iter_mut() { *x = 0; }
}

pub fn fine_old(x: &mut u8) {
    *x = vague(*x) / 2;
    proof_assert!((*x)@ == old((*x)@) / 2);
}
#[ensures(true)]
pub fn same(x: &mut u8) -> &mut u8 { x }
#[requires((^x)@ == 3)]
#[ensures((^result)@ == 3)]
pub fn fine_prophetic_precondition(x: &mut u8) -> &mut u8 { same(x) }

#[trusted]
pub fn zero(x: &mut u8) { *x = 0 }
#[ensures((^x)@ == 0)]
pub fn stuck_on_what_a_trusted_callee_writes(x: &mut u8) { zero(x) }
#[trusted]
pub fn three() -> u8 { 3 }
pub fn stuck_on_a_trusted_callee_with_code() { assert!(three() == 3); }
#[trusted]
pub fn any<T>() -> T { unimplemented!() }
#[trusted]
#[ensures(result@ < 10)]
pub fn digit() -> u8 { todo!() }
pub fn wrong_for_some_results_of_a_stub() { if any() { assert!(digit() + 2 * digit() != 27); } }
#[trusted]
#[logic(opaque)]
pub fn is_lucky(n: u8) -> bool { dead }
#[trusted]
#[ensures(is_lucky(result))]
pub fn lucky() -> u8 { unimplemented!() }
pub fn stuck_on_a_stub_whose_contract_cannot_be_run() { assert!(lucky() == 7); }
#[ensures(result)]
pub fn stuck_on_an_unknown_impl<T: Source>(source: &T) -> bool { source.get() }
pub fn past_an_open_call(x: u8) {
    let huge = usize::MAX - x as usize;
    let _path = std::path::PathBuf::with_capacity(huge);
    assert!(x != 3);
}
pub trait Source { fn get(&self) -> bool; }
#[ensures(result@ == 0)]
pub fn stuck_in_a_long_loop() -> u32 {
    let mut i = 0;
    #[invariant(true)]
    while i < 4_000_000_000 { i += 1; }
    i
}

use std::{cell::{Cell, RefCell}, rc::Rc};
pub fn panics_under_a_guard(x: u8) { let c = RefCell::new(x); let r = c.borrow(); *c.borrow_mut() = *r; }
pub fn wrong_through_a_clone() { let a = Rc::new(Cell::new(1)); a.clone().set(2); assert!(a.get() == 1); }
pub fn wrong_after_a_drop() { let a = Rc::new(1); { let _b = a.clone(); } assert!(Rc::strong_count(&a) == 2); }
pub fn wrong_if_aliased(a: &Cell<u8>, b: &Cell<u8>) { a.set(1); b.set(2); assert!(a.get() == 1); }
pub fn wrong_if_apart_too(a: &Cell<u8>, b: &Cell<u8>) { assert!(a.get() != b.get()); }
pub fn wrong_if_borrowed(c: &RefCell<u8>) { *c.borrow_mut() = 0; }
pub fn stuck_after_a_callback() { let c = Cell::new(0); Some(1).map(|n| c.set(n)); assert!(c.get() == 1); }
pub fn stuck_on_repeated_cells() { let a = [const { Cell::new(0) }; 2]; a[0].set(1); assert!(a[1].get() == 0); }
pub fn stuck_after_a_lost_guard() { let c = RefCell::new(0); let _i = Err::<u8, _>(c.borrow()).into_iter(); assert!(c.try_borrow_mut().is_ok()); }
pub struct Setter<'a>(&'a Cell<u8>);
impl Drop for Setter<'_> { fn drop(&mut self) { self.0.set(1) } }
pub fn stuck_after_a_destructor() { let c = Cell::new(0); { let _s = Setter(&c); } assert!(c.get() == 1); }
pub fn stuck_after_the_library_drops() { let a = Rc::new(1); vec![a.clone()].clear(); assert!(Rc::strong_count(&a) == 1); }
`;

describe("replay", function () {
  this.timeout(120_000);
  const folder = mkdtempSync(join(tmpdir(), "portent-replay-"));
  const file = join(folder, "lib.rs");
  let workspace: Workspace;

  before(async () => {
    workspace = await testWorkspace({ vacuity: false, infer: false });
    workspace.setDocument(file, SOURCE, 1);
    await workspace.verify(file);
    await workspace.idle();
  });

  after(async () => {
    await workspace.dispose();
    rmSync(folder, { recursive: true, force: true });
  });

  for (const [name, prefix] of [...SOURCE.matchAll(/fn ((panics|wrong|fine|stuck)_\w+)/g)].map((it) => it.slice(1))) {
    it(`${name} is ${EXPECTED[prefix as keyof typeof EXPECTED]}`, () => {
      const goals = workspace.results(file).functions.find((it) => it.name === name)?.goals ?? [];
      const replays = goals.filter(({ status }) => status !== "proved").map((it) => it.counterexample?.replay);
      assert.deepEqual([...new Set(replays)], [EXPECTED[prefix as keyof typeof EXPECTED]]);
    });
  }

  it("confirms nothing past a call without a contract, which may have panicked", () => {
    const goals = workspace.results(file).functions.find(({ name }) => name === "past_an_open_call")?.goals ?? [];
    assert.deepEqual(
      goals.flatMap(({ counterexample }) => counterexample?.replay ?? []),
      ["not-replayed"],
    );
  });

  it("says how the arguments share their cells, where the bug needs it", () => {
    const remark = (name: string): string | undefined => {
      const goals = workspace.results(file).functions.find((it) => it.name === name)?.goals ?? [];
      return goals.flatMap(({ counterexample }) => counterexample?.note ?? [])[0]?.split(", where ")[1];
    };
    assert.equal(remark("wrong_if_aliased"), "`a` and `b` point to the same `Cell<u8>`");
    assert.equal(remark("wrong_if_apart_too"), undefined);
    assert.equal(remark("wrong_if_borrowed"), "the caller holds a `Ref` of `c`");
  });

  it("gives tests for panics that fail under rustc", async function () {
    if (!hasRustc()) this.skip();
    const panicking = workspace.results(file).functions.filter(({ name }) => name.startsWith("panics_"));
    const tests: string[] = [];
    for (const { name, range } of panicking) {
      const fix = (await workspace.fixes(file, range)).find(({ kind }) => kind === "test");
      assert.ok(fix, `a test for ${name}`);
      tests.push(...fix.edits.map(({ newText }) => newText));
    }
    writeFileSync(
      file,
      "macro_rules! proof_assert { ($($all:tt)*) => {} }" + eraseSpecifications(SOURCE) + tests.join("\n"),
    );
    const binary = join(folder, "tests");
    const build = spawnSync("rustc", ["--edition=2024", "--test", "-Awarnings", "-o", binary, file], {
      encoding: "utf8",
    });
    assert.equal(build.stderr, "");
    assert.match(spawnSync(binary, { encoding: "utf8" }).stdout, new RegExp(`0 passed; ${panicking.length} failed`));
  });
});
