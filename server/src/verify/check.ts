// The verification of one definition, from its analysis to its last verdict.
import type { FunctionStatus, Searched } from "../../../shared/src/report";
import type { GoalResult } from "../../../shared/src/results";
import { lazy, must, nth } from "../../../shared/src/util";
import { Reads, record } from "../db/reads";
import { explainFailure, type Failure, isBug } from "../explain/failure";
import { idleLemmaNote } from "../explain/idle-lemmas";
import { queryOf } from "../explain/queries";
import { Replayer } from "../explain/replay/replay";
import { beyondRuns } from "../explain/replay/watch";
import { findBugs } from "../explain/search/bugs";
import type { Guess } from "../explain/slips/meaning";
import type { Presumed } from "../goals/theory/additions";
import type { Goal, Obligations } from "../goals/theory/goal";
import type { Inference } from "../inference/inference";
import { withGrounds } from "../inference/summaries/search";
import { mendsAll } from "../inference/variants";
import type { Def, FnDef } from "../names/defs";
import { qualifiedName } from "../names/path";
import type { ProveOptions, Solver, Verdict } from "../solver/solver";
import { type Span, spanText } from "../syntax/span";
import { type Analyser, attribute } from "./analysis";
import { type Finding, findingOf, isError, isShortfall, lacksOnlyVariants } from "./faults";
import { culpritOf, missingKnowledge } from "./follow-on";
import { foundationsOf } from "./foundations";
import { isTrusted } from "./items";
import { mayPresume, Presuming } from "./inferring/presuming";
import { Slices } from "./slices";
import { namingSlip, slipBehind } from "./slips";
import { inferFor, outOfReach } from "./inferring/strengthen";
import { variantsFor } from "./inferring/variants";

type Decided = Exclude<Verdict, { status: "cancelled" }>;

export interface Attempt {
  readonly goal: Goal;
  /** Missing until the solver has answered. */
  verdict?: Decided;
  stillTrying: boolean;
  /** A goal that the solver left `unknown` has one if a run breaks it. */
  failure?: Failure;
  /** It is not proved, and the search for a bug has yet to try it. */
  awaitsSearch?: boolean;
  /** What that search has tried in vain. */
  searched?: Searched;
  /** A slip in the contract without which the goal is proved. */
  slip?: Guess;
  /** Says which lemma was called in vain before it. */
  idleLemma?: string;
}

export interface GoalOutcome extends Omit<GoalResult, "range" | "clause"> {
  readonly span: Span;
  readonly clause?: Span;
}

export interface RunContext {
  readonly solver: Pick<Solver, "prove">;
  readonly options?: ProveOptions;
  /** Turns inference on. What it finds is kept there for the next run. */
  readonly hints?: Partial<Pick<Solver, "hint" | "keepHint" | "fingerprint" | "solveHorn">> | undefined;
  /** The same for just the variants of the logic functions that the proof rests on. */
  readonly hintsForOthers?: RunContext["hints"];
  /** The `goalKey`s that failed last time. They go first, as the user is probably working on them. */
  readonly suspects?: ReadonlySet<string>;
  /** The indices of these goals in the order in which to start them. The default is that of the code. */
  readonly order?: (goals: readonly Goal[]) => readonly number[];
  /** Lets other events be handled. Without it, the analysis is done in one piece. */
  readonly pause?: () => Promise<void>;
  /** Whether the user is shown the errors of another item, so that those which follow from them need not be. */
  showsErrorsOf?(def: Def): boolean;
  /** Called with the number of goals that have just joined the solver's first pass, or minus those that left it. */
  readonly changed?: (waiting: number, failed: boolean) => void;
}

/** The default reason for an abort records a stack trace, which is slow when an edit outdates thousands of checks. */
const OUTDATED = new Error("the text has changed");

/** Recognises a goal after an edit. */
export function goalKey({ kind, span }: Pick<Goal, "kind" | "span">): string {
  return `${kind} ${spanText(span)}`;
}

export class Check {
  phase: "unchecked" | "queued" | "running" | "done" = "unchecked";
  findings: readonly Finding[] = [];
  attempts: readonly Attempt[] = [];
  /** The clauses that were added to the function. The attempts are then those of its goals. */
  inference: Inference | undefined;
  /** What it takes for granted, and has proved at every use. Its goals are then those under these. */
  presumed: (Presumed & { readonly obligations: Obligations }) | undefined;
  /** A goal that has failed may yet be closed by a presumption. */
  withholds = false;
  /** The user's trusted items that the proof rests on. */
  assumes: readonly Def[] = [];
  /** The functions that it takes not to panic, on the word of `assume-no-panic`. */
  takenNotToPanic: readonly string[] = [];
  /** The other functions and constants that the proof takes at their word. */
  premises: readonly Def[] = [];
  /** What is wrong follows from a mistake in another item. Until that is mended, the last results stand as stale. */
  waits = false;
  /** Whether the searches for bugs and for vacuity have begun. */
  reviewed = false;
  /** Warnings and hints that are found after the verdicts. */
  advice: readonly Finding[] = [];
  /** Rises with each change to the fields above. */
  revision = 0;
  /** Names the same definition after an edit to its header. The build sets it. */
  key = "";
  /** All that the results so far were computed from. */
  private reads: Reads | undefined;
  /** Whether the cause of its failing goals has been looked for. */
  private excused = false;
  private replayer: Replayer | undefined;
  private search: Promise<void> | undefined;
  private controller: AbortController | undefined;
  readonly name: () => string = lazy(() => qualifiedName(this.def));

  constructor(
    readonly def: Def,
    readonly analyser: Analyser,
  ) {}

  isCurrent(): boolean {
    return this.reads?.isCurrent() ?? true;
  }

  /** Makes `isCurrent` cheap. It is for when there is nothing else to do. */
  prepareForEdits(): void {
    this.reads?.flatten();
  }

  /** The goals that the attempts are about. */
  get obligations(): Obligations | undefined {
    return (this.inference ?? this.presumed ?? this.analyser.analyse(this.def)).obligations;
  }

  /** Aborted when the results so far stop being current. */
  get signal(): AbortSignal {
    return (this.controller ??= new AbortController()).signal;
  }

  reset(): void {
    if (this.phase === "unchecked") return;
    this.controller?.abort(OUTDATED);
    this.controller = undefined;
    this.phase = "unchecked";
    this.findings = this.attempts = this.assumes = this.takenNotToPanic = this.premises = this.advice = [];
    this.reads = this.replayer = this.search = this.inference = this.presumed = undefined;
    this.reviewed = this.withholds = this.waits = this.excused = false;
    this.revision++;
  }

  advise(findings: readonly Finding[]): void {
    const codes = new Set(findings.map(({ code }) => code));
    this.advice = [...this.advice.filter(({ code }) => !codes.has(code)), ...findings];
    this.revision++;
  }

  /** Never rejects: whatever goes wrong becomes a finding. */
  async run(context: RunContext): Promise<void> {
    const { signal } = this;
    this.phase = "running";
    try {
      const slices = new Slices(context.pause, signal);
      await slices.run(
        () => this.reading(() => this.analyser.analyse(this.def)),
        ({ findings, obligations }) => {
          if (context.hints && lacksOnlyVariants(findings)) return this.proveWithVariants(findings, context, slices);
          this.findings = this.reading(() => findings.map((each) => namingSlip(this.analyser.types, this.def, each)));
          return obligations && this.provePresuming(this.presumed?.obligations ?? obligations, context, slices);
        },
      );
      if (!signal.aborted) this.blameOthers(this.findings.filter(isError), context);
    } catch (error) {
      if (!signal.aborted) this.report(error);
    }
    if (signal.aborted) return;
    this.phase = "done";
    this.revision++;
  }

  /** Looks for runs that break the goals which are not proved, once for a check that is done. Never rejects. */
  searchForBugs(context: Pick<RunContext, "solver" | "pause">, changed?: () => void): Promise<void> {
    return this.phase === "done" ? (this.search ??= this.findBugs(context, changed)) : Promise.resolve();
  }

  /** Only a check that is done has one. */
  get status(): FunctionStatus {
    const errors = this.findings.filter(isError);
    if (errors.length > 0) return errors.every(isShortfall) ? "unsupported" : "rejected";
    if (this.attempts.some(({ verdict, failure }) => verdict?.status === "refuted" || failure)) return "failed";
    if (this.phase !== "done" || this.attempts.some(({ verdict }) => verdict?.status !== "proved")) return "unknown";
    return isTrusted(this.def) ? "trusted" : "verified";
  }

  private begin({ goals }: Obligations): void {
    this.attempts = goals.map((goal) => ({ goal, stillTrying: false }));
    this.revision++;
  }

  /** The goals to prove: those with inferred invariants, if any are needed and found. No goal fails meanwhile. */
  private async infer(def: FnDef, written: Obligations, context: RunContext, slices: Slices): Promise<Obligations> {
    const { signal } = this;
    try {
      const step = <T>(work: () => T): Promise<T> => this.step(slices, signal, work);
      const inference = await inferFor(this, def, written, context, {
        step,
        replayer: () => must(this.runner()),
        foundBug: (attempt, verdict, bug) => this.decide(attempt, verdict, written, context, bug),
      });
      signal.throwIfAborted();
      if (inference) this.begin((this.inference = inference).obligations);
    } catch (error) {
      if (signal.aborted) throw error;
      // A fault in the guessing takes nothing from the goals as written.
      this.advise([{ ...attribute(def, findingOf(error, def.span)), severity: "warning" }]);
    }
    return this.inference?.obligations ?? written;
  }

  private async step<T>(slices: Slices, signal: AbortSignal, work: () => T): Promise<T> {
    if (slices.isSpent) await slices.next();
    signal.throwIfAborted();
    return this.reading(work);
  }

  /** No error is shown while the variants are being looked for. */
  private async proveWithVariants(findings: readonly Finding[], context: RunContext, slices: Slices): Promise<void> {
    const { signal, def } = this;
    const found = def.kind === "fn" ? await this.variantsFor(def, context, slices) : undefined;
    this.inference = found;
    this.findings = found ? findings.filter((each) => !isError(each)) : findings;
    if (found) await this.prove(found.obligations, context, slices);
    if (found && !signal.aborted && !mendsAll(findings.filter(isError), this.inference?.variants ?? []))
      this.findings = findings;
  }

  private async variantsFor(def: FnDef, context: RunContext, slices: Slices): Promise<Inference | undefined> {
    const { signal } = this;
    const found = await variantsFor(this, def, context, (work) => this.step(slices, signal, work));
    signal.throwIfAborted();
    return found;
  }

  private async provePresuming(written: Obligations, context: RunContext, slices: Slices): Promise<void> {
    const { signal, def } = this;
    const proveAsWritten = (): Promise<void> => this.prove(written, context, slices);
    const step = <T>(work: () => T): Promise<T> => this.step(slices, signal, work);
    if (!context.hints || this.presumed || def.kind !== "fn") return proveAsWritten();
    if (!this.reading(() => mayPresume(this, def, written))) return proveAsWritten();
    const dependOn = ({ reads }: Check): void => reads && this.reading(() => record(reads));
    await this.reading(() => new Presuming(this, def, written, context, { step, proveAsWritten, dependOn })).run();
    this.replayer = undefined;
  }

  private async prove(written: Obligations, context: RunContext, slices: Slices): Promise<void> {
    const { signal, def } = this;
    this.begin(written);
    const beyond =
      context.hints && def.kind === "fn"
        ? this.reading(() => outOfReach(this.analyser.types, def, written))
        : undefined;
    const infers = beyond && def.kind === "fn";
    const begun = new Map<Attempt, Promise<void>>();
    const start = async (attempts: readonly Attempt[], obligations: Obligations): Promise<void> => {
      for (const attempt of attempts) {
        if (slices.isSpent) await slices.next();
        if (!begun.has(attempt)) begun.set(attempt, this.attempt(attempt, obligations, context, signal));
      }
    };
    if (infers)
      await start(
        this.attempts.filter(({ goal }) => beyond.has(goal)),
        written,
      );
    const obligations = infers ? await this.infer(def, written, context, slices) : written;
    const ordered = context.order?.(obligations.goals).map((index) => nth(this.attempts, index));
    await start(ordered ?? this.attempts, obligations);
    await Promise.all(begun.values());
    if (signal.aborted || this.findings.some(isError)) return;
    if (slices.isSpent) await slices.next();
    const grounds = withGrounds(obligations, this.inference?.summaries);
    await this.ground(grounds, { ...context, hints: context.hints ?? context.hintsForOthers }, slices);
  }

  /** Logic that lacks a variant is a flaw until one is proved. Each user proves it anew, mostly from the cache. */
  private async ground(obligations: Obligations, context: RunContext, slices: Slices): Promise<void> {
    const ended = new Map<Def, Obligations>();
    for (let isSettled = false; !isSettled;) {
      isSettled = await slices.run(
        () => this.reading(() => foundationsOf(this.analyser, this.def, obligations, ended)),
        async ({ flaw, unended, trusted, premises }) => {
          const found = unended && context.hints ? await this.variantsFor(unended, context, slices) : undefined;
          if (unended && found) {
            ended.set(unended, found.obligations);
            return false;
          }
          this.assumes = trusted;
          this.takenNotToPanic = [...obligations.takenNotToPanic].sort();
          this.premises = premises;
          if (flaw) this.findings = [...this.findings, flaw];
          return true;
        },
      );
    }
  }

  private async attempt(
    attempt: Attempt,
    obligations: Obligations,
    context: RunContext,
    signal: AbortSignal,
  ): Promise<void> {
    const { goal } = attempt;
    if (attempt.verdict?.status === "proved") return;
    if (goal.open) {
      attempt.verdict = { status: "unknown", reason: "gave-up", ms: 0 };
      return;
    }
    let waiting = 1;
    const leave = (): void => {
      if (!signal.aborted) this.revision++;
      context.changed?.(-waiting, attempt.stillTrying || attempt.failure !== undefined);
      waiting = 0;
    };
    context.changed?.(waiting, false);
    try {
      const verdict =
        attempt.verdict ??
        (await context.solver.prove(queryOf(goal, obligations), {
          ...context.options,
          priority: (context.options?.priority ?? 0) + (context.suspects?.has(goalKey(goal)) ? 1 : 0),
          signal,
          onStillTrying() {
            attempt.stillTrying = true;
            leave();
          },
        }));
      if (signal.aborted || verdict.status === "cancelled") return;
      this.decide(attempt, verdict, obligations, context, attempt.failure);
      if (verdict.status === "proved") return;
      leave();
      attempt.slip = await slipBehind(this, attempt, context);
      if (!context.options?.effort && !isBug(attempt.failure))
        attempt.idleLemma = await idleLemmaNote(goal, obligations, context.solver, { ...context.options, signal });
    } catch (error) {
      if (!signal.aborted) this.report(error);
    } finally {
      attempt.stillTrying = false;
      leave();
    }
  }

  /** `failure` is given if the model has been explained already. */
  private decide(
    attempt: Attempt,
    verdict: Decided,
    obligations: Obligations,
    context: RunContext,
    failure?: Failure,
  ): void {
    const { goal } = attempt;
    attempt.verdict = verdict;
    attempt.stillTrying = false;
    attempt.awaitsSearch = verdict.status !== "proved" && this.def.kind === "fn" && !beyondRuns(goal);
    if (verdict.status !== "proved") this.excuse(obligations, context);
    if (verdict.status !== "refuted") return;
    attempt.failure =
      failure ?? this.reading(() => explainFailure(this.runner(), this.def, obligations, goal, verdict.model));
  }

  private runner(): Replayer | undefined {
    const { def, analyser } = this;
    return def.kind === "fn" ? (this.replayer ??= new Replayer(analyser.types, def, this.presumed)) : undefined;
  }

  private async findBugs({ solver, pause }: Pick<RunContext, "solver" | "pause">, changed?: () => void): Promise<void> {
    const { signal, attempts } = this;
    const open = attempts.filter(({ verdict, failure }) => verdict?.status !== "proved" && !isBug(failure));
    if (open.length === 0 || this.waits || this.findings.some(isError)) return;
    const byGoal = new Map(open.map((attempt) => [attempt.goal, attempt]));
    const update = (goal: Goal, news: Partial<Attempt>): void => {
      Object.assign(must(byGoal.get(goal)), news);
      this.revision++;
      changed?.();
    };
    const slices = new Slices(pause, signal);
    const step = <T>(work: () => T): Promise<T> => this.step(slices, signal, work);
    try {
      const [replayer, obligations] = [this.runner(), this.reading(() => this.obligations)];
      if (!replayer || !obligations) return;
      const found = (goal: Goal, failure: Failure): void => update(goal, { failure });
      const results = await findBugs(replayer, obligations, [...byGoal.keys()], { solver, signal, step, found });
      signal.throwIfAborted();
      for (const [goal, result] of results)
        if ("tried" in result) update(goal, { searched: result.tried, awaitsSearch: false });
    } catch (error) {
      // The verdicts stand, whatever has gone wrong here.
      if (signal.aborted) return;
      for (const attempt of open) attempt.awaitsSearch = false;
      this.advise([{ ...attribute(this.def, findingOf(error, this.def.span)), severity: "warning" }]);
      changed?.();
    }
  }

  private blameOthers(errors: readonly Finding[], context: RunContext): void {
    if (errors.length === 0 || !context.showsErrorsOf) return;
    const culprits = this.reading(() => errors.map((error) => culpritOf(this.analyser, this.def, error)));
    this.waits = culprits.every((def) => def && context.showsErrorsOf?.(def));
  }

  /** At the first goal that fails, so that it is never red on the way to being stale. */
  private excuse(obligations: Obligations, context: RunContext): void {
    if (this.excused || !context.showsErrorsOf) return;
    this.excused = true;
    const { analyser, def } = this;
    const culprit = this.reading(() => missingKnowledge(analyser, def, obligations.bodies));
    if (culprit) this.waits = context.showsErrorsOf(culprit);
    const { flaw, unended } = this.reading(() => foundationsOf(analyser, def, obligations));
    if (flaw && !(unended && context.hints)) this.blameOthers([flaw], context);
  }

  private reading<T>(work: () => T): T {
    return (this.reads ??= new Reads()).during(work);
  }

  private report(error: unknown): void {
    const finding = attribute(this.def, findingOf(error, this.def.span));
    if (!this.findings.some(({ message }) => message === finding.message)) this.findings = [...this.findings, finding];
  }
}
