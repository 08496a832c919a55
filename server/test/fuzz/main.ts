// The long run of the fuzzer: `npm run fuzz -- [--language | --loops] [--first SEED] [--count N] [--keep FOLDER]`.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Solver, type ProveOptions, type Query, type Verdict } from "../../src/solver/solver";
import { createWorkspace } from "../../src/ide/workspace";
import { compare, type Disagreement, Tally } from "./compare";
import { compareLanguage, VERDICTS } from "./language/compare";
import { generatePrograms } from "./language/programs";
import { compareLoops } from "./loops";
import { hasRustc } from "./rustc";

const BATCH = { borrows: 100, language: 250 };

/** Each program has a false goal, on which the whole ladder would be wasted. Only a disagreement gets it. */
class HastySolver extends Solver {
  hasty = true;

  override prove(query: Query, options: ProveOptions = {}): Promise<Verdict> {
    return super.prove(query, this.hasty ? { ...options, effort: "quick", counterexample: true } : options);
  }
}

interface Run {
  readonly first: number;
  readonly count: number;
  readonly jobs: number;
  readonly keep: (name: string, source: string) => void;
}

function report({ keep }: Run, disagreements: readonly Disagreement[]): void {
  for (const { seed, problem, source } of disagreements) {
    console.log(`seed ${seed}: ${problem}`);
    keep(`${seed}`, source);
  }
}

/** Gives the number of disagreements, as does the next. */
async function fuzzBorrows(run: Run): Promise<number> {
  const { first, count, jobs } = run;
  const solver = new HastySolver({ jobs });
  const tally = new Tally();
  try {
    for (let done = 0; done < count; done += BATCH.borrows) {
      const workspace = await createWorkspace({ cache: false, vacuity: false, timeoutSeconds: 5 }, {}, solver);
      const known = tally.disagreements.length;
      await compare(workspace, first + done, Math.min(BATCH.borrows, count - done), tally);
      solver.hasty = false;
      for (const { seed } of tally.disagreements.splice(known)) await compare(workspace, seed, 1, tally);
      solver.hasty = true;
      await workspace.dispose();
      report(run, tally.disagreements.slice(known));
    }
  } finally {
    await solver.dispose();
  }
  console.log(`${tally.rejected} rejected by both, ${tally.sameCodes} of them with only codes that rustc gives too`);
  console.log(`${tally.proved} proved to give the value that they give, and not proved to give another`);
  console.log(`${tally.notDisproved} that panic or have a loop with a weak invariant, with nothing false proved`);
  console.log(`${tally.replayed} of the accepted ones have a counterexample whose replay gives the same value`);
  return tally.disagreements.length;
}

async function fuzzLanguage(run: Run): Promise<number> {
  const { first, count, jobs, keep } = run;
  const solver = new Solver({ jobs });
  const rows: Record<string, Record<string, number>> = {};
  try {
    for (let done = 0; done < count; done += BATCH.language) {
      const programs = generatePrograms(first + done, Math.min(BATCH.language, count - done));
      const results = await compareLanguage(solver, programs);
      for (const { program, verdict, detail, source } of results) {
        for (const theme of ["all", program.theme]) {
          const row = (rows[theme] ??= Object.fromEntries(VERDICTS.map((each) => [each, 0])));
          row[verdict] = (row[verdict] ?? 0) + 1;
        }
        if (verdict === "disagrees") report(run, [{ seed: program.seed, problem: detail, source }]);
        else if (detail) keep(`${verdict}-${program.seed}`, `// ${detail}\n${source}`);
      }
    }
  } finally {
    await solver.dispose();
  }
  console.table(rows);
  return rows.all?.disagrees ?? 0;
}

async function fuzzLoops(run: Run): Promise<number> {
  const workspace = await createWorkspace({ cache: false, vacuity: false, timeoutSeconds: 1, jobs: run.jobs }, {});
  const { right, inferred, disagreements } = await compareLoops(workspace, run.first, run.count);
  await workspace.dispose();
  report(run, disagreements);
  console.log(`${inferred} of the ${right} right ones are verified by inference`);
  return disagreements.length;
}

async function main(): Promise<number> {
  const { values } = parseArgs({
    options: {
      language: { type: "boolean", default: false },
      loops: { type: "boolean", default: false },
      first: { type: "string", default: "1" },
      count: { type: "string", default: "5000" },
      jobs: { type: "string", default: "1" },
      keep: { type: "string" },
    },
  });
  const [first = 0, count = 0, jobs = 0] = [values.first, values.count, values.jobs].map(Number);
  if (![first, count, jobs].every((it) => Number.isInteger(it) && it > 0)) {
    throw new Error("--first, --count and --jobs take positive whole numbers");
  }
  if (!hasRustc()) throw new Error("the fuzzer needs rustc on the PATH");
  const keep = (name: string, source: string): void => {
    if (values.keep === undefined) return;
    mkdirSync(values.keep, { recursive: true });
    writeFileSync(join(values.keep, `${name}.rs`), source);
  };
  const fuzz = values.loops ? fuzzLoops : values.language ? fuzzLanguage : fuzzBorrows;
  const disagreements = await fuzz({ first, count, jobs, keep });
  console.log(`${disagreements} disagreements`);
  return disagreements === 0 ? 0 : 1;
}

main().then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 2;
  },
);
