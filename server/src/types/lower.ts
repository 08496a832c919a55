// Written types and bounds -> `Ty` and `Predicate`. Nothing is normalised here, and no trait is solved.
import { isIntName } from "../../../shared/src/integers";
import { nth, unreachable } from "../../../shared/src/util";
import { derived } from "../db/queries";
import type { AliasDef, Def, ModuleDef, Namespace, Resolution, TraitDef } from "../names/defs";
import type * as ast from "../syntax/ast";
import { blocked, Refusal, reject, unsupported } from "../syntax/diagnostic";
import { spanText, type Span } from "../syntax/span";
import { findAssociated, findAssociatedOn, isBareName, writtenBounds } from "./traits/associated";
import type { Declarations } from "./declarations";
import { BOOL, CHAR, intTy, NEVER, STR, UNIT, USIZE } from "./lang";
import { ERASED, someTy, STATIC, substitute, type Projection, MAX_TYPE_SIZE, TypeTooLarge } from "./subst";
import type { GenericParam, Predicate, Region, TraitRef, Ty } from "./ty";
import { unfinishedImplFor } from "./unfinished";

/** Where a type is written, and what may be left out there. */
export interface Site {
  readonly decls: Declarations;
  /** The item whose generic parameters are in scope. */
  readonly def: Def;
  readonly scope: ModuleDef;
  readonly elided?: (span: Span) => Region;
  /** Present in bodies. */
  readonly infer?: () => Ty;
  readonly implTrait?: (bounds: readonly ast.Bound[], span: Span, site: Site) => Ty;
  readonly binders?: readonly GenericParam[];
}

export function paramTy(param: GenericParam): Ty {
  return param.kind === "lifetime" ? { kind: "region", region: param } : { kind: "param", param };
}

/** In a draft, a type that cannot be worked out. It prints as `_`, and nothing is known of it. */
export const unknownTy = derived((owner: Def): Ty => paramTy({ kind: "type", id: -1, name: "_", owner }));

export function primitive(name: string): Ty | undefined {
  if (isIntName(name)) return intTy(name);
  if (name === "f32" || name === "f64") return { kind: "float", bits: name === "f32" ? 32 : 64 };
  return name === "bool" ? BOOL : name === "char" ? CHAR : name === "str" ? STR : undefined;
}

/** Rejects a misuse of `def`, unless it is the library's, whose declaration may differ from the real one. */
export function misuse(def: Def, span: Span, code: string, message: string): never {
  if (def.crate.isLibrary) unsupported(span, `${message} in Portent's library`);
  reject(span, code, message);
}

/** Resolves a path as far as modules and enums go, and refuses what is out of sight. */
export function resolvePath(site: Site, path: ast.Path, namespace: Namespace): Resolution {
  const { program, standIn } = site.decls;
  const written = program.resolve(site.scope, path, namespace) ?? program.unresolved(site.scope, path, namespace);
  const found = standIn ? { ...written, def: standIn(written.def) } : written;
  if (found.def.kind === "broken") {
    blocked(path.span, `\`${found.def.name}\` cannot be used: ${found.def.diagnostic.message}`, found.def);
  }
  const adt = found.def.kind === "variant" ? found.def.adt : found.def;
  const impl = adt.kind === "adt" && !standIn ? unfinishedImplFor(adt) : undefined;
  if (impl) blocked(path.span, `\`${adt.name}\` cannot be used while one of its impls does not parse`, impl);
  return found;
}

function lowerLifetime(site: Site, lifetime: ast.Ident | undefined, span: Span): Region {
  if (lifetime === undefined || lifetime.name === "'_") {
    return site.elided?.(span) ?? reject(span, "E0106", "missing lifetime; name the one that this borrows from");
  }
  if (lifetime.name === "'static") return STATIC;
  const param =
    site.binders?.findLast((each) => each.name === lifetime.name) ?? site.decls.lookup(site.def, lifetime.name);
  return param
    ? { kind: "region", region: param }
    : reject(lifetime.span, "E0261", `the lifetime \`${lifetime.name}\` is not declared`);
}

export function withBinder(site: Site, binder: readonly ast.Ident[]): Site {
  if (binder.length === 0) return site;
  const bound = binder.map((ident) => site.decls.boundLifetime(site.def, ident.name));
  return { ...site, binders: [...(site.binders ?? []), ...bound] };
}

/** The distinct lifetimes that the types mention, other than those under a binder of their own. */
export function regionsIn(tys: readonly Ty[], bound = false): readonly Region[] {
  const found = new Map<Region["region"], Region>();
  const visit = (ty: Ty): boolean => {
    if (ty.kind === "region" && (bound || typeof ty.region !== "object" || !ty.region.bound)) found.set(ty.region, ty);
    return false;
  };
  for (const ty of tys) someTy(ty, visit);
  return [...found.values()];
}

/** The parameters and result of `fn(..)` or `Fn(..)`, whose elided lifetimes are its own. */
function lowerArrow(site: Site, params: readonly ast.Type[], result: ast.Type | undefined): [readonly Ty[], Ty] {
  const elided = (): Region => ({ kind: "region", region: site.decls.boundLifetime(site.def, "'_") });
  const inputs = params.map((param) => lowerType({ ...site, elided }, param));
  const [only] = regionsIn(inputs, true);
  return [inputs, result ? lowerType({ ...site, elided: only ? () => only : site.elided }, result) : UNIT];
}

function isLocal(site: Site, { global, segments }: ast.Path): boolean {
  const { ident } = nth(segments, 0);
  return !global && (ident.name === "Self" || genericNamed(site, ident, "type") !== undefined);
}

/** Before the 2021 edition, `dyn` may be left out. */
function isBareObject(site: Site, path: ast.Path): boolean {
  if (site.def.crate.edition >= 2021 || path.qualifier || isLocal(site, path) || primitiveStart(site, path, "type"))
    return false;
  const { def, next } = resolvePath(site, path, "type");
  return def.kind === "trait" && next === path.segments.length;
}

export function lowerType(site: Site, type: ast.Type, objectRegion?: Region): Ty {
  switch (type.kind) {
    case "path":
      if (!isBareObject(site, type.path)) return lowerTypePath(site, type.path, false);
      return lowerDyn(site, [{ kind: "trait", path: type.path, maybe: false, binder: [] }], type.span, objectRegion);
    case "ref": {
      const region = lowerLifetime(site, type.lifetime, type.span);
      return { kind: "ref", region, mutable: type.mutable, to: lowerType(site, type.to, region) };
    }
    case "pointer":
      return { kind: "pointer", mutable: type.mutable, to: lowerType(site, type.to) };
    case "tuple":
      return { kind: "tuple", elements: type.elements.map((element) => lowerType(site, element)) };
    case "slice":
      return { kind: "slice", element: lowerType(site, type.element) };
    case "array":
      return { kind: "array", element: lowerType(site, type.element), length: lowerConst(site, type.length, USIZE) };
    case "fn": {
      const [params, result] = lowerArrow(withBinder(site, type.binder), type.params, type.result);
      return { kind: "fnPointer", params, result };
    }
    case "impl":
      return site.implTrait?.(type.bounds, type.span, site) ?? unsupported(type.span, "`impl Trait` in this position");
    case "dyn":
      return lowerDyn(site, type.bounds, type.span, objectRegion);
    case "never":
      return NEVER;
    case "infer":
      return site.infer?.() ?? reject(type.span, "E0121", "`_` is not allowed in a declaration; write the type");
    case "macro":
      return lowerType(site, site.decls.program.expandType(site.scope, type.call), objectRegion);
    default:
      return unreachable(type);
  }
}

/** Whether `'static` is among the supertraits, as for `Any`. They are not lowered, as they may mention the `dyn` type. */
function outlivesAll(decls: Declarations, first: TraitDef): boolean {
  const traits = new Set([first]);
  for (const trait of traits) {
    for (const bound of writtenBounds(trait, "Self")) {
      if (bound.kind === "trait") traits.add(resolveTrait(decls.site(trait), bound.path));
      else if (bound.lifetime.name === "'static") return true;
    }
  }
  return false;
}

function lowerDyn(site: Site, written: readonly ast.Bound[], span: Span, objectRegion: Region | undefined): Ty {
  const all = lowerBounds(site, NEVER, written, span);
  const isStatic = objectRegion && all.some((bound) => bound.kind === "trait" && outlivesAll(site.decls, bound.trait));
  const region = all.find((bound) => bound.kind === "outlives")?.shorter ?? (isStatic ? STATIC : objectRegion);
  const order = (bound: Predicate): number =>
    bound.kind === "trait" ? bound.trait.id : bound.kind === "equals" ? bound.projection.def.id : 0;
  const bounds = all.filter((bound) => bound.kind !== "outlives").sort((a, b) => order(a) - order(b));
  return { kind: "dyn", bounds, region: region ?? (site.infer ? ERASED : STATIC) };
}

/** The generic parameter that a name means, unless an item of a block in between hides it. */
export function genericNamed(site: Site, ident: ast.Ident, kind: "type" | "const"): GenericParam | undefined {
  const param = site.decls.lookup(site.def, ident.name);
  if (param?.kind !== kind) return undefined;
  return site.decls.program.hides(site.scope, site.def.scope, ident, kind === "type" ? "type" : "value")
    ? undefined
    : param;
}

export function lowerConst(site: Site, expr: ast.Expr, ty: Ty): Ty {
  if (expr.kind === "literal" && expr.literal.kind === "int" && expr.literal.suffix === undefined) {
    return { kind: "const", value: expr.literal.value };
  }
  if (expr.kind === "underscore" && site.infer) return site.infer();
  if (expr.kind === "block" && expr.statements.length === 0 && expr.tail) return lowerConst(site, expr.tail, ty);
  if (expr.kind === "path" && expr.path.segments.length === 1 && !expr.path.qualifier) {
    const param = expr.path.global ? undefined : genericNamed(site, nth(expr.path.segments, 0).ident, "const");
    if (param) return paramTy(param);
  }
  return { kind: "const", value: site.decls.evaluate(site, expr, ty) };
}

function lowerArg(site: Site, param: GenericParam, arg: ast.GenericArg, span: Span): Ty {
  if (param.kind === "type" && arg.kind === "type") return lowerType(site, arg.type);
  if (param.kind === "const") {
    const ty = site.decls.constParamType(param);
    if (arg.kind === "const") return lowerConst(site, arg.value, ty);
    if (arg.kind === "type" && arg.type.kind === "infer") return lowerType(site, arg.type);
    if (arg.kind === "type" && arg.type.kind === "path") return lowerConst(site, arg.type, ty);
  }
  return misuse(param.owner, span, "E0747", `\`${param.name}\` of \`${param.owner.name}\` takes a ${param.kind}`);
}

/**
 * `outer`, then an argument for each parameter that `def` itself declares. `outer` holds the arguments of its owner,
 * or `Self` for a trait. With `inferMissing`, a segment without type arguments leaves them to inference.
 */
export function lowerArgs(
  site: Site,
  def: Def,
  segment: ast.Segment | undefined,
  outer: readonly Ty[],
  inferMissing: boolean,
  span: Span,
): Ty[] {
  const params = site.decls.declared(def);
  const written = segment?.args ?? [];
  const args = [...outer];
  if (params.length === 0 && written.length === 0) return args;
  const lifetimes = written.filter((arg) => arg.kind === "lifetime");
  const others = written.filter((arg) => arg.kind === "type" || arg.kind === "const");
  const inferred = inferMissing && others.length === 0;
  const wrongCount = (): never => misuse(def, span, "E0107", `wrong number of generic arguments for \`${def.name}\``);
  for (const param of params) {
    if (param.kind === "lifetime") {
      args.push(lowerLifetime(site, lifetimes.shift()?.lifetime, span));
      continue;
    }
    const arg = others.shift();
    if (arg) args.push(lowerArg(site, param, arg, span));
    else if (inferred && site.infer) args.push(site.infer());
    else args.push(substitute(site.decls.defaultOf(param) ?? wrongCount(), site.decls.leading(def, args)));
  }
  if (others.length > 0 || lifetimes.length > 0) wrongCount();
  return args;
}

export function resolveTrait(site: Site, path: ast.Path): TraitDef {
  const { def, next } = resolvePath(site, path, "type");
  if (def.kind === "trait" && next === path.segments.length) return def;
  return reject(path.span, "E0404", `\`${spanText(path.span)}\` is not a trait`);
}

/** The trait of a bound or an impl, without its constraints on associated types. */
export function lowerTraitRef(site: Site, path: ast.Path, self: Ty, inferMissing = false): TraitRef {
  const trait = resolveTrait(site, path);
  const segment = nth(path.segments, -1);
  const inputs = segment.parenthesised ? arrowOf(segment) : undefined;
  if (inputs) return { trait, args: [self, { kind: "tuple", elements: lowerArrow(site, inputs[0], undefined)[0] }] };
  return { trait, args: lowerArgs(site, trait, segment, [self], inferMissing, path.span) };
}

function arrowOf(segment: ast.Segment): [readonly ast.Type[], ast.Type | undefined] | undefined {
  const [inputs, output] = segment.args ?? [];
  if (inputs?.kind !== "type" || inputs.type.kind !== "tuple") return undefined;
  return [inputs.type.elements, output?.kind === "equals" ? output.type : undefined];
}

function constrained(site: Site, ref: TraitRef, name: string, span: Span): Projection {
  const found = findAssociated(site.decls, ref, name);
  if (!found) return misuse(ref.trait, span, "E0220", `\`${ref.trait.name}\` has no associated type \`${name}\``);
  if (site.decls.declared(found.def).length > 0) unsupported(span, "a constraint on a generic associated type");
  return found;
}

export function lowerBounds(site: Site, self: Ty, bounds: readonly ast.Bound[], span: Span): Predicate[] {
  return bounds.flatMap((bound): Predicate[] => {
    if (bound.kind === "lifetime") {
      return [{ kind: "outlives", longer: self, shorter: lowerLifetime(site, bound.lifetime, span) }];
    }
    if (bound.maybe) return [];
    const inner = withBinder(site, bound.binder);
    const segment = nth(bound.path.segments, -1);
    const arrow = segment.parenthesised ? arrowOf(segment) : undefined;
    if (arrow) {
      const [elements, ty] = lowerArrow(inner, ...arrow);
      const ref: TraitRef = { trait: resolveTrait(site, bound.path), args: [self, { kind: "tuple", elements }] };
      const projection = constrained(site, ref, "Output", bound.path.span);
      return [
        { kind: "trait", ...ref },
        { kind: "equals", projection, ty },
      ];
    }
    const ref = lowerTraitRef(inner, bound.path, self);
    const constraints = (segment.args ?? []).flatMap((arg): Predicate[] => {
      if (arg.kind !== "equals" && arg.kind !== "bounds") return [];
      const projection = constrained(site, ref, arg.name.name, arg.name.span);
      if (arg.kind === "bounds") return lowerBounds(inner, projection, arg.bounds, span);
      return [{ kind: "equals", projection, ty: lowerType(inner, arg.type) }];
    });
    return [{ kind: "trait", ...ref }, ...constraints];
  });
}

export function lowerWhere(site: Site, clause: ast.WherePredicate): Predicate[] {
  if (clause.kind === "lifetime") {
    const { span } = clause.lifetime;
    return lowerBounds(site, lowerLifetime(site, clause.lifetime, span), clause.bounds, span);
  }
  const inner = withBinder(site, clause.binder);
  return lowerBounds(inner, lowerType(inner, clause.type), clause.bounds, clause.type.span);
}

/** The type that the first segment of a path names without a look at modules: `Self` or a type parameter. */
export function localType(site: Site, path: ast.Path): Ty | undefined {
  if (path.global || path.qualifier) return undefined;
  const { ident } = nth(path.segments, 0);
  if (ident.name === "Self") {
    return (
      site.decls.selfType(site.def) ?? reject(ident.span, "E0411", "`Self` means nothing outside an impl or trait")
    );
  }
  const param = genericNamed(site, ident, "type");
  return param && paramTy(param);
}

/** The primitive type that a path starts with. A module of its name, such as `std::u32`, wins only where it has the item. */
export function primitiveStart(site: Site, path: ast.Path, namespace: Namespace): Ty | undefined {
  const ty = path.global || path.qualifier ? undefined : primitive(nth(path.segments, 0).ident.name);
  if (!ty) return undefined;
  try {
    const found = site.decls.program.resolve(site.scope, path, namespace);
    if (found?.def.kind === "broken") return found.def.undecided ? undefined : ty;
    return found === undefined || found.def.kind === "module" ? ty : undefined;
  } catch (error) {
    if (error instanceof Refusal) return ty;
    throw error;
  }
}

/** The type that a struct, enum or alias stands for, with the arguments written on `segment`. */
function namedType(site: Site, def: Def, segment: ast.Segment | undefined, infer: boolean, span: Span): Ty {
  if (def.kind === "adt") return { kind: "adt", def, args: lowerArgs(site, def, segment, [], infer, span) };
  if (def.kind === "alias" && !def.owner) {
    const args = lowerArgs(site, def, segment, [], infer, span);
    const ty = substitute(site.decls.aliasType(def), site.decls.leading(def, args));
    let size = 0;
    return someTy(ty, () => ++size > MAX_TYPE_SIZE) ? unsupported(span, new TypeTooLarge().message) : ty;
  }
  if (def.kind === "trait") unsupported(span, `the trait \`${def.name}\` as a type; write \`dyn ${def.name}\``);
  return reject(span, "E0573", `\`${def.name}\` is not a type`);
}

function project(site: Site, found: Projection, segment: ast.Segment): Ty {
  const def: AliasDef = found.def;
  return { kind: "projection", def, args: lowerArgs(site, def, segment, found.args, false, segment.ident.span) };
}

/** `inferMissing` is for paths in expressions and patterns, where `Vec` means `Vec<_>`. */
export function lowerTypePath(site: Site, path: ast.Path, inferMissing: boolean): Ty {
  let ty: Ty | undefined;
  let next = 1;
  if (path.qualifier?.trait) {
    const ref = lowerTraitRef(site, path.qualifier.trait, lowerType(site, path.qualifier.self));
    const segment = nth(path.segments, 0);
    const { name, span } = segment.ident;
    const found = findAssociated(site.decls, ref, name);
    ty = project(
      site,
      found ?? misuse(ref.trait, span, "E0576", `\`${ref.trait.name}\` has no type \`${name}\``),
      segment,
    );
  } else if (path.qualifier) {
    [ty, next] = [lowerType(site, path.qualifier.self), 0];
  } else {
    ty = localType(site, path) ?? primitiveStart(site, path, "type");
  }
  if (!ty) {
    const found = resolvePath(site, path, "type");
    next = found.next;
    ty = namedType(site, found.def, path.segments[next - 1], inferMissing, path.span);
  }
  const { qualifier } = path;
  const onSelf = qualifier ? isBareName(qualifier.self, "Self") : path.segments[0]?.ident.name === "Self";
  for (const [i, segment] of path.segments.slice(next).entries()) {
    ty = project(site, findAssociatedOn(site, ty, segment.ident, onSelf && i === 0), segment);
  }
  return ty;
}
