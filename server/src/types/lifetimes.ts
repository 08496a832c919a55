// Whether the signature of an impl's method is as general in its lifetimes as the trait's. Callers are borrow-checked
// against the trait's signature and the body against the impl's, so the one must follow from the other.
import { memo, nth } from "../../../shared/src/util";
import { regionsIn } from "./lower";
import { componentsOf, someTy } from "./subst";
import type { GenericParam, Predicate, Region, Ty } from "./ty";

type Lifetime = Region["region"];

/** Edges from each lifetime to those that it outlives. */
class Outlives {
  readonly edges = new Map<Lifetime, Set<Lifetime>>();

  add(longer: Lifetime, shorter: Lifetime): void {
    memo(this.edges, longer, () => new Set<Lifetime>()).add(shorter);
  }

  addBounds(predicates: readonly Predicate[]): void {
    for (const bound of predicates) {
      if (bound.kind === "outlives")
        for (const { region } of regionsIn([bound.longer])) this.add(region, bound.shorter.region);
    }
  }

  /** What the existence of a value of the type implies. */
  addImplied(ty: Ty): void {
    someTy(ty, (part) => {
      if (part.kind === "ref") for (const { region } of regionsIn([part.to])) this.add(region, part.region.region);
      return false;
    });
  }

  /** What `sub` being a subtype of `sup` needs. They are equal up to lifetimes. Structs and enums count as covariant. */
  addSubtype(sub: Ty, sup: Ty, invariant: boolean): void {
    if (sub.kind === "region" && sup.kind === "region") {
      this.add(sub.region, sup.region);
      if (invariant) this.add(sup.region, sub.region);
    }
    const [mutable, others] = [(sub.kind === "ref" || sub.kind === "pointer") && sub.mutable, componentsOf(sup)];
    componentsOf(sub).forEach((part, i) => {
      // The lifetime of a `&mut` itself is covariant, and so is that of an object behind one.
      const fixed = invariant || (mutable && part.kind !== "region" && part.kind !== "dyn");
      if (i < others.length) this.addSubtype(part, nth(others, i), fixed);
    });
  }

  reachedFrom(start: Lifetime, through: (lifetime: Lifetime) => boolean): Set<Lifetime> {
    const reached = new Set([start]);
    for (const at of reached)
      if (at === start || through(at)) for (const next of this.edges.get(at) ?? []) reached.add(next);
    return reached;
  }
}

export interface Arrow {
  readonly params: readonly Ty[];
  readonly result: Ty;
  readonly bounds: readonly Predicate[];
}

/** `chosen` are the lifetimes of the impl's method, which each call may pick. `header` are the types of its impl. */
export function isAsGeneral(
  actual: Arrow,
  declared: Arrow,
  chosen: ReadonlySet<GenericParam>,
  header: readonly Ty[],
): boolean {
  const [needed, known] = [new Outlives(), new Outlives()];
  declared.params.forEach((param, i) => needed.addSubtype(param, nth(actual.params, i), false));
  needed.addSubtype(actual.result, declared.result, false);
  needed.addBounds(actual.bounds);
  known.addBounds(declared.bounds);
  for (const ty of [...declared.params, declared.result, ...header]) known.addImplied(ty);
  const isChosen = (lifetime: Lifetime): boolean => typeof lifetime === "object" && chosen.has(lifetime);
  const isFixed = (lifetime: Lifetime): boolean =>
    lifetime === "static" || (typeof lifetime === "object" && !lifetime.bound && !isChosen(lifetime));
  return [...needed.edges.keys()].filter(isFixed).every((longer) => {
    const outlived = known.reachedFrom(longer, () => true);
    return (
      outlived.has("static") ||
      [...needed.reachedFrom(longer, isChosen)].filter(isFixed).every((shorter) => outlived.has(shorter))
    );
  });
}
