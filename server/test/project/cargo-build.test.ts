// The warnings about what `cargo build` refuses, and their fixes. `proofs/cargo-build.test.ts` asks Cargo about the same crates.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { parse } from "smol-toml";
import * as lsp from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import { must } from "../../../shared/src/util";
import { passes } from "../../src/cli/report";
import { insertion } from "../../src/explain/fixes/context";
import { withAddition } from "../../src/project/cargo/setup";
import { table } from "../../src/project/toml";
import { applyEdits } from "../../src/verify/trial";
import {
  ACCEPTED,
  crateOf,
  DEPENDENT,
  mend,
  PLAIN,
  REFUSED,
  UNANNOTATED,
  UNMENDABLE,
  writeInferred,
} from "../support/cargo-build";
import { LspClient } from "../support/lsp-client";
import { scratchFolder } from "../support/scratch";
import { checkPath } from "../support/verify";

describe("what cargo build refuses", () => {
  const scratch = scratchFolder();
  const check = (path = "") => checkPath(scratch.path(path), scratch.path(""), { vacuity: false });
  const read = (name: string) => readFileSync(scratch.path(name), "utf8");

  for (const [name, [texts, underlined]] of Object.entries({ ...REFUSED, ...UNMENDABLE })) {
    it(`warns of ${name}, and passes${name in REFUSED ? ", and mends it" : ""}`, async () => {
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
      if (name in REFUSED) assert.deepEqual((await mend(scratch.path(""))).problems, []);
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
      assert.equal(withAddition(PLAIN + lints, "creusot-std")?.length, 1);
    assert.equal(withAddition(`dependencies = {}\n${PLAIN}`, "creusot-std"), undefined);
  });

  it("adds the feature to each spelling of the dependency", () => {
    for (const entry of [
      '[dependencies]\ncreusot-std = "0.13" # ours\nother = { version = "1", features = ["a"] }',
      '[dependencies]\ncreusot-std = { version = "0.13" }',
      '[dependencies]\ncreusot-std = { version = "0.13", default-features = false, features = ["std"] }',
      "[dependencies]\ncreusot-std.workspace = true",
      '[dependencies.creusot-std]\nversion = "0.13"',
    ]) {
      const edits = must(withAddition(entry, "sc-drf")).map(({ at, newText }) => insertion(at, newText));
      const { features } = table(table(parse(applyEdits(entry, edits)).dependencies)["creusot-std"]);
      assert.deepEqual(features, entry.includes('"std"') ? ["sc-drf", "std"] : ["sc-drf"]);
    }
  });

  it("inherits the dependency from a workspace that has it", () => {
    const workspace = '[workspace.dependencies]\ncreusot-std = "0.13"\n';
    assert.match(must(withAddition(PLAIN, "creusot-std", { workspace })?.[0]).newText, /creusot-std\.workspace = true/);
  });

  it("says nothing of names that are the crate's own, or that reach it some other way", async () => {
    scratch.write(ACCEPTED);
    assert.deepEqual((await check()).diagnostics, []);
  });

  it("says nothing of a loose file, or of what a plain build leaves out", async () => {
    const bare = "#[requires(true)]\npub fn f() {}\n";
    scratch.write({ "loose.rs": bare });
    assert.deepEqual((await check("loose.rs")).diagnostics, []);
    const root = `#[cfg(portent)] mod spec;\n#[cfg(portent)] ${bare}#[cfg_attr(portent, ensures(true))] pub fn g() {}`;
    scratch.write({ ...crateOf(PLAIN, root), "src/spec.rs": bare });
    assert.deepEqual((await check()).diagnostics, []);
  });

  it("says nothing of a crate's own macro that has the name of one of Creusot's", async () => {
    scratch.write(crateOf(PLAIN, "macro_rules! snapshot { () => { 1 } }\npub fn f() -> u8 { snapshot!() }"));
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

  it("offers an editor a precondition that builds, and the edit of the manifest", async () => {
    const source = "pub fn next(x: u8) -> u8 { x + 1 }\n";
    scratch.write(crateOf(PLAIN, source));
    const client = await LspClient.start({ settings: { vacuity: false, jobs: 1 } });
    try {
      const uriOf = (name: string) => URI.file(scratch.path(name)).toString();
      const document = await client.open(uriOf("src/lib.rs"), source);
      await client.execute("portent.verify", document.uri);
      await client.idle();
      await document.apply(must((await document.actions(document.range("x + 1")))[0]));
      assert.match(document.text(), /^#\[cfg_attr\(portent, requires\(x.*\)\)]\npub fn/);
      await document.replace("pub fn", "#[ensures(true)] pub fn");
      assert.deepEqual(await document.squiggles(), ["cargo-build: #[ensures(true)]"]);
      const [action] = await document.actions(document.range("ensures"));
      const changes = must(action?.edit?.documentChanges).filter((each) => lsp.TextDocumentEdit.is(each));
      assert.deepEqual(
        changes.map(({ textDocument }) => textDocument.uri),
        [document.uri, uriOf("Cargo.toml")],
      );
    } finally {
      await client.stop();
    }
  });
});
