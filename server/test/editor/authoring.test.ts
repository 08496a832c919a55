// Completion, signature help and references within Pearlite. `‸` marks the cursor. No test here runs the solver.
import assert from "node:assert/strict";
import { LineIndex } from "../../src/explain/lines";
import type { Workspace } from "../../src/ide/api";
import type { Prover } from "../../src/verify/prover";
import { testWorkspace } from "../support/verify";

const FILE = "untitled:authoring";
const ITEMS = `use creusot_std::prelude::*;

pub struct Stack {
    pub items: Vec<u32>,
    limit: usize,
}

impl View for Stack {
    type ViewTy = Seq<u32>;
    #[logic]
    fn view(self) -> Seq<u32> {
        pearlite! { self.items@ }
    }
}

impl Stack {
    pub const MOST: usize = 9;
    #[logic]
    pub fn has_room(self, extra: Int) -> bool {
        pearlite! { self.items@.len() + extra <= self.limit@ }
    }
    pub fn run(&self) -> usize {
        self.limit
    }
}

pub enum Colour {
    Red,
    Grey(u8),
}

mod hidden {
    use creusot_std::prelude::*;
    pub struct Safe {
        pub door: u8,
        code: u8,
    }
    #[logic]
    pub fn between(low: Int, x: Int, high: Int) -> bool {
        low <= x && x < high
    }
    #[logic]
    fn secret() -> Int {
        1
    }
}

#[logic]
fn double(x: Int) -> Int {
    x + x
}

fn program() {}

`;

const PROVES_ALL: Prover = {
  prove: () => Promise.resolve({ status: "proved", ms: 0 }),
  warmUp: () => undefined,
  statistics: { calls: 0, solverMs: 0, encodingMs: 0 },
} as unknown as Prover;

describe("writing Pearlite", () => {
  let workspace: Workspace;
  let version = 0;
  before(async () => (workspace = await testWorkspace({ trigger: "save" }, {}, PROVES_ALL)));
  after(() => workspace.dispose());

  function open(marked: string) {
    const whole = marked.startsWith("use") ? marked : ITEMS + marked;
    const lines = new LineIndex(whole.replace("‸", ""));
    workspace.setDocument(FILE, lines.text, ++version);
    return { lines, position: lines.position(whole.indexOf("‸")) };
  }

  const completions = (marked: string) => workspace.completions(FILE, open(marked).position);

  /** A name after `-` must be missing. One after `@.` is a member of the view. */
  function offers(marked: string, expected: string) {
    const names = completions(marked).map(({ name, viewAt }) => (viewAt ? `@.${name}` : name));
    for (const each of expected.split(" ")) {
      const isWanted = !each.startsWith("-");
      assert.equal(names.includes(each.replace(/^-/, "")), isWanted, `${each} in ${marked}\n${names.join(" ")}`);
    }
  }

  describe("completion", () => {
    it("offers the variables in scope, with their types", () => {
      const found = completions("#[ensures(forall<k> ‸)]\nfn f(s: &mut Stack, (a, _): (u8, u8)) -> bool { true }");
      const variables = found.filter(({ kind }) => kind === "variable").map(({ name, detail }) => `${name}: ${detail}`);
      assert.deepEqual(variables, ["k: _", "result: bool", "a: u8", "s: &mut Stack"]);
      offers("#[requires(‸)]\nfn f(a: u8) -> u8 { let b = a; b }", "a -b -result -produced");
      offers("fn f(a: u8) { { let gone = 1; } let b = a; proof_assert!(‸); let later = 1; }", "a b -gone -later");
      offers("fn f(n: u8) {\n    #[invariant(‸)]\n    for i in 0..n {}\n}", "n produced -result");
    });

    it("offers logic functions, types and variants, but no program function", () => {
      offers("#[requires(do‸)]\nfn f() {}", "double Seq Stack hidden Some None inv forall u32 -program -between");
    });

    it("offers fields, logic methods and the methods of the view", () => {
      offers("#[requires(s.‸)]\nfn f(s: &Stack) {}", "items limit has_room @.len @.subsequence view -run -len");
      offers("#[requires(s@.‸)]\nfn f(s: &Stack) {}", "len subsequence -items -has_room -is_subset");
      offers("#[ensures((^s).items.le‸)]\nfn f(s: &mut Stack) {}", "@.len -len -push");
      offers("#[ensures(result.1.‸)]\nfn f() -> (u8, hidden::Safe) { loop {} }", "door -code");
      offers("#[requires(p.‸)]\nfn f(p: (u8, u8)) {}", "0 1 -2");
    });

    it("offers the logic methods of a bound", () => {
      const trait = "trait Sized2 {\n    #[logic]\n    fn size(self) -> Int;\n    fn go(&self);\n}\n";
      offers(`${trait}#[requires(x.‸)]\nfn f<T: Sized2>(x: T) {}`, "size -go");
      offers(`${trait}#[requires(x.‸)]\nfn f<T>(x: T) {}`, "-size");
    });

    it("follows paths", () => {
      offers("#[requires(hidden::‸)]\nfn f() {}", "between Safe -secret -double");
      offers("#[requires(c == Colour::‸)]\nfn f(c: Colour) {}", "Red Grey -c");
      offers("#[requires(a < u32::M‸)]\nfn f(a: u32) {}", "MAX MIN -checked_add");
      offers("#[requires(v@ == Seq::‸)]\nfn f(v: Vec<u8>) {}", "empty singleton");
      offers("impl Stack {\n    #[requires(Self::‸)]\n    fn f() {}\n}", "MOST has_room -run");
      offers("#[requires(forall<s: ‸)]\nfn f(a: u8) {}", "Stack Int usize -a -double");
    });

    it("knows patterns, the fields of a struct and the places where a variable gets its name", () => {
      const arms = (text: string) => `#[requires(match o { ${text} })]\nfn f(o: Option<(Stack, Colour)>) {}`;
      offers(arms("None => true, ‸"), "Some Colour -o -double");
      offers(arms("None => { true } Some((_, Colour::‸"), "Red Grey");
      offers(arms("Some((Stack { limit, ‸"), "items -limit -o");
      offers(arms("Some((s, _)) => if true { s.‸"), "items");
      offers(arms("Some((s, _)) => forall<a, b> ‸"), "s a b double");
      assert.deepEqual(completions("#[requires(forall<i‸)]\nfn f(index: u8) {}"), []);
      assert.deepEqual(completions("#[logic]\nfn f(index: u8) -> u8 { let i‸ }"), []);
      offers("#[requires(forall<k: K::‸)]\nfn f<K: DeepModel>() {}", "DeepModelTy -ViewTy");
      offers("#[requires(Seq::<‸)]\nfn f(a: u8) {}", "Stack u8 -a");
    });

    it("works in every kind of Pearlite, however little of it is typed", () => {
      for (const source of [
        "#[requires(s.‸\nfn f(s: Stack) {}",
        "#[requires(true)]\n#[ensures(double(s.‸\n#[ensures(true)]\npub fn f(s: Stack) {}",
        "impl Stack {\n    #[ensures(true && (self.‸\n    pub fn f(&self) {}\n\n    fn g() {}\n}",
        "#[cfg_attr(creusot, requires(s.‸))]\nfn f(s: Stack) {}",
        "trait T {\n    #[requires(s.‸)]\n    fn f(s: Stack);\n}",
        "fn f(s: Stack) {\n    proof_assert!(if s.‸\n    let x = 1;\n}",
        "fn f(s: Stack) {\n    if true {\n        let old = snapshot!(s.‸\n    }\n}",
        "fn f(s: Stack) {\n    let broken = 1 +;\n    proof_assert!(s.‸);\n}",
        "fn f(s: Stack) {\n    #[invariant(s.‸\n    while true {\n    }\n}",
        "fn f() {\n    let g = #[requires(s.‸)] |s: Stack| 1;\n}",
        "fn f(o: Option<Stack>) {\n    match o {\n        Some(s) => proof_assert!(s.‸),\n        None => {}\n    }\n}",
        "fn f() {\n    #[requires(s.‸)]\n    fn g(s: Stack) {}\n}",
        "#[logic]\nfn f(s: Stack) -> bool {\n    pearlite! { forall<t: Stack> t == s ==> t.‸ }\n}",
        "#[logic(open)]\nfn f(o: Option<Stack>) -> bool {\n    match o {\n        Some(s) => s.‸\n    }\n}",
        "#[requires(forall<i> 0 <= i && v[i].‸)]\nfn f(v: Vec<Stack>) {}",
      ])
        offers(source, "items has_room");
    });

    it("leaves plain Rust to other tools", () => {
      assert.deepEqual(completions("fn f(s: Stack) { proof_assert!(true); s.‸ }"), []);
      assert.deepEqual(completions("#[requires(\nfn g() {}\nfn f(s: Stack) { Stack::‸ }"), []);
      assert.deepEqual(completions("#[requires(true /* s.‸ */)]\nfn f(s: Stack) {}"), []);
    });
  });

  describe("signature help", () => {
    function help(marked: string) {
      const found = workspace.signatureHelp(FILE, open(marked).position);
      return found && `${found.label} | ${found.label.slice(...(found.parameters[found.activeParameter] ?? [0, 0]))}`;
    }

    it("shows the innermost call, with the types of this use", () => {
      const between = "fn between(low: Int, x: Int, high: Int) -> bool";
      assert.equal(help("#[requires(hidden::between(0, ‸\nfn f() {}"), `${between} | x: Int`);
      assert.equal(help("#[requires(hidden::between(double(1), (2, ‸)))]\nfn f() {}"), `${between} | x: Int`);
      assert.equal(help("#[requires(hidden::between(0, double(‸)))]\nfn f() {}"), "fn double(x: Int) -> Int | x: Int");
      assert.equal(
        help("fn f(s: Stack) { proof_assert!(s.has_room(‸)) }"),
        "fn has_room(self, extra: Int) -> bool | extra: Int",
      );
      assert.match(help("#[requires(s@.set(0, ‸))]\nfn f(s: Stack) {}") ?? "", /-> Seq<u32> \| \w+: u32$/);
      assert.equal(help("#[requires(c == Colour::Grey(‸))]\nfn f(c: Colour) {}"), "Grey(u8) | u8");
    });

    it("does not count the commas of a quantifier", () => {
      assert.match(help("#[requires(hidden::between(forall<a, b> ‸))]\nfn f() {}") ?? "", /\| low: Int$/);
    });

    it("is silent outside Pearlite and outside calls", () => {
      assert.equal(help("fn f(s: Stack) { s.run(‸) }"), undefined);
      assert.equal(help("#[requires(‸)]\nfn f() {}"), undefined);
    });
  });

  describe("references", () => {
    /** Each with the characters around it. */
    function found(marked: string, withDeclaration = false) {
      const { lines, position } = open(marked);
      return workspace.references(FILE, position, withDeclaration).map(({ range }) => {
        const before = /\S*$/.exec(lines.text.slice(0, lines.offset(range.start)))?.[0] ?? "";
        return before + (/^\S*/.exec(lines.text.slice(lines.offset(range.start)))?.[0] ?? "");
      });
    }

    it("go from Pearlite to every use", () => {
      const source = "#[requires(s.li‸mit@ > 0)]\nfn f(s: Stack, limit: usize) -> Stack { Stack { limit, ..s } }";
      assert.deepEqual(found(source, true), ["limit:", "self.limit@", "self.limit", "#[requires(s.limit@", "limit,"]);
    });

    it("go from plain Rust to the uses in Pearlite alone", () => {
      assert.deepEqual(found(ITEMS.replace("limit: usize", "li‸mit: usize"), true), ["self.limit@"]);
      assert.deepEqual(found(ITEMS.replace("fn run", "fn r‸un"), true), []);
    });

    it("tell variables of one name apart", () => {
      const source =
        "#[requires(‸a@ > 0 && forall<a> a == 1)]\nfn f(a: u8) -> u8 { proof_assert!(a@ > 1); let a = a; a }";
      assert.deepEqual(found(source), ["#[requires(a@", "proof_assert!(a@", "a;"]);
    });

    it("count `@` as a use of `view`, and find types", () => {
      const source = "#[requires(s@.len() > n@ && forall<t: Stack> true)]\nfn f(s: Stack, n: u8) {}";
      assert.deepEqual(found(ITEMS.replace("fn view", "fn vi‸ew") + source), ["#[requires(s@.len()"]);
      assert.deepEqual(found(ITEMS.replace("struct Stack", "struct St‸ack") + source), ["Stack>"]);
    });

    it("reach into a function that is half typed", () => {
      const source = "#[requires(double(1) == 2)]\n#[ensures(result.\nfn f() {}\n";
      assert.deepEqual(found(ITEMS.replace("fn double", "fn dou‸ble") + source), ["#[requires(double(1)"]);
    });
  });
});
