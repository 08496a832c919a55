// Terms: building, substituting, simplifying, and printing as Pearlite that reads back with the same meaning.
import assert from "node:assert/strict";
import fc from "fast-check";
import { generateGoals } from "../../src/goals/generate";
import { nth } from "../../../shared/src/util";
import * as b from "../../src/logic/build";
import { Evaluator } from "../../src/logic/evaluate";
import { printTerm } from "../../src/logic/print";
import { conjuncts, simplify } from "../../src/logic/simplify";
import { BOOL, borrowSort, INT } from "../../src/logic/sorts";
import type { Term, Variable } from "../../src/logic/term";
import { freeVariables, substitute, subterms } from "../../src/logic/traverse";
import { printValue, type Value } from "../../src/logic/value";
import type { FnDef } from "../../src/names/defs";
import { createTypes } from "../../src/types/context";
import { findDef, programOf } from "../support/program";
import { BYTES, define, I8, INPUTS, literal, randomFormula, U8, valueArbitrary } from "../support/terms";

const [x, y, p] = [b.variable("x", INT), b.variable("y", INT), b.variable("p", BOOL)];
const SAMPLES = fc.sample(fc.tuple(...INPUTS.map(({ sort }) => valueArbitrary(sort))), { seed: 1, numRuns: 6 });
const FORMULAS = Array.from({ length: 400 }, (_, seed) => randomFormula(seed, 3 + (seed % 2)));

function valueOf(term: Term, values: readonly Value[], inputs: readonly Variable[] = INPUTS) {
  return new Evaluator().evaluate(term, new Map(inputs.map((input, index) => [input, nth(values, index)])));
}

/** Checks `other` on the samples for which `formula` has a value. */
function assertSameMeaning(formula: Term, other: (values: readonly Value[]) => Value | undefined) {
  for (const values of SAMPLES) {
    const expected = valueOf(formula, values);
    if (expected !== undefined) assert.equal(other(values) ?? expected, expected, printTerm(formula));
  }
}

describe("terms", () => {
  it("are shared, and refuse arguments of the wrong sort", () => {
    assert.equal(b.add(x, b.int(1)), b.add(x, b.int(1n)));
    assert.notEqual(b.add(x, b.ONE), b.add(b.variable("x", INT), b.ONE));
    for (const build of [() => b.add(x, p), () => b.eq(x, p), () => b.wrap(U8, p), () => b.unwrap(x)]) {
      assert.throws(build, /ill-sorted/);
    }
  });

  it("fold constants as the evaluator computes them", () => {
    for (const formula of FORMULAS) {
      assertSameMeaning(formula, (values) => {
        const known = new Map(INPUTS.map((input, index) => [input, literal(nth(values, index), input.sort)]));
        return valueOf(substitute(formula, known), [], []);
      });
    }
    assert.equal(printTerm(b.op("div", b.int(-7), b.int(2))), "-3");
    assert.equal(printTerm(b.op("div", b.ONE, b.ZERO)), "1 / 0");
    assert.equal(printTerm(b.truncate(I8, b.int(200))), "-56i8");
  });

  it("substitute without capture", () => {
    const result = substitute(b.forall([x], b.lt(x, y)), new Map([[y, x]]));
    assert.deepEqual([...freeVariables(result)], [x]);
    assert.equal(printTerm(result), "forall<x2: Int> x2 < x");
  });

  it("simplify and split into terms that mean the same", () => {
    for (const formula of FORMULAS) {
      assertSameMeaning(formula, (values) => valueOf(simplify(formula), values));
      assertSameMeaning(formula, (values) => valueOf(b.and(...conjuncts(formula)), values));
    }
    const values = new Map([[y, b.add(x, b.ONE)]]);
    const term = b.ite(p, b.sub(b.add(y, y), x), b.ZERO);
    assert.equal(printTerm(simplify(term, { values, facts: [p] })), "x + 2");
    const within = define("within", [INT], BOOL, (_, n) => b.and(b.le(b.ZERO, n), b.lt(n, y)));
    assert.deepEqual(
      conjuncts(b.implies(p, within(x))).map((part) => printTerm(part)),
      ["p ==> 0 <= x", "p ==> x < y"],
    );
  });
});

describe("printing", () => {
  it("uses the notation of Rust and Pearlite", () => {
    const borrow = b.variable("r", borrowSort(BYTES));
    const final = b.select(nth(borrowSort(BYTES).constructors, 0), 1, borrow);
    const term = b.not(b.lt(b.unwrap(b.op("at", b.unwrap(final), x)), b.op("mul", b.add(x, y), b.int(-2))));
    assert.equal(printTerm(term), "(^r)@[x]@ >= (x + y) * -2");
    assert.equal(printTerm(term, { plain: true }), "(^r)[x] >= (x + y) * -2");
    assert.equal(printValue({ kind: "seq", items: [3n, 0n] }, BYTES), "[3, 0]");
  });

  it("gives Pearlite that parses back to a term with the same meaning", () => {
    // Pearlite cannot say all that a term can: it has no field of a variant, no closure applied on the spot and no
    // `count`, it needs the boxes that terms erase, and its bit operations have machine integers where ours have `Int`.
    const FOREIGN = ["count", "truncate", "shl", "shr", "rotl", "rotr", "countOnes", "leadingZeros", "trailingZeros"];
    const isForeign = (part: Term) =>
      part.kind === "select" ||
      part.kind === "lambda" ||
      (part.kind === "construct" && part.args.length > 0) ||
      (part.kind === "op" && (FOREIGN.includes(part.op) || (part.op === "wrap" && b.literalValue(part) === undefined)));
    const formulas = FORMULAS.filter((formula) => !subterms(formula).some(isForeign));
    const params = INPUTS.map(({ name, sort }) => `${name}: ${sort === BYTES ? "&[u8]" : sort.name}`).join(", ");
    const source = `
      enum List { Nil, Cons(Int, Box<List>) }
      use List::*;
      #[logic] fn sum(list: List) -> Int { match list { Nil => 0, Cons(head, tail) => head + sum(*tail) } }
      #[logic] fn halve(n: u8) -> Int { pearlite! { n@ / 2 } }
      #[logic] fn all_above(s: Seq<Int>, n: Int) -> bool { pearlite! { forall<i> 0 <= i && i < s.len() ==> n < s[i] } }
      ${formulas.map((formula, at) => `#[logic] #[requires(${printTerm(formula)})] #[ensures(false)] fn f${at}(${params}) {}`).join("\n")}`;
    const program = programOf(source);
    const types = createTypes(program);
    for (const [index, formula] of formulas.entries()) {
      const { facts, inputs } = generateGoals(types, findDef(program, `f${index}`) as FnDef);
      const parsed = b.and(...facts.filter(({ reason }) => reason.kind === "requires").map(({ term }) => term));
      assertSameMeaning(formula, (values) => {
        const known = inputs.flatMap(({ term }, at) => [...freeVariables(term)].map((name) => [name, at] as const));
        const bindings = new Map(known.map(([name, at]) => [name, retyped(nth(values, at), name)]));
        const value = new Evaluator().evaluate(parsed, bindings);
        assert.notEqual(value, undefined, printTerm(parsed));
        return value;
      });
    }
    assert.ok(formulas.length > 100);
  });
});

/** A list of the test's own sort, as one of the program's. */
function retyped(value: Value, { sort }: Pick<Variable, "sort">): Value {
  if (typeof value !== "object" || value.kind !== "data" || sort.kind !== "data") return value;
  const ctor = nth(sort.constructors, value.ctor.index);
  return { kind: "data", ctor, fields: value.fields.map((field, index) => retyped(field, nth(ctor.fields, index))) };
}
