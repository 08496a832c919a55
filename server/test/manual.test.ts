// The manual hangs together: each error code is explained, and each link and path leads somewhere.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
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

const pages = [
  ...["README.md", "CONTRIBUTING.md", "examples/README.md"].map((name) => join(packageRoot(), name)),
  ...filesIn("docs", ".md"),
];

/** The links to other files, each with the file that it leads to. */
function linksOf(page: string) {
  const prose = read(page).replace(/^```[^]*?^```|`[^`\n]*`/gm, "");
  return [...prose.matchAll(/(!?)\[[^\]]*\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)].map(
    ([link, mark, path, anchor]) => ({
      text: `${page}: ${link}`,
      isPicture: mark === "!",
      target: path ? join(dirname(page), path) : page,
      anchor,
    }),
  );
}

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
    const anchorsOf = (file: string) =>
      [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        must(title)
          .toLowerCase()
          .replace(/[^\w\- ]/g, "")
          .replaceAll(" ", "-"),
      );
    const broken = pages
      .flatMap(linksOf)
      .filter(({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)));
    assert.deepEqual(broken, []);
  });

  it("works from within the extension", () => {
    const shipped = read(join(packageRoot(), ".vscodeignore")).match(/(?<=^!)[\w./]+/gm) ?? [];
    const isShipped = (file: string) => shipped.some((start) => file.startsWith(join(packageRoot(), start)));
    // Outside a workspace, VS Code's preview loads pictures only from the page's own folder and below.
    const dead = pages
      .filter(isShipped)
      .flatMap((page) =>
        linksOf(page).filter(
          ({ target, isPicture }) => !isShipped(target) || (isPicture && !target.startsWith(dirname(page))),
        ),
      );
    assert.ok(isShipped(join(packageRoot(), "docs", "README.md")));
    assert.deepEqual(dead, []);
  });

  it("lists each page in its index", () => {
    const index = join(packageRoot(), "docs", "README.md");
    const listed = [index, join(packageRoot(), "docs", "guide", "README.md")].flatMap(linksOf);
    assert.deepEqual(
      filesIn("docs", ".md").filter((page) => page !== index && !listed.some(({ target }) => target === page)),
      [],
    );
  });

  it("names no source file or folder that is not there", () => {
    const tops = ["client", "crates", "docs", "examples", "scripts", "server", "shared", "syntaxes", "test-fixtures"];
    const paths = tops
      .flatMap((top) => [join(packageRoot(), top), ...filesIn(top, "")])
      .map((path) => path.replaceAll(sep, "/"));
    // A page may give just the end of a path. `tests/` is Creusot's, and a `.rs` file with no folder may be anyone's.
    const named =
      /(?<=[`\s])(?:[\w-]+\/)*[\w.-]+\.ts(?=[`\s])|(?<=`)(?:[\w-]+\/)+(?=`)|(?<=`)(?:server|test-fixtures|std)\/[\w./-]+(?=`)/g;
    const missing = pages.flatMap((page) =>
      (read(page).match(named) ?? [])
        .filter(
          (name) =>
            !/^(dist|tests)\/|[A-Z]{2}/.test(name) &&
            !paths.some((path) => path.endsWith(`/${name.replace(/\/$/, "")}`)),
        )
        .map((name) => `${page}: ${name}`),
    );
    assert.deepEqual(missing, []);
  });
});
