// The types that a definition mentions, each with a place where it does.
import type { Def } from "../names/defs";
import type { Span } from "../syntax/span";
import { attempt } from "../syntax/diagnostic";
import { predicateTys } from "../types/traits/solve";
import { someTy, tyKey } from "../types/subst";
import type { Ty } from "../types/ty";
import type { Types } from "../types/types";
import { patternsOf } from "../types/body/walk";
import { usedInstance } from "./recursion/graph";
import type { Site } from "./sites";

export interface Mention {
  readonly ty: Ty;
  readonly span: Span;
  /** Whether it stands in logic or in a ghost block, which rustc never sees. */
  readonly erased: boolean;
}

function declaredTypes(types: Types, def: Def): readonly Ty[] {
  const bounds = types.predicates(def).flatMap(predicateTys);
  if (def.kind === "fn") return [...types.signature(def).params, types.signature(def).result, ...bounds];
  if (def.kind === "const") return [types.constType(def)];
  if (def.kind === "adt")
    return [...def.variants.flatMap(({ fields }) => fields.map((field) => types.fieldType(field))), ...bounds];
  if (def.kind !== "impl") return bounds;
  const { self, trait } = types.implHeader(def);
  const associated = def.members.flatMap((member) => (member.kind === "alias" ? [types.aliasType(member)] : []));
  return [...(trait?.args ?? [self]), ...associated, ...bounds];
}

/** The structs, enums and `dyn` types in the code at `sites`, and then in the declaration of `def`. */
export function mentionsOf(types: Types, def: Def, sites: readonly Site[]): readonly Mention[] {
  const found = new Map<string, Mention>();
  const add = (whole: Ty, span: Span, erased: boolean): void => {
    someTy(whole, (ty) => {
      const key = ty.kind === "dyn" || (ty.kind === "adt" && erased) ? `${tyKey(ty)} ${erased}` : undefined;
      if (key !== undefined && !found.has(key)) found.set(key, { ty, span, erased });
      return false;
    });
  };
  for (const { expr, context } of sites) {
    const parts = [expr, ...patternsOf(expr), ...(expr.kind === "quantifier" ? expr.binders : [])];
    const tys = [...parts.map(({ ty }) => ty), ...(usedInstance(expr)?.args ?? [])];
    for (const ty of tys) add(ty, expr.span, context.mode === "logic" || context.erased);
  }
  // What a trusted function takes and gives shows in each of its callers.
  const declared = def.kind === "fn" && def.spec.trusted ? [] : (attempt(() => declaredTypes(types, def)) ?? []);
  for (const ty of declared) add(ty, def.span, def.spec.logic !== undefined);
  return [...found.values()];
}
