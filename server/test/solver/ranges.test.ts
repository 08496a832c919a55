// Interval arithmetic proves goals without Z3, so it is held against the evaluator.
import assert from "node:assert/strict";
import fc from "fast-check";
import { nth } from "../../../shared/src/util";
import * as b from "../../src/logic/build";
import { Evaluator } from "../../src/logic/evaluate";
import { printTerm } from "../../src/logic/print";
import { BOOL, INT } from "../../src/logic/sorts";
import type { Term } from "../../src/logic/term";
import { subterms } from "../../src/logic/traverse";
import { defaultValue } from "../../src/solver/search/decode";
import { Ranges } from "../../src/solver/search/ranges";
import { INPUTS, randomFormula, valueArbitrary } from "../support/terms";

const FORMULAS = Number(process.env.PORTENT_FORMULAS ?? 400);

describe("interval arithmetic", () => {
  it("proves nothing that is false where the facts hold, whatever it was asked before", function () {
    this.timeout(0);
    const samples = fc.sample(fc.tuple(...INPUTS.map(({ sort }) => valueArbitrary(sort))), {
      seed: 1,
      numRuns: FORMULAS,
    });
    const ranges = new Ranges();
    let proved = 0;
    for (const [seed, values] of samples.entries()) {
      const bindings = new Map(INPUTS.map((input, at) => [input, nth(values, at)]));
      const evaluator = new Evaluator({ unspecified: (term) => defaultValue(term.sort) });
      const parts = subterms(randomFormula(seed, 5)).flatMap((term) => {
        const value = term.sort === INT || term.sort === BOOL ? evaluator.evaluate(term, bindings) : undefined;
        return value === undefined ? [] : [{ term, value }];
      });
      const slack = (at: number) => BigInt((seed + at) % 4) ** 2n;
      const facts = parts.flatMap(({ term, value }, at): Term[] => {
        if (typeof value !== "bigint") return (seed + at) % 3 === 0 ? [value === true ? term : b.not(term)] : [];
        const isLeaf = term.kind === "variable" || b.isOp(term, "unwrap") || b.isOp(term, "len");
        return isLeaf ? [b.le(b.int(value - slack(at)), term), b.not(b.lt(b.int(value + slack(at + 1)), term))] : [];
      });
      for (const { term, value } of parts) {
        const wrong =
          typeof value === "bigint"
            ? [b.lt(term, b.int(value)), b.lt(b.int(value), term)]
            : [value === true ? b.not(term) : term];
        for (const goal of wrong) assert.ok(!ranges.proves(facts, goal), `${seed}: ${printTerm(goal)}`);
        if (term.kind === "op" && typeof value === "bigint" && ranges.proves(facts, b.le(term, b.int(value + 20n))))
          proved++;
      }
    }
    assert.ok(proved > FORMULAS, `only ${proved} bounds were proved`);
  });

  it("uses a fact only under its guard, and only while it is given", () => {
    const [ranges, n, guard] = [new Ranges(), b.variable("n", INT), b.variable("guard", BOOL)];
    const [fact, goal] = [b.implies(guard, b.lt(n, b.int(5))), b.le(b.add(n, b.ONE), b.int(5))];
    const asked = [[guard, fact], [guard], [b.not(guard), fact], [fact], [guard, fact]];
    assert.deepEqual(
      asked.map((facts) => ranges.proves(facts, goal)),
      [true, false, false, false, true],
    );
  });
});
