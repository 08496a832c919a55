// Finds the guesses that prove each other, by dropping those that fail until none does, and then the few of them that
// the open goals need. The body is executed once, with a placeholder wherever an invariant is assumed or proved.
import { memo } from "../../../shared/src/util";
import { queryOf } from "../explain/queries";
import type { Cut } from "../goals/theory/additions";
import type { Fact, Goal, Obligations } from "../goals/theory/goal";
import { and, implies, variable } from "../logic/build";
import { BOOL } from "../logic/sorts";
import type { Term } from "../logic/term";
import type { Query } from "../solver/solver";
import type { Expr } from "../types/tree";
import type { Site } from "./sites";

export interface Guess {
  readonly site: Site;
  readonly text: string;
  readonly expr: Expr;
}

export type Effort = "quick" | "brief";

/** False once the budget is spent. */
export type Proves = (query: Query, effort: Effort) => Promise<boolean>;

/** A claim to prove at a goal's place. */
interface Duty {
  readonly goal: Goal;
  readonly claim: Term;
  readonly effort: Effort;
  readonly of?: Guess;
}

/** Marks the cuts in the goals and the facts. */
export class Placeholders {
  readonly cuts = new Map<Term, Cut>();

  readonly observe = (cut: Cut): void => {
    const { loop, stage, cursor } = cut;
    const mark = variable("invariant", BOOL);
    this.cuts.set(mark, cut);
    if (stage === "head") cursor.assume(mark, { kind: "invariant", loop }, loop);
    else cursor.demand({ kind: stage, message: "", span: loop, added: true }, mark);
  };
}

export class Houdini {
  /** The guesses that are known to be invariants, with the effort that this took. */
  private readonly established = new Map<Guess, Effort>();
  private readonly closed = new Map<Goal, Effort>();
  private readonly meanings = new Map<Cut, Map<Guess, Term>>();
  private readonly contexts = new Map<Goal, { readonly plain: Query; readonly heads: readonly Fact[] }>();

  constructor(
    private readonly obligations: Obligations,
    private readonly cuts: ReadonlyMap<Term, Cut>,
    private readonly proves: Proves,
  ) {}

  /** Whether the goal comes after the head of the loop, so that its invariants may be of use. */
  follows(goal: Goal, { loop }: Site): boolean {
    return this.context(goal).heads.some(({ term }) => this.cuts.get(term)?.loop === loop.span);
  }

  /** The same for some of the goals, or for the invariants of another loop that they follow. */
  bearsOn(goals: readonly Goal[], site: Site): boolean {
    const reached = new Set(goals);
    for (const goal of reached) {
      const loops = this.context(goal).heads.map(({ term }) => this.cuts.get(term)?.loop);
      if (loops.includes(site.loop.span)) return true;
      for (const other of this.obligations.goals) {
        if (other.added && loops.includes(this.cuts.get(other.claim)?.loop)) reached.add(other);
      }
    }
    return false;
  }

  /** What has to be proved of the guess. It throws the refusal of one that cannot be modelled. */
  prepare(guess: Guess): readonly Term[] {
    return this.duties(guess).map(({ claim }) => claim);
  }

  /** Establishes all that it can of the guesses, and gives the goals that are still open with them. */
  async strengthen(guesses: readonly Guess[], open: readonly Goal[], effort: Effort): Promise<readonly Goal[]> {
    let alive = guesses.filter((guess) => !this.established.has(guess));
    const places = this.obligations.goals.filter(({ added }) => added);
    const pending = new Set(places);
    for (let goal = places[0]; goal; goal = places.find((each) => pending.has(each))) {
      pending.delete(goal);
      const failed = await this.failing(goal, alive, effort);
      alive = alive.filter((guess) => !failed.includes(guess));
      for (const each of places) if (failed.some(({ site }) => this.follows(each, site))) pending.add(each);
    }
    for (const guess of alive) this.established.set(guess, effort);
    const all = [...this.established.keys()];
    const proved = await Promise.all(open.map((goal) => this.holds({ goal, claim: goal.claim, effort }, all)));
    for (const [index, goal] of open.entries()) if (proved[index]) this.closed.set(goal, effort);
    return open.filter((goal) => !this.closed.has(goal));
  }

  /** Established guesses that prove each other and the goals that were closed, and of which none can be left out. */
  async needed(): Promise<readonly Guess[]> {
    const all = [...this.established.keys()];
    // The last goals tend to need the most, and what they need often serves the others.
    const duties: Duty[] = [...this.closed].map(([goal, effort]) => ({ goal, claim: goal.claim, effort })).reverse();
    const reasons = new Map<Guess, Duty>();
    for (const duty of duties) {
      const kept = [...reasons.keys()];
      if (await this.holds(duty, kept)) continue;
      const others = all.filter((guess) => !reasons.has(guess) && this.follows(duty.goal, guess.site));
      for (const guess of await this.support(duty, kept, others)) {
        reasons.set(guess, duty);
        duties.push(...this.duties(guess));
      }
    }
    let kept = all.filter((guess) => reasons.has(guess));
    for (const [guess, reason] of reasons) {
      const rest = kept.filter((other) => other !== guess);
      const owed = duties.filter(({ of, goal }) => (!of || rest.includes(of)) && this.follows(goal, guess.site));
      let isSpare = true;
      for (const duty of owed.includes(reason) ? [reason, ...owed] : owed) isSpare &&= await this.holds(duty, rest);
      if (isSpare) kept = rest;
    }
    return kept;
  }

  private async failing(goal: Goal, alive: readonly Guess[], effort: Effort): Promise<readonly Guess[]> {
    const cut = this.cuts.get(goal.claim);
    const own = alive.filter(({ site }) => site.loop.span === cut?.loop);
    if (!cut || own.length === 0) return [];
    const assumed = [...this.established.keys(), ...alive];
    const claims = own.map((guess) => this.meaning(cut, guess));
    if (own.length > 2 && (await this.holds({ goal, claim: and(...claims), effort: "quick" }, assumed))) return [];
    const proved = await Promise.all(claims.map((claim) => this.holds({ goal, claim, effort }, assumed)));
    return own.filter((_, index) => !proved[index]);
  }

  private duties(guess: Guess): readonly Duty[] {
    const effort = this.established.get(guess) ?? "quick";
    return this.obligations.goals.flatMap((goal) => {
      const cut = this.cuts.get(goal.claim);
      return cut?.loop === guess.site.loop.span ? { goal, claim: this.meaning(cut, guess), effort, of: guess } : [];
    });
  }

  /** Junker's QuickXplain: a least part of `others` that proves the duty with `given`, given that all of them do. */
  private async support(duty: Duty, given: readonly Guess[], others: readonly Guess[]): Promise<readonly Guess[]> {
    if (others.length <= 1) return others;
    const [early, late] = [others.slice(0, others.length >> 1), others.slice(others.length >> 1)];
    const from = async (part: readonly Guess[], base: readonly Guess[]): Promise<readonly Guess[]> =>
      base.length > given.length && (await this.holds(duty, base)) ? [] : this.support(duty, base, part);
    const ofLate = await from(late, [...given, ...early]);
    return [...(await from(early, [...given, ...ofLate])), ...ofLate];
  }

  private holds({ goal, claim, effort }: Duty, assumed: readonly Guess[]): Promise<boolean> {
    const { plain, heads } = this.context(goal);
    const invariants = heads.flatMap(({ path, term }) => {
      const cut = this.cuts.get(term);
      return assumed.flatMap((it) => (it.site.loop.span === cut?.loop ? implies(path, this.meaning(cut, it)) : []));
    });
    return this.proves({ ...plain, hypotheses: [...plain.hypotheses, ...invariants], goal: claim }, effort);
  }

  private context(goal: Goal): { readonly plain: Query; readonly heads: readonly Fact[] } {
    return memo(this.contexts, goal, () => {
      const facts = goal.facts();
      const plain = queryOf(
        goal,
        this.obligations,
        facts.filter(({ term }) => !this.cuts.has(term)),
      );
      return { plain, heads: facts.filter(({ term }) => this.cuts.has(term)) };
    });
  }

  private meaning(cut: Cut, guess: Guess): Term {
    return memo(
      memo(this.meanings, cut, () => new Map<Guess, Term>()),
      guess,
      () => cut.meaning(guess.expr),
    );
  }
}
