// Finds the function or constant behind `receiver.name(..)` and `Type::name`, in rustc's order: for each type that
// autoderef reaches, by value, then by `&`, then by `&mut`; inherent impls and bounds in scope before other traits.
import { must, nth } from "../../../../shared/src/util";
import { canSee, type FnDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import { carriedBounds } from "../bounds";
import { ownerOf } from "../declarations";
import type { ValueMember } from "../impls";
import { intTy, langTrait, langTraitName, refTy } from "../lang";
import { isStdIteratorMethod, isStdTraitItem, stdHasInherent } from "../std-names";
import { substitute, substitutePredicate } from "../subst";
import type { Expr } from "../tree";
import type { Predicate, Ty } from "../ty";
import type { Checker } from "./checker";
import { reborrow } from "./coerce";
import { ambiguous, describe, hasUnseenCode, isUsers } from "./errors";
import { applySteps, autoderef, borrow, forWriting, unsizeArray, type Reached } from "./places";

interface Candidate {
  readonly def: ValueMember;
  /** The arguments of the bound that offers it. */
  readonly bound?: readonly Ty[];
}

/** A member with the arguments of its impl or trait. */
export interface Picked<D extends ValueMember = ValueMember> {
  readonly def: D;
  readonly outer: readonly Ty[];
}

function inherentCandidates(cx: Checker, ty: Ty, name: string): Candidate[] {
  const own = cx.solver.index.inherent(ty, name).map((def): Candidate => ({ def }));
  const unread = own.length === 0 ? cx.solver.index.unread(ty, name) : undefined;
  if (unread)
    unsupported(cx.at, `\`${name}\` may be defined in a part that cannot be read: ${unread.diagnostic.message}`);
  if (ty.kind !== "param" && ty.kind !== "dyn") return own;
  const bounds = ty.kind === "dyn" ? carriedBounds(cx.decls, ty) : cx.env.predicates;
  for (const bound of bounds) {
    if (bound.kind !== "trait") continue;
    const self = nth(bound.args, 0);
    if (ty.kind === "param" && (self.kind !== "param" || self.param !== ty.param)) continue;
    const def = cx.decls.member(bound.trait, name, false);
    if (def?.kind === "fn" || def?.kind === "const") own.push({ def, bound: bound.args });
  }
  return own;
}

/** The traits in scope, and the one that the enclosing impl is for. */
function extensionCandidates(cx: Checker, name: string): Candidate[] {
  const members = cx.solver.index.traitMembers(cx.scope, name);
  const owner = ownerOf(cx.def);
  const current = owner?.kind === "impl" ? cx.decls.implTrait(owner)?.trait : undefined;
  const own = current && cx.decls.member(current, name, false);
  const all = (own?.kind === "fn" || own?.kind === "const") && !members.includes(own) ? [...members, own] : members;
  return all.map((def) => ({ def }));
}

function isVisible(cx: Checker, def: ValueMember): boolean {
  if (def.owner?.kind !== "impl" || (cx.def.crate.isLibrary && def.crate.isLibrary)) return true;
  return canSee(cx.scope, def.visibility);
}

/** Instantiates the candidate's owner so that `pattern`, a type over its parameters, is `actual`. */
function instantiate(
  cx: Checker,
  { def, bound }: Candidate,
  pattern: Ty,
  actual: Ty,
  out: Predicate[],
): Picked | undefined {
  const owner = must(def.owner);
  const outer = bound ?? cx.table.freshArgs(cx.decls.generics(owner));
  const own = cx.table.freshArgs(cx.decls.generics(def).slice(outer.length));
  const ty = cx.solver.normalize(substitute(pattern, cx.decls.leading(def, [...outer, ...own])), out);
  return cx.table.unify(ty, actual) ? { def, outer } : undefined;
}

function applies(cx: Checker, candidate: Candidate, pattern: Ty, actual: Ty): boolean {
  return cx.table.probe(() => {
    const goals: Predicate[] = [];
    const picked = instantiate(cx, candidate, pattern, actual, goals);
    if (!picked) return false;
    const owner = must(candidate.def.owner);
    if (owner.kind === "trait") goals.push({ kind: "trait", trait: owner, args: picked.outer });
    const substitution = cx.decls.leading(owner, picked.outer);
    for (const bound of owner.kind === "impl" ? cx.decls.predicates(owner) : []) {
      const aboutSize = bound.kind === "trait" && langTraitName(cx.program, bound.trait) === "Sized";
      if (aboutSize && cx.inLogic) continue;
      goals.push(cx.solver.normalizePredicate(substitutePredicate(bound, substitution), goals));
    }
    return cx.solver.solveAll(goals) !== "no";
  });
}

function pick(
  cx: Checker,
  candidates: readonly Candidate[],
  pattern: (def: ValueMember) => Ty,
  actual: Ty,
  name: ast.Ident,
): Picked | undefined {
  const viable = candidates.filter((candidate) => applies(cx, candidate, pattern(candidate.def), actual));
  const [first] = viable;
  if (!first) return undefined;
  if (viable.some((other) => other.def !== first.def)) {
    unsupported(
      name.span,
      `several items named \`${name.name}\` apply here; write \`Trait::${name.name}\` or annotate the type`,
    );
  }
  const goals: Predicate[] = [];
  // Several bounds of one trait leave its arguments to inference.
  const picked = instantiate(cx, viable.length > 1 ? { def: first.def } : first, pattern(first.def), actual, goals);
  for (const goal of goals) cx.obligations.add(goal, name.span);
  return picked;
}

function notFound(cx: Checker, tys: readonly Ty[], hidden: readonly Candidate[], name: ast.Ident, what: string): never {
  const shown = describe(cx.table, nth(tys, 0));
  if (hidden.some(({ def }) => !def.crate.isLibrary))
    reject(name.span, "E0624", `\`${name.name}\` of ${shown} is private`);
  const surelyLacks = (ty: Ty): boolean =>
    ["ref", "tuple", "param"].includes(ty.kind) || isUsers(ty) || stdHasInherent(ty, name.name) === false;
  const last = nth(tys, -1);
  // Creusot's library adds methods of its own to the standard types, and most of them are logic.
  const listed = !isStdTraitItem(name.name) && (!cx.inLogic || isUsers(last)) && !name.name.endsWith("_ghost");
  if (
    listed &&
    tys.every(surelyLacks) &&
    !hasUnseenCode(cx.program) &&
    !hasUnreadImpl(cx) &&
    !isInLibraryTrait(cx, name.name)
  ) {
    reject(name.span, "E0599", `${shown} has no ${what} \`${name.name}\``);
  }
  unsupported(name.span, `Portent knows no ${what} \`${name.name}\` of ${shown}`);
}

/** Whether some impl is for a trait or type that is out of sight, and so may bring any method. */
function hasUnreadImpl(cx: Checker): boolean {
  return cx.program.impls.some((impl) => !cx.solver.index.headerOf(impl));
}

/** The library may lack the impl, or the import, that would offer it here. */
function isInLibraryTrait(cx: Checker, name: string): boolean {
  return cx.program.shelf.traits(name).some((trait) => cx.decls.member(trait, name, false));
}

/** Refuses a pick that rustc would not make, because the real library has an item that comes first. */
function refuseShadowed(cx: Checker, { def }: Picked, passed: readonly Ty[], byValue: boolean, name: ast.Ident): void {
  if (cx.def.crate.isLibrary || cx.inLogic) return;
  const missing = (ty: Ty): boolean =>
    stdHasInherent(ty, name.name) === true && cx.solver.index.inherent(ty, name.name).length === 0;
  const iterator =
    !byValue && isStdIteratorMethod(name.name) && !cx.decls.member(langTrait(cx.program, "Iterator"), name.name, false);
  const owner = passed.find(
    (ty) => missing(ty) || (iterator && !BORROWING.has(name.name) && cx.mayImplement("Iterator", ty)),
  );
  if (owner && (def.owner?.kind === "trait" || iterator)) {
    unsupported(
      name.span,
      `\`${name.name}\` of ${describe(cx.table, owner)} is the standard library's, which Portent lacks`,
    );
  }
}

/** These take `self` by reference, so an inherent method of their name comes first. */
const BORROWING = new Set(["len", "next_back", "nth_back", "rfind", "try_rfold"]);

function adjust(
  cx: Checker,
  receiver: Expr,
  { ty, steps }: Reached,
  autoref: boolean | undefined,
  unsize: boolean,
): Expr {
  const place = applySteps(cx, receiver, steps);
  if (autoref === undefined) return ty.kind === "ref" ? reborrow(cx, place, ty, ty.mutable, true) : place;
  const reference = borrow(autoref ? forWriting(cx, place) : place, autoref, !unsize && !cx.inLogic);
  return unsize && ty.kind === "array" ? unsizeArray(reference, ty.element, autoref) : reference;
}

export function lookupMethod(
  cx: Checker,
  receiver: Expr,
  name: ast.Ident,
): Picked<FnDef> & { readonly receiver: Expr } {
  cx.solve();
  const reached = [...autoderef(cx, receiver.ty)];
  const last = nth(reached, -1);
  const stops = reached.map((at) => ({ at, ty: at.ty, unsize: false }));
  if (last.ty.kind === "array") stops.push({ at: last, ty: { kind: "slice", element: last.ty.element }, unsize: true });
  const isMethod = ({ def }: Candidate): boolean => def.kind === "fn" && def.ast.hasSelf;
  const found = stops.flatMap(({ ty }) => inherentCandidates(cx, ty, name.name)).filter(isMethod);
  const inherent = found.filter(({ def }) => isVisible(cx, def));
  const extension = extensionCandidates(cx, name.name).filter(isMethod);
  const receiverOf = (def: ValueMember): Ty => nth(cx.decls.signature(def as FnDef).params, 0);
  for (const [position, { at, ty, unsize }] of stops.entries()) {
    if (cx.isUnknown(ty)) ambiguous(receiver.span);
    for (const autoref of [undefined, false, true]) {
      if (autoref === undefined && unsize) continue;
      // Before the 2021 edition, `array.into_iter()` borrows the array.
      if (autoref === undefined && ty.kind === "array" && name.name === "into_iter" && cx.def.crate.edition < 2021)
        continue;
      const actual = autoref === undefined ? ty : refTy(ty, autoref);
      const picked = pick(cx, inherent, receiverOf, actual, name) ?? pick(cx, extension, receiverOf, actual, name);
      if (!picked) continue;
      // A method that takes `&T` is found at the step `&T`, and belongs to the next.
      const reach = position + (autoref === undefined && ty.kind === "ref" ? 2 : 1);
      refuseShadowed(
        cx,
        picked,
        stops.slice(0, reach).map((stop) => stop.ty),
        autoref === undefined,
        name,
      );
      return { def: picked.def as FnDef, outer: picked.outer, receiver: adjust(cx, receiver, at, autoref, unsize) };
    }
    if (ty.kind === "pointer" && ty.mutable) {
      const constant: Ty = { ...ty, mutable: false };
      const candidates = [...inherentCandidates(cx, constant, name.name).filter(isMethod), ...extension];
      const picked = pick(cx, candidates, receiverOf, constant, name);
      const cast: Expr = {
        kind: "cast",
        operand: applySteps(cx, receiver, at.steps),
        ty: constant,
        span: receiver.span,
      };
      if (picked) return { def: picked.def as FnDef, outer: picked.outer, receiver: cast };
    }
  }
  if (cx.table.variableKind(last.ty) === "int" && cx.solver.index.inherent(intTy("i32"), name.name).length > 0) {
    ambiguous(receiver.span, "this number");
  }
  const hidden = found.filter((candidate) => !inherent.includes(candidate));
  return notFound(
    cx,
    stops.map(({ ty }) => ty),
    hidden,
    name,
    "method",
  );
}

/** `Type::name`. */
export function lookupAssociated(cx: Checker, self: Ty, name: ast.Ident): Picked {
  const ty = cx.current(self);
  const found = inherentCandidates(cx, ty, name.name);
  const inherent = found.filter(({ def }) => isVisible(cx, def));
  const extension = extensionCandidates(cx, name.name);
  const selfOf = (def: ValueMember): Ty => must(cx.decls.selfType(def));
  const hidden = found.filter((candidate) => !inherent.includes(candidate));
  const picked = pick(cx, inherent, selfOf, ty, name) ?? pick(cx, extension, selfOf, ty, name);
  if (picked) refuseShadowed(cx, picked, [ty], true, name);
  return picked ?? notFound(cx, [ty], hidden, name, "function or constant");
}
