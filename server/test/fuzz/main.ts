// The long run of the borrow fuzzer: `npm run fuzz -- [--first SEED] [--count N] [--keep FOLDER]`.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Solver, type ProveOptions, type Query, type Verdict } from "../../src/solver/solver";
import { createWorkspace } from "../../src/ide/workspace";
import { compare, Tally } from "./compare";
import { hasRustc } from "./rustc";

const BATCH = 100;

/** Each program has a false goal, on which the whole ladder would be wasted. Only a disagreement gets it. */
class HastySolver extends Solver {
  hasty = true;

  override prove(query: Query, options: ProveOptions = {}): Promise<Verdict> {
    return super.prove(query, this.hasty ? { ...options, effort: "quick", counterexample: true } : options);
  }
}

async function main(): Promise<number> {
  const { values } = parseArgs({
    options: {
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
  const solver = new HastySolver({ jobs });
  const tally = new Tally();
  try {
    for (let done = 0; done < count; done += BATCH) {
      const workspace = await createWorkspace({ cache: false, vacuity: false, timeoutSeconds: 5 }, {}, solver);
      const known = tally.disagreements.length;
      await compare(workspace, first + done, Math.min(BATCH, count - done), tally);
      solver.hasty = false;
      for (const { seed } of tally.disagreements.splice(known)) await compare(workspace, seed, 1, tally);
      solver.hasty = true;
      await workspace.dispose();
      for (const { seed, problem, source } of tally.disagreements.slice(known)) {
        console.log(`seed ${seed}: ${problem}`);
        if (values.keep === undefined) continue;
        mkdirSync(values.keep, { recursive: true });
        writeFileSync(join(values.keep, `${seed}.rs`), source);
      }
    }
  } finally {
    await solver.dispose();
  }
  console.log(`${tally.rejected} rejected by both, ${tally.sameCodes} of them with only codes that rustc gives too`);
  console.log(`${tally.proved} proved to give the value that they give, and not proved to give another`);
  console.log(`${tally.notDisproved} that panic or have a loop with a weak invariant, with nothing false proved`);
  console.log(`${tally.replayed} of the accepted ones have a counterexample whose replay gives the same value`);
  console.log(`${tally.disagreements.length} disagreements`);
  return tally.disagreements.length === 0 ? 0 : 1;
}

main().then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 2;
  },
);
