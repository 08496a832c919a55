//! Type invariants.

use std::ops::{Deref, DerefMut};

pub trait Invariant {
    #[logic(prophetic)]
    fn invariant(self) -> bool;
}

/// The whole invariant of a value: its own `invariant`, and those of its parts.
#[logic(prophetic)]
#[builtin("inv")]
pub fn inv<T: ?Sized>(value: T) -> bool;

/// Lets contracts write `x.invariant()` and `x.resolve()` for the types whose `inv` and `resolve` are built in.
macro_rules! built_in {
    ($([$($generics:tt)*] $type:ty,)+) => {$(
        impl<$($generics)*> Invariant for $type {
            #[logic(open, prophetic, inline)]
            fn invariant(self) -> bool { inv(self) }
        }

        impl<$($generics)*> Resolve for $type {
            #[logic(open, prophetic, inline)]
            fn resolve(self) -> bool { resolve(self) }
        }
    )+};
}

built_in! {
    [T: ?Sized] &T,
    [T: ?Sized] &mut T,
    [T: ?Sized] Box<T>,
    [T: ?Sized] Ghost<T>,
    [T] [T],
    [T, const N: usize] [T; N],
    [T] Vec<T>,
    [T] Seq<T>,
}

/// An invariant that some value meets.
pub trait InhabitedInvariant: Invariant + Sized {
    #[logic]
    #[ensures(result.invariant())]
    fn inhabits() -> Self;
}

/// The values of `T` that meet its invariant, in logic as well as in programs.
#[opaque]
pub struct Subset<T: InhabitedInvariant>(T);

impl<T: InhabitedInvariant> Subset<T> {
    #[logic]
    #[ensures(result.invariant() && Self::enclose(result) == self)]
    pub fn inner(self) -> T;

    /// The inverse of `inner`, which makes that injective.
    #[logic]
    fn enclose(value: T) -> Self;

    #[logic]
    #[requires(value.invariant())]
    #[ensures(result.inner() == value)]
    pub fn new_logic(value: T) -> Self;

    #[logic]
    #[requires(self.inner() == other.inner())]
    #[ensures(self == other)]
    pub fn inner_inj(self, other: Self);

    #[check(ghost)]
    #[ensures(result == Self::new_logic(value) && result.inner() == value)]
    pub fn new(value: T) -> Self;

    #[check(ghost)]
    #[ensures(result == self.inner())]
    pub fn into_inner(self) -> T;
}

impl<T: InhabitedInvariant> Deref for Subset<T> {
    type Target = T;

    #[check(ghost)]
    #[ensures(*result == self.inner())]
    fn deref(&self) -> &T;
}

impl<T: InhabitedInvariant> DerefMut for Subset<T> {
    #[check(ghost)]
    #[ensures(*result == self.inner() && ^result == (^self).inner())]
    fn deref_mut(&mut self) -> &mut T;
}

impl<T: InhabitedInvariant + Clone> Clone for Subset<T> {
    #[ensures(T::clone.postcondition((&self.inner(),), result.inner()))]
    fn clone(&self) -> Self;
}

impl<T: InhabitedInvariant + Copy> Copy for Subset<T> {}
impl<T: InhabitedInvariant + PartialEq> PartialEq for Subset<T> {}
impl<T: InhabitedInvariant + Eq> Eq for Subset<T> {}

impl<T: InhabitedInvariant + DeepModel> DeepModel for Subset<T> {
    type DeepModelTy = T::DeepModelTy;

    #[logic(open, inline)]
    fn deep_model(self) -> T::DeepModelTy {
        self.inner().deep_model()
    }
}

impl<T: InhabitedInvariant> Resolve for Subset<T> {
    #[logic(open, prophetic, inline)]
    fn resolve(self) -> bool {
        resolve(self.inner())
    }
}
