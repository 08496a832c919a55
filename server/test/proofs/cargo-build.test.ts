// Asks Cargo, with the real `creusot-std`: the warnings are true, their fixes build, and so do the examples, which also run.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../../shared/src/assets";
import { must } from "../../../shared/src/util";
import { crateOf, DEPENDENT, mend, PLAIN, REFUSED, UNANNOTATED, writeInferred } from "../support/cargo-build";
import { programsOf } from "../support/markdown";
import { scratchFolder } from "../support/scratch";

const root = packageRoot();
const env = { CARGO_TARGET_DIR: join(root, ".cache", "cargo-build"), ...process.env };
const dependency = (name: string, path: string) => `${name} = { path = ${JSON.stringify(join(root, path))} }\n`;
const WITH_OURS = DEPENDENT + dependency("portent-std", "crates/portent-std");
const filesIn = (folder: string, ending: string) =>
  readdirSync(join(root, folder)).flatMap((name) => (name.endsWith(ending) ? join(root, folder, name) : []));

describe("cargo", function () {
  this.timeout(900_000);
  const scratch = scratchFolder();
  const cargo = (...args: string[]) =>
    spawnSync("cargo", [...args, "--quiet"], { cwd: scratch.path(""), env, encoding: "utf8" });
  const succeeds = (...args: string[]) => {
    const { status, stderr } = cargo(...args);
    assert.equal(status, 0, stderr);
  };

  for (const [name, [texts]] of Object.entries(REFUSED)) {
    it(`refuses ${name}, and builds the fix`, async () => {
      scratch.write(texts);
      assert.match(cargo("check").stderr, /could not compile `sample`/);
      await mend(scratch.path(""));
      succeeds("check");
    });
  }

  for (const manifest of [PLAIN, DEPENDENT]) {
    it(`builds what --fix writes ${manifest === PLAIN ? "without" : "with"} creusot-std`, async () => {
      scratch.write(crateOf(manifest, UNANNOTATED));
      await writeInferred(scratch.path(""));
      succeeds("check");
    });
  }

  it("builds the examples", () => {
    const modules = filesIn("examples", ".rs").map(
      (file, index) => [`examples/e${index}.rs`, readFileSync(file, "utf8")] as const,
    );
    const targets = modules.map((_, index) => `[[example]]\nname = "e${index}"\ncrate-type = ["lib"]\n`);
    scratch.write({ ...crateOf(WITH_OURS + targets.join(""), ""), ...Object.fromEntries(modules) });
    succeeds("check", "--examples");
  });

  it("builds the programs of the guide, with the fixes", async () => {
    const programs = filesIn("docs/guide", ".md").flatMap((page) => programsOf(readFileSync(page, "utf8")));
    const modules = programs.map(({ text }, index) => `pub mod program${index} {\n${text}}\n`);
    scratch.write(crateOf(WITH_OURS, modules.join("")));
    await mend(scratch.path(""));
    succeeds("check");
  });

  it("runs the concurrent examples", () => {
    const main = readFileSync(join(root, "server", "test", "proofs", "concurrent-main.rs"), "utf8");
    scratch.write({ "Cargo.toml": DEPENDENT + dependency("concurrent", "examples/concurrent"), "src/main.rs": main });
    succeeds("run");
  });
});

describe("the crate portent-std", () => {
  it("has the public names of the library's `portent_std`, but for logic", () => {
    const namesIn = (folder: string) => {
      const files = readdirSync(join(root, folder), { recursive: true, encoding: "utf8" });
      const texts = files
        .filter((name) => name.endsWith(".rs"))
        .map((name) => readFileSync(join(root, folder, name), "utf8"));
      const program = texts.join("").replace(/#\[logic\b[^]*?\bfn \w+/g, "");
      return new Set([...program.matchAll(/\bpub (?:fn|struct|enum|trait|type) (\w+)/g)].map(([, name]) => must(name)));
    };
    const ours = namesIn("crates/portent-std/src");
    // These two lie in private modules.
    const wanted = [...namesIn("server/library/portent_std")].filter((name) => name !== "Sealed" && name !== "Free");
    assert.deepEqual(
      wanted.filter((name) => !ours.has(name)),
      [],
    );
  });
});
