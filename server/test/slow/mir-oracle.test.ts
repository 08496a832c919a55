// Holds the front end against rustc's MIR on a slice of the fixtures, and shows that the comparison notices differences.
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasRustc } from "../fuzz/rustc";
import { comparePath, describeDifferences, sample } from "../mir-oracle/oracle";

const FIXTURES = join(__dirname, "../../../test-fixtures");
const TOPICS = ["borrows", "goals", "soundness", "traits", "types"];
/** Only this comparison can see what these are about. */
const ALWAYS = ["soundness/field_order.rs", "soundness/capture_order.rs"];
const SEED = Number(process.env.SEED ?? 1);
const STRIDE = 6;

/** In `«a|b»`, Portent reads `a` and rustc reads `b`. */
const PLANTED = `
pub struct Guard(u8);
impl Drop for Guard { fn drop(&mut self) {} }
pub trait Size { fn size(&self) -> u8; }
impl Size for Guard { fn size(&self) -> u8 { 0 } }
impl Guard { fn size(&self) -> u8 { 1 } }
pub fn untouched(guard: Guard, keep: bool) -> u8 { let size = guard.size(); if keep { drop(guard); } size + 1 }
pub fn callee(guard: &Guard) -> u8 { «Size|Guard»::size(guard) }
pub fn type_argument() -> usize { std::mem::size_of::<«u8|u16»>() }
pub fn variable() { let _count = «1u8|1u16»; }
pub fn operation() -> bool { «1u8|1u16» + 1 > 0 }
pub fn order_of_drops() { let «(_a, _b)|(_b, _a)» = (Guard(0), Guard(1)); }
pub fn moment_of_a_drop(guard: &Guard) { «if Guard(0).0 == 0|if let 0 = Guard(0).0» { guard.size(); } }
pub fn drop_on_one_path(guard: Guard, keep: bool) { if keep { «let _ = guard;|guard;» } Guard::size(&Guard(0)); }
pub fn buffer(bytes: Vec<u8>, text: &str) -> usize { «let _ = bytes;|bytes;» text.len() }
pub fn capture(pair: (u8, u8)) { let _first = «|move» || pair.0; }
pub fn refusal(x: u8) -> «bool|u8» { x }
«|pub fn unseen() {}»
`;

describe("the comparison with rustc's MIR", function () {
  let folder: string;
  before(function () {
    if (!hasRustc()) this.skip();
    folder = mkdtempSync(join(tmpdir(), "portent-mir-"));
  });
  after(() => {
    if (folder) rmSync(folder, { recursive: true, force: true });
  });

  it("finds no difference in a slice of the fixtures", () => {
    const files = TOPICS.flatMap((topic) =>
      readdirSync(join(FIXTURES, topic)).map((name) => join(FIXTURES, topic, name)),
    );
    const slice = new Set([...sample(files, STRIDE, SEED), ...ALWAYS.map((name) => join(FIXTURES, name))]);
    const outcomes = [...slice].flatMap((file) => comparePath(file, folder));
    assert.deepEqual(describeDifferences(outcomes), []);
    assert.ok(outcomes.filter(({ kind }) => kind === "same").length >= 20);
  });

  it("notices each planted difference, and nothing else", () => {
    const file = join(folder, "planted.rs");
    const choices = /«(.*?)\|(.*?)»/g;
    writeFileSync(file, PLANTED.replace(choices, "$1"));
    const outcomes = comparePath(file, folder, { edit: () => PLANTED.replace(choices, "$2") });
    const planted = PLANTED.split("\n").flatMap((line) =>
      line.includes("«") ? (/fn (\w+)/.exec(line)?.[1] ?? []) : [],
    );
    assert.deepEqual(
      outcomes.filter(({ kind }) => kind === "different").map(({ name }) => name),
      planted,
    );
    assert.equal(outcomes.find(({ name }) => name === "untouched")?.kind, "same");
    assert.doesNotMatch(describeDifferences(outcomes).join(), /the comparison failed/);
  });
});
