// The command as a stranger gets it: installed away from the checkout, from a packed archive and from a git URL.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import { packageRoot } from "../../../shared/src/assets";
import { must } from "../../../shared/src/util";
import { BROKEN_DEMO, DEMO } from "../support/programs";

describe("the installed command", function () {
  this.timeout(400_000);
  let folder: string;

  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), "portent-install-"))));
  afterEach(() => rmSync(folder, { recursive: true, force: true }));

  function npm(cwd: string, ...args: string[]) {
    // `npm run` passes on the settings of this checkout, which a stranger does not have.
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle)/.test(name)),
    );
    execFileSync("npm", [...args, "--prefer-offline"], { cwd, env, stdio: "pipe" });
  }

  function assertWorks(command: string) {
    const run = (...args: string[]) => spawnSync(command, args, { cwd: folder, encoding: "utf8" });
    writeFileSync(join(folder, "right.rs"), DEMO);
    writeFileSync(join(folder, "wrong.rs"), BROKEN_DEMO);
    assert.ok(run("--version").stdout.includes(version));
    const viaCargo = spawnSync(command.replace(/portent$/, "cargo-portent"), ["portent", "-V"], { encoding: "utf8" });
    assert.ok(viaCargo.stdout.includes(version));
    const right = run("check", "right.rs", "--no-cache");
    assert.equal(right.status, 0, right.stdout + right.stderr);
    const wrong = run("check", "wrong.rs", "--no-cache");
    assert.equal(wrong.status, 1);
    assert.match(wrong.stdout + wrong.stderr, /postcondition/);
  }

  it("works from `npm pack`", () => {
    npm(packageRoot(), "pack", "--pack-destination", folder);
    const archive = must(readdirSync(folder).find((name) => name.endsWith(".tgz")));
    npm(folder, "install", "--global", "--prefix", join(folder, "global"), join(folder, archive));
    assertWorks(join(folder, "global", "bin", "portent"));
  });

  it("works from a git URL, at the last commit", () => {
    writeFileSync(join(folder, "package.json"), "{}");
    npm(folder, "install", `git+${pathToFileURL(packageRoot()).href}`);
    assertWorks(join(folder, "node_modules", ".bin", "portent"));
  });
});
