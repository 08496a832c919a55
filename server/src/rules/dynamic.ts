// Every type has values in logic, and so has `dyn Trait` even when nothing implements the trait. What the trait's logic
// functions promise would then be true of something for which no one has proved it.
import type { TraitDef } from "../names/defs";
import type { Diagnostic } from "../syntax/diagnostic";
import { someTy } from "../types/subst";
import type { Types } from "../types/types";
import { behindInstance } from "./evidence";
import { error } from "./report";
import type { CodeDef, Site } from "./sites";

function promise(trait: TraitDef): string | undefined {
  return trait.members.find((member) => member.kind === "fn" && member.spec.logic && member.spec.ensures.length > 0)
    ?.name;
}

export function checkDynamic(types: Types, def: CodeDef, sites: readonly Site[]): readonly Diagnostic[] {
  return sites.flatMap(({ expr }) => {
    const used = expr.kind === "call" ? expr.callee : undefined;
    if (!used?.args.some((arg) => someTy(arg, (ty) => ty.kind === "dyn" || ty.kind === "adt"))) return [];
    const env = types.env(def);
    for (const { trait } of behindInstance(types, env, env.resolve(used).instance).dynamic) {
      const member = promise(trait);
      if (member === undefined) continue;
      const message = `\`dyn ${trait.name}\` cannot be used, since no one proves the contract of \`${member}\` for it; use a type parameter`;
      return [error(expr.span, "dyn", message)];
    }
    return [];
  });
}
