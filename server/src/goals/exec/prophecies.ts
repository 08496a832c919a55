// The prophetic encoding of `&mut`: a borrow guesses its final value, which the lender takes at once, and resolving the
// borrow learns that the guess was its current value.
import { memo } from "../../../../shared/src/util";
import { eq } from "../../logic/build";
import { INT } from "../../logic/sorts";
import type { Term } from "../../logic/term";
import type { Place, Rvalue } from "../../mir/mir";
import { placeTy, printPlace } from "../../mir/place";
import { printTy } from "../../types/print";
import type { Ty } from "../../types/ty";
import { destructor, surelyReturns } from "../theory/destructors";
import {
  afterDestructor,
  erasesDestructor,
  invariant,
  isTrivial,
  ownedComponents,
  resolution,
  userImpl,
} from "../contracts/pearlite/predicates";
import { inheritedIdentity, read, write, type Point } from "../theory/places";
import { ownedContent } from "../theory/sorts";
import { borrow, component, current, final, lengthOf } from "../theory/values";

/** The places that took each prophecy. */
export type Lenders = Map<Term, Place[]>;

/** What every value of a type has in a running program, beyond its sort: a borrowed slice keeps its length. */
export function assumeTyping(point: Point, ty: Ty, value: Term): void {
  if (ty.kind === "tuple") {
    ty.elements.forEach((part, index) => {
      assumeTyping(point, part, component(value, index));
    });
  } else if (ty.kind === "ref" && ty.mutable && ty.to.kind === "slice") {
    point.cursor.assume(eq(lengthOf(final(value)), lengthOf(current(value))), { kind: "typing" }, point.span);
  }
}

export function lend(point: Point, lenders: Lenders, rvalue: Rvalue & { kind: "borrow" }, name: string): Term {
  const { at, cursor, span } = point;
  const { place } = rvalue;
  const ty = at.ty(placeTy(place));
  const now = read(point, place);
  // The prophecy is assumed valid, which is consistent only if some valid value exists: the current one.
  const valid = invariant(at.theory, ty, now, span);
  const message = `\`${printPlace(place)}\` may break the invariant of \`${printTy(ty)}\` when it is borrowed here`;
  cursor.check({ kind: "type-invariant", message, span }, valid);
  const prophecy = cursor.fresh(`^${name}`, now.sort, span);
  cursor.assume(invariant(at.theory, ty, prophecy, span), { kind: "type-invariant" }, span);
  const id = (rvalue.final ? inheritedIdentity(point, place) : undefined) ?? cursor.variable(`${name}.identity`, INT);
  const value = borrow(now, prophecy, id);
  if (ty.kind === "slice") cursor.assume(eq(lengthOf(prophecy), lengthOf(now)), { kind: "typing" }, span);
  write(point, place, prophecy);
  lenders.set(prophecy, [place]);
  return value;
}

/** Once a prophecy is known to equal `value`, its lenders hold that instead, which keeps terms over the inputs. */
export function settle(point: Point, lenders: Lenders, prophecy: Term, value: Term): void {
  for (const place of lenders.get(prophecy) ?? []) {
    if (!point.cursor.state.get(place.local) || read(point, place) !== prophecy) continue;
    write(point, place, value);
    if (lenders.has(value) && value !== prophecy) memo(lenders, value, () => []).push(place);
  }
}

/** Gives up the value in a place. */
export function resolvePlace(point: Point, lenders: Lenders, place: Place): void {
  const { at, cursor, span } = point;
  const { theory } = at;
  const release = (ty: Ty, value: Term): void => {
    if (isTrivial(theory, "resolve", ty, span) || erasesDestructor(theory, ty, span)) return;
    const plain = userImpl(theory, "resolve", ty) === "none";
    const [content, owned] = [ownedContent(ty), ownedComponents(theory, ty)];
    if (plain && content) {
      release(content, value);
    } else if (plain && owned) {
      for (const [index, part] of owned) release(part, component(value, index));
    } else {
      const isBorrow = plain && ty.kind === "ref";
      const [left, leftValue] = isBorrow ? [ty.to, current(value)] : [ty, value];
      const what = isBorrow
        ? `the borrow \`${printPlace(place)}\` ends here`
        : `\`${printPlace(place)}\` is dropped here`;
      const message = `${what}, and may leave the invariant of \`${printTy(left)}\` broken`;
      const related = [{ span: place.local.span, message: "it starts here" }];
      cursor.check({ kind: "type-invariant", message, span, related }, invariant(theory, left, leftValue, span));
      cursor.assume(resolution(theory, ty, value, span), { kind: "resolve", place }, span);
      // A value with a destructor of its own is given up exactly where that runs, so here it has returned.
      const drop = destructor(theory, ty);
      if (drop && drop.def.spec.ensures.length > 0 && !surelyReturns(theory, drop.def)) {
        cursor.assume(afterDestructor(theory, drop, ty, value, span), { kind: "resolve", place }, span);
      }
      if (isBorrow) settle(point, lenders, final(value), current(value));
    }
  };
  const ty = at.ty(placeTy(place));
  if (!isTrivial(theory, "resolve", ty, span)) release(ty, read(point, place));
}
