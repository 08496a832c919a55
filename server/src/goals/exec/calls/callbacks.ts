// A call that is taken not to panic may still call the closures that it is given, at any time and with any arguments.
import { nth } from "../../../../../shared/src/util";
import { FALSE, TRUE } from "../../../logic/build";
import { BOOL } from "../../../logic/sorts";
import type { Term } from "../../../logic/term";
import { eraseRegions, sameTy, someTy } from "../../../types/subst";
import type { Instance, TraitRef, Ty } from "../../../types/ty";
import { callPredicate } from "../../contracts/callables/callables";
import { proveClaim } from "../../contracts/claims";
import { shapeOf } from "../../contracts/contracts";
import { invariant } from "../../contracts/pearlite/predicates";
import type { Point } from "../../theory/places";
import { sortOf } from "../../theory/sorts";
import { assumeTyping } from "../prophecies";
import { gapOf } from "../../contracts/uncontracted/uncontracted";
import { destructor } from "../../theory/destructors";

export function proveCallbacks(
  point: Point,
  callee: Instance,
  bounds: readonly TraitRef[],
  args: readonly Term[],
): void {
  const { theory } = point.at;
  const { span } = point;
  const params = shapeOf(theory, callee).params.map(eraseRegions);
  for (const bound of bounds) {
    const callable = { ty: eraseRegions(nth(bound.args, 0)), args: eraseRegions(nth(bound.args, 1)) };
    // What is supposed here must not be known after the call, which need not run the closure at all.
    const cursor = point.cursor.copy();
    cursor.restrict(cursor.variable("called", BOOL), span);
    const any = (name: string, ty: Ty): Term => {
      const value = cursor.fresh(name, sortOf(theory, ty, span), span);
      assumeTyping({ ...point, cursor }, ty, value);
      cursor.assume(invariant(theory, ty, value, span), { kind: "type-invariant" }, span);
      return value;
    };
    // The captures are known if the closure is handed over directly, and the callee has no other of its type.
    const holders = params.flatMap((ty, index) => (someTy(ty, (part) => sameTy(part, callable.ty)) ? index : []));
    const [only] = holders.length === 1 ? holders.filter((index) => sameTy(nth(params, index), callable.ty)) : [];
    const given = only === undefined ? undefined : nth(args, only);
    const changes = callable.ty.kind !== "closure" || callable.ty.closure.kind === "FnMut";
    const self = given && !changes ? given : any("closure", callable.ty);
    if (given && changes && bound.trait.name !== "FnOnce")
      cursor.assume(callPredicate(theory, "hist_inv", callable, [given, self], span), { kind: "checked" }, span);
    const state = given && bound.trait.name === "FnOnce" ? given : self;
    const allowed = callPredicate(theory, "precondition", callable, [state, any("arguments", callable.args)], span);
    const message = `\`${callee.def.name}\` may call what it is given with arguments that break its precondition`;
    proveClaim(theory, cursor, { kind: "precondition", message, span }, allowed, TRUE);
  }
}

/** A value of a dependency comes from a call, whose goal stands for its destructor too. A literal needs its own. */
export function demandDestructor(point: Point, ty: Ty): void {
  const { theory } = point.at;
  const instance = ty.kind === "adt" && ty.def.crate.isLazy ? destructor(theory, ty) : undefined;
  const gap = instance && gapOf(theory, { instance }, point.span);
  if (!gap) return;
  if (gap.callbacks) proveCallbacks(point, instance, gap.callbacks, []);
  else point.cursor.demand({ kind: "panic", message: gap.message, span: point.span, open: true }, FALSE);
}
