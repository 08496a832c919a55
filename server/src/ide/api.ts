// The one interface that `lsp/` and `cli/` use. `createWorkspace` in `workspace.ts` implements it.
import type { FileResults, Location, Position, ProofState, Range, Summary } from "../../../shared/src/results";
import type { Word } from "../explain/vocabulary";
import type { Options } from "../verify/options";

export interface Hover {
  readonly range: Range;
  /** The user's text occurs only in code blocks. */
  readonly markdown: string;
}

/** They come with the likeliest first. */
export interface Completion extends Word {
  /** For a member of the view: where an `@` has to go as well. */
  readonly viewAt?: Position;
}

export interface SignatureHelp {
  readonly label: string;
  /** Stretches of the label. */
  readonly parameters: readonly (readonly [start: number, end: number])[];
  readonly activeParameter: number;
  readonly markdown?: string;
}

export interface InlayHint {
  /** `resolve`: `^r = *r`. `value`: a counterexample's values, at the end of a line on the failing path. */
  readonly kind: "resolve" | "value";
  readonly position: Position;
  readonly label: string;
  readonly tooltip?: string;
}

export interface Fix {
  readonly title: string;
  /** `repair` is proved to help; `step` is a proof step; `test` adds a `#[test]`. */
  readonly kind: "repair" | "step" | "test";
  /** The problems that it is for. */
  readonly problems: readonly { readonly code: string; readonly range: Range }[];
  /** In the file that was asked about. */
  readonly edits: readonly { readonly range: Range; readonly newText: string }[];
  /** What it changes in the crate's `Cargo.toml` as well. */
  readonly manifest?: { readonly file: string; readonly edits: Fix["edits"] };
}

/** A file with what was inferred written into it. */
export interface Fixed {
  readonly before: string;
  readonly after: string;
  /** The functions that got their invariants, and those that would not verify with them in the source. */
  readonly written: readonly string[];
  readonly skipped: readonly string[];
}

/** A function whose proof uses others that are not verified: they failed, or were not checked. */
export interface Gap {
  readonly name: string;
  readonly nameRange: Range;
  readonly restsOn: readonly string[];
}

/** Work done since the start, for tests and benchmarks. */
export interface Counters {
  /** Item headers and bodies that were parsed. */
  readonly parsed: number;
  /** Times that the definitions of a crate were listed afresh. */
  readonly programs: number;
  /** Functions whose goals were generated. */
  readonly generated: number;
  /** Goals handed to the solver, and the queries that reached Z3 rather than the cache. */
  readonly goals: number;
  readonly solverCalls: number;
  /** Milliseconds in each stage. */
  readonly stageMs: Readonly<Record<string, number>>;
}

/** A `file` is an absolute path. Any other string names a buffer that has no file. Queries never wait for a proof. */
export interface Workspace {
  configure(options: Partial<Options>): void;

  /** Opens a document, or replaces its whole text. The text wins over the disk until it is closed. */
  setDocument(file: string, text: string, version: number): void;
  saveDocument(file: string): void;
  closeDocument(file: string): void;
  /** Files or folders may have been created, changed or deleted on disk. Says whether that changes anything. */
  filesChanged(files: readonly string[]): boolean;
  /** The function at the cursor is proved first. An edit moves the focus too. */
  focus(file: string, position: Position): void;

  /** Verifies the function at `position`, or the whole file, whether or not it uses contracts. */
  verify(file: string, position?: Position): Promise<void>;
  /** Verifies a file, a crate, a Cargo workspace or a folder of files. Throws an `InputError` when there is none. */
  verifyPath(path: string, select?: (name: string) => boolean): Promise<void>;
  /** Resolves once no edit is waiting and nothing is being proved. */
  idle(): Promise<void>;

  /** Empty for a file that Portent is silent about. A function whose result is unchanged keeps its object. */
  results(file: string): FileResults;
  /** The files that have results. */
  files(): readonly string[];
  summary(): Summary;
  gaps(file: string): readonly Gap[];
  /** The text that the results of a file refer to. */
  text(file: string): string | undefined;
  /** Every file and folder that was read or looked for. A change to any other changes no result. */
  inputs(): readonly string[];

  hover(file: string, position: Position): Hover | undefined;
  definition(file: string, position: Position): Location | undefined;
  completions(file: string, position: Position): readonly Completion[];
  /** Only within Pearlite. */
  signatureHelp(file: string, position: Position): SignatureHelp | undefined;
  /** From within Pearlite, every use in the crate. From plain Rust, the uses within Pearlite alone. */
  references(file: string, position: Position, withDeclaration: boolean): readonly Location[];
  /** Those of the functions that touch `range`, or of all. */
  inlayHints(file: string, range?: Range): readonly InlayHint[];
  proofState(file: string, position: Position): ProofState | undefined;
  /** Fixes for the problems that touch `range`. It runs the solver, and gives nothing once the text has changed. */
  fixes(file: string, range: Range, signal?: AbortSignal): Promise<readonly Fix[]>;
  /** The assertions and invariants of a file that no proof needs. They also become `hint` problems until the next edit. */
  unneeded(file: string, signal?: AbortSignal): Promise<readonly Range[]>;
  /** Undefined when no function of the file is verified by inference. It changes nothing. */
  fixed(file: string): Promise<Fixed | undefined>;

  counters(): Counters;
  /** Stops the workers. */
  dispose(): Promise<void>;
}
