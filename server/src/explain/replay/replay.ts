// Runs a function on given inputs, to tell a real failure from a specification that says too little.
import { lazy, must, nth } from "../../../../shared/src/util";
import { elaborate } from "../../goals/theory/bodies";
import { conjunction, contractScope, parameterName, shapeOf, specificationOf } from "../../goals/contracts/contracts";
import type { Goal } from "../../goals/theory/goal";
import { invariant } from "../../goals/contracts/pearlite/predicates";
import { presumedPrecondition } from "../../goals/contracts/presumed";
import { theoryOf } from "../../goals/semantics";
import type { Presumed } from "../../goals/theory/additions";
import { sortOf } from "../../goals/theory/sorts";
import { Theory } from "../../goals/theory/theory";
import { ownInstance } from "../../goals/verify";
import { and } from "../../logic/build";
import type { Sort } from "../../logic/term";
import type { Value } from "../../logic/value";
import type { BasicBlock, Mir, Statement } from "../../mir/mir";
import type { FnDef } from "../../names/defs";
import { Refusal } from "../../syntax/diagnostic";
import { spanText } from "../../syntax/span";
import type { Ty } from "../../types/ty";
import type { Types } from "../../types/types";
import { type Answer, type Answers, oracleOf } from "./answers";
import { type CellInputs, CellMaker } from "./cells/inputs";
import { type Datum, record, Stuck } from "./data";
import { Deduction } from "./deduce";
import type { Closed } from "./evaluate";
import { Formulas, type Typed } from "./formulas";
import { Fault, Machine, type Watcher } from "./machine";
import { type Frame, Undetermined } from "./memory";
import { Recording, type Snapshot, snapshotOf } from "./recording";
import { borrowsWithin, datumOf, valueOf } from "./values";
import { beyondRuns, NO_PLEDGES, sameSpan, Watch } from "./watch";

export interface Inputs {
  /** One for each parameter. The final value of a borrow is only a guess at what a caller does with it. */
  readonly values: readonly Value[];
  /** They are known to meet the precondition, even where a run cannot evaluate it. */
  readonly allowed: boolean;
  readonly answers?: Answers;
  readonly cells?: CellInputs;
}

/** A run that breaks a goal. */
export interface Breach {
  readonly kind: "confirmed";
  readonly recording: Recording;
  readonly args: readonly Datum[];
  /** The cells among the arguments. */
  readonly cells: Pick<CellMaker, "contents" | "copies" | "remarks">;
  /** Makes those print as they were on entry. */
  readonly show: Snapshot["show"];
  /** What its trusted stubs returned. */
  readonly answers: readonly Answer[];
  /** Missing if the run ended before it returned. */
  readonly result?: Datum;
  /** The variables where the goal fails. */
  readonly here: Snapshot;
  /** What is false there. A panic has none. */
  readonly claim?: Closed;
}

export type Replay =
  | Breach
  /** The function returned, and the goal held each time that it was due. `guessed` are callees that could not be run. */
  | { readonly kind: "passes"; readonly guessed: readonly FnDef[] }
  /** `why` completes "not replayed: ..". */
  | { readonly kind: "stuck"; readonly why: string };

/** Runs one function any number of times, and makes the formulas of its contracts only once. */
export class Replayer {
  private readonly formulas = new Formulas();
  private readonly setting = lazy((): Setting => {
    const { types, def, formulas, presumed } = this;
    const body = def.spec.logic ? undefined : types.body(def);
    if (!body) throw new Stuck("logic is not run");
    const theory = theoryOf(types, def, body, presumed);
    return { theory, formulas, mir: elaborate(types, body) };
  });

  constructor(
    readonly types: Types,
    readonly def: FnDef,
    readonly presumed?: Presumed,
  ) {}

  replay(goal: Goal, inputs: Inputs): Replay {
    const why = beyondRuns(goal);
    if (why !== undefined) return { kind: "stuck", why };
    return must(this.run([goal], inputs, new Deduction()).get(goal));
  }

  /** One run for many goals, on the steps that `logic` has left. The recording is complete only for a single goal. */
  run(goals: readonly Goal[], inputs: Inputs, logic: Deduction): ReadonlyMap<Goal, Replay> {
    const outcomes = new Map<Goal, Replay>();
    let trial: Trial | undefined;
    try {
      trial = new Trial(this.setting(), logic, goals, outcomes, inputs);
      trial.run();
    } catch (error) {
      if (!(error instanceof Stuck || error instanceof Refusal)) throw error;
      const own = error instanceof Stuck ? error.message : "it reaches code that has an error or is not supported";
      const why = trial?.hasGuessedCells ? GUESSED_CELLS : own;
      for (const goal of goals) if (!outcomes.has(goal)) outcomes.set(goal, { kind: "stuck", why });
    }
    return outcomes;
  }
}

interface Setting {
  readonly theory: Theory;
  readonly formulas: Formulas;
  readonly mir: Mir;
}

/** An instance of a goal that waits for a prophecy. */
interface Open {
  readonly goal: Goal;
  readonly claim: Closed;
  readonly here: Snapshot;
}

const GUESSED_CELLS = "the run would have to guess what the arguments point to";

class AllBroken extends Error {}

/** One run, with the instances of some goals along it. */
class Trial implements Watcher {
  private readonly machine: Machine;
  private readonly recording = new Recording();
  private readonly cells: CellMaker;
  private show: Snapshot["show"] = (datum) => datum;
  private watches: readonly Watch[];
  private readonly open: Open[] = [];
  private readonly seen = new Set<Goal>();
  /** The prophecies of the arguments, and what the inputs guess for them. */
  private readonly guesses: [Datum[], Datum[]] = [[], []];
  private args: readonly Datum[] = [];
  private result: Datum | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly logic: Deduction,
    goals: readonly Goal[],
    private readonly outcomes: Map<Goal, Replay>,
    private readonly inputs: Inputs,
  ) {
    this.machine = new Machine(
      setting.theory,
      setting.formulas,
      logic,
      this,
      inputs.answers && oracleOf(inputs.answers),
    );
    this.cells = new CellMaker(this.machine, inputs.cells ?? { planned: [] });
    this.watches = goals.map((goal) => new Watch(goal, this.machine));
  }

  get hasGuessedCells(): boolean {
    return this.inputs.cells?.guessed === true && this.cells.contents.length > 0;
  }

  run(): void {
    const { values, allowed } = this.inputs;
    const { theory, mir } = this.setting;
    const [prophecies, guesses] = this.guesses;
    const { store } = this.machine;
    const { params } = shapeOf(theory, ownInstance(theory));
    this.args = values.map((value, i) => {
      const datum = datumOf(value, (own, guess) => (prophecies.push(own), guesses.push(guess)));
      return this.cells.argument(parameterName(ownInstance(theory), i), nth(params, i), datum);
    });
    const entry = store.now();
    this.show = (datum) => store.shown(datum, entry);
    // The solver has not seen what the cells hold.
    this.admit(allowed && !store.isInUse);
    try {
      this.finish(this.machine.run(mir, theory.own, this.args));
    } catch (error) {
      if (!(error instanceof AllBroken)) this.stop(error);
    }
  }

  entered(frame: Frame): void {
    this.recording.entered(frame, this.machine.frames, this.logic.trail.length);
  }

  statement(frame: Frame, statement: Statement): void {
    this.observe((watch) => watch.atStatement(frame, statement));
  }

  executed(frame: Frame, statement: Statement): void {
    if (this.machine.frames.length === 1) this.recording.executed(frame, statement);
  }

  loop(frame: Frame, head: BasicBlock, from: BasicBlock): void {
    if (this.machine.frames.length === 1) this.recording.arrived(frame, head, from, this.logic.trail.length);
    if (frame.mir.owner === this.setting.theory.def) this.observe((watch) => watch.atLoop(frame, head, from));
    this.recording.goOn();
  }

  returned(frame: Frame, from: BasicBlock): void {
    const result = frame.values.get(frame.mir.result);
    if (this.machine.frames.length > 1 || result === undefined) return;
    this.result = result;
    this.observe((watch) => watch.atReturn(frame, from, this.args, result));
  }

  private admit(allowed: boolean): void {
    const { theory, formulas, mir } = this.setting;
    const { def } = theory;
    const specification = specificationOf(theory, ownInstance(theory), def.span);
    if (def.spec.ensures.some(({ pledged }) => pledged)) throw new Stuck(NO_PLEDGES);
    const { params } = shapeOf(theory, ownInstance(theory));
    const given = params.map((ty, i): Typed => [ty, nth(this.args, i)]);
    const required = formulas.closed(theory.own, mir, given, (terms) => {
      const written = conjunction(contractScope(specification, terms), specification.contract.requires);
      return and(written, presumedPrecondition({ specification, args: terms }));
    });
    const valid = formulas.closed(theory.own, mir.params, given, (terms) =>
      and(
        ...params.flatMap((ty, i) =>
          def.spec.openInvParams.includes(i) ? [] : invariant(theory, ty, nth(terms, i), def.span),
        ),
      ),
    );
    // A type invariant speaks of a borrow's final value too, so it is judged with the guess.
    const [prophecies, guesses] = this.guesses;
    const isValid = this.logic.supposing(record(prophecies), record(guesses), () => this.truth(valid));
    const { cells, store } = this.machine;
    const ofCells = specification.cells?.requires.map(({ expr }) =>
      cells.formula(specification, expr, given, store.now()),
    );
    const answers = [this.truth(required), isValid, ...(ofCells ?? []).map((each) => this.truth(each))];
    const or = def.spec.requires.some(({ panics }) => panics) ? ", or is one on which it is allowed to panic" : "";
    if (answers.includes(false)) throw new Stuck(`the input does not meet the precondition${or}`);
    if (answers.includes(undefined) && (!allowed || ofCells))
      throw new Stuck("it is not known whether the input meets the precondition");
    // It may speak of final values, which binds the caller too.
    if (answers[0] === undefined) this.logic.assume(required);
  }

  private truth({ term, bindings }: Closed): boolean | undefined {
    return this.logic.truth(term, bindings);
  }

  private here(): Snapshot {
    const { frames } = this.machine;
    const own = frames.findLast(({ mir }) => mir.owner === this.setting.theory.def);
    return snapshotOf(must(own), this.logic.trail.length);
  }

  private observe(claimsOf: (watch: Watch) => readonly Closed[]): void {
    for (const watch of this.watches) {
      const { goal } = watch;
      for (const claim of claimsOf(watch)) {
        this.seen.add(goal);
        const holds = this.truth(claim);
        if (holds === false) this.confirm(goal, this.here(), claim);
        if (holds === undefined) this.open.push({ goal, claim, here: this.here() });
      }
    }
    if (this.watches.length === 0) throw new AllBroken();
  }

  private confirm(goal: Goal, here: Snapshot, claim?: Closed): void {
    const { recording, args, result, cells, show } = this;
    const answers = [...this.machine.answers];
    if (!this.outcomes.has(goal))
      this.outcomes.set(goal, { kind: "confirmed", recording, args, cells, show, answers, result, here, claim });
    this.watches = this.watches.filter((watch) => watch.goal !== goal);
  }

  private broken(): readonly Open[] {
    return this.open.filter(({ claim }) => this.truth(claim) === false);
  }

  private confirmOpen(): void {
    for (const { goal, here, claim } of this.broken()) this.confirm(goal, here, claim);
  }

  private undecided(): readonly Open[] {
    return this.open.filter(({ goal, claim }) => !this.outcomes.has(goal) && this.truth(claim) === undefined);
  }

  /** The run has ended before the function returned. */
  private stop(error: unknown): never {
    if (error instanceof Fault) {
      for (const watch of this.watches) if (watch.owns(error)) this.confirm(watch.goal, this.here());
    }
    if (error instanceof Fault || error instanceof Stuck) this.confirmOpen();
    if (error instanceof Undetermined) throw new Stuck(this.unknown());
    if (!(error instanceof Fault)) throw error;
    throw new Stuck(`the run fails earlier, at \`${spanText(nth(error.spans, -1)).replace(/\s+/g, " ")}\``);
  }

  private finish(result: Datum): void {
    this.confirmOpen();
    // Only a caller's doing can break these, and no run can try all that a caller may do.
    const undecided = new Set(this.undecided().map(({ goal }) => goal));
    const why = this.unknown();
    if (undecided.size > 0) this.playCaller(result);
    for (const { goal } of this.watches) {
      const doubt = undecided.has(goal) ? why : this.doubtAbout(goal);
      const guessed = this.machine.deduced.filter(({ def }) => !def.crate.isLibrary).map(({ def }) => def);
      this.outcomes.set(
        goal,
        doubt ? { kind: "stuck", why: doubt } : { kind: "passes", guessed: [...new Set(guessed)] },
      );
    }
  }

  /** The caller may write to the borrows that it gets back: first as the inputs guess, then not at all. */
  private playCaller(result: Datum): void {
    const { logic, args } = this;
    const { theory } = this.setting;
    const shape = shapeOf(theory, ownInstance(theory));
    const sort = (ty: Ty): Sort => sortOf(theory, ty, theory.def.span);
    // An open prophecy that the caller does not hold is a callee's to decide, and must not be guessed.
    const held = [
      ...borrowsWithin(result, sort(shape.result)),
      ...shape.params.flatMap((ty, i) => borrowsWithin(nth(args, i), sort(ty), "final")),
    ];
    const finals = record(held.map(({ final }) => final));
    const guessed = logic.supposing(record(this.guesses[0]), record(this.guesses[1]), () =>
      held.map(({ now, final, sort: own }) => {
        const value = valueOf(final, own);
        return value === undefined ? now : datumOf(value);
      }),
    );
    const breaks = (): boolean => this.broken().some(({ goal }) => !this.outcomes.has(goal));
    const written = [guessed, held.map(({ now }) => now)].find(
      (it) => it && logic.supposing(finals, record(it), breaks),
    );
    if (!written) return;
    logic.trail.unify(finals, record(written));
    logic.propagateAll();
    this.confirmOpen();
  }

  /** Why a run that ended well does not show that the goal holds. */
  private doubtAbout(goal: Goal): string | undefined {
    if (goal.at?.mir.closure) return "the closure may be called with other arguments";
    if (this.hasGuessedCells) return GUESSED_CELLS;
    if (goal.kind === "type-invariant" && !this.seen.has(goal)) return "the run does not check this invariant";
    const places = [goal.span, ...goal.related.map(({ span }) => span)];
    const isOwn = this.machine.undecided.some((call) => places.some((place) => sameSpan(place, call)));
    if (isOwn) return this.unknown();
    const doubtful = this.machine.deduced.find((each) => each.doubtful);
    return doubtful && `it is not known whether the precondition of \`${doubtful.def.name}\` holds`;
  }

  /** Names the last callee whose result would have to be guessed. */
  private unknown(): string {
    const vague = this.machine.deduced.findLast(
      ({ result, sort }) => sort.kind !== "opaque" && valueOf(result, sort) === undefined,
    );
    return vague
      ? `the run would have to guess the result of \`${vague.def.name}\``
      : "it depends on a value that a contract or the caller decides";
  }
}
