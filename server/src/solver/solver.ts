// The solver's one entry point: proves queries with a pool of Z3 threads, and remembers the results.
import { availableParallelism } from "node:os";
import { solverWorkerFile } from "../../../shared/src/assets";
import { memo } from "../../../shared/src/util";
import { TRUE } from "../logic/build";
import { Attempt, type Engine, type Order } from "./search/attempt";
import { ProofCache, Recent } from "./search/cache";
import { definitionsIn } from "./search/horn-solution";
import { HORN_OPTIONS, hornText } from "./encode/horn";
import { type Lowering, loweringFor } from "./encode/lower";
import { optionsText } from "./z3/options";
import { pinnedSymbols } from "./encode/pins";
import { OUT_OF_TIME, Pool } from "./z3/pool";
import { type Profile, STANDARD } from "./encode/profile";
import type { Answer } from "./z3/protocol";
import type {
  HornDefinition,
  HornProblem,
  ProveOptions,
  Query,
  SolverOptions,
  SolverStatistics,
  Verdict,
} from "./query";
import { digest, type Encoded, Script } from "./encode/script";
import { overMachineVariables } from "./search/selection";
import { Ranges } from "./search/ranges";

export { defaultCacheDir } from "./search/cache";
export type * from "./query";

const DEFAULT_TIMEOUT_MS = 10_000;
/** In Z3's steps. It waits until every goal has had its turn. */
const [HORN_BUDGET, HORN_RANK] = [1_000_000, 3];
/** For the watchdog. The budget takes a few seconds at most. */
const HORN_LIMIT_MS = 15_000;

/** The text of the first pass, with the user's names. */
export function printQuery(query: Query): string {
  const script = new Script(loweringFor({ ...STANDARD, bits: query.bitwise }, pinnedSymbols(query)), true);
  const { chunks } = script.encode(query.bitwise ? overMachineVariables(query).query : query);
  return `${optionsText()}${chunks.map((chunk) => chunk.text).join("")}(check-sat)\n`;
}

export class Solver {
  readonly statistics: SolverStatistics = {
    goals: 0,
    calls: 0,
    cacheHits: 0,
    solverMs: 0,
    encodingMs: 0,
    workersStarted: 0,
  };
  private readonly pool: Pool;
  private readonly engine: Engine;
  private readonly scripts = new WeakMap<Lowering, Script>();
  private readonly ranges = [new Ranges(), new Ranges()] as const;
  /** What Z3 said to tasks that proved nothing, so that a failing goal that has not changed costs no call either. */
  private readonly failures = new Recent<Answer>(2000);

  constructor(private readonly options: SolverOptions = {}) {
    const jobs = options.jobs ?? Math.min(4, availableParallelism());
    this.pool = new Pool(options.workerFile ?? solverWorkerFile(), Math.max(1, jobs));
    this.engine = {
      cache: new ProofCache(options.cacheDir, (message) => options.onWarning?.(message)),
      seed: options.seed ?? 0,
      encode: (query, profile, check) => this.encode(query, profile, check),
      goalKey: ({ goal }) => new Script(loweringFor(STANDARD)).encode({ hypotheses: [], lemmas: [], goal }).hash,
      run: (order, encoded) => this.run(order, encoded),
      byRanges: (query) => this.byRanges(query),
    };
  }

  /** Starts Z3 in the background. It does not keep the process alive. */
  warmUp(): void {
    this.pool.warmUp();
    this.statistics.workersStarted = this.pool.started;
  }

  /** Rejects with the `Refusal` of a symbol's meaning if the goal can be neither proved nor refuted without it. */
  async prove(query: Query, options: ProveOptions = {}): Promise<Verdict> {
    this.statistics.goals++;
    if (options.signal?.aborted === true) return { status: "cancelled", ms: 0 };
    if (query.goal === TRUE) return { status: "proved", strategy: "trivial", cached: false, ms: 0 };
    const timeoutMs = options.timeoutMs ?? this.options.timeoutMs ?? DEFAULT_TIMEOUT_MS;
    const verdict = await new Attempt(this.engine, query, options, timeoutMs).verdict();
    if (verdict.status === "proved" && verdict.cached) this.statistics.cacheHits++;
    return verdict;
  }

  /** The same for two queries exactly when the solver would be asked the same. */
  fingerprint(query: Query): string {
    return this.encode(query, STANDARD).hash;
  }

  /**
   * A definition for each predicate under which the clauses hold, if Spacer finds one. It is only a suggestion.
   * Undefined if Spacer was stopped before it had used its steps.
   */
  async solveHorn(
    problem: HornProblem,
    signal?: AbortSignal,
  ): Promise<readonly (HornDefinition | undefined)[] | undefined> {
    const text = hornText(problem);
    const hash = digest(text);
    const task = { options: HORN_OPTIONS, budget: HORN_BUDGET, context: "batch", wantsModel: true } as const;
    const order = { task, rank: [HORN_RANK], signal, limitMs: HORN_LIMIT_MS };
    const answer = await this.run(order, { chunks: [{ text, hash }], hash, symbols: [] });
    const { model, result, detail } = answer;
    if (result === "skipped" || result === "absent" || detail === OUT_OF_TIME) return undefined;
    return model === undefined ? [] : definitionsIn(model, problem);
  }

  /** A line of text that is kept with the proofs. It is a suggestion, and nothing may be concluded from it. */
  hint(key: string): string | undefined {
    return this.engine.cache.get(`hint ${key}`);
  }

  keepHint(key: string, text: string): void {
    this.engine.cache.set(`hint ${key}`, text);
  }

  /** Cancels what is left, ends the threads and writes the cache. */
  async dispose(): Promise<void> {
    await Promise.all([this.pool.dispose(), this.engine.cache.flush()]);
  }

  private encode(query: Query, profile: Profile, check?: () => void): Encoded {
    const start = performance.now();
    try {
      const lowering = loweringFor(profile, pinnedSymbols(query));
      return memo(this.scripts, lowering, () => new Script(lowering)).encode(query, check);
    } finally {
      this.statistics.encodingMs += performance.now() - start;
    }
  }

  /** The last hypothesis is the goal's path. Read first, it unlocks the facts of its branches, and less is shared. */
  private byRanges({ hypotheses, goal }: Query): boolean {
    const [common, onPath] = this.ranges;
    return common.proves(hypotheses, goal) || onPath.proves([...hypotheses.slice(-1), ...hypotheses], goal);
  }

  private async run(order: Order, encoded: Encoded): Promise<Answer> {
    const { task } = order;
    const key = digest(`${encoded.hash}${JSON.stringify(task)}`);
    const known = this.failures.get(key);
    if (known !== undefined) return { ...known, ms: 0, work: 0 };
    const answer = await this.pool.run({ ...order, chunks: encoded.chunks });
    const { result, detail, model = "" } = answer;
    if (result === "absent") this.options.onAbsent?.(detail ?? "");
    else if (result !== "skipped") this.statistics.calls++;
    this.statistics.solverMs += answer.ms;
    this.statistics.workersStarted = this.pool.started;
    const lasting = (result === "open" || result === "exhausted") && detail !== OUT_OF_TIME;
    if (lasting && model.length < 50_000) {
      this.failures.set(key, answer);
    }
    return answer;
  }
}
