// Proves that numbers stay within bounds by interval arithmetic. Z3 reads every earlier fact again for each goal, which
// is quadratic in a long function. This reads each fact once, and works like a stack that consecutive goals share.
import { nth } from "../../../../shared/src/util";
import { arg, isOp, type OpTerm } from "../../logic/build";
import { BOOL, INT } from "../../logic/sorts";
import type { Sort, Term } from "../../logic/term";
import { elementBounds } from "../encode/tables";
import * as r from "./range";

/** How far below a goal or a branch a range is computed again, with the facts that came after it was first needed. */
const AGAIN = 3;

/** A formula has the range of its truth, from 0 to 1. */
function hasRange(sort: Sort): boolean {
  return sort === INT || sort === BOOL || sort.kind === "machine";
}

function rangeOfSort(sort: Sort): r.Range {
  if (sort.kind === "machine") return [sort.type.min, sort.type.max];
  return sort === BOOL ? r.MAYBE : r.ANY;
}

/** Whether it only compares numbers, as the goals for overflow, indices and division do. */
export function isComparison(goal: Term): boolean {
  if (isOp(goal, "and") || isOp(goal, "or") || isOp(goal, "not")) return goal.args.every(isComparison);
  return (isOp(goal, "le") || isOp(goal, "lt") || isOp(goal, "eq")) && arg(goal).sort === INT;
}

/** Each range in it holds in every model of the facts that are on the stack. An empty one means that there is none. */
export class Ranges {
  private readonly known = new Map<Term, r.Range>();
  private readonly trail: (readonly [Term, r.Range | undefined])[] = [];
  private readonly frames: { readonly fact: Term; readonly mark: number }[] = [];

  proves(facts: readonly Term[], goal: Term): boolean {
    const differs = this.frames.findIndex(({ fact }, index) => fact !== facts[index]);
    if (differs >= 0) this.undo(nth(this.frames.splice(differs), 0).mark);
    for (const fact of facts.slice(this.frames.length)) {
      this.frames.push({ fact, mark: this.trail.length });
      this.assume(fact, true);
    }
    return this.briefly(() => r.isTrue(this.again(goal, 2 * AGAIN)));
  }

  /** Forgets what `work` has learnt. */
  private briefly<T>(work: () => T): T {
    const mark = this.trail.length;
    try {
      return work();
    } finally {
      this.undo(mark);
    }
  }

  private undo(mark: number): void {
    for (const [term, old] of this.trail.splice(mark).reverse()) {
      if (old) this.known.set(term, old);
      else this.known.delete(term);
    }
  }

  private keep(term: Term, range: r.Range): r.Range {
    this.trail.push([term, this.known.get(term)]);
    this.known.set(term, range);
    return range;
  }

  private narrow(term: Term, range: r.Range): void {
    this.keep(term, r.meet(this.of(term), range));
  }

  private assume(fact: Term, holds: boolean): void {
    if (isOp(fact, "not")) {
      this.assume(arg(fact), !holds);
    } else if (isOp(fact, holds ? "and" : "or")) {
      for (const part of fact.args) this.assume(part, holds);
    } else if (isOp(fact, "implies")) {
      if (holds && r.isTrue(this.again(arg(fact), 2))) this.assume(arg(fact, 1), true);
    } else {
      if (fact.kind === "op" && fact.args.length === 2 && hasRange(arg(fact).sort)) this.relate(fact, holds);
      this.keep(fact, r.meet(this.known.get(fact) ?? r.MAYBE, r.truth(holds)));
    }
  }

  private relate(fact: OpTerm, holds: boolean): void {
    const [a, b] = [arg(fact), arg(fact, 1)];
    if (fact.op === "eq" && holds) {
      this.narrow(a, this.of(b));
      this.narrow(b, this.of(a));
    } else if (fact.op === "le" || fact.op === "lt") {
      const [small, large] = holds ? [a, b] : [b, a];
      const gap = r.exactly((fact.op === "lt") === holds ? 1n : 0n);
      this.narrow(small, [-Infinity, r.minus(this.of(large), gap)[1]]);
      this.narrow(large, [r.plus(this.of(small), gap)[0], Infinity]);
    }
  }

  private of(term: Term): r.Range {
    if (term.kind === "int") return r.exactly(term.value);
    return (
      this.known.get(term) ??
      this.keep(
        term,
        this.compute(term, (part) => this.of(part), true),
      )
    );
  }

  private again(term: Term, depth: number): r.Range {
    const first = this.of(term);
    if (depth === 0 || term.kind !== "op") return first;
    // Many parts at each level would multiply.
    const below = term.args.length > 3 ? Math.min(depth - 1, 1) : depth - 1;
    return r.meet(
      first,
      this.compute(term, (part) => this.again(part, below), false),
    );
  }

  private compute(term: Term, of: (part: Term) => r.Range, refines: boolean): r.Range {
    if (term.kind === "bool") return r.truth(term.value);
    const whole = rangeOfSort(term.sort);
    if (term.kind !== "op") return whole;
    if (term.op === "ite") return this.choice(term, of, refines);
    if (term.op === "len") return [0n, Infinity];
    if (term.op === "at") return this.element(term, of) ?? whole;
    const range = term.args.every(({ sort }) => hasRange(sort)) ? r.apply(term.op, term.args.map(of)) : undefined;
    // What does not fit its type has been cut or wrapped, to any value of the type.
    return range && r.isWithin(range, whole) ? range : whole;
  }

  private choice(term: OpTerm, of: (part: Term) => r.Range, refines: boolean): r.Range {
    const test = of(arg(term));
    if (r.isTrue(test) || r.isFalse(test)) return of(arg(term, r.isTrue(test) ? 1 : 2));
    const branch = (value: Term, holds: boolean): r.Range => {
      // It is computed outside the condition first, so that this much is remembered.
      const plain = of(value);
      if (!refines || isOp(value, "ite") || term.sort === BOOL) return plain;
      return this.briefly(() => (this.assume(arg(term), holds), this.again(value, AGAIN)));
    };
    return r.join(branch(arg(term, 1), true), branch(arg(term, 2), false));
  }

  private element(term: OpTerm, of: (part: Term) => r.Range): r.Range | undefined {
    const items = arg(term);
    const array = isOp(items, "unwrap") ? arg(items) : undefined;
    if (array?.kind !== "apply" || array.symbol.listsElements !== true) return undefined;
    return r.isWithin(of(arg(term, 1)), [0n, BigInt(array.args.length - 1)]) ? elementBounds(array) : undefined;
  }
}
