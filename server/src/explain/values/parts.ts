// Takes terms apart for display: the borrows within a value, and the conjuncts of a condition.
import { nth } from "../../../../shared/src/util";
import { isOp, not, select, TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";

export interface BorrowPart {
  /** As a place, such as `r` or `pair.0`. */
  readonly name: string;
  readonly current: Term;
  readonly final: Term;
}

const MAX_DEPTH = 3;

export function asBorrow(name: string, value: Term): BorrowPart | undefined {
  const { sort } = value;
  if (sort.kind !== "data" || sort.role !== "borrow") return undefined;
  const ctor = nth(sort.constructors, 0);
  return { name, current: select(ctor, 0, value), final: select(ctor, 1, value) };
}

/** The value itself if it is a borrow, and those in its fields. Those behind an enum count if the variant is known. */
export function borrowsIn(name: string, value: Term, depth = 0): readonly BorrowPart[] {
  const { sort } = value;
  if (sort.kind !== "data" || depth > MAX_DEPTH) return [];
  const own = asBorrow(name, value);
  if (own) return [own, ...(asBorrow(name, own.current) ? borrowsIn(`*${name}`, own.current, depth + 1) : [])];
  const ctor = value.kind === "construct" ? value.ctor : sort.role === "enum" ? undefined : sort.constructors[0];
  return (
    ctor?.fields.flatMap((field, index) =>
      borrowsIn(`${/^[*^]/.test(name) ? `(${name})` : name}.${field.name}`, select(ctor, index, value), depth + 1),
    ) ?? []
  );
}

/** A borrow is shown as its two values, and anything else as it is, with the final values of the borrows in it. */
export function shownParts(name: string, value: Term): readonly (readonly [name: string, term: Term])[] {
  const borrow = asBorrow(name, value);
  if (!borrow) return [[name, value], ...borrowsIn(name, value).map((part) => [`^${part.name}`, part.final] as const)];
  return [...shownParts(`*${name}`, borrow.current), [`^${name}`, borrow.final]];
}

export function andParts(term: Term): readonly Term[] {
  return term === TRUE ? [] : isOp(term, "and") ? term.args.flatMap(andParts) : [term];
}

/** What `condition` says beyond `known`, or `undefined` when the two plainly exclude each other. */
export function beyond(condition: readonly Term[], known: ReadonlySet<Term>): readonly Term[] | undefined {
  return condition.some((part) => known.has(not(part))) ? undefined : condition.filter((part) => !known.has(part));
}
