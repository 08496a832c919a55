// How a run changes its cells: by the steps of the library's contracts, by drops, and by code that is not run.
import { must, nth } from "../../../../../shared/src/util";
import { Effects, effectsOfDrop, mayReleaseGuard } from "../../../goals/cells/effects";
import { isWithin, keyOf } from "../../../goals/cells/holdings";
import { countSlot, isMarked, markedMethod } from "../../../goals/cells/kinds";
import { isTransparent } from "../../../goals/cells/steps";
import { isOwned } from "../../../goals/cells/tracker";
import { stepOf } from "../../../goals/contracts/cell-clauses";
import { contractScope, type Specification, writtenContract } from "../../../goals/contracts/contracts";
import { evaluate } from "../../../goals/contracts/pearlite/pearlite";
import { destructor } from "../../../goals/theory/destructors";
import { elementType, fieldTypes, hasFields, ownedContent } from "../../../goals/theory/sorts";
import type { Theory } from "../../../goals/theory/theory";
import type { Local, Place, Statement } from "../../../mir/mir";
import { localPlace, placeTy } from "../../../mir/place";
import { operandsOf } from "../../../mir/visit";
import type { FnDef } from "../../../names/defs";
import { builtinOf } from "../../../types/lang";
import type { Expr } from "../../../types/tree";
import type { Ty } from "../../../types/ty";
import { as, asScalar, type Datum, hole, record, seq } from "../data";
import type { Deduction } from "../deduce";
import type { Closed } from "../evaluate";
import type { Formulas, Typed } from "../formulas";
import type { Frame } from "../memory";
import { CONTENT, type Moment, type Store } from "./store";

/** A part of a value. `path` is its key among places, and `name` how it is written after the whole. */
export interface Part {
  readonly ty: Ty;
  readonly value: Datum;
  readonly path: string;
  readonly name: string;
}

/** What a value owns, and how to put it together again. Nothing if that cannot be told. */
export function ownedParts(
  theory: Theory,
  ty: Ty,
  value: Datum,
): { parts: Part[]; whole: (parts: readonly Datum[]) => Datum } | undefined {
  if (builtinOf(ty) === "box")
    return { parts: [{ ty: must(ownedContent(ty)), value, path: "*", name: "" }], whole: (parts) => nth(parts, 0) };
  const [items, data] = [as("seq", value)?.items, as("data", value)];
  if (items && (ty.kind === "array" || ty.kind === "slice" || builtinOf(ty) === "vec")) {
    const item = must(elementType(ty));
    return { parts: items.map((each, i) => ({ ty: item, value: each, path: "[]", name: `[${i}]` })), whole: seq };
  }
  if (!data) return undefined;
  const isPlain = ty.kind === "adt" && hasFields(ty) && (!ty.def.crate.isLibrary || isTransparent(ty.def));
  const variant = isPlain ? nth(ty.def.variants, data.index) : undefined;
  const tys = ty.kind === "tuple" ? ty.elements : isPlain ? fieldTypes(theory, ty, must(variant)) : undefined;
  const parts = tys?.map((field, i) => ({
    ty: field,
    value: nth(data.fields, i),
    path: `${data.index}.${i}`,
    name: variant?.name === "Some" ? ".unwrap()" : `.${variant?.fields[i]?.name ?? i}`,
  }));
  return parts && { parts, whole: (fields) => record(fields, data.index) };
}

export class Changes {
  constructor(
    private readonly theory: Theory,
    private readonly formulas: Formulas,
    private readonly logic: Deduction,
    private readonly store: Store,
  ) {}

  /** A part of a contract, of these arguments and then the result, if there is one. */
  formula(specification: Specification, expr: Expr, values: readonly Typed[], now: Moment, old = now): Closed {
    const { theory, formulas } = this;
    const count = specification.contract.params.length;
    const key = formulas.keyOf(expr, [...specification.at.substitution.values(), ...values.map(([ty]) => ty)]);
    const closed = formulas.closed(theory.own, key, values, (terms) => {
      const around = formulas.reads.surroundings(theory);
      return evaluate(contractScope(specification, terms.slice(0, count), terms[count], around), expr);
    });
    return formulas.reads.at(closed, now, old);
  }

  /** The clauses that are no steps are known first, since a step may depend on the result that they settle. */
  ensure(specification: Specification, values: readonly Typed[], old: Moment, settle: () => void): void {
    const end: { moment?: Moment } = {};
    const after: Moment = (slot, of) => end.moment?.(slot, of);
    for (const clause of specification.cells?.ensures ?? [])
      if (!stepOf(clause)) this.logic.assume(this.formula(specification, clause.expr, values, after, old));
    settle();
    this.takeSteps(specification, values, old);
    end.moment = this.store.now();
    this.logic.propagateAll();
    settle();
  }

  private takeSteps(specification: Specification, values: readonly Typed[], old: Moment): void {
    const { theory, store, logic } = this;
    for (const { condition, call } of specification.cells?.ensures.flatMap((clause) => stepOf(clause) ?? []) ?? []) {
      const value = (expr: Expr): Datum | undefined => {
        const { term, bindings } = this.formula(specification, expr, values, store.now(), old);
        return logic.value(term, bindings);
      };
      const taken = condition ? asScalar(value(condition)) : true;
      if (taken === false) continue;
      const { def, args } = specification.at.instance(call.callee);
      const ty = args.find((arg) => arg.kind !== "region");
      const [first, second] = call.args.map(value);
      const ifTaken = (datum: Datum | undefined): Datum | undefined => (taken ? datum : undefined);
      if (!ty || def.name === "exchanges") store.forget(() => true);
      else if (def.name === "sets") store.write(countSlot(theory, ty).key, first, ifTaken(second));
      else if (def.name === "discards") this.drop(ty, ifTaken(first));
      else if (def.name !== "allocates") store.write(CONTENT, store.nameOf(first), ifTaken(second ?? hole()));
      else if (taken && ty.kind === "adt") store.allocate(ty, first);
    }
  }

  /** A call was not run. */
  skip(def: FnDef, params: readonly Ty[], result: Ty, survey: (effects: Effects) => void): void {
    const effects = new Effects(this.theory);
    survey(effects);
    effects.guards ||= mayReleaseGuard(this.theory, def, params, result);
    this.forget(effects);
  }

  /** Code with these effects has run, and was not followed. */
  forget({ unknown, contents, counts, guards, exchanged }: Effects): void {
    const isLost = (slot: string): boolean =>
      slot === CONTENT ? contents.size > 0 : counts.has(slot) || (guards && slot === countKey(this.theory, "Borrows"));
    this.store.forget((slot) => unknown || exchanged.size > 0 || isLost(slot));
  }

  /** `moved` are the keys of the parts that are gone, and `key` that of the value. */
  drop(ty: Ty, value: Datum | undefined, key = "", moved: readonly string[] = []): void {
    const { theory, store, logic } = this;
    if (!store.isInUse || moved.some((other) => isWithin(key, other))) return;
    const effects = effectsOfDrop(theory, ty);
    if (effects.isEmpty) return;
    logic.spend();
    const isExact = value !== undefined && !destructor(theory, ty) && !moved.includes(`${key}/?`);
    const released = isExact && !isMarked(theory, ty, "Concurrent") && markedMethod(theory, ty, "Released");
    const owned = isExact && ownedParts(theory, ty, value);
    logic.deeper(() => {
      if (released) this.takeSteps(writtenContract(theory, released, theory.def.span), [[ty, value]], store.now());
      else if (!owned) this.forget(effects);
      else for (const part of owned.parts) this.drop(part.ty, part.value, `${key}/${part.path}`, moved);
    });
  }

  /** The operands of a statement leave their places. */
  move({ filled }: Frame, { value }: Statement & { kind: "assign" }): void {
    for (const operand of operandsOf(value)) {
      if (operand.kind !== "move" || !isOwned(operand.place)) continue;
      const { local, projections } = operand.place;
      if (projections.length === 0) filled.delete(local);
      else {
        const { key, exact } = keyOf(operand.place);
        filled.get(local)?.push(exact ? key : `${key}/?`);
      }
    }
  }

  /** Just before a place is written. */
  overwrite(frame: Frame, place: Place): void {
    this.dropPlace(frame, place);
    const { local, projections } = place;
    const moved = frame.filled.get(local);
    if (projections.length === 0) frame.filled.set(local, []);
    else if (moved?.length && keyOf(place).exact) {
      const others = moved.filter((other) => !isWithin(other, keyOf(place).key));
      frame.filled.set(local, others);
    }
  }

  end(frame: Frame, local: Local): void {
    if (!local.promoted) this.dropPlace(frame, localPlace(local));
    frame.filled.delete(local);
  }

  /** A closure that is called by reference is dropped by its owner. */
  leave(frame: Frame): void {
    const { locals, result, closure, params } = frame.mir;
    const lent = closure && closure.kind !== "FnOnce" ? params[0] : undefined;
    if (!this.store.isInUse) return;
    for (const local of locals.toReversed()) if (local !== result && local !== lent) this.end(frame, local);
  }

  private dropPlace(frame: Frame, place: Place): void {
    const moved = frame.filled.get(place.local);
    if (!moved || !this.store.isInUse) return;
    const ty = frame.at.ty(placeTy(place));
    if (!effectsOfDrop(this.theory, ty).isEmpty) this.drop(ty, frame.read(place), keyOf(place).key, moved);
  }
}

const HOMES = { Borrows: "cell::model", Strong: "rc", Weaks: "rc" };

/** The slot of one of the library's counts. */
export function countKey(theory: Theory, name: keyof typeof HOMES): string {
  const def = theory.types.program.libraryItem(`std::${HOMES[name]}::${name}`, "type");
  return countSlot(theory, { kind: "adt", def: must(def.kind === "adt" ? def : undefined), args: [] }).key;
}
