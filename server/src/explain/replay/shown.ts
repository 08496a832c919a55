// The values of a run that breaks a goal, by the user's names: where it fails, and round by round.
import type { Round } from "../../../../shared/src/report";
import { nth } from "../../../../shared/src/util";
import type { Goal, Input } from "../../goals/theory/goal";
import { reachOf } from "../../goals/cells/kinds";
import { shapeOf } from "../../goals/contracts/contracts";
import { sortOf } from "../../goals/theory/sorts";
import { ownInstance } from "../../goals/verify";
import { arg, isOp, variable } from "../../logic/build";
import type { Sort, Variable } from "../../logic/term";
import { printValue } from "../../logic/value";
import { loopBlocks } from "../../mir/graph";
import type { BasicBlock, Local } from "../../mir/mir";
import { operandsOf } from "../../mir/visit";
import { locate, spanText } from "../../syntax/span";
import { shownParts } from "../values/parts";
import { isNamed, type NamedLocal } from "../values/labels";
import { type Datum, Stuck } from "./data";
import { type Closed, Evaluation } from "./evaluate";
import { evaluated } from "./model";
import type { Snapshot, Stage } from "./recording";
import type { Breach } from "./replay";
import { valueOf } from "./values";
import { contains } from "./watch";

export type Named = readonly [name: string, value: string];

/** A long run shows how it starts and how it ends. */
const [FIRST_STAGES, LAST_STAGES] = [8, 24];

/** The cells in a value, and those in a final value, as they print. */
type Shows = readonly [now: Snapshot["show"], final?: Snapshot["show"]];

function partsOf(whole: string, datum: Datum | undefined, sort: Sort, shows: Shows, time?: number): Named[] {
  const term = variable(whole, sort);
  return (datum === undefined ? [] : shownParts(whole, term)).flatMap(([name, part]): Named[] => {
    const own = datum === undefined ? undefined : evaluated(part, new Map([[term, datum]]));
    const show = shows[name.startsWith("^") ? 1 : 0];
    const value = valueOf(own !== undefined && show ? show(own) : own, part.sort, time);
    return value === undefined ? [] : [[name, printValue(value, part.sort)]];
  });
}

function localValues({ at, values, time, show }: Snapshot, locals: readonly NamedLocal[]): Named[] {
  return locals.flatMap((local) =>
    partsOf(local.binding.name, values.get(local), sortOf(at.theory, at.ty(local.ty), local.span), [show], time),
  );
}

export function wordsOf(text: string): ReadonlySet<string> {
  return new Set(text.split(/[^\p{L}\p{N}_]+/u));
}

/** The inputs, then the result or the variables that the goal names. */
export function valuesAt({ args, result, here, claim, show }: Breach, inputs: readonly Input[], goal: Goal): Named[] {
  const given = inputs
    .flatMap(({ name, term }, index) =>
      partsOf(name, nth(args, index), term.sort, [show, result === undefined ? undefined : here.show]),
    )
    // After a panic, nobody gets a final value back.
    .filter(([name]) => claim !== undefined || !name.startsWith("^"));
  const { theory } = here.at;
  if (goal.kind === "postcondition") {
    const sort = sortOf(theory, shapeOf(theory, ownInstance(theory)).result, goal.span);
    return [...given, ...partsOf("result", result, sort, [here.show])];
  }
  const words = wordsOf(spanText(goal.clause ?? goal.span));
  const { mir, values, dead } = here;
  const inScope = mir.locals
    .filter(isNamed)
    .filter((local) => values.has(local) && !dead.has(local) && local !== mir.result && words.has(local.binding.name));
  return [...given, ...localValues(here, [...new Map(inScope.map((local) => [local.binding.name, local])).values()])];
}

/** The values for which the `forall`s at the head of a false claim fail. */
export function failingBinders(claim: Closed | undefined): ReadonlyMap<Variable, Datum> {
  const logic = new Evaluation();
  const found = new Map<Variable, Datum>();
  const inner = ({ term, bindings }: Closed): readonly Closed[] => {
    if (term.kind === "forall")
      return (logic.instances(term.binders, term.body, bindings) ?? []).map((it) => ({
        term: term.body,
        bindings: it,
      }));
    if (term.kind === "apply") return [logic.unfold(term, bindings) ?? []].flat();
    if (isOp(term, "ite")) return [{ term: arg(term, logic.truth(arg(term), bindings) ? 1 : 2), bindings }];
    const parts = isOp(term, "and") ? term.args : isOp(term, "implies") ? [arg(term, 1)] : [];
    return parts.map((part) => ({ term: part, bindings }));
  };
  try {
    for (let at = claim; at;) {
      const { term } = at;
      at = inner(at).find((part) => logic.truth(part.term, part.bindings) === false);
      for (const binder of term.kind === "forall" ? term.binders : []) {
        const value = at?.bindings.get(binder);
        if (value !== undefined) found.set(binder, value);
      }
    }
  } catch (error) {
    if (!(error instanceof Stuck)) throw error;
  }
  return found;
}

/** Such as `while i < n`. */
export function headerOf({ loop }: BasicBlock): string {
  if (!loop) return "";
  const written = [...loop.invariants, ...(loop.variant ? [loop.variant] : [])].filter(({ implicit }) => !implicit);
  const skipped = Math.max(0, ...written.map(({ span }) => locate(span).end - locate(loop.span).start));
  return (/\b(?:loop|while|for)\b[^{]*/.exec(spanText(loop.span).slice(skipped))?.[0] ?? "loop")
    .replace(/\s+/g, " ")
    .trim();
}

/** The variables that a loop changes and that outlive its rounds, and those of its `for` pattern. */
function variablesOf({ mir, at }: Snapshot, head: BasicBlock): { pattern: NamedLocal[]; changed: NamedLocal[] } {
  const written = new Set<Local>();
  for (const statement of [...loopBlocks(mir, head.id)].flatMap((id) => nth(mir.blocks, id).statements)) {
    if (statement.kind !== "assign") continue;
    written.add(statement.place.local);
    const { value } = statement;
    if (value.kind === "borrow" && value.mutable) written.add(value.place.local);
    // A cell changes through a shared reference.
    for (const used of [value, ...operandsOf(value)])
      if ("place" in used && reachOf(at.theory, at.ty(used.place.local.ty)).cells.size > 0)
        written.add(used.place.local);
  }
  const locals = mir.locals.filter((local) => written.has(local));
  const item = headerOf(head).startsWith("for")
    ? locals.find(({ binding }) => binding?.hidden && binding.name === "item")
    : undefined;
  const named = locals.filter(isNamed);
  return {
    pattern: named.filter(({ span }) => item && contains(item.span, span)),
    changed: named.filter(({ span }) => head.loop && !contains(head.loop.span, span)),
  };
}

function roundOf(stage: Stage): Round {
  const { state } = stage;
  const { mir } = state;
  // A final value is not yet known in the middle of a run.
  const current = (locals: readonly NamedLocal[]): Round["values"] =>
    Object.fromEntries(localValues(state, locals).filter(([name]) => !name.startsWith("^")));
  if (stage.kind === "call")
    return { kind: "call", of: mir.owner.name, count: stage.depth, values: current(mir.params.filter(isNamed)) };
  const { pattern, changed } = variablesOf(state, stage.head);
  const values = current([...(stage.rounds > 0 ? pattern : []), ...changed]);
  return { kind: "loop", of: headerOf(stage.head), count: stage.rounds, values };
}

export function roundsOf({ recording: { stages } }: Breach): readonly Round[] {
  const skipped = stages.length - FIRST_STAGES - LAST_STAGES;
  if (skipped <= 1) return stages.map(roundOf);
  const gap: Round = { kind: "gap", of: "", count: skipped, values: {} };
  return [...stages.slice(0, FIRST_STAGES).map(roundOf), gap, ...stages.slice(-LAST_STAGES).map(roundOf)];
}
