// Blocks, statements, branches, jumps and `?`.
import { nth } from "../../../../shared/src/util";
import type * as ast from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { BOOL, isLangAdt, langTy, langVariant, NEVER, UNIT, type LangAdt } from "../lang";
import { lowerType } from "../lower";
import { eraseRegions, sameTy } from "../subst";
import type { Arm, Binding, Expr, Pattern, Statement } from "../tree";
import type { Ty } from "../ty";
import type { Breakable, Checker } from "./checker";
import { coerce, Join, meetsNever, towards, usable } from "./coerce";
import { describe } from "./errors";
import { check, checkAs } from "./exprs";
import type { Holes } from "./holes";
import { bindsMutably, checkEarlyArm, checkPattern } from "./patterns";
import { byValue, forWriting } from "./places";

type Node<Kind extends ast.Expr["kind"]> = ast.Expr & { readonly kind: Kind };

function unit(span: Span): Expr {
  return { kind: "tuple", elements: [], ty: UNIT, span };
}

export function local(binding: Binding, span: Span): Expr {
  return { kind: "local", binding, ty: binding.ty, span };
}

export function bindPattern(binding: Binding): Pattern {
  return { kind: "bind", binding, ty: binding.ty, span: binding.span };
}

export function variantPattern(
  cx: Checker,
  adt: LangAdt,
  name: string,
  fields: readonly Pattern[],
  ty: Ty,
  span: Span,
): Pattern {
  return { kind: "variant", variant: langVariant(cx.program, adt, name), fields, ty, span };
}

function matched(cx: Checker, value: Expr, patterns: readonly Pattern[]): Expr {
  return patterns.some(bindsMutably) ? forWriting(cx, value) : value;
}

function hasRefBinding(pattern: ast.Pattern): boolean {
  return pattern.kind === "ident" && pattern.byRef !== undefined;
}

function checkLet(cx: Checker, statement: ast.Statement & { readonly kind: "let" }): Statement {
  const { span } = statement;
  const annotation = statement.type && lowerType(cx.site, statement.type);
  const ty = annotation ? cx.normalize(eraseRegions(annotation), span) : cx.fresh();
  let value = statement.value && check(cx, statement.value, ty);
  if (value && hasRefBinding(statement.pattern)) cx.unify(ty, value.ty, value.span);
  // Without an annotation a place stays a place, so that patterns can borrow from it.
  else if (value) value = coerce(cx, value, ty);
  const { diverges } = cx;
  const otherwise = statement.else && checkAs(cx, statement.else, NEVER);
  cx.diverges = diverges;
  const pattern = checkPattern(cx, statement.pattern, ty);
  return { kind: "let", pattern, annotation, value: value && matched(cx, value, [pattern]), else: otherwise, span };
}

/** Declares the variables if at all possible, so that their uses do not pass for those of the ones that they hide. */
function draftLet(cx: Checker, holes: Holes, statement: ast.Statement & { readonly kind: "let" }): Statement[] {
  const { span } = statement;
  const attempts = [statement, { ...statement, type: undefined, value: { kind: "underscore", span } as const }];
  for (const each of attempts) {
    const checked = holes.attempt<Statement | undefined>(
      () => checkLet(cx, each),
      () => undefined,
    );
    if (checked) return [checked];
    holes.overlook(span);
  }
  return [];
}

function checkStatement(cx: Checker, statement: ast.Statement): Statement[] {
  if (statement.kind === "item") {
    if (statement.item.kind === "macroRules") cx.locals.defineMacro(statement.item.rules, cx.breakables);
    return [];
  }
  if (statement.kind === "let") return cx.holes ? draftLet(cx, cx.holes, statement) : [checkLet(cx, statement)];
  const { expr, span } = statement;
  const anyType = statement.semicolon || expr.kind === "ghost" || expr.kind === "snapshot";
  const checked = anyType ? check(cx, expr) : checkAs(cx, expr, UNIT);
  cx.requireSize(checked.ty, span);
  return [{ kind: "expr", expr: checked, span }];
}

export function checkBlock(cx: Checker, block: ast.Block, expected: Ty | undefined): Expr {
  const { span, modifier } = block;
  if (modifier === "async") unsupported(span, "an `async` block");
  if (modifier === "try") return checkTryBlock(cx, block, expected);
  const open = cx.program.openBlock(cx.scope, block, cx.mode);
  const outer = cx.scope;
  cx.scope = open.scope;
  const join = block.label && new Join(cx, expected);
  const exit: Breakable | undefined = block.label && {
    label: { name: block.label.name },
    written: block.label,
    kind: "block",
    join,
    broken: false,
  };
  if (exit) cx.breakables.push(exit);
  const [statements, last] = cx.locals.scoped(
    () =>
      [
        open.statements.flatMap((statement) => checkStatement(cx, statement)),
        open.tail && check(cx, open.tail, expected),
      ] as const,
    open.scope,
  );
  cx.scope = outer;
  const endsTemporaries = cx.editionOf(block.mark) >= 2024;
  if (!exit || !join) {
    const tail = last && towards(cx, last, expected);
    const ty = tail?.ty ?? (cx.diverges ? NEVER : UNIT);
    return { kind: "block", modifier, statements, tail, endsTemporaries, ty, span };
  }
  cx.breakables.pop();
  const position = last || !cx.diverges ? join.add(last ?? unit(span)) : undefined;
  const { ty } = join.finish();
  if (exit.broken) cx.diverges = false;
  return {
    kind: "block",
    label: exit.label,
    modifier,
    statements,
    tail: position === undefined ? undefined : join.at(position),
    endsTemporaries,
    ty,
    span,
  };
}

/** `let pattern = value` in a condition. Its variables stay in scope for the caller. */
export function checkLetCondition(cx: Checker, expr: Node<"let">): Expr {
  const value = check(cx, expr.value);
  const pattern = checkPattern(cx, expr.pattern, value.ty);
  return { kind: "let", pattern, value: matched(cx, value, [pattern]), ty: BOOL, span: expr.span };
}

/** rustc hands a branch no expectation that is only a variable, so its bounds do not decide a closure's kind. */
function forBranches(cx: Checker, expected: Ty | undefined): Ty | undefined {
  return expected && !cx.inLogic && cx.isUnknown(cx.current(expected)) ? undefined : expected;
}

export function checkIf(cx: Checker, expr: Node<"if">, hint: Ty | undefined): Expr {
  const { span } = expr;
  const [expected, endsTemporaries] = [forBranches(cx, hint), cx.editionOf(expr.mark) >= 2024];
  const join = new Join(cx, expected);
  let always = false;
  const [condition, then] = cx.locals.scoped(() => {
    const checked = checkAs(cx, expr.condition, BOOL);
    always = cx.diverges;
    return [checked, check(cx, expr.then, expr.else ? expected : UNIT)] as const;
  });
  const thenDiverges = cx.diverges;
  cx.diverges = always;
  if (!expr.else) {
    if (cx.current(then.ty).kind !== "never" && !cx.table.unify(then.ty, UNIT)) {
      reject(span, "E0317", `this \`if\` has no \`else\`, so it cannot give ${describe(cx.table, then.ty)}`);
    }
    return { kind: "if", condition, then: coerce(cx, then, UNIT), endsTemporaries, ty: UNIT, span };
  }
  join.add(then);
  join.add(check(cx, expr.else, expected));
  cx.diverges &&= thenDiverges;
  const { ty } = join.finish();
  return { kind: "if", condition, then: join.at(0), else: join.at(1), endsTemporaries, ty, span };
}

export function checkMatch(cx: Checker, expr: Node<"match">, hint: Ty | undefined): Expr {
  const value = check(cx, expr.scrutinee);
  const expected = forBranches(cx, hint);
  const written = expr.arms.filter((arm) => cx.program.enabled(cx.scope, arm.attributes));
  const scrutinee = written.length > 0 && cx.shallow(value.ty).kind === "never" ? coerce(cx, value, cx.fresh()) : value;
  const always = cx.diverges;
  const join = new Join(cx, expected);
  let allDiverge = true;
  const heads = written.map((arm) =>
    cx.locals.scoped(() => {
      if (arm !== written.at(-1)) checkEarlyArm(cx, arm);
      const pattern = checkPattern(cx, arm.pattern, scrutinee.ty);
      const guard = arm.guard && checkAs(cx, arm.guard, BOOL);
      join.add(check(cx, arm.body, expected));
      allDiverge &&= cx.diverges;
      cx.diverges = always;
      return { pattern, guard };
    }),
  );
  cx.diverges = always || allDiverge;
  const { ty } = join.finish();
  const arms = heads.map((head, i): Arm => ({ ...head, body: join.at(i) }));
  return {
    kind: "match",
    scrutinee: matched(
      cx,
      scrutinee,
      heads.map((head) => head.pattern),
    ),
    arms,
    ty,
    span: expr.span,
  };
}

function exitOf(cx: Checker, label: ast.Ident | undefined, span: Span): Breakable {
  if (!label) {
    const exit = cx.breakables.at(-1);
    if (exit?.kind === "block") reject(span, "E0695", "inside a labelled block, `break` and `continue` need a label");
    return (
      exit ??
      reject(
        span,
        cx.inClosure ? "E0267" : "E0268",
        `this is not inside a loop${cx.inClosure ? " of this closure" : ""}`,
      )
    );
  }
  return (
    cx.breakables.findLast((exit) => cx.locals.namesLabel(label, exit.written, exit)) ??
    reject(label.span, "E0426", `there is no label \`${label.name}\` here`)
  );
}

export function checkBreak(cx: Checker, expr: Node<"break">): Expr {
  const { span } = expr;
  const exit = exitOf(cx, expr.label, span);
  const { join, label } = exit;
  if (!join && expr.value) reject(span, "E0571", `only \`loop\` can break with a value, not \`${exit.kind}\``);
  const value = expr.value && check(cx, expr.value, join?.hint);
  exit.broken = true;
  const position = join?.add(value ?? unit(span));
  if (!join || !value || position === undefined) return { kind: "break", label, ty: NEVER, span };
  return cx.late(NEVER, span, () => ({ kind: "break", label, value: join.at(position), ty: NEVER, span }));
}

export function checkContinue(cx: Checker, expr: Node<"continue">): Expr {
  const exit = exitOf(cx, expr.label, expr.span);
  if (exit.kind === "block") reject(expr.span, "E0696", "a block cannot be continued");
  return { kind: "continue", label: exit.label, ty: NEVER, span: expr.span };
}

function returnTy(cx: Checker, span: Span): Ty {
  return cx.returns ?? reject(span, "E0572", "there is no function to return from");
}

export function checkReturn(cx: Checker, expr: Node<"return">): Expr {
  const { span } = expr;
  const ty = returnTy(cx, span);
  if (!expr.value && !cx.table.unify(ty, UNIT))
    reject(span, "E0069", `this function must return ${describe(cx.table, ty)}`);
  return { kind: "return", value: expr.value && checkAs(cx, expr.value, ty), ty: NEVER, span };
}

/** The variants with which `?` goes on and leaves, and which type argument each holds. */
const FALLIBLE = {
  Option: { good: "Some", bad: "None", output: 0, residual: undefined },
  Result: { good: "Ok", bad: "Err", output: 0, residual: 1 },
  ControlFlow: { good: "Continue", bad: "Break", output: 1, residual: 0 },
} as const;

function fallibleOf(cx: Checker, ty: Ty): keyof typeof FALLIBLE | undefined {
  return (["Option", "Result", "ControlFlow"] as const).find((name) => isLangAdt(cx.program, ty, name));
}

/** `try { body }`, as a labelled block that gives `Some(body)` or `Ok(body)`, and that `?` breaks from. */
function checkTryBlock(cx: Checker, block: ast.Block, expected: Ty | undefined): Expr {
  const { span } = block;
  const { tryBlock, diverges } = cx;
  const [label, open] = [{}, usable(cx, expected) ?? cx.fresh()];
  cx.tryBlock = { label, ty: open };
  const body = checkBlock(cx, { ...block, modifier: undefined }, undefined);
  [cx.tryBlock, cx.diverges] = [tryBlock, diverges];
  const ty = cx.known(open, span);
  const adt = fallibleOf(cx, ty);
  if (!adt || ty.kind !== "adt") unsupported(span, `a \`try\` block of the type ${describe(cx.table, ty)}`);
  const variant = langVariant(cx.program, adt, FALLIBLE[adt].good);
  const tail: Expr = {
    kind: "construct",
    variant,
    fields: [{ index: 0, value: coerce(cx, body, nth(ty.args, FALLIBLE[adt].output)) }],
    ty,
    span,
  };
  return { kind: "block", label, statements: [], tail, ty, span };
}

/** `operand?`, as a `match` that returns `None` or `Err(From::from(error))`. */
export function checkTry(cx: Checker, operand: ast.Expr, span: Span): Expr {
  const value = check(cx, operand);
  const ty = cx.known(value.ty, operand.span);
  const adt = fallibleOf(cx, ty);
  if (!adt || ty.kind !== "adt") unsupported(span, `\`?\` on ${describe(cx.table, ty)}`);
  const targets = ty.args.map(() => cx.fresh());
  const returned = langTy(cx.program, adt, ...targets);
  const { tryBlock } = cx;
  const outer = tryBlock?.ty ?? returnTy(cx, span);
  const { good, bad, output, residual: kept } = FALLIBLE[adt];
  // Only an error is converted, and not in a `try` block.
  if (kept !== undefined && (tryBlock || adt !== "Result")) cx.unify(nth(targets, kept), nth(ty.args, kept), span);
  if (!cx.table.unify(cx.current(outer), returned)) {
    reject(span, "E0277", `\`?\` on \`${adt}\` needs a function that returns one, not ${describe(cx.table, outer)}`);
  }
  const success = cx.bind("value", nth(ty.args, output), span, { hidden: true });
  const failure = kept === undefined ? undefined : cx.bind("error", nth(ty.args, kept), span, { hidden: true });
  const fields: { index: number; value: Expr }[] = [];
  if (failure && kept !== undefined) {
    const [error, target] = [local(failure, span), nth(targets, kept)];
    const converted = cx.callLang("From", "from", [target, error.ty], [error], span, false);
    cx.defaults.push({ variable: error.ty, ty: () => target });
    const unchanged = (): boolean => sameTy(cx.table.resolve(target), cx.table.resolve(error.ty));
    fields.push({ index: 0, value: cx.late(target, span, () => (unchanged() ? error : converted)) });
  }
  const payload = local(success, span);
  meetsNever(cx, payload.ty);
  const residual: Expr = { kind: "construct", variant: langVariant(cx.program, adt, bad), fields, ty: returned, span };
  const jump = tryBlock ? ({ kind: "break", label: tryBlock.label } as const) : ({ kind: "return" } as const);
  const leave: Expr = { ...jump, value: residual, ty: NEVER, span };
  const arms: Arm[] = [
    { pattern: variantPattern(cx, adt, good, [bindPattern(success)], ty, span), body: payload },
    {
      pattern: variantPattern(cx, adt, bad, failure ? [bindPattern(failure)] : [], ty, span),
      body: { kind: "coerce", how: "never", operand: leave, ty: payload.ty, span },
    },
  ];
  // `?` takes its operand by value.
  return { kind: "match", scrutinee: value.kind === "call" ? value : byValue(value), arms, ty: payload.ty, span };
}
