// Operators and casts on primitive values. A program must prove that an operation does not panic; in logic every
// operation is total, and machine integers wrap.
import { unreachable } from "../../../../shared/src/util";
import {
  and,
  eq,
  inRange,
  int,
  is,
  ite,
  le,
  lt,
  not,
  ONE,
  op,
  or,
  truncate,
  unwrap,
  wrap,
  ZERO,
} from "../../logic/build";
import { isScalar } from "../../logic/sorts";
import type { Op, Sort, Term } from "../../logic/term";
import type { ArithmeticOp, ComparisonOp } from "../../syntax/ast";
import { isIndexed } from "../../names/library/std-index";
import { unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import { langTrait } from "../../types/lang";
import { printTy } from "../../types/print";
import { sameTy, tyKey } from "../../types/subst";
import type { Ty } from "../../types/ty";
import { floatCast } from "./float-casts";
import type { GoalKind } from "./goal";
import { sortOf } from "./sorts";
import type { Theory } from "./theory";
import { constructorOf } from "./values";

/** Asks for a proof that an operation does not panic. Missing in logic. */
export type Check = (kind: GoalKind, claim: Term, message: string) => void;

const ARITHMETIC: Partial<Record<ArithmeticOp, { op: Op; float?: Op; noun: string }>> = {
  "+": { op: "add", float: "fadd", noun: "addition" },
  "-": { op: "sub", float: "fsub", noun: "subtraction" },
  "*": { op: "mul", float: "fmul", noun: "multiplication" },
  "/": { op: "div", float: "fdiv", noun: "division" },
  "%": { op: "rem", noun: "remainder" },
};

/** The mathematical value of a number, a character or a boolean. */
export function numeric(value: Term): Term {
  if (value.sort.kind === "bool") return ite(value, ONE, ZERO);
  return isScalar(value.sort) ? unwrap(value) : value;
}

/** The value of `sort` for a mathematical result. */
function fit(sort: Sort, value: Term, noun: string, check: Check | undefined): Term {
  if (sort.kind !== "machine") return value;
  if (!check) return truncate(sort, value);
  check("overflow", inRange(sort, value), `this ${noun} may overflow \`${sort.type.name}\``);
  // A constant that is out of range has just failed its goal, and must not be wrapped as if it were in range.
  return value.kind === "int" ? truncate(sort, value) : wrap(sort, value);
}

export function unaryOperation(operator: "-" | "!", operand: Term, check?: Check): Term {
  const { sort } = operand;
  if (operator === "!") return sort.kind === "bool" ? not(operand) : op("bitNot", operand);
  return sort.kind === "float" ? op("fneg", operand) : fit(sort, op("neg", numeric(operand)), "negation", check);
}

export function binaryOperation(
  theory: Theory,
  operator: ArithmeticOp | ComparisonOp,
  [left, right]: readonly [Term, Term],
  span: Span,
  check?: Check,
): Term {
  const { sort } = left;
  switch (operator) {
    case "==":
    case "!=": {
      const equal = check && sort.kind === "float" ? op("feq", left, right) : eq(left, right);
      return operator === "==" ? equal : not(equal);
    }
    case "<":
    case "<=":
    case ">":
    case ">=": {
      const [low, high] = operator.startsWith("<") ? [left, right] : [right, left];
      const strict = operator.length === 1;
      if (sort.kind === "float") return op(strict ? "flt" : "fle", low, high);
      if (sort.kind === "opaque") return unsupported(span, "the order of pointers is not modelled");
      return (strict ? lt : le)(numeric(low), numeric(high));
    }
    case "&":
    case "|":
    case "^":
      if (sort.kind === "bool") {
        return operator === "&" ? and(left, right) : operator === "|" ? or(left, right) : not(eq(left, right));
      }
      needBits(sort, operator, span);
      return op(operator === "&" ? "bitAnd" : operator === "|" ? "bitOr" : "bitXor", left, right);
    case "<<":
    case ">>": {
      const bits = needBits(sort, operator, span);
      const by = numeric(right);
      check?.("shift", and(le(ZERO, by), lt(by, int(bits))), `this shift may be by less than 0 or by ${bits} or more`);
      return op(operator === "<<" ? "shl" : "shr", left, by);
    }
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
      return arithmetic(theory, operator, left, right, check);
    default:
      return unreachable(operator);
  }
}

function needBits(sort: Sort, operator: string, span: Span): number {
  return sort.kind === "machine"
    ? sort.type.bits
    : unsupported(span, `\`${operator}\` on \`${sort.name}\` has no model`);
}

function arithmetic(theory: Theory, operator: ArithmeticOp, left: Term, right: Term, check?: Check): Term {
  const { sort } = left;
  const meaning = ARITHMETIC[operator];
  if (!meaning) throw new Error(`${operator} is not arithmetic`);
  if (sort.kind === "float") {
    return meaning.float ? op(meaning.float, left, right) : theory.unknown("fmod", "rem", [left, right], sort);
  }
  const [a, b] = [numeric(left), numeric(right)];
  const value = op(meaning.op, a, b);
  if (!check || (operator !== "/" && operator !== "%")) return fit(sort, value, meaning.noun, check);
  check("division", not(eq(b, ZERO)), `the divisor of this ${meaning.noun} may be zero`);
  if (sort.kind !== "machine") return value;
  if (sort.type.signed) {
    const safe = not(and(eq(a, int(sort.type.min)), eq(b, int(-1))));
    check("overflow", safe, `this ${meaning.noun} overflows on \`${sort.type.name}::MIN ${operator} -1\``);
  }
  return value.kind === "int" ? truncate(sort, value) : wrap(sort, value);
}

/** `value as to`, or `undefined` where the result is no function of the value, as with the address of a reference. */
export function cast(theory: Theory, value: Term, from: Ty, to: Ty, span: Span): Term | undefined {
  const sort = sortOf(theory, to, span);
  const unknown = (): Term => theory.unknown(`cast ${tyKey(from)}`, `as_${printTy(to)}`, [value], sort);
  if (sameTy(from, to)) return value;
  if (from.kind === "pointer" && to.kind === "pointer") {
    const sized = (ty: Ty): boolean =>
      theory.env.holds({ kind: "trait", trait: langTrait(theory.types.program, "Sized"), args: [ty] });
    if (sameTy(from.to, to.to) || (sized(from.to) && sized(to.to))) return value;
    const target = sized(to.to) ? "thin" : tyKey(to.to);
    return theory.unknown(`pointer cast ${tyKey(from.to)} ${target}`, "cast", [value], sort);
  }
  if (to.kind === "pointer" || from.kind === "pointer" || from.kind === "fnItem" || from.kind === "fnPointer") {
    return undefined;
  }
  if (from.kind === "float" || to.kind === "float") {
    const isNumber = ({ kind }: Sort): boolean => kind === "float" || kind === "machine";
    return isNumber(sort) && isNumber(value.sort) ? floatCast(theory, value, sort) : unknown();
  }
  const number = from.kind === "adt" && from.def.ast.kind === "enum" ? discriminant(theory, value, from, span) : value;
  const exact = numeric(number);
  if (exact.sort.kind !== "int") return unsupported(span, `a cast from \`${printTy(from)}\` is not modelled`);
  if (sort.kind === "int") return exact;
  if (sort.kind === "char" && from.kind === "int" && from.type.name === "u8") return wrap(sort, exact);
  if (sort.kind !== "machine") return unsupported(span, `a cast to \`${printTy(to)}\` is not modelled`);
  const fits =
    from.kind === "bool" || (from.kind === "int" && from.type.min >= sort.type.min && from.type.max <= sort.type.max);
  return fits ? wrap(sort, exact) : truncate(sort, exact);
}

function discriminant(theory: Theory, value: Term, ty: Ty & { kind: "adt" }, span: Span): Term {
  if (isIndexed(ty.def)) unsupported(span, `the discriminants of \`${ty.def.name}\` are not known`);
  const cases = ty.def.variants.map((variant) => ({
    test: is(constructorOf(value.sort, variant, span), value),
    number: int(theory.types.discriminant(variant)),
  }));
  return cases
    .slice(0, -1)
    .reduceRight((rest, { test, number }) => ite(test, number, rest), cases.at(-1)?.number ?? ZERO);
}
