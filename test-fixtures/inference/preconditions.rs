// Preconditions that are inferred from the calls, and the ways in which a call can be out of sight or not proved.
use creusot_std::prelude::*;

fn ok_at(v: &[u8], i: usize) -> u8 {
    v[i]
}

fn ok_mid(v: &[u8], i: usize) -> u8 {
    ok_at(v, i) / 2 + ok_at(v, 0) / 2
}
pub fn ok_top(v: &[u8]) -> u8 {
    if v.len() > 3 { ok_mid(v, 3) } else { 0 }
}

fn bad_at(v: &[u8], i: usize) -> u8 {
    v[i] //~ bounds
}
pub fn user(v: &[u8]) -> u8 {
    if v.len() > 3 { bad_at(v, 3) } else { bad_at(v, 0) }
}

fn bad_dead(v: &[u8], i: usize) -> u8 {
    if i > 9 { bad_dead(v, i - 1) } else { v[i] } //~ bounds
}

fn ok_sum(v: &[u8], n: usize) -> u8 {
    let mut s = 0;
    let mut i = 0;
    while i < n {
        s ^= v[i];
        i += 1;
    }
    s
}
pub fn ok_all(v: &[u8]) -> u8 {
    ok_sum(v, v.len() / 2)
}

fn ok_find(v: &[u32], mut lo: usize, mut hi: usize, x: u32) -> usize {
    while lo < hi {
        let m = lo + (hi - lo) / 2;
        if v[m] < x { lo = m + 1 } else { hi = m }
    }
    lo
}
pub fn ok_search(v: &[u32], x: u32) -> usize {
    ok_find(v, 0, v.len(), x)
}

fn ok_digit(c: u8) -> u8 {
    c - b'0'
}
pub fn ok_digits(v: &[u8]) -> u8 {
    let mut s = 0;
    for &c in v {
        if c >= b'0' && c <= b'9' {
            s ^= ok_digit(c);
        }
    }
    s
}

fn ok_take(o: Option<u8>) -> u8 {
    o.unwrap()
}
pub fn ok_taker(o: Option<u8>) -> u8 {
    if o.is_some() { ok_take(o) } else { ok_take(Some(1)) }
}

fn ok_swap(v: &mut [u8], i: usize, j: usize) {
    let t = v[i];
    v[i] = v[j];
    v[j] = t;
}
pub fn ok_reverse(v: &mut [u8]) {
    let n = v.len();
    let mut i = 0;
    while i < n / 2 {
        ok_swap(v, i, n - 1 - i);
        i += 1;
    }
}

fn ok_fact(n: u8, v: &[u8]) -> u8 {
    if n == 0 { v[0] } else { ok_fact(n - 1, v) ^ v[n as usize] }
}
pub fn ok_facts(v: &[u8]) -> u8 {
    if v.len() > 5 { ok_fact(5, v) } else { 0 }
}

fn bad_value(v: &[u8], i: usize) -> u8 {
    v[i] //~ bounds
}
pub fn calls_value(v: &[u8]) -> u8 {
    if v.len() > 1 { bad_value(v, 0) } else { 0 }
}
pub fn also_calls_value() -> impl Fn(&[u8], usize) -> u8 {
    bad_value
}

fn bad_closure(v: &[u8], i: usize) -> u8 {
    v[i] //~ bounds
}
pub fn calls_closure(v: &[u8]) -> u8 {
    if v.len() > 1 { bad_closure(v, 0) } else { 0 }
}
pub fn also_calls_closure(v: &[u8], o: &mut Vec<usize>) {
    o.select_nth_unstable_by_key(0, |i| bad_closure(v, *i)); //~ panic
}

fn bad_leak(v: &[u8], i: usize) -> u8 {
    v[i] //~ bounds
}
pub fn calls_leak(v: &[u8]) -> u8 {
    if v.len() > 1 { bad_leak(v, 0) } else { 0 }
}
pub fn also_calls_leak() -> impl Fn(usize) -> u8 {
    |i| bad_leak(&[1], i)
}

fn bad_async(v: &[u8], i: usize) -> u8 {
    v[i] //~ bounds
}
pub fn calls_async(v: &[u8]) -> u8 {
    if v.len() > 1 { bad_async(v, 0) } else { 0 }
}
pub async fn also_calls_async() -> u8 { //~ unsupported
    bad_async(&[], 1)
}

fn bad_trusted(v: &[u8], i: usize) -> u8 {
    v[i] //~ bounds
}
pub fn calls_trusted(v: &[u8]) -> u8 {
    if v.len() > 1 { bad_trusted(v, 0) } else { 0 }
}
#[trusted]
pub fn also_calls_trusted() -> u8 {
    bad_trusted(&[], 1)
}

fn bad_false_invariant(v: &[u8], i: usize) -> u8 {
    v[i] //~ bounds
}
pub fn calls_false_invariant(v: &[u8], n: usize) {
    let mut i = 0;
    #[invariant(i@ < v@.len())] //~ invariant-entry invariant-preserved
    while i < n {
        bad_false_invariant(v, i);
        i += 1;
    }
}

fn bad_false_assert(v: &[u8], i: usize) -> u8 {
    v[i] //~ bounds
}
pub fn calls_false_assert(v: &[u8], n: usize) {
    proof_assert!(n@ < v@.len()); //~ assertion
    bad_false_assert(v, n);
}

const fn bad_const(i: u8) -> u8 {
    10 / i //~ division
}
pub fn calls_const() -> u8 {
    bad_const(1)
}
pub struct K<const N: u8>;
impl<const N: u8> K<N> {
    pub const C: u8 = bad_const(N);
}

fn bad_second_round(v: &[u8], i: usize) -> u8 {
    v[i] //~ bounds
}
pub fn calls_second_round(v: &[u8], n: usize) {
    if v.len() == 0 {
        return;
    }
    let mut i = 0;
    while i < n {
        bad_second_round(v, i);
        i += 1;
    }
}

fn bad_rec(v: &[u8], i: usize) -> u8 {
    if v[i] == 0 { 0 } else { bad_rec(v, i + 1) } //~ bounds
}
pub fn calls_rec(v: &[u8]) -> u8 {
    if v.len() > 0 { bad_rec(v, 0) } else { 0 }
}

fn bad_cycle_a(x: u8) -> u8 {
    if x > 3 { cycle_back(x) } else { 1 / x } //~ division
}

fn cycle_back(x: u8) -> u8 {
    if x == 9 { 0 } else { bad_cycle_a(x / 4) }
}

fn bad_transparent(x: u8) -> u8 {
    1 / x //~ division
}
#[cfg_attr(portent, transparent)]
fn relays_transparent(x: u8) -> u8 {
    bad_transparent(x)
}
pub fn calls_transparent() -> u8 {
    bad_transparent(1) / 2 + relays_transparent(0) / 2
}

fn bad_mapped(x: u8) -> u8 {
    1 / x //~ division
}
pub fn calls_mapped(o: Option<u8>) -> Option<u8> {
    bad_mapped(1);
    o.map(|x| bad_mapped(x))
}

fn ok_mapped(x: u8) -> u8 {
    1 / x
}
pub fn also_calls_mapped(o: Option<u8>) -> Option<u8> {
    o.map(|x| if x > 0 { ok_mapped(x) } else { 0 })
}

fn bad_drop(x: u8) -> u8 {
    1 / x //~ division
}
pub struct D(pub u8);
impl Drop for D {
    fn drop(&mut self) {
        bad_drop(self.0);
    }
}
pub fn calls_drop() {
    bad_drop(1);
}

fn bad_nested(x: u8) -> u8 {
    1 / x //~ division
}
pub fn calls_nested() {
    bad_nested(1);
    pub fn inner(x: u8) {
        bad_nested(x);
    }
    inner(0)
}

#[ensures(true)]
fn bad_contract(x: u8) -> u8 {
    1 / x //~ division
}
pub fn calls_contract() {
    bad_contract(1);
}

fn bad_default(x: u8) -> u8 {
    1 / x //~ division
}
pub trait T {
    fn m(x: u8) -> u8 {
        bad_default(1);
        bad_default(x)
    }
}

fn bad_closure_contract(x: u8) -> u8 {
    1 / x //~ division
}
pub fn calls_closure_contract(x: u8) -> u8 {
    bad_closure_contract(1);
    let f = #[requires(x@ > 0)]
    |x: u8| bad_closure_contract(x);
    f(x) //~ precondition
}

fn ok_asserts(n: u8, limit: u8) -> u8 {
    assert!(n <= limit);
    limit - n
}
pub fn calls_asserts(n: u8, other: u8) -> u8 {
    assert!(other > 0); //~ assertion
    ok_asserts(n / 2, n)
}

fn bad_asserts(n: u8, limit: u8) {
    assert!(n < limit); //~ assertion
}
pub fn calls_bad_asserts(n: u8) {
    bad_asserts(n / 2, n)
}

pub enum Token {
    Number(u8),
    Plus,
}
fn ok_number(token: &Token) -> u8 {
    let Token::Number(n) = token else { unreachable!() };
    *n
}
pub fn calls_number(token: &Token) -> u8 {
    if matches!(token, Token::Plus) { 0 } else { ok_number(token) }
}

#[cfg_attr(portent, may_panic(i@ >= 2))]
pub fn need_not_panic(i: usize) {}

fn bad_after_a_panic_that_is_only_allowed(i: usize) -> u8 {
    [1, 2][i] //~ bounds
}
pub fn goes_on_after_the_call(i: usize) -> u8 {
    need_not_panic(i); //~ panic
    bad_after_a_panic_that_is_only_allowed(i)
}

fn bad_after_an_erased_panic(i: usize) -> u8 {
    [1, 2][i] //~ bounds
}
pub fn goes_on_after_ghost_code(i: usize) -> u8 {
    ghost! { assert!(i < 2) }; //~ assertion
    bad_after_an_erased_panic(i)
}

fn bad_after_a_panic_on_another_thread(i: usize) -> u8 {
    [1, 2][i] //~ bounds
}
pub fn goes_on_after_spawning(i: usize) -> u8 {
    std::thread::spawn(move || assert!(i < 2)); //~ assertion
    bad_after_a_panic_on_another_thread(i)
}
