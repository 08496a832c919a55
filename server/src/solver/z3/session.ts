// Answers requests with one Z3 instance, keeping on its stack what the next request is likely to share.
import type { Answer, Request } from "./protocol";
import type { Z3 } from "./z3";

type Outcome = Pick<Answer, "result" | "detail" | "model">;

class SolverError extends Error {}

/** How many wishes are given up one by one, before all those that stand in the way go at once. */
const CAREFUL_ROUNDS = 10;

/** The limit in force at a `push` holds until its `pop`, for all the checks between. It is this many steps. */
const SHARED_STEPS = 1_200_000;

const WARM_UP = `(push)
(declare-sort S 0)
(declare-fun f (S Int) Int)
(declare-datatypes ((D 0)) (((none) (some (p S) (q Int)))))
(declare-fun d () D)
(assert (forall ((i Int)) (! (=> (and (<= 0 i) (< i (q d))) (= (f (p d) i) (ite ((_ is some) d) 0 i))) :pattern ((f (p d) i)))))
(push)
(assert (not (forall ((i Int)) (=> (and (<= 0 i) (< (+ i 1) (q d))) (<= (f (p d) i) (f (p d) (+ i 1)))))))
(check-sat)
(pop 2)`;

export class Session {
  /** Z3's heap never shrinks, so a thread whose peak was high is replaced. In megabytes. */
  peakMemory = 0;
  private chunks: readonly string[] = [];
  /** For each scope on Z3's stack, how many chunks are asserted up to its end. */
  private scopes: number[] = [];
  /** The options of the context, while it may be shared. */
  private options: string | undefined;
  /** How many of the chunks on Z3's stack are still the current ones. */
  private valid = 0;
  private steps = 0;

  constructor(private readonly z3: Z3) {}

  /** Takes in the chunks of a request. It must see every request, also one that is not run. */
  accept({ keep, chunks }: Request): void {
    this.chunks = [...this.chunks.slice(0, keep), ...chunks];
    this.valid = Math.min(this.valid, keep);
  }

  answer(request: Request): Answer {
    const start = performance.now();
    let outcome: Outcome;
    let before = 0;
    try {
      const setup = this.prepare(request);
      before = this.steps;
      this.run(setup);
      outcome = request.wishes === undefined ? this.check("(check-sat)") : this.search(request.wishes, request.budget);
      if (request.wantsModel && outcome.result === "open") outcome = { ...outcome, model: this.run("(get-model)") };
      this.measure();
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      // After an error Z3 carries on without the command, so nothing that this context says can be trusted.
      this.options = undefined;
      this.steps = before + request.budget;
      const exhausted = /cancel|resource limit/.test(error.message);
      outcome = exhausted ? { result: "exhausted" } : { result: "error", detail: error.message };
    }
    if (outcome.result === "exhausted") this.options = undefined;
    return { ...outcome, ms: performance.now() - start, spent: this.steps - before };
  }

  /** Runs a query that uses the common theories, and leaves a context for shared requests with these options. */
  warmUp(options: string): void {
    this.open(options);
    this.run(WARM_UP);
    this.measure();
  }

  private open(options: string): void {
    this.z3.reset();
    [this.options, this.scopes, this.steps] = [options, [], 0];
    this.run(options);
  }

  /** The commands that leave exactly the request's chunks asserted. */
  private prepare({ context, options, budget }: Request): string {
    const isSpent = this.steps > SHARED_STEPS - 2 * budget;
    if (context !== "shared" || options !== this.options || isSpent) this.open(options);
    if (context !== "shared") this.options = undefined;
    const limit = `(set-option :rlimit ${budget})\n`;
    if (context === "batch") return limit + this.chunks.join("");
    if (context === "fresh") return `(push)\n${limit}${this.chunks.join("")}`;
    const last = this.chunks.length - 1;
    const kept = this.scopes.filter((end) => end <= Math.min(this.valid, last));
    const [from, popped] = [kept.at(-1) ?? 0, this.scopes.length - kept.length];
    // The goal has a scope to itself, and so has the path condition before it, as the next request may drop both.
    const ends = [last - 1, last, last + 1].filter((end) => end > from);
    this.scopes = [...kept, ...ends];
    this.valid = this.chunks.length;
    const pushes = ends.map((end, index) => `(push)\n${this.chunks.slice(ends[index - 1] ?? from, end).join("")}`);
    const pops = popped > 0 ? `(pop ${popped})\n` : "";
    return `${pops}(set-option :rlimit ${SHARED_STEPS})\n${pushes.join("")}${limit}`;
  }

  private run(commands: string): string {
    const output = this.z3.run(commands);
    const error = /\(error "([^]*?)"\)|^unsupported$/m.exec(output);
    if (error !== null) throw new SolverError(error[1] ?? "Z3 does not support a command");
    return output.trim();
  }

  private check(command: string): Outcome {
    const output = this.run(command);
    if (output === "unsat") return { result: "unsat" };
    if (output === "sat") return { result: "open" };
    if (output !== "unknown") throw new SolverError(`unexpected output: ${output.slice(0, 200)}`);
    const reason = this.run("(get-info :reason-unknown)");
    if (/memory/.test(reason)) throw new SolverError("out of memory");
    return { result: /incomplete/.test(reason) ? "open" : "exhausted" };
  }

  private measure(): void {
    const statistics = this.run("(get-info :all-statistics)");
    this.steps = Number(/:rlimit-count\s+(\d+)/.exec(statistics)?.[1] ?? this.steps);
    this.peakMemory = Number(/:max-memory\s+([\d.]+)/.exec(statistics)?.[1] ?? this.peakMemory);
  }

  /** A model that grants as many wishes as a greedy search can keep. */
  private search(all: readonly string[], budget: number): Outcome {
    let wishes = all;
    for (let round = 0; this.steps < budget; round++) {
      const outcome = this.grant(wishes);
      if (outcome.result === "open") return this.improve(outcome, wishes, all, budget);
      if (outcome.result !== "unsat") return outcome;
      const core = new Set(this.run("(get-unsat-core)").split(/[\s()]+/));
      const blamed = wishes.filter((wish) => core.has(wish));
      // No wish is to blame, so this may be a proof. That is too much to take on the word of a core.
      if (blamed.length === 0) return this.check("(check-sat)");
      const dropped = round < CAREFUL_ROUNDS ? blamed.slice(0, 1) : blamed;
      wishes = wishes.filter((wish) => !dropped.includes(wish));
    }
    return { result: "exhausted" };
  }

  /** A wish that was given up early may have been innocent. */
  private improve(found: Outcome, granted: readonly string[], all: readonly string[], budget: number): Outcome {
    let [best, wishes] = [found, granted];
    for (const wish of all
      .filter((candidate) => !granted.includes(candidate))
      .slice(-CAREFUL_ROUNDS)
      .reverse()) {
      const outcome = this.steps < budget ? this.grant([...wishes, wish]) : undefined;
      if (outcome?.result === "open") [best, wishes] = [outcome, [...wishes, wish]];
    }
    return best;
  }

  private grant(wishes: readonly string[]): Outcome {
    const outcome = this.check(`(check-sat-assuming (${wishes.join(" ")}))`);
    this.measure();
    return outcome.result === "open" ? { ...outcome, model: this.run("(get-model)") } : outcome;
  }
}
