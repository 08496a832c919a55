// Attributes and literals that decide what a program computes. Each marked assertion panics when it is compiled.
#![allow(non_upper_case_globals)]
use creusot_std::prelude::*;

const BASE: u16 = 7;

#[cfg_attr(all(), repr(u16))]
pub enum Port { First = BASE, Last = !1 }

pub fn conditional_repr() {
    assert!(Port::First as u16 == 7 && Port::Last as i32 == 65534);
    assert!(Port::Last as i32 == -2); //~ assertion
}

#[derive(Copy)]
pub struct Ticket(pub bool);

impl Clone for Ticket {
    #[ensures(!result.0)]
    fn clone(&self) -> Self { Ticket(false) }
}

#[derive(std::clone::Clone)]
#[derive(Copy)]
pub struct CopyLater(pub Ticket);

#[derive(Copy)]
#[derive(std::clone::Clone)]
pub struct CopyFirst(pub Ticket);

pub fn order_of_derives() {
    assert!(CopyFirst(Ticket(true)).clone().0.0);
    assert!(!CopyLater(Ticket(true)).clone().0.0);
    assert!(CopyLater(Ticket(true)).clone().0.0); //~ assertion
}

// The variables of a derive are not the user's constants.
const self_0: u8 = 1;

#[derive(std::cmp::PartialEq)]
pub enum Slot { Empty, Full(u8) }

pub fn derive_beside_a_constant() {
    assert!(Slot::Full(2) == Slot::Full(2));
    assert!(Slot::Full(2) != Slot::Full(2)); //~ assertion
}

pub fn line_continuation() {
    // The second line starts with an em space, which is not skipped.
    let text = "x\
         y";
    assert!(text.len() == 5);
    assert!(text.len() == 2); //~ assertion
}

pub fn cfg_within_a_match(n: &mut u8) {
    match 0 { #![cfg(any())] _ => *n = 1 }; //~ unsupported
}

pub fn cfg_within_cfg_attr() -> u8 {
    (|#[cfg_attr(all(), cfg(any()))] a: u8, b: u8| b)(1) //~ unsupported
}
