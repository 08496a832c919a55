// Proof steps, written into the source as `proof_assert!`: assert a failing clause where it is due, split it on a case,
// or unfold a definition in it. A step is offered when it proves the goal, or leaves a smaller one in its place.
import { nth } from "../../../../shared/src/util";
import type { Goal } from "../../goals/theory/goal";
import { canSee } from "../../names/defs";
import { locate, spanText } from "../../syntax/span";
import type { Binding, Expr } from "../../types/tree";
import { patternBindings } from "../../types/body/walk";
import {
  type Edit,
  type Effort,
  type FixContext,
  type Suggestion,
  insertion,
  landing,
  overlaps,
  settles,
  unproved,
} from "./context";
import { atom, descendants, freeBindings, inBody, integerText, lineBefore, placeText, rewrite, within } from "./source";

const MAX_TRIES = 4;
const MAX_QUOTED = 48;
const MAX_DEPTH = 32;
const MAX_EQUATION = 240;

/** A failing clause, and the place in the body where it has to hold. */
interface Target {
  readonly clause: Expr;
  /** The result, when the body has no name for it. No step can speak of it then. */
  readonly nameless?: Binding | undefined;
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
    for (const loop of descendants(body.value)) {
      if (loop.kind !== "loop" || loop.span.anchor !== body.value.span.anchor) continue;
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
  return {
    clause,
    nameless: result === undefined ? contract.result : undefined,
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

/** A call, and the body of its definition as it reads with the call's arguments. */
interface Unfolding {
  readonly call: string;
  readonly value: Expr;
  say(part: Expr): string;
  /** The same for the first call that the body makes to its own function. */
  next(): Unfolding | undefined;
}

/** `text + amount`, with the constants added up, so that arguments stay short however deep the unfolding goes. */
function plus(text: string, amount: bigint): string {
  if (/^-?\d+$/.test(text)) return String(BigInt(text) + amount);
  const [, base = atom(text), sign = "+", digits = "0"] = /^([^<>&|^]+) ([+-]) (\d+)$/.exec(text) ?? [];
  const sum = BigInt(sign + digits) + amount;
  return sum === 0n ? base : `${base} ${sum < 0n ? `- ${-sum}` : `+ ${sum}`}`;
}

/** Undefined unless `call` is a call whose definition is in sight. `say` reads its parts. */
function unfolding(context: FixContext, call: Expr, say: (part: Expr) => string): Unfolding | undefined {
  const { types, def } = context;
  if (call.kind !== "call") return undefined;
  const callee = types.env(def).resolve(call.callee).instance.def;
  const open = callee.spec.logic?.open;
  const body = !callee.crate.isLibrary && open && canSee(def.scope, open) ? types.body(callee) : undefined;
  if (body === undefined) return undefined;
  let { value } = body;
  while (value.kind === "block" && value.statements.length === 0 && value.tail) value = value.tail;
  const args = new Map(
    body.params.flatMap((param, i) => patternBindings(param).map((each) => [each, say(nth(call.args, i))] as const)),
  );
  const argument = (part: Expr): string | undefined => {
    if (part.kind === "local") return args.get(part.binding);
    const [, name, sign = "", digits = ""] = /^(\w+) ([+-]) (\d+)$/.exec(spanText(part.span)) ?? [];
    const given = [...args].find(([binding]) => binding.name === name && freeBindings(part).has(binding));
    return given && plus(given[1], BigInt(sign + digits));
  };
  const inside = (part: Expr): string => rewrite(part, argument);
  const again = descendants(value).find(
    (each) => each.kind === "call" && each.callee.def === callee && [...freeBindings(each)].every((x) => args.has(x)),
  );
  return { call: say(call), value, say: inside, next: () => again && unfolding(context, again, inside) };
}

/** The calls in the clause that can be unfolded outside it. */
function unfoldable(context: FixContext, target: Target): readonly Unfolding[] {
  const outer = freeBindings(target.clause);
  return descendants(target.clause)
    .filter((call) => [...freeBindings(call)].every((binding) => outer.has(binding) && binding !== target.nameless))
    .flatMap((call) => unfolding(context, call, (part) => target.say(part)) ?? []);
}

function equation(step: Unfolding): string {
  return `${atom(step.call)} == ${atom(step.say(step.value))}`;
}

/** The equations of a call, of the recursive call in its body, and so on. */
function chain(first: Unfolding): readonly string[] {
  const equations: string[] = [];
  for (let step: Unfolding | undefined = first; step && equations.length < MAX_DEPTH; step = step.next()) {
    const text = equation(step);
    if (text.length > MAX_EQUATION) break;
    equations.push(text);
  }
  return equations;
}

/** A short part of a chain that is enough for the goal, and how deep it goes. */
async function shortened(
  equations: readonly string[],
  proves: (formulas: readonly string[]) => Promise<boolean>,
): Promise<{ formulas: readonly string[]; depth: number } | undefined> {
  if (equations.length < 2 || !(await proves(equations))) return undefined;
  let [tooFew, depth] = [1, equations.length];
  while (depth - tooFew > 1) {
    const middle = (tooFew + depth) >> 1;
    if (await proves(equations.slice(0, middle))) depth = middle;
    else tooFew = middle;
  }
  // The solver unfolds each call that it sees a little by itself, so it can bridge small gaps.
  let formulas = equations.slice(0, depth);
  for (let stride = 2; stride < depth; stride++) {
    const fewer = equations.slice(0, depth).filter((_, i) => i % stride === 0 || i === depth - 1);
    if (!(await proves(fewer))) break;
    formulas = fewer;
  }
  return { formulas, depth };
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
  const sayable = target.nameless === undefined || !freeBindings(target.clause).has(target.nameless);
  const claim = target.say(target.clause);
  /** Says whether the goal follows from the assertions, and how many of them stay open. */
  const attempt = async (
    formulas: readonly string[],
    effort: Effort = "brief",
  ): Promise<{ edits: Edit[]; follows: boolean; open: number }> => {
    const edits = formulas.map((formula, index) => {
      const edit = target.put(`proof_assert!(${formula});`);
      // Only the first has to end the statement before it.
      return index > 0 ? { ...edit, newText: edit.newText.replace(/^;/, "") } : edit;
    });
    const trial = await context.tryEdits(edits, effort);
    const open = edits.filter((edit) => unproved(trial).some((each) => overlaps(each, landing(edits, edit)))).length;
    const follows = settles(trial, edits, goal.kind, locate(goal.span));
    return { edits, follows, open: trial.diagnostics.length > 0 ? Infinity : open };
  };
  const found: Suggestion[] = [];
  const offer = async (title: string, { edits, follows, open }: Awaited<ReturnType<typeof attempt>>): Promise<void> => {
    // Any goal follows from a false assertion, so one that stays open must survive the search for a bug.
    if (
      open === Infinity ||
      (open > 0 && (await context.tryEdits(edits, "probing")).goals.some(({ broken }) => broken))
    )
      return;
    const proves = follows && open === 0;
    found.push({ title: proves ? `${title}, which proves it` : title, kind: proves ? "repair" : "step", edits });
  };

  if (sayable && goal.kind !== "assertion") {
    const outcome = await attempt([claim]);
    if (outcome.follows)
      await offer(
        `Assert \`${claim.length > MAX_QUOTED ? `${claim.slice(0, MAX_QUOTED)}..` : claim}\` where it is due`,
        outcome,
      );
  }
  for (const test of sayable ? cases(context, target).slice(0, MAX_TRIES) : []) {
    const outcome = await attempt([`${atom(test)} ==> ${claim}`, `!${atom(test)} ==> ${claim}`]);
    if (outcome.follows && outcome.open <= 1) await offer(`Split on \`${test}\``, outcome);
  }
  for (const each of unfoldable(context, target).slice(0, MAX_TRIES)) {
    const outcome = await attempt([equation(each)]);
    if (outcome.open > 0) continue;
    await offer(`Unfold \`${each.call}\``, outcome);
    if (outcome.follows) continue;
    const deep = await shortened(chain(each), async (formulas) => {
      const { follows, open } = await attempt(formulas, "quick");
      return follows && open === 0;
    });
    if (deep) await offer(`Unfold \`${each.call}\` ${deep.depth} levels deep`, await attempt(deep.formulas, "quick"));
  }
  return found;
}
