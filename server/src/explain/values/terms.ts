// States the symbolic values of one function over its inputs and in the user's names, rather than over the variables
// that the encoding made up.
import { memo, nth } from "../../../../shared/src/util";
import type { Obligations } from "../../goals/theory/goal";
import { arg, isOp, ite, not } from "../../logic/build";
import { printTerm } from "../../logic/print";
import { simplify } from "../../logic/simplify";
import { INT } from "../../logic/sorts";
import type { Term, Variable } from "../../logic/term";
import { freeVariables, mapChildren, subterms } from "../../logic/traverse";
import { bare, type Equation, equationsOf, isProphecy } from "./equations";
import { andParts, beyond } from "./parts";

/** Which prophecies and results of calls give way to what they are known to be. */
type Settle = "all" | "all but inputs" | "unnamed" | "none";

/** A longer expansion reads worse than the name that it replaces. */
const MAX_NODES = 40;
const MAX_DEPTH = 200;
const PRINT_LIMIT = 120;

export class Terms {
  private readonly names = new Map<Term, string>();
  private readonly definitions = new Map<Variable, Term>();
  private readonly equations: ReadonlyMap<Term, readonly Equation[]>;
  readonly inputs: ReadonlySet<Variable>;
  /** Those of sort `int` among them stand for machine integers, and print with `@`. */
  private readonly ranged = new Set<Variable>();
  private readonly conditions = new Map<Term, readonly Term[]>();

  constructor({ facts, inputs }: Obligations) {
    this.inputs = new Set(inputs.flatMap(({ term }) => [...freeVariables(term)]));
    this.equations = equationsOf(facts, new Set([...this.inputs].filter((input) => !isProphecy(input))));
    for (const { reason, term } of facts) {
      if (reason.kind === "typing") for (const variable of freeVariables(term)) this.ranged.add(variable);
      if (reason.kind === "definition") this.definitions.set(reason.variable, reason.value);
    }
  }

  /** The first name that a term is given stays. */
  name(term: Term, name: string): void {
    const named = bare(term);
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

  /** A term that is equal on `path`, and has fewer variables that the user never wrote. */
  expand(term: Term, path: Term, settle: Settle = "all"): Term {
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
      const kept =
        settle === "all but inputs" ? this.inputs.has(variable) : settle === "unnamed" && this.names.has(variable);
      const settles = settle !== "none" && !kept;
      const value = this.definitions.get(variable) ?? (settles ? this.valueOn(variable, known) : undefined);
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
