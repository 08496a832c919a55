// The manifest, the settings and the manual must agree with each other.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { contributes, engines } from "../../package.json";
import { offlinePage } from "../../scripts/package";
import { programsOf } from "../../server/test/support/markdown";
import { packageRoot } from "../../shared/src/assets";
import { DEFAULT_SETTINGS, readSettings } from "../../shared/src/settings";
import { must } from "../../shared/src/util";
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

  it("has a walkthrough of the guide's first chapters, with their programs", () => {
    const steps = contributes.walkthroughs.flatMap((walkthrough) => walkthrough.steps);
    const chapters = [...read("docs/guide/README.md").matchAll(/^\d+\. .*\((.*)\.md\)/gm)].map(([, name]) => name);
    assert.notEqual(steps.length, 0);
    steps.forEach(({ description, media }, index) => {
      const chapter = must(chapters[index]);
      assert.equal(media.markdown, `client/media/walkthrough/${chapter}.md`);
      for (const command of ["openManual", "openExample"]) {
        assert.ok(description.includes(`(command:portent.${command}?%22${chapter}%22)`), description);
      }
      const { text } = must(programsOf(read(media.markdown))[0]);
      assert.ok(read(`docs/guide/${chapter}.md`).includes(text), `the program of ${chapter}`);
    });
  });

  it("claims no older VS Code than is tested", () => {
    assert.equal(engines.vscode, `^${OLDEST.vscode}`);
  });

  it("has a lock file that names no registry", () => {
    assert.doesNotMatch(read("package-lock.json"), /"resolved"/);
  });
});

describe("the README in a package with no address", () => {
  it("keeps only the links that the Extensions view can follow, and points to the manual", () => {
    const page = offlinePage(read("README.md"));
    assert.doesNotMatch(page, /\]\((?!https:)|!\[/);
    assert.match(page, /\[Creusot\]\(https:/);
    assert.match(page, /## Documentation\s+Run \*\*Portent: Open the Manual\*\*/);
    assert.deepEqual(programsOf(page), programsOf(read("README.md")));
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
