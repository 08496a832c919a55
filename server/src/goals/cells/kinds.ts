// The types of std that share state, as the library marks them, and where they can be within other types.
import { memo, must, nth } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { and, apply, eq, forall, int, variable } from "../../logic/build";
import { INT } from "../../logic/sorts";
import type { Term } from "../../logic/term";
import { type FnDef, hasPrivateField, type TraitDef } from "../../names/defs";
import { associatedParts } from "../../rules/recursion/hooks";
import { Refusal } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { builtinOf, langTrait } from "../../types/lang";
import { componentsOf, someTy, tyKey } from "../../types/subst";
import type { Instance, Ty } from "../../types/ty";
import { method } from "../contracts/pearlite/predicates";
import type { Slot } from "../theory/memory";
import { type AdtTy, captureTypes, fieldTypes, sortOf, typeArguments } from "../theory/sorts";
import type { Theory } from "../theory/theory";

/** The traits of `std::cell::model`. */
type Marker = "Shared" | "Concurrent" | "Handle" | "Guard" | "Released" | "Witness";

const HOMES = /std\/(?:cell|rc|sync)\b/;
/** Past this many parts, a type is taken to hold anything. */
const MAX_PARTS = 2000;

function marker({ types }: Theory, name: Marker): TraitDef {
  const def = types.program.libraryItem(`std::cell::model::${name}`, "type");
  return must(def.kind === "trait" ? def : undefined, `the trait ${name}`);
}

export function isMarked(theory: Theory, ty: Ty, name: Marker): ty is AdtTy & { readonly marked?: true } {
  if (ty.kind !== "adt" || !ty.def.crate.isLibrary || !HOMES.test(ty.def.span.anchor.file)) return false;
  return theory.env.select({ trait: marker(theory, name), args: [ty] })?.kind === "impl";
}

/** A function of a marker, by default its first, for a type that has it. */
export function markedMethod(theory: Theory, ty: Ty, name: Marker, own?: string): Instance | undefined {
  if (!isMarked(theory, ty, name)) return undefined;
  const def = marker(theory, name).members.find(
    (member): member is FnDef => member.kind === "fn" && member.name === (own ?? member.name),
  );
  return theory.env.resolve(method(theory, must(def), [ty])).instance;
}

function associated(theory: Theory, ty: Ty, name: string): Ty {
  const def = marker(theory, "Shared").members.find((member) => member.name === name);
  return theory.normalize({ kind: "projection", def: must(def?.kind === "alias" ? def : undefined), args: [ty] });
}

/** The type that names the same cells: `Rc<T>` for a `Weak<T>`, and otherwise the type itself. */
export function familyOf(theory: Theory, cell: Ty): Ty {
  return associated(theory, cell, "Family");
}

export function contentOf(theory: Theory, cell: Ty): Ty {
  return associated(theory, cell, "Content");
}

export function contentSlot(theory: Theory, cell: Ty, span: Span): Slot {
  const sort = sortOf(theory, contentOf(theory, cell), span);
  return { key: tyKey(cell), label: "content", sort, cell, concurrent: isMarked(theory, cell, "Concurrent") };
}

export function countSlot(theory: Theory, kind: Ty): Slot {
  const label = kind.kind === "adt" ? kind.def.name.toLowerCase() : "count";
  return { key: tyKey(kind), label, sort: INT, concurrent: isMarked(theory, kind, "Concurrent") };
}

/** Whether it may stand for any type at all. */
export function isAbstract(ty: Ty): boolean {
  if (ty.kind === "param") return ty.param.kind === "type";
  return ty.kind === "projection" || ty.kind === "opaque" || ty.kind === "dyn" || ty.kind === "fnPointer";
}

/** A dependency's private field may be of any type, and so have any destructor. */
export function hasHiddenField(ty: Ty): boolean {
  return ty.kind === "adt" && ty.def.crate.isLazy && hasPrivateField(ty.def);
}

function isSized({ env, types }: Theory, ty: Ty): boolean {
  return env.holds({ kind: "trait", trait: langTrait(types.program, "Sized"), args: [ty] });
}

function headOf(ty: Ty): string {
  if (ty.kind === "adt") return String(ty.def.id);
  return ty.kind === "int" ? ty.type.name : ty.kind;
}

function mayUnify(a: Ty, b: Ty): boolean {
  const isOpen = (ty: Ty): boolean => ty.kind === "param" || isAbstract(ty);
  if (isOpen(a) || isOpen(b)) return true;
  if (headOf(a) !== headOf(b)) return false;
  const [left, right] = [componentsOf(a), componentsOf(b)];
  return left.length === right.length && left.every((part, index) => mayUnify(part, nth(right, index)));
}

/** Whether two types can be views of one cell: by instantiation, by unsizing, or as a `Cell` of an array and an element. */
export function mayAlias(theory: Theory, a: Ty, b: Ty): boolean {
  if (headOf(a) !== headOf(b)) return false;
  const [left, right] = [contentOf(theory, a), contentOf(theory, b)];
  return mayUnify(a, b) || [left, right].some((ty) => ty.kind === "array" || !isSized(theory, ty));
}

const numbers = derived((_: Theory) => new Map<string, number>());

/** The identity of the cell, which moves with it. Cells whose types cannot be one have different names. */
export function nameOf(theory: Theory, ty: Ty, value: Term): Term {
  const header = { name: "cell", params: [value.sort], result: INT };
  const symbol = theory.symbol(`name of ${tyKey(ty)}`, header, (self) => {
    const family = familyOf(theory, ty);
    const [content] = family.kind === "adt" ? typeArguments(family) : [];
    const any = variable("cell", value.sort);
    const name = apply(self, [any]);
    const tag = (level: string, key: string): Term => {
      const known = numbers(theory);
      return eq(theory.unknown(`cell ${level}`, level, [name], INT), int(memo(known, key, () => known.size)));
    };
    const isRigid = content && !isAbstract(content) && content.kind !== "array" && isSized(theory, content);
    const isGround = isRigid && !someTy(family, (part) => part.kind === "param" || isAbstract(part));
    const tags = [
      tag("kind", headOf(family)),
      ...(isRigid ? [tag("outer_type", headOf(content))] : []),
      ...(isGround ? [tag("type", tyKey(family))] : []),
    ];
    return { axioms: [forall([any], and(...tags), [[name]])] };
  });
  return apply(symbol, [value]);
}

/** The types of what a value stores or points to. `undefined` when they cannot be read. */
export function partsOf(theory: Theory, ty: Ty): readonly Ty[] | undefined {
  try {
    if (ty.kind === "closure") return captureTypes(theory, ty);
    if (ty.kind !== "adt") return ty.kind === "fnItem" || isAbstract(ty) ? [] : componentsOf(ty);
    if (builtinOf(ty) === "ghost" || builtinOf(ty) === "snapshot") return [];
    if (ty.def.crate.isLibrary) return [...typeArguments(ty), ...associatedParts(theory.types, theory.env, ty)];
    return ty.def.variants.flatMap((variant) => fieldTypes(theory, ty, variant));
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** All that can be reached from a value of some type. */
export interface Reach {
  /** The cells, by the keys of their families. */
  readonly cells: ReadonlyMap<string, Ty>;
  readonly guards: readonly Ty[];
  /** Some part forgets the type of what it holds, as `dyn` does. */
  readonly hides: boolean;
  /** Some part could not be read, so the lists are not complete. */
  readonly partial: boolean;
  readonly parts: readonly Ty[];
}

const reaches = derived((_: Theory) => new Map<string, Reach>());

export function reachOf(theory: Theory, whole: Ty): Reach {
  return memo(reaches(theory), tyKey(whole), () => {
    const seen = new Map([[tyKey(whole), whole]]);
    const found = { cells: new Map<string, Ty>(), guards: [] as Ty[], hides: false, partial: false };
    for (const ty of seen.values()) {
      const parts = seen.size > MAX_PARTS || tyKey(ty).length > MAX_PARTS ? undefined : partsOf(theory, ty);
      found.partial ||= !parts;
      found.hides ||= !parts || ty.kind === "dyn" || ty.kind === "opaque";
      if (isMarked(theory, ty, "Shared")) found.cells.set(tyKey(familyOf(theory, ty)), familyOf(theory, ty));
      if (isMarked(theory, ty, "Guard")) found.guards.push(ty);
      for (const part of parts ?? []) seen.set(tyKey(part), part);
    }
    return { ...found, parts: [...seen.values()] };
  });
}

/** Whether a cast gives a type that no longer tells which cells and guards the value holds. */
export function disguises(theory: Theory, from: Ty, to: Ty): boolean {
  const [before, after] = [reachOf(theory, from), reachOf(theory, to)];
  if (after.hides) return before.partial || before.cells.size + before.guards.length > 0;
  return [...before.cells.keys()].some((key) => !after.cells.has(key));
}

/** Whether a copy of the value's bits, as each use of a constant is, has cells of its own. */
export function holdsCellInPlace(theory: Theory, ty: Ty): boolean {
  if (ty.kind !== "adt" && ty.kind !== "tuple" && ty.kind !== "array") return false;
  const seen = new Map<string, Ty>([[tyKey(ty), ty]]);
  for (const part of seen.values()) {
    if (seen.size > MAX_PARTS || isMarked(theory, part, "Shared")) return true;
    if (part.kind === "ref" || part.kind === "pointer" || builtinOf(part) === "vec") continue;
    if (part.kind === "adt" && part.def.crate.isLibrary && part.def.name === "PhantomData") continue;
    for (const next of partsOf(theory, part) ?? []) seen.set(tyKey(next), next);
  }
  return false;
}
