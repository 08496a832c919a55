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

pub struct Nothing;

impl portent_std::linearizable::Model for Nothing {
    type State = ();
    type Answer = ();

    #[logic(open)]
    fn step(self, _: (), _: (), _: ()) -> bool {
        true
    }
}

impl portent_std::linearizable::Commit<Nothing> for Never { //~ E0046
    #[logic(open, prophetic)]
    fn allows(self, _: portent_std::linearizable::Object, _: Nothing) -> bool { //~ dependency
        true
    }

    #[logic(open, prophetic)]
    fn was_run(self, _: Nothing, _: ()) -> bool { //~ dependency
        false
    }
}
