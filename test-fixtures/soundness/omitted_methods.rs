// A method that an impl leaves out would keep the contract of its trait, with no body to prove it of.
use creusot_std::prelude::*;
use creusot_std::std::thread::JoinHandleExt;

pub struct Never;

impl JoinHandleExt<u8> for Never { //~ E0046
    #[logic(open, prophetic)]
    fn valid_result(self, _outcome: u8) -> bool { //~ dependency
        false
    }
}

#[ensures(false)]
pub fn joins() { //~ dependency
    Never.join_unwrap();
}
