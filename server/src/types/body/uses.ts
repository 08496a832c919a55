// How a piece of code uses the places of variables: what it reads, writes, borrows and moves. Closure capture and the
// rules of ghost blocks both start from this.
import { nth } from "../../../../shared/src/util";
import type { AdtDef, FieldDef } from "../../names/defs";
import { builtinOf } from "../lang";
import { substitute } from "../subst";
import type { Binding, Capture, Expr, Pattern } from "../tree";
import type { Ty } from "../ty";
import type { Env, Types } from "../types";
import { children, patternBindings, patternsOf, walk } from "./walk";

/** `logic` is a mention in Pearlite, `read` a copy or a shared borrow, `write` an assignment or a mutable borrow. */
export type Access = "logic" | "read" | "write" | "move";

/** `place` is a `local` under `field`, `deref` and `index` nodes. */
export type UseVisitor = (place: Expr, access: Access) => void;

/** The place that `place` is directly part of. */
export function parentPlace(place: Expr): Expr | undefined {
  if (place.kind === "field" || place.kind === "index") return place.base;
  return place.kind === "deref" ? place.operand : undefined;
}

/** The variable that a place is part of. `undefined` when it is part of a temporary. */
export function rootBinding(place: Expr): Binding | undefined {
  const parent = parentPlace(place);
  if (parent) return rootBinding(parent);
  return place.kind === "local" ? place.binding : undefined;
}

/** The variables that are declared in and below the expressions. */
export function declaredIn(exprs: readonly Expr[]): Set<Binding> {
  const declared = new Set<Binding>();
  const visit = (expr: Expr): void => {
    for (const binding of patternsOf(expr).flatMap(patternBindings)) declared.add(binding);
    if (expr.kind === "quantifier") for (const binder of expr.binders) declared.add(binder);
    if (expr.kind === "closure" && expr.closure.contract) declared.add(expr.closure.contract.result);
  };
  for (const expr of exprs) walk(expr, visit);
  return declared;
}

/** Reports each place that Pearlite mentions, as precisely as it is written. */
export function forEachMention(expr: Expr, visit: UseVisitor): void {
  // A logical `&mut *r` or `&mut r.f` needs the prophecy of `r`, and not just what `r` points to.
  if (expr.kind === "borrow" && expr.mutable) {
    let place = expr.operand;
    for (let at: Expr | undefined = place; at; at = parentPlace(at)) if (at.kind === "deref") place = at.operand;
    if (isPath(expr.operand)) visit(place, "logic");
    else forEachMention(expr.operand, visit);
  } else if (isPath(expr)) visit(expr, "logic");
  else for (const child of children(expr)) forEachMention(child, visit);
}

/** An enum of one variant is taken apart like a struct, unless it says that it may get more. */
function readsDiscriminant({ ast, variants, nonExhaustive }: AdtDef): boolean {
  return ast.kind === "enum" && (variants.length > 1 || nonExhaustive);
}

/** A variable under fields and the dereferences that programs have too. */
function isPath(expr: Expr): boolean {
  if (expr.kind === "field") return isPath(expr.base);
  if (expr.kind !== "deref") return expr.kind === "local";
  return (expr.operand.ty.kind === "ref" || builtinOf(expr.operand.ty) === "box") && isPath(expr.operand);
}

/**
 * Reports each use that program code makes of a variable's places. A nested closure uses what it captures. With
 * `naming`, it is a read just to name a place, as `let _ = x` does.
 */
export function forEachUse(types: Types, env: Env, code: Expr, visit: UseVisitor, naming = false): void {
  const fieldOf = ({ ty }: Expr, field: FieldDef): Ty => {
    const substitution = types.substitution(field.variant.adt, ty.kind === "adt" ? ty.args : []);
    return env.normalize(substitute(types.fieldType(field), substitution));
  };
  const byValue = (place: Expr): Access => (env.isCopy(place.ty) ? "read" : "move");

  /** Evaluates what a place is computed from: its indices, or the temporary that it is part of. */
  const locate = (place: Expr): void => {
    const parent = parentPlace(place);
    if (parent) locate(parent);
    else if (place.kind !== "local") value(place);
    if (place.kind === "index") {
      if (rootBinding(place)) visit(place.base, "read");
      value(place.index);
    }
  };

  const use = (place: Expr, access: Access): void => {
    locate(place);
    if (rootBinding(place)) visit(place, access);
  };

  /** Below a test of a variant, or a slice, `exact` is false: `place` then holds what the pattern matches, and is not just that. */
  const match = (place: Expr, pattern: Pattern, exact: boolean): void => {
    const field = (sub: Pattern, index: number): void => {
      match(exact ? { kind: "field", base: place, index, ty: sub.ty, span: sub.span } : place, sub, exact);
    };
    switch (pattern.kind) {
      case "wild":
        return;
      case "bind": {
        const moved = env.isCopy(pattern.ty) ? "read" : "move";
        visit(place, pattern.byRef === "mutable" ? "write" : pattern.byRef === "shared" ? "read" : moved);
        if (pattern.sub) match(place, pattern.sub, exact);
        return;
      }
      case "tuple":
        pattern.fields.forEach(field);
        return;
      case "variant":
        if (readsDiscriminant(pattern.variant.adt)) {
          visit(place, "read");
          for (const sub of pattern.fields) match(place, sub, false);
        } else pattern.fields.forEach(field);
        return;
      case "deref": {
        const { inner } = pattern;
        match(exact ? { kind: "deref", operand: place, ty: inner.ty, span: inner.span } : place, inner, exact);
        return;
      }
      case "slice":
        // Only the length of a slice is tested, and `[..]` does not even test that.
        if (pattern.ty.kind === "slice" && (!pattern.rest || pattern.prefix.length + pattern.suffix.length > 0)) {
          visit(place, "read");
        }
        for (const sub of [...pattern.prefix, pattern.rest, ...pattern.suffix]) if (sub) match(place, sub, false);
        return;
      case "or":
        for (const alternative of pattern.alternatives) match(place, alternative, exact);
        return;
      case "range":
      case "constant":
        visit(place, "read");
    }
  };

  /** What is only named comes after all that is used. */
  const named: Expr[] = [];

  /** `then` goes through what follows the pattern with that index, before the next pattern is looked at. */
  const scrutinise = (place: Expr, patterns: readonly Pattern[], then?: (index: number) => void): void => {
    locate(place);
    const isVariable = rootBinding(place) !== undefined;
    if (isVariable && patterns.length === 0) visit(place, "read");
    if (isVariable && naming) named.push(place);
    patterns.forEach((pattern, index) => {
      if (isVariable) match(place, pattern, true);
      then?.(index);
    });
  };

  const captured = ({ place, mode }: Capture): Access =>
    mode === "value" ? byValue(place) : mode === "mutable" ? "write" : mode === "shared" ? "read" : "logic";

  const value = (expr: Expr | undefined): void => {
    if (expr === undefined) return;
    if (expr.kind === "local" || parentPlace(expr)) use(expr, byValue(expr));
    else if (expr.kind === "borrow") use(expr.operand, expr.mutable ? "write" : "read");
    else if (expr.kind === "assign") {
      // A closure holds its captures in the order in which rustc meets them, and that is the order of their drops.
      use(expr.target, "write");
      value(expr.value);
    } else if (expr.kind === "let") scrutinise(expr.value, [expr.pattern]);
    else if (expr.kind === "match") {
      const patterns = expr.arms.map((arm) => arm.pattern);
      scrutinise(expr.scrutinee, patterns, (index) => {
        const { guard, body } = nth(expr.arms, index);
        [guard, body].forEach(value);
      });
    } else if (expr.kind === "block") {
      for (const statement of expr.statements) {
        if (statement.kind === "expr") value(statement.expr);
        else {
          if (statement.value) scrutinise(statement.value, [statement.pattern]);
          value(statement.else);
        }
      }
      value(expr.tail);
    } else if (expr.kind === "construct" && expr.base) {
      const { base, fields, variant } = expr;
      for (const field of fields) value(field.value);
      locate(base);
      if (!rootBinding(base)) return;
      if (naming) named.push(base);
      for (const field of variant.fields.filter(({ index }) => !fields.some((given) => given.index === index))) {
        const place: Expr = { kind: "field", base, index: field.index, ty: fieldOf(base, field), span: base.span };
        visit(place, byValue(place));
      }
    } else if (expr.kind === "closure") {
      for (const capture of expr.closure.captures) visit(capture.place, captured(capture));
    } else if (expr.kind === "snapshot" || expr.kind === "proofAssert") forEachMention(expr.body, visit);
    else if (expr.kind === "loop") {
      for (const child of children(expr)) if (child !== expr.body) forEachMention(child, visit);
      value(expr.body);
    } else children(expr).forEach(value);
  };

  value(code);
  for (const place of named) visit(place, "read");
}
