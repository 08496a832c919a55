// The sort of each Rust type. Shared references, boxes, snapshots and ghost values have the sort of their content.
import { INT_TYPES } from "../../../../shared/src/integers";
import { memo, nth, unreachable } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { int, unwrap } from "../../logic/build";
import * as sorts from "../../logic/sorts";
import type { FnSymbol, Sort, Term } from "../../logic/term";
import type { VariantDef } from "../../names/defs";
import { unsupported } from "../../syntax/diagnostic";
import { spanText, type Span } from "../../syntax/span";
import { builtinOf } from "../../types/lang";
import { printTy } from "../../types/print";
import { tyKey } from "../../types/subst";
import type { GenericParam, Ty } from "../../types/ty";
import type { Theory } from "./theory";

export type AdtTy = Ty & { readonly kind: "adt" };
export type ClosureTy = Ty & { readonly kind: "closure" };

export const USIZE_SORT: Sort = sorts.machineSort(INT_TYPES.usize);

/** Only polymorphic recursion makes a type this large. */
const MAX_TYPE_KEY = 4000;

/** These outlast an edit to a body, and so do the solver's axioms for sequences of them. */
const parameterSort = derived((param: GenericParam): Sort => sorts.opaqueSort(printTy({ kind: "param", param })));

export function sortOf(theory: Theory, ty: Ty, span: Span): Sort {
  if (ty.kind === "int") return sorts.machineSort(ty.type);
  if (ty.kind === "bool") return sorts.BOOL;
  const key = ty.kind === "pointer" ? "pointer" : boundedKey(ty, span);
  return memo(theory.sorts, key, () => newSort(theory, ty, span));
}

export function boundedKey(ty: Ty, span: Span): string {
  const key = tyKey(ty);
  if (key.length > MAX_TYPE_KEY) unsupported(span, "a type here grows without bound through recursion");
  return key;
}

function newSort(theory: Theory, ty: Ty, span: Span): Sort {
  const of = (part: Ty): Sort => sortOf(theory, part, span);
  switch (ty.kind) {
    case "bool":
    case "int":
      return of(ty);
    case "char":
      return sorts.CHAR;
    case "float":
      return sorts.floatSort(ty.bits);
    case "str":
      return sorts.sizedSort(sorts.CHAR);
    case "tuple":
      return sorts.tupleSort(ty.elements.map(of));
    case "slice":
      return sorts.sizedSort(of(ty.element));
    case "array":
      return sorts.sizedSort(of(ty.element), arrayLength(theory, ty.length, span));
    case "ref":
      return ty.mutable ? sorts.borrowSort(of(ty.to)) : of(ty.to);
    case "adt":
      return adtSort(theory, ty, span);
    case "closure":
      return sorts.dataSort("closure", "closure", () => [
        {
          name: "closure",
          fields: captureTypes(theory, ty).map((field, index) => ({
            name: spanText(nth(ty.closure.captures, index).place.span),
            sort: of(field),
          })),
        },
      ]);
    case "fnItem":
      return sorts.UNIT;
    case "pointer":
      return sorts.opaqueSort("pointer");
    case "param":
      return parameterSort(ty.param);
    case "never":
    case "projection":
    case "opaque":
    case "dyn":
    case "fnPointer":
      return sorts.opaqueSort(printTy(ty));
    case "region":
    case "const":
    case "infer":
      throw new Error(`no value has the type ${printTy(ty)}`);
    default:
      return unreachable(ty);
  }
}

function adtSort(theory: Theory, ty: AdtTy, span: Span): Sort {
  const of = (index: number): Sort => sortOf(theory, nth(typeArguments(ty), index), span);
  switch (builtinOf(ty) ?? "") {
    case "int":
      return sorts.INT;
    case "real":
      return sorts.REAL;
    case "seq":
      return sorts.seqSort(of(0));
    case "map":
      return sorts.mapSort(of(0), of(1));
    case "vec":
      return sorts.sizedSort(of(0));
    case "box":
    case "snapshot":
    case "ghost":
      return of(0);
    default:
      break;
  }
  const contents = ty.def.crate.isLibrary && ty.def.spec.opaque ? contentsOf(theory, ty, span) : undefined;
  if (contents) return sorts.opaqueSort(printTy(ty), contents);
  if (!hasFields(ty) || !inhabited(theory, ty, new Set(), span)) return sorts.opaqueSort(printTy(ty));
  return sorts.dataSort(printTy(ty), ty.def.ast.kind === "enum" ? "enum" : "struct", () =>
    ty.def.variants.map((variant) => ({
      name: variant.name,
      fields: fieldTypes(theory, ty, variant).map((field, index) => ({
        name: nth(variant.fields, index).name,
        sort: sortOf(theory, field, span),
      })),
    })),
  );
}

/** A collection of the library may name an injective function `contents_logic`, by which it is compared. */
function contentsOf(theory: Theory, ty: AdtTy, span: Span): (() => FnSymbol) | undefined {
  const [def] = ty.def.crate.isLibrary ? theory.types.inherent(ty, "contents_logic") : [];
  if (def?.kind !== "fn" || !def.crate.isLibrary) return undefined;
  return () => theory.semantics.logicSymbol(theory, { instance: { def, args: ty.args } }, span);
}

/** Whether the values of a type are modelled by its variants and fields. */
export function hasFields(ty: AdtTy): boolean {
  const { def } = ty;
  return builtinOf(ty) === undefined && !def.spec.opaque && def.ast.kind !== "union" && def.variants.length > 0;
}

/** Whether a finite value can be built. An algebraic sort without one would make the logic inconsistent. */
function inhabited(theory: Theory, ty: Ty, open: Set<string>, span: Span): boolean {
  const holds = (part: Ty): boolean => inhabited(theory, part, open, span);
  if (ty.kind === "tuple") return ty.elements.every(holds);
  if (ty.kind === "ref") return holds(ty.to);
  if (ty.kind === "array") return holds(ty.element);
  if (ty.kind !== "adt") return true;
  const builtin = builtinOf(ty);
  if (builtin === "box" || builtin === "snapshot" || builtin === "ghost" || builtin === "map") {
    return holds(nth(typeArguments(ty), builtin === "map" ? 1 : 0));
  }
  if (!hasFields(ty)) return true;
  const key = boundedKey(ty, span);
  if (open.has(key)) return false;
  open.add(key);
  const result = ty.def.variants.some((variant) => fieldTypes(theory, ty, variant).every(holds));
  open.delete(key);
  return result;
}

/** The generic arguments that are types. */
export function typeArguments(ty: AdtTy): readonly Ty[] {
  return ty.args.filter(
    (arg) => arg.kind !== "region" && arg.kind !== "const" && !(arg.kind === "param" && arg.param.kind !== "type"),
  );
}

export function fieldTypes(theory: Theory, ty: AdtTy, variant: VariantDef): readonly Ty[] {
  const inside = theory.inside(ty.def, ty.args);
  return variant.fields.map((field) => inside.ty(theory.types.fieldType(field)));
}

export function captureTypes(theory: Theory, ty: ClosureTy): readonly Ty[] {
  const inside = theory.inside(ty.closure.owner, ty.args);
  return ty.closure.captures.map((capture) => inside.ty(capture.ty));
}

/** The element type of what is modelled as a sequence: slices, arrays, `Vec` and `Seq`. */
export function elementType(ty: Ty): Ty | undefined {
  if (ty.kind === "slice" || ty.kind === "array") return ty.element;
  const builtin = builtinOf(ty);
  return ty.kind === "adt" && (builtin === "vec" || builtin === "seq") ? typeArguments(ty)[0] : undefined;
}

/** The content of a `Box` or a `Ghost`, which own it. */
export function ownedContent(ty: Ty): Ty | undefined {
  const builtin = builtinOf(ty);
  return ty.kind === "adt" && (builtin === "box" || builtin === "ghost") ? typeArguments(ty)[0] : undefined;
}

export function constParameter(theory: Theory, param: GenericParam, sort: Sort): Term {
  return theory.unknown(`const parameter ${param.id}`, param.name, [], sort);
}

export function arrayLength(theory: Theory, length: Ty, span: Span): Term {
  if (length.kind === "const") return int(length.value);
  if (length.kind === "param") return unwrap(constParameter(theory, length.param, USIZE_SORT));
  return unsupported(span, `the array length \`${printTy(length)}\` is not a constant or a parameter`);
}
