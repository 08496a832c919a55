// Code of std that has no contract. A call that may run such code gets an open goal, which is never proved, so its
// function is never verified. The function's other goals are decided on the supposition that the call goes well.
import { FALSE, forall, variable } from "../../logic/build";
import { BOOL } from "../../logic/sorts";
import type { Term } from "../../logic/term";
import type { FnDef, ImplDef } from "../../names/defs";
import { documentsPanics, isIndexed } from "../../names/library/std-index";
import { type Behind, behindCoercion, behindInstance, behindOpaque } from "../../rules/recursion/evidence";
import { functionOf } from "../../rules/purity";
import { bodySites } from "../../rules/sites";
import { unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { langTraitName } from "../../types/lang";
import { printTrait, printTy } from "../../types/print";
import { nth } from "../../../../shared/src/util";
import type { Body } from "../../types/tree";
import type { Instance, TraitRef } from "../../types/ty";
import type { Resolved } from "../../types/types";
import { contractSource, missingBounds, shapeOf, withExternSpec } from "./contracts";
import { instanceKey } from "./functions";
import type { Cursor } from "../theory/ledger";
import type { Point } from "../theory/places";
import { sortOf } from "../theory/sorts";
import type { Theory } from "../theory/theory";

/** Printing is taken to succeed, whatever is printed. */
const PRINTING = /^(?:Debug|Display|Binary|Octal|Pointer|(?:Lower|Upper)(?:Hex|Exp)|Error)$/;

export interface Gap {
  readonly message: string;
  /** The callee's own contract applies, on the supposition that the impls it uses keep those of their traits. */
  readonly keepsContract: boolean;
}

function implName(ref: TraitRef): string {
  return `\`impl ${printTrait(ref)} for ${printTy(nth(ref.args, 0))}\``;
}

/**
 * Generic code is proved from the contracts of the library's traits, which no impl of the index is known to keep. The
 * traits that only the index has do not count: each call of their methods has an open goal of its own.
 */
function reliedOn({ env, types }: Theory, { impls }: Behind, span: Span): TraitRef | undefined {
  const unchecked = impls.filter(({ impl, ref: { trait, args } }) => {
    if (!isIndexed(impl) || isIndexed(trait) || PRINTING.test(trait.name)) return false;
    if (langTraitName(types.program, trait) === "Clone" && env.isCopy(nth(args, 0))) return false;
    return trait.members.some(({ kind }) => kind === "fn");
  });
  // The library's ranges count through the integers, which `char` and the addresses do not.
  const step = unchecked.find(({ ref }) => ref.trait.name === "Step");
  if (step) unsupported(span, `iterating over a range of \`${printTy(nth(step.ref.args, 0))}\` is not modelled`);
  return unchecked[0]?.ref;
}

/** The declaration of the index that a call runs, if no contract speaks for it. */
export function uncontracted(theory: Theory, { instance, evidence }: Resolved<FnDef>): FnDef | ImplDef | undefined {
  const impl = evidence?.kind === "impl" && isIndexed(evidence.impl) ? evidence.impl : undefined;
  const found = isIndexed(instance.def) ? instance.def : impl;
  return found && withExternSpec(theory, instance) === instance ? found : undefined;
}

export function gapOf(theory: Theory, resolved: Resolved<FnDef>, span: Span): Gap | undefined {
  const { instance } = resolved;
  const { def } = instance;
  const own = uncontracted(theory, resolved);
  // Safe code of std cannot break a type invariant, so those of the result may be assumed.
  if (own && def.ast.modifiers.includes("unsafe")) {
    unsupported(span, `\`${def.name}\` is unsafe and has no contract; give it one with \`extern_spec!\``);
  }
  const isSpecified = !own && withExternSpec(theory, instance) !== instance;
  const behind = behindInstance(theory.types, theory.env, instance);
  const chosen = isSpecified && resolved.evidence?.kind === "impl" ? resolved.evidence.impl : undefined;
  const used = reliedOn(theory, { ...behind, impls: behind.impls.filter(({ impl }) => impl !== chosen) }, span);
  if (own) {
    const subject = own.kind === "impl" ? ` of \`${printTy(nth(instance.args, 0))}\`` : "";
    const hint = documentsPanics(own) ? "; its documentation says when it does" : "";
    const message = `\`${def.name}\`${subject} has no contract, so it is not known whether it panics${hint}`;
    return { message, keepsContract: false };
  }
  if (!used) return undefined;
  const message = `\`${def.name}\` uses ${implName(used)}, which has no contract, so it is not known whether it panics`;
  return { message, keepsContract: missingBounds(theory, contractSource(theory, instance)).length === 0 };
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
    if (used) open(`${implName(used)} has no contract, so it is not known whether it panics`, span);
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
    if (!gap) continue;
    open(gap.message, span);
    const params = shapeOf(theory, resolved.instance).params.map((ty) =>
      variable("argument", sortOf(theory, ty, span)),
    );
    const allowed = gapPrecondition(theory, resolved.instance, params, span);
    cursor.assume(forall(params, allowed, [[allowed]]), { kind: "checked" }, span);
  }
}
