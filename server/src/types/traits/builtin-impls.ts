// The traits that the language implements by itself: `Sized`, `Copy`, the `Fn` family and auto traits.
import { nth } from "../../../../shared/src/util";
import type { TraitDef } from "../../names/defs";
import { isOfStd, isPortents } from "../../names/library/std-index";
import type { Declarations } from "../declarations";
import { attempt } from "../../syntax/diagnostic";
import { builtinOf, langTraitName } from "../lang";
import { substitute, substituteAll, substitutePredicate } from "../subst";
import type { Predicate, TraitRef, Ty } from "../ty";
import type { Table } from "../unify";
import { lowerType } from "../lower";

export const CLOSURE_KINDS = ["Fn", "FnMut", "FnOnce"] as const;

/** What a rule of the language says: holds given these goals, fails, cannot tell yet, or leaves it to impls. */
export type BuiltinAnswer = readonly Predicate[] | "no" | "stuck" | undefined;

/** The parameters and result of a closure, function item or function pointer. Not normalised. */
export function callSignature(decls: Declarations, ty: Ty): { params: readonly Ty[]; result: Ty } | undefined {
  if (ty.kind === "fnPointer") return ty;
  if (ty.kind !== "closure" && ty.kind !== "fnItem") return undefined;
  const substitution = decls.leading(ty.kind === "closure" ? ty.closure.owner : ty.def, ty.args);
  const { params, result } =
    ty.kind === "closure"
      ? { params: ty.closure.params.map((param) => param.ty), result: ty.closure.result }
      : decls.signature(ty.def);
  return { params: substituteAll(params, substitution), result: substitute(result, substitution) };
}

function each(trait: TraitDef, tys: readonly Ty[]): readonly Predicate[] {
  return tys.map((ty) => ({ kind: "trait", trait, args: [ty] }));
}

function ofCaptures(decls: Declarations, trait: TraitDef, ty: Ty & { readonly kind: "closure" }): BuiltinAnswer {
  if (ty.closure.isOpen) return "stuck";
  const held = ty.closure.captures.filter((capture) => capture.mode !== "snapshot").map((capture) => capture.ty);
  return each(trait, substituteAll(held, decls.leading(ty.closure.owner, ty.args)));
}

function isScalarLike(ty: Ty): boolean {
  return ["bool", "char", "int", "float", "never", "infer", "fnItem", "fnPointer"].includes(ty.kind);
}

/** The manual of std hides the fields that decide whether these types have a size. */
const UNSIZED = new Set(["CStr", "OsStr", "Path"]);
const ENDS_IN_ARGUMENT = new Set(
  "BufReader BufWriter Cell LineWriter ManuallyDrop Mutex RefCell RwLock UnsafeCell".split(" "),
);

function sized(decls: Declarations, trait: TraitDef, self: Ty): BuiltinAnswer {
  if (self.kind === "slice" || self.kind === "str" || self.kind === "dyn") return "no";
  if (self.kind === "param" || self.kind === "projection" || self.kind === "opaque") return "no";
  if (self.kind === "tuple") return each(trait, self.elements.slice(-1));
  if (self.kind !== "adt" || self.def.ast.kind !== "struct" || builtinOf(self) !== undefined) return [];
  if (isOfStd(self.def) && UNSIZED.has(self.def.name)) return "no";
  if (isOfStd(self.def) && ENDS_IN_ARGUMENT.has(self.def.name)) return each(trait, self.args);
  // A struct has a size when its last field has.
  const last = self.def.variants[0]?.fields.at(-1);
  if (!last || last.ast.type.kind === "ref" || last.ast.type.kind === "pointer") return [];
  // A field that cannot be read makes every use of the value unsupported, and need not stop a mention of the type.
  const written = (): Ty => lowerType(decls.site(self.def), last.ast.type);
  const tail = attempt(self.def.crate.isLazy ? written : () => decls.fieldType(last));
  return tail ? each(trait, [substitute(tail, decls.leading(self.def, self.args))]) : [];
}

function copy(decls: Declarations, trait: TraitDef, self: Ty, isCopy: boolean): BuiltinAnswer {
  if (self.kind === "tuple") return each(trait, self.elements);
  if (self.kind === "closure") return ofCaptures(decls, trait, self);
  if (self.kind === "never" || self.kind === "fnItem" || self.kind === "fnPointer" || self.kind === "infer") return [];
  // The library implements `Clone` for the rest, so that `clone` has a contract.
  if (!isCopy) return undefined;
  if (self.kind === "array") return each(trait, [self.element]);
  if (self.kind === "ref") return self.mutable ? "no" : [];
  return isScalarLike(self) || self.kind === "pointer" ? [] : undefined;
}

/** An auto trait holds of a type without an impl of its own when it holds of all its parts. */
export function autoImpl(decls: Declarations, trait: TraitDef, self: Ty): BuiltinAnswer {
  if (isScalarLike(self) || self.kind === "str") return [];
  if (self.kind === "tuple") return each(trait, self.elements);
  if (self.kind === "array" || self.kind === "slice") return each(trait, [self.element]);
  // The index has std's exceptions for pointers, such as `!Send`.
  if (self.kind === "ref" || (self.kind === "pointer" && isOfStd(trait))) return each(trait, [self.to]);
  if (self.kind === "closure") return ofCaptures(decls, trait, self);
  if (self.kind !== "adt") return "no";
  const substitution = decls.leading(self.def, self.args);
  const variants = self.def.crate.isLazy ? [] : self.def.variants;
  const fields = variants.flatMap((variant) => variant.fields.map(decls.fieldType));
  // The library leaves out the real fields of its types, so their arguments stand in.
  const hidden = (self.def.crate.isLibrary && !isPortents(self.def)) || self.def.crate.isLazy ? self.args : [];
  const parts = [...substituteAll(fields, substitution), ...hidden];
  return each(
    trait,
    parts.filter((part) => part.kind !== "region" && part.kind !== "const"),
  );
}

/** `normalize` may add goals of its own. The arguments of a callable are unified as soon as it is known. */
export function builtinImpl(
  decls: Declarations,
  table: Table,
  { trait, args }: TraitRef,
  normalize: (ty: Ty) => Ty,
): BuiltinAnswer {
  const self = table.shallow(nth(args, 0));
  if (trait.ast.modifiers.includes("alias")) {
    return decls.superPredicates(trait).map((bound) => substitutePredicate(bound, decls.leading(trait, args)));
  }
  const name = langTraitName(decls.program, trait);
  if (name === "Sized") return sized(decls, trait, self);
  if (name === "Copy" || name === "Clone") return copy(decls, trait, self, name === "Copy");
  if (name === "Tuple") return self.kind === "tuple" ? [] : "no";
  if (trait.name === "FnPtr" && trait.crate.isLibrary) return self.kind === "fnPointer" ? [] : "no";
  if (name === "FnGhost") {
    if (self.kind === "ref") return each(trait, [self.to]);
    if (self.kind === "closure") return self.closure.check === "ghost" ? [] : "no";
    if (self.kind === "fnItem") return self.def.kind === "variant" || self.def.spec.check === "ghost" ? [] : "no";
  }
  if (name !== "Fn" && name !== "FnMut" && name !== "FnOnce") return undefined;
  const signature = callSignature(decls, self);
  if (!signature) return undefined;
  if (self.kind === "fnItem" && self.def.kind === "fn" && self.def.ast.modifiers.includes("unsafe")) return "no";
  if (!table.unify(nth(args, 1), normalize({ kind: "tuple", elements: signature.params }))) return "no";
  if (self.kind !== "closure" || name === "FnOnce") return [];
  if (self.closure.isOpen) return "stuck";
  return CLOSURE_KINDS.indexOf(self.closure.kind) <= CLOSURE_KINDS.indexOf(name) ? [] : "no";
}
