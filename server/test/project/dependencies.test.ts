// Dependencies from a registry or from git: where they are found, and what is known of them.
import assert from "node:assert/strict";
import { must } from "../../../shared/src/util";
import type { CrateSource } from "../../src/names/source";
import { loadCargo } from "../../src/project/cargo/crates";
import type { CargoChoice } from "../../src/project/cargo/selection";
import { satisfies } from "../../src/project/cargo/versions";
import { Survey } from "../../src/project/survey";
import { scratchFolder, type Texts } from "../support/scratch";
import { checkPath, testWorkspace } from "../support/verify";
import { buildReport } from "../../src/cli/report";

const REGISTRY = "registry+https://registry.example/index";
const STORE = "home/registry/src/registry.example-0123456789abcdef";
const GIT = "https://git.example/team/tools.git";

function manifest(name: string, version: string, more = ""): string {
  return `[package]\nname = "${name}"\nversion = "${version}"\nedition = "2021"\n${more}\n`;
}

function unpacked(folder: string, name: string, version: string, more = "", code = ""): Texts {
  return { [`${folder}/Cargo.toml`]: manifest(name, version, more), [`${folder}/src/lib.rs`]: code };
}

function fetched(name: string, version: string, more = "", code = ""): Texts {
  const folder = `${STORE}/${name}-${version}`;
  return { ...unpacked(folder, name, version, more, code), [`${folder}/.cargo-ok`]: "" };
}

type Entry = readonly [name: string, version: string, source?: string, ...dependencies: string[]];

function app(dependencies: string, ...entries: readonly Entry[]): Texts {
  const lock = entries.map(
    ([name, version, source, ...needs]) =>
      `[[package]]\nname = "${name}"\nversion = "${version}"\n${source ? `source = "${source}"\n` : ""}dependencies = ${JSON.stringify(needs)}\n`,
  );
  return { ...unpacked("app", "app", "0.1.0", `[dependencies]\n${dependencies}`), "app/Cargo.lock": lock.join("\n") };
}

describe("dependencies", () => {
  const folder = scratchFolder();
  const load = (file = "app/Cargo.toml", choice: CargoChoice = {}) =>
    loadCargo(folder.path(file), new Survey({ CARGO_HOME: folder.path("home") }), [], choice);
  const place = ({ root, features }: CrateSource): string => `${root.split(/[\\/]/).at(-3)}[${features.join()}]`;
  const found = (): string[] =>
    must(load().members[0]).dependencies.map(({ name, source }) => `${name}=${source ? place(source) : "?"}`);

  it("takes the locked versions, with the features that any user asks for", () => {
    folder.write({
      ...app(
        'old = { package = "util", version = "1" }\nutil = "2"\nmid = "1"',
        ["app", "0.1.0", undefined, "mid", "util 1.1.0", "util 2.0.0"],
        ["mid", "1.0.0", REGISTRY, "util 2.0.0"],
        ["util", "1.1.0", REGISTRY],
        ["util", "2.0.0", REGISTRY],
      ),
      ...fetched("mid", "1.0.0", '[dependencies]\nutil = { version = "2", features = ["x"] }'),
      ...fetched("util", "1.1.0"),
      ...fetched("util", "1.2.0"),
      ...fetched("util", "2.0.0", "[features]\nx = []"),
    });
    assert.deepEqual(found(), ["old=util-1.1.0[]", "util=util-2.0.0[x]", "mid=mid-1.0.0[]"]);
    assert.deepEqual(load().problems, []);
  });

  it("says once what is missing, and reads nothing whose features that may change", () => {
    folder.write({
      ...app(
        'gone = "1"\nbelow = "1"\napart = "1"\nhalf = "1"',
        ["app", "0.1.0", undefined, "gone", "below", "apart", "half"],
        ["gone", "1.0.0", REGISTRY, "below"],
        ...["below", "apart", "half"].map((name): Entry => [name, "1.0.0", REGISTRY]),
      ),
      ...fetched("below", "1.0.0"),
      ...fetched("apart", "1.0.0"),
      ...unpacked(`${STORE}/half-1.0.0`, "half", "1.0.0"),
    });
    assert.deepEqual(found(), ["gone=?", "below=?", "apart=apart-1.0.0[]", "half=?"]);
    const [problem, ...others] = load().problems;
    assert.match(`${problem?.severity} ${problem?.message}`, /^warning .*`gone`, `half`.*`cargo fetch`/);
    assert.deepEqual(others, []);
  });

  it("does not believe a lock file that the manifest has outgrown", () => {
    const entries: Entry[] = [
      ["app", "0.1.0", undefined, "util"],
      ["util", "1.1.0", REGISTRY],
    ];
    folder.write({ ...app('util = "1.2"', ...entries), ...fetched("util", "1.1.0"), ...fetched("util", "1.2.0") });
    assert.deepEqual(found(), ["util=?"]);
    folder.write({
      ...app('util = "1"\n[patch.crates-io]\nutil = { path = "../fork" }', ...entries),
      ...unpacked("fork", "util", "1.1.1"),
    });
    assert.deepEqual(found(), ["util=fork[]"]);
  });

  it("finds a package in the checkout of the locked commit", () => {
    const source = `git+${GIT}?branch=next#abcdef0123`;
    const entries: Entry[] = [
      ["app", "0.1.0", undefined, "saw"],
      ["saw", "0.2.0", source, "blade"],
      ["blade", "0.1.0", source],
    ];
    for (const commit of ["1234567", "abcdef0"]) {
      const checkout = `home/git/checkouts/tools-00ff00ff00ff00ff/${commit}`;
      folder.write({
        [`${checkout}/.cargo-ok`]: "",
        [`${checkout}/Cargo.toml`]:
          '[workspace]\nmembers = ["crates/*"]\n[workspace.dependencies]\nblade = { path = "crates/blade" }',
        ...unpacked(`${checkout}/crates/saw`, "saw", "0.2.0", "[dependencies]\nblade.workspace = true"),
        ...unpacked(`${checkout}/crates/blade`, "blade", "0.1.0"),
      });
    }
    folder.write(app(`saw = { git = "${GIT}", branch = "next" }`, ...entries));
    const saw = load().members[0]?.dependencies[0]?.source;
    assert.match(saw?.dependencies[0]?.source?.external ?? "", /abcdef0.crates.blade$/);
    folder.write(app(`saw = { git = "${GIT}", branch = "main" }`, ...entries));
    assert.deepEqual(found(), ["saw=?"]);
  });

  it("reads only the crates that a name leads into, and lists what a proof takes from them", async () => {
    const contract = "#[cfg_attr(portent, ensures(result@ == 1))] pub fn one() -> u8 { 1 } pub fn any() {}";
    folder.write({
      ...app(
        'used = "1"\nidle = "1"',
        ["app", "0.1.0", undefined, "used", "idle"],
        ["used", "1.0.0", REGISTRY],
        ["idle", "1.0.0", REGISTRY],
      ),
      "app/src/lib.rs": "pub fn f() { used::any(); assert!(used::one() == 1) }",
      "app/portent.toml": 'assume-no-panic = ["idle", "used"]',
      ...fetched("used", "1.0.0", "", contract),
      ...fetched("idle", "1.0.0"),
    });
    const { CARGO_HOME } = process.env;
    process.env.CARGO_HOME = folder.path("home");
    const workspace = await testWorkspace();
    try {
      await workspace.verifyPath(folder.path("app"));
      await workspace.idle();
      const [fn] = buildReport(workspace, folder.path("app")).functions;
      assert.deepEqual([fn?.status, fn?.assumes, fn?.restsOn], ["verified", ["no panic in used::any"], ["used::one"]]);
      const read = workspace.inputs().filter((file) => /-1\.0\.0.src.lib\.rs$/.test(file) && workspace.text(file));
      assert.equal(read.length, 1);
    } finally {
      if (CARGO_HOME === undefined) delete process.env.CARGO_HOME;
      else process.env.CARGO_HOME = CARGO_HOME;
      await workspace.dispose();
    }
  });

  it("lists the types of a dependency that a function prints or drops", async () => {
    const source = `pub struct Handle(u8); pub struct Plain(pub u8);
      impl std::fmt::Display for Plain { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { panic!() } }`;
    folder.write({
      ...app('tools = "1"'),
      ...unpacked("app/vendor/tools", "tools", "1.0.0", "", source),
      "app/.cargo/config.toml": '[source.crates-io]\nreplace-with = "v"\n[source.v]\ndirectory = "vendor"',
      "app/src/lib.rs": `pub struct Owner(Option<tools::Handle>);
        pub fn drops(_: Owner) {}
        pub fn prints(plain: &tools::Plain) { println!("{plain}") }
        pub fn looks(_: &Owner, plain: tools::Plain) -> u8 { plain.0 }`,
    });
    const { functions } = await checkPath(folder.path("app"), folder.path("app"));
    assert.deepEqual(
      functions.map(({ status, assumes }) => [status, assumes]),
      [
        ["verified", ["printing and dropping of tools::Handle"]],
        ["verified", ["printing and dropping of tools::Plain"]],
        ["verified", undefined],
      ],
    );
  });

  it("takes no derive on trust that may call a function with a precondition", async () => {
    folder.write({
      ...app('serde = "1"\nserde_derive = "1"'),
      ...unpacked("app/vendor/serde", "serde", "1.0.0", "", "pub trait Serialize {} pub fn save(_: impl Serialize) {}"),
      ...unpacked("app/vendor/serde_derive", "serde_derive", "1.0.0", "[lib]\nproc-macro = true"),
      "app/.cargo/config.toml": '[source.crates-io]\nreplace-with = "v"\n[source.v]\ndirectory = "vendor"',
      "app/portent.toml": 'assume-no-panic = ["serde"]',
      "app/src/lib.rs": `#[derive(serde_derive::Serialize)] pub struct S(#[serde(skip_serializing_if = "never")] u8);
        #[cfg_attr(portent, requires(false))] fn never(_: &u8) -> bool { panic!() }
        pub fn f(s: S) { serde::save(s) }`,
    });
    const { diagnostics } = await checkPath(folder.path("app"), folder.path("app"));
    assert.match(
      diagnostics.map(({ message }) => message).join(),
      /^`assume-no-panic` does not cover .* may call `never`/,
    );
  });

  it("chooses packages and features as Cargo's flags do", () => {
    const features = '[features]\ndefault = ["d"]\nd = []\ne = []';
    folder.write({
      "Cargo.toml": '[workspace]\nresolver = "2"\nmembers = ["a", "b"]\ndefault-members = ["b"]',
      ...unpacked("a", "a", "0.1.0", features),
      ...unpacked("b", "b", "0.1.0"),
    });
    const chosen = (file: string, choice: CargoChoice): string => load(file, choice).members.map(place).join(" ");
    assert.equal(chosen("Cargo.toml", {}), "a[d,default] b[]");
    assert.equal(chosen("Cargo.toml", { defaultMembers: true }), "b[]");
    assert.equal(chosen("b/Cargo.toml", { workspace: true, noDefaultFeatures: true }), "a[] b[]");
    assert.equal(chosen("b/Cargo.toml", { packages: ["a"], allFeatures: true }), "a[d,default,e]");
    assert.match(load("Cargo.toml", { packages: ["c"] }).problems[0]?.message ?? "", /no package `c`.*a, b/);
  });

  it("reads requirements on versions", () => {
    const versions = ["0.0.3", "0.2.0", "0.2.9", "0.3.0", "1.0.0-rc.2", "1.2.0", "1.3.0+x", "2.0.0"];
    const meeting = (requirement: string): string => versions.filter((each) => satisfies(each, requirement)).join(" ");
    assert.equal(meeting("0.2"), "0.2.0 0.2.9");
    assert.equal(meeting("0.0.3"), "0.0.3");
    assert.equal(meeting("1.2"), "1.2.0 1.3.0+x");
    assert.equal(meeting("~1.2.0"), "1.2.0");
    assert.equal(meeting("0.2.*"), "0.2.0 0.2.9");
    assert.equal(meeting("> 0.2, <0.4"), "0.3.0");
    assert.equal(meeting("=1.0.0-rc.2"), "1.0.0-rc.2");
  });
});
