// What Portent adds to LSP. In every message, a `file` is a document URI and lines count from 0.
import type { FunctionResult, Position, ProofState, Range, Summary } from "./results";

/** `portent-library:/std/vec.rs` is `server/library/std/vec.rs` in Portent's package. */
export const LIBRARY_SCHEME = "portent-library";

/** What a client may declare under `capabilities.experimental.portent`. */
export interface ExtraCapabilities {
  /** It shows the documents of `LIBRARY_SCHEME`. Other clients are sent to read-only copies on disk. */
  readonly libraryScheme?: boolean;
}

export interface DocumentPosition {
  readonly textDocument: { readonly uri: string };
  readonly position: Position;
}

export interface ResultsParams {
  readonly uri: string;
  /** The version of the open document that the ranges refer to. */
  readonly version?: number;
  readonly functions: readonly FunctionResult[];
  /** `functions` replaces only this part of the last list, so that a verdict in a long file is a short message. */
  readonly splice?: { readonly start: number; readonly deleteCount: number };
}

/** The whole list of a file's functions, given the one before this notification. */
export function functionsAfter(
  before: readonly FunctionResult[],
  { functions, splice }: ResultsParams,
): readonly FunctionResult[] {
  if (splice === undefined) return functions;
  return before.slice(0, splice.start).concat(functions, before.slice(splice.start + splice.deleteCount));
}

/** The parameters of each notification. */
export interface Notifications {
  /** To the client, with each change of a file's results. */
  "portent/results": ResultsParams;
  /** To the server: the function at the cursor is proved first. */
  "portent/focus": DocumentPosition;
}

/** The parameters and the result of each request to the server. */
export interface Requests {
  "portent/proofState": { params: DocumentPosition; result: ProofState | null };
  "portent/summary": { params: object; result: Summary };
  /** Answers once no edit is waiting, nothing is being proved and all results have been sent. */
  "portent/idle": { params: object; result: null };
  /** Counts of the work done so far. For tests and benchmarks: the fields may change. */
  "portent/counters": { params: object; result: object };
}

/** The arguments of each command of `workspace/executeCommand`. */
export interface Commands {
  /** Verifies a function, a file or, with no argument, every workspace folder. */
  "portent.verify": [uri?: string, position?: Position];
  /** Tells how the goals of a clause stand. VS Code opens them in the proof panel instead. */
  "portent.showGoal": [uri: string, range: Range];
  /** Marks the assertions and invariants of a file that no proof needs. */
  "portent.markUnneeded": [uri: string];
  /** A quick fix, for an editor that has no code action literals. */
  "portent.applyFix": [uri: string, version: number | null, edits: readonly { range: Range; newText: string }[]];
}
