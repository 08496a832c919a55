// Finds the linear equations that some quantities meet on every sample, by Gaussian elimination over the integers.
import { operand } from "./code";

/** A factor for each quantity. The sum of the products is zero. */
export type Equation = readonly bigint[];

interface Row {
  readonly values: readonly bigint[];
  readonly factors: readonly bigint[];
}

function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b);
}

/** `row` less the multiple of `other` that makes it zero at `pivot`. */
function eliminate(row: Row, other: Row, pivot: number): Row {
  const [keep, take] = [other.values[pivot] ?? 0n, row.values[pivot] ?? 0n];
  if (take === 0n) return row;
  const mix = (a: readonly bigint[], b: readonly bigint[]): bigint[] =>
    a.map((it, i) => it * keep - (b[i] ?? 0n) * take);
  const [values, factors] = [mix(row.values, other.values), mix(row.factors, other.factors)];
  // Each value is a combination with these factors, so their divisor is one of the values too.
  const common = factors.reduce(gcd);
  return { values: values.map((it) => it / common), factors: factors.map((it) => it / common) };
}

/** For each quantity, given by its values, the equation that fixes it by those before it, with a positive factor. */
export function dependencies(quantities: readonly (readonly bigint[])[]): readonly (Equation | undefined)[] {
  const basis: { readonly row: Row; readonly pivot: number }[] = [];
  return quantities.map((values, index) => {
    const start: Row = { values, factors: quantities.map((_, i) => (i === index ? 1n : 0n)) };
    const row = basis.reduce((rest, each) => eliminate(rest, each.row, each.pivot), start);
    const pivot = row.values.findIndex((value) => value !== 0n);
    if (pivot < 0) return (row.factors[index] ?? 0n) < 0n ? row.factors.map((factor) => -factor) : row.factors;
    basis.push({ row, pivot });
    return undefined;
  });
}

/** `form + constant` compared with zero, with no minus sign. */
export function relation(
  form: readonly (readonly [factor: bigint, term: { readonly text: string }])[],
  constant: bigint,
  op: "==" | "<=",
): string {
  const isStrict = op === "<=" && constant === 1n;
  const side = (sign: bigint): string =>
    [
      ...form.flatMap(([factor, { text }]) => {
        const size = factor * sign;
        return size <= 0n ? [] : size === 1n ? operand(text, "==") : `${size} * ${operand(text, "+")}`;
      }),
      ...(constant * sign > 0n && !isStrict ? [String(constant * sign)] : []),
    ].join(" + ") || "0";
  return `${side(1n)} ${isStrict ? "<" : op} ${side(-1n)}`;
}
