// What the parts of the generator share: the choices of one program, and what may be used at one place in it. Only
// types have to be right, since rustc says what a program means.
import { must } from "../../../../shared/src/util";
import { Random } from "../scope";

export const THEMES = [
  "temporaries",
  "destructors",
  "closures",
  "patterns",
  "traits",
  "macros",
  "shadowing",
  "iterators",
] as const;
export type Theme = (typeof THEMES)[number];

/** A variable that holds values with destructors. */
export interface Owner {
  readonly name: string;
  readonly kind: "single" | "tuple" | "pair" | "packed" | "one" | "option" | "box" | "array";
  /** Whether some part of it may have been moved. */
  spent: boolean;
}

export interface Place {
  /** How many more levels may be nested. */
  readonly depth: number;
  /** The `u32` variables that may be read, and those that may be assigned. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  readonly owners: readonly Owner[];
  /** The owners that may be moved from or assigned: not those from outside a loop or a guard. */
  readonly movable: readonly Owner[];
  /** Each makes a jump, which may carry the value. */
  readonly exits: readonly ((value: string) => string)[];
  readonly inClosure: boolean;
}

export type Choice = readonly [weight: number, make: () => string | undefined];

/** The constructs of one theme. An expression is a `u32`, and a statement comes with the place that follows it. */
export interface Grammar {
  readonly expressions: (w: Writer, at: Place) => readonly Choice[];
  readonly statements?: (w: Writer, at: Place, after: (place: Place) => void) => readonly Choice[];
}

export abstract class Writer {
  readonly random: Random;
  /** Declarations that go before the function. */
  readonly items: string[] = [];
  private numbers = 0;

  constructor(
    seed: number,
    readonly edition: number,
  ) {
    this.random = new Random(Math.imul(seed, 0x9e3779b1));
  }

  /** An expression of the type `u32`, one level below `at`. It can stand as an operand. */
  abstract int(at: Place): string;
  abstract bool(at: Place): string;
  /** Some statements, then what `tail` gives for the place after them. */
  abstract body(at: Place, tail?: (at: Place) => string): string;

  /** A number that nothing else in the program has. */
  fresh(): number {
    return ++this.numbers;
  }

  pick<T>(items: readonly T[]): T {
    return must(this.maybe(items), "something to pick");
  }

  maybe<T>(items: readonly T[]): T | undefined {
    return items[this.random.below(items.length)];
  }

  oneOf(...makers: readonly (() => string | undefined)[]): string {
    return must(this.random.attempt(makers.map((make) => [1, make] as const)), "a choice that applies");
  }

  some(least: number, most: number, make: () => string): string[] {
    return Array.from({ length: least + this.random.below(most - least + 1) }, make);
  }

  /** A new value with a destructor. */
  loud(): string {
    return `D(${this.fresh()})`;
  }

  /** A point at which the run and the proof are compared. Goals within a closure are not stated where they stand. */
  point(at: Place): string {
    return at.inClosure ? `${this.random.below(9)}u32` : `at(${this.fresh()})`;
  }
}

/** `at`, with the names bound anew to values that can only be read. */
export function binding(at: Place, names: readonly string[]): Place {
  return { ...at, reads: [...new Set([...at.reads, ...names])], writes: at.writes.filter((it) => !names.includes(it)) };
}

/** `at`, with the names out of reach, as while they are borrowed. */
export function hiding(at: Place, names: readonly string[]): Place {
  const free = (name: string): boolean => !names.includes(name);
  return { ...at, reads: at.reads.filter(free), writes: at.writes.filter(free) };
}

/** The inside of something that may run more than once. */
export function repeated(at: Place): Place {
  return { ...at, movable: [], owners: at.owners.filter(({ spent }) => !spent) };
}

export function mixed(values: readonly string[]): string {
  return values.length === 0 ? "0u32" : values.reduce((all, value) => `mix(${all}, ${value})`);
}
