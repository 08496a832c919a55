// Horn clauses over linear integer arithmetic, for Z3's Spacer. Every other term becomes an unknown of its clause. That
// only loses facts, and nothing is concluded from a solution anyway: it suggests invariants.
import { memo } from "../../../../shared/src/util";
import { and, arg, eq, implies, inRange, isOp, ite, select, TRUE, unwrap } from "../../logic/build";
import { isScalar } from "../../logic/sorts";
import type { FnSymbol, Op, Term } from "../../logic/term";
import type { HornProblem } from "../query";

const OPERATORS: Readonly<Partial<Record<Op, string>>> = {
  ...{ not: "not", and: "and", or: "or", implies: "=>", ite: "ite", eq: "=" },
  ...{ add: "+", sub: "-", neg: "-", lt: "<", le: "<=" },
};
const LONGEST_INLINE = 60;
const DEEPEST_FIELD = 4;
const WIDE = 2n ** 31n - 1n;

/** The predicates keep their shape, so that the solution speaks of their arguments. */
export const HORN_OPTIONS = `(set-option :fp.spacer.global true)
(set-option :fp.xform.slice false)
(set-option :fp.xform.inline_linear false)
(set-option :fp.xform.inline_eager false)
(set-logic HORN)
`;

export function predicateName(index: number): string {
  return `p${index}`;
}

/** With choices and wrappers moved out of the way of `unwrap` and of fields. */
function exposed(term: Term): Term {
  const whole = isOp(term, "unwrap") || term.kind === "select" ? exposed(arg(term)) : undefined;
  const part = (of: Term): Term => (term.kind === "select" ? select(term.ctor, term.index, of) : unwrap(of));
  if (!whole) return term;
  return isOp(whole, "ite") ? ite(arg(whole), exposed(part(arg(whole, 1))), exposed(part(arg(whole, 2)))) : part(whole);
}

/** What an equation says of the numbers and truth values within its sides. */
function byParts(a: Term, b: Term, depth = 0): Term {
  const { sort } = a;
  if (sort.kind === "int" || sort.kind === "bool") return eq(a, b);
  if (isScalar(sort)) return eq(unwrap(a), unwrap(b));
  const [ctor, other] = sort.kind === "data" && depth < DEEPEST_FIELD ? sort.constructors : [];
  if (!ctor || other) return TRUE;
  return and(...ctor.fields.map((_, index) => byParts(select(ctor, index, a), select(ctor, index, b), depth + 1)));
}

/** A fact without the limits of wide integer types, on which Spacer wastes its steps. */
function withoutLimits(fact: Term): Term {
  if (isOp(fact, "and")) return and(...fact.args.map(withoutLimits));
  if (isOp(fact, "implies")) return implies(arg(fact), withoutLimits(arg(fact, 1)));
  const isWide = (term: Term): boolean => term.kind === "int" && (term.value >= WIDE || term.value <= -WIDE);
  return isOp(fact, "le") && fact.args.some(isWide) ? TRUE : fact;
}

class Clause {
  private readonly declared: string[] = [];
  private readonly known: string[] = [];
  private readonly texts = new Map<Term, string>();

  constructor(private readonly predicates: readonly FnSymbol[]) {}

  write(hypotheses: readonly Term[], goal: Term, isBounded: boolean): string {
    const premises = hypotheses.map((term) => this.text(isBounded ? term : withoutLimits(term)));
    const claim = this.text(goal);
    const body = `(and true ${[...this.known, ...premises, ...(this.isPredicate(goal) ? [] : [`(not ${claim})`])].join(" ")})`;
    return `(assert (forall ((unused Bool) ${this.declared.join(" ")}) (=> ${body} ${this.isPredicate(goal) ? claim : "false"})))\n`;
  }

  private isPredicate(term: Term): boolean {
    return term.kind === "apply" && this.predicates.includes(term.symbol);
  }

  private unknown({ sort }: Term): string {
    const name = `v${this.declared.length}`;
    this.declared.push(`(${name} ${sort.kind === "bool" ? "Bool" : "Int"})`);
    return name;
  }

  /** A long text gets a name, as terms share their parts. */
  private text(whole: Term): string {
    const term = exposed(whole);
    const isNew = !this.texts.has(term);
    const found = memo(this.texts, term, () => {
      const text = this.spelled(term);
      if (text !== undefined && (text.length <= LONGEST_INLINE || this.isPredicate(term))) return text;
      const name = this.unknown(term);
      if (text !== undefined) this.known.push(`(= ${name} ${text})`);
      return name;
    });
    if (isNew && isOp(term, "unwrap")) this.known.push(this.text(inRange(arg(term).sort, term)));
    if (isNew && isOp(term, "len")) this.known.push(`(<= 0 ${found})`);
    return found;
  }

  private spelled(term: Term): string | undefined {
    const applied = (name: string, args: readonly Term[]): string =>
      `(${name} ${args.map((it) => this.text(it)).join(" ")})`;
    if (term.kind === "bool") return String(term.value);
    if (term.kind === "int") return term.value < 0n ? `(- ${-term.value})` : String(term.value);
    if (term.kind === "apply" && this.isPredicate(term))
      return applied(predicateName(this.predicates.indexOf(term.symbol)), term.args);
    if (term.kind !== "op") return undefined;
    const { op, args } = term;
    if (!args.every(({ sort }) => sort.kind === "int" || sort.kind === "bool")) {
      if (op !== "eq") return undefined;
      const parts = this.text(byParts(arg(term), arg(term, 1)));
      return isScalar(arg(term).sort) ? parts : `(and ${this.unknown(term)} ${parts})`;
    }
    const name = OPERATORS[op];
    if (name) return applied(name, args);
    if (op === "mul") return args.some(({ kind }) => kind === "int") ? applied("*", args) : undefined;
    const by = args[1];
    if (by?.kind !== "int" || by.value <= 0n || !["div", "rem", "ediv", "emod"].includes(op)) return undefined;
    const [euclid, x] = [op.endsWith("div") ? "div" : "mod", this.text(arg(term))];
    const plain = `(${euclid} ${x} ${by.value})`;
    return op.startsWith("e") ? plain : `(ite (<= 0 ${x}) ${plain} (- (${euclid} (- ${x}) ${by.value})))`;
  }
}

export function hornText({ predicates, clauses, isBounded }: HornProblem): string {
  const declarations = predicates.map(({ params }, index) => {
    const sorts = params.map(({ kind }) => (kind === "bool" ? "Bool" : "Int"));
    return `(declare-fun ${predicateName(index)} (${sorts.join(" ")}) Bool)\n`;
  });
  return [
    ...declarations,
    ...clauses.map(({ hypotheses, goal }) => new Clause(predicates).write(hypotheses, goal, isBounded)),
  ].join("");
}
