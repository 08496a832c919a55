// Lowers patterns: first the tests, which only read, then the bindings. Arms are tried one after the other.
import { unreachable } from "../../../shared/src/util";
import type { ComparisonOp, Literal } from "../syntax/ast";
import { unsupported } from "../syntax/diagnostic";
import type { Span } from "../syntax/span";
import { BOOL, langMethod, refTy, USIZE } from "../types/lang";
import { sameTy } from "../types/subst";
import type { Arm, Binding, Expr, Pattern } from "../types/tree";
import type { Ty } from "../types/ty";
import { patternBindings, subpatterns, walk, isPlace } from "../types/body/walk";
import { hasFixedOrder, isTest, waysToMatch } from "./alternatives";
import { endOf, type Builder, type Destination, type Scope } from "./builder";
import { lowerCondition, lowerScoped } from "./control";
import type { BlockId, Operand, Place, Rvalue } from "./mir";
import { hasRegions, isPrefix, localPlace, placeTy, project } from "./place";
import { consume, derefPlace, lowerPlace, pin, pointersOn, unpin } from "./values";

type PatternOf<Kind> = Pattern & { readonly kind: Kind };

export function declare(b: Builder, scope: Scope, bindings: readonly Binding[]): void {
  for (const binding of bindings) scope.locals.push(b.variable(binding));
}

export function lowerScrutinee(b: Builder, expr: Expr, annotation?: Ty): Place {
  const place = lowerPlace(b, expr, annotation);
  // Even `_` mentions the value, so what it borrows must still be there.
  if (isPlace(expr) || hasRegions(expr.ty)) b.emit({ kind: "fakeRead", place, only: "mention", span: expr.span });
  return place;
}

/** The patterns directly below `pattern`, each with the place that it is matched against. */
function parts(pattern: Pattern, place: Place): [Pattern, Place][] {
  switch (pattern.kind) {
    case "wild":
    case "range":
    case "constant":
      return [];
    case "bind":
      return pattern.sub ? [[pattern.sub, place]] : [];
    case "or":
      return pattern.alternatives.map((alternative) => [alternative, place]);
    case "deref":
      return [[pattern.inner, derefPlace(place, pattern.span)]];
    case "tuple":
    case "variant": {
      const variant = pattern.kind === "variant" ? pattern.variant : undefined;
      if (variant?.adt.ast.kind === "union") unsupported(pattern.span, "unions are not supported");
      return pattern.fields.map((field, index) => [
        field,
        project(place, { kind: "field", index, variant, ty: field.ty }),
      ]);
    }
    case "slice": {
      const { prefix, rest, suffix } = pattern;
      const element = (at: Pattern, offset: number, fromEnd: boolean): [Pattern, Place] => [
        at,
        project(place, { kind: "element", offset, fromEnd, minLength: prefix.length + suffix.length, ty: at.ty }),
      ];
      const found = prefix.map((at, i) => element(at, i, false));
      if (rest) {
        found.push([
          rest,
          project(place, { kind: "subslice", from: prefix.length, toEnd: suffix.length, ty: rest.ty }),
        ]);
      }
      return [...found, ...suffix.map((at, i) => element(at, suffix.length - i, true))];
    }
    default:
      return unreachable(pattern);
  }
}

function hasTest(pattern: Pattern): boolean {
  return isTest(pattern) || subpatterns(pattern).some(hasTest);
}

/** Goes on if the value in `place` matches, and jumps to `fail` if not. */
export function testPattern(b: Builder, pattern: Pattern, place: Place, fail: BlockId): void {
  if (pattern.kind === "or") {
    if (hasTest(pattern)) tryEach(b, pattern.alternatives, place, fail, () => undefined);
    return;
  }
  if (isTest(pattern)) testHead(b, pattern, place, fail);
  for (const [part, at] of parts(pattern, place)) testPattern(b, part, at, fail);
}

/** Runs `matched` for the first of the patterns that matches. It may still pass on to the `next`. */
function tryEach(
  b: Builder,
  patterns: readonly Pattern[],
  place: Place,
  fail: BlockId,
  matched: (pattern: Pattern, next: BlockId) => void,
): void {
  const done = b.block();
  patterns.forEach((pattern, i) => {
    const next = i === patterns.length - 1 ? fail : b.block();
    testPattern(b, pattern, place, next);
    matched(pattern, next);
    b.goto(done, pattern.span);
    b.resume(next);
  });
  b.resume(done);
}

function constant(literal: Literal, ty: Ty, span: Span): Operand {
  return { kind: "constant", value: { kind: "literal", literal, ty, span }, span };
}

function testHead(b: Builder, pattern: Pattern, place: Place, fail: BlockId): void {
  const { span } = pattern;
  const ty = placeTy(place);
  const value: Operand = { kind: "copy", place, span };
  const test = (condition: Rvalue): void => b.proceedIf(b.compute(BOOL, condition, span), true, fail);
  const compare = (left: Operand, op: ComparisonOp, bound: bigint, of: Ty): void => {
    const literal: Literal =
      of.kind === "char" ? { kind: "char", value: Number(bound) } : { kind: "int", value: bound };
    test({ kind: "binary", op, left, right: constant(literal, of, span) });
  };
  if (pattern.kind === "variant") {
    test({ kind: "isVariant", place, variant: pattern.variant });
  } else if (pattern.kind === "slice") {
    const length = b.compute(USIZE, { kind: "length", place }, span);
    compare(length, pattern.rest ? ">=" : "==", BigInt(pattern.prefix.length + pattern.suffix.length), USIZE);
  } else if (pattern.kind === "constant") {
    test(equalsConstant(b, pattern, place));
  } else if (pattern.kind === "range" && ty.kind === "bool") {
    if (pattern.low === pattern.high) b.proceedIf(value, pattern.low === 1n, fail);
  } else if (pattern.kind === "range" && pattern.low === pattern.high) {
    compare(value, "==", pattern.low, ty);
  } else if (pattern.kind === "range") {
    if (ty.kind !== "int" || pattern.low > ty.type.min) compare(value, ">=", pattern.low, ty);
    if (ty.kind !== "int" || pattern.high < ty.type.max) compare(value, "<=", pattern.high, ty);
  }
}

/** Rust only lets a constant be a pattern when its `==` is the structural one. */
function equalsConstant(b: Builder, { value, span }: PatternOf<"constant">, place: Place): Rvalue {
  const ty = placeTy(place);
  if (!sameTy(ty, value.ty)) unsupported(span, "this constant is not supported as a pattern");
  let [self, left, right] = [ty, place, lowerPlace(b, value)];
  while (self.kind === "ref") [self, left, right] = [self.to, derefPlace(left, span), derefPlace(right, span)];
  if (self.kind === "float" || self.kind === "int") {
    return { kind: "binary", op: "==", left: consume(b, left, span), right: consume(b, right, span) };
  }
  const args = [left, right].map((side) =>
    b.compute(refTy(self), { kind: "borrow", place: side, mutable: false }, span),
  );
  const callee = { def: langMethod(b.types.program, "PartialEq", "eq"), args: [self, self] };
  return { kind: "call", callee, args, overloaded: true };
}

/** Gives the variables of a pattern, which is known to match, their values. */
export function bindPattern(b: Builder, pattern: Pattern, place: Place): void {
  if (pattern.kind === "or") {
    // Which alternative matched is found out again, which keeps nested alternatives linear in size.
    if (patternBindings(pattern).length === 0) return;
    tryEach(b, pattern.alternatives, place, b.block(), (alternative) => bindPattern(b, alternative, place));
    return;
  }
  // In `whole @ Some(part)`, the part is copied before the whole is moved.
  for (const [part, at] of parts(pattern, place)) bindPattern(b, part, at);
  if (pattern.kind === "bind") bindVariable(b, pattern, place);
}

function bindVariable(b: Builder, { binding, byRef, span }: PatternOf<"bind">, place: Place): void {
  const value: Rvalue = byRef
    ? { kind: "borrow", place, mutable: byRef === "mutable" }
    : { kind: "use", operand: consume(b, place, span) };
  b.assign(localPlace(b.variable(binding)), value, span);
}

function eachPart(pattern: Pattern, place: Place, visit: (pattern: Pattern, place: Place) => void): void {
  visit(pattern, place);
  for (const [part, at] of parts(pattern, place)) eachPart(part, at, visit);
}

export function lowerMatch(b: Builder, destination: Destination, expr: Expr & { readonly kind: "match" }): void {
  const { arms, span } = expr;
  const place = lowerScrutinee(b, expr.scrutinee);
  if (arms.length === 0) b.emit({ kind: "fakeRead", place, span });
  const tested = arms.some((arm) => arm.guard) ? testedPlaces(arms, place) : [];
  const join = b.block();
  for (const arm of arms) {
    const next = b.block();
    const scope = b.open(true);
    if (arm.guard) {
      lowerGuarded(b, scope, arm.pattern, arm.guard, place, tested, next);
    } else {
      // rustc checks the borrows of an arm even if an earlier one takes every value.
      const always = constant({ kind: "bool", value: true }, BOOL, arm.pattern.span);
      if (arm !== arms.at(-1) && !hasTest(arm.pattern)) b.proceedIf(always, true, next);
      testPattern(b, arm.pattern, place, next);
      bindPattern(b, arm.pattern, place);
    }
    declare(b, scope, patternBindings(arm.pattern));
    lowerScoped(b, destination, arm.body);
    b.close(arm.body.span);
    b.goto(join, endOf(arm.body.span));
    b.resume(next);
  }
  b.terminate({ kind: "unreachable", span });
  b.resume(join);
}

/** What a guard must not change, or the arms after it would no longer cover every value. */
function testedPlaces(arms: readonly Arm[], scrutinee: Place): Place[] {
  const found: Place[] = [];
  const add = (place: Place): void => {
    const known = found.some((it) => it.projections.length === place.projections.length && isPrefix(it, place));
    if (!known) found.push(place);
  };
  for (const arm of arms) {
    eachPart(arm.pattern, scrutinee, (pattern, place) => {
      if (isTest(pattern)) [...pointersOn(place), place].forEach(add);
    });
  }
  return found;
}

/** Nothing is moved until the guard has passed, since a later arm may need the value. */
function lowerGuarded(
  b: Builder,
  scope: Scope,
  pattern: Pattern,
  guard: Expr,
  place: Place,
  tested: readonly Place[],
  fail: BlockId,
): void {
  walk(guard, ({ kind, span }) => {
    if (kind === "snapshot" || kind === "proofAssert") unsupported(span, "logic within a guard is not supported");
  });
  if (!hasFixedOrder(pattern)) {
    unsupported(
      pattern.span,
      "the order in which these overlapping alternatives meet the guard is not modelled; split the arm",
    );
  }
  tryEach(b, waysToMatch(pattern), place, fail, (way, next) => {
    const bound: Place[] = [];
    eachPart(way, place, (part, at) => {
      if (part.kind !== "bind") return;
      b.aliases.set(part.binding, { place: at, byRef: part.byRef });
      bound.push(at);
    });
    const failed = b.block();
    const pins = pin(b, [...tested, ...bound], guard.span);
    const own = b.open(true);
    lowerCondition(b, own, guard, failed);
    unpin(b, pins, guard.span);
    const passed = b.here;
    b.resume(failed);
    unpin(b, pins, guard.span);
    b.close(guard.span);
    b.goto(next, guard.span);
    b.resume(passed);
    // What an `if let` guard binds lives on through the arm.
    scope.locals.push(...own.locals.filter((local) => !scope.locals.includes(local)));
    for (const binding of patternBindings(way)) b.aliases.delete(binding);
    bindPattern(b, way, place);
  });
}
