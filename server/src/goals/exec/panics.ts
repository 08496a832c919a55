// `may_panic`: where its condition held on entry, a step of the function's own body need not be safe, provided that it
// is sure to stop the program when it is not. Nothing else is excused: not a `requires`, and not what a closure does.
import { opOf, TRUE } from "../../logic/build";
import type { Term } from "../../logic/term";
import { DEFAULT_CFG } from "../../names/attributes/cfg-options";
import type { Def, FnDef } from "../../names/defs";
import { behindInstance } from "../../rules/recursion/evidence";
import { bodySites } from "../../rules/sites";
import { unsupported } from "../../syntax/diagnostic";
import type { Clause } from "../../types/tree";
import type { Instance } from "../../types/ty";
import type { Types } from "../../types/types";
import { isCallBound, unguarded } from "../contracts/uncontracted/no-panic";
import { evaluate } from "../contracts/pearlite/pearlite";
import type { Goal } from "../theory/goal";
import type { Cursor, Demand } from "../theory/ledger";
import type { Scope } from "../theory/scope";
import type { Theory } from "../theory/theory";
import type { Run } from "./run";
import type { Span } from "../../syntax/span";

const PANICS: ReadonlySet<string> = new Set(["assertion", "bounds", "division", "panic", "unwrap"]);
const ARITHMETIC: ReadonlySet<string> = new Set(["overflow", "shift"]);
const EXACT =
  /^(panic|unreachable|unfinished|assertion_failed|(add|sub|mul|div|rem|shl|shr)(_assign)?|neg|abs|borrow(_mut)?)$/;

/** The condition under which the function that is being verified must not panic, if that is not always. */
export function panicFreedom(scope: Scope, requires: readonly Clause[]): Term | undefined {
  const clauses = requires.filter(({ panics }) => panics);
  if (clauses.length === 0) return undefined;
  const { types, def } = scope.at.theory;
  // A panic in ghost code would end the proof, and not the program.
  const erased = bodySites(types, def).find(({ context }) => context.mode === "program" && context.erased);
  if (erased) unsupported(erased.expr.span, "`may_panic` is not supported on a function with a `ghost!` block");
  return opOf(
    "and",
    clauses.map(({ expr }) => evaluate(scope, expr)),
  );
}

/** Whether a run ends where it breaks a goal of this kind. Without overflow checks, arithmetic wraps and goes on. */
function stopsAt({ crate }: Def, kind: string): boolean {
  const { set } = crate.source.cfg ?? DEFAULT_CFG;
  return PANICS.has(kind) || (ARITHMETIC.has(kind) && set.some(({ name }) => name === "debug_assertions"));
}

/** Ghost code is erased, and its panics with it. */
export function hasGhostCode(types: Types, def: FnDef): boolean {
  return (
    def.spec.check === "ghost" ||
    bodySites(types, def).some(({ context }) => context.mode === "program" && context.erased)
  );
}

/** The goals that a run may break and still go on. What follows in the function stands on their proofs. */
export function passable(types: Types, def: FnDef, goals: readonly Goal[]): readonly Goal[] {
  if (hasGhostCode(types, def)) return goals;
  return goals.filter(
    ({ kind, open, clause, mayGoOn }) => !open && (clause !== undefined || mayGoOn === true || !stopsAt(def, kind)),
  );
}

/** When a goal of this kind has to hold. */
export function whenOwed({ mustNotPanic, at }: Run, kind: string): Term {
  return (stopsAt(at.theory.def, kind) && mustNotPanic) || TRUE;
}

/** For a check that the language makes. Past it, the claim holds in any case. */
export function checkStep(run: Run, cursor: Cursor, demand: Demand, claim: Term): void {
  cursor.demand(demand, claim, whenOwed(run, demand.kind));
  cursor.assume(claim, { kind: "checked" }, demand.span);
}

/** Whether to break the precondition of this function of the library is to panic, and nothing worse. */
export function onlyPanics(theory: Theory, instance: Instance): boolean {
  if (!instance.def.crate.isLibrary || instance.def.ast.modifiers.includes("unsafe")) return false;
  const behind = behindInstance(theory.types, theory.env, instance);
  return !behind.others.some((ref) => isCallBound(theory, ref)) && unguarded(theory, behind, []) === undefined;
}

/** Whether it panics whenever its precondition is broken. Others ask for more than they need, as `sum` does. */
export function surelyPanics({ name }: FnDef, kind: string): boolean {
  return kind === "unwrap" || (kind === "bounds" && /^index(_mut)?$/.test(name));
}

/** Whether no call that breaks its precondition returns: it is one of those, a panic itself, an operator or a borrow. */
export function neverReturnsUnmet(def: FnDef, kind: string): boolean {
  if (!def.crate.isLibrary || def.ast.modifiers.includes("unsafe")) return false;
  return surelyPanics(def, kind) || EXACT.test(def.name);
}

export function panicDemand(callee: string, span: Span, condition: Span): Demand {
  const related = [{ span: condition, message: `\`${callee}\` is allowed to panic when this holds` }];
  return {
    kind: "panic",
    message: `this call may meet the \`may_panic\` condition of \`${callee}\``,
    span,
    related,
    mayGoOn: true,
  };
}
