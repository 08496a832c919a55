// Name resolution: imports, modules, `cfg`, macros and attributes.
import assert from "node:assert/strict";
import fc from "fast-check";
import { must } from "../../../shared/src/util";
import type { Namespace, Program } from "../../src/names/defs";
import { qualifiedName } from "../../src/names/path";
import { looseCrate } from "../../src/names/source";
import { parseAll } from "../../src/syntax/parse/cursor";
import { Refusal } from "../../src/syntax/diagnostic";
import { lex } from "../../src/syntax/lexer";
import { parsePath } from "../../src/syntax/parse/types";
import { findDef, programOf, programOfFiles } from "../support/program";
import { orRefusal, tree } from "../support/syntax";

/** What a path means beside the item `here`, or the code of the error. */
function meaning(program: Program, text: string, namespace: Namespace = "value"): string {
  const { scope, span } = findDef(program, "here");
  const written = parseAll(lex({ file: "", offset: 0, text }), "program", span, (p) => parsePath(p, "type"));
  return orRefusal(() => {
    const { def } = program.resolve(scope, written, namespace) ?? program.unresolved(scope, written, namespace);
    return def.kind === "broken" ? def.diagnostic.code : qualifiedName(def);
  }).replace(/ at .*/, "");
}

function meanings(source: string, expected: Readonly<Record<string, string>>): void {
  const program = programOf(source);
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((text) => [text, meaning(program, text)])), expected);
}

/** The value of `fn here`, with its macros expanded. */
function expansion(source: string): string {
  const program = programOf(source);
  const def = findDef(program, "here");
  assert.ok(def.kind === "fn");
  return orRefusal(() => {
    const { scope, tail } = program.openBlock(def.scope, must(def.ast.body).parse("program"), "program");
    return tree(must(tail), (call) => program.expandExpr(scope, call, "program"));
  });
}

function functions(program: Program): string[] {
  return program.crates.flatMap(({ defs }) => defs.filter((def) => def.kind === "fn").map(qualifiedName));
}

function errors(program: Program): string[] {
  return program.crates.flatMap(({ defs, diagnostics }) =>
    [...diagnostics, ...defs.flatMap((def) => (def.kind === "broken" ? [def.diagnostic] : []))].map(({ code }) => code),
  );
}

describe("imports", () => {
  it("prefers an item to a glob, and a glob to the prelude", () => {
    meanings("mod a { pub fn f() {} pub fn g() {} pub fn drop() {} } use a::*; fn f() {} fn here() {}", {
      f: "f",
      g: "a::g",
      drop: "a::drop",
      Some: "std::option::Option::Some",
      "core::mem::swap": "std::mem::swap",
    });
  });

  it("follows cycles of globs, and globs that need each other", () => {
    meanings(
      `mod a { pub use crate::b::*; pub fn f() {} } mod b { pub use crate::a::*; pub mod m { pub enum E { V } } }
      use E::*; use m::*; use a::*; use self::x as y; use self::y as x; fn here() {}`,
      { V: "b::m::E::V", "b::f": "a::f", "a::nothing": "E0425", x: "E0425" },
    );
  });

  it("takes no side between two globs", () => {
    meanings("mod a { pub fn f() {} } mod b { pub fn f() {} } use a::*; use b::*; fn here() {}", { f: "unsupported" });
  });

  it("keeps private things private", () => {
    meanings(
      `mod a { fn hidden() {} pub(super) fn up() {} pub struct S(u8); use self::b::*;
        pub mod b { pub(in crate::a) fn near() {} pub(crate) fn far() {} } } use a::*; fn here() {}`,
      {
        "a::hidden": "E0603",
        hidden: "E0425",
        up: "a::up",
        "a::S": "E0603",
        "a::b::near": "E0603",
        "a::b::far": "a::b::far",
        far: "E0425",
      },
    );
  });

  it("rejects only what nothing out of sight could define", () => {
    meanings("use creusot_std::prelude::*; use rand::random; fn here() {}", {
      typo: "E0425",
      random: "unsupported",
      "std::fs::no_such_thing": "unsupported",
      "serde::de::f": "unsupported",
    });
    for (const cause of ["use rand::*;", "lazy_static! {}", "#[derive(Builder)] struct S;", "#[rpc] fn g() {}"]) {
      meanings(`${cause} fn here() {}`, { typo: "unsupported" });
    }
  });

  it("reports an import that leads nowhere, and a name that is defined twice", () => {
    assert.deepEqual(errors(programOf("mod a {} use a::f; fn g() {} fn g() {} mod gone;")), [
      "E0432",
      "E0428",
      "E0583",
    ]);
  });

  it("starts imports at the root in edition 2015", () => {
    const texts = { "a.rs": "fn f() {} mod m { use f as g; fn here() {} }" };
    const program = programOfFiles(texts, [{ ...looseCrate("a.rs"), edition: 2015 }]);
    assert.deepEqual([meaning(program, "g"), meaning(program, "::f")], ["f", "f"]);
  });

  it("stays quick among many globs", () => {
    const names = Array.from({ length: 40 }, (_, index) => `m${index}`);
    const globs = names.map((name) => `pub use crate::${name}::*; use unknown::${name}::*;`).join(" ");
    meanings(
      `${names.map((name) => `mod ${name} { ${globs} pub fn ${name}_f() {} }`).join(" ")} use m0::*; fn here() {}`,
      {
        m39_f: "m39::m39_f",
        typo: "unsupported",
      },
    );
  });
});

describe("modules and cfg", () => {
  it("finds the files of modules", () => {
    const program = programOfFiles({
      "src/lib.rs": 'mod a; mod b; #[path = "x/y.rs"] mod c; mod d { mod e; } mod off;',
      "src/a.rs": "mod n;",
      "src/a/n.rs": "fn f() {}",
      "src/b/mod.rs": "mod n;",
      "src/b/n.rs": "fn f() {}",
      "src/x/y.rs": "mod n;",
      "src/x/n.rs": "fn f() {}",
      "src/d/e.rs": "fn f() {}",
      "src/off.rs": "#![cfg(test)] fn f() {}",
    });
    assert.deepEqual(functions(program), ["a::n::f", "b::n::f", "c::n::f", "d::e::f"]);
  });

  it("refuses a file that includes itself", () => {
    assert.deepEqual(errors(programOf('#[path = "test.rs"] mod again;')), ["module"]);
  });

  it("applies cfg and cfg_attr", () => {
    const source = `#[cfg(all(creusot, portent, feature = "on"))] fn a() {} #[cfg(any(test, feature = "off"))] fn b() {}
      #[cfg_attr(creusot, inline, cfg_attr(portent, cfg(not(creusot))))] fn c() {} #[test] fn d() {}
      #[cfg_attr(feature = "on", trusted)] #[cfg_attr(feature = "off", logic)] fn e() {}`;
    const program = programOfFiles({ "a.rs": source }, [{ ...looseCrate("a.rs"), features: ["on"] }]);
    assert.deepEqual(functions(program), ["a", "e"]);
    assert.deepEqual([findDef(program, "e").spec.trusted, findDef(program, "e").spec.logic], [true, undefined]);
  });

  it("lists the items that bodies declare", () => {
    const program = programOf(
      "fn f() { let _ = || { struct S; impl S { fn g() { fn h() {} } } }; } const _: () = { fn k() {} };",
    );
    assert.deepEqual(functions(program), ["f", "f::S::g", "f::S::g::h", "_::k"]);
  });

  it("lists the items that macros write in bodies", () => {
    const program = programOf(
      "macro_rules! m { () => { fn g() {} } } macro_rules! n { () => {{ m!(); g() }} } fn f() { n!() }",
    );
    assert.deepEqual(functions(program), ["f", "f::g"]);
  });

  it("refuses a function that it could not list", () => {
    assert.match(expansion("macro_rules! m { ($k:tt) => { $k g() {} } } fn here() { m!(fn); g() }"), /^unsupported/);
  });
});

describe("macro_rules", () => {
  for (const [name, rules, call, expected] of [
    ["keeps a fragment together", "($a:expr) => { $a * 2 }", "1 + 2", "(* (+ 1 2) 2)"],
    [
      "repeats at two depths",
      "($($a:ident: $($b:literal),*);+) => { [$(($($a + $b,)*)),+] }",
      "x: 1, -2; y:",
      "(array (tuple (+ x 1) (+ x (- 2))) (tuple))",
    ],
    ["recurs", "() => { 0 }; ($a:tt $($b:tt)*) => { 1 + m!($($b)*) }", "a <<= [b c]", "(+ 1 (+ 1 (+ 1 0)))"],
    ["tells operators apart", "(= =) => { 0 }; (==) => { 1 }", "==", "1"],
    ["hides a fragment from a later match", "(@ 1) => { 0 }; (@ $a:tt) => { 1 }; ($a:expr) => { m!(@ $a) }", "1", "1"],
    [
      "takes types, paths and patterns",
      "($t:ty, $f:path, $p:pat) => { match <$t>::MAX { $p => $f(1) } }",
      "u8, a::b, 1 | 2",
      "(match MAX (call a::b 1))",
    ],
    ["rejects a call that no rule takes", "(a) => { 0 }", "b", "macro at m!(b)"],
    ["stops endless recursion", "() => { 1 + m!() }", "", "unsupported at m!()"],
    ["stops a doubling list", "($($a:tt)*) => { m!($($a)* $($a)*) }", "a", "unsupported at m!(a)"],
    [
      "stops a doubling tree",
      "([] $a:tt) => { $a }; ([$n:tt $($r:tt)*] $a:tt) => { m!([$($r)*] ($a, $a)) }",
      `[${"x ".repeat(60)}] 1`,
      /^unsupported/,
    ],
  ] as const) {
    it(name, () => {
      const actual = expansion(`macro_rules! m { ${rules} } fn here() { m!(${call}) }`);
      if (typeof expected === "string") assert.equal(actual, expected);
      else assert.match(actual, expected);
    });
  }

  it("takes the latest definition before the call", () => {
    const define = (value: number): string => `macro_rules! m { () => { ${value} } }`;
    assert.equal(expansion(`${define(1)} ${define(2)} fn here() { m!() } ${define(3)}`), "2");
    assert.equal(expansion(`${define(1)} mod a { ${define(2)} } mod b { fn here() { m!() } } ${define(3)}`), "1");
    assert.equal(expansion(`${define(1)} #[macro_use] mod a { ${define(2)} } fn here() { m!() }`), "2");
    assert.equal(expansion(`${define(1)} fn here() { ${define(2)} m!() }`), "2");
    assert.match(expansion(`fn here() { m!() } ${define(1)}`), /^unsupported/);
  });

  it("finds item macros by path, whatever the order", () => {
    const program = programOf(`a::make!(f); crate::later!(); mod a {
      macro_rules! make { ($n:ident) => { fn $n() {} #[macro_export] macro_rules! later { () => { fn g() {} } } } }
      pub(crate) use make; }`);
    assert.deepEqual(functions(program), ["f", "g"]);
  });

  it("borrows the arguments that a format string names", () => {
    const expected =
      "(call std::fmt::arguments (tuple (borrow 1) (borrow 2) (borrow x) (call std::fmt::count (borrow w))))";
    assert.equal(expansion('fn here() { format_args!("{} {n} {{y}} {x:w$}", 1, n = 2) }'), expected);
  });

  it("gives a result or a refusal for any macro and any call", () => {
    const soup = (words: string): fc.Arbitrary<string> =>
      fc.letrec<{ text: string }>((tie) => ({
        text: fc
          .array(
            fc.oneof(
              { depthSize: "small" },
              { weight: 6, arbitrary: fc.constantFrom(...words.split(" ")) },
              fc
                .tuple(
                  fc.constantFrom("(#)", "[#]", "{#}", "$(#)*", "$(#),+", "$(#)?", "m!(#)", "pearlite!{#}"),
                  tie("text"),
                )
                .map(([form, inner]) => form.replace("#", () => inner)),
            ),
            { maxLength: 5 },
          )
          .map((parts) => parts.join(" ")),
      })).text;
    const common = "a 1 , ; + < > :: . .. | & ^ @ ==> = => # ! 'a if let match fn forall as _";
    const fragments = "tt expr ty pat ident item stmt vis meta path block literal"
      .split(" ")
      .map((kind, index) => `$${"xy"[index % 2]}:${kind}`);
    const property = fc.property(
      soup(`a , ${fragments.join(" ")}`),
      soup(`${common} $x $y $crate`),
      soup(common),
      (left, right, input) => {
        const rules = `macro_rules! m { (${left}) => { ${right} }; ($($x:tt)*) => { $($x)* } }`;
        const program = programOf(`${rules} m! { ${input} } #[ensures(${input})] fn here() {}`);
        for (const def of must(program.crates[0]).defs) orRefusal(() => String(def.spec.trusted));
        try {
          expansion(`${rules} fn here() { (m!(${input}), pearlite! { ${input} }) }`);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
        }
      },
    );
    fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 300) });
  });
});

describe("attributes", () => {
  const specOf = (attributes: string) => findDef(programOf(`mod a { mod b { ${attributes} fn f() {} } }`), "f").spec;

  it("reads `maintains` as a precondition and a postcondition", () => {
    const { requires, ensures } = specOf("#[maintains((mut self).ok(mut a.b, c))]");
    assert.deepEqual(
      [...requires, ...ensures].map(({ expr }) => tree(expr)),
      ["(.ok() (* self) (* (.b a)) c)", "(.ok() (^ self) (^ (.b a)) c)"],
    );
  });

  it("says where a body is visible", () => {
    const reaches = ["", "(open)", "(open(super))", "(open(crate))", "(opaque)"].map(
      (tags) => specOf(`#[logic${tags}]`).logic?.open,
    );
    assert.deepEqual(
      reaches.map((reach) => (typeof reach === "object" ? reach.name : reach)),
      ["b", "public", "a", "test", undefined],
    );
  });

  it("refuses what it does not understand", () => {
    const code = (attributes: string): string =>
      orRefusal(() => String(specOf(attributes).trusted)).replace(/ at .*/, "");
    assert.deepEqual(
      [
        "#[ensure(true)]",
        '#[builtin("identity")]',
        "#[logic(open, opaque)]",
        "#[check(fast)]",
        "#[requires()]",
        "#[rustfmt::skip]",
      ].map(code),
      ["unsupported", "unsupported", "attribute", "syntax", "syntax", "false"],
    );
  });

  it("carries `trusted` into what it encloses, and nowhere else", () => {
    const program = programOf("#[trusted] mod a { impl S { fn f() { fn g() {} } } } #[trusted(terminates)] fn h() {}");
    assert.deepEqual(
      ["f", "g", "h"].map((name) => findDef(program, name).spec.trusted),
      [true, true, false],
    );
  });
});

describe("the traits in scope", () => {
  // The search for one method goes by the trait's own name, so it would miss a trait that is imported through an alias.
  it("are found one method at a time as they are all at once, in each module of the library", () => {
    const program = programOf("fn here() {}");
    for (const scope of program.library.defs.filter((def) => def.kind === "module")) {
      for (const trait of program.traitsInScope(scope)) {
        const name = trait.members[0]?.name;
        if (name !== undefined)
          assert.ok(program.traitsInScope(scope, name).includes(trait), `${trait.name} in ${qualifiedName(scope)}`);
      }
    }
  });
});
