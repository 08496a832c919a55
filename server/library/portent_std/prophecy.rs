//! Prophecy variables: ghost code reads now the values that the program will give later. The run without ghost code
//! fixes those values, so nothing that ghost code decides may reach one.

use creusot_std::ghost::perm::{Perm, PermTarget};
use creusot_std::ghost::{FnGhost, NotObjective};
use std::marker::PhantomData;

mod sealed {
    pub trait Sealed {}
}

/// A type that holds nothing of the proof: no `Snapshot`, no `Ghost`, and no `&mut`, which has a final value.
pub trait Observable: sealed::Sealed + Copy {}

macro_rules! observable {
    ($([$($generics:tt)*] $type:ty,)+) => {$(
        impl<$($generics)*> sealed::Sealed for $type {}
        impl<$($generics)*> Observable for $type {}
    )+};
}

observable! {
    [] (), [] bool, [] char,
    [] u8, [] u16, [] u32, [] u64, [] u128, [] usize,
    [] i8, [] i16, [] i32, [] i64, [] i128, [] isize,
    [T] *const T,
    [T] *mut T,
    [T] Prophecy<T>,
    [A: Observable, B: Observable] (A, B),
    [A: Observable, B: Observable, C: Observable] (A, B, C),
}

/// The program's name for a prophecy variable. It has no size, and only logic can compare two.
#[opaque]
#[trusted(positive(T))]
pub struct Prophecy<T>(PhantomData<fn(T) -> T>);

impl<T> Clone for Prophecy<T> {
    #[check(ghost)]
    #[ensures(result == *self)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Prophecy<T> {}

/// The one permission for a variable. Its `val()` is the sequence of the values to which it will still be resolved.
pub type Future<T> = Perm<Prophecy<T>>;

impl<T> PermTarget for Prophecy<T> {
    type Value<'a>
        = Seq<T>
    where
        Self: 'a;
    type PermPayload = NotObjective;
}

/// Whether `value` was the first of the predicted values, and is now taken off.
#[logic(open, inline)]
pub fn comes_true<T>(before: Future<T>, after: Future<T>, value: T) -> bool {
    after.ward() == before.ward() && before.val().len() > 0 && before.val()[0] == value && after.val() == before.val().tail()
}

impl<T> Prophecy<T> {
    #[check(terminates)]
    #[ensures(*result.1.ward() == result.0)]
    pub fn new() -> (Self, Ghost<Future<T>>) where T: Observable;

    /// Not `terminates`: the length of the sequence would be a variant for an endless loop.
    #[requires(future.ward() == self)]
    #[ensures(comes_true(**future, ^*future, value))]
    pub fn resolve(&self, future: Ghost<&mut Future<T>>, value: T) where T: Observable {
        self.resolve_with(value, ghost!(|duty: &mut Resolution<T>| duty.apply(future.into_inner())));
    }

    /// For a permission that lies in an invariant. `action` runs at the instant of the resolution.
    #[requires(forall<duty: &mut Resolution<T>> duty.is_due(*self, value) ==>
        action.precondition((duty,)) && (action.postcondition_once((duty,), ()) ==> (^duty).is_applied()))]
    #[ensures(exists<duty: &mut Resolution<T>> duty.is_due(*self, value) && action.postcondition_once((duty,), ()))]
    pub fn resolve_with<F: FnGhost + FnOnce(&mut Resolution<T>)>(&self, value: T, action: Ghost<F>) where T: Observable;
}

/// The duty to record a resolution that the program has made. Were it a mere right, ghost code could choose to skip one.
#[opaque]
pub struct Resolution<T>(PhantomData<*mut T>);

impl<T> Resolution<T> {
    #[logic(opaque)]
    pub fn ward(self) -> Prophecy<T> {
        dead
    }

    #[logic(opaque)]
    pub fn value(self) -> T {
        dead
    }

    #[logic(opaque)]
    pub fn is_applied(self) -> bool {
        dead
    }

    #[logic(open, inline)]
    pub fn is_due(self, name: Prophecy<T>, value: T) -> bool {
        self.ward() == name && self.value() == value && !self.is_applied()
    }

    #[check(ghost)]
    #[requires(!self.is_applied() && *future.ward() == self.ward())]
    #[ensures((^self).is_applied() && comes_true(*future, ^future, self.value()))]
    pub fn apply(&mut self, future: &mut Future<T>);
}
