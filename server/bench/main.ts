// `npm run bench [-- --only PART,.. --edits N --warmup N --crate FILE.rs --against portent.js FILE.rs..]`: measures the built server, and prints Markdown tables.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { packageRoot } from "../../shared/src/assets";
import { nth } from "../../shared/src/util";
import type { Counters } from "../src/ide/api";
import type { Prover } from "../src/verify/prover";
import { createWorkspace } from "../src/ide/workspace";
import { PORTENT } from "../test/support/lsp-client";
import { assertionOutcomes } from "./assertions";
import { CrateEditing } from "./crate";
import { Editing } from "./editing";
import { inferenceCost, inferenceReach } from "./inference";
import { GROWTH_KINDS, longFunction, manyFunctions } from "./programs";
import { rungsAlone } from "./rungs";
import { stability } from "./stability";
import { type Breakage, breakages, openings, SETTLE_MS } from "./waiting";
import { limits, shapes } from "./worst";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: {
      type: "string",
      default: "cold,concurrent,edit,scale,growth,shapes,limit,break,memory,flips,crate,reach,inference,assertions",
    },
    crate: { type: "string", default: join(packageRoot(), "examples", "sorted_map.rs") },
    edits: { type: "string", default: "20" },
    against: { type: "string" },
    warmup: { type: "string", default: "3" },
  },
});
const [edits, warmup] = [Number(values.edits), Number(values.warmup)];
const examples = ["borrows", "binary_search", "gnome_sort"].map((name) =>
  join(packageRoot(), "examples", `${name}.rs`),
);
const files = positionals.length > 0 ? positionals.map((file) => resolve(file)) : examples;
/** Generated programs are only ever buffers, so nothing is written here. */
const GENERATED = join(tmpdir(), "portent-bench.rs");
const GROWTH_ROUNDS = 7;
const MEMORY_EDITS = 2000;
const CRATE_EDITS = 500;

function percentile(samples: readonly number[], share: number): number {
  return nth(
    samples.toSorted((a, b) => a - b),
    Math.ceil(share * samples.length) - 1,
  );
}

function table(title: string, header: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  const line = (cells: readonly (string | number)[]): string =>
    `| ${cells.map((cell) => (typeof cell === "number" ? cell.toFixed(0) : cell)).join(" | ")} |`;
  console.log([`\n## ${title}\n`, line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n"));
}

function shares({ stageMs }: Pick<Counters, "stageMs">): string {
  const total = Object.values(stageMs).reduce((sum, ms) => sum + ms, 0);
  const stages = Object.entries(stageMs)
    .filter(([, ms]) => ms >= total / 200)
    .sort(([, a], [, b]) => b - a);
  return stages.map(([stage, ms]) => `${stage} ${((100 * ms) / total).toFixed(0)}%`).join(", ");
}

/** With `--against`, another build takes turns with this one, so that a change in the machine's speed affects both. */
function cold(programs: readonly string[] = files): void {
  const builds = values.against === undefined ? [PORTENT] : [PORTENT, resolve(values.against)];
  const rows = programs.map((file) => {
    const time = (build: string): number => {
      const start = performance.now();
      const { status } = spawnSync(process.execPath, [build, "check", file, "--no-cache", "--jobs", "1"]);
      if (status !== 0) throw new Error(`${file} does not verify`);
      return performance.now() - start;
    };
    const runs = [1, 2, 3].map(() => builds.map(time));
    const median = (index: number): number =>
      percentile(
        runs.map((run) => nth(run, index)),
        0.5,
      );
    return [basename(file), ...builds.map((_, index) => median(index))];
  });
  table(
    "Cold check: one worker, no cache, median of 3",
    ["program", "ms", "the other build"].slice(0, 1 + builds.length),
    rows,
  );
}

function concurrent(): void {
  const folder = join(packageRoot(), "examples", "concurrent");
  const names = readdirSync(folder).filter((name) => !["lib.rs", "Cargo.toml"].includes(name));
  cold([...names.map((name) => join(folder, name)), join(packageRoot(), "examples", "morris.rs")]);
}

async function edit(): Promise<void> {
  const rows = [];
  const stageMs: Record<string, number> = {};
  for (const file of files) {
    const editing = await Editing.open(file, readFileSync(file, "utf8"));
    await editing.measure(warmup, "verified");
    const [good, bad] = [await editing.measure(edits, "verified"), await editing.measure(edits, "failed")];
    const times = [good, bad].flatMap(({ ms }) => [percentile(ms, 0.5), percentile(ms, 0.95)]);
    rows.push([basename(file), good.work.goals / edits, good.work.solverCalls / edits, ...times, shares(good.work)]);
    for (const [stage, ms] of Object.entries(good.work.stageMs)) stageMs[stage] = (stageMs[stage] ?? 0) + ms;
    await editing.client.stop();
  }
  rows.push(["all", "", "", "", "", "", "", shares({ stageMs })]);
  const header = [
    "program",
    "goals",
    "solver calls",
    "verifies: median",
    "95th",
    "fails: median",
    "95th",
    "share of the work",
  ];
  table(`Keystroke to verdict in ms: ${edits} edits after ${warmup}, debounce included`, header, rows);
}

async function scale(): Promise<void> {
  const sizes = [];
  for (const count of [6, 1000]) {
    const editing = await Editing.open(GENERATED, manyFunctions(count), "add_3");
    await editing.measure(warmup, "verified");
    sizes.push({ count, editing, ms: new Array<number>() });
  }
  // The two servers take turns, so that a change in the machine's speed affects both.
  for (let round = 0; round < edits; round++) {
    for (const { editing, ms } of sizes) ms.push(...(await editing.measure(1, "verified")).ms);
  }
  const rows = [];
  for (const { count, editing, ms } of sizes) {
    const comment = await editing.solverCallsOf((document) =>
      document.replace("*sum += step;", "*sum += step; // adds"),
    );
    const move = await editing.solverCallsOf(async (document) => {
      const [head = "", first = "", second = ""] = document.text().split("\n\n");
      await document.replace([head, first, second].join("\n\n"), [head, second, first].join("\n\n"));
    });
    rows.push([count, percentile(ms, 0.5), percentile(ms, 0.95), comment, move]);
    await editing.client.stop();
  }
  const header = ["functions", "median ms", "95th", "solver calls for a comment", "for moving a function"];
  table("The same edit in a small and a large file", header, rows);
}

/** Runs in this process with no solver, as it times goal generation alone: MIR, borrow checking and goals. */
async function growth(): Promise<void> {
  const statistics = { goals: 0, calls: 0, cacheHits: 0, solverMs: 0, encodingMs: 0, workersStarted: 0 };
  const prover: Prover = {
    statistics,
    warmUp: () => undefined,
    prove: () => Promise.resolve({ status: "unknown", reason: "gave-up", ms: 0 }),
  };
  const time = async (text: string): Promise<number> => {
    const workspace = await createWorkspace({ trigger: "request" }, {}, prover);
    workspace.setDocument(GENERATED, text, 1);
    await workspace.verify(GENERATED);
    const { goals, stageMs } = workspace.counters();
    if (goals === 0) throw new Error("a generated function has no goals");
    await workspace.dispose();
    return stageMs.goals ?? 0;
  };
  const rows = [];
  for (const kind of GROWTH_KINDS) {
    // The two sizes take turns and do equal work. A median would leave garbage collection out of the short runs alone.
    let [small, large] = [0, 0];
    await time(longFunction(kind, 500));
    for (let round = 0; round < GROWTH_ROUNDS; round++) {
      large += (await time(longFunction(kind, 500))) / GROWTH_ROUNDS;
      for (let run = 0; run < 10; run++) small += (await time(longFunction(kind, 50))) / (10 * GROWTH_ROUNDS);
    }
    rows.push([kind, small.toFixed(1), large.toFixed(1), (large / small).toFixed(1)]);
  }
  table("Goal generation for one function, mean", ["grows in", "ms for 50", "ms for 500", "ratio"], rows);
}

function residentMegabytes(pid: number | undefined): number {
  return Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" })) / 1024;
}

async function memory(): Promise<void> {
  const editing = await Editing.open(GENERATED, manyFunctions(6), "add_3", 0);
  const samples: number[] = [];
  for (let done = 0; done < MEMORY_EDITS; done += 50) {
    await editing.measure(40, "verified");
    await editing.measure(10, "failed");
    samples.push(residentMegabytes(editing.client.process.pid));
  }
  await editing.client.stop();
  const quarters = [1, 2, 3, 4].map((quarter) => (quarter * samples.length) / 4);
  const row = [...quarters.map((count) => nth(samples, count - 1)), Math.max(...samples)];
  table("Resident memory in MB, two workers", [...quarters.map((count) => `${count * 50} edits`), "peak"], [row]);
}

async function crate(): Promise<void> {
  const editing = await CrateEditing.open(resolve(values.crate));
  const spread = (ms: readonly number[]): number[] => [0.5, 0.95, 1].map((share) => percentile(ms, share));
  await editing.times(warmup);
  const rows = [...(await editing.times(edits))].map(([name, ms]) => [name, ...spread(ms)]);
  table(`Edits in ${basename(values.crate)}, until idle, in ms`, ["edit", "median", "95th", "longest"], rows);
  const hovers = await editing.hovers();
  table(
    "Hovers while it is verified again, in ms",
    ["hovers", "median", "95th", "longest"],
    [[hovers.length, ...spread(hovers)]],
  );
  const samples: number[] = [];
  await editing.wear(CRATE_EDITS, () => samples.push(residentMegabytes(editing.client.process.pid)));
  await editing.client.stop();
  const row = [nth(samples, 0), nth(samples, CRATE_EDITS / 2), nth(samples, -1), Math.max(...samples)];
  table(
    `Resident memory in MB over ${CRATE_EDITS} more edits, two workers`,
    ["first", "halfway", "last", "peak"],
    [row],
  );
}

async function open(): Promise<void> {
  const rows = (await openings(files)).map((times, index) => [
    basename(nth(files, index)),
    ...times.map((ms) => percentile(ms, 0.5)),
  ]);
  table("From opening a file in the packaged server, median ms", ["program", "first verdict", "all verdicts"], rows);
}

async function breaking(): Promise<void> {
  const samples = new Map<string, readonly Breakage[]>();
  for (const file of files) samples.set(basename(file), await breakages(file));
  const rows = [...samples, ["all", [...samples.values()].flat()] as const]
    .filter(([, edits]) => edits.length > 0)
    .map(([name, edits]) => {
      const times = edits.map(({ ms }) => ms);
      const spread = [0.5, 0.95, 1].map((share) => percentile(times, share));
      return [name, edits.length, ...spread, edits.filter(({ isSettled }) => isSettled).length];
    });
  const header = ["program", "edits", "median", "95th", "longest", `with an error within ${SETTLE_MS}`];
  table("From breaking a line to the first mark, in ms", header, rows);
}

async function flips(): Promise<void> {
  const header = ["rewriting", "programs", "goals", "new solver calls", "changed verdicts"];
  table("Stability of proofs", header, await stability(files));
}

async function reach(): Promise<void> {
  const header = ["program", "functions that had one", "verified without", "processor ms", "not verified"];
  table("With every invariant deleted", header, await inferenceReach(files));
}

async function inference(): Promise<void> {
  const header = ["program", "verified", "cold: written", "inferred", "ratio", "edit: written", "inferred", "ratio"];
  table("Invariants written and inferred, in ms", header, await inferenceCost(files, edits));
}

async function assertions(): Promise<void> {
  const header = ["outcome", "programs", "processor ms: mean", "longest", "which"];
  table("Every goal but overflow, one worker, no cache", header, await assertionOutcomes(files));
}

async function main(): Promise<void> {
  const parts: Record<string, (() => unknown) | undefined> = {
    cold,
    concurrent,
    edit,
    scale,
    growth,
    shapes: () =>
      table("Ten times the size, cold, in ms", ["grows in", "size", "time", "ten times", "ratio"], shapes()),
    limit: () =>
      table("Goals with no proof, in ms", ["--timeout", "longest goal", "all goals", "the command"], limits()),
    open,
    break: breaking,
    memory,
    flips,
    rungs: async () =>
      table(
        "Goals that need the ladder",
        ["rung", "wins", "proves alone", "the only one", "in"],
        await rungsAlone(files),
      ),
    crate,
    reach,
    inference,
    assertions,
  };
  const chosen = values.only.split(",");
  if (chosen.some((name) => !parts[name])) throw new Error(`--only takes some of: ${Object.keys(parts).join(",")}`);
  if (![edits, warmup].every((count) => Number.isInteger(count) && count > 0)) {
    throw new Error("--edits and --warmup take a positive whole number");
  }
  console.log(
    `${availableParallelism()} cores of ${cpus()[0]?.model ?? "an unknown processor"}, Node ${process.version}`,
  );
  for (const name of chosen) await parts[name]?.();
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
});
