// The attributes and paths of creusot-contracts 0.2 to 0.5.
extern crate creusot_contracts;
use creusot_contracts::{std::clone::Clone, std::*, *};

#[derive(Clone)]
pub struct Stack(pub Vec<u8>);

impl ShallowModel for Stack {
    type ShallowModelTy = Seq<u8>;

    #[logic]
    #[open]
    fn shallow_model(self) -> Self::ShallowModelTy {
        self.0.shallow_model()
    }
}

impl creusot_contracts::Default for Stack {
    #[predicate(prophetic)]
    #[open]
    fn is_default(self) -> bool {
        pearlite! { self@ == Seq::EMPTY }
    }
}

#[ensures(result.is_default())]
#[ensures(result@.push(1u8).len() == 1)]
pub fn empty() -> Stack {
    Stack(Vec::new())
}

#[ensures(result@ == Seq::EMPTY)] //~ postcondition
pub fn not_empty() -> Stack {
    Stack(vec![1])
}

mod hidden {
    use creusot_contracts::*;

    #[predicate]
    #[open]
    pub fn shown(x: Int) -> bool {
        x > 0
    }

    #[predicate]
    #[open(self)]
    pub fn kept(x: Int) -> bool {
        x > 0
    }

    #[logic]
    #[open]
    #[trusted]
    pub fn arbitrary() -> Int {
        absurd
    }
}

#[pure]
#[ensures(hidden::shown(1))]
pub fn open_bodies_are_seen() {}

#[terminates]
#[ensures(hidden::kept(1))] //~ postcondition
pub fn other_bodies_are_not() {}

pub trait Positive {
    #[logic]
    fn size(self) -> Int;

    #[law]
    #[ensures(x.size() > 0)]
    fn positive(x: Self);
}

#[ensures(x.size() >= 1)]
pub fn laws_apply<T: Positive>(x: T) {}

#[ensures(x.resolve())]
pub fn resolve_is_a_method(x: &mut u8) {}
