// Asks Cargo, with the real `creusot-std`: the warnings are true, their fixes build, and so do the examples, which also run.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../../shared/src/assets";
import { must } from "../../../shared/src/util";
import {
  ACCEPTED,
  crateOf,
  DEPENDENT,
  mend,
  PLAIN,
  quickFixed,
  REFUSED,
  UNMENDABLE,
  writeInferred,
} from "../support/cargo-build";
import { programsOf } from "../support/markdown";
import { scratchFolder } from "../support/scratch";
import { FAILING, INFERRED } from "./fixable";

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

  for (const [name, [texts, underlined]] of Object.entries(UNMENDABLE)) {
    it(`refuses ${name}`, () => {
      scratch.write(texts);
      const errors = cargo("check", "--message-format=short").stderr.match(/^src.*: error.*/gm) ?? [];
      // rustc stops after the errors of names, so a line may go unreported.
      assert.ok(errors.some((error) => underlined.some((text) => error.includes(text.replace(/\W.*/, "")))));
    });
  }

  it("builds what gets no warning", () => {
    scratch.write(ACCEPTED);
    succeeds("check");
  });

  for (const manifest of [PLAIN, DEPENDENT]) {
    const setting = `${manifest === PLAIN ? "without" : "with"} creusot-std`;
    for (const [name, [source, written]] of Object.entries(INFERRED)) {
      it(`builds and verifies ${name} from --fix, ${setting}`, async () => {
        scratch.write(crateOf(manifest, source));
        const { problems, functions } = await writeInferred(scratch.path(""));
        assert.match(readFileSync(scratch.path("src/lib.rs"), "utf8"), written);
        assert.deepEqual(problems, []);
        assert.ok(functions.every(({ status, inferred }) => status === "verified" && !inferred));
        succeeds("check", "--all-targets");
      });
    }

    for (const [name, [source, title]] of Object.entries(FAILING)) {
      it(`builds the quick fix for ${name}, ${setting}`, async () => {
        scratch.write(crateOf(manifest, source));
        const texts = await quickFixed(scratch.path(""));
        assert.match([...texts.keys()].join("\n"), title);
        for (const [each, text] of texts) {
          scratch.write({ "src/lib.rs": text });
          succeeds("check", "--all-targets");
          // A step may leave a smaller goal open, and a test mends nothing.
          if (/^(Write|Add `)|which proves it/.test(each))
            assert.deepEqual((await mend(scratch.path(""))).problems, []);
        }
      });
    }
  }

  it("builds the examples", () => {
    const modules = filesIn("examples", ".rs").map(
      (file, index) => [`examples/e${index}.rs`, readFileSync(file, "utf8")] as const,
    );
    const targets = modules.map((_, index) => `[[example]]\nname = "e${index}"\ncrate-type = ["lib"]\n`);
    scratch.write({ ...crateOf(WITH_OURS + targets.join(""), ""), ...Object.fromEntries(modules) });
    succeeds("check", "--examples");
  });

  it("builds the programs of the guide, which lack nothing but the import", async () => {
    const programs = filesIn("docs/guide", ".md").flatMap((page) => programsOf(readFileSync(page, "utf8")));
    const modules = programs.map(({ text }, index) => `pub mod program${index} {\n${text}}\n`);
    scratch.write(crateOf(WITH_OURS, modules.join("")));
    const titles: string[] = [];
    await mend(scratch.path(""), titles);
    assert.deepEqual(
      titles.filter((title) => !title.startsWith("Add `use creusot_std::")),
      [],
    );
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
