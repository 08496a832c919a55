// What users see of inferred summaries: the clauses, the hovers, what an edit to the helper does, and `--fix`.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { must, nth } from "../../../shared/src/util";
import { Buffer, FILE } from "../support/buffer";
import { PORTENT } from "../support/lsp-client";
import { sharedSolver, testWorkspace } from "../support/verify";

const HELPERS = `pub enum List { Nil, Cons(u8, Box<List>) }
/// Whether it has no element.
fn is_nil(list: &List) -> bool {
    match list { List::Nil => true, List::Cons(_, tail) => false && is_nil(tail) }
}
fn clear(list: &mut List) {
    if let List::Cons(_, tail) = list { clear(tail); }
    *list = List::Nil;
}
`;
const CALLER = `pub fn caller(list: &mut List) {
    clear(list);
    assert!(is_nil(list));
}
`;

describe("summaries", () => {
  const opened: Buffer[] = [];
  afterEach(() => Promise.all(opened.splice(0).map(({ workspace }) => workspace.dispose())));

  /** The tests share a solver, which keeps the last result under the function's name. */
  async function open(name: string) {
    opened.push(await Buffer.open(HELPERS + CALLER.replace("caller", name), { timeoutSeconds: 1 }));
    return nth(opened, -1);
  }
  const inferred = ({ results }: Buffer) =>
    nth(results.functions, -1).inferred?.map(({ kind, of, text }) => `${of} ${kind === "logic" ? kind : text}`);

  it("shows them on the helper and on its call, until the code action has written them", async () => {
    const buffer = await open("shown");
    assert.deepEqual(inferred(buffer), [
      "is_nil logic",
      "clear is_nil_logic(&^list)",
      "is_nil result == is_nil_logic(list)",
    ]);
    for (const place of ["fn cl|ear", "cl|ear(list);"])
      assert.match(must(buffer.hover(place)), /#\[ensures\(is_nil_logic\(&\^list\)\)\][^]*fn is_nil_logic/);
    const start = buffer.at("fn sh|own");
    await buffer.apply(nth(await buffer.workspace.fixes(FILE, { start, end: start }), 0));
    assert.deepEqual([...new Set(Object.values(buffer.statuses))], ["verified"]);
    assert.equal(inferred(buffer), undefined);
  });

  it("follows edits to the helper's body, and tries the last summaries first", async () => {
    const buffer = await open("edited");
    const searched = buffer.workspace.counters().goals;
    await buffer.replace("{ clear(tail); }", "{ clear(tail); clear(tail); }");
    assert.equal(buffer.statuses.edited, "verified");
    assert.ok(buffer.workspace.counters().goals - searched < searched / 2);
    await buffer.replace("*list = List::Nil;", "");
    assert.deepEqual([buffer.statuses.edited, inferred(buffer)], ["failed", undefined]);
  });

  it("proves what the cache suggests like any other guess", async () => {
    const solver = sharedSolver();
    const prover = { prove: solver.prove.bind(solver), warmUp: () => undefined, statistics: solver.statistics };
    const hints = [{ is_nil: { ensures: ["result"], loops: [] } }, { clear: null }, 7].map((texts) =>
      JSON.stringify({ texts, open: 0 }),
    );
    for (const hint of [...hints, "{"]) {
      const workspace = await testWorkspace({ timeoutSeconds: 1 }, {}, { ...prover, hint: () => hint });
      workspace.setDocument(FILE, HELPERS.replace("*list = List::Nil;", "") + CALLER, 1);
      await workspace.verify(FILE);
      const { functions, problems } = workspace.results(FILE);
      assert.deepEqual([nth(functions, -1).status, problems.map(({ code }) => code)], ["failed", ["assertion"]]);
      await workspace.dispose();
    }
  });

  it("writes them once with --fix, for several callers in another file", () => {
    const folder = mkdtempSync(join(tmpdir(), "portent-summaries-"));
    const [root, callers] = [join(folder, "lib.rs"), join(folder, "callers.rs")];
    const run = (flag: string) =>
      spawnSync(process.execPath, [PORTENT, "check", root, "--cache-dir", join(folder, "cache"), flag]).status;
    try {
      writeFileSync(root, `mod callers;\n${HELPERS}`);
      writeFileSync(callers, `use super::*;\n${CALLER}${CALLER.replace("caller", "other")}`);
      assert.deepEqual([run("--fix"), run("--no-infer")], [0, 0]);
      assert.deepEqual(readFileSync(root, "utf8").match(/#\[\w+|\/\/\//g), [
        "///",
        "#[ensures",
        "#[logic",
        "#[ensures",
      ]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
