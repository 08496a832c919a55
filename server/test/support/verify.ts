// Runs the whole pipeline in the test's own process. All tests share one pool of solver workers.
import type { Report } from "../../../shared/src/report";
import { buildReport } from "../../src/cli/report";
import { Solver } from "../../src/solver/solver";
import type { Listener, Options } from "../../src/verify/options";
import type { Workspace } from "../../src/ide/api";
import { DEFAULT_OPTIONS, type Prover } from "../../src/verify/prover";
import { createWorkspace } from "../../src/ide/workspace";

let solver: Solver | undefined;

after(() => solver?.dispose());

export function sharedSolver(): Solver {
  return (solver ??= new Solver({ jobs: DEFAULT_OPTIONS.jobs }));
}

export function testWorkspace(
  options: Partial<Options> = {},
  listener: Listener = {},
  prover: Prover = sharedSolver(),
): Promise<Workspace> {
  const warning = (message: string): never => {
    throw new Error(message);
  };
  return createWorkspace({ debounceMs: 0, ...options }, { warning, ...listener }, prover);
}

/** The report of `portent check PATH`, with files named relative to `base`. */
export async function checkPath(path: string, base: string, options: Partial<Options> = {}): Promise<Report> {
  const workspace = await testWorkspace(options);
  try {
    await workspace.verifyPath(path);
    await workspace.idle();
    return buildReport(workspace, base);
  } finally {
    await workspace.dispose();
  }
}
