// What the integer operators give on known numbers. `undefined` stands for an unspecified result.
import { type IntType, wrapInt } from "../../../shared/src/integers";
import type { Op } from "./term";

export const CHAR_MAX = 0x10ffffn;
export const SURROGATES = { first: 0xd800n, last: 0xdfffn } as const;

export function arithmetic(name: Op, a: bigint, b: bigint): bigint | undefined {
  if (name === "add") return a + b;
  if (name === "sub") return a - b;
  if (name === "mul") return a * b;
  if (b === 0n) return undefined;
  if (name === "div") return a / b;
  if (name === "rem") return a % b;
  const modulus = a % b < 0n ? (a % b) + (b < 0n ? -b : b) : a % b;
  if (name === "emod") return modulus;
  return name === "ediv" ? (a - modulus) / b : undefined;
}

/** The second operand of an operator that takes one is ignored. */
export function bitwise(name: Op, type: IntType, a: bigint, b: bigint): bigint | undefined {
  const width = BigInt(type.bits);
  const bits = BigInt.asUintN(type.bits, a);
  if (name === "bitNot") return wrapInt(~a, type);
  if (name === "bitAnd") return a & b;
  if (name === "bitOr") return a | b;
  if (name === "bitXor") return a ^ b;
  if (name === "shl") return b < 0n || b >= width ? 0n : wrapInt(a << b, type);
  if (name === "shr") return a >> (b < 0n || b >= width ? width : b);
  if (name === "rotl" || name === "rotr") {
    const left = (((name === "rotl" ? b : -b) % width) + width) % width;
    return wrapInt((bits << left) | (bits >> (width - left)), type);
  }
  const digits = bits.toString(2).padStart(type.bits, "0");
  if (name === "countOnes") return BigInt(digits.replaceAll("0", "").length);
  if (bits === 0n) return width;
  if (name === "leadingZeros") return BigInt(digits.indexOf("1"));
  return name === "trailingZeros" ? BigInt(type.bits - 1 - digits.lastIndexOf("1")) : undefined;
}

export const BIT_OPS: ReadonlySet<Op> = new Set<Op>([
  "bitNot",
  "bitAnd",
  "bitOr",
  "bitXor",
  "shl",
  "shr",
  "rotl",
  "rotr",
  "countOnes",
  "leadingZeros",
  "trailingZeros",
]);
