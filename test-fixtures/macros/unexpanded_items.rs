// A macro that cannot be expanded may define functions, and nothing would check them.
use creusot_std::prelude::*;

other::handlers! { fn crash() { panic!() } } //~ unsupported

#[trusted]
mod taken_on_trust {
    other::handlers! { fn crash() { panic!() } }
}

pub fn unaffected() {}
