// Finds the function or constant behind `receiver.name(..)` and `Type::name`, in rustc's order: for each type that
// autoderef reaches, by value, then by `&`, then by `&mut`; inherent impls and bounds in scope before other traits.
import { must, nth } from "../../../../shared/src/util";
import { canSee, type FnDef } from "../../names/defs";
import { tables } from "../../names/modules";
import { isIndexed, isOfStd, isUnavailable, needsStd } from "../../names/library/std-index";
import type * as ast from "../../syntax/ast";
import { blocked, reject, unsupported } from "../../syntax/diagnostic";
import { carriedBounds } from "../traits/bounds";
import { ownerOf } from "../declarations";
import type { ValueMember } from "../traits/impls";
import { builtinOf, intTy, langTraitName, refTy } from "../lang";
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
  const unread = cx.solver.index.unread(ty, name);
  if (unread && (own.length === 0 || unread.undecided))
    blocked(cx.at, `\`${name}\` may be defined in a part that cannot be read: ${unread.diagnostic.message}`, unread);
  if (own.length === 0 && ty.kind === "adt" && ty.def.crate.mayExtend(ty.def.name) && competesWithProofs(cx, name))
    unsupported(cx.at, `a macro that Portent cannot expand may give \`${ty.def.name}\` a \`${name}\` of its own`);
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

/** Whether a trait that has contracts offers the name. To mistake one function without a contract for another is harmless. */
function competesWithProofs(cx: Checker, name: string): boolean {
  return extensionCandidates(cx, name).some(({ def }) => !def.crate.isLazy && !def.crate.isLibrary);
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
    (isUsers(ty) || isFamiliar(ty)) && cx.solver.index.indexedInherent(ty, name.name).length === 0;
  const last = nth(tys, -1);
  // Creusot's library adds methods of its own to the standard types, and most of them are logic.
  const listed = (!cx.inLogic || isUsers(last)) && !name.name.endsWith("_ghost");
  if (
    listed &&
    tys.every(surelyLacks) &&
    !hasUnseenCode(cx.program) &&
    !hasUnreadImpl(cx) &&
    !extensionCandidates(cx, name.name).some(({ def }) => def.crate.isLazy) &&
    !isInLibraryTrait(cx, name.name)
  ) {
    reject(name.span, "E0599", `${shown} has no ${what} \`${name.name}\``);
  }
  unsupported(name.span, `Portent knows no ${what} \`${name.name}\` of ${shown}`);
}

/** Whether some impl is for a trait or type that is out of sight, and so may bring any method. */
function hasUnreadImpl(cx: Checker): boolean {
  return cx.solver.index.hasUnreadImpl();
}

/** The library may lack the impl, or the import, that would offer it here. */
function isInLibraryTrait(cx: Checker, name: string): boolean {
  return cx.program.shelf.traits(name).some((trait) => cx.decls.member(trait, name, false));
}

/** The types for which a method that is not found is more likely a mistake than one of a trait out of sight. */
function isFamiliar(ty: Ty): boolean {
  if (ty.kind !== "adt")
    return !["projection", "opaque", "dyn", "closure", "fnItem", "fnPointer", "infer"].includes(ty.kind);
  return isOfStd(ty.def) && (builtinOf(ty) !== undefined || ["Option", "Result", "String"].includes(ty.def.name));
}

/** Candidates in the order in which they are tried at each step. */
type Tiers = readonly (readonly Candidate[])[];

/**
 * The candidates for each search. The first search finds what rustc would. The second adds what rustc takes only when
 * nothing else fits, which is what is unstable, and the methods that the library adds to the types of std.
 */
function searchesAmong(
  cx: Checker,
  tys: readonly Ty[],
  declared: readonly Candidate[],
  extension: readonly Candidate[],
  name: string,
): readonly Tiers[] {
  const indexed = (ty: Ty): Candidate[] => cx.solver.index.indexedInherent(ty, name).map((def) => ({ def }));
  // Logic cannot call what only the index has, though it may name it.
  if (cx.inLogic) {
    const known = (all: readonly Candidate[]): Candidate[] => all.filter(({ def }) => !isIndexed(def));
    return [
      [known(declared), known(extension)],
      [[...declared, ...tys.flatMap(indexed)], extension],
    ];
  }
  const real = tys.flatMap(indexed);
  const all = [declared, real, extension];
  const rival = real.some(({ def }) => needsStd(def)) && extension.find(({ def }) => !def.crate.isLibrary);
  if (rival && tables(cx.def.crate.root).prelude === "core") {
    const path = `${must(rival.def.owner).name}::${name}`;
    unsupported(cx.at, `in a \`no_std\` crate, \`${name}\` is std's only if a dependency links it; write \`${path}\``);
  }
  const isAddition = (def: ValueMember): boolean =>
    def.owner?.kind === "impl" &&
    isOfStd(def) &&
    !isIndexed(def) &&
    !tys.some((ty) => cx.solver.index.inherent(ty, name).includes(def) && indexed(ty).length > 0);
  const isReal = ({ def }: Candidate): boolean => !isUnavailable(def, cx.def.crate) && !isAddition(def);
  return all.flat().every(isReal) ? [all] : [all.map((tier) => tier.filter(isReal)), all];
}

/** A trait of Creusot's that the code has not imported comes last, so that it hides none of the user's own. */
function searches(cx: Checker, tys: readonly Ty[], declared: readonly Candidate[], name: string): readonly Tiers[] {
  const extension = extensionCandidates(cx, name);
  const isImported = ({ def: { owner } }: Candidate): boolean =>
    owner?.kind !== "trait" || !cx.program.isUnimported(cx.scope, owner);
  const competes = [...declared, ...extension].some(({ def }) => !def.crate.isLibrary);
  const imported = competes ? extension.filter(isImported) : extension;
  const rounds = imported.length < extension.length ? [imported, extension] : [extension];
  return rounds.flatMap((each) => searchesAmong(cx, tys, declared, each, name));
}

function pickAmong(
  cx: Checker,
  tiers: Tiers,
  pattern: (def: ValueMember) => Ty,
  actual: Ty,
  name: ast.Ident,
): Picked | undefined {
  for (const tier of tiers) {
    const picked = pick(cx, tier, pattern, actual, name);
    if (picked) return picked;
  }
  return undefined;
}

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

function isBoxedSlice(cx: Checker, ty: Ty): boolean {
  return ty.kind === "adt" && builtinOf(ty) === "box" && cx.shallow(nth(ty.args, 0)).kind === "slice";
}

export function lookupMethod(
  cx: Checker,
  receiver: Expr,
  name: ast.Ident,
): Picked<FnDef> & { readonly receiver: Expr } {
  cx.solve();
  const reached = [...autoderef(cx, receiver.ty)];
  const last = nth(reached, -1);
  // rustc follows every `Deref` before it looks for the method. In a plain build a snapshot has none.
  if (cx.erased && cx.isUnknown(last.ty) && reached.every(({ ty }) => builtinOf(ty) !== "snapshot"))
    ambiguous(receiver.span);
  const stops = reached.map((at) => ({ at, ty: at.ty, unsize: false }));
  if (last.ty.kind === "array") stops.push({ at: last, ty: { kind: "slice", element: last.ty.element }, unsize: true });
  const isMethod = ({ def }: Candidate): boolean => def.kind === "fn" && def.ast.hasSelf;
  const tys = stops.map(({ ty }) => ty);
  // The methods of `*const T` apply to a `*mut T` too.
  const owners = last.ty.kind === "pointer" && last.ty.mutable ? [...tys, { ...last.ty, mutable: false }] : tys;
  const found = owners.flatMap((ty) => inherentCandidates(cx, ty, name.name)).filter(isMethod);
  const inherent = found.filter(({ def }) => isVisible(cx, def));
  const receiverOf = (def: ValueMember): Ty => nth(cx.decls.signature(def as FnDef).params, 0);
  for (const search of searches(cx, owners, inherent, name.name)) {
    const tiers = search.map((tier) => tier.filter((each) => isMethod(each) && !(cx.inLogic && isIndexed(each.def))));
    for (const { at, ty, unsize } of stops) {
      if (cx.isUnknown(ty)) ambiguous(receiver.span);
      for (const autoref of [undefined, false, true]) {
        if (autoref === undefined && unsize) continue;
        // Before the 2021 edition, `array.into_iter()` borrows the array. So does a boxed slice before 2024.
        const edition = ty.kind === "array" ? 2021 : isBoxedSlice(cx, ty) ? 2024 : 0;
        if (autoref === undefined && name.name === "into_iter" && cx.editionOf(name.mark) < edition) continue;
        const picked = pickAmong(cx, tiers, receiverOf, autoref === undefined ? ty : refTy(ty, autoref), name);
        if (picked)
          return { def: picked.def as FnDef, outer: picked.outer, receiver: adjust(cx, receiver, at, autoref, unsize) };
      }
      if (ty.kind === "pointer" && ty.mutable) {
        const constant: Ty = { ...ty, mutable: false };
        const picked = pickAmong(cx, tiers, receiverOf, constant, name);
        if (!picked) continue;
        const operand = applySteps(cx, receiver, at.steps);
        const cast: Expr = { kind: "cast", operand, ty: constant, span: receiver.span };
        return { def: picked.def as FnDef, outer: picked.outer, receiver: cast };
      }
    }
  }
  if (cx.table.variableKind(last.ty) === "int" && cx.solver.index.inherent(intTy("i32"), name.name).length > 0) {
    ambiguous(receiver.span, "this number");
  }
  const hidden = found.filter((candidate) => !inherent.includes(candidate));
  return notFound(cx, tys, hidden, name, "method");
}

/** `Type::name`. */
export function lookupAssociated(cx: Checker, self: Ty, name: ast.Ident): Picked {
  const ty = cx.current(self);
  const found = inherentCandidates(cx, ty, name.name);
  const inherent = found.filter(({ def }) => isVisible(cx, def));
  const selfOf = (def: ValueMember): Ty => must(cx.decls.selfType(def));
  const hidden = found.filter((candidate) => !inherent.includes(candidate));
  for (const tiers of searches(cx, [ty], inherent, name.name)) {
    const picked = pickAmong(cx, tiers, selfOf, ty, name);
    if (picked) return picked;
  }
  return notFound(cx, [ty], hidden, name, "function or constant");
}
