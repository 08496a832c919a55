// Stores Z3's optimised machine code at build time, and loads it. Node has no public way to do that, so this uses two of
// V8's own functions, on the one line of Node where they are tested. V8 refuses code that was made by another version,
// under other flags or for other processor features, and then Z3 is compiled as usual.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { compileFunction } from "node:vm";

export const hasMachineCode: boolean = process.versions.node.startsWith("20.");

const CHECKSUM_BYTES = 32;

function native(name: string, args: Readonly<Record<string, unknown>>): unknown {
  const names = Object.keys(args);
  setFlagsFromString("--allow-natives-syntax");
  try {
    const call = compileFunction(`return %${name}(${names.join(", ")})`, names) as (...values: unknown[]) => unknown;
    return call(...Object.values(args));
  } finally {
    setFlagsFromString("--no-allow-natives-syntax");
  }
}

/** V8 checks neither that the code is whole nor that it is for this WebAssembly, whose size tells its builds apart. */
function checksum(code: Uint8Array, wasmSize: number): Buffer {
  return createHash("sha256").update(`${wasmSize} `).update(code).digest();
}

/** The functions of `module` that have been optimised so far. */
export function saveMachineCode(module: WebAssembly.Module, wasmSize: number): Buffer {
  const code = new Uint8Array(native("SerializeWasmModule", { module }) as ArrayBuffer);
  return Buffer.concat([code, checksum(code, wasmSize)]);
}

export function loadMachineCode(file: string, wasm: Uint8Array): WebAssembly.Module | undefined {
  if (!hasMachineCode || !existsSync(file)) return undefined;
  const stored = readFileSync(file);
  const code = stored.subarray(0, -CHECKSUM_BYTES);
  if (!checksum(code, wasm.length).equals(stored.subarray(-CHECKSUM_BYTES))) return undefined;
  const buffer = code.buffer.slice(code.byteOffset, code.byteOffset + code.length);
  return native("DeserializeWasmModule", { buffer, wasm }) as WebAssembly.Module | undefined;
}
