// Which trait `T::Name` refers to. Only the one bound that declares the name is lowered, since the others may
// themselves mention `T::Name`.
import type { Def, TraitDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import { genericsSyntax, ownerOf, type Declarations } from "../declarations";
import { lowerTraitRef, resolveTrait, withBinder, type Site } from "../lower";
import { printTy } from "../print";
import { substituteTraitRef, type Projection } from "../subst";
import type { TraitRef, Ty } from "../ty";

type TraitBound = ast.Bound & { readonly kind: "trait" };

export function isBareName(type: ast.Type, name: string): boolean {
  if (type.kind !== "path" || type.path.qualifier) return false;
  return type.path.segments.length === 1 && type.path.segments[0]?.ident.name === name;
}

/** The bounds that `def` itself writes on the parameter `name`. For `Self` in a trait, its supertraits too. */
export function writtenBounds(def: Def, name: string): readonly ast.Bound[] {
  const generics = genericsSyntax(def);
  const clauses = [...generics.where, ...(def.kind === "fn" && def.crate.isLibrary ? def.spec.specWhere : [])];
  const underBinder = (bound: ast.Bound, binder: readonly ast.Ident[]): ast.Bound =>
    bound.kind === "trait" && binder.length > 0 ? { ...bound, binder: [...binder, ...bound.binder] } : bound;
  return [
    ...(def.kind === "trait" && name === "Self" ? def.ast.supertraits : []),
    ...generics.params.flatMap((param) => (param.kind === "type" && param.ident.name === name ? param.bounds : [])),
    ...clauses.flatMap((clause) =>
      clause.kind === "type" && isBareName(clause.type, name)
        ? clause.bounds.map((bound) => underBinder(bound, clause.binder))
        : [],
    ),
  ];
}

function traitBounds(def: Def, name: string): readonly TraitBound[] {
  return writtenBounds(def, name).filter((bound): bound is TraitBound => bound.kind === "trait" && !bound.maybe);
}

function declares(decls: Declarations, trait: TraitDef, name: string, seen = new Set<TraitDef>()): boolean {
  if (seen.has(trait)) return false;
  seen.add(trait);
  if (trait.members.some((member) => member.kind === "alias" && member.name === name)) return true;
  const site = decls.site(trait);
  return traitBounds(trait, "Self").some((bound) => declares(decls, resolveTrait(site, bound.path), name, seen));
}

/** Rejects a trait that is among its own supertraits. */
export function checkAcyclic(decls: Declarations, trait: TraitDef): void {
  const parentsOf = (of: TraitDef): TraitDef[] =>
    traitBounds(of, "Self").map((bound) => resolveTrait(decls.site(of), bound.path));
  const ancestors = new Set(parentsOf(trait));
  for (const ancestor of ancestors)
    if (!ancestor.crate.isLibrary) for (const parent of parentsOf(ancestor)) ancestors.add(parent);
  if (ancestors.has(trait)) reject(trait.span, "E0391", `\`${trait.name}\` is its own supertrait`);
}

function boundDeclaring(decls: Declarations, def: Def, subject: string, self: Ty, name: string): TraitRef | undefined {
  const site = decls.site(def);
  const bound = traitBounds(def, subject).find((each) => declares(decls, resolveTrait(site, each.path), name));
  return (
    bound &&
    decls.guarded(bound, bound.path.span, () => lowerTraitRef(withBinder(site, bound.binder), bound.path, self))
  );
}

/** The associated type `name` of a trait or of a supertrait, with the arguments of the trait that declares it. */
export function findAssociated(decls: Declarations, ref: TraitRef, name: string, depth = 0): Projection | undefined {
  const def = ref.trait.members.find((member) => member.kind === "alias" && member.name === name);
  if (def?.kind === "alias") return { kind: "projection", def, args: ref.args };
  if (depth > 64) reject(ref.trait.span, "E0391", `\`${ref.trait.name}\` is its own supertrait`);
  const self = decls.selfType(ref.trait);
  const parent = self && boundDeclaring(decls, ref.trait, "Self", self, name);
  return (
    parent && findAssociated(decls, substituteTraitRef(parent, decls.leading(ref.trait, ref.args)), name, depth + 1)
  );
}

/** `base::name`, where `base` is a type parameter or `Self`. */
export function findAssociatedOn(site: Site, base: Ty, { name, span }: ast.Ident, writtenAsSelf: boolean): Projection {
  const { decls } = site;
  const subjects = [...(base.kind === "param" ? [base.param.name] : []), ...(writtenAsSelf ? ["Self"] : [])];
  const within = (ref: TraitRef | undefined): Projection | undefined => ref && findAssociated(decls, ref, name);
  const container = ownerOf(site.def) ?? site.def;
  if (writtenAsSelf) {
    const own = container.kind === "trait" ? decls.ownRef(container) : undefined;
    const found = within(container.kind === "impl" ? decls.implTrait(container) : own);
    if (found) return found;
  }
  for (const def of new Set([site.def, container])) {
    for (const subject of subjects) {
      const found = within(boundDeclaring(decls, def, subject, base, name));
      if (found) return found;
    }
  }
  return unsupported(
    span,
    `no bound of \`${printTy(base)}\` is known to declare \`${name}\`; write \`<T as Trait>::${name}\``,
  );
}
