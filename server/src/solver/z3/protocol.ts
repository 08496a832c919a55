// The messages between the pool and a solver thread.

export interface Task {
  /** Commands that set Z3's options. */
  readonly options: string;
  /** Z3's own count of steps, which does not depend on the machine or its load. */
  readonly budget: number;
  /**
   * `shared` reuses the assertions that it has in common with the task before. `fresh` has a new context, so its result
   * depends on nothing else. `batch` is like it, and lets Z3 preprocess the whole problem.
   */
  readonly context: "shared" | "fresh" | "batch";
  /** Boolean constants that should hold, the least important first. With these, the answer has a model. */
  readonly wishes?: readonly string[];
  /** The answer has a model, without any wishes. */
  readonly wantsModel?: true;
}

export interface Request extends Task {
  readonly id: number;
  /** How many chunks of the previous request come before `chunks`. */
  readonly keep: number;
  readonly chunks: readonly string[];
}

export interface Answer {
  /** `open`: Z3 found a model, or a candidate for one. `exhausted`: the budget ran out. `absent`: Z3 does not start. */
  readonly result: "unsat" | "open" | "exhausted" | "error" | "absent" | "skipped";
  readonly detail?: string;
  readonly model?: string;
  readonly ms: number;
  /** The part of `ms` in which the thread had a processor, as far as that is known. */
  readonly work?: number;
  /** The part of the budget that was used. */
  readonly spent: number;
}

export type Reply =
  | { readonly kind: "ready"; readonly module: WebAssembly.Module; readonly clock: string | undefined }
  | { readonly kind: "answer"; readonly id: number; readonly answer: Answer; readonly worn: boolean };

export interface WorkerSetup {
  /** Z3 as another thread has compiled it. The threads share its machine code. */
  readonly module?: WebAssembly.Module;
  /** Slot `RUNNING` has the id of the request at work. Slot `cancelSlot(id)` has `id` once that one is cancelled. */
  readonly signals: Int32Array;
}

export const RUNNING = 0;
/** The most requests that a thread holds at once. */
export const PIPELINE = 48;

export function cancelSlot(id: number): number {
  return 1 + (id % PIPELINE);
}
