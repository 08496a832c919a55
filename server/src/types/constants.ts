// Evaluates the scalar constants that types and patterns need. Bools are 0 and 1, and chars their code points.
import { wrapInt } from "../../../shared/src/integers";
import { nth } from "../../../shared/src/util";
import type { ArithmeticOp, ComparisonOp } from "../syntax/ast";
import { reject, unsupported } from "../syntax/diagnostic";
import { spanText } from "../syntax/span";
import { substituteAll } from "./subst";
import type { Binding, Expr } from "./tree";
import type { Instance, Substitution, Ty } from "./ty";
import type { Env, Types } from "./types";
import type { ConstDef, FnDef } from "../names/defs";

/** How many constants and calls one constant may go through. */
const MAX_STEPS = 10_000;
const MAX_DEPTH = 64;

const OPERATORS: Readonly<Record<ArithmeticOp | ComparisonOp, (a: bigint, b: bigint) => bigint | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** The size in bytes of the types whose layout Rust fixes. */
function sizeOf(ty: Ty): bigint | undefined {
  if (ty.kind === "int" || ty.kind === "float") return BigInt((ty.kind === "int" ? ty.type.bits : ty.bits) / 8);
  if (ty.kind === "bool" || ty.kind === "char") return ty.kind === "bool" ? 1n : 4n;
  if (ty.kind === "array") {
    const element = sizeOf(ty.element);
    return element !== undefined && ty.length.kind === "const" ? element * ty.length.value : undefined;
  }
  const owning = ty.kind === "adt" && ty.def.crate.isLibrary && ["Box", "NonNull"].includes(ty.def.name);
  const pointee = ty.kind === "ref" || ty.kind === "pointer" ? ty.to : owning ? ty.args[0] : undefined;
  return pointee && sizeOf(pointee) !== undefined ? 8n : undefined;
}

/** The functions of the library that lengths are commonly written with. */
function intrinsic(name: string, [ty]: readonly Ty[], [a, b]: readonly bigint[]): bigint | undefined {
  if (name === "size_of" && ty) return sizeOf(ty);
  if (a === undefined || b === undefined) return undefined;
  if (name === "pow") return b <= 128n ? a ** b : undefined;
  return name === "div_ceil" && a >= 0n && b > 0n ? (a + b - 1n) / b : undefined;
}

interface Frame {
  readonly substitution: Substitution;
  readonly locals: Map<Binding, bigint>;
  readonly depth: number;
}

/** Throws a `Refusal` for what is not a simple constant. */
export function evaluate(types: Types, env: Env, root: Expr): bigint {
  let steps = 0;
  const tooHard = (): never =>
    unsupported(root.span, `the constant \`${spanText(root.span)}\` is too complex to evaluate`);

  const fitted = (expr: Expr, value: bigint): bigint => {
    if (expr.ty.kind !== "int" || value === wrapInt(value, expr.ty.type)) return value;
    return reject(root.span, "E0080", `this constant overflows \`${expr.ty.type.name}\``);
  };

  const enter = (used: Instance<FnDef | ConstDef>, args: readonly bigint[], frame: Frame): bigint => {
    if (++steps > MAX_STEPS || frame.depth > MAX_DEPTH) tooHard();
    const { instance, evidence } = env.resolve({ def: used.def, args: substituteAll(used.args, frame.substitution) });
    const { def } = instance;
    // A trait's default says nothing of an impl that is not known.
    if (def.owner?.kind === "trait" && evidence?.kind !== "impl") tooHard();
    if (def.kind === "fn" && def.crate.isLibrary) return intrinsic(def.name, instance.args, args) ?? tooHard();
    if (def.kind === "fn" && !def.ast.modifiers.includes("const")) tooHard();
    const body = types.body(def) ?? tooHard();
    const locals = new Map(
      body.params.map((param, i) => [param.kind === "bind" && !param.byRef ? param.binding : tooHard(), nth(args, i)]),
    );
    return value(body.value, { substitution: types.substitution(def, instance.args), locals, depth: frame.depth + 1 });
  };

  const binary = (expr: Expr & { readonly kind: "binary" }, frame: Frame): bigint => {
    const { op, ty } = expr;
    const [a, b] = [value(expr.left, frame), value(expr.right, frame)];
    if ((op === "/" || op === "%") && b === 0n) reject(root.span, "E0080", "this constant divides by zero");
    if (op !== "<<" && op !== ">>") return fitted(expr, BigInt(OPERATORS[op](a, b)));
    if (ty.kind !== "int" || b < 0n || b >= BigInt(ty.type.bits))
      reject(root.span, "E0080", "this constant shifts too far");
    return wrapInt(BigInt(OPERATORS[op](a, b)), ty.type);
  };

  const block = (expr: Expr & { readonly kind: "block" }, frame: Frame): bigint => {
    for (const statement of expr.statements) {
      if (statement.kind !== "let" || statement.pattern.kind !== "bind" || statement.pattern.byRef || !statement.value)
        return tooHard();
      frame.locals.set(statement.pattern.binding, value(statement.value, frame));
    }
    return value(expr.tail ?? tooHard(), frame);
  };

  const value = (expr: Expr, frame: Frame): bigint => {
    const { ty } = expr;
    if (expr.kind === "literal") {
      const { literal } = expr;
      return literal.kind === "int" || literal.kind === "bool" || literal.kind === "char"
        ? BigInt(literal.value)
        : tooHard();
    }
    if (expr.kind === "local") return frame.locals.get(expr.binding) ?? tooHard();
    if (expr.kind === "const") return enter(expr.instance, [], frame);
    if (expr.kind === "call")
      return fitted(
        expr,
        enter(
          expr.callee,
          expr.args.map((arg) => value(arg, frame)),
          frame,
        ),
      );
    if (expr.kind === "constParam") {
      const actual = frame.substitution.get(expr.param);
      return actual?.kind === "const" ? actual.value : tooHard();
    }
    if (expr.kind === "binary") return binary(expr, frame);
    if (expr.kind === "block") return block(expr, frame);
    if (expr.kind === "if") return value(value(expr.condition, frame) ? expr.then : (expr.else ?? tooHard()), frame);
    if (expr.kind === "logical" && expr.op !== "==>") {
      return (value(expr.left, frame) === 1n) === (expr.op === "||")
        ? BigInt(expr.op === "||")
        : value(expr.right, frame);
    }
    if (expr.kind === "unary") {
      const operand = value(expr.operand, frame);
      return expr.op === "-" ? fitted(expr, -operand) : ty.kind === "int" ? wrapInt(~operand, ty.type) : 1n - operand;
    }
    if (expr.kind === "construct" && expr.variant.adt.ast.kind === "enum" && expr.fields.length === 0)
      return types.discriminant(expr.variant);
    if (expr.kind === "cast" && ty.kind === "int") return wrapInt(value(expr.operand, frame), ty.type);
    return expr.kind === "cast" && ty.kind === "char" ? value(expr.operand, frame) : tooHard();
  };

  return value(root, { substitution: new Map(), locals: new Map(), depth: 0 });
}
