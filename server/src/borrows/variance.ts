// What the declaration of a type says about its lifetimes: the variance of its parameters, and the bounds it implies.
import { memo } from "../../../shared/src/util";
import { queryIn } from "../db/queries";
import type { AdtDef } from "../names/defs";
import { mapChildren, someTy } from "../types/subst";
import type { GenericParam, Region, Ty } from "../types/ty";
import type { Types } from "../types/types";

/** Flags: 1 lets a lifetime shrink and 2 lets it grow, each of which is a constraint. Both make it invariant. */
export type Variance = number;
export const COVARIANT = 1;
const CONTRAVARIANT = 2;
export const INVARIANT = 3;

/** The variance of a position `inner` within a position `outer`. */
export function compose(outer: Variance, inner: Variance): Variance {
  if (outer === 0 || inner === 0) return 0;
  if (outer === INVARIANT || inner === INVARIANT) return INVARIANT;
  return outer === inner ? COVARIANT : CONTRAVARIANT;
}

/** The library declares most types without their real fields. Those that let their contents be replaced are these. */
const WRITABLE_THROUGH =
  /Mut|Cell|Lock|Guard|Entry|Atomic|Invariant|Perm|Sender|Receiver|Scope|Committer|^(Update|Share|Step|Resolution)$/;

export const varianceOf: (types: Types, def: AdtDef) => readonly Variance[] = queryIn(inferVariance);

function inferVariance(types: Types, def: AdtDef): readonly Variance[] {
  // The least fixed point, over all the generic types that `def` reaches.
  const table = new Map<AdtDef, Variance[]>();
  const open = new Set<AdtDef>();
  const current = (adt: AdtDef): Variance[] =>
    memo(table, adt, () => {
      if (!adt.crate.isLibrary && types.generics(adt).length > 0) open.add(adt);
      return types.generics(adt).map((param) => initialVariance(adt, param));
    });
  const result = current(def);
  for (let again = true; again;) {
    again = false;
    for (const adt of open) {
      const [params, own] = [types.generics(adt), current(adt)];
      const before = own.join();
      const visit = (ty: Ty, at: Variance): void => {
        const param = paramOf(ty);
        const i = param ? params.indexOf(param) : -1;
        if (i >= 0) own[i] = (own[i] ?? 0) | at;
        else eachChild(ty, current, (child, inner) => visit(child, compose(at, inner)));
      };
      for (const variant of adt.variants) for (const field of variant.fields) visit(types.fieldType(field), COVARIANT);
      again ||= own.join() !== before;
    }
  }
  return result;
}

function initialVariance(def: AdtDef, param: GenericParam): Variance {
  if (!def.crate.isLibrary) return 0;
  return param.kind === "type" && WRITABLE_THROUGH.test(def.name) ? INVARIANT : COVARIANT;
}

export function paramOf(ty: Ty): GenericParam | undefined {
  if (ty.kind === "param") return ty.param;
  return ty.kind === "region" && typeof ty.region === "object" ? ty.region : undefined;
}

export function childrenOf(ty: Ty): Ty[] {
  const children: Ty[] = [];
  mapChildren(ty, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** Visits the direct components of a type in the order of `mapChildren`, each with the variance of its position. */
export function eachChild(
  ty: Ty,
  ofAdt: (def: AdtDef) => readonly Variance[],
  visit: (child: Ty, variance: Variance) => void,
): void {
  const at = (i: number, child: Ty): Variance => {
    switch (ty.kind) {
      case "tuple":
      case "slice":
      case "array":
        return COVARIANT;
      case "ref":
        return ty.mutable && i === 1 ? INVARIANT : COVARIANT;
      case "pointer":
        return ty.mutable ? INVARIANT : COVARIANT;
      case "adt":
        return ofAdt(ty.def)[i] ?? INVARIANT;
      case "fnPointer":
        return i < ty.params.length ? CONTRAVARIANT : COVARIANT;
      case "dyn":
        return child === ty.region ? COVARIANT : INVARIANT;
      default:
        return INVARIANT;
    }
  };
  childrenOf(ty).forEach((child, i) => visit(child, at(i, child)));
}

/** Each `longer: shorter` that must hold for `ty` to be well formed, as `T: 'a` for `&'a T`. */
export function impliedBounds(types: Types, ty: Ty, bound: (longer: Ty, shorter: Region) => void): void {
  someTy(ty, (part) => {
    if (part.kind === "ref") bound(part.to, part.region);
    if (part.kind === "adt" && part.args.length > 1 && part.args.some((arg) => arg.kind === "region")) {
      for (const [i, j] of declaredBounds(types, part.def)) {
        const [longer, shorter] = [part.args[i], part.args[j]];
        if (longer && shorter?.kind === "region") bound(longer, shorter);
      }
    }
    return false;
  });
}

/** Pairs of positions among the parameters, the first of which outlives the second. */
const declaredBounds = queryIn(findDeclaredBounds, { cycle: () => [] });

function findDeclaredBounds(types: Types, def: AdtDef): readonly [number, number][] {
  const params = types.generics(def);
  const pairs = new Map<string, [number, number]>();
  const add = (longer: Ty, { region }: Region): void => {
    const j = typeof region === "object" ? params.indexOf(region) : -1;
    someTy(longer, (part) => {
      const i = params.findIndex((param) => param === paramOf(part));
      if (i >= 0 && j >= 0) pairs.set(`${i} ${j}`, [i, j]);
      return false;
    });
  };
  for (const predicate of types.predicates(def)) {
    if (predicate.kind === "outlives") add(predicate.longer, predicate.shorter);
  }
  for (const variant of def.variants)
    for (const field of variant.fields) impliedBounds(types, types.fieldType(field), add);
  // A library type with a lifetime, such as `IterMut<'a, T>`, is a view of its other arguments.
  const [first, ...rest] = types.identity(def);
  if (def.crate.isLibrary && first?.kind === "region") {
    for (const arg of rest) if (arg.kind === "param") add(arg, first);
  }
  return [...pairs.values()];
}
