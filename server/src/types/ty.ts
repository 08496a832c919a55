// Types. Lifetimes and constants are types of their own kinds, so that one list holds any generic arguments.
import type { IntType } from "../../../shared/src/integers";
import type { AdtDef, AliasDef, ConstDef, Def, FnDef, TraitDef, VariantDef } from "../names/defs";
import type { Span } from "../syntax/span";
import type { Closure } from "./tree";

/** Compared by identity. Elided lifetimes, `impl Trait` arguments and a trait's `Self` are parameters too. */
export interface GenericParam {
  readonly kind: "type" | "lifetime" | "const";
  readonly id: number;
  readonly name: string;
  readonly owner: Def;
  /** A lifetime under `for<..>`, `Fn(..)` or `fn(..)`. It is among no item's generics. */
  readonly bound?: boolean;
}

/** Signatures, fields and written annotations keep their lifetimes. Inferred ones are `erased`; numbers are for `borrows/`. */
export interface Region {
  readonly kind: "region";
  readonly region: GenericParam | "static" | "erased" | number;
}

export type Ty =
  | { readonly kind: "bool" | "char" | "str" | "never" }
  | { readonly kind: "int"; readonly type: IntType }
  | { readonly kind: "float"; readonly bits: 32 | 64 }
  | { readonly kind: "tuple"; readonly elements: readonly Ty[] }
  | { readonly kind: "slice"; readonly element: Ty }
  | { readonly kind: "array"; readonly element: Ty; readonly length: Ty }
  | { readonly kind: "ref"; readonly region: Region; readonly mutable: boolean; readonly to: Ty }
  | { readonly kind: "pointer"; readonly mutable: boolean; readonly to: Ty }
  /** `Box`, `Int`, `Seq`, `Snapshot` and the like are structs of the library that are marked `#[builtin]`. */
  | { readonly kind: "adt"; readonly def: AdtDef; readonly args: readonly Ty[] }
  /** A type parameter or a const parameter. */
  | { readonly kind: "param"; readonly param: GenericParam }
  /** An associated type. `args` are those of its trait, `Self` first, then its own. */
  | { readonly kind: "projection"; readonly def: AliasDef; readonly args: readonly Ty[] }
  /** The type of a function item or of a tuple constructor. */
  | { readonly kind: "fnItem"; readonly def: FnDef | VariantDef; readonly args: readonly Ty[] }
  | { readonly kind: "fnPointer"; readonly params: readonly Ty[]; readonly result: Ty }
  /** `args` are those of the function that holds the closure. */
  | { readonly kind: "closure"; readonly closure: Closure; readonly args: readonly Ty[] }
  /** The `index`th `impl Trait` of a function's result, as callers see it. */
  | { readonly kind: "opaque"; readonly def: FnDef; readonly index: number; readonly args: readonly Ty[] }
  /** `Self` is written `!` in the bounds. */
  | { readonly kind: "dyn"; readonly bounds: readonly Predicate[]; readonly region: Region }
  | Region
  /** The value of a const argument. */
  | { readonly kind: "const"; readonly value: bigint }
  /** An inference variable. None is left in a finished tree. */
  | { readonly kind: "infer"; readonly id: number };

/** `args[0]` is `Self`. */
export interface TraitRef {
  readonly trait: TraitDef;
  readonly args: readonly Ty[];
}

export type Predicate =
  | ({ readonly kind: "trait" } & TraitRef)
  | { readonly kind: "equals"; readonly projection: Ty & { readonly kind: "projection" }; readonly ty: Ty }
  | { readonly kind: "outlives"; readonly longer: Ty; readonly shorter: Region };

/** A function or constant with an argument for each of its generic parameters, its owner's first. */
export interface Instance<D extends FnDef | ConstDef = FnDef> {
  readonly def: D;
  readonly args: readonly Ty[];
}

export interface Signature {
  readonly params: readonly Ty[];
  readonly result: Ty;
  /** The result type as written, or the function's name. */
  readonly resultSpan: Span;
}

export type Substitution = ReadonlyMap<GenericParam, Ty>;
