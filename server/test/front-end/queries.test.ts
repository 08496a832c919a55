// The query engine: what is run again after a change, and what is not.
import assert from "node:assert/strict";
import fc from "fast-check";
import { Input } from "../../src/db/input";
import { checkpoint, Interrupted, interruptible } from "../../src/db/interrupt";
import { identical, tracked } from "../../src/db/queries";
import { Reads } from "../../src/db/reads";

describe("queries", () => {
  it("stop a change at an answer that stays the same", () => {
    const number = new Input(2);
    const isEven = tracked(() => number.get() % 2 === 0, identical);
    let runs = 0;
    const word = tracked(() => (runs++, isEven() ? "even" : "odd"));
    const seen = [2, 4, 5].map((value) => (number.set(value), `${word()} ${runs}`));
    assert.deepEqual(seen, ["even 1", "even 1", "odd 2"]);
  });

  it("keep an error until its cause changes", () => {
    const divisor = new Input(0n);
    let runs = 0;
    const inverse = tracked(() => (runs++, divisor.get() || assert.fail("zero")));
    assert.throws(inverse, /zero/);
    assert.throws(inverse, /zero/);
    divisor.set(1n);
    assert.deepEqual([inverse(), runs], [1n, 2]);
  });

  it("go on after an interruption with what they had finished", () => {
    const log: string[] = [];
    const part = tracked(() => log.push("part"));
    const whole = tracked(() => (part(), checkpoint(), log.push("whole")));
    assert.throws(() => interruptible(() => true, whole), Interrupted);
    whole();
    assert.deepEqual(log, ["part", "whole"]);
  });

  it("depend on what a deferred part reads later, also once flattened", () => {
    const late = new Input(0);
    const outer = tracked(() => Reads.deferred());
    const reads = new Reads();
    const deferred = reads.during(outer);
    reads.flatten();
    deferred.during(() => late.get());
    late.set(1);
    assert.equal(reads.isCurrent(), false);
  });

  it("never call a reader current whose answer has changed, in any graph", () => {
    const node = fc.record({ picks: fc.tuple(fc.nat(), fc.nat(), fc.nat()), stops: fc.boolean() });
    const edit = fc.record({ input: fc.nat(3), value: fc.nat(2), flattens: fc.boolean() });
    const property = fc.property(fc.array(node, { minLength: 1 }), fc.array(edit), (nodes, edits) => {
      const inputs = [0, 1, 2, 3].map((value) => new Input(value));
      const build = (wrap: (compute: () => number, stops: boolean) => () => number) => {
        const all = inputs.map((input) => () => input.get());
        for (const { picks, stops } of nodes) {
          const [test, yes, no] = picks.map((pick) => all[pick % all.length] ?? assert.fail());
          all.push(wrap(() => ((test?.() ? yes?.() : no?.()) ?? 0) % 2, stops));
        }
        return all.at(-1) ?? assert.fail();
      };
      const [memoised, plain] = [
        build((each, stops) => tracked(each, stops ? identical : undefined)),
        build((each) => each),
      ];
      let reads = new Reads();
      let answer = reads.during(memoised);
      for (const { input, value, flattens } of edits) {
        if (flattens) reads.flatten();
        inputs[input]?.set(value);
        if (!reads.isCurrent()) answer = (reads = new Reads()).during(memoised);
        assert.equal(answer, plain());
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
