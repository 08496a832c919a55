// The slow end, timed through the command: long functions, large enums and tables, and goals that have no proof.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Report } from "../../shared/src/report";
import { PORTENT } from "../test/support/lsp-client";

type Row = readonly (string | number)[];

const list = (count: number, item: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => item(index)).join("\n");

const SHAPES: Readonly<Record<string, readonly [size: number, source: (size: number) => string]>> = {
  statements: [300, (n) => `pub fn mix(mut h: u64) -> u64 { ${list(n, (i) => `h = h % 8191 * 3 + ${i};`)} h }`],
  "arms of a match": [
    50,
    (n) =>
      `pub fn cost(op: u16, w: u16) -> u64 { 2 * match op { ${list(n, (i) => `${i} => w as u64 * ${i + 2},`)} _ => 1 } }`,
  ],
  "variants with derives": [
    30,
    (n) => `#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)] pub enum Key { ${list(n, (i) => `K${i},`)} }
      pub fn last(key: Key) { assert!(key <= Key::K${n - 1}) }`,
  ],
  "entries of a table": [
    400,
    (n) => `const STEPS: [u16; ${n}] = [${list(n, (i) => `${(i * i) % 999},`)}];
      pub fn step(i: u32) -> u16 { STEPS[i as usize % ${n}] * 60 }`,
  ],
};

/** True, and beyond the solver, in arithmetic and in bit-vectors. */
const HOPELESS = `#[requires(a@ > 0 && b@ > 0)] #[ensures(a@ * a@ * a@ + b@ * b@ * b@ != c@ * c@ * c@)]
pub fn cubes(a: u64, b: u64, c: u64) {}
#[requires(a@ > 1 && b@ > 1)] #[ensures((a | 1u32)@ * (b | 1u32)@ != 2305843009213693951)]
pub fn prime(a: u32, b: u32) {}`;

function check(source: string, ...flags: string[]): { report: Report; ms: number } {
  const folder = mkdtempSync(join(tmpdir(), "portent-bench-"));
  try {
    writeFileSync(join(folder, "a.rs"), source);
    const args = [PORTENT, "check", "a.rs", "--no-cache", "--jobs", "1", "--format", "json", ...flags];
    const start = performance.now();
    const { stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
    return { ms: performance.now() - start, report: JSON.parse(stdout) as Report };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** For each shape: a size, its time, the time for ten times the size, and their ratio. */
export function shapes(): readonly Row[] {
  return Object.entries(SHAPES).map(([name, [size, source]]) => {
    const time = (count: number): number => {
      const { report, ms } = check(source(count));
      if (report.functions.some(({ status }) => status !== "verified")) throw new Error(`${count} ${name} fail`);
      return ms;
    };
    const [small, large] = [time(size), time(10 * size)];
    return [name, size, small, large, (large / small).toFixed(1)];
  });
}

/** For each time limit: the longest `ms` of a goal, the sum over the goals, and the time of the command. */
export function limits(): readonly Row[] {
  return [1, 3].map((seconds) => {
    const { report, ms } = check(HOPELESS, "--timeout", String(seconds));
    const times = report.functions.flatMap(({ goals }) => goals.map((goal) => goal.ms));
    return [seconds, Math.max(...times), times.reduce((sum, each) => sum + each), ms];
  });
}
