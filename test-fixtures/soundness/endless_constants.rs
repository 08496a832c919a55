// rustc runs the initialiser of an associated constant only if compiled code names it. One that never ends has no value.
use creusot_std::prelude::*;

#[ensures(false)]
const fn spin() -> u8 {
    loop {}
}

#[ensures(result == 3u8)]
const fn count() -> u8 {
    let mut i = 0;
    #[invariant(i <= 3u8)]
    while i < 3 {
        i += 1;
    }
    i
}

pub struct Table;

impl Table {
    const NEVER: u8 = spin();
    const COUNTED: u8 = count();
    const BOUNDED: u8 = {
        let mut i = 0u8;
        #[invariant(i <= 3u8)]
        #[variant(3u8 - i)]
        while i < 3 {
            i += 1;
        }
        i
    };
}

#[ensures(false)]
pub fn in_logic() {
    proof_assert!(Table::NEVER@ >= 0); //~ unsupported
}

#[ensures(false)]
pub fn in_ghost_code() {
    ghost! {
        let _never = Table::NEVER; //~ unsupported
    };
}

pub fn compiled() -> u8 {
    Table::COUNTED
}

pub fn with_values() {
    proof_assert!(Table::COUNTED == 3u8 && Table::BOUNDED == 3u8);
}
