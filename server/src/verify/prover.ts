// The options of a workspace, and the solver that they ask for. It loads none of the front end, so that a command can
// start Z3 first.
import { availableParallelism } from "node:os";
import { defaultCacheDir, Solver } from "../solver/solver";
import type { Listener, Options } from "./options";

/** Each worker holds a copy of Z3, so more than a few cost more memory than they save time. */
const MAX_DEFAULT_JOBS = 4;

export const DEFAULT_OPTIONS: Options = {
  trigger: "type",
  debounceMs: 5,
  timeoutSeconds: 10,
  jobs: Math.min(availableParallelism(), MAX_DEFAULT_JOBS),
  features: [],
  cache: undefined,
  strict: false,
  infer: true,
  vacuity: false,
};

/** What a workspace needs of the solver. */
export type Prover = Pick<Solver, "prove" | "warmUp" | "statistics"> &
  Partial<Pick<Solver, "hint" | "keepHint" | "fingerprint" | "solveHorn">>;

export function createSolver(
  { jobs = DEFAULT_OPTIONS.jobs, cache = defaultCacheDir() }: Partial<Options>,
  listener: Listener,
  onAbsent = (message: string): void => listener.warning?.(`nothing can be proved. ${message}`),
): Solver {
  return new Solver({
    jobs,
    cacheDir: cache === false ? undefined : cache,
    onAbsent,
    onWarning: (message) => listener.warning?.(message),
  });
}
