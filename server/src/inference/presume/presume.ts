// Infers what a function may presume: its precondition, if it is private, and the invariant of its receiver. Each is
// proved here at every call and every write, so a function's verdict does not depend on which others a run checks.
import { nth } from "../../../../shared/src/util";
import type { Additions, Presumption } from "../../goals/theory/additions";
import type { Goal, Obligations } from "../../goals/theory/goal";
import type { FnDef } from "../../names/defs";
import { definitionsWithin, usesOf } from "../../rules/sight";
import { untracked } from "../../db/reads";
import { examine, type Examination, type Examiner, isVacuous, isWhole, keeps, unproved } from "./examine";
import { readPresumption } from "./guesses";
import { type Circle, circleOf, dutiesOf, mayHavePrecondition, privateFields, receiverOf } from "./holders";
import { Pruning } from "./pruning";

export interface Presumptions {
  readonly all: readonly Presumption[];
  /** The goals of each function that proves some of them. */
  readonly proofs: readonly Examination[];
}

/** With more goals left open, a search for loop invariants is unlikely to close them all, and is costly. */
const MOST_LEFT = 4;

/** Names the goals alike, whatever is presumed. */
function namesOf({ goals }: Obligations): ReadonlyMap<Goal, string> {
  return new Map(goals.map((goal) => [goal, `${goal.span.start} ${goal.span.end} ${goal.message}`]));
}

/** Junker's QuickXplain: a least part of `others` that suffices with `given`, where all of them do. */
async function least<T>(
  given: readonly T[],
  others: readonly T[],
  suffices: (some: readonly T[]) => Promise<boolean>,
): Promise<readonly T[]> {
  if (others.length <= 1) return others;
  const [early, late] = [others.slice(0, others.length >> 1), others.slice(others.length >> 1)];
  const from = async (part: readonly T[], base: readonly T[]): Promise<readonly T[]> =>
    base.length > given.length && (await suffices(base)) ? [] : least(base, part, suffices);
  const ofLate = await from(late, [...given, ...early]);
  return [...(await from(early, [...given, ...ofLate])), ...ofLate];
}

export class Presumer {
  private circle: Circle | undefined;

  constructor(
    private readonly examiner: Examiner,
    private readonly def: FnDef,
  ) {}

  /** Whether there is anything to guess about. */
  async hasHolders(): Promise<boolean> {
    return (await this.survey()).holders.size > 0;
  }

  /** What was found for an earlier text, if every use still proves it. */
  async recall(texts: readonly (readonly [holder: string, text: string])[]): Promise<Presumptions | undefined> {
    const { holders } = await this.survey();
    const all = await this.examiner.step(() =>
      texts.map(([name, text]) =>
        [...holders]
          .flatMap(([holder, host]) =>
            holder.name === name ? (readPresumption(this.examiner.types, holder, host, text) ?? []) : [],
          )
          .at(0),
      ),
    );
    return all.every((one) => one !== undefined) ? this.confirm(all) : undefined;
  }

  /**
   * `open` are goals of `obligations`. `withInvariants` looks for the loop invariants that close more of them under the
   * presumptions. Undefined unless the presumptions close some.
   */
  async search(
    obligations: Obligations,
    open: readonly Goal[],
    withInvariants?: (all: readonly Presumption[]) => Promise<Additions | undefined>,
  ): Promise<Presumptions | undefined> {
    const names = namesOf(obligations);
    let wanted = new Set(open.flatMap((goal) => names.get(goal) ?? []));
    const strongest = await this.strongest(async (some) =>
      withInvariants ? true : (await this.openUnder(some, wanted)).size < wanted.size,
    );
    if (strongest.length === 0) return undefined;
    let left = await this.openUnder(strongest, wanted);
    const additions = left.size > 0 && left.size <= MOST_LEFT ? await withInvariants?.(strongest) : undefined;
    if (additions) left = await this.openUnder(strongest, wanted, additions);
    wanted = new Set([...wanted].filter((name) => !left.has(name)));
    const closes = async (some: readonly Presumption[]): Promise<boolean> =>
      (await this.openUnder(some, wanted, additions)).size === 0;
    if (await closes([])) return undefined;
    const needed = await this.withSupport(await least([], strongest, closes), strongest);
    return this.confirm(needed);
  }

  /** Typing all the code in reach is done a definition at a time, and only its outcome is depended on. */
  private async survey(): Promise<Circle> {
    if (this.circle) return this.circle;
    const { examiner, def } = this;
    const { types } = examiner;
    const within = await examiner.step(() =>
      untracked(() => {
        const receiver = receiverOf(types, def);
        const named = [...(mayHavePrecondition(def) ? [def] : []), ...(receiver ? privateFields(receiver.def) : [])];
        const reaches = new Set(named.map(({ visibility }) => visibility));
        return [...reaches].flatMap((reach) => (reach === "public" ? [] : definitionsWithin(reach)));
      }),
    );
    for (const other of within) await examiner.step(() => untracked(() => usesOf(types, other)));
    return (this.circle = await examiner.step(() => circleOf(types, def)));
  }

  /** All the guesses that hold, or none once they are of no more use. */
  private async strongest(helps: (some: readonly Presumption[]) => Promise<boolean>): Promise<readonly Presumption[]> {
    const { examiner, def } = this;
    const circle = await this.survey();
    const [first] = circle.holders.keys();
    if (!first) return [];
    const own = [def, await examiner.step(() => receiverOf(examiner.types, def)?.def)];
    const pruning = await examiner.step(() => Pruning.of(examiner.types, circle, first));
    for (let asked = -1; !pruning.isDone;) {
      await pruning.advance(examiner);
      const given = pruning.alive.filter(({ holder }) => own.includes(holder));
      if (given.length !== asked && (given.length === 0 || !(await helps(given)))) return [];
      asked = given.length;
    }
    return pruning.alive.some(({ holder }) => own.includes(holder)) ? pruning.alive : [];
  }

  /** The names of the wanted goals that are not proved. They all are open if the given invariants do not hold. */
  private async openUnder(
    some: readonly Presumption[],
    wanted: ReadonlySet<string>,
    additions?: Additions,
  ): Promise<ReadonlySet<string>> {
    const examination = await examine(this.examiner, this.def, some, additions);
    if (!examination) return wanted;
    const names = namesOf(examination.obligations);
    const isInvariant = ({ added, kind }: Goal): boolean => added === true && kind.startsWith("invariant");
    const goals = [...names].flatMap(([goal, name]) =>
      wanted.has(name) || (additions && isInvariant(goal)) ? goal : [],
    );
    const failed = await unproved(this.examiner, examination, goals);
    return failed.some(isInvariant) ? wanted : new Set(failed.flatMap((goal) => names.get(goal) ?? []));
  }

  /** Adds the fewest of `strongest` with which every use proves them. */
  private async withSupport(
    needed: readonly Presumption[],
    strongest: readonly Presumption[],
  ): Promise<readonly Presumption[]> {
    const { examiner } = this;
    let kept = needed;
    const pending = [...(await this.dutiesOf(kept))];
    for (let index = 0; index < pending.length; index++) {
      const [def, owed] = [nth(pending, index), kept];
      const suffices = async (some: readonly Presumption[]): Promise<boolean> => {
        const examination = await examine(examiner, def, some);
        return examination !== undefined && keeps(examiner, examination, some, owed);
      };
      const others = strongest.filter((one) => !owed.includes(one));
      if (others.length === 0 || (await suffices(owed))) continue;
      const more = await least(owed, others, suffices);
      kept = [...kept, ...more];
      pending.push(...(await this.dutiesOf(more)));
    }
    return strongest.filter((one) => kept.includes(one));
  }

  private dutiesOf(some: readonly Presumption[]): Promise<readonly FnDef[]> {
    const { types } = this.examiner;
    return this.examiner.step(() => [...new Set(some.flatMap((one) => dutiesOf(types, one) ?? []))]);
  }

  /** The proof that counts. All before it only chooses what to try. */
  private async confirm(all: readonly Presumption[]): Promise<Presumptions | undefined> {
    const { examiner } = this;
    const own = await examine(examiner, this.def, all);
    if (!own || !(await examiner.step(() => isWhole(examiner.types, own)))) return undefined;
    if (await isVacuous(examiner, own)) return undefined;
    const proofs: Examination[] = [];
    for (const def of await this.dutiesOf(all)) {
      const examination = def === this.def ? own : await examine(examiner, def, all);
      if (!examination || !(await keeps(examiner, examination, all, all))) return undefined;
      proofs.push(examination);
    }
    return { all, proofs };
  }
}
