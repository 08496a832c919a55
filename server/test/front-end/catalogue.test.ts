// The library's catalogue finds what reading the whole library would.
import assert from "node:assert/strict";
import { catalogueOf, type Catalogue } from "../../src/names/library/catalogue";
import type { Crate, Def } from "../../src/names/defs";
import { qualifiedName } from "../../src/names/path";
import { buildProgram, openLibrary, readLibrary } from "../../src/names/program";
import { looseCrate } from "../../src/names/source";
import { isIndexed } from "../../src/names/library/std-index";
import { locate } from "../../src/syntax/span";
import { createTypes } from "../../src/types/context";
import { headOf } from "../../src/types/traits/impls";
import { indexFiles, libraryRoot, surveyLibrary } from "../../src/project/library";
import { diskFiles, filesOf, findDef } from "../support/program";

function listing({ defs }: Crate) {
  const place = (def: Def) => (def.scope === def ? "" : Object.values(locate(def.span)).join(":"));
  const reach = ({ visibility }: Def) => (visibility === "public" ? "pub" : qualifiedName(visibility));
  return defs
    .filter((def) => !isIndexed(def))
    .map((def) => `${reach(def)} ${def.kind} ${qualifiedName(def)} ${place(def)}`)
    .sort();
}

describe("the library's catalogue", () => {
  let catalogue: Catalogue;
  before(() => {
    catalogue = JSON.parse(JSON.stringify(surveyLibrary())) as Catalogue;
  });

  const open = (source = "") => {
    const library = openLibrary(libraryRoot(), catalogue, indexFiles);
    const files = filesOf(() => source);
    return { shelf: library.shelf, program: buildProgram(library, [looseCrate("a.rs")], files) };
  };

  it("leads to the same definitions as reading every file", () => {
    assert.deepEqual(listing(open().program.library), listing(readLibrary(libraryRoot(), diskFiles())));
  });

  it("gives the same definitions when the last are read first", () => {
    const { program, shelf } = open();
    for (const [trait] of catalogue.implsOfTrait.toReversed()) shelf.traitImpls(trait);
    assert.deepEqual(listing(program.library), listing(open().program.library));
  });

  it("files every impl under its trait, its members and the type that it is for", () => {
    const { program, shelf } = open();
    const types = createTypes(program);
    const impls = program.library.defs.filter((def) => def.kind === "impl");
    const lost = impls.filter((impl) => {
      const { self, trait } = types.implHeader(impl);
      const head = headOf(self)?.split("#")[0] ?? "";
      if (trait) return !shelf.traitImpls(trait.trait.name, head).includes(impl);
      return !impl.members.every(({ name }) => shelf.inherentImpls(name, head).includes(impl));
    });
    assert.ok(impls.length > 500);
    assert.deepEqual(lost.map(qualifiedName), []);
  });

  it("leaves most of the library unread for a small function", () => {
    const { program, shelf } = open("fn f(v: &mut Vec<u32>) { v.push(1); }");
    const def = findDef(program, "f");
    assert.ok(def.kind === "fn");
    createTypes(program).body(def);
    assert.ok(shelf.size < catalogue.entries.length / 4, `${shelf.size} of ${catalogue.entries.length}`);
  });

  it("takes a name that every object has for an unknown one", () => {
    const { shelf } = open();
    assert.deepEqual([shelf.traits("constructor"), shelf.inherentImpls("__proto__", "Vec")], [[], []]);
  });

  it("refuses a library with an item that cannot be read", () => {
    const texts: Record<string, string> = { "lib.rs": "pub mod std;", "std.rs": "impl S { fn f( }" };
    const files = filesOf((file) => texts[file]);
    assert.throws(() => catalogueOf(readLibrary("lib.rs", files)), /std\.rs:\d+: /);
  });
});
