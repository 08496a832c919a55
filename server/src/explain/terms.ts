// States the symbolic values of one function over its inputs and in the user's names, rather than over the variables
// that the encoding made up.
import { memo, nth } from "../../../shared/src/util";
import type { Fact, Obligations } from "../goals/goal";
import { arg, isOp, ite, not, unwrap } from "../logic/build";
import { printTerm } from "../logic/print";
import type { Term, Variable } from "../logic/term";
import { freeVariables, mapChildren, subterms } from "../logic/traverse";
import { andParts, beyond } from "./parts";

/** `value` is what some variable equals, where the path of `fact` is taken. */
export interface Equation {
  readonly value: Term;
  readonly fact: Fact;
}

/** A longer expansion reads worse than the name that it replaces. */
const MAX_NODES = 40;
const MAX_DEPTH = 200;
const PRINT_LIMIT = 120;

/** The variable that a term is, under the conversions between integer types. */
export function variableOf(term: Term): Variable | undefined {
  if (term.kind === "variable") return term;
  return isOp(term, "wrap") || isOp(term, "unwrap") ? variableOf(arg(term)) : undefined;
}

export class Terms {
  private readonly names = new Map<Term, string>();
  private readonly definitions = new Map<Variable, Term>();
  private readonly equations = new Map<Variable, Equation[]>();
  private readonly conditions = new Map<Term, readonly Term[]>();

  constructor({ facts, inputs }: Obligations) {
    const given = new Set(inputs.flatMap(({ term }) => [...freeVariables(term)]).filter((part) => !isProphecy(part)));
    for (const fact of facts) {
      const { reason } = fact;
      if (reason.kind === "definition") this.definitions.set(reason.variable, reason.value);
      if (reason.kind !== "resolve" && reason.kind !== "ensures") continue;
      for (const part of andParts(fact.term)) {
        const solved = solve(part, reason.kind === "resolve");
        if (solved && !given.has(solved[0])) memo(this.equations, solved[0], () => []).push({ value: solved[1], fact });
      }
    }
  }

  /** The first name that a term is given stays. */
  name(term: Term, name: string): void {
    const named = variableOf(term) ?? term;
    if (!this.names.has(named) && freeVariables(named).size > 0) this.names.set(named, name);
  }

  isDefined(variable: Variable): boolean {
    return this.definitions.has(variable);
  }

  /** The conjuncts of a path, with those behind the names that long paths get. */
  condition(path: Term): readonly Term[] {
    return memo(this.conditions, path, () =>
      andParts(path).flatMap((part) => {
        const value = part.kind === "variable" && part.name === "reached" ? this.definitions.get(part) : undefined;
        return value ? this.condition(value) : [part];
      }),
    );
  }

  /** Whether an execution may take both paths, as far as their form tells. */
  compatible(a: Term, b: Term): boolean {
    return a === b || beyond(this.condition(a), new Set(this.condition(b))) !== undefined;
  }

  /** An equal term on `path`. With `settle`, prophecies and results of calls give way to what they are known to be. */
  expand(term: Term, path: Term, settle = true): Term {
    const known = new Set(this.condition(path));
    const done = new Map<Term, Term>();
    let depth = 0;
    const visit = (part: Term): Term => {
      const seen = done.get(part);
      if (seen) return seen;
      // While a variable is being expanded it stands for itself, which ends any cycle among the equations.
      done.set(part, part);
      if (depth >= MAX_DEPTH) return part;
      depth++;
      const result =
        part.kind === "variable" ? replace(part) : isOp(part, "ite") ? choose(part) : mapChildren(part, visit);
      depth--;
      done.set(part, result);
      return result;
    };
    const choose = (part: Term & { args: readonly Term[] }): Term => {
      const open = beyond(this.condition(arg(part)), known);
      return open?.length ? mapChildren(part, visit) : visit(arg(part, open ? 1 : 2));
    };
    const replace = (variable: Variable): Term => {
      const value = this.definitions.get(variable) ?? (settle ? this.valueOn(variable, known) : undefined);
      const expanded = value && visit(value);
      return expanded && subterms(expanded).length <= MAX_NODES ? expanded : variable;
    };
    return visit(term);
  }

  print(term: Term, plain = true): string {
    return printTerm(term, { plain, limit: PRINT_LIMIT, nameOf: (part) => this.names.get(part) });
  }

  show(term: Term, path: Term): string {
    return this.print(this.expand(term, path));
  }

  private valueOn(variable: Variable, known: ReadonlySet<Term>): Term | undefined {
    const cases = (this.equations.get(variable) ?? []).flatMap(({ value, fact }) => {
      const open = beyond(this.condition(fact.path), known);
      return open ? [{ value, open }] : [];
    });
    const certain = cases.find(({ open }) => open.length === 0);
    if (certain || cases.length !== 2 || cases.some(({ open }) => open.length > 1)) return certain?.value;
    const [yes, no] = [nth(cases, 0), nth(cases, 1)];
    return nth(yes.open, 0) === not(nth(no.open, 0)) ? ite(nth(yes.open, 0), yes.value, no.value) : undefined;
  }
}

export function isProphecy({ name }: Variable): boolean {
  return /^\**\^/.test(name);
}

/** Reads a formula as giving the value of a prophecy, or of the newest variable in it. */
function solve(formula: Term, isResolution: boolean): readonly [Variable, Term] | undefined {
  if (!isOp(formula, "eq")) return undefined;
  for (const [side, other] of [formula.args, formula.args.toReversed()]) {
    const variable = side && variableOf(side);
    if (!side || !other || !variable || freeVariables(other).has(variable)) continue;
    const isNewest = [...freeVariables(other)].every(({ id }) => id < variable.id);
    if (isResolution ? !isProphecy(variable) : !isNewest && !isProphecy(variable)) continue;
    if (side === variable) return [variable, other];
    if (isOp(side, "wrap") && arg(side) === variable) return [variable, unwrap(other)];
  }
  return undefined;
}
