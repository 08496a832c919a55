// The terms of literals.
import { unreachable } from "../../../../shared/src/util";
import { apply, bool, eq, floatOfBits, int, op, truncate, unwrap, wrap } from "../../logic/build";
import { elementSort } from "../../logic/sorts";
import type { Sort, Term } from "../../logic/term";
import type { Literal } from "../../syntax/ast";
import { unsupported } from "../../syntax/diagnostic";
import type { Span } from "../../syntax/span";
import type { Theory } from "./theory";

export function literalTerm(theory: Theory, literal: Literal, sort: Sort, span: Span): Term {
  switch (literal.kind) {
    case "bool":
      return bool(literal.value);
    case "int":
      return scalar(sort, literal.value, span);
    case "char":
      return wrap(sort, int(literal.value));
    case "float":
      return floatLiteral(sort, literal.text, span);
    case "string": {
      const codes = Array.from(literal.value, (char) => char.codePointAt(0) ?? 0);
      return text(theory, JSON.stringify(literal.value), codes, sort);
    }
    case "bytes":
      return text(theory, `[${literal.value.join(", ")}]`, literal.value, sort);
    default:
      return unreachable(literal);
  }
}

/** A constant of an integer, character, boolean or real sort. One that is out of range wraps, as rustc makes it. */
export function scalar(sort: Sort, value: bigint, span: Span): Term {
  switch (sort.kind) {
    case "int":
      return int(value);
    case "real":
      return op("toReal", int(value));
    case "bool":
      return bool(value !== 0n);
    case "machine":
      return truncate(sort, int(value));
    case "char":
      return wrap(sort, int(value));
    default:
      return unsupported(span, `a constant of the type \`${sort.name}\` is not modelled`);
  }
}

function floatLiteral(sort: Sort, digits: string, span: Span): Term {
  const value = Number(digits.replaceAll("_", ""));
  if (sort.kind !== "float" || Number.isNaN(value)) return unsupported(span, "this number is not modelled");
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value);
  if (sort.bits === 64) return floatOfBits(sort, view.getBigUint64(0));
  // Rounding to 64 bits and then to 32 differs from rounding once only when the first step lands on a tie.
  const near = Math.fround(value);
  const mirror = 2 * value - near;
  if (near !== value && Number.isFinite(near) && Math.fround(mirror) === mirror && !Number.isSafeInteger(value)) {
    unsupported(span, "this number lies halfway between two `f32` values; write one of them");
  }
  view.setFloat32(0, value);
  return floatOfBits(sort, BigInt(view.getUint32(0)));
}

/** A constant whose elements are stated only in the queries that mention it: most strings are panic messages. */
function text(theory: Theory, name: string, codes: readonly number[], sort: Sort): Term {
  const header = { name, notation: "constant", params: [], result: sort } as const;
  const symbol = theory.symbol(`text ${sort.id} ${name}`, header, (self) => {
    const items = unwrap(apply(self, []));
    const each = codes.map((code, index) => eq(op("at", items, int(index)), wrap(elementSort(sort), int(code))));
    return { axioms: [eq(op("len", items), int(codes.length)), ...each] };
  });
  return apply(symbol, []);
}
