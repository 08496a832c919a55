// Turns Spacer's definition of a relation into Pearlite, one clause for each conjunct.
import { nth } from "../../../../shared/src/util";
import { atom } from "../../explain/fixes/source";
import { itemsOf, type Sexpr } from "../../solver/search/sexpr";
import type { HornDefinition } from "../../solver/solver";
import { relation } from "../guesses/linear";

export interface Named {
  readonly text: string;
  readonly isFlag: boolean;
}

/** The factor of each text. That of the empty one is the constant. */
type Sum = ReadonlyMap<string, bigint>;

/** A conjunction of disjunctions of literals, each with its negation. */
type Clauses = readonly (readonly (readonly [holds: string, fails: string])[])[];

const [TRUE, FALSE]: readonly [Clauses, Clauses] = [[], [[]]];
const MOST_CLAUSES = 64;

class Unreadable extends Error {}

function unreadable(): never {
  throw new Unreadable();
}

function combined(...parts: readonly (readonly [bigint, Sum])[]): Sum {
  const sum = new Map<string, bigint>();
  for (const [by, part] of parts) for (const [text, factor] of part) sum.set(text, (sum.get(text) ?? 0n) + by * factor);
  return sum;
}

function said(sum: Sum, op: "==" | "<=", more = 0n): string {
  const terms = [...sum].flatMap(([text, factor]) => (text === "" ? [] : [[factor, { text }] as const]));
  return relation(terms, (sum.get("") ?? 0n) + more, op);
}

function either(parts: readonly Clauses[]): Clauses {
  return parts.reduce((all, part) => {
    if (all.length * part.length > MOST_CLAUSES) unreadable();
    return all.flatMap((a) => part.map((b) => [...a, ...b]));
  }, FALSE);
}

class Reader {
  constructor(
    private readonly reached: string,
    private readonly names: ReadonlyMap<Sexpr, Named>,
  ) {}

  formula(expression: Sexpr, holds: boolean): Clauses {
    if (expression === "true" || expression === this.reached || expression === "false")
      return holds === (expression !== "false") ? TRUE : FALSE;
    const literal = (yes: string, no: string): Clauses => [[holds ? [yes, no] : [no, yes]]];
    const named = this.names.get(expression);
    if (named) return literal(named.text, `!${named.text}`);
    const [op, ...args] = itemsOf(expression);
    const [a = "", b = "", c = ""] = args;
    if (op === "not") return this.formula(a, !holds);
    if (op === "and" || op === "or") {
      const parts = args.map((part) => this.formula(part, holds));
      return (op === "and") === holds ? parts.flat() : either(parts);
    }
    if (op === "=>") return this.formula(["or", ["not", a], b], holds);
    if (op === "ite") return this.formula(["and", ["=>", a, b], ["or", a, c]], holds);
    if (op === "=" && this.isFormula(a)) return this.formula(["ite", a, b, ["not", b]], holds);
    if (op === ">=" || op === ">") return this.formula([op === ">" ? "<" : "<=", b, a], holds);
    if (op === "<") return this.formula(["<=", b, a], !holds);
    const gap = combined([1n, this.sum(a)], [-1n, this.sum(b)]);
    if (op === "=") return literal(said(gap, "=="), said(gap, "==").replace(" == ", " != "));
    return op === "<=" ? literal(said(gap, "<="), said(combined([-1n, gap]), "<=", 1n)) : unreadable();
  }

  private isFormula(expression: Sexpr): boolean {
    const [op] = itemsOf(expression);
    if (typeof op === "string") return !["+", "-", "*", "mod", "div"].includes(op);
    return expression === this.reached || this.names.get(expression)?.isFlag === true;
  }

  private sum(expression: Sexpr): Sum {
    if (typeof expression === "string") {
      const text = this.names.get(expression)?.text;
      return new Map([text ? [text, 1n] : /^\d+$/.test(expression) ? ["", BigInt(expression)] : unreadable()]);
    }
    const [op, ...args] = expression;
    const parts = args.map((part) => this.sum(part));
    if (op === "+") return combined(...parts.map((part) => [1n, part] as const));
    if (op === "-") return combined(...parts.map((part, i) => [i === 0 && parts.length > 1 ? 1n : -1n, part] as const));
    const constant = (part: Sum): bigint => (part.size === 1 ? part.get("") : undefined) ?? unreadable();
    if (op === "*") return combined([constant(nth(parts, 0)), nth(parts, 1)]);
    if (op !== "mod" && op !== "div") unreadable();
    const [plus, minus] = said(nth(parts, 0), "==").split(" == ");
    const dividend = atom(minus === "0" ? `${plus}` : `${plus} - ${atom(minus ?? "")}`);
    return new Map([[`${dividend}.${op === "mod" ? "rem" : "div"}_euclid(${constant(nth(parts, 1))})`, 1n]]);
  }
}

/** `args` are those after the first, which says that the place was reached. A part that cannot be said is left out. */
export function conjunctsIn({ params, body }: HornDefinition, args: readonly Named[]): readonly string[] {
  const reader = new Reader(nth(params, 0), new Map(args.map((named, index) => [nth(params, index + 1), named])));
  const parts = itemsOf(body)[0] === "and" ? itemsOf(body).slice(1) : [body];
  const clauses = parts.flatMap((part) => {
    try {
      return reader.formula(part, true);
    } catch (error) {
      if (error instanceof Unreadable) return [];
      throw error;
    }
  });
  const texts = clauses.map((literals) => {
    // The simplest tests read best as the premise.
    const sorted = [...new Map(literals)].sort(([a], [b]) => a.length - b.length);
    const premise = sorted.slice(0, -1).map(([, fails]) => fails);
    const claim = sorted.at(-1)?.[0] ?? "false";
    return premise.length > 0 ? `${premise.join(" && ")} ==> ${claim}` : claim;
  });
  return [...new Set(texts)].sort((a, b) => a.length - b.length);
}
