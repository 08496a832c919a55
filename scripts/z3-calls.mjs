// Builds the two WebAssembly modules that replace the JavaScript in Z3's calls. `server/src/solver/z3/z3-calls.ts` says why.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import loadWabt from "wabt";

const TYPES = { i: "i32", j: "i64", f: "f32", d: "f64" };

/** Emscripten names each `invoke_` import after its callee's result and parameters. Its first argument is the callee. */
function invokers() {
  const glue = readFileSync(createRequire(import.meta.url).resolve("z3-solver/build/z3-built.js"), "utf8");
  return [...glue.matchAll(/^function (invoke_([vijfd])([ijfd]*))\(/gm)].map(([, name, returned, letters]) => {
    const params = [...letters].map((letter) => TYPES[letter]).join(" ");
    const result = returned === "v" ? "" : `(result ${TYPES[returned]})`;
    return {
      name,
      result,
      own: `(param i32 ${params}) ${result}`,
      callee: `(param ${params}) ${result}`,
      pushArguments: [...letters].map((_, index) => `local.get ${index + 1}`).join(" "),
      zero: returned === "v" ? "" : `${TYPES[returned]}.const 0`,
    };
  });
}

/** What Z3 imports. The real functions need Z3's table, so they come later, and these find them in `slots`. */
function stubs(all) {
  const functions = all.map(
    ({ name, own, pushArguments }, slot) =>
      `(func (export "${name}") ${own} local.get 0 ${pushArguments} i32.const ${slot} call_indirect ${own})`,
  );
  return `(module (table (export "slots") ${all.length} funcref) ${functions.join("\n")})`;
}

function calls(all) {
  const functions = all.map(
    ({ name, own, callee, result, pushArguments, zero }) => `
    (func $${name} ${own} (local $stack i32)
      (local.set $stack (call $saveStack))
      try ${result}
        ${pushArguments} local.get 0 call_indirect $functions ${callee}
      catch $exception
        (call $restoreStack (local.get $stack))
        (call $setThrew (i32.const 1) (i32.const 0))
        ${zero}
      end)`,
  );
  return `(module
    (import "z3" "__indirect_function_table" (table $functions 0 funcref))
    (import "z3" "emscripten_stack_get_current" (func $saveStack (result i32)))
    (import "z3" "_emscripten_stack_restore" (func $restoreStack (param i32)))
    (import "z3" "setThrew" (func $setThrew (param i32 i32)))
    (import "host" "slots" (table $slots ${all.length} funcref))
    (import "host" "exception" (tag $exception))
    (elem (table $slots) (i32.const 0) func ${all.map(({ name }) => `$${name}`).join(" ")})
    ${functions.join("")})`;
}

/** The bytes of each module, by its name. */
export async function z3CallModules() {
  const wabt = await loadWabt();
  const assemble = (text) => wabt.parseWat("z3.wat", text, { exceptions: true }).toBinary({}).buffer;
  const all = invokers();
  return { "z3-stubs": assemble(stubs(all)), "z3-calls": assemble(calls(all)) };
}
