// Says in Pearlite what the code of a loop computes, tests and writes.
import { atom, conjuncts, descendants, peel } from "../../explain/fixes/source";
import { spanText } from "../../syntax/span";
import type { Binding, Body, Expr, Pattern } from "../../types/tree";
import { patternBindings } from "../../types/body/walk";
import type { Loop, Site } from "../sites";

const OPERATORS: Readonly<Partial<Record<string, string>>> = {
  ...{ add: "+", sub: "-", mul: "*", div: "/", rem: "%" },
  ...{ eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" },
};
const OPPOSITES: Readonly<Partial<Record<string, string>>> = {
  ...{ "==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<" },
};
/** These give their receiver's value, or what it points to. */
const TRANSPARENT = /^(deref|deref_mut|clone|as_slice|as_mut_slice)$/;

export function opposite(op: string): string | undefined {
  return OPPOSITES[op];
}

/** An operand of a comparison or a sum needs parentheses only if it binds more weakly than a product. */
export function operand(text: string, op: string): string {
  const weak = opposite(op) ? /[<>=&|{]/ : op === "+" || op === "-" ? /[<>=&|{]| [+-] / : / /;
  return weak.test(text) ? atom(text) : text;
}

/** The two sides and the operator, whether it is built in or a call. */
export function operation(expr: Expr): readonly [Expr, string, Expr] | undefined {
  if (expr.kind === "binary") return [expr.left, expr.op, expr.right];
  const op = expr.kind === "call" && expr.overloaded ? OPERATORS[expr.callee.def.name] : undefined;
  const [left, right] = expr.kind === "call" ? expr.args : [];
  return op && left && right ? [left, op, right] : undefined;
}

/** The sequence and the index of an element. */
export function element(expr: Expr): readonly [Expr, Expr] | undefined {
  if (expr.kind === "index") return [expr.base, expr.index];
  if (expr.kind === "deref") return element(expr.operand);
  const [base, index] = expr.kind === "call" && /^index(_mut)?$/.test(expr.callee.def.name) ? expr.args : [];
  return base && index && [base, index];
}

/** The ends of the range that a `for` loop runs over. */
export function rangeOf(body: Body, loop: Loop): readonly Expr[] {
  const whole = descendants(body.value).find((each) => each.kind === "match" && each.span === loop.span);
  const range = (whole?.kind === "match" && loop.source === "for" ? descendants(whole.scrutinee) : []).find(
    ({ ty, kind }) => ty.kind === "adt" && ty.def.name.startsWith("Range") && kind !== "local" && kind !== "call",
  );
  const inclusive = (whole?.kind === "match" ? descendants(whole.scrutinee) : []).find(
    (each) => each.kind === "call" && each.callee.def.name === "new" && spanText(each.span).includes("..="),
  );
  if (range?.kind === "construct") return range.fields.map(({ value }) => value);
  return inclusive?.kind === "call" && loop.source === "for" ? inclusive.args : [];
}

/** What the pattern of a `for` loop binds, as parts of `item`. */
export function itemParts(loop: Loop, item: string): ReadonlyMap<Binding, string> {
  const parts = new Map<Binding, string>();
  const visit = (pattern: Pattern, text: string): void => {
    if (pattern.kind === "bind") parts.set(pattern.binding, text);
    else if (pattern.kind === "deref") visit(pattern.inner, `*${text}`);
    else if (pattern.kind === "tuple") pattern.fields.forEach((field, i) => visit(field, `${atom(text)}.${i}`));
  };
  const [arm] = loop.source === "for" && loop.body.kind === "match" ? loop.body.arms : [];
  const [own] = arm ? patternBindings(arm.pattern) : [];
  for (const block of arm ? descendants(arm.body) : []) {
    for (const each of block.kind === "block" ? block.statements : []) {
      const value = each.kind === "let" ? (each.value?.kind === "borrow" ? each.value.operand : each.value) : undefined;
      if (each.kind === "let" && value?.kind === "local" && value.binding === own) visit(each.pattern, item);
    }
  }
  return parts;
}

/** What the loop branches on, split at `&&`, `||` and `!`, and the truth values that it stores. */
export function testsOf(loop: Loop): readonly Expr[] {
  const split = (test: Expr): readonly Expr[] => {
    if (test.kind === "logical") return [test, ...split(test.left), ...split(test.right)];
    return test.kind === "unary" ? split(test.operand) : [test];
  };
  return descendants(loop.body).flatMap((each) => {
    if (each.kind === "if") return conjuncts(each.condition).flatMap(split);
    return each.kind === "assign" && each.value.ty.kind === "bool" ? split(each.value) : [];
  });
}

export interface Renaming {
  /** Integer variables that stand for an `Int`. */
  readonly integers?: ReadonlyMap<Binding, string>;
  /** Variables that stand for another value of their type. */
  readonly values?: ReadonlyMap<Binding, string>;
}

/** Every method gives `undefined` for code that has no simple counterpart in logic. */
export class Translator {
  /** The variables of the loop's body that are set once. They are not in scope at its head. */
  private readonly definitions = new Map<Binding, Expr>();

  constructor(
    private readonly site: Site,
    private readonly renaming: Renaming = {},
  ) {
    for (const block of descendants(site.loop.body)) {
      for (const each of block.kind === "block" ? block.statements : []) {
        if (each.kind !== "let" || each.pattern.kind !== "bind" || each.pattern.binding.mutable) continue;
        const source = each.value?.kind === "borrow" ? each.value.operand : each.value;
        if (source?.kind === "local" && source.binding.hidden) continue;
        if (each.value) this.definitions.set(each.pattern.binding, each.value);
      }
    }
  }

  /** As `==` compares it: an integer as an `Int`, and anything else as it is. */
  value(expr: Expr): string | undefined {
    const { kind } = peel(expr.ty);
    if (kind === "int") return this.integer(expr);
    return kind === "bool" ? this.formula(expr) : this.place(expr);
  }

  integer(whole: Expr): string | undefined {
    const expr = this.resolved(whole);
    if (expr.kind === "literal") return expr.literal.kind === "int" ? String(expr.literal.value) : undefined;
    if (expr.kind === "const" || expr.kind === "constParam") return `${spanText(expr.span)}@`;
    if (expr.kind === "cast" && expr.operand.ty.kind === "int") return this.integer(expr.operand);
    if (expr.kind === "unary" && expr.op === "-") return this.wrapped(this.integer(expr.operand), (it) => `-${it}`);
    if (expr.kind === "if") return this.choice(expr);
    const renamed = this.renamed(expr);
    if (renamed !== undefined) return renamed;
    const [left, op, right] = operation(expr) ?? [];
    if (left && op && right) return this.arithmetic(this.integer(left), op, this.integer(right));
    const [receiver, other] = expr.kind === "call" ? expr.args : [];
    const method = expr.kind === "call" ? expr.callee.def.name : "";
    if (receiver && method === "len") return this.wrapped(this.place(receiver), (it) => `${it}@.len()`);
    if (receiver && other && (method === "min" || method === "max")) {
      const second = this.integer(other);
      return second && this.wrapped(this.integer(receiver), (it) => `${it}.${method}(${second})`);
    }
    return peel(expr.ty).kind === "int" ? this.wrapped(this.place(expr), (it) => `${it}@`) : undefined;
  }

  arithmetic(left: string | undefined, op: string, right: string | undefined): string | undefined {
    if (!left || !right || !/^[-+*/%]$/.test(op)) return undefined;
    return `${op === "+" || op === "-" ? operand(left, "==") : operand(left, op)} ${op} ${operand(right, op)}`;
  }

  formula(whole: Expr, holds = true): string | undefined {
    const expr = this.resolved(whole);
    if (expr.kind === "literal" && expr.literal.kind === "bool") return String(expr.literal.value === holds);
    if (expr.kind === "unary") return this.formula(expr.operand, !holds);
    if (expr.kind === "logical") {
      const [left, right] = [this.formula(expr.left, holds), this.formula(expr.right, holds)];
      return left && right && `${atom(left)} ${(expr.op === "&&") === holds ? "&&" : "||"} ${atom(right)}`;
    }
    const [left, op = "", right] = operation(expr) ?? [];
    const sign = holds ? op : opposite(op);
    if (left && right && sign && opposite(op)) {
      const model = peel(left.ty).kind === "param" ? ".deep_model()" : "";
      const [a, b] = [this.value(left), this.value(right)];
      return (
        a && b && `${model ? atom(a) : operand(a, op)}${model} ${sign} ${model ? atom(b) : operand(b, op)}${model}`
      );
    }
    return holds ? this.place(expr) : this.wrapped(this.place(expr), (it) => `!${it}`);
  }

  /** With references followed as far as the code follows them. */
  place(whole: Expr): string | undefined {
    const expr = this.resolved(whole);
    const [base, index] = element(expr) ?? [];
    if (base && index) {
      const at = this.integer(index);
      return at && this.wrapped(this.place(base), (it) => `${it}@[${at}]`);
    }
    if (expr.kind === "literal") return spanText(expr.span);
    if (expr.kind === "local") {
      const own = this.site.variables.includes(expr.binding) ? expr.binding.name : undefined;
      return this.renaming.values?.get(expr.binding) ?? own;
    }
    if (expr.kind === "deref") {
      const inner = this.place(expr.operand);
      return inner && (expr.operand.kind === "call" ? inner : `*${inner}`);
    }
    if (expr.kind === "borrow" || expr.kind === "coerce") return this.place(expr.operand);
    if (expr.kind === "call" && expr.args[0] && TRANSPARENT.test(expr.callee.def.name)) return this.place(expr.args[0]);
    if (expr.kind !== "field") return undefined;
    const { ty } = expr.base;
    const name = (ty.kind === "adt" ? ty.def.variants[0]?.fields[expr.index]?.name : undefined) ?? expr.index;
    return this.wrapped(this.place(expr.base), (it) => `${it}.${name}`);
  }

  private choice(expr: Expr & { readonly kind: "if" }): string | undefined {
    const [test, yes, no] = [this.formula(expr.condition), this.value(expr.then), expr.else && this.value(expr.else)];
    return test && yes && no && `if ${test} { ${yes} } else { ${no} }`;
  }

  private renamed(expr: Expr): string | undefined {
    if (expr.kind === "deref" || expr.kind === "borrow") return this.renamed(expr.operand);
    return expr.kind === "local" ? this.renaming.integers?.get(expr.binding) : undefined;
  }

  private resolved(expr: Expr): Expr {
    if (expr.kind === "block" && expr.statements.length === 0 && expr.tail) return this.resolved(expr.tail);
    const definition = expr.kind === "local" ? this.definitions.get(expr.binding) : undefined;
    return definition ? this.resolved(definition) : expr;
  }

  /** `@`, fields and indices see through references, so a leading `*` goes. */
  private wrapped(text: string | undefined, wrap: (inner: string) => string): string | undefined {
    if (text === undefined) return undefined;
    const isPostfix = wrap("_").startsWith("_");
    return wrap(atom(isPostfix ? text.replace(/^\*+/, "") : text));
  }
}
