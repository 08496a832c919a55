// Open bodies name only what their readers can see, and opaque types and functions have no inside.
use creusot_std::prelude::*;

pub mod account {
    use creusot_std::prelude::*;

    pub struct Account {
        pub limit: u32,
        balance: u32,
    }

    #[logic]
    fn fee() -> Int {
        2
    }

    impl Account {
        #[logic(open)]
        pub fn allowed(self) -> u32 {
            proof_assert!(fee() == 2);
            self.limit
        }

        #[logic]
        pub fn held(self) -> u32 {
            self.balance
        }

        #[logic(open)]
        pub fn shows_a_private_field(self) -> u32 {
            self.balance //~ opacity
        }

        #[logic(open(crate))]
        pub fn shows_a_private_function(self) -> Int {
            fee() //~ opacity
        }
    }

    #[logic]
    pub fn closed() -> Int {
        4
    }

    #[ensures(closed() == 4)]
    fn seen_from_inside() {}
}

#[ensures(account::closed() == 4)] //~ postcondition
fn not_seen_from_outside() {}

#[opaque]
pub struct Handle(u32);

#[trusted]
fn open_handle() -> Handle {
    Handle(3)
}

fn builds_an_opaque_type() -> Handle {
    Handle(3) //~ opacity
}

fn reads_an_opaque_type(handle: Handle) -> u32 {
    handle.0 //~ opacity
}

fn unpacks_an_opaque_type(Handle(_number): Handle) {} //~ opacity

#[logic(opaque)]
fn unknown() -> Int {
    dead
}

#[ensures(unknown() == 0)] //~ postcondition
fn nothing_is_known_of_it() {}

#[logic(opaque)]
#[ensures(result > result)] //~ postcondition
fn dead_proves_nothing() -> Int {
    dead
}

#[logic]
fn dead_in_sight() -> Int {
    dead //~ opacity
}

// Rust shows the value of a constant, whatever it is computed from.
const HALF: u8 = 4;
pub const WHOLE: u8 = HALF * 2;

#[ensures(result@ == 8)]
pub fn whole() -> u8 {
    WHOLE
}
