// One context of Z3: what is on its stack of assertions, and the commands that answer a request in it.
import type { Answer, Task } from "./protocol";
import type { Z3, Z3Context } from "./z3";

type Outcome = Pick<Answer, "result" | "detail" | "model">;

class SolverError extends Error {}

/** How many wishes are given up one by one, before all those that stand in the way go at once. */
const CAREFUL_ROUNDS = 10;

/** The limit in force at a `push` holds until its `pop`, for all the checks between. It is this many steps. */
const SHARED_STEPS = 1_200_000;

/** A scope ends after this many characters, so that a request which differs further on keeps most of what is asserted. */
const SCOPE_SIZE = 3000;

/** Where scopes end among the chunks from `start` up to `end`. */
function pauses(chunks: readonly string[], start: number, end: number): readonly number[] {
  let size = 0;
  return chunks.slice(start, Math.max(start, end)).flatMap((chunk, index) => {
    size = (size >= SCOPE_SIZE ? 0 : size) + chunk.length;
    return size >= SCOPE_SIZE ? start + index + 1 : [];
  });
}

export class Context {
  /** Of all contexts together, in megabytes. */
  peakMemory = 0;
  private readonly z3: Z3Context;
  /** The options, until they have been run. */
  private preamble: string;
  private chunks: readonly string[] = [];
  /** For each scope on Z3's stack, how many chunks are asserted up to its end. */
  private scopes: readonly number[] = [];
  private steps = 0;

  constructor(
    z3: Z3,
    readonly options: string,
  ) {
    [this.z3, this.preamble] = [z3.open(options), options];
  }

  close(): void {
    this.z3.close();
  }

  hasStepsFor(budget: number): boolean {
    return this.steps <= SHARED_STEPS - 2 * budget;
  }

  /** How many characters of what is asserted would stay, and how many would go, if these chunks came next. */
  overlap(chunks: readonly string[]): { readonly kept: number; readonly lost: number } {
    const end = this.scopesWithin(chunks).at(-1) ?? 0;
    const size = (some: readonly string[]): number => some.reduce((sum, chunk) => sum + chunk.length, 0);
    return { kept: size(this.chunks.slice(0, end)), lost: size(this.chunks.slice(end, -2)) };
  }

  /** After `error` or `exhausted`, the context is of no more use. */
  answer(task: Task, chunks: readonly string[]): Omit<Answer, "ms"> {
    const before = this.steps;
    try {
      this.run(this.prepare(task, chunks));
      let outcome = task.wishes === undefined ? this.check("(check-sat)") : this.search(task.wishes, task.budget);
      if (task.wantsModel && outcome.result === "open") outcome = { ...outcome, model: this.run("(get-model)") };
      this.measure();
      return { ...outcome, spent: this.steps - before };
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      // After an error Z3 carries on without the command, so nothing that this context says can be trusted.
      const spent = task.budget;
      const exhausted = /cancel|resource limit/.test(error.message);
      return exhausted ? { result: "exhausted", spent } : { result: "error", detail: error.message, spent };
    }
  }

  /** The scopes that hold nothing but the first of these chunks. The goal is always asserted anew. */
  private scopesWithin(chunks: readonly string[]): readonly number[] {
    let same = 0;
    while (same < chunks.length - 1 && chunks[same] === this.chunks[same]) same++;
    return this.scopes.filter((end) => end <= same);
  }

  /** The commands that leave exactly these chunks asserted. */
  private prepare({ context, budget }: Task, chunks: readonly string[]): string {
    const limit = `(set-option :rlimit ${budget})\n`;
    if (context === "batch") return limit + chunks.join("");
    if (context === "fresh") return `(push)\n${limit}${chunks.join("")}`;
    const last = chunks.length - 1;
    const kept = this.scopesWithin(chunks);
    const [from, popped] = [kept.at(-1) ?? 0, this.scopes.length - kept.length];
    // The goal has a scope to itself, and so has the path condition before it, as the next request may drop both.
    const ends = [...new Set([...pauses(chunks, from, last - 1), last - 1, last, last + 1])].filter(
      (end) => end > from,
    );
    [this.scopes, this.chunks] = [[...kept, ...ends], chunks];
    const pushes = ends.map((end, index) => `(push)\n${chunks.slice(ends[index - 1] ?? from, end).join("")}`);
    const pops = popped > 0 ? `(pop ${popped})\n` : "";
    return `${pops}(set-option :rlimit ${SHARED_STEPS})\n${pushes.join("")}${limit}`;
  }

  run(commands: string): string {
    const output = this.z3.run(this.preamble + commands);
    this.preamble = "";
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

  measure(): void {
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
