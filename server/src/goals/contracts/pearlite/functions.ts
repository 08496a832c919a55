// Logic functions as symbols. A definition holds only under its precondition and only where it is visible, and nothing
// is known of a function while its own termination and contract are being proved.
import { apply, variable } from "../../../logic/build";
import { UNIT } from "../../../logic/sorts";
import type { Definition, FnSymbol, Meaning, Term, Variable } from "../../../logic/term";
import { canSee, type FnDef } from "../../../names/defs";
import { unsupported } from "../../../syntax/diagnostic";
import type { Span } from "../../../syntax/span";
import type { Body, Expr } from "../../../types/tree";
import type { Instance, Ty } from "../../../types/ty";
import type { Resolved } from "../../../types/types";
import { isUnit } from "../../../types/lang";
import { children } from "../../../types/body/walk";
import {
  conjunction,
  contractAxioms,
  contractScope,
  hasClauses,
  parameterName,
  shapeOf,
  specificationOf,
  type Callable,
} from "../contracts";
import { applyIntrinsic } from "./intrinsics";
import { lawsOf } from "./laws";
import { bindAll } from "./patterns";
import { evaluate } from "./pearlite";
import { newScope } from "../../theory/scope";
import { boundedKey, sortOf } from "../../theory/sorts";
import { NO_MEANING, type Theory } from "../../theory/theory";
import { UNIT_VALUE } from "../../theory/values";

const NOTATIONS: Readonly<Partial<Record<string, FnSymbol["notation"]>>> = {
  view: "view",
  index_logic: "index",
  lt_log: "<",
  le_log: "<=",
};

export function instanceKey({ def, args }: Callable, span: Span): string {
  const types = args.filter((arg) => arg.kind !== "region" && !(arg.kind === "param" && arg.param.kind === "lifetime"));
  return `${def.id}<${types.map((arg) => boundedKey(arg, span)).join()}>`;
}

/** The term for a call of a logic function. */
export function applyLogic(theory: Theory, callee: Instance, args: readonly Term[], span: Span): Term {
  const resolved = theory.env.resolve(callee);
  const { instance } = resolved;
  const { def } = instance;
  theory.dependencies.uses.add(def);
  if (def.spec.builtin !== undefined) return applyIntrinsic(theory, instance, args, span);
  if (!def.spec.logic) return unsupported(span, `\`${def.name}\` is a program function, which logic cannot call`);
  note(theory, resolved, span);
  const body = isInlined(theory, instance) ? visibleBody(theory, resolved) : undefined;
  if (body) return unfold(theory, instance, body, args);
  const symbol = logicSymbol(theory, resolved, span);
  return symbol.result === UNIT ? UNIT_VALUE : apply(symbol, args);
}

/** A contract and a law speak of applications, so a function that has either keeps its symbol. */
function isInlined(theory: Theory, instance: Instance): boolean {
  const { def } = instance;
  if (!def.spec.logic?.inline || hasClauses(def) || def.spec.variant) return false;
  if (theory.unfolding.filter((open) => open === def).length >= (def.crate.isLibrary ? 8 : 1)) return false;
  return def.crate.isLibrary || lawsOf(theory, instance).length === 0;
}

function unfold(theory: Theory, { def, args }: Instance, body: Body, values: readonly Term[]): Term {
  theory.unfolding.push(def);
  try {
    return evaluate(bindAll(newScope(theory.inside(def, args)), body.params, values), body.value);
  } finally {
    theory.unfolding.pop();
  }
}

export function visibleBody(theory: Theory, { instance: { def }, evidence }: Resolved<FnDef>): Body | undefined {
  const logic = def.spec.logic;
  if (!logic?.open || !canSee(theory.def.scope, logic.open) || def === theory.def) return undefined;
  // An impl that we cannot see may replace a default.
  if (def.owner?.kind === "trait" && evidence?.kind !== "impl" && !logic.sealed) return undefined;
  theory.dependencies.bodies.add(def);
  const body = theory.types.body(def);
  return body && !isDead(body.value) ? body : undefined;
}

export function isDead(expr: Expr): boolean {
  if (expr.kind === "coerce") return isDead(expr.operand);
  return expr.kind === "dead" || (expr.kind === "block" && expr.tail !== undefined && isDead(expr.tail));
}

export function logicSymbol(theory: Theory, resolved: Resolved<FnDef>, span: Span): FnSymbol {
  const { instance } = resolved;
  const { def } = instance;
  const key = `logic ${instanceKey(instance, span)}`;
  const known = theory.symbols.get(key);
  if (known) return known;
  const shape = shapeOf(theory, instance);
  const special = def.owner && (def.owner.kind === "trait" || def.owner.ast.trait) ? NOTATIONS[def.name] : undefined;
  const header = {
    name: def.name,
    notation: special ?? (def.ast.hasSelf ? "method" : "function"),
    params: shape.params.map((param) => sortOf(theory, param, span)),
    result: sortOf(theory, shape.result, span),
    span: def.span,
  } as const;
  return theory.symbol(key, header, (self) =>
    def === theory.def ? NO_MEANING : meaningOf(theory, resolved, self, span),
  );
}

function meaningOf(theory: Theory, resolved: Resolved<FnDef>, self: FnSymbol, span: Span): Meaning {
  const { instance } = resolved;
  const params = self.params.map((sort, index) => variable(parameterName(instance, index), sort));
  const specification = specificationOf(theory, instance, span);
  const isLemma = self.result === UNIT;
  const result = isLemma ? UNIT_VALUE : apply(self, params);
  const axioms = mayAssume(theory, instance)
    ? contractAxioms(specification, params, result, !statesLemma(theory, instance))
    : [];
  if (isLemma) return { axioms };
  const laws = instance.def.spec.logic?.law ? [] : lawsOf(theory, instance);
  const body = visibleBody(theory, resolved);
  const define = (visible: Body, formals: readonly Variable[]): Definition => ({
    params: formals,
    guard: conjunction(contractScope(specification, formals), specification.contract.requires),
    body: unfold(theory, instance, visible, formals),
  });
  return {
    definition: body && define(body, params),
    axioms: [...axioms, ...laws.flatMap((law) => logicSymbol(theory, law, span).meaning.axioms)],
  };
}

/** Whether the contract of `instance` can be used without making the current proof circular. */
export function mayAssume(theory: Theory, instance: Callable): boolean {
  return instance.def !== theory.def && theory.assumable(instance);
}

/** Whether a function has postconditions that say nothing of its result, so that no application triggers them. */
export function statesLemma(theory: Theory, instance: Instance): boolean {
  const { def, contract } = specificationOf(theory, instance, instance.def.span);
  const { ensures, result } = contract;
  const aboutResult = (expr: Expr): boolean =>
    (expr.kind === "local" && expr.binding === result) ||
    (expr.kind === "call" && (expr.callee.def === def || expr.callee.def === instance.def)) ||
    children(expr).some(aboutResult);
  return ensures.length > 0 && (isUnit(result.ty) || !ensures.some(({ expr }) => aboutResult(expr)));
}

/** Naming a logic function, even without calling it, brings its contract into every goal of the item. */
export function mention(theory: Theory, ty: Ty, span: Span): void {
  if (ty.kind !== "fnItem" || ty.def.kind !== "fn" || !ty.def.spec.logic) return;
  const resolved = theory.env.resolve({ def: ty.def, args: ty.args });
  theory.dependencies.uses.add(resolved.instance.def);
  theory.dependencies.lemmas.add(logicSymbol(theory, resolved, span));
  note(theory, resolved, span);
}

export function note(theory: Theory, resolved: Resolved<FnDef>, span: Span): void {
  if (!resolved.instance.def.crate.isLibrary) theory.mentioned.set(instanceKey(resolved.instance, span), resolved);
}
