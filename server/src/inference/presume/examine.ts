// Finds out which presumptions one function fails to prove, and which of its goals they close.
import { SAFETY } from "../../explain/fixes/precondition";
import { isSequence, peel } from "../../explain/fixes/source";
import { queryOf } from "../../explain/queries";
import { passable } from "../../goals/exec/panics";
import { generateGoals } from "../../goals/generate";
import type { AddedInvariant, Additions, Presumption } from "../../goals/theory/additions";
import type { Goal, GoalKind, Obligations } from "../../goals/theory/goal";
import { FALSE, TRUE } from "../../logic/build";
import type { FnSymbol, Term } from "../../logic/term";
import { instantiate, mapChildren } from "../../logic/traverse";
import type { FnDef } from "../../names/defs";
import { callersOf } from "../../rules/sight";
import { bodySites, contractSites } from "../../rules/sites";
import type { Query } from "../../solver/solver";
import { attempt } from "../../syntax/diagnostic";
import type { Types } from "../../types/types";
import { readAt } from "../bench";
import type { Effort } from "../houdini";
import { type Site, sitesOf, snapshotsOf } from "../sites";
import { receiverOf } from "./holders";

/** No use of a presumption comes after these. */
const UNUSED: ReadonlySet<GoalKind> = new Set(["postcondition", "variant", "refinement"]);
const ENTRY: ReadonlySet<string> = new Set(["typing", "requires", "type-invariant"]);
const DEEPEST_INVARIANT = 3;

export interface Examiner {
  readonly types: Types;
  step<T>(work: () => T): Promise<T>;
  proves(query: Query, effort: Effort): Promise<boolean>;
}

/** The goals of a function under some presumptions. */
export interface Examination {
  readonly def: FnDef;
  readonly obligations: Obligations;
  readonly marks: ReadonlyMap<FnSymbol, Presumption>;
}

/** Only a panic is put down to what the function was not told. A contract that fails is the function's own matter. */
export function isWantOfPresumption({ kind, open, added, clause }: Goal): boolean {
  return (SAFETY.has(kind) || kind === "assertion") && !open && !added && !clause;
}

/** The claim with `true` for the presumptions that are not wanted. The others that it has are added to `found`. */
function narrowed(
  claim: Term,
  marks: Examination["marks"],
  isWanted: (one: Presumption) => boolean,
  found = new Set<Presumption>(),
): Term {
  const visit = (term: Term, depth: number): Term => {
    if (term.kind !== "apply") return mapChildren(term, (part) => visit(part, depth));
    const definition = term.symbol.name === "inv" && depth > 0 ? term.symbol.meaning.definition : undefined;
    if (definition) return visit(instantiate(definition.body, definition.params, term.args), depth - 1);
    const one = marks.get(term.symbol);
    if (one && isWanted(one)) found.add(one);
    return one && !isWanted(one) ? TRUE : term;
  };
  return visit(claim, DEEPEST_INVARIANT);
}

/** What a loop most often has to keep for a use after it or within it: the presumptions themselves, and lengths. */
function framesAt(types: Types, def: FnDef, site: Site, assumed: readonly Presumption[]): readonly AddedInvariant[] {
  const receiver = receiverOf(types, def)?.def;
  const lengths = [...site.before].flatMap(([{ name, ty }, { binding }]) => {
    const inner = peel(ty);
    const fields = inner.kind === "adt" && !inner.def.crate.isLibrary ? (inner.def.variants[0]?.fields ?? []) : [];
    const paths = isSequence(ty)
      ? [""]
      : fields.flatMap((it) => (isSequence(types.fieldType(it)) ? `.${it.name}` : []));
    return paths.map((path) => `${name}${path}@.len() == ${binding.name}${path}@.len()`);
  });
  const changed = new Set([...site.changed].map(({ name }) => name));
  const kept = assumed.flatMap(({ holder, text }) =>
    (holder === def || holder === receiver) && text.split(/\W+/).some((word) => changed.has(word)) ? text : [],
  );
  return [...new Set([...lengths, ...kept])].flatMap((text) => {
    const expr = readAt(types, def, site, text);
    // Its goals are known by this span.
    return expr ? { loop: site.loop.span, expr, span: { ...site.keyword } } : [];
  });
}

function generate(
  types: Types,
  def: FnDef,
  all: readonly Presumption[],
  additions: Additions,
): Examination | undefined {
  const marks = new Map<FnSymbol, Presumption>();
  const obligations = attempt(() => generateGoals(types, def, { additions, presumed: { all, marks } }));
  return obligations && { def, obligations, marks };
}

/** With the loop invariants that are `given`, or else with those frames that hold. Undefined if it is refused. */
export async function examine(
  examiner: Examiner,
  def: FnDef,
  assumed: readonly Presumption[],
  given?: Additions,
): Promise<Examination | undefined> {
  const { types } = examiner;
  if (given) return examiner.step(() => generate(types, def, assumed, given));
  const sites = await examiner.step(() => {
    const body = attempt(() => types.body(def));
    return body ? sitesOf(types, def, body) : [];
  });
  let frames = await examiner.step(() => sites.flatMap((site) => framesAt(types, def, site, assumed)));
  for (;;) {
    const invariants = frames;
    const additions = { snapshots: snapshotsOf(sites), invariants };
    const found = await examiner.step(() => generate(types, def, assumed, additions));
    const own = found?.obligations.goals.filter((goal) => invariants.some(({ span }) => span === goal.span)) ?? [];
    const failed = found ? await unproved(examiner, found, own) : [];
    if (failed.length === 0) return found;
    frames = invariants.filter(({ span }) => !failed.some((goal) => goal.span === span));
  }
}

export async function unproved(
  examiner: Examiner,
  { def, obligations }: Examination,
  goals: readonly Goal[],
  claimOf = ({ claim }: Goal): Term => claim,
): Promise<readonly Goal[]> {
  const vital = new Set(await examiner.step(() => passable(examiner.types, def, goals)));
  const proves = async (goal: Goal): Promise<boolean> => {
    const claim = await examiner.step(() => claimOf(goal));
    if (claim === TRUE || goal.open) return claim === TRUE;
    // Most guesses are false, and get little effort. The function's own invariants and calls are likely to be right.
    const isOwn = !goal.added && goal.kind !== "type-invariant" && vital.has(goal);
    return examiner.proves({ ...queryOf(goal, obligations), goal: claim }, isOwn ? "brief" : "quick");
  };
  const proved = await Promise.all(goals.map(proves));
  return goals.filter((_, index) => !proved[index]);
}

/**
 * The goals that the proofs at the function's uses stand on. A closure's goals are proved by whoever calls it, so where
 * one has a use, no goal that may stand for that is left out.
 */
function owedIn(types: Types, { def, obligations }: Examination, assumed: readonly Presumption[]): readonly Goal[] {
  const hasDeferred = assumed.some(
    ({ holder }) => holder.kind === "fn" && callersOf(types, holder).deferred.includes(def),
  );
  const { goals } = obligations;
  return hasDeferred ? goals : passable(types, def, goals).filter(({ kind }) => !UNUSED.has(kind));
}

/** Whether the goals say all that the presumptions ask of the function, and take nothing wrongly for granted. */
export function isWhole(types: Types, { def, obligations }: Omit<Examination, "marks">): boolean {
  if (obligations.checkedAtCalls) return false;
  return [def, ...obligations.uses, ...obligations.bodies].every((used) => {
    if (used.crate.isLibrary || (used.kind !== "fn" && used.kind !== "const")) return true;
    if (used.spec.openInvResult || used.spec.openInvParams.length > 0) return false;
    // What was proved of `inv` need not hold once it says more.
    const sites = [...contractSites(types, used), ...(used.spec.logic ? bodySites(types, used) : [])];
    return !sites.some(({ expr }) => expr.kind === "call" && expr.callee.def.name === "inv");
  });
}

/** Whether it proves its uses of `owed`, given those that it was examined under. */
export async function keeps(
  examiner: Examiner,
  examination: Examination,
  assumed: readonly Presumption[],
  owed: readonly Presumption[],
): Promise<boolean> {
  const { types } = examiner;
  const goals = await examiner.step(() => owedIn(types, examination, assumed));
  const claimOf = ({ claim }: Goal): Term =>
    assumed.length === owed.length ? claim : narrowed(claim, examination.marks, (one) => owed.includes(one));
  const failed = await unproved(examiner, examination, goals, claimOf);
  return failed.length === 0 && examiner.step(() => isWhole(types, examination));
}

/** Those that it fails to prove. Undefined when something else stands in the way. */
export async function brokenIn(
  examiner: Examiner,
  examination: Examination,
  assumed: readonly Presumption[],
): Promise<ReadonlySet<Presumption> | undefined> {
  const { marks } = examination;
  const goals = await examiner.step(() => owedIn(examiner.types, examination, assumed));
  const broken = new Set<Presumption>();
  for (const goal of await unproved(examiner, examination, goals)) {
    const stated = new Set<Presumption>();
    await examiner.step(() => narrowed(goal.claim, marks, (one) => !broken.has(one), stated));
    const blame = async (one: Presumption): Promise<void> => {
      const alone = ({ claim }: Goal): Term => narrowed(claim, marks, (other) => other === one);
      if ((await unproved(examiner, examination, [goal], alone)).length > 0) broken.add(one);
    };
    await Promise.all([...stated].map(blame));
    if (broken.size === 0) return undefined;
  }
  return broken;
}

/** Whether no run can begin, as what is presumed contradicts itself. */
export function isVacuous(examiner: Examiner, { obligations }: Examination): Promise<boolean> {
  const { facts, lemmas } = obligations;
  const given = facts.filter(({ path, reason }) => path === TRUE && ENTRY.has(reason.kind));
  return examiner.proves({ hypotheses: given.map(({ term }) => term), goal: FALSE, lemmas, bitwise: false }, "quick");
}
