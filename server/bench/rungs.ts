// What each rung of the ladder proves by itself, of the true goals that the first pass leaves.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { createWorkspace } from "../src/ide/workspace";
import { ladder } from "../src/solver/search/ladder";
import { type Query, Solver } from "../src/solver/solver";
import type { Prover } from "../src/verify/prover";

/** The first round: later ones repeat its rungs. */
const RUNGS = ladder({ counterexample: false }, true, 0).map(({ name }) => name);

/** Each with the rung that proved it in the ladder's own order. Inference is off, as its guesses are no goals. */
async function hardGoals(file: string, solver: Solver): Promise<ReadonlyMap<Query, string>> {
  const found = new Map<Query, string>();
  const prover: Prover = {
    statistics: solver.statistics,
    warmUp: () => solver.warmUp(),
    async prove(query, options) {
      const verdict = await solver.prove(query, options);
      const isGoal = options?.effort === undefined && verdict.status === "proved" && !verdict.cached;
      const isHard = isGoal && !/^(first|trivial|ranges)/.test(verdict.strategy);
      if (isHard) found.set(query, verdict.strategy);
      return verdict;
    },
  };
  const workspace = await createWorkspace({ trigger: "request", infer: false }, {}, prover);
  workspace.setDocument(file, readFileSync(file, "utf8"), 1);
  await workspace.verify(file);
  await workspace.dispose();
  return found;
}

/** For each rung: the goals that it wins in the ladder, that it proves alone, that no other does, and where those are. */
export async function rungsAlone(files: readonly string[]): Promise<readonly (readonly (string | number)[])[]> {
  const solver = new Solver({ jobs: 1 });
  const goals: { file: string; winner: string; provers: string[] }[] = [];
  for (const file of files) {
    for (const [query, winner] of await hardGoals(file, solver)) {
      const provers = [];
      // Splitting tries all the others, so it counts only where none of them is enough.
      for (const rung of RUNGS) {
        if (rung === "split" && provers.length > 0) continue;
        if ((await solver.prove(query, { rung })).status === "proved") provers.push(rung);
      }
      goals.push({ file: basename(file), winner, provers });
    }
  }
  await solver.dispose();
  const where = (some: typeof goals): string => [...new Set(some.map(({ file }) => file))].join(", ");
  const rows = RUNGS.map((rung) => {
    const proved = goals.filter(({ provers }) => provers.includes(rung));
    const only = proved.filter(({ provers }) => provers.length === 1);
    return [rung, goals.filter(({ winner }) => winner === rung).length, proved.length, only.length, where(only)];
  });
  const later = goals.filter(({ provers }) => provers.length === 0);
  const wins = goals.filter(({ winner }) => !RUNGS.includes(winner)).length;
  return [
    ...rows,
    ["a later round or a search", wins, "", later.length, where(later)],
    ["all", goals.length, "", "", ""],
  ];
}
