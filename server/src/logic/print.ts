// Prints terms as Pearlite, with the user's names and no more parentheses than the grammar needs.
import { INT_TYPES } from "../../../shared/src/integers";
import { nth, unreachable } from "../../../shared/src/util";
import { arg, isOp, literalValue, type OpTerm } from "./build";
import type { Constructor, Op, Term, Variable } from "./term";
import { freeVariables } from "./traverse";

export interface PrintOptions {
  /** Text that stands for a term, such as `old(n)` for an input. */
  readonly nameOf?: (term: Term) => string | undefined;
  /** Leaves out `@` and the conversions between integer types, as in `old(n) + 1`. The default is to show them. */
  readonly plain?: boolean;
  /** About how many nodes to print before `..` stands for the rest. Sharing can make a small term huge as text. */
  readonly limit?: number;
}

// Binding strength, weakest first.
const BINDER = 0;
const IMPLIES = 1;
const OR = 2;
const AND = 3;
const COMPARE = 4;
const SUM = 9;
const PRODUCT = 10;
const CAST = 11;
const PREFIX = 12;
const POSTFIX = 13;

type Printed = readonly [text: string, strength: number];

const INFIX: Partial<Record<Op, Printed>> = {
  or: ["||", OR],
  and: ["&&", AND],
  eq: ["==", COMPARE],
  feq: ["==", COMPARE],
  lt: ["<", COMPARE],
  flt: ["<", COMPARE],
  le: ["<=", COMPARE],
  fle: ["<=", COMPARE],
  bitOr: ["|", 5],
  bitXor: ["^", 6],
  bitAnd: ["&", 7],
  shl: ["<<", 8],
  shr: [">>", 8],
  add: ["+", SUM],
  fadd: ["+", SUM],
  sub: ["-", SUM],
  fsub: ["-", SUM],
  mul: ["*", PRODUCT],
  fmul: ["*", PRODUCT],
  div: ["/", PRODUCT],
  fdiv: ["/", PRODUCT],
  rem: ["%", PRODUCT],
};

const NEGATED: Partial<Record<Op, string>> = { eq: "!=", lt: ">=", le: ">" };

const METHODS: Partial<Record<Op, string>> = {
  ediv: "div_euclid",
  emod: "rem_euclid",
  rotl: "rotate_left",
  rotr: "rotate_right",
  countOnes: "count_ones",
  leadingZeros: "leading_zeros",
  trailingZeros: "trailing_zeros",
  update: "set",
  permutation: "permutation_of",
};

const LIMITS = new Map<bigint, string>(
  (["u32", "i32", "i64", "usize", "u128", "i128"] as const).flatMap((name) => {
    const { min, max } = INT_TYPES[name];
    return min === 0n ? [[max, `${name}::MAX`] as const] : [[max, `${name}::MAX`] as const, [min, `${name}::MIN`]];
  }),
);

export function printTerm(term: Term, options: PrintOptions = {}): string {
  return new Printer(options).at(term, BINDER);
}

/** A float literal, from its bits. */
export function printFloat(bits: bigint, width: 32 | 64): string {
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, bits);
  const value = width === 32 ? view.getFloat32(4) : view.getFloat64(0);
  if (Number.isNaN(value)) return `f${width}::NAN`;
  if (!Number.isFinite(value)) return `f${width}::${value < 0 ? "NEG_" : ""}INFINITY`;
  let shortest = value;
  for (let digits = 9; width === 32 && digits > 0; digits--) {
    if (Math.fround(Number(value.toPrecision(digits))) === value) shortest = Number(value.toPrecision(digits));
  }
  const text = Object.is(value, -0) ? "-0" : String(shortest);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

export function printChar(code: bigint): string {
  const char = String.fromCodePoint(Number(code));
  if (char === "'" || char === "\\") return `'\\${char}'`;
  return /[\p{L}\p{N}\p{P}\p{S} ]/u.test(char) ? `'${char}'` : `'\\u{${code.toString(16)}}'`;
}

/** A constructor applied to fields that are printed already. */
export function printConstructor(ctor: Constructor, fields: readonly string[]): string {
  const list = fields.join(", ");
  if (ctor.sort.role === "tuple") return fields.length === 1 ? `(${list},)` : `(${list})`;
  if (ctor.sort.role === "borrow") return `&mut { *: ${nth(fields, 0)}, ^: ${nth(fields, 1)} }`;
  if (fields.length === 0) return ctor.name;
  if (ctor.fields[0]?.name === "0") return `${ctor.name}(${list})`;
  return `${ctor.name} { ${fields.map((field, index) => `${nth(ctor.fields, index).name}: ${field}`).join(", ")} }`;
}

/** The elements of a sequence that is spelled out. */
function elementsOf(seq: Term, room = 1000): readonly Term[] | undefined {
  if (isOp(seq, "empty") || isOp(seq, "singleton")) return seq.args;
  if (!isOp(seq, "concat") || room <= 0) return undefined;
  const left = elementsOf(arg(seq), room - 1);
  const right = left && elementsOf(arg(seq, 1), room - left.length);
  return left && right && [...left, ...right];
}

class Printer {
  private room: number;
  private readonly bound = new Map<Variable, string>();

  constructor(private readonly options: PrintOptions) {
    this.room = options.limit ?? 2000;
  }

  at(term: Term, strength: number): string {
    const [text, own] = this.print(term);
    return own < strength ? `(${text})` : text;
  }

  private list(terms: readonly Term[]): string {
    return terms.map((term) => this.at(term, BINDER)).join(", ");
  }

  private method(name: string, args: readonly Term[]): Printed {
    return [`${this.at(nth(args, 0), POSTFIX)}.${name}(${this.list(args.slice(1))})`, POSTFIX];
  }

  private infix(args: readonly Term[], [sign, strength]: Printed): Printed {
    const parts = args.map((part, index) => {
      // Rust reads the `<` of `x as u8 < y` as the start of generic arguments.
      if (index === 0 && sign.startsWith("<")) {
        const text = this.at(part, strength + 1);
        return / as \w+$/.test(text) ? `(${text})` : text;
      }
      return this.at(part, index === 0 && strength !== COMPARE ? strength : strength + 1);
    });
    return [parts.join(` ${sign} `), strength];
  }

  private print(term: Term): Printed {
    if (this.room-- <= 0) return ["..", POSTFIX];
    const name = this.options.nameOf?.(term);
    if (name !== undefined) return named(name);
    switch (term.kind) {
      case "variable":
        return named(this.bound.get(term) ?? term.name);
      case "bool":
        return [String(term.value), POSTFIX];
      case "int": {
        const limit = LIMITS.get(term.value);
        return named(limit === undefined ? String(term.value) : this.options.plain ? limit : `${limit}@`);
      }
      case "op":
        return this.operator(term);
      case "apply":
        return this.application(term);
      case "construct": {
        const fields = term.args.map((field) => this.at(field, BINDER));
        return [printConstructor(term.ctor, fields), POSTFIX];
      }
      case "select": {
        const { ctor, index } = term;
        if (ctor.sort.role === "borrow" && index < 2) return [`${"*^"[index]}${this.at(arg(term), PREFIX)}`, PREFIX];
        const field = nth(ctor.fields, index).name;
        if (ctor.sort.role !== "enum") return [`${this.at(arg(term), POSTFIX)}.${field}`, POSTFIX];
        if (ctor.name === "Some") return this.method("unwrap_logic", term.args);
        return [`(${this.at(arg(term), CAST)} as ${ctor.name}).${field}`, POSTFIX];
      }
      case "is": {
        const { name, fields } = term.ctor;
        if (fields.length === 0) return [`${this.at(arg(term), COMPARE + 1)} == ${name}`, COMPARE];
        return [`matches!(${this.list(term.args)}, ${name}${fields[0]?.name === "0" ? "(..)" : " { .. }"})`, POSTFIX];
      }
      case "forall":
      case "exists":
        return this.binding(term.binders, term.body, (binders) => `${term.kind}<${binders}>`);
      case "lambda":
        return this.binding([term.binder], term.body, (binder) => `|${binder}|`);
      default:
        return unreachable(term);
    }
  }

  private binding(binders: readonly Variable[], body: Term, head: (binders: string) => string): Printed {
    const outer = new Map(this.bound);
    const declared = binders.map((binder) => {
      const taken = new Set(
        [...freeVariables(body)].map((free) => this.bound.get(free) ?? (binders.includes(free) ? "" : free.name)),
      );
      let name = binder.name;
      for (let suffix = 2; taken.has(name); suffix++) name = `${binder.name}${suffix}`;
      this.bound.set(binder, name);
      return `${name}: ${binder.sort.name}`;
    });
    const text = `${head(declared.join(", "))} ${this.at(body, BINDER)}`;
    this.bound.clear();
    for (const [binder, name] of outer) this.bound.set(binder, name);
    return [text, BINDER];
  }

  private application({ symbol, args }: Extract<Term, { kind: "apply" }>): Printed {
    const { notation, name } = symbol;
    if (notation === "constant" && args.length === 0) return [name, POSTFIX];
    if (notation === "method" && args.length > 0) return this.method(name, args);
    if (notation === "view" && args.length === 1) return [`${this.at(nth(args, 0), POSTFIX)}@`, POSTFIX];
    if (notation === "index" && args.length === 2) return this.index(args);
    if ((notation === "<" || notation === "<=") && args.length === 2) return this.infix(args, [notation, COMPARE]);
    return [`${name}(${this.list(args)})`, POSTFIX];
  }

  private index(args: readonly Term[]): Printed {
    return [`${this.at(nth(args, 0), POSTFIX)}[${this.list(args.slice(1))}]`, POSTFIX];
  }

  private operator(term: OpTerm): Printed {
    const infix = INFIX[term.op];
    if (infix !== undefined) return this.infix(term.args, infix);
    const elements = elementsOf(term);
    if (elements !== undefined) {
      return [elements.length === 0 ? "Seq::empty()" : `seq![${this.list(elements)}]`, POSTFIX];
    }
    const first = arg(term);
    switch (term.op) {
      case "not": {
        const sign = first.kind === "op" ? NEGATED[first.op] : undefined;
        if (sign !== undefined && first.kind === "op") return this.infix(first.args, [sign, COMPARE]);
        if (first.kind === "is" && first.ctor.fields.length === 0) {
          return [`${this.at(arg(first), COMPARE + 1)} != ${first.ctor.name}`, COMPARE];
        }
        return [`!${this.at(first, PREFIX)}`, PREFIX];
      }
      case "bitNot":
        return [`!${this.at(first, PREFIX)}`, PREFIX];
      case "neg":
      case "fneg":
        return [`-${this.at(first, PREFIX)}`, PREFIX];
      case "implies":
        return [`${this.at(first, OR)} ==> ${this.at(arg(term, 1), IMPLIES)}`, IMPLIES];
      case "ite": {
        const [yes, no] = [arg(term, 1), arg(term, 2)];
        const head = `if ${this.at(first, OR)} { ${this.at(yes, BINDER)} }`;
        const rest = this.at(no, BINDER);
        return [`${head} else ${isOp(no, "ite") && rest.startsWith("if ") ? rest : `{ ${rest} }`}`, BINDER];
      }
      case "toReal":
        return [`Real::from_int(${this.list(term.args)})`, POSTFIX];
      case "unwrap":
        return this.options.plain ? this.print(first) : [`${this.at(first, POSTFIX)}@`, POSTFIX];
      case "wrap":
        return this.wrapped(term);
      case "truncate":
        return [`${this.at(first, CAST)} as ${term.sort.name}`, CAST];
      case "floatOfBits":
        return named(printFloat(literalValue(first) ?? 0n, term.sort.name === "f32" ? 32 : 64));
      case "get":
        // The library's finite sets and maps are read through their contents, which the user never sees.
        if (first.kind !== "apply" || first.symbol.name !== "contents_logic") return this.method("get", term.args);
        return this.method(term.sort.kind === "bool" ? "contains" : "get", [arg(first), arg(term, 1)]);
      case "at":
        return this.index(term.args);
      case "concat":
        if (!isOp(arg(term, 1), "singleton")) return this.method("concat", term.args);
        return this.method("push_back", [first, ...(elementsOf(arg(term, 1)) ?? [])]);
      default:
        return this.method(METHODS[term.op] ?? term.op, term.args);
    }
  }

  private wrapped(term: OpTerm): Printed {
    const [inner, value] = [arg(term), literalValue(term)];
    if (term.sort.kind === "sized") {
      const elements = elementsOf(inner);
      return elements === undefined ? this.print(inner) : [`[${this.list(elements)}]`, POSTFIX];
    }
    if (value !== undefined && term.sort.kind === "machine") {
      const { name, min, max } = term.sort.type;
      if (LIMITS.has(value) && (value === min || value === max)) return named(`${name}::${value < 0n ? "MIN" : "MAX"}`);
      return named(this.options.plain ? String(value) : `${value}${name}`);
    }
    if (value !== undefined) return [printChar(value), POSTFIX];
    // A fresh machine integer is an `int` variable in range, and has the name of the program's variable.
    if (this.options.plain || inner.kind === "variable") return this.print(inner);
    return [`${this.at(inner, CAST)} as ${term.sort.name}`, CAST];
  }
}

/** A name may be a place such as `*x`, which binds less tightly than a field access. */
function named(name: string): Printed {
  return [name, /^[-*^!&]/.test(name) ? PREFIX : /^[^(]* /.test(name) ? BINDER : POSTFIX];
}
