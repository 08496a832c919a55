// The library is trusted, so one wrong axiom would prove everything. No contradiction may follow from it.
import assert from "node:assert/strict";
import type { Crate, FnDef } from "../../src/names/defs";
import { checkPurity } from "../../src/rules/purity";
import { bodySites } from "../../src/rules/sites";
import { createTypes } from "../../src/types/context";
import { logicProbes, programProbes } from "../support/axioms";
import { findDef, programOf } from "../support/program";
import { sharedSolver } from "../support/verify";

async function contradictions(probesOf: typeof logicProbes, source?: string) {
  const program = programOf(`use creusot_std::{logic::Mapping, prelude::*};\nfn within() {}\n${source ?? ""}`);
  const crate = (source === undefined ? program.library : program.crates[0]) as Crate;
  const probes = probesOf(createTypes(program), crate, findDef(program, "within") as FnDef);
  const verdicts = await Promise.all(probes.map(({ query }) => sharedSolver().prove(query, { effort: "quick" })));
  const errors = verdicts.flatMap((verdict) =>
    verdict.status === "unknown" && verdict.reason === "error" ? verdict : [],
  );
  assert.deepEqual(errors, []);
  const found = probes.filter((_, index) => verdicts[index]?.status === "proved").map(({ name }) => name);
  return { count: probes.length, found };
}

describe("the library's contracts", () => {
  it("give no contradiction in logic", async () => {
    const { count, found } = await contradictions(logicProbes);
    assert.deepEqual(found, []);
    assert.ok(count > 100);
  });

  it("let each program function return", async () => {
    const { count, found } = await contradictions(programProbes);
    assert.deepEqual(found, []);
    assert.ok(count > 500);
  });

  it("read the future only in prophetic functions", () => {
    const program = programOf("");
    const types = createTypes(program);
    const logic = program.library.defs.filter((def): def is FnDef => def.kind === "fn" && def.spec.logic !== undefined);
    const faults = logic.flatMap((def) => checkPurity(types, def, bodySites(types, def)));
    assert.deepEqual(
      faults.map(({ message }) => message),
      [],
    );
  });

  const PLANTED = {
    "an index into an empty sequence":
      "#[trusted] #[logic] #[ensures(0 <= result && result < s.len())] fn pick<T>(s: Seq<T>) -> Int { 0 }",
    "a sequence of negative length":
      "#[trusted] #[logic(opaque)] #[ensures(result.len() == n)] fn make<T>(n: Int) -> Seq<T> { dead }",
    "three values of a type that may have two": `#[trusted] #[logic(opaque)]
      #[ensures(result.0 != result.1 && result.1 != result.2 && result.0 != result.2)] fn three<T>() -> (T, T, T) { dead }`,
    "a successor of the largest byte":
      "#[trusted] #[logic(opaque)] #[ensures(result@ == n@ + 1)] fn next(n: u8) -> u8 { dead }",
  };
  for (const [name, source] of Object.entries(PLANTED)) {
    it(`would show ${name}`, async () => {
      assert.notDeepEqual((await contradictions(logicProbes, source)).found, []);
    });
  }

  it("would show a postcondition that cannot hold", async () => {
    const source = "#[trusted] #[ensures((^v)@.len() == v@.len() + 1 && ^v == *v)] fn grow(v: &mut Vec<u8>) {}";
    assert.notDeepEqual((await contradictions(programProbes, source)).found, []);
  });
});
