// Bundles the command, the solver's worker, the VS Code client and its panel.
// Usage: node esbuild.config.mjs [--watch] [--outdir FOLDER] [BUNDLE...]
import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { build, context } from "esbuild";
import { thirdPartyNotices } from "./scripts/notices.mjs";
import { discardPrecompiled, precompile } from "./scripts/precompile.mjs";
import { z3CallModules } from "./scripts/z3-calls.mjs";

const root = import.meta.dirname;
const { values, positionals } = parseArgs({
  options: { watch: { type: "boolean" }, outdir: { type: "string", default: join(root, "dist") } },
  allowPositionals: true,
});
const { resolve } = createRequire(import.meta.url);

const node = {
  platform: "node",
  format: "cjs",
  target: "node20",
  // Z3 starts its threads from its own files, so it does not survive bundling.
  external: ["vscode", "z3-solver"],
  // The ES module build of tree-sitter needs `import.meta`.
  alias: { "web-tree-sitter": resolve("web-tree-sitter") },
};

const bundles = {
  portent: { ...node, entry: "server/src/cli/launch.ts", banner: { js: "#!/usr/bin/env node" } },
  "cargo-portent": { ...node, entry: "server/src/cli/cargo.ts", banner: { js: "#!/usr/bin/env node" } },
  // The launcher runs it as a plain script, which has no `import()`.
  main: { ...node, entry: "server/src/cli/main.ts", supported: { "dynamic-import": false } },
  "solver-worker": { ...node, entry: "server/src/solver/z3/worker.ts" },
  extension: { ...node, entry: "client/src/extension.ts" },
  panel: { platform: "browser", format: "iife", target: "es2022", entry: "client/src/panel/view/main.ts" },
};

function optionsFor(name) {
  if (!Object.hasOwn(bundles, name)) {
    console.error(`There is no bundle \`${name}\`. Choose from: ${Object.keys(bundles).join(", ")}.`);
    process.exit(2);
  }
  const { entry, ...options } = bundles[name];
  return {
    ...options,
    absWorkingDir: root,
    entryPoints: { [name]: entry },
    outdir: values.outdir,
    bundle: true,
    sourcemap: "linked",
    metafile: true,
    logLevel: "warning",
  };
}

mkdirSync(values.outdir, { recursive: true });
for (const name of ["web-tree-sitter", "tree-sitter-rust"]) {
  copyFileSync(resolve(`${name}/${name}.wasm`), join(values.outdir, `${name}.wasm`));
}
for (const [name, bytes] of Object.entries(await z3CallModules())) {
  writeFileSync(join(values.outdir, `${name}.wasm`), bytes);
}

discardPrecompiled(values.outdir);
const names = positionals.length > 0 ? positionals : Object.keys(bundles);
if (values.watch) {
  for (const name of names) await (await context({ ...optionsFor(name), logLevel: "info" })).watch();
} else {
  // esbuild has printed the errors already.
  const results = await Promise.all(names.map((name) => build(optionsFor(name)))).catch(() => process.exit(1));
  for (const name of names.filter((each) => bundles[each].banner)) chmodSync(join(values.outdir, `${name}.js`), 0o755);
  if (positionals.length === 0) {
    await precompile(optionsFor("main"));
    const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
    writeFileSync(join(values.outdir, "THIRD-PARTY-NOTICES.txt"), thirdPartyNotices(root, inputs));
  }
}
