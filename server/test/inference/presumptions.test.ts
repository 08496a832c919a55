// Inferred preconditions and invariants of structs: what users see, and that they last only while every use proves them.
import assert from "node:assert/strict";
import { must } from "../../../shared/src/util";
import { Buffer, FILE } from "../support/buffer";

const HELPER = `use creusot_std::prelude::*;
fn at(v: &[u8], i: usize) -> u8 {
    v[i]
}
#[ensures(v@.len() > 3 ==> result == v@[3])]
pub fn fourth(v: &[u8]) -> u8 {
    if v.len() > 3 { at(v, 3) } else { 0 }
}
`;

const STRUCT = `use creusot_std::prelude::*;
pub struct Reader<'a, T: Copy = u8> {
    items: &'a [T],
    next: usize, // never past the end }
}
impl<'a, T: Copy> Reader<'a, T> {
    pub fn new(items: &'a [T]) -> Self {
        Reader { items, next: 0 }
    }
    pub fn skip(&mut self) {
        if self.next < self.items.len() { self.next += 1; }
    }
    pub fn left(&self) -> usize {
        self.items.len() - self.next
    }
}
`;

describe("presumptions", () => {
  const opened: Buffer[] = [];
  afterEach(() => Promise.all(opened.splice(0).map(({ workspace }) => workspace.dispose())));

  async function open(text: string, infer = true) {
    const buffer = await Buffer.open(text, { infer });
    opened.push(buffer);
    return buffer;
  }
  const inferred = ({ results }: Buffer) =>
    results.functions.flatMap((fn) => fn.inferred?.map(({ kind, of, text }) => [fn.name, kind, of, text]) ?? []);
  const write = async (buffer: Buffer, place: string) => {
    const fixes = await buffer.workspace.fixes(FILE, { start: buffer.at(place), end: buffer.at(place) });
    await buffer.apply(must(fixes.find(({ title }) => title.startsWith("Add what was inferred"))));
  };

  it("shows a precondition, and drops it when a caller stops proving it", async () => {
    const buffer = await open(HELPER);
    assert.deepEqual(inferred(buffer), [["at", "requires", "at", "i@ < v@.len()"]]);
    assert.match(must(buffer.hover("fn a|t")), /proved at every call:\s+#\[requires\(i@ < v@.len\(\)\)\]/);
    await buffer.replace("if v.len() > 3", "if v.len() > 2");
    assert.deepEqual([buffer.statuses["at"], inferred(buffer)], ["failed", []]);
    await buffer.replace("if v.len() > 2", "if v.len() > 3");
    assert.equal(buffer.statuses["at"], "verified");
    await buffer.replace("fn at", "pub fn other() -> u8 { at(&[], 0) }\nfn at");
    assert.equal(buffer.statuses["at"], "failed");
  });

  it("does not turn a helper red while its caller is half typed", async () => {
    const buffer = await open(HELPER);
    await buffer.replace("at(v, 3)", "at(v., 3)");
    const red = buffer.results.problems.filter(({ severity }) => severity === "error");
    assert.deepEqual(new Set(red.map(({ range }) => range.start.line)), new Set([6]));
    assert.equal(buffer.results.functions.find(({ name }) => name === "at")?.stale, true);
  });

  it("keeps a helper seen through where its caller needs its result", async () => {
    const buffer = await open(HELPER);
    await write(buffer, "fn a|t");
    assert.equal(buffer.text, HELPER.replace("fn at", "#[cfg_attr(portent, transparent)]\nfn at"));
    assert.deepEqual((await open(buffer.text, false)).statuses, { at: "verified", fourth: "verified" });
  });

  it("shows the invariant of a struct, and writes it down", async () => {
    const buffer = await open(STRUCT);
    assert.deepEqual(inferred(buffer), [
      ["Reader::left", "type-invariant", "Reader", "self.next@ <= self.items@.len()"],
    ]);
    assert.match(must(buffer.hover("struct R|eader")), /impl<'a, T: Copy> Invariant for Reader<'a, T> \{/);
    await write(buffer, "fn l|eft");
    const { statuses } = await open(buffer.text, false);
    assert.deepEqual(new Set(Object.values(statuses)), new Set(["verified"]));
  });

  it("drops that invariant when a method breaks it", async () => {
    const buffer = await open(STRUCT);
    await buffer.replace("self.next < self.items", "self.next <= self.items");
    assert.deepEqual([buffer.statuses["Reader::left"], inferred(buffer)], ["failed", []]);
  });

  it("is off without inference", async () => {
    assert.equal((await open(HELPER, false)).statuses["at"], "failed");
  });
});
