// The end of inference: defaults for what is still open, then a copy of the tree with no variable or late node left.
import { unreachable } from "../../../../shared/src/util";
import { reject, unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { CLOSURE_KINDS } from "../traits/builtin-impls";
import { analyseCaptures } from "../body/captures";
import { printPredicate, printTy } from "../print";
import { hasProjection } from "../traits/solve";
import { ERASED, mapChildren, mapPredicate, tyKey } from "../subst";
import type { Clause, Closure, Contract, Expr, Pattern, Statement } from "../tree";
import type { Ty } from "../ty";
import type { Checker, Mutable } from "./checker";
import { ambiguous } from "./errors";

/** Gives open variables their defaults, and the variables of the body their final types. */
export function settle(cx: Checker): void {
  cx.solve();
  cx.obligations.retry();
  // Goals are solved in between, since one default may decide what the next would have guessed.
  const applyDefaults = (): void => {
    for (const { variable, ty } of cx.defaults) {
      if (!cx.isUnknown(variable)) continue;
      cx.table.unify(variable, ty());
      cx.solve();
    }
  };
  const applyLiterals = (): void => {
    for (const variable of cx.literals) cx.defaultLiteral(variable);
    cx.solve();
  };
  applyLiterals();
  applyDefaults();
  applyLiterals();
  cx.holes?.close();
  if (cx.waiting) ambiguous(cx.waiting);
  for (const binding of cx.bindings) binding.ty = finishTy(cx, binding.ty, binding.span, `\`${binding.name}\``);
  const seen = new Set<string>();
  for (const { ty, span } of cx.sized) {
    const known = finishTy(cx, ty, span);
    if (known.kind === "ref" || seen.size === seen.add(tyKey(known)).size || cx.mayImplement("Sized", known)) continue;
    const message = `\`${printTy(known)}\` has no known size; hold it by reference`;
    if (hasProjection(known)) unsupported(span, message);
    reject(span, "E0277", message);
  }
}

/** To be called last: the goals that waited for the kinds of closures must hold too. */
export function conclude(cx: Checker): void {
  for (const closure of cx.closures.keys()) finishClosure(cx, closure);
  const [left] = cx.obligations.retry();
  if (!left) return;
  const goal = printPredicate(mapPredicate(left.goal.predicate, cx.table.resolve));
  unsupported(left.span, `it is not clear which impl \`${goal}\` means; add a type annotation`);
}

export function finishTy(cx: Checker, ty: Ty, span: Span, what?: string): Ty {
  const visit = (part: Ty): Ty => {
    const at = cx.shallow(part);
    if (at.kind === "infer") ambiguous(span, what);
    return at.kind === "region" ? ERASED : mapChildren(at, visit);
  };
  return visit(ty);
}

export function finishClosure(cx: Checker, closure: Mutable<Closure>): Closure {
  const info = cx.closures.get(closure);
  if (!info) return closure;
  cx.closures.delete(closure);
  closure.params = closure.params.map((param) => finishPattern(cx, param));
  closure.result = finishTy(cx, closure.result, closure.span);
  closure.body = finishExpr(cx, closure.body);
  closure.contract &&= finishContract(cx, closure.contract);
  const { params, body, contract } = closure;
  const { kind, captures } = analyseCaptures(cx.types, closure.owner, {
    params,
    body,
    contract,
    move: info.move,
    edition: info.edition,
  });
  if (info.required && CLOSURE_KINDS.indexOf(kind) > CLOSURE_KINDS.indexOf(info.required)) {
    const does = kind === "FnOnce" ? "moves out of" : "changes";
    reject(
      closure.span,
      kind === "FnOnce" ? "E0507" : "E0594",
      `this closure must be \`${info.required}\`, yet it ${does} what it captures`,
    );
  }
  info.restricted = (info.required ?? kind) !== kind;
  [closure.kind, closure.captures] = [info.required ?? kind, captures];
  closure.isOpen = false;
  return closure;
}

function finishClause(cx: Checker, clause: Clause): Clause {
  return { ...clause, expr: finishExpr(cx, clause.expr), triggers: finishTriggers(cx, clause.triggers) };
}

function finishTriggers(cx: Checker, triggers: Clause["triggers"]): Clause["triggers"] {
  return triggers.map((terms) => terms.map((term) => finishExpr(cx, term)));
}

export function finishContract(cx: Checker, contract: Contract): Contract {
  return {
    params: contract.params.map((param) => finishPattern(cx, param)),
    result: contract.result,
    requires: contract.requires.map((clause) => finishClause(cx, clause)),
    ensures: contract.ensures.map((clause) => finishClause(cx, clause)),
    variant: contract.variant && finishClause(cx, contract.variant),
  };
}

export function finishPattern(cx: Checker, open: Pattern): Pattern {
  const pattern = cx.latePatterns.get(open)?.() ?? open;
  const ty = finishTy(cx, pattern.ty, pattern.span, "this pattern");
  const finish = (inner: Pattern): Pattern => finishPattern(cx, inner);
  switch (pattern.kind) {
    case "wild":
    case "range":
      return { ...pattern, ty };
    case "bind":
      return { ...pattern, ty, sub: pattern.sub && finish(pattern.sub) };
    case "variant":
    case "tuple":
      return { ...pattern, ty, fields: pattern.fields.map(finish) };
    case "deref":
      return { ...pattern, ty, inner: finish(pattern.inner) };
    case "constant":
      return { ...pattern, ty, value: finishExpr(cx, pattern.value) };
    case "slice": {
      const { prefix, rest, suffix } = pattern;
      return { ...pattern, ty, prefix: prefix.map(finish), rest: rest && finish(rest), suffix: suffix.map(finish) };
    }
    case "or":
      return { ...pattern, ty, alternatives: pattern.alternatives.map(finish) };
    default:
      return unreachable(pattern);
  }
}

function finishStatement(cx: Checker, statement: Statement): Statement {
  if (statement.kind === "expr") return { ...statement, expr: finishExpr(cx, statement.expr) };
  const { annotation, span } = statement;
  const withLifetimes = (part: Ty): Ty =>
    part.kind === "infer" ? finishTy(cx, part, span) : mapChildren(part, withLifetimes);
  return {
    ...statement,
    value: statement.value && finishExpr(cx, statement.value),
    else: statement.else && finishExpr(cx, statement.else),
    pattern: finishPattern(cx, statement.pattern),
    annotation: annotation && cx.env.normalize(withLifetimes(annotation)),
  };
}

function checkRange(expr: Expr & { readonly kind: "literal" }, ty: Ty): void {
  if (expr.literal.kind !== "int" || ty.kind !== "int") return;
  const { value } = expr.literal;
  if (value < 0n && !ty.type.signed) reject(expr.span, "E0600", `a \`${ty.type.name}\` cannot be negative`);
  if (value < ty.type.min || value > ty.type.max) {
    // rustc only lints this, and the lint can be switched off.
    unsupported(expr.span, `the literal ${value} does not fit in \`${ty.type.name}\``);
  }
}

export function finishExpr(cx: Checker, open: Expr): Expr {
  const late = cx.lateExprs.get(open);
  if (late) return finishExpr(cx, late());
  const expr = open;
  const { span } = expr;
  const ty = finishTy(cx, expr.ty, span);
  const finish = (inner: Expr): Expr => finishExpr(cx, inner);
  const optional = (inner: Expr | undefined): Expr | undefined => inner && finish(inner);
  const tys = (args: readonly Ty[]): Ty[] => args.map((arg) => finishTy(cx, arg, span, "a generic argument here"));
  switch (expr.kind) {
    case "literal":
      if (!cx.holes) checkRange(expr, ty);
      return { ...expr, ty };
    case "local":
    case "constParam":
    case "fnItem":
    case "continue":
    case "dead":
      return { ...expr, ty };
    case "const":
      return { ...expr, ty, instance: { def: expr.instance.def, args: tys(expr.instance.args) } };
    case "call":
      return {
        ...expr,
        ty,
        args: expr.args.map(finish),
        callee: { def: expr.callee.def, args: tys(expr.callee.args) },
      };
    case "construct":
      return {
        ...expr,
        ty,
        fields: expr.fields.map(({ index, value }) => ({ index, value: finish(value) })),
        base: optional(expr.base),
      };
    case "tuple":
    case "array":
      return { ...expr, ty, elements: expr.elements.map(finish) };
    case "repeat":
      return { ...expr, ty, value: finish(expr.value) };
    case "field":
      return { ...expr, ty, base: finish(expr.base) };
    case "index":
      return { ...expr, ty, base: finish(expr.base), index: finish(expr.index) };
    case "coerce": {
      const operand = finish(expr.operand);
      return expr.how === "never" && ty.kind === "never" ? operand : { ...expr, ty, operand };
    }
    case "deref":
    case "borrow":
    case "unary":
    case "cast":
    case "final":
    case "old":
      return { ...expr, ty, operand: finish(expr.operand) };
    case "binary":
    case "logical":
      return { ...expr, ty, left: finish(expr.left), right: finish(expr.right) };
    case "assign":
      return { ...expr, ty, value: finish(expr.value), target: finish(expr.target) };
    case "block":
      return {
        ...expr,
        ty,
        statements: expr.statements.map((each) => finishStatement(cx, each)),
        tail: optional(expr.tail),
      };
    case "if":
      return { ...expr, ty, condition: finish(expr.condition), then: finish(expr.then), else: optional(expr.else) };
    case "let":
      return { ...expr, ty, value: finish(expr.value), pattern: finishPattern(cx, expr.pattern) };
    case "match": {
      const scrutinee = finish(expr.scrutinee);
      const arms = expr.arms.map((arm) => ({
        pattern: finishPattern(cx, arm.pattern),
        guard: optional(arm.guard),
        body: finish(arm.body),
      }));
      return { ...expr, ty, scrutinee, arms };
    }
    case "loop": {
      const invariants = expr.invariants.map((clause) => finishClause(cx, clause));
      return {
        ...expr,
        ty,
        invariants,
        variant: expr.variant && finishClause(cx, expr.variant),
        body: finish(expr.body),
      };
    }
    case "break":
    case "return":
      return { ...expr, ty, value: optional(expr.value) };
    case "closure":
      return { ...expr, ty, closure: finishClosure(cx, expr.closure) };
    case "snapshot":
    case "proofAssert":
    case "ghost":
      return { ...expr, ty, body: finish(expr.body) };
    case "quantifier":
      return { ...expr, ty, triggers: finishTriggers(cx, expr.triggers), body: finish(expr.body) };
    case "mapping":
      return { ...expr, ty, param: finishPattern(cx, expr.param), body: finish(expr.body) };
    default:
      return unreachable(expr);
  }
}
