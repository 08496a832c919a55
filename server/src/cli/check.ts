// `portent check`: runs the workspace over the paths, prints the report and gives the exit status.
import { resolve } from "node:path";
import type { Report } from "../../../shared/src/report";
import { unreachable } from "../../../shared/src/util";
import { InputError } from "../project/input-error";
import type { Listener } from "../verify/options";
import type { Workspace } from "../ide/api";
import { createSolver } from "../verify/prover";
import type { CheckCommand } from "./arguments";
import { writeInferred } from "./fix";
import { renderHuman } from "./human";
import { buildReport, passes } from "./report";
import { renderSarif } from "./sarif";
import { matchesAny, selectionOf } from "./selection";
import { applyBaseline } from "./baseline";
import { readBaseline } from "./baseline-file";

/** Preconditions and invariants of structs are written first, and then the clauses that rest on them. */
const FIX_PASSES = 3;
const CLEAR_LINE = "\r\x1b[K";

export async function check(command: CheckCommand): Promise<number> {
  const listener = terminalListener(command);
  const absences = new Set<string>();
  const solver = createSolver(command.options, listener, (message) => absences.add(message));
  // Z3 starts on its own thread while the front end loads.
  solver.warmUp();
  const { createWorkspace } = await import("../ide/workspace");
  const workspace = await createWorkspace({ ...command.options, trigger: "request" }, listener, solver);
  const status = await checkOnce(workspace, command, absences);
  if (!command.watch) {
    // This writes the cache. With none to write, the workers may as well end with the process.
    if (command.options.cache !== false) await solver.dispose();
    return status;
  }
  const { watchInputs } = await import("./watch");
  const nextChange = watchInputs(workspace);
  for (;;) {
    await nextChange();
    try {
      await checkOnce(workspace, command, absences);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      process.stderr.write(`error: ${error.message}\n`);
    }
  }
}

/** `absences` is where the solver notes that Z3 does not start. */
async function checkOnce(workspace: Workspace, command: CheckCommand, absences: ReadonlySet<string>): Promise<number> {
  const start = performance.now();
  const select = selectionOf(command);
  const { baseline } = command;
  // Before the proofs, so that a mistake in the file does not cost a whole run.
  const listed = baseline ? readBaseline(baseline.file, baseline.write) : [];
  const verify = async (): Promise<void> => {
    await Promise.all(command.paths.map((path) => workspace.verifyPath(resolve(path), select)));
    await workspace.idle();
  };
  await verify();
  // The report is about the files as they are afterwards.
  for (let pass = 1; command.fix && pass <= FIX_PASSES; pass++) {
    if (!workspace.filesChanged(await writeInferred(workspace, pass === FIX_PASSES))) break;
    await verify();
  }
  if (command.unneeded) for (const file of workspace.files()) await workspace.unneeded(file);
  if (showsProgress(command)) process.stderr.write(CLEAR_LINE);
  const [absence] = absences;
  if (absence !== undefined) throw new InputError(`the check could not run. ${absence}`);
  requireFunctions(workspace, command.functions);
  const found = buildReport(workspace, process.cwd());
  const run = { files: workspace.files(), select, source: (file: string) => workspace.text(file) };
  const report = baseline ? applyBaseline(found, baseline, listed, run) : found;
  process.stdout.write(render(report, command, workspace, (performance.now() - start) / 1000));
  if (command.watch) process.stderr.write("Watching for changes. Press Ctrl-C to stop.\n");
  return passes(report) ? 0 : 1;
}

/** A misspelt name would otherwise pass, having checked nothing. */
function requireFunctions(workspace: Workspace, names: readonly string[]): void {
  if (names.length === 0) return;
  const known = workspace.summary().functions;
  const missing = names.find((name) => !known.some((fn) => matchesAny([name])?.(fn.name)));
  if (missing !== undefined) throw new InputError(`there is no function \`${missing}\` in what was given`);
}

function render(report: Report, { format }: CheckCommand, workspace: Workspace, seconds: number): string {
  switch (format) {
    case "human":
      return renderHuman(report, { colour: usesColour(), seconds, source: (file) => workspace.text(file) });
    case "json":
      return `${JSON.stringify(report, undefined, 2)}\n`;
    case "sarif":
      return `${JSON.stringify(renderSarif(report), undefined, 2)}\n`;
    default:
      return unreachable(format);
  }
}

function usesColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : process.stdout.isTTY && TERM !== "dumb";
}

function showsProgress({ format }: CheckCommand): boolean {
  return format === "human" && process.stderr.isTTY && process.env.TERM !== "dumb";
}

function terminalListener(command: CheckCommand): Listener {
  const live = showsProgress(command);
  return {
    warning: (message) => process.stderr.write(`${live ? CLEAR_LINE : ""}warning: ${message}\n`),
    progress(done, total) {
      if (!live || done === total) return;
      const filled = Math.floor((24 * done) / total);
      process.stderr.write(`${CLEAR_LINE}   Verifying [${`${"=".repeat(filled)}>`.padEnd(24)}] ${done}/${total}`);
    },
  };
}
