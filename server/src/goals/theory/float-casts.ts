// Casts to and from floats. That of a constant is computed. Of any other, its sign, its limits and its order are stated.
import { and, apply, eq, floatOfBits, forall, implies, int, literalValue, not, op } from "../../logic/build";
import { unwrap, variable, wrap, ZERO } from "../../logic/build";
import { Evaluator } from "../../logic/evaluate";
import type { Sort, Term } from "../../logic/term";
import { freeVariables } from "../../logic/traverse";
import { floatToBits } from "../../logic/value";
import type { Theory } from "./theory";

function floatOf(sort: Sort, value: number): Term {
  const bits = sort.kind === "float" ? sort.bits : 64;
  return floatOfBits(sort, floatToBits(value, bits));
}

function constantOf(value: Term): number | undefined {
  if (value.sort.kind !== "float") {
    // Up to here a double holds the integer exactly, so that it is rounded only once.
    const number = Number(literalValue(value));
    return Number.isSafeInteger(number) ? number : undefined;
  }
  const known = freeVariables(value).size === 0 ? new Evaluator().evaluate(value) : undefined;
  return typeof known === "object" && known.kind === "float" ? known.value : undefined;
}

/** `as` rounds towards zero, saturates, and takes NaN to zero. */
function saturated(value: number, { min, max }: { min: bigint; max: bigint }): bigint {
  if (Number.isNaN(value)) return 0n;
  return value <= min ? min : value >= max ? max : BigInt(Math.trunc(value));
}

/** The powers of two at which the size of a result is stated. A float of either width holds them exactly. */
const MARKS = [0, 1, 2 ** 8, 2 ** 16, 2 ** 32, 2 ** 64].flatMap((mark) => (mark === 0 ? [0] : [mark, -mark]));

/** A cast never changes the order of a number and one that both types hold exactly. */
function factsOf(from: Term, to: Term): Term[] {
  const isNumber = (value: Term): Term => op("feq", value, value);
  const atMost = (a: Term | number, b: Term | number, sort: Sort): Term => {
    const [x, y] = [a, b].map((side) => {
      if (typeof side !== "number") return sort.kind === "float" ? side : unwrap(side);
      return sort.kind === "float" ? floatOf(sort, side) : int(BigInt(side));
    });
    return op(sort.kind === "float" ? "fle" : "le", x ?? ZERO, y ?? ZERO);
  };
  const { sort } = to;
  const marks = sort.kind === "machine" ? MARKS.filter((n) => sort.type.min <= n && n <= sort.type.max) : MARKS;
  const order = marks.flatMap((mark) => [
    implies(atMost(from, mark, from.sort), atMost(to, mark, sort)),
    implies(atMost(mark, from, from.sort), atMost(mark, to, sort)),
  ]);
  if (from.sort.kind !== "float") return [isNumber(to), ...order];
  if (sort.kind === "float") return [eq(isNumber(to), isNumber(from)), ...order];
  return [implies(not(isNumber(from)), eq(unwrap(to), ZERO)), ...order];
}

/** `value as sort`, where one of the two is a float and the other a float or an integer. */
export function floatCast(theory: Theory, value: Term, sort: Sort): Term {
  const known = constantOf(value);
  if (known !== undefined)
    return sort.kind === "machine" ? wrap(sort, int(saturated(known, sort.type))) : floatOf(sort, known);
  const header = { name: `as_${sort.name}`, params: [value.sort], result: sort };
  const symbol = theory.symbol(`cast ${value.sort.id} ${sort.id}`, header, (self) => {
    const from = variable("x", value.sort);
    const to = apply(self, [from]);
    return { axioms: [forall([from], and(...factsOf(from, to)), [[to]])] };
  });
  return apply(symbol, [value]);
}
