// The work on one goal: the cache, the first pass, the search for a counterexample, and the ladder.
import { lazy } from "../../../../shared/src/util";
import { meaningOf } from "../../logic/meanings";
import { conjuncts } from "../../logic/simplify";
import type { ProofCache } from "./cache";
import { boundedSearch } from "./counterexample";
import { BIT_OPTIONS, optionsText, SEARCH_OPTIONS } from "../z3/options";
import { OUT_OF_TIME } from "../z3/pool";
import type { Profile } from "../encode/profile";
import type { Answer, Task } from "../z3/protocol";
import type { Model, ProveOptions, Query, Verdict } from "../query";
import type { Encoded } from "../encode/script";
import { type Features, featuresOf, overMachineVariables } from "./selection";
import { FIRST, FIRST_BITS, FIRST_BUDGET, GLANCE, LADDER, LAST_RESORTS, optionsOf, profileOf } from "./strategies";
import { STEPS_PER_MS, type Strategy } from "./strategies";

/** What an attempt needs of the solver. */
export interface Engine {
  readonly cache: ProofCache;
  encode(query: Query, profile: Profile): Encoded;
  /** Identifies the goal whatever its hypotheses. */
  goalKey(query: Query): string;
  run(task: Task, encoded: Encoded, rank: readonly number[], signal?: AbortSignal): Promise<Answer>;
}

interface Rung {
  readonly name: string;
  readonly proves: () => Promise<boolean>;
}

type SearchKind = "short" | "long" | "other";

/** Without relevancy, Z3 gives a value to every term, so less of the model has to be guessed. */
const OTHER_SEARCH = { "smt.random_seed": 1, "smt.case_split": 1, "smt.relevancy": 0 } as const;
const LAST_STAGE = 3;
const SPLIT = "split";
const BOUNDED = "bounded";
const SEARCH_SHARE = 0.05;
/** Each part of a split goal gets this much of what the whole got, and the parts together at most `SPLIT_SHARE`. */
const PART_SCALE = 0.5;
const SPLIT_SHARE = 0.5;
/** No rung starts once the ladder has used this much of the budget. */
const LADDER_SHARE = 1.5;

class Cancelled extends Error {}
class Absent extends Error {}

export class Attempt {
  private ms = 0;
  private spent = 0;
  private readonly answers: Answer[] = [];
  /** Tasks that ran to their end, which a larger budget would not change. */
  private readonly finished = new Set<string>();
  private readonly features: () => Features;
  private readonly announce = lazy(() => this.options.onStillTrying?.());
  private readonly bounded = lazy(() => boundedSearch(this.query, this.features().bitOperations));
  private readonly budget: number;
  private model: Model | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly query: Query,
    private readonly options: ProveOptions,
    timeoutMs: number,
  ) {
    this.budget = timeoutMs * STEPS_PER_MS;
    const lemmas = (): Query["hypotheses"] => query.lemmas.flatMap((lemma) => meaningOf(lemma).axioms);
    this.features = lazy(() => featuresOf([query.goal, ...query.hypotheses, ...lemmas()]));
  }

  async verdict(): Promise<Verdict> {
    try {
      return await this.decide();
    } catch (error) {
      if (error instanceof Cancelled) return { status: "cancelled", ms: this.ms };
      if (!(error instanceof Absent)) throw error;
      return { status: "unknown", reason: "error", detail: error.message, untried: true, ms: 0 };
    }
  }

  private async decide(): Promise<Verdict> {
    const { engine, query, options } = this;
    const { effort = "full", counterexample = effort === "full" } = options;
    // Integers do better where only the hypotheses have bit operations, and alongside quantifiers.
    const isBits = query.bitwise && featuresOf([query.goal]).bitOperations && !this.features().quantifiers;
    const first = isBits ? FIRST_BITS : FIRST;
    const encoded = this.encode(query, first);
    const known = engine.cache.get(encoded.hash);
    if (known !== undefined) return { status: "proved", strategy: known, cached: true, ms: 0 };
    const proved = (strategy: string): Verdict => {
      engine.cache.set(encoded.hash, strategy);
      return { status: "proved", strategy, cached: false, ms: this.ms };
    };
    const task: Task =
      effort === "aside"
        ? { options: optionsOf(first), budget: FIRST_BUDGET / 2, context: "fresh" }
        : { options: optionsOf(first), budget: FIRST_BUDGET, context: (!options.isolated && first.context) || "fresh" };
    const { result } = await this.ask(task, encoded, 0);
    if (result === "unsat") return proved(first.name);

    const hintKey = `strategy ${engine.goalKey(query)}`;
    const strategy = await this.climb(this.rungs(effort, counterexample, result === "open"), engine.cache.get(hintKey));
    if (strategy !== undefined) {
      engine.cache.set(hintKey, strategy);
      return proved(strategy);
    }
    const { model } = this;
    if (model !== undefined) return { status: "refuted", model, ms: this.ms };
    for (const symbol of encoded.symbols) {
      const { refusal } = meaningOf(symbol);
      if (refusal !== undefined) throw refusal;
    }
    return this.unknown();
  }

  private unknown(): Verdict {
    const { answers, ms } = this;
    const failure = answers.find(({ result }) => result === "error");
    const plain = answers.slice(0, 2);
    if (failure !== undefined && !plain.some(({ result }) => result === "open")) {
      return { status: "unknown", reason: "error", detail: failure.detail, ms };
    }
    return { status: "unknown", reason: plain.some(({ result }) => result === "open") ? "gave-up" : "timeout", ms };
  }

  private encode(query: Query, strategy: Strategy): Encoded {
    const profile = profileOf(strategy);
    const selected = strategy.select?.(query) ?? query;
    return this.engine.encode(profile.bits ? overMachineVariables(selected).query : selected, profile);
  }

  private async ask(task: Task, encoded: Encoded, stage: number): Promise<Answer> {
    const { priority = 0, signal, effort } = this.options;
    // Among ladders, the one that has had least goes next, so an easy goal does not wait for a hopeless one.
    const rank = [effort === "aside" ? LAST_STAGE : stage, -priority, stage === 0 ? 0 : this.spent];
    const answer = await this.engine.run(task, encoded, rank, signal);
    if (answer.result !== "unsat") await this.options.pause?.();
    if (answer.result === "skipped" || signal?.aborted === true) throw new Cancelled();
    if (answer.result === "absent") throw new Absent(answer.detail);
    this.ms += answer.ms;
    this.spent += answer.spent;
    if (task.wishes === undefined) this.answers.push(answer);
    return answer;
  }

  /** The name of the rung that proves the goal. `hint` is the one that did last time, and gets a try out of turn. */
  private async climb(rungs: readonly Rung[], hint: string | undefined): Promise<string | undefined> {
    const hinted = rungs.find(({ name }) => name === hint && name !== BOUNDED);
    // A long try must not hold up the counterexample to a goal that an edit has broken.
    const turn = (hint === SPLIT || hint?.startsWith("long") === true) && rungs[1]?.name === BOUNDED ? 2 : 0;
    this.spent = 0;
    for (const [index, { name, proves }] of rungs.entries()) {
      if (index === turn && hinted !== undefined) {
        const { spent } = this;
        if (await hinted.proves()) return hinted.name;
        // Its steps count at its own turn, when the answer is repeated from memory, so a hint takes nothing away.
        this.spent = spent;
        this.finished.clear();
      }
      if (this.spent > LADDER_SHARE * this.budget + LADDER.length * FIRST_BUDGET) break;
      if (await proves()) return name;
      if (this.model?.exact === true) break;
    }
    return undefined;
  }

  private rungs(effort: ProveOptions["effort"], search: boolean, isOpen: boolean): readonly Rung[] {
    const slow = (name: string, proves: Rung["proves"]): Rung => ({
      name,
      proves: () => (this.announce(), proves()),
    });
    const rung = (strategy: Strategy): Rung => slow(strategy.name, () => this.tries(this.query, strategy, 1));
    const searches = (kind: SearchKind): Rung[] => (search ? [{ name: BOUNDED, proves: () => this.search(kind) }] : []);
    if (effort === "quick") return searches("short");
    if (effort === "aside") return isOpen ? searches("short") : [];
    const [brief, long] = [LADDER.filter((s) => s.brief).map(rung), LADDER.filter((s) => !s.brief).map(rung)];
    const glance = { name: GLANCE.name, proves: () => this.tries(this.query, GLANCE, 1) };
    // When the first pass ran out of steps, so would these, most likely.
    const rungs = [...(isOpen ? [glance, ...searches("short")] : []), ...brief, ...searches("long")];
    if (effort === "brief") return rungs;
    return [...rungs, slow(SPLIT, () => this.split()), ...long, ...LAST_RESORTS.map(rung), ...searches("other")];
  }

  /** Looks for a counterexample. The search only adds wishes that it may give up, so it can end in a proof instead. */
  private async search(kind: SearchKind): Promise<boolean> {
    if (this.model !== undefined || (kind === "long" && this.finished.has(BOUNDED))) return false;
    const search = this.bounded();
    const bits = this.features().bitOperations ? BIT_OPTIONS : {};
    const options = optionsText({ ...SEARCH_OPTIONS, ...bits, ...(kind === "other" ? OTHER_SEARCH : {}) });
    const budget = Math.max(FIRST_BUDGET, kind === "short" ? 0 : Math.round(this.budget * SEARCH_SHARE));
    const task = { options, budget, context: "fresh", wishes: search.wishes } as const;
    const { model, result } = await this.ask(task, search.encoded, kind === "short" ? 1 : 2);
    if (result !== "exhausted") this.finished.add(BOUNDED);
    this.model = model === undefined ? undefined : search.check(model);
    return result === "unsat";
  }

  private async tries(query: Query, strategy: Strategy, scale: number): Promise<boolean> {
    if (strategy.when?.(this.features(), query) === false) return false;
    // Z3 has stopped counting its steps on this goal, and more rungs would each cost the full wait.
    if (this.answers.slice(1).filter(({ detail }) => detail === OUT_OF_TIME).length >= 2) return false;
    const encoded = this.encode(query, strategy);
    const [options, context] = [optionsOf(strategy), strategy.context ?? "fresh"];
    const key = `${encoded.hash}${options}${context}`;
    if (this.finished.has(key)) return false;
    const budget = strategy.steps ?? Math.max(FIRST_BUDGET, Math.round(this.budget * strategy.share * scale));
    const { result } = await this.ask({ options, budget, context }, encoded, 2);
    if (result === "open" || result === "error") this.finished.add(key);
    return result === "unsat";
  }

  /** Proves the parts of the goal one by one. */
  private async split(): Promise<boolean> {
    const parts = conjuncts(this.query.goal);
    const limit = this.spent + this.budget * SPLIT_SHARE;
    if (parts.length === 1) return false;
    for (const goal of parts) {
      let proved = false;
      for (const strategy of LADDER) {
        if (this.spent > limit) return false;
        if ((proved = await this.tries({ ...this.query, goal }, strategy, PART_SCALE))) break;
      }
      if (!proved) return false;
    }
    return true;
  }
}
