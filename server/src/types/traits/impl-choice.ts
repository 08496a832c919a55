// Chooses among the impls that may apply to a goal: by their headers, their bounds, specialisation, and the index of std.
import { INT_NAMES } from "../../../../shared/src/integers";
import { must, nth } from "../../../../shared/src/util";
import type { Def, ImplDef } from "../../names/defs";
import { Assumptions, elaborate } from "./bounds";
import { headOf } from "./impls";
import { attempt } from "../../syntax/diagnostic";
import type { TraitRef, Ty } from "../ty";
import { Table } from "../unify";
import { type Goal, type Selection, Solver } from "./solve";

/** Whether a more specific impl may override this one. */
export function isSpecialisable(impl: ImplDef): boolean {
  const isDefault = (def: Def): boolean => def.kind === "fn" && def.ast.modifiers.includes("default");
  return impl.ast.modifiers.includes("default") || impl.members.some(isDefault);
}

/** Whether `specific` applies only where `general` does, and may override it. */
export function specialises(solver: Solver, specific: ImplDef, general: ImplDef): boolean {
  if (specific === general || !isSpecialisable(general)) return false;
  const bounds = new Assumptions(solver.decls.predicates(specific));
  const inner = new Solver(solver.decls, solver.index, bounds, new Table());
  const matched = inner.matchImpl(general, must(solver.decls.implTrait(specific)), undefined);
  return matched !== undefined && inner.solveAll(matched.nested) === "yes";
}

/** A quick sign that an impl does not match, for traits such as `Index` that have many for one type. */
function differsAtHead(solver: Solver, impl: ImplDef, ref: TraitRef): boolean {
  const isRigid = ({ kind }: Ty): boolean => kind === "adt" || kind === "int" || kind === "ref" || kind === "tuple";
  return must(solver.decls.implTrait(impl)).args.some((wanted, index) => {
    const given = solver.table.shallow(nth(ref.args, index));
    return isRigid(wanted) && isRigid(given) && headOf(wanted) !== headOf(given);
  });
}

function isViable(solver: Solver, impl: ImplDef, ref: TraitRef, parent: Goal | undefined): boolean {
  return solver.table.probe(() => {
    const matched = solver.matchImpl(impl, ref, parent);
    return matched !== undefined && solver.solveAll(matched.nested, parent) !== "no";
  });
}

function matching(
  solver: Solver,
  impls: readonly ImplDef[],
  ref: TraitRef,
  parent: Goal | undefined,
): readonly ImplDef[] {
  return impls.filter(
    (impl) => !differsAtHead(solver, impl, ref) && solver.table.probe(() => solver.matchImpl(impl, ref, parent, false)),
  );
}

/** Whether an impl of the library applies wherever this one of the index does. */
function isDeclared(solver: Solver, impl: ImplDef): boolean {
  const ref = must(solver.decls.implTrait(impl));
  const head = headOf(nth(ref.args, 0));
  const applies = (own: ImplDef): boolean => {
    const bounds = new Assumptions(elaborate(solver.decls, solver.decls.predicates(impl)));
    const inner = new Solver(solver.decls, solver.index, bounds, new Table(), false);
    const matched = inner.matchImpl(own, ref, undefined);
    return matched !== undefined && inner.solveAll(matched.nested) === "yes";
  };
  return solver.index
    .candidates(ref.trait, head === undefined ? [] : [head])
    .some((own) => own.crate.isLibrary && !differsAtHead(solver, own, ref) && attempt(() => applies(own)));
}

/**
 * The choice among all of std's impls, given the only one of the library or the users that may apply. That one has a
 * contract, so it stands for those of the index that it overlaps.
 */
function amongIndexed(
  solver: Solver,
  own: ImplDef | undefined,
  heads: readonly string[],
  ref: TraitRef,
  parent: Goal | undefined,
): ImplDef | "stuck" | undefined {
  const undeclared = solver.index.undeclared(ref.trait, heads, (impl) => isDeclared(solver, impl));
  const fitting = matching(solver, undeclared, ref, parent);
  if (fitting.length === 0 || (!own && fitting.length === 1)) return own ?? fitting[0];
  const others = fitting.filter((impl) => isViable(solver, impl, ref, parent));
  if (others.length === 0) return own;
  if (!own || !isViable(solver, own, ref, parent)) return others.length > 1 ? "stuck" : others[0];
  const overlaps = (impl: ImplDef): boolean =>
    solver.table.probe(
      () => solver.matchImpl(impl, ref, parent, false) !== undefined && isViable(solver, own, ref, parent),
    );
  return !hasVariables(solver, ref) || others.every(overlaps) ? own : "stuck";
}

function hasVariables(solver: Solver, ref: TraitRef): boolean {
  return ref.args.some((arg) => solver.table.unbound(arg).size > 0);
}

export function selectImpl(
  solver: Solver,
  ref: TraitRef,
  self: Ty,
  parent: Goal | undefined,
): Selection | "no" | "stuck" | undefined {
  const literal = solver.table.variableKind(self);
  const head = headOf(self);
  const heads = literal === "int" ? INT_NAMES : literal === "float" ? ["f32", "f64"] : head === undefined ? [] : [head];
  const external = solver.index.ofDependencies({ ...ref, args: ref.args.map(solver.table.resolve) }, heads);
  let impls: readonly ImplDef[] = [...solver.index.candidates(ref.trait, heads), ...external];
  if (impls.length > 1) impls = matching(solver, impls, ref, parent);
  const isTested = impls.length > 1;
  if (isTested) impls = impls.filter((impl) => isViable(solver, impl, ref, parent));
  if (impls.length > 1) {
    if (hasVariables(solver, ref)) return "stuck";
    const all = impls;
    impls = all.filter((general) => !all.some((specific) => specialises(solver, specific, general)));
    if (impls.length !== 1) return "stuck";
  }
  const [own] = impls;
  // Impls do not overlap, so one that is known to apply leaves the index unread.
  const isSettled = own !== undefined && isTested && !hasVariables(solver, ref);
  const impl = isSettled || !solver.usesIndex ? own : amongIndexed(solver, own, heads, ref, parent);
  if (impl === undefined || impl === "stuck") return impl;
  const selection = solver.matchImpl(impl, ref, parent);
  return selection && impl.ast.modifiers.includes("negative") ? "no" : selection;
}
