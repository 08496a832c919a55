// What a macro writes follows the edition of the macro's crate.
use old::{Stop, unreached};

pub fn a_block_of_this_edition() -> (u8, u8) {
    ({ Stop(1).0 }, unreached())
}

pub fn a_block_of_an_older_one() -> (u8, u8) {
    (old::block!(Stop(1).0), unreached()) //~ precondition
}

pub fn an_if_let_of_this_edition() -> u8 {
    if let 0 = Stop(1).0 { 0 } else { unreached() }
}

pub fn an_if_let_of_an_older_one() -> u8 {
    old::unless_zero!(Stop(1).0, unreached()) //~ precondition
}

pub fn a_closure_of_this_edition() -> u8 {
    {
        let pair = (1u8, Stop(1));
        std::mem::forget(move || pair.0);
    }
    unreached()
}

pub fn a_closure_of_an_older_one() -> u8 {
    {
        let pair = (1u8, Stop(1));
        std::mem::forget(old::closure!(pair.0));
    }
    unreached() //~ precondition
}
