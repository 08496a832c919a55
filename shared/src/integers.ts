// Rust's integer types and their ranges. `usize` and `isize` have 64 bits.

export const INT_NAMES = [
  "u8",
  "u16",
  "u32",
  "u64",
  "u128",
  "usize",
  "i8",
  "i16",
  "i32",
  "i64",
  "i128",
  "isize",
] as const;
export type IntName = (typeof INT_NAMES)[number];

export interface IntType {
  readonly name: IntName;
  readonly bits: number;
  readonly signed: boolean;
  readonly min: bigint;
  readonly max: bigint;
}

function describe(name: IntName): IntType {
  const bits = name.endsWith("size") ? 64 : Number(name.slice(1));
  const signed = name.startsWith("i");
  const min = signed ? -(1n << BigInt(bits - 1)) : 0n;
  return { name, bits, signed, min, max: min + (1n << BigInt(bits)) - 1n };
}

export const INT_TYPES = Object.fromEntries(INT_NAMES.map((name) => [name, describe(name)])) as Readonly<
  Record<IntName, IntType>
>;

export function isIntName(name: string): name is IntName {
  return Object.hasOwn(INT_TYPES, name);
}

/** What `value as type` gives. */
export function wrapInt(value: bigint, type: IntType): bigint {
  return type.signed ? BigInt.asIntN(type.bits, value) : BigInt.asUintN(type.bits, value);
}
