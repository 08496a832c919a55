//! Resource algebras: things that can be owned in pieces. `op` puts two pieces together, where they fit.

pub mod auth;
mod basic;
mod compound;
pub mod fmap;
pub mod update;
pub mod view;

pub mod agree {
    pub use super::basic::Ag;
}

pub mod excl {
    pub use super::basic::{Excl, ExclUpdate};
}

pub mod lattice {
    pub use super::basic::SemiLattice;
}

pub mod option {
    pub use super::compound::{OptionLocalUpdate, OptionUpdate};
}

pub mod sum {
    pub use super::compound::{Sum, SumLocalUpdateL, SumLocalUpdateR, SumUpdateL, SumUpdateR};
}

use creusot_std::logic::Set;

/// The members without a body are what a user's algebra must define or prove.
pub trait RA: Sized {
    #[logic]
    fn op(self, other: Self) -> Option<Self>;

    /// Whether `other` is this piece and some more.
    #[logic]
    #[ensures(result == (exists<rest: Self> self.op(rest) == Some(other)))]
    fn incl(self, other: Self) -> bool;

    /// The largest part that can be copied.
    #[logic]
    fn core(self) -> Option<Self>;

    #[logic(law)]
    #[ensures(#[trigger(a.op(b))] a.op(b) == b.op(a))]
    fn commutative(a: Self, b: Self);

    #[logic]
    #[ensures(extend(a.op(b), c) == match b.op(c) { Some(tail) => a.op(tail), None => None })]
    fn associative(a: Self, b: Self, c: Self);

    #[logic]
    #[requires(self.core() != None)]
    #[ensures(absorbs(self.core().unwrap_logic(), self.core().unwrap_logic()))]
    #[ensures(absorbs(self, self.core().unwrap_logic()))]
    fn core_idemp(self);

    #[logic]
    #[requires(absorbs(copyable, copyable) && absorbs(self, copyable))]
    #[ensures(self.core() != None && copyable.incl(self.core().unwrap_logic()))]
    fn core_is_maximal_idemp(self, copyable: Self);

    #[logic(open, inline)]
    #[ensures(result == (self == other))]
    fn eq(self, other: Self) -> bool {
        self == other
    }

    #[logic(open, inline, sealed)]
    fn incl_eq(self, other: Self) -> bool {
        self == other || self.incl(other)
    }

    /// Whether `a` and `b` can both be taken out of `whole`.
    #[logic(open, inline, sealed)]
    fn incl_eq_op(a: Self, b: Self, whole: Self) -> bool {
        a.op(b) != None && a.op(b).unwrap_logic().incl_eq(whole)
    }

    /// What is left when `part` is taken out.
    #[logic(opaque)]
    #[requires(part.incl(self))]
    #[ensures(part.op(result) == Some(self))]
    fn factor(self, part: Self) -> Self {
        dead
    }

    /// Whether whatever fits with this piece fits with `next`.
    #[logic(open, sealed)]
    fn update(self, next: Self) -> bool {
        pearlite! { forall<frame: Self> next.op(frame) == None ==> self.op(frame) == None }
    }

    #[logic(open, sealed)]
    fn update_nondet(self, choices: Set<Self>) -> bool {
        pearlite! {
            forall<frame: Self> self.op(frame) == None || exists<next: Self> next.op(frame) != None && choices.contains(next)
        }
    }

    #[logic(opaque)]
    #[ensures(result == (forall<a: Self, b: Self> self.op(a) == self.op(b) && self.op(a) != None ==> a == b))]
    fn cancelable(self) -> bool {
        dead
    }

    #[logic(law)]
    #[requires(self.op(other) == Some(whole))]
    #[ensures(#[trigger(self.op(other), self.incl(whole))] self.incl(whole))]
    fn incl_op(self, other: Self, whole: Self) {}

    #[logic(law)]
    #[requires(a.incl(b) && b.incl(c))]
    #[ensures(#[trigger(a.incl(b), b.incl(c))] a.incl(c))]
    fn incl_transitive(a: Self, b: Self, c: Self) {
        Self::associative(a, b.factor(a), c.factor(b))
    }

    #[logic(law)]
    #[requires(a.op(b) == None && b.op(c) == Some(bc))]
    #[ensures(#[trigger(b.op(c), a.op(bc))] a.op(bc) == None)]
    fn associative_none(a: Self, b: Self, c: Self, bc: Self) {
        Self::associative(a, b, c)
    }

    #[logic(law)]
    #[requires(a.op(b) == Some(ab) && b.op(c) == Some(bc))]
    #[ensures(#[trigger(a.op(b), b.op(c), a.op(bc), ab.op(c))] a.op(bc) == ab.op(c))]
    fn associative_some(a: Self, b: Self, c: Self, ab: Self, bc: Self) {
        Self::associative(a, b, c)
    }
}

#[logic(open, inline)]
fn extend<R: RA>(pieces: Option<R>, more: R) -> Option<R> {
    match pieces {
        Some(piece) => piece.op(more),
        None => None,
    }
}

/// Whether adding `part` to `whole` changes nothing.
#[logic(open, inline)]
fn absorbs<R: RA>(whole: R, part: R) -> bool {
    part.op(whole) == Some(whole)
}

/// An algebra with an empty piece.
pub trait UnitRA: RA {
    #[logic]
    #[ensures(forall<piece: Self> #[trigger(piece.op(result))] piece.op(result) == Some(piece))]
    fn unit() -> Self;

    #[logic(open)]
    #[ensures(self.core() == Some(result))]
    fn core_total(self) -> Self {
        match self.core() {
            Some(copyable) => copyable,
            // No piece gets here: each absorbs the empty one, and so has a core.
            None => {
                let empty = Self::unit();
                self.core_is_maximal_idemp(empty);
                empty
            }
        }
    }

    #[logic]
    #[ensures(absorbs(self.core_total(), self.core_total()))]
    #[ensures(absorbs(self, self.core_total()))]
    fn core_total_idemp(self);

    #[logic(law)]
    #[ensures(forall<piece: Self> #[trigger(piece.incl(piece))] piece.incl(piece))]
    fn incl_refl() {
        proof_assert!(forall<piece: Self> piece.op(Self::unit()) == Some(piece))
    }

    #[logic(law)]
    #[ensures(Self::unit().core_total() == Self::unit())]
    fn unit_core() {
        Self::unit().core_idemp()
    }
}

/// Where `op` and `incl` are defined in full, the laws follow from the definitions and would only slow the solver.
/// Declared as lemmas, they are loaded only when named.
macro_rules! laws_by_definition {
    () => {
        #[logic]
        fn commutative(a: Self, b: Self);
        #[logic]
        fn incl_op(self, other: Self, whole: Self);
        #[logic]
        fn incl_transitive(a: Self, b: Self, c: Self);
        #[logic]
        fn associative_none(a: Self, b: Self, c: Self, bc: Self);
        #[logic]
        fn associative_some(a: Self, b: Self, c: Self, ab: Self, bc: Self);
    };
    (unit) => {
        #[logic]
        fn incl_refl();
        #[logic]
        fn unit_core();
    };
}
pub(crate) use laws_by_definition;
