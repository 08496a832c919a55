// Run by the build, beside the bundles, once for each step. It does ahead of time what every start would repeat.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Script } from "node:vm";
import threads from "node:worker_threads";
import { builtFile, bytecodeFile, CATALOGUE } from "../../../shared/src/assets";
import { surveyLibrary } from "../project/library";

/** The code that checking these runs is compiled ahead. The rest is compiled on first use. */
const TRAINING = ["borrows", "loops", "binary_search", "gnome_sort", "sorted_map"];

const [step, examples = ""] = process.argv.slice(2);

/** Starts the command in this process, which it ends. */
function train(): Script {
  const files = TRAINING.map((name) => join(examples, `${name}.rs`));
  process.argv.splice(2, Infinity, "check", "--no-cache", "--jobs", "1", ...files);
  return (createRequire(__filename)(builtFile("portent.js")) as { script: Script }).script;
}

/** Bytecode is accepted only under the flags that it was stored with, and at launch none is set. */
function storeBytecode(): void {
  threads.Worker = class extends threads.Worker {
    constructor(file: string | URL, options?: threads.WorkerOptions) {
      const code = `require("node:v8").setFlagsFromString = () => {}; require(${JSON.stringify(file)});`;
      super(code, { ...options, eval: true });
    }
  };
  const script = train();
  process.on("exit", () => writeFileSync(bytecodeFile(), script.createCachedData()));
}

if (step === "catalogue") writeFileSync(builtFile(CATALOGUE), JSON.stringify(surveyLibrary()));
if (step === "bytecode") storeBytecode();
