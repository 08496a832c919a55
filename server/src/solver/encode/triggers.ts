// Chooses the terms whose matches instantiate a quantifier. A poor choice loses proofs, and is never unsound.
import { nth } from "../../../../shared/src/util";
import { derived } from "../../db/queries";
import { arg, FALSE, forall, isOp, op, sub, type Triggers, variable, ZERO } from "../../logic/build";
import { toClause } from "../../logic/clauses";
import type { Op, Term, Variable } from "../../logic/term";
import {
  bindersOf,
  children,
  freeVariables,
  instantiate,
  mapChildren,
  mentions,
  subterms,
  withArgs,
} from "../../logic/traverse";

const STRONG: ReadonlySet<Op> = new Set([
  "at",
  "get",
  "count",
  "permutation",
  "update",
  "concat",
  "subsequence",
  "set",
]);
/** These occur all over a query, so on a bare binder they are the last resort. */
const WEAK: ReadonlySet<Op> = new Set(["len", "unwrap", "wrap", "singleton"]);
const MOST_TRIGGERS = 6;

function isStrongHead(term: Term): boolean {
  return term.kind === "apply" || (term.kind === "op" && STRONG.has(term.op));
}

export function isHead(term: Term): boolean {
  if (term.kind === "select" || term.kind === "construct") return true;
  return isStrongHead(term) || (term.kind === "op" && WEAK.has(term.op));
}

interface Candidate {
  readonly term: Term;
  readonly covers: readonly Variable[];
  readonly strong: boolean;
}

interface Survey {
  /** Terms that can be matched. Parts come before the terms that hold them. */
  readonly candidates: readonly Candidate[];
  /** Every application that mentions a binder. */
  readonly applications: readonly Term[];
}

function survey(binders: readonly Variable[], roots: readonly Term[]): Survey {
  const candidates: Candidate[] = [];
  const applications: Term[] = [];
  const inner = new Set<Variable>();
  const kinds = new Map<Term, "opaque" | "weak" | "strong">();
  const visit = (term: Term): "opaque" | "weak" | "strong" => {
    if (!mentions(term, binders)) return mentions(term, inner) ? "opaque" : "weak";
    if (term.kind === "variable") return "weak";
    const known = kinds.get(term);
    if (known !== undefined) return known;
    for (const binder of bindersOf(term)) inner.add(binder);
    const parts = children(term).map(visit);
    const matchable = isHead(term) && !parts.includes("opaque");
    const kind = !matchable ? "opaque" : isStrongHead(term) || parts.includes("strong") ? "strong" : "weak";
    if (isHead(term)) applications.push(term);
    if (matchable) {
      const covers = binders.filter((binder) => freeVariables(term).has(binder));
      candidates.push({ term, covers, strong: kind === "strong" });
    }
    kinds.set(term, kind);
    return kind;
  };
  roots.forEach(visit);
  return { candidates, applications };
}

/** The binders that no good trigger could give a value to. */
export function uncovered(binders: readonly Variable[], body: Term): readonly Variable[] {
  const { candidates } = survey(binders, [body]);
  return binders.filter((binder) => !candidates.some(({ strong, covers }) => strong && covers.includes(binder)));
}

export function isValidTrigger(binders: readonly Variable[], trigger: readonly Term[]): boolean {
  const { candidates } = survey(binders, trigger);
  return (
    trigger.every((part) => candidates.some(({ term }) => term === part)) &&
    binders.every((binder) => trigger.some((part) => freeVariables(part).has(binder)))
  );
}

function match(pattern: Term, term: Term, binders: readonly Variable[], values: Map<Term, Term>): boolean {
  if (pattern.kind === "variable" && binders.includes(pattern)) {
    if (!values.has(pattern)) values.set(pattern, term);
    return values.get(pattern) === term;
  }
  if (!mentions(pattern, binders) || !("args" in pattern) || !("args" in term)) return pattern === term;
  if (headOf(pattern) !== headOf(term) || pattern.sort !== term.sort) return false;
  return pattern.args.every((part, index) => match(part, arg(term, index), binders, values));
}

function headOf(term: Term): unknown {
  if (term.kind === "select") return nth(term.ctor.fields, term.index);
  return term.kind === "op" ? term.op : term.kind === "apply" ? term.symbol : "ctor" in term ? term.ctor : term;
}

/** Whether an instance makes a larger term that matches `pattern` again, as `s[i + 1]` does for `s[i]`. */
function feedsItself(pattern: Term, applications: readonly Term[], binders: readonly Variable[]): boolean {
  return applications.some((term) => {
    const values = new Map<Term, Term>();
    if (term === pattern || !match(pattern, term, binders, values)) return false;
    return [...values.values()].some((value) => value.kind !== "variable" && mentions(value, binders));
  });
}

/** Whether `whole` holds a larger term that matches `pattern`. */
export function isFedBy(pattern: Term, whole: Term, binders: readonly Variable[]): boolean {
  const applications = subterms(whole).filter((part) => isHead(part) && mentions(part, binders));
  return feedsItself(pattern, applications, binders);
}

type Quantifier = Extract<Term, { binders: unknown }>;

// The printer asks these of the same axioms for every function.
export const validTriggers = derived((term: Quantifier): Triggers =>
  term.triggers.filter((trigger) => isValidTrigger(term.binders, trigger)),
);

const loopingTriggers = derived(({ binders, body, triggers }: Quantifier): Triggers => {
  return triggers.filter((each) => each.every((part) => isFedBy(part, body, binders)));
});

/** `trigger` is one of the term's own. */
export function mayLoop(term: Quantifier, trigger: readonly Term[]): boolean {
  return loopingTriggers(term).includes(trigger);
}

function contains(whole: Term, part: Term): boolean {
  return whole === part || children(whole).some((child) => contains(child, part));
}

/** Those that hold no smaller candidate with the same binders. */
function smallest(candidates: readonly Candidate[]): readonly Candidate[] {
  const kept: Candidate[] = [];
  for (const candidate of candidates) {
    const subsumes = ({ term, covers }: Candidate): boolean =>
      covers.length === candidate.covers.length && contains(candidate.term, term);
    if (!kept.some(subsumes)) kept.push(candidate);
  }
  return kept;
}

/** Sets of candidates that cover the binders with no member to spare, in the order of the text. */
function covers(binders: readonly Variable[], candidates: readonly Candidate[], most: number): Term[][] {
  const found: Candidate[][] = [];
  let steps = 400;
  const extend = (chosen: readonly Candidate[]): void => {
    if (found.length >= most || steps-- <= 0) return;
    const missing = binders.filter((binder) => !chosen.some((member) => member.covers.includes(binder)));
    if (missing.length === 0) {
      const isSpare = (member: Candidate, all: readonly Candidate[]): boolean =>
        member.covers.every((binder) => all.some((other) => other !== member && other.covers.includes(binder)));
      const needed = chosen.reduce(
        (all, member) => (isSpare(member, all) ? all.filter((m) => m !== member) : all),
        [...chosen],
      );
      if (!found.some((known) => known.every((member) => needed.includes(member)))) found.push(needed);
      return;
    }
    const gain = (candidate: Candidate): number => candidate.covers.filter((b) => missing.includes(b)).length;
    const useful = candidates.filter((candidate) => candidate.covers.includes(nth(missing, 0)));
    for (const candidate of useful.toSorted((a, b) => gain(b) - gain(a))) extend([...chosen, candidate]);
  };
  extend([]);
  return found.map((members) => members.map(({ term }) => term));
}

/** Triggers made of the subterms of `roots`. None when some binder occurs only in arithmetic. */
export function inferTriggers(binders: readonly Variable[], roots: readonly Term[], liberal: boolean): Triggers {
  const { candidates, applications } = survey(binders, roots);
  const strong = candidates.filter((candidate) => candidate.strong);
  const tame = strong.filter(({ term }) => !feedsItself(term, applications, binders));
  const isLeftOut = (binder: Variable): boolean => !strong.some((candidate) => candidate.covers.includes(binder));
  // The negation of an `exists` that is to be proved, for which any value in sight is worth a try.
  const isWitness = roots.length === 1 && toClause(nth(roots, 0)).conclusion === FALSE;
  const weak = smallest(candidates.filter((candidate) => candidate.covers.some(isLeftOut)));
  for (const pool of liberal ? [strong] : [tame, strong]) {
    const usable = [...smallest(pool), ...weak];
    const whole = usable.filter((candidate) => candidate.covers.length === binders.length);
    const partial = usable.filter((candidate) => !whole.includes(candidate));
    const singles = whole.slice(0, 2 * MOST_TRIGGERS).map(({ term }) => [term]);
    // `s[i] <= s[j]` matches only elements that are compared already, where its two parts match any pair.
    const leaves = partial.filter(
      ({ term }) => !partial.some((other) => other.term !== term && contains(term, other.term)),
    );
    const inner = leaves.filter((leaf) => leaf.strong && whole.some(({ term }) => contains(term, leaf.term)));
    const sets =
      singles.length > 0 && !liberal
        ? covers(binders, inner, 1).filter((set) => set.length === 2)
        : covers(binders, partial, liberal ? MOST_TRIGGERS : MOST_TRIGGERS / 2);
    const triggers = [...singles, ...sets];
    if (liberal && isWitness) triggers.push(...covers(binders, smallest(candidates), MOST_TRIGGERS));
    if (triggers.length > 0) return triggers;
  }
  return [];
}

/**
 * The same `forall`, matched by an application whatever its other arguments are: `s[i]` becomes `_[i]`. That reaches an
 * old value of a variable from a goal that speaks only of the new one.
 */
export function loosened(binders: readonly Variable[], body: Term, triggers: Triggers): readonly Term[] {
  const heads = new Set<unknown>();
  return triggers.flatMap(([part, ...others]) => {
    if (part === undefined || others.length > 0 || !("args" in part) || !isStrongHead(part)) return [];
    const args = part.args.map((given) => (mentions(given, binders) ? given : variable("any", given.sort)));
    const extra = args.filter((given): given is Variable => !part.args.includes(given));
    if (extra.length === 0 || heads.has(headOf(part))) return [];
    heads.add(headOf(part));
    return [forall([...binders, ...extra], body, [[withArgs(part, args)]])];
  });
}

/** Triggers that take a binder from a constructor, as `Some(v)` gives `v`, and the others from an application. */
export function byConstructors(binders: readonly Variable[], body: Term): Triggers {
  const partial = survey(binders, [body]).candidates.filter((candidate) => candidate.covers.length < binders.length);
  const usable = smallest(partial.filter(({ term, strong }) => strong || term.kind === "construct"));
  return covers(binders, usable, 2).filter((set) => set.length === 2 && set.some((part) => part.kind === "construct"));
}

/** Triggers close to one that inlining has spoilt, or that leaves out a binder. */
export function repairTrigger(binders: readonly Variable[], trigger: readonly Term[], body: Term): Triggers {
  const covered = binders.filter((binder) => trigger.some((part) => freeVariables(part).has(binder)));
  const others = binders.filter((binder) => !covered.includes(binder));
  const heads = isValidTrigger(covered, trigger) ? [trigger] : inferTriggers(covered, trigger, false);
  const tails = others.length === 0 ? [[]] : inferTriggers(others, [body], false).slice(0, 3);
  return heads.flatMap((head) => tails.map((tail) => [...head, ...tail])).filter((t) => isValidTrigger(binders, t));
}

/** `term` as `sign * binder + rest`. */
function linear(term: Term, binder: Variable): { readonly sign: number; readonly rest: Term } | undefined {
  if (term === binder) return { sign: 1, rest: ZERO };
  if (!freeVariables(term).has(binder)) return { sign: 0, rest: term };
  if (!isOp(term, "add") && !isOp(term, "sub")) return undefined;
  const [a, b] = [linear(arg(term), binder), linear(arg(term, 1), binder)];
  if (a === undefined || b === undefined) return undefined;
  return { sign: term.op === "add" ? a.sign + b.sign : a.sign - b.sign, rest: op(term.op, a.rest, b.rest) };
}

export interface Shifted {
  readonly binders: readonly Variable[];
  readonly body: Term;
  /** The application that has become matchable. */
  readonly anchor: Term;
}

/**
 * Matching cannot solve `s[i + k]` for `i`. Each result says the same as the given `forall`, with `j = i + k` as its
 * binder in place of `i`: the change of variable is a bijection of the integers.
 */
export function shifts(binders: readonly Variable[], body: Term, most: number): readonly Shifted[] {
  const results: Shifted[] = [];
  const tried = new Set<Term>();
  const { applications } = survey(binders, [body]);
  const outer = freeVariables(body);
  for (const application of applications) {
    for (const index of children(application)) {
      if (results.length >= most || tried.has(index) || !(isOp(index, "add") || isOp(index, "sub"))) continue;
      const [binder, ...others] = binders.filter((candidate) => freeVariables(index).has(candidate));
      const form = binder?.sort.kind === "int" && others.length === 0 ? linear(index, binder) : undefined;
      if (binder === undefined || form === undefined || Math.abs(form.sign) !== 1) continue;
      if (!isStrongHead(application) || [...freeVariables(application)].some((free) => !outer.has(free))) continue;
      tried.add(index);
      const fresh = variable(binder.name, binder.sort);
      const original = form.sign === 1 ? sub(fresh, form.rest) : sub(form.rest, fresh);
      const change = (term: Term): Term => instantiate(replace(term, index, fresh), [binder], [original]);
      const renamed = binders.map((other) => (other === binder ? fresh : other));
      results.push({ binders: renamed, body: change(body), anchor: change(application) });
    }
  }
  return results;
}

/** Leaves alone what lies under a binder of a variable of `from`, where the same text means something else. */
function replace(whole: Term, from: Term, to: Term): Term {
  const done = new Map<Term, Term>([[from, to]]);
  const variables = freeVariables(from);
  const visit = (term: Term): Term => {
    let result = done.get(term);
    if (result === undefined) {
      const apart = !mentions(term, variables) || mentions(from, bindersOf(term));
      result = apart ? term : mapChildren(term, visit);
      done.set(term, result);
    }
    return result;
  };
  return visit(whole);
}
