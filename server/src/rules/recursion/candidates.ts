// The impls that may apply once the parameters in a use are known. A cycle can close at an instance that no one writes.
import type { MemberDef } from "../../names/defs";
import { headOf } from "../../types/traits/impls";
import { attempt } from "../../syntax/diagnostic";
import { componentsOf, isAbstract } from "../../types/subst";
import type { GenericParam, Ty } from "../../types/ty";
import type { Types } from "../../types/types";

/** Whether the two may be equal. Notes what the parameters of `pattern` then stand for. */
function mayMatch(pattern: Ty, ty: Ty, found: Map<GenericParam, Ty>): boolean {
  if (pattern.kind === "param" && !(found.has(pattern.param) && isAbstract(ty))) found.set(pattern.param, ty);
  if (isAbstract(pattern) || isAbstract(ty) || pattern.kind === "region") return true;
  const parts = componentsOf(ty);
  return (
    headOf(pattern) === headOf(ty) && componentsOf(pattern).every((part, i) => mayMatch(part, parts[i] ?? part, found))
  );
}

/** What the users' impls may put for a member of a trait. A parameter that the use does not decide stays as it is. */
export function candidatesFor<D extends MemberDef>(
  types: Types,
  { def, args }: { readonly def: D; readonly args: readonly Ty[] },
): readonly { readonly def: D; readonly args: readonly Ty[] }[] {
  if (def.owner?.kind !== "trait") return [];
  return types.ownImpls(def.owner).flatMap((impl) => {
    const member = impl.members.find((each): each is D => each.kind === def.kind && each.name === def.name);
    const declared = member && attempt(() => types.implemented(member));
    const found = new Map<GenericParam, Ty>();
    if (!member || !declared?.args.every((pattern, i) => mayMatch(pattern, args[i] ?? pattern, found))) return [];
    const known = types.identity(member).map((arg) => (arg.kind === "param" ? (found.get(arg.param) ?? arg) : arg));
    return [{ def: member, args: known }];
  });
}
