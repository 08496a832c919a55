// Lets rustc judge confirmed counterexamples: compiles each as a test, and compares its panic and the values shown.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { memo } from "../../../shared/src/util";
import { PANICS } from "../../src/explain/test-case";
import type { FnDef } from "../../src/names/defs";
import type { Solver } from "../../src/solver/solver";
import { locate } from "../../src/syntax/span";
import { extentOf } from "../../src/verify/items";
import { applyEdits } from "../../src/verify/trial";
import { errorsIn } from "../mir-oracle/compile";
import { eraseSpecifications, removeFaults, STUB } from "../mir-oracle/erase";
import { type Bug, bugsIn } from "./bugs";
import { type Expectation, HARNESS, probed } from "./probes";

export interface Source {
  readonly name: string;
  readonly text: string;
}

export interface Comparison {
  /** Counterexamples that are confirmed, and those of them that were compiled and run. */
  confirmed: number;
  compared: number;
  panics: number;
  values: number;
  readonly differences: string[];
}

interface Case {
  readonly id: string;
  readonly name: string;
  readonly bug: Bug;
  /** The lines of the compiled file at which it has to panic, if it is a panic. */
  readonly lines?: readonly number[];
  readonly expectations: readonly Expectation[];
}

const MAX_ROUNDS = 12;
const RUN_LIMIT_MS = 5000;

/** In a file with marks, only the functions that have one can fail. */
function mayFail(text: string, def: FnDef): boolean {
  const { start, end } = extentOf(def);
  return !text.includes("//~") || text.slice(start, text.indexOf("\n", end) >>> 0).includes("//~");
}

/** The files under a path, other than those of crates, whose modules do not stand alone. */
export function sourcesIn(path: string): Source[] {
  if (path.endsWith(".rs")) return [{ name: path, text: readFileSync(path, "utf8") }];
  if (!statSync(path).isDirectory() || existsSync(join(path, "Cargo.toml"))) return [];
  return readdirSync(path).flatMap((name) => sourcesIn(join(path, name)));
}

export async function compareRuns(sources: readonly Source[], solver: Solver): Promise<Comparison> {
  const comparison: Comparison = { confirmed: 0, compared: 0, panics: 0, values: 0, differences: [] };
  const cases: Case[] = [];
  let crate = HARNESS;
  for (const [index, { name, text }] of sources.entries()) {
    const bugs = await bugsIn(text, solver, (def) => mayFail(text, def));
    comparison.confirmed += bugs.length;
    const before = crate.split("\n").length - 1;
    const edits = bugs.flatMap((bug) => {
      const id = `case${cases.length}`;
      const found = probed(bug, id, text);
      const lines = panicLines(bug, text)?.map((line) => before + line);
      if (found) cases.push({ id, name: `${name}: ${bug.def.name}`, bug, lines, expectations: found.expectations });
      return found?.edits ?? [];
    });
    if (edits.length > 0) crate += `mod m${index} { ${withDebug(eraseSpecifications(applyEdits(text, edits)))}\n}\n`;
  }
  const folder = mkdtempSync(join(tmpdir(), "portent-runs-"));
  try {
    const binary = build(crate, folder);
    for (const each of cases) judge(each, run(binary, each.id), comparison);
    return comparison;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function panicLines({ failure }: Bug, text: string): number[] | undefined {
  const { kind, span, related, clause } = failure.witness.goal;
  if (!PANICS.includes(kind) && (kind !== "assertion" || clause)) return undefined;
  const lineAt = (offset: number): number => text.slice(0, offset).split("\n").length;
  return [span, ...related.map((other) => other.span)]
    .map(locate)
    .flatMap(({ start, end }) => Array.from({ length: lineAt(end) - lineAt(start) + 1 }, (_, i) => lineAt(start) + i));
}

function withDebug(text: string): string {
  return /\bDebug\b/.test(text)
    ? text
    : text.replace(/^([ \t]*)(?=(?:pub )?(?:struct|enum) )/gm, "$1#[derive(Debug)] ");
}

/** What rustc refuses is left out, until the rest compiles. */
function build(crate: string, folder: string): string {
  const rustc = (file: string, text: string, flags: readonly string[]) => {
    writeFileSync(join(folder, file), text);
    const all = ["--edition=2024", "--cap-lints=allow", "--error-format=json", "-Cdebuginfo=0", ...flags, file];
    return spawnSync("rustc", all, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 30 });
  };
  rustc("creusot_std.rs", STUB, ["--crate-type=lib"]);
  const externs = ["creusot_std", "creusot_contracts"].map((name) => `--extern=${name}=libcreusot_std.rlib`);
  for (let text = crate, round = 0; ; round++) {
    const { status, stderr } = rustc("runs.rs", text, ["--test", "-o", "runs.exe", ...externs]);
    if (status === 0) return join(folder, "runs.exe");
    const offsets = errorsIn(stderr).map(
      ({ span }) => Buffer.from(text).subarray(0, span.byte_start).toString().length,
    );
    const rest = removeFaults(text, offsets);
    if (round === MAX_ROUNDS || rest === text) throw new Error(`rustc refuses the tests: ${stderr.slice(0, 2000)}`);
    text = rest;
  }
}

/** The rows that each probe printed. A run may go on for ever after the goal that it breaks. */
function run(binary: string, id: string): ReadonlyMap<string, string[][]> {
  const { stdout } = spawnSync(binary, ["--nocapture", `::${id}_`], {
    encoding: "utf8",
    timeout: RUN_LIMIT_MS,
    maxBuffer: 1 << 24,
  });
  const printed = new Map<string, string[][]>();
  for (const line of stdout.split(/\r?\n/).filter((each) => each.startsWith("@"))) {
    const [tag = "", ...values] = line.slice(1).split("\t");
    memo(printed, tag, () => []).push(values);
  }
  return printed;
}

/** As Rust's `Debug` has it. A value of a type parameter is passed as its index. */
function asDebug(shown: string): string {
  const limit = (_: string, sign: string, size: string, which: string): string => {
    const bits = BigInt(size === "size" ? 64 : size) - (sign === "i" ? 1n : 0n);
    return String(which === "MAX" ? 2n ** bits - 1n : -(2n ** bits));
  };
  return shown
    .replace(/\b([iu])(\d+|size)::(MAX|MIN)/g, limit)
    .replace(/&mut |\w+#/g, "")
    .replace(/^(?:VecDeque|LinkedList|BinaryHeap|Wrapping|Saturating)\((.*)\)$/, "$1")
    .replace(
      /\[([^[\];]+); (\d+)\]/g,
      (_, item: string, count: string) => `[${Array(Number(count)).fill(item).join(", ")}]`,
    );
}

function agrees(shown: string, debug = ""): boolean {
  // Text is shown as its characters.
  const real = debug.replace(
    /"([^"\\]*)"/g,
    (_, text: string) => `[${Array.from(text, (char) => `'${char}'`).join(", ")}]`,
  );
  const [start = "", ...cut] = asDebug(shown).split(/\.\.\d+ more/);
  return real === "?" || (cut.length > 0 ? real.startsWith(start) : real === start);
}

function judge(
  { name, lines, expectations }: Case,
  printed: ReadonlyMap<string, string[][]>,
  comparison: Comparison,
): void {
  const [isOwn, line, isGap] = printed.get("panic")?.[0] ?? [];
  // A body that rustc refuses has become a `todo!()`.
  if (!printed.has("start") || isGap === "true") return;
  comparison.compared++;
  const differs = (what: string): number => comparison.differences.push(`${name}: ${what}`);
  if (lines) comparison.panics++;
  if (lines && isOwn === undefined) differs("it does not panic");
  else if (lines && isOwn === "true" && !lines.includes(Number(line))) differs("it panics on another line");
  for (const { tag, names, rows } of expectations) {
    let real = printed.get(tag) ?? [];
    for (const row of rows) {
      const at = real.findIndex((values) => row.every((value, i) => agrees(value, values[i])));
      if (at < 0) {
        differs(
          `(${names.join(", ")}) is shown as (${row.join(", ")}), and is ${
            real
              .map((each) => `(${each.join(", ")})`)
              .slice(0, 4)
              .join(" or ") || "never reached"
          }`,
        );
        break;
      }
      comparison.values += real[at]?.filter((value) => value !== "?").length ?? 0;
      real = real.slice(at + 1);
    }
  }
}
