// Section 2 of "Prophecies in practice": snapshots, strata, the identity of a borrow and final reborrows.
use creusot_std::prelude::*;

fn a_value_that_denies_its_own_future() {
    let mut lamp: Snapshot<bool> = snapshot!(false);
    let switch = &mut lamp;
    *switch = snapshot!(!*^switch); //~ prophetic
    proof_assert!(false);
}

fn equality_does_not_leak_the_future() {
    let mut lamp = snapshot!(true);
    let first = &mut lamp;
    let remembered = snapshot!(first);
    let second = &mut lamp;
    *second = snapshot!(second != *remembered);
    proof_assert!(false); //~ assertion
}

#[logic]
fn now(cell: &mut u8) -> u8 {
    *cell
}

#[logic(prophetic)]
fn unchanged(cell: &mut u8) -> bool {
    pearlite! { now(cell) == ^cell }
}

#[logic]
fn peeks(cell: &mut u8) -> bool {
    unchanged(cell) //~ prophetic
}

trait Observe {
    #[logic]
    fn observe(self) -> u8;
}

impl Observe for &mut u8 {
    #[logic(prophetic)]
    fn observe(self) -> u8 { //~ prophetic
        pearlite! { ^self }
    }
}

#[ensures(result == cell)]
fn same<T>(cell: &mut T) -> &mut T {
    cell
}

#[ensures(result == cell)]
fn same_by_reborrow<T>(cell: &mut T) -> &mut T {
    let again = &mut *cell;
    again
}

#[ensures(result == &mut pair.0)]
fn left<T>(pair: &mut (T, T)) -> &mut T {
    &mut (*pair).0
}

#[requires(pair.0 == pair.1)]
#[ensures(result == &mut pair.1)] //~ postcondition
fn fields_have_their_own_identities<T>(pair: &mut (T, T)) -> &mut T {
    &mut pair.0
}

fn a_reborrow_before_a_write_is_not_final(cell: &mut u8) {
    let whole = snapshot!(cell);
    let part = &mut *cell;
    let seen = snapshot!(part);
    let value = *part;
    *cell = value;
    proof_assert!(*seen == *whole); //~ assertion
}
