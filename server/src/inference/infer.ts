// The entry of this stage: invariants and variants for a function that does not verify as written. All of it only
// guesses. What it gives are goals like any others, in which the guesses have to be proved too.
import { freeBindings } from "../explain/fixes/source";
import { queryOf } from "../explain/queries";
import { generateGoals } from "../goals/generate";
import type { Additions, Cut, Snapshot } from "../goals/theory/additions";
import type { Goal, Obligations } from "../goals/theory/goal";
import type { Term } from "../logic/term";
import { subterms } from "../logic/traverse";
import { allowsInvariant, allowsVariant } from "../rules/check";
import { Refusal, attempt } from "../syntax/diagnostic";
import type { Query } from "../solver/solver";
import type { Body } from "../types/tree";
import { contractExprs, patternBindings } from "../types/body/walk";
import { Bench, readAt, readLogic } from "./bench";
import { guessesAt } from "./guesses";
import { constantsIn } from "./guesses/quantities";
import { type Effort, type Guess, Houdini, Placeholders, type Summary } from "./houdini";
import { loopUnknowns, strengthenBySpacer } from "./horn/clauses";
import { Sampler } from "./samples";
import { type Setting, type Site, sitesOf, snapshotsOf } from "./sites";
import { type Measure, type Inference, type Host, type Texts, VARIANT, textsOf } from "./inference";

/** The search is paid for in first passes of the solver, each of which has a fixed number of Z3's steps. */
const BUDGET = 3000;
const COST: Readonly<Record<Effort, number>> = { quick: 1, brief: 8 };
/** With this limit, each rung of a brief effort has about the steps of a first pass. */
const BRIEF_MS = 1500;
const MOST_PLAIN = 80;
const MOST_QUANTIFIED = 30;

export function isPlain({ text }: Guess | Summary): boolean {
  return !/forall<|exists<|permutation_of/.test(text);
}

export class Inferrer {
  private sites: readonly Site[];
  private budget = BUDGET;
  wasCutShort = false;

  /** All that it finds has `base` within it. */
  constructor(
    readonly host: Host,
    readonly body: Body,
    readonly base?: Inference,
    private readonly setting: Setting = {},
  ) {
    this.sites = base?.sites ?? [];
  }

  /** Whether the solver proves it with little work. A symbol that cannot be modelled is no reason to stop. */
  readonly proves = async (query: Query, effort: Effort): Promise<boolean> => {
    // The search for a counterexample tries small numbers, which is how it finds the witness of many an `exists`.
    const counterexample = effort === "brief" && subterms(query.goal).some(({ kind }) => kind === "exists");
    try {
      const verdict = await this.host.prove(query, { effort, timeoutMs: BRIEF_MS, counterexample, isolated: true });
      this.wasCutShort ||= verdict.status === "unknown" && (verdict.reason === "error" || verdict.stalled === true);
      return verdict.status === "proved";
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  };

  /** Clauses that were found for an earlier text, if they can still be read. */
  recall(texts: Texts): Promise<Inference | undefined> {
    return this.host.step(() => {
      const [guesses, variants]: [Guess[], Measure[]] = [[], []];
      for (const [index, site] of [...this.survey(), undefined].entries()) {
        for (const text of texts[index] ?? []) {
          const measure = text.startsWith(VARIANT) ? this.measure(site, text.slice(VARIANT.length)) : undefined;
          const guess = measure ? undefined : site && this.read(site, text);
          if (measure) variants.push(measure);
          else if (guess) guesses.push(guess);
        }
      }
      const count = guesses.length + variants.length;
      return count === texts.flat().length && count > 0 ? this.add(guesses, variants) : undefined;
    });
  }

  /**
   * `isOpen` says which of the goals as written, by index, lack a proof. Undefined unless some of them get one, or with
   * `all` unless each does. `hasBug` is asked before the work begins.
   */
  async search(
    isOpen: (index: number) => boolean,
    { all = false, hasBug }: { readonly all?: boolean; readonly hasBug?: () => Promise<boolean> } = {},
  ): Promise<Inference | undefined> {
    const { cuts, observe } = new Placeholders();
    const marked = await this.host.step(() => this.marked({ observe }));
    const houdini = this.houdini([marked], cuts);
    const follows = (goal: Goal): boolean => this.sites.some((site) => houdini.follows(goal, site.loop.span));
    const wanted = marked.goals.filter(({ claim }) => !cuts.has(claim)).filter((_, index) => isOpen(index));
    const later = wanted.filter((goal) => !goal.open && follows(goal));
    if (later.length === 0 || (all && later.length < wanted.length)) return undefined;
    return this.remembering(marked, later, async () => {
      const asked: Goal[] = [];
      for (const goal of later) {
        if (await houdini.holdsAtFirst(goal, "brief")) asked.push(goal);
        else if (all) return undefined;
      }
      if (asked.length === 0 || (await hasBug?.())) return undefined;
      let open: readonly Goal[] = asked;
      for (const [tried, effort] of await this.stages(houdini, asked)) {
        // The hardest tries are for a function that they may verify.
        if (open.length === 0 || (effort === "brief" && asked.length < wanted.length)) break;
        open = await houdini.strengthen(tried, open, effort);
      }
      open = await strengthenBySpacer(this, houdini, loopUnknowns(this), open);
      return open.length < (all ? 1 : asked.length) ? this.conclude(houdini, []) : undefined;
    });
  }

  /** A search that was made on the same goals is not made again, even if it found nothing. */
  async remembering(
    marked: Obligations,
    wanted: readonly Goal[],
    search: () => Promise<Inference | undefined>,
  ): Promise<Inference | undefined> {
    const goals = [...marked.goals.filter(({ added }) => added), ...wanted];
    const memory = await this.host.step(() => this.host.memory(goals.map((goal) => queryOf(goal, marked))));
    if (memory.known?.flat().length === 0) return undefined;
    const recalled = memory.known && (await this.recall(memory.known));
    if (recalled && (await this.areProved(recalled))) return recalled;
    const found = await search();
    if (!this.wasCutShort) memory.keep(found ? textsOf(found) : []);
    return found;
  }

  /** The body with no clause but `true`, which says of a closure that it is a loop's body. */
  withBareLoops(found?: Inference): Inference | undefined {
    const isBare = (site: Site): boolean =>
      site.loop.closure !== undefined &&
      site.loop.invariants.every(({ implicit }) => implicit) &&
      !found?.invariants.some((each) => each.site === site);
    const marks = this.survey().flatMap((site) => (isBare(site) ? (this.read(site, "true") ?? []) : []));
    return found && marks.length === 0 ? found : this.add([...(found?.invariants ?? []), ...marks], []);
  }

  /** The goals with a placeholder at each cut. */
  marked(marks: Pick<Additions, "observe" | "summarised">): Obligations {
    const { invariants = [], variants = [] } = this.base ?? {};
    return this.generate(invariants, snapshotsOf(this.survey()), { ...marks, variants: addedVariants(variants) });
  }

  houdini<G extends Guess | Summary = Guess>(marked: readonly Obligations[], cuts: ReadonlyMap<Term, Cut>): Houdini<G> {
    return new Houdini(marked, cuts, (query, effort) =>
      (this.budget -= COST[effort]) < 0 ? Promise.resolve(false) : this.proves(query, effort),
    );
  }

  /** The guesses that may bear on the goals, in the order and with the effort that they are tried. */
  async stages(
    houdini: Houdini<Guess | Summary>,
    open: readonly Goal[],
  ): Promise<readonly (readonly [readonly Guess[], Effort])[]> {
    const guesses = await this.guess(houdini, open);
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
    return [
      [plain, "quick"],
      [all, "quick"],
      [all, "brief"],
    ];
  }

  /** The variants, with the invariants that the closed goals need. */
  async conclude(houdini: Houdini, variants: readonly Measure[]): Promise<Inference | undefined> {
    const needed = await this.trim(houdini);
    const found =
      needed.length + variants.length > 0 ? await this.host.step(() => this.add(needed, variants)) : undefined;
    return found && (await this.areProved(found)) ? found : undefined;
  }

  /** What was found is worth as much again to trim, or it could not be shown. */
  trim<G extends Guess | Summary>(houdini: Houdini<G>): Promise<readonly G[]> {
    this.budget = BUDGET;
    return houdini.needed();
  }

  survey(): readonly Site[] {
    if (this.sites.length > 0) return this.sites;
    return (this.sites = sitesOf(this.host.types, this.host.def, this.body).map((it) => ({ ...it, ...this.setting })));
  }

  /** The user is never shown a failure of what they did not write. */
  async areProved({ obligations }: Inference): Promise<boolean> {
    const own = obligations.goals.filter(({ added }) => added);
    const options = { effort: "brief", counterexample: true } as const;
    const verdicts = await Promise.all(own.map((goal) => this.host.prove(queryOf(goal, obligations), options)));
    return verdicts.every(({ status }) => status === "proved");
  }

  private constants(): readonly bigint[] {
    return constantsIn([...contractExprs(this.host.types.contract(this.host.def)), this.body.value]);
  }

  /** Runs the function, to record the variables at these loops. */
  async benches(sites: readonly Site[]): Promise<readonly Bench[]> {
    const { host, body } = this;
    const { types, def } = host;
    if (sites.length === 0) return [];
    const sampler = await host.step(() => new Sampler(types, def, body, sites, host.presumed));
    await this.drive(sampler.collect(await host.step(() => this.constants())));
    return sites.map((site) => new Bench(types, def, site, sampler.of(site), sampler.at));
  }

  private async guess(houdini: Houdini<Guess | Summary>, open: readonly Goal[]): Promise<readonly Guess[]> {
    const { host, body } = this;
    const constants = await host.step(() => this.constants());
    const guesses: Guess[] = [];
    for (const bench of await this.benches(this.sites.filter((site) => houdini.bearsOn(open, site.loop.span)))) {
      const { site } = bench;
      for (const text of await this.drive(guessesAt(bench, body, constants))) {
        await host.step(() => {
          const guess = this.read(site, text);
          if (guess && attempt(() => houdini.prepare(guess))) guesses.push(guess);
        });
      }
    }
    return guesses;
  }

  async drive<T>(work: Generator<void, T>): Promise<T> {
    for (;;) {
      const next = await this.host.step(() => work.next());
      if (next.done) return next.value;
    }
  }

  /** A guess has to pass the same checks as a written invariant. */
  read(site: Site, text: string): Guess | undefined {
    const { types, def } = this.host;
    const expr = readAt(types, def, site, text);
    if (expr?.ty.kind !== "bool" || [...freeBindings(expr)].some((each) => site.unwritable.has(each))) return undefined;
    return allowsInvariant(types, def, expr) ? { site, text, expr } : undefined;
  }

  /** Likewise for a variant. */
  measure(site: Site | undefined, text: string): Measure | undefined {
    const { types, def } = this.host;
    if (site ? site.loop.variant : def.spec.variant) return undefined;
    const expr = site
      ? readAt(types, def, site, text)
      : readLogic(types, def, def.span, text, types.contract(def).params.flatMap(patternBindings));
    return expr && attempt(() => allowsVariant(types, def, expr)) ? { site, text, expr } : undefined;
  }

  add(
    guesses: readonly Guess[],
    measures: readonly Measure[],
    clauses: readonly Summary[] = [],
  ): Inference | undefined {
    const known = this.base?.invariants ?? [];
    const isNew = ({ site, text }: Guess): boolean => !known.some((it) => it.site === site && it.text === text);
    const [invariants, variants] = [[...known, ...guesses.filter(isNew)], this.base?.variants ?? measures];
    const named = new Set([...invariants, ...variants].flatMap(({ expr }) => [...freeBindings(expr)]));
    const snapshots = snapshotsOf(this.sites).filter(({ binding }) => named.has(binding));
    return attempt(() => ({
      body: this.body,
      sites: this.sites,
      invariants,
      variants,
      snapshots,
      obligations: this.generate(invariants, snapshots, { variants: addedVariants(variants), clauses }),
    }));
  }

  generate(guesses: readonly Guess[], snapshots: readonly Snapshot[], more: Partial<Additions>): Obligations {
    const { types, def, strict, presumed } = this.host;
    const invariants = guesses.map(({ site, expr }) => ({ loop: site.loop.span, expr, span: site.keyword }));
    return generateGoals(types, def, {
      strict,
      presumed,
      additions: { ...more, body: this.body, snapshots, invariants },
    });
  }
}

function addedVariants(variants: readonly Measure[]): Additions["variants"] {
  return variants.map(({ site, expr }) => ({ loop: site?.loop.span, expr }));
}
