// Baselines: which findings are known, and how the file is read and written.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Report } from "../../../shared/src/report";
import { applyBaseline } from "../../src/cli/baseline";
import { readBaseline } from "../../src/cli/baseline-file";
import { renderHuman } from "../../src/cli/human";
import { passes } from "../../src/cli/report";
import { renderSarif } from "../../src/cli/sarif";
import { matchesAny, type Selection } from "../../src/cli/selection";
import { PORTENT } from "../support/lsp-client";
import { scratchFolder } from "../support/scratch";
import { checkPath } from "../support/verify";

const OLD = "pub fn sum(a: u8, b: u8) -> u8 { a + b }\npub fn first(v: &[u8]) -> u8 { v[0 | 0] }\n";

describe("a baseline", () => {
  const folder = scratchFolder();
  const source = (file: string): string => readFileSync(file, "utf8");
  const lines = (): string[] => source(folder.path("known")).split("\n").slice(2, -1);
  const human = (report: Report): string => renderHuman(report, { colour: false, seconds: 0, source });

  async function run(text: string, write: boolean, select?: Selection): Promise<Report> {
    const [file, rust] = [folder.path("known"), folder.path("src/a.rs")];
    folder.write({ "src/a.rs": text });
    const whole = await checkPath(rust, process.cwd());
    const report = {
      ...whole,
      functions: whole.functions.filter(({ name }) => select?.(name) ?? true),
      diagnostics: whole.diagnostics.filter((each) => select?.(each.function ?? "") ?? true),
    };
    return applyBaseline(report, { file, write }, readBaseline(file, write), { files: [rust], select, source });
  }

  it("has a sorted line for each finding, which survives moving and formatting", async () => {
    assert.ok(passes(await run(OLD, true)));
    assert.deepEqual(lines(), ["src/a.rs | first | bounds | v[0 | 0]", "src/a.rs | sum | overflow | a + b"]);
    assert.deepEqual(readdirSync(folder.path(".")), ["known", "src"]);
    const moved = await run(`\n\n${OLD.split("\n").reverse().join("\n").replace("a + b", "\n  a\n    +b\n")}`, false);
    assert.ok(passes(moved));
    assert.doesNotMatch(human(moved), /error/);
    assert.match(JSON.stringify(renderSarif(moved)), /"baselineState":"unchanged"/);
  });

  it("fails on a second finding of the same text, and mentions those that are gone", async () => {
    await run(OLD, true);
    const report = await run("pub fn sum(a: u8, b: u8) -> u8 { if a > 9 { a + b } else { a + b } }", false);
    assert.deepEqual(
      report.diagnostics.map(({ baseline }) => baseline),
      ["known", "new"],
    );
    assert.ok(!passes(report));
    assert.match(human(report), /did not have.*\n {2}src\/a.rs \| first [^]*1 new error/);
  });

  it("keeps what a partial run did not look at", async () => {
    await run(OLD, true);
    assert.deepEqual((await run(OLD, false, matchesAny(["sum"]))).baseline?.stale, []);
    await run(OLD.replace("a + b", "a"), true, matchesAny(["sum"]));
    assert.deepEqual(lines(), ["src/a.rs | first | bounds | v[0 | 0]"]);
  });

  it("refuses what it cannot read, and overwrites no other file", () => {
    const read =
      (text: string, isRewritten = false) =>
      () => {
        folder.write({ known: text });
        return readBaseline(folder.path("known"), isRewritten);
      };
    assert.equal(read("\ufeffportent-baseline 1\r\n\r\na.rs|f|bounds|v[0]\r\n")().length, 1);
    assert.throws(read("portent-baseline 2\n"), /version 2/);
    assert.throws(read("portent-baseline 1\n<<<<<<< ours\n"), /known:2: a merge conflict/);
    assert.throws(read("portent-baseline 1\na.rs f\n"), /known:2: expected/);
    assert.throws(read(OLD, true), /not a baseline/);
  });

  it("keeps its comments, encoding and line ends when it is written again", async () => {
    await run(OLD, true);
    const [header = "", legend = "", first = "", sum = ""] = source(folder.path("known")).split("\n");
    const saved = (...rows: string[]) => Buffer.from(`\ufeff${rows.join("\r\n")}\r\n`, "utf16le");
    writeFileSync(folder.path("known"), saved("# top", header, "# gone", "src/a.rs | g | panic | x", "", "# why", sum));
    await run(OLD, true);
    assert.deepEqual(
      readFileSync(folder.path("known")),
      saved("# top", header, legend, first, "", "# why", sum, "# gone"),
    );
  });

  it("works through `cargo portent`, from a folder within the package", () => {
    folder.write({ "Cargo.toml": '[package]\nname = "t"\n', "src/lib.rs": "pub async fn f() {}" });
    const cargo = (...args: string[]) =>
      spawnSync(process.execPath, [join(dirname(PORTENT), "cargo-portent.js"), "portent", "--no-cache", ...args], {
        cwd: folder.path("src"),
      }).status;
    assert.deepEqual([cargo("--write-baseline", "../known"), cargo("-p", "t", "--baseline", "../known")], [0, 0]);
    assert.match(lines().join(), /^src\/lib.rs \| f \| unsupported/);
  });

  it("is not needed for a long report to put confirmed bugs first", async () => {
    const many = Array.from({ length: 9 }, (_, i) => `pub async fn f${i}() {}\n`);
    folder.write({ "a.rs": many.join("") + OLD });
    const text = human(await checkPath(folder.path("a.rs"), process.cwd()));
    assert.match(text, /\nconfirmed bugs.*: 2\n.*a.rs:10 in `sum`.*\n.*`first`.*\n\nunsupported: 9\n +9 .*async/);
  });
});
