// The typed tree, the trait solver and their limits. The verdicts that rest on them are in the fixtures.
import assert from "node:assert/strict";
import type { FnDef, ImplDef, TraitDef } from "../../src/names/defs";
import { Refusal } from "../../src/syntax/diagnostic";
import { createTypes } from "../../src/types/context";
import { printTy } from "../../src/types/print";
import { regionsIn } from "../../src/types/lower";
import type { Expr } from "../../src/types/tree";
import { patternBindings, patternsOf, walk } from "../../src/types/body/walk";
import { findDef, programOf } from "../support/program";

function load(source: string) {
  const program = programOf(source);
  return { program, types: createTypes(program), f: findDef(program, "f") as FnDef };
}

function nodes(source: string) {
  const { types, f } = load(source);
  const found: Expr[] = [];
  walk(types.body(f)?.value ?? assert.fail("no body"), (expr) => found.push(expr));
  return found;
}

function variables(source: string) {
  const bindings = nodes(source).flatMap(patternsOf).flatMap(patternBindings);
  return Object.fromEntries(bindings.map((binding) => [binding.name, printTy(binding.ty)]));
}

function callees(source: string) {
  return nodes(source).flatMap((expr) => (expr.kind === "call" ? [expr.callee.def.name] : []));
}

function refusal(source: string) {
  try {
    nodes(source);
  } catch (error) {
    if (error instanceof Refusal) return `${error.diagnostic.code}: ${error.diagnostic.message}`;
    throw error;
  }
  return assert.fail("accepted");
}

function repeated(count: number, line: (i: number) => string) {
  return Array.from({ length: count }, (_, i) => line(i)).join("\n");
}

describe("types", () => {
  describe("inference", () => {
    const cases: [string, string][] = [
      ["let x = 1.0;", "f64"],
      ["let x = 1 << 2u64;", "i32"],
      ["let mut x = None; x = Some(1u8);", "Option<u8>"],
      ["let x = (0..3u8).map(|n| (n, n > 1)).collect::<Vec<_>>();", "Vec<(u8, bool)>"],
      ["let Some(x) = &mut Some('a') else { return };", "&mut char"],
      ["let [_, x @ ..] = [1u8, 2, 3];", "[u8; 2]"],
      ["fn a(_: u8) {} fn b(_: u8) {} let x = [a, b];", "[fn(u8) -> (); 2]"],
      ["let x = &1u8 as *const _;", "*const u8"],
      ["let x = (&1u8 as *const u8) as *const _; let _: *const u16 = x;", "*const u16"],
      ["let x = snapshot! { (1, 1u8) };", "Snapshot<(Int, u8)>"],
      ["let x = ghost! { 1int };", "Ghost<Int>"],
    ];
    for (const [code, ty] of cases) {
      it(`gives ${ty} in \`${code}\``, () => {
        assert.equal(variables(`use creusot_std::prelude::*; fn f() { ${code} }`).x, ty);
      });
    }

    it("indexes mutably only along the path to a write", () => {
      assert.deepEqual(callees("fn f(mut v: Vec<Vec<u8>>, w: Vec<usize>) { v[w[0]][0] = 1; }"), [
        "index_mut",
        "index_mut",
        "index",
      ]);
    });

    it("calls a closure by the trait that its body needs", () => {
      const source = "fn f(mut n: u8, b: Box<u8>) { (|| n)(); (|| n = 1)(); (|| b)(); }";
      assert.deepEqual(callees(source), ["call", "call_mut", "call_once"]);
    });

    it("gives a `for` loop its invariants only when the iterator has a specification", () => {
      const invariants = (source: string) =>
        nodes(source).flatMap((expr) => (expr.kind === "loop" ? expr.invariants : []));
      assert.equal(invariants("fn f() { for _ in 0..3 {} }").length, 2);
      assert.equal(invariants("fn f(i: impl Iterator) { for _ in i {} }").length, 0);
    });
  });

  describe("traits", () => {
    it("carries lifetimes through an impl", () => {
      const { types, f } = load("fn f<'a, 'b>(_: &'b u8, _: <&'a Vec<u8> as IntoIterator>::Item) {}");
      const item = types.env(f).normalize(types.signature(f).params[1] ?? assert.fail());
      assert.equal(printTy(item), "&u8");
      assert.deepEqual(regionsIn([item]).map(printTy), ["'a"]);
    });

    it("tells an impl that may apply from one that does", () => {
      const { program, types, f } = load("trait M {} impl M for Option<u8> {} fn f<T>(_: Option<T>, _: Vec<T>) {}");
      const trait = findDef(program, "M") as TraitDef;
      const refs = types.signature(f).params.map((ty) => ({ trait, args: [ty] }));
      assert.deepEqual(
        refs.map((ref) => types.env(f).select(ref)),
        [undefined, undefined],
      );
      assert.deepEqual(
        refs.map((ref) => types.env(f).mayHold(ref)),
        [true, false],
      );
    });

    it("leaves a `default` method open until the type is known", () => {
      const { program, types, f } = load(`
        trait M { fn m(&self); }
        impl<T> M for Vec<T> { default fn m(&self) {} }
        impl M for Vec<u8> { fn m(&self) {} }
        fn f<T>(_: Vec<T>, _: Vec<u8>, _: Vec<bool>) {}`);
      const def = (findDef(program, "M") as TraitDef).members[0] as FnDef;
      const owners = types.signature(f).params.map((self) => {
        const { owner } = types.env(f).resolve({ def, args: types.identity(def).with(0, self) }).instance.def;
        return owner?.kind === "trait" ? "trait" : printTy(types.implHeader(owner as ImplDef).self);
      });
      assert.deepEqual(owners, ["trait", "Vec<u8>", "Vec<T>"]);
    });
  });

  describe("limits", () => {
    const needs = "fn g<X: M>() {} fn f() { g::<u8>() }";
    const cases: [string, string, RegExp][] = [
      ["a value that doubles", `fn f() { let a = 1u8; ${repeated(60, () => "let a = (a, a);")} }`, /10000 parts/],
      [
        "an alias that doubles",
        `type A0 = u8; ${repeated(60, (i) => `type A${i + 1} = (A${i}, A${i});`)} fn f(_: A60) {}`,
        /10000 parts/,
      ],
      [
        "a chain of aliases",
        `type A0 = u8; ${repeated(500, (i) => `type A${i + 1} = A${i};`)} fn f(_: A500) {}`,
        /200 declarations/,
      ],
      ["a bound that grows", `trait M {} impl<X> M for X where Box<X>: M {} ${needs}`, /128 nested bounds/],
      ["bounds that branch", `trait M {} impl<X> M for X where Box<X>: M, Option<X>: M {} ${needs}`, /5000 steps/],
      ["a constant that needs itself", "const C: usize = C; fn f(_: [u8; C]) {}", /too complex/],
      [
        "a type that dereferences to itself",
        "struct D; impl std::ops::Deref for D { type Target = D; fn deref(&self) -> &D { self } } fn f(d: D) { d.x; }",
        /32 implicit dereferences/,
      ],
    ];
    for (const [name, source, message] of cases) {
      it(`refuses ${name}`, () => {
        const text = refusal(source);
        assert.match(text, /^unsupported/);
        assert.match(text, message);
      });
    }
  });
});
