// Says a pure recursive helper again as a logic function, which a contract may call.
import { nth } from "../../../../shared/src/util";
import { atom, isSequence } from "../../explain/fixes/source";
import type { FnDef } from "../../names/defs";
import { spanText } from "../../syntax/span";
import { printTy } from "../../types/print";
import type { Binding, Body, Expr, Pattern, Statement } from "../../types/tree";
import type { Types } from "../../types/types";
import { bare } from "../guesses/claims";
import { element, operand, operation, opposite } from "../guesses/code";
import { content } from "./places";

/** The code has no counterpart in logic. */
class Untranslatable extends Error {}

function refuse(): never {
  throw new Untranslatable();
}

function braces(text: string): string {
  return `{\n${text.replace(/^/gm, "    ")}\n}`;
}

function choice(test: string, yes: string, no: string): string {
  const isShort = !`${yes}${no}`.includes("\n") && test.length + yes.length + no.length < 50;
  if (isShort) return `if ${test} { ${yes} } else ${no.startsWith("if ") ? no : `{ ${no} }`}`;
  return `if ${test} ${braces(yes)} else ${no.startsWith("if ") ? no : braces(no)}`;
}

function arms(scrutinee: string, cases: readonly (readonly [string, string])[]): string {
  const line = ([pattern, text]: readonly [string, string]): string =>
    `${pattern} => ${text.startsWith("let ") ? braces(text) : `${text},`}`;
  return `match ${scrutinee} ${braces(cases.map(line).join("\n"))}`;
}

function unwrapped(expr: Expr): Expr {
  const inner = bare(expr);
  return inner.kind === "coerce" ? unwrapped(inner.operand) : inner;
}

function nameOf({ name }: Binding): string {
  return name === "self" ? "this" : name;
}

class Translation {
  /** The variables that are an `Int` in the twin. */
  readonly integers = new Set<Binding>();

  constructor(
    private readonly names: ReadonlyMap<FnDef, string>,
    private readonly self: string,
  ) {}

  /** What the function returns from here on. */
  result(whole: Expr): string {
    const expr = unwrapped(whole);
    if (expr.kind === "return") return this.result(expr.value ?? refuse());
    if (expr.kind === "block") return this.rest(expr.statements, expr.tail);
    return this.branches(expr, (part) => this.result(part)) ?? this.value(expr);
  }

  private rest([first, ...others]: readonly Statement[], tail: Expr | undefined): string {
    if (!first) return this.result(tail ?? refuse());
    if (first.kind === "let") {
      const { pattern, value } = first;
      if (pattern.kind !== "bind" || !value || first.else) refuse();
      const text = this.value(value);
      if (content(value.ty).kind === "int") this.integers.add(pattern.binding);
      return `let ${pattern.binding.name} = ${text};\n${this.rest(others, tail)}`;
    }
    const expr = unwrapped(first.expr);
    if (expr.kind === "return") return this.result(expr);
    if (expr.kind !== "if" || expr.else) refuse();
    return this.conditional(expr.condition, this.result(expr.then), this.rest(others, tail));
  }

  private conditional(test: Expr, yes: string, no: string): string {
    if (test.kind !== "let") return choice(this.value(test), yes, no);
    return arms(this.place(test.value), [
      [this.pattern(test.pattern), yes],
      ["_", no],
    ]);
  }

  private branches(expr: Expr, say: (part: Expr) => string): string | undefined {
    if (expr.kind === "if") return this.conditional(expr.condition, say(expr.then), say(expr.else ?? refuse()));
    if (expr.kind !== "match") return undefined;
    if (expr.arms.some(({ guard }) => guard)) refuse();
    if (expr.scrutinee.ty.kind !== "int")
      return arms(
        this.place(expr.scrutinee),
        expr.arms.map(({ pattern, body }) => [this.pattern(pattern), say(body)]),
      );
    const number = this.value(expr.scrutinee);
    const test = (pattern: Pattern): string => {
      if (pattern.kind === "or") return pattern.alternatives.map(test).join(" || ");
      if (pattern.kind !== "range") refuse();
      const { low, high } = pattern;
      return low === high ? `${number} == ${low}` : `${low} <= ${number} && ${number} <= ${high}`;
    };
    const last = nth(expr.arms, -1);
    if (last.pattern.kind !== "wild") refuse();
    return expr.arms
      .slice(0, -1)
      .reduceRight((no, { pattern, body }) => choice(test(pattern), say(body), no), say(last.body));
  }

  private pattern({ span }: Pattern): string {
    return spanText(span).replace(/\bSelf\b/g, this.self);
  }

  private value(whole: Expr): string {
    const expr = unwrapped(whole);
    const isNumber = content(expr.ty).kind === "int";
    const branched = this.branches(expr, (part) => this.value(part));
    if (branched !== undefined) return branched;
    if (expr.kind === "literal") return expr.literal.kind === "int" ? String(expr.literal.value) : spanText(expr.span);
    if (expr.kind === "unary") return `${expr.op}${atom(this.value(expr.operand))}`;
    if (expr.kind === "cast" && isNumber) return this.value(expr.operand);
    if (expr.kind === "logical") {
      const side = (part: Expr): string => (part.kind === "logical" ? atom(this.value(part)) : this.value(part));
      return `${side(expr.left)} ${expr.op} ${side(expr.right)}`;
    }
    const [left, op, right] = operation(expr) ?? [];
    if (left && op && right) {
      if (!opposite(op) && !/^[-+*/%]$/.test(op)) refuse();
      const first = operand(this.value(left), op === "+" || op === "-" ? "==" : op);
      return `${first} ${op} ${operand(this.value(right), op)}`;
    }
    if (expr.kind === "call" && !element(expr)) return this.call(expr);
    if (!isNumber) return this.place(expr);
    if (expr.kind === "deref" || expr.kind === "borrow") return this.value(expr.operand);
    if (expr.kind === "local" && this.integers.has(expr.binding)) return expr.binding.name;
    return `${atom(expr.kind === "const" ? spanText(expr.span) : this.place(expr))}@`;
  }

  private call(expr: Expr & { readonly kind: "call" }): string {
    const {
      callee: { def },
      args,
    } = expr;
    const twin = this.names.get(def);
    if (twin) return `${twin}(${args.map((arg) => this.value(arg)).join(", ")})`;
    const [first, second] = def.crate.isLibrary ? args : [];
    if (first && second && /^(min|max)$/.test(def.name))
      return `${atom(this.value(first))}.${def.name}(${this.value(second)})`;
    if (first && def.name === "len") return `${this.sequence(first)}.len()`;
    return first && def.name === "is_empty" ? `${this.sequence(first)}.len() == 0` : this.place(expr);
  }

  private sequence(expr: Expr): string {
    return isSequence(expr.ty) ? `${atom(this.place(expr).replace(/^[&*]+/, ""))}@` : refuse();
  }

  private place(whole: Expr): string {
    const expr = unwrapped(whole);
    const [base, index] = element(expr) ?? [];
    if (base && index) return `${this.sequence(base)}[${this.value(index)}]`;
    if (expr.kind === "local") return nameOf(expr.binding);
    if (expr.kind === "deref") return `*${this.place(expr.operand)}`;
    if (expr.kind === "tuple") return `(${expr.elements.map((part) => this.place(part)).join(", ")})`;
    if (expr.kind === "field") {
      const { ty } = expr.base;
      const name = (ty.kind === "adt" ? ty.def.variants[0]?.fields[expr.index]?.name : undefined) ?? expr.index;
      return `${atom(this.place(expr.base).replace(/^\*+/, ""))}.${name}`;
    }
    const isView = expr.kind === "call" && /^(as_ref|as_deref|deref)$/.test(expr.callee.def.name);
    if (isView) return this.place(nth(expr.args, 0));
    if (expr.kind !== "borrow" || expr.mutable) refuse();
    // A coercion takes the rest of the way.
    let lent = expr.operand;
    while (lent.kind === "deref") lent = lent.operand;
    return lent.ty.kind === "ref" ? this.place(lent) : `&${this.place(lent)}`;
  }
}

/** The twin of `def` with each set of attributes under which it may be seen to end. `names` has its own name too. */
export function twinTexts(types: Types, def: FnDef, body: Body, names: ReadonlyMap<FnDef, string>): readonly string[] {
  const params = body.params.flatMap((pattern) => (pattern.kind === "bind" ? pattern.binding : []));
  const { result } = types.signature(def);
  const isPure = params.length === body.params.length && !params.some(({ ty }) => ty.kind === "ref" && ty.mutable);
  if (!isPure || (result.kind !== "int" && result.kind !== "bool")) return [];
  const self = def.owner?.kind === "impl" ? printTy(types.implHeader(def.owner).self).replace(/<.*/, "") : "Self";
  const translation = new Translation(names, self);
  const numbers = params.filter(({ ty }) => ty.kind === "int");
  for (const each of numbers) translation.integers.add(each);
  let value: string;
  try {
    value = translation.result(body.value);
  } catch (error) {
    if (error instanceof Untranslatable) return [];
    throw error;
  }
  const generics = types.generics(def).flatMap(({ kind, name }) => (kind === "type" ? name : []));
  const declared = params.map((it) => `${nameOf(it)}: ${numbers.includes(it) ? "Int" : printTy(it.ty)}`);
  const header = `${names.get(def) ?? ""}${generics.length > 0 ? `<${generics.join(", ")}>` : ""}(${declared.join(", ")})`;
  const item = `fn ${header} -> ${result.kind === "int" ? "Int" : "bool"} ${braces(`pearlite! ${braces(value)}`)}`;

  const ends = [
    ...params.flatMap((it) => (isSequence(it.ty) ? `${nameOf(it)}@.len()` : [])),
    ...numbers.map(({ name }) => name),
  ];
  const descents = numbers.flatMap(({ name }) => [
    { variant: name, domain: `0 <= ${name}` },
    ...ends.flatMap((end) => (end === name ? [] : { variant: `${end} - ${name}`, domain: `${name} <= ${end}` })),
  ]);
  const attributes = [
    "",
    ...descents.map(({ variant }) => `#[variant(${variant})]\n`),
    ...descents.map(({ variant, domain }) => `#[requires(${domain})]\n#[variant(${variant})]\n`),
  ];
  return attributes.map((each) => `#[logic]\n${each}${item}`);
}
