// Takes terms apart for display: the borrows within a value, and the conjuncts of a condition.
import { nth } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { arg, isOp, not, select, TRUE } from "../../logic/build";
import type { Constructor, Sort, Term, Variable } from "../../logic/term";
import type { State } from "../../goals/theory/goal";
import type { Local, Place } from "../../mir/mir";
import { builtinOf } from "../../types/lang";
import type { Ty } from "../../types/ty";

export interface BorrowPart {
  /** As a place, such as `r` or `pair.0`. */
  readonly name: string;
  readonly current: Term;
  readonly final: Term;
}

const MAX_DEPTH = 3;
/** Polymorphic recursion makes new sorts for ever. */
const MAX_SORTS = 200;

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
    ctor?.fields.flatMap((_, index) =>
      borrowsIn(`${asReceiver(name)}${fieldAccess(ctor, index)}`, select(ctor, index, value), depth + 1),
    ) ?? []
  );
}

export function asReceiver(text: string): string {
  return /^[-*^!&]/.test(text) ? `(${text})` : text;
}

export function fieldAccess(ctor: Constructor, index: number): string {
  return ctor.sort.role === "enum" && ctor.name === "Some"
    ? ".unwrap()"
    : `.${nth(ctor.fields, index).name.replace(/^\*+/, "")}`;
}

/** The final values of the borrows that a value may own, in whichever variant. */
export function finalsIn(value: Term, depth = 0): readonly Term[] {
  const { sort } = value;
  if (sort.kind !== "data" || depth > MAX_DEPTH || !mayBorrow(sort)) return [];
  const own = asBorrow("", value);
  if (own) return [bare(own.final)];
  return (value.kind === "construct" ? [value.ctor] : sort.constructors).flatMap((ctor) =>
    ctor.fields.flatMap((_, index) => finalsIn(select(ctor, index, value), depth + 1)),
  );
}

export const mayBorrow = derived((sort: Sort): boolean => {
  const reached = new Set([sort]);
  for (const part of reached) {
    if ("element" in part) reached.add(part.element);
    if (part.kind !== "data") continue;
    if (part.role === "borrow") return true;
    if (reached.size > MAX_SORTS) break;
    for (const ctor of part.constructors) for (const field of ctor.fields) reached.add(field.sort);
  }
  return false;
});

/** A shared reference to a borrow, or a snapshot of one, has the sort of the borrow but does not own it. */
export function mayOwnBorrows(ty: Ty): boolean {
  return ty.kind === "ref" ? ty.mutable : builtinOf(ty) !== "snapshot";
}

/** The final values of the borrows that a variable owns. */
export function finalsOf(state: State, local: Local): readonly Term[] {
  const value = mayOwnBorrows(local.ty) ? state.get(local) : undefined;
  return value ? finalsIn(value) : [];
}

/** The value in a place that is reached by fields and pointers alone. */
export function valueAt(state: State, { local, projections }: Place): Term | undefined {
  let value = state.get(local);
  for (const step of projections) {
    if (!value || (step.kind !== "field" && step.kind !== "deref")) return undefined;
    if (step.kind === "deref") {
      if (step.of === "mutable") value = asBorrow("", value)?.current;
      continue;
    }
    const ctor = value.sort.kind === "data" ? value.sort.constructors[step.variant?.index ?? 0] : undefined;
    value = ctor && select(ctor, step.index, value);
  }
  return value;
}

/** The term under the conversions between integer types, and between a vector and its sequence. */
export function bare(term: Term): Term {
  return isOp(term, "wrap") || isOp(term, "unwrap") ? bare(arg(term)) : term;
}

/** The variable that a term is a field of, or is itself. */
export function rootOf(term: Term): Variable | undefined {
  const inner = bare(term);
  return inner.kind === "select" ? rootOf(arg(inner)) : inner.kind === "variable" ? inner : undefined;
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
