// Runs a contract: fills the holes that a formula determines. It never guesses, so where the contract is true of the
// real function, each value that comes out is the real one.
import { nth } from "../../../../shared/src/util";
import { arg, isOp, not, type OpTerm } from "../../logic/build";
import { flatten } from "../../logic/clauses";
import type { Sort, Term } from "../../logic/term";
import { as, asInt, hole, seq, Stuck, type Datum } from "./data";
import { fits } from "./values";
import { blank, Evaluation, LONGEST, type Bindings, type Closed } from "./evaluate";

/** `waiting`: nothing more follows from it until a hole is filled. */
type Outcome = "used" | "waiting" | "contradicted";

export class Deduction extends Evaluation {
  assume(fact: Closed): void {
    this.pending = [...this.pending, fact];
    this.propagateAll();
  }

  propagateAll(): void {
    if (!this.propagate()) throw new Stuck("a contract that it relies on cannot be met");
  }

  /** Settles the variant or the truth of a result, where all the other choices contradict what is known. */
  choose(datum: Datum, sort: Sort): void {
    const constructors = sort.kind === "data" && sort.role !== "borrow" ? sort.constructors : [];
    if (as("hole", datum)) {
      const choices = sort.kind === "bool" ? [false, true] : constructors.map(blank);
      const [only, other] = choices.filter((choice) => this.supposing(datum, choice, () => fits(choice, sort)));
      if (only === undefined || other !== undefined) return;
      this.trail.unify(datum, only);
      this.propagate();
    }
    const whole = as("data", datum);
    const ctor = whole && constructors[whole.index];
    if (!ctor || this.pending.length === 0) return;
    ctor.fields.forEach((field, i) => this.deeper(() => this.choose(nth(whole.fields, i), field.sort)));
  }

  /** What `ask` gives if the two values were equal; `undefined` when they cannot be. Nothing is kept. */
  supposing<T>(a: Datum, b: Datum, ask: () => T): T | undefined {
    const [length, pending] = [this.trail.length, this.pending];
    const answer = this.trail.unify(a, b) && this.propagate() ? ask() : undefined;
    this.trail.rewind(length);
    this.pending = pending;
    return answer;
  }

  private propagate(): boolean {
    for (let again = true; again;) {
      const [facts, length] = [this.pending, this.trail.length];
      const waiting: Closed[] = [];
      this.pending = [];
      for (const fact of facts) if (!this.use(fact, waiting)) return false;
      again = this.trail.length > length;
      this.pending = [...waiting, ...this.pending];
    }
    return true;
  }

  /** `false` on a contradiction. The parts that must wait go to `waiting`. */
  private use(fact: Closed, waiting: Closed[]): boolean {
    const parts = this.consequences(fact);
    if (parts) return this.deeper(() => parts.every((part) => this.use(part, waiting)));
    const outcome = this.literal(fact.term, fact.bindings);
    if (outcome === "waiting") waiting.push(fact);
    return outcome !== "contradicted";
  }

  /** Simpler facts that say the same, if there are any yet. */
  private consequences({ term, bindings }: Closed): Closed[] | undefined {
    const same = (...terms: readonly Term[]): Closed[] => terms.map((it) => ({ term: it, bindings }));
    const truth = (it: Term): boolean | undefined => this.truth(it, bindings);
    const conjuncts = flatten(term);
    if (conjuncts.length > 1) return same(...conjuncts);
    if (term.kind === "forall") {
      return this.instances(term.binders, term.body, bindings)?.map((it) => ({ term: term.body, bindings: it }));
    }
    if (term.kind === "exists") {
      return [
        { term: term.body, bindings: new Map([...bindings, ...term.binders.map((it) => [it, hole()] as const)]) },
      ];
    }
    if (term.kind === "apply") {
      const body = this.unfold(term, bindings);
      return body && [body];
    }
    if (term.kind !== "op") return undefined;
    if (term.op === "ite") {
      const condition = truth(arg(term));
      return condition === undefined ? undefined : same(arg(term, condition ? 1 : 2));
    }
    if (term.op === "or" || term.op === "implies") {
      const cases = term.op === "or" ? term.args : [not(arg(term)), arg(term, 1)];
      const open = cases.filter((it) => truth(it) !== false);
      return open.length === 1 ? same(...open) : undefined;
    }
    if (term.op !== "eq" || arg(term).sort.kind !== "bool") return undefined;
    const known = term.args.map(truth);
    const other = known.indexOf(undefined);
    if (other < 0 || known[1 - other] === undefined) return undefined;
    return same(known[1 - other] ? arg(term, other) : not(arg(term, other)));
  }

  private literal(term: Term, bindings: Bindings): Outcome {
    if (isOp(term, "eq")) {
      const [left, right] = term.args.map((side) => this.value(side, bindings));
      if (right !== undefined && left !== undefined) return this.unified(left, right);
      if (right !== undefined) return this.invert(arg(term), right, bindings);
      return left === undefined ? "waiting" : this.invert(arg(term, 1), left, bindings);
    }
    const [atom, holds] = isOp(term, "not") ? [arg(term), false] : [term, true];
    const value = this.value(atom, bindings);
    if (value !== undefined) return this.unified(value, holds);
    if (atom.kind !== "is") return "waiting";
    const open = as("hole", this.value(arg(atom), bindings));
    const [ctor, other] = atom.ctor.sort.constructors.filter((it) => (it === atom.ctor) === holds);
    return open && ctor && !other ? this.unified(open, blank(ctor)) : "waiting";
  }

  private unified(a: Datum, b: Datum): Outcome {
    return this.trail.unify(a, b) ? "used" : "contradicted";
  }

  /** Makes `term` equal to `target` by filling a hole within it. */
  private invert(term: Term, target: Datum, bindings: Bindings): Outcome {
    const value = this.value(term, bindings);
    if (value !== undefined) return this.unified(value, target);
    if (term.kind === "apply") {
      const body = this.unfold(term, bindings);
      return body ? this.deeper(() => this.invert(body.term, target, body.bindings)) : "waiting";
    }
    if (term.kind === "construct") {
      if (as("hole", target)) this.trail.unify(target, blank(term.ctor));
      const fields = this.fields(target, term.ctor);
      return fields ? this.invertAll(term.args, fields, bindings) : "contradicted";
    }
    return term.kind === "op" ? this.invertOperator(term, target, bindings) : "waiting";
  }

  private invertAll(terms: readonly Term[], targets: readonly Datum[], bindings: Bindings): Outcome {
    const outcomes = terms.map((term, i) => this.invert(term, nth(targets, i), bindings));
    return outcomes.includes("contradicted") ? "contradicted" : outcomes.includes("waiting") ? "waiting" : "used";
  }

  private invertOperator(term: OpTerm, target: Datum, bindings: Bindings): Outcome {
    const { op } = term;
    if (op === "wrap" || op === "unwrap") return this.invert(arg(term), target, bindings);
    const [left, right] = term.args.slice(0, 2).map((side) => this.value(side, bindings));
    if (op === "ite") {
      const condition = this.truth(arg(term), bindings);
      return condition === undefined ? "waiting" : this.invert(arg(term, condition ? 1 : 2), target, bindings);
    }
    const [number, items] = [asInt(target), as("seq", target)?.items];
    if (number !== undefined && (op === "add" || op === "sub")) {
      const [a, b] = [asInt(left), asInt(right)];
      if (b !== undefined) return this.invert(arg(term), op === "add" ? number - b : number + b, bindings);
      return a === undefined ? "waiting" : this.invert(arg(term, 1), op === "add" ? number - a : a - number, bindings);
    }
    if (number !== undefined && op === "len" && as("hole", left) && left !== undefined) {
      if (number > LONGEST) throw new Stuck("a sequence is too long");
      return number < 0n ? "contradicted" : this.unified(left, seq(Array.from({ length: Number(number) }, hole)));
    }
    if (items && op === "concat") {
      const [front, back] = [as("seq", left)?.items.length, as("seq", right)?.items.length];
      const split = front ?? (back === undefined ? undefined : items.length - back);
      if (split === undefined) return "waiting";
      if (split < 0 || split > items.length) return "contradicted";
      return this.invertAll(term.args, [seq(items.slice(0, split)), seq(items.slice(split))], bindings);
    }
    return "waiting";
  }
}
