// Reads and writes the places of one running body. A borrow holds its current value, as it does in the goals.
import { must, nth, unreachable } from "../../../../shared/src/util";
import { sortOf } from "../../goals/theory/sorts";
import type { Instantiation } from "../../goals/theory/theory";
import type { Local, Mir, Place, Projection } from "../../mir/mir";
import { baseTy } from "../../mir/place";
import type { Ty } from "../../types/ty";
import type { Moment, Store } from "./cells/store";
import { as, asInt, record, seq, Stuck, type Datum } from "./data";
import type { Evaluation } from "./evaluate";

/** The run needs a value that is still a hole. */
export class Undetermined extends Stuck {}

export function known<T>(value: T | undefined): T {
  if (value === undefined) throw new Undetermined();
  return value;
}

export class Frame {
  readonly values = new Map<Local, Datum>();
  /** The arguments, for `old(..)`. */
  readonly entry = new Map<Local, Datum>();
  /** The variables that have gone out of scope. */
  readonly dead = new Set<Local>();
  /** The variables that hold a value, each with the keys of the parts that were moved out of it. */
  readonly filled = new Map<Local, string[]>();
  readonly entryCells: Moment;

  constructor(
    private readonly evaluation: Evaluation,
    readonly mir: Mir,
    readonly at: Instantiation,
    readonly store: Store,
  ) {
    this.entryCells = store.now();
  }

  read(place: Place): Datum {
    const start = known(this.values.get(place.local));
    return place.projections.reduce((whole, step, i) => this.focus(whole, step, baseTy(place, i)).part, start);
  }

  write(place: Place, value: Datum): void {
    const replace = (whole: Datum | undefined, depth: number): Datum => {
      const step = place.projections[depth];
      if (!step) return value;
      const { part, put } = this.focus(known(whole), step, baseTy(place, depth));
      return put(replace(part, depth + 1));
    };
    this.dead.delete(place.local);
    this.values.set(place.local, replace(this.values.get(place.local), 0));
  }

  fields(whole: Datum, ty: Ty, variant = 0): readonly Datum[] {
    const sort = sortOf(this.at.theory, this.at.ty(ty), this.mir.owner.span);
    return known(sort.kind === "data" ? this.evaluation.fields(whole, nth(sort.constructors, variant)) : undefined);
  }

  /** The part of `whole` that a step leads to, and how to put another in its place. */
  private focus(whole: Datum, step: Projection, ty: Ty): { part: Datum; put: (part: Datum) => Datum } {
    if (step.kind === "deref" && step.of !== "mutable") return { part: whole, put: (part) => part };
    if (step.kind === "deref" || step.kind === "field") {
      const [index, variant] = step.kind === "field" ? [step.index, step.variant?.index] : [0, 0];
      const fields = this.fields(whole, ty, variant);
      return { part: nth(fields, index), put: (part) => record(fields.with(index, part), variant) };
    }
    const { items } = known(as("seq", whole));
    const element = (index: number): ReturnType<Frame["focus"]> => ({
      part: must(items[index], "an element that was checked to be there"),
      put: (part) => seq(items.with(index, part)),
    });
    switch (step.kind) {
      case "index":
        return element(Number(known(asInt(this.values.get(step.index)))));
      case "element":
        return element(step.fromEnd ? items.length - step.offset : step.offset);
      case "subslice": {
        const count = items.length - step.from - step.toEnd;
        const put = (part: Datum): Datum => seq(items.toSpliced(step.from, count, ...known(as("seq", part)).items));
        return { part: seq(items.slice(step.from, step.from + count)), put };
      }
      default:
        return unreachable(step);
    }
  }
}
