// Verifies the bodies in `portent_std`, as a crate of its own. The rest is trusted, and docs/soundness.md lists it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { libraryFolder, packageRoot } from "../../../shared/src/assets";
import { scratchFolder } from "../support/scratch";
import { checkPath } from "../support/verify";

describe("portent_std", () => {
  const scratch = scratchFolder();

  it("verifies, but for the functions that are listed as trusted", async () => {
    const folder = join(libraryFolder(), "portent_std");
    const read = (name: string): string => readFileSync(join(folder, name), "utf8");
    // `atomic.rs` has no program with a body, and uses what only the library can see.
    const modules = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(
      (name) => name.endsWith(".rs") && name !== "mod.rs" && name !== "atomic.rs",
    );
    scratch.write(Object.fromEntries(modules.map((name) => [name, read(name)])));
    scratch.write({ "lib.rs": read("mod.rs").replace("pub mod atomic;", "") });
    const { functions, diagnostics } = await checkPath(scratch.path("lib.rs"), scratch.path(""));
    assert.deepEqual(
      diagnostics.filter(({ severity }) => severity === "error"),
      [],
    );
    const manual = readFileSync(join(packageRoot(), "docs", "soundness.md"), "utf8");
    const unlisted = functions.filter(
      ({ name, status }) => status !== "verified" && !manual.includes(`\`${name.split("::").slice(1).join("::")}\``),
    );
    assert.deepEqual(
      unlisted.map(({ name }) => name),
      [],
    );
    assert.ok(functions.some(({ name, status }) => name.endsWith("Keeper::set") && status === "verified"));
  });
});
