// Whether two places may share memory.
import type { Place, Projection } from "../mir/mir";
import { baseTy } from "../mir/place";
import type { Ty } from "../types/ty";

/** Whether one of the places may be, or lie within, the other. Any two indices may be equal. */
export function overlaps(a: Place, b: Place): boolean {
  return (
    a.local === b.local &&
    a.projections.every((step, i) => {
      const other = b.projections[i];
      return !other || !disjoint(step, other, baseTy(a, i));
    })
  );
}

function disjoint(a: Projection, b: Projection, base: Ty): boolean {
  if (a.kind === "field" && b.kind === "field") return a.index !== b.index || a.variant !== b.variant;
  if (!isFromPattern(a) || !isFromPattern(b)) return false;
  const apart = (length: number): boolean => {
    const [[start, end], [otherStart, otherEnd]] = [extent(a, length), extent(b, length)];
    return end <= otherStart || otherEnd <= start;
  };
  if (base.kind === "array" && base.length.kind === "const") return apart(Number(base.length.value));
  // The slice is at least as long as both patterns need, and past both of their ends more length changes nothing.
  const [least, most] = [Math.max(needs(a), needs(b)), needs(a) + needs(b) + 2];
  for (let length = least; length <= most; length++) if (!apart(length)) return false;
  return true;
}

type FromPattern = Projection & { readonly kind: "element" | "subslice" };

function isFromPattern(step: Projection): step is FromPattern {
  return step.kind === "element" || step.kind === "subslice";
}

function needs(step: FromPattern): number {
  return step.kind === "subslice" ? step.from + step.toEnd : step.minLength;
}

function extent(step: FromPattern, length: number): [number, number] {
  if (step.kind === "subslice") return [step.from, length - step.toEnd];
  const start = step.fromEnd ? length - step.offset : step.offset;
  return [start, start + 1];
}
