// Proof steps, written into the source as `proof_assert!`: assert a failing clause where it is due, split it on a case,
// or unfold a definition in it. A step is offered when it proves the goal, or leaves a smaller one in its place.
import type { Goal } from "../../goals/goal";
import { canSee } from "../../names/defs";
import { locate, spanText } from "../../syntax/span";
import type { Expr } from "../../types/tree";
import { patternBindings } from "../../types/walk";
import {
  type Edit,
  type FixContext,
  type Suggestion,
  insertion,
  landing,
  overlaps,
  settles,
  unproved,
} from "./context";
import { loopsOf } from "./invariants";
import { atom, descendants, freeBindings, inBody, integerText, lineBefore, placeText, rewrite, within } from "./source";

const MAX_TRIES = 4;
const MAX_QUOTED = 48;

/** A failing clause, and the place in the body where it has to hold. */
interface Target {
  readonly clause: Expr;
  /** A part of the clause as it reads there. */
  say(part: Expr): string;
  put(statement: string): Edit;
}

/** Adds a statement at the end of the block that closes at `end`. */
function lastStatement(text: string, end: number, statement: string): Edit {
  const content = text.slice(0, end - 1).trimEnd();
  const closing = text.slice(content.length, end - 1);
  const lead = closing.includes("\n") ? `${closing}    ` : " ";
  return insertion(content.length, `${/[;{}]$/.test(content) ? "" : ";"}${lead}${statement}`);
}

function targetOf(context: FixContext, goal: Goal): Target | undefined {
  const { types, def, text } = context;
  const body = types.body(def);
  const unchanged = (part: Expr): string => rewrite(part, () => undefined);
  const holdsGoal = (expr: Expr): boolean => within(goal.span, expr.span);
  if (body === undefined) return undefined;
  if (goal.kind === "assertion") {
    const assertion = descendants(body.value).find((expr) => expr.kind === "proofAssert" && holdsGoal(expr));
    if (assertion?.kind !== "proofAssert") return undefined;
    const { body: inner, span } = assertion;
    const clause = inner.kind === "block" && inner.statements.length === 0 && inner.tail ? inner.tail : inner;
    return { clause, say: unchanged, put: (statement) => lineBefore(text, locate(span).start, statement) };
  }
  if (goal.kind === "invariant-preserved") {
    for (const loop of loopsOf(context)) {
      const clause = loop.invariants.find(({ expr, implicit }) => !implicit && holdsGoal(expr))?.expr;
      if (clause)
        return { clause, say: unchanged, put: (statement) => lastStatement(text, locate(loop.span).end, statement) };
    }
  }
  const contract = types.contract(def);
  const clause = goal.kind === "postcondition" ? contract.ensures.find(({ expr }) => holdsGoal(expr))?.expr : undefined;
  if (clause === undefined || body.value.kind !== "block") return undefined;
  const { tail, span } = body.value;
  const valued = tail && !(tail.ty.kind === "tuple" && tail.ty.elements.length === 0) ? tail : undefined;
  const result = valued && placeText(valued);
  if (result === undefined && freeBindings(clause).has(contract.result)) return undefined;
  return {
    clause,
    say: (part) =>
      rewrite(
        part,
        inBody(contract, result, () => undefined),
      ),
    put: (statement) =>
      valued
        ? lineBefore(text, locate(valued.span).start, statement)
        : lastStatement(text, locate(span).end, statement),
  };
}

/** The calls in the clause whose definitions are in sight, each with a way to read a part of the definition there. */
function unfoldable(
  { types, def }: FixContext,
  target: Target,
): { call: Expr; value: Expr; say(part: Expr): string }[] {
  const outer = freeBindings(target.clause);
  return descendants(target.clause).flatMap((call) => {
    if (call.kind !== "call" || ![...freeBindings(call)].every((binding) => outer.has(binding))) return [];
    const callee = types.env(def).resolve(call.callee).instance.def;
    const open = callee.spec.logic?.open;
    const body = !callee.crate.isLibrary && open && canSee(def.scope, open) ? types.body(callee) : undefined;
    if (body === undefined) return [];
    let { value } = body;
    while (value.kind === "block" && value.statements.length === 0 && value.tail) value = value.tail;
    const args = new Map(
      body.params.flatMap((param, i) => patternBindings(param).map((each) => [each, call.args[i]] as const)),
    );
    const argument = (part: Expr): string | undefined => {
      const given = part.kind === "local" ? args.get(part.binding) : undefined;
      return given && target.say(given);
    };
    return [{ call, value, say: (part: Expr) => rewrite(part, argument) }];
  });
}

/** The conditions that the function and the definitions in the clause branch on. */
function cases(context: FixContext, target: Target): readonly string[] {
  const tests = (expr: Expr | undefined): readonly Expr[] =>
    (expr ? descendants(expr) : []).flatMap((each) =>
      each.kind === "if" && each.condition.kind !== "let" ? each.condition : [],
    );
  const inLogic = unfoldable(context, target).flatMap((each) => tests(each.value).map((test) => each.say(test)));
  const inCode = tests(context.types.body(context.def)?.value).flatMap((test) => {
    if (context.def.spec.logic) return spanText(test.span);
    const sides =
      test.kind === "binary" ? [integerText(test.left), test.op, integerText(test.right)] : [placeText(test)];
    return sides.includes(undefined) ? [] : sides.join(" ");
  });
  return [...new Set([...inLogic, ...inCode])];
}

export async function suggestSteps(context: FixContext, goal: Goal): Promise<readonly Suggestion[]> {
  const target = targetOf(context, goal);
  if (target === undefined) return [];
  const claim = target.say(target.clause);
  /** Says whether the goal follows from the assertions, and how many of them stay open. */
  const attempt = async (formulas: readonly string[]): Promise<{ edits: Edit[]; follows: boolean; open: number }> => {
    const edits = formulas.map((formula) => target.put(`proof_assert!(${formula});`));
    const trial = await context.tryEdits(edits, "brief");
    const open = edits.filter((edit) => unproved(trial).some((each) => overlaps(each, landing(edits, edit)))).length;
    const follows = settles(trial, edits, goal.kind, locate(goal.span));
    return { edits, follows, open: trial.diagnostics.length > 0 ? Infinity : open };
  };
  const found: Suggestion[] = [];
  const offer = (title: string, { edits, follows, open }: Awaited<ReturnType<typeof attempt>>): void => {
    const proves = follows && open === 0;
    found.push({ title: proves ? `${title}, which proves it` : title, kind: proves ? "repair" : "step", edits });
  };

  if (goal.kind !== "assertion") {
    const outcome = await attempt([claim]);
    if (outcome.follows)
      offer(
        `Assert \`${claim.length > MAX_QUOTED ? `${claim.slice(0, MAX_QUOTED)}..` : claim}\` where it is due`,
        outcome,
      );
  }
  for (const test of cases(context, target).slice(0, MAX_TRIES)) {
    const outcome = await attempt([`${atom(test)} ==> ${claim}`, `!${atom(test)} ==> ${claim}`]);
    if (outcome.follows && outcome.open <= 1) offer(`Split on \`${test}\``, outcome);
  }
  for (const each of unfoldable(context, target).slice(0, MAX_TRIES)) {
    const call = target.say(each.call);
    const outcome = await attempt([`${atom(call)} == ${atom(each.say(each.value))}`]);
    if (outcome.open === 0) offer(`Unfold \`${call}\``, outcome);
  }
  return found;
}
