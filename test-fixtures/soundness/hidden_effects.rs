// Code that std runs although no bound and no type argument shows it, and that writes a cell.
// portent: no-infer
use std::cell::{Cell, Ref, RefCell};
use std::fmt::{self, Debug, Formatter};
use std::iter::{Flatten, Peekable};
use std::rc::Rc;

pub struct Alarm<'a>(&'a Cell<bool>);

impl Drop for Alarm<'_> {
    fn drop(&mut self) {
        self.0.set(true);
    }
}

impl Debug for Alarm<'_> {
    fn fmt(&self, _: &mut Formatter<'_>) -> fmt::Result {
        self.0.set(true);
        Ok(())
    }
}

pub fn a_peeked_item_is_dropped(rang: &Cell<bool>, alarms: Peekable<&mut std::vec::IntoIter<Alarm>>) {
    rang.set(false);
    drop(alarms);
    assert!(!rang.get()); //~ assertion
}

pub fn a_peeked_number_is_harmless(rang: &Cell<bool>, numbers: Peekable<&mut std::vec::IntoIter<u8>>) {
    rang.set(false);
    drop(numbers);
    assert!(!rang.get());
}

pub fn a_half_read_part_is_dropped(rang: &Cell<bool>, alarms: Flatten<&mut std::vec::IntoIter<Vec<Alarm>>>) {
    rang.set(false);
    drop(alarms);
    assert!(!rang.get()); //~ assertion
}

pub fn iterating_a_result_drops_its_error(rang: &Cell<bool>, outcome: Result<u8, Alarm>) {
    rang.set(false);
    let _items = outcome.into_iter();
    assert!(!rang.get()); //~ assertion
}

pub fn iterating_a_result_keeps_its_value(rang: &Cell<bool>, outcome: Result<Alarm, u8>) {
    rang.set(false);
    let _items = outcome.into_iter();
    assert!(!rang.get());
}

pub fn iterating_a_result_releases_a_guard() {
    let cell = RefCell::new(0);
    let outcome: Result<u8, Ref<i32>> = Err(cell.borrow());
    let _items = outcome.into_iter();
    assert!(cell.try_borrow_mut().is_err()); //~ assertion
}

pub fn debugging_formats(rang: &Cell<bool>, alarm: &Alarm) {
    rang.set(false);
    dbg!(1, alarm);
    assert!(!rang.get()); //~ assertion
}

pub fn debugging_a_number_is_harmless(rang: &Cell<bool>) {
    rang.set(false);
    let (one, two) = dbg!(1u8, dbg!(2u8));
    assert!(!rang.get() && one < two);
}

thread_local! {
    static RANG: Cell<bool> = Cell::new(false);
    static LATE: () = RANG.with(|rang| rang.set(true));
}

pub fn the_first_use_of_a_key_initialises_it(rang: &Cell<bool>) {
    rang.set(false);
    LATE.with(|_| ());
    assert!(!rang.get()); //~ assertion
}

pub fn an_initialiser_reaches_no_private_cell() {
    let rang = Cell::new(false);
    LATE.with(|_| ());
    assert!(!rang.get());
}

pub fn a_statement_drops_its_value() {
    let shared = Rc::new(0u8);
    shared.clone();
    assert!(Rc::strong_count(&shared) == 1);
    shared.clone();
    assert!(Rc::strong_count(&shared) == 2); //~ assertion
}

pub fn a_statement_drops_a_value_of_any_type<T>(rang: &Cell<bool>, value: T) {
    rang.set(false);
    value;
    assert!(!rang.get()); //~ assertion
}

pub fn a_jump_drops_the_operands_before_it(early: bool) {
    let shared = Rc::new(0u8);
    'pair: {
        let _pair = (shared.clone(), if early { break 'pair } else { 0u8 });
    }
    assert!(Rc::strong_count(&shared) == 1);
    assert!(!early); //~ assertion
}

pub fn a_round_drops_its_statements<T>(rang: &Cell<bool>, values: &mut Vec<T>) {
    rang.set(false);
    while !values.is_empty() {
        values.pop();
    }
    assert!(!rang.get()); //~ assertion
}
