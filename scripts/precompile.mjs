// Runs the steps of `server/src/cli/precompile.ts`. Portent works without what they store, and starts more slowly.
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const STEP_MS = 120_000;

/** V8 takes stored bytecode for any source of the same length, so none may outlive its bundle. */
export function discardPrecompiled(outdir) {
  for (const name of readdirSync(outdir)) {
    if (name === "library.json" || name.endsWith(".cache")) rmSync(join(outdir, name));
  }
}

/** `options` are those of a bundle for Node. */
export async function precompile(options) {
  const { outdir, absWorkingDir } = options;
  await build({ ...options, entryPoints: ["server/src/cli/precompile.ts"], sourcemap: false });
  const script = join(outdir, "precompile.js");
  for (const step of ["catalogue", "bytecode"]) {
    const args = [script, step, join(absWorkingDir, "examples")];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", timeout: STEP_MS });
    if (status !== 0) console.warn(`warning: precompiling the ${step} did not end well:\n${stdout}${stderr}`);
  }
  rmSync(script);
}
