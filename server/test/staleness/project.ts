// A Cargo workspace of two crates, in which each part has several versions. Most versions change a verdict far away.

/** The versions of one part of a file. The first is the one that a walk starts from. */
export type Part = readonly string[];

const PRELUDE = ["use creusot_std::prelude::*;"];

const DEP: Part[] = [
  PRELUDE,
  [
    "#[ensures(result@ == 1)] pub fn one() -> u8 { 1 }",
    "#[ensures(result@ == 2)] pub fn one() -> u8 { 2 }",
    "#[trusted] #[ensures(result@ == 1)] pub fn one() -> u8 { 2 }",
    "#[ensures(result@ == 1)] pub fn one() -> u8 { 3 }",
    "#[ensures(result@ == 1)] fn one() -> u8 { 1 }",
    "",
  ],
  [
    "#[logic(open)] pub fn limit() -> Int { 10 }",
    "#[logic(open)] pub fn limit() -> Int { 3 }",
    "#[logic] pub fn limit() -> Int { 10 }",
    "#[logic(open)] pub fn limit() -> Int { limit() + 1 }",
  ],
  ['#[cfg(feature = "wide")] pub const WIDTH: u8 = 8;\n#[cfg(not(feature = "wide"))] pub const WIDTH: u8 = 4;'],
  [
    "#[macro_export] macro_rules! seven { () => { 7 } }",
    "#[macro_export] macro_rules! seven { () => { 8 } }",
    "#[macro_export] macro_rules! seven { () => {{ fn inner() -> u8 { 7 } inner() }} }",
    "macro_rules! seven { () => { 7 } }",
  ],
  [
    "pub trait Sized2 { #[ensures(result@ < 9)] fn size(&self) -> u8 { 1 } }",
    "pub trait Sized2 { #[ensures(result@ < 99)] fn size(&self) -> u8 { 1 } }",
    "pub trait Sized2 { #[ensures(result@ < 9)] fn size(&self) -> u8; }",
    "pub trait Sized2 { #[ensures(result@ < 9)] fn size(&self) -> u8 { 1 } fn more(&self); }",
  ],
];

const ROOT: Part[] = [
  PRELUDE,
  ["", "#![cfg(any())]", "", ""].map((attribute) =>
    attribute ? `mod off { ${attribute} pub fn never() { panic!() } }` : "",
  ),
  [
    "macro_rules! make { ($n:ident) => { pub fn $n() -> u8 { 1 } } }",
    "macro_rules! make { ($n:ident) => { pub fn $n() -> u8 { 1 / 0 } } }",
    "",
  ],
  ["pub mod shapes;", "mod shapes;", '#[path = "other.rs"] pub mod shapes;', "#[trusted] pub mod shapes;"],
  ["pub mod users;", "#[cfg(any())] pub mod users;", "pub mod users;\npub mod extra;"],
  [
    "mod a { pub const N: u8 = 1; pub fn pick() -> u8 { 1 } }",
    "mod a { pub const N: u8 = 3; }",
    "mod a { const N: u8 = 1; }",
  ],
  ["mod b { pub const N: u8 = 2; }", "mod b { pub use crate::a::*; }", "mod b { pub use crate::b::N; }"],
  [
    "use a::N;",
    "use b::N;",
    "use a::*;",
    "use a::*; use b::*;",
    "use a::/* one */N;",
    "const N: u8 = 1;",
    "use a::{N",
    "",
  ],
  [
    "#[ensures(result@ == 1)] pub fn named() -> u8 { N }",
    "#[ensures(result@ == 1)] pub fn named() -> u8 { use b::N; N }",
  ],
  ["make!(made);", "make!(other);", "unknown!(made);", ""],
  ["pub fn plain(x: u8) -> u8 { x / 2 }", "pub fn plain(x: u8) -> u8 { x / 3 }", "pub fn plain(x: u8) -> u8 { x / }"],
  ["#[erasure(plain)] pub fn erased(x: u8) -> u8 { x / 2 }"],
  [
    'pub fn label() -> &\'static str { "hello" }',
    'pub fn label() -> &\'static str { "ShallowModel #[open]" }',
    "#[predicate] pub fn label() -> bool { true }",
  ],
  ["mod hidden { use creusot_std::prelude::*; #[logic] pub fn one() -> Int { 1 } }"],
  ["#[ensures(hidden::one() == 1)] pub fn sees() {}"],
  [
    "pub fn main() { let _tokens = 0; }",
    "pub fn main() { let _tokens = creusot_std::ghost::invariant::Tokens::new(); }",
  ],
  ["pub fn again() { main() }"],
  [
    "",
    "extern_spec! { mod dep { #[ensures(result@ == 1)] fn one() -> u8; } }",
    "pub struct Added;",
    "pub fn added() {}",
    "fn {",
  ],
];

const SHAPES: Part[] = [
  PRELUDE,
  [
    "#[derive(Clone, PartialEq)]\npub struct Small {\n    pub n: u8,\n}",
    "#[derive(Clone, PartialEq)]\npub struct Small {\n    // The value.\n    pub n: u8,\n}",
    "#[derive(Clone, /* and */ PartialEq)]\n\npub struct Small { pub n: u8, }",
    "#[derive(Clone, Copy, PartialEq)]\npub struct Small {\n    pub n: u8,\n}",
    "#[derive(Clone, PartialEq, Unheard)]\npub struct Small {\n    pub n: u8,\n}",
    "#[derive(Clone, PartialEq)]\npub struct Small {\n    pub n: u16,\n}",
    "#[derive(Clone, PartialEq)]\npub struct Small {\n    pub unfinished\n    pub n: u8,\n}",
  ],
  [
    "",
    "impl DeepModel for Small { type DeepModelTy = Int; #[logic(open)] fn deep_model(self) -> Int { 0 } }",
    "impl DeepModel for Small { type DeepModelTy = Int; #[logic(open)] fn deep_model(self) -> Int { pearlite! { self.n@ } } }",
  ],
  [
    "impl Invariant for Small { #[logic(open)] fn invariant(self) -> bool { pearlite! { self.n@ < dep::limit() } } }",
    "impl Invariant for Small { #[logic(open)] fn invariant(self) -> bool { pearlite! { self.n@ < 2 } } }",
    "",
  ],
  ["impl Small {", "impl /* the methods */ Small {"],
  [
    "    #[ensures(result == self.n)] pub fn get(&self) -> u8 { self.n }",
    "    pub fn get(&self) -> u8 { self.n }",
    "    pub(crate) fn get(&self) -> u8 { self.n }",
    "",
  ],
  [
    "",
    "    #[ensures(result@ == 50)] pub fn size(&self) -> u8 { 50 }",
    "    pub fn other(&self) {}",
    "    pub fn size(&self -> u8 { 0 }",
  ],
  ["}"],
  [
    "impl dep::Sized2 for Small {}",
    "impl dep::Sized2 for Small { #[ensures(result@ == 4)] fn size(&self) -> u8 { 4 } }",
    "impl dep::Sized2 for Small {}\nimpl dep::Sized2 for Small {}",
    "",
  ],
  ["pub struct Guard<'a>(pub &'a mut u8);", "pub struct Guard<'a>(pub &'a mut u8, );"],
  [
    "pub fn holder() {}",
    "pub fn holder() { impl Drop for Guard<'_> { fn drop(&mut self) { *self.0 = 9; } } }",
    "pub fn holder() { fn inner() -> u8 { 1 } assert!(inner() == 1); }",
    "impl Drop for Guard<'_> { #[ensures((*(^self).0)@ == 1 && ^(^self).0 == ^(*self).0)] fn drop(&mut self) { *self.0 = 1; } }",
  ],
  ["pub enum Mode { Slow, Fast }", "pub enum Mode { Slow = 3, Fast }", "pub enum Mode { Slow, Fast, Idle }"],
  ["pub type Count = u8;", "pub type Count = u16;", "pub type Count = Count;"],
];

const USERS: Part[] = [
  PRELUDE,
  ["use crate::shapes::*;", "use crate::shapes::{Count, Guard, Mode, Small};"],
  ["use dep::Sized2;", "use dep::Sized2 as _;", "use dep::*;", ""],
  ["", "fn max(a: u8, _b: u8) -> u8 { a }", "use std::cmp::max;", "use std::cmp::*;"],
  ["#[ensures(result@ == 2)] pub fn larger() -> u8 { max(1, 2) }"],
  ["#[ensures(result@ == 1)] pub fn first() -> u8 { dep::one() }"],
  ["#[ensures(result@ == 4)] pub fn width() -> u8 { dep::WIDTH }"],
  ["#[ensures(result@ == 7)] pub fn lucky() -> u8 { dep::seven!() }"],
  ["pub fn five() -> Small { Small { n: 5 } }"],
  ["#[ensures(result@ < 10)] pub fn read(s: &Small) -> u8 { s.get() }"],
  ["#[ensures(result@ < 9)] pub fn sized(s: &Small) -> u8 { s.size() }"],
  ["pub fn twice(s: Small) -> (Small, Small) { (s, s) }"],
  ["#[ensures(result == (a.n == b.n))] pub fn equal(a: &Small, b: &Small) -> bool { a == b }"],
  ["pub fn guarded() { let mut x = 1; { let _guard = Guard(&mut x); } assert!(x == 1); }"],
  ["pub fn speed(m: Mode) -> u8 { assert!(Mode::Fast as u8 == 1); match m { Mode::Slow => 0, Mode::Fast => 1 } }"],
  ["pub fn count(n: Count) -> Count { if n < 200 { n + 100 } else { n } }"],
  [
    "fn helper(x: u8) -> u8 { x / 2 }",
    "fn helper(x: u8) -> u8 { x / 2 + 1 }",
    "fn helper(x: u8) -> u8 { loop { return x } }",
    "#[cfg_attr(portent, transparent)] fn helper(x: u8) -> u8 { x - 1 }",
  ],
  ["#[ensures(result <= x)] pub fn half(x: u8) -> u8 { helper(x) }"],
  ["#[check(terminates)] pub fn ping() {}", "#[check(terminates)] pub fn ping() { pong() }", "pub fn ping() {}"],
  ["#[check(terminates)] pub fn pong() { ping() }"],
  [
    "#[logic] #[ensures(n * 1 == n)] fn lemma(n: Int) {}",
    "#[logic] #[ensures(n * 2 == n)] fn lemma(n: Int) {}",
    "#[logic] #[ensures(false)] fn lemma(n: Int) { lemma(n) }",
  ],
  ["pub fn claims() { proof_assert!({ lemma(1); 1 + 1 == 2 }); }"],
  ["pub fn items() -> impl Sized { 1u8 }", "pub fn items() -> impl Sized { std::rc::Rc::new(1u8) }"],
  ["fn send<T: Send>(_: T) {}\npub fn sends() { send(items()) }"],
  ["const fn size() -> usize { 2 }", "const fn size() -> usize { 3 }"],
  ["pub fn last(a: [u8; size()]) -> u8 { a[2] }"],
];

const manifest = (name: string, edition = 2021): string =>
  `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "${edition}"`;

/** A file whose only part is the empty text does not exist. */
export const FILES: Readonly<Record<string, readonly Part[]>> = {
  "Cargo.toml": [['[workspace]\nmembers = ["app", "dep"]\nresolver = "2"']],
  "portent.toml": [["", "strict = true", "strict = false"]],
  "dep/Cargo.toml": [
    [manifest("dep"), `# The dependency.\n${manifest("dep")}`],
    ['[dependencies]\ncreusot-std = "0.13"'],
    ["[features]\nwide = []", '[features]\nwide = []\ndefault = ["wide"]'],
  ],
  "dep/src/lib.rs": DEP,
  "app/Cargo.toml": [
    [manifest("app"), manifest("app", 2024)],
    ['[features]\nwide = ["dep/wide"]'],
    ['[dependencies]\ncreusot-std = "0.13"'],
    [
      'dep = { path = "../dep" }',
      'dep = { path = "../dep", features = ["wide"] }',
      'dep = { path = "../dep", default-features = false }',
    ],
  ],
  "app/src/lib.rs": ROOT,
  "app/src/shapes.rs": SHAPES,
  "app/src/other.rs": [["pub struct Small { pub n: u8 }\npub struct Guard<'a>(pub &'a mut u8);", ""]],
  "app/src/users.rs": USERS,
  "app/src/extra.rs": [
    ["", "pub fn extra() { assert!(1 + 1 == 3) }", "impl Drop for crate::shapes::Small { fn drop(&mut self) {} }"],
  ],
};
