// Reads a struct or a sequence as an earlier one with some of its parts replaced.
import { arg, isOp, op, select } from "../../logic/build";
import { simplify } from "../../logic/simplify";
import type { Term } from "../../logic/term";
import { bare, fieldAccess } from "./parts";

/** The way to the part is made of field accesses, such as `.left`, and of indices. */
export interface Change {
  readonly route: readonly (string | Term)[];
  readonly value: Term;
}

/** The value that this one was made from by writes. */
export function baseOf(whole: Term): Term | undefined {
  const term = bare(whole);
  if (isOp(term, "update")) return baseOf(arg(term)) ?? bare(arg(term));
  if (term.kind !== "construct" || term.ctor.sort.role === "borrow" || term.ctor.sort.role === "tuple")
    return undefined;
  const from = (part: Term | undefined, index: number): Term | undefined =>
    part?.kind === "select" && part.ctor === term.ctor && part.index === index ? arg(part) : undefined;
  const sources = term.args.length > 1 ? term.args.flatMap((part, index) => from(part, index) ?? []) : [];
  const count = (source: Term): number => sources.filter((other) => other === source).length;
  const [copied] = sources.toSorted((a, b) => count(b) - count(a));
  return copied ?? term.args.map((part, index) => from(baseOf(part), index)).find((base) => base);
}

/** More writes to one sequence are counted rather than listed. */
export const MAX_WRITES = 16;

/** How many elements have been written, one after the other, since `base` if that is among the steps. */
export function writesIn(whole: Term, base?: Term): number {
  let count = 0;
  for (let term = bare(whole); term !== base && isOp(term, "update"); term = bare(arg(term))) count++;
  return count;
}

/** The writes that make `whole` of `base`, in order. One with an empty route replaces everything. */
export function changesFrom(base: Term, whole: Term, route: Change["route"] = []): readonly Change[] {
  const [old, term] = [bare(base), bare(whole)];
  if (old === term) return [];
  const replaced = [{ route, value: whole }];
  if (writesIn(term, old) > MAX_WRITES) return replaced;
  if (isOp(term, "update")) {
    const [sequence, index] = [arg(term), arg(term, 1)];
    const earlier = changesFrom(base, sequence, route);
    const overwrites = isOp(old, "update") && arg(old, 1) === index && bare(arg(old)) === bare(sequence);
    if (overwrites) return changesFrom(arg(old, 2), arg(term, 2), [...route, index]);
    if (earlier.some((change) => change.route.length === route.length)) return replaced;
    const last = changesFrom(simplify(op("at", sequence, index)), arg(term, 2), [...route, index]);
    // A write of the whole element hides the earlier writes to it.
    const isHidden = (change: Change): boolean =>
      change.route[route.length] === index && last[0]?.route.length === route.length + 1;
    return [...earlier.filter((change) => !isHidden(change)), ...last];
  }
  if (term.kind !== "construct" || old.sort !== term.sort || term.ctor.sort.role === "borrow") return replaced;
  const { ctor } = term;
  if (old.kind === "construct" && old.ctor !== ctor) return replaced;
  const changes = term.args.flatMap((part, index) =>
    changesFrom(select(ctor, index, old), part, [...route, fieldAccess(ctor, index)]),
  );
  // Where nothing is left of the old value, it need not even be of this variant.
  const isAllNew =
    changes.length === term.args.length && changes.every((change) => change.route.length === route.length + 1);
  const isWrapper = ctor.sort.role === "struct" && term.args.length === 1;
  return isAllNew && !isWrapper ? replaced : changes;
}
