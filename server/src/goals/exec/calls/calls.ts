// A call in a program: prove what the callee requires, then assume what it ensures.
import { must, nth } from "../../../../../shared/src/util";
import { arg, FALSE, implies, inRange, isOp, TRUE } from "../../../logic/build";
import type { Term, Variable } from "../../../logic/term";
import { freeVariables, substitute, subterms } from "../../../logic/traverse";
import type { FnDef } from "../../../names/defs";
import { Refusal, unsupported } from "../../../syntax/diagnostic";
import type { Span } from "../../../syntax/span";
import { printTy } from "../../../types/print";
import type { Instance, Ty } from "../../../types/ty";
import type { Resolved } from "../../../types/types";
import { assumeAdded, proveAdded } from "../../contracts/added";
import { type CellCall, excusePoison, refuseUntracked } from "../../cells/calls";
import { proveClause } from "../../contracts/clauses";
import { conjunction, contractScope, shapeOf, specificationOf, type Specification } from "../../contracts/contracts";
import { logicSymbol } from "../../contracts/pearlite/functions";
import { GOAL_KINDS } from "../../theory/goal";
import { runClosure, runWithinBound, seeThrough } from "./helpers";
import { applyIntrinsic } from "../../contracts/pearlite/intrinsics";
import { builtinClone, isDispatched, isMentioned, isOutOfSight, itemCondition } from "../../contracts/callables/items";
import { lawsOf } from "../../contracts/pearlite/laws";
import type { Demand } from "../../theory/ledger";
import { preconditionDemand } from "../../contracts/pearlite/lemmas";
import { evaluate } from "../../contracts/pearlite/pearlite";
import type { Point } from "../../theory/places";
import { invariant } from "../../contracts/pearlite/predicates";
import { provePresumed } from "../../contracts/presumed";
import { assumeTyping, settle } from "../prophecies";
import type { Run } from "../run";
import { equations, solve } from "../../contracts/equations";
import { sortOf } from "../../theory/sorts";
import { gapOf, leaveOpen } from "../../contracts/uncontracted/uncontracted";
import { boundLength } from "../lengths";
import { stepRange } from "../loops/ranges";
import { addedVariant, decreases, proveAddedRecursion } from "../../contracts/variants";
import { proveCallbacks } from "./callbacks";
import { neverReturnsUnmet, onlyPanics, panicDemand, surelyPanics, whenOwed } from "../panics";

export interface Call {
  readonly callee: Instance;
  readonly args: readonly Term[];
  readonly argumentSpan: (index: number) => Span;
  /** What to call the result, and its type. */
  readonly name: string;
  readonly ty: Ty;
  /** Only in a body whose cells are followed. */
  readonly cells?: CellCall;
}

export function call(run: Run, point: Point, site: Call): Term {
  try {
    return checkedCall(run, point, site);
  } catch (error) {
    if (!(error instanceof Refusal) || error.diagnostic.span.anchor.file === point.span.anchor.file) throw error;
    // What cannot be modelled lies in the callee's contract, but the call is what the user can change.
    const related = [{ span: error.diagnostic.span, message: "in this contract" }];
    throw new Refusal({ ...error.diagnostic, span: point.span, related });
  }
}

function checkedCall(run: Run, point: Point, site: Call): Term {
  const { cursor, span } = point;
  const { theory } = run.at;
  const resolved = theory.env.resolve(site.callee);
  const { instance } = resolved;
  const { def } = instance;
  if (def.spec.logic) return unsupported(span, `the logic function \`${def.name}\` cannot be run`);
  if (def.ast.modifiers.includes("async")) return unsupported(span, "`async` functions are not modelled");
  theory.dependencies.uses.add(def);
  const gap = gapOf(theory, resolved, span);
  const stepped = stepRange(run, point, site);
  if (stepped) return stepped;
  if (!def.crate.isLibrary || isDispatched(resolved)) {
    for (const law of lawsOf(theory, instance)) theory.dependencies.lemmas.add(logicSymbol(theory, law, span));
  }
  shapeOf(theory, instance).params.forEach((ty, index) => {
    if (def.spec.openInvParams.includes(index)) return;
    const message = `this argument of \`${def.name}\` may break the invariant of \`${printTy(ty)}\``;
    const demand = { kind: "type-invariant", message, span: site.argumentSpan(index) } as const;
    cursor.check(demand, invariant(theory, ty, nth(site.args, index), span));
  });
  if (gap?.callbacks) proveCallbacks(point, instance, gap.callbacks, site.args);
  else if (gap) leaveOpen(point, resolved, gap, site.args);
  // A borrow that is passed keeps the final value that it was made with, of which nothing is known.
  const result =
    gap && !gap.keepsContract
      ? cursor.fresh(resultName(instance, site.name), sortOf(theory, site.ty, span), span)
      : byContract(run, point, resolved, site);
  if (def.spec.trusted && !def.crate.isLibrary)
    cursor.ledger.trustedCalls.push({ def, span, path: cursor.path.term, result });
  if (gap && !gap.keepsContract) site.cells?.finish(instance, undefined, site.args, result);
  assumeTyping(point, site.ty, result);
  boundLength(run, point, instance, result);
  if (!def.spec.openInvResult)
    cursor.assume(invariant(theory, site.ty, result, span), { kind: "type-invariant" }, span);
  return result;
}

function resultName({ def }: Instance, name: string): string {
  return name.endsWith("..") ? `${def.name}(..)` : name;
}

function byContract(run: Run, point: Point, resolved: Resolved<FnDef>, site: Call): Term {
  const { theory } = run.at;
  const { instance } = resolved;
  const specification = specificationOf(theory, instance, point.span);
  const called = site.cells && runClosure(point, instance, site, run.bound);
  if (called) return called;
  excusePoison(point, instance, site.args);
  const established = provePrecondition(run, point, resolved, specification, site);
  const crossing = { specification, cursor: point.cursor, args: site.args, span: point.span };
  proveAdded(crossing);
  provePresumed(crossing);
  if (instance.def === theory.def && !run.bound) proveDescent(run, point, instance, site);
  const executed = run.bound && !isDispatched(resolved) ? runWithinBound(point, instance, site, run.bound) : undefined;
  const seen = executed ?? seeThrough(point, instance, site, run.bound);
  const result = seen ?? assumeContract(run, point, resolved, specification, site, established);
  if (!seen) site.cells?.finish(instance, specification, site.args, result);
  assumeAdded({ ...crossing, result });
  return result;
}

/** Gives the condition under which the contract applies, which is `true` when its own precondition was proved. */
function provePrecondition(
  run: Run,
  point: Point,
  resolved: Resolved<FnDef>,
  specification: Specification,
  site: Call,
): Term {
  const { at, cursor, span } = point;
  const { instance } = resolved;
  const { name } = instance.def;
  if (isOutOfSight(specification.def)) {
    const message = `\`${name}\` has no contract and no body in sight; give it a contract with \`extern_spec!\``;
    cursor.check({ kind: "precondition", message, span }, FALSE);
  }
  const scope = contractScope(specification, site.args);
  const { requires } = specification.contract;
  if (isDispatched(resolved) && isMentioned(at.theory, instance, "precondition", span)) {
    const allowed = itemCondition(at.theory, { kind: "fnItem", ...instance }, site.args, undefined, span);
    cursor.check({ kind: "precondition", message: `the precondition of \`${name}\` may not hold`, span }, allowed);
    return conjunction(scope, requires);
  }
  const failsAs = instance.def.spec.failsAs ?? specification.def.spec.failsAs;
  const kind = GOAL_KINDS.find((known) => known === failsAs?.kind);
  const describe = (part: Span): Demand =>
    failsAs && kind
      ? { kind, message: failsAs.message, span, mayGoOn: !neverReturnsUnmet(instance.def, kind) }
      : preconditionDemand(specification, span, part);
  if (site.cells) site.cells.begin(instance, specification, site.args, describe);
  else refuseUntracked(point, specification, describe);
  const owed = kind && run.mustNotPanic && onlyPanics(at.theory, instance) ? whenOwed(run, kind) : TRUE;
  for (const { expr, panics } of requires) {
    if (panics)
      proveClause({ ...scope, guard: whenOwed(run, "panic") }, cursor, expr, (part) => panicDemand(name, span, part));
    else proveClause({ ...scope, guard: owed }, cursor, expr, describe);
  }
  if (!kind || owed === TRUE) return TRUE;
  const allowed = conjunction(scope, requires);
  if (!surelyPanics(instance.def, kind)) return allowed;
  cursor.assume(allowed, { kind: "checked" }, span);
  return TRUE;
}

const OWN_BODY = "a function with a variant can call itself only from its own body";

function proveDescent(run: Run, { cursor, span }: Point, { def, args }: Instance, site: Call): void {
  const { theory } = run.at;
  const contract = theory.types.contract(def);
  if (addedVariant(theory)) {
    if (run.mir.closure || run.mir.owner !== def) unsupported(span, OWN_BODY);
    const own = run.mir.params.map((param) => must(run.entry.get(param)));
    proveAddedRecursion(theory, own, site.args, { cursor, span });
  }
  // As in Creusot, a function that does not claim to terminate has its variant ignored, with a warning.
  if (!contract.variant || !def.spec.check) return;
  if (!run.variant) unsupported(span, OWN_BODY);
  const at = theory.inside(def, args);
  const { expr, span: clause } = contract.variant;
  const next = evaluate(contractScope({ at, contract }, site.args), expr);
  const message = "the variant may not decrease at this recursive call";
  const demand = {
    kind: "variant",
    message,
    span,
    related: [{ span: clause, message: "the variant" }],
    clause,
  } as const;
  cursor.demand(demand, decreases(theory, at.ty(expr.ty), run.variant, next, clause));
}

function assumeContract(
  run: Run,
  point: Point,
  resolved: Resolved<FnDef>,
  specification: Specification,
  { args, name, ty }: Call,
  established: Term,
): Term {
  const { at, cursor, span } = point;
  const { theory } = at;
  const { instance } = resolved;
  const fresh =
    instance.def.spec.builtin === undefined
      ? cursor.fresh(resultName(instance, name), sortOf(theory, ty, span), span)
      : applyIntrinsic(theory, instance, args, span);
  const ensured = (result: Term): { term: Term; clause: Span }[] => {
    const scope = contractScope(specification, args, result);
    const facts = specification.contract.ensures.map((clause) => ({
      term: implies(established, evaluate(scope, clause.expr)),
      clause: clause.span,
    }));
    const clause = instance.def.span;
    facts.push({ term: builtinClone(theory, resolved, args, result, span), clause });
    if (isDispatched(resolved) ? !isCallOperator(instance.def) : isMentioned(theory, instance, "postcondition", span)) {
      facts.push({ term: itemCondition(theory, { kind: "fnItem", ...instance }, args, result, span), clause });
    }
    return facts;
  };
  const first = ensured(fresh);
  const unknowns = instance.def.spec.builtin === undefined ? freeVariables(fresh) : new Set<Variable>();
  const solved = solve(
    unknowns,
    first.map(({ term }) => term),
  );
  const result = substitute(fresh, solved);
  const facts = solved.size > 0 ? ensured(result) : first;
  for (const { term, clause } of facts) cursor.assume(term, { kind: "ensures", callee: instance.def, clause }, span);
  // The range of a result is a fact about the term that replaces it.
  for (const part of solved.size > 0 ? subterms(fresh) : []) {
    const value = isOp(part, "wrap") ? arg(part) : undefined;
    const number = value?.kind === "variable" ? solved.get(value) : undefined;
    if (number) cursor.assume(inRange(part.sort, number), { kind: "typing" }, span);
  }
  for (const [prophecy, value] of equations(facts.map(({ term }) => term))) {
    if (prophecy.sort.kind !== "int") settle(point, run.lenders, prophecy, value);
  }
  return result;
}

function isCallOperator({ crate, name }: FnDef): boolean {
  return crate.isLibrary && (name === "call" || name === "call_mut" || name === "call_once");
}
