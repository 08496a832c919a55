// States the symbolic values of one function over its inputs and in the user's names, rather than over the variables
// that the encoding made up.
import { memo, nth } from "../../../shared/src/util";
import type { Obligations } from "../goals/goal";
import { and, arg, isOp, ite, not, unwrap, wrap } from "../logic/build";
import { printTerm } from "../logic/print";
import { simplify } from "../logic/simplify";
import { INT } from "../logic/sorts";
import type { Term, Variable } from "../logic/term";
import { freeVariables, mapChildren, subterms } from "../logic/traverse";
import { andParts, beyond } from "./parts";

/** `value` is what some variable equals where `condition` holds. */
interface Equation {
  readonly value: Term;
  readonly condition: Term;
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
  /** Those of sort `int` among them stand for machine integers, and print with `@`. */
  private readonly ranged = new Set<Variable>();
  private readonly conditions = new Map<Term, readonly Term[]>();

  constructor({ facts, inputs }: Obligations) {
    const given = new Set(inputs.flatMap(({ term }) => [...freeVariables(term)]).filter((part) => !isProphecy(part)));
    const learn = (formula: Term, condition: Term, isResolution: boolean): void => {
      for (const part of andParts(formula)) {
        if (isOp(part, "ite") || isOp(part, "implies")) learn(arg(part, 1), and(condition, arg(part)), isResolution);
        if (isOp(part, "ite")) learn(arg(part, 2), and(condition, not(arg(part))), isResolution);
        for (const [variable, value] of isOp(part, "eq") ? solve(arg(part), arg(part, 1), isResolution) : []) {
          if (given.has(variable)) continue;
          // A resolution says what was written, where a contract may only relate one prophecy to another.
          memo(this.equations, variable, () => [])[isResolution ? "unshift" : "push"]({ value, condition });
        }
      }
    };
    for (const fact of facts) {
      const { reason } = fact;
      if (reason.kind === "typing") for (const variable of freeVariables(fact.term)) this.ranged.add(variable);
      if (reason.kind === "definition") this.definitions.set(reason.variable, reason.value);
      if (reason.kind === "resolve" || reason.kind === "ensures")
        learn(fact.term, fact.path, reason.kind === "resolve");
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
    const result = visit(term);
    return subterms(result).length <= MAX_NODES * 2 ? simplify(prune(result, known, { left: MAX_NODES * 8 })) : result;
  }

  print(term: Term, plain = true): string {
    const nameOf = (part: Term): string | undefined => {
      const variable = isOp(part, "wrap") ? arg(part) : part;
      if (plain || variable.kind !== "variable" || variable.sort !== INT || !this.ranged.has(variable))
        return this.names.get(part);
      const name = this.names.get(variable) ?? variable.name;
      return part !== variable ? name : /^[*^]|^[^(]* /.test(name) ? `(${name})@` : `${name}@`;
    };
    return printTerm(term, { plain, limit: PRINT_LIMIT, nameOf });
  }

  show(term: Term, path: Term): string {
    return this.print(this.expand(term, path));
  }

  private valueOn(variable: Variable, known: ReadonlySet<Term>): Term | undefined {
    const cases = (this.equations.get(variable) ?? []).flatMap(({ value, condition }) => {
      const open = beyond(this.condition(condition), known);
      return open ? [{ value, open }] : [];
    });
    const certain = cases.find(({ open }) => open.length === 0);
    if (certain || cases.length !== 2 || cases.some(({ open }) => open.length > 1)) return certain?.value;
    const [yes, no] = [nth(cases, 0), nth(cases, 1)];
    return nth(yes.open, 0) === not(nth(no.open, 0)) ? ite(nth(yes.open, 0), yes.value, no.value) : undefined;
  }
}

/** Drops the tests that an enclosing `if` has decided. It walks the term as a tree, so it has a budget. */
function prune(term: Term, known: ReadonlySet<Term>, budget: { left: number }): Term {
  if (budget.left-- <= 0) return term;
  if (!isOp(term, "ite")) return mapChildren(term, (part) => prune(part, known, budget));
  const test = arg(term);
  if (known.has(test) || known.has(not(test))) return prune(arg(term, known.has(test) ? 1 : 2), known, budget);
  const branch = (index: number, condition: Term): Term =>
    prune(arg(term, index), new Set([...known, condition]), budget);
  return ite(test, branch(1, test), branch(2, not(test)));
}

export function isProphecy({ name }: Variable): boolean {
  return /^\**\^/.test(name);
}

/**
 * Reads an equation as giving the value of a prophecy, or of the newest variable in it. Of two prophecies that a
 * contract equates, the older is given by the newer, which is settled later.
 */
function solve(left: Term, right: Term, isResolution: boolean): readonly (readonly [Variable, Term])[] {
  const [a, b] = [variableOf(left), variableOf(right)];
  const swap = !isResolution && a && b && isProphecy(b) && (!isProphecy(a) ? a.id < b.id : b.id < a.id);
  for (const [side, other] of swap
    ? ([[right, left]] as const)
    : ([
        [left, right],
        [right, left],
      ] as const)) {
    const variable = variableOf(side);
    if (!variable || freeVariables(other).has(variable)) continue;
    const isNewest = [...freeVariables(other)].every(({ id }) => id < variable.id);
    if (!isProphecy(variable) && (isResolution || !isNewest)) continue;
    if (side === variable) return [[variable, other]];
    if (isOp(side, "unwrap") && arg(side) === variable) return [[variable, wrap(variable.sort, other)]];
    if (isOp(side, "wrap") && arg(side) === variable) return [[variable, unwrap(other)]];
  }
  return [];
}
