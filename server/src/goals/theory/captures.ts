// How logic within a closure sees the variables around it: through the fields of the closure's environment.
import { nth } from "../../../../shared/src/util";
import { select } from "../../logic/build";
import type { Term } from "../../logic/term";
import { unsupported } from "../../syntax/diagnostic";
import type { Binding, Closure, Expr } from "../../types/tree";
import type { Lookup } from "./scope";
import { sortOf } from "./sorts";
import type { Instantiation } from "./theory";
import { borrow, component, constructorOf, current, final, identity, withField } from "./values";

/** With `consumed`, a place that was captured by `&mut` has the value that it is left with. */
export function capturedVariables(at: Instantiation, closure: Closure, environment: Term, consumed = false): Lookup {
  const { theory } = at;
  return (binding) => {
    const parts = closure.captures
      .map((capture, index) => ({ ...capture, steps: stepsFrom(binding, capture.place), index }))
      .filter((part) => part.steps !== undefined)
      // A snapshot is older than what the closure holds of the same variable.
      .sort((a, b) => Number(b.mode === "snapshot") - Number(a.mode === "snapshot"));
    if (parts.length === 0) return undefined;
    // A contract is proved for any value of what is not captured, so one unknown constant can stand for all.
    const sort = sortOf(theory, at.ty(binding.ty), binding.span);
    const unknown = theory.unknown(`uncaptured ${closure.id} ${binding.name}`, binding.name, [], sort);
    return parts.reduce((whole, { mode, steps, index }) => {
      const field = component(environment, index);
      const value = mode !== "mutable" ? field : consumed ? final(field) : current(field);
      return overwrite(at, whole, steps ?? [], value);
    }, unknown);
  };
}

/** The `field` and `deref` nodes of a place, from the variable outwards, when it lies in `binding`. */
function stepsFrom(binding: Binding, place: Expr): Expr[] | undefined {
  if (place.kind === "local") return place.binding === binding ? [] : undefined;
  const base = place.kind === "field" ? place.base : place.kind === "deref" ? place.operand : undefined;
  const steps = base && stepsFrom(binding, base);
  return steps && [...steps, place];
}

function overwrite(at: Instantiation, whole: Term, steps: readonly Expr[], value: Term): Term {
  if (steps.length === 0) return value;
  const step = nth(steps, 0);
  const inner = (part: Term): Term => overwrite(at, part, steps.slice(1), value);
  if (step.kind === "field") {
    const ctor = constructorOf(whole.sort, undefined, step.span);
    return withField(ctor, whole, step.index, inner(select(ctor, step.index, whole)));
  }
  if (step.kind !== "deref") return unsupported(step.span, "this capture is not modelled");
  const pointer = at.ty(step.operand.ty);
  if (pointer.kind !== "ref" || !pointer.mutable) return inner(whole);
  return borrow(inner(current(whole)), final(whole), identity(whole));
}
