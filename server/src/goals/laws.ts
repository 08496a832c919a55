// The laws that come along with a member of a trait or of an impl.
import type { FnDef, MemberDef } from "../names/defs";
import { ERASED, mapPredicate } from "../types/subst";
import type { Instance } from "../types/ty";
import type { Resolved } from "../types/types";
import { traitMember } from "./contracts";
import type { Theory } from "./theory";

function isLaw(member: MemberDef): member is FnDef {
  return member.kind === "fn" && member.spec.logic?.law === true;
}

/** The laws beside `instance`, at the same types. One with type parameters of its own has no instance to load. */
export function lawsOf(theory: Theory, instance: Instance): readonly Resolved<FnDef>[] {
  const { types, env } = theory;
  const { def, args } = traitMember(theory, instance) ?? instance;
  if (!def.owner) return [];
  const shared = args.slice(0, types.generics(def.owner).length);
  return def.owner.members.filter(isLaw).flatMap((law) => {
    const own = types.generics(law).slice(shared.length);
    if (own.some((param) => param.kind !== "lifetime")) return [];
    const lawArgs = [...shared, ...own.map(() => ERASED)];
    const at = theory.inside(law, lawArgs);
    const bounds = [...types.predicates(law), ...types.specPredicates(law)].filter(({ kind }) => kind !== "outlives");
    if (!bounds.every((bound) => env.holds(mapPredicate(bound, (ty) => at.ty(ty))))) return [];
    const resolved = env.resolve({ def: law, args: lawArgs });
    if (!isLaw(resolved.instance.def)) return [];
    theory.dependencies.uses.add(resolved.instance.def);
    return [resolved];
  });
}
