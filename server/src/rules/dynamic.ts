// Every type has values in logic, and `dyn Trait` implements its trait although no impl proves anything of it. So the
// trait may promise something only of calls that go to a real object. The type itself is refused, wherever it stands,
// since generic code can do with it what its user never writes.
import { nth } from "../../../shared/src/util";
import type { Def, FnDef, MemberDef, TraitDef } from "../names/defs";
import { type Diagnostic, attempt } from "../syntax/diagnostic";
import { langTrait, langTraitName } from "../types/lang";
import { printPredicate, printTy } from "../types/print";
import { componentsOf, sameTy, someTy, substitutePredicate } from "../types/subst";
import type { Predicate, TraitRef, Ty } from "../types/ty";
import type { Env, Types } from "../types/types";
import type { Mention } from "./mentions";
import { error } from "./report";

type Fault = readonly [code: string, message: string];

const RECEIVERS: ReadonlySet<string> = new Set(["Box", "Rc", "Arc", "Pin"]);

function promise(trait: TraitDef): MemberDef | undefined {
  return trait.members.find((member) => attempt(() => member.spec.logic && member.spec.ensures.length > 0));
}

function needsSize(types: Types, def: TraitDef | MemberDef): boolean {
  const sized = langTrait(types.program, "Sized");
  const self = nth(types.identity(def), 0);
  return types
    .env(def)
    .predicates.some((bound) => bound.kind === "trait" && bound.trait === sized && sameTy(nth(bound.args, 0), self));
}

function holdsSelf(ty: Ty, self: Ty): boolean {
  return ty.kind !== "projection" && (sameTy(ty, self) || componentsOf(ty).some((part) => holdsSelf(part, self)));
}

/** Why no object can have this method. The library's own signatures leave out some `Self: Sized`. */
function unfitMethod(types: Types, def: FnDef): string | undefined {
  if (!def.ast.hasSelf) return "takes no `self`";
  if (def.crate.isLibrary) return undefined;
  if (types.generics(def).some((param) => param.owner === def && param.kind !== "lifetime")) return "is generic";
  const { params, result } = types.signature(def);
  const self = nth(types.identity(def), 0);
  // Ghost code can have a `Snapshot` or a raw pointer with no object behind it.
  const isIndirect = (ty: Ty): boolean => ty.kind === "pointer" || (ty.kind === "adt" && !RECEIVERS.has(ty.def.name));
  if (someTy(nth(params, 0), isIndirect)) return "takes a `self` that cannot be dispatched on";
  return [...params.slice(1), result].some((ty) => holdsSelf(ty, self)) ? "takes or gives a `Self`" : undefined;
}

/** Rust's rules of dyn compatibility. Logic functions are erased, and do not count. */
function incompatibility(types: Types, trait: TraitDef): string | undefined {
  if (needsSize(types, trait)) return `\`${trait.name}\` needs \`Self: Sized\``;
  for (const member of trait.members) {
    const reason = attempt(() => {
      if (member.kind === "const") return "is a constant";
      if (member.spec.logic || needsSize(types, member)) return undefined;
      if (member.kind === "fn") return unfitMethod(types, member);
      return member.ast.generics.params.length > 0 ? "is a generic type" : undefined;
    });
    if (reason) return `\`${member.name}\` ${reason}`;
  }
  return undefined;
}

/** Generic code relies on the bounds of the associated types, which here no impl has met. */
function checkAssociated(types: Types, env: Env, { trait, args }: TraitRef): Fault | undefined {
  for (const def of trait.members) {
    if (def.kind !== "alias" || needsSize(types, def)) continue;
    const projection = { kind: "projection", def, args } as const;
    const value = env.normalize(projection);
    if (value.kind === "projection" && value.def === def && sameTy(value, projection)) {
      // A supertrait's type may be fixed in ways that are not followed here.
      return ["unsupported", `does not say what \`${def.name}\` is`];
    }
    const isSized = (bound: Predicate): boolean =>
      bound.kind === "trait" && langTraitName(types.program, bound.trait) === "Sized";
    const unmet = types.declaredBounds(projection).find((bound) => !isSized(bound) && !env.holds(bound));
    if (unmet) return ["unsupported", `needs \`${printPredicate(unmet)}\``];
  }
  return undefined;
}

/** Rust calls the object's own methods, even where generic code was proved with those of a blanket impl. */
function checkBlankets(types: Types, env: Env, { trait, args }: TraitRef): Fault | undefined {
  const overlaps = types.ownImpls(trait).some((impl) => {
    const { self } = types.implHeader(impl);
    if (self.kind !== "param" || impl.members.length + trait.members.length === 0) return false;
    const substitution = new Map([[self.param, nth(args, 0)]]);
    const bounds = types.predicates(impl).map((bound) => substitutePredicate(bound, substitution));
    return bounds.every((bound) => bound.kind !== "trait" || env.mayHold(bound));
  });
  return overlaps ? ["unsupported", `implements \`${trait.name}\` both as an object and by a blanket impl`] : undefined;
}

function faultOf(types: Types, env: Env, ref: TraitRef): Fault | undefined {
  const promised = promise(ref.trait);
  if (promised) {
    return [
      "dyn",
      `cannot be used, since no one proves the contract of \`${promised.name}\` for it; use a type parameter`,
    ];
  }
  const reason = incompatibility(types, ref.trait);
  if (reason) return [ref.trait.crate.isLibrary ? "unsupported" : "E0038", `is not a type, since ${reason}`];
  return checkAssociated(types, env, ref) ?? checkBlankets(types, env, ref);
}

export function checkDynamic(types: Types, def: Def, mentions: readonly Mention[]): readonly Diagnostic[] {
  for (const { ty, span } of mentions) {
    for (const bound of ty.kind === "dyn" ? types.declaredBounds(ty) : []) {
      if (bound.kind !== "trait" || !sameTy(nth(bound.args, 0), ty)) continue;
      const fault = faultOf(types, types.env(def), bound);
      if (fault) return [error(span, fault[0], `\`${printTy(ty)}\` ${fault[1]}`)];
    }
  }
  return [];
}
