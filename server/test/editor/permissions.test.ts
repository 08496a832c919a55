// Hovers and the proof panel on permissions.
import assert from "node:assert/strict";
import { must } from "../../../shared/src/util";
import { Buffer, FILE } from "../support/buffer";

const SOURCE = `use creusot_std::ghost::perm::Perm;

pub fn bump(n: u8) {
    let (pointer, mut perm) = Perm::new(n);
    let lent = ghost!(&mut **perm);
    unsafe { *Perm::as_mut(pointer, lent) = 7 };
    unsafe { Perm::drop(pointer, perm) };
}`;

describe("a permission", () => {
  it("shows what it guards, and its current and final value", async () => {
    const buffer = await Buffer.open(SOURCE);
    const hover = must(buffer.hover("lent = "));
    assert.match(hover, /guards +pointer\n/);
    assert.match(hover, /\n {2}value +(old\(n\)|n)\n/);
    assert.match(hover, /final value +7/);

    const { variables } = must(buffer.workspace.proofState(FILE, buffer.at("Perm::drop")));
    const shown = new Map(variables.map(({ name, value }) => [name, value]));
    assert.equal(shown.get("perm (guards)"), "pointer");
    assert.equal(shown.get("perm (value)"), "7");
  });
});

const PREDICTS = `use portent_std::prophecy::Prophecy;

pub fn choose(a: u8, b: u8) {
    let (name, mut future) = Prophecy::<u8>::new();
    let (other, mut unused) = Prophecy::<u8>::new();
    if a < b {
        name.resolve(future.borrow_mut(), a + 1);
    } else {
        name.resolve(future.borrow_mut(), b);
    }
    name.resolve(future.borrow_mut(), 0);
}`;

describe("a prophecy variable", () => {
  it("shows the values that it will be resolved to, where and when", async () => {
    const buffer = await Buffer.open(PREDICTS);
    const rows =
      / +predicts +a \+ 1, resolved on line 7 if a < b\n +or +b, resolved on line 9 if a >= b\n +then +0, resolved on line 11\n/;
    assert.match(must(buffer.hover("name, mut")), rows);
    assert.match(must(buffer.hover("future) =")), rows);
    assert.match(
      must(buffer.hover("future.borrow_mut(), b")),
      /future of +name\n +predicts +b, resolved on line 9\n +then +0,/,
    );
    assert.match(must(buffer.hover("unused")), /future of +other\n +predicts +not known here/);
  });
});
