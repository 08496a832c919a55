// Drops the guesses at presumptions that some use fails to prove, until the rest prove each other. The methods of one
// struct all ask for the same search, so it is kept, and whichever of them still hopes to gain takes its next step.
import { memo } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { Reads, record } from "../../db/reads";
import { generateGoals } from "../../goals/generate";
import type { Presumption } from "../../goals/theory/additions";
import type { FnDef } from "../../names/defs";
import { attempt } from "../../syntax/diagnostic";
import type { Types } from "../../types/types";
import { brokenIn, examine, type Examiner } from "./examine";
import { askedIn, readPresumption, usualFor } from "./guesses";
import { type Circle, dutiesOf, type Holder, receiverOf } from "./holders";

/** In first passes of the solver. */
const BUDGET = 4000;

const searchesIn = derived((_: Types) => new WeakMap<Holder, Map<string, Pruning>>());

export class Pruning {
  alive: readonly Presumption[] = [];
  private pending: readonly FnDef[] | undefined;
  private readonly duties = new Map<Presumption, readonly FnDef[]>();
  private readonly reads = new Reads();
  private spent = 0;
  private turn: Promise<unknown> = Promise.resolve();

  private constructor(private readonly circle: Circle) {}

  /** The running computation comes to depend on all that the search reads. */
  static of(types: Types, circle: Circle, first: Holder): Pruning {
    const searches = searchesIn(types);
    const known = searches.get(first) ?? new Map<string, Pruning>();
    searches.set(first, known);
    for (const [key, { reads }] of known) if (!reads.isCurrent()) known.delete(key);
    const key = [...circle.holders].map(([holder, host]) => `${holder.id} ${host.id}`).join();
    const search = memo(known, key, () => new Pruning(circle));
    record(search.reads);
    return search;
  }

  get isDone(): boolean {
    return this.pending?.length === 0;
  }

  /** Looks at one more function. If it throws, the search stands as it did. */
  advance(asker: Examiner): Promise<void> {
    let spent = 0;
    const examiner: Examiner = {
      types: asker.types,
      step: (work) => asker.step(() => this.reads.during(work)),
      proves: (query, effort) => (spent++, asker.proves(query, effort)),
    };
    const done = this.turn.then(async () => {
      await (this.pending ? this.prune(examiner, this.pending) : this.guess(examiner));
      if ((this.spent += spent) > BUDGET) [this.alive, this.pending] = [[], []];
    });
    this.turn = done.catch(() => undefined);
    return done;
  }

  private async guess(examiner: Examiner): Promise<void> {
    const { types } = examiner;
    const { holders } = this.circle;
    const asked: Presumption[] = [];
    const all: Presumption[] = [];
    for (const [holder, host] of holders) {
      const concerned = await examiner.step(() => methodsOf(types, holder, host));
      const claims = new Set<string>();
      for (const def of concerned) {
        const goals = await examiner.step(() => attempt(() => generateGoals(types, def, { presumed: { all: asked } })));
        for (const text of goals ? await examiner.step(() => askedIn(goals)) : []) claims.add(text);
      }
      await examiner.step(() => {
        const code = concerned.flatMap((def) => attempt(() => types.body(def))?.value ?? []);
        const usual = usualFor(types, holder, host, code);
        // A precondition should ask no more than the function needs. An invariant reads best in a usual form.
        for (const text of new Set(holder.kind === "fn" ? [...claims, ...usual] : [...usual, ...claims])) {
          const one = readPresumption(types, holder, host, text);
          if (!one) continue;
          this.duties.set(one, dutiesOf(types, one) ?? []);
          all.push(one);
          if (holder.kind === "fn" && claims.has(text)) asked.push(one);
        }
      });
    }
    // Constructors, and callers that are given nothing, refute the most.
    const rank = (def: FnDef): number => Number(holders.has(def)) + Number(def.ast.hasSelf);
    const duties = new Set(all.flatMap((one) => this.duties.get(one) ?? []));
    this.alive = all.toSorted((a, b) => Number(a.holder.kind === "fn") - Number(b.holder.kind === "fn"));
    this.pending = [...duties].sort((a, b) => rank(a) - rank(b));
  }

  private async prune(examiner: Examiner, [def, ...rest]: readonly FnDef[]): Promise<void> {
    if (!def) return;
    const { alive } = this;
    const own = alive.filter((one) => this.duties.get(one)?.includes(def));
    const examination = own.length > 0 ? await examine(examiner, def, alive) : undefined;
    const blamed = examination && (await brokenIn(examiner, examination, alive));
    const broken = blamed ?? new Set(own);
    this.alive = alive.filter((one) => !broken.has(one));
    // Whatever was proved may have rested on them.
    const others = broken.size > 0 ? this.alive.flatMap((one) => this.duties.get(one) ?? []) : [];
    this.pending = [...new Set([...(broken.size > 0 ? [def] : []), ...rest, ...others])];
  }
}

/** The most methods whose goals are asked what they need of their struct. */
const MOST_METHODS = 24;

function methodsOf(types: Types, holder: Holder, host: FnDef): readonly FnDef[] {
  if (holder.kind === "fn") return [holder];
  const members = host.crate.defs.flatMap((def) =>
    def.kind === "fn" && def.scope === host.scope && def.owner?.kind === "impl" && !def.owner.derived ? def : [],
  );
  const own = members.filter((def) => attempt(() => receiverOf(types, def))?.def === holder);
  return [...own.slice(0, MOST_METHODS), ...members.filter((def) => !def.ast.hasSelf && def.owner === host.owner)];
}
