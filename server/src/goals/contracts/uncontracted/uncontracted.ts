// Code of std or of a dependency that has no contract. A call that may run such code gets an open goal, which is never proved, so its
// function is never verified. The function's other goals are decided on the supposition that the call goes well.
import { FALSE, forall, variable } from "../../../logic/build";
import { BOOL } from "../../../logic/sorts";
import type { Term } from "../../../logic/term";
import type { FnDef, ImplDef, TraitDef } from "../../../names/defs";
import { documentsPanics, isIndexed } from "../../../names/library/std-index";
import { type Behind, behindCoercion, behindInstance, behindOpaque } from "../../../rules/recursion/evidence";
import { functionOf } from "../../../rules/purity";
import { bodySites } from "../../../rules/sites";
import { unsupported } from "../../../syntax/diagnostic";
import type { Span } from "../../../syntax/span";
import { langTraitName } from "../../../types/lang";
import { printPredicate, printTrait, printTy } from "../../../types/print";
import { nth } from "../../../../../shared/src/util";
import type { Body } from "../../../types/tree";
import type { Instance, TraitRef, Ty } from "../../../types/ty";
import type { Env, Resolved, Types } from "../../../types/types";
import { contractSource, hasOwnProof, missingBounds, shapeOf, withExternSpec } from "../contracts";
import { instanceKey } from "../pearlite/functions";
import type { Cursor } from "../../theory/ledger";
import type { Point } from "../../theory/places";
import { sortOf } from "../../theory/sorts";
import type { Theory } from "../../theory/theory";
import { isUnreadFunction, isUnreadImpl } from "../../../names/unread";
import { builtUnseen, calleeName, isCallBound, isTakenOnTrust, unguarded } from "./no-panic";
import { isStateless } from "../callables/closure-shapes";
import { isQuietCall, isQuietImpl } from "./environment";
import { isTrivial } from "../pearlite/predicates";

/** Printing is taken to succeed, whatever is printed. */
const PRINTING = /^(?:Debug|Display|Binary|Octal|Pointer|(?:Lower|Upper)(?:Hex|Exp)|Error)$/;

export interface Gap {
  readonly message: string;
  /** The callee's own contract applies, on the supposition that the impls it uses keep those of their traits. */
  readonly keepsContract: boolean;
  /** Set when the callee is known or taken not to panic: the bounds by which the callee may call what it is given. */
  readonly callbacks?: readonly TraitRef[];
}

type Used = Behind["impls"][number];

function implName(ref: TraitRef): string {
  return `\`impl ${printTrait(ref)} for ${printTy(nth(ref.args, 0))}\``;
}

function promisesNothing(trait: TraitDef): boolean {
  return trait.crate.isLazy
    ? trait.members.every((each) => each.kind !== "fn" || isUnreadFunction(each))
    : isIndexed(trait);
}

/** The closure of `map` or `filter` is checked for reading from the back only as `std/iter/backward.rs` says. */
function isReadBackUnchecked(types: Types, env: Env, impl: ImplDef, self: Ty): boolean {
  if (self.kind !== "adt" || !impl.crate.isLibrary || !["Map", "Filter"].includes(self.def.name)) return false;
  if (types.implHeader(impl).trait?.trait.name !== "DoubleEndedIterator") return false;
  const trait = types.program.libraryItem("std::iter::DoubleEndedIteratorSpec");
  const isSpecified = trait.kind === "trait" && env.holds({ kind: "trait", trait, args: [self] });
  return !isSpecified || isStateless(nth(self.args, 1)) !== true;
}

/**
 * Generic code is proved from the contracts of the library's traits, which no unread impl is known to keep. The traits
 * without contracts do not count: each call of their methods has an open goal of its own.
 */
function reliedOn({ env, types }: Theory, { impls }: Behind, span: Span): readonly Used[] {
  const unchecked = impls.filter(({ impl, ref: { trait, args } }) => {
    // Comparing `RefCell`s panics on a borrowed one, and generic code does not know that.
    if (impl.crate.isLibrary && impl.spec.builtin === "direct_calls_only") return true;
    if (isReadBackUnchecked(types, env, impl, nth(args, 0))) return true;
    if (!isUnreadImpl(impl) || promisesNothing(trait) || PRINTING.test(trait.name)) return false;
    if (isQuietImpl(types, impl)) return false;
    if (langTraitName(types.program, trait) === "Clone" && env.isCopy(nth(args, 0))) return false;
    return trait.members.some(({ kind }) => kind === "fn");
  });
  // The library's ranges count through integers and characters, and not through addresses.
  const step = unchecked.find(({ ref }) => ref.trait.name === "Step");
  if (step) unsupported(span, `iterating over a range of \`${printTy(nth(step.ref.args, 0))}\` is not modelled`);
  return unchecked;
}

/** The declaration that a call runs, if no contract speaks for it. */
export function uncontracted(theory: Theory, { instance, evidence }: Resolved<FnDef>): FnDef | ImplDef | undefined {
  const { def } = instance;
  const isInherited = def.owner?.kind === "trait" && evidence?.kind === "impl" && isUnreadImpl(evidence.impl);
  const impl = isInherited ? evidence.impl : undefined;
  const found = isUnreadFunction(def) ? def : impl;
  return found && withExternSpec(theory, instance) === instance ? found : undefined;
}

/** Whether the user takes these impls not to panic. If so, the report will say it. */
function trustsImpls(theory: Theory, used: readonly Used[]): boolean {
  if (!used.every(({ impl }) => isTakenOnTrust(theory, [impl], ""))) return false;
  for (const { ref } of used) theory.dependencies.takenNotToPanic.add(implName(ref).replaceAll("`", ""));
  return true;
}

/** Closes the goal of a call whose contract, if it has one, is of no use. */
function excused(
  theory: Theory,
  resolved: Resolved<FnDef>,
  gap: Gap,
  codes: readonly (FnDef | ImplDef)[],
  span: Span,
): Gap {
  const { types, env } = theory;
  const { instance, evidence } = resolved;
  if (!isTakenOnTrust(theory, codes, instance.def.name)) return gap;
  const behind = behindInstance(types, env, instance);
  const built = builtUnseen(behind).find((ty) => !isTrivial(theory, "inv", ty, span));
  const why = built
    ? `a derive may build a \`${printTy(built)}\` that breaks its invariant`
    : unguarded(theory, behind, shapeOf(theory, instance).params);
  if (why)
    return { ...gap, message: `\`assume-no-panic\` does not cover this call of \`${instance.def.name}\`: ${why}` };
  const impl =
    instance.def.owner?.kind === "impl" ? instance.def.owner : evidence?.kind === "impl" ? evidence.impl : undefined;
  theory.dependencies.takenNotToPanic.add(calleeName(types, instance.def, impl));
  return { ...gap, callbacks: behind.others.filter((ref) => isCallBound(theory, ref)) };
}

/**
 * Past an open goal, a call is supposed to have changed only what it borrowed, and to have kept the invariants of types.
 * That is too much to suppose of a write through a pointer, and a caller that sees through the code has no open goal.
 */
function mayWriteUnseen(theory: Theory, instance: Instance): boolean {
  const { params, result } = shapeOf(theory, instance);
  const writes = (ty: Ty): boolean =>
    ty.kind === "pointer" ? ty.mutable : ty.kind === "adt" && ty.def.name === "NonNull";
  return theory.unfolding.length > 0 || (params.some(writes) && !writes(result));
}

export function gapOf(theory: Theory, resolved: Resolved<FnDef>, span: Span): Gap | undefined {
  const { instance, evidence } = resolved;
  const { def } = instance;
  const own = uncontracted(theory, resolved);
  const isUnsafe = def.ast.modifiers.includes("unsafe");
  if (own && isUnsafe && mayWriteUnseen(theory, instance)) {
    unsupported(span, `\`${def.name}\` is unsafe and has no contract; give it one with \`extern_spec!\``);
  }
  const isSpecified = !own && withExternSpec(theory, instance) !== instance;
  const behind = behindInstance(theory.types, theory.env, instance);
  const impl = evidence?.kind === "impl" ? evidence.impl : undefined;
  const others = behind.impls.filter((each) => !isSpecified || each.impl !== impl);
  const used = reliedOn(theory, { ...behind, impls: others }, span);
  if (own) {
    const subject = own.kind === "impl" ? ` of \`${printTy(nth(instance.args, 0))}\`` : "";
    const hint = documentsPanics(own) ? "; its documentation says when it does" : "";
    if (isUnsafe) {
      const message = `\`${def.name}\` has no contract, so it is not known whether this \`unsafe\` call is sound`;
      return { message, keepsContract: false };
    }
    const message = `\`${def.name}\`${subject} has no contract, so it is not known whether it panics${hint}`;
    if (used.length === 0 && isQuietCall(theory, instance, own, behind))
      return { message, keepsContract: false, callbacks: [] };
    // A provided method that panics by itself, as `step_by` does, is the code of its trait too.
    const isProvided = def.owner?.kind === "trait" && impl && isUnreadImpl(impl);
    const panics = def.spec.failsAs !== undefined || documentsPanics(def);
    const codes = isProvided && impl.crate !== def.crate ? [impl, ...(panics ? [def] : [])] : [own];
    const isByType = isProvided && impl.crate === def.crate && isTakenOnTrust(theory, [impl], def.name);
    return excused(theory, resolved, { message, keepsContract: false }, isByType ? [impl] : codes, span);
  }
  const source = contractSource(theory, instance);
  const [missing] = source.def.spec.requires.length > 0 && !hasOwnProof(instance) ? missingBounds(theory, source) : [];
  if (missing && used.length === 0) {
    const message = `the contract of \`${def.name}\` needs \`${printPredicate(missing)}\`, so it is not known whether it panics; add that impl or bound`;
    return excused(theory, resolved, { message, keepsContract: false }, [def], span);
  }
  if (!used[0]) return undefined;
  const message = `\`${def.name}\` uses ${implName(used[0].ref)}, which has no contract, so it is not known whether it panics`;
  const keepsContract = missingBounds(theory, contractSource(theory, instance)).length === 0;
  if (keepsContract) return trustsImpls(theory, used) ? undefined : { message, keepsContract };
  const codes = [...used.map((each) => each.impl), ...(def.spec.failsAs ? [def] : [])];
  return excused(theory, resolved, { message, keepsContract }, codes, span);
}

export function leaveOpen(
  { at, cursor, span }: Point,
  { instance }: Resolved<FnDef>,
  gap: Gap,
  args: readonly Term[],
): void {
  // A folded body becomes a formula that is assumed once it has been stated, so it must not be `false`.
  const claim = cursor.ledger.folded ? gapPrecondition(at.theory, instance, args, span) : FALSE;
  cursor.demand({ kind: "panic", message: gap.message, span, open: true }, claim);
}

/** The precondition of a function that has a gap. It is assumed only past an open goal. */
export function gapPrecondition(theory: Theory, instance: Instance, args: readonly Term[], span: Span): Term {
  return theory.unknown(`allows ${instanceKey(instance, span)}`, `${instance.def.name}.precondition`, args, BOOL);
}

/**
 * The calls of a function that is taken as a value, or of an impl behind `dyn` or `impl Trait`, cannot be told from
 * others. So the open goal stands where it escapes.
 */
export function leaveEscapesOpen(theory: Theory, cursor: Cursor, body: Body): void {
  const { types, env } = theory;
  const open = (message: string, span: Span): void =>
    cursor.demand({ kind: "panic", message, span, open: true }, FALSE);
  const hide = (behind: Behind, span: Span): void => {
    const used = reliedOn(theory, behind, span);
    if (used[0] && !trustsImpls(theory, used))
      open(`${implName(used[0].ref)} has no contract, so it is not known whether it panics`, span);
  };
  hide(behindOpaque(types, body.def, body.hiddenTypes), body.def.span);
  for (const { expr, context } of bodySites(types, body.def)) {
    if (context.mode !== "program") continue;
    const { span } = expr;
    if (expr.kind === "coerce" && expr.how === "unsize")
      hide(behindCoercion(types, env, expr.operand.ty, expr.ty), span);
    const taken = expr.kind === "fnItem" ? functionOf(expr.ty) : undefined;
    const resolved = taken && !taken.def.spec.logic ? env.resolve(taken) : undefined;
    const gap = resolved && gapOf(theory, resolved, span);
    if (!gap || gap.callbacks?.length === 0) continue;
    open(gap.message, span);
    const params = shapeOf(theory, resolved.instance).params.map((ty) =>
      variable("argument", sortOf(theory, ty, span)),
    );
    const allowed = gapPrecondition(theory, resolved.instance, params, span);
    cursor.assume(forall(params, allowed, [[allowed]]), { kind: "checked" }, span);
  }
}
