// The users' code that runs or unfolds without being named: the `Invariant`, `Resolve` and `Drop` impls of a type.
import { memo } from "../../../../shared/src/util";
import { derived, identical, query, sameEntries, sameItems, tracked } from "../../db/queries";
import type { AdtDef, FnDef } from "../../names/defs";
import { attempt } from "../../syntax/diagnostic";
import { builtinOf, isLangAdt, langTrait } from "../../types/lang";
import { mapChildren, someTy, substitute, tyKey } from "../../types/subst";
import type { Ty } from "../../types/ty";
import type { Env, Types } from "../../types/types";

export type Hook = "Invariant" | "Resolve" | "Drop";

/** The member of an impl, with the type that it applies to. */
export interface Hooked {
  readonly member: FnDef;
  readonly ty: Ty;
}

const MEMBERS: Readonly<Record<Hook, string>> = { Invariant: "invariant", Resolve: "resolve", Drop: "drop" };

/** A type whose fields grow without end is unfolded only this often. By then it has shown all its constructors. */
const MAX_INSTANCES = 16;

interface Table {
  readonly isEmpty: () => boolean;
  /** By the outermost user type of the impl, so that an impl for some instances counts for them all. */
  readonly membersFor: (adt: AdtDef) => readonly FnDef[];
}

function tableFor(types: Types, hook: Hook): Table {
  const byType = tracked(() => {
    const table = new Map<AdtDef, FnDef[]>();
    for (const impl of types.ownImpls(langTrait(types.program, hook))) {
      const member = impl.members.find((each) => each.name === MEMBERS[hook]);
      let { self } = types.implHeader(impl);
      while (self.kind === "ref") self = self.to;
      if (member?.kind === "fn" && self.kind === "adt") memo(table, self.def, () => []).push(member);
    }
    return table;
  }, sameEntries);
  return {
    isEmpty: tracked(() => byType().size === 0, identical),
    membersFor: query((adt: AdtDef): readonly FnDef[] => byType().get(adt) ?? [], { same: sameItems }),
  };
}

const tablesOf = derived((types: Types): Record<Hook, Table> => ({
  Invariant: tableFor(types, "Invariant"),
  Resolve: tableFor(types, "Resolve"),
  Drop: tableFor(types, "Drop"),
}));

/** The types of the fields of all variants. */
export function fieldTypes(types: Types, env: Env, ty: Ty & { readonly kind: "adt" }): readonly Ty[] {
  const substitution = types.substitution(ty.def, ty.args);
  return ty.def.variants
    .flatMap((variant) => variant.fields)
    .flatMap((field) => attempt(() => env.normalize(substitute(types.fieldType(field), substitution))) ?? []);
}

/** What a type of the library holds beyond its arguments, such as the item that a `Peekable` has looked at. */
export function associatedParts(types: Types, env: Env, { def, args }: Ty & { readonly kind: "adt" }): readonly Ty[] {
  return def.variants
    .flatMap(({ fields }) => fields.map((field) => types.fieldType(field)))
    .filter((field) => someTy(field, ({ kind }) => kind === "projection"))
    .map((field) => env.normalize(substitute(field, types.substitution(def, args))));
}

/** The parts of a struct or an enum that may be the user's, other than its arguments. */
function heldBy(types: Types, env: Env, ty: Ty & { readonly kind: "adt" }): readonly Ty[] {
  return ty.def.crate.isLibrary ? (attempt(() => associatedParts(types, env, ty)) ?? []) : fieldTypes(types, env, ty);
}

/** The direct components of a type, its generic arguments among them. */
export function partsOf(ty: Ty): readonly Ty[] {
  const parts: Ty[] = [];
  mapChildren(ty, (part) => (parts.push(part), part));
  return parts;
}

/** Whether a value of the type owns none of its components, so that giving it up does nothing to them. */
function ownsNothing(types: Types, ty: Ty): boolean {
  return ty.kind === "ref" || builtinOf(ty) === "snapshot" || isLangAdt(types.program, ty, "PhantomData");
}

/** The destructors that dropping a value of the type may run behind a `dyn`, which could be of any type. */
export function objectDestructors(types: Types, env: Env, root: Ty): readonly Hooked[] {
  const impls = types.ownImpls(langTrait(types.program, "Drop"));
  const seen = new Map<AdtDef, Set<string>>();
  const holdsObject = (ty: Ty): boolean => {
    if (ty.kind === "dyn" || isLangAdt(types.program, ty, "Unread")) return true;
    if (ty.kind === "pointer" || ownsNothing(types, ty)) return false;
    if (ty.kind === "closure" && ty.closure.captures.some((capture) => holdsObject(capture.ty))) return true;
    const isNew = ty.kind === "adt" && seen.get(ty.def)?.has(tyKey(ty)) !== true;
    const instances = isNew ? memo(seen, ty.def, () => new Set<string>()).add(tyKey(ty)).size : Infinity;
    return [...partsOf(ty), ...(isNew && instances <= MAX_INSTANCES ? heldBy(types, env, ty) : [])].some(holdsObject);
  };
  if (impls.length === 0 || !holdsObject(root)) return [];
  return impls.flatMap((impl) =>
    impl.members.flatMap((member) => (member.kind === "fn" ? { member, ty: types.implHeader(impl).self } : [])),
  );
}

/** The impls that `hook` uses for values of the types. With `exact` off, also those of any type that they mention. */
export function hooksOf(types: Types, env: Env, hook: Hook, roots: readonly Ty[], exact = true): readonly Hooked[] {
  const table = tablesOf(types)[hook];
  if (table.isEmpty()) return [];
  const found: Hooked[] = [];
  const seen = new Set<string>();
  const instances = new Map<AdtDef, number>();
  const visit = (ty: Ty): void => {
    if (seen.has(tyKey(ty))) return;
    seen.add(tyKey(ty));
    if (exact && (ty.kind === "pointer" || (hook !== "Invariant" && ownsNothing(types, ty)))) return;
    if (ty.kind === "closure") for (const capture of ty.closure.captures) visit(capture.ty);
    if (ty.kind === "adt") {
      const count = (instances.get(ty.def) ?? 0) + 1;
      instances.set(ty.def, count);
      const members = ty.def.crate.isLibrary ? [] : table.membersFor(ty.def);
      found.push(...members.map((member) => ({ member, ty })));
      // A `Resolve` impl takes the place of the fields', while an invariant or a destructor adds to theirs.
      const replaced = exact && hook === "Resolve" && members.length > 0;
      if (count <= MAX_INSTANCES && !replaced) heldBy(types, env, ty).forEach(visit);
    }
    partsOf(ty).forEach(visit);
  };
  roots.forEach(visit);
  return found;
}
