// Reading and writing the places of MIR as values: a write builds a new value of the whole variable.
import { nth, unreachable } from "../../../../shared/src/util";
import { int, op, select, sub, unwrap, wrap, ZERO } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { Local, Place, Projection } from "../../mir/mir";
import { printLocal } from "../../mir/place";
import type { Span } from "../../syntax/span";
import type { Cursor } from "./ledger";
import { sortOf } from "./sorts";
import type { Instantiation } from "./theory";
import {
  borrow,
  constructorOf,
  current,
  element,
  final,
  identity,
  lengthOf,
  partIdentity,
  withElement,
  withField,
} from "./values";

/** One point in the execution of one body. */
export interface Point {
  readonly at: Instantiation;
  readonly cursor: Cursor;
  readonly span: Span;
}

/** A variable that was not set on every path has some value of which nothing is known. */
export function variableValue({ at, cursor, span }: Point, local: Local): Term {
  const known = cursor.state.get(local);
  if (known) return known;
  const value = cursor.fresh(printLocal(local), sortOf(at.theory, at.ty(local.ty), span), span);
  cursor.state = cursor.state.set(local, value);
  return value;
}

function position(point: Point, whole: Term, step: Projection & { kind: "index" | "element" }): Term {
  if (step.kind === "index") return unwrap(variableValue(point, step.index));
  return step.fromEnd ? sub(lengthOf(whole), int(step.offset)) : int(step.offset);
}

function project(point: Point, whole: Term, step: Projection): Term {
  const { at, span } = point;
  switch (step.kind) {
    case "field":
      return select(constructorOf(whole.sort, step.variant, span), step.index, whole);
    case "deref":
      return step.of === "mutable" ? current(whole) : whole;
    case "index":
    case "element":
      return element(whole, position(point, whole, step));
    case "subslice": {
      const items = op("subsequence", unwrap(whole), int(step.from), sub(lengthOf(whole), int(step.toEnd)));
      return wrap(sortOf(at.theory, at.ty(step.ty), span), items);
    }
    default:
      return unreachable(step);
  }
}

function replace(point: Point, whole: Term, step: Projection, part: Term): Term {
  switch (step.kind) {
    case "field":
      return withField(constructorOf(whole.sort, step.variant, point.span), whole, step.index, part);
    case "deref":
      return step.of === "mutable" ? borrow(part, final(whole), identity(whole)) : part;
    case "index":
    case "element":
      return withElement(whole, position(point, whole, step), part);
    case "subslice": {
      const [items, length] = [unwrap(whole), lengthOf(whole)];
      const before = op("subsequence", items, ZERO, int(step.from));
      const after = op("subsequence", items, sub(length, int(step.toEnd)), length);
      return wrap(whole.sort, op("concat", op("concat", before, unwrap(part)), after));
    }
    default:
      return unreachable(step);
  }
}

/** The value of the variable, and after each projection. */
function valuesAlong(point: Point, { local, projections }: Place): Term[] {
  const values = [variableValue(point, local)];
  for (const step of projections) values.push(project(point, nth(values, -1), step));
  return values;
}

export function read(point: Point, place: Place): Term {
  return nth(valuesAlong(point, place), -1);
}

export function write(point: Point, place: Place, value: Term): void {
  const wholes = place.projections.length === 0 ? [] : valuesAlong(point, place);
  const updated = place.projections.reduceRight((part, step, at) => replace(point, nth(wholes, at), step, part), value);
  point.cursor.state = point.cursor.state.set(place.local, updated);
}

/** The identity that a final reborrow of `place` inherits from the last `&mut` in it. */
export function inheritedIdentity(point: Point, place: Place): Term | undefined {
  const wholes = valuesAlong(point, place);
  return place.projections.reduce<Term | undefined>((id, step, index) => {
    const whole = nth(wholes, index);
    if (step.kind === "deref") return step.of === "mutable" ? identity(whole) : step.of === "box" ? id : undefined;
    if (!id || step.kind === "subslice") return undefined;
    return partIdentity(point.at.theory, id, step.kind === "field" ? int(step.index) : position(point, whole, step));
  }, undefined);
}
