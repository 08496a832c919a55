// What a run leaves behind for its explanation: the variables at each round and each recursive call, and its path.
import { loopBlocks } from "../../mir/graph";
import type { BasicBlock, Local, Statement } from "../../mir/mir";
import type { Datum } from "./data";
import type { Frame } from "./memory";

/** The variables of a body at one moment. */
export interface Snapshot extends Pick<Frame, "mir" | "at"> {
  readonly values: ReadonlyMap<Local, Datum>;
  /** Those that have gone out of scope, and keep their last value. */
  readonly dead: ReadonlySet<Local>;
  /** The length of the trail. A hole that was filled later had no value yet. */
  readonly time: number;
  /** Makes the cells in a value print as they were then. */
  readonly show: (datum: Datum) => Datum;
}

export function snapshotOf({ mir, at, values, dead, store }: Frame, time: number): Snapshot {
  const moment = store.now();
  const show = (datum: Datum): Datum => store.shown(datum, moment, time);
  return { mir, at, values: new Map(values), dead: new Set(dead), time, show };
}

export type Stage = { readonly state: Snapshot } &
  /** The run is at the head of a loop, after this many of its rounds. */
  (
    | { readonly kind: "loop"; readonly head: BasicBlock; readonly rounds: number }
    /** The function is called from within this many calls of itself. */
    | { readonly kind: "call"; readonly depth: number }
  );

/** A statement of the outermost body with the variables that it changed, or an arrival at the head of a loop. */
export type Event =
  | { readonly statement: Statement; readonly values: ReadonlyMap<Local, Datum> }
  | { readonly head: BasicBlock; readonly again: boolean; readonly values: ReadonlyMap<Local, Datum> };

export class Recording {
  readonly stages: Stage[] = [];
  readonly events: Event[] = [];
  private readonly rounds = new Map<BasicBlock, number>();
  private arrival: Event | undefined;

  entered(frame: Frame, frames: readonly Frame[], time: number): void {
    if (frame.mir !== frames[0]?.mir) return;
    const depth = frames.filter(({ mir }) => mir === frame.mir).length - 1;
    if (depth > 0) this.stages.push({ kind: "call", depth, state: snapshotOf(frame, time) });
  }

  executed(frame: Frame, statement: Statement): void {
    if (statement.kind === "storageDead" || statement.kind === "drop") return;
    const values = new Map<Local, Datum>();
    if (statement.kind === "assign") {
      const { place, value } = statement;
      for (const { local } of value.kind === "borrow" ? [place, value.place] : [place]) {
        const datum = frame.values.get(local);
        if (datum !== undefined) values.set(local, datum);
      }
    }
    this.events.push({ statement, values });
  }

  arrived(frame: Frame, head: BasicBlock, from: BasicBlock, time: number): void {
    const again = loopBlocks(frame.mir, head.id).has(from.id);
    const rounds = again ? (this.rounds.get(head) ?? 0) + 1 : 0;
    const state = snapshotOf(frame, time);
    this.rounds.set(head, rounds);
    this.stages.push({ kind: "loop", head, rounds, state });
    this.arrival = { head, again, values: state.values };
  }

  /** The next round begins only here, since an invariant that fails at the head belongs to the round before it. */
  goOn(): void {
    if (this.arrival) this.events.push(this.arrival);
    this.arrival = undefined;
  }
}
