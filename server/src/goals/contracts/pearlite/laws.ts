// The laws that come along with a member of a trait or of an impl.
import { query, sameItems } from "../../../db/queries";
import type { FnDef, ImplDef, MemberDef, TraitDef } from "../../../names/defs";
import { attempt } from "../../../syntax/diagnostic";
import { ERASED, mapPredicate, sameTy } from "../../../types/subst";
import type { Instance, TraitRef, Ty } from "../../../types/ty";
import type { Resolved } from "../../../types/types";
import { traitMember } from "../contracts";
import type { Theory } from "../../theory/theory";

function isLaw(member: MemberDef): member is FnDef {
  return member.kind === "fn" && member.spec.logic?.law === true;
}

/** A member whose attributes cannot be read is passed over, which assumes less. */
const lawsDeclaredIn = query(
  (owner: TraitDef | ImplDef): readonly FnDef[] =>
    owner.members.flatMap((member) => attempt(() => (isLaw(member) ? member : [])) ?? []),
  { same: sameItems },
);

/** The laws beside `instance` at the same types, and those that stronger bounds on its type add, as a total order does. */
export function lawsOf(theory: Theory, instance: Instance): readonly Resolved<FnDef>[] {
  const { def, args } = traitMember(theory, instance) ?? instance;
  const { owner } = def;
  if (!owner) return [];
  const shared = args.slice(0, theory.types.generics(owner).length);
  const stronger = owner.kind === "trait" ? subtraits(theory, { trait: owner, args: shared }) : [];
  return [...lawsIn(theory, owner, shared), ...stronger.flatMap((ref) => lawsIn(theory, ref.trait, ref.args))];
}

function subtraits({ types, env }: Theory, { trait, args: [self] }: TraitRef): TraitRef[] {
  if (!self) return [];
  const declared = self.kind === "projection" || self.kind === "opaque" ? types.declaredBounds(self) : [];
  const extendsIt = (candidate: TraitDef): boolean =>
    candidate !== trait &&
    types.env(candidate).predicates.some((bound) => bound.kind === "trait" && bound.trait === trait);
  return [...env.predicates, ...declared].flatMap((bound) => {
    const applies = bound.kind === "trait" && bound.args[0] !== undefined && sameTy(env.normalize(bound.args[0]), self);
    return applies && lawsDeclaredIn(bound.trait).length > 0 && extendsIt(bound.trait) ? bound : [];
  });
}

/** A law with type parameters of its own has no instance to load. */
function lawsIn(theory: Theory, owner: TraitDef | ImplDef, shared: readonly Ty[]): Resolved<FnDef>[] {
  const { types, env } = theory;
  return lawsDeclaredIn(owner).flatMap((law) => {
    const own = types.generics(law).slice(shared.length);
    if (own.some((param) => param.kind !== "lifetime")) return [];
    const args = [...shared.map((arg) => theory.normalize(arg)), ...own.map(() => ERASED)];
    const at = theory.inside(law, args);
    const bounds = [...types.predicates(law), ...types.specPredicates(law)].filter(({ kind }) => kind !== "outlives");
    if (!bounds.every((bound) => env.holds(mapPredicate(bound, (ty) => at.ty(ty))))) return [];
    const resolved = env.resolve({ def: law, args });
    if (!isLaw(resolved.instance.def)) return [];
    theory.dependencies.uses.add(resolved.instance.def);
    return [resolved];
  });
}
