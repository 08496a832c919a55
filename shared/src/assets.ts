// Where the files that ship with Portent are, both in a bundle and when the sources run directly, as in the tests.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { lazy } from "./util";

/** The build puts the WebAssembly files and the solver's worker beside the bundle. */
export const isBundled: boolean = !__filename.endsWith(".ts");

/** The folder of Portent's own `package.json`. */
export const packageRoot: () => string = lazy(() => {
  for (let folder = __dirname; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, "package.json"))) return folder;
  }
  throw new Error(`Portent's installation is incomplete: there is no package.json above ${__dirname}`);
});

/** The declarations and contracts of `std` and `creusot_std`. */
export function libraryFolder(): string {
  return join(packageRoot(), "server", "library");
}

/** The WebAssembly file of the parser's runtime, or of its Rust grammar. */
export function wasmFile(name: "web-tree-sitter" | "tree-sitter-rust"): string {
  return join(isBundled ? __dirname : join(packageRoot(), "node_modules", name), `${name}.wasm`);
}

/** A file that the build makes. From the sources it is the one that `npm run build` made last. */
export function builtFile(name: string): string {
  return join(isBundled ? __dirname : join(packageRoot(), "dist"), name);
}

/** The built file that holds the library's text and its catalogue. */
export const CATALOGUE = "library.json";

/** The script of a solver thread. */
export function solverWorkerFile(): string {
  return builtFile("solver-worker.js");
}

/** The bytecode that the build stored for the Node that ran it. Another Node finds no such file, and compiles its own. */
export function bytecodeFile(): string {
  return builtFile(`main-${process.platform}-${process.arch}-${process.versions.v8}.cache`);
}
