//! A loop that only writes through a `Ghost<&mut T>` keeps its final value. One that may replace the borrow does not.
// portent: no-infer
use creusot_std::prelude::*;

#[ensures(^*count == 3u8)]
pub fn writes_through(mut count: Ghost<&mut u8>, rounds: u8) {
    for _ in 0..rounds {
        ghost!(**count = 1);
    }
    ghost!(**count = 3);
}

#[ensures((^*pair).1 == pair.1)]
#[ensures((^*pair).0 == pair.0)] //~ postcondition
pub fn writes_one_field(mut pair: Ghost<&mut (u8, u8)>, rounds: u8) {
    for _ in 0..rounds {
        ghost!(pair.0 = 1);
    }
}

#[ensures(^*count == 3u8)] //~ postcondition
pub fn swaps<'a>(mut count: Ghost<&'a mut u8>, mut other: Ghost<&'a mut u8>, rounds: u8) {
    for _ in 0..rounds {
        ghost!(std::mem::swap(&mut *count, &mut *other));
    }
    ghost!(**count = 3);
}

#[ensures(*result.0 == 0u8)] //~ postcondition
pub fn writes_to_either(first: bool, rounds: u8) -> (Ghost<u8>, Ghost<u8>) {
    let (mut left, mut right) = (ghost!(0u8), ghost!(0u8));
    for _ in 0..rounds {
        ghost!(*(if first { &mut *left } else { &mut *right }) = 1);
    }
    (left, right)
}

#[ensures(**result == 0u8)] //~ postcondition
pub fn writes_within(rounds: u8) -> Ghost<Ghost<u8>> {
    let mut nested = ghost!(Ghost::new(0u8));
    for _ in 0..rounds {
        ghost!(**nested = 1);
    }
    nested
}
