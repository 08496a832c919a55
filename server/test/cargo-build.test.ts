// The warnings about what `cargo build` refuses, and their fixes. `proofs/cargo-build.test.ts` asks Cargo about the same crates.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { must } from "../../shared/src/util";
import { passes } from "../src/cli/report";
import { withCreusot } from "../src/project/cargo/setup";
import { crateOf, DEPENDENT, mend, PLAIN, REFUSED, UNANNOTATED, writeInferred } from "./support/cargo-build";
import { scratchFolder } from "./support/scratch";
import { checkPath } from "./support/verify";

describe("what cargo build refuses", () => {
  const scratch = scratchFolder();
  const check = (path = "") => checkPath(scratch.path(path), scratch.path(""), { vacuity: false });
  const read = (name: string) => readFileSync(scratch.path(name), "utf8");

  for (const [name, [texts, underlined]] of Object.entries(REFUSED)) {
    it(`warns of ${name}, passes, and mends it`, async () => {
      scratch.write(texts);
      const report = await check();
      const lines = read("src/lib.rs").split("\n");
      assert.deepEqual(
        report.diagnostics.map(({ code, line, column, endColumn, message }) =>
          code === "cargo-build" ? lines[line - 1]?.slice(column - 1, endColumn - 1) : message,
        ),
        underlined,
      );
      assert.ok(passes(report));
      assert.deepEqual((await mend(scratch.path(""))).problems, []);
    });
  }

  it("adds the dependency, the import and the lint at once", async () => {
    scratch.write(must(REFUSED["no dependency"])[0]);
    await mend(scratch.path(""));
    assert.match(read("Cargo.toml"), /\n\[dependencies]\ncreusot-std = .*\n\n\[lints.rust]\n.*"cfg\(portent\)"/);
    assert.match(read("src/lib.rs"), /^\/\/! A crate.\n\nuse creusot_std::prelude::\*;\n\n\/\/\/ Gives/);
  });

  it("leaves alone the lints that a manifest has or inherits", () => {
    for (const lints of ["[lints]\nworkspace = true\n", '[lints.rust]\nunexpected_cfgs = "allow"\n'])
      assert.equal(withCreusot(PLAIN + lints)?.length, 1);
    assert.equal(withCreusot(`dependencies = {}\n${PLAIN}`), undefined);
  });

  it("says nothing of a loose file, or of what a plain build leaves out", async () => {
    const bare = "#[requires(true)]\npub fn f() {}\n";
    scratch.write({ "loose.rs": bare });
    assert.deepEqual((await check("loose.rs")).diagnostics, []);
    const root = `#[cfg(portent)] mod spec;\n#[cfg(portent)] ${bare}#[cfg_attr(portent, ensures(true))] pub fn g() {}`;
    scratch.write({ ...crateOf(PLAIN, root), "src/spec.rs": bare });
    assert.deepEqual((await check()).diagnostics, []);
  });

  for (const [manifest, option] of [
    [PLAIN, "portent"],
    [DEPENDENT, "creusot"],
  ] as const) {
    it(`writes what was inferred under cfg_attr(${option}, ..)`, async () => {
      scratch.write(crateOf(manifest, UNANNOTATED));
      const { problems, functions } = await writeInferred(scratch.path(""));
      assert.deepEqual(problems, []);
      assert.ok(functions.every(({ status, inferred }) => status === "verified" && !inferred));
      assert.ok(read("src/lib.rs").includes(`#[cfg_attr(${option}, invariant(`));
      assert.match(read("src/lib.rs"), manifest === PLAIN ? /#\[cfg\(portent\)]\nimpl Invariant/ : /^use creusot_std/);
    });
  }
});
