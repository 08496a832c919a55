//! Contracts and invariants that speak of what cells hold.
// portent: no-infer
use creusot_std::prelude::*;
use creusot_std::std::cell::{borrows, content, strong_count};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[requires(content(cell)@ < 255)]
#[ensures(content(cell)@ == old(content(cell))@ + 1)]
pub fn ok_bump(cell: &Cell<u8>) {
    cell.set(cell.get() + 1);
}

#[ensures(content(cell) == old(content(cell)))] //~ postcondition
pub fn bad_is_not_left_alone(cell: &Cell<u8>) {
    cell.set(0);
}

pub fn ok_caller() {
    let (cell, other) = (Cell::new(1), Cell::new(7u8));
    ok_bump(&cell);
    ok_bump(&cell);
    assert!(cell.get() == 3 && other.get() == 7);
}

pub fn bad_caller(cell: &Cell<u8>) {
    ok_bump(cell); //~ precondition
}

pub fn bad_as_a_value(cell: Option<&Cell<u8>>) {
    cell.map(ok_bump); //~ precondition
}

#[requires(borrows(log) == 0)]
#[ensures(borrows(log) == 0 && content(log)@ == old(content(log))@.push_back(entry))]
pub fn ok_note(log: &RefCell<Vec<u8>>, entry: u8) {
    log.borrow_mut().push(entry);
}

pub fn bad_note_while_reading() {
    let log = RefCell::new(Vec::new());
    let _reader = log.borrow();
    ok_note(&log, 1); //~ precondition
}

#[ensures(result == n)]
pub fn ok_count(n: u8) -> u8 {
    let total = Cell::new(0);
    #[invariant(content(&total)@ == produced.len())]
    for _ in 0..n {
        total.set(total.get() + 1);
    }
    proof_assert!(*content(&total) == n);
    total.get()
}

#[ensures(*content(cell) == 1u8)] //~ postcondition
pub fn bad_argument_is_dropped_last<T>(cell: &Cell<u8>, _last: T) {
    cell.set(1);
}

#[ensures(strong_count(shared) == old(strong_count(shared)) + 1 && result == *shared)]
pub fn ok_share(shared: &Rc<u8>) -> Rc<u8> {
    shared.clone()
}
