// What the solver is asked and what it answers.
import type { FnSymbol, Term, Variable } from "../logic/term";
import type { Value } from "../logic/value";
import type { Sexpr } from "./search/sexpr";

export interface Query {
  /** Work is shared between consecutive queries as far as their hypotheses agree, so put what varies last. */
  readonly hypotheses: readonly Term[];
  readonly goal: Term;
  /** Symbols whose axioms hold although no term applies them. */
  readonly lemmas: readonly FnSymbol[];
  /** Try bit-vectors first. */
  readonly bitwise: boolean;
}

/** The `predicates` are unknown relations among integers and truth values. One may be a whole hypothesis or goal. */
export interface HornProblem {
  readonly predicates: readonly FnSymbol[];
  readonly clauses: readonly Pick<Query, "hypotheses" | "goal">[];
  /** Whether the limits of integer types matter. */
  readonly isBounded: boolean;
}

export interface HornDefinition {
  readonly params: readonly string[];
  readonly body: Sexpr;
}

/** Values under which the goal evaluates to false and no hypothesis does. */
export interface Model {
  /**
   * Whether every hypothesis was evaluated in full. If not, the model also rests on a quantifier that could only be
   * sampled, or on a function that is known only by its axioms, and every strategy has failed to prove the goal.
   */
  readonly exact: boolean;
  /** The binders of the `forall` at the head of the goal, with the values for which it fails. */
  readonly witnesses: ReadonlyMap<Variable, Value>;
  /** Any term. A variable that the query does not mention has a default value. `undefined` if it cannot be told. */
  evaluate(term: Term): Value | undefined;
}

/** `gave-up`: no strategy got further. `timeout`: the budget ran out. `error`: the solver failed, as `detail` says. */
export type UnknownReason = "gave-up" | "timeout" | "error";

/** `ms` is the time of the work on the goal, in this thread and in Z3, without the waits for a thread. */
export type Verdict = { readonly ms: number } & (
  | { readonly status: "proved"; readonly strategy: string; readonly cached: boolean }
  | { readonly status: "refuted"; readonly model: Model }
  | {
      readonly status: "unknown";
      readonly reason: UnknownReason;
      readonly detail?: string;
      /** Z3 does not start, so this says nothing about the goal. */
      readonly untried?: boolean;
      /** The clock cut some of the work short, so another run may get further. */
      readonly stalled?: boolean;
    }
  | { readonly status: "cancelled" }
);

export interface ProveOptions {
  /** Higher goes first; equal ones go in order of arrival. Every first pass goes before any ladder. Default 0. */
  readonly priority?: number;
  readonly signal?: AbortSignal;
  /**
   * `quick` is the first pass alone, `brief` adds the cheap rungs, and `full`, the default, is the whole ladder. `aside`
   * is half of `quick`, for a question that is no goal: it waits for all goals, and stays out of the context that they share.
   * `early` is the part of `full` that comes before the slow rungs.
   */
  readonly effort?: "aside" | "quick" | "early" | "brief" | "full";
  /** Keeps the first pass out of the context that goals share, so that its answer does not depend on what ran before. */
  readonly isolated?: boolean;
  /** Whether to look for a counterexample. The default is to do so when the effort is `full`. */
  readonly counterexample?: boolean;
  /** Called once, when the first pass has neither proved nor refuted the goal and the ladder carries on. */
  readonly onStillTrying?: () => void;
  /** Someone is waiting for this goal. If its first pass fails, `onStillTrying` is called without waiting for the others. */
  readonly urgent?: boolean;
  /** Awaited before the goal is written out for another strategy, so that many such goals do not hold up a request. */
  readonly pause?: () => Promise<void>;
  /** Tries only the rung of this name, with no first pass and no cache. It is there to measure what each rung adds. */
  readonly rung?: string;
  /** Replaces the solver's `timeoutMs` for this goal. */
  readonly timeoutMs?: number;
}

export interface SolverOptions {
  /** The most worker threads to run. They start as work piles up. */
  readonly jobs?: number;
  /** Solver time for one goal. It sets the deterministic budget; the clock only stops what runs far past it. */
  readonly timeoutMs?: number;
  /** The folder of the proof cache. Without one, results are kept in memory only. */
  readonly cacheDir?: string;
  readonly onWarning?: (message: string) => void;
  /** Called each time that Z3 is needed and does not start. */
  readonly onAbsent?: (message: string) => void;
  /** For the choices that Z3 makes at random. It is there to measure how much proofs depend on luck. */
  readonly seed?: number;
  /** Another script for the workers, for tests of faults. */
  readonly workerFile?: string;
}

export interface SolverStatistics {
  /** Calls of `prove`. */
  goals: number;
  /** Queries that reached Z3. */
  calls: number;
  cacheHits: number;
  /** Time inside Z3, summed over the workers. */
  solverMs: number;
  /** Time spent turning terms into text. */
  encodingMs: number;
  workersStarted: number;
}
