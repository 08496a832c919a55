// What has been released keeps working. `support/released.txt` is what `observe` gave for the build of 66fbbe4.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { contributes } from "../../../package.json";
import { packageRoot } from "../../../shared/src/assets";
import { DEFAULT_SETTINGS } from "../../../shared/src/settings";
import { parseCommand } from "../../src/cli/arguments";
import { PORTENT } from "../support/lsp-client";
import { observe } from "../support/release";
import { scratchFolder } from "../support/scratch";

const SETTINGS = {
  trigger: "type",
  debounceMs: 5,
  timeoutSeconds: 10,
  jobs: 2,
  features: [],
  strict: false,
  vacuity: true,
  cache: true,
  cacheDir: "",
  codeLens: "all",
  resolveHints: true,
  inlineValues: true,
  gutter: true,
};
const CHOICES = {
  trigger: ["type", "save", "request"],
  codeLens: ["all", "functions", "off"],
  "trace.server": ["off", "messages", "verbose"],
};
const COMMANDS =
  "verifyFunction verifyFile verifyWorkspace showProofPanel showSummary findUnneeded openExample showLog restart";

const missing = (wanted: readonly string[], found: readonly string[] = []) =>
  wanted.filter((each) => !found.includes(each));

describe("the release", () => {
  const scratch = scratchFolder();

  it("has its flags, exit statuses, fields of JSON and SARIF, and LSP messages", async function () {
    this.timeout(300_000);
    const released = readFileSync(join(packageRoot(), "server", "test", "support", "released.txt"), "utf8");
    assert.deepEqual(missing(released.trim().split(/\r?\n/), await observe(PORTENT, scratch.path(""))), []);
  });

  it("has its other commands and flags", () => {
    const kindOf = (line: string) => parseCommand(line.split(" ")).kind;
    const lines = ["check a b --watch --format human", "lsp", "lsp --stdio", "help", "-h", "--help", "--version"];
    assert.deepEqual(lines.map(kindOf), ["check", "lsp", "lsp", "help", "help", "help", "version"]);
    for (const stage of ["ast", "types", "mir", "goals", "smt"])
      assert.equal(kindOf(`dump --stage ${stage} --function f --features a,b --strict a.rs`), "dump");
  });

  it("has its settings, with their defaults and choices, and its commands in VS Code", () => {
    const declared: Record<string, { default: unknown; enum?: string[] } | undefined> =
      contributes.configuration.properties;
    assert.deepEqual({ ...DEFAULT_SETTINGS, ...SETTINGS }, DEFAULT_SETTINGS);
    for (const [name, value] of Object.entries(SETTINGS)) assert.deepEqual(declared[`portent.${name}`]?.default, value);
    for (const [name, choices] of Object.entries(CHOICES))
      assert.deepEqual(missing(choices, declared[`portent.${name}`]?.enum), []);
    const commands = contributes.commands.map(({ command }) => command.replace("portent.", ""));
    assert.deepEqual(missing(COMMANDS.split(" "), commands), []);
  });
});
