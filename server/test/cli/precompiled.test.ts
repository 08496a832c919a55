// The catalogue and the bytecode that the build stores are used, and Portent works without them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { builtFile, bytecodeFile, CATALOGUE, packageRoot } from "../../../shared/src/assets";
import type { Report } from "../../../shared/src/report";
import { LspClient } from "../support/lsp-client";

const SOURCE = `#[ensures(result@ == v@.len() + 1)] fn right(v: &Vec<u8>) -> u128 { v.len() as u128 + 1 }
#[ensures(result@ == v@.len())] fn wrong(v: &Vec<u8>) -> u128 { v.len() as u128 + 1 }`;

describe("what the build precompiles", () => {
  let home: string;
  const copyOf = (file: string) => join(home, "dist", basename(file));

  beforeEach(() => {
    home = fs.mkdtempSync(join(tmpdir(), "portent-precompiled-"));
    fs.cpSync(builtFile(""), join(home, "dist"), { recursive: true });
    fs.copyFileSync(join(packageRoot(), "package.json"), join(home, "package.json"));
    for (const name of ["node_modules", "server"])
      fs.symlinkSync(join(packageRoot(), name), join(home, name), "junction");
    fs.writeFileSync(join(home, "a.rs"), SOURCE);
  });
  afterEach(() => fs.rmSync(home, { recursive: true }));

  function check(flags: string[] = []) {
    const code = `process.argv = ["", "", "check", "--no-cache", "--format", "json", "a.rs"];
      const { script } = require("./dist/portent.js");
      console.error(script.cachedDataRejected === false ? "bytecode" : "source");`;
    const { stdout, stderr } = spawnSync(process.execPath, [...flags, "-e", code], { cwd: home, encoding: "utf8" });
    const statuses = (JSON.parse(stdout) as Report).functions.map(({ status }) => status);
    assert.deepEqual(statuses, ["verified", "failed"]);
    return stderr.trim().split("\n");
  }

  it("is used", () => {
    assert.ok(fs.existsSync(copyOf(CATALOGUE)));
    assert.deepEqual(check(), ["bytecode"]);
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

  it("says once that it could not run when Z3 does not start", () => {
    fs.rmSync(copyOf("z3-calls.wasm"));
    const args = ["dist/portent.js", "check", "--no-cache", "a.rs"];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: home, encoding: "utf8" });
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, /^error: the check could not run\. Z3 does not start: .*z3-calls\.wasm'\n$/);
  });

  it("is not needed", () => {
    for (const file of [CATALOGUE, bytecodeFile()].map(copyOf)) fs.rmSync(file);
    assert.deepEqual(check(), ["source"]);
  });

  it("is passed over when it is cut short", () => {
    fs.truncateSync(copyOf(bytecodeFile()), 100_000);
    assert.deepEqual(check(), ["source"]);
  });

  it("is passed over under other flags of V8", () => {
    assert.deepEqual(check(["--no-opt"]), ["source"]);
  });
});
