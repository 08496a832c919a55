// The library items that the compiler knows, and the primitive types.
import { INT_TYPES, type IntName } from "../../../shared/src/integers";
import { must } from "../../../shared/src/util";
import type { AdtDef, AliasDef, Def, FnDef, Program, TraitDef, VariantDef } from "../names/defs";
import { ERASED } from "./subst";
import type { Ty } from "./ty";

const OPS = [
  ...["Add", "Sub", "Mul", "Div", "Rem", "BitAnd", "BitOr", "BitXor", "Shl", "Shr"],
  ...["AddAssign", "SubAssign", "MulAssign", "DivAssign", "RemAssign"],
  ...["BitAndAssign", "BitOrAssign", "BitXorAssign", "ShlAssign", "ShrAssign"],
  ...["Neg", "Not", "Deref", "DerefMut", "Index", "IndexMut", "Drop", "Fn", "FnMut", "FnOnce"],
] as const;
const LOGIC_OPS = [
  "AddLogic",
  "SubLogic",
  "MulLogic",
  "DivLogic",
  "RemLogic",
  "NegLogic",
  "IndexLogic",
  "Fin",
] as const;

function within<Name extends string>(module: string, names: readonly Name[]): Record<Name, string> {
  return Object.fromEntries(names.map((name) => [name, `${module}::${name}`])) as Record<Name, string>;
}

const TRAITS = {
  ...within("std::ops", OPS),
  ...within("std::marker", ["Copy", "Sized", "Send", "Sync", "Tuple"]),
  ...within("std::clone", ["Clone"]),
  ...within("std::cmp", ["PartialEq", "PartialOrd"]),
  ...within("std::convert", ["From"]),
  ...within("std::iter", ["Iterator", "IntoIterator"]),
  ...within("creusot_std::logic::ops", LOGIC_OPS),
  ...within("creusot_std::logic", ["PartialOrdLogic", "OrdLogic", "WellFounded"]),
  ...within("creusot_std::model", ["View", "DeepModel"]),
  ...within("creusot_std::invariant", ["Invariant"]),
  ...within("creusot_std::resolve", ["Resolve"]),
  ...within("creusot_std::ghost", ["FnGhost"]),
  ...within("creusot_std::std::iter", ["IteratorSpec"]),
  ...within("creusot_std::std::ops", ["FnOnceExt", "FnMutExt", "FnExt", "RangeInclusiveExt"]),
};

const ADTS = {
  ...within("std::ops", ["Range", "RangeInclusive", "RangeFrom", "RangeTo", "RangeToInclusive", "RangeFull"]),
  ...within("std::ops", ["ControlFlow"]),
  ...within("std::rt", ["Unread"]),
  ...within("std::thread", ["LocalKey"]),
  ...within("std::option", ["Option"]),
  ...within("std::result", ["Result"]),
  ...within("std::boxed", ["Box"]),
  ...within("std::marker", ["PhantomData"]),
  ...within("creusot_std::logic", ["Int", "Seq", "Mapping"]),
  ...within("creusot_std::snapshot", ["Snapshot"]),
  ...within("creusot_std::ghost", ["Ghost"]),
};

const FUNCTIONS = {
  ...within("creusot_std::invariant", ["inv"]),
  ...within("creusot_std::resolve", ["resolve", "structural_resolve"]),
};

export type LangTrait = keyof typeof TRAITS;
export type LangAdt = keyof typeof ADTS;
export type LangFn = keyof typeof FUNCTIONS;

function item<Kind extends Def["kind"]>(program: Program, path: string, kind: Kind): Def & { readonly kind: Kind } {
  const def = program.libraryItem(path, kind === "fn" ? "value" : "type");
  if (def.kind !== kind) throw new Error(`the library's ${path} is a ${def.kind}, not a ${kind}`);
  return def as Def & { readonly kind: Kind };
}

export function langTrait(program: Program, name: LangTrait): TraitDef {
  return item(program, TRAITS[name], "trait");
}

export function langAdt(program: Program, name: LangAdt): AdtDef {
  return item(program, ADTS[name], "adt");
}

export function langFn(program: Program, name: LangFn): FnDef {
  return item(program, FUNCTIONS[name], "fn");
}

export function langMethod(program: Program, trait: LangTrait, name: string): FnDef {
  const member = langTrait(program, trait).members.find((each) => each.name === name);
  return must(member?.kind === "fn" ? member : undefined, `the library to declare ${trait}::${name}`);
}

export function langAlias(program: Program, trait: LangTrait, name: string): AliasDef {
  const member = langTrait(program, trait).members.find((each) => each.name === name);
  return must(member?.kind === "alias" ? member : undefined, `the library to declare ${trait}::${name}`);
}

export function langVariant(program: Program, adt: LangAdt, name: string): VariantDef {
  const variant = langAdt(program, adt).variants.find((each) => each.name === name);
  return must(variant, `the library to declare ${adt}::${name}`);
}

/** Which known trait this is, if any. Asking loads nothing for a trait that is not one of them. */
export function langTraitName(program: Program, trait: TraitDef): LangTrait | undefined {
  if (!trait.crate.isLibrary || !Object.hasOwn(TRAITS, trait.name)) return undefined;
  const name = trait.name as LangTrait;
  return langTrait(program, name) === trait ? name : undefined;
}

export function isLangAdt(program: Program, ty: Ty, name: LangAdt): boolean {
  return ty.kind === "adt" && ty.def.crate.isLibrary && ty.def.name === name && ty.def === langAdt(program, name);
}

/** The `#[builtin]` name of a library type: "int", "real", "seq", "map", "box", "snapshot", "ghost", "vec" and so on. */
export function builtinOf(ty: Ty): string | undefined {
  return ty.kind === "adt" && ty.def.crate.isLibrary ? ty.def.spec.builtin : undefined;
}

export const BOOL: Ty = { kind: "bool" };
export const CHAR: Ty = { kind: "char" };
export const STR: Ty = { kind: "str" };
export const NEVER: Ty = { kind: "never" };
export const UNIT: Ty = { kind: "tuple", elements: [] };
export const USIZE: Ty = intTy("usize");

export function intTy(name: IntName): Ty {
  return { kind: "int", type: INT_TYPES[name] };
}

export function refTy(to: Ty, mutable = false): Ty {
  return { kind: "ref", region: ERASED, mutable, to };
}

export function langTy(program: Program, name: LangAdt, ...args: readonly Ty[]): Ty {
  return { kind: "adt", def: langAdt(program, name), args };
}

export function isUnit(ty: Ty): boolean {
  return ty.kind === "tuple" && ty.elements.length === 0;
}
