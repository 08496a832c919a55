// Looks for runs that break the goals which are not proved: first on small inputs, then by unrolling loops and recursion.
// It only ever reports a run of the interpreter, so it can make nothing verified.
import type { Searched } from "../../../../shared/src/report";
import { memo, nth } from "../../../../shared/src/util";
import { unrolled, type Unrolling } from "../../goals/bounded";
import type { Goal, Obligations } from "../../goals/theory/goal";
import type { Value } from "../../logic/value";
import type { Solver, Verdict } from "../../solver/solver";
import { Refusal, attempt } from "../../syntax/diagnostic";
import { explainBug, type Failure, inputsIn } from "../failure";
import { Deduction } from "../replay/deduce";
import type { Breach, Inputs, Replayer } from "../replay/replay";
import { beyondRuns } from "../replay/watch";
import { anyInstanceFails, siteOf } from "./query";
import { smallInputs } from "./samples";
import { shrink } from "./shrink";

export interface SearchContext {
  readonly solver: Pick<Solver, "prove">;
  readonly signal: AbortSignal;
  /** Does one piece of synchronous work, which reads queries. It rejects once the search is no longer wanted. */
  step<T>(work: () => T): Promise<T>;
  /** Told of each bug as soon as it is found. */
  found?(goal: Goal, bug: Failure): void;
}

/** A run that breaks the goal, or else what was tried. */
export type SearchResult = { readonly bug: Failure } | { readonly tried: Searched };

const DEPTHS = [2, 4, 8, 16];
/** The interpreter's steps for one small input, and for all of them. */
const [STEPS_PER_RUN, STEPS_FOR_RUNS] = [30_000, 300_000];
const STEPS_IN_VAIN = 2 * STEPS_PER_RUN;
const [STEPS_FOR_SHRINKING, STEPS_TO_START] = [100_000, 100];
/** Each has a fixed budget in Z3's steps. Those that it does not decide have used all of theirs. */
const [MOST_QUERIES, MOST_UNDECIDED] = [24, 3];
/** Past this depth, only an unrolling with at most this many facts and goals is tried. */
const [USUAL_DEPTH, SMALL] = [8, 250];

/** Goals that no run can break, such as variants, get no result. */
export async function findBugs(
  replayer: Replayer,
  obligations: Obligations,
  goals: readonly Goal[],
  context: SearchContext,
): Promise<ReadonlyMap<Goal, SearchResult>> {
  const search = new Search(replayer, obligations, goals, context);
  await search.trySmallInputs();
  await search.unroll();
  return search.results();
}

/** The first part of that search alone, which needs no solver. */
export async function breaksOnSmallInputs(
  replayer: Replayer,
  obligations: Obligations,
  goals: readonly Goal[],
  context: SearchContext,
): Promise<boolean> {
  const search = new Search(replayer, obligations, goals, context);
  await search.trySmallInputs();
  return [...search.results().values()].some((result) => "bug" in result);
}

/** The instances of one goal: a loop of constants that is unrolled gives several. */
interface Target {
  readonly goal: Goal;
  readonly instances: readonly Goal[];
  tried: Searched;
  bug?: Failure;
}

class Search {
  private readonly targets: readonly Target[];

  constructor(
    private readonly replayer: Replayer,
    private readonly obligations: Obligations,
    goals: readonly Goal[],
    private readonly context: SearchContext,
  ) {
    const sites = new Map<string, Goal[]>();
    for (const goal of goals) if (beyondRuns(goal) === undefined) memo(sites, siteOf(goal), () => []).push(goal);
    this.targets = [...sites.values()].map((instances) => ({ goal: nth(instances, 0), instances, tried: { runs: 0 } }));
  }

  private get open(): readonly Target[] {
    return this.targets.filter(({ bug }) => !bug);
  }

  results(): ReadonlyMap<Goal, SearchResult> {
    return new Map(
      this.targets.flatMap(({ instances, bug, tried }) => instances.map((goal) => [goal, bug ? { bug } : { tried }])),
    );
  }

  async trySmallInputs(): Promise<void> {
    let left = STEPS_FOR_RUNS;
    for (const inputs of smallInputs(this.obligations)) {
      if (left <= 0 || this.open.length === 0) return;
      const logic = new Deduction(STEPS_PER_RUN);
      for (const target of await this.context.step(() => this.run(inputs, logic)))
        target.tried = { ...target.tried, runs: target.tried.runs + 1 };
      left -= STEPS_PER_RUN - logic.steps;
      // Runs that have decided nothing for this long never will.
      if (left < STEPS_FOR_RUNS - STEPS_IN_VAIN && this.open.every(({ tried }) => tried.runs === 0)) return;
    }
  }

  /** A goal goes on to the next depth for as long as the solver's budget is enough for it. */
  async unroll(): Promise<void> {
    const { context } = this;
    const { types, def } = this.replayer;
    // The body of a closure with a contract is not part of the unrolling.
    let targets = this.open.filter(({ goal }) => !goal.at?.mir.closure);
    let [queries, undecided] = [MOST_QUERIES, 0];
    for (const depth of DEPTHS) {
      targets = targets.filter(({ bug }) => !bug).slice(0, queries);
      if (targets.length === 0 || !this.forgets()) return;
      const unrolling = await context.step(() => attempt(() => unrolled(types, def, depth, this.replayer.presumed)));
      if (!unrolling || (depth > USUAL_DEPTH && unrolling.entries.length > SMALL)) return;
      queries -= targets.length;
      const deeper: Target[] = [];
      // One at a time, so that the other workers keep their contexts and are free for the next edit.
      for (const target of targets) {
        if (target.bug) continue;
        const verdict = await this.ask(unrolling, target.goal);
        const isStuck = await context.step(() => this.learn(target, verdict, unrolling, depth));
        if (verdict?.status === "unknown") undecided++;
        if (!isStuck && isWorthMore(verdict, depth)) deeper.push(target);
      }
      if (unrolling.cuts.size === 0 || undecided >= MOST_UNDECIDED) return;
      targets = deeper;
    }
  }

  /** Whether the proof knew less than a run does. If not, unrolling would ask the solver the same again. */
  private forgets(): boolean {
    const { steps, uses } = this.obligations;
    return (
      steps.some(({ statement }) => !statement) ||
      [...uses].some((def) => def.kind === "fn" && !def.crate.isLibrary && !def.spec.logic && !def.spec.trusted)
    );
  }

  private async ask(unrolling: Unrolling, goal: Goal): Promise<Verdict | undefined> {
    const { solver, signal } = this.context;
    const query = anyInstanceFails(unrolling, goal, this.obligations.bitwise);
    try {
      return await solver.prove(query, { effort: "aside", counterexample: true, signal });
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  /** Says whether the solver has an input that no run confirms. More rounds would give the same again. */
  private learn(target: Target, verdict: Verdict | undefined, unrolling: Unrolling, depth: number): boolean {
    const { cuts } = unrolling;
    if (verdict?.status === "proved") {
      target.tried = {
        runs: target.tried.runs,
        ...(cuts.has("loop") && { rounds: depth }),
        ...(cuts.has("recursion") && { calls: depth }),
        ...(cuts.size === 0 && { whole: true }),
      };
    }
    const found = verdict?.status === "refuted" && !target.bug ? inputsIn(verdict.model, unrolling) : undefined;
    if (found) this.run(found, new Deduction());
    return verdict?.status === "refuted";
  }

  /** Runs the function against all the open goals, and gives those that it meets. */
  private run(inputs: Inputs, logic: Deduction): readonly Target[] {
    const { replayer, obligations, open } = this;
    const outcomes = replayer.run(
      open.map(({ goal }) => goal),
      inputs,
      logic,
    );
    for (const target of open) {
      const { goal } = target;
      // A run for this goal alone stops where it fails.
      const outcome = outcomes.get(goal);
      const breach =
        outcome?.kind === "confirmed" ? replayer.replay(goal, this.smallest(goal, inputs, outcome)) : undefined;
      if (breach?.kind !== "confirmed") continue;
      target.bug = explainBug(replayer.def, obligations, goal, breach);
      for (const instance of target.instances) this.context.found?.(instance, target.bug);
    }
    return open.filter(({ goal }) => outcomes.get(goal)?.kind === "passes");
  }

  private smallest(goal: Goal, inputs: Inputs, { answers, cells }: Breach): Inputs {
    // Neither aliasing nor a guard of the caller's is reported where the goal fails without it.
    for (const spared of cells.remarks.length > 0 ? (["aliased", "borrowed"] as const) : []) {
      if (!inputs.cells?.[spared]) continue;
      const plainer = {
        ...inputs,
        answers: { planned: answers },
        cells: { ...inputs.cells, planned: [...cells.contents, ...cells.copies], [spared]: undefined },
      };
      const outcome = this.replayer.run([goal], plainer, new Deduction(STEPS_PER_RUN)).get(goal);
      if (outcome?.kind === "confirmed") return this.smallest(goal, plainer, outcome);
    }
    let left = STEPS_FOR_SHRINKING;
    const count = inputs.values.length;
    const chosen = [...answers, ...cells.contents];
    const sorts = [...this.obligations.inputs.map(({ term }) => term), ...chosen].map(({ sort }) => sort);
    const split = (all: readonly Value[], allowed: boolean): Inputs => ({
      values: all.slice(0, count),
      allowed,
      answers: { planned: answers.map((answer, index) => ({ ...answer, value: nth(all, count + index) })) },
      cells: {
        ...(cells.remarks.length > 0 && inputs.cells),
        planned: cells.contents.map((each, index) => ({ ...each, value: nth(all, count + answers.length + index) })),
        improvise: undefined,
      },
    });
    const values = shrink([...inputs.values, ...chosen.map(({ value }) => value)], sorts, (candidate) => {
      if (left <= 0) return undefined;
      const logic = new Deduction(left);
      const outcome = this.replayer.run([goal], split(candidate, false), logic).get(goal);
      left = logic.steps - STEPS_TO_START;
      return outcome?.kind === "confirmed";
    });
    return split(values, inputs.allowed);
  }
}

/** A bug can be easier to find than its absence from fewer rounds is to prove, so the first depth may stay open. */
function isWorthMore(verdict: Verdict | undefined, depth: number): boolean {
  return verdict?.status === "unknown" ? verdict.reason === "gave-up" && depth === DEPTHS[0] : verdict !== undefined;
}
