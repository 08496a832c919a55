// The `portent` command: its options, reports and exit statuses, on files and projects.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { version } from "../../../package.json";
import type { Report } from "../../../shared/src/report";
import { parseCommand } from "../../src/cli/arguments";
import { renderHuman } from "../../src/cli/human";
import { selectionOf } from "../../src/cli/selection";
import { InputError } from "../../src/project/input-error";
import { STAGES } from "../../src/verify/dump/stages";
import { dump } from "../../src/verify/dump/dump";
import { MAX_FILE_BYTES } from "../../src/project/files";
import { PORTENT } from "../support/lsp-client";
import { checkPath } from "../support/verify";

const GOOD = "#[ensures(result == x)]\npub fn same(x: u8) -> u8 { x }\n";
const BAD = "#[requires(x@ > 254)]\npub fn next(x: u8) -> u8 {\n    x + 1\n}\n";

describe("the command line", () => {
  let folder: string;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), "portent é "))));
  afterEach(() => rmSync(folder, { recursive: true }));

  function write(files: Record<string, string | Uint8Array>) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
  }
  const run = (...args: string[]) => spawnSync(process.execPath, [PORTENT, ...args], { cwd: folder, encoding: "utf8" });
  const check = (path = ".") => checkPath(join(folder, path), folder);
  const statuses = ({ functions }: Report) => functions.map(({ file, name, status }) => `${file} ${name} ${status}`);

  it("reports as JSON, and exits with 1 when a goal fails", () => {
    write({ "a.rs": GOOD + BAD });
    const { status, stdout } = run("check", "a.rs", "--format", "json", "--no-cache");
    const report = JSON.parse(stdout) as Report;
    assert.equal(status, 1);
    assert.deepEqual(statuses(report), ["a.rs same verified", "a.rs next failed"]);
    const [goal] = report.functions[1]?.goals ?? [];
    assert.deepEqual(
      [goal?.kind, goal?.line, goal?.status, goal?.counterexample?.values],
      ["overflow", 5, "refuted", { x: "255" }],
    );
    assert.deepEqual(
      report.diagnostics.map(({ line, column, code }) => [line, column, code]),
      [[5, 5, "overflow"]],
    );
  });

  it("exits with 0 for one good function of a file, and fills the cache folder", () => {
    write({ "a.rs": `${BAD}#[requires(x@ < 9)]\npub fn small(x: u8) -> u8 { x * 2 }` });
    const { status, stdout } = run("check", "--function", "small", "--cache-dir", "proofs");
    assert.match(stdout, /^ok: 1 function \(1 verified\), 1\/1 goals proved/);
    assert.equal(status, 0);
    assert.notDeepEqual(readdirSync(join(folder, "proofs")), []);
  });

  it("only warns about a cache folder that cannot be written", () => {
    write({ "a.rs": "#[requires(x@ < 9)]\npub fn small(x: u8) -> u8 { x * 2 }", proofs: "a file" });
    const { status, stderr } = run("check", "--cache-dir", "proofs");
    assert.match(stderr, /^warning: cannot write to the proof cache/);
    assert.equal(status, 0);
  });

  it("exits with 2 when it cannot run", () => {
    write({ "a.rs": GOOD });
    for (const [args, message] of [
      [["check", "b.rs"], /no file or folder/],
      [["check", "--no-cache", "--function", "smae"], /no function `smae`/],
      [[], /give a command/],
    ] as const) {
      const { status, stdout, stderr } = run(...args);
      assert.deepEqual([status, stdout], [2, ""]);
      assert.match(stderr, message);
    }
  });

  it("prints its help and its version", () => {
    assert.match(run("--help").stdout, /portent check \[PATH\.\.\.\]/);
    assert.equal(run("--version").stdout, `portent ${version}\n`);
  });

  it("checks again when a watched file changes, and ends on Ctrl-C", async () => {
    write({ "a.rs": GOOD });
    const child = spawn(process.execPath, [PORTENT, "check", "--watch", "--no-cache"], {
      cwd: folder,
      timeout: 120_000,
    });
    let output = "";
    const until = async (text: string) => {
      while (!output.includes(text)) await Promise.race([once(child.stdout, "data"), once(child.stderr, "data")]);
    };
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (data: Uint8Array) => (output += String(data)));
    try {
      await until("Watching");
      write({ "a.rs": BAD });
      await until("1 failed");
      write({ "b.rs": GOOD + GOOD.replace("same", "again") });
      rmSync(join(folder, "a.rs"));
      await until("ok: 2 functions");
    } finally {
      child.kill("SIGINT");
    }
    assert.deepEqual(await once(child, "exit"), [null, "SIGINT"]);
  });

  it("refuses options that make no sense", () => {
    for (const option of [
      "--jobs=0",
      "--jobs=1.5",
      "--timeout=-1",
      "--timeout=x",
      "--shard=3/2",
      "--format=xml",
      "--fast",
    ]) {
      assert.throws(() => parseCommand(["check", option]), InputError, option);
    }
  });

  it("puts each function in exactly one shard", () => {
    const shards = ["1/3", "2/3", "3/3"].map((shard) => {
      const command = parseCommand(["check", "--shard", shard]);
      assert.ok(command.kind === "check");
      return selectionOf(command);
    });
    const names = Array.from({ length: 60 }, (_, index) => `m::f${index}`);
    for (const name of names) assert.equal(shards.filter((shard) => shard?.(name)).length, 1);
    for (const shard of shards) assert.ok(names.some((name) => shard?.(name)));
  });

  it("lays an error out as rustc does, under tabs and wide characters", async () => {
    const text = "#[requires(x@ > 254)]\nfn f(x: u8) -> u8 {\n\t/* 🦀 */ x + 1\n}";
    write({ "a.rs": text });
    const lines = renderHuman(await check(), { colour: false, seconds: 0, source: () => text }).split("\n");
    assert.match(lines[0] ?? "", /^error\[overflow\]: /);
    assert.deepEqual(lines.slice(1, 7), [
      " --> a.rs:3:11",
      "  |",
      "3 |     /* 🦀 */ x + 1",
      "  |              ^^^^^",
      "  |",
      "  = counterexample: x = 255",
    ]);
  });

  it("prints each stage", () => {
    write({ "a.rs": BAD });
    const expected = {
      ast: /binary\(\s*op: "\+"/,
      types: /ty: u8/,
      mir: /return/,
      goals: /goal \(overflow, line 3\)/,
      smt: /check-sat/,
    };
    for (const stage of STAGES) assert.match(dump(folder, stage, undefined, {}).text, expected[stage]);
  });

  describe("with files as people save them", () => {
    const text = `${GOOD}pub fn größe(é: u8) -> u8 { /* ü */ é + 1 }`;
    const variants = {
      "a byte-order mark": Buffer.from(`\ufeff${text}`),
      CRLF: Buffer.from(text.replaceAll("\n", "\r\n")),
      "UTF-16": Buffer.from(`\ufeff${text}`, "utf16le"),
    };
    for (const [name, bytes] of Object.entries(variants)) {
      it(`gives the same report with ${name}`, async () => {
        write({ "a.rs": bytes });
        const report = await check();
        assert.deepEqual(statuses(report), ["a.rs same verified", "a.rs größe failed"]);
        assert.deepEqual(
          report.diagnostics.map(({ line, column, endColumn }) => [line, column, endColumn]),
          [[3, 37, 42]],
        );
      });
    }

    it("skips a shebang", async () => {
      write({ "a.rs": `#!/usr/bin/env cargo\n${GOOD}` });
      assert.deepEqual(statuses(await check()), ["a.rs same verified"]);
    });

    it("names a legacy encoding, and a file that is too large", async () => {
      write({ "a.rs": Buffer.from(text, "latin1"), "b.rs": "" });
      truncateSync(join(folder, "b.rs"), MAX_FILE_BYTES + 1);
      const [legacy, large] = (await check()).diagnostics;
      assert.match(legacy?.message ?? "", /UTF-8/);
      assert.match(large?.message ?? "", /larger than 8 MiB/);
    });
  });

  describe("with projects", () => {
    const manifest = (name: string, more = "") => `[package]\nname = "${name}"\nedition = "2021"\n${more}`;

    it("checks the members of a workspace, and one module within its crate", async () => {
      write({
        "Cargo.toml": '[workspace]\nmembers = ["a", "b"]',
        "a/Cargo.toml": manifest("a"),
        "a/src/lib.rs": `use creusot_std::prelude::*;\n${GOOD}`,
        "b/Cargo.toml": manifest("b", '[dependencies]\na = { path = "../a" }'),
        "b/src/lib.rs": "mod m;\nuse a::same;\npub fn root() {}",
        "b/src/m.rs": "use creusot_std::prelude::*;\n#[ensures(result == 1u8)]\nfn one() -> u8 { crate::same(1) }",
      });
      assert.deepEqual(statuses(await check()), [
        "a/src/lib.rs same verified",
        "b/src/lib.rs root verified",
        "b/src/m.rs m::one verified",
      ]);
      assert.deepEqual(statuses(await check("b/src/m.rs")), ["b/src/m.rs m::one verified"]);
    });

    it("takes a module of a loose file as part of it, and does not follow a cycle of links", async () => {
      write({ "a.rs": "fn inner() { crate::outer() }", "z.rs": "mod a;\npub fn outer() {}" });
      symlinkSync(folder, join(folder, "again"), "junction");
      assert.deepEqual(statuses(await check()), ["a.rs a::inner verified", "z.rs outer verified"]);
    });

    it("reads `strict` from portent.toml, and points at a setting that does not exist", async () => {
      write({ "a.rs": "fn one() -> u8 { 1 }\n#[ensures(result == 1u8)]\npub fn caller() -> u8 { one() }" });
      assert.equal((await check()).functions[1]?.status, "verified");
      write({ "portent.toml": "strict = true\nstrikt = true\n" });
      const { functions, diagnostics } = await check();
      assert.equal(functions[1]?.status, "failed");
      assert.ok(
        diagnostics.some(({ file, line, code }) => file === "portent.toml" && line === 2 && code === "settings"),
      );
    });

    it("refuses a broken manifest", async () => {
      write({ "Cargo.toml": "[package\n" });
      await assert.rejects(check(), /Cargo\.toml:1/);
    });
  });
});
