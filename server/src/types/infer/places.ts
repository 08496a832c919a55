// Dereferencing, fields and indexing. A place through `Deref` or `Index` is first built for reading, and
// `forWriting` switches it to `DerefMut` and `IndexMut` once its use is known.
import { nth } from "../../../../shared/src/util";
import { canSee, type FieldDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { builtinOf, langAlias, langMethod, refTy, USIZE } from "../lang";
import type { Expr } from "../tree";
import type { Predicate, Ty } from "../ty";
import type { Checker } from "./checker";
import { coerce } from "./coerce";
import { ambiguous, describe, hasUnseenCode, isUsers } from "./errors";

/** How many times one expression may be dereferenced implicitly. */
const MAX_AUTODEREF = 32;

export function borrow(operand: Expr, mutable: boolean, twoPhase = false): Expr & { readonly kind: "borrow" } {
  const node = { kind: "borrow", mutable, operand, ty: refTy(operand.ty, mutable), span: operand.span } as const;
  return mutable && twoPhase ? { ...node, twoPhase } : node;
}

export function deref(operand: Expr, ty: Ty, span = operand.span): Expr {
  return { kind: "deref", operand, ty, span };
}

/** A place as a value: it is moved or copied here, and its temporaries end no sooner for that. */
export function byValue(expr: Expr): Expr {
  return { kind: "block", statements: [], tail: expr, ty: expr.ty, span: expr.span };
}

/** One dereference: to what, and the goals that it raises if it goes through `Deref`. */
export interface Step {
  readonly ty: Ty;
  readonly overloaded?: readonly Predicate[];
}

function derefStep(cx: Checker, ty: Ty): Step | undefined {
  if (ty.kind === "ref") return { ty: ty.to };
  const builtin = builtinOf(ty);
  if (ty.kind === "adt" && (builtin === "box" || (cx.inLogic && (builtin === "snapshot" || builtin === "ghost")))) {
    return { ty: nth(ty.args, 0) };
  }
  if (!["adt", "param", "projection", "opaque", "dyn"].includes(ty.kind) || !cx.mayImplement("Deref", ty))
    return undefined;
  const overloaded: Predicate[] = [];
  const def = langAlias(cx.program, "Deref", "Target");
  return { ty: cx.solver.normalize({ kind: "projection", def, args: [ty] }, overloaded), overloaded };
}

/** A type that autoderef reaches, with the steps that lead to it. */
export interface Reached {
  readonly ty: Ty;
  readonly steps: readonly Step[];
}

/** `ty`, then what it dereferences to, and so on. It ends at a variable. */
export function* autoderef(cx: Checker, ty: Ty): Generator<Reached> {
  let reached: Reached = { ty: cx.shallow(ty), steps: [] };
  for (;;) {
    yield reached;
    const step = derefStep(cx, reached.ty);
    if (!step) return;
    if (reached.steps.length >= MAX_AUTODEREF) unsupported(cx.at, `more than ${MAX_AUTODEREF} implicit dereferences`);
    reached = { ty: cx.shallow(step.ty), steps: [...reached.steps, step] };
  }
}

function applyStep(cx: Checker, expr: Expr, step: Step, span: Span): Expr {
  if (!step.overloaded) return deref(expr, step.ty, span);
  for (const goal of step.overloaded) cx.obligations.add(goal, span);
  const callee = cx.instance(langMethod(cx.program, "Deref", "deref"), [expr.ty], span);
  const call: Expr = { kind: "call", callee, args: [borrow(expr, false)], overloaded: true, ty: refTy(step.ty), span };
  return deref(call, step.ty, span);
}

export function applySteps(cx: Checker, expr: Expr, steps: readonly Step[]): Expr {
  return steps.reduce((at, step) => applyStep(cx, at, step, at.span), expr);
}

/** The place as it is when written to or mutably borrowed. Where that is impossible, `borrows/` says so. */
export function forWriting(cx: Checker, place: Expr): Expr {
  if (cx.inLogic) return place;
  if (place.kind === "field" || place.kind === "index") return { ...place, base: forWriting(cx, place.base) };
  if (place.kind !== "deref") return place;
  const { operand } = place;
  const method = operand.kind === "call" && operand.overloaded ? operand.callee.def.name : undefined;
  if (operand.kind !== "call" || (method !== "deref" && method !== "index")) {
    const pointer = cx.shallow(operand.ty);
    const shared = pointer.kind === "pointer" || (pointer.kind === "ref" && !pointer.mutable);
    return shared ? place : { ...place, operand: forWriting(cx, operand) };
  }
  const [receiver, ...rest] = operand.args;
  const trait = method === "deref" ? "DerefMut" : "IndexMut";
  const tys = operand.callee.args.filter((arg) => arg.kind !== "region");
  if (receiver?.kind !== "borrow") return place;
  if (!cx.mayImplement(trait, ...tys)) {
    const self = cx.shallow(nth(tys, 0));
    const open =
      self.kind === "adt" && (self.def.crate.isLibrary ? !READ_ONLY.has(self.def.name) : hasUnseenCode(cx.program));
    return open
      ? unsupported(place.span, `Portent knows no impl of \`${trait}\` for ${describe(cx.table, self)}`)
      : place;
  }
  const callee = cx.instance(langMethod(cx.program, trait, `${method}_mut`), tys, place.span);
  const args = [borrow(forWriting(cx, receiver.operand), true), ...rest];
  return { ...place, operand: { ...operand, callee, args, ty: refTy(place.ty, true) } };
}

/** The types of the standard library that can be read through and not written through. */
const READ_ONLY = new Set(["Rc", "Arc", "HashMap", "BTreeMap", "Ref", "Cow"]);

export function checkDeref(cx: Checker, operand: Expr, span: Span): Expr {
  return cx.inLogic
    ? cx.whenKnown(operand.ty, span, () => derefKnown(cx, operand, span))
    : derefKnown(cx, operand, span);
}

function derefKnown(cx: Checker, operand: Expr, span: Span): Expr {
  const ty = cx.known(operand.ty, operand.span);
  const step = ty.kind === "pointer" ? { ty: ty.to } : derefStep(cx, ty);
  if (step) return applyStep(cx, operand, step, span);
  // Until Creusot 0.11, every permission came in a `Box`.
  if (ty.kind === "adt" && ty.def.crate.isLibrary && ty.def.name === "Perm") return operand;
  const message = `${describe(cx.table, ty)} cannot be dereferenced`;
  const open =
    ty.kind === "projection" || (ty.kind === "adt" && (isUsers(ty) ? hasUnseenCode(cx.program) : !builtinOf(ty)));
  return open ? unsupported(span, `${message}, as far as Portent knows`) : reject(span, "E0614", message);
}

/** The library is one trusted crate, and sees all its own fields. */
export function seesField(cx: Checker, field: FieldDef): boolean {
  return cx.def.crate.isLibrary || field.variant.adt.ast.kind === "enum" || canSee(cx.scope, field.visibility);
}

export function fieldTy(cx: Checker, field: FieldDef, args: readonly Ty[], span: Span): Ty {
  return cx.instantiate(cx.decls.fieldType(field), field.variant.adt, args, span);
}

export function checkField(cx: Checker, base: Expr, name: ast.Ident, span: Span): Expr {
  const scope = cx.scope;
  const build = (): Expr => {
    const outer = cx.scope;
    cx.scope = scope;
    const field = selectField(cx, base, name, span);
    cx.scope = outer;
    return field;
  };
  return cx.inLogic ? cx.whenKnown(base.ty, span, build) : build();
}

function selectField(cx: Checker, base: Expr, { name, span: nameSpan }: ast.Ident, span: Span): Expr {
  cx.solve();
  let [hidden, open] = [undefined as FieldDef | undefined, false];
  for (const { ty, steps } of autoderef(cx, base.ty)) {
    if (cx.isUnknown(ty)) ambiguous(base.span);
    const element = ty.kind === "tuple" && /^\d+$/.test(name) ? ty.elements[Number(name)] : undefined;
    if (element) return { kind: "field", base: applySteps(cx, base, steps), index: Number(name), ty: element, span };
    open ||= ty.kind === "projection";
    if (ty.kind !== "adt" || ty.def.ast.kind === "enum") continue;
    if (ty.def.ast.kind === "union") unsupported(span, "a field of a `union`");
    open ||= ty.def.crate.isLibrary && !builtinOf(ty);
    const field = ty.def.variants[0]?.fields.find((each) => each.name === name);
    if (field && seesField(cx, field)) {
      return {
        kind: "field",
        base: applySteps(cx, base, steps),
        index: field.index,
        ty: fieldTy(cx, field, ty.args, span),
        span,
      };
    }
    hidden ??= field;
  }
  if (hidden && !hidden.variant.crate.isLibrary) {
    reject(nameSpan, "E0616", `the field \`${name}\` of \`${hidden.variant.name}\` is private`);
  }
  const message = `${describe(cx.table, base.ty)} has no field \`${name}\``;
  return open || hasUnseenCode(cx.program)
    ? unsupported(nameSpan, `${message} that Portent knows`)
    : reject(nameSpan, "E0609", message);
}

/** `&[T; N]` as `&[T]`, or the same for `&mut`. */
export function unsizeArray(reference: Expr, element: Ty, mutable: boolean): Expr {
  const ty = refTy({ kind: "slice", element }, mutable);
  return { kind: "coerce", how: "unsize", operand: reference, ty, span: reference.span };
}

export function checkIndex(cx: Checker, base: Expr, index: Expr, span: Span): Expr {
  cx.solve();
  const indexTy = cx.shallow(index.ty);
  for (const { ty, steps } of autoderef(cx, base.ty)) {
    if (cx.isUnknown(ty)) ambiguous(base.span);
    if ((ty.kind === "array" || ty.kind === "slice") && cx.isIntegral(indexTy)) {
      if (!cx.table.unify(indexTy, USIZE)) {
        reject(index.span, "E0277", `an index must be a \`usize\`, not ${describe(cx.table, indexTy)}`);
      }
      return { kind: "index", base: applySteps(cx, base, steps), index, ty: ty.element, span };
    }
    const wanted = cx.fresh();
    if (ty.kind === "ref" || !cx.mayImplement("Index", ty, wanted)) continue;
    const callee = cx.instance(langMethod(cx.program, "Index", "index"), [ty, wanted], span);
    const result = cx.resultOf(callee, span);
    cx.solve();
    const args = [borrow(applySteps(cx, base, steps), false), coerce(cx, index, wanted)];
    const call: Expr = { kind: "call", callee, args, overloaded: true, ty: result, span };
    return deref(call, result.kind === "ref" ? result.to : result, span);
  }
  return notIndexable(cx, base, span);
}

export function notIndexable(cx: Checker, base: Expr, span: Span): never {
  const last = nth([...autoderef(cx, base.ty)], -1).ty;
  const message = `${describe(cx.table, base.ty)} cannot be indexed${cx.inLogic ? " in logic" : ""}`;
  const sure =
    cx.isScalar(last) ||
    last.kind === "param" ||
    last.kind === "tuple" ||
    (isUsers(last) && !hasUnseenCode(cx.program));
  return sure ? reject(span, "E0608", message) : unsupported(span, `${message}, as far as Portent knows`);
}
