// Checks a function again with an inferred precondition or invariant of its receiver, when it may panic without one.
import { must } from "../../../../shared/src/util";
import { generateGoals } from "../../goals/generate";
import type { Additions, Presumption } from "../../goals/theory/additions";
import type { Obligations } from "../../goals/theory/goal";
import { queryOf } from "../../explain/queries";
import { Inferrer } from "../../inference/infer";
import type { Host } from "../../inference/inference";
import { type Examiner, isWantOfPresumption } from "../../inference/presume/examine";
import { mayHavePrecondition, obstacles, receiverOf } from "../../inference/presume/holders";
import { Presumer, type Presumptions } from "../../inference/presume/presume";
import type { FnDef } from "../../names/defs";
import { Refusal } from "../../syntax/diagnostic";
import { attribute } from "../analysis";
import { Check, type RunContext } from "../check";
import { findingOf, isError, isShortfall } from "../faults";
import { foundationsOf } from "../foundations";
import { hintOf, hostFor, textsIn } from "./hosting";

/** What the check lends. */
interface Services {
  readonly step: Host["step"];
  /** Proves the goals as they are written. */
  proveAsWritten(): Promise<void>;
  /** Makes the check depend on all that another has read, and will read. */
  dependOn(other: Check): void;
}

export function mayPresume({ analyser: { types } }: Check, def: FnDef, { goals }: Obligations): boolean {
  return goals.some(isWantOfPresumption) && (mayHavePrecondition(def) || receiverOf(types, def) !== undefined);
}

function openIn({ attempts }: Check): Check["attempts"] {
  return attempts.filter(({ verdict }) => verdict?.status !== "proved");
}

export class Presuming {
  private readonly host: Host;
  private readonly examiner: Examiner;
  private readonly presumer: Presumer;
  private readonly key: string;
  /** That of this run. The check gets another when it is reset. */
  private readonly signal: AbortSignal;

  constructor(
    private readonly check: Check,
    private readonly def: FnDef,
    private readonly written: Obligations,
    private readonly context: RunContext,
    private readonly services: Services,
  ) {
    const host = (this.host = hostFor(check, def, context, services.step));
    const { proves } = new Inferrer(host, must(host.types.body(def)));
    this.examiner = { types: host.types, step: services.step, proves };
    this.presumer = new Presumer(this.examiner, def);
    this.signal = check.signal;
    this.key = `${check.key} presumes`;
  }

  /** Meanwhile a goal that fails is shown as still being tried, as a presumption may yet close it. */
  async run(): Promise<void> {
    const { check, context, services, signal } = this;
    const last = textsIn(context.hints?.hint?.(this.key));
    check.withholds = true;
    try {
      if (last && (await this.guarded(() => this.recall(last)))) return;
      await services.proveAsWritten();
      if (!signal.aborted && !check.findings.some(isError)) await this.guarded(() => this.improve(last !== undefined));
    } finally {
      if (!signal.aborted) check.withholds = false;
    }
  }

  /** A fault in the guessing takes nothing from the goals as written. */
  private async guarded<T>(work: () => Promise<T>): Promise<T | undefined> {
    const { check, def, signal } = this;
    try {
      return await work();
    } catch (error) {
      if (signal.aborted) throw error;
      if (!(error instanceof Refusal))
        check.advise([{ ...attribute(def, findingOf(error, def.span)), severity: "warning" }]);
      return undefined;
    }
  }

  private async improve(hadSome: boolean): Promise<void> {
    const { check, context } = this;
    const before = openIn(check);
    const open = before.flatMap(({ goal }) => (isWantOfPresumption(goal) ? goal : []));
    const found = open.length > 0 && (await this.presumer.hasHolders()) ? await this.search(open) : undefined;
    const isBetter = (other: Check): boolean =>
      openIn(other).length < before.length &&
      openIn(other).every(({ goal }) => before.some((old) => old.goal.message === goal.message));
    if (found && (await this.apply(found, isBetter)))
      context.hints?.keepHint?.(this.key, hintOf(found.all.map(({ holder, text }) => [holder.name, text])));
    else if (hadSome && open.length === 0) context.hints?.keepHint?.(this.key, hintOf([]));
    else if (hadSome && (await this.isHeldUp())) check.waits = true;
  }

  /** The last presumptions, if they still verify the function and it still needs some. */
  private async recall(texts: readonly (readonly string[])[]): Promise<boolean> {
    const { written, examiner } = this;
    const wanting = written.goals.filter(isWantOfPresumption);
    const proved = await Promise.all(wanting.map((goal) => examiner.proves(queryOf(goal, written), "quick")));
    if (proved.every(Boolean)) return false;
    const found = await this.presumer.recall(texts.map(([holder = "", text = ""]) => [holder, text]));
    return found !== undefined && this.apply(found, (other) => openIn(other).length === 0);
  }

  private search(open: Obligations["goals"]): Promise<Presumptions | undefined> {
    const { check, host, written } = this;
    const withInvariants = async (all: readonly Presumption[]): Promise<Additions | undefined> => {
      const inferrer = new Inferrer(
        { ...host, presumed: { all } },
        must(await host.step(() => host.types.body(host.def))),
      );
      const plain = await host.step(() => inferrer.generate([], [], {}));
      const isOpen = await Promise.all(
        plain.goals.map(
          async (goal) => isWantOfPresumption(goal) && !(await inferrer.proves(queryOf(goal, plain), "quick")),
        ),
      );
      const found = await inferrer.search((index) => isOpen[index] === true);
      const invariants = found?.invariants.map(({ site, expr }) => ({
        loop: site.loop.span,
        expr,
        span: site.keyword,
      }));
      return found && invariants && { snapshots: found.snapshots, invariants };
    };
    const hasLoop = written.steps.some(({ statement }) => !statement);
    return this.presumer.search(check.inference?.obligations ?? written, open, hasLoop ? withInvariants : undefined);
  }

  /** Another check of the function, which takes these for granted. */
  private async checkWith(all: readonly Presumption[]): Promise<Check> {
    const { check, def, services, signal } = this;
    const { analyser } = check;
    const other = new Check(def, analyser);
    const obligations = await services.step(() => generateGoals(analyser.types, def, { presumed: { all } }));
    other.presumed = { all, obligations };
    other.key = this.key;
    const cancel = (): void => other.reset();
    signal.addEventListener("abort", cancel);
    const done = other.run(this.context);
    services.dependOn(other);
    await done;
    signal.removeEventListener("abort", cancel);
    signal.throwIfAborted();
    return other;
  }

  /** The functions that prove the presumptions are premises like its callees, and so is what their proofs rest on. */
  private async apply({ all, proofs }: Presumptions, isGood: (other: Check) => boolean): Promise<boolean> {
    const { check, services, def } = this;
    const other = await this.checkWith(all);
    if (other.findings.some(isError) || !isGood(other)) return false;
    const grounds = await services.step(() =>
      proofs.flatMap((proof) => {
        const isSound = !check.analyser.wellFormedness(proof.def).some(isError);
        const found = isSound ? foundationsOf(check.analyser, proof.def, proof.obligations) : undefined;
        return found && !found.flaw ? { ...found, premises: [proof.def, ...found.premises] } : [];
      }),
    );
    if (grounds.length < proofs.length) return false;
    const { attempts, inference, presumed, findings, takenNotToPanic } = other;
    Object.assign(check, { attempts, inference, presumed, findings, takenNotToPanic, waits: false });
    check.assumes = [...new Set([...other.assumes, ...grounds.flatMap(({ trusted }) => trusted)])];
    const premises = new Set([...other.premises, ...grounds.flatMap((each) => each.premises)]);
    check.premises = [...premises].filter((premise) => premise !== def);
    return true;
  }

  /** Whether a use is out of sight only for a mistake that the user is shown, such as a line that is half typed. */
  private isHeldUp(): Promise<boolean> {
    const { check, context, def } = this;
    return this.services.step(() =>
      obstacles(check.analyser.types, def).some(
        (other) =>
          check.analyser.wellFormedness(other).some((fault) => isError(fault) && !isShortfall(fault)) &&
          context.showsErrorsOf?.(other),
      ),
    );
  }
}
