// What is kept of a function or closure that becomes a `fn` pointer or a `dyn Fn`: it may be called when the original
// may, and then gives what the original would.
//
// A contract can speak of the very pointer that it is called through. That is no paradox, as each coercion makes a new
// value: what a body assumes here concerns only calls that start after its own. A constant is older than its users, so
// none may hold a function that reaches it.
import { must, nth } from "../../../../../shared/src/util";
import { and, eq, forall, implies, variable } from "../../../logic/build";
import type { Term } from "../../../logic/term";
import { isOfStd } from "../../../names/library/std-index";
import { langAlias, langMethod, langTraitName } from "../../../types/lang";
import { tyKey } from "../../../types/subst";
import type { Ty } from "../../../types/ty";
import { type CallPredicate, callPredicate, kindOf } from "../../contracts/callables/callables";
import { applyLogic } from "../../contracts/pearlite/functions";
import { invariant, method } from "../../contracts/pearlite/predicates";
import type { Point } from "../../theory/places";
import { ownedContent, sortOf } from "../../theory/sorts";
import type { Theory } from "../../theory/theory";
import { current, final } from "../../theory/values";

interface Typed {
  readonly ty: Ty;
  readonly value: Term;
}

/** The tuple that a pointer or an object is called with. */
function argumentsOf(theory: Theory, ty: Ty): Ty | undefined {
  if (ty.kind === "fnPointer") return { kind: "tuple", elements: ty.params };
  const bound = (ty.kind === "dyn" ? ty.bounds : []).find(
    (each) => each.kind === "trait" && /^Fn(Mut|Once)?$/.test(langTraitName(theory.types.program, each.trait) ?? ""),
  );
  return bound?.kind === "trait" ? bound.args[1] : undefined;
}

function pointeeTy(ty: Ty): Ty | undefined {
  if (ty.kind === "ref") return ty.to;
  return ownedContent(ty) ?? (ty.kind === "adt" && isOfStd(ty.def) ? ty.args[0] : undefined);
}

function pointee({ at: { theory }, span }: Point, { ty, value }: Typed): Typed {
  const to = must(pointeeTy(ty));
  if (ty.kind === "ref") return { ty: to, value: ty.mutable ? current(value) : value };
  if (ownedContent(ty)) return { ty: to, value };
  const view = method(theory, langMethod(theory.types.program, "View", "view"), [ty]);
  return { ty: to, value: applyLogic(theory, view, [value], span) };
}

/** `content` gives the original in a later state of the object, which only an `FnMut` has. */
function callFacts(
  { at: { theory }, span }: Point,
  original: Typed,
  object: Typed,
  args: Ty,
  content: (state: Term) => Term,
): Term[] {
  const on =
    ({ ty }: Typed) =>
    (name: CallPredicate, ...values: Term[]): Term =>
      callPredicate(theory, name, { ty, args }, values, span);
  const [inner, outer] = [on(original), on(object)];
  const def = langAlias(theory.types.program, "FnOnce", "Output");
  const output = theory.normalize({ kind: "projection", def, args: [object.ty, args] });
  const given = variable("args", sortOf(theory, args, span));
  const result = variable("result", sortOf(theory, output, span));
  const valid = invariant(theory, args, given, span);
  const kind = kindOf(theory, { ty: object.ty, args });
  if (kind !== "FnMut") {
    const post = kind === "Fn" ? "postcondition" : "postcondition_once";
    const allowed = and(valid, inner("precondition", original.value, given));
    const [may, gave] = [outer("precondition", object.value, given), outer(post, object.value, given, result)];
    return [
      forall([given], implies(allowed, may), [[may]]),
      forall([given, result], implies(and(gave, allowed), inner(post, original.value, given, result)), [[gave]]),
    ];
  }
  const [before, after] = [variable("before", object.value.sort), variable("after", object.value.sort)];
  const reached = outer("hist_inv", object.value, before);
  const allowed = and(reached, valid, inner("precondition", content(before), given));
  const [may, gave] = [outer("precondition", before, given), outer("postcondition_mut", before, given, after, result)];
  const ran = inner("postcondition_mut", content(before), given, content(after), result);
  return [
    eq(content(object.value), original.value),
    outer("hist_inv", object.value, object.value),
    forall([before], implies(reached, inner("hist_inv", original.value, content(before))), [[reached]]),
    forall([before, given], implies(allowed, may), [[may]]),
    forall([before, given, after, result], implies(and(gave, allowed), ran), [[gave]]),
  ];
}

/** `target` is a new value that `source` was coerced to. Of what cannot be called, nothing is assumed. */
export function keepContract(point: Point, source: Typed, target: Typed): void {
  const { theory } = point.at;
  const isPointer = target.ty.kind === "fnPointer";
  const called = isPointer ? target.ty : pointeeTy(target.ty);
  const args = called && argumentsOf(theory, called);
  if (!args) return;
  const sides = isPointer ? [source, target] : [pointee(point, source), pointee(point, target)];
  const [original, object] = [nth(sides, 0), nth(sides, 1)];
  const content = (state: Term): Term =>
    theory.unknown(`content ${tyKey(original.ty)}`, "content", [state], original.value.sort);
  const facts = callFacts(point, original, object, args, content);
  // An object has no size, so whoever borrows it cannot put another in its place.
  if (target.ty.kind === "ref" && target.ty.mutable && kindOf(theory, { ty: object.ty, args }) === "FnMut")
    facts.push(eq(final(source.value), content(final(target.value))));
  for (const fact of facts) point.cursor.assume(fact, { kind: "typing" }, point.span);
}
