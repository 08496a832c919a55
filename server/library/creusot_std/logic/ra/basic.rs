//! The algebras that others are built from: agreement, exclusion, numbers and lattices.

use super::update::{LocalUpdate, Update};
use super::{RA, UnitRA, laws_by_definition};
use creusot_std::logic::real::PositiveReal;

macro_rules! algebra {
    ([$($generics:tt)*] $type:ty, |$a:ident, $b:ident| op: $op:expr, incl: $incl:expr, core: $core:expr) => {
        impl<$($generics)*> RA for $type {
            #[logic(open)]
            fn op(self, $b: Self) -> Option<Self> {
                let $a = self;
                $op
            }

            #[logic(open, inline)]
            fn incl(self, $b: Self) -> bool {
                let $a = self;
                $incl
            }

            #[logic(open, inline)]
            fn core(self) -> Option<Self> {
                let $a = self;
                $core
            }

            laws_by_definition!();
        }
    };
}
pub(crate) use algebra;

/// Any number of copies may be owned, and all are equal.
pub struct Ag<T>(pub T);

algebra!([T] Ag<T>, |a, b| op: if a == b { Some(a) } else { None }, incl: a == b, core: Some(a));

/// At most one is ever owned.
pub struct Excl<T>(pub T);

algebra!([T] Excl<T>, |a, b| op: None, incl: false, core: None);

/// Nothing fits with an exclusive piece, so it may become any other.
pub struct ExclUpdate<T>(pub Snapshot<T>);

impl<T> Update<Excl<T>> for ExclUpdate<T> {
    type Choice = ();

    #[logic(open, inline)]
    fn premise(self, from: Excl<T>) -> bool {
        true
    }

    #[logic(open, inline)]
    fn update(self, from: Excl<T>, choice: ()) -> Excl<T> {
        Excl(*self.0)
    }
}

algebra!([] Int, |a, b| op: Some(a + b), incl: true, core: Some(0));

impl UnitRA for Int {
    #[logic(open, inline)]
    fn unit() -> Self {
        0
    }

    laws_by_definition!(unit);
}

/// Adds the same amount to the whole and to a fragment.
impl LocalUpdate<Int> for Int {
    #[logic(open, inline)]
    fn premise(self, whole: Int, fragment: Int) -> bool {
        true
    }

    #[logic(open, inline)]
    fn update(self, whole: Int, fragment: Int) -> (Int, Int) {
        (self + whole, self + fragment)
    }
}

algebra!([] PositiveReal, |a, b| op: Some(a + b), incl: a < b, core: None);

/// An order in which any two elements have a least upper bound. Owning an element is knowing a lower bound.
pub trait SemiLattice: PartialOrdLogic + Sized {
    #[logic]
    #[ensures(self <= result && other <= result)]
    #[ensures(forall<bound: Self> self <= bound && other <= bound ==> result <= bound)]
    fn join(self, other: Self) -> Self;
}

algebra!([T: SemiLattice] T, |a, b| op: Some(a.join(b)), incl: a <= b, core: Some(a));
