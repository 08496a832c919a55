// `loop`, and `while` and `for` in terms of it. A `for` loop gets Creusot's variables and invariants:
//
//   match into_iter(e) { mut iter => {
//     let iter_old = snapshot!(iter);
//     let mut produced = snapshot!(Seq::empty());
//     #[invariant(inv(*produced))] #[invariant(iter_old.produces(*produced, iter))]
//     loop { match next(&mut iter) {
//       Some(item) => { produced = snapshot!(produced.push_back(item)); let pattern = item; body }
//       None => break } } } }
import type { FnDef, Spec } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import type { Span } from "../../syntax/span";
import { BOOL, langAlias, langFn, langTy, NEVER, UNIT } from "../lang";
import type { Binding, Clause, Expr, Label, Pattern, Statement } from "../tree";
import type { Ty } from "../ty";
import type { Breakable, Checker } from "./checker";
import { coerce, Join } from "./coerce";
import { bindPattern, local, variantPattern } from "./control";
import { check, checkAs } from "./exprs";
import { checkClause, checkEach, checkVariant } from "./logic";
import { lookupAssociated } from "./methods";
import { checkPattern } from "./patterns";
import { borrow, deref } from "./places";

type Node<Kind extends ast.Expr["kind"]> = ast.Expr & { readonly kind: Kind };
type Loop = Node<"loop" | "while" | "for">;

interface Clauses {
  readonly invariants: readonly Clause[];
  readonly variant?: Clause;
}

function specOf(cx: Checker, expr: Loop): Spec | undefined {
  return expr.attributes?.length && !cx.erased ? cx.program.specOf(cx.scope, expr.attributes) : undefined;
}

function checkClauses(cx: Checker, spec: Spec | undefined): Clauses {
  return {
    invariants: checkEach(cx, spec?.invariants ?? [], checkClause),
    variant: spec?.variant && checkEach(cx, [spec.variant], checkVariant)[0],
  };
}

/** Checks `inside` as the body of the loop. Control goes on after the loop if it did before. */
function withinLoop<T>(cx: Checker, expr: Loop, join: Join | undefined, inside: () => T): [T, Breakable] {
  const exit: Breakable = {
    label: { name: expr.label?.name },
    written: expr.label,
    kind: expr.kind,
    join,
    broken: false,
  };
  const { diverges } = cx;
  cx.breakables.push(exit);
  const result = cx.locals.scoped(inside);
  cx.breakables.pop();
  cx.diverges = diverges;
  return [result, exit];
}

function leave(label: Label, span: Span): Expr {
  return { kind: "coerce", how: "never", operand: { kind: "break", label, ty: NEVER, span }, ty: UNIT, span };
}

export function checkLoop(cx: Checker, expr: Node<"loop">, expected: Ty | undefined): Expr {
  const clauses = checkClauses(cx, specOf(cx, expr));
  const join = new Join(cx, expected);
  const [body, { label }] = withinLoop(cx, expr, join, () => checkAs(cx, expr.body, UNIT));
  return { kind: "loop", label, source: "loop", ...clauses, body, ty: join.finish().ty, span: expr.span };
}

export function checkWhile(cx: Checker, expr: Node<"while">): Expr {
  const { span } = expr;
  const clauses = checkClauses(cx, specOf(cx, expr));
  const [[condition, then], { label }] = withinLoop(cx, expr, undefined, (): [Expr, Expr] => [
    checkAs(cx, expr.condition, BOOL),
    checkAs(cx, expr.body, UNIT),
  ]);
  const body: Expr = { kind: "if", condition, then, else: leave(label, condition.span), ty: UNIT, span };
  return { kind: "loop", label, source: "while", ...clauses, body, ty: UNIT, span };
}

interface ForVariables {
  readonly iter: Binding;
  readonly old: Binding;
  readonly produced: Binding;
  readonly item: Binding;
}

/** The statements before the loop, the statement that opens its body, and its implicit invariants. */
function forLogic(
  cx: Checker,
  { iter, old, produced, item }: ForVariables,
  specified: boolean,
  span: Span,
): [Statement[], Statement, Clause[]] {
  const seq = langTy(cx.program, "Seq", item.ty);
  const call = (def: FnDef, tys: readonly Ty[], args: readonly Expr[], ty: Ty): Expr => ({
    kind: "call",
    callee: cx.instance(def, tys, span),
    args,
    ty,
    span,
  });
  const ofSeq = (name: string, ...args: Expr[]): Expr =>
    call(lookupAssociated(cx, seq, { name, span }).def as FnDef, [item.ty], args, seq);
  const snapshot = (binding: Binding, body: Expr): Expr => ({ kind: "snapshot", body, ty: binding.ty, span });
  const soFar = deref(local(produced, span), seq);
  const before: Statement[] = [
    { kind: "let", pattern: bindPattern(old), value: snapshot(old, local(iter, span)), span },
    { kind: "let", pattern: bindPattern(produced), value: snapshot(produced, ofSeq("empty")), span },
  ];
  const value = snapshot(produced, ofSeq("push_back", soFar, local(item, span)));
  const update: Statement = {
    kind: "expr",
    expr: { kind: "assign", target: local(produced, span), value, ty: UNIT, span },
    span,
  };
  const facts = [call(langFn(cx.program, "inv"), [seq], [soFar], BOOL)];
  if (specified) {
    const args = [deref(local(old, span), iter.ty), soFar, local(iter, span)];
    facts.push(cx.callLang("IteratorSpec", "produces", [iter.ty], args, span, false));
  }
  return [before, update, facts.map((expr) => ({ expr, span, triggers: [], implicit: true }))];
}

export function forVariables(cx: Checker, source: Ty, head: Span, pattern: Span): ForVariables {
  const itemTy = cx.normalize(
    { kind: "projection", def: langAlias(cx.program, "Iterator", "Item"), args: [source] },
    head,
  );
  const snapshotOf = (ty: Ty): Ty => langTy(cx.program, "Snapshot", ty);
  return {
    iter: cx.bind("iter", source, head, { mutable: true, hidden: true }),
    old: cx.bind("iter_old", snapshotOf(source), head, { hidden: true }),
    produced: cx.bind("produced", snapshotOf(langTy(cx.program, "Seq", itemTy)), head, { mutable: true }),
    item: cx.bind("item", itemTy, pattern, { hidden: true }),
  };
}

export function nextOf(cx: Checker, { iter }: ForVariables): Expr {
  return cx.callLang("Iterator", "next", [iter.ty], [borrow(local(iter, iter.span), true)], iter.span, false);
}

interface ForParts extends Clauses {
  readonly variables: ForVariables;
  readonly next: Expr;
  readonly label: Label;
  /** What a round does with `item`. */
  readonly statements: readonly Statement[];
  readonly body: Expr;
  readonly span: Span;
  readonly closure?: Span;
}

/** The loop and what comes just before it, given that `iter` has its value. The types have to be known. */
export function forBlock(cx: Checker, parts: ForParts): Expr {
  const { variables, next, label, statements, body, span, closure, variant } = parts;
  const { iter, old, produced, item } = variables;
  const head = iter.span;
  const specified = cx.solver.evaluate(cx.langGoal("IteratorSpec", iter.ty)) === "yes";
  const needed = specified || cx.locals.mentioned.has(produced) || cx.locals.mentioned.has(old);
  const logic = needed ? cx.inMode("logic", () => forLogic(cx, variables, specified, head)) : undefined;
  const round: Expr = {
    kind: "block",
    statements: logic ? [logic[1], ...statements] : statements,
    tail: body,
    ty: UNIT,
    span: body.span,
  };
  const arms = [
    { pattern: variantPattern(cx, "Option", "Some", [bindPattern(item)], next.ty, head), body: round },
    { pattern: variantPattern(cx, "Option", "None", [], next.ty, head), body: leave(label, head) },
  ];
  const invariants = [...(logic?.[2] ?? []), ...parts.invariants];
  const step: Expr = { kind: "match", scrutinee: next, arms, ty: UNIT, span };
  const loop: Expr = { kind: "loop", label, source: "for", closure, invariants, variant, body: step, ty: UNIT, span };
  return { kind: "block", statements: logic?.[0] ?? [], tail: loop, ty: UNIT, span };
}

export function checkFor(cx: Checker, expr: Node<"for">): Expr {
  const { span } = expr;
  const head = expr.iterable.span;
  const spec = specOf(cx, expr);
  const iterable = coerce(cx, check(cx, expr.iterable), cx.fresh());
  const source = cx.callLang("IntoIterator", "into_iter", [iterable.ty], [iterable], head, false);
  cx.solve();
  const variables = forVariables(cx, source.ty, head, expr.pattern.span);
  const { iter, old, produced, item } = variables;
  const next = nextOf(cx, variables);
  const [[clauses, pattern, body], { label }] = withinLoop(cx, expr, undefined, (): [Clauses, Pattern, Expr] => {
    // Creusot declares them only for a loop with clauses, so those of a plain loop hide nothing.
    const annotated = spec !== undefined && (spec.invariants.length > 0 || spec.variant !== undefined);
    for (const binding of [iter, old, produced])
      cx.locals.declareImplicit(binding, annotated ? "inPrograms" : "always");
    return [checkClauses(cx, spec), checkPattern(cx, expr.pattern, item.ty), checkAs(cx, expr.body, UNIT)];
  });
  return cx.late(UNIT, span, () => {
    const bind: Statement = { kind: "let", pattern, value: local(item, pattern.span), span: pattern.span };
    const block = forBlock(cx, { ...clauses, variables, next, label, statements: [bind], body, span });
    const only = { pattern: bindPattern(iter), body: block };
    const whole: Expr = { kind: "match", scrutinee: source, arms: [only], ty: UNIT, span };
    // In every edition, the temporaries of what is iterated over end with the loop.
    return { kind: "block", statements: [], tail: whole, endsTemporaries: true, ty: UNIT, span };
  });
}
