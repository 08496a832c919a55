// Runs the oracle over the library, or a share of it, and adds up what it finds for each contract.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { memo, nth } from "../../../shared/src/util";
import { hasClauses } from "../../src/goals/contracts/contracts";
import type { FnDef } from "../../src/names/defs";
import { qualifiedName } from "../../src/names/path";
import { Refusal } from "../../src/syntax/diagnostic";
import { Random } from "../fuzz/scope";
import { Calls } from "./calls";
import { execute, type Run } from "./execute";
import { Library, type Probe, type Target } from "./instances";
import { Judge, type Verdict } from "./judge";

export interface Settings {
  readonly seed: number;
  /** How many times each call is run, on other values. */
  readonly runs: number;
  /** How many choices of types are tried for each function. */
  readonly instances: number;
  /** The share of the functions to try. */
  readonly share: number;
  /** Tries only the functions whose paths match, such as `std::vec::Vec::push`. */
  readonly only?: RegExp;
  /** A folder in which to leave the compiled probes, for the next run with the same settings. */
  readonly keep?: string;
  /** Hears of each finding when it is made. */
  readonly report?: (finding: string) => void;
}

export interface Survey {
  readonly contracts: readonly FnDef[];
  /** The contracts that some run was found to keep. */
  readonly reached: ReadonlySet<FnDef>;
  /** What stood in the way of one call, for contracts that may have been reached by another. */
  readonly obstacles: ReadonlyMap<FnDef, string>;
  readonly calls: number;
  readonly verdicts: ReadonlyMap<Verdict, number>;
  /** One run for each call that breaks its contract. */
  readonly findings: readonly string[];
}

/** A method of `Iterator`, or one with no clause, is tried on about this many of the impls that inherit it. */
const HEIRS = 12;

/** A call is given up after this many runs in a row that the search cannot decide, since those are the slow ones. */
const PATIENCE = 3;

function chooseProbes(library: Library, calls: Calls, settings: Settings, obstacles: Map<FnDef, string>): Probe[] {
  const random = new Random(settings.seed);
  const targets = library.targets();
  const heirs = new Map<FnDef, Target[]>();
  for (const target of targets) if (!target.own) memo(heirs, target.callee.def, () => []).push(target);
  const probes = new Map<string, Probe>();
  for (const target of targets) {
    const { def } = target.callee;
    const thinned = !target.own && (def.owner?.name === "Iterator" || !hasClauses(def)) && !settings.only;
    const share = settings.share * (thinned ? HEIRS / (heirs.get(def)?.length ?? 1) : 1);
    if (!random.chance(share) || settings.only?.test(qualifiedName(def)) === false) continue;
    for (let i = 0; i < (target.own ? settings.instances : 1); i++) {
      const probe = library.instantiate(target, random);
      if (!probe) break;
      // A broken precondition would be undefined behaviour, and no panic.
      if (def.ast.modifiers.includes("unsafe")) obstacles.set(probe.contract, "it is unsafe");
      else probes.set(calls.name(probe), probe);
    }
  }
  return [...probes.values()];
}

function describe({ args, finals, calls, result, panic }: Run): string {
  return JSON.stringify({ args, result, panic, finals, calls }).replace(/"|variant":"",|fields":/g, "");
}

export function survey(settings: Settings, library = new Library()): Survey {
  const calls = new Calls(library);
  const [reached, obstacles] = [new Set<FnDef>(), new Map<FnDef, string>()];
  const [verdicts, findings] = [new Map<Verdict, number>(), [] as string[]];
  const probes = chooseProbes(library, calls, settings, obstacles);
  const find = (finding: string): void => {
    findings.push(finding);
    settings.report?.(finding);
  };
  const folder = settings.keep ?? mkdtempSync(join(tmpdir(), "portent-contracts-"));
  mkdirSync(folder, { recursive: true });
  const byProbe = new Map<number, Run[]>();
  try {
    const { runs, refused, died } = execute(
      probes.map((probe) => calls.body(probe)),
      settings.seed,
      settings.runs,
      folder,
    );
    for (const [index, message] of refused) obstacles.set(nth(probes, index).contract, `rustc: ${message}`);
    for (const [index, signal] of died) find(`${calls.name(nth(probes, index))} ends the process: ${signal}`);
    for (const run of runs) memo(byProbe, run.probe, () => []).push(run);
  } finally {
    if (settings.keep === undefined) rmSync(folder, { recursive: true });
  }
  for (const [index, runs] of byProbe) {
    const probe = nth(probes, index);
    obstacles.set(probe.contract, "no run was found to meet the precondition and keep the contract");
    try {
      const judge = new Judge(library.theory(probe.closures), probe);
      let undecided = 0;
      for (const run of runs) {
        const verdict = judge.verdict(run);
        verdicts.set(verdict, (verdicts.get(verdict) ?? 0) + 1);
        if (verdict === "kept") reached.add(probe.contract);
        const isFalse = verdict === "panics" || verdict === "differs";
        if (isFalse) find(`${calls.name(probe)} ${verdict}: ${describe(run)}`);
        undecided = verdict === "undecided" && run.panic === undefined ? undecided + 1 : 0;
        if (isFalse || undecided === PATIENCE) break;
      }
    } catch (error) {
      if (error instanceof Refusal) obstacles.set(probe.contract, error.diagnostic.message);
      else find(`${calls.name(probe)} cannot be judged: ${String(error)}`);
    }
  }
  return { contracts: library.contracts, reached, obstacles, calls: byProbe.size, verdicts, findings };
}
