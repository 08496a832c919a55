// portent: strict
// In strict mode only what Creusot would prove is proved.
use creusot_std::prelude::*;

fn one() -> u8 {
    1
}

#[ensures(result@ == 1)] //~ postcondition
pub fn no_helper_is_seen_through() -> u8 {
    one()
}

#[cfg_attr(portent, transparent)]
fn following(n: u8) -> u8 {
    n + 1 //~ overflow
}

#[ensures(result)] //~ postcondition
pub fn no_loop_is_unrolled() -> bool {
    let mut seen = false;
    for _ in 0..2 {
        seen = true;
    }
    seen
}
