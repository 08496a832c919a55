// Which drops are compared: views of a program in which more types have a destructor, and the parts of a dropped value.
import { nth } from "../../../shared/src/util";
import type { Ownership } from "../../src/mir/ownership";
import { boxedTy } from "../../src/mir/place";
import type { ImplDef } from "../../src/names/defs";
import { someTy } from "../../src/types/subst";
import type { Ty } from "../../src/types/ty";
import type { Types } from "../../src/types/types";

export function withDestructors(types: Types, has: (ty: Ty & { readonly kind: "adt" }) => boolean): Types {
  const standIn = [{} as ImplDef];
  return {
    ...types,
    implsFor: (trait, ty) =>
      trait.crate.isLibrary && trait.name === "Drop" && has(ty) ? standIn : types.implsFor(trait, ty),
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

/**
 * The parts of a value that are dropped, in order. A struct, a tuple or a box without a destructor of its own counts as
 * its fields, since either side may drop it whole or in pieces.
 */
export function droppedParts(ownership: Ownership, ty: Ty): Ty[] {
  if (!ownership.hasDestructor(ty)) return [];
  const content = boxedTy(ty);
  const isOpen =
    ty.kind === "adt" && ty.def.ast.kind === "struct" && !ty.def.crate.isLibrary && !ownership.hasImpl(ty, "Drop");
  const fields = isOpen ? nth(ty.def.variants, 0).fields.map((field) => ownership.fieldTy(ty, field)) : undefined;
  const parts = content ? [content] : ty.kind === "tuple" ? ty.elements : fields;
  return parts?.flatMap((part) => droppedParts(ownership, part)) ?? [ty];
}
