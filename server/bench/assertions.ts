// How programs with assertions and no contracts fare, such as RustHorn's benchmarks.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { createWorkspace } from "../src/ide/workspace";

const OUTCOMES = ["proved", "bug confirmed", "open"] as const;

/** Such benchmarks take their inputs from a function that is not implemented, and their integers never overflow. */
async function outcomeOf(file: string): Promise<(typeof OUTCOMES)[number]> {
  const text = readFileSync(file, "utf8").replace(
    /^(?<!#\[trusted\]\n)fn .*\{ unimplemented!\(\) \}$/gm,
    "#[trusted] $&",
  );
  const workspace = await createWorkspace({ trigger: "request", jobs: 1, cache: false });
  workspace.setDocument(file, text, 1);
  await workspace.verify(file);
  await workspace.idle();
  const { functions } = workspace.results(file);
  await workspace.dispose();
  const left = functions
    .flatMap(({ goals }) => goals)
    .filter(({ status, kind }) => status !== "proved" && kind !== "overflow");
  if (left.some(({ counterexample }) => counterexample?.replay === "confirmed")) return "bug confirmed";
  const isRead =
    functions.length > 0 && functions.every(({ status }) => status !== "unsupported" && status !== "rejected");
  return isRead && left.length === 0 ? "proved" : "open";
}

/** For each outcome: how many files have it, their mean and longest processor time, and the open ones by name. */
export async function assertionOutcomes(files: readonly string[]): Promise<readonly (readonly (string | number)[])[]> {
  const runs = [];
  for (const file of files) {
    const start = process.cpuUsage();
    const outcome = await outcomeOf(file);
    const { user, system } = process.cpuUsage(start);
    runs.push({ name: basename(file), outcome, ms: (user + system) / 1000 });
  }
  const rows = [];
  for (const wanted of OUTCOMES) {
    const own = runs.filter(({ outcome }) => outcome === wanted);
    const times = own.map(({ ms }) => ms);
    const mean = times.reduce((sum, ms) => sum + ms / times.length, 0);
    const names = wanted === "open" ? own.map(({ name }) => name).join(", ") : "";
    rows.push([wanted, own.length, mean, Math.max(0, ...times), names]);
  }
  return rows;
}
