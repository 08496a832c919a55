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
export function withoutContracts(source: string): string {
  return source.replace(/^\s*#\[(requires|ensures|invariant|variant)\b.*$/gm, "");
}

export function judge(programs: readonly Program[], folder: string): Map<Program, Judgement> {
  const errors = compileErrors(programs, folder);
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
  const [source, binary] = [join(folder, "run.rs"), join(folder, "run")];
  writeFileSync(source, sourceOf(accepted).text + main);
  execFileSync("rustc", ["--edition=2024", "-Cdebuginfo=0", "-o", binary, source], { stdio: "pipe" });
  const lines = execFileSync(binary, { encoding: "utf8", stdio: "pipe" }).split("\n");
  accepted.forEach((program, i) => {
    const values = lines[i]?.match(/-?\d+/g)?.map(Number);
    judgements.set(program, values ? { kind: "ran", values } : { kind: "panicked" });
  });
  return judgements;
}

function sourceOf(programs: readonly Program[]): { text: string; owners: (Program | undefined)[] } {
  const pieces = [
    { program: undefined, text: `#![allow(warnings)]${PRELUDE}` },
    ...programs.map((program) => ({ program, text: `pub fn p${program.seed}${program.text}` })),
  ].map(({ program, text }) => ({ program, lines: withoutContracts(text).split("\n") }));
  return {
    text: pieces.flatMap(({ lines }) => lines).join("\n"),
    owners: pieces.flatMap(({ program, lines }) => lines.map(() => program)),
  };
}

function compileErrors(programs: readonly Program[], folder: string): Map<Program, string[]> {
  const { text, owners } = sourceOf(programs);
  const source = join(folder, "check.rs");
  writeFileSync(source, text);
  const flags = ["--edition=2024", "--crate-type=lib", "--emit=metadata", "--error-format=json", "--out-dir", folder];
  const { stderr } = spawnSync("rustc", [...flags, source], { encoding: "utf8", maxBuffer: 1 << 30 });
  const errors = new Map<Program, string[]>();
  for (const line of stderr.split("\n").filter((it) => it.startsWith("{"))) {
    const { level, message, code, spans } = JSON.parse(line) as Message;
    let span = spans.find((it) => it.is_primary);
    while (span?.expansion) span = span.expansion.span;
    if (level !== "error" || !span) continue;
    const program = owners[span.line_start - 1];
    if (!program) throw new Error(`rustc refuses the shared declarations: ${message}`);
    errors.set(program, [...(errors.get(program) ?? []), code?.code ?? "lifetime"]);
  }
  return errors;
}
