// The entry of this stage: invariants for the loops of a function that does not verify as written. All of it only
// guesses. What it gives are goals like any others, in which the invariants have to be proved too.
import { freeBindings } from "../explain/fixes/source";
import { queryOf } from "../explain/queries";
import { generateGoals } from "../goals/generate";
import type { Snapshot } from "../goals/theory/additions";
import type { Goal, Obligations } from "../goals/theory/goal";
import { subterms } from "../logic/traverse";
import type { FnDef } from "../names/defs";
import { allowsInvariant } from "../rules/check";
import { Refusal } from "../syntax/diagnostic";
import type { ProveOptions, Query, Verdict } from "../solver/solver";
import { attempt } from "../types/traits/impls";
import type { Body } from "../types/tree";
import type { Types } from "../types/types";
import { contractExprs } from "../types/walk";
import { Bench, readAt } from "./bench";
import { guessesAt } from "./guesses";
import { constantsIn } from "./guesses/quantities";
import { type Effort, type Guess, Houdini, Placeholders } from "./houdini";
import { Sampler } from "./samples";
import { type Site, sitesOf, snapshotsOf } from "./sites";

export interface Inference {
  readonly sites: readonly Site[];
  readonly invariants: readonly Guess[];
  /** Those that the invariants name. */
  readonly snapshots: readonly Snapshot[];
  /** The function's goals with them. */
  readonly obligations: Obligations;
}

export interface Host {
  readonly types: Types;
  readonly def: FnDef;
  readonly strict: boolean;
  /** Throws once the answer is no longer wanted. */
  prove(query: Query, options: ProveOptions): Promise<Verdict>;
  /** Runs a piece of work that reads the program, perhaps after a pause. It throws likewise. */
  step<T>(work: () => T): Promise<T>;
}

/** The invariants of each loop, in order. */
export type Texts = readonly (readonly string[])[];

/** The search is paid for in first passes of the solver, each of which has a fixed number of Z3's steps. */
const BUDGET = 3000;
const COST: Readonly<Record<Effort, number>> = { quick: 1, brief: 8 };
/** With this limit, each rung of a brief effort has about the steps of a first pass. */
const BRIEF_MS = 1500;
const MOST_PLAIN = 80;
const MOST_QUANTIFIED = 30;

export function textsOf({ sites, invariants }: Inference): Texts {
  return sites.map((site) => invariants.flatMap((each) => (each.site === site ? each.text : [])));
}

export class Inferrer {
  private sites: readonly Site[] = [];
  private budget = BUDGET;

  constructor(
    private readonly host: Host,
    private readonly body: Body,
  ) {}

  /** Whether the solver proves it with little work. A symbol that cannot be modelled is no reason to stop. */
  readonly proves = async (query: Query, effort: Effort): Promise<boolean> => {
    // The search for a counterexample tries small numbers, which is how it finds the witness of many an `exists`.
    const counterexample = effort === "brief" && subterms(query.goal).some(({ kind }) => kind === "exists");
    try {
      return (await this.host.prove(query, { effort, timeoutMs: BRIEF_MS, counterexample })).status === "proved";
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  };

  /** Invariants that were found for an earlier text, if they can still be read. */
  recall(texts: Texts): Promise<Inference | undefined> {
    return this.host.step(() => {
      this.survey();
      const guesses = this.sites.flatMap((site, index) => (texts[index] ?? []).map((text) => this.read(site, text)));
      const isWhole = guesses.length === texts.flat().length && guesses.length > 0;
      return isWhole && guesses.every((guess) => guess !== undefined) ? this.add(guesses) : undefined;
    });
  }

  /** `isOpen` says which of the goals as written, by index, lack a proof. Undefined unless some of them get one. */
  async search(isOpen: (index: number) => boolean): Promise<Inference | undefined> {
    const { host } = this;
    const { cuts, observe } = new Placeholders();
    const marked = await host.step(() => this.generate([], snapshotsOf(this.survey()), observe));
    const houdini = new Houdini([marked], cuts, (query, effort) =>
      (this.budget -= COST[effort]) < 0 ? Promise.resolve(false) : this.proves(query, effort),
    );
    const follows = (goal: Goal): boolean => this.sites.some((site) => houdini.follows(goal, site.loop.span));
    const asked = marked.goals
      .filter(({ added }) => !added)
      .filter((goal, i) => isOpen(i) && !goal.open && follows(goal));
    if (asked.length === 0) return undefined;

    const guesses = await this.guess(houdini, asked);
    const isPlain = ({ text }: Guess): boolean => !/forall<|exists<|permutation_of/.test(text);
    const most = (limit: number, wanted: readonly Guess[]): readonly Guess[] =>
      this.sites.flatMap((site) => wanted.filter((guess) => guess.site === site).slice(0, limit));
    const plain = most(MOST_PLAIN, guesses.filter(isPlain));
    const all = [
      ...plain,
      ...most(
        MOST_QUANTIFIED,
        guesses.filter((guess) => !isPlain(guess)),
      ),
    ];
    let open: readonly Goal[] = asked;
    for (const [tried, effort] of [
      [plain, "quick"],
      [all, "quick"],
      [all, "brief"],
    ] as const) {
      if (open.length > 0) open = await houdini.strengthen(tried, open, effort);
    }
    // What was found is worth as much again to trim, or it could not be shown.
    this.budget = BUDGET;
    const needed = open.length < asked.length ? await houdini.needed() : [];
    const found = needed.length > 0 ? await host.step(() => this.add(needed)) : undefined;
    return found && (await this.areInvariants(found)) ? found : undefined;
  }

  private survey(): readonly Site[] {
    return this.sites.length > 0 ? this.sites : (this.sites = sitesOf(this.host.types, this.host.def, this.body));
  }

  /** The user is never shown a failure of what they did not write. */
  private async areInvariants({ obligations }: Inference): Promise<boolean> {
    const own = obligations.goals.filter(({ added }) => added);
    const options = { effort: "brief", counterexample: true } as const;
    const verdicts = await Promise.all(own.map((goal) => this.host.prove(queryOf(goal, obligations), options)));
    return verdicts.every(({ status }) => status === "proved");
  }

  private async guess(houdini: Houdini, open: readonly Goal[]): Promise<readonly Guess[]> {
    const { host, body } = this;
    const { types, def } = host;
    const sites = this.sites.filter((site) => houdini.bearsOn(open, site.loop.span));
    const constants = await host.step(() => constantsIn([...contractExprs(types.contract(def)), body.value]));
    const sampler = await host.step(() => new Sampler(types, def, body, sites));
    await this.drive(sampler.collect(constants));
    const guesses: Guess[] = [];
    for (const site of sites) {
      const bench = new Bench(types, def, site, sampler.of(site), sampler.at);
      for (const text of await this.drive(guessesAt(bench, body, constants))) {
        await host.step(() => {
          const guess = this.read(site, text);
          if (guess && attempt(() => houdini.prepare(guess))) guesses.push(guess);
        });
      }
    }
    return guesses;
  }

  private async drive<T>(work: Generator<void, T>): Promise<T> {
    for (;;) {
      const next = await this.host.step(() => work.next());
      if (next.done) return next.value;
    }
  }

  /** A guess has to pass the same checks as a written invariant. */
  private read(site: Site, text: string): Guess | undefined {
    const { types, def } = this.host;
    const expr = readAt(types, def, site, text);
    return expr?.ty.kind === "bool" && allowsInvariant(types, def, expr) ? { site, text, expr } : undefined;
  }

  private add(invariants: readonly Guess[]): Inference | undefined {
    const named = new Set(invariants.flatMap(({ expr }) => [...freeBindings(expr)]));
    const snapshots = snapshotsOf(this.sites).filter(({ binding }) => named.has(binding));
    return attempt(() => ({
      sites: this.sites,
      invariants,
      snapshots,
      obligations: this.generate(invariants, snapshots),
    }));
  }

  private generate(
    guesses: readonly Guess[],
    snapshots: readonly Snapshot[],
    observe?: Placeholders["observe"],
  ): Obligations {
    const { types, def, strict } = this.host;
    const invariants = guesses.map(({ site, expr }) => ({ loop: site.loop.span, expr, span: site.keyword }));
    return generateGoals(types, def, { strict, additions: { snapshots, invariants, observe } });
  }
}
