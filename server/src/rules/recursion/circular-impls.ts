// An impl has to meet the supertraits and the bounds on its associated types. It may do so by a generic impl that asks
// for this very impl. Through its bound, the generic one can then reach its own members, with no recursion in sight.
import type { ImplDef, MemberDef } from "../../names/defs";
import { type Diagnostic, attempt } from "../../syntax/diagnostic";
import { printTy } from "../../types/print";
import { substitutePredicate } from "../../types/subst";
import type { Predicate, TraitRef } from "../../types/ty";
import type { Types } from "../../types/types";
import { behindBounds } from "./evidence";
import { isTotal } from "./graph";
import { checkInstanceLiars } from "./liars";
import { error } from "../report";

/** rustc finds the cycles among constants that it evaluates, which leaves those that promise something. */
function mustEnd(member: MemberDef): boolean {
  if (member.kind === "alias" || attempt(() => member.spec) === undefined) return false;
  return member.kind === "fn" ? isTotal(member) : member.crate.usesCreusot;
}

/** What code with the bound `ref` may take for granted beside it. */
function impliedBy(types: Types, { trait, args }: TraitRef): readonly Predicate[] {
  const substitution = types.substitution(trait, args);
  const onTypes = trait.members.flatMap((def) =>
    def.kind === "alias" ? types.declaredBounds({ kind: "projection", def, args: types.identity(def) }) : [],
  );
  return [...types.env(trait).predicates, ...onTypes].map((bound) => substitutePredicate(bound, substitution));
}

export function checkCircularImpl(types: Types, impl: ImplDef): readonly Diagnostic[] {
  const own = types.implHeader(impl).trait;
  if (own === undefined || impl.derived || impl.ast.modifiers.includes("negative")) return [];
  const env = types.env(impl);
  for (const { impl: other, ref } of behindBounds(types, env, impliedBy(types, own)).impls) {
    const evidence = other === impl || other.crate.isLibrary ? undefined : env.select(ref);
    if (evidence?.kind !== "impl") continue;
    const substitution = types.substitution(other, evidence.args);
    const bounds = types.predicates(other).map((bound) => substitutePredicate(bound, substitution));
    if (!behindBounds(types, env, bounds).impls.some((each) => each.impl === impl)) continue;
    const total = [...other.members, ...ref.trait.members].find(mustEnd);
    if (total) {
      const message = `this impl rests on that of \`${ref.trait.name}\` for \`${ref.args.slice(0, 1).map(printTy).join()}\`, which rests on this one, so \`${total.name}\` may depend on itself`;
      return [error(impl.span, "unsupported", message, [{ span: other.span, message: "the other impl" }])];
    }
    const liars = other.members.flatMap((def) =>
      def.kind === "fn"
        ? checkInstanceLiars(types, impl, {
            def,
            args: [...evidence.args, ...types.identity(def).slice(evidence.args.length)],
          })
        : [],
    );
    if (liars.length > 0) return liars;
  }
  return [];
}
