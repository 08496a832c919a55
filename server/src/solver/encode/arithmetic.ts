// States Rust's division, casts and bit operations in the integer arithmetic that Z3 has.
import type { IntType } from "../../../../shared/src/integers";
import { add, and, arg, eq, implies, inRange, int, isOp, ite, le, literalValue, lt, not, ONE } from "../../logic/build";
import { op, type OpTerm, or, sub, TRUE, unwrap, wrap, ZERO } from "../../logic/build";
import { BIT_OPS } from "../../logic/integers";
import { INT, intTypeOf } from "../../logic/sorts";
import type { Sort, Term, Variable } from "../../logic/term";
import { axiom, helper, variables } from "./helpers";

/** An equivalent of the root of `term`, or `undefined` if Z3 takes it as it is. */
export function inIntegers(term: OpTerm, linear: boolean): Term | undefined {
  if (term.op === "truncate") return truncated(term.sort, arg(term));
  if (BIT_OPS.has(term.op)) return bitOperation(term);
  if (term.sort !== INT || term.args.length !== 2) return undefined;
  const [a, b] = [arg(term), arg(term, 1)];
  if (term.op === "div" || term.op === "rem") {
    // Truncation and the Euclidean form differ only where a negative number is not divided exactly.
    const [euclidean, isUp] = [op(term.op === "div" ? "ediv" : "emod", a, b), lt(ZERO, b)];
    const step = term.op === "div" ? ite(isUp, ONE, int(-1)) : ite(isUp, op("neg", b), b);
    const agree = isNatural(a) ? TRUE : or(le(ZERO, a), eq(op("emod", a, b), ZERO));
    const value = ite(agree, euclidean, add(euclidean, step));
    return ite(eq(b, ZERO), helper(`${term.op}-by-zero`, INT, [a]), value);
  }
  if (!linear || b.kind === "int") return undefined;
  if (term.op === "mul") return a.kind === "int" ? undefined : product(a, b);
  return term.op === "ediv" || term.op === "emod" ? quotient(term.op, a, b) : undefined;
}

function isNatural(term: Term): boolean {
  if (term.kind === "int") return term.value >= 0n;
  const sort = isOp(term, "unwrap") ? arg(term).sort : undefined;
  return isOp(term, "len") || (sort?.kind === "machine" && !sort.type.signed);
}

function truncated(sort: Sort, n: Term): Term {
  const { min, max } = intTypeOf(sort);
  const modulus = int(max - min + 1n);
  return wrap(sort, ite(inRange(sort, n), n, add(op("emod", sub(n, int(min)), modulus), int(min))));
}

export function product(x: Term, y: Term): Term {
  return helper("product", INT, [x, y], () => {
    const [a, b] = variables(INT, "a", "b");
    const p = product(a, b);
    const facts = and(
      eq(p, product(b, a)),
      implies(eq(a, ZERO), eq(p, ZERO)),
      implies(eq(a, ONE), eq(p, b)),
      implies(and(lt(ZERO, a), le(ZERO, b)), le(b, p)),
    );
    return [axiom([a, b], [[p]], facts)];
  });
}

function quotient(name: "ediv" | "emod", x: Term, y: Term): Term {
  return helper(name, INT, [x, y], () => {
    const [a, b] = variables(INT, "a", "b");
    const [q, r] = [quotient("ediv", a, b), quotient("emod", a, b)];
    const natural = implies(le(ZERO, a), and(le(ZERO, q), le(q, a), le(r, a), implies(lt(a, b), eq(r, a))));
    const facts = and(le(ZERO, r), lt(r, b), eq(a, add(product(b, q), r)), natural);
    const laws = name === "emod" ? [residuesLaw(b, [b])] : [];
    return [axiom([a, b], [[name === "ediv" ? q : r]], implies(lt(ZERO, b), facts)), ...laws];
  });
}

/** Up to this modulus, the residues of a factor are tried one by one. */
const SMALL_MODULUS = 16n;

/** The residue of a product is that of the product of the residues. `binders` are those of the modulus. */
export function residuesLaw(modulus: Term, binders: readonly Variable[] = []): Term {
  const [x, y] = variables(INT, "x", "y");
  const mod = (n: Term): Term => (modulus.kind === "int" ? op("emod", n, modulus) : quotient("emod", n, modulus));
  const whole = product(x, y);
  if (modulus.kind === "int" && modulus.value <= SMALL_MODULUS) {
    const cases = Array.from({ length: Number(modulus.value) }, (_, residue) =>
      implies(eq(mod(x), int(residue)), eq(mod(whole), mod(op("mul", int(residue), mod(y))))),
    );
    return axiom([x, y], [[whole]], and(...cases));
  }
  const reduced = (n: Term): Term => and(le(ZERO, n), lt(n, modulus));
  const applies = and(lt(ZERO, modulus), not(and(reduced(x), reduced(y))));
  const law = implies(applies, eq(mod(whole), mod(product(mod(x), mod(y)))));
  return axiom([x, y, ...binders], [[modulus.kind === "int" ? whole : mod(whole)]], law);
}

function isLowMask(value: bigint | undefined): value is bigint {
  return value !== undefined && value >= 0n && (value & (value + 1n)) === 0n;
}

function bitOperation(term: OpTerm): Term {
  const { sort } = arg(term);
  const type = intTypeOf(sort);
  const [a, second] = [unwrap(arg(term)), term.args[1]];
  const amount = second === undefined ? undefined : literalValue(second);
  if (term.op === "bitNot") return wrap(sort, sub(int(type.min + type.max), a));
  if ((term.op === "shl" || term.op === "shr") && amount !== undefined && amount >= 0n && amount < type.bits) {
    return shifted(term.op, sort, a, int(1n << amount));
  }
  if (term.op === "bitAnd" && second !== undefined) {
    const mask = literalValue(arg(term));
    if (isLowMask(amount)) return wrap(sort, op("emod", a, int(amount + 1n)));
    if (isLowMask(mask)) return wrap(sort, op("emod", unwrap(second), int(mask + 1n)));
  }
  return opaqueBits(term, term.args, type);
}

function shifted(name: "shl" | "shr", sort: Sort, a: Term, factor: Term): Term {
  return name === "shr" ? wrap(sort, op("ediv", a, factor)) : truncated(sort, op("mul", a, factor));
}

/** An uninterpreted function with the bounds that most proofs need. The rest is for bit-vectors. */
function opaqueBits(model: OpTerm, args: readonly Term[], type: IntType): Term {
  const { op: name, sort } = model;
  const sorts = args.map((argument) => argument.sort);
  return helper(name, sort, args, () => {
    const binders = sorts.flatMap((binderSort) => variables(binderSort, "a"));
    const application = helper(name, sort, binders);
    const number = (term: Term): Term => (term.sort === INT ? term : unwrap(term));
    const [result, a, b] = [number(application), number(arg({ args: binders })), number(binders[1] ?? ZERO)];
    return [axiom(binders, [[application]], bitFacts(name, sort, type, result, a, b))];
  });
}

function bitFacts(name: OpTerm["op"], sort: Sort, type: IntType, result: Term, a: Term, b: Term): Term {
  const natural = and(le(ZERO, a), le(ZERO, b));
  const width = int(type.bits);
  if (name === "bitAnd") {
    const below = (n: Term): Term => implies(le(ZERO, n), and(le(ZERO, result), le(result, n)));
    return and(below(a), below(b), implies(eq(a, b), eq(result, a)));
  }
  if (name === "bitOr") return implies(natural, and(le(a, result), le(b, result), le(result, add(a, b))));
  if (name === "bitXor") {
    const bounded = implies(natural, and(le(ZERO, result), le(result, add(a, b))));
    return and(eq(eq(a, b), eq(result, ZERO)), bounded);
  }
  if (name === "shl" || name === "shr") {
    const cases = Array.from({ length: type.bits }, (_, amount) =>
      implies(eq(b, int(amount)), eq(result, unwrap(shifted(name, sort, a, int(1n << BigInt(amount)))))),
    );
    const beyond = implies(
      or(lt(b, ZERO), le(width, b)),
      eq(result, name === "shl" ? ZERO : ite(lt(a, ZERO), int(-1), ZERO)),
    );
    const shrinks = implies(le(ZERO, a), and(le(ZERO, result), le(result, a)));
    return and(name === "shr" ? shrinks : TRUE, beyond, ...cases);
  }
  if (name === "rotl" || name === "rotr") return eq(eq(a, ZERO), eq(result, ZERO));
  const extreme = eq(result, name === "countOnes" ? ZERO : width);
  return and(le(ZERO, result), le(result, width), or(and(eq(a, ZERO), extreme), and(not(eq(a, ZERO)), not(extreme))));
}
