// Records facts and goals while code is executed symbolically. A cursor is one point of that execution: how it is
// reached, what is known there, and the values of the variables.
import { freshId } from "../../db/reads";
import { and, construct, eq, inRange, isOp, opOf, TRUE, unwrap, variable, wrap } from "../../logic/build";
import { BOOL, INT, isScalar } from "../../logic/sorts";
import type { Sort, Term, Variable } from "../../logic/term";
import type { BlockId, Mir } from "../../mir/mir";
import type { Related } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import type { Fact, Goal, GoalKind, Reason, Step, TrustedCall } from "./goal";
import type { Heap } from "./memory";
import { Store } from "./state";
import { borrow } from "./values";

/** The branches that were taken. The paths of two cursors that reach one block exclude each other. */
export interface Path {
  readonly parent: Path | undefined;
  readonly depth: number;
  readonly condition: Term;
  /** All the conditions together. */
  readonly term: Term;
}

/** The facts before a point, as a graph that follows the control flow. */
export interface History {
  /** The index of a fact among the entries of the ledger, or -1 where branches join. */
  readonly order: number;
  readonly before: readonly History[];
  /** The last search that came by. */
  search?: number;
}

export interface Demand {
  readonly kind: GoalKind;
  readonly message: string;
  readonly span: Span;
  readonly related?: readonly Related[];
  readonly clause?: Span;
  readonly open?: true;
  readonly added?: true;
  readonly mayGoOn?: boolean;
}

export type Entry = { readonly fact: Fact } | { readonly goal: Goal };

/** A longer path condition gets a name, which keeps the size of all paths together linear. */
const MAX_CONJUNCTS = 6;

export class Ledger {
  readonly entries: Entry[] = [];
  readonly steps: Step[] = [];
  readonly trustedCalls: TrustedCall[] = [];
  /** Every constant that the execution made up. */
  readonly variables: Variable[] = [];
  /** The latest path on which each term was assumed. */
  readonly known = new Map<Term, Path>();

  /** `folded`: the entries will become one formula, so nothing is gained by splitting a goal. */
  constructor(readonly folded = false) {}

  start(): Cursor {
    return new Cursor(this, { parent: undefined, depth: 0, condition: TRUE, term: TRUE }, { order: -1, before: [] });
  }

  /** Gives a function that tells what has been recorded from now on. */
  watch(): () => Pick<Step, "facts" | "made"> {
    const [entries, variables] = [this.entries.length, this.variables.length];
    return () => ({
      facts: this.entries.slice(entries).flatMap((entry) => ("fact" in entry ? entry.fact : [])),
      made: this.variables.slice(variables),
    });
  }

  /** Gives a function that takes back all that is recorded from now on. */
  checkpoint(): () => void {
    const [entries, steps, variables] = [this.entries.length, this.steps.length, this.variables.length];
    const calls = this.trustedCalls.length;
    return () => {
      for (const entry of this.entries.splice(entries)) {
        if ("fact" in entry) for (const part of conjunctsOf(entry.fact.term)) this.known.delete(part);
      }
      this.steps.length = steps;
      this.trustedCalls.length = calls;
      this.variables.length = variables;
    };
  }
}

export class Cursor {
  state = Store.EMPTY;
  /** Only in code that looks into cells. */
  heap: Heap | undefined;
  position: { readonly mir: Mir; readonly block: BlockId } | undefined;
  /** Rewords the goals of code that is executed on behalf of a caller. Where it gives none, the goal is another item's. */
  relay: ((demand: Demand) => Demand | undefined) | undefined;
  /** Where the caller stands while a callee is executed in place. */
  site: Goal["at"];

  constructor(
    readonly ledger: Ledger,
    public path: Path,
    public history: History,
  ) {}

  copy(): Cursor {
    return Object.assign(new Cursor(this.ledger, this.path, this.history), this);
  }

  /** Goes on only where `condition` holds. */
  restrict(condition: Term, span: Span): this {
    if (condition === TRUE) return this;
    let term = and(this.path.term, condition);
    if (conjunctsOf(term).length > MAX_CONJUNCTS) {
      term = this.define("reached", term, span);
    }
    this.path = { parent: this.path, depth: this.path.depth + 1, condition, term };
    return this;
  }

  /** Starts a side proof, whose facts are not known to the cursor that this one was copied from. */
  branchOff(): this {
    this.path = { ...this.path, parent: this.path, depth: this.path.depth + 1, condition: TRUE };
    return this;
  }

  assume(term: Term, reason: Reason, span: Span): void {
    const news = this.unknownPart(term);
    if (news === TRUE) return;
    for (const part of conjunctsOf(news)) this.ledger.known.set(part, this.path);
    this.record({ path: this.path.term, term: news, reason, span });
  }

  /** The conjuncts that were not assumed, as those very terms, on the way here. */
  private unknownPart(term: Term): Term {
    return opOf(
      "and",
      conjunctsOf(term).filter((part) => !this.knows(part)),
    );
  }

  private knows(term: Term): boolean {
    const where = this.ledger.known.get(term);
    if (!where) return false;
    let at: Path | undefined = this.path;
    while (at && at.depth > where.depth) at = at.parent;
    return at === where;
  }

  /** Adds a goal, to be proved where `guard` holds. Nothing is assumed. */
  demand(asked: Demand, whole: Term, guard = TRUE): void {
    const demand = this.relay ? this.relay(asked) : asked;
    if (!demand) return;
    // A clause keeps its goal however easy, so that its lens has something to show.
    const claim = demand.clause ? whole : this.unknownPart(whole);
    if (claim === TRUE && !demand.clause) return;
    const { history, position, state } = this;
    const { entries } = this.ledger;
    const count = entries.length;
    const goal: Goal = {
      related: [],
      ...demand,
      path: and(this.path.term, guard),
      claim,
      guard,
      facts: () => factsOf(entries, count, history),
      at: this.site ?? (position && { ...position, state }),
    };
    entries.push({ goal });
  }

  /** Adds a goal, and relies on it from here on. */
  check(demand: Demand, claim: Term): void {
    this.demand(demand, claim);
    this.assume(claim, { kind: "checked" }, demand.span);
  }

  variable(name: string, sort: Sort): Variable {
    const made = variable(name, sort);
    this.ledger.variables.push(made);
    return made;
  }

  /** Any value of a sort. Integers and borrows are spelled out, so that arithmetic and `*x` need no axioms. */
  fresh(name: string, sort: Sort, span: Span): Term {
    if (isScalar(sort)) {
      const number = this.variable(name, INT);
      this.record({ path: TRUE, term: inRange(sort, number), reason: { kind: "typing" }, span });
      return wrap(sort, number);
    }
    const [ctor] = sort.kind === "data" ? sort.constructors : [];
    if (ctor?.sort.role === "tuple" && ctor.fields.length === 0) return construct(ctor, []);
    const target = ctor?.sort.role === "borrow" ? ctor.fields[0]?.sort : undefined;
    if (!target) return this.variable(name, sort);
    const [now, last] = [this.fresh(`*${name}`, target, span), this.fresh(`^${name}`, target, span)];
    return borrow(now, last, this.variable(`${name}.identity`, INT));
  }

  /** A name for `value`. */
  define(name: string, value: Term, span: Span): Term {
    if (isScalar(value.sort)) return wrap(value.sort, this.define(name, unwrap(value), span));
    const named = this.variable(name, value.sort);
    // A number or a boolean can equal anything. Another value may hold an integer that is in range only on this path.
    const path = value.sort === INT || value.sort === BOOL ? TRUE : this.path.term;
    this.record({ path, term: eq(named, value), reason: { kind: "definition", variable: named, value }, span });
    return named;
  }

  private record(fact: Fact): void {
    this.history = { order: this.ledger.entries.length, before: [this.history] };
    this.ledger.entries.push({ fact });
  }
}

export function conjunctsOf(term: Term): readonly Term[] {
  return isOp(term, "and") ? term.args : [term];
}

/** The facts that `end` is reached through, among the first `count` entries. */
function factsOf(entries: readonly Entry[], count: number, end: History): Fact[] {
  const search = freshId();
  const reached = new Uint8Array(count);
  for (let pending = [end], node = pending.pop(); node; node = pending.pop()) {
    if (node.search === search) continue;
    node.search = search;
    if (node.order >= 0) reached[node.order] = 1;
    for (const earlier of node.before) pending.push(earlier);
  }
  const facts: Fact[] = [];
  for (let order = 0; order < count; order++) {
    const entry = reached[order] ? entries[order] : undefined;
    if (entry && "fact" in entry) facts.push(entry.fact);
  }
  return facts;
}
