// The library is trusted, so one wrong axiom would prove everything. No contradiction may follow from it.
import assert from "node:assert/strict";
import fc from "fast-check";
import { nth } from "../../../shared/src/util";
import { Evaluator } from "../../src/logic/evaluate";
import { printTerm } from "../../src/logic/print";
import type { Sort } from "../../src/logic/term";
import { printValue, type Value } from "../../src/logic/value";
import type { Crate, FnDef } from "../../src/names/defs";
import { checkPurity } from "../../src/rules/purity";
import { bodySites } from "../../src/rules/sites";
import { createTypes } from "../../src/types/context";
import { definedSymbols, logicProbes, programProbes } from "../support/library/axioms";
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

/** Values near those at which the library's recursions start and stop. */
function small(sort: Sort): fc.Arbitrary<Value> | undefined {
  if (sort.kind === "bool") return fc.boolean();
  if (sort.kind === "int")
    return fc.oneof(fc.bigInt(0n, 3n), fc.bigInt(-2n, 6n), fc.constantFrom(10n, 39n, 40n, -128n));
  if (sort.kind === "char") return fc.constantFrom(...Array.from("01-+aé€😀", (c) => BigInt(c.codePointAt(0) ?? 0)));
  const item = sort.kind === "seq" ? small(sort.element) : undefined;
  return item && fc.array(item, { maxLength: 5 }).map((items) => ({ kind: "seq", items }));
}

function evaluator(): Evaluator {
  return new Evaluator({
    unspecified(term, [first]) {
      const name = term.kind === "apply" ? term.symbol.name : undefined;
      if (name !== "to_utf8") return name === "from_code" ? first : undefined;
      return { kind: "seq", items: Array.from(Buffer.from(String.fromCodePoint(Number(first))), BigInt) };
    },
  });
}

describe("the library's contracts", function () {
  this.timeout(900_000);
  it("hold of the logic functions that have a body", () => {
    const program = programOf("fn within() {}");
    const confirmed = new Set<string>();
    for (const symbol of definedSymbols(createTypes(program), program.library, findDef(program, "within") as FnDef)) {
      for (const axiom of symbol.meaning.definition ? symbol.meaning.axioms : []) {
        const { binders, body } = axiom.kind === "forall" ? axiom : { binders: [], body: axiom };
        const arbitraries = binders.flatMap(({ sort }) => small(sort) ?? []);
        if (arbitraries.length < binders.length) continue;
        for (const values of fc.sample(fc.tuple(...arbitraries), { seed: 1, numRuns: 300 })) {
          const holds = evaluator().evaluate(body, new Map(binders.map((binder, i) => [binder, nth(values, i)])));
          if (holds === true) confirmed.add(symbol.name);
          if (holds !== false) continue;
          assert.fail(
            `${printTerm(body)} at ${binders.map(({ sort }, i) => printValue(nth(values, i), sort)).join("; ")}`,
          );
        }
      }
    }
    for (const name of ["offset", "marked", "marked_back", "picked", "decimal", "pow"])
      assert.ok(confirmed.has(name), name);
  });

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
