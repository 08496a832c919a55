// The manifest, the settings and the manual must agree with each other.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { contributes, engines } from "../../package.json";
import { packageRoot } from "../../shared/src/assets";
import { DEFAULT_SETTINGS, readSettings } from "../../shared/src/settings";
import { OLDEST } from "./browser/install";

const read = (path: string) => readFileSync(join(packageRoot(), path), "utf8");
const { "portent.trace.server": _trace, ...properties } = contributes.configuration.properties;

describe("the manifest", () => {
  it("declares each setting with the server's default", () => {
    const declared = Object.entries(properties).map(([name, setting]) => [
      name.replace("portent.", ""),
      setting.default,
    ]);
    assert.deepEqual(Object.fromEntries(declared), DEFAULT_SETTINGS);
  });

  it("has each setting and command in the manual", () => {
    const manual = read("docs/editor.md");
    const names = [...Object.keys(properties), ...contributes.commands.map(({ title }) => title)];
    assert.deepEqual(
      names.filter((name) => !manual.includes(name)),
      [],
    );
  });

  it("claims no older VS Code than is tested", () => {
    assert.equal(engines.vscode, `^${OLDEST.vscode}`);
  });

  it("has a lock file that names no registry", () => {
    assert.doesNotMatch(read("package-lock.json"), /"resolved"/);
  });
});

describe("settings", () => {
  it("keep the good values and name the bad ones", () => {
    const { settings, complaints } = readSettings({ trigger: "save", jobs: 1.5, cacheDir: "proofs", strict: null });
    assert.deepEqual(settings, { ...DEFAULT_SETTINGS, trigger: "save" });
    assert.match(complaints.join("\n"), /jobs is ignored: it must be a whole number.*\n.*cacheDir.*absolute path/);
  });

  it("may be missing altogether", () => {
    for (const sent of [undefined, null, [], 3]) assert.deepEqual(readSettings(sent).settings, DEFAULT_SETTINGS);
  });
});
