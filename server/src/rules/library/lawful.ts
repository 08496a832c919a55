// Impls that std's own code believes, and that no contract checks: an iterator's provided methods, `FusedIterator`, and
// a specification of one of std's types. The library's contracts are false where such an impl is wrong.
import { must } from "../../../../shared/src/util";
import type { Def, ImplDef, TraitDef } from "../../names/defs";
import type { Diagnostic } from "../../syntax/diagnostic";
import { langMethod } from "../../types/lang";
import { printTy } from "../../types/print";
import type { Types } from "../../types/types";
import { error } from "../report";

/** Their contracts say less than the adaptors that call them rely on. */
const PARTLY_SPECIFIED: ReadonlySet<string> = new Set(["nth_back", "rfind", "reduce", "find_map", "min_by", "max_by"]);

/** No adaptor calls these, so an override needs only to keep the method's own contract. */
const UNUSED_BY_STD: ReadonlySet<string> = new Set([
  ...["peekable", "cycle", "flatten", "flat_map", "take_while", "skip_while", "map_while", "inspect", "scan"],
  ...["unzip", "partition", "rposition", "cmp", "partial_cmp", "eq", "ne", "lt", "le", "gt", "ge"],
]);

export function isStd(def: Def, ...names: readonly string[]): boolean {
  return def.crate.isLibrary && names.includes(def.name);
}

export function stdTrait({ program }: Types, path: string): TraitDef {
  const def = program.libraryItem(`std::${path}`, "type");
  return must(def.kind === "trait" ? def : undefined, `${path} to be a trait`);
}

export function isTrusted(impl: ImplDef): boolean {
  const methods = impl.members.filter((member) => member.kind === "fn");
  return impl.spec.trusted || (methods.length > 0 && methods.every((method) => method.spec.trusted));
}

/** The traits in whose terms the library states what std does. */
const SPECIFYING = /^(DeepModel|(Partial)?OrdLogic|Invariant|Resolve|.*Spec)$/;

/** The orphan rule lets a crate speak for `&T` and `Box<T>`, whose methods are std's and are never checked. */
export function checkForeignImpl(types: Types, impl: ImplDef): readonly Diagnostic[] {
  const { self, trait: ref } = types.implHeader(impl);
  if (!ref?.trait.crate.isLibrary || !SPECIFYING.test(ref.trait.name) || impl.spec.trusted) return [];
  if (self.kind !== "ref" && !(self.kind === "adt" && self.def.crate.isLibrary)) return [];
  const message = `nothing checks std's code for \`${printTy(self)}\` against this impl; implement \`${ref.trait.name}\` for a type of your own`;
  return [error(impl.span, "unsupported", message)];
}

/** Logic that is not prophetic can ask which values a `Subset` has. That must not tell the future of a borrow. */
export function checkSubsetImpl(types: Types, impl: ImplDef): readonly Diagnostic[] {
  const ref = types.implHeader(impl).trait;
  if (!ref || !isStd(ref.trait, "InhabitedInvariant")) return [];
  const invariant = { def: langMethod(types.program, "Invariant", "invariant"), args: ref.args };
  if (!types.env(impl).resolve(invariant).instance.def.spec.logic?.prophetic) return [];
  const message = "a `Subset` would show a prophetic invariant to all logic; remove `prophetic` from `invariant`";
  return [error(impl.span, "unsupported", message)];
}

/** `FusedIterator`, and the provided methods that adaptors call in place of `next`. */
export function checkIteratorImpl(types: Types, impl: ImplDef): readonly Diagnostic[] {
  const ref = types.implHeader(impl).trait;
  if (!ref || !isStd(ref.trait, "Iterator", "DoubleEndedIterator", "FusedIterator") || impl.spec.trusted) return [];
  const mayBe = (name: string): boolean =>
    types.env(impl).mayHold({ trait: stdTrait(types, `iter::${name}`), args: ref.args });
  if (!mayBe(ref.trait.name === "DoubleEndedIterator" ? "DoubleEndedIteratorSpec" : "IteratorSpec")) return [];
  if (ref.trait.name === "FusedIterator") {
    const message = "`fuse` believes this impl; prove it with an impl of `FusedIteratorSpec`, or mark it `#[trusted]`";
    return mayBe("FusedIteratorSpec") ? [] : [error(impl.span, "unsupported", message)];
  }
  return impl.members.flatMap((member) => {
    if (member.kind !== "fn" || member.spec.trusted || UNUSED_BY_STD.has(member.name)) return [];
    if (types.implemented(member)?.def.spec.ensures.length && !PARTLY_SPECIFIED.has(member.name)) return [];
    const message = `std builds other methods on \`${member.name}\`, which has no contract to check this one against; remove it, or mark it \`#[trusted]\``;
    return [error(member.span, "unsupported", message)];
  });
}
