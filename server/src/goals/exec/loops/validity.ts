// Which parts of each variable are sure to meet their type invariants at the head of a loop. These become invariants
// of the loop, and are proved like written ones, so this analysis affects only what can be proved.
import { memo, nth } from "../../../../../shared/src/util";
import { derived } from "../../../db/queries";
import { and, select, TRUE } from "../../../logic/build";
import type { Term } from "../../../logic/term";
import { reversePostorder, successors } from "../../../mir/graph";
import type { BlockId, Local, Operand, Place, Projection, Rvalue } from "../../../mir/mir";
import { baseTy, placeTy } from "../../../mir/place";
import type { Ty } from "../../../types/ty";
import { variableValue, type Point } from "../../theory/places";
import { invariant, isTrivial, userImpl } from "../../contracts/pearlite/predicates";
import type { Run } from "../run";
import { captureTypes, fieldTypes, hasFields, ownedContent } from "../../theory/sorts";
import { current, final } from "../../theory/values";

/** All of a value, none of it, or only some parts: those listed as they say, and the others as `rest` says. */
type Validity = boolean | { readonly rest: boolean; readonly parts: ReadonlyMap<string, Validity> };

/** The variables that are not wholly valid. */
type Doubts = Map<Local, Validity>;

function keyOf(step: Projection): string {
  if (step.kind === "field") return `${step.variant?.index ?? 0}.${step.index}`;
  return step.kind === "deref" ? "*" : "[]";
}

function partOf(validity: Validity, key: string): Validity {
  return typeof validity === "boolean" ? validity : (validity.parts.get(key) ?? validity.rest);
}

function meet(a: Validity, b: Validity): Validity {
  if (a === true || b === false || a === b) return b;
  if (b === true || a === false) return a;
  const keys = new Set([...a.parts.keys(), ...b.parts.keys()]);
  const parts = new Map([...keys].map((key) => [key, meet(partOf(a, key), partOf(b, key))]));
  const same = a.rest === (a.rest && b.rest) && [...parts].every(([key, part]) => part === partOf(a, key));
  return same ? a : { rest: a.rest && b.rest, parts };
}

/** Deeper parts count as invalid, so that the analysis ends on recursive types. */
const MAX_DEPTH = 8;

function bounded(validity: Validity, depth = MAX_DEPTH): Validity {
  if (typeof validity === "boolean") return validity;
  if (depth === 0) return false;
  return { ...validity, parts: new Map([...validity.parts].map(([key, part]) => [key, bounded(part, depth - 1)])) };
}

function analyse({ at, mir }: Run): Map<BlockId, Doubts> {
  const { theory } = at;
  const trivial = (ty: Ty): boolean => isTrivial(theory, "inv", at.ty(ty), mir.result.span);
  /** The parts make the whole valid, unless the type has an invariant of its own. */
  const whole = (ty: Ty, rest: boolean, parts: ReadonlyMap<string, Validity>): Validity =>
    rest && [...parts.values()].every((part) => part === true) && userImpl(theory, "inv", at.ty(ty)) === "none"
      ? true
      : { rest, parts };
  const get = (doubts: Doubts, place: Place): Validity =>
    trivial(placeTy(place)) ||
    place.projections.reduce((outer, step) => partOf(outer, keyOf(step)), doubts.get(place.local) ?? true);
  const put = (outer: Validity, place: Place, index: number, value: Validity): Validity => {
    const step = place.projections[index];
    if (!step) return value;
    const key = keyOf(step);
    const inner = put(partOf(outer, key), place, index + 1, value);
    const parts = new Map(typeof outer === "boolean" ? [] : outer.parts);
    parts.set(key, key === "[]" ? meet(partOf(outer, key), inner) : inner);
    return whole(baseTy(place, index), typeof outer === "boolean" ? outer : outer.rest, parts);
  };
  const set = (doubts: Doubts, place: Place, value: Validity): void => {
    if (trivial(place.local.ty)) return;
    const updated = bounded(put(doubts.get(place.local) ?? true, place, 0, trivial(placeTy(place)) || value));
    if (updated === true) doubts.delete(place.local);
    else doubts.set(place.local, updated);
  };
  const produced = (doubts: Doubts, source: Rvalue, ty: Ty): Validity => {
    const of = (operand: Operand): Validity => operand.kind === "constant" || get(doubts, operand.place);
    if (source.kind === "use" || source.kind === "cast")
      return of(source.operand) === true || (source.kind === "use" && of(source.operand));
    if (source.kind === "repeat") return of(source.value) === true;
    if (source.kind === "call") return !theory.env.resolve(at.instance(source.callee)).instance.def.spec.openInvResult;
    if (source.kind === "borrow") return source.mutable || whole(ty, true, new Map([["*", get(doubts, source.place)]]));
    if (source.kind !== "aggregate") return true;
    if (ty.kind === "array") return source.fields.every((field) => of(field) === true);
    return whole(
      ty,
      true,
      new Map(source.fields.map((field, index) => [`${source.variant?.index ?? 0}.${index}`, of(field)])),
    );
  };

  const order = reversePostorder(mir);
  const open = mir.closure ? [] : mir.owner.spec.openInvParams;
  const entry: Doubts = new Map(open.map((index) => [nth(mir.params, index), false]));
  const states = new Map([[nth(order, 0).id, entry]]);
  const pending = new Set(states.keys());
  while (pending.size > 0) {
    for (const block of order) {
      if (!pending.delete(block.id)) continue;
      const doubts = new Map(states.get(block.id));
      for (const statement of block.statements) {
        if (statement.kind !== "assign") continue;
        const { place, value } = statement;
        const validity = trivial(place.local.ty) || produced(doubts, value, placeTy(place));
        if (value.kind === "borrow" && value.mutable) set(doubts, value.place, true);
        set(doubts, place, validity);
      }
      for (const next of successors(block)) {
        if (!states.has(next)) pending.add(next);
        const known = memo(states, next, (): Doubts => new Map());
        for (const [local, validity] of doubts) {
          const lower = meet(known.get(local) ?? true, validity);
          if (lower !== known.get(local)) pending.add(next);
          known.set(local, lower);
        }
      }
    }
  }
  return states;
}

const doubtsOf = derived(analyse);

/** The type invariants that `local` is expected to meet each time that `head` is reached. */
export function validParts(run: Run, point: Point, head: BlockId, local: Local): Term {
  const { theory } = run.at;
  const { span } = point;
  const claim = (validity: Validity, ty: Ty, value: Term): Term => {
    if (typeof validity === "boolean") return validity ? invariant(theory, ty, value, span) : TRUE;
    const target = partOf(validity, "*");
    if (ty.kind === "ref") {
      return ty.mutable
        ? and(claim(target, ty.to, current(value)), claim(validity.rest, ty.to, final(value)))
        : claim(target, ty.to, value);
    }
    const content = ownedContent(ty);
    if (content) return claim(target, content, value);
    const ctor = value.sort.kind === "data" && value.sort.role !== "enum" ? value.sort.constructors[0] : undefined;
    if (!ctor) return TRUE;
    const fields =
      ty.kind === "tuple"
        ? ty.elements
        : ty.kind === "closure"
          ? captureTypes(theory, ty)
          : ty.kind === "adt" && hasFields(ty)
            ? fieldTypes(theory, ty, nth(ty.def.variants, 0))
            : [];
    return and(
      ...fields.map((field, index) => claim(partOf(validity, `0.${index}`), field, select(ctor, index, value))),
    );
  };
  const ty = run.at.ty(local.ty);
  if (isTrivial(theory, "inv", ty, span)) return TRUE;
  const doubts = doubtsOf(run).get(head);
  return claim(doubts?.get(local) ?? true, ty, variableValue(point, local));
}
