// The terms that stand for cells and for what they hold.
import { arg, isOp } from "../../logic/build";
import type { Term } from "../../logic/term";
import { freeVariables } from "../../logic/traverse";
import type { Ty } from "../../types/ty";
import type { Equations } from "./equations";

/** The cell, if the term is its identity. */
export function cellNamed(term: Term): Term | undefined {
  return term.kind === "apply" && term.symbol.name === "cell" && !term.symbol.span ? arg(term) : undefined;
}

/** The `Rc` that a new cell was put in, which is how the user knows it, or else the cell. */
export function handleOf({ values }: Equations, cell: Term): Term {
  for (const [side, equations] of values)
    if (side.kind === "apply" && equations.some(({ value }) => value === cell)) return arg(side);
  return cell;
}

/** A content or a count of which nothing is known but the moment from which it has been so. */
export function asRead(term: Term): { what: string; name: Term; moment: Term; isAtEntry: boolean } | undefined {
  const [name, moment] = term.kind === "apply" && !term.symbol.span ? term.args : [];
  if (term.kind !== "apply" || !name || moment?.kind !== "variable" || !/^(moment|entry)$/.test(moment.name))
    return undefined;
  const what = { strong: "strong_count", weaks: "weak_count" }[term.symbol.name] ?? term.symbol.name;
  return { what, name, moment, isAtEntry: moment.name === "entry" };
}

/** Whether it equates a cell that the function `made` with another such, or with one that it was given. */
export function equatesDistinctCells(term: Term, made: ReadonlySet<Term>, inputs: ReadonlySet<Term>): boolean {
  if (made.size === 0 || !isOp(term, "eq") || arg(term) === arg(term, 1)) return false;
  const isGiven = (name: Term): boolean =>
    cellNamed(name) !== undefined &&
    freeVariables(name).size > 0 &&
    [...freeVariables(name)].every((it) => inputs.has(it) && !it.name.includes("^"));
  return term.args.some((name) => made.has(name)) && term.args.every((name) => made.has(name) || isGiven(name));
}

/** Whether it is one of std's types of these names, or a shared reference to one. */
export function isOneOf(ty: Ty, ...names: readonly string[]): boolean {
  if (ty.kind === "ref") return !ty.mutable && isOneOf(ty.to, ...names);
  return ty.kind === "adt" && ty.def.crate.isLibrary && names.includes(ty.def.name);
}
