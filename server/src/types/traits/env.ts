// The bounds that hold within one item, and the questions that finished types ask of the solver.
import { memo, must } from "../../../../shared/src/util";
import { Answers } from "../../db/queries";
import type { ConstDef, Def, FnDef, ImplDef } from "../../names/defs";
import { blocked, unsupported } from "../../syntax/diagnostic";
import { Assumptions, elaborate } from "./bounds";
import type { Declarations } from "../declarations";
import type { ImplIndex } from "./impls";
import { langTrait } from "../lang";
import { hasProjection, predicateTys, Solver } from "./solve";
import {
  ERASED,
  eraseRegions,
  mapChildren,
  mapPredicate,
  mapTy,
  predicateKey,
  someTy,
  tyKey,
  tysKey,
  isAbstract,
} from "../subst";
import type { Instance, Predicate, TraitRef, Ty } from "../ty";
import type { Env, Evidence, Resolved } from "../types";
import { Table } from "../unify";
import { specialises } from "./impl-choice";

/** Arguments for `def`: `outer` for its owner, then `own` for its types and constants in order. Lifetimes are erased. */
export function fillArgs(decls: Declarations, def: Def, outer: readonly Ty[], own: readonly Ty[]): Ty[] | undefined {
  const params = decls.generics(def).slice(outer.length);
  const left = own.filter((arg) => arg.kind !== "region");
  if (params.filter((param) => param.kind !== "lifetime").length !== left.length) return undefined;
  return [...outer, ...params.map((param) => (param.kind === "lifetime" ? ERASED : must(left.shift())))];
}

export class ParamEnv implements Env {
  readonly predicates: readonly Predicate[];
  assumptions: Assumptions;
  private readonly normalised = new Answers<Ty>();
  private readonly selected = new Answers<Evidence | undefined>();
  private readonly held = new Answers<boolean>();

  constructor(
    private readonly decls: Declarations,
    private readonly index: ImplIndex,
    declared: readonly Predicate[],
  ) {
    const implied = elaborate(decls, declared);
    this.assumptions = new Assumptions(implied);
    // Bounds are normalised under themselves, as rustc does. The second round reaches bounds on nested projections.
    for (
      let round = 0;
      round < 2 && this.assumptions.predicates.some((each) => predicateTys(each).some(hasProjection));
      round++
    ) {
      const tidy = this.assumptions.predicates.map((predicate) =>
        mapPredicate(predicate, (ty) => (hasProjection(ty) ? this.normalizeAfresh(ty) : ty)),
      );
      this.assumptions = new Assumptions(tidy);
    }
    this.predicates = this.assumptions.predicates;
  }

  solver(table = new Table()): Solver {
    return new Solver(this.decls, this.index, this.assumptions, table);
  }

  normalize(ty: Ty): Ty {
    if (!hasProjection(ty)) return ty;
    const named = someTy(ty, (part) => part.kind === "region" && part.region !== "erased");
    return named ? this.normalizeAfresh(ty) : this.normalised.get(tyKey(ty), () => this.normalizeAfresh(ty));
  }

  private normalizeAfresh(ty: Ty): Ty {
    const at = mapChildren(ty, (child) => (hasProjection(child) ? this.normalizeAfresh(child) : child));
    if (at.kind !== "projection") return at;
    const solver = this.solver(new Table(true));
    const { table } = solver;
    const goals: Predicate[] = [];
    const value = solver.normalize(at, goals);
    // Only what defines a variable matters: a well-formed type meets the other goals.
    for (const goal of table.unbound(value).size > 0 ? [...goals, ...goals] : []) solver.solveAll([goal]);
    if (table.unbound(value).size > 0) return at;
    return mapTy(table.resolve(value), (part) => (part.kind === "infer" ? ERASED : undefined));
  }

  select({ trait, args }: TraitRef): Evidence | undefined {
    return this.selected.get(`${trait.id}<${tysKey(args)}`, () => {
      const solver = this.solver();
      const ref = { trait, args: args.map((arg) => this.normalize(eraseRegions(arg))) };
      const selection = solver.select(ref);
      if (typeof selection === "string" || solver.solveAll(selection.nested) !== "yes") return undefined;
      const { evidence } = selection;
      if (evidence.kind !== "impl") return evidence;
      const actual = evidence.args.map((arg) => eraseRegions(solver.table.resolve(arg)));
      return actual.some((arg) => solver.table.unbound(arg).size > 0) ? undefined : { ...evidence, args: actual };
    });
  }

  holds(predicate: Predicate): boolean {
    return this.held.get(predicateKey(predicate), () => {
      return this.solver().evaluate(mapPredicate(predicate, (ty) => this.normalize(ty))) === "yes";
    });
  }

  mayHold({ trait, args }: TraitRef): boolean {
    if (this.select({ trait, args })) return true;
    const table = new Table();
    const variables = new Map<string, Ty>();
    const open = (ty: Ty): Ty | undefined =>
      isAbstract(ty) ? memo(variables, tyKey(ty), () => table.fresh()) : undefined;
    const goal: Predicate = { kind: "trait", trait, args: args.map((arg) => mapTy(this.normalize(arg), open)) };
    return new Solver(this.decls, this.index, new Assumptions([]), table).evaluate(goal) !== "no";
  }

  /** The impl that `impl` overrides and that defines `name`, if any. */
  private inherited(impl: ImplDef, ref: TraitRef, name: string): (Evidence & { readonly kind: "impl" }) | undefined {
    const solver = new Solver(this.decls, this.index, new Assumptions([]), new Table());
    const parents = this.index
      .ofTrait(ref.trait)
      .filter((general) => specialises(solver, impl, general) && this.decls.member(general, name, false));
    const nearest = parents.find((general) => !parents.some((other) => specialises(solver, other, general)));
    const evidence = nearest && solver.matchImpl(nearest, ref, undefined, false)?.evidence;
    return evidence?.kind === "impl" ? { ...evidence, args: evidence.args.map(solver.table.resolve) } : undefined;
  }

  resolve<D extends FnDef | ConstDef>(instance: Instance<D>): Resolved<D> {
    const { def, args } = instance;
    if (def.owner?.kind !== "trait") return { instance };
    const count = this.decls.generics(def.owner).length;
    const ref = { trait: def.owner, args: args.slice(0, count) };
    const selected = this.select(ref);
    if (selected?.kind !== "impl") return { instance, evidence: selected };
    const own = this.decls.member(selected.impl, def.name, false);
    const evidence =
      own || selected.impl.crate.isLibrary ? selected : (this.inherited(selected.impl, ref, def.name) ?? selected);
    const member = own ?? this.decls.member(evidence.impl, def.name, false);
    // A member that does not parse may be the one that overrides the default.
    const unread = member ? undefined : evidence.impl.broken.find((each) => !each.isFunction || each.name === def.name);
    if (unread) blocked(unread.span, `this impl may define \`${def.name}\` in a part that cannot be read`, unread);
    if (member?.kind !== def.kind) return { instance, evidence };
    const overridable = member.kind === "fn" && member.ast.modifiers.includes("default");
    // A `default` member stands for the call only once no more specific impl can apply.
    if (
      (overridable || evidence.impl.ast.modifiers.includes("default")) &&
      ref.args.some((arg) => someTy(arg, isAbstract))
    ) {
      return { instance, evidence: { kind: "bound" } };
    }
    const actual =
      fillArgs(this.decls, member, evidence.args, args.slice(count)) ??
      unsupported(member.span, `\`${member.name}\` has other generic parameters than in its trait`);
    return { instance: { def: member as D, args: actual }, evidence };
  }

  isCopy(ty: Ty): boolean {
    if (ty.kind === "int" || ty.kind === "bool") return true;
    if (ty.kind === "ref") return !ty.mutable;
    const goal: Predicate = { kind: "trait", trait: langTrait(this.decls.program, "Copy"), args: [ty] };
    return this.holds(goal);
  }
}
