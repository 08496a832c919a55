// What the cells hold in a run. A cell is a hole that carries its name. An entry that is missing is not known, so
// forgetting one can stop a run, and never makes it wrong.
import { memo, must, nth } from "../../../../../shared/src/util";
import { contentOf, countSlot, isMarked, markedMethod } from "../../../goals/cells/kinds";
import { applyLogic } from "../../../goals/contracts/pearlite/functions";
import { bindAll } from "../../../goals/contracts/pearlite/patterns";
import { evaluate } from "../../../goals/contracts/pearlite/pearlite";
import { type CellReader, newScope, type Surroundings } from "../../../goals/theory/scope";
import { type AdtTy, sortOf } from "../../../goals/theory/sorts";
import type { Theory } from "../../../goals/theory/theory";
import { op, variable } from "../../../logic/build";
import { BOOL, INT, mapSort } from "../../../logic/sorts";
import type { Sort, Term, Variable } from "../../../logic/term";
import { printValue } from "../../../logic/value";
import { as, asInt, type Datum, hole, record, seq, type Trail } from "../data";
import { type Closed, Evaluation } from "../evaluate";
import { valueOf } from "../values";

/** The cells at one moment. A slot is `NAME` or `CONTENT`, asked of a cell, or a kind of count, asked of a name. */
export type Moment = (slot: string, of: Datum) => Datum | undefined;

export const [NAME, CONTENT] = ["name", "content"];
const NAMED = {};
/** No name that an input guard carries is as large. */
const FIRST_NAME = 1n << 80n;
const DEEPEST_SHOWN = 4;

/** Lets formulas read cells, through variables that stand for maps. So a formula that waits keeps its moment. */
export class Reads {
  private readonly variables = new Map<string, { variable: Variable; slot: string; isOld: boolean }>();

  surroundings(theory: Theory): Surroundings {
    return { cells: this.reader(theory, false), oldCells: this.reader(theory, true) };
  }

  at(closed: Closed, now: Moment | undefined, old = now): Closed {
    if (this.variables.size === 0) return closed;
    const bindings = new Map(closed.bindings);
    for (const { variable: own, slot, isOld } of this.variables.values())
      bindings.set(own, { kind: "map", get: (key) => (isOld ? old : now)?.(slot, key) });
    return { term: closed.term, bindings };
  }

  private reader(theory: Theory, isOld: boolean): CellReader {
    const entry = (slot: string, key: Term, sort: Sort): Term => {
      const map = mapSort(key.sort, sort);
      const made = memo(this.variables, `${slot} ${map.id} ${isOld}`, () => ({
        variable: variable(slot, map),
        slot,
        isOld,
      }));
      return op("get", made.variable, key);
    };
    const read: CellReader = (callee, args, span) => {
      const { def, args: tys } = theory.env.resolve(callee).instance;
      const body = theory.types.body(def);
      if (body) {
        const scope = newScope(theory.inside(def, tys), { cells: read });
        return evaluate(bindAll(scope, body.params, args), body.value);
      }
      const ty = tys.find((arg) => arg.kind !== "region");
      if (def.name === "name") return entry(NAME, nth(args, 0), INT);
      if (def.name === "count") return entry(countSlot(theory, must(ty)).key, nth(args, 0), INT);
      // The others ask what a proof may rely on, which no run can tell.
      if (def.name !== "held") return variable(def.name, BOOL);
      return entry(CONTENT, nth(args, 0), sortOf(theory, contentOf(theory, must(ty)), span));
    };
    return read;
  }
}

export class Store {
  private slots: ReadonlyMap<string, ReadonlyMap<bigint, Datum>> = new Map();
  private readonly types = new Map<bigint, AdtTy>();

  constructor(
    private readonly theory: Theory,
    private readonly trail: Trail,
  ) {}

  /** Until the first cell is made, there is nothing to follow. */
  get isInUse(): boolean {
    return this.types.size > 0;
  }

  now(): Moment {
    const { slots } = this;
    return (slot, of) => {
      if (slot === NAME) return this.nameOf(of);
      const name = asInt(slot === CONTENT ? this.nameOf(of) : of);
      return name === undefined ? undefined : slots.get(slot)?.get(name);
    };
  }

  nameOf(cell: Datum | undefined): Datum | undefined {
    const open = as("hole", cell);
    return open && this.trail.attribute(open, NAMED, hole);
  }

  allocate(ty: AdtTy, cell: Datum | undefined): void {
    const [own, name] = [this.nameOf(cell), FIRST_NAME + BigInt(this.types.size)];
    if (own !== undefined && this.trail.unify(own, name)) this.types.set(name, ty);
  }

  /** Without a name it may be any cell, and without a value the entry is no longer known. */
  write(slot: string, name: Datum | undefined, value: Datum | undefined): void {
    const key = asInt(name);
    const entries = new Map(key === undefined ? [] : this.slots.get(slot));
    if (key !== undefined && value !== undefined) entries.set(key, value);
    else if (key !== undefined) entries.delete(key);
    this.slots = new Map(this.slots).set(slot, entries);
  }

  forget(isLost: (slot: string) => boolean): void {
    this.slots = new Map([...this.slots].filter(([slot]) => !isLost(slot)));
  }

  /** What an `Rc` points to. Nothing for a cell that is no handle. */
  pointee(ty: AdtTy, handle: Datum): Datum | undefined {
    const { theory } = this;
    const { span } = theory.def;
    const method = markedMethod(theory, ty, "Handle");
    const own = variable("handle", sortOf(theory, ty, span));
    return method && new Evaluation().value(applyLogic(theory, method, [own], span), new Map([[own, handle]]));
  }

  /** The value, with each cell in it made to print as it was at `moment`, when the trail had the length `time`. */
  shown(datum: Datum, moment: Moment, time?: number, depth = 0): Datum {
    if (!this.isInUse || typeof datum !== "object") return datum;
    const inner = (part: Datum): Datum => this.shown(part, moment, time, depth);
    if (datum.kind === "seq") return seq(datum.items.map(inner));
    if (datum.kind === "data") return record(datum.fields.map(inner), datum.index);
    if (datum.kind !== "hole") return datum;
    const name = asInt(as("hole", datum)?.attributes.get(NAMED));
    const ty = name === undefined ? undefined : this.types.get(name);
    if (!ty) return datum.value === undefined ? datum : { ...datum, value: inner(datum.value) };
    const { theory } = this;
    // A `Weak` has the name of its `Rc`, and no pointee.
    const content = isMarked(theory, ty, "Handle") ? this.pointee(ty, datum) : moment(CONTENT, datum);
    const sort = sortOf(theory, contentOf(theory, ty), theory.def.span);
    const isShown = content !== undefined && depth < DEEPEST_SHOWN;
    const value = isShown ? valueOf(this.shown(content, moment, time, depth + 1), sort, time) : undefined;
    return { kind: "opaque", index: 0, content: value === undefined ? ".." : printValue(value, sort) };
  }
}
