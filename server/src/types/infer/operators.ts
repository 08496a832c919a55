// Unary and binary operators, assignment and casts, in programs and in logic.
import type { ModuleDef } from "../../names/defs";
import type * as ast from "../../syntax/ast";
import { reject, unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { BOOL, intTy, UNIT, type LangTrait } from "../lang";
import { sameTy } from "../subst";
import type { Expr } from "../tree";
import type { Ty } from "../ty";
import type { Checker } from "./checker";
import { coerce, tryCoerce } from "./coerce";
import { describe } from "./errors";
import { check, checkAs } from "./exprs";
import { borrow, byValue, forWriting } from "./places";
import { isPlace } from "../body/walk";

type Op = ast.ArithmeticOp | ast.ComparisonOp;
type Node<Kind extends ast.Expr["kind"]> = ast.Expr & { readonly kind: Kind };

const ARITHMETIC = {
  "+": "Add",
  "-": "Sub",
  "*": "Mul",
  "/": "Div",
  "%": "Rem",
  "&": "BitAnd",
  "|": "BitOr",
  "^": "BitXor",
  "<<": "Shl",
  ">>": "Shr",
} as const;
const COMPARISONS = { "==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge" } as const;
const IN_LOGIC: Partial<Record<Op, LangTrait>> = {
  "+": "AddLogic",
  "-": "SubLogic",
  "*": "MulLogic",
  "/": "DivLogic",
  "%": "RemLogic",
};

function isComparison(op: Op): op is ast.ComparisonOp {
  return Object.hasOwn(COMPARISONS, op);
}

function isShift(op: Op): boolean {
  return op === "<<" || op === ">>";
}

/** Whether the operator is the machine's on these operands, given that their types agree. */
function isPrimitive(cx: Checker, op: Op, left: Ty, right: Ty): boolean {
  if (cx.isIntegral(left) && cx.isIntegral(right)) return true;
  if (cx.inLogic && cx.isMathInt(left) && cx.isMathInt(right)) return isComparison(op) || IN_LOGIC[op] !== undefined;
  if (isComparison(op)) return cx.isScalar(left) && cx.isScalar(right);
  if (cx.isFloat(left) && cx.isFloat(right)) return IN_LOGIC[op] !== undefined;
  return (
    cx.shallow(left).kind === "bool" && cx.shallow(right).kind === "bool" && (op === "&" || op === "|" || op === "^")
  );
}

function primitive(cx: Checker, op: Op, left: Expr, right: Expr, span: Span): Expr {
  if (!isShift(op)) cx.unify(left.ty, right.ty, right.span);
  return { kind: "binary", op, left, right, ty: isComparison(op) ? BOOL : left.ty, span };
}

/** `call` stands for the operator, unless the operands turn out to be primitive. */
function overloaded(cx: Checker, op: Op, left: Expr, right: Expr, call: Expr, build?: () => Expr): Expr {
  const pointee = (ty: Ty): Ty => {
    const at = cx.current(ty);
    return at.kind === "ref" && !at.mutable ? at.to : at;
  };
  const [a, b] = [pointee(left.ty), pointee(right.ty)];
  // `&u32 + 1` is a `u32`, also while the literal's type is open.
  if (!cx.inLogic && isPrimitive(cx, op, a, b)) {
    if (!isShift(op)) cx.table.unify(a, b);
    if (!isComparison(op) && !build) cx.table.unify(call.ty, a);
  }
  const { mode } = cx;
  return cx.late(call.ty, call.span, () =>
    cx.inMode(mode, () =>
      isPrimitive(cx, op, left.ty, right.ty) ? (build?.() ?? primitive(cx, op, left, right, call.span)) : call,
    ),
  );
}

/** The right operand. The trait's impls may fix its type, and it is then coerced to that. */
function checkRight(cx: Checker, op: Op, trait: LangTrait, left: Expr, syntax: ast.Expr, span: Span): Expr {
  if (cx.isScalar(cx.current(left.ty))) {
    const right = check(cx, syntax);
    return cx.current(right.ty).kind === "never" ? coerce(cx, right, left.ty) : right;
  }
  const wanted = cx.fresh();
  const self = cx.shallow(left.ty);
  if (self.kind === "param" && !cx.mayImplement(trait, self, wanted)) {
    reject(span, "E0369", `\`${op}\` cannot be applied to ${describe(cx.table, self)}; add the bound \`${trait}\``);
  }
  cx.require(cx.langGoal(trait, left.ty, wanted), span);
  cx.solve();
  return checkAs(cx, syntax, wanted);
}

function checkOperand(cx: Checker, syntax: ast.Expr): Expr {
  const operand = check(cx, syntax);
  return cx.shallow(operand.ty).kind === "never" ? coerce(cx, operand, cx.fresh()) : operand;
}

function checkProgramBinary(cx: Checker, op: Op, expr: Node<"binary">): Expr {
  const { span } = expr;
  const trait = isComparison(op) ? (op === "==" || op === "!=" ? "PartialEq" : "PartialOrd") : ARITHMETIC[op];
  const left = checkOperand(cx, expr.left);
  const right = checkRight(cx, op, trait, left, expr.right, span);
  if (isPrimitive(cx, op, left.ty, right.ty)) return primitive(cx, op, left, right, span);
  const call = isComparison(op)
    ? cx.callLang(trait, COMPARISONS[op], [left.ty, right.ty], [borrow(left, false), borrow(right, false)], span)
    : cx.callLang(trait, trait.toLowerCase(), [left.ty, right.ty], [left, right], span);
  return overloaded(cx, op, left, right, call);
}

/** Whether only its context says if this is an `Int` or a machine integer. */
function isBareNumber(expr: ast.Expr): boolean {
  if (expr.kind === "literal") return expr.literal.kind === "int" && expr.literal.suffix === undefined;
  if (expr.kind === "unary") return expr.op === "-" && isBareNumber(expr.operand);
  return (
    expr.kind === "binary" && Object.hasOwn(ARITHMETIC, expr.op) && isBareNumber(expr.left) && isBareNumber(expr.right)
  );
}

function checkLogicOperands(cx: Checker, op: Op, expr: Node<"binary">, expected: Ty | undefined): [Expr, Expr] {
  if (isBareNumber(expr.left) && !isBareNumber(expr.right) && !isShift(op)) {
    const right = check(cx, expr.right);
    return [check(cx, expr.left, cx.current(right.ty)), right];
  }
  const left = check(cx, expr.left, isBareNumber(expr) ? expected : undefined);
  const ty = cx.current(left.ty);
  return [left, check(cx, expr.right, isComparison(op) || cx.isIntegral(ty) ? ty : undefined)];
}

function checkLogicBinary(cx: Checker, op: Op, expr: Node<"binary">, expected: Ty | undefined): Expr {
  const { span } = expr;
  const [left, found] = checkLogicOperands(cx, op, expr, expected);
  const right = isComparison(op) ? coerce(cx, found, left.ty) : found;
  if (op === "==" || op === "!=") return { kind: "binary", op, left, right, ty: BOOL, span };
  cx.current(right.ty);
  if (isPrimitive(cx, op, cx.current(left.ty), right.ty)) return primitive(cx, op, left, right, span);
  if (isComparison(op)) {
    return overloaded(
      cx,
      op,
      left,
      right,
      cx.callLang("PartialOrdLogic", `${COMPARISONS[op]}_log`, [left.ty], [left, right], span),
    );
  }
  const trait = IN_LOGIC[op];
  const numeric = (ty: Ty): boolean => cx.isMathInt(ty) || cx.isIntegral(ty);
  if (numeric(left.ty) && numeric(right.ty) && trait) cx.mismatch(right.span, left.ty, right.ty);
  if (trait) {
    const call = cx.callLang(trait, `${ARITHMETIC[op].toLowerCase()}_logic`, [left.ty, right.ty], [left, right], span);
    // What is added to an `Int`, or has one added to it, is an `Int` unless something says otherwise.
    for (const [operand, other] of [
      [left, right],
      [right, left],
    ] as const) {
      if (cx.isUnknown(operand.ty) && numeric(other.ty)) cx.defaults.push({ variable: operand.ty, ty: () => other.ty });
    }
    return overloaded(cx, op, left, right, call);
  }
  return cx.whenKnown(left.ty, span, () =>
    cx.whenKnown(right.ty, span, () =>
      isPrimitive(cx, op, left.ty, right.ty)
        ? primitive(cx, op, left, right, span)
        : unsupported(span, `\`${op}\` on ${describe(cx.table, left.ty)} and ${describe(cx.table, right.ty)} in logic`),
    ),
  );
}

export function checkBinary(cx: Checker, expr: Node<"binary">, expected: Ty | undefined): Expr {
  const { op, span } = expr;
  if (op !== "&&" && op !== "||" && op !== "==>") {
    return cx.inLogic ? checkLogicBinary(cx, op, expr, expected) : checkProgramBinary(cx, op, expr);
  }
  const left = checkAs(cx, expr.left, BOOL);
  const { diverges } = cx;
  const right = checkAs(cx, expr.right, BOOL);
  cx.diverges = diverges;
  return { kind: "logical", op, left, right, ty: BOOL, span };
}

export function checkUnary(cx: Checker, op: "-" | "!", operand: Expr, span: Span): Expr {
  return cx.whenKnown(operand.ty, span, () => {
    const ty = cx.shallow(operand.ty);
    if (ty.kind === "never") return operand;
    const node: Expr = { kind: "unary", op, operand, ty, span };
    if (op === "!" ? ty.kind === "bool" || cx.isIntegral(ty) : cx.isFloat(ty) || (cx.inLogic && cx.isMathInt(ty)))
      return node;
    if (op === "-" && cx.isIntegral(ty)) {
      const { inLogic } = cx;
      return cx.late(ty, span, () => {
        const known = cx.shallow(ty);
        if (known.kind === "int" && !known.type.signed && !inLogic)
          reject(span, "E0600", `a \`${known.type.name}\` cannot be negated`);
        return node;
      });
    }
    if (op === "!") return cx.callLang("Not", "not", [ty], [operand], span);
    return cx.inLogic
      ? cx.callLang("NegLogic", "neg_logic", [ty], [operand], span)
      : cx.callLang("Neg", "neg", [ty], [operand], span);
  });
}

/** The left side of an assignment, ready to be written. */
export function checkTarget(cx: Checker, syntax: ast.Expr, code: string): Expr {
  const target = check(cx, syntax);
  if (!isPlace(target)) reject(syntax.span, code, "this cannot be assigned to");
  return target;
}

export function checkCompound(cx: Checker, op: ast.ArithmeticOp, expr: Node<"assign">): Expr {
  const { span } = expr;
  const read = checkTarget(cx, expr.target, "E0067");
  const trait = `${ARITHMETIC[op]}Assign` as const;
  const value = checkRight(cx, op, trait, read, expr.value, span);
  const target = forWriting(cx, read);
  const build = (): Expr => {
    if (!isShift(op)) cx.unify(target.ty, value.ty, value.span);
    return { kind: "assign", op, target, value, ty: UNIT, span };
  };
  if (isPrimitive(cx, op, target.ty, value.ty)) return build();
  const method = `${ARITHMETIC[op].toLowerCase()}_assign`;
  const call = cx.callLang(trait, method, [target.ty, value.ty], [borrow(target, true, true), value], span);
  return overloaded(cx, op, target, value, call, build);
}

/** Whether the value is a literal, behind nothing but signs, macro calls and the ends of blocks. */
function isLiteral(cx: Checker, expr: ast.Expr, scope: ModuleDef = cx.scope): boolean {
  if (expr.kind === "macro") return isLiteral(cx, cx.program.expandExpr(scope, expr.call, cx.mode), scope);
  if (expr.kind === "unary") return (expr.op === "-" || expr.op === "!") && isLiteral(cx, expr.operand, scope);
  if (expr.kind !== "block" || expr.label) return expr.kind === "literal";
  const open = cx.program.openBlock(scope, expr, cx.mode);
  return open.tail !== undefined && isLiteral(cx, open.tail, open.scope);
}

function isFieldless(ty: Ty): boolean {
  return (
    ty.kind === "adt" && ty.def.ast.kind === "enum" && ty.def.variants.every((variant) => variant.fields.length === 0)
  );
}

function castable(cx: Checker, from: Ty, to: Ty, inLogic: boolean): boolean {
  const number = (ty: Ty): boolean => ty.kind === "int" || ty.kind === "float" || (inLogic && cx.isMathInt(ty));
  if (number(from) && number(to)) return true;
  if (to.kind === "int")
    return ["bool", "char", "pointer", "fnItem", "fnPointer"].includes(from.kind) || isFieldless(from);
  if (to.kind === "char") return from.kind === "int" && from.type.name === "u8";
  return to.kind === "pointer" && ["pointer", "int", "fnItem", "fnPointer"].includes(from.kind);
}

export function checkCast(cx: Checker, expr: Node<"cast">): Expr {
  const { span } = expr;
  const ty = cx.lower(expr.type);
  const target = cx.shallow(ty);
  // Only a literal takes its type from the cast.
  const forLiteral = target.kind === "char" ? intTy("u8") : target.kind === "pointer" ? intTy("usize") : ty;
  const operand = check(cx, expr.operand, isLiteral(cx, expr.operand) ? forLiteral : cx.isScalar(ty) ? undefined : ty);
  const source = cx.current(operand.ty);
  const asValue = (value: Expr): Expr => (isPlace(value) ? { ...byValue(value), ty, span } : value);
  // Between pointers any pointee will do, so `as *const _` keeps the old one only if nothing else decides.
  const open = source.kind === "pointer" && target.kind === "pointer" && cx.table.unbound(target.to).size > 0;
  if (open) cx.defaults.push({ variable: target.to, ty: () => source.to });
  else if (source.kind === "never" || (!cx.isScalar(ty) && !cx.isUnknown(ty) && !cx.isUnknown(source))) {
    const coerced = tryCoerce(cx, operand, ty);
    if (coerced) return asValue(coerced);
  }
  if (source.kind === "ref" && target.kind === "pointer" && cx.shallow(source.to).kind === "array") {
    const whole = coerce(cx, operand, { ...target, to: source.to });
    return { kind: "cast", operand: whole, ty, span };
  }
  cx.defaults.push({ variable: ty, ty: () => operand.ty });
  const { inLogic } = cx;
  return cx.late(ty, span, () => {
    const [from, to] = [operand.ty, ty].map(cx.table.resolve) as [Ty, Ty];
    if (sameTy(from, to)) return asValue(operand);
    if (castable(cx, from, to, inLogic)) return { kind: "cast", operand, ty, span };
    const coerced = tryCoerce(cx, operand, ty);
    if (coerced) return asValue(coerced);
    const message = `${describe(cx.table, from)} cannot be cast to ${describe(cx.table, to)}`;
    return cx.isScalar(to) && from.kind !== "infer"
      ? reject(span, to.kind === "char" ? "E0604" : "E0606", message)
      : unsupported(span, message);
  });
}
