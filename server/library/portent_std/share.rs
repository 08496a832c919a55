//! Fractional permissions: any share of a ghost value may read it, and only the whole may change it.

use creusot_std::logic::Id;
use creusot_std::logic::real::Real;
use std::marker::PhantomData;

/// The shares with one `id` have one value, and their fractions add up to 1 at most.
#[opaque]
pub struct Share<T>(PhantomData<*mut T>);

// As for `Arc`: several threads read the value, and any of them may end up with it.
#[trusted]
unsafe impl<T: Send + Sync> Send for Share<T> {}
#[trusted]
unsafe impl<T: Send + Sync> Sync for Share<T> {}

impl<T> Share<T> {
    #[logic(opaque)]
    pub fn id(self) -> Id {
        dead
    }

    #[logic(opaque)]
    pub fn val(self) -> T {
        dead
    }

    #[logic(opaque)]
    pub fn fraction(self) -> Real {
        dead
    }

    /// Whether `other` is a share of the same value, of this size.
    #[logic(open, inline)]
    pub fn is_like(self, other: Self, fraction: Real) -> bool {
        other.id() == self.id() && other.val() == self.val() && other.fraction() == fraction
    }

    #[check(ghost)]
    #[ensures(result.val() == value && result.fraction() == Real::from_int(1))]
    pub fn new(value: T) -> Self;

    #[check(ghost)]
    #[ensures(*result == self.val())]
    pub fn get(&self) -> &T;

    #[check(ghost)]
    #[requires(self.fraction() == Real::from_int(1))]
    #[ensures(*result == self.val() && (^self).val() == ^result)]
    #[ensures((^self).id() == self.id() && (^self).fraction() == self.fraction())]
    pub fn get_mut(&mut self) -> &mut T;

    #[check(ghost)]
    #[requires(other.id() == self.id())]
    #[ensures(other.val() == self.val())]
    pub fn agrees_with(&self, other: &Self);

    #[check(ghost)]
    #[requires(Real::from_int(0) < *fraction && *fraction < self.fraction())]
    #[ensures(self.is_like(result, *fraction) && self.is_like(^self, self.fraction() - *fraction))]
    pub fn split_off(&mut self, fraction: Snapshot<Real>) -> Self;

    #[check(ghost)]
    #[requires(other.id() == self.id())]
    #[ensures(other.val() == self.val() && self.is_like(^self, self.fraction() + other.fraction()))]
    #[ensures((^self).fraction() <= Real::from_int(1))]
    pub fn join(&mut self, other: Self);
}
