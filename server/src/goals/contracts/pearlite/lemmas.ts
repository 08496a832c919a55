// What the calls in an item's own logic add to its proof: the callee's contract as a fact and, in the body of a logic
// function, the goals that the precondition holds and that recursion ends.
import { and, forall, implies, variable } from "../../../logic/build";
import type { Sort, Term, Variable } from "../../../logic/term";
import { instantiate } from "../../../logic/traverse";
import type { Span } from "../../../syntax/span";
import type { Expr } from "../../../types/tree";
import type { Instance } from "../../../types/ty";
import { isUnit } from "../../../types/lang";
import { walk } from "../../../types/body/walk";
import { proveClause } from "../clauses";
import { conjunction, contractScope, specificationOf, type Specification } from "../contracts";
import { logicSymbol, mayAssume, mention, note, statesLemma, visibleBody } from "./functions";
import type { Demand } from "../../theory/ledger";
import { discarded, evaluate } from "./pearlite";
import type { Scope } from "../../theory/scope";
import type { Theory } from "../../theory/theory";
import { decreases, proveAddedRecursion } from "../variants";

export interface LogicCall {
  readonly callee: Instance;
  readonly args: readonly Term[];
  readonly result: Term;
  readonly span: Span;
}

/** Words the goal for one part of a callee's precondition. */
export function preconditionDemand({ def }: Specification, span: Span, part: Span): Demand {
  const related = [{ span: part, message: `\`${def.name}\` requires this` }];
  return { kind: "precondition", message: `the precondition of \`${def.name}\` may not hold`, span, related };
}

/** `forContract`: the call is a statement, so the query may hold no application that would trigger the contract. */
export function observeCall(scope: Scope, { callee, args, result, span }: LogicCall, forContract: boolean): void {
  const { observer, guard } = scope;
  const { theory } = scope.at;
  const resolved = theory.env.resolve(callee);
  const { instance } = resolved;
  if (!observer || instance.def.spec.builtin !== undefined) return;
  const { cursor, body } = observer;
  const specification = specificationOf(theory, instance, span);
  const { requires, ensures, variant } = specification.contract;
  const recursive = instance.def === theory.def;
  if (requires.length + ensures.length === 0 && !recursive) return;
  const inner = contractScope(specification, args, result);
  if (body?.checksCalls) {
    for (const { expr } of requires) {
      proveClause({ ...inner, guard }, cursor, expr, (part) => preconditionDemand(specification, span, part));
    }
  }
  if (recursive) {
    // A function's contract holds of a recursive call only in its body, where `rules/` has checked that the call is
    // structural, or the variant is proved here.
    if (!body) return;
    const own = theory.types.contract(theory.def);
    const measure = own.variant ?? variant;
    if (measure && body.variant) {
      const at = theory.inside(instance.def, instance.args);
      const next = evaluate(contractScope({ at, contract: own }, args), measure.expr);
      const message = "the variant may not decrease at this recursive call";
      const related = [{ span: measure.span, message: "the variant" }];
      const claim = decreases(theory, at.ty(measure.expr.ty), body.variant, next, measure.span);
      cursor.demand({ kind: "variant", message, span, related, clause: measure.span }, claim, guard);
    }
    proveAddedRecursion(theory, body.args, args, { cursor, span, guard });
  } else {
    if (!mayAssume(theory, instance)) return;
    const isLemma = statesLemma(theory, instance);
    if (isLemma) theory.dependencies.lemmas.add(logicSymbol(theory, resolved, span));
    else if (!forContract) return;
  }
  const where = body?.checksCalls ? guard : and(guard, conjunction(inner, requires));
  const isUnchecked = forContract && !body?.checksCalls;
  const needs = (isUnchecked ? requires : []).map(({ expr }) => ({
    claim: implies(guard, evaluate(inner, expr)),
    span: expr.span,
  }));
  for (const clause of ensures) {
    const reason = { kind: "ensures", callee: instance.def, clause: clause.span, needs } as const;
    cursor.assume(implies(where, evaluate(inner, clause.expr)), reason, span);
  }
}

/**
 * Observes the body of a quantifier or a mapping at constants that nothing else mentions. What a recursive call
 * gives then holds for every value of the binders.
 */
export function observeUnderBinders(
  scope: Scope,
  body: Expr,
  declare: (make: (name: string, sort: Sort) => Variable) => Variable[],
): void {
  const { observer } = scope;
  if (!observer) return;
  const { theory } = scope.at;
  const inner = observer.cursor.copy().branchOff();
  const constants = declare((name, sort) => inner.variable(name, sort));
  const { entries } = inner.ledger;
  const start = entries.length;
  discarded({ ...scope, observer: { ...observer, cursor: inner } }, body);
  for (const entry of entries.slice(start)) {
    if (!("fact" in entry) || entry.fact.reason.kind !== "ensures" || entry.fact.reason.callee !== theory.def) continue;
    const { term, reason, span } = entry.fact;
    const binders = constants.map(({ name, sort }) => variable(name, sort));
    observer.cursor.assume(forall(binders, instantiate(term, constants, binders)), reason, span);
  }
}

/** As in Creusot, the lemmas named by the visible bodies of the functions that an item mentions come along, and so on. */
export function addIndirectLemmas(theory: Theory): void {
  for (const resolved of theory.mentioned.values()) {
    const { def, args } = resolved.instance;
    const body = visibleBody(theory, resolved);
    if (!body) continue;
    const at = theory.inside(def, args);
    walk(body.value, (expr) => {
      if (expr.kind === "fnItem") mention(theory, at.ty(expr.ty), expr.span);
      if (expr.kind !== "call" || !expr.callee.def.spec.logic) return;
      const callee = at.instance(expr.callee);
      if (isUnit(expr.ty)) mention(theory, { kind: "fnItem", ...callee }, expr.span);
      else note(theory, theory.env.resolve(callee), expr.span);
    });
  }
}
