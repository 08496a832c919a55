// Before edition 2024 temporaries live longer, and before 2021 closures capture more.
use creusot_std::prelude::*;

/// What follows its destructor is never reached, so a proof shows where that is thought to run.
pub struct Stop(pub u8);

impl Drop for Stop {
    #[ensures(false)]
    fn drop(&mut self) {
        loop {}
    }
}

#[requires(false)]
pub fn unreached() -> u8 {
    0
}

pub fn a_tail_keeps_its_temporaries() -> (u8, u8) {
    ({ Stop(1).0 }, unreached()) //~ precondition
}

pub fn so_does_if_let() -> u8 {
    if let 0 = Stop(1).0 { 0 } else { unreached() } //~ precondition
}

pub fn printing_does_not() -> ((), u8) {
    (println!("{}", Stop(1).0), unreached())
}

pub fn naming_a_variable_captures_it() -> u8 {
    {
        let stop = Stop(1);
        std::mem::forget(move || { let _ = stop; });
    }
    unreached() //~ precondition
}

#[macro_export]
macro_rules! block {
    ($value:expr) => {{ $value }};
}

#[macro_export]
macro_rules! unless_zero {
    ($value:expr, $otherwise:expr) => { if let 0 = $value { 0 } else { $otherwise } };
}

#[macro_export]
macro_rules! closure {
    ($value:expr) => { move || $value };
}
