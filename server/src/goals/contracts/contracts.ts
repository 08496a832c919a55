// Finds the contract that governs an instance of a function, and reads its clauses at given arguments.
import { nth } from "../../../../shared/src/util";
import { and, forall, implies } from "../../logic/build";
import type { Term } from "../../logic/term";
import type { ConstDef, FnDef } from "../../names/defs";
import { unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { printPredicate } from "../../types/print";
import { mapPredicate } from "../../types/subst";
import type { Clause, Contract } from "../../types/tree";
import type { Instance, Predicate, Ty } from "../../types/ty";
import { type CellClauses, cellsOutOfPlace, splitContract } from "./cell-clauses";
import { bindAll } from "./pearlite/patterns";
import { evaluate } from "./pearlite/pearlite";
import { newScope, type Scope, type Surroundings } from "../theory/scope";
import type { Instantiation, Theory } from "../theory/theory";

export type Callable = Instance<FnDef | ConstDef>;

/** A contract, with the instantiation that its types are read under. */
export interface Specification {
  /** Where it is written. */
  readonly def: FnDef | ConstDef;
  readonly at: Instantiation;
  /** Without the clauses that speak of what cells hold, which are in `cells`. */
  readonly contract: Contract;
  readonly cells?: CellClauses;
}

export function hasClauses({ spec }: FnDef | ConstDef): boolean {
  return spec.requires.length + spec.ensures.length > 0;
}

/** The member of a trait that `instance` implements. */
export function traitMember(theory: Theory, { def, args }: Callable): Callable | undefined {
  const member = def.owner?.kind === "impl" ? theory.types.implemented(def) : undefined;
  return member && theory.inside(def, args).instance(member);
}

/** What stands for `instance` in an `extern_spec!`, or else `instance` itself. A contract of a user's own comes first. */
export function withExternSpec(theory: Theory, instance: Callable): Callable {
  const { def, args } = instance;
  if (def.kind !== "fn") return instance;
  const open = def.crate.isLibrary || !hasClauses(def);
  const written = open ? theory.types.externSpec(theory.env, { def, args }) : undefined;
  // Within the crate that holds the body, a function is verified against the contract that it has itself.
  const verified = written?.def.crate === def.crate && def.ast.hasBody && !def.spec.trusted;
  if (!written || verified || def === theory.def) return instance;
  theory.dependencies.uses.add(written.def);
  return written;
}

/** A member of an impl that has no contract takes that of its trait, when the trait is the library's. */
export function contractSource(theory: Theory, instance: Callable): Callable {
  const own = withExternSpec(theory, instance);
  const member = own !== instance || hasClauses(instance.def) ? undefined : traitMember(theory, instance);
  return member?.def.crate.isLibrary ? withExternSpec(theory, member) : own;
}

/** The bounds that the contract written on `instance` needs, and that are not known to hold. */
export function missingBounds(theory: Theory, { def, args }: Callable): readonly Predicate[] {
  if (def.kind !== "fn" || def.spec.specWhere.length === 0) return [];
  const at = theory.inside(def, args);
  return theory.types
    .specPredicates(def)
    .map((predicate) => mapPredicate(predicate, (ty) => at.ty(ty)))
    .filter((predicate) => !theory.env.holds(predicate));
}

/** The contract written on `instance` itself. Where it cannot be stated, it promises nothing. */
export function writtenContract(theory: Theory, instance: Callable, span: Span): Specification {
  const { def, args } = instance;
  const { contract, cells } = splitContract(theory.types.contract(def));
  const at = theory.inside(def, args);
  const isOfTrait = def.owner?.kind === "trait" || def.owner?.ast.trait;
  if (
    cells &&
    !def.crate.isLibrary &&
    (def.kind !== "fn" || def.spec.logic || isOfTrait || cells.requires.some(({ panics }) => panics))
  ) {
    unsupported(span, cellsOutOfPlace(`the contract of \`${def.name}\``));
  }
  if (
    def.spec.ensures.some(({ pledged }) => pledged) &&
    (def.spec.logic || isOfTrait || (def.kind === "fn" && def.externTarget))
  ) {
    unsupported(span, `\`${def.name}\` has a pledge, which only a program function outside any trait can ask for`);
  }
  const [missing] = missingBounds(theory, instance);
  if (!missing) return { def, at, contract, cells };
  if (contract.requires.length > 0) {
    unsupported(span, `the contract of \`${def.name}\` needs \`${printPredicate(missing)}\`; add that impl or bound`);
  }
  return { def, at, contract: { ...contract, ensures: [] }, cells };
}

export function hasOwnProof({ def }: Callable): boolean {
  return (
    !def.crate.isLibrary && !def.crate.isLazy && def.owner?.kind === "impl" && !def.spec.trusted && !hasClauses(def)
  );
}

/** The contract that holds for a resolved instance. */
export function specificationOf(theory: Theory, instance: Callable, span: Span): Specification {
  const source = contractSource(theory, instance);
  // Where its trait's contract cannot be stated, the user's own body is proved for all arguments.
  if (source !== instance && hasOwnProof(instance) && missingBounds(theory, source).length > 0)
    return writtenContract(theory, instance, span);
  const written = writtenContract(theory, source, span);
  if (source === instance || instance.def.crate.isLibrary) return written;
  // `requires(false)` on a trait only leaves its impls free. Inherited, it would make any body correct.
  const requires = written.contract.requires.filter(
    ({ expr }) => !(expr.kind === "literal" && expr.literal.kind === "bool"),
  );
  return { ...written, contract: { ...written.contract, requires } };
}

/** The scope of a contract's clauses. */
export function contractScope(
  { at, contract }: Pick<Specification, "at" | "contract">,
  args: readonly Term[],
  result?: Term,
  rest?: Surroundings,
): Scope {
  const scope = bindAll(newScope(at, rest), contract.params, args);
  if (result) scope.locals.set(contract.result, result);
  return scope;
}

export function conjunction(scope: Scope, clauses: readonly Clause[]): Term {
  return and(...clauses.map((clause) => evaluate(scope, clause.expr)));
}

/** The postconditions as closed formulas: for all `params`, where the preconditions hold of them. */
export function contractAxioms(
  specification: Specification,
  params: Parameters<typeof forall>[0],
  result: Term,
  triggered: boolean,
): Term[] {
  const { requires, ensures } = specification.contract;
  if (ensures.length === 0) return [];
  const scope = contractScope(specification, params, result);
  const guard = conjunction(scope, requires);
  return ensures.map((clause) => {
    const written = clause.triggers.map((trigger) => trigger.map((part) => evaluate(scope, part)));
    const triggers = written.length > 0 || !triggered ? written : [[result]];
    return forall(params, implies(guard, evaluate(scope, clause.expr)), triggers);
  });
}

export interface Shape {
  readonly params: readonly Ty[];
  readonly result: Ty;
}

export function shapeOf(theory: Theory, { def, args }: Callable): Shape {
  const at = theory.inside(def, args);
  if (def.kind === "const") return { params: [], result: at.ty(theory.types.constType(def)) };
  const { params, result } = theory.types.signature(def);
  return { params: params.map((param) => at.ty(param)), result: at.ty(result) };
}

export function parameterName({ def }: Callable, index: number): string {
  const pattern = def.kind === "fn" ? nth(def.ast.params, index).pattern : undefined;
  return pattern?.kind === "ident" ? pattern.ident.name : `argument${index + 1}`;
}
