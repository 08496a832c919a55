// A function with `#[erasure(f)]` is `f` once its ghost code is gone.
use creusot_std::prelude::*;

fn halve(n: u8) -> u8 {
    n / 2
}

fn quarter(n: u8) -> u8 {
    halve(halve(n))
}

#[erasure(halve)]
#[ensures(result.0@ == n@ / 2)]
fn halve_with_a_witness(n: u8, _witness: Ghost<u8>) -> (u8, Ghost<u8>) {
    let half = n / 2;
    (half, ghost!(n))
}

#[erasure(quarter)]
#[ensures(result@ == n@ / 4)]
fn quarter_with_a_proof(n: u8) -> u8 {
    let (half, witness) = halve_with_a_witness(n, ghost!(0));
    proof_assert!(half@ == n@ / 2);
    halve_with_a_witness(half, witness).0
}

#[erasure(quarter)]
fn skips_a_call(n: u8) -> u8 {
    halve(n) //~ erasure
}

#[erasure(halve)]
fn other_constant(n: u8) -> u8 {
    n / 3 //~ erasure
}

fn drain(mut n: u8) {
    while n > 0 {
        n -= 1;
    }
}

#[erasure(drain)]
fn drain_and_count(mut n: u8) {
    let mut rounds = snapshot!(0);
    #[invariant(*rounds >= 0)]
    while n > 0 {
        n -= 1;
        rounds = snapshot!(*rounds + 1);
    }
}

#[erasure(drain)]
fn drains_less(mut n: u8) {
    while n > 1 { //~ erasure
        n -= 1;
    }
}

#[erasure(_)] //~ erasure
fn is_not_nothing(n: &mut u8) {
    *n = 0;
}
