// Finds the guesses that prove each other, by dropping those that fail until none does, and then the few of them that
// the open goals need. Each body is executed once, with a placeholder wherever an invariant is assumed or proved.
import { memo, must } from "../../../shared/src/util";
import { queryOf } from "../explain/queries";
import type { AddedClause, Cut, Descent } from "../goals/theory/additions";
import type { Fact, Goal, Obligations } from "../goals/theory/goal";
import { and, implies, TRUE, variable } from "../logic/build";
import { BOOL } from "../logic/sorts";
import type { Term } from "../logic/term";
import type { HornProblem, Query } from "../solver/solver";
import type { Span } from "../syntax/span";
import type { Expr } from "../types/tree";
import type { Site } from "./sites";

export interface Guess {
  readonly site: Site;
  readonly text: string;
  readonly expr: Expr;
}

/** A postcondition for a helper that has no contract. */
export interface Summary extends AddedClause {
  readonly kind: "ensures";
  readonly text: string;
}

/** What the cuts of the guess are known by. */
function placeOf(guess: Guess | Summary): Span {
  return "site" in guess ? guess.site.loop.span : guess.def.span;
}

export type Effort = "quick" | "brief";

/** False once the budget is spent. */
export type Proves = (query: Query, effort: Effort) => Promise<boolean>;

/** A claim to prove at a goal's place. */
interface Duty<G> {
  readonly goal: Goal;
  readonly claim: Term;
  readonly effort: Effort;
  readonly of?: G;
}

/** Marks the cuts in the goals and the facts. */
export class Placeholders {
  readonly cuts = new Map<Term, Cut>();

  readonly descents = new Map<Term, Descent>();

  readonly observeDescent = (descent: Descent): void => {
    const mark = variable("variant", BOOL);
    this.descents.set(mark, descent);
    descent.cursor.demand({ kind: "variant", message: "", span: descent.span, added: true }, mark, descent.guard);
  };

  readonly observe = (cut: Cut): void => {
    const { loop, stage, cursor } = cut;
    const mark = variable("invariant", BOOL);
    this.cuts.set(mark, cut);
    if (stage === "head") cursor.assume(mark, { kind: "invariant", loop }, loop);
    else cursor.demand({ kind: stage, message: "", span: loop, added: true }, mark);
  };
}

export class Houdini<G extends Guess | Summary = Guess> {
  /** The guesses that are known to be invariants, with the effort that this took. */
  private readonly established = new Map<G, Effort>();
  private readonly closed = new Map<Goal, Duty<G>>();
  private readonly meanings = new Map<Cut, Map<G, Term>>();
  private readonly contexts = new Map<Goal, { readonly plain: Query; readonly heads: readonly Fact[] }>();
  private readonly goals: readonly Goal[];

  /** `bodies` are those of a function and of the helpers that are to be summarised for it. */
  constructor(
    private readonly bodies: readonly Obligations[],
    private readonly cuts: ReadonlyMap<Term, Cut>,
    private readonly proves: Proves,
  ) {
    this.goals = bodies.flatMap(({ goals }) => goals);
  }

  /** Whether the goal comes after the head of the loop or a call of the function, so that its guesses may be of use. */
  follows(goal: Goal, place: Span): boolean {
    return this.context(goal).heads.some(({ term }) => this.cuts.get(term)?.loop === place);
  }

  /** The same for some of the goals, or for the invariants of another loop that they follow. */
  bearsOn(goals: readonly Goal[], place: Span): boolean {
    const reached = new Set(goals);
    for (const goal of reached) {
      const loops = this.context(goal).heads.map(({ term }) => this.cuts.get(term)?.loop);
      if (loops.includes(place)) return true;
      for (const other of this.goals) {
        if (other.added && loops.includes(this.cuts.get(other.claim)?.loop)) reached.add(other);
      }
    }
    return false;
  }

  /** Every invariant holds where its loop is entered. So none can prove a goal that may fail in the first rounds. */
  holdsAtFirst(goal: Goal, effort: Effort): Promise<boolean> {
    const { plain, heads } = this.context(goal);
    const unchanged = heads.map(({ path, term }) => implies(path, this.cuts.get(term)?.isFirstRound ?? TRUE));
    return this.proves({ ...plain, hypotheses: [...plain.hypotheses, ...unchanged] }, effort);
  }

  /** What has to be proved of the guess. It throws the refusal of one that cannot be modelled. */
  prepare(guess: G): readonly Term[] {
    return this.duties(guess).map(({ claim }) => claim);
  }

  /** Establishes all that it can of the guesses, and gives the goals that are still open with them. */
  async strengthen(guesses: readonly G[], open: readonly Goal[], effort: Effort): Promise<readonly Goal[]> {
    let alive = guesses.filter((guess) => !this.established.has(guess));
    const places = this.goals.filter(({ added }) => added);
    const pending = new Set(places);
    for (let goal = places[0]; goal; goal = places.find((each) => pending.has(each))) {
      pending.delete(goal);
      const failed = await this.failing(goal, alive, effort);
      alive = alive.filter((guess) => !failed.includes(guess));
      for (const each of places) if (failed.some((guess) => this.follows(each, placeOf(guess)))) pending.add(each);
    }
    for (const guess of alive) this.established.set(guess, effort);
    const all = [...this.established.keys()];
    const proved = await Promise.all(open.map((goal) => this.holds({ goal, claim: goal.claim, effort }, all)));
    for (const [index, goal] of open.entries())
      if (proved[index]) this.closed.set(goal, { goal, claim: goal.claim, effort });
    return open.filter((goal) => !this.closed.has(goal));
  }

  /**
   * The goals, and those of the cuts before them, with what is established and with `unknown` at each cut. That gives
   * nothing for a cut which is of no concern.
   */
  clauses(open: readonly Goal[], unknown: (cut: Cut, isReached?: Term) => Term | undefined): HornProblem["clauses"] {
    return this.goals.flatMap((goal) => {
      const own = this.cuts.get(goal.claim);
      const claim = own ? unknown(own) : open.includes(goal) ? goal.claim : undefined;
      if (!claim) return [];
      const earlier = this.context(goal).heads.flatMap(
        ({ path, term }) => unknown(must(this.cuts.get(term)), path) ?? [],
      );
      return { hypotheses: [...this.hypotheses(goal, [...this.established.keys()]), ...earlier], goal: claim };
    });
  }

  /** Whether one of the goals would follow if all the guesses were true. */
  async mightClose(guesses: readonly G[], open: readonly Goal[]): Promise<boolean> {
    const all = [...new Set([...this.established.keys(), ...guesses])];
    for (const goal of open) if (await this.holds({ goal, claim: goal.claim, effort: "brief" }, all)) return true;
    return false;
  }

  /** Whether what is established proves each claim in the place of its goal. If so, those count as closed. */
  async closes(claims: readonly (readonly [Goal, Term])[], effort: Effort): Promise<boolean> {
    const all = [...this.established.keys()];
    for (const [goal, claim] of claims) if (!(await this.holds({ goal, claim, effort }, all))) return false;
    for (const [goal, claim] of claims) this.closed.set(goal, { goal, claim, effort });
    return true;
  }

  /** Established guesses that prove each other and the goals that were closed, and of which none can be left out. */
  async needed(): Promise<readonly G[]> {
    const all = [...this.established.keys()];
    // The last goals tend to need the most, and what they need often serves the others.
    const duties = [...this.closed.values()].reverse();
    const reasons = new Map<G, Duty<G>>();
    for (const duty of duties) {
      const kept = [...reasons.keys()];
      if (await this.holds(duty, kept)) continue;
      const others = all.filter((guess) => !reasons.has(guess) && this.follows(duty.goal, placeOf(guess)));
      for (const guess of await this.support(duty, kept, others)) {
        reasons.set(guess, duty);
        duties.push(...this.duties(guess));
      }
    }
    let kept = all.filter((guess) => reasons.has(guess));
    for (const [guess, reason] of reasons) {
      const rest = kept.filter((other) => other !== guess);
      const owed = duties.filter(({ of, goal }) => (!of || rest.includes(of)) && this.follows(goal, placeOf(guess)));
      let isSpare = true;
      for (const duty of owed.includes(reason) ? [reason, ...owed] : owed) isSpare &&= await this.holds(duty, rest);
      if (isSpare) kept = rest;
    }
    return kept;
  }

  private async failing(goal: Goal, alive: readonly G[], effort: Effort): Promise<readonly G[]> {
    const cut = this.cuts.get(goal.claim);
    const own = alive.filter((guess) => placeOf(guess) === cut?.loop);
    if (!cut || own.length === 0) return [];
    const assumed = [...this.established.keys(), ...alive];
    const claims = own.map((guess) => this.meaning(cut, guess));
    if (own.length > 2 && (await this.holds({ goal, claim: and(...claims), effort: "quick" }, assumed))) return [];
    const proved = await Promise.all(claims.map((claim) => this.holds({ goal, claim, effort }, assumed)));
    return own.filter((_, index) => !proved[index]);
  }

  private duties(guess: G): readonly Duty<G>[] {
    const effort = this.established.get(guess) ?? "quick";
    return this.goals.flatMap((goal) => {
      const cut = this.cuts.get(goal.claim);
      return cut?.loop === placeOf(guess) ? { goal, claim: this.meaning(cut, guess), effort, of: guess } : [];
    });
  }

  /** Junker's QuickXplain: a least part of `others` that proves the duty with `given`, given that all of them do. */
  private async support(duty: Duty<G>, given: readonly G[], others: readonly G[]): Promise<readonly G[]> {
    if (others.length <= 1) return others;
    const [early, late] = [others.slice(0, others.length >> 1), others.slice(others.length >> 1)];
    const from = async (part: readonly G[], base: readonly G[]): Promise<readonly G[]> =>
      base.length > given.length && (await this.holds(duty, base)) ? [] : this.support(duty, base, part);
    const ofLate = await from(late, [...given, ...early]);
    return [...(await from(early, [...given, ...ofLate])), ...ofLate];
  }

  private holds({ goal, claim, effort }: Duty<G>, assumed: readonly G[]): Promise<boolean> {
    return this.proves(
      { ...this.context(goal).plain, hypotheses: this.hypotheses(goal, assumed), goal: claim },
      effort,
    );
  }

  private hypotheses(goal: Goal, assumed: readonly G[]): readonly Term[] {
    const { plain, heads } = this.context(goal);
    const invariants = heads.flatMap(({ path, term }) => {
      const cut = this.cuts.get(term);
      return assumed.flatMap((it) => (placeOf(it) === cut?.loop ? implies(path, this.meaning(cut, it)) : []));
    });
    return [...plain.hypotheses, ...invariants];
  }

  private context(goal: Goal): { readonly plain: Query; readonly heads: readonly Fact[] } {
    return memo(this.contexts, goal, () => {
      const facts = goal.facts();
      const plain = queryOf(
        goal,
        must(this.bodies.find(({ goals }) => goals.includes(goal))),
        facts.filter(({ term }) => !this.cuts.has(term)),
      );
      return { plain, heads: facts.filter(({ term }) => this.cuts.has(term)) };
    });
  }

  private meaning(cut: Cut, guess: G): Term {
    return memo(
      memo(this.meanings, cut, () => new Map<G, Term>()),
      guess,
      () => cut.meaning(guess.expr),
    );
  }
}
