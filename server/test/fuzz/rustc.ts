// Asks rustc which generated programs it accepts, and runs those.
import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ARGUMENTS, type Program } from "./programs";
import { PRELUDE } from "./shapes";

export type Judgement =
  /** An error without a code, such as that of a lifetime, is `lifetime`. */
  | { readonly kind: "rejected"; readonly codes: readonly string[] }
  /** The result, then the final values of `x` and `y`. */
  | { readonly kind: "ran"; readonly values: readonly number[] }
  | { readonly kind: "panicked" };

interface Message {
  readonly level: string;
  readonly message: string;
  readonly code: { readonly code: string } | null;
  readonly spans: readonly Place[];
}

interface Place {
  readonly is_primary: boolean;
  readonly line_start: number;
  readonly expansion: { readonly span: Place } | null;
}

export function hasRustc(): boolean {
  return spawnSync("rustc", ["--version"]).status === 0;
}

/** The source without its contracts, each of which is a line. */
function withoutContracts(source: string): string {
  return source.replace(/^\s*#\[(requires|ensures|invariant|variant)\b.*$/gm, "");
}

export function judge(programs: readonly Program[], folder: string): Map<Program, Judgement> {
  const check = ["--edition=2024", "--crate-type=lib", "--emit=metadata", "--out-dir", folder];
  const errors = compile(PRELUDE, sourcesOf(programs), folder, check);
  const judgements = new Map<Program, Judgement>();
  for (const [program, codes] of errors) judgements.set(program, { kind: "rejected", codes });
  const accepted = programs.filter((program) => !errors.has(program));
  const calls = accepted.map(({ seed, lends }) => {
    const call = `p${seed}(&mut x, &mut y, ${ARGUMENTS.yes}, ${ARGUMENTS.no})`;
    return `show(|| { let (mut x, mut y) = (${ARGUMENTS.x}, ${ARGUMENTS.y}); format!("{:?}", (${lends ? "*" : ""}${call}, x, y)) });`;
  });
  const main = `
    fn show(run: fn() -> String) { println!("{}", std::panic::catch_unwind(run).unwrap_or_default()); }
    fn main() { ${calls.join("\n")} }`;
  const binary = join(folder, "run");
  const late = compile(PRELUDE + main, sourcesOf(accepted), folder, ["--edition=2024", "-Cdebuginfo=0", "-o", binary]);
  if (late.size > 0) throw new Error("rustc does not build what it accepted");
  const lines = execFileSync(binary, { encoding: "utf8", stdio: "pipe" }).split("\n");
  accepted.forEach((program, i) => {
    const values = lines[i]?.match(/-?\d+/g)?.map(Number);
    judgements.set(program, values ? { kind: "ran", values } : { kind: "panicked" });
  });
  return judgements;
}

function sourcesOf(programs: readonly Program[]): Map<Program, string> {
  return new Map(programs.map((program) => [program, `pub fn p${program.seed}${program.text}`]));
}

/** Compiles the sources as one crate, after the shared declarations. Gives the error codes of each that has any. */
export function compile<Key>(
  shared: string,
  sources: ReadonlyMap<Key, string>,
  folder: string,
  flags: readonly string[],
): Map<Key, string[]> {
  const pieces = [[undefined, shared] as const, ...sources].map(([key, text]) => ({
    key,
    lines: withoutContracts(text).split("\n"),
  }));
  const owners = pieces.flatMap(({ key, lines }) => lines.map(() => key));
  const source = join(folder, "programs.rs");
  writeFileSync(source, pieces.flatMap(({ lines }) => lines).join("\n"));
  const all = [...flags, "--cap-lints=allow", "--error-format=json", source];
  const { stderr, status } = spawnSync("rustc", all, { encoding: "utf8", maxBuffer: 1 << 30 });
  const errors = new Map<Key, string[]>();
  for (const line of stderr.split("\n").filter((it) => it.startsWith("{"))) {
    const { level, message, code, spans } = JSON.parse(line) as Message;
    let span = spans.find((it) => it.is_primary);
    while (span?.expansion) span = span.expansion.span;
    if (level !== "error" || !span) continue;
    const key = owners[span.line_start - 1];
    if (key === undefined) throw new Error(`rustc refuses the shared declarations: ${message}`);
    errors.set(key, [...(errors.get(key) ?? []), code?.code ?? "lifetime"]);
  }
  if (status !== 0 && errors.size === 0) throw new Error(`rustc fails: ${stderr.slice(0, 1000)}`);
  return errors;
}
