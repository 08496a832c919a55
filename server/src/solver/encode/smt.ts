// Writes lowered terms as SMT-LIB. The first use of a symbol or an operator brings its axioms along.
import { nth, unreachable } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { arg, isOp, le, op, type OpTerm, TRUE, ZERO } from "../../logic/build";
import { MEANING_LIMITS, meaningOf } from "../../logic/meanings";
import { BOOL } from "../../logic/sorts";
import type { FnSymbol, Op, Sort, Term, Variable } from "../../logic/term";
import { children, mentions } from "../../logic/traverse";
import { BitPrinter } from "./bits";
import { isLater } from "./cycles";
import type { Declarations } from "./declarations";
import { IDENTICAL } from "./equality";
import { isHelper } from "./helpers";
import type { Lowering } from "./lower";
import { mention, SAME_TERM } from "./theories";
import { mayLoop, validTriggers } from "./triggers";

const NATIVE: Partial<Record<Op, string>> = {
  not: "not",
  and: "and",
  or: "or",
  implies: "=>",
  ite: "ite",
  eq: "=",
  add: "+",
  sub: "-",
  neg: "-",
  mul: "*",
  div: "/",
  ediv: "div",
  emod: "mod",
  lt: "<",
  le: "<=",
  toReal: "to_real",
  fadd: "fp.add RNE",
  fsub: "fp.sub RNE",
  fmul: "fp.mul RNE",
  fdiv: "fp.div RNE",
  fneg: "fp.neg",
  flt: "fp.lt",
  fle: "fp.leq",
  feq: "fp.eq",
};

/** Longer text gets a name, so that the script stays linear in the size of the term graph. */
const LONGEST_INLINE = 100;
/** Makes Z3 give up sooner on a chain of instances of one quantifier. */
const LOOP_WEIGHT = 3;
/** The same for a chain that branches. */
const LATER_WEIGHT = 7;

/** The inside of one quantifier. */
interface Scope {
  readonly names: ReadonlyMap<Variable, string>;
  readonly variables: readonly Variable[];
  readonly texts: Map<unknown, string>;
  readonly lets: string[];
  readonly depth: number;
}

export function numeral(value: bigint): string {
  return value < 0n ? `(- ${-value})` : String(value);
}

export function call(head: string, args: readonly string[]): string {
  return args.length === 0 ? head : `(${head} ${args.join(" ")})`;
}

/** The key under which the operator `name` of a sequence, map or wrapper sort is declared. */
export function operatorKey(name: Op, sort: Sort): string {
  return `${name} ${sort.id}`;
}

export class Printer {
  /** The source symbols that have been declared, in order. */
  readonly symbols: FnSymbol[] = [];
  private readonly bits: BitPrinter | undefined;
  private pending: { readonly axioms: () => readonly Term[]; readonly depth: number }[] = [];
  private scope: Scope | undefined;
  private depth = 0;

  constructor(
    readonly declarations: Declarations,
    private readonly lowering: Lowering,
  ) {
    this.bits = lowering.profile.bits ? new BitPrinter(this, lowering.profile.linear) : undefined;
  }

  /** Asserts lowered formulas, and then the axioms of all that they are the first to use. */
  assert(formulas: readonly Term[], check?: () => void): void {
    this.scope = undefined;
    this.pending = [{ axioms: () => formulas, depth: 0 }];
    for (const { axioms, depth } of this.pending) {
      if (depth > MEANING_LIMITS.depth) continue;
      check?.();
      this.depth = depth;
      for (const formula of axioms()) this.assertOne(formula);
    }
  }

  private assertOne(formula: Term): void {
    const key = `asserted ${formula.id}`;
    if (formula === TRUE || this.declarations.lookUp(key) !== undefined) return;
    this.declarations.remember(key, "");
    if (isOp(formula, "and")) for (const part of formula.args) this.assertOne(part);
    else this.declarations.write(`(assert ${this.declarations.lookUp(formula) ?? this.plain(formula)})`);
  }

  private later(axioms: () => readonly Term[]): void {
    this.pending.push({ axioms, depth: this.depth + 1 });
  }

  text(term: Term): string {
    if (term.kind === "variable" || term.kind === "int" || term.kind === "bool") return this.plain(term);
    return this.shared(term, term, () => [this.plain(term), this.declarations.sort(term.sort)]);
  }

  /** The text for one `key`, which stands for some form of `term`, computed once and named if it is long. */
  shared(key: unknown, term: Term, compute: () => readonly [text: string, sort: string]): string {
    const { scope, declarations } = this;
    if (scope !== undefined && mentions(term, scope.variables)) {
      let text = scope.texts.get(key);
      if (text !== undefined) return text;
      [text] = compute();
      if (text.length > LONGEST_INLINE && scope.depth >= 0) {
        const name = `l${scope.depth}_${scope.lets.length}`;
        scope.lets.push(`(let ((${name} ${text})) `);
        text = name;
      }
      scope.texts.set(key, text);
      return text;
    }
    if (scope !== undefined && key === term) this.expose(term);
    const known = declarations.lookUp(key);
    if (known !== undefined) return known;
    this.scope = undefined;
    const [text, sort] = compute();
    this.scope = scope;
    if (text.length <= LONGEST_INLINE) return declarations.remember(key, text);
    const name = declarations.fresh(key, "t");
    declarations.write(`(define-fun ${name} () ${sort} ${text})`);
    return name;
  }

  /** Z3 does not match against a closed term that occurs only under a quantifier, so it is mentioned outside too. */
  private expose(term: Term): void {
    const key = `exposed ${term.id}`;
    if (this.declarations.lookUp(key) !== undefined) return;
    const isCall = term.kind === "apply" && term.args.length > 0 && term.sort !== BOOL;
    const isCollection = term.sort.kind === "seq" || term.sort.kind === "map";
    if (!isCall && !isCollection && !isOp(term, "at") && !isOp(term, "get")) return;
    this.declarations.remember(key, "");
    this.later(() => [term.sort.kind === "seq" ? le(ZERO, op("len", term)) : mention(term)]);
  }

  private plain(term: Term): string {
    const { declarations } = this;
    const args = (): string[] => children(term).map((part) => this.text(part));
    switch (term.kind) {
      case "variable":
        return this.scope?.names.get(term) ?? declarations.fn(term, term.name, [], term.sort);
      case "bool":
        return String(term.value);
      case "int":
        return numeral(term.value);
      case "op":
        if (term.op === "emod" || term.op === "ediv") this.later(() => this.lowering.lawsOfDivision(arg(term, 1)));
        return this.bits?.operator(term) ?? this.operator(term, args);
      case "apply": {
        if (isHelper(term.symbol, SAME_TERM)) return nth(args(), 0);
        this.addFacts(term);
        return call(isHelper(term.symbol, IDENTICAL) ? "=" : this.symbol(term.symbol), args());
      }
      case "construct":
        return call(declarations.construct(term.ctor), args());
      case "select":
        return call(declarations.select(term.ctor, term.index), args());
      case "is":
        return call(declarations.test(term.ctor, BOOL), args());
      case "forall":
        return this.universal(term);
      case "exists":
      case "lambda":
        throw new Error(`a term of kind ${term.kind} was not lowered`);
      default:
        return unreachable(term);
    }
  }

  private addFacts(term: Term): void {
    const [facts, key] = [this.lowering.factsAbout(term), `facts ${term.id}`];
    if (!facts || this.declarations.lookUp(key) !== undefined || mentions(term, this.scope?.variables ?? [])) return;
    this.declarations.remember(key, "");
    this.later(facts);
  }

  symbol(symbol: FnSymbol): string {
    const known = this.declarations.lookUp(symbol);
    if (known !== undefined) return known;
    if (this.symbols.push(this.lowering.sourceOf(symbol)) <= MEANING_LIMITS.symbols) {
      this.later(() => meaningOf(symbol).axioms);
    }
    return this.declarations.fn(symbol, symbol.name, symbol.params, symbol.result);
  }

  private operator(term: OpTerm, args: () => string[]): string {
    const native = NATIVE[term.op];
    if (native !== undefined) return call(native, args());
    if (term.sort.kind === "float" && term.op === "floatOfBits") {
      const [literal, width] = [arg(term), term.sort.bits];
      const bits = `(_ bv${literal.kind === "int" ? literal.value : 0} ${width})`;
      return `((_ to_fp ${width === 32 ? "8 24" : "11 53"}) ${bits})`;
    }
    const owner = term.op === "wrap" || term.op === "empty" || term.op === "singleton" ? term.sort : arg(term).sort;
    const key = operatorKey(term.op, owner);
    if (this.declarations.lookUp(key) === undefined) this.later(() => this.lowering.theory(term.op, owner));
    const params = term.args.map((part) => part.sort);
    return call(this.declarations.fn(key, term.op, params, term.sort), args());
  }

  private universal(term: Extract<Term, { binders: unknown }>): string {
    const { binders, body } = term;
    const outer = this.scope;
    const depth = (outer?.depth ?? 0) + 1;
    const own = binders.map((binder, index) => [binder, `x${depth}_${index}`] as const);
    const names = new Map([...(outer?.names ?? []), ...own]);
    const variables = [...names.keys()];
    const scope: Scope = { names, variables, texts: new Map(), lets: [], depth };
    this.scope = scope;
    const inner = this.plain(body);
    // A pattern stands outside the `let`s, so it has a scope that makes none.
    this.scope = { names, variables, texts: new Map(), lets: [], depth: -1 };
    const usable = validTriggers(term).filter((t) => t.every((p) => this.fitsPattern(p, variables)));
    const patterns = usable.map((trigger) => ` :pattern (${trigger.map((p) => this.pattern(p, variables)).join(" ")})`);
    this.scope = outer;
    const matrix = `${scope.lets.join("")}${inner}${")".repeat(scope.lets.length)}`;
    const head = usable[0]?.[0];
    const waits = head?.kind === "apply" && isLater(this.lowering.sourceOf(head.symbol));
    const loops = usable.some((trigger) => mayLoop(term, trigger));
    const weight = waits || loops ? ` :weight ${waits ? LATER_WEIGHT : LOOP_WEIGHT}` : "";
    const declared = own.map(([binder, name]) => `(${name} ${this.declarations.sort(binder.sort)})`).join(" ");
    return `(forall (${declared}) ${usable.length === 0 ? matrix : `(! ${matrix}${patterns.join("")}${weight})`})`;
  }

  /** Z3 refuses connectives in a pattern. Closed parts do not count, as `pattern` names them. */
  private fitsPattern(term: Term, variables: readonly Variable[]): boolean {
    if (!mentions(term, variables)) return true;
    if (isLogical(term) || this.bits?.interprets(term) === true) return false;
    return children(term).every((part) => this.fitsPattern(part, variables));
  }

  private pattern(term: Term, variables: readonly Variable[]): string {
    if (term.kind === "variable" || term.kind === "int" || term.kind === "bool") return this.plain(term);
    const { declarations } = this;
    if (mentions(term, variables)) {
      const args = (): string[] => children(term).map((part) => this.pattern(part, variables));
      if (term.kind === "op") return this.operator(term, args);
      if (term.kind === "apply") return call(this.symbol(term.symbol), args());
      if (term.kind === "construct") return call(declarations.construct(term.ctor), args());
      if (term.kind === "select") return call(declarations.select(term.ctor, term.index), args());
    }
    const text = this.text(term);
    if (!holdsLogic(term) && this.bits === undefined) return text;
    const key = `constant ${term.id}`;
    const isNew = declarations.lookUp(key) === undefined;
    const name = declarations.fn(key, "", [], term.sort);
    if (isNew) declarations.write(`(assert (= ${name} ${text}))`);
    return name;
  }
}

function isLogical(term: Term): boolean {
  if (term.kind === "op") return term.op === "ite" || (term.sort === BOOL && NATIVE[term.op] !== undefined);
  return "body" in term || term.kind === "is";
}

const holdsLogic: (term: Term) => boolean = derived((term: Term) => isLogical(term) || children(term).some(holdsLogic));
