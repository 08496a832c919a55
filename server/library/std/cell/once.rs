//! `OnceCell`, whose content is an `Option`.

use super::model::{Readable, allocates, changes, held, may_write, stores};
use std::marker::PhantomData;

/// What `OnceCell` and `OnceLock` have in common.
macro_rules! set_once {
    ($Name:ident) => {
        std::cell::model::holds!([T] $Name<T>, Option<T>, [T]);

        impl<T> $Name<T> {
            #[ensures(allocates(&result))]
            #[ensures(stores(&result, &None))]
            pub const fn new() -> Self;

            #[ensures(match result { Some(value) => *held(self) == Some(*value), None => *held(self) == None })]
            pub fn get(&self) -> Option<&T>;

            #[ensures(^self == *self)]
            #[ensures(changes(&*self))]
            #[ensures(match result {
                Some(value) => *old(held(&*self)) == Some(*value) && *held(&*self) == Some(^value),
                None => *old(held(&*self)) == None && *held(&*self) == None,
            })]
            pub fn get_mut(&mut self) -> Option<&mut T>;

            #[ensures(*held(self) == None ==> stores(self, &Some(value)))]
            #[ensures(result == if *old(held(self)) == None { Ok(()) } else { Err(value) })]
            pub fn set(&self, value: T) -> Result<(), T>;

            #[ensures(result == *held(&self))]
            pub fn into_inner(self) -> Option<T>;

            #[ensures(^self == *self)]
            #[ensures(stores(&*self, &None))]
            #[ensures(result == *old(held(&*self)))]
            pub fn take(&mut self) -> Option<T>;
        }

        impl<T> Default for $Name<T> {
            #[ensures(allocates(&result))]
            #[ensures(stores(&result, &None))]
            fn default() -> Self;
        }

        impl<T: std::fmt::Debug> std::fmt::Debug for $Name<T> {}
    };
}
pub(crate) use set_once;

#[opaque]
pub struct OnceCell<T>(PhantomData<T>);

set_once!(OnceCell);
impl<T> Readable for OnceCell<T> {}
impl<T> !Sync for OnceCell<T> {}

impl<T> OnceCell<T> {
    #[fails_as("panic", "this closure may fail, or may itself fill the cell")]
    #[requires(*held(self) == None ==> make.precondition(()) && !may_write::<F, Self>())]
    #[ensures(changes(self))]
    #[ensures(*held(self) == Some(*result))]
    #[ensures(match *old(held(self)) { Some(value) => value == *result, None => make.postcondition_once((), *result) })]
    pub fn get_or_init<F: FnOnce() -> T>(&self, make: F) -> &T;
}
