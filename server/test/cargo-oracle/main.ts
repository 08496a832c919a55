// Compares Portent with Cargo on generated workspaces: `npm run oracle:cargo -- [--first SEED] [--count N] [--keep FOLDER]`.
import { mkdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { hasCargo } from "./cargo";
import { compareSeed } from "./compare";

function main(): number {
  const { values } = parseArgs({
    options: {
      first: { type: "string", default: "1" },
      count: { type: "string", default: "500" },
      keep: { type: "string" },
    },
  });
  const [first = 0, count = 0] = [values.first, values.count].map(Number);
  if (![first, count].every((it) => Number.isInteger(it) && it > 0)) {
    throw new Error("--first and --count take positive whole numbers");
  }
  if (!hasCargo()) throw new Error("this needs cargo on the PATH, on x86_64 Linux");
  if (values.keep !== undefined) mkdirSync(values.keep, { recursive: true });
  const totals = { refused: 0, crates: 0, differing: 0 };
  for (let seed = first; seed < first + count; seed++) {
    const outcome = compareSeed(seed, values.keep);
    if ("refusal" in outcome) {
      totals.refused++;
      if (values.keep !== undefined)
        console.log(
          `seed ${seed}: Cargo refuses it: ${outcome.refusal.replace(/^.*?error: /s, "").replace(/\s+/g, " ")}`,
        );
      continue;
    }
    totals.crates += outcome.crates;
    if (outcome.differences.length > 0) totals.differing++;
    for (const difference of outcome.differences) console.log(`seed ${seed}: ${difference}`);
  }
  console.log(
    `${count - totals.refused} of ${count} workspaces are valid, with ${totals.crates} crates; ${totals.differing} differ`,
  );
  return totals.differing === 0 ? 0 : 1;
}

try {
  process.exitCode = main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
