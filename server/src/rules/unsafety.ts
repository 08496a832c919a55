// Unsafe operations: Rust's own rule for `unsafe` calls, and Creusot's that memory is reached through permissions.
import type { FnDef } from "../names/defs";
import type { Diagnostic } from "../syntax/diagnostic";
import { langTraitName } from "../types/lang";
import type { Types } from "../types/types";
import { creusotError, error } from "./report";
import type { CodeDef, Site } from "./sites";

function isDestructor(types: Types, { owner }: FnDef): boolean {
  return owner?.kind === "trait" && langTraitName(types.program, owner) === "Drop";
}

export function checkUnsafety(types: Types, def: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  return sites.flatMap(({ expr, context }) => {
    if (expr.kind === "deref" && expr.operand.ty.kind === "pointer") {
      if (context.mode === "program" && !context.unsafe) {
        return [
          error(expr.span, "E0133", "dereferencing a raw pointer needs an `unsafe` block and a permission (`Perm`)"),
        ];
      }
      const message =
        "a raw pointer says nothing of what it points to; use its permission, as in `Perm::as_ref(pointer, permission)`";
      return [creusotError(def, expr.span, "raw-pointer", message)];
    }
    if (context.mode !== "program") return [];
    const used = expr.kind === "call" ? expr.callee.def : expr.ty.kind === "fnItem" ? expr.ty.def : undefined;
    if (used?.kind !== "fn") return [];
    if (isDestructor(types, used)) {
      return [error(expr.span, "E0040", "a destructor cannot be called by hand; use `drop(value)`")];
    }
    if (expr.kind !== "call" || context.unsafe || !used.ast.modifiers.includes("unsafe")) return [];
    return [error(expr.span, "E0133", `\`${used.name}\` is unsafe; call it in an \`unsafe\` block`)];
  });
}
