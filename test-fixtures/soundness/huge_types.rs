// Logic can name a type that is too large for rustc, and whose size fits no `usize`.
use creusot_std::prelude::*;
use std::mem::SizedTypeProperties;

pub fn knows_the_empty_types() {
    proof_assert!(<[u64; 0]>::IS_ZST && !<[u64; usize::MAX]>::IS_ZST);
}

pub fn learns_nothing_more() {
    proof_assert!(!<[u64; usize::MAX]>::IS_ZST);
    proof_assert!(false); //~ assertion
}
