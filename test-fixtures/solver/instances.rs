// True claims for which matching alone finds no instance, and arithmetic alone no proof.
use creusot_std::{logic::Mapping, prelude::*};

#[ensures((n@ * (n@ + 1)) % 2 == 0)]
pub fn consecutive(n: u32) {}

#[ensures((n@ * n@) % 4 <= 1)]
pub fn square(n: u32) {}

#[ensures((n@ * n@) % 3 == 1)] //~ postcondition
pub fn square_of_any(n: u32) {}

#[ensures(((a@ % 1009) * (b@ % 1009)) % 1009 == (a@ * b@) % 1009)]
pub fn reduced(a: u64, b: u64) {}

#[requires(m@ > 0)]
#[ensures(((a@ % m@) * (b@ % m@)) % m@ == (a@ * b@) % m@)]
pub fn reduced_by_any(a: u64, b: u64, m: u64) {}

#[ensures((a@ % 7) * (b@ % 7) == (a@ * b@) % 7)] //~ postcondition
pub fn not_reduced(a: u64, b: u64) {}

#[ensures(exists<k: Int> Some(a@ + 300) == Some(k * 256 + result@))]
pub fn wrapped(a: u8) -> u8 { a.wrapping_add(44) }

#[ensures(exists<k: Int> Some(a@ + 301) == Some(k * 256 + result@))] //~ postcondition
pub fn wrapped_elsewhere(a: u8) -> u8 { a.wrapping_add(44) }

#[requires(forall<v> 0 <= v && v < n@ ==> 0 <= place[v] && place[v] < items@.len() && items@[place[v]]@ == v)]
#[ensures(forall<v: u32> v < n ==> items@.contains(v))]
pub fn onto(items: &[u32], place: Snapshot<Mapping<Int, Int>>, n: u32) {}

#[requires(forall<v> 0 <= v && v < n@ ==> 0 <= place[v] && place[v] < items@.len() && items@[place[v]]@ == v)]
#[ensures(forall<v: u32> v <= n ==> items@.contains(v))] //~ postcondition
pub fn onto_more(items: &[u32], place: Snapshot<Mapping<Int, Int>>, n: u32) {}

#[requires(forall<i: u8> i < 4u8 ==> page[(start | i)@] == line[i@])]
#[ensures(at & !3u8 == start ==> page[at@] == line[(at & 3u8)@])]
#[bitwise_proof]
pub fn cached(page: Snapshot<Seq<u8>>, line: Snapshot<Seq<u8>>, start: u8, at: u8) {}

#[requires(forall<i: u8> i < 4u8 ==> page[(start | i)@] == line[i@])]
#[ensures(at & !7u8 == start ==> page[at@] == line[(at & 7u8)@])] //~ postcondition
#[bitwise_proof]
pub fn cached_further(page: Snapshot<Seq<u8>>, line: Snapshot<Seq<u8>>, start: u8, at: u8) {}

// Deeper than the first pass unfolds.
#[logic]
#[variant(n)]
fn triangle(n: Int) -> Int {
    if n <= 0 { 0 } else { n + triangle(n - 1) }
}

#[ensures(triangle(n@ + 4) == triangle(n@) + 4 * n@ + 10)]
pub fn four_more_rows(n: u32) {}

#[ensures(triangle(n@ + 4) == triangle(n@) + 4 * n@ + 9)] //~ postcondition
pub fn four_more_rows_less_one(n: u32) {}
