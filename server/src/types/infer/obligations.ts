// The goals that one body has raised and not yet met. A goal that is stuck sleeps until one of its variables is bound.
import { memo } from "../../../../shared/src/util";
import type { Span } from "../../syntax/span";
import { goalOf, predicateTys, type Goal, type Solver } from "../traits/solve";
import type { Predicate, Ty } from "../ty";

export interface Obligation {
  readonly goal: Goal;
  readonly span: Span;
}

/** The unknown arguments of a library trait of whose impls the library may have only some. */
function openArguments({ table }: Solver, predicate: Predicate): readonly Ty[] {
  if (predicate.kind !== "trait" || predicate.args.length < 2 || !predicate.trait.crate.isLibrary) return [];
  const complete = /^(Fn|Index|SliceIndex)|Logic$/.test(predicate.trait.name);
  return complete ? [] : predicate.args.slice(1).filter((arg) => table.unbound(arg).size > 0);
}

export class Obligations {
  /** Types that were inferred because the library has one impl that fits, where the real one may have more. */
  readonly guesses: Ty[] = [];
  private queue: Obligation[] = [];
  private readonly stuck = new Set<Obligation>();
  private readonly sleepers = new Map<number, Obligation[]>();
  /** How much of the table's trail has woken its sleepers. */
  private seen = 0;

  constructor(
    private readonly solver: Solver,
    private readonly fail: (obligation: Obligation) => void,
  ) {}

  add(predicate: Predicate, span: Span): void {
    if (predicate.kind !== "outlives") this.queue.push({ goal: goalOf(predicate), span });
  }

  /** Runs `attempt`, which must not call `solve`. When it gives nothing, its bindings and goals are undone. */
  transaction<T>(attempt: () => T | undefined): T | undefined {
    const [bound, queued] = [this.solver.table.trail.length, this.queue.length];
    const result = attempt();
    if (result === undefined) {
      this.solver.table.rollback(bound);
      this.queue.length = queued;
    }
    return result;
  }

  /** Makes all the progress that can be made. */
  solve(): void {
    const { table } = this.solver;
    for (;;) {
      for (; this.seen < table.trail.length; this.seen++) {
        const woken = this.sleepers.get(table.trail[this.seen] as number);
        for (const obligation of woken ?? []) if (this.stuck.delete(obligation)) this.queue.push(obligation);
      }
      if (this.queue.length === 0) return;
      const batch = this.queue;
      this.queue = [];
      for (const obligation of batch) this.advance(obligation);
    }
  }

  private advance(obligation: Obligation): void {
    const { goal, span } = obligation;
    const open = openArguments(this.solver, goal.predicate);
    const result = this.solver.step(goal);
    if (typeof result !== "string") this.guesses.push(...open);
    if (result === "no") {
      this.fail(obligation);
      return;
    }
    if (result !== "stuck") {
      for (const predicate of result) this.queue.push({ goal: goalOf(predicate, goal), span });
      return;
    }
    this.stuck.add(obligation);
    const variables = new Set<number>();
    for (const ty of predicateTys(goal.predicate)) this.solver.table.unbound(ty, variables);
    for (const id of variables) memo(this.sleepers, id, () => []).push(obligation);
  }

  /** The stuck goals that mention a variable. */
  waitingOn(id: number): readonly Predicate[] {
    const waiting = (this.sleepers.get(id) ?? []).filter((obligation) => this.stuck.has(obligation));
    return [...new Set(waiting)].map((obligation) => obligation.goal.predicate);
  }

  /** Tries every stuck goal again, and gives those that are still stuck. */
  retry(): readonly Obligation[] {
    for (const obligation of this.stuck) this.queue.push(obligation);
    this.stuck.clear();
    this.solve();
    return [...this.stuck];
  }
}
