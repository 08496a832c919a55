// The report of `portent check --format json`. Scripts depend on it: fields may be added, never changed.

export type FunctionStatus = "verified" | "failed" | "unknown" | "rejected" | "unsupported" | "trusted";
export type GoalStatus = "proved" | "refuted" | "unknown";

/** Why a goal is neither proved nor refuted. */
export type UnknownReason = "no-counterexample" | "timeout" | "solver-error";

export interface Counterexample {
  /** Rust values by name, such as `v`, `*x`, `^x` and `result`. They are a run's if `confirmed`, and else the solver's. */
  readonly values: Readonly<Record<string, string>>;
  /**
   * What running the function on the inputs showed. `confirmed`: they break the goal. `weak-specification`: the goal
   * holds on them, so an invariant or a callee's contract says too little. `not-replayed`: it could not be run.
   */
  readonly replay: "confirmed" | "weak-specification" | "not-replayed";
  /** The outcome of the replay as a sentence. */
  readonly note: string;
  /** For a `confirmed` run: the results that it chose for trusted stubs, in the order of the calls. */
  readonly returned?: readonly { readonly function: string; readonly value: string }[];
  /** For a `confirmed` run through a loop or a recursion: its course. */
  readonly rounds?: readonly Round[];
}

export interface Round {
  /**
   * `loop`: the run is at the head of a loop, after `count` rounds of it. `call`: the function calls itself, `count`
   * calls deep. `gap`: `count` entries of a long run are left out.
   */
  readonly kind: "loop" | "call" | "gap";
  readonly count: number;
  /** The head of the loop as it is written, or the name of the function. */
  readonly of: string;
  /** The variables that the loop changes, or the arguments. */
  readonly values: Readonly<Record<string, string>>;
}

/** What the search for a bug tried on a goal, without finding one. */
export interface Searched {
  /** The goal held in this many runs on small inputs. */
  readonly runs: number;
  /** It holds in every run that has at most this many rounds of each loop, and this many nested calls of a function. */
  readonly rounds?: number;
  readonly calls?: number;
  /** It holds in every run, when callees are taken by their bodies. */
  readonly whole?: boolean;
}

/** Lines and columns count from 1. Columns count UTF-16 units, and the end is exclusive. */
export interface ReportLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface ReportGoal {
  readonly kind: string;
  readonly line: number;
  readonly message: string;
  readonly status: GoalStatus;
  readonly ms: number;
  readonly reason?: UnknownReason;
  readonly counterexample?: Counterexample;
  readonly searched?: Searched;
}

export interface Inferred {
  readonly kind: "invariant" | "variant" | "snapshot" | "ensures" | "logic" | "requires" | "type-invariant";
  /** The function or the struct whose contract it is part of. The line is then that of its name or its loop. */
  readonly of?: string;
  /** The formula of a clause, or the whole of a snapshot's statement or a logic function which a clause names. */
  readonly text: string;
  /** An invariant of a call such as `fold`, which is written on its closure. */
  readonly onClosure?: true;
  /** That of the loop, or of the function for its own variant or a snapshot at its start. */
  readonly line: number;
}

export interface ReportFunction {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly status: FunctionStatus;
  readonly goals: readonly ReportGoal[];
  /** The `#[trusted]` items of the input that its proof rests on. */
  readonly assumes?: readonly string[];
  /** The functions and constants that its proof uses and that this run did not verify. */
  readonly restsOn?: readonly string[];
  /** What was inferred, and proved, for the goals to hold. */
  readonly inferred?: readonly Inferred[];
  /** For a transparent helper: its safety goals are among those of its callers, at this many calls. */
  readonly checkedAtCalls?: number;
}

export interface ReportDiagnostic extends ReportLocation {
  readonly severity: "error" | "warning" | "hint";
  readonly code: string;
  readonly message: string;
  readonly notes?: readonly string[];
  readonly related?: readonly (ReportLocation & { readonly message: string })[];
  /** The name of the innermost function that it lies in. */
  readonly function?: string;
  /** For an error, in a run with a baseline: whether that lists it. */
  readonly baseline?: "known" | "new";
}

/** A line of a baseline. */
export interface BaselineEntry {
  /** Relative to the folder of the baseline. */
  readonly file: string;
  /** Empty outside any function. */
  readonly function: string;
  readonly code: string;
  /** The start of the source that the error points at. */
  readonly text: string;
}

export interface ReportBaseline {
  readonly file: string;
  /** Whether this run wrote it. */
  readonly written: boolean;
  /** The number of errors that it lists. */
  readonly known: number;
  /** What it lists of the code that was checked, and that was not found again. */
  readonly stale: readonly BaselineEntry[];
}

export interface Report {
  readonly version: 1;
  readonly functions: readonly ReportFunction[];
  readonly diagnostics: readonly ReportDiagnostic[];
  readonly baseline?: ReportBaseline;
}
