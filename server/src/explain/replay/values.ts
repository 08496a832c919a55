// Between the data of a run, which may have holes, and the plain values that a counterexample shows.
import { nth } from "../../../../shared/src/util";
import type { Sort } from "../../logic/term";
import type { Value } from "../../logic/value";
import { as, asInt, type Datum, hole, record, seq } from "./data";

/** The run decides the prophecies, so each becomes a hole. `lent` gets that hole, and what the value had in its place. */
export function datumOf(value: Value, lent?: (prophecy: Datum, guess: Datum) => void): Datum {
  if (typeof value !== "object") return value;
  if (value.kind === "seq") return seq(value.items.map((item) => datumOf(item, lent)));
  if (value.kind === "map") return hole();
  if (value.kind !== "data") return value;
  const isProphecy = (index: number): boolean => value.ctor.sort.role === "borrow" && index === 1;
  const fields = value.fields.map((field, index) => {
    if (!lent || !isProphecy(index)) return datumOf(field, lent);
    const prophecy = hole();
    lent(prophecy, datumOf(field));
    return prophecy;
  });
  return record(fields, value.ctor.index);
}

/**
 * Nothing if a part was not yet known when the trail had the length `time`. A borrow prints as its current value, so
 * its other fields are not asked for.
 */
export function valueOf(datum: Datum | undefined, sort: Sort, time = Infinity): Value | undefined {
  if (typeof datum !== "object") return datum;
  if (datum.kind === "map") return undefined;
  if (datum.kind === "hole") return (datum.filledAt ?? Infinity) < time ? valueOf(datum.value, sort, time) : undefined;
  if (datum.kind === "seq") {
    const items = "element" in sort ? datum.items.map((item) => valueOf(item, sort.element, time)) : undefined;
    return items?.every((item) => item !== undefined) ? { kind: "seq", items } : undefined;
  }
  if (datum.kind !== "data") return datum;
  const ctor = sort.kind === "data" ? sort.constructors[datum.index] : undefined;
  if (ctor?.fields.length !== datum.fields.length) return undefined;
  const field = (index: number): Value | undefined => valueOf(datum.fields[index], nth(ctor.fields, index).sort, time);
  const now = ctor.sort.role === "borrow" ? field(0) : undefined;
  const fields = now === undefined ? ctor.fields.map((_, index) => field(index)) : [now, now, 0n];
  return fields.every((each) => each !== undefined) ? { kind: "data", ctor, fields } : undefined;
}

/** Whether the integers that are known so far lie in the ranges of their types. */
export function fits(datum: Datum, sort: Sort): boolean {
  const number = asInt(datum);
  if (number !== undefined) return sort.kind !== "machine" || (sort.type.min <= number && number <= sort.type.max);
  const whole = as("data", datum);
  const ctor = whole && sort.kind === "data" ? sort.constructors[whole.index] : undefined;
  return ctor?.fields.every((field, index) => fits(whole?.fields[index] ?? hole(), field.sort)) ?? true;
}

export interface Borrow {
  readonly now: Datum;
  readonly final: Datum;
  /** That of the two values. */
  readonly sort: Sort;
}

/**
 * The borrows in a value, with those behind them. With `final`, only those that lie in the final value of one: what
 * the lender of an argument gets back.
 */
export function borrowsWithin(datum: Datum, sort: Sort, only?: "final"): Borrow[] {
  if ("element" in sort)
    return (as("seq", datum)?.items ?? []).flatMap((item) => borrowsWithin(item, sort.element, only));
  const whole = as("data", datum);
  const ctor = whole && sort.kind === "data" ? sort.constructors[whole.index] : undefined;
  if (!whole || ctor?.fields.length !== whole.fields.length) return [];
  if (ctor.sort.role !== "borrow")
    return ctor.fields.flatMap((field, index) => borrowsWithin(nth(whole.fields, index), field.sort, only));
  const borrow = { now: nth(whole.fields, 0), final: nth(whole.fields, 1), sort: nth(ctor.fields, 0).sort };
  return only ? borrowsWithin(borrow.final, borrow.sort) : [borrow, ...borrowsWithin(borrow.now, borrow.sort)];
}
