// Attempts to prove something false by way of borrows. Each claim here is untrue of the running program.
use creusot_std::prelude::*;

pub struct Even(u32);

impl Invariant for Even {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.0@ % 2 == 0 }
    }
}

fn leaks_into_a_pointer(even: &mut Even) {
    even.0 = 1;
    let _address = even as *mut Even; //~ type-invariant
}

fn leaks_by_forgetting(even: &mut Even) {
    even.0 = 1;
    std::mem::forget(even); //~ type-invariant
}

fn leaks_in_a_tuple(even: &mut Even) {
    even.0 = 1;
    let _both = (even, 0u8); //~ type-invariant
}

fn leaks_in_an_array(even: &mut Even) {
    let cells = [even];
    cells[0].0 = 1; //~ type-invariant
}

fn leaks_by_being_overwritten<'a>(mut even: &'a mut Even, other: &'a mut Even) {
    even.0 = 1; //~ type-invariant
    even = other;
    even.0 = 2;
}

fn leaks_behind_another_borrow<'a>(slot: &mut &'a mut Even, other: &'a mut Even) {
    slot.0 = 1;
    *slot = other; //~ type-invariant
}

fn leaks_through_a_field(even: &mut Even) -> &mut u32 {
    &mut even.0 //~ type-invariant
}

fn leaks_from_a_closure(even: &mut Even) {
    let mut spoil = #[ensures(true)] || even.0 = 1;
    spoil(); //~ type-invariant
}

fn leaks_from_a_move_closure(even: &mut Even) {
    let mut spoil = move || even.0 = 1; //~ type-invariant
    spoil();
}

#[ensures(^cell == *cell)] //~ postcondition
fn forgetting_resolves_nothing(cell: &mut u8) {
    let again = &mut *cell;
    *again = 1;
    std::mem::forget(again);
}

#[ensures((^cell)@ == 1)] //~ postcondition
fn a_returned_borrow_is_still_open(cell: &mut u8) -> &mut u8 {
    *cell = 1;
    cell
}

#[ensures((^*slot)@ == (**slot)@)] //~ postcondition
fn an_inner_borrow_is_still_open(slot: &mut &mut u8) {
    let _seen = **slot;
}

#[ensures((^cell)@ == 1)] //~ postcondition
fn a_stored_borrow_is_still_open<'a>(cell: &'a mut u8, slot: &mut Option<&'a mut u8>) {
    *cell = 1;
    *slot = Some(cell);
}

fn a_shared_reborrow_freezes_nothing(cell: &mut u8) {
    *cell = 1;
    let seen = &*cell;
    let before = *seen;
    *cell = 2;
    proof_assert!(*cell == before); //~ assertion
}

#[requires(items@.len() == 2)]
fn a_two_phase_borrow_reads_the_present(items: &mut Vec<usize>) {
    items.push(items.len());
    assert!(items[2] == 2);
    proof_assert!(items@[2]@ == 3); //~ assertion
}

fn a_conditional_move(flag: bool) {
    let mut level = 0u8;
    let handle = &mut level;
    if flag {
        let moved = handle;
        *moved = 1;
    }
    proof_assert!(level == 0u8); //~ assertion
}

fn a_borrow_that_moves_on_in_a_loop(rounds: u8) {
    let (mut a, mut b) = (0u8, 0u8);
    let mut target = &mut a;
    let mut next = Some(&mut b);
    for _ in 0..rounds {
        *target = 1;
        if let Some(other) = next.take() {
            target = other;
        }
    }
    proof_assert!(b == 0u8); //~ assertion
}

fn a_loop_writes_through_a_nested_borrow(rounds: u8) {
    let mut level = 0u8;
    let mut inner = &mut level;
    let outer = &mut inner;
    for _ in 0..rounds {
        **outer = 1;
    }
    proof_assert!(level == 0u8); //~ assertion
}

fn a_loop_writes_through_a_closure(rounds: u8) {
    let mut level = 0u8;
    let mut raise = || level = 1;
    for _ in 0..rounds {
        raise();
    }
    proof_assert!(level == 0u8); //~ assertion
}

fn a_loop_swaps_a_slice<'a>(mut part: &'a mut [u8], rounds: u8) {
    let before = snapshot!(part@.len());
    for _ in 0..rounds {
        part = &mut [];
    }
    proof_assert!(part@.len() == *before); //~ assertion
}

fn a_guard_does_not_bind(mut maybe: Option<u8>) {
    match &mut maybe {
        Some(level) if *level > 3 => *level = 0,
        Some(level) => *level = 1,
        None => {}
    }
    proof_assert!(maybe != Some(1u8)); //~ assertion
}

#[requires(cells@.len() == 2)]
#[ensures(result == &mut cells[0])] //~ postcondition
fn elements_have_their_own_identities(cells: &mut [u8]) -> &mut u8 {
    &mut cells[1]
}

fn a_snapshot_of_a_lent_field(mut pair: (Snapshot<bool>, u8)) {
    let flag = &mut pair.0;
    *flag = snapshot!(!*pair.0); //~ frozen
}

fn a_snapshot_of_a_lender_through_a_call(mut flags: [Snapshot<bool>; 1]) {
    let flag = std::convert::identity(&mut flags[0]);
    *flag = snapshot!(!*flags[0]); //~ frozen
}

fn a_snapshot_from_a_closure(mut flag: Snapshot<bool>) {
    let lent = &mut flag;
    let deny = || snapshot!(!*flag); //~ frozen
    *lent = deny();
}

fn a_snapshot_of_a_reborrowed_borrow(flag: &mut Snapshot<bool>) {
    let again = &mut *flag;
    *again = snapshot!(!**flag); //~ frozen
}

fn a_snapshot_after_the_loan_is_killed<'a>(mut flag: &'a mut Snapshot<bool>, other: &'a mut Snapshot<bool>) {
    let again = &mut *flag;
    flag = other;
    *again = snapshot!(!**flag);
    proof_assert!(false); //~ assertion
}

fn a_snapshot_of_a_closure_that_holds_the_borrow(mut flag: Snapshot<bool>) {
    let mut set = |value: Snapshot<bool>| flag = value;
    set(snapshot!(!*flag)); //~ frozen
}

fn equal_borrows_share_a_future(flag: &mut Snapshot<bool>) {
    let whole = snapshot!(flag);
    let again = &mut *flag;
    *again = snapshot!(again != *whole);
    proof_assert!(false); //~ assertion
}

pub struct Twice<'a>(&'a mut u8);

impl Clone for Twice<'_> {
    fn clone(&self) -> Self { //~ dependency
        loop {}
    }
}

impl Copy for Twice<'_> {} //~ E0204

#[ensures(false)]
fn a_borrow_cannot_be_copied() { //~ dependency
    let mut level = 0;
    let first = Twice(&mut level);
    let second = first;
    *first.0 = 1;
    *second.0 = 2;
}

fn slices_cannot_be_swapped(a: &mut [u8], b: &mut [u8]) {
    std::mem::swap(a, b); //~ E0277
}
