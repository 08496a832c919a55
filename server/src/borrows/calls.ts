// The constraints of a call: its signature and its bounds.
import { memo, nth } from "../../../shared/src/util";
import { capturedTys } from "../mir/ownership";
import type { Def, FnDef, TraitDef, VariantDef } from "../names/defs";
import type { Diagnostic } from "../syntax/diagnostic";
import { langTraitName } from "../types/lang";
import { printTy } from "../types/print";
import {
  mapChildren,
  mapPredicate,
  mapTy,
  predicateKey,
  someTy,
  substitute,
  substituteAll,
  tyKey,
  tysKey,
  substitutePredicate,
  type Projection,
} from "../types/subst";
import type { Closure } from "../types/tree";
import type { GenericParam, Predicate, Region, Substitution, TraitRef, Ty } from "../types/ty";
import type { Env, Evidence, Types } from "../types/types";
import { Callables, isCallable, peel, type ClosureSummary } from "./callables";
import { STATIC_REGION, type Cause, type Regions } from "./regions";
import { error } from "./report";
import { childrenOf, impliedBounds, INVARIANT, paramOf } from "./variance";

/** Impls may ask for bounds without end, and the types have already been checked. */
const MAX_IMPL_DEPTH = 24;

export class Calls {
  readonly errors: Diagnostic[] = [];
  readonly callables: Callables;
  private readonly types: Types;
  private readonly projections = new Map<string, Ty>();
  private readonly impls = new Map<string, Substitution>();
  private depth = 0;

  constructor(
    private readonly regions: Regions,
    private readonly env: Env,
    summaryOf: (closure: Closure) => ClosureSummary,
    /** Whether the body has code that rustc never sees, so that every bound has to be followed here. */
    readonly isLastCheck: () => boolean,
  ) {
    this.types = regions.types;
    this.callables = new Callables(regions, summaryOf, this.instantiate.bind(this), this.errors);
  }

  /** The signature of one use of a function, over new regions that meet its bounds. */
  instantiate(def: FnDef | VariantDef, erased: readonly Ty[], cause: Cause): { params: Ty[]; result: Ty } {
    const args = erased.map((arg) => this.regions.renumber(arg));
    const substitution = this.types.substitution(def, args);
    const signature = this.types.signature(def);
    const use = (declared: Ty): Ty => {
      const ty = this.normalize(substitute(declared, substitution), cause);
      impliedBounds(this.types, ty, (longer, shorter) => this.regions.typeOutlives(longer, shorter, cause));
      return ty;
    };
    this.requireBounds(def, substitution, cause);
    if (this.isLastCheck()) {
      // The callee also assumes what is implied by the type that it belongs to, and by types that normalise away.
      const self = def.kind === "fn" && def.owner?.kind === "impl" ? [this.types.implHeader(def.owner).self] : [];
      const written = substituteAll([...self, ...signature.params, signature.result], substitution);
      this.requireWellFormed([...args, ...written], cause);
    }
    if (def.kind === "fn" && def.owner?.kind === "trait") {
      const trait = def.owner;
      this.require({ kind: "trait", trait, args: args.slice(0, this.types.generics(trait).length) }, cause);
    }
    return { params: signature.params.map(use), result: this.loosenOpaque(use(signature.result), cause) };
  }

  requireBounds(def: Def, substitution: Substitution, cause: Cause): void {
    for (const predicate of this.types.predicates(def)) {
      if (predicate.kind === "trait" && saysNothingOfRegions(predicate) && !this.isLastCheck()) continue;
      this.require(substitutePredicate(predicate, substitution), cause);
    }
  }

  private requireWellFormed(tys: readonly Ty[], cause: Cause): void {
    impliedBounds(this.types, tuple(tys), (longer, shorter) => {
      for (const region of this.regions.within(longer)) {
        this.regions.outlives(region, this.regions.id(shorter), { ...cause, approximate: true });
      }
    });
  }

  normalize(ty: Ty, cause: Cause): Ty {
    if (!someTy(ty, (part) => part.kind === "projection")) return ty;
    const inner = mapChildren(ty, (child) => this.normalize(child, cause));
    if (inner.kind !== "projection") return inner;
    return memo(this.projections, this.keyOf(tyKey(inner), [inner]), () => this.project(inner, cause));
  }

  private project(projection: Projection, cause: Cause): Ty {
    const { regions } = this;
    const normal = this.env.normalize(projection);
    const [self, args] = projection.args;
    if (self && args && this.isCallOutput(projection) && isCallable(peel(self))) {
      const result = regions.renumber(normal);
      this.callables.call(peel(self), args, result, cause);
      return result;
    }
    const lost = regions.slots(normal).some(({ region }) => region === "erased");
    const followed = lost ? this.throughImpl(projection, cause) : undefined;
    if (followed) return followed;
    // An associated type borrows from nothing but its arguments. Where nothing says from which, take all.
    const sources = regions.within(projection);
    return regions.complete(normal, () => {
      const region = regions.fresh();
      const approximate = lost || sources.length > 1;
      for (const source of sources) regions.outlives(source, region.region, { ...cause, approximate });
      return region;
    });
  }

  /** An impl may take a type from its bounds, as `Map` takes its `Item` from the result of its closure. */
  private throughImpl({ def, args }: Projection, cause: Cause): Ty | undefined {
    const trait = def.owner?.kind === "trait" ? def.owner : undefined;
    if (!trait || this.types.generics(trait).length < args.length || this.depth >= MAX_IMPL_DEPTH) return undefined;
    const evidence = this.env.select({ trait, args });
    if (evidence?.kind !== "impl") return undefined;
    const member = evidence.impl.members.find(({ kind, name }) => kind === "alias" && name === def.name);
    if (member?.kind !== "alias") return undefined;
    const substitution = this.useImpl(evidence, args, cause);
    return this.deeper(() => this.normalize(substitute(this.types.aliasType(member), substitution), cause));
  }

  /** The arguments of an impl that applies to `args`, with the regions that they have there. */
  private useImpl(
    { impl, args: erased }: Evidence & { kind: "impl" },
    args: readonly Ty[],
    cause: Cause,
  ): Substitution {
    const header = this.types.implHeader(impl).trait?.args ?? [];
    return memo(this.impls, this.keyOf(`${impl.id} ${tysKey(args)}`, args), () => {
      const matched = new Map<GenericParam, Ty>();
      matchParams(tuple(header), tuple(args), matched);
      const own = this.types.generics(impl).map((it, i) => matched.get(it) ?? this.regions.renumber(nth(erased, i)));
      const substitution = this.types.substitution(impl, own);
      this.deeper(() => {
        this.equate(args, substituteAll(header, substitution), cause);
        this.requireBounds(impl, substitution, cause);
        if (this.isLastCheck()) this.requireWellFormed(substituteAll(header, substitution), cause);
      });
      return substitution;
    });
  }

  private deeper<T>(follow: () => T): T {
    this.depth++;
    const result = follow();
    this.depth--;
    return result;
  }

  private equate(args: readonly Ty[], declared: readonly Ty[], cause: Cause): void {
    this.regions.relate(tuple(args), this.normalize(tuple(declared), cause), cause, INVARIANT);
  }

  /** `shape` ignores lifetimes, so the regions of `tys` are added to it. */
  private keyOf(shape: string, tys: readonly Ty[]): string {
    const slots = this.regions.slots(tuple(tys));
    return `${shape} ${slots.map(({ region }) => (typeof region === "object" ? `'${region.id}` : region)).join()}`;
  }

  /** Before edition 2024, an `impl Trait` holds only the lifetimes that its bounds name. */
  private loosenOpaque(ty: Ty, cause: Cause): Ty {
    return mapTy(ty, (part) => {
      if (part.kind !== "opaque" || part.def.crate.edition >= 2024 || part.def.owner?.kind === "trait")
        return undefined;
      const args = part.args.map((arg) => {
        if (arg.kind !== "region") return arg;
        const held = this.regions.fresh();
        this.regions.relate(arg, held, { ...cause, approximate: true });
        return held;
      });
      return { ...part, args };
    });
  }

  /** A bound that no call names: that of a `dyn` or an `impl Trait`, or `Copy` for a value that is used twice. */
  requireUnnamed(predicate: Predicate, cause: Cause): void {
    if (this.isLastCheck()) this.require(predicate, { ...cause, approximate: true });
  }

  /** Under `for<'x>`, the bound must hold of a region that nothing is known to outlive, or to be outlived by. */
  private require(raw: Predicate, cause: Cause): void {
    const { regions } = this;
    const isCall =
      raw.kind !== "outlives" && isCallable(peel(nth((raw.kind === "trait" ? raw : raw.projection).args, 0)));
    const first = regions.count;
    const [opened, chosen] = !isCall && this.isLastCheck() ? this.open(raw) : [raw, []];
    this.requireFor(opened, chosen.length > 0 ? { ...cause, approximate: true } : cause);
    for (const region of chosen) {
      const isLeaked = (shorter: number): boolean =>
        shorter < first || (shorter !== region && chosen.includes(shorter));
      if ([...regions.reach(region).keys()].some(isLeaked)) {
        this.errors.push(error(cause.span, "unsupported", "a bound here may not hold for every lifetime"));
      }
    }
    for (const region of chosen) regions.outlives(region, STATIC_REGION, { ...cause, approximate: true });
  }

  /** The predicate with a new region for each lifetime that it binds, and those regions. */
  private open(predicate: Predicate): readonly [Predicate, readonly number[]] {
    const chosen = new Map<GenericParam, Region & { readonly region: number }>();
    const choose = (part: Ty): Ty | undefined => {
      if (part.kind === "fnPointer" || part.kind === "dyn") return part;
      const param = paramOf(part);
      return param?.bound ? memo(chosen, param, () => this.regions.fresh()) : undefined;
    };
    const opened = mapPredicate(predicate, (ty) => mapTy(ty, choose));
    return [opened, [...chosen.values()].map(({ region }) => region)];
  }

  private requireFor(raw: Predicate, cause: Cause): void {
    const predicate = mapPredicate(raw, (ty) => this.normalize(ty, cause));
    if (predicate.kind === "outlives") {
      this.regions.typeOutlives(predicate.longer, predicate.shorter, cause);
      if (predicate.shorter.region === "static") this.requireStaticParams(predicate.longer, cause);
    } else if (predicate.kind === "equals") {
      const [self, args] = predicate.projection.args;
      if (self && args && this.isCallOutput(predicate.projection) && isCallable(peel(self))) {
        this.callables.call(peel(self), args, predicate.ty, cause);
      } else if (this.regions.within(predicate.ty).length > 0) {
        this.regions.relate(this.normalize(predicate.projection, cause), predicate.ty, cause, INVARIANT);
      }
    } else if (!saysNothingOfRegions(predicate)) {
      const [self, args] = predicate.args;
      if (self && args && this.isFnTrait(predicate.trait) && isCallable(peel(self))) {
        this.callables.call(peel(self), args, undefined, cause);
      } else if (predicate.args.some((arg) => this.regions.within(arg).length > 0)) {
        this.requireImpl(predicate, cause);
      }
    } else if (this.isLastCheck() && someTy(tuple(predicate.args), isUsers)) {
      this.requireImpl(predicate, { ...cause, approximate: true });
    }
  }

  /** The impl or the bound that applies may ask that lifetimes be equal, as `Vec<T>: Extend<T>` does. */
  private requireImpl(ref: TraitRef, cause: Cause): void {
    const evidence = this.env.select(ref);
    if (evidence?.kind === "impl" && this.depth < MAX_IMPL_DEPTH) {
      this.useImpl(evidence, ref.args, cause);
    } else if (evidence?.kind === "bound") {
      const key = predicateKey({ kind: "trait", ...ref });
      const fits = (it: Predicate): boolean => it.kind === "trait" && predicateKey(it) === key;
      const [bound, other] = this.env.predicates.filter(fits);
      if (this.isLastCheck()) this.requireDeclared(ref, fits, cause);
      else if (bound?.kind === "trait" && !other) this.equate(ref.args, bound.args, cause);
    } else if (evidence?.kind === "builtin" && this.isLastCheck()) {
      const self = nth(ref.args, 0);
      if (self.kind === "fnPointer" && this.isFnTrait(ref.trait)) this.mixArguments(nth(ref.args, 1), cause);
      const parts =
        self.kind === "closure" ? capturedTys(this.types, self) : self.kind === "ref" ? [] : childrenOf(self);
      const isCopying = /^(Copy|Clone)$/.test(langTraitName(this.types.program, ref.trait) ?? "");
      for (const part of isCopying ? parts : []) this.require({ kind: "trait", trait: ref.trait, args: [part] }, cause);
    }
  }

  /** The lifetimes in the type of a `fn` pointer are not followed, so it may store any argument in any other. */
  private mixArguments(args: Ty, cause: Cause): void {
    const { regions } = this;
    const all = childrenOf(args);
    for (const target of all) {
      const inner = regions.within(target.kind === "ref" ? target.to : target);
      for (const longer of all.flatMap((each) => (each === target ? [] : regions.within(each))))
        for (const shorter of inner) regions.outlives(longer, shorter, { ...cause, approximate: true });
    }
  }

  /** A bound in scope, or on an associated, opaque or `dyn` type. Of several that differ in lifetimes, takes the first. */
  private requireDeclared(ref: TraitRef, fits: (bound: Predicate) => boolean, cause: Cause): void {
    const carried = this.types
      .declaredBounds(nth(ref.args, 0))
      .map((it) => mapPredicate(it, (ty) => this.normalize(ty, cause)));
    const [bound, other] = [...this.env.predicates, ...carried].filter(fits);
    const [opened] = bound ? this.open(bound) : [];
    if (opened?.kind === "trait") {
      this.equate(ref.args, opened.args, other ? { ...cause, approximate: true } : cause);
    } else if (this.regions.within(tuple(ref.args.slice(1))).length > 0) {
      this.errors.push(
        error(cause.span, "unsupported", `the lifetimes of \`${ref.trait.name}\` cannot be followed here`),
      );
    }
  }

  private requireStaticParams(ty: Ty, cause: Cause): void {
    mapTy(ty, (part) => {
      if (part.kind === "closure") capturedTys(this.types, part).forEach((it) => this.requireStaticParams(it, cause));
      if (part.kind === "closure" || part.kind === "fnItem" || part.kind === "projection") return part;
      if (part.kind !== "param" || part.param.kind !== "type") return undefined;
      const mentions = (it: Ty): boolean => someTy(it, (at) => at.kind === "param" && at.param === part.param);
      if (!this.env.predicates.some((it) => it.kind === "outlives" && mentions(it.longer))) {
        const name = printTy(part);
        this.errors.push(error(cause.span, "E0310", `\`${name}\` may not live long enough; add \`${name}: 'static\``));
      }
      return part;
    });
  }

  private isFnTrait(trait: TraitDef): boolean {
    return /^Fn(Mut|Once)?$/.test(langTraitName(this.types.program, trait) ?? "");
  }

  private isCallOutput({ def }: Projection): boolean {
    return def.owner?.kind === "trait" && this.isFnTrait(def.owner);
  }
}

function isUsers(ty: Ty): boolean {
  return ty.kind === "closure" || (ty.kind === "adt" && !ty.def.crate.isLibrary);
}

/** The library implements such traits as `Clone` and `Iterator` for all lifetimes alike. A user's impl need not. */
function saysNothingOfRegions({ trait, args }: TraitRef): boolean {
  return trait.crate.isLibrary && args.length === 1;
}

function tuple(elements: readonly Ty[]): Ty {
  return { kind: "tuple", elements };
}

/** Binds each parameter in `pattern` to the part of `ty` at its first occurrence. */
function matchParams(pattern: Ty, ty: Ty, matched: Map<GenericParam, Ty>): void {
  const param = paramOf(pattern);
  if (param && !matched.has(param)) matched.set(param, ty);
  if (param || pattern.kind !== ty.kind || pattern.kind === "projection") return;
  const parts = childrenOf(ty);
  childrenOf(pattern).forEach((part, i) => matchParams(part, parts[i] ?? part, matched));
}
