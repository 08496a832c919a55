// Places: their types, how they relate to each other, and how they read in the user's words.
import { unreachable } from "../../../shared/src/util";
import { spanText } from "../syntax/span";
import { someTy } from "../types/subst";
import type { Ty } from "../types/ty";
import type { Local, Place, Projection } from "./mir";

export function localPlace(local: Local): Place {
  return { local, projections: [] };
}

export function project(place: Place, ...steps: readonly Projection[]): Place {
  return { local: place.local, projections: [...place.projections, ...steps] };
}

/** The place that the first `length` projections name. */
export function placePrefix(place: Place, length: number): Place {
  return { local: place.local, projections: place.projections.slice(0, length) };
}

export function placeTy(place: Place): Ty {
  return place.projections.at(-1)?.ty ?? place.local.ty;
}

/** The type that the projection at `index` is applied to. */
export function baseTy(place: Place, index: number): Ty {
  return place.projections[index - 1]?.ty ?? place.local.ty;
}

/** The step through a value of type `pointer`, or `undefined` when it is neither a reference nor a `Box`. */
export function derefOf(pointer: Ty): Projection | undefined {
  if (pointer.kind === "ref") return { kind: "deref", of: pointer.mutable ? "mutable" : "shared", ty: pointer.to };
  const boxed = boxedTy(pointer);
  return boxed && { kind: "deref", of: "box", ty: boxed };
}

/** The `T` of `Box<T>`. */
export function boxedTy(ty: Ty): Ty | undefined {
  return ty.kind === "adt" && ty.def.name === "Box" && ty.def.crate.isLibrary ? ty.args[0] : undefined;
}

/** Whether a value of the type may borrow something. */
export function hasRegions(ty: Ty): boolean {
  return someTy(ty, ({ kind }) => kind === "region" || kind === "closure");
}

export function isEmptyArray(ty: Ty): boolean {
  return ty.kind === "array" && ty.length.kind === "const" && ty.length.value === 0n;
}

export function isReferenceDeref(step: Projection): boolean {
  return step.kind === "deref" && step.of !== "box";
}

/** Whether two steps from the same place are sure to lead to the same place. */
function sameProjection(a: Projection, b: Projection): boolean {
  switch (a.kind) {
    case "field":
      return b.kind === "field" && a.index === b.index && a.variant === b.variant;
    case "deref":
      return b.kind === "deref";
    case "index":
      return b.kind === "index" && a.index === b.index;
    case "element":
      return b.kind === "element" && a.offset === b.offset && a.fromEnd === b.fromEnd;
    case "subslice":
      return b.kind === "subslice" && a.from === b.from && a.toEnd === b.toEnd;
    default:
      return unreachable(a);
  }
}

/** Whether `inner` is `outer` or lies within it. */
export function isPrefix(outer: Place, inner: Place): boolean {
  return (
    outer.local === inner.local &&
    outer.projections.every((step, i) => {
      const other = inner.projections[i];
      return other !== undefined && sameProjection(step, other);
    })
  );
}

/** The name of a variable, or the source text that a temporary holds the value of. */
export function printLocal(local: Local): string {
  if (local.binding && !local.binding.hidden) return local.binding.name;
  const text = spanText(local.span).replace(/\s+/g, " ");
  return text.length > 40 ? `${text.slice(0, 38)}..` : text;
}

/** The place as the user would write it: `*r`, `self.items[i]`, or `x` for a variable that a closure captures. */
export function printPlace(place: Place): string {
  let text = printLocal(place.local);
  let stars = "";
  let skipDeref = false;
  if (place.projections.length > 0 && !/^[\p{L}\p{N}_]/u.test(text)) text = `(${text})`;
  place.projections.forEach((step, i) => {
    if (step.kind === "deref") {
      if (!skipDeref) stars += "*";
      skipDeref = false;
      return;
    }
    // Fields and indices see through pointers.
    stars = "";
    const base = baseTy(place, i);
    const capture = step.kind === "field" && base.kind === "closure" ? base.closure.captures[step.index] : undefined;
    if (capture) {
      text = spanText(capture.place.span);
      skipDeref = capture.mode === "shared" || capture.mode === "mutable";
    } else text += printStep(step);
  });
  return stars + text;
}

function printStep(step: Exclude<Projection, { kind: "deref" }>): string {
  switch (step.kind) {
    case "field":
      return `.${step.variant?.fields[step.index]?.name ?? step.index}`;
    case "index":
      return `[${printLocal(step.index)}]`;
    case "element":
      return step.fromEnd ? `[len - ${step.offset}]` : `[${step.offset}]`;
    case "subslice":
      return step.toEnd === 0 ? `[${step.from}..]` : `[${step.from}..len - ${step.toEnd}]`;
    default:
      return unreachable(step);
  }
}
