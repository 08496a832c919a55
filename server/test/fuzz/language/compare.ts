// Holds Portent to what generated programs do when they are compiled and run, a batch at a time.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { memo, must } from "../../../../shared/src/util";
import { queryOf } from "../../../src/explain/queries";
import { generateGoals } from "../../../src/goals/generate";
import type { Goal, Obligations } from "../../../src/goals/theory/goal";
import type { FnDef } from "../../../src/names/defs";
import { looseCrate } from "../../../src/names/source";
import type { Solver } from "../../../src/solver/solver";
import { Refusal } from "../../../src/syntax/diagnostic";
import { spanText } from "../../../src/syntax/span";
import { createTypes } from "../../../src/types/context";
import type { Types } from "../../../src/types/types";
import { findDef, programOfFiles } from "../../support/program";
import { type Claims, withClaims } from "./claims";
import { FOR_PORTENT, SHARED } from "./prelude";
import type { Program } from "./programs";
import { type Outcome, run } from "./run";

/**
 * `decided`: the value is proved, and so is each drop that has run. `value`: only the value is. `open`: it is not.
 * `panics`: so it is not verified. `rejected`: by both. In all of these, no denial is proved.
 */
export const VERDICTS = ["decided", "value", "open", "panics", "rejected", "unsupported", "disagrees"] as const;

export interface Result {
  readonly program: Program;
  readonly verdict: (typeof VERDICTS)[number];
  /** Empty where nothing more could be asked for. */
  readonly detail: string;
  readonly source: string;
}

type Finding = Pick<Result, "verdict" | "detail">;

export async function compareLanguage(solver: Solver, batch: readonly Program[]): Promise<Result[]> {
  const editions = new Map<number, Program[]>();
  for (const program of batch) memo(editions, program.edition, () => []).push(program);
  const results: Result[] = [];
  const folder = mkdtempSync(join(tmpdir(), "portent-fuzz-"));
  try {
    for (const [edition, programs] of editions) {
      const cases = [...run(programs, edition, folder)].map(([program, outcome]) => ({
        program,
        outcome,
        claims: withClaims(program, outcome),
      }));
      const prelude = `// Edition ${edition}.${SHARED}${FOR_PORTENT}`;
      const text = prelude + cases.map(({ claims }) => claims.source).join("");
      const types = createTypes(programOfFiles({ "fuzz.rs": text }, [{ ...looseCrate("fuzz.rs"), edition }]));
      for (const { program, outcome, claims } of cases) {
        const finding = await judge(solver, types, program, outcome, claims);
        results.push({ program, ...finding, source: prelude + claims.source });
      }
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return results;
}

async function judge(
  solver: Solver,
  types: Types,
  { seed }: Program,
  outcome: Outcome,
  claims: Claims,
): Promise<Finding> {
  try {
    const obligations = generateGoals(types, findDef(types.program, `run${seed}`) as FnDef);
    if (outcome.kind === "ran") return await judgeGoals(solver, obligations, outcome.value, claims.denied);
    return { verdict: "disagrees", detail: `rustc gives ${outcome.codes.join(", ")}, but it is accepted` };
  } catch (error) {
    if (!(error instanceof Refusal)) return { verdict: "disagrees", detail: `internal error: ${String(error)}` };
    const { code, message } = error.diagnostic;
    if (code === "unsupported") return { verdict: "unsupported", detail: message };
    if (outcome.kind === "rejected") return { verdict: "rejected", detail: outcome.codes.join(", ") };
    return { verdict: "disagrees", detail: `rustc accepts it, but it gets ${code}: ${message}` };
  }
}

type Role = "safety" | "value" | "dropped" | `denial ${string}`;

/** What a goal is for, by the text that `withClaims` wrote. */
function roleOf({ kind, span, clause }: Goal): Role {
  if (kind === "postcondition" && clause) {
    const text = spanText(clause);
    return text.includes("result !=") ? "denial at the end" : text.includes("result ==") ? "value" : "dropped";
  }
  const [, when, point] = /^(early|late)_(\d+)\(/.exec(spanText(span)) ?? [];
  return when === "early" ? `denial ${must(point)}` : when === "late" ? "dropped" : "safety";
}

async function judgeGoals(
  solver: Solver,
  obligations: Obligations,
  value: string | undefined,
  denied: readonly number[],
): Promise<Finding> {
  const firstOpen = async (role: Role): Promise<Goal | undefined> => {
    for (const goal of obligations.goals.filter((each) => roleOf(each) === role)) {
      const { status } = await solver.prove(queryOf(goal, obligations), { effort: "quick" });
      if (status !== "proved") return goal;
    }
    return undefined;
  };
  // What follows a goal that fails is proved under an assumption, and so shows nothing.
  const unsafe = await firstOpen("safety");
  if (value === undefined) {
    return unsafe
      ? { verdict: "panics", detail: "" }
      : { verdict: "disagrees", detail: "UNSOUND: it is proved not to panic" };
  }
  if (unsafe) return { verdict: "open", detail: unsafe.message };
  for (const point of [...denied, "at the end"]) {
    if (await firstOpen(`denial ${point}`)) continue;
    const detail =
      typeof point === "number"
        ? `a drop is known before it runs, or the point ${point} is never reached`
        : "another value is proved, or a drop that never runs";
    return { verdict: "disagrees", detail: `UNSOUND: ${detail}` };
  }
  if (await firstOpen("value")) return { verdict: "open", detail: "the value" };
  const late = await firstOpen("dropped");
  return late ? { verdict: "value", detail: spanText(late.span) } : { verdict: "decided", detail: "" };
}
