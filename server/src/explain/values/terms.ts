// States the symbolic values of one function over its inputs and over values that have a name, rather than over the
// variables that the encoding made up.
import { memo, nth } from "../../../../shared/src/util";
import type { Obligations } from "../../goals/theory/goal";
import { and, arg, construct, FALSE, is, isOp, ite, not, select } from "../../logic/build";
import { printTerm } from "../../logic/print";
import { simplify } from "../../logic/simplify";
import { BOOL, INT } from "../../logic/sorts";
import type { FnSymbol, Term, Variable } from "../../logic/term";
import { children, freeVariables, mapChildren } from "../../logic/traverse";
import { asRead, equatesDistinctCells } from "./cells";
import { Equations, isProphecy } from "./equations";
import { type Label, labelsOf } from "./labels";
import { asReceiver, rootOf } from "./parts";
import { consequences, Paths } from "./paths";

export interface Detail {
  /** A value that has a name gives way to what it is known to be, if that has at most this many nodes. */
  readonly size?: number;
  /** These keep their names. */
  readonly kept?: ReadonlySet<Term>;
  /** How many `if`s lie around the term whose tests have been added to the path. */
  readonly nesting?: number;
}

/** A longer expansion reads worse than the name that it replaces. */
export const FULL_SIZE = 60;
/** What has no name is expanded up to this size. */
const MAX_SIZE = 300;
const MAX_DEPTH = 200;
/** How many values are followed, each of which is stated over the next. */
const MAX_CHAIN = 16;
/** Each side of an `if` is expanded anew, which doubles the work. */
const MAX_NESTING = 1;
const PRINT_LIMIT = 120;

export class Terms {
  readonly definitions = new Map<Variable, Term>();
  readonly equations: Equations;
  readonly labels: ReadonlyMap<Term, Label>;
  readonly paths = new Paths(this.definitions);
  readonly inputs: ReadonlySet<Variable>;
  /** Those of sort `int` among them stand for machine integers, and print with `@`. */
  private readonly ranged = new Set<Variable>();
  /** The identities of the cells that the function makes. */
  readonly cells: ReadonlySet<Term>;
  private readonly assumed = new Map<Term, ReadonlySet<Term>>();
  private readonly sizes = new Map<Term, number>();
  private readonly obscure = new Map<Term, boolean>();

  constructor(obligations: Obligations) {
    const { facts, inputs } = obligations;
    this.inputs = new Set(inputs.flatMap(({ term }) => [...freeVariables(term)]));
    for (const { reason, term } of facts) {
      if (reason.kind === "typing") for (const variable of freeVariables(term)) this.ranged.add(variable);
      if (reason.kind === "definition") this.definitions.set(reason.variable, reason.value);
    }
    this.cells = new Set(obligations.steps.flatMap(({ cells }) => cells?.made ?? []));
    this.equations = new Equations(obligations);
    this.labels = labelsOf(obligations, this.definitions);
  }

  isDefined(variable: Variable): boolean {
    return this.definitions.has(variable);
  }

  /** A term that is equal on `path`, and has fewer variables that the user never wrote. */
  expand(term: Term, path: Term, detail: Detail | "all but inputs" = {}): Term {
    const {
      size = FULL_SIZE,
      kept,
      nesting = 0,
    }: Detail = detail === "all but inputs" ? { kept: this.inputs } : detail;
    const known = this.paths.known(path);
    const done = new Map<Term, Term>();
    const active: Term[] = [];
    const visit = (part: Term): Term => {
      const seen = done.get(part);
      if (seen) return seen;
      // While a term is being expanded it stands for itself, which ends any cycle among the equations.
      done.set(part, part);
      if (active.length >= MAX_DEPTH || kept?.has(part)) return part;
      active.push(part);
      const isUnknown = part.kind === "variable" || part.kind === "select" || this.equations.values.has(part);
      const result = isUnknown || this.labels.has(part) ? replace(part) : descend(part);
      active.pop();
      done.set(part, result);
      return result;
    };
    const descend = (part: Term): Term => {
      if (part.kind === "construct") return this.rebuilt(part, part.args.map(field(part)), path);
      if (!isOp(part, "ite")) {
        const inner = mapChildren(part, visit);
        if (equatesDistinctCells(inner, this.cells, this.inputs)) return FALSE;
        // The target of an `Rc` is known of the first handle, for which a clone has just given way.
        return inner !== part && inner.kind === "apply" && this.equations.values.has(inner) ? visit(inner) : inner;
      }
      const open = this.paths.open(arg(part), known);
      if (!open?.length) return visit(arg(part, open ? 1 : 2));
      if (nesting >= MAX_NESTING || detail === "all but inputs") return mapChildren(part, visit);
      // More may be known of a value on one side of the test.
      const inner = { size, kept: new Set([...(kept ?? []), ...active]), nesting: nesting + 1 };
      const side = (index: number, test: Term): Term => this.expand(arg(part, index), and(path, test), inner);
      return ite(visit(arg(part)), side(1, arg(part)), side(2, not(arg(part))));
    };
    // A field that is copied stays a copy, whatever else is known of it, so that it does not read as changed.
    const field =
      (whole: Term & { kind: "construct" }) =>
      (part: Term, index: number): Term =>
        part.kind === "select" && part.ctor === whole.ctor && part.index === index && !this.labels.has(part)
          ? mapChildren(part, visit)
          : visit(part);
    const replace = (part: Term): Term => {
      if (this.labels.get(part)?.kind === "alias") return detail === "all but inputs" ? descend(part) : part;
      if (kept?.has(rootOf(part) ?? part) && !this.labels.has(part)) return mapChildren(part, visit);
      const label = this.labels.get(part);
      const isNamed = label !== undefined && label.kind !== "obscure";
      if (isNamed && active.filter((outer) => this.labels.has(outer)).length > MAX_CHAIN) return part;
      const value = this.valueOf(part, path);
      const expanded = value ? visit(value) : mapChildren(part, visit);
      if (isNamed)
        return this.size(expanded) <= size && !this.isObscure(expanded) && !this.refersTo(expanded, part)
          ? expanded
          : part;
      if (!value || part.kind === "variable") return this.size(expanded) <= MAX_SIZE ? expanded : part;
      const inner = mapChildren(part, visit);
      const isBetter =
        part.kind !== "select" || this.isObscure(inner) || (this.size(expanded) <= size && !this.isObscure(expanded));
      return isBetter ? expanded : inner;
    };
    const result = visit(term);
    return this.size(result) <= MAX_SIZE ? simplify(prune(result, known), { isFolded }) : result;
  }

  /** What a variable or a field of one is known to be on `path`, one step back. */
  valueOf(term: Term, path: Term): Term | undefined {
    const definition = term.kind === "variable" && !isProphecy(term) ? this.definitions.get(term) : undefined;
    return definition ?? this.stated(term, path) ?? this.assembled(term, path, 0);
  }

  /** The number of nodes that it prints as. */
  size(term: Term): number {
    return memo(this.sizes, term, () => {
      if (this.labels.has(term)) return 1;
      const isFree = isOp(term, "wrap") || isOp(term, "unwrap");
      // The fields that a write leaves alone are not printed.
      const parts = children(term).filter(
        (part, index) =>
          !(term.kind === "construct" && part.kind === "select" && part.ctor === term.ctor && part.index === index),
      );
      return parts.reduce((sum, part) => sum + this.size(part), isFree ? 0 : 1);
    });
  }

  /** Whether it mentions a value that nothing in the source stands for. */
  isObscure(term: Term): boolean {
    return memo(this.obscure, term, () => {
      const label = this.labels.get(term);
      if (label) return label.kind === "obscure";
      if (asRead(term)) return false;
      if (term.kind === "variable") return this.definitions.has(term);
      if (this.equations.captured.has(term)) return true;
      const isFinal = term.kind === "select" && term.ctor.sort.role === "borrow" && term.index === 1;
      return (isFinal && this.isResult(term)) || children(term).some((part) => this.isObscure(part));
    });
  }

  /** As Pearlite or, if `plain`, without `@`. The names in it have no line numbers, so it outlasts edits elsewhere. */
  print(term: Term, plain = true): string {
    const nameOf = (part: Term): string | undefined => {
      const label = this.labels.get(part);
      if (label?.kind === "input")
        return label.changes && !label.place.startsWith("^") ? `old(${label.place})` : label.place;
      return label?.kind === "final" || (label?.kind === "held" && !label.changes) ? label.place : undefined;
    };
    return printTerm(term, { plain, limit: PRINT_LIMIT, nameOf: plain ? nameOf : this.withViews(nameOf) });
  }

  /** A fresh machine integer is an `int` variable in range, so its name stands for the wrapped term. */
  withViews(nameOf: (term: Term) => string | undefined): (term: Term) => string | undefined {
    return (part) => {
      const variable = isOp(part, "wrap") ? arg(part) : part;
      if (variable.kind !== "variable" || variable.sort !== INT || !this.ranged.has(variable)) return nameOf(part);
      const name = nameOf(variable) ?? variable.name;
      return part !== variable ? name : /^[^(]* /.test(name) ? `(${name})@` : `${asReceiver(name)}@`;
    };
  }

  /** `Some(x.unwrap())` is `x`, where that is known to be `Some`. */
  private rebuilt({ ctor }: Term & { kind: "construct" }, fields: readonly Term[], path: Term): Term {
    const [first] = fields;
    const whole = first?.kind === "select" && first.ctor === ctor ? arg(first) : undefined;
    const isCopy = whole && fields.every((part, index) => part === select(ctor, index, whole));
    return isCopy && this.assumedOn(path).has(is(ctor, whole)) ? whole : construct(ctor, fields);
  }

  /** Whether a value is printed as part of a term. */
  private refersTo(term: Term, value: Term): boolean {
    const pending = new Set([term]);
    for (const part of pending) if (!this.labels.has(part)) for (const child of children(part)) pending.add(child);
    return pending.has(value);
  }

  private isResult(term: Term): boolean {
    const root = rootOf(term);
    return root !== undefined && this.labels.get(root)?.kind === "result";
  }

  private stated(term: Term, path: Term): Term | undefined {
    const cases = (this.equations.values.get(term) ?? []).flatMap(({ value, condition }) => {
      const open = this.paths.open(condition, this.assumedOn(path));
      return open ? [{ value, open }] : [];
    });
    const certain = cases.find(({ open }) => open.length === 0);
    if (certain || cases.length !== 2 || cases.some(({ open }) => open.length > 1)) return certain?.value;
    const [yes, no] = [nth(cases, 0), nth(cases, 1)];
    return nth(yes.open, 0) === not(nth(no.open, 0)) ? ite(nth(yes.open, 0), yes.value, no.value) : undefined;
  }

  /** A tuple or a struct, from an equation for each of its fields. */
  private assembled(term: Term, path: Term, depth: number): Term | undefined {
    const { sort } = term;
    if (sort.kind !== "data" || sort.role === "enum" || sort.role === "borrow" || depth > 2) return undefined;
    const ctor = nth(sort.constructors, 0);
    const fields: Term[] = [];
    for (const index of ctor.fields.keys()) {
      const part = select(ctor, index, term);
      const value = this.stated(part, path) ?? this.assembled(part, path, depth + 1);
      if (!value) return undefined;
      fields.push(value);
    }
    return fields.length > 0 ? construct(ctor, fields) : undefined;
  }

  private assumedOn(path: Term): ReadonlySet<Term> {
    return memo(this.assumed, path, () => {
      const known = new Set(this.paths.known(path));
      // What a call says of one variant waits for the later `unwrap` that establishes it.
      for (const { value, condition } of [...this.equations.variants, ...this.equations.variants.toReversed()]) {
        if (this.paths.open(condition, known)?.length === 0) for (const test of consequences(value)) known.add(test);
      }
      return known;
    });
  }
}

/** A predicate or a view of a struct reads best as the user wrote it. */
function isFolded({ result, params: [subject] }: FnSymbol): boolean {
  return subject?.kind === "data" && (result === BOOL || result.kind === "seq" || result.kind === "data");
}

/** Drops the tests that an enclosing `if` has decided. It walks the term as a tree, so it has a budget. */
function prune(term: Term, known: ReadonlySet<Term>, budget = { left: MAX_SIZE }): Term {
  if (budget.left-- <= 0) return term;
  if (!isOp(term, "ite")) return mapChildren(term, (part) => prune(part, known, budget));
  const test = arg(term);
  if (known.has(test) || known.has(not(test))) return prune(arg(term, known.has(test) ? 1 : 2), known, budget);
  const branch = (index: number, condition: Term): Term =>
    prune(arg(term, index), new Set([...known, condition]), budget);
  return ite(test, branch(1, test), branch(2, not(test)));
}
