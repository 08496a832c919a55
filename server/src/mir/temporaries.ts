// Which temporaries outlive their statement: those that a `let` extends, and the constants that Rust promotes.
import type { ConstDef } from "../names/defs";
import type { Expr, Pattern } from "../types/tree";
import { subpatterns } from "../types/body/walk";
import type { Ownership } from "./ownership";

/** Calls `extend` on each expression whose temporary lives as long as the variables of `let pattern = value`. */
export function extendedTemporaries(pattern: Pattern | undefined, value: Expr, extend: (expr: Expr) => void): void {
  const operand = (expr: Expr): void => {
    extend(expr);
    if (expr.kind === "field" || expr.kind === "index") operand(expr.base);
    else if (expr.kind === "deref" || expr.kind === "borrow") operand(expr.operand);
    else if (isPlaceOperator(expr) && expr.args[0]) operand(expr.args[0]);
  };
  const extending = (expr: Expr | undefined): void => {
    switch (expr?.kind) {
      case "borrow":
        if (expr.written) operand(expr.operand);
        extending(expr.written ? expr.operand : beforeAdjustments(expr.operand));
        return;
      case "call":
        if (isFormatArgs(expr)) extending(expr.args[0]);
        return;
      case "cast":
      case "coerce":
        extending(expr.operand);
        return;
      case "tuple":
      case "array":
        expr.elements.forEach(extending);
        return;
      case "construct":
        expr.fields.forEach((field) => extending(field.value));
        return;
      case "block":
        extending(expr.tail);
        return;
      case "ghost":
        extending(expr.body);
        return;
      case "if":
        [expr.then, expr.else].forEach(extending);
        return;
      case "match":
        expr.arms.forEach((arm) => extending(arm.body));
        return;
      default:
    }
  };
  if (pattern && bindsByRef(pattern)) operand(value);
  extending(value);
}

/** The reference that a coercion dereferences and borrows again. */
function beforeAdjustments(expr: Expr): Expr {
  if (expr.kind !== "deref") return expr;
  const receiver = isPlaceOperator(expr.operand) ? expr.operand.args[0] : undefined;
  return beforeAdjustments(receiver?.kind === "borrow" ? receiver.operand : expr.operand);
}

/** The call that `format_args!` stands for. `let` extends the temporaries of its arguments. */
function isFormatArgs({ callee: { def } }: Expr & { readonly kind: "call" }): boolean {
  return def.crate.isLibrary && def.name === "arguments" && def.owner === undefined;
}

/** A call that stands for `*x` or `x[i]`. */
function isPlaceOperator(expr: Expr): expr is Expr & { readonly kind: "call" } {
  return expr.kind === "call" && expr.overloaded === true && /^(deref|index)(_mut)?$/.test(expr.callee.def.name);
}

function bindsByRef(pattern: Pattern): boolean {
  if (pattern.kind === "bind" && pattern.byRef) return true;
  return pattern.kind !== "deref" && subpatterns(pattern).some(bindsByRef);
}

/** Whether a borrow of `expr` refers to a constant of the program rather than to a temporary. */
export function isPromoted(ownership: Ownership, expr: Expr, mutable: boolean): boolean {
  if (mutable) return expr.kind === "array" && expr.elements.length === 0;
  const constant = (at: Expr): boolean => {
    switch (at.kind) {
      case "literal":
      case "constParam":
      case "fnItem":
        return true;
      case "const":
        return at.instance.def.ast.kind === "static" || dropsNothing(ownership, at);
      case "tuple":
      case "array":
        return at.elements.every(constant);
      case "construct":
        return !at.base && !ownership.hasImpl(at.ty, "Drop") && at.fields.every((field) => constant(field.value));
      case "repeat":
        return constant(at.value);
      case "field":
        return constant(at.base);
      case "index":
        return constant(at.base) && (at.index.kind === "literal" || at.base.kind === "const");
      case "unary":
      case "cast":
      case "coerce":
      case "deref":
        return constant(at.operand);
      case "borrow":
        return !at.mutable && constant(at.operand);
      case "binary":
        return constant(at.left) && (at.op === "/" || at.op === "%" ? at.right.kind === "literal" : constant(at.right));
      case "block":
        if (at.modifier === "const") return dropsNothing(ownership, at);
        return at.statements.length === 0 && at.tail !== undefined && constant(at.tail);
      case "closure":
        return at.closure.captures.length === 0;
      default:
        return false;
    }
  };
  return constant(expr);
}

/** rustc judges a constant by its value where it can see that: `None` needs no drop, whatever its type. */
function dropsNothing(ownership: Ownership, expr: Expr, within: readonly ConstDef[] = []): boolean {
  if (!ownership.hasDestructor(expr.ty)) return true;
  const all = (parts: readonly Expr[]): boolean => parts.every((part) => dropsNothing(ownership, part, within));
  switch (expr.kind) {
    case "tuple":
    case "array":
      return all(expr.elements);
    case "construct":
      return !expr.base && !ownership.hasImpl(expr.ty, "Drop") && all(expr.fields.map(({ value }) => value));
    case "block":
      return expr.statements.length === 0 && expr.tail !== undefined && all([expr.tail]);
    case "const": {
      const { def, args } = expr.instance;
      const body = args.length > 0 || within.includes(def) ? undefined : ownership.types.body(def);
      return body !== undefined && dropsNothing(ownership, body.value, [...within, def]);
    }
    default:
      return false;
  }
}
