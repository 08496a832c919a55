// A thread drops its `thread_local!` values as it ends, and a key that is used after that panics. No goal says when code
// runs, so no key may hold a value whose destructor is the user's.
import type { Diagnostic } from "../../syntax/diagnostic";
import { isLangAdt } from "../../types/lang";
import { printTy } from "../../types/print";
import type { Types } from "../../types/types";
import { hooksOf, objectDestructors } from "../recursion/hooks";
import { error } from "../report";
import type { CodeDef } from "../sites";

export function checkThreadLocal(types: Types, def: CodeDef): readonly Diagnostic[] {
  const ty = def.kind === "const" ? types.constType(def) : undefined;
  if (!ty || !isLangAdt(types.program, ty, "LocalKey")) return [];
  const env = types.env(def);
  const [dropped] = [...hooksOf(types, env, "Drop", [ty]), ...objectDestructors(types, env, ty)];
  if (!dropped) return [];
  const message = `the destructor of \`${printTy(dropped.ty)}\` may run as a thread ends, when using a \`thread_local!\` panics`;
  return [error(def.span, "unsupported", message)];
}
