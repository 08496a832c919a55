// Starts the bundle of `main.ts`, with the bytecode that the build stored for it if V8 accepts that.
import { existsSync, readFileSync } from "node:fs";
import { Script } from "node:vm";
import { builtFile, bytecodeFile } from "../../../shared/src/assets";

type Bundle = (require: NodeJS.Require, module: object, filename: string, dirname: string) => void;

const [filename, cache] = [builtFile("main.js"), bytecodeFile()];

/** The build takes the bytecode from it after a run. */
export const script: Script = new Script(
  `(function (require, module, __filename, __dirname) {${readFileSync(filename, "utf8")}\n})`,
  { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined },
);

(script.runInThisContext() as Bundle)(require, {}, filename, __dirname);
