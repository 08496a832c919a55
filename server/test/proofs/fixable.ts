// A program for each kind of thing that `--fix` and the quick fixes write. Each builds with or without `creusot-std`.
import { UNANNOTATED } from "../support/cargo-build";

type Programs = Readonly<Record<string, readonly [source: string, expected: RegExp]>>;

const CURSOR = UNANNOTATED.slice(UNANNOTATED.indexOf("pub struct"));

/** Each with a part of what is written into it. */
export const INFERRED: Programs = {
  "invariants of a loop and of a struct": [UNANNOTATED, /invariant\([^]*impl Invariant/],
  "a snapshot, beside tests that use `vec!`": [
    `#[cfg_attr(portent, ensures((^v)@.len() == v@.len()))]
#[cfg_attr(portent, ensures(forall<k> 0 <= k && k < v@.len() ==> (^v)@[k]@ == v@[k]@ / 2))]
pub fn halve(v: &mut Vec<u8>) {
    let mut i = 0;
    while i < v.len() { v[i] /= 2; i += 1; }
}
#[cfg(test)]
mod tests { use super::*; #[test] fn runs() { halve(&mut vec![1]); } }
`,
    /snapshot!/,
  ],
  "a snapshot in a `const fn`": [
    `#[cfg_attr(portent, ensures(result == n))]
pub const fn count(mut n: u32) -> u32 {
    let mut up = 0;
    while n > 0 { n -= 1; up += 1; }
    up
}
`,
    /snapshot!/,
  ],
  "a logic function": [
    `enum List { Nil, Cons(Box<List>) }
fn is_even(list: &List) -> bool { match list { List::Nil => true, List::Cons(rest) => !is_even(rest) } }
pub fn flips() {
    let list = List::Cons(Box::new(List::Nil));
    let before = is_even(&list);
    assert!(is_even(&List::Cons(Box::new(list))) != before);
}
`,
    /#\[logic/,
  ],
  variants: [
    `#[cfg_attr(portent, check(terminates))]
pub fn down(mut n: u32) { while n > 0 { n -= 1; } }
#[cfg_attr(portent, check(terminates))]
pub fn deep(n: u32) -> u32 { if n == 0 { 0 } else { deep(n - 1) } }
`,
    /variant\([^]*variant\(/,
  ],
  "a precondition": [
    `fn at(v: &[u8], i: usize) -> u8 { let mut j = 0; while j < i { j += 1; } v[i] }
pub fn second() -> u8 { at(&vec![1u8, 2], 1) }
`,
    /requires\(/,
  ],
  "the invariant of a closure": [
    `#[cfg_attr(portent, requires(s@.len() < 1000))]
pub fn total(s: &[u8]) -> u32 { s.iter().fold(0u32, |sum, x| sum + *x as u32) }
`,
    /invariant\(/,
  ],
  "an impl beside names that the prelude has too": [
    `pub mod syntax { pub struct Int; }
use syntax::*;
pub trait Invariant {}
pub const NONE: Option<Int> = None;
${CURSOR}`,
    /impl creusot_std::invariant::Invariant for/,
  ],
};

const TRIANGLE = `#[cfg(portent)] #[logic(open)] #[variant(n)]
pub fn triangle(n: Int) -> Int { pearlite! { if n <= 0 { 0 } else { n + triangle(n - 1) } } }
`;

/** Each with the titles of its fixes. */
export const FAILING: Programs = {
  "an overflow": ["pub fn next(x: u8) -> u8 { x + 1 }\n", /requires[^]*#\[test]/],
  "a goal that needs steps": [
    `${TRIANGLE}#[cfg_attr(portent, ensures(triangle(n@) >= 0))]\npub fn put(n: u8, to: &mut u8) { *to = n }\n`,
    /Assert[^]*Split[^]*Unfold/,
  ],
  "a slip": [
    "#[cfg_attr(portent, requires(i < v.len()))]\npub fn at(v: &Vec<u8>, i: usize) -> u8 { v[i] }\n",
    /Write `i@ < v@.len\(\)`/,
  ],
  "Pearlite in `assert!`": [
    "#[cfg_attr(portent, requires(x@ < 9))]\npub fn small(x: u8) { assert!(x@ < 10); }\n",
    /Write `proof_assert!`/,
  ],
};
