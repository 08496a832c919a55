//! `Clone`. The trait promises nothing, so generic contracts speak of `T::clone.postcondition`.

use std::num::Integer;

pub trait Clone: Sized {
    fn clone(&self) -> Self;

    #[ensures(Self::clone.postcondition((source,), ^self))]
    fn clone_from(&mut self, source: &Self) {
        *self = source.clone();
    }
}

/// Implements `Clone` for a type whose clones equal the original.
macro_rules! exact_clone {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> Clone for $type {
            #[check(ghost)]
            #[ensures(result == *self)]
            fn clone(&self) -> Self;
        }
    };
}
pub(crate) use exact_clone;

exact_clone!([T: Integer] T);
exact_clone!([] bool);
exact_clone!(['a, T: ?Sized] &'a T);
exact_clone!([T: ?Sized] *const T);
exact_clone!([T: ?Sized] *mut T);

/// Whether `copies` holds a clone of each element of `originals`.
#[logic(open, prophetic, inline)]
pub fn clones<T: Clone>(originals: Seq<T>, copies: Seq<T>) -> bool {
    pearlite! {
        copies.len() == originals.len()
            && forall<i> #[trigger(copies[i])] #[trigger(originals[i])]
                0 <= i && i < copies.len() ==> T::clone.postcondition((&originals[i],), copies[i])
    }
}

/// Whether `copy` is what filling a buffer with `value` may leave: `value` itself, or a clone.
#[logic(open, prophetic, inline)]
pub fn filled_with<T: Clone>(value: T, copy: T) -> bool {
    copy == value || T::clone.postcondition((&value,), copy)
}

/// A type whose clones are known to equal the original.
pub(crate) trait ExactlyCloned {}

impl<T: Integer> ExactlyCloned for T {}
impl ExactlyCloned for char {}
impl ExactlyCloned for bool {}
impl ExactlyCloned for String {}
impl<T: ?Sized> ExactlyCloned for &T {}
impl<T: ExactlyCloned> ExactlyCloned for std::cmp::Reverse<T> {}
impl<A: ExactlyCloned, B: ExactlyCloned> ExactlyCloned for (A, B) {}
impl<A: ExactlyCloned, B: ExactlyCloned, C: ExactlyCloned> ExactlyCloned for (A, B, C) {}
