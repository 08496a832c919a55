// `?` on a `ControlFlow`.
use creusot_std::prelude::*;
use std::ops::ControlFlow::{self, Break, Continue};

#[ensures(x@ > 3 ==> result == Break(x))]
pub fn leaves(x: u8) -> ControlFlow<u8, bool> {
    let small = if x > 3 { Break(x) } else { Continue(x) }?;
    Continue(small + 252 > 1)
}

#[ensures(result == Continue(()))] //~ postcondition
pub fn may_leave(step: ControlFlow<u8>) -> ControlFlow<u8> {
    step?;
    Continue(())
}
