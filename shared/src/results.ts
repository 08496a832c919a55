// Results as plain data, positioned in the current text: what the workspace gives the editor and the command line.
import type { Counterexample, FunctionStatus, GoalStatus, Inferred, Searched, UnknownReason } from "./report";

/** As in LSP: both count from 0, and `character` counts UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

/** `file` is an absolute path, or the name under which a buffer with no file was opened. */
export interface Location {
  readonly file: string;
  readonly range: Range;
}

export interface Problem {
  readonly range: Range;
  /** `info` is for a goal that is still being tried. */
  readonly severity: "error" | "warning" | "info" | "hint";
  readonly code: string;
  /** One line. */
  readonly message: string;
  /** Further lines: the counterexample, what its replay showed, what to try. */
  readonly notes: readonly string[];
  readonly related: readonly (Location & { readonly message: string })[];
  /** It was found in an earlier text of a function that does not parse now. */
  readonly stale: boolean;
}

export interface GoalResult {
  readonly kind: string;
  /** What may be wrong, or what is wrong once a run has shown it. */
  readonly message: string;
  readonly range: Range;
  /** The contract clause, invariant or assertion that the goal is part of. */
  readonly clause?: Range;
  readonly status: GoalStatus | "pending";
  /** The first attempt gave no proof, and stronger ones are under way. */
  readonly stillTrying: boolean;
  readonly ms: number;
  readonly reason?: UnknownReason;
  readonly counterexample?: Counterexample;
  readonly searched?: Searched;
}

export interface FunctionResult {
  /** Its path within the crate, such as `stack::Stack::pop`. */
  readonly name: string;
  /** From the first attribute to the end of the body. */
  readonly range: Range;
  readonly nameRange: Range;
  /** `unchecked`: nobody has asked for this text to be verified. `running`: queued, or being proved. */
  readonly status: FunctionStatus | "unchecked" | "running";
  /** The status and the goals are those of an earlier text. */
  readonly stale: boolean;
  /** Written by `#[derive]`, so it has no text of its own. */
  readonly derived?: boolean;
  readonly goals: readonly GoalResult[];
  /** For a transparent helper, whose safety goals belong to its callers: how many calls there are. */
  readonly checkedAtCalls?: number;
  /** The names of the user's `#[trusted]` items that the proof rests on. */
  readonly assumes: readonly string[];
  /** What was added to the function for its proof, each at its loop's keyword or else at the function's name. */
  readonly inferred?: readonly (Omit<Inferred, "line"> & { readonly range: Range })[];
}

export interface FileResults {
  readonly file: string;
  /** The version of the open document that the ranges refer to. */
  readonly version?: number;
  readonly functions: readonly FunctionResult[];
  readonly problems: readonly Problem[];
}

export interface Summary {
  readonly counts: Readonly<Record<FunctionResult["status"], number>>;
  readonly functions: readonly (Location & { readonly name: string; readonly status: FunctionResult["status"] })[];
  /** Each `#[trusted]` item of the user's, with the functions whose proofs rest on it. */
  readonly trusted: readonly (Location & { readonly name: string; readonly usedBy: readonly string[] })[];
}

/** What the proof panel shows at one position. Every string is plain text, and terms are in Pearlite. */
export interface ProofState {
  readonly file: string;
  readonly function: FunctionResult;
  /** The line that `variables` and `facts` hold after. */
  readonly line: number;
  readonly variables: readonly PanelVariable[];
  readonly facts: readonly PanelFact[];
  /** Every goal of the function, those that are not proved first. */
  readonly goals: readonly (GoalResult & { readonly claim: string })[];
  readonly timeline: Timeline;
  readonly names: readonly PanelName[];
}

/** A value that a call, a loop or a join leaves, which the rest of the panel refers to by name. */
export interface PanelName {
  /** Such as `after(31, *x)`. */
  readonly name: string;
  /** Completes the sentence "NAME is ...". */
  readonly meaning: string;
  /** What a contract or an invariant says of it. */
  readonly facts: readonly string[];
  readonly location: Location;
}

export interface PanelVariable {
  /** A borrow `x` has two entries, `*x` and `^x`. */
  readonly name: string;
  readonly type: string;
  readonly value: string;
  /** Its value in the counterexample, where there is one. */
  readonly concrete?: string;
  readonly range: Range;
}

export interface PanelFact {
  readonly text: string;
  /** Where it comes from, such as `requires`, `loop invariant` or `contract of push`. */
  readonly origin: string;
  readonly location: Location;
}

export interface Timeline {
  /** The source lines of the function's body. */
  readonly lines: readonly { readonly line: number; readonly text: string }[];
  /** Each borrow comes after the one that it is nested under. */
  readonly borrows: readonly TimelineBorrow[];
}

export interface TimelineBorrow {
  readonly name: string;
  /** The borrowed place. Missing for an argument, which the caller lent. */
  readonly lender?: string;
  /** The index of the borrow that this one is reborrowed from. */
  readonly parent?: number;
  readonly startLine: number;
  readonly endLine: number;
  /** `*x` when it starts, and after each write. */
  readonly writes: readonly { readonly line: number; readonly value: string; readonly concrete?: string }[];
  /** The lines after which `^x = *x` is known. None when the borrow is handed on. */
  readonly resolveLines: readonly number[];
  /** `^x` at each of those lines, and the side of the line's test on which the borrow ends there. */
  readonly resolutions: readonly { readonly line: number; readonly value: string; readonly condition?: string }[];
  /** `^x`, which flows back to the lender. */
  readonly final: string;
  readonly concreteFinal?: string;
}
