// Runs a function on small inputs, and records the variables each time that a loop is at its head.
import { memo } from "../../../shared/src/util";
import type { Moment } from "../explain/replay/cells/store";
import { type Datum, Stuck } from "../explain/replay/data";
import { Deduction } from "../explain/replay/deduce";
import type { Watcher } from "../explain/replay/machine";
import type { Presumed } from "../goals/theory/additions";
import { capturedVariables } from "../goals/theory/captures";
import { sortOf } from "../goals/theory/sorts";
import type { Instantiation } from "../goals/theory/theory";
import { current } from "../goals/theory/values";
import { variable } from "../logic/build";
import { loopBlocks } from "../mir/graph";
import type { BlockId } from "../mir/mir";
import type { FnDef } from "../names/defs";
import type { Binding, Body } from "../types/tree";
import type { Types } from "../types/types";
import { SampleEvaluation } from "./evaluation";
import { Inputs } from "./inputs";
import { Runner, unlessStopped } from "./runner";
import type { Site } from "./sites";

export interface Sample {
  readonly values: ReadonlyMap<Binding, Datum>;
  readonly cells?: { readonly now: Moment; readonly old: Moment };
  /** How many rounds lie behind it. Unless that is none, the sample before it is of the last one. */
  readonly round: number;
  /** Once the run has returned, its prophecies have their values. */
  readonly run: { returned: boolean };
}

const MOST_TRIES = 300;
/** Past the usual number, runs go on while some loop has few samples from after its second round. */
const [USUAL_RUNS, MOST_RUNS, WANTED_SAMPLES] = [20, 100, 12];
const [STEPS_PER_RUN, STEPS_FOR_RUNS] = [60_000, 400_000];
/** Of one run, over all its loops. */
const MOST_ROUNDS = 60;
/** Of one loop, each time that it is entered. */
const MOST_RECORDED = 8;

export class Sampler {
  readonly at: Instantiation;
  private readonly runner: Runner;
  private steps = 0;
  private readonly recorded = new Map<Site, Sample[]>();
  private readonly blocks = new Map<Site, ReadonlySet<BlockId>>();

  constructor(
    types: Types,
    def: FnDef,
    body: Body,
    private readonly sites: readonly Site[],
    presumed?: Presumed,
  ) {
    this.runner = new Runner(types, def, body, presumed);
    this.at = this.runner.at;
  }

  of(site: Site): readonly Sample[] {
    return this.recorded.get(site) ?? [];
  }

  /** Yields after each run. */
  *collect(constants: readonly bigint[]): Generator<void> {
    const { runner } = this;
    const inputs = new Inputs(constants);
    const most = (): number => (runner.mir.params.length > 0 || runner.hasChosen ? MOST_RUNS : 1);
    for (let [tries, runs] = [0, 0]; tries < MOST_TRIES && runs < most(); tries++) {
      const isKnown = (site: Site): boolean => this.of(site).filter(({ round }) => round > 1).length >= WANTED_SAMPLES;
      if (runs >= USUAL_RUNS && (this.steps > STEPS_FOR_RUNS || this.sites.every(isKnown))) return;
      unlessStopped(() => {
        const args = runner.arguments(inputs);
        if (!args) return;
        runs++;
        this.run(args, inputs);
      });
      yield;
    }
  }

  private captured({ mir, values }: Parameters<Watcher["loop"]>[0], binding: Binding): Datum | undefined {
    const { at } = this;
    const {
      closure,
      params: [first],
    } = mir;
    const held = first && values.get(first);
    if (!closure || !first || held === undefined) return undefined;
    const name = variable("closure", sortOf(at.theory, at.ty(first.ty), first.span));
    const term = capturedVariables(at, closure, closure.kind === "FnMut" ? current(name) : name)(binding);
    return term && new SampleEvaluation().value(term, new Map([[name, held]]));
  }

  private run(args: readonly Datum[], inputs: Inputs): void {
    const { runner, sites } = this;
    const { mir } = runner;
    const run = { returned: false };
    const snapshots = new Map<Binding, Datum>();
    const rounds = new Map<Site, number>();
    let total = 0;
    const loop: Watcher["loop"] = (frame, head, from) => {
      if (total++ > MOST_ROUNDS) throw new Stuck("enough rounds");
      const site =
        frame.mir.closure || frame.mir === mir ? sites.find((each) => each.loop.span === head.loop?.span) : undefined;
      if (!site) return;
      const repeats = memo(this.blocks, site, () => loopBlocks(frame.mir, head.id)).has(from.id);
      const round = repeats ? (rounds.get(site) ?? 0) + 1 : 0;
      rounds.set(site, round);
      if (round > MOST_RECORDED) return;
      const values = new Map<Binding, Datum>();
      for (const each of site.variables) {
        const local = frame.mir.variables.get(each);
        const value = local ? frame.values.get(local) : this.captured(frame, each);
        if (value !== undefined) values.set(each, value);
      }
      for (const { binding, of, loop: taken } of [...site.atEntry.values(), ...site.before.values()]) {
        const index = mir.params.findIndex((param) => param === mir.variables.get(of));
        const value = taken ? (repeats ? snapshots.get(binding) : values.get(of)) : args[index];
        if (value === undefined) continue;
        snapshots.set(binding, value);
        values.set(binding, value);
      }
      memo(this.recorded, site, () => []).push({
        values,
        cells: { now: frame.store.now(), old: frame.entryCells },
        round,
        run,
      });
    };
    const logic = new Deduction(STEPS_PER_RUN);
    try {
      runner.run(args, logic, inputs, loop);
      run.returned = true;
    } finally {
      this.steps += STEPS_PER_RUN - logic.steps;
    }
  }
}
