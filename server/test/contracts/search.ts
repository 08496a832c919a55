// Decides whether formulas with holes can hold, by propagation and then by trying cases. It looks only at short
// sequences and at the numbers that a run mentions, which is where the witnesses of a contract about that run lie.
import { arg, and, exists, forall, isOp, not, or } from "../../src/logic/build";
import type { Sort, Term } from "../../src/logic/term";
import { as, hole, seq, Stuck, type Datum } from "../../src/explain/replay/data";
import { Deduction } from "../../src/explain/replay/deduce";
import { blank, type Bindings, type Closed } from "../../src/explain/replay/evaluate";

const LONGEST = 12;

/** One way to go on: two values become equal, and some facts take the place of one. */
interface Case {
  readonly equal?: readonly [Datum, Datum];
  readonly facts: readonly Closed[];
}

export abstract class Search extends Deduction {
  private budget = 40_000;

  /** The values to try for a sort, or `undefined` when there is no telling. */
  protected abstract candidates(sort: Sort): readonly Datum[] | undefined;

  override spend(): void {
    if (this.budget-- <= 0) throw new Stuck("the search takes too long");
  }

  /** `undefined` when the search cannot tell, or takes too long. */
  satisfiable(facts: readonly Closed[]): boolean | undefined {
    try {
      return this.attempt({ facts });
    } catch (error) {
      if (error instanceof Stuck) return undefined;
      throw error;
    }
  }

  private attempt({ equal = [true, true], facts }: Case): boolean | undefined {
    const before = this.pending;
    this.pending = facts;
    const answer = this.supposing(...equal, () => ({ holds: this.deeper(() => this.branch()) }));
    this.pending = before;
    return answer ? answer.holds : false;
  }

  private branch(): boolean | undefined {
    const facts = this.pending;
    if (facts.length === 0) return true;
    const cases = this.rewriting(facts) ?? this.splitting(facts) ?? this.filling(facts) ?? this.universal(facts);
    let answer = cases ? false : undefined;
    for (const each of cases ?? []) {
      const holds = this.attempt(each);
      if (holds) return true;
      if (holds === undefined) answer = undefined;
    }
    return answer;
  }

  /** Moves a negation inwards, which loses nothing. */
  private rewriting(facts: readonly Closed[]): Case[] | undefined {
    for (const fact of facts) {
      const simpler = isOp(fact.term, "not") ? this.negated(arg(fact.term), fact.bindings) : undefined;
      if (simpler) return [{ facts: facts.map((it) => (it === fact ? simpler : it)) }];
    }
    return undefined;
  }

  private negated(term: Term, bindings: Bindings): Closed | undefined {
    if (term.kind === "forall") return { term: exists(term.binders, not(term.body)), bindings };
    if (term.kind === "exists") return { term: forall(term.binders, not(term.body)), bindings };
    if (isOp(term, "and")) return { term: or(...term.args.map(not)), bindings };
    if (isOp(term, "implies")) return { term: and(arg(term), not(arg(term, 1))), bindings };
    const body = term.kind === "apply" ? this.unfold(term, bindings) : undefined;
    return body && { term: not(body.term), bindings: body.bindings };
  }

  private splitting(facts: readonly Closed[]): Case[] | undefined {
    for (const fact of facts) {
      const terms = alternatives(fact.term);
      const rest = facts.filter((it) => it !== fact);
      if (terms) return terms.map((term) => ({ facts: [{ term, bindings: fact.bindings }, ...rest] }));
    }
    return undefined;
  }

  /** Gives a shape to a hole that some fact waits for. Numbers come last, as an equation usually decides them. */
  private filling(facts: readonly Closed[]): Case[] | undefined {
    const holes = facts.flatMap(({ term, bindings }) => this.holesOf(term, bindings));
    const rank = ([, { kind }]: readonly [Datum, Sort]): number =>
      ["data", "seq", "sized", "opaque", "bool"].includes(kind) ? 0 : 1;
    for (const [open, sort] of holes.toSorted((a, b) => rank(a) - rank(b))) {
      const shapes = this.shapes(sort);
      if (shapes) return shapes.map((shape) => ({ equal: [open, shape], facts }));
    }
    return undefined;
  }

  private shapes(sort: Sort): readonly Datum[] | undefined {
    if (sort.kind === "bool") return [false, true];
    if (sort.kind === "data") return sort.constructors.map(blank);
    if (sort.kind !== "seq" && sort.kind !== "sized") return this.candidates(sort);
    return Array.from({ length: LONGEST + 1 }, (_, length) => seq(Array.from({ length }, hole)));
  }

  private holesOf(term: Term, bindings: Bindings): (readonly [Datum, Sort])[] {
    if (term.kind === "forall" || term.kind === "exists") {
      const instances = this.instances(term.binders, term.kind === "forall" ? term.body : not(term.body), bindings);
      return (instances ?? [bindings]).flatMap((each) => this.holesOf(term.body, each));
    }
    const value = this.value(term, bindings);
    if (value !== undefined) return holesIn(value, term.sort);
    const body = term.kind === "apply" ? this.unfold(term, bindings) : undefined;
    if (body) return this.deeper(() => this.holesOf(body.term, body.bindings));
    return "args" in term ? term.args.flatMap((part) => this.holesOf(part, bindings)) : [];
  }

  /** A `forall` with no bounds, once nothing else is open. It holds at each candidate, or has no exception. */
  private universal(facts: readonly Closed[]): Case[] | undefined {
    for (const fact of facts) {
      const { term, bindings } = fact;
      const [binder, other] = term.kind === "forall" ? term.binders : [];
      const values = binder && !other ? this.candidates(binder.sort) : undefined;
      if (term.kind === "forall" && binder && values) {
        const each = values.map((value) => ({ term: term.body, bindings: new Map(bindings).set(binder, value) }));
        return [{ facts: [...each, ...facts.filter((it) => it !== fact)] }];
      }
      const exception = fact.term.kind === "forall" ? this.negated(fact.term, fact.bindings) : undefined;
      const fails = exception && this.attempt({ facts: [exception] });
      if (fails !== undefined) return fails ? [] : [{ facts: facts.filter((it) => it !== fact) }];
    }
    return undefined;
  }
}

function alternatives(term: Term): readonly Term[] | undefined {
  if (isOp(term, "or")) return term.args;
  if (isOp(term, "implies")) return [not(arg(term)), and(arg(term), arg(term, 1))];
  const [atom, sign] = isOp(term, "not") ? [arg(term), not] : [term, (it: Term): Term => it];
  const cases = (condition: Term, yes: Term, no: Term): Term[] => [
    and(condition, sign(yes)),
    and(not(condition), sign(no)),
  ];
  if (isOp(atom, "ite")) return cases(arg(atom), arg(atom, 1), arg(atom, 2));
  const isIff = isOp(atom, "eq") && arg(atom).sort.kind === "bool";
  return isIff ? cases(arg(atom), arg(atom, 1), not(arg(atom, 1))) : undefined;
}

function holesIn(datum: Datum, sort: Sort): (readonly [Datum, Sort])[] {
  if (as("hole", datum)) return [[datum, sort]];
  if ("element" in sort) return as("seq", datum)?.items.flatMap((item) => holesIn(item, sort.element)) ?? [];
  const whole = as("data", datum);
  const fields = whole && sort.kind === "data" ? (sort.constructors[whole.index]?.fields ?? []) : [];
  return fields.flatMap((field, i) => holesIn(whole?.fields[i] ?? true, field.sort));
}
