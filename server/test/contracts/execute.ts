// Compiles the probes with the harness, leaves out those that rustc refuses, and runs the rest.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** A value in the shape of its model. `null` is one that cannot be observed. */
export type Json =
  | null
  | boolean
  | string
  | readonly Json[]
  | { readonly variant: string; readonly fields: readonly Json[] }
  | { readonly identity: string; readonly view: Json }
  | { readonly yields: readonly Json[] }
  | { readonly final: number }
  | { readonly closure: number };

export interface Run {
  readonly probe: number;
  readonly args: readonly Json[];
  /** The final values of the `&mut` among the arguments. */
  readonly finals: readonly Json[];
  /** For each closure, the arguments and the result of each call. */
  readonly calls: readonly (readonly (readonly [Json, Json])[])[];
  readonly result?: Json;
  readonly panic?: string;
}

export interface Execution {
  readonly runs: readonly Run[];
  /** rustc's message for each probe that it refuses. */
  readonly refused: ReadonlyMap<number, string>;
  /** The probes that aborted or hung, with the signal. */
  readonly died: ReadonlyMap<number, string>;
}

/** Builds `binary`, and gives rustc's message for each probe that had to be left out. */
function compile(harness: string, bodies: readonly string[], binary: string): Map<number, string> {
  const firstLine = harness.split("\n").length;
  const refused = new Map<number, string>();
  // Each of rustc's passes stops the next, so the errors come in rounds.
  for (;;) {
    const probes = bodies.map((body, i) => (refused.has(i) ? "" : `fn p${i}() -> Json { ${body} }`));
    const table = bodies.flatMap((_, i) => (refused.has(i) ? [] : `(${i}, p${i})`));
    writeFileSync(`${binary}.rs`, `${harness}${probes.join("\n")}\nfn main() { run(&[${table.join()}]) }\n`);
    const flags = ["--edition=2024", "-Cdebuginfo=0", "--error-format=short", "-o", binary, `${binary}.rs`];
    const { status, stderr } = spawnSync("rustc", flags, { encoding: "utf8", maxBuffer: 1 << 30 });
    if (status === 0) return refused;
    const known = refused.size;
    for (const [, line, message = ""] of stderr.matchAll(/\.rs:(\d+):\d+: error\S*: (.*)/g)) {
      const probe = Number(line) - firstLine;
      if (probe >= 0 && probe < bodies.length && !refused.has(probe)) refused.set(probe, message);
    }
    if (refused.size === known) throw new Error(`rustc refuses the harness:\n${stderr}`);
  }
}

/** Probes that `folder` already holds are not compiled again. */
export function execute(bodies: readonly string[], seed: number, runs: number, folder: string): Execution {
  const harness = readFileSync(join(__dirname, "harness.rs"), "utf8");
  const digest = createHash("sha256").update([harness, ...bodies].join("\n"));
  const binary = join(folder, `probes_${digest.digest("hex").slice(0, 16)}`);
  const errors = `${binary}.json`;
  if (!existsSync(errors)) writeFileSync(errors, JSON.stringify([...compile(harness, bodies, binary)]));
  const refused = new Map(JSON.parse(readFileSync(errors, "utf8")) as [number, string][]);
  const died = new Map<number, string>();
  const accepted = bodies.flatMap((_, i) => (refused.has(i) ? [] : i));
  const all: Run[] = [];
  for (let first = 0; first < accepted.length;) {
    const { stdout, signal } = spawnSync(binary, [first, seed, runs].map(String), {
      encoding: "utf8",
      maxBuffer: 1 << 30,
      timeout: 30_000,
    });
    const lines = stdout.split("\n").slice(0, -1);
    for (const line of lines) all.push(JSON.parse(line) as Run);
    first += Math.floor(lines.length / runs);
    const fatal = accepted[first++];
    if (fatal !== undefined) died.set(fatal, signal ?? "an exit");
  }
  return { runs: all, refused, died };
}
