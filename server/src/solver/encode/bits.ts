// Writes machine integers as bit-vectors. An `Int` term whose bounds are known becomes a bit-vector that is wide enough
// to hold it exactly, so contracts that mix in `Int` stay within one theory. Other terms cross over by conversion.
import type { IntType } from "../../../../shared/src/integers";
import { and, arg, int, ite, le, lt, op, type OpTerm, ZERO } from "../../logic/build";
import { BIT_OPS } from "../../logic/integers";
import { INT, intTypeOf } from "../../logic/sorts";
import type { Op, Sort, Term } from "../../logic/term";
import { inIntegers } from "./arithmetic";
import { hull, intervalOf, isPowerOfTwo, widthOf } from "./intervals";
import type { Printer } from "./smt";

function constant(value: bigint | number, width: number): string {
  return `(_ bv${BigInt.asUintN(width, BigInt(value))} ${width})`;
}

function resize(text: string, from: number, to: number, signed: boolean): string {
  if (from === to) return text;
  return to < from
    ? `((_ extract ${to - 1} 0) ${text})`
    : `((_ ${signed ? "sign" : "zero"}_extend ${to - from}) ${text})`;
}

const RING: Partial<Record<Op, string>> = { add: "bvadd", sub: "bvsub", mul: "bvmul", neg: "bvneg" };
const LOGICAL: Partial<Record<Op, string>> = { bitNot: "bvnot", bitAnd: "bvand", bitOr: "bvor", bitXor: "bvxor" };
const ORDER: Partial<Record<Op, string>> = { eq: "=", lt: "bvslt", le: "bvsle" };
/** Enough for the count of the bits of any machine integer. */
const COUNT_WIDTH = 9;
/** A quantifier over up to this many values is spelled out. The numbers below it fit every machine type. */
export const MOST_SPELLED = 128;

export class BitPrinter {
  /** With `apart`, a vector's number is an uninterpreted function of it, which spares Z3 the costly link. */
  constructor(
    private readonly printer: Printer,
    private readonly apart: boolean,
  ) {}

  /** Whether the root of `term` is written with Z3's own operators, which no pattern may hold. */
  interprets(term: Term): boolean {
    if (term.kind !== "op") return false;
    if (term.op === "div" || term.op === "rem" || term.op === "truncate" || BIT_OPS.has(term.op)) return true;
    return (term.op === "wrap" ? term.sort : term.op === "unwrap" ? arg(term).sort : INT).kind === "machine";
  }

  /** `undefined` for an operator that is written as it is without bit-vectors. */
  operator(term: OpTerm): string | undefined {
    const order = ORDER[term.op];
    if (order !== undefined) {
      const [a, b] = term.args.map(intervalOf);
      if (a === undefined || b === undefined) return undefined;
      const width = widthOf(hull([...a, ...b]));
      return `(${order} ${this.low(arg(term), width)} ${this.low(arg(term, 1), width)})`;
    }
    if (!this.interprets(term)) return undefined;
    if (term.sort.kind === "machine") return this.vector(term, term.sort.type);
    const interval = intervalOf(term);
    if (interval === undefined) {
      const plain = inIntegers(term, false);
      return plain && this.printer.text(plain);
    }
    if (term.op === "unwrap") {
      const { sort } = arg(term);
      const { bits, signed } = intTypeOf(sort);
      const exact = `${signed ? "s" : "u"}bv_to_int`;
      const name = this.apart ? this.conversion(exact, sort, bits) : exact;
      return `(${name} ${this.printer.text(arg(term))})`;
    }
    return `(sbv_to_int ${this.low(term, widthOf(interval))})`;
  }

  /** Its values on small numbers are stated, since a quantifier that is spelled out has plain numbers for indices. */
  private conversion(exact: string, sort: Sort, bits: number): string {
    const [{ declarations }, key] = [this.printer, `${exact} ${bits}`];
    const known = declarations.lookUp(key);
    if (known !== undefined) return known;
    const name = declarations.fn(key, exact, [sort], INT);
    for (let n = 0; n < MOST_SPELLED; n++) declarations.write(`(assert (= (${name} ${constant(n, bits)}) ${n}))`);
    return name;
  }

  private vector(term: OpTerm, { bits, signed }: IntType): string {
    if (term.op === "wrap" || term.op === "truncate") return this.low(arg(term), bits);
    const logical = LOGICAL[term.op];
    if (logical !== undefined) return `(${logical} ${term.args.map((part) => this.printer.text(part)).join(" ")})`;
    const [value, amount] = [this.printer.text(arg(term)), arg(term, 1)];
    if (term.op === "rotl" || term.op === "rotr") {
      const name = term.op === "rotl" ? "rotate_left" : "rotate_right";
      if (amount.kind !== "int") return `(ext_${name} ${value} ${this.low(amount, bits)})`;
      return `((_ ${name} ${BigInt.asUintN(Math.log2(bits), amount.value)}) ${value})`;
    }
    // Z3 takes the amount as unsigned, and moves every bit out when it is the width or more.
    const interval = intervalOf(amount);
    const fits = interval !== undefined && interval[0] >= 0n && interval[1] < 1n << BigInt(bits);
    const clamped = fits ? amount : ite(and(le(ZERO, amount), lt(amount, int(bits))), amount, int(bits));
    return `(${term.op === "shl" ? "bvshl" : signed ? "bvashr" : "bvlshr"} ${value} ${this.low(clamped, bits)})`;
  }

  /** The value of an `Int` term modulo two to the `width`. */
  private low(term: Term, width: number): string {
    if (term.kind === "int") return constant(term.value, width);
    return this.printer.shared(`low ${width} ${term.id}`, term, () => [
      (term.kind === "op" ? this.lowOf(term, width) : undefined) ?? `((_ int2bv ${width}) ${this.printer.text(term)})`,
      `(_ BitVec ${width})`,
    ]);
  }

  private lowOf(term: OpTerm, width: number): string | undefined {
    const ring = RING[term.op];
    if (ring !== undefined) return `(${ring} ${term.args.map((part) => this.low(part, width)).join(" ")})`;
    const first = arg(term);
    if (term.op === "ite") {
      return `(ite ${this.printer.text(first)} ${this.low(arg(term, 1), width)} ${this.low(arg(term, 2), width)})`;
    }
    if (first.sort.kind === "machine") {
      const [{ bits, signed }, value] = [first.sort.type, this.printer.text(first)];
      if (term.op === "unwrap") return resize(value, bits, width, signed);
      return resize(`(let ((bits ${value})) ${countBits(term.op, bits)})`, COUNT_WIDTH, width, false);
    }
    return intervalOf(term) === undefined ? undefined : this.quotient(term, width);
  }

  private quotient(term: OpTerm, width: number): string | undefined {
    const [a, b] = [arg(term), arg(term, 1)];
    const shift = b.kind === "int" && isPowerOfTwo(b.value) ? b.value.toString(2).length - 1 : undefined;
    const [x, y] = [intervalOf(a), intervalOf(b)];
    const natural = x !== undefined && x[0] >= 0n;
    if (shift !== undefined && (term.op === "emod" || (term.op === "rem" && natural))) {
      return resize(this.low(a, shift), shift, width, false);
    }
    if (shift !== undefined && (term.op === "ediv" || natural)) {
      return `((_ extract ${shift + width - 1} ${shift}) ${this.low(a, shift + width)})`;
    }
    if (x === undefined || y === undefined) return undefined;
    const exact = widthOf(hull([...x, ...y])) + 1;
    // The divisor is positive, so `bvsmod` is the Euclidean remainder.
    const dividend = term.op === "ediv" && !natural ? op("sub", a, op("emod", a, b)) : a;
    const divides = term.op === "div" || term.op === "ediv";
    const name = natural
      ? divides
        ? "bvudiv"
        : "bvurem"
      : divides
        ? "bvsdiv"
        : term.op === "rem"
          ? "bvsrem"
          : "bvsmod";
    return resize(`(${name} ${this.low(dividend, exact)} ${this.low(b, exact)})`, exact, width, true);
  }
}

/** A count over the vector that is named `bits`. */
function countBits(name: Op, width: number): string {
  const bit = (index: number): string => `((_ extract ${index} ${index}) bits)`;
  const positions = Array.from({ length: width }, (_, index) => index);
  if (name === "countOnes") return `(bvadd ${positions.map((at) => resize(bit(at), 1, COUNT_WIDTH, false)).join(" ")})`;
  return positions.reduceRight(
    (rest, zeros) =>
      `(ite (= ${bit(name === "leadingZeros" ? width - 1 - zeros : zeros)} #b1) ${constant(zeros, COUNT_WIDTH)} ${rest})`,
    constant(width, COUNT_WIDTH),
  );
}
