// Holds Portent to rustc's judgement of generated programs, a batch at a time.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { must } from "../../../shared/src/util";
import type { FunctionResult } from "../../../shared/src/results";
import type { Workspace } from "../../src/ide/api";
import { ARGUMENTS, generateProgram, type Program } from "./programs";
import { judge, type Judgement } from "./rustc";
import { PRELUDE } from "./shapes";

export interface Disagreement {
  readonly seed: number;
  readonly problem: string;
  /** A whole file that shows it. */
  readonly source: string;
}

export class Tally {
  /** Programs that both reject, and among them those where each error code of Portent's is one of rustc's. */
  rejected = 0;
  sameCodes = 0;
  /** Programs whose value is proved, and whose other values are not. */
  proved = 0;
  /** Programs that panic or that forget their state in a loop, of which nothing false is proved. */
  notDisproved = 0;
  /** Programs where replaying the counterexample shows the value that the run gave. */
  replayed = 0;
  readonly disagreements: Disagreement[] = [];
}

/** Compares the programs with the seeds from `first` on. */
export async function compare(workspace: Workspace, first: number, count: number, tally: Tally): Promise<void> {
  const programs = Array.from({ length: count }, (_, i) => generateProgram(first + i));
  const folder = mkdtempSync(join(tmpdir(), "portent-fuzz-"));
  try {
    const judgements = judge(programs, folder);
    const sources = programs.map((program) => withClaims(program, must(judgements.get(program))));
    const file = join(folder, "programs.rs");
    writeFileSync(file, PRELUDE + sources.join("\n"));
    await workspace.verifyPath(file);
    await workspace.idle();
    const { functions, problems } = workspace.results(file);
    const byName = new Map(functions.map((result) => [result.name, result]));
    const errorsOf = ({ range }: FunctionResult): typeof problems =>
      problems.filter(
        (it) =>
          it.severity === "error" && range.start.line <= it.range.start.line && it.range.start.line <= range.end.line,
      );
    const helper = functions.find(({ name, status }) => !/^p\d+$/.test(name) && status !== "verified");
    if (helper)
      throw new Error(`the shared function ${helper.name} is ${helper.status}: ${errorsOf(helper)[0]?.message}`);
    programs.forEach((program, i) => {
      const claim = must(byName.get(`p${program.seed}`), "a result");
      const errors = errorsOf(claim);
      const codes = errors.map(({ code }) => code);
      const problem = verdict(program, must(judgements.get(program)), claim, codes, tally);
      if (problem === undefined) return;
      const said = errors[0] && claim.goals.length === 0 ? ` (${errors[0].code}: ${errors[0].message})` : "";
      tally.disagreements.push({ seed: program.seed, problem: problem + said, source: PRELUDE + must(sources[i]) });
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The last clause says that the outcome is not the real one, and must be the only thing left unproved. */
function withClaims({ seed, text, lends, forgets }: Program, judgement: Judgement): string {
  const lines = [`#[requires((*x)@ == ${ARGUMENTS.x} && (*y)@ == ${ARGUMENTS.y} && yes && !no)]`];
  if (judgement.kind === "ran") {
    const places = lends ? ["(*result)", "(^x)", "(^y)"] : ["result.0", "result.1", "result.2", "(^x)", "(^y)"];
    const outcome = places.map((place, i) => `${place}@ == ${judgement.values[i]}`).join(" && ");
    // The run did not write through the borrow that came back.
    const given = lends ? "^result == *result ==> " : "";
    lines.push(`#[ensures(${forgets ? "true" : given + outcome})]`, `#[ensures(${given}!(${outcome}))]`);
  }
  return [...lines, `pub fn p${seed}${text}\n`].join("\n");
}

function verdict(
  program: Program,
  judgement: Judgement,
  { status, goals, nameRange }: FunctionResult,
  codes: readonly string[],
  tally: Tally,
): string | undefined {
  if (judgement.kind === "rejected") {
    if (status !== "rejected") return `rustc gives ${judgement.codes.join(", ")}, but it is ${status}`;
    tally.rejected++;
    if (codes.every((code) => judgement.codes.includes(code))) tally.sameCodes++;
    return undefined;
  }
  if (status === "verified") return "UNSOUND: it is verified, against what the run showed";
  if (status !== "failed" && status !== "unknown") return `rustc accepts it, but it is ${status}`;
  const open = goals.find(
    ({ status, clause }) => status !== "proved" && clause?.start.line !== nameRange.start.line - 1,
  );
  const exact = judgement.kind === "ran" && !program.forgets;
  if (exact && open) return `the real value is not proved: a goal (${open.kind}) is ${open.status}`;
  const replays = goals.map(({ counterexample }) => counterexample?.replay);
  if (judgement.kind === "ran" && replays.includes("confirmed")) tally.replayed++;
  else if (exact && replays.includes("weak-specification")) return "the replay gives another value";
  if (exact) tally.proved++;
  else tally.notDisproved++;
  return undefined;
}
