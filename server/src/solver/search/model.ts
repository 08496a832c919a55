// Checks a candidate counterexample. Z3 only proposes values; the evaluator decides whether they falsify the goal.
import { memo, nth } from "../../../../shared/src/util";
import { arg, isOp, TRUE } from "../../logic/build";
import { flatten } from "../../logic/clauses";
import { Evaluator, type Interpretation } from "../../logic/evaluate";
import { meaningOf, symbolsIn } from "../../logic/meanings";
import { baseSort, INT } from "../../logic/sorts";
import type { FnSymbol, Sort, Term, Variable } from "../../logic/term";
import { freeVariables } from "../../logic/traverse";
import { type Value, valueKey } from "../../logic/value";
import { type Decoder, defaultValue } from "./decode";
import type { Lowering } from "../encode/lower";
import type { Model } from "../query";
import { operatorKey } from "../encode/smt";

/** A hypothesis says that a variable has `value` whenever `guard` holds. */
export interface Equation {
  readonly guard: Term;
  readonly value: Term;
}

export function equationsIn(hypotheses: readonly Term[]): Map<Variable, Equation[]> {
  const equations = new Map<Variable, Equation[]>();
  for (const hypothesis of hypotheses) {
    const [guard, body] = isOp(hypothesis, "implies") ? [arg(hypothesis), arg(hypothesis, 1)] : [TRUE, hypothesis];
    for (const fact of flatten(body)) {
      if (!isOp(fact, "eq")) continue;
      const bare = fact.args.map((side) => (isOp(side, "unwrap") || isOp(side, "wrap") ? arg(side) : side));
      const side = bare.findIndex((part) => part.kind === "variable");
      const [target, value] = [bare[side], fact.args[1 - side]];
      if (target?.kind !== "variable" || value === undefined || freeVariables(value).has(target)) continue;
      memo(equations, target, () => []).push({ guard, value });
    }
  }
  return equations;
}

export interface Candidate {
  readonly hypotheses: readonly Term[];
  readonly goal: Term;
  /** The constants of the query that Z3 was given. */
  readonly constants: readonly Variable[];
  /** Computing a variable beats reading it, as Z3 has not unfolded everything that its value rests on. */
  readonly equations: ReadonlyMap<Variable, readonly Equation[]>;
  readonly witnesses: ReadonlyMap<Variable, Term>;
  readonly symbols: readonly FnSymbol[];
  readonly decoder: Decoder;
  readonly lowering: Lowering;
}

const MOST_SAMPLES = 12;
const REPAIR_ROUNDS = 8;

interface Guess {
  value: Value | undefined;
  readonly options: readonly Value[];
  changes: number;
}

class Reading implements Interpretation {
  evaluator = new Evaluator(this);
  /** Whether a false instance of a quantifier may change the guesses that it rests on. */
  repairing = false;
  /** Whether to guess at functions that axioms speak of. */
  daring = false;
  repairs = 0;
  /** The functions that were read from the model, as they have no definition there. */
  readonly consulted = new Set<FnSymbol>();
  private readonly variables = new Map<Variable, Value | undefined>();
  private readonly computing = new Set<Variable>();
  /** Values for the rows that Z3's tables lack. */
  private readonly guesses = new Map<string, Guess>();
  private recent = new Set<Guess>();
  private readonly tables = new Map<unknown, Map<string, Value | undefined>>();

  constructor(
    private readonly candidate: Candidate,
    /** Functions that some axiom speaks of. Where the model has no row for one, its value could break the axiom. */
    private readonly constrained: ReadonlySet<FnSymbol>,
  ) {}

  variable(variable: Variable): Value | undefined {
    const { equations, decoder } = this.candidate;
    let value: Value | undefined;
    if (!this.variables.has(variable) && !this.computing.has(variable)) {
      this.computing.add(variable);
      const equation = equations.get(variable)?.find(({ guard }) => this.evaluator.evaluate(guard) === true);
      value = equation && this.evaluator.evaluate(equation.value);
    }
    if (value !== undefined && !fits(value, variable.sort)) value = undefined;
    return memo(
      this.variables,
      variable,
      () => value ?? decoder.value(decoder.table(variable)?.otherwise, variable.sort),
    );
  }

  unspecified(term: Term, args: readonly Value[]): Value | undefined {
    if (term.kind === "apply") {
      this.consulted.add(term.symbol);
      if (meaningOf(term.symbol).refusal !== undefined) return undefined;
      const lowered = this.candidate.lowering.symbolFor(term.symbol, 0);
      const key = args.map(valueKey).join();
      return this.rows(lowered, lowered.params, term.sort).get(key) ?? this.guess(term.symbol, key);
    }
    if (term.kind !== "op") return defaultValue(term.sort);
    const sorts = term.args.map((part) => part.sort);
    const rows = this.rows(operatorKey(term.op, nth(sorts, 0)), sorts, term.sort);
    return rows.get(args.map(valueKey).join()) ?? defaultValue(term.sort);
  }

  private guess(symbol: FnSymbol, args: string): Value | undefined {
    const { values, all } = this.samples(symbol.result);
    if (this.constrained.has(symbol) && !(all && this.daring)) return undefined;
    const guess = memo(this.guesses, `${symbol.id} ${args}`, () => ({
      value: values[0],
      options: values.slice(0, 4),
      changes: 0,
    }));
    this.recent.add(guess);
    return guess.value;
  }

  instance(evaluate: () => boolean | undefined): boolean | undefined {
    if (!this.repairing) return evaluate();
    const outer = this.recent;
    this.recent = new Set();
    const holds = evaluate();
    const used = [...this.recent];
    this.recent = outer;
    // The conclusion is evaluated last, and making it true disturbs the other instances least. A guess that has
    // changed already was needed elsewhere.
    for (const guess of holds === false ? used.reverse().sort((a, b) => a.changes - b.changes) : []) {
      const old = guess.value;
      for (const option of guess.options.filter((value) => value !== old)) {
        guess.value = option;
        if (evaluate() !== true) continue;
        guess.changes++;
        this.repairs++;
        return true;
      }
      guess.value = old;
    }
    return holds;
  }

  rows(key: unknown, params: readonly Sort[], result: Sort): ReadonlyMap<string, Value | undefined> {
    return memo(this.tables, key, () => {
      const { decoder } = this.candidate;
      const [rows, table] = [new Map<string, Value | undefined>(), decoder.table(key)];
      if (table !== undefined && params.length === 0) rows.set("", decoder.value(table.otherwise, result));
      for (const row of table?.rows.values() ?? []) {
        const args = params.map((sort, index) => decoder.value(row.args[index], sort));
        if (args.every((value) => value !== undefined)) {
          memo(rows, args.map(valueKey).join(), () => decoder.value(row.value, result));
        }
      }
      return rows;
    });
  }

  samples(sort: Sort): { readonly values: readonly Value[]; readonly all: boolean } {
    if (sort.kind === "bool") return { values: [false, true], all: true };
    if (sort.kind === "data" && sort.constructors.every((ctor) => ctor.fields.length === 0)) {
      return { values: sort.constructors.map((ctor) => ({ kind: "data", ctor, fields: [] })), all: true };
    }
    const { seen } = this.candidate.decoder;
    const isNumber = sort.kind === "int" || sort.kind === "machine";
    const related = [...seen.keys()].filter(
      (other) =>
        other === sort ||
        (isNumber && (other === INT || other.kind === "machine")) ||
        (other.kind === "sized" && baseSort(other) === sort),
    );
    const found = related.flatMap((other) => [...(seen.get(other)?.values() ?? [])]);
    const values = [...(isNumber ? [0n, 1n, -1n, 2n] : [defaultValue(sort)]), ...found].filter(
      (value): value is Value => value !== undefined && fits(value, sort),
    );
    return { values: [...new Map(values.map((v) => [valueKey(v), v])).values()].slice(0, MOST_SAMPLES), all: false };
  }
}

function fits(value: Value, sort: Sort): boolean {
  if (sort.kind === "machine") return typeof value === "bigint" && sort.type.min <= value && value <= sort.type.max;
  if (sort.kind !== "sized" || sort.length?.kind !== "int") return true;
  return typeof value === "object" && value.kind === "seq" && BigInt(value.items.length) === sort.length.value;
}

/** The model, if the goal is false in it and no hypothesis is. */
export function checkCandidate(candidate: Candidate): Model | undefined {
  const axioms = candidate.symbols.flatMap((symbol) => meaningOf(symbol).axioms);
  const constrained = new Set(symbolsIn(axioms));
  const reading = new Reading(candidate, constrained);
  // Decoding all that Z3 has a value for gives the samples for quantifiers.
  const { decoder, lowering } = candidate;
  for (const constant of candidate.constants) decoder.value(decoder.table(constant)?.otherwise, constant.sort);
  for (const symbol of candidate.symbols.map((source) => lowering.symbolFor(source, 0))) {
    reading.rows(symbol, symbol.params, symbol.result);
  }
  // In order, so that each variable is computed before the next one needs it.
  for (const variable of candidate.equations.keys()) reading.variable(variable);
  const failsGoal = (): boolean => {
    reading.evaluator = new Evaluator(reading);
    return reading.evaluator.evaluate(candidate.goal) === false && !reading.evaluator.sampled;
  };
  // The goal must fail on what Z3 has decided, since a guess could break an axiom at a place that no sample reaches.
  if (!failsGoal()) return undefined;
  const results = (): readonly (Value | undefined)[] => {
    const facts = candidate.hypotheses.map((hypothesis) => reading.evaluator.evaluate(hypothesis) ?? false);
    const isOpen = (symbol: FnSymbol): boolean => reading.consulted.has(symbol);
    const relevant = axioms.filter((axiom) => symbolsIn([axiom]).some(isOpen));
    return [...facts, ...relevant.map((axiom) => reading.evaluator.evaluate(axiom))];
  };
  reading.daring = reading.repairing = true;
  for (let round = 0, repairs = -1; round < REPAIR_ROUNDS && repairs < reading.repairs; round++) {
    [repairs, reading.evaluator] = [reading.repairs, new Evaluator(reading)];
    results();
  }
  reading.repairing = false;
  const checked = failsGoal() ? results() : [false];
  if (checked.includes(false)) return undefined;
  const { evaluator } = reading;
  const witnesses = new Map<Variable, Value>();
  for (const [binder, term] of candidate.witnesses) {
    const value = evaluator.evaluate(term);
    if (value !== undefined) witnesses.set(binder, value);
  }
  const exact = !evaluator.sampled && !checked.includes(undefined);
  return { exact, witnesses, evaluate: (term) => evaluator.evaluate(term) };
}
