// The library's algebras obey their laws, by their definitions, and a user's must too.
use creusot_std::logic::ra::agree::Ag;
use creusot_std::logic::ra::auth::Auth;
use creusot_std::logic::ra::excl::Excl;
use creusot_std::logic::ra::sum::Sum;
use creusot_std::logic::ra::{RA, UnitRA};
use creusot_std::logic::real::PositiveReal;
use creusot_std::prelude::*;

macro_rules! laws {
    ($name:ident, $type:ty) => {
        #[logic]
        #[ensures(a.op(b) == b.op(a))]
        #[ensures(forall<ab, bc> a.op(b) == Some(ab) && b.op(c) == Some(bc) ==> ab.op(c) == a.op(bc))]
        #[ensures(forall<bc> a.op(b) == None && b.op(c) == Some(bc) ==> a.op(bc) == None)]
        #[ensures(a.op(b) == Some(c) ==> a.incl(c))]
        #[ensures(forall<core> a.core() == Some(core) ==> core.op(a) == Some(a) && core.op(core) == Some(core))]
        pub fn $name(a: $type, b: $type, c: $type) {}
    };
}

laws!(agreement, Ag<u8>);
laws!(exclusion, Excl<u8>);
laws!(integers, Int);
laws!(fractions, PositiveReal);
laws!(options, Option<Ag<u8>>);
laws!(pairs, (Int, Ag<u8>));
laws!(sums, Sum<Int, Excl<u8>>);
laws!(authorities, Auth<Option<Ag<u8>>>);

#[logic]
#[ensures(a.op(a) != None)] //~ postcondition
pub fn one_authority_at_most(a: Auth<Option<Ag<u8>>>) {}

#[logic]
#[ensures(a.op(Option::<Excl<u8>>::unit()) == Some(a))]
#[ensures(a.op(a) != None)] //~ postcondition
pub fn one_exclusive_piece_at_most(a: Option<Excl<u8>>) {}

/// Subtraction is neither commutative nor associative.
pub struct Difference(pub Int);

impl RA for Difference {
    #[logic(open)]
    fn op(self, other: Self) -> Option<Self> {
        Some(Difference(self.0 - other.0))
    }

    #[logic(open)]
    fn incl(self, other: Self) -> bool {
        proof_assert!(self.op(Difference(self.0 - other.0)) == Some(other));
        true
    }

    #[logic(open)]
    fn core(self) -> Option<Self> {
        None
    }

    #[logic(law)]
    fn commutative(a: Self, b: Self) {} //~ postcondition

    #[logic]
    fn associative(a: Self, b: Self, c: Self) {} //~ postcondition

    #[logic]
    fn core_idemp(self) {}

    #[logic]
    fn core_is_maximal_idemp(self, copyable: Self) {} //~ postcondition
}
