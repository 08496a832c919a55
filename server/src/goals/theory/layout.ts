// Sizes and alignments, where Rust guarantees them on a 64-bit target. Any other is some unknown number.
import { INT_TYPES } from "../../../../shared/src/integers";
import { add, and, apply, FALSE, int, ite, le, op, ZERO } from "../../logic/build";
import { BOOL, INT } from "../../logic/sorts";
import type { Term } from "../../logic/term";
import { hasPrivateField } from "../../names/defs";
import { builtinOf, isLangAdt, langTrait } from "../../types/lang";
import { printTy } from "../../types/print";
import { tyKey } from "../../types/subst";
import type { Ty } from "../../types/ty";
import { arrayLength, fieldTypes, typeArguments } from "./sorts";
import type { Theory } from "./theory";
import { lengthOf } from "./values";

export function layout(theory: Theory, measure: "size" | "align", ty: Ty): Term {
  const bytes = primitiveSize(theory, ty);
  // The alignment of 128-bit integers depends on the target.
  if (bytes !== undefined && (measure === "size" || bytes < 16)) return int(measure === "size" ? bytes : bytes || 1);
  if (ty.kind === "array") {
    const each = layout(theory, measure, ty.element);
    return measure === "size" ? op("mul", arrayLength(theory, ty.length, theory.def.span), each) : each;
  }
  const header = { name: `${measure}_of::<${printTy(ty)}>`, params: [], result: INT };
  const symbol = theory.symbol(`${measure} ${tyKey(ty)}`, header, (self) => {
    const value = apply(self, []);
    // No upper bound on a size: a generic type may stand for an array too large to exist outside ghost code.
    const room = (group: readonly Ty[]): Term =>
      le(
        group.reduce((sum, field) => add(sum, layout(theory, "size", field)), ZERO),
        value,
      );
    const aligned = (): Term[] => alignedFields(theory, ty).map((field) => le(layout(theory, "align", field), value));
    const limit =
      measure === "size" ? fieldGroups(theory, ty).map(room) : [le(value, int(INT_TYPES.isize.max)), ...aligned()];
    return { axioms: [and(le(int(measure === "size" ? 0 : 1), value), ...limit)] };
  });
  return apply(symbol, []);
}

/** The groups of fields that a value must have room for, side by side. The library's fields are not the real ones. */
function fieldGroups(theory: Theory, ty: Ty): (readonly Ty[])[] {
  if (ty.kind === "tuple") return [ty.elements];
  if (ty.kind === "adt" && ty.def.crate.isLibrary && ty.def.name === "Atomic") return [typeArguments(ty)];
  if (ty.kind !== "adt" || ty.def.crate.isLibrary || ty.def.ast.kind === "union") return [];
  // A dependency's private field is only a stand-in, and the real one may take no room.
  if (ty.def.crate.isLazy && hasPrivateField(ty.def)) return [];
  const groups = ty.def.variants.map((variant) => fieldTypes(theory, ty, variant));
  // An enum need keep no room for a variant that cannot be built.
  return ty.def.ast.kind === "struct"
    ? groups
    : groups.filter((group) => group.every((each) => hasValues(theory, each, 4)));
}

/** A struct is at least as aligned as each of its fields, unless it is packed. */
function alignedFields(theory: Theory, ty: Ty): readonly Ty[] {
  const isPlain = ty.kind === "adt" && ty.def.ast.kind === "struct" && !ty.def.repr.includes("packed");
  return isPlain ? fieldGroups(theory, ty).flat() : [];
}

function hasValues(theory: Theory, ty: Ty, depth: number): boolean {
  if (["bool", "char", "int", "float", "pointer"].includes(ty.kind)) return true;
  if (depth === 0 || (ty.kind === "adt" && ty.def.ast.kind !== "struct")) return false;
  return fieldGroups(theory, ty).some((group) => group.every((each) => hasValues(theory, each, depth - 1)));
}

/** A number of bytes that each value of the type is sure to take. */
export function leastSize(theory: Theory, ty: Ty, depth = 3): bigint {
  const known = primitiveSize(theory, ty);
  if (known !== undefined) return BigInt(known);
  const name = ty.kind === "adt" && ty.def.crate.isLibrary ? ty.def.name : "";
  if (ty.kind === "ref" || ["Box", "Vec", "String", "Rc", "Arc"].includes(name)) return 8n;
  if (depth === 0) return 0n;
  const of = (part: Ty): bigint => leastSize(theory, part, depth - 1);
  if (ty.kind === "array") return ty.length.kind === "const" ? ty.length.value * of(ty.element) : 0n;
  const isOption = ty.kind === "adt" && name === "Option";
  const groups = isOption
    ? [[], typeArguments(ty)].filter((group) => group.every((each) => hasValues(theory, each, 4)))
    : fieldGroups(theory, ty);
  const sizes = groups.map((group) => group.reduce((sum, field) => sum + of(field), 0n));
  // Two variants have to be told apart.
  return sizes.reduce((most, size) => (size > most ? size : most), sizes.length > 1 ? 1n : 0n);
}

export function sizeOfValue(theory: Theory, ty: Ty, value: Term): Term {
  if (ty.kind === "slice") return op("mul", lengthOf(value), layout(theory, "size", ty.element));
  if (isThin(theory, ty)) return layout(theory, "size", ty);
  const size = theory.unknown(`size ${tyKey(ty)}`, "size_of_val", [value], INT);
  return ite(le(ZERO, size), size, ZERO);
}

/** False of a type whose size tells its layout. Unknown of any other, as a parameter may yet stand for either kind. */
export function hidesType(theory: Theory, ty: Ty): Term {
  if (ty.kind === "slice" || ty.kind === "str" || isThin(theory, ty)) return FALSE;
  return theory.unknown(`hides ${tyKey(ty)}`, "hides_type", [], BOOL);
}

function primitiveSize(theory: Theory, ty: Ty): number | undefined {
  const { program } = theory.types;
  if (ty.kind === "bool") return 1;
  if (ty.kind === "char") return 4;
  if (ty.kind === "int") return ty.type.bits / 8;
  if (ty.kind === "float") return ty.bits / 8;
  if (ty.kind === "tuple" && ty.elements.length === 0) return 0;
  if (ty.kind === "pointer") return isThin(theory, ty.to) ? 8 : undefined;
  if (isLangAdt(program, ty, "PhantomData")) return 0;
  const optional = ty.kind === "adt" && isLangAdt(program, ty, "Option") ? typeArguments(ty)[0] : ty;
  const boxed = optional?.kind === "adt" && builtinOf(optional) === "box" ? typeArguments(optional)[0] : undefined;
  const target = optional?.kind === "ref" ? optional.to : boxed;
  if (target) return isThin(theory, target) ? 8 : undefined;
  if (ty.kind !== "adt" || ty.def.crate.isLibrary || ty.def.ast.kind !== "struct") return undefined;
  return ty.def.repr.length === 0 && ty.def.variants.every(({ fields }) => fields.length === 0) ? 0 : undefined;
}

function isThin(theory: Theory, target: Ty): boolean {
  return theory.env.holds({ kind: "trait", trait: langTrait(theory.types.program, "Sized"), args: [target] });
}
