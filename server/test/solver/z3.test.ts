// The WebAssembly that stands in for the JavaScript in Z3's calls.
import assert from "node:assert/strict";
import { optionsText } from "../../src/solver/z3/options";
import { Session } from "../../src/solver/z3/session";
import { compileZ3, Z3, type Z3Context } from "../../src/solver/z3/z3";

describe("Z3's exceptions, which are caught inside WebAssembly", () => {
  let library: Z3;
  let z3: Z3Context;
  before(async () => {
    library = await Z3.start(compileZ3());
  });
  beforeEach(() => (z3 = library.open()));
  afterEach(() => z3.close());

  it("become errors in the answer, however many there are", () => {
    for (let round = 0; round < 2000; round++) assert.match(z3.run("(assert (not (> nothing 0)))"), /unknown constant/);
    z3.close();
    z3 = library.open();
    assert.equal(z3.run("(declare-const n Int) (assert (< n n)) (check-sat)").trim(), "unsat");
  });

  it("leave a search that runs out of steps without a verdict", () => {
    const factors = `(declare-const a (_ BitVec 64)) (declare-const b (_ BitVec 64))
      (assert (and (bvult #x0000000000000001 a) (bvult a b) (bvult b #x0000000100000000)))
      (assert (= (bvmul a b) #xffffffea00000055))`;
    const answer = z3.run(`(set-option :rlimit 2000) ${factors} (check-sat)`);
    assert.match(answer, /unknown|cancel|resource limit/);
    assert.doesNotMatch(answer, /^(un)?sat$/m);
  });
});

describe("the contexts of a thread", () => {
  it("answer each request from its own facts, however they take turns", async () => {
    const session = new Session(await Z3.start(compileZ3()));
    const options = [optionsText(), optionsText({ "smt.arith.solver": 2 })];
    for (let id = 0; id < 90; id++) {
      // Seven sets of facts, each long enough to be worth a context, and more than there are contexts.
      const value = id % (id < 45 ? 3 : 7);
      const facts = [`(declare-const n Int) (assert (= n ${value})) ;${" ".repeat(3000)}\n`, "(assert (>= n 0))"];
      const claimed = id % 4;
      const chunks = [...facts, "(assert true)", `(assert (not (= n ${claimed})))`];
      const context = id % 10 === 9 ? "fresh" : "shared";
      const request = { id, keep: 0, chunks, context, options: options[value % 2] ?? "", budget: 10_000 } as const;
      session.accept(request);
      assert.equal(session.answer(request).result, claimed === value ? "unsat" : "open", `request ${id}`);
    }
  });
});
