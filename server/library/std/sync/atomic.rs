//! Atomics. Each operation reads any value, whatever its ordering, unless no other thread has a way to the atomic.

use std::cell::model::{Concurrent, allocates, changes, held, holds, stores};
use std::num::wrapped;

#[logic(open, inline)]
fn may_load(order: Ordering) -> bool {
    pearlite! { order == Ordering::Relaxed || order == Ordering::Acquire || order == Ordering::SeqCst }
}

#[logic(open, inline)]
fn may_store(order: Ordering) -> bool {
    pearlite! { order == Ordering::Relaxed || order == Ordering::Release || order == Ordering::SeqCst }
}

#[fails_as("panic", "a fence cannot be `Relaxed`")]
#[requires(order != Ordering::Relaxed)]
pub fn fence(order: Ordering);

#[fails_as("panic", "a fence cannot be `Relaxed`")]
#[requires(order != Ordering::Relaxed)]
pub fn compiler_fence(order: Ordering);

/// A method that stores `$new`, computed from `$old` and its argument, and returns `$old`.
macro_rules! fetch {
    ($Name:ident, $T:ty, $method:ident, |$old:ident, $value:ident| $new:expr) => {
        impl $Name {
            #[ensures(stores(self, &{ let $old = *held(self); $new }))]
            #[ensures(result == *old(held(self)))]
            pub fn $method(&self, $value: $T, order: Ordering) -> $T;
        }
    };
}

macro_rules! atomic {
    ($Name:ident, $T:ty, $zero:expr) => {
        #[opaque]
        pub struct $Name;

        holds!([] $Name, $T);
        impl Concurrent for $Name {}

        impl $Name {
            #[check(terminates)]
            #[ensures(allocates(&result))]
            #[ensures(stores(&result, &value))]
            pub const fn new(value: $T) -> Self;

            #[ensures(^self == *self)]
            #[ensures(stores(&*self, &^result))]
            #[ensures(*result == *old(held(&*self)))]
            pub fn get_mut(&mut self) -> &mut $T;

            #[ensures(result == *held(&self))]
            pub const fn into_inner(self) -> $T;

            #[fails_as("panic", "a load cannot be `Release` or `AcqRel`")]
            #[requires(may_load(order))]
            #[ensures(result == *held(self))]
            pub fn load(&self, order: Ordering) -> $T;

            #[fails_as("panic", "a store cannot be `Acquire` or `AcqRel`")]
            #[requires(may_store(order))]
            #[ensures(stores(self, &value))]
            pub fn store(&self, value: $T, order: Ordering);

            #[fails_as("panic", "the ordering on failure cannot be `Release` or `AcqRel`")]
            #[requires(may_load(failure))]
            #[ensures(match result { Ok(found) => found == current, Err(found) => found != current })]
            #[ensures(*held(self) == current ==> stores(self, &new))]
            #[ensures(result == Ok(*old(held(self))) || result == Err(*old(held(self))))]
            pub fn compare_exchange(&self, current: $T, new: $T, success: Ordering, failure: Ordering) -> Result<$T, $T>;

            /// It may fail although it finds `current`.
            #[fails_as("panic", "the ordering on failure cannot be `Release` or `AcqRel`")]
            #[requires(may_load(failure))]
            #[ensures(result == Ok(current) ==> stores(self, &new))]
            #[ensures((result == Ok(current) && current == *old(held(self))) || result == Err(*old(held(self))))]
            pub fn compare_exchange_weak(&self, current: $T, new: $T, success: Ordering, failure: Ordering) -> Result<$T, $T>;

            /// The closure may be called any number of times before the last, on any values.
            #[requires(may_load(fetch_order) && std::iter::accepts_all::<($T,), F>(change))]
            #[ensures(changes(self))]
            #[ensures(match result {
                Ok(found) => std::ops::function::can_return(change, (found,), Some(*held(self))) && found == *old(held(self)),
                Err(found) => std::ops::function::can_return(change, (found,), None) && found == *old(held(self))
                    && found == *held(self),
            })]
            pub fn fetch_update<F>(&self, set_order: Ordering, fetch_order: Ordering, change: F) -> Result<$T, $T>
            where
                F: FnMut($T) -> Option<$T>;
        }

        fetch!($Name, $T, swap, |found, value| value);

        impl Default for $Name {
            #[ensures(allocates(&result))]
            #[ensures(stores(&result, &$zero))]
            fn default() -> Self;
        }

        impl From<$T> for $Name {
            #[ensures(allocates(&result))]
            #[ensures(stores(&result, &value))]
            fn from(value: $T) -> Self;
        }

        impl std::fmt::Debug for $Name {}
    };
}

macro_rules! atomic_integer {
    ($($Name:ident $T:ty),*) => {$(
        atomic!($Name, $T, wrapped::<$T>(0));
        fetch!($Name, $T, fetch_add, |found, value| wrapped::<$T>(found.view() + value.view()));
        fetch!($Name, $T, fetch_sub, |found, value| wrapped::<$T>(found.view() - value.view()));
        fetch!($Name, $T, fetch_and, |found, value| found & value);
        fetch!($Name, $T, fetch_nand, |found, value| !(found & value));
        fetch!($Name, $T, fetch_or, |found, value| found | value);
        fetch!($Name, $T, fetch_xor, |found, value| found ^ value);
        fetch!($Name, $T, fetch_max, |found, value| if found < value { value } else { found });
        fetch!($Name, $T, fetch_min, |found, value| if value < found { value } else { found });
    )*};
}

atomic_integer!(AtomicU8 u8, AtomicU16 u16, AtomicU32 u32, AtomicU64 u64, AtomicUsize usize);
atomic_integer!(AtomicI8 i8, AtomicI16 i16, AtomicI32 i32, AtomicI64 i64, AtomicIsize isize);

atomic!(AtomicBool, bool, false);
fetch!(AtomicBool, bool, fetch_and, |found, value| found && value);
fetch!(AtomicBool, bool, fetch_nand, |found, value| !(found && value));
fetch!(AtomicBool, bool, fetch_or, |found, value| found || value);
fetch!(AtomicBool, bool, fetch_xor, |found, value| found != value);

impl AtomicBool {
    #[ensures(stores(self, &!*held(self)))]
    #[ensures(result == *old(held(self)))]
    pub fn fetch_not(&self, order: Ordering) -> bool;
}
