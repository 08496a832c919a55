// Users' `Drop` impls. Generic code resolves a value at its last use, before the destructor runs, so `resolve` may
// include a destructor's contract only when that destructor is sure to return.
import type { FnDef } from "../../names/defs";
import { placeTy } from "../../mir/place";
import { langMethod, langTrait } from "../../types/lang";
import { ERASED } from "../../types/subst";
import type { Instance, Ty } from "../../types/ty";
import { elaborate } from "./bodies";
import type { Theory } from "./theory";

export function destructor(theory: Theory, ty: Ty): Instance | undefined {
  if (ty.kind !== "adt" || ty.def.crate.isLibrary) return undefined;
  const { program } = theory.types;
  if (!theory.env.select({ trait: langTrait(program, "Drop"), args: [ty] })) return undefined;
  return theory.env.resolve({ def: langMethod(program, "Drop", "drop"), args: [ty, ERASED] }).instance;
}

/** It is checked to terminate, or has no loop, drops nothing, and calls only what is so checked. */
export function surelyReturns({ types, dependencies }: Theory, drop: FnDef): boolean {
  if (drop.spec.check) return true;
  dependencies.bodies.add(drop);
  const body = drop.spec.trusted ? undefined : types.body(drop);
  if (!body) return false;
  const env = types.env(drop);
  return elaborate(types, body).blocks.every(
    ({ loop, statements }) =>
      !loop &&
      statements.every((statement) => {
        if (statement.kind === "resolve") return placeTy(statement.place).kind === "ref";
        if (statement.kind !== "assign" || statement.value.kind !== "call") return true;
        return env.resolve(statement.value.callee).instance.def.spec.check !== undefined;
      }),
  );
}
