// Loads Z3's WebAssembly build and runs SMT-LIB text in it. It blocks, so only a solver thread uses it.
import { closeSync, openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { instantiateZ3 } from "./z3-calls";

interface Emscripten {
  readonly HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(pointer: number): void;
  _set_noop_error_handler(context: number): void;
  _Z3_mk_config(): number;
  _Z3_del_config(config: number): void;
  _Z3_mk_context_rc(config: number): number;
  _Z3_del_context(context: number): void;
  _Z3_global_param_reset_all(): void;
  _Z3_global_param_set(name: number, value: number): void;
  _Z3_eval_smtlib2_string(context: number, text: number): number;
}

interface Overrides {
  instantiateWasm(imports: WebAssembly.Imports, done: (...args: readonly unknown[]) => void): unknown;
  print(text: string): void;
  printErr(text: string): void;
}

const load = createRequire(__filename);

/** The header of a WebAssembly file, and the most bytes that the id and the size of a section take. */
const [HEADER, SECTION_HEADER] = [8, 6];

/** Where the custom sections at the end begin. They are 5 MB of function names, which only slow the start. */
function codeSize(file: number): number {
  const head = Buffer.alloc(SECTION_HEADER);
  let end = HEADER;
  for (let at = HEADER; readSync(file, head, 0, SECTION_HEADER, at) > 1;) {
    let [size, length] = [0, 1];
    for (let byte = 128; byte >= 128; length++) size += ((byte = head[length] ?? 0) & 127) * 128 ** (length - 1);
    at += length + size;
    if (head[0] !== 0) end = at;
  }
  return end;
}

function initialiser(): (overrides: Overrides) => Promise<Emscripten> {
  return load("z3-solver/build/z3-built.js") as ReturnType<typeof initialiser>;
}

/** Z3's WebAssembly, without its function names. */
function readZ3(): Buffer<ArrayBuffer> {
  const file = openSync(load.resolve("z3-solver/build/z3-built.wasm"), "r");
  try {
    const bytes = Buffer.allocUnsafeSlow(codeSize(file));
    for (let at = 0, read = 1; read > 0; at += read) read = readSync(file, bytes, at, bytes.length - at, at);
    return bytes;
  } finally {
    closeSync(file);
  }
}

/** These hold for the whole process. */
function tuneV8(): void {
  // Most of Z3 never runs, and optimising what runs only briefly costs more than it gains.
  setFlagsFromString("--wasm-lazy-validation");
  setFlagsFromString("--wasm-tiering-budget=30000000");
  // Most of what the front end allocates at the start lives on, and copying or optimising it takes a core from Z3.
  setFlagsFromString("--semi-space-growth-factor=16");
  setFlagsFromString("--baseline-batch-compilation-threshold=256");
  // Later versions of V8 count in other units, and complain about a flag that they do not know.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=400000");
}

export function compileZ3(): WebAssembly.Module {
  // Setting a flag voids Node's cache of its own compiled modules, so whatever can be loaded before is.
  initialiser();
  tuneV8();
  return new WebAssembly.Module(readZ3());
}

/** One of Z3's contexts, which has its own declarations and assertions. */
export interface Z3Context {
  run(commands: string): string;
  close(): void;
}

export class Z3 {
  /** Options are global in Z3, and a context reads them again whenever one is set. These are the ones in force. */
  private options = "";

  private constructor(private readonly em: Emscripten) {}

  static async start(module: WebAssembly.Module): Promise<Z3> {
    // Standard output may be the editor's connection, and errors come back in the answer anyway.
    const ignore = (): void => undefined;
    const em = await initialiser()({
      instantiateWasm(imports, done) {
        const instance = instantiateZ3(module, imports);
        done(instance, module);
        return instance.exports;
      },
      print: ignore,
      printErr: ignore,
    });
    return new Z3(em);
  }

  /** A new context. Run `options` in it first: they are put back in force whenever it has its turn again. */
  open(options = ""): Z3Context {
    const { em } = this;
    em._Z3_global_param_reset_all();
    this.options = options;
    const config = em._Z3_mk_config();
    const context = em._Z3_mk_context_rc(config);
    em._Z3_del_config(config);
    em._set_noop_error_handler(context);
    return {
      run: (commands) => {
        this.enforce(options);
        const output = this.withText(commands, (text) => em._Z3_eval_smtlib2_string(context, text) >>> 0);
        return Buffer.from(em.HEAPU8.slice(output, em.HEAPU8.indexOf(0, output))).toString("latin1");
      },
      close: () => em._Z3_del_context(context),
    };
  }

  private enforce(options: string): void {
    if (options === this.options) return;
    this.options = options;
    this.em._Z3_global_param_reset_all();
    for (const [, name = "", value = ""] of options.matchAll(/^\(set-option :(\S+) (\S+)\)$/gm)) {
      this.withText(name, (key) => this.withText(value, (text) => this.em._Z3_global_param_set(key, text)));
    }
  }

  /** The package's own wrapper passes the text on the stack and sometimes corrupts it, so it goes in the heap. */
  private withText<T>(text: string, use: (pointer: number) => T): T {
    const { em } = this;
    const bytes = Buffer.from(`${text}\0`, "latin1");
    const pointer = em._malloc(bytes.length) >>> 0;
    if (pointer === 0) throw new Error("out of memory");
    em.HEAPU8.set(bytes, pointer);
    const result = use(pointer);
    em._free(pointer);
    return result;
  }
}
