// A summary that every sampled run bears out is still not taken without a proof.
// portent: proofs
use creusot_std::prelude::*;

// No run on small inputs reaches the case in which the guess is false.
fn nearly_zero(n: u64) -> u64 {
    if n == 0 {
        0
    } else if n % 1_000_003 == 999_331 && n / 7 > 400_000 {
        1
    } else {
        nearly_zero(n - 1)
    }
}

#[ensures(result@ == 0)] //~ postcondition
pub fn is_not_misled_by_samples(n: u64) -> u64 {
    nearly_zero(n)
}

// The helper's false assertion is erased, so it does return 1.
fn overclaims(n: u64) -> u64 {
    if n == 0 {
        return 0;
    }
    let rare = n % 1_000_003 == 999_331 && n / 7 > 400_000;
    proof_assert!(!rare); //~ assertion
    if rare { 1 } else { overclaims(n - 1) }
}

#[ensures(result@ == 0)] //~ postcondition
pub fn takes_no_assertion_on_trust(n: u64) -> u64 {
    overclaims(n)
}

fn panics_in_ghost_code(n: u64) -> u64 {
    if n == 0 {
        return 0;
    }
    let rare = n % 1_000_003 == 999_331 && n / 7 > 400_000;
    ghost! { assert!(!rare) }; //~ assertion
    if rare { 1 } else { panics_in_ghost_code(n - 1) }
}

#[ensures(result@ == 0)] //~ postcondition
pub fn takes_no_erased_panic_on_trust(n: u64) -> u64 {
    panics_in_ghost_code(n)
}

// Its twin would say `flips(n) == !flips(n)`.
fn flips(n: u8) -> bool {
    if n < 250 { true } else { !flips(n) }
}

#[ensures(result)] //~ postcondition
pub fn gets_no_twin_that_does_not_end(n: u8, other: u64) -> bool {
    flips(n % 200) && (other % 1_000_003 != 999_331 || nearly_zero(other) == 0)
}

#[cfg_attr(portent, may_panic(i@ >= 2))]
pub fn need_not_panic(i: usize) {}

fn goes_on(i: usize, n: u8) -> usize {
    need_not_panic(i); //~ panic
    if n == 0 { i } else { goes_on(i, n - 1) }
}

#[ensures(result@ < 2)] //~ postcondition
pub fn takes_no_allowed_panic_on_trust(i: usize) -> usize {
    goes_on(i, 1)
}
