// Loops with no invariant, of which half go wrong only in a late round. No small run shows that, so inference believes
// its guesses, and only their proof stands between it and a false verdict.
import { nth } from "../../../shared/src/util";
import type { Workspace } from "../../src/ide/api";
import type { Disagreement } from "./compare";
import { Random } from "./scope";

const MOST_ROUNDS = 500;

/** `round` changes `x`, and may read the index `i`. Each form computes `run(n)`. */
const FORMS: readonly ((contract: string, start: number, round: string) => string)[] = [
  (contract, start, round) =>
    `${contract} pub fn run(n: u64) -> u64 { let (mut x, mut i) = (${start}, 0); while i < n { ${round} i += 1; } x }`,
  (contract, start, round) =>
    `${contract} pub fn run(n: u64) -> u64 { let mut x = ${start}; for i in 0..n { ${round} } x }`,
  (contract, start, round) =>
    `${contract} pub fn run(n: u64) -> u64 { (0..n).fold(${start}, |sum, i| { let mut x = sum; ${round} x }) }`,
  (contract, start, round) =>
    `${contract} pub fn run(n: u64) -> u64 { helper(n) }
     fn helper(n: u64) -> u64 { let (mut x, mut i) = (${start}, 0); while i < n { ${round} i += 1; } x }`,
  (contract, start, round) =>
    `${contract} pub fn run(n: u64) -> u64 {
       let (mut total, mut i) = (${start}, 0);
       let at = &mut total;
       while i < n { let mut x = *at; ${round} *at = x; i += 1; }
       total
     }`,
];

function loopProgram(seed: number): { source: string; isRight: boolean } {
  const random = new Random(seed);
  const [start, step, extra] = [random.below(5), 1 + random.below(4), 1 + random.below(3)];
  // Odd seeds put it out of reach.
  const late = nth([300 + random.below(199), MOST_ROUNDS - 1], random.below(2)) + (seed % 2 === 0 ? 0 : 200);
  const [test, isHit] = nth<[string, (i: number) => boolean]>(
    [
      [`i == ${late}`, (i) => i === late],
      [`i >= ${late}`, (i) => i >= late],
    ],
    random.below(2),
  );
  const contract = `#[requires(n@ <= ${MOST_ROUNDS})] #[ensures(result@ == ${start} + ${step} * n@)]`;
  const round = `x += ${step}; if ${test} { x += ${extra}; }`;
  const isRight = !Array.from({ length: MOST_ROUNDS }, (_, i) => i).some(isHit);
  return {
    source: `use creusot_std::prelude::*;\n${nth(FORMS, (seed >> 1) % FORMS.length)(contract, start, round)}\n`,
    isRight,
  };
}

export interface LoopTally {
  right: number;
  inferred: number;
  readonly disagreements: Disagreement[];
}

export async function compareLoops(workspace: Workspace, first: number, count: number): Promise<LoopTally> {
  const tally: LoopTally = { right: 0, inferred: 0, disagreements: [] };
  for (let seed = first; seed < first + count; seed++) {
    const { source, isRight } = loopProgram(seed);
    const file = `untitled:loop${seed}`;
    workspace.setDocument(file, source, 1);
    await workspace.idle();
    const [run] = workspace.results(file).functions;
    workspace.closeDocument(file);
    const isBug = run?.goals.some(({ counterexample }) => counterexample?.replay === "confirmed");
    const isRead = ["verified", "failed", "unknown"].includes(run?.status ?? "");
    if (!isRead || (isRight ? isBug : run?.status === "verified"))
      tally.disagreements.push({ seed, source, problem: `it is ${isRight ? "right" : "wrong"}, and ${run?.status}` });
    tally.right += Number(isRight);
    tally.inferred += Number(run?.status === "verified" && run.inferred !== undefined);
  }
  return tally;
}
