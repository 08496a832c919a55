// The library's contracts against the real std: `npm run oracle:library -- [--seed N] [--only REGEX] [--unreached]`.
import { parseArgs } from "node:util";
import { hasClauses } from "../../src/goals/contracts/contracts";
import type { FnDef } from "../../src/names/defs";
import { qualifiedName } from "../../src/names/path";
import { hasRustc } from "../fuzz/rustc";
import { survey } from "./survey";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    runs: { type: "string", default: "20" },
    instances: { type: "string", default: "1" },
    share: { type: "string", default: "1" },
    keep: { type: "string" },
    only: { type: "string" },
    unreached: { type: "boolean", default: false },
  },
});
const [seed = 0, runs = 0, instances = 0, share = 0] = [values.seed, values.runs, values.instances, values.share].map(
  Number,
);
if (
  ![seed, runs, instances].every((it) => Number.isInteger(it) && it > 0 && it < 2 ** 20) ||
  !(share > 0 && share <= 1)
) {
  throw new Error("--seed, --runs and --instances take whole numbers from 1 to a million, and --share a fraction");
}
if (!hasRustc()) throw new Error("this oracle needs rustc on the PATH");

const only = values.only === undefined ? undefined : new RegExp(values.only);
const { contracts, reached, obstacles, calls, verdicts, findings } = survey({
  seed,
  runs,
  instances,
  share,
  only,
  keep: values.keep,
  report: console.log,
});
for (const def of values.unreached ? contracts.filter((it) => !reached.has(it)) : []) {
  console.log(`unreached ${qualifiedName(def)}: ${obstacles.get(def) ?? "no call of it was made"}`);
}
const counts = [...verdicts].map(([verdict, count]) => `${count} ${verdict}`).join(", ");
const among = (defs: readonly FnDef[]): string => `${defs.filter((def) => reached.has(def)).length} of ${defs.length}`;
const [stated, bare] = [among(contracts.filter(hasClauses)), among(contracts.filter((def) => !hasClauses(def)))];
console.log(
  `reached ${stated} contracts, and ${bare} functions with no clause; ${calls} calls, whose runs are ${counts}`,
);
process.exitCode = findings.length > 0 ? 1 : 0;
