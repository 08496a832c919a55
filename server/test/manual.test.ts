// The manual hangs together: each error code is explained, and each link leads somewhere.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { packageRoot } from "../../shared/src/assets";
import { must } from "../../shared/src/util";
import { explanationOf } from "../src/project/error-codes";
import { GOAL_KINDS } from "../src/goals/theory/goal";

const filesIn = (folder: string, ending: string) =>
  readdirSync(join(packageRoot(), folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(packageRoot(), folder, name));
const read = (file: string) => readFileSync(file, "utf8");

describe("the manual", () => {
  it("explains each code that a goal, a fixture or the source has", () => {
    const marked = filesIn("test-fixtures", ".rs").flatMap((file) => [...read(file).matchAll(/\/\/~ (.*)/g)]);
    const raised = filesIn("server/src", ".ts").flatMap((file) => [
      ...read(file).matchAll(/(?:\breject\([\w.]+, |\berror\([\w.]+, |severity: "\w+",\s+code: )"([\w-]+)"/g),
    ]);
    const codes = new Set([...GOAL_KINDS, ...[...marked, ...raised].flatMap(([, words]) => must(words).split(/\s+/))]);
    assert.deepEqual(
      [...codes].filter((code) => !explanationOf(code)),
      [],
    );
  });

  it("links a code to the line of its heading, or to rustc's page", () => {
    const url = new URL(must(explanationOf("overflow")).link);
    assert.equal(read(fileURLToPath(url)).split("\n")[Number(url.hash.slice(2)) - 1], "## overflow");
    assert.equal(explanationOf("E0499")?.link, "https://doc.rust-lang.org/error_codes/E0499.html");
  });

  it("has no link to a file or a heading that is not there", () => {
    const pages = ["README.md", "CONTRIBUTING.md", "examples/README.md"].map((name) => join(packageRoot(), name));
    const anchorsOf = (file: string) =>
      [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        must(title)
          .toLowerCase()
          .replace(/[^\w\- ]/g, "")
          .replaceAll(" ", "-"),
      );
    const broken = [...pages, ...filesIn("docs", ".md")].flatMap((page) => {
      const prose = read(page).replace(/^```[^]*?^```|`[^`\n]*`/gm, "");
      return [...prose.matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)].flatMap(([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page}: ${link}`;
      });
    });
    assert.deepEqual(broken, []);
  });
});
