// The trait solver: picks the impl or bound behind a goal, and normalises associated types. As in rustc, a goal with
// a single candidate commits to it, which guides inference, and bounds in scope win over impls.
import { must, nth } from "../../../../shared/src/util";
import type { Def, ImplDef, TraitDef } from "../../names/defs";
import { Refusal, unsupported } from "../../syntax/diagnostic";
import { Assumptions, carriedBounds } from "./bounds";
import { autoImpl, builtinImpl, callSignature, type BuiltinAnswer } from "./builtin-impls";
import type { Declarations } from "../declarations";
import { headOf, type ImplIndex } from "./impls";
import { misuse } from "../lower";
import * as subst from "../subst";
import { mapChildren, mapPredicate, someTy, substitute, type Projection, TypeTooLarge } from "../subst";
import type { GenericParam, Predicate, TraitRef, Ty } from "../ty";
import type { Evidence } from "../types";
import { Table } from "../unify";
import { selectImpl } from "./impl-choice";

/** How deep the goals behind one goal may nest. */
export const MAX_TRAIT_DEPTH = 128;
/** How many goals one question may visit. */
const MAX_STEPS = 5_000;

export type Outcome = "yes" | "no" | "maybe";

export interface Goal {
  readonly predicate: Predicate;
  readonly depth: number;
  readonly parent?: Goal;
  /** Shared by all the goals behind one. */
  readonly budget: { steps: number };
}

export interface Selection {
  readonly evidence: Evidence;
  readonly nested: readonly Predicate[];
}

export function goalOf(predicate: Predicate, parent?: Goal): Goal {
  return { predicate, depth: parent ? parent.depth + 1 : 0, parent, budget: parent?.budget ?? { steps: MAX_STEPS } };
}

export function predicateTys(predicate: Predicate): readonly Ty[] {
  if (predicate.kind === "outlives") return [];
  return predicate.kind === "trait" ? predicate.args : [...predicate.projection.args, predicate.ty];
}

export function hasProjection(ty: Ty): boolean {
  return someTy(ty, (part) => part.kind === "projection");
}

/** Goals are taken from the end. A bound on `T::Target` can lead on for ever if `T` turns out not to have one. */
function projectionsFirst(predicates: readonly Predicate[]): readonly Predicate[] {
  const isOnProjection = (predicate: Predicate): boolean => predicateTys(predicate)[0]?.kind === "projection";
  if (!predicates.some(isOnProjection)) return predicates;
  return [...predicates.filter(isOnProjection), ...predicates.filter((each) => !isOnProjection(each))];
}

function isOpen(ty: Ty): boolean {
  return someTy(ty, (part) => part.kind === "infer" || (part.kind === "closure" && part.closure.isOpen));
}

/** How deep a goal with variables may go before it is compared with those above it. */
const RECURRENCE = 4;

const BOUND: Evidence = { kind: "bound" };
const BUILTIN: Evidence = { kind: "builtin" };

export class Solver {
  private nesting = 0;
  private steps = 0;

  constructor(
    readonly decls: Declarations,
    readonly index: ImplIndex,
    readonly assumptions: Assumptions,
    readonly table: Table,
    /** Whether the impls that only the index of std has count. */
    readonly usesIndex = true,
  ) {}

  private nested<T>(about: Def, parent: Goal | undefined, compute: () => T): T {
    if (this.nesting === 0) this.steps = 0;
    if (this.nesting > MAX_TRAIT_DEPTH || (parent?.depth ?? 0) > MAX_TRAIT_DEPTH) {
      unsupported(about.span, `resolving \`${about.name}\` goes past the limit of ${MAX_TRAIT_DEPTH} nested bounds`);
    }
    if (++this.steps > MAX_STEPS || (parent && --parent.budget.steps < 0)) {
      unsupported(about.span, `resolving \`${about.name}\` goes past the limit of ${MAX_STEPS} steps`);
    }
    this.nesting++;
    try {
      return compute();
    } catch (error) {
      if (error instanceof TypeTooLarge)
        unsupported(about.span, `resolving \`${about.name}\` leads to ${error.message}`);
      throw error;
    } finally {
      this.nesting--;
    }
  }

  /** Replaces associated types. One that is not known yet becomes a variable, with a goal in `out` that defines it. */
  normalize(ty: Ty, out: Predicate[], parent?: Goal): Ty {
    const visit = (part: Ty): Ty => {
      const at = mapChildren(part, visit);
      if (at.kind !== "projection") return at;
      const value = this.nested(at.def, parent, () => this.project(at, out, parent));
      if (value !== "stuck") return value;
      const variable = this.table.fresh();
      out.push({ kind: "equals", projection: at, ty: variable });
      return variable;
    };
    return visit(ty);
  }

  normalizePredicate(predicate: Predicate, out: Predicate[], parent?: Goal): Predicate {
    return mapPredicate(predicate, (ty) => this.normalize(ty, out, parent));
  }

  /** Gives the lifetimes under a binder fresh variables, so that they carry from the arguments to the result. */
  private opened(predicate: Predicate): Predicate {
    if (!this.table.tracksRegions) return predicate;
    const fresh = new Map<GenericParam, Ty>();
    const open = (ty: Ty): Ty | undefined => {
      if (ty.kind !== "region" || typeof ty.region !== "object" || !ty.region.bound) return undefined;
      if (!fresh.has(ty.region)) fresh.set(ty.region, this.table.fresh("region"));
      return fresh.get(ty.region);
    };
    return mapPredicate(predicate, (ty) => subst.mapTy(ty, open));
  }

  /** The bounds about `def` that `self` carries, with their arguments other than `Self` normalised. */
  private carried(def: Def, self: Ty, out: Predicate[], parent: Goal | undefined): readonly Predicate[] {
    if (self.kind !== "projection" && self.kind !== "opaque" && self.kind !== "dyn") return [];
    const tidy = (args: readonly Ty[]): Ty[] =>
      args.map((arg, i) => (i === 0 ? arg : this.normalize(arg, out, parent)));
    const about = (args: readonly Ty[]): boolean => this.table.probe(() => this.table.unify(nth(args, 0), self));
    return carriedBounds(this.decls, self).flatMap((bound): Predicate[] => {
      if (bound.kind === "trait")
        return bound.trait === def && about(bound.args) ? [{ ...bound, args: tidy(bound.args) }] : [];
      if (bound.kind !== "equals" || bound.projection.def !== def || !about(bound.projection.args)) return [];
      return [{ ...bound, projection: { ...bound.projection, args: tidy(bound.projection.args) } }];
    });
  }

  /** The one bound whose arguments unify with `args`, after unifying them. */
  private matchBound(bounds: readonly Predicate[], args: readonly Ty[]): Predicate | "stuck" | undefined {
    const argsOf = (bound: Predicate): readonly Ty[] =>
      bound.kind === "equals" ? bound.projection.args : predicateTys(bound);
    const matching = bounds.filter((bound) => this.table.probe(() => this.table.unifyAll(argsOf(bound), args)));
    const [first] = matching;
    if (!first) return undefined;
    const key = (bound: Predicate): string => subst.tysKey(argsOf(bound).map(this.table.resolve));
    if (matching.length > 1 && matching.some((bound) => key(bound) !== key(first))) return "stuck";
    const opened = this.opened(first);
    this.table.unifyAll(argsOf(opened), args);
    return opened;
  }

  private project(projection: Projection, out: Predicate[], parent: Goal | undefined): Ty | "stuck" {
    const { def, args } = projection;
    const self = this.table.shallow(nth(args, 0));
    if (this.table.variableKind(self) === "any") return "stuck";
    const equation =
      this.matchBound(this.assumptions.about(def), args) ?? this.matchBound(this.carried(def, self, out, parent), args);
    if (equation === "stuck") return "stuck";
    if (equation?.kind === "equals") {
      const trivial = subst.sameTy(equation.ty, equation.projection);
      return trivial ? projection : this.normalize(equation.ty, out, parent);
    }
    const trait = def.owner as TraitDef;
    const count = this.decls.generics(trait).length;
    const ref: TraitRef = { trait, args: args.slice(0, count) };
    const selection = this.select(ref, parent);
    if (selection === "stuck") return "stuck";
    if (selection === "no") {
      // The goal fails with a proper message.
      out.push({ kind: "trait", ...ref });
      return projection;
    }
    out.push(...selection.nested);
    const { evidence } = selection;
    if (evidence.kind === "bound") return projection;
    if (evidence.kind === "builtin") {
      const result = callSignature(this.decls, self)?.result;
      return result ? this.normalize(result, out, parent) : projection;
    }
    const member = this.decls.member(evidence.impl, def.name, true);
    if (member?.kind !== "alias" && !def.ast.type) {
      misuse(evidence.impl, evidence.impl.span, "E0046", `this impl does not define the type \`${def.name}\``);
    }
    const [alias, actual] = member?.kind === "alias" ? [member, [...evidence.args, ...args.slice(count)]] : [def, args];
    return this.normalize(substitute(this.decls.aliasType(alias), this.decls.leading(alias, actual)), out, parent);
  }

  /** Unifies the header of `impl` with `ref`, and gives the goals that are left. */
  matchImpl(impl: ImplDef, ref: TraitRef, parent: Goal | undefined, withBounds = true): Selection | undefined {
    const header = must(this.decls.implTrait(impl));
    const args = this.table.freshArgs(this.decls.generics(impl));
    const substitution = this.decls.leading(impl, args);
    const nested: Predicate[] = [];
    const actual = header.args.map((arg) => this.normalize(substitute(arg, substitution), nested, parent));
    if (!this.table.unifyAll(actual, ref.args)) return undefined;
    if (impl.doubt) throw new Refusal(impl.doubt);
    for (const bound of withBounds ? this.decls.predicates(impl) : []) {
      if (bound.kind === "outlives") continue;
      nested.push(this.normalizePredicate(subst.substitutePredicate(bound, substitution), nested, parent));
    }
    return { evidence: { kind: "impl", impl, args }, nested };
  }

  /** The single way in which `ref` may hold, with the goals on which that rests. */
  select(ref: TraitRef, parent?: Goal): Selection | "no" | "stuck" {
    const self = this.table.shallow(nth(ref.args, 0));
    if (this.table.variableKind(self) === "any") return "stuck";
    const nested: Predicate[] = [];
    const inScope = this.assumptions.about(ref.trait);
    const isGeneric = (bound: Predicate): boolean =>
      predicateTys(bound).some((ty) => someTy(ty, (part) => part.kind === "param"));
    const bound =
      this.matchBound(inScope.filter(isGeneric), ref.args) ??
      this.matchBound(this.carried(ref.trait, self, nested, parent), ref.args);
    if (bound) return bound === "stuck" ? bound : { evidence: BOUND, nested };
    const answered = (answer: BuiltinAnswer): Selection | "no" | "stuck" | undefined => {
      if (typeof answer !== "object") return answer;
      const goals = answer.map((each) => this.normalizePredicate(each, nested, parent));
      return { evidence: BUILTIN, nested: [...nested, ...goals] };
    };
    const found =
      answered(builtinImpl(this.decls, this.table, ref, (ty) => this.normalize(ty, nested, parent))) ??
      selectImpl(this, ref, self, parent);
    if (found) return found;
    if (this.matchBound(inScope, ref.args)) return { evidence: BOUND, nested };
    if (!ref.trait.ast.modifiers.includes("auto")) return "no";
    // An impl for some instance of a type takes the place of the structural rule for all of them.
    const head = headOf(self);
    const hasImpl =
      self.kind === "adt" &&
      head !== undefined &&
      this.index.candidates(ref.trait, [head]).length + this.index.indexed(ref.trait, [head]).length > 0;
    return hasImpl ? "no" : (answered(autoImpl(this.decls, ref.trait, self)) ?? "no");
  }

  private groundKey(predicate: Predicate): string | undefined {
    const resolved = mapPredicate(predicate, this.table.resolve);
    return predicateTys(resolved).some(isOpen) ? undefined : subst.predicateKey(resolved);
  }

  /** Whether a goal with variables comes back for the same type, as under `impl<T> Eq<&T> for X where X: Eq<T>`. */
  private keepsRecurring(goal: Goal): boolean {
    const subject = ({ predicate }: Goal): string | undefined =>
      predicate.kind === "trait"
        ? `${predicate.trait.id} ${subst.tyKey(this.table.resolve(nth(predicate.args, 0)))}`
        : undefined;
    if (
      goal.depth < RECURRENCE ||
      !predicateTys(goal.predicate)
        .slice(1)
        .some((ty) => this.table.variableKind(ty) === "any")
    )
      return false;
    const own = subject(goal);
    for (let at = goal.parent; at; at = at.parent) if (subject(at) === own) return true;
    return false;
  }

  /** One step of a proof: the goals that replace this one. */
  step(goal: Goal): readonly Predicate[] | "no" | "stuck" {
    const { predicate } = goal;
    if (predicate.kind === "outlives") return [];
    if (predicate.kind === "equals") {
      const out: Predicate[] = [];
      const value = this.nested(predicate.projection.def, goal, () => this.project(predicate.projection, out, goal));
      if (value === "stuck") return value;
      return this.table.unify(value, predicate.ty) ? out : "no";
    }
    const key = this.groundKey(predicate);
    if (key !== undefined) {
      if (this.assumptions.proved.has(key)) return [];
      for (let at = goal.parent; at; at = at.parent) {
        if (at.predicate.kind !== "trait" || at.predicate.trait !== predicate.trait) continue;
        // Only auto traits may be proved by a cycle.
        if (this.groundKey(at.predicate) === key) return predicate.trait.ast.modifiers.includes("auto") ? [] : "no";
      }
    }
    if (key === undefined && this.keepsRecurring(goal)) return "stuck";
    const selection = this.assumptions.proved.seek(
      () => this.nested(predicate.trait, goal, () => this.select(predicate, goal)),
      (found) => (typeof found !== "string" && found.nested.length === 0 ? key : undefined),
    );
    return typeof selection === "string" ? selection : selection.nested;
  }

  /** Works on the goals until none can move. What it infers stays. */
  solveAll(predicates: readonly Predicate[], parent?: Goal): Outcome {
    let goals = projectionsFirst(predicates).map((predicate) => goalOf(predicate, parent));
    while (goals.length > 0) {
      const stuck: Goal[] = [];
      let moved = false;
      for (let goal = goals.pop(); goal; goal = goals.pop()) {
        const result = this.step(goal);
        if (result === "no") return "no";
        if (result === "stuck") stuck.push(goal);
        else for (const predicate of projectionsFirst(result)) goals.push(goalOf(predicate, goal));
        moved ||= result !== "stuck" && stuck.length > 0;
      }
      if (stuck.length > 0 && !moved) return "maybe";
      goals = stuck;
    }
    return "yes";
  }

  /** Whether the predicate holds. Infers nothing. */
  evaluate(predicate: Predicate): Outcome {
    return this.assumptions.proved.seek(
      () => this.table.probe(() => this.solveAll([predicate])),
      (outcome) => (outcome === "yes" ? this.groundKey(predicate) : undefined),
    );
  }
}
