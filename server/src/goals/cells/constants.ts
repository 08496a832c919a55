// Each use of a constant makes new cells, although its value in logic is one. So a use gets new names for them.
import { nth } from "../../../../shared/src/util";
import { construct, select } from "../../logic/build";
import type { Term } from "../../logic/term";
import { unsupported } from "../../syntax/diagnostic";
import type { Ty } from "../../types/ty";
import { invariant, userImpl } from "../contracts/pearlite/predicates";
import type { Point } from "../theory/places";
import { fieldTypes, sortOf } from "../theory/sorts";
import type { Theory } from "../theory/theory";
import { holdsCellInPlace } from "./kinds";

/** Generic code takes two uses of a trait's constant to be equal, unless it can see that they hold cells. */
export function refuseHiddenCells(theory: Theory): void {
  const { def, types } = theory;
  const member = def.kind === "const" ? types.implemented(def) : undefined;
  if (def.kind !== "const" || !member || holdsCellInPlace(theory, types.constType(member.def))) return;
  if (!holdsCellInPlace(theory, theory.own.ty(types.constType(def)))) return;
  unsupported(
    def.span,
    `each use of \`${def.name}\` makes a new cell, which code that knows only its trait cannot tell`,
  );
}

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
