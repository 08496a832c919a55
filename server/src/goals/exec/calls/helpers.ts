// Helpers that need no contract. A caller executes such a function in place; the goals within it are the helper's own,
// unless it is `transparent`, when they are proved at each call instead.
import { memo, nth } from "../../../../../shared/src/util";
import { derived } from "../../../db/queries";
import { FALSE } from "../../../logic/build";
import type { Term } from "../../../logic/term";
import type { ConstDef, FnDef } from "../../../names/defs";
import { checkRules } from "../../../rules/check";
import { escapes } from "../../../rules/escapes";
import { unsupported, attempt } from "../../../syntax/diagnostic";
import type { Body, Closure } from "../../../types/tree";
import type { Instance } from "../../../types/ty";
import { walk } from "../../../types/body/walk";
import { effectsOfCallable } from "../../cells/effects";
import { looksAtCells } from "../../cells/tracker";
import { hasGhostCode } from "../panics";
import { components } from "../../theory/values";
import { elaborate } from "../../theory/bodies";
import type { Bound } from "../bound";
import type { Call } from "./calls";
import { hasClauses } from "../../contracts/contracts";
import { execute } from "../execute";
import { join } from "../join";
import type { Demand } from "../../theory/ledger";
import type { Point } from "../../theory/places";
import { invariant } from "../../contracts/pearlite/predicates";
import { sortOf } from "../../theory/sorts";
import { Store } from "../../theory/state";
import { summarise } from "./summary";
import type { Theory } from "../../theory/theory";

/** Past this many facts, goals and calls a caller sees through no more, since helpers that call helpers grow exponentially. */
const BUDGET = 4000;
const TRANSPARENT_BUDGET = 10_000;

interface Traits {
  readonly loops: boolean;
  readonly callees: readonly FnDef[];
}

const traitsOf = derived((body: Body): Traits => {
  const callees: FnDef[] = [];
  const found = { loops: false, callees };
  walk(body.value, (expr) => {
    if (expr.kind === "loop") found.loops = true;
    if (expr.kind === "call") callees.push(expr.callee.def);
    if (expr.ty.kind === "fnItem" && expr.ty.def.kind === "fn") callees.push(expr.ty.def);
  });
  return found;
});

/** A private function that has no contract, and is not trusted. */
function isHelper(theory: Theory, def: FnDef): boolean {
  const { spec, owner } = def;
  if (theory.options.strict || def.crate.isLibrary || def.crate !== theory.def.crate) return false;
  if (hasClauses(def) || spec.trusted || spec.logic || spec.openInvResult || spec.openInvParams.length > 0)
    return false;
  const isConstant =
    def.ast.modifiers.includes("const") && theory.unfolding.length === 0 && theory.def.kind === "const";
  return (def.visibility !== "public" || isConstant) && owner?.kind !== "trait" && !owner?.ast.trait;
}

/** The body of a helper that has no loop. */
function helperBody(theory: Theory, def: FnDef): Body | undefined {
  if (!isHelper(theory, def)) return undefined;
  theory.dependencies.bodies.add(def);
  const body = attempt(() => theory.types.body(def));
  if (!body || body.hiddenTypes.length > 0 || traitsOf(body).loops) return undefined;
  // A body that breaks a rule may prove anything.
  const obeys = (): boolean => checkRules(theory.types, def).every(({ severity }) => severity !== "error");
  return memo(theory.lawful, def, obeys) ? body : undefined;
}

function isRecursive(theory: Theory, def: FnDef, body: Body): boolean {
  const reached = new Set(traitsOf(body).callees);
  for (const callee of reached) {
    const inner = callee === def ? undefined : helperBody(theory, callee);
    for (const next of inner ? traitsOf(inner).callees : []) reached.add(next);
  }
  return reached.has(def);
}

export function isTransparent(theory: Theory, def: FnDef): boolean {
  const body = def.spec.transparent && def.visibility !== "public" ? helperBody(theory, def) : undefined;
  return body !== undefined && !isRecursive(theory, def, body) && !escapes(theory.types, def);
}

/** The precondition of a transparent helper that is passed as a value. */
export function transparentSafety(theory: Theory, { def, args }: Instance, values: readonly Term[]): Term | undefined {
  if (!isTransparent(theory, def)) return undefined;
  const body = helperBody(theory, def);
  return body ? summarise(theory.inside(def, args), elaborate(theory.types, body), () => values).safe() : FALSE;
}

/** Executes a helper in place and gives its result; `undefined` when the callee is to be taken by its contract. */
export function seeThrough(point: Point, instance: Instance, site: Call, bound?: Bound): Term | undefined {
  const { cursor, span } = point;
  const { theory } = point.at;
  const { def } = instance;
  const body = helperBody(theory, def);
  if (!body || isRecursive(theory, def, body)) {
    if (isHelper(theory, def)) theory.dependencies.unseen.add(def);
    return undefined;
  }
  const size = cursor.ledger.entries.length + theory.helperCalls++;
  if (isTransparent(theory, def)) {
    if (size > TRANSPARENT_BUDGET)
      unsupported(span, `there is too much code behind \`${def.name}\`; give it a contract`);
    const relay = (demand: Demand): Demand | undefined => {
      const related = [{ span: demand.span, message: demand.message }, ...(demand.related ?? [])];
      const { kind, open } = demand;
      const mayGoOn = demand.mayGoOn === true || demand.clause !== undefined || hasGhostCode(theory.types, def);
      const moved = {
        kind,
        open,
        mayGoOn,
        message: `in this call of \`${def.name}\`, ${demand.message}`,
        span,
        related,
      };
      return cursor.relay ? cursor.relay(moved) : moved;
    };
    return inPlace(point, instance, body, site, relay, bound);
  }
  if (size > BUDGET || def === theory.def || theory.unfolding.includes(def)) return undefined;
  const undo = cursor.ledger.checkpoint();
  const result = attempt(() => inPlace(point, instance, body, site, () => undefined));
  if (!result) undo();
  return result;
}

/** The search for a bug executes every callee that has a body, whatever its contract says. */
export function runWithinBound(point: Point, instance: Instance, site: Call, bound: Bound): Term | undefined {
  const { theory } = point.at;
  const { def } = instance;
  if (def.crate.isLibrary || def.spec.trusted || isTransparent(theory, def)) return undefined;
  const body = theory.types.body(def);
  if (!body || body.hiddenTypes.length > 0) return undefined;
  if (theory.unfolding.filter((outer) => outer === def).length < bound.rounds)
    return inPlace(point, instance, body, site, () => undefined, bound);
  bound.cuts.add("recursion");
  return noReturn(point, def, site);
}

/** The formula that stands for a closure without a contract knows nothing of the cells, so one that has any is executed. */
export function runClosure(point: Point, { def, args }: Instance, site: Call, bound?: Bound): Term | undefined {
  const { theory } = point.at;
  const [ty] = args;
  if (!def.crate.isLibrary || ty?.kind !== "closure" || ty.closure.contract) return undefined;
  const { closure } = ty;
  if (def.name !== { Fn: "call", FnMut: "call_mut", FnOnce: "call_once" }[closure.kind]) return undefined;
  const at = theory.inside(closure.owner, ty.args);
  if (!looksAtCells(at, elaborate(theory.types, closure)) && effectsOfCallable(theory, ty).isEmpty) return undefined;
  const values = [nth(site.args, 0), ...components(nth(site.args, 1))];
  const owner = { def: closure.owner, args: ty.args };
  return inPlace(point, owner, closure, { ...site, args: values }, point.cursor.relay, bound);
}

function noReturn({ at, cursor, span }: Point, def: FnDef | ConstDef, site: Call): Term {
  const nothing = cursor.fresh(site.name, sortOf(at.theory, site.ty, span), span);
  cursor.assume(FALSE, { kind: "ensures", callee: def, clause: def.span }, span);
  return nothing;
}

function inPlace(
  point: Point,
  { def, args }: Instance<FnDef | ConstDef>,
  body: Body | Closure,
  site: Call,
  relay: Point["cursor"]["relay"],
  bound?: Bound,
): Term {
  const { cursor, span } = point;
  const { theory } = point.at;
  const mir = elaborate(theory.types, body);
  const inner = cursor.copy();
  inner.site ??= cursor.position && { ...cursor.position, state: cursor.state };
  [inner.state, inner.relay] = [Store.EMPTY, relay];
  theory.unfolding.push(def);
  let exits;
  try {
    const skipsAssertions = !mir.closure && def.kind === "fn" && !isTransparent(theory, def);
    const held = site.cells?.holdings;
    exits = execute(
      { at: theory.inside(def, args), mir, shown: false, skipsAssertions, bound, held },
      inner,
      site.args,
    );
  } finally {
    theory.unfolding.pop();
  }
  if (exits.length === 0) return noReturn(point, def, site);
  for (const exit of exits) {
    const message = "the result may break its type invariant";
    exit.cursor.check(
      { kind: "type-invariant", message, span: exit.span },
      invariant(theory, site.ty, exit.value, span),
    );
    exit.cursor.state = Store.EMPTY.set(mir.result, exit.value);
  }
  const end = join(
    exits.map((exit) => exit.cursor),
    mir,
    span,
  );
  [cursor.path, cursor.history] = [end.path, end.history];
  if (cursor.heap && end.heap) cursor.heap = { ...end.heap, filled: cursor.heap.filled };
  return end.state.get(mir.result) ?? unsupported(span, `\`${def.name}\` gives no value`);
}
