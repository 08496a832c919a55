// Structural operations on types: mapping, substitution, keys and comparison.
import { unreachable } from "../../../shared/src/util";
import { derived } from "../db/queries";
import type { Predicate, Region, Substitution, TraitRef, Ty } from "./ty";

export type Projection = Ty & { readonly kind: "projection" };

/** How many parts a type may have. */
export const MAX_TYPE_SIZE = 10_000;

/** Thrown where no span is at hand. Callers turn it into a refusal. */
export class TypeTooLarge extends Error {
  constructor() {
    super(`a type with more than ${MAX_TYPE_SIZE} parts`);
  }
}

export const ERASED: Region = { kind: "region", region: "erased" };
export const STATIC: Region = { kind: "region", region: "static" };

function mapAll(tys: readonly Ty[], f: (ty: Ty) => Ty): readonly Ty[] {
  let copy: Ty[] | undefined;
  for (let i = 0; i < tys.length; i++) {
    const before = tys[i] as Ty;
    const after = f(before);
    if (after !== before) (copy ??= [...tys])[i] = after;
  }
  return copy ?? tys;
}

/** Applies `f` to the direct components of `ty`, regions included. The result is `ty` itself when none changes. */
export function mapChildren(ty: Ty, f: (child: Ty) => Ty): Ty {
  switch (ty.kind) {
    case "bool":
    case "char":
    case "str":
    case "never":
    case "int":
    case "float":
    case "param":
    case "region":
    case "const":
    case "infer":
      return ty;
    case "tuple": {
      const elements = mapAll(ty.elements, f);
      return elements === ty.elements ? ty : { kind: "tuple", elements };
    }
    case "slice": {
      const element = f(ty.element);
      return element === ty.element ? ty : { kind: "slice", element };
    }
    case "array": {
      const [element, length] = [f(ty.element), f(ty.length)];
      return element === ty.element && length === ty.length ? ty : { kind: "array", element, length };
    }
    case "ref": {
      const region = f(ty.region) as Region;
      const to = f(ty.to);
      return region === ty.region && to === ty.to ? ty : { kind: "ref", region, mutable: ty.mutable, to };
    }
    case "pointer": {
      const to = f(ty.to);
      return to === ty.to ? ty : { ...ty, to };
    }
    case "adt":
    case "projection":
    case "fnItem":
    case "closure":
    case "opaque": {
      const args = mapAll(ty.args, f);
      return args === ty.args ? ty : { ...ty, args };
    }
    case "fnPointer": {
      const [params, result] = [mapAll(ty.params, f), f(ty.result)];
      return params === ty.params && result === ty.result ? ty : { kind: "fnPointer", params, result };
    }
    case "dyn": {
      const bounds = ty.bounds.map((bound) => mapPredicate(bound, f));
      const region = f(ty.region) as Region;
      const same = region === ty.region && bounds.every((bound, i) => bound === ty.bounds[i]);
      return same ? ty : { kind: "dyn", bounds, region };
    }
    default:
      return unreachable(ty);
  }
}

/** The direct components of `ty`, regions included. */
export function componentsOf(ty: Ty): readonly Ty[] {
  const found: Ty[] = [];
  mapChildren(ty, (child) => {
    found.push(child);
    return child;
  });
  return found;
}

/** Rewrites from the top down: where `f` gives a type, that replaces the whole component. Regions are visited too. */
export function mapTy(ty: Ty, f: (ty: Ty) => Ty | undefined): Ty {
  const visit = (at: Ty): Ty => f(at) ?? mapChildren(at, visit);
  return visit(ty);
}

/** Applies `f` to each type of a predicate. The projection of an equality stays one: `f` gets its arguments. */
export function mapPredicate(predicate: Predicate, f: (ty: Ty) => Ty): Predicate {
  switch (predicate.kind) {
    case "trait": {
      const args = mapAll(predicate.args, f);
      return args === predicate.args ? predicate : { ...predicate, args };
    }
    case "equals": {
      const [projection, ty] = [mapChildren(predicate.projection, f) as Projection, f(predicate.ty)];
      return projection === predicate.projection && ty === predicate.ty ? predicate : { ...predicate, projection, ty };
    }
    case "outlives": {
      const [longer, shorter] = [f(predicate.longer), f(predicate.shorter) as Region];
      return longer === predicate.longer && shorter === predicate.shorter
        ? predicate
        : { ...predicate, longer, shorter };
    }
    default:
      return unreachable(predicate);
  }
}

/** Whether `test` holds of `ty` or of any component. */
export function someTy(ty: Ty, test: (ty: Ty) => boolean): boolean {
  let found = false;
  const visit = (at: Ty): Ty => {
    if (found || (found = test(at))) return at;
    return mapChildren(at, visit);
  };
  visit(ty);
  return found;
}

export function substitute(ty: Ty, substitution: Substitution): Ty {
  if (substitution.size === 0) return ty;
  const visit = (at: Ty): Ty => {
    if (at.kind === "param") return substitution.get(at.param) ?? at;
    if (at.kind === "region") return (typeof at.region === "object" ? substitution.get(at.region) : undefined) ?? at;
    return mapChildren(at, visit);
  };
  return visit(ty);
}

export function substituteAll(tys: readonly Ty[], substitution: Substitution): readonly Ty[] {
  return mapAll(tys, (ty) => substitute(ty, substitution));
}

export function substitutePredicate(predicate: Predicate, substitution: Substitution): Predicate {
  return mapPredicate(predicate, (ty) => substitute(ty, substitution));
}

export function substituteTraitRef(ref: TraitRef, substitution: Substitution): TraitRef {
  return { trait: ref.trait, args: substituteAll(ref.args, substitution) };
}

export function eraseRegions(ty: Ty): Ty {
  return ty.kind === "region" ? (ty.region === "erased" ? ty : ERASED) : mapChildren(ty, eraseRegions);
}

/** Equal for two types exactly when they differ at most in lifetimes. */
export const tyKey: (ty: Ty) => string = derived(computeKey);

export function tysKey(tys: readonly Ty[]): string {
  const key = tys.map(tyKey).join(",");
  // Polymorphic recursion can double a type at each step. No part takes a hundred characters.
  if (key.length > 100 * MAX_TYPE_SIZE) throw new TypeTooLarge();
  return key;
}

function computeKey(ty: Ty): string {
  switch (ty.kind) {
    case "bool":
    case "char":
    case "str":
    case "never":
      return ty.kind;
    case "int":
      return ty.type.name;
    case "float":
      return `f${ty.bits}`;
    case "tuple":
      return `(${tysKey(ty.elements)})`;
    case "slice":
      return `[${tyKey(ty.element)}]`;
    case "array":
      return `[${tyKey(ty.element)};${tyKey(ty.length)}]`;
    case "ref":
      return `&${ty.mutable ? "mut " : ""}${tyKey(ty.to)}`;
    case "pointer":
      return `*${ty.mutable ? "mut " : ""}${tyKey(ty.to)}`;
    case "adt":
    case "projection":
    case "fnItem":
      return `${ty.kind === "fnItem" ? "f" : "#"}${ty.def.id}<${tysKey(ty.args)}>`;
    case "param":
      return `$${ty.param.id}`;
    case "fnPointer":
      return `fn(${tysKey(ty.params)})${tyKey(ty.result)}`;
    case "closure":
      return `|${ty.closure.id}<${tysKey(ty.args)}>`;
    case "opaque":
      return `impl${ty.def.id}.${ty.index}<${tysKey(ty.args)}>`;
    case "dyn":
      return `dyn{${ty.bounds.map(predicateKey).join("+")}}`;
    case "region":
      return "'";
    case "const":
      return String(ty.value);
    case "infer":
      return `?${ty.id}`;
    default:
      return unreachable(ty);
  }
}

/** Ignores lifetimes, as `tyKey` does. */
export function predicateKey(predicate: Predicate): string {
  switch (predicate.kind) {
    case "trait":
      return `${predicate.trait.id}<${tysKey(predicate.args)}>`;
    case "equals":
      return `${tyKey(predicate.projection)}=${tyKey(predicate.ty)}`;
    case "outlives":
      return `${tyKey(predicate.longer)}:'`;
    default:
      return unreachable(predicate);
  }
}

/** Equality up to lifetimes. */
export function sameTy(a: Ty, b: Ty): boolean {
  return a === b || tyKey(a) === tyKey(b);
}

/** Whether the type stands for another that is not known here. */
export function isAbstract(ty: Ty): boolean {
  return ty.kind === "param" || ty.kind === "projection" || ty.kind === "opaque";
}
