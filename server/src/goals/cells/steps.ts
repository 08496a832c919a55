// Carries out the steps that the library's contracts state, and the drop of a value.
import { must, nth } from "../../../../shared/src/util";
import { and, FALSE, is, select, TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import { builtinOf } from "../../types/lang";
import type { Ty } from "../../types/ty";
import { stepOf } from "../contracts/cell-clauses";
import { contractScope, type Specification, writtenContract } from "../contracts/contracts";
import { evaluate } from "../contracts/pearlite/pearlite";
import { ownedComponents } from "../contracts/pearlite/predicates";
import { destructor } from "../theory/destructors";
import { type Heap, isFilled } from "../theory/memory";
import type { Scope } from "../theory/scope";
import { fieldTypes, hasFields, ownedContent } from "../theory/sorts";
import { component } from "../theory/values";
import type { Cells } from "./cells";
import { Effects, effectsOfDrop } from "./effects";
import { hasHiddenField, contentSlot, countSlot, isMarked, markedMethod, nameOf } from "./kinds";

/** So many values within each other are dropped exactly. Of those further in, only the types count. */
const MAX_DEPTH = 7;

/** Each step reads the memory as the one before it left it, and `old(..)` reads it as `scope` says. */
export function takeSteps(cells: Cells, specification: Specification, scope: Scope, when = TRUE, depth = 0): void {
  const { at, cursor, span } = cells.point;
  const { theory } = at;
  for (const { condition, call } of specification.cells?.ensures.flatMap((clause) => stepOf(clause) ?? []) ?? []) {
    const now = { ...scope, cells: cells.reader() };
    const taken = and(when, condition ? evaluate(now, condition) : TRUE);
    if (taken === FALSE) continue;
    const { def, args } = scope.at.instance(call.callee);
    const ty = (): Ty => must(args.find((arg) => arg.kind !== "region"));
    const value = (index: number): Term => evaluate(now, nth(call.args, index));
    if (def.name === "allocates") cells.allocate(ty(), value(0), taken);
    else if (def.name === "sets") cells.write(countSlot(theory, ty()), value(0), value(1), taken);
    else if (def.name === "discards") dropValue(cells, { ty: ty(), value: value(0), when: taken, depth: depth + 1 });
    else if (def.name === "exchanges") {
      const effects = new Effects(theory);
      effects.exchanged.set("", ty());
      cells.run(effects, [], taken);
    } else if (def.name !== "meets_others") {
      const slot = contentSlot(theory, ty(), span);
      const content = def.name === "stores" ? value(1) : cursor.fresh("content", slot.sort, span);
      cells.write(slot, nameOf(theory, ty(), value(0)), content, taken);
    }
  }
}

export interface Dropped {
  readonly ty: Ty;
  readonly value: Term;
  readonly when: Term;
  /** For a place of which parts may have been moved. */
  readonly place?: { readonly key: string; readonly filled: Heap["filled"] };
  readonly depth: number;
}

export function dropValue(cells: Cells, dropped: Dropped): void {
  const { ty, value, place, depth } = dropped;
  const { at, span } = cells.point;
  const { theory } = at;
  const effects = effectsOfDrop(theory, ty);
  if (effects.isEmpty) return;
  const isPartial = place && [...place.filled.keys()].some((key) => key.startsWith(`${place.key}/`));
  const when = and(dropped.when, place && !isPartial ? isFilled(place.filled, place.key) : TRUE);
  if (when === FALSE) return;
  const part = (inner: Ty, term: Term, path: string, test = TRUE): void => {
    const within = isPartial ? { ...place, key: `${place.key}/${path}` } : undefined;
    dropValue(cells, { ty: inner, value: term, when: and(when, test), place: within, depth: depth + 1 });
  };
  const isExact = depth <= MAX_DEPTH && !destructor(theory, ty) && !hasHiddenField(ty);
  const released = isExact ? markedMethod(theory, ty, "Released") : undefined;
  const components = isExact ? ownedComponents(theory, ty) : undefined;
  const isPlain = ty.kind === "adt" && hasFields(ty) && (!ty.def.crate.isLibrary || isTransparent(ty.def));
  if (released) {
    if (isMarked(theory, ty, "Concurrent")) cells.interfere();
    const specification = writtenContract(theory, released, span);
    const scope = contractScope(specification, [value], undefined, { oldCells: cells.reader() });
    takeSteps(cells, specification, scope, when, depth);
  } else if (components) {
    for (const [index, each] of components) part(each, component(value, index), `0.${index}`);
  } else if (isExact && builtinOf(ty) === "box") {
    part(must(ownedContent(ty)), value, "*");
  } else if (isExact && isPlain && value.sort.kind === "data") {
    for (const ctor of value.sort.constructors) {
      fieldTypes(theory, ty, nth(ty.def.variants, ctor.index)).forEach((field, index) => {
        part(field, select(ctor, index, value), `${ctor.index}.${index}`, is(ctor, value));
      });
    }
  } else {
    cells.run(effects, [ty], when);
  }
}

/** The library's types whose fields are the real ones. */
export function isTransparent({ ast, name }: (Ty & { kind: "adt" })["def"]): boolean {
  return ast.kind === "enum" || name === "PoisonError";
}
