// What the cells that a variable leads to hold at one step, for hovers.
import { nth } from "../../../../shared/src/util";
import type { Term } from "../../logic/term";
import { attempt } from "../../syntax/diagnostic";
import type { Ty } from "../../types/ty";
import { applyLogic } from "../contracts/pearlite/functions";
import type { Step } from "../theory/goal";
import { type Heap, readMemory } from "../theory/memory";
import { fieldTypes, hasFields, ownedContent } from "../theory/sorts";
import type { Instantiation } from "../theory/theory";
import { component, current } from "../theory/values";
import { effectsOfDrop } from "./effects";
import { contentOf, contentSlot, isMarked, markedMethod, nameOf, reachOf } from "./kinds";

const DEEPEST_FIELD = 2;

/** A drop has no step. If it may write a cell, the step before it does not tell what the line leaves. */
export function noteDrop(at: Instantiation, steps: Step[], ty: Ty): void {
  const last = steps.at(-1);
  if (!last?.cells) return;
  const { unknown, contents } = effectsOfDrop(at.theory, at.ty(ty));
  if (unknown || contents.size > 0) steps[steps.length - 1] = { ...last, cells: { ...last.cells, contents: () => [] } };
}

export function cellsOfStep(at: Instantiation, before: Heap | undefined, after: Heap | undefined): Step["cells"] {
  if (!before || !after) return undefined;
  const { theory } = at;
  const { span } = theory.def;
  const within = (heap: Heap, ty: Ty, value: Term, path: readonly string[]): (readonly [string, Term])[] => {
    // Another thread may have changed a lock by the time that the line runs.
    if (reachOf(theory, ty).cells.size === 0 || isMarked(theory, ty, "Concurrent")) return [];
    if (ty.kind === "ref") return within(heap, ty.to, ty.mutable ? current(value) : value, path);
    const pointee = markedMethod(theory, ty, "Handle");
    if (pointee) return within(heap, contentOf(theory, ty), applyLogic(theory, pointee, [value], span), path);
    if (isMarked(theory, ty, "Shared")) {
      if (ty.def.name === "Weak") return [];
      return [
        [path.join("."), readMemory(theory, heap.memory, contentSlot(theory, ty, span), nameOf(theory, ty, value))],
      ];
    }
    if (ty.kind !== "adt" || ty.def.crate.isLibrary) {
      const boxed = ty.kind === "adt" && ty.def.name === "Box" ? ownedContent(ty) : undefined;
      return boxed ? within(heap, boxed, value, path) : [];
    }
    if (!hasFields(ty) || ty.def.ast.kind !== "struct" || path.length >= DEEPEST_FIELD) return [];
    const variant = nth(ty.def.variants, 0);
    return fieldTypes(theory, ty, variant).flatMap((field, index) =>
      within(heap, field, component(value, index), [...path, nth(variant.fields, index).name]),
    );
  };
  return {
    made: after.allocations.flatMap(({ cell, name }) => (isMarked(theory, cell, "Handle") ? [] : name)),
    contents: (side, ty, value) =>
      attempt(() => within(side === "before" ? before : after, at.ty(ty), value, [])) ?? [],
  };
}
