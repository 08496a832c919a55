// A constant in a pattern matches one value. Taken for a variable, it would match them all.
use creusot_std::prelude::*;

pub mod declared {
    #[other::attribute] //~ unsupported
    const low: u8 = 1;

    pub fn nested(x: Option<u8>) { //~ unsupported
        match x {
            Some(low) => {}
            Some(_) => panic!(),
            None => {}
        }
    }
}

pub mod imported {
    use other::low;

    pub fn arm(x: u8) {
        match x {
            low => {} //~ unsupported
            _ => panic!(),
        }
    }

    pub fn variable(x: Option<u8>) -> u8 {
        match x {
            Some(low) => low,
            None => 0,
        }
    }
}

pub mod globbed {
    use other::*;

    pub fn arm(x: u8) {
        match x {
            low => {} //~ unsupported
            _ => panic!(),
        }
    }

    pub fn last_arm(x: u8) -> u8 {
        match x {
            0 => 1,
            low => low,
        }
    }
}

const FOUR: &&u8 = &&4;

#[ensures(result == (x == 4u8))]
pub fn through_two_references(x: u8) -> bool {
    match &&x {
        FOUR => true,
        _ => false,
    }
}
