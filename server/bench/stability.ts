// Counts the verdicts that change when a program is rewritten in a way that should not matter.
import { readFileSync } from "node:fs";
import { Solver } from "../src/solver/solver";
import { createWorkspace } from "../src/ide/workspace";

/** Renames each variable of a `let` or a `for`, unless the file also uses its name for a field, an item or a module. */
function renameVariables(text: string): string {
  const declared = [...text.matchAll(/\b(?:let|for)\s+(?:mut\s+)?([a-z]\w*)\b/g)].map(([, name = ""]) => name);
  const isPlain = (name: string): boolean =>
    !["result", "mut", "bool", "char"].includes(name) &&
    !/^[iu](\d+|size)$/.test(name) &&
    !new RegExp(`(?<!\\.)\\.${name}\\b|::${name}\\b|\\b${name}(\\(|::|!)`).test(text);
  const names = [...new Set(declared)].filter(isPlain);
  return text.replace(/(?<![\w'])[a-z]\w*/g, (word) =>
    names.includes(word) ? `v${names.length - names.indexOf(word)}_` : word,
  );
}

const UNRELATED =
  "#[creusot_std::prelude::ensures(result@ == v@.len())]\npub fn unrelated(v: &[bool]) -> usize { v.len() }\n";

function addFunction(text: string): string {
  return text.replace(/^use /m, `${UNRELATED}use `);
}

/** A row for each rewriting. All runs share one solver, so a query that is unchanged costs no call. */
export async function stability(files: readonly string[]): Promise<(string | number)[][]> {
  const solver = new Solver({ jobs: 2 });
  const verdicts = async (text: string): Promise<string[]> => {
    const workspace = await createWorkspace({ trigger: "request" }, {}, solver);
    workspace.setDocument("untitled:bench", text, 1);
    await workspace.verify("untitled:bench");
    const functions = workspace.results("untitled:bench").functions.filter(({ name }) => !name.endsWith("unrelated"));
    return functions.flatMap(({ goals }) => goals.map(({ status }) => status));
  };
  const rewritings = { "variables renamed": renameVariables, "a function added first": addFunction };
  const rows = Object.entries(rewritings).map(([name, rewrite]) => ({
    name,
    rewrite,
    programs: 0,
    goals: 0,
    calls: 0,
    flips: 0,
  }));
  await verdicts(UNRELATED);
  for (const file of files) {
    const text = readFileSync(file, "utf8");
    const before = await verdicts(text);
    for (const row of rows.filter(({ rewrite }) => rewrite(text) !== text)) {
      const { calls } = solver.statistics;
      const after = await verdicts(row.rewrite(text));
      if (after.length !== before.length) throw new Error(`${file} has other goals with ${row.name}`);
      row.programs++;
      row.goals += before.length;
      row.calls += solver.statistics.calls - calls;
      row.flips += before.filter((status, index) => status !== after[index]).length;
    }
  }
  await solver.dispose();
  return rows.map(({ name, programs, goals, calls, flips }) => [name, programs, goals, calls, flips]);
}
