// `Tokens::new` gives the right to open every invariant. Two such values would open one invariant twice, so it may run
// only once: in `main`, outside loops and closures, with nothing calling `main`.
import type { FnDef } from "../../names/defs";
import type { Diagnostic } from "../../syntax/diagnostic";
import type { Expr } from "../../types/tree";
import type { Types } from "../../types/types";
import { functionOf } from "../purity";
import { error } from "../report";
import { type CodeDef, type Site, bodySites } from "../sites";

function usedFunction(expr: Expr): FnDef | undefined {
  return expr.kind === "call" ? expr.callee.def : expr.kind === "fnItem" ? functionOf(expr.ty)?.def : undefined;
}

function isMain(def: CodeDef): boolean {
  return def.kind === "fn" && def.name === "main" && def.owner === undefined && def.scope === def.crate.root;
}

function makesTokens(types: Types, { expr, context }: Site): boolean {
  const def = usedFunction(expr);
  if (context.mode !== "program" || def?.name !== "new" || !def.crate.isLibrary || def.owner?.kind !== "impl")
    return false;
  const { self } = types.implHeader(def.owner);
  return self.kind === "adt" && self.def.name === "Tokens";
}

export function checkTokens(types: Types, def: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  const found: Diagnostic[] = [];
  let made = false;
  for (const site of sites) {
    const { expr, context } = site;
    const used = usedFunction(expr);
    if (makesTokens(types, site)) {
      if (made || !isMain(def) || site.inLoop || site.inClosure || expr.kind !== "call") {
        const message = "`Tokens::new` may be called only once, in `main` and outside any loop; pass the tokens down";
        found.push(error(expr.span, "ghost", message));
      }
      made = true;
    } else if (used && context.mode === "program" && isMain(used)) {
      if (bodySites(types, used).some((each) => makesTokens(types, each))) {
        found.push(error(expr.span, "ghost", "`main` calls `Tokens::new`, so it cannot be run a second time"));
      }
    }
  }
  return found;
}
