// Logic and ghost blocks never reach rustc, so nothing else checks that the types in them meet their own bounds. An
// associated type of what has no impl would still have the bounds that its trait declares, and their laws.
import type { Def } from "../../names/defs";
import type { Diagnostic } from "../../syntax/diagnostic";
import { hasUnseenCode } from "../../types/infer/errors";
import { langTraitName } from "../../types/lang";
import { printPredicate, printTy } from "../../types/print";
import { substitutePredicate } from "../../types/subst";
import type { Types } from "../../types/types";
import type { Mention } from "../mentions";
import { error } from "../report";

export function checkErasedTypes(types: Types, def: Def, mentions: readonly Mention[]): readonly Diagnostic[] {
  for (const { ty, span, erased } of mentions) {
    if (!erased || ty.kind !== "adt" || ty.def.crate.isLibrary) continue;
    for (const declared of types.predicates(ty.def)) {
      const bound = substitutePredicate(declared, types.substitution(ty.def, ty.args));
      if (bound.kind === "trait" && langTraitName(types.program, bound.trait) === "Sized") continue;
      if (types.env(def).holds(bound)) continue;
      const sure = bound.kind === "trait" && !bound.trait.crate.isLibrary && !hasUnseenCode(types.program);
      return [error(span, sure ? "E0277" : "unsupported", `\`${printTy(ty)}\` needs \`${printPredicate(bound)}\``)];
    }
  }
  return [];
}
