//! Invariants about what cells hold are inferred like any others.
use creusot_std::prelude::*;
use creusot_std::std::cell::borrows;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub fn ok_counts(n: u32) {
    let c = Cell::new(0u32);
    for _ in 0..n {
        c.set(c.get() + 1);
    }
    assert!(c.get() == n);
}

pub fn ok_fills_through_a_clone(n: usize) {
    let list = Rc::new(RefCell::new(Vec::new()));
    let alias = Rc::clone(&list);
    for i in 0..n {
        alias.borrow_mut().push(i);
    }
    assert!(list.borrow().len() == n);
}

pub struct Log {
    lines: RefCell<Vec<u8>>,
}

#[requires(borrows(&log.lines) == 0)]
pub fn ok_appends_to_an_argument(log: &Log, n: usize) {
    let start = log.lines.borrow().len();
    let mut i = 0;
    while i < n {
        log.lines.borrow_mut().push(0);
        i += 1;
    }
    assert!(log.lines.borrow().len() - start == n);
}

/// Every sample has two cells, and so suggests that `a` counts the rounds.
pub fn bad_may_be_one_cell(a: &Cell<u32>, b: &Cell<u32>, n: u8) {
    a.set(0);
    for _ in 0..n {
        a.set(a.get().saturating_add(1));
        b.set(0);
    }
    assert!(a.get() == n as u32); //~ assertion
}
