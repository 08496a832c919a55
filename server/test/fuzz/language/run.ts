// Compiles generated programs of one edition together, and runs them.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { must, nth } from "../../../../shared/src/util";
import { compile } from "../rustc";
import { FOR_RUSTC, INPUT, SHARED } from "./prelude";
import type { Program } from "./programs";

export type Event = { readonly kind: "drop" | "point"; readonly id: number };

export type Outcome =
  | { readonly kind: "rejected"; readonly codes: readonly string[] }
  /** `value` is `None` or `Some(n)`, and is missing after a panic. */
  | { readonly kind: "ran"; readonly events: readonly Event[]; readonly value?: string };

/** A module, so that the items of one program are out of the others' way. */
export function moduleOf({ seed, items }: Program, body: string, before = ""): string {
  return `pub mod p${seed} {\nuse super::*;\n${items}\n${before}\npub fn run${seed}(input: u32) -> Option<u32> ${body}\n}\n`;
}

export function run(programs: readonly Program[], edition: number, folder: string): Map<Program, Outcome> {
  const outcomes = new Map<Program, Outcome>();
  const binary = join(folder, "run");
  let accepted = programs;
  // Some errors keep rustc from finding others.
  for (;;) {
    const calls = accepted.map(({ seed }) => `show(p${seed}::run${seed}, ${INPUT});`);
    const shared = `${SHARED}${FOR_RUSTC}fn main() { ${calls.join(" ")} }`;
    const sources = new Map(accepted.map((program) => [program, moduleOf(program, program.body)]));
    const errors = compile(shared, sources, folder, [`--edition=${edition}`, "-Cdebuginfo=0", "-o", binary]);
    if (errors.size === 0) break;
    for (const [program, codes] of errors) outcomes.set(program, { kind: "rejected", codes });
    accepted = accepted.filter((program) => !errors.has(program));
  }
  const lines = execFileSync(binary, { encoding: "utf8", stdio: "pipe" }).split(/\r?\n/);
  accepted.forEach((program, i) => {
    const [log = "", value] = nth(lines, i).split("=");
    const events = [...log.matchAll(/([ad])(\d+)/g)].map(([, kind, id]): Event => ({
      kind: kind === "d" ? "drop" : "point",
      id: Number(id),
    }));
    outcomes.set(program, { kind: "ran", events, value: value === "panic" ? undefined : must(value) });
  });
  return outcomes;
}
