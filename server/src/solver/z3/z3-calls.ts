// Z3 is compiled with Emscripten's JavaScript exceptions: each C++ call that could need a clean-up leaves WebAssembly for
// an `invoke_` import, which calls back in from a `try` block. That takes half of Z3's time. These do the same without
// leaving. The build makes them, in `scripts/z3-calls.mjs`.
import { readFileSync } from "node:fs";
import { builtFile } from "../../../../shared/src/assets";

/** The imports that throw a C++ exception. Whatever else is thrown, as by `abort`, must pass through Z3 uncaught. */
const THROWERS = ["__cxa_throw", "__cxa_rethrow", "__resumeException"];

type Import = (...args: readonly number[]) => unknown;

function compile(name: string): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(builtFile(`${name}.wasm`)));
}

/** The package keeps the exception in a variable, and Z3 reads it from there, so the one thrown here carries nothing. */
function throwing(exception: WebAssembly.Tag, original: Import): Import {
  return (...args) => {
    try {
      return original(...args);
    } catch (error) {
      // WebAssembly catches only these by their tag.
      throw error instanceof Error && "excPtr" in error ? new WebAssembly.Exception(exception, []) : error;
    }
  };
}

export function instantiateZ3(module: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Instance {
  const exception = new WebAssembly.Tag({ parameters: [] });
  const { slots, ...stubs } = new WebAssembly.Instance(compile("z3-stubs")).exports;
  const throwers = THROWERS.map((name) => [name, throwing(exception, imports.env?.[name] as Import)] as const);
  const env = { ...imports.env, ...stubs, ...Object.fromEntries(throwers) };
  const z3 = new WebAssembly.Instance(module, { ...imports, env });
  // TypeScript's declarations do not know that a tag can be imported.
  const host: Record<string, unknown> = { slots, exception };
  new WebAssembly.Instance(compile("z3-calls"), { z3: z3.exports, host: host as WebAssembly.ModuleImports });
  return z3;
}
