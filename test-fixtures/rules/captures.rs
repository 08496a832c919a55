// A closure captures the places that it uses, as weakly as it can.
use creusot_std::prelude::*;

fn fields_are_captured_apart() {
    let mut pair = (1u8, 2u8);
    let mut set = #[ensures(pair.0 == 5u8)] || pair.0 = 5;
    pair.1 = 6;
    set();
    assert!(pair.0 == 5 && pair.1 == 6);
}

fn a_captured_field_is_borrowed() {
    let mut pair = (1u8, 2u8);
    let mut set = || pair.0 = 5;
    pair.0 = 6; //~ E0506
    set();
}

fn a_move_closure_has_its_own_copy() {
    let mut count = 1u8;
    let mut set = move || count = 5;
    set();
    assert!(count == 1);
}

fn a_plain_closure_has_not() {
    let mut count = 1u8;
    let mut set = || count = 5;
    set();
    proof_assert!(count == 1u8); //~ assertion
}

fn writes_through_a_captured_borrow(cell: &mut u8) {
    let mut set = #[ensures(*cell == 5u8)] || *cell = 5;
    set();
    assert!(*cell == 5);
}

fn moving_out_makes_it_run_once(boxed: Box<u8>) {
    let give = || boxed;
    give();
    give(); //~ E0382
}

fn logic_alone_takes_nothing(boxed: Box<u8>) -> Box<u8> {
    let get = #[ensures(*boxed == *boxed)] move || 1u8;
    get();
    boxed
}
