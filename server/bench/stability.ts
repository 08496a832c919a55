// Counts the verdicts that change when a program is rewritten in a way that should not matter.
import { readFileSync } from "node:fs";
import { nth } from "../../shared/src/util";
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

/** Reverses the order of the functions, types and impls at the top level. Imports and macros stay in front. */
function reverseItems(text: string): string {
  const paragraphs = text.split(/(?<=^\}\n)\n(?=[#/a-z])/m);
  const stays = (part: string, index: number): boolean => index === 0 || part.includes("macro_rules!");
  return [...paragraphs.filter(stays), ...paragraphs.filter((part, index) => !stays(part, index)).reverse()].join("\n");
}

/** Each function's name and goals, in an order that does not depend on the file's. */
async function verdicts(solver: Solver, text: string): Promise<string[]> {
  const workspace = await createWorkspace({ trigger: "request" }, {}, solver);
  workspace.setDocument("untitled:bench", text, 1);
  await workspace.verify("untitled:bench");
  return workspace
    .results("untitled:bench")
    .functions.filter(({ name }) => !name.endsWith("unrelated"))
    .toSorted((a, b) => a.name.localeCompare(b.name) || a.goals.length - b.goals.length)
    .flatMap(({ goals }) => goals.map(({ status }) => status));
}

/** A row for each change. The rewritten programs share one solver, so a query that is unchanged costs no call. */
export async function stability(files: readonly string[]): Promise<(string | number)[][]> {
  const solvers = [0, 1, 2].map((seed) => new Solver({ jobs: 1, seed }));
  const usual = nth(solvers, 0);
  const rows = [
    { name: "variables renamed", solver: usual, rewrite: renameVariables },
    { name: "a function added first", solver: usual, rewrite: addFunction },
    { name: "items reversed", solver: usual, rewrite: reverseItems },
    ...solvers
      .slice(1)
      .map((solver, index) => ({ name: `seed ${index + 1}`, solver, rewrite: (text: string) => text })),
  ].map((change) => ({ ...change, programs: 0, goals: 0, calls: 0, flips: 0 }));
  await verdicts(usual, UNRELATED);
  for (const file of files) {
    const text = readFileSync(file, "utf8");
    const before = await verdicts(usual, text);
    for (const row of rows.filter(({ rewrite, solver }) => solver !== usual || rewrite(text) !== text)) {
      const { calls } = row.solver.statistics;
      const after = await verdicts(row.solver, row.rewrite(text));
      if (after.length !== before.length) throw new Error(`${file} has other goals with ${row.name}`);
      row.programs++;
      row.goals += before.length;
      row.calls += row.solver.statistics.calls - calls;
      row.flips += before.filter((status, index) => status !== after[index]).length;
    }
  }
  await Promise.all(solvers.map((solver) => solver.dispose()));
  return rows.map(({ name, programs, goals, calls, flips }) => [name, programs, goals, calls, flips]);
}
