// Cargo's manifests: workspaces, targets, features and `cfg`.
import assert from "node:assert/strict";
import * as path from "node:path";
import type { CrateSource } from "../../src/names/source";
import { type CargoProject, loadCargo } from "../../src/project/cargo/crates";
import type { Reader } from "../../src/project/survey";
import { must } from "../../../shared/src/util";
import { evaluate } from "../../src/names/attributes/cfg";
import { tokensOf } from "../../src/project/cargo/snippets";
import type { Texts } from "../support/scratch";

function load(texts: Texts, manifest = "Cargo.toml", features: string[] = [], environment: Texts = {}): CargoProject {
  const files = new Map(Object.entries(texts).map(([file, text]) => [path.resolve("/p", file), text]));
  const list = (folder: string): string[] => {
    const inside = [...files.keys()].filter((file) => file.startsWith(folder + path.sep));
    return [...new Set(inside.map((file) => path.relative(folder, file).split(path.sep)[0] ?? ""))];
  };
  const reader: Reader = {
    content(file) {
      const text = files.get(file);
      return text === undefined ? undefined : { text };
    },
    kind: (file) => (files.has(file) ? "file" : list(file).length > 0 ? "folder" : undefined),
    list,
    environment,
  };
  return loadCargo(path.resolve("/p", manifest), reader, features);
}

function summary({ name, edition, features, dependencies }: CrateSource): string {
  const needs = dependencies.map((each) => (each.source ? `${each.name}=${each.source.name}` : `${each.name}?`));
  return [name, edition, `[${features.join()}]`, ...needs].join(" ");
}

const WORKSPACE = {
  "Cargo.toml": `[workspace]\nmembers = ["crates/*"]\nexclude = ["crates/old"]
    [workspace.package]\nedition = "2021"
    [workspace.dependencies]\nmy-base = { path = "crates/base", default-features = false, features = ["a"] }`,
  "crates/app/Cargo.toml": `[package]\nname = "app"\nedition.workspace = true
    [dependencies]\nmy-base.workspace = true\nrand = "0.8"\ncreusot-std = { path = "../../elsewhere" }
    extra = { path = "../old", package = "old", optional = true }
    [features]\nfast = ["my-base/b", "extra?/c"]\nfull = ["fast", "dep:extra"]`,
  "crates/app/src/lib.rs": "",
  "crates/app/src/main.rs": "",
  "crates/base/Cargo.toml":
    '[package]\nname = "my-base"\nedition = "2024"\n[features]\ndefault = ["d"]\na = []\nb = []\nd = []',
  "crates/base/src/lib.rs": "",
  "crates/old/Cargo.toml": '[package]\nname = "old"\n[lib]\npath = "old.rs"\n[features]\nc = []',
};

describe("Cargo projects", () => {
  it("reads a workspace's members, with what they inherit", () => {
    const { members, problems } = load(WORKSPACE);
    assert.match(problems.map(({ severity, message }) => `${severity} ${message}`).join(), /^warning [^,]*`rand`/);
    assert.deepEqual(members.map(summary), [
      "app 2021 [] my_base=my_base rand? creusot_std?",
      "app 2021 [] my_base=my_base rand? creusot_std? app=app",
      "my_base 2024 [a,d,default]",
    ]);
    assert.equal(members[0]?.dependencies[0]?.source, members[2]);
  });

  it("turns on features and optional dependencies", () => {
    const reached = (...features: string[]): string[] =>
      load(WORKSPACE, "crates/app/Cargo.toml", features).members[0]?.dependencies.flatMap(({ source }) =>
        source ? summary(source) : [],
      ) ?? [];
    assert.deepEqual(reached(), ["my_base 2024 [a]"]);
    assert.deepEqual(reached("fast"), ["my_base 2024 [a,b]"]);
    assert.deepEqual(reached("app/full"), ["my_base 2024 [a,b]", "old 2015 [c]"]);
  });

  it("finds binaries, and skips those whose features are off", () => {
    const binaries = (edition: string): string[] =>
      load({
        "Cargo.toml": `[package]\nname = "t"\nedition = "${edition}"\n[features]\nx = []\n[[bin]]\nname = "c"\nrequired-features = ["x"]`,
        "src/bin/a.rs": "",
        "src/bin/b/main.rs": "",
        "src/bin/c.rs": "",
      }).members.map(({ name }) => name);
    assert.deepEqual(binaries("2018"), ["a", "b"]);
    // In the first edition, Cargo looks for no more once one is declared.
    assert.deepEqual(binaries("2015"), []);
  });

  it("locates what is wrong with a manifest", () => {
    const problems = (text: string, features: string[] = []): string[] =>
      load({ "Cargo.toml": `[package]\nname = "t"\n${text}`, "src/lib.rs": "" }, "Cargo.toml", features).problems.map(
        ({ line, message }) => `${line}: ${message}`,
      );
    assert.match(problems("edition = = 1").join(), /^3: .*TOML/);
    assert.match(problems('edition\u00a0= "2021"').join(), /^3: .*invisible character U\+00A0/);
    assert.match(problems('version = "1.0.0"\redition = "2021"').join(), /^3: .*bare carriage return/);
    assert.match(problems('[profile.dev]\npanic = "Abort"').join(), /^4: `panic` must be/);
    assert.deepEqual(problems('[[features]]\ndefault = ["a"]'), ["3: `features` must be a table"]);
    assert.deepEqual(problems("[lib]\npath = 3"), ["4: `path` must be a string"]);
    assert.match(problems("[target.x.dependencies]\nd = 1").join(), /^4: `d` must be a version or a table/);
    assert.match(problems('[features]\ndefault = ["A"]\na = []').join(), /^4: `A` is neither a feature/);
    assert.deepEqual(problems("[package.metadata]\nn = 9007199254740993"), []);
    assert.match(problems("edition = 2021").join(), /^3: the edition must be a year in quotes/);
    assert.match(
      problems('[dependencies]\ngone = { path = "gone" }').join(),
      /^4: the dependency `gone` has no manifest/,
    );
    assert.match(problems('[dependencies]\nme = { path = "." }').join(), /depends on itself/);
    assert.match(problems("[features]", ["typo"]).join(), /^3: no package here has the feature `typo`/);
    assert.match(problems('[workspace]\nmembers = "a"').join(), /^4: `members` must be a list of strings/);
    assert.match(problems('[workspace]\nmembers = ["crate/*"]').join(), /^4: `crate\/\*` matches no package/);
    assert.match(
      problems("[dependencies]\nx.workspace = true").join(),
      /^4: `x` is not in `\[workspace.dependencies\]`/,
    );
  });

  it("keeps the features of other builds apart, but for under the first resolver", () => {
    const features = (edition: string): readonly string[] | undefined =>
      load({
        "Cargo.toml": `[package]\nname = "t"\nedition = "${edition}"\n[dependencies]\nd.path = "d"
          [dev-dependencies]\nd = { path = "d", features = ["dev"] }
          [build-dependencies]\nd = { path = "d", features = ["build"] }
          [target.'cfg(windows)'.dependencies]\nd = { path = "d", features = ["win"] }`,
        "src/lib.rs": "",
        "d/Cargo.toml": '[package]\nname = "d"\n[features]\ndev = []\nbuild = []\nwin = []',
        "d/src/lib.rs": "",
      }).members[0]?.dependencies[0]?.source?.features;
    assert.deepEqual([features("2018"), features("2021")], [["build", "dev", "win"], []]);
  });
});

describe("the `cfg` of a Cargo project", () => {
  const PACKAGE = { "Cargo.toml": '[package]\nname = "t"\nedition = "2021"\n', "src/lib.rs": "" };

  /** `expected` has `?` for a condition that is undecided. */
  function check(texts: Texts, expected: Readonly<Record<string, boolean | "?">>, environment: Texts = {}): void {
    const crate = must(load({ ...PACKAGE, ...texts }, "Cargo.toml", [], environment).members[0]);
    const values = Object.keys(expected).map((condition) => {
      const tokens = tokensOf(condition);
      const value = evaluate(tokens, must(tokens[0]).span, crate);
      return [condition, typeof value === "boolean" ? value : "?"];
    });
    assert.deepEqual(Object.fromEntries(values), expected);
  }
  const script = (body: string): Texts => ({ "build.rs": `fn main() { ${body} }` });

  it("takes flags from the first source that has any", () => {
    const general = {
      "../.cargo/config.toml": 'build.rustflags = ["--cfg=a"]',
      ".cargo/config": 'build.rustflags = ["--cfg=b"]',
    };
    check(general, { a: true, b: true, c: true }, { CARGO_BUILD_RUSTFLAGS: "--cfg c" });
    check(general, { a: false, c: true, debug_assertions: false }, { RUSTFLAGS: "--cfg c -O" });
    check(
      { "home/config.toml": 'build.rustflags = "-C panic=abort"' },
      { 'panic = "unwind"': false },
      { CARGO_HOME: path.resolve("/p/home") },
    );
  });

  it("does not guess the features of a processor", () => {
    const tuned = (flag: string): Texts => ({ ".cargo/config.toml": `build.rustflags = ["-C", "${flag}"]` });
    check(tuned("target-cpu=native"), { 'target_feature = "avx2"': "?", 'target_feature = "sse2"': true });
    check(tuned("target-feature=-sse2"), { 'target_feature = "sse2"': "?" });
  });

  it("does not guess what another target has", () => {
    const texts = {
      "Cargo.toml": `${PACKAGE["Cargo.toml"]}[target.'cfg(unix)'.dependencies]\nlibc = "0.2"`,
      ".cargo/config.toml": `build.target = "thumbv7em-none-eabi"\n[target.'cfg(target_arch = "arm")']\nrustflags = ["--cfg=a"]`,
    };
    check(texts, { unix: "?", 'target_os = "none"': "?", a: "?", b: false, creusot: true });
    check(
      { ...texts, "portent.toml": 'cfg.target_os = "none"' },
      { 'target_os = "none"': true, 'target_os = "linux"': false },
    );
    const [problem] = load({ ...PACKAGE, ...texts }).problems;
    assert.equal(problem?.severity, "warning");
    assert.match(problem.message, /thumbv7em-none-eabi.*64 bits/);
  });

  it("doubts only what a plain build script prints", () => {
    const plain = script('println!("cargo:rerun-if-changed={}", "x"); println!("cargo::rustc-cfg=v=\\"2\\"");');
    check(plain, {
      'v = "2"': "?",
      'v = "3"': false,
      other: false,
      'not(v = "2")': "?",
      'all(v = "2", windows)': false,
    });
    check({ ...plain, "Cargo.toml": `${PACKAGE["Cargo.toml"]}build = false` }, { 'v = "2"': false });
  });

  it("doubts every name that another build script could print", () => {
    const expected = { other: "?", windows: false, test: false, 'feature = "x"': false } as const;
    for (const body of [
      'println!("cargo:rustc-cfg={}", name());',
      'println!("{}", line());',
      'println!(concat!("cargo:", key!()));',
      'println!("cargo:{key}=x");',
      'std::process::Command::new("probe").status();',
      "use std::println as say; say!();",
    ]) {
      check(script(body), expected);
    }
    check({ ...script(""), "Cargo.toml": `${PACKAGE["Cargo.toml"]}[build-dependencies]\nautocfg = "1"` }, expected);
    check(
      { "build.rs": "mod probe;", "probe.rs": 'fn f() { emit("feature=\\"x\\"") }' },
      { 'feature = "x"': "?", test: false },
    );
    check({ "build.rs": "fn main() { '" }, { test: "?" });
  });

  it("takes the word of portent.toml only where there is doubt", () => {
    const declared = { "portent.toml": '[cfg]\na = true\nb = false\nv = ["1", "2"]\nunix = false' };
    check(
      { ...declared, ...script('println!("{}", f());') },
      { a: true, b: false, c: "?", 'v = "2"': true, 'v = "3"': false, unix: true },
    );
    check(declared, { a: false });
  });
});
