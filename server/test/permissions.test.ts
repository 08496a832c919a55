// Hovers and the proof panel on permissions.
import assert from "node:assert/strict";
import { must } from "../../shared/src/util";
import { Buffer, FILE } from "./support/buffer";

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
