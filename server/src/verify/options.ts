// How a workspace is to verify, and how it reports what it has done.
import type { CargoChoice } from "../project/cargo/selection";

export interface Options {
  /** When open documents that use contracts are verified. */
  readonly trigger: "type" | "save" | "request";
  readonly debounceMs: number;
  /** The limit for one goal. */
  readonly timeoutSeconds: number;
  /** The number of solver workers. */
  readonly jobs: number;
  /** Cargo features, besides the default ones. */
  readonly features: readonly string[];
  /** The packages and features that Cargo's other flags choose. */
  readonly cargo?: CargoChoice;
  /** The folder of the proof cache, or `false` for none. The default is in the user's cache folder. */
  readonly cache: string | false | undefined;
  /** Prove only what Creusot would. `portent.toml` can turn this on too. */
  readonly strict: boolean;
  /** Infer the invariants of loops, where a function does not verify as written. `strict` overrides it. */
  readonly infer: boolean;
  /** Look for contradictory preconditions and invariants, once the verdicts are in. */
  readonly vacuity: boolean;
}

export interface Listener {
  /** `results(file)` has changed. Calls are coalesced. */
  results?(file: string): void;
  /** Functions finished and asked for since the workspace was last idle. It is idle when the two are equal. */
  progress?(done: number, total: number): void;
  /** A fault that belongs to no source position, such as a cache folder that cannot be written. */
  warning?(message: string): void;
}
