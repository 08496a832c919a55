// The WebAssembly that stands in for the JavaScript in Z3's calls.
import assert from "node:assert/strict";
import { compileZ3, Z3 } from "../../src/solver/z3/z3";

describe("Z3's exceptions, which are caught inside WebAssembly", () => {
  let z3: Z3;
  before(async () => {
    z3 = await Z3.start(compileZ3());
  });
  beforeEach(() => z3.reset());

  it("become errors in the answer, however many there are", () => {
    for (let round = 0; round < 2000; round++) assert.match(z3.run("(assert (not (> nothing 0)))"), /unknown constant/);
    z3.reset();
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
