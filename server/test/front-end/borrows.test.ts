// MIR, its resolve points and loans, and the borrow errors.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packageRoot } from "../../../shared/src/assets";
import { must } from "../../../shared/src/util";
import { analyseBorrows } from "../../src/borrows/analyse";
import { buildMir } from "../../src/mir/build";
import { loopBlocks, reversePostorder } from "../../src/mir/graph";
import type { Mir } from "../../src/mir/mir";
import { printPlace } from "../../src/mir/place";
import { printMir } from "../../src/mir/print";
import type { FnDef } from "../../src/names/defs";
import { spanText } from "../../src/syntax/span";
import { createTypes } from "../../src/types/context";
import { hasRustc } from "../fuzz/rustc";
import { findDef, programOf } from "../support/program";

function analysed(source: string) {
  const program = programOf(source);
  const types = createTypes(program);
  const analysis = analyseBorrows(types, buildMir(types, must(types.body(findDef(program, "f") as FnDef))));
  assert.deepEqual(analysis.diagnostics, []);
  return analysis;
}

function statements(mir: Mir) {
  return reversePostorder(mir).flatMap((block) => block.statements);
}

/** Each place that is resolved, with the code after which it is. */
function resolves(source: string): string[] {
  return statements(analysed(source).mir).flatMap((it) =>
    it.kind === "resolve" ? `${printPlace(it.place)} after ${spanText(it.span)}` : [],
  );
}

describe("MIR", () => {
  it("prints a body with its resolve points", () => {
    const text = printMir(analysed("fn f(r: &mut (u8, u8)) -> &mut u8 { r.1 += 1; &mut r.0 }").mir);
    const expected = [
      "fn f(r_1: &mut (u8, u8)) -> result_0: &mut u8 {",
      "  bb0:",
      "    (*r_1).1 = (*r_1).1 + 1;",
      "    result_0 = &mut final (*r_1).0;",
      "    resolve r_1;",
      "    return;",
      "}",
    ];
    assert.equal(text, expected.join("\n"));
  });

  it("orders the blocks of a loop before what follows it", () => {
    const { mir } = analysed(
      "fn f(mut n: u8) -> u8 { loop { if n == 0 { break; } while n > 5 { n -= 2; } n -= 1; } n }",
    );
    const order = reversePostorder(mir);
    const heads = order.filter((block) => block.loop);
    assert.equal(heads.length, 2);
    for (const head of heads) {
      const body = loopBlocks(mir, head.id);
      const start = order.indexOf(head);
      assert.deepEqual(new Set(order.slice(start, start + body.size).map(({ id }) => id)), body);
    }
  });

  it("grows linearly with alternatives and early returns", () => {
    const size = (count: number): number => {
      const each = (text: (i: number) => string): string => Array.from({ length: count }, (_, i) => text(i)).join("");
      const source = `enum E { A(u8), B(u8), C }
      fn f(t: (${each(() => "E,")})) {
        let (${each((i) => `E::A(x${i}) | E::B(x${i}),`)}) = t else { return };
        ${each((i) => `let b${i} = Box::new(x${i}); if x${i} == 0 { return; }`)}
      }`;
      return statements(analysed(source).mir).length;
    };
    assert.ok(size(40) <= 4 * size(10));
  });
});

describe("resolve points", () => {
  it("follow the last use", () => {
    assert.deepEqual(resolves("fn f(a: &mut u8, b: &mut u8) { *a = 1; *b = 2; *a = 3; }"), [
      "b after *b = 2",
      "a after *a = 3",
    ]);
  });

  it("put a borrow before its lender", () => {
    assert.deepEqual(resolves("fn f(a: &mut u8) { let b = &mut *a; let c = &mut *b; *c = 1; }"), [
      "c after *c = 1",
      "b after *c = 1",
      "a after *c = 1",
    ]);
  });

  it("lie on the edge that does not move the value", () => {
    assert.deepEqual(resolves("fn f<T>(x: T, c: bool) { if c { std::mem::forget(x); } }"), ["x after c"]);
  });

  it("cover only the rest of a partly moved value", () => {
    assert.deepEqual(resolves("fn f<T>(pair: (T, T)) -> T { pair.1 }"), ["pair.0 after pair"]);
  });

  it("leave out what cannot hold a borrow", () => {
    assert.deepEqual(resolves("fn f(v: Vec<u8>, r: &(u8, bool), o: Option<char>) {}"), []);
  });
});

describe("loans", () => {
  it("are live until the last use of the borrow", () => {
    const { loans } = analysed("fn f(mut n: u8) -> u8 { let r = &mut n; *r = 1; *r = 2; n }");
    assert.deepEqual(
      loans.map(({ lender, live, escapes }) => [printPlace(lender), live.map(({ span }) => spanText(span)), escapes]),
      [["n", ["*r = 1", "*r = 2"], false]],
    );
  });
});

describe("the borrow errors that fixtures mark", () => {
  for (const name of ["moves", "conflicts", "lifetimes"]) {
    it(`are rustc's in ${name}.rs`, function () {
      if (!hasRustc()) this.skip();
      this.timeout(60_000);
      const text = readFileSync(join(packageRoot(), "test-fixtures", "borrows", `${name}.rs`), "utf8");
      const marked = text.split("\n").flatMap(
        (line, i) =>
          /\/\/~ (\w+)/
            .exec(line)
            ?.slice(1)
            .map((code) => `${i + 1} ${code}`) ?? [],
      );
      const folder = mkdtempSync(join(tmpdir(), "portent-rustc-"));
      const flags = [
        "--edition=2024",
        "--crate-type=lib",
        "--emit=metadata",
        "--error-format=short",
        "--out-dir",
        folder,
        "-",
      ];
      const { stderr } = spawnSync("rustc", flags, {
        input: text.replace(/^(use creusot_std.*| *#\[trusted\])/gm, ""),
        encoding: "utf8",
      });
      rmSync(folder, { recursive: true, force: true });
      const given = [...stderr.matchAll(/:(\d+):\d+: error(?:\[(\w+)\])?/g)].map(
        (it) => `${it[1]} ${it[2] ?? "lifetime"}`,
      );
      assert.deepEqual(given.sort(), marked.sort());
    });
  }
});
