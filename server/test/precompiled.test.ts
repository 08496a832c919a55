import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { builtFile, CATALOGUE, packageRoot, precompiledFile } from "../../shared/src/assets";
import type { Report } from "../../shared/src/report";
import { hasMachineCode } from "../src/solver/z3/machine-code";
import { LspClient } from "./support/lsp-client";

const SOURCE = `#[ensures(result@ == v@.len() + 1)] fn right(v: &Vec<u8>) -> u128 { v.len() as u128 + 1 }
#[ensures(result@ == v@.len())] fn wrong(v: &Vec<u8>) -> u128 { v.len() as u128 + 1 }`;

describe("what the build precompiles", () => {
  let home: string;
  const copyOf = (file: string) => join(home, "dist", basename(file));
  const caches = () => [precompiledFile("main"), precompiledFile("z3")].map(copyOf).filter(fs.existsSync);

  beforeEach(() => {
    home = fs.mkdtempSync(join(tmpdir(), "portent-precompiled-"));
    fs.cpSync(builtFile(""), join(home, "dist"), { recursive: true });
    fs.copyFileSync(join(packageRoot(), "package.json"), join(home, "package.json"));
    for (const name of ["node_modules", "server"])
      fs.symlinkSync(join(packageRoot(), name), join(home, name), "junction");
    fs.writeFileSync(join(home, "a.rs"), SOURCE);
  });
  afterEach(() => fs.rmSync(home, { recursive: true }));

  /** `probe` runs in the process of the check, before it. */
  function check(flags: string[] = [], probe = "") {
    const code = `${probe}; process.argv = ["", "", "check", "--no-cache", "--format", "json", "a.rs"];
      const { script } = require("./dist/portent.js");
      console.error(script.cachedDataRejected === false ? "bytecode" : "source");`;
    const { stdout, stderr } = spawnSync(process.execPath, [...flags, "-e", code], { cwd: home, encoding: "utf8" });
    const statuses = (JSON.parse(stdout) as Report).functions.map(({ status }) => status);
    assert.deepEqual(statuses, ["verified", "failed"]);
    return stderr.trim().split("\n");
  }

  /** Reports when Z3's thread compiles the large module. */
  const SPY = `const threads = require("worker_threads");
    threads.Worker = class extends threads.Worker { constructor(file, options) {
      super(\`WebAssembly.Module = new Proxy(WebAssembly.Module, { construct(real, [bytes]) {
        if (bytes.length > 1e7) require("fs").writeSync(2, "compiled Z3\\\\n");
        return new real(bytes);
      } }); require(\${JSON.stringify(file)})\`, { ...options, eval: true });
    } }`;

  it("is used", () => {
    assert.ok(fs.existsSync(copyOf(CATALOGUE)));
    assert.deepEqual(check([], SPY), hasMachineCode ? ["bytecode"] : ["bytecode", "compiled Z3"]);
  });

  it("leaves the server able to load all of its parts", async () => {
    const client = await LspClient.start();
    const document = await client.open(pathToFileURL(join(home, "a.rs")).href, SOURCE);
    await client.idle();
    await document.replace("+ 1 }", "+ 2 }");
    await client.idle();
    await client.stop();
    assert.equal(client.errors, "");
  });

  it("is not needed", () => {
    for (const file of [copyOf(CATALOGUE), ...caches()]) fs.rmSync(file);
    assert.deepEqual(check([], SPY), ["source", "compiled Z3"]);
  });

  it("is passed over when it is cut short", () => {
    for (const file of caches()) fs.truncateSync(file, 100_000);
    assert.deepEqual(check([], SPY), ["source", "compiled Z3"]);
  });

  it("is passed over under other flags of V8", () => {
    assert.deepEqual(check(["--no-opt"], SPY), ["source", "compiled Z3"]);
  });
});
