// The bounds that may be assumed: those in scope with all that they imply, and those that a type carries with it.
import { memo, nth } from "../../../../shared/src/util";
import { Findings } from "../../db/queries";
import type { Def } from "../../names/defs";
import { unsupported } from "../../syntax/diagnostic";
import type { Declarations } from "../declarations";
import { predicateKey, substitutePredicate } from "../subst";
import type { Predicate, Ty } from "../ty";

/** How many bounds may follow from one list of bounds. */
const MAX_IMPLIED = 10_000;

/** The predicates with those of their supertraits, each once. */
export function elaborate(decls: Declarations, predicates: readonly Predicate[]): Predicate[] {
  const [all, seen] = [[] as Predicate[], new Set<string>()];
  const add = (predicate: Predicate): void => {
    // Keys ignore lifetimes, so outlives bounds cannot be told apart by them.
    if (predicate.kind !== "outlives" && seen.size === seen.add(predicateKey(predicate)).size) return;
    all.push(predicate);
  };
  predicates.forEach(add);
  for (const predicate of all) {
    if (predicate.kind !== "trait") continue;
    const implied = decls.superPredicates(predicate.trait);
    if (implied.length === 0) continue;
    if (all.length > MAX_IMPLIED) unsupported(predicate.trait.span, `more than ${MAX_IMPLIED} implied bounds`);
    const substitution = decls.leading(predicate.trait, predicate.args);
    for (const each of implied) add(substitutePredicate(each, substitution));
  }
  return all;
}

function declaredOn(decls: Declarations, ty: Ty): readonly Predicate[] {
  if (ty.kind === "dyn") return ty.bounds.map((bound) => withSelf(bound, ty));
  if (ty.kind !== "projection" && ty.kind !== "opaque") return [];
  const substitution = decls.leading(ty.def, ty.args);
  const bounds = ty.kind === "opaque" ? nth(decls.opaques(ty.def), ty.index) : decls.aliasBounds(ty.def);
  const own = bounds.map((bound) => substitutePredicate(bound, substitution));
  // `type A: Trait<B: Bound>` also bounds `A::B`.
  return ty.kind === "projection" ? [...own, ...declaredOn(decls, nth(ty.args, 0))] : own;
}

/** What holds of an associated, opaque or `dyn` type wherever it is well formed. Not normalised. */
export function carriedBounds(decls: Declarations, ty: Ty): readonly Predicate[] {
  const declared = declaredOn(decls, ty);
  return declared.length === 0 ? declared : elaborate(decls, declared);
}

/** A bound of a `dyn` type, as what it asks of the type `self` that is coerced to it. */
export function withSelf(bound: Predicate, self: Ty): Predicate {
  if (bound.kind === "trait") return { ...bound, args: bound.args.with(0, self) };
  if (bound.kind === "outlives") return bound;
  return { ...bound, projection: { ...bound.projection, args: bound.projection.args.with(0, self) } };
}

/** The bounds in scope within one item, by their trait or associated type. */
export class Assumptions {
  private readonly index = new Map<Def, Predicate[]>();
  /** The goals without variables that are known to hold here. */
  readonly proved = new Findings();

  constructor(readonly predicates: readonly Predicate[]) {
    for (const predicate of predicates) {
      if (predicate.kind === "outlives") continue;
      memo(this.index, predicate.kind === "trait" ? predicate.trait : predicate.projection.def, () => []).push(
        predicate,
      );
    }
  }

  about(def: Def): readonly Predicate[] {
    return this.index.get(def) ?? [];
  }
}
