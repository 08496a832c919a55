// One slip in each function. Those that are named `fine_*` have none, and must be told of none.
use creusot_std::prelude::*;

pub struct Pair {
    pub count: u32,
    pub items: Vec<u32>,
}

impl Pair {
    pub fn len(&self) -> usize { 7 }
}

pub struct Queue(pub Vec<u8>);

impl View for Queue {
    type ViewTy = Seq<u8>;
    #[logic] fn view(self) -> Seq<u8> { pearlite! { self.0@ } }
}

impl Queue {
    #[ensures(result@ == self@.len())] pub fn len(&self) -> usize { self.0.len() }
}

#[ensures(^x@ == 1)] pub fn final_view(x: &mut u32) { *x = 1 }
#[requires(*x@ < 9)] pub fn current_view(x: &mut u32) {}
#[ensures(^p.count@ == 0 && ^p.items@.len() == p.items@.len())] pub fn final_field(p: &mut Pair) { p.count = 0 }
#[requires(v@.len() > 0)] #[ensures(^v[0] == 1u32)] pub fn final_index(v: &mut Vec<u32>) { v[0] = 1 }
#[ensures(^p.0@ == 1)] pub fn final_inner(p: (&mut u32, u8)) { *p.0 = 1 }

#[requires(i < v.len())] pub fn length(v: &Vec<u32>, i: usize) -> u32 { v[i] }
#[requires(i@ + 1 < v.len())] pub fn length_beside_int(v: &[u32], i: usize) -> u32 { v[i + 1] }
#[ensures(result == v.len())] pub fn length_result(v: &[u32]) -> usize { v.len() }
#[requires(!v.is_empty())] pub fn emptiness(v: &Vec<u32>) -> u32 { v[0] }
#[requires(o.is_some())] #[ensures(Some(result) == o)] pub fn option(o: Option<u32>) -> u32 { o.unwrap() }
#[ensures(result.unwrap() == a)] pub fn unwrapping(a: u32) -> Option<u32> { Some(a) }
#[requires(v.contains(&x))] pub fn membership(v: Vec<u32>, x: u32) {}
#[requires(v.subsequence(0, 1) == v@)] pub fn method_of_view(v: Vec<u32>) {}
#[ensures(result == a.max(b))] pub fn maximum(a: u32, b: u32) -> u32 { if a < b { b } else { a } }
#[requires(v.iter().all(|x| *x > 0))] pub fn iterator(v: &[u32]) {}
#[requires((0..n).any(|i| v[i] == 0u32 || i == 3))] pub fn range(v: &[u32], n: usize) {}
#[requires(s.len() > 0usize)] pub fn fine_bytes(s: &str) {}
#[requires(p.len() > 0usize)] pub fn fine_own_length(p: &Pair) {}

#[requires(i < v@.len())] pub fn machine_left(v: &[u32], i: usize) -> u32 { v[i] }
#[ensures(result@ == a + b * 2u32)] pub fn machine_sum(a: u32, b: u32) -> u64 { a as u64 + b as u64 * 2 }
#[requires(a@ + 1 <= u32::MAX)] pub fn machine_constant(a: u32) -> u32 { a + 1 }
#[requires(v@[i]@ > 0)] pub fn machine_index(v: &[u32], i: usize) {}
#[requires(forall<i: Int> i@ > 0 ==> i >= 0)] pub fn spare_view() {}
#[requires(x == 1u32)] pub fn borrow_before(x: &mut u32) {}
#[ensures(x == 1u32)] pub fn borrow_after(x: &mut u32) { *x = 1 }
#[requires(a + b <= u32::MAX)] pub fn wrapping(a: u32, b: u32) -> u32 { a + b }
#[requires(a + b <= 9u32)] pub fn fine_overflow(a: u32, b: u32) -> u32 { a * u32::MAX }

#[requires(*x < 5u32)] #[ensures(*x == old(*x) + 1)] pub fn old_value(x: &mut u32) { *x += 1 }
#[ensures(*a == old(*b) && *b == old(*a))] pub fn old_swap(a: &mut u32, b: &mut u32) { std::mem::swap(a, b) }
#[ensures(old(*x) == 3u32)] pub fn old_alone(x: &mut u32) { *x = 3 }
#[ensures(*x == 0u32)] pub fn entry_value(x: &mut u32) { *x = 0 }
#[ensures(x@ > 0 ==> x@ == x@ - 1)] pub fn entry_guarded(x: &mut u32) { if *x > 0 { *x -= 1 } }
#[ensures(v@.len() == v@.len() + 1)] pub fn entry_length(v: &mut Vec<u32>) { v.push(1) }
#[ensures(p.count == 4u32)] pub fn entry_field(p: &mut Pair) { p.count = 4 }
#[ensures(*x == 0u32)] pub fn fine_wrong_either_way(x: &mut u32) { *x = 1 }
#[ensures(result == *x)] #[ensures(^x == 0u32)] pub fn fine_late_read(x: &mut u32) -> u32 { *x = 0; *x }
#[ensures(^x == *x)] pub fn fine_changed(x: &mut u32) { *x = 0 }

#[ensure(result)] pub fn singular() -> bool { true }
#[reqiures(i < v.len())] pub fn swapped(v: &[u32], i: usize) -> u32 { v[i] }
#[post(ret == a)] pub fn other_name(a: u32) -> u32 { a }
pub fn loop_attribute(n: u32) { let mut i = 0; #[loop_invariant(i <= n)] while i < n { i += 1; } }
pub fn body_invariant(n: u32) { let mut i = 0; while i < n { body_invariant!(i < n); i += 1; } }
pub fn assertion(a: u32) { assert!(a@ >= 0); }
#[instrument(skip(a))] pub fn fine_attribute(a: u32) {}

#[requires(forall(|i: usize| i < v.len() ==> v[i] > 0))] pub fn prusti(v: &[u32]) {}
#[requires(exists(|i: usize| v[i] == 0, triggers = [(v[i],)]) && v.len() > 0)] pub fn prusti_trigger(v: &[u32]) {}
#[requires(forall|i: int| 0 <= i < v.len() ==> v[i] > 0)] pub fn verus(v: &[u32]) {}
#[requires(forall|i: nat, j: nat| #![auto] i < j < v@.len() ==> #[trigger] v@[i] <= v@[j])] pub fn verus_naturals(v: &[u32]) {}
#[requires(forall|i| 0 <= i ==> exists|j, k| i == j + k)] pub fn verus_nested() {}
#[requires(forall i :: 0 <= i < v@.len() ==> v@[i] == 0u32)] pub fn dafny(v: &[u32]) {}
#[requires(a > 0 => b > 0)] pub fn arrow(a: u32, b: u32) {}
#[requires(match o { Some(a) => a > 0u32 -> b, None => true })] pub fn arrow_in_match(o: Option<u32>, b: bool) {}
#[ensures(result <==> a@ > 0 && b)] pub fn equivalence(a: u32, b: bool) -> bool { a > 0 && b }
#[ensures(b ==> result <==> a)] pub fn unclear_equivalence(a: bool, b: bool) -> bool { a }
#[requires(a > 0u32 and a < 9u32)] pub fn words(a: u32) {}
#[requires(0 <= a@ < 5)] pub fn chain(a: u32) {}
#[ensures(result == a@ < 5)] pub fn nested_comparison(a: u32) -> bool { a < 5 }
#[ensures(result = a || b)] pub fn assignment(a: bool, b: bool) -> bool { a || b }
#[requires(a || b, c)] pub fn list(a: bool, b: bool, c: bool) {}
#[requires(result == a)] pub fn early_result(a: u32) -> u32 { a }
#[ensures(resutl == a)] pub fn fine_unknown_name(a: u32) -> u32 { a }

#[requires(&&& a ==> b &&& a)] pub fn verus_bullets(a: bool, b: bool) {}
#[requires(forall<i: nat> i >= 0)] pub fn natural() {}
#[requires(forall(i: usize) i < n ==> v[i] > 0u8)] pub fn round_binders(v: &[u8], n: usize) {}
#[requires(forall<i: usize>, i < n ==> v[i] > 0u8)] pub fn comma_after_binders(v: &[u8], n: usize) {}
#[requires(forall<i: usize> i < n, v[i] > 0u8)] pub fn fine_comma_in_body(v: &[u8], n: usize) {}
#[requires(a, "must hold")] pub fn fine_message(a: bool) {}
#[requires("a > 0u32")] pub fn quotes(a: u32) {}
#[requires(v@.len > 0)] pub fn no_call(v: &[u8]) {}
#[ensures(p^.count == 0u32)] pub fn postfix_final(p: &mut Pair) { p.count = 0 }
#[requires(a < b)] pub fn two_widths(a: u8, b: u32) {}
#[ensures(result.is_ok())] pub fn success() -> Result<u8, u8> { Ok(1) }
#[requires(x.abs() < 9)] pub fn magnitude(x: i8) {}
#[requires(m.contains_key(&k))] pub fn key(m: &std::collections::HashMap<u8, u8>, k: u8) {}
#[requires(q.len() > 0usize)] pub fn length_by_contract(q: &Queue) {}
pub trait Declared { #[requires(i < v.len())] fn no_body(v: &[u8], i: usize); }

pub fn in_invariant(v: &[u32]) { let mut i: usize = 0; #[invariant(i <= v.len())] while i < v.len() { i += 1; } }
pub fn in_assertion(v: &[u32]) { let old = snapshot!(v@); proof_assert!(old.len() == v.len()); }
#[logic] pub fn in_logic(v: Vec<u32>, n: usize) -> bool { pearlite! { n < v@.len() } }
