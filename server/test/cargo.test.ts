import assert from "node:assert/strict";
import * as path from "node:path";
import type { CrateSource } from "../src/names/source";
import { type CargoProject, loadCargo } from "../src/project/cargo";
import type { Reader } from "../src/project/survey";

function load(texts: Readonly<Record<string, string>>, manifest = "Cargo.toml", features: string[] = []): CargoProject {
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
    environment: {},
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
    assert.deepEqual(problems, []);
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
    const { members } = load({
      "Cargo.toml": '[package]\nname = "t"\n[features]\nx = []\n[[bin]]\nname = "c"\nrequired-features = ["x"]',
      "src/bin/a.rs": "",
      "src/bin/b/main.rs": "",
      "src/bin/c.rs": "",
    });
    assert.deepEqual(
      members.map(({ name }) => name),
      ["a", "b"],
    );
  });

  it("locates what is wrong with a manifest", () => {
    const problems = (text: string, features: string[] = []): string[] =>
      load({ "Cargo.toml": `[package]\nname = "t"\n${text}`, "src/lib.rs": "" }, "Cargo.toml", features).problems.map(
        ({ line, message }) => `${line}: ${message}`,
      );
    assert.match(problems("edition = = 1").join(), /^3: .*TOML/);
    assert.match(problems("edition = 2021").join(), /^3: the edition must be a year in quotes/);
    assert.match(
      problems('[dependencies]\ngone = { path = "gone" }').join(),
      /^4: the dependency `gone` has no manifest/,
    );
    assert.match(problems('[dependencies]\nme = { path = "." }').join(), /depends on itself/);
    assert.match(problems("[features]", ["typo"]).join(), /^3: no package here has the feature `typo`/);
  });
});
