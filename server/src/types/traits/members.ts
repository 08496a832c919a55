// How the members of an impl correspond to those of its trait.
import { nth } from "../../../../shared/src/util";
import type { Def, MemberDef } from "../../names/defs";
import type { Declarations } from "../declarations";
import { fillArgs } from "./env";
import { componentsOf, ERASED, substitute } from "../subst";
import type { GenericParam, Ty } from "../ty";

/** Pairs each lifetime of `declared` with the one at the same position in `actual`. The first pairing stays. */
function pairLifetimes(declared: Ty, actual: Ty, pairs: Map<GenericParam, Ty>): void {
  if (declared.kind !== actual.kind) return;
  if (declared.kind === "region" && typeof declared.region === "object" && !pairs.has(declared.region)) {
    pairs.set(declared.region, actual);
  }
  const others = componentsOf(actual);
  componentsOf(declared).forEach((part, i) => others[i] && pairLifetimes(part, nth(others, i), pairs));
}

/** The trait's member, with arguments over the parameters of `member`. Missing when the two do not fit. */
export function implementedBy(
  decls: Declarations,
  member: MemberDef,
): { readonly def: MemberDef; readonly args: readonly Ty[] } | undefined {
  const ref = member.owner?.kind === "impl" ? decls.implTrait(member.owner) : undefined;
  const def = ref && decls.member(ref.trait, member.name, member.kind === "alias");
  if (!member.owner || !ref || def?.kind !== member.kind) return undefined;
  const own = decls.identity(member).slice(decls.generics(member.owner).length);
  if (def.kind !== "fn" || member.kind !== "fn") return { def, args: [...ref.args, ...own] };
  const args = fillArgs(decls, def, ref.args, own);
  if (!args) return undefined;
  const outer = decls.leading(ref.trait, ref.args);
  const pairs = new Map<GenericParam, Ty>();
  const [declared, actual] = [def, member].map((each): Ty => ({ kind: "fnPointer", ...decls.signature(each) })) as [
    Ty,
    Ty,
  ];
  pairLifetimes(substitute(declared, outer), actual, pairs);
  const params = decls.generics(def);
  return { def, args: args.map((arg, i) => (arg === ERASED ? (pairs.get(nth(params, i)) ?? arg) : arg)) };
}

/** What an impl's result type has in the place of each `impl Trait` of `method`, whose own result is `declared`. */
export function standIns(method: Def, declared: Ty, actual: Ty, found = new Map<number, Ty>()): Map<number, Ty> {
  if (declared.kind === "opaque" && declared.def === method) return found.set(declared.index, actual);
  const others = declared.kind === actual.kind ? componentsOf(actual) : [];
  componentsOf(declared).forEach((part, i) => others[i] && standIns(method, part, nth(others, i), found));
  return found;
}
