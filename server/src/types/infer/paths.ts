// What a path means in an expression or a pattern.
import { nth } from "../../../../shared/src/util";
import type { ConstDef, FnDef, VariantDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import { spanText, type Span } from "../../syntax/span";
import type { ValueMember } from "../traits/impls";
import * as lower from "../lower";
import { eraseRegions } from "../subst";
import type { Binding, Expr } from "../tree";
import type { GenericParam, Ty } from "../ty";
import type { Checker } from "./checker";
import { lookupAssociated } from "./methods";
import { seesField } from "./places";

export interface Constructor {
  readonly def: VariantDef;
  readonly args: readonly Ty[];
}

export type Value =
  | { readonly kind: "local"; readonly binding: Binding }
  | { readonly kind: "constParam"; readonly param: GenericParam }
  | { readonly kind: "fn"; readonly def: FnDef; readonly args: readonly Ty[] }
  | { readonly kind: "const"; readonly def: ConstDef; readonly args: readonly Ty[] }
  | ({ readonly kind: "variant" } & Constructor);

/** The name that a path consists of, if it is no more than that. */
export function bareName(path: ast.Path): ast.Ident | undefined {
  const [first] = path.segments;
  return path.segments.length === 1 && !path.global && !path.qualifier && !first?.args ? first?.ident : undefined;
}

function tidy(cx: Checker, ty: Ty, span: Span): Ty {
  return cx.normalize(eraseRegions(ty), span);
}

/** The arguments of a function or constant: `outer`, those written on `segment`, and variables. Raises its bounds. */
export function memberArgs(
  cx: Checker,
  def: ValueMember,
  outer: readonly Ty[],
  segment: ast.Segment,
  span: Span,
): readonly Ty[] {
  const written = { ...segment, args: segment.args?.filter((arg) => arg.kind !== "lifetime") };
  const named = lower
    .lowerArgs(cx.site, def, written, outer, true, span)
    .map((arg, i) => (i < outer.length ? arg : tidy(cx, arg, span)));
  const args = [...named, ...cx.table.freshArgs(cx.decls.generics(def).slice(named.length))];
  cx.requireBounds(def, args, span);
  return args;
}

function member(cx: Checker, def: ValueMember, outer: readonly Ty[], segment: ast.Segment, span: Span): Value {
  const args = memberArgs(cx, def, outer, segment, span);
  return def.kind === "fn" ? { kind: "fn", def, args } : { kind: "const", def, args };
}

function constructor(cx: Checker, def: VariantDef, args: readonly Ty[], span: Span): Value & Constructor {
  cx.requireBounds(def.adt, args, span);
  return { kind: "variant", def, args };
}

/** A variant or struct that a path names directly. Its arguments may stand on the enum or on the variant. */
function namedConstructor(cx: Checker, def: VariantDef, path: ast.Path): Value & Constructor {
  const last = nth(path.segments, -1);
  const segment = last.args || def.adt.ast.kind !== "enum" ? last : path.segments.at(-2);
  const args = lower.lowerArgs(cx.site, def.adt, segment, [], true, path.span).map((arg) => tidy(cx, arg, path.span));
  return constructor(cx, def, args, path.span);
}

function variantOf(cx: Checker, ty: Ty, name: ast.Ident): (Value & Constructor) | undefined {
  const at = cx.shallow(ty);
  if (at.kind !== "adt" || at.def.ast.kind !== "enum") return undefined;
  const variant = at.def.variants.find((each) => each.name === name.name);
  return variant && constructor(cx, variant, at.args, name.span);
}

function structOf(cx: Checker, ty: Ty, span: Span): Value & Constructor {
  const at = cx.known(ty, span);
  if (at.kind === "adt" && at.def.ast.kind === "union") unsupported(span, "a `union`");
  if (at.kind !== "adt" || at.def.ast.kind !== "struct")
    reject(span, "E0071", `\`${spanText(span)}\` is not a struct or a variant`);
  return constructor(cx, nth(at.def.variants, 0), at.args, span);
}

/** The type that all but the last segment name. */
function prefixType(cx: Checker, path: ast.Path): Ty {
  return tidy(cx, lower.lowerTypePath(cx.site, { ...path, segments: path.segments.slice(0, -1) }, true), path.span);
}

function traitMember(cx: Checker, traitPath: ast.Path, self: Ty, path: ast.Path): Value {
  const { trait, args } = lower.lowerTraitRef(cx.site, traitPath, self, true);
  const segment = nth(path.segments, -1);
  const def = cx.decls.member(trait, segment.ident.name, false);
  if (def?.kind !== "fn" && def?.kind !== "const") {
    return lower.misuse(trait, segment.ident.span, "E0576", `\`${trait.name}\` has no item \`${segment.ident.name}\``);
  }
  return member(
    cx,
    def,
    args.map((arg) => tidy(cx, arg, path.span)),
    segment,
    path.span,
  );
}

function typeRelative(cx: Checker, ty: Ty, path: ast.Path): Value {
  const segment = nth(path.segments, -1);
  const variant = variantOf(cx, ty, segment.ident);
  if (variant) return variant;
  const { def, outer } = lookupAssociated(cx, ty, segment.ident);
  return member(cx, def, outer, segment, path.span);
}

function resolveName(cx: Checker, ident: ast.Ident, path: ast.Path): Value | undefined {
  const binding = cx.locals.lookup(ident, cx.mode) ?? (cx.inGhost ? cx.locals.lookupYielding(ident) : undefined);
  if (binding) {
    const isHidden = cx.program.hides(cx.scope, cx.locals.blockOf(binding) ?? cx.def.scope, ident, "value");
    return isHidden ? undefined : { kind: "local", binding };
  }
  const param = lower.genericNamed(cx.site, ident, "const");
  if (param) return { kind: "constParam", param };
  if (ident.name === "self") reject(ident.span, "E0424", "there is no `self` here");
  const self = ident.name === "Self" ? lower.localType(cx.site, path) : undefined;
  return self && structOf(cx, tidy(cx, self, path.span), path.span);
}

export function resolveValue(cx: Checker, path: ast.Path): Value {
  const { site } = cx;
  const { qualifier, segments, span } = path;
  const name = bareName(path);
  const local = name && resolveName(cx, name, path);
  if (local) return local;
  if (qualifier?.trait && segments.length === 1)
    return traitMember(cx, qualifier.trait, cx.lower(qualifier.self), path);
  if (
    qualifier ||
    (segments.length > 1 && (lower.localType(site, path) ?? lower.primitiveStart(site, path, "value")))
  ) {
    return typeRelative(cx, prefixType(cx, path), path);
  }
  const { def, next } = lower.resolvePath(site, path, "value");
  if (next < segments.length) {
    if (def.kind === "trait" && next === segments.length - 1) {
      return traitMember(cx, { ...path, segments: segments.slice(0, -1) }, cx.fresh(), path);
    }
    return typeRelative(cx, prefixType(cx, path), path);
  }
  if (def.kind === "variant") return namedConstructor(cx, def, path);
  if (def.kind !== "fn" && def.kind !== "const") reject(span, "E0423", `\`${def.name}\` is not a value`);
  const outer = def.owner ? cx.table.freshArgs(cx.decls.generics(def.owner)) : [];
  return member(cx, def, outer, nth(segments, -1), span);
}

/** The path of `Path { .. }`. */
export function resolveStruct(cx: Checker, path: ast.Path): Constructor {
  const { site } = cx;
  const relative = path.qualifier !== undefined || lower.localType(site, path) !== undefined;
  const found = relative ? undefined : lower.resolvePath(site, path, "type");
  if (found?.def.kind === "variant") return namedConstructor(cx, found.def, path);
  const mayBeVariant = found
    ? found.next < path.segments.length
    : path.segments.length > (path.qualifier && !path.qualifier.trait ? 0 : 1);
  const variant = mayBeVariant ? variantOf(cx, prefixType(cx, path), nth(path.segments, -1).ident) : undefined;
  return variant ?? structOf(cx, tidy(cx, lower.lowerTypePath(site, path, true), path.span), path.span);
}

export function adtOf({ def, args }: Constructor): Ty {
  return { kind: "adt", def: def.adt, args };
}

/** The constructor of a tuple struct is as private as its fields. */
export function checkConstructible(cx: Checker, def: VariantDef, span: Span): void {
  if (def.fields.every((field) => seesField(cx, field))) return;
  lower.misuse(def, span, "E0603", `the fields of \`${def.name}\` are private`);
}

export function valueExpr(cx: Checker, value: Value, span: Span): Expr {
  if (value.kind === "local") return { kind: "local", binding: value.binding, ty: value.binding.ty, span };
  if (value.kind === "constParam")
    return { kind: "constParam", param: value.param, ty: cx.decls.constParamType(value.param), span };
  if (value.kind === "const") {
    const { def, args } = value;
    if (def.ast.mutable) unsupported(span, `the mutable static \`${def.name}\``);
    return {
      kind: "const",
      instance: { def, args },
      ty: cx.instantiate(cx.decls.constType(def), def, args, span),
      span,
    };
  }
  if (value.kind === "variant" && value.def.ast.shape === "unit") {
    return { kind: "construct", variant: value.def, fields: [], ty: adtOf(value), span };
  }
  if (value.kind === "variant" && value.def.ast.shape === "named") {
    reject(span, "E0533", `\`${value.def.name}\` has named fields; write \`${value.def.name} { .. }\``);
  }
  if (value.kind === "variant") checkConstructible(cx, value.def, span);
  return { kind: "fnItem", ty: { kind: "fnItem", def: value.def, args: value.args }, span };
}
