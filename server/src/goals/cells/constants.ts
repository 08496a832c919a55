// Each use of a constant makes new cells, although its value in logic is one. So a use gets new names for them.
import { nth } from "../../../../shared/src/util";
import { construct, select } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Ty } from "../../types/ty";
import { invariant, userImpl } from "../contracts/predicates";
import type { Point } from "../theory/places";
import { fieldTypes, sortOf } from "../theory/sorts";
import { holdsCellInPlace } from "./kinds";

export function anyValid({ at: { theory }, cursor, span }: Point, ty: Ty): Term {
  const value = cursor.fresh("constant", sortOf(theory, ty, span), span);
  cursor.assume(invariant(theory, ty, value, span), { kind: "type-invariant" }, span);
  return value;
}

/** The fields of a plain struct or tuple that hold no cell keep their values. */
export function withNewCells(point: Point, ty: Ty, value: Term): Term {
  const { theory } = point.at;
  if (!holdsCellInPlace(theory, ty)) return value;
  const { sort } = value;
  if (sort.kind !== "data" || sort.role === "enum" || userImpl(theory, "inv", ty) !== "none")
    return anyValid(point, ty);
  const fields =
    ty.kind === "adt" ? fieldTypes(theory, ty, nth(ty.def.variants, 0)) : ty.kind === "tuple" ? ty.elements : [];
  const ctor = nth(sort.constructors, 0);
  return construct(
    ctor,
    fields.map((field, index) => withNewCells(point, field, select(ctor, index, value))),
  );
}
