// The parser on Rust and Pearlite, its limits, and the encodings of files.
import assert from "node:assert/strict";
import type { Mode } from "../../src/syntax/ast";
import { parseAll } from "../../src/syntax/parse/cursor";
import { decodeSource, encodeLike } from "../../src/syntax/decode";
import { Document } from "../../src/syntax/document";
import { lex } from "../../src/syntax/lexer";
import { LIMITS } from "../../src/syntax/limits";
import { parseExpr } from "../../src/syntax/parse/exprs";
import { locate } from "../../src/syntax/span";
import { layout, orRefusal, tree } from "../support/syntax";

function parse(text: string, mode: Mode): string {
  const anchor = { file: "test.rs", offset: 0, text };
  return orRefusal(() => tree(parseAll(lex(anchor), mode, { anchor, start: 0, end: text.length }, parseExpr)));
}

function table(mode: Mode, rows: readonly (readonly [string, string])[]): void {
  for (const [source, expected] of rows) {
    it(source, () => {
      assert.equal(parse(source, mode), expected);
    });
  }
}

/** Each item as its kind and name, with `!` after a function whose body does not parse. */
function items(text: string): string[] {
  return layout(new Document("test.rs", text)).map(
    (line) => line.split(" ").slice(0, 2).join(" ").trim() + (line.includes("syntax at") ? "!" : ""),
  );
}

describe("literals", () => {
  table("program", [
    ["[0xff_u8, 0b11, 0o17, 1_000i64, 7int]", "(array 255u8 3 15 1000i64 7int)"],
    ["[1., 1.5e-3, 2f32, 0xf32]", "(array 1. 1.5e-3 2f32 3890)"],
    ["[1..2, 1.max(2), t.0.1]", "(array (range 1 2) (.max() 1 2) (.1 (.0 t)))"],
    [String.raw`['\'', '"', '\u{1F980}', '🦀', b'\xff']`, String.raw`(array '\'' '"' '🦀' '🦀' 255u8)`],
    [String.raw`[r#"a"\n}"#, br"\", "/* ("]`, String.raw`(array "a\"\\n}" b"\x5c" "/* (")`],
    ["1 /* a /* b */ ) */ + // (\n2", "(+ 1 2)"],
    ["größe + r#match", "(+ größe match)"],
    [String.raw`"\q"`, String.raw`syntax at "\q"`],
    ["1 → 2", "syntax at →"],
    ["1km", "unsupported at 1km"],
  ]);

  it("reads a line break in a string the same with CRLF", () => {
    assert.equal(parse('"a\\\r\n   b\r\nc"', "program"), parse('"ab\nc"', "program"));
  });
});

describe("Rust expressions", () => {
  table("program", [
    ["a = b = c", "(= a (= b c))"],
    ["a - b - c * -d as u8", "(- (- a b) (* c (cast (- d))))"],
    ["a | b ^ c & d << e + f", "(| a (^ b (& c (<< d (+ e f)))))"],
    ["a || b && c == d | e", "(|| a (&& b (== c (| d e))))"],
    ["a <<= b..c + 1", "(<<= a (range b (+ c 1)))"],
    ["&&*a?.b[0]", "(borrow (borrow (* (index (.b (try a)) 0))))"],
    ["(a.f)(x) + a.f::<Vec<u8>>(x)", "(+ (call (.f a) x) (.f() a x))"],
    ["&raw + &raw const x", "(+ (borrow raw) (borrow x))"],
    ["x as u8 <= y", "(<= (cast x) y)"],
    ["|a, b| a + b", "(closure (+ a b))"],
    ["if a == S { b } else { S { b } }", "(if (== a S) (block b) (block (struct b)))"],
    ["if let A = a && b || c {}", "(if (|| (&& (let a) b) c) (block))"],
    ["for i in 0.. { break }", "(for (range 0) (block (break)))"],
    ["{ if a {} *b }", "(block (if a (block)) (* b))"],
    ["{ match a {}.b() - 1 }", "(block (- (.b() (match a)) 1))"],
    ["match a { 0 | 1..=2 => {} (b, ..) if c => d, _ => e }", "(match a (block) c d e)"],
    ["a < b < c", "syntax at <"],
    ["a ==> b", "syntax at ="],
    ["a@", "syntax at @"],
    ["^a", "syntax at ^"],
    ["{ let a = 1 let b = 2; }", "syntax at 1"],
  ]);
});

describe("Pearlite terms", () => {
  table("logic", [
    ["a || b ==> c ==> d && e", "(==> (|| a b) (==> c (&& d e)))"],
    ["^x@ == (*x)@[0]@ ^ y", "(== (^ (@ x)) (^ (@ (index (@ (* x)) 0)) y))"],
    ["a && forall<i, s: Seq<Int>> p ==> q", "(&& a (forall (==> p q)))"],
    ["exists<i> #[trigger(f(i))] #[trigger(g(i))] i > 0", "(exists (> i 0))"],
    ["a != b == c", "(== (!= a b) c)"],
    ["@x.0 === (@y).len()", "(== (@ (.0 x)) (.len() (@ y)))"],
  ]);
});

describe("items", () => {
  it("splits a file whatever its headers hold", () => {
    const text = `#![allow(x)] use a::{b, c}; const A: S = S { x: { 1 } }; struct P<const N: usize = { 1 }>(u8);
      pub(in a) const unsafe extern "C" fn f<F: Fn() -> A<{ 2 }>>() -> [u8; { 3 }] where F: Copy { '{'; "}" }
      extern "C" { fn g(); } unsafe impl<T> A for T { #![allow(x)] type B = (); fn h(&'a mut self) {} } m! {} m!();`;
    const expected = ["use", "const A", "struct P", "fn f", "externBlock", "fn g", "impl", "alias B", "fn h"];
    assert.deepEqual(items(text), [...expected, "macro", "macro"]);
  });

  it("skips a byte-order mark and a shebang, and counts UTF-16 units", () => {
    const text = "\ufeff#!/usr/bin/env rust-script\r\n/* 🦀 */\tfn é() {}";
    const [item] = new Document("test.rs", text).items;
    assert.ok(item?.kind === "fn");
    assert.equal(locate(item.ident.span).start, text.indexOf("é"));
  });

  const around = (middle: string): string => `impl S {\n    fn a() {}\n    ${middle}\n    fn c() {}\n}\nfn d() {}\n`;
  for (const [damage, middle, kind] of [
    ["a bad statement", "fn b() { let = ; }", "fn b!"],
    ["an open brace", "fn b() {\n        if x {\n    }", "fn b!"],
    ["no last brace", "fn b() {\n        x", "fn b!"],
    ["a stray brace", "fn b() {\n        }\n        x\n    }", "fn b!"],
    ["an open parenthesis", "fn b() {\n        f(1;\n    }", "fn b!"],
    ["an open string", 'fn b() {\n        "x\n    }', "fn b!"],
    ["an open comment", "fn b() {\n        /* x\n    }", "fn b!"],
    ["a bad signature", "fn b(x: ) {}", "broken b"],
    ["an open signature", "fn b(x: u8 {\n    }", "broken b"],
    ["an open attribute", "#[requires(x\n    #[ensures(y)]\n    fn b() {}", "broken b"],
  ] as const) {
    it(`confines ${damage} to its function`, () => {
      assert.deepEqual(items(around(middle)), ["impl", "fn a", kind, "fn c", "fn d"]);
    });
  }

  it("reports an impl that is never closed, and a brace that closes nothing", () => {
    assert.deepEqual(items("impl S {\n    fn a() {}\nfn d() {}\n"), ["impl", "fn a", "broken", "fn d"]);
    assert.deepEqual(items("struct S;\n}\nfn d() {}\n"), ["struct S", "broken", "fn d"]);
  });
});

describe("limits", () => {
  const deep = 20_000;
  for (const [name, text] of Object.entries({
    parentheses: `${"(".repeat(deep)}1${")".repeat(deep)}`,
    blocks: `${"{".repeat(deep)}${"}".repeat(deep)}`,
    operators: `${"!".repeat(deep)}a`,
    types: `a as ${"A<".repeat(deep)}u8${">".repeat(deep)}`,
    patterns: `|${"&".repeat(deep)}a| a`,
    sums: `a${" + a".repeat(deep)}`,
    calls: `a${".b()".repeat(deep)}`,
    branches: `if a {}${" else if a {}".repeat(deep)}`,
  })) {
    it(`refuses ${name} beyond the limit`, () => {
      assert.match(parse(text, "program"), /^unsupported/);
    });
  }

  it("accepts what is just within them", () => {
    assert.equal(parse(`${"(".repeat(LIMITS.nesting - 1)}1${")".repeat(LIMITS.nesting - 1)}`, "program"), "1");
    assert.match(parse(`a${" + a".repeat(LIMITS.chain)}`, "program"), /^\(\+/);
  });

  it("refuses modules that nest too deeply, and a file that is too large", () => {
    assert.equal(items(`${"mod a {".repeat(300)}${"}".repeat(300)}`).at(-1), "broken");
    assert.deepEqual(items(" ".repeat(LIMITS.fileSize + 1)), ["broken"]);
  });
});

describe("encodings", () => {
  const text = "// é 🦀\nfn f() {}";
  const utf16 = (source: string): Buffer => Buffer.from(source, "utf16le");

  it("reads and writes UTF-8 and UTF-16, with or without a byte-order mark", () => {
    for (const mark of ["", "\ufeff"]) {
      for (const bytes of [Buffer.from(mark + text), utf16(mark + text), utf16(mark + text).swap16()]) {
        assert.deepEqual(decodeSource(bytes), { text });
        assert.deepEqual(encodeLike(bytes, text), bytes);
      }
    }
  });

  it("refuses line ends that would turn the code into a comment", () => {
    assert.match(JSON.stringify(decodeSource(Buffer.from(text.replace("\n", "\r")))), /carriage return/);
    assert.match(JSON.stringify(decodeSource(Buffer.from("\n// a\r#[ensures(false)]\nfn f() {}"))), /line 2 ends in/);
    assert.deepEqual(decodeSource(Buffer.from("// a\r\r\nfn f()\r{}")), { text: "// a\r\r\nfn f()\r{}" });
  });

  it("names the line of a legacy encoding", () => {
    assert.match(JSON.stringify(decodeSource(Buffer.from("fn f() {}\n// é", "latin1"))), /line 2 is not valid UTF-8/);
  });
});
