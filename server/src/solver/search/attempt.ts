// The work on one goal: the cache, the first pass, the search for a counterexample, and the ladder.
import { setTimeout as sleep } from "node:timers/promises";
import { lazy } from "../../../../shared/src/util";
import { isOp, opOf } from "../../logic/build";
import { meaningOf } from "../../logic/meanings";
import { conjuncts } from "../../logic/simplify";
import type { Profile } from "../encode/profile";
import type { Encoded } from "../encode/script";
import { evaluation } from "../ground/refute";
import type { Model, ProveOptions, Query, Verdict } from "../query";
import { BIT_OPTIONS, optionsText, SEARCH_OPTIONS } from "../z3/options";
import { type Job, OUT_OF_TIME } from "../z3/pool";
import type { Answer, Task } from "../z3/protocol";
import { Allowance, OutOfTime } from "./allowance";
import type { ProofCache } from "./cache";
import { boundedSearch } from "./counterexample";
import { identityOf } from "./identity";
import { BOUNDED, ladder, type Moves, type Rung, type SearchKind } from "./ladder";
import { isComparison } from "./ranges";
import { featuresOf, isGround, overMachineVariables } from "./selection";
import { FIRST, FIRST_BITS, FIRST_CASES, FIRST_ON_TOPIC, LIKELY, optionsOf, profileOf, STEPS } from "./strategies";
import { type Strategy, UNLIKELY } from "./strategies";
import { isStructural } from "./topics";

export type Order = Omit<Job, "chunks">;

/** What an attempt needs of the solver. */
export interface Engine {
  readonly cache: ProofCache;
  /** The seed of Z3's choices in the first round. */
  readonly seed: number;
  encode(query: Query, profile: Profile, check?: () => void): Encoded;
  /** Identifies the goal whatever its hypotheses. */
  goalKey(query: Query): string;
  byRanges(query: Query): boolean;
  run(order: Order, encoded: Encoded): Promise<Answer>;
}

/** Without relevancy, Z3 gives a value to every term, so less of the model has to be guessed. */
const OTHER_SEARCH = { "smt.case_split": 1, "smt.relevancy": 0 } as const;
const LAST_STAGE = 3;
const [RANGES, EVALUATION] = ["ranges", "evaluation"];
/** Marks, in the cache, the text of a first pass after which something else proved the goal. */
const LATER = "later";
const SEARCH_SHARE = 0.05;
/** With this many hypotheses, interval arithmetic goes before Z3. */
const LONG_QUERY = 40;
/** A question that is no goal has few steps, and the clock should not decide it. */
const QUESTION_MS = 5000;
/** Time for an easy counterexample to come first, so that the mark on an urgent goal does not flicker. */
const ANNOUNCE_MS = 40;
/** For the mark to reach the editor, before the next rung's encoding takes the thread. */
const SENDING_MS = 10;

class Cancelled extends Error {}
class Absent extends Error {}

export class Attempt {
  private readonly allowance: Allowance;
  private readonly answers: Answer[] = [];
  /** Tasks that a larger budget would not change. */
  private readonly finished = new Set<string>();
  private readonly features = lazy(() => {
    const { goal, hypotheses, lemmas } = this.query;
    return featuresOf([goal, ...hypotheses, ...lemmas.flatMap((lemma) => meaningOf(lemma).axioms)]);
  });
  private readonly announce = lazy(() => this.options.onStillTrying?.());
  private readonly bounded = lazy(() =>
    this.allowance.spend((check) => boundedSearch(this.query, this.features().bitOperations, check)),
  );
  private readonly moves: Moves = {
    tries: (strategy, steps, round) => this.tries(this.rest, strategy, steps, round),
    evaluates: (steps) => this.evaluates(steps),
    searches: (kind) => this.search(kind),
    splits: () => this.split(),
  };
  private readonly effort: NonNullable<ProveOptions["effort"]>;
  /** What is left to prove, once some parts of the goal are proved. */
  private rest: Query;
  private model: Model | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly query: Query,
    private readonly options: ProveOptions,
    timeoutMs: number,
  ) {
    [this.effort, this.rest] = [options.effort ?? "full", query];
    this.allowance = new Allowance(timeoutMs, this.effort === "full" ? timeoutMs : Math.max(timeoutMs, QUESTION_MS));
  }

  async verdict(): Promise<Verdict> {
    const { allowance } = this;
    try {
      return await (this.options.rung === undefined ? this.decide() : this.climbOnly(this.options.rung));
    } catch (error) {
      const { ms } = allowance;
      if (error instanceof Cancelled) return { status: "cancelled", ms };
      if (error instanceof OutOfTime) return { status: "unknown", reason: "timeout", stalled: true, ms };
      if (!(error instanceof Absent)) throw error;
      return { status: "unknown", reason: "error", detail: error.message, untried: true, ms };
    }
  }

  private async decide(): Promise<Verdict> {
    const { engine, query, allowance, effort } = this;
    const byRanges = lazy(() => isComparison(query.goal) && allowance.spend(() => engine.byRanges(query)));
    if (query.hypotheses.length >= LONG_QUERY && byRanges()) {
      return { status: "proved", strategy: RANGES, cached: false, ms: allowance.ms };
    }
    const first = allowance.spend(() => this.firstStrategy());
    const encoded = this.encode(query, first);
    const { cache } = engine;
    // Any other proof may use what this text leaves out, so it is kept under the identity of the query.
    const [mark, identity] = [`${LATER} ${encoded.hash}`, lazy(() => allowance.spend(() => identityOf(query)))];
    const key = cache.get(mark) === undefined ? undefined : identity();
    const known = cache.get(encoded.hash) ?? (key && cache.get(key));
    if (known !== undefined) return { status: "proved", strategy: known, cached: true, ms: allowance.ms };
    const proved = (strategy: string, under = identity()): Verdict => {
      if (under !== undefined) cache.set(under, strategy);
      if (under !== encoded.hash) cache.set(mark, LATER);
      return { status: "proved", strategy, cached: false, ms: allowance.ms };
    };
    const asked = performance.now();
    const { result } = await this.ask(this.firstTask(first), encoded, 0);
    if (result === "unsat") return proved(first.name, encoded.hash);
    if (byRanges()) return proved(RANGES);

    const hintKey = `strategy ${allowance.spend(() => engine.goalKey(query))}`;
    const hint = cache.get(hintKey);
    // A goal that has needed the ladder before is not news.
    const isNews = this.options.urgent === true && (effort === "full" || effort === "early") && hint === undefined;
    // Where the first pass takes so long, no counterexample comes at once.
    if (isNews && performance.now() - asked >= ANNOUNCE_MS) {
      this.announce();
      await sleep(SENDING_MS);
    }
    const timer = isNews ? setTimeout(this.announce, ANNOUNCE_MS) : undefined;
    const rungs = ladder(this.options, result === "open", allowance.budget);
    const strategy = await this.climb(rungs, hint).finally(() => clearTimeout(timer));
    if (strategy !== undefined) {
      cache.set(hintKey, strategy);
      return proved(strategy);
    }
    const { model } = this;
    if (model !== undefined) return { status: "refuted", model, ms: allowance.ms };
    // The time may be up, and a refusal must not depend on that.
    const { symbols } = first.select ? engine.encode(query, profileOf(FIRST)) : encoded;
    for (const symbol of symbols) {
      const { refusal } = meaningOf(symbol);
      if (refusal !== undefined) throw refusal;
    }
    return this.unknown();
  }

  private async climbOnly(name: string): Promise<Verdict> {
    const rungs = ladder(this.options, true, this.allowance.budget).filter((rung) => rung.name === name);
    const strategy = await this.climb(rungs, undefined);
    return strategy ? { status: "proved", strategy, cached: false, ms: this.allowance.ms } : this.unknown();
  }

  private firstStrategy(): Strategy {
    const { query } = this;
    // Integers do better for a bound where only the hypotheses have bit operations, and alongside quantifiers.
    const isBound = isComparison(query.goal) && !isOp(query.goal, "eq");
    const hasBits = (): boolean => (isBound ? featuresOf([query.goal]) : this.features()).bitOperations;
    if (query.bitwise && hasBits() && !this.features().quantifiers) return FIRST_BITS;
    if (query.hypotheses.length >= LONG_QUERY && isGround(query)) return FIRST_CASES;
    return (this.effort === "full" || this.effort === "early") && isStructural(query) ? FIRST_ON_TOPIC : FIRST;
  }

  private firstTask(first: Strategy): Task {
    const options = optionsOf(first, this.engine.seed);
    if (this.effort === "aside") return { options, budget: STEPS.first / 2, context: "fresh" };
    const context = (!this.options.isolated && first.context) || "fresh";
    return { options, budget: first.select ? STEPS.firstOnTopic : STEPS.first, context };
  }

  private unknown(): Verdict {
    const [{ answers }, { ms }] = [this, this.allowance];
    const failure = answers.find(({ result }) => result === "error");
    const isOpen = answers.slice(0, 2).some(({ result }) => result === "open");
    if (failure !== undefined && !isOpen) return { status: "unknown", reason: "error", detail: failure.detail, ms };
    return { status: "unknown", reason: isOpen ? "gave-up" : "timeout", stalled: this.allowance.isStalled, ms };
  }

  private encode(query: Query, strategy: Strategy): Encoded {
    return this.allowance.spend((check) => {
      const profile = profileOf(strategy);
      const selected = strategy.select?.(query) ?? query;
      return this.engine.encode(profile.bits ? overMachineVariables(selected).query : selected, profile, check);
    });
  }

  private async ask(task: Task, encoded: Encoded, stage: number): Promise<Answer> {
    const { allowance } = this;
    const { priority = 0, signal } = this.options;
    // Among ladders, the one that has had least goes next, so an easy goal does not wait for a hopeless one.
    const rank = [this.effort === "aside" ? LAST_STAGE : stage, -priority, stage === 0 ? 0 : allowance.steps];
    const answer = await this.engine.run({ task, rank, signal, limitMs: allowance.limitFor(task.budget) }, encoded);
    if (answer.result !== "unsat") await this.options.pause?.();
    if (answer.result === "skipped" || signal?.aborted === true) throw new Cancelled();
    if (answer.result === "absent") throw new Absent(answer.detail);
    // The steps of the first pass depend on the goals before it, so they must not decide how far the ladder goes.
    allowance.charge(stage === 0 ? { ...answer, spent: task.budget } : answer);
    if (task.wishes === undefined) this.answers.push(answer);
    return answer;
  }

  /** The name of the rung that proves the goal. `hint` is the one that did last time, and gets a try out of turn. */
  private async climb(rungs: readonly Rung[], hint: string | undefined): Promise<string | undefined> {
    const { allowance } = this;
    const hinted = rungs.find(({ name }) => name === hint && name !== BOUNDED);
    // A long try must not hold up the counterexample to a goal that an edit has broken.
    const turn = hinted?.pace === "long" ? rungs.findIndex(({ pace }) => pace !== "fast") : 0;
    const proves = (rung: Rung): Promise<boolean> => {
      if (rung.pace !== "fast") this.announce();
      return rung.proves(this.moves);
    };
    try {
      for (const [index, rung] of rungs.entries()) {
        if (index === turn && hinted !== undefined) {
          const { steps } = allowance;
          if (await proves(hinted)) return hinted.name;
          // Its steps count at its own turn, when the answer is repeated from memory, so a hint takes none away.
          [allowance.steps, this.rest] = [steps, this.query];
          this.finished.clear();
        }
        if (await proves(rung)) return rung.name;
        if (this.model?.exact === true) break;
      }
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
    }
    return undefined;
  }

  private async evaluates(steps: number): Promise<boolean> {
    if (this.finished.has(EVALUATION)) return false;
    const slices = evaluation(this.query, steps);
    for (;;) {
      const { done, value } = this.allowance.spend((check) => (check(), slices.next()));
      if (done && value === "open") this.finished.add(EVALUATION);
      if (done) return value === "proved";
      await this.options.pause?.();
      if (this.options.signal?.aborted === true) throw new Cancelled();
    }
  }

  /** Looks for a counterexample. The search only adds wishes that it may give up, so it can end in a proof instead. */
  private async search(kind: SearchKind): Promise<boolean> {
    if (this.model !== undefined || (kind === "long" && this.finished.has(BOUNDED))) return false;
    const { allowance } = this;
    const search = this.bounded();
    const bits = this.features().bitOperations ? BIT_OPTIONS : {};
    const options = optionsText({ ...SEARCH_OPTIONS, ...bits, ...(kind === "other" ? OTHER_SEARCH : {}) });
    const budget = Math.max(STEPS.first, kind === "short" ? 0 : Math.round(allowance.budget * SEARCH_SHARE));
    const task = { options, budget, context: "fresh", wishes: search.wishes } as const;
    const { model, result } = await this.ask(task, search.encoded, kind === "short" ? 1 : 2);
    if (result !== "exhausted") this.finished.add(BOUNDED);
    this.model = model === undefined ? undefined : allowance.spend(() => search.check(model));
    return result === "unsat";
  }

  /** Each round has its own seed, since a search that has gone astray seldom comes back. */
  private async tries(query: Query, strategy: Strategy, steps: number, round = 0): Promise<boolean> {
    const budget = Math.min(steps * (strategy.weight ?? 1), this.allowance.stepsLeft);
    if (budget < STEPS.glance) return false;
    if (this.allowance.spend(() => strategy.when?.(this.features(), query)) === false) return false;
    const encoded = this.encode(query, strategy);
    const context = strategy.context ?? "fresh";
    const key = `${encoded.hash}${optionsOf(strategy)}${context}`;
    if (this.finished.has(key)) return false;
    const options = optionsOf(strategy, this.engine.seed + round);
    const { result, detail } = await this.ask({ options, budget, context }, encoded, 2);
    if (result === "open" || result === "error" || detail === OUT_OF_TIME) this.finished.add(key);
    return result === "unsat";
  }

  /** Proves the parts of the goal one by one, with up to half of the steps. Later rounds need only what it leaves. */
  private async split(): Promise<boolean> {
    const { allowance, query } = this;
    const parts = allowance.spend(() => conjuncts(query.goal));
    if (parts.length === 1) return false;
    const reserve = allowance.stepsLeft / 2;
    const proves = async (part: Query): Promise<boolean> => {
      for (const strategy of [...LIKELY, ...UNLIKELY]) {
        if (allowance.stepsLeft > reserve && (await this.tries(part, strategy, STEPS.brief))) return true;
      }
      return false;
    };
    for (const [index, goal] of parts.entries()) {
      if (!(await proves({ ...query, goal }))) return false;
      this.rest = { ...query, goal: opOf("and", parts.slice(index + 1)) };
    }
    return true;
  }
}
