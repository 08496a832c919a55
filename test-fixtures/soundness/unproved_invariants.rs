// Invariants that the library takes for granted of what it holds, where nothing has proved them.
use creusot_std::invariant::{InhabitedInvariant, Subset};
use creusot_std::prelude::*;
use std::rc::Rc;

pub trait Shape {}
pub trait Plain {}
impl Shape for u8 {}
impl Plain for u8 {}

impl Invariant for dyn Shape {
    #[logic(open)]
    fn invariant(self) -> bool {
        false
    }
}

pub fn shares_an_object() {
    let _shared: Rc<dyn Plain> = Rc::new(1u8);
}

#[ensures(false)]
pub fn shares_an_invalid_object() {
    let shared: Rc<dyn Shape> = Rc::new(1u8); //~ unsupported
    let _object = &*shared;
}

pub struct EndsTrue<'a>(pub Option<&'a mut bool>);

impl Invariant for EndsTrue<'_> {
    #[logic(open, prophetic)]
    fn invariant(self) -> bool {
        pearlite! { match self.0 { Some(flag) => ^flag, None => true } }
    }
}

impl InhabitedInvariant for EndsTrue<'_> { //~ unsupported
    #[logic]
    #[ensures(result.invariant())]
    fn inhabits() -> Self { //~ unsupported
        EndsTrue(None)
    }
}

// It would be `^flag`, which a snapshot could then contradict.
#[logic]
pub fn foretells(flag: &mut bool) -> bool { //~ unsupported
    pearlite! { exists<member: Subset<EndsTrue>> member.inner().0 == Some(flag) }
}
