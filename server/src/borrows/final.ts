// Final reborrows (figure 2 of "Prophecies in practice"): those after which the parent borrow never writes that place.
import { memo, nth } from "../../../shared/src/util";
import type { Local, Place } from "../mir/mir";
import type { Ownership } from "../mir/ownership";
import { isPrefix, placeTy } from "../mir/place";
import { backward, borrowAt, combined, isReturn, NO_EFFECT, type Effect, type Point } from "./flow";
import { overlaps } from "./overlap";

interface Candidate {
  readonly place: Place;
  readonly bit: bigint;
}

function mutableDerefs({ projections }: Place): number {
  return projections.filter((step) => step.kind === "deref" && step.of === "mutable").length;
}

/** The points whose borrow is final. This computes the complement of the paper's Φ, as a least fixed point. */
export function finalReborrows(ownership: Ownership, points: readonly Point[]): Set<number> {
  const byLocal = new Map<Local, Map<string, Candidate>>();
  const reborrows = new Map<number, Candidate>();
  let count = 0n;
  for (const point of points) {
    const borrow = borrowAt(point);
    if (!borrow?.mutable || mutableDerefs(borrow.place) === 0) continue;
    const { place } = borrow;
    if (place.projections.some((step) => step.kind === "element" || step.kind === "subslice")) continue;
    // Indices are not told apart.
    const key = place.projections
      .map((it) => (it.kind === "field" ? `${it.variant?.index}.${it.index}` : it.kind))
      .join();
    const known = memo(byLocal, place.local, () => new Map<string, Candidate>());
    reborrows.set(
      point.index,
      memo(known, key, () => ({ place, bit: 1n << count++ })),
    );
  }
  if (reborrows.size === 0) return new Set();

  // The caller gets back a borrow that lies behind another, and may write through it.
  const nested = [...reborrows.values()].reduce((set, it) => (mutableDerefs(it.place) > 1 ? set | it.bit : set), 0n);
  const notFinal = backward(points, (point) => {
    if (isReturn(point)) return { gen: nested, kill: 0n };
    return combined(point.accesses.toReversed(), ({ kind, place }): Effect => {
      // A destructor gets the value by `&mut`, and may write through the borrows in it.
      const escapes =
        kind === "move" ||
        kind === "borrowMut" ||
        kind === "reserve" ||
        (kind === "drop" && ownership.hasDestructor(placeTy(place)));
      if (!escapes && kind !== "write" && kind !== "drop" && kind !== "dead") return NO_EFFECT;
      let [gen, kill] = [0n, 0n];
      for (const candidate of byLocal.get(place.local)?.values() ?? []) {
        if (!overlaps(place, candidate.place)) continue;
        // D(pl): overwriting a borrow resolves it, and later writes go through another one.
        const inside = candidate.place.projections.length > place.projections.length;
        if (escapes || !inside || mutableDerefs(candidate.place) !== mutableDerefs(place) + 1) gen |= candidate.bit;
        else if (isPrefix(place, candidate.place) && !place.projections.some((it) => it.kind === "index"))
          kill |= candidate.bit;
      }
      return { gen, kill };
    });
  });
  return new Set(
    [...reborrows].filter(([point, { bit }]) => (nth(notFinal, point + 1) & bit) === 0n).map(([point]) => point),
  );
}
