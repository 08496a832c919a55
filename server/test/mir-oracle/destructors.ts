// Views of a program in which more types have a destructor, so that more of its drops can be compared.
import type { ImplDef } from "../../src/names/defs";
import { someTy } from "../../src/types/subst";
import type { Ty } from "../../src/types/ty";
import type { Types } from "../../src/types/types";

export function withDestructors(types: Types, has: (ty: Ty & { readonly kind: "adt" }) => boolean): Types {
  const standIn = [{} as ImplDef];
  return {
    ...types,
    implsFor: (trait, ty) => (trait.crate.isLibrary && trait.name === "Drop" && has(ty) ? standIn : types.implsFor(trait, ty)),
  };
}

function isBuffer(ty: Ty): boolean {
  return ty.kind === "adt" && ty.def.crate.isLibrary && (ty.def.name === "Vec" || ty.def.name === "String");
}

/** Real code has few destructors, so it would show little of the order of drops without those of `Vec` and `String`. */
export function withBuffers(types: Types): Types {
  return {
    ...withDestructors(types, isBuffer),
    // A `Vec` in a struct of the library is a model, which std's type need not hold.
    fieldType: (field) => {
      const ty = types.fieldType(field);
      const isModel = field.variant.crate.isLibrary && someTy(ty, isBuffer);
      return isModel ? { kind: "tuple", elements: [] } : ty;
    },
  };
}
