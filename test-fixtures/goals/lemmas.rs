// Lemmas, induction and laws.
use creusot_std::prelude::*;

mod hidden {
    use creusot_std::prelude::*;

    #[logic]
    pub fn double(n: Int) -> Int {
        n + n
    }

    #[logic]
    #[requires(n > 0)]
    #[ensures(double(n) > n)]
    pub fn grows(n: Int) {}
}
use hidden::{double, grows};

pub fn a_call_gives_the_instance() {
    proof_assert!(grows(3); double(3) > 3);
}

pub fn naming_gives_every_instance(n: u8) {
    snapshot!(grows);
    proof_assert!(double(n@ + 1) > n@);
}

pub fn nothing_comes_unasked() {
    proof_assert!(double(3) > 3); //~ assertion
}

pub fn an_instance_needs_its_precondition() {
    proof_assert!(grows(0); double(0) > 0); //~ assertion
}

#[logic]
#[ensures(double(n) > n)]
pub fn a_lemma_must_meet_preconditions(n: Int) {
    grows(n) //~ precondition
}

#[logic(open)]
#[variant(n)]
pub fn triangle(n: Int) -> Int {
    if n <= 0 { 0 } else { n + triangle(n - 1) }
}

#[logic]
#[variant(n)]
#[ensures(triangle(n) >= 0)]
pub fn by_induction(n: Int) {
    if n > 0 {
        by_induction(n - 1)
    }
}

#[logic]
#[variant(n)]
#[ensures(triangle(n) >= 0)]
pub fn by_strong_induction(n: Int) {
    pearlite! {
        let _ = forall<k> 0 <= k && k < n ==> { by_strong_induction(k); true };
    }
}

#[logic]
#[variant(n)]
#[ensures(false)]
pub fn not_from_larger_cases(n: Int) {
    pearlite! {
        let _ = forall<k> k > n ==> { not_from_larger_cases(k); true }; //~ variant
    }
}

#[logic]
#[variant(n)]
#[ensures(triangle(n) > 0)] //~ postcondition
pub fn not_without_a_base(n: Int) {
    if n > 0 {
        not_without_a_base(n - 1)
    }
}

#[logic]
#[ensures(n > 0)] //~ postcondition
pub fn an_assertion_holds_only_in_its_branch(n: Int) {
    if n > 0 {
        proof_assert!(n > 0)
    }
}

pub fn a_total_order_brings_its_laws<T: OrdLogic>(a: Snapshot<T>, b: Snapshot<T>) {
    proof_assert!(*a <= *b || *b < *a);
}

pub fn a_partial_order_does_not<T: PartialOrdLogic>(a: Snapshot<T>, b: Snapshot<T>) {
    proof_assert!(*a <= *b || *b < *a); //~ assertion
}

pub enum Empty {}

pub fn an_empty_type_has_values_in_logic() {
    proof_assert!(forall<x: Empty> match x {}); //~ assertion
}
