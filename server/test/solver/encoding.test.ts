// The encoding is sound: its axioms hold of JavaScript values, and Z3 never proves what evaluation shows to be false.
import assert from "node:assert/strict";
import fc from "fast-check";
import { INT_TYPES } from "../../../shared/src/integers";
import { nth } from "../../../shared/src/util";
import * as b from "../../src/logic/build";
import { Evaluator } from "../../src/logic/evaluate";
import { BIT_OPS } from "../../src/logic/integers";
import { symbolsIn } from "../../src/logic/meanings";
import { equalValues } from "../../src/logic/operations";
import { printTerm } from "../../src/logic/print";
import { CHAR, INT, machineSort, mapSort, seqSort, sizedSort, tupleSort } from "../../src/logic/sorts";
import type { Op, Term, Variable } from "../../src/logic/term";
import { type Value, valueKey } from "../../src/logic/value";
import { inIntegers, residuesLaw } from "../../src/solver/encode/arithmetic";
import { defaultValue } from "../../src/solver/search/decode";
import { extensionality } from "../../src/solver/encode/equality";
import { loweringFor } from "../../src/solver/encode/lower";
import { type Profile, STANDARD } from "../../src/solver/encode/profile";
import { Script } from "../../src/solver/encode/script";
import { evaluation } from "../../src/solver/ground/refute";
import { overMachineVariables } from "../../src/solver/search/selection";
import { Session } from "../../src/solver/z3/session";
import { optionsText } from "../../src/solver/z3/options";
import { axiomsFor } from "../../src/solver/encode/theories";
import { compileZ3, Z3 } from "../../src/solver/z3/z3";
import { BYTES, I8, INPUTS, INTS, literal, randomFormula, U8, valueArbitrary } from "../support/terms";

/** Set these for a long run. */
const FORMULAS = Number(process.env.PORTENT_FORMULAS ?? 40);
const SEED = Number(process.env.PORTENT_SEED ?? 1);

const LIBERAL: Profile = { ...STANDARD, triggers: "liberal", algebra: true };
const PROFILES: Profile[] = [
  STANDARD,
  LIBERAL,
  { ...STANDARD, loose: true, witnesses: true },
  { ...STANDARD, bits: true },
  { ...STANDARD, bits: true, linear: true },
  { ...STANDARD, linear: true, inline: "all", fuel: 5 },
  { ...STANDARD, triggers: "z3", inline: "wrappers", fuel: Infinity },
];
const SEQUENCE_OPS: Op[] = ["len", "empty", "singleton", "update", "concat", "subsequence", "count", "permutation"];

const items = (value: Value | undefined) => (value as { items: Value[] }).items;
const keys = (value: Value | undefined) => items(value).map(valueKey);

/** Where the `n`th copy of an element of `from` is in `to`. */
function matching(from: string[], to: string[], index: number) {
  const earlier = from.slice(0, index).filter((key) => key === from[index]).length;
  return BigInt(to.flatMap((key, at) => (key === from[index] ? [at] : []))[earlier] ?? -1);
}

/** What the helper functions of the encoding stand for. */
const HELPERS: Record<string, (...args: Value[]) => Value | undefined> = {
  "same-term": (x) => x,
  "is-identical": (x, y) => equalValues(x, y),
  extensional: (x, y) => equalValues(x, y),
  mention: () => true,
  position: (s, x) => BigInt(keys(s).indexOf(valueKey(x))),
  forth: (s, t, i) => matching(keys(s), keys(t), Number(i)),
  back: (s, t, i) => matching(keys(t), keys(s), Number(i)),
  "differing-index": (s, t) => BigInt(keys(s).findIndex((key, at) => key !== keys(t)[at])),
  "odd-one": (s, t) => {
    const count = (of: Value, x: Value) => keys(of).filter((key) => key === valueKey(x)).length;
    return [...items(s), ...items(t)].find((x) => count(s, x) !== count(t, x));
  },
  product: (x, y) => (x as bigint) * (y as bigint),
};

function evaluator() {
  return new Evaluator({
    unspecified(term, args) {
      if (term.kind !== "apply") return defaultValue(term.sort);
      const { name } = term.symbol;
      if (!BIT_OPS.has(name as Op) && name !== "ediv" && name !== "emod") {
        return HELPERS[name]?.(...args) ?? defaultValue(term.sort);
      }
      const meant = b.op(name as Op, ...term.args.map((arg, at) => literal(nth(args, at), arg.sort)));
      return new Evaluator().evaluate(meant) ?? defaultValue(term.sort);
    },
  });
}

function holdsForAll(binders: readonly Variable[], body: Term, numRuns = 400) {
  const property = fc.property(fc.tuple(...binders.map(({ sort }) => valueArbitrary(sort))), (values) => {
    const bindings = new Map(binders.map((binder, index) => [binder, nth(values, index)]));
    assert.equal(evaluator().evaluate(body, bindings), true, printTerm(body));
  });
  fc.assert(property, { seed: SEED, numRuns });
}

function checkAxiom(axiom: Term) {
  if (axiom.kind === "forall") holdsForAll(axiom.binders, axiom.body);
  else holdsForAll([], axiom, 1);
}

describe("the solver's axioms", () => {
  for (const name of SEQUENCE_OPS) {
    it(`hold of arrays, for ${name}`, () => {
      const axioms = axiomsFor(name, seqSort(tupleSort([b.TRUE.sort])), { ...LIBERAL, unroll: 2 });
      assert.notEqual(axioms.length, 0);
      [...axioms, ...axiomsFor(name, INTS, LIBERAL)].forEach(checkAxiom);
    });
  }

  it("hold of maps, wrappers and equality", () => {
    axiomsFor("set", mapSort(INT, INT), LIBERAL).forEach(checkAxiom);
    for (const sort of [U8, I8, CHAR, BYTES, sizedSort(INT, b.int(2))]) {
      [...axiomsFor("wrap", sort, STANDARD), ...axiomsFor("unwrap", sort, STANDARD)].forEach(checkAxiom);
    }
    for (const sort of [INTS, seqSort(BYTES), tupleSort([INTS, U8])]) checkAxiom(extensionality(sort));
  });

  it("hold of numbers, and so does each rewriting of an operator", () => {
    const [m, n] = [b.variable("m", INT), b.variable("n", INT)];
    const terms = (["mul", "div", "rem", "ediv", "emod"] as const).map((name) => b.op(name, m, n));
    const binders = [m, n];
    for (const sort of [U8, I8, machineSort(INT_TYPES.i64)]) {
      const [x, y] = [b.variable("x", sort), b.variable("y", sort)];
      binders.push(x, y);
      terms.push(b.truncate(sort, m), b.op("bitAnd", x, b.wrap(sort, b.int(15))));
      for (const name of ["bitAnd", "bitOr", "bitXor"] as const) terms.push(b.op(name, x, y));
      for (const name of ["bitNot", "countOnes", "leadingZeros", "trailingZeros"] as const) terms.push(b.op(name, x));
      for (const name of ["shl", "shr", "rotl", "rotr"] as const) terms.push(b.op(name, x, n), b.op(name, x, b.int(3)));
    }
    for (const term of terms) {
      const rewritten = inIntegers(term as b.OpTerm, true);
      assert.ok(rewritten !== undefined, printTerm(term));
      holdsForAll(binders, b.eq(term, rewritten), 100);
      for (const symbol of symbolsIn([rewritten])) symbol.meaning.axioms.forEach(checkAxiom);
    }
    for (const modulus of [2, 3, 16, 17, 1009]) checkAxiom(residuesLaw(b.int(modulus)));
  });
});

describe("Z3 on the encoding", () => {
  let session: Session;
  before(async () => (session = new Session(await Z3.start(compileZ3()))));

  function proves(hypotheses: Term[], goal: Term, profile: Profile, mbqi = false) {
    const query = { hypotheses, goal, lemmas: [], bitwise: false };
    const chunks = new Script(loweringFor(profile))
      .encode(profile.bits ? overMachineVariables(query).query : query)
      .chunks.map(({ text }) => text);
    const options = optionsText({ "smt.mbqi": mbqi, "smt.mbqi.max_iterations": 5 });
    const request = { id: 0, keep: 0, chunks, options, budget: 150_000, context: "fresh" } as const;
    session.accept(request);
    const answer = session.answer(request);
    assert.notEqual(answer.result, "error", `${answer.detail}\n${chunks.join("")}`);
    return answer.result === "unsat";
  }

  it("derives no `false` from the axioms, also where operators are unspecified", () => {
    const [s, t, n, x] = [b.variable("s", INTS), b.emptySeq(INTS), b.variable("n", INT), b.variable("x", U8)];
    const sequences = [
      s,
      t,
      b.op("update", t, n, n),
      b.op("subsequence", s, b.int(2), b.int(-1)),
      b.op("concat", s, s),
    ];
    const terms = [
      ...sequences.flatMap((seq) => [b.op("count", seq, n), b.op("at", seq, b.int(-1)), b.op("permutation", seq, s)]),
      ...[
        b.wrap(U8, b.int(256)),
        b.wrap(U8, b.int(-1)),
        b.wrap(CHAR, b.int(0xd800)),
        b.wrap(sizedSort(INT, b.ONE), t),
      ].map((value) => b.op("singleton", value)),
      b.unwrap(b.variable("a", sizedSort(INT, n))),
      b.op("shl", x, b.int(8)),
      b.op("shr", x, b.int(-1)),
      ...(["div", "rem", "ediv", "emod"] as const).map((name) => b.op(name, n, b.ZERO)),
    ];
    const mentions = terms.map((term) => {
      const header = { name: "seen", notation: "function", params: [term.sort], result: b.TRUE.sort } as const;
      return b.apply(
        b.fnSymbol(header, () => ({ axioms: [] })),
        [term],
      );
    });
    for (const profile of PROFILES) {
      for (const mbqi of profile === STANDARD ? [false, true] : [false])
        assert.equal(proves([...mentions, b.lt(n, b.ZERO)], b.FALSE, profile, mbqi), false);
    }
  });

  it("proves nothing false about random formulas, and most of what is true", function () {
    this.timeout(0);
    const samples = fc.sample(fc.tuple(...INPUTS.map(({ sort }) => valueArbitrary(sort))), {
      seed: SEED,
      numRuns: FORMULAS,
    });
    let [decided, proved] = [0, 0];
    for (const [index, values] of samples.entries()) {
      const seed = SEED * 1_000_000 + index;
      const formula = randomFormula(seed);
      const bindings = new Map(INPUTS.map((input, at) => [input, nth(values, at)]));
      const facts = INPUTS.map((input, at) => b.eq(input, literal(nth(values, at), input.sort)));
      // Any choice for the unspecified cases is a model, so what is false under this one must not be provable.
      const truth = evaluator().evaluate(formula, bindings) === true ? formula : b.not(formula);
      for (const profile of PROFILES) {
        assert.equal(proves(facts, b.not(truth), profile), false, `${seed}: ${printTerm(truth)}`);
      }
      if (new Evaluator().evaluate(truth, bindings) !== true) continue;
      decided++;
      if (PROFILES.some((profile) => proves(facts, truth, profile))) proved++;
      else if (process.env.DEBUG_SOLVER) console.log(seed, printTerm(truth), facts.map((f) => printTerm(f)).join("; "));
    }
    assert.ok(proved >= 0.9 * decided && decided >= FORMULAS / 3, `proved ${proved} of ${decided}`);
  });
});

describe("evaluation", () => {
  function provesByEvaluation(query: Parameters<typeof evaluation>[0]) {
    const slices = evaluation(query, 150_000);
    let slice = slices.next();
    while (!slice.done) slice = slices.next();
    return slice.value === "proved";
  }

  it("proves nothing false about random formulas, and most of what is true", function () {
    this.timeout(0);
    const arbitrary = fc.tuple(...INPUTS.map(({ sort }) => valueArbitrary(sort)));
    let [decided, proved] = [0, 0];
    for (const [index, values] of fc.sample(arbitrary, { seed: SEED, numRuns: 10 * FORMULAS }).entries()) {
      const seed = SEED * 1_000_000 + index;
      const formula = randomFormula(seed);
      const bindings = new Map(INPUTS.map((input, at) => [input, nth(values, at)]));
      const facts = INPUTS.map((input, at) => b.eq(input, literal(nth(values, at), input.sort)));
      const truth = evaluator().evaluate(formula, bindings) === true ? formula : b.not(formula);
      // With some inputs left open, and the formula first, values have to be worked out backwards.
      for (const hypotheses of [facts, facts.filter((_, at) => (index >> at) % 2 === 0)]) {
        const isRefuted = provesByEvaluation({ hypotheses: [truth, ...hypotheses], goal: b.FALSE });
        assert.equal(isRefuted, false, `${seed}: ${printTerm(truth)}`);
      }
      if (new Evaluator().evaluate(truth, bindings) !== true) continue;
      decided++;
      if (provesByEvaluation({ hypotheses: facts, goal: truth })) proved++;
    }
    assert.ok(proved >= 0.9 * decided && decided >= FORMULAS, `proved ${proved} of ${decided}`);
  });
});
