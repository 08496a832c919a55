// `assume-no-panic`: which calls without a contract the user takes on trust. That never covers the user's own code, so
// each closure that such a call is given has to be safe on all arguments.
import { nth } from "../../../../../shared/src/util";
import { identical, query, queryIn } from "../../../db/queries";
import type { Crate, Def, FnDef, ImplDef } from "../../../names/defs";
import { liesUnder } from "../../../names/resolve/paths-given";
import { qualifiedName } from "../../../names/path";
import type { Behind } from "../../../rules/recursion/evidence";
import { langTraitName } from "../../../types/lang";
import { printTy } from "../../../types/print";
import { someTy } from "../../../types/subst";
import type { TraitRef, Ty } from "../../../types/ty";
import type { Types } from "../../../types/types";
import type { Theory } from "../../theory/theory";
import { fieldTypes } from "../../../rules/recursion/hooks";
import { isNamedToDerive } from "../../../rules/escapes";
import { attempt } from "../../../syntax/diagnostic";

/** The items by which a user may name some code: itself, its trait and its type. */
function namesOf(types: Types, code: FnDef | ImplDef): readonly Def[] {
  const owner = code.kind === "impl" ? code : code.owner;
  if (owner?.kind !== "impl") return [code, ...(owner ? [owner] : [])];
  const { self, trait } = types.implHeader(owner);
  let subject = self;
  while (subject.kind === "ref") subject = subject.to;
  const named = [...(trait ? [trait.trait] : []), ...(subject.kind === "adt" ? [subject.def] : [])];
  // `std` does not stand for a dependency's impl of one of its traits. What a derive writes goes by its trait.
  return owner.ast.isUnseen ? named : [code, ...named.filter(({ crate }) => crate === code.crate)];
}

/** Whether the code lies under one of the paths. A path may end in the name of a method, which is `called`. */
function isUnder(types: Types, code: FnDef | ImplDef, called: string): boolean {
  const { program } = types;
  const owner = code.kind === "impl" ? code : code.owner;
  const self = owner?.kind === "impl" && owner.crate.isLibrary ? types.implHeader(owner).self : undefined;
  const primitive = self?.kind === "int" || self?.kind === "float" ? printTy(self) : self?.kind;
  const names = namesOf(types, code);
  return program.assumeNoPanic.some((path) => {
    const whole = path.replace(/^(core|alloc)\b/, "std");
    const outer = whole.endsWith(`::${called}`) && owner ? whole.slice(0, -called.length - 2) : undefined;
    if ([whole, outer].some((each) => each !== undefined && each.replace(/^std::/, "") === primitive)) return true;
    return names.some(
      (def) => liesUnder(program, def, whole) || (outer !== undefined && liesUnder(program, def, outer, true)),
    );
  });
}

/** Whether the user takes all of this code not to panic. */
export function isTakenOnTrust(
  { types, options }: Theory,
  codes: readonly (FnDef | ImplDef)[],
  called: string,
): boolean {
  if (options.strict || types.program.assumeNoPanic.length === 0) return false;
  return codes.every((code) => isUnder(types, code, called));
}

export function isCallBound({ types }: Theory, { trait }: TraitRef): boolean {
  return ["Fn", "FnMut", "FnOnce"].includes(langTraitName(types.program, trait) ?? "");
}

const hasPrecondition = queryIn((_: Types, owner: ImplDef | TraitRef["trait"]): FnDef | undefined =>
  owner.members.filter((each) => each.kind === "fn").find(({ spec }) => !spec.logic && spec.requires.length > 0),
);

const guardedForDerives = query(
  ({ defs }: Crate): FnDef | undefined =>
    defs
      .filter((def) => def.kind === "fn")
      .find((def) => isNamedToDerive(def) && attempt(() => def.spec.requires.length > 0)),
  { same: identical },
);

/** What of the user's own a call may run with no goal to guard it, if anything. */
export function unguarded(theory: Theory, { impls, others }: Behind, params: readonly Ty[]): string | undefined {
  const { types } = theory;
  const owners = [
    ...impls.flatMap(({ impl }) => (impl.crate.isLibrary || impl.crate.isLazy ? [] : impl)),
    ...others.flatMap((ref) => (isCallBound(theory, ref) || ref.trait.name === "Iterator" ? [] : ref.trait)),
  ];
  // The impls that a derive writes call each other, so any of the crate's may run.
  const derives = impls.flatMap(({ impl }) => (impl.ast.isUnseen ? (guardedForDerives(impl.crate) ?? []) : []));
  const [guarded] = [...owners.flatMap((owner) => hasPrecondition(types, owner) ?? []), ...derives];
  if (guarded) return `it may call \`${qualifiedName(guarded)}\`, which has a precondition`;
  const seen = new Set<Def>();
  const isErased = (ty: Ty): boolean => {
    if (ty.kind === "dyn") return ty.bounds.some((each) => each.kind === "trait" && isCallBound(theory, each));
    if (ty.kind !== "adt" || !ty.def.crate.isLazy || seen.has(ty.def)) return ty.kind === "fnPointer";
    // The user may have put one into a public field.
    seen.add(ty.def);
    return fieldTypes(types, theory.env, ty).some((field) => someTy(field, isErased));
  };
  return params.some((ty) => someTy(ty, isErased)) ? "it may call the function that it is given" : undefined;
}

/** The types whose values a derive may build for this call, with no regard for their invariants. */
export function builtUnseen({ impls }: Behind): readonly Ty[] {
  return impls.flatMap(({ impl, ref }) =>
    impl.ast.isUnseen && !/^(Serialize|Display|Error)$/.test(ref.trait.name) ? nth(ref.args, 0) : [],
  );
}

/** How the report names a function that is taken not to panic. */
export function calleeName(types: Types, def: FnDef, impl: ImplDef | undefined): string {
  const self = impl && !impl.ast.isUnseen ? types.implHeader(impl).self : undefined;
  const home = self?.kind === "adt" ? self.def : undefined;
  const within = ({ crate }: Def): string => (crate.isLibrary ? "" : `${crate.name}::`);
  if (home) return `${within(home)}${qualifiedName(home)}::${def.name}`;
  return `${within(def)}${qualifiedName(def)}`;
}
