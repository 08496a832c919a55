// Without std, a primitive type has only the methods of `core`, unless some dependency links std after all.
#![no_std]
use creusot_std::prelude::*;

pub trait Maths: Sized {
    #[ensures(result@ == 1)]
    fn ln(self) -> u8 {
        1
    }

    #[ensures(result@ == 1)]
    fn is_nan(self) -> u8 {
        1
    }
}

impl Maths for f64 {}

pub fn either_may_be_meant(x: f64) {
    let _ = x.ln(); //~ unsupported
}

pub fn named_in_full(x: f64) {
    assert!(Maths::ln(x) == 1);
}

pub fn core_comes_first(x: f64) -> bool {
    x.is_nan()
}
