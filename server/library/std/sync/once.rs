//! `Once` and `OnceLock`.

use std::cell::model::{Concurrent, allocates, changes, held, holds, is_alone, stores};
use std::marker::PhantomData;

#[opaque]
pub struct Once;

holds!([] Once, bool);
impl Concurrent for Once {}

impl Once {
    #[ensures(allocates(&result))]
    #[ensures(stores(&result, &false))]
    pub const fn new() -> Self;

    #[assumes("no initialiser of a `Once` or a `OnceLock` has panicked, or waits for itself")]
    #[requires(first.precondition(()))]
    #[ensures(stores(self, &true))]
    #[ensures(old(is_alone(self)) ==> if *old(held(self)) { resolve(first) } else { first.postcondition_once((), ()) })]
    pub fn call_once<F: FnOnce()>(&self, first: F);

    #[ensures(result == *held(self))]
    pub fn is_completed(&self) -> bool;
}

#[opaque]
pub struct OnceLock<T>(PhantomData<T>);

std::cell::set_once!(OnceLock);
impl<T> Concurrent for OnceLock<T> {}

impl<T> OnceLock<T> {
    #[assumes("no initialiser of a `Once` or a `OnceLock` has panicked, or waits for itself")]
    #[requires(*held(self) == None ==> make.precondition(()))]
    #[ensures(changes(self))]
    #[ensures(*held(self) == Some(*result))]
    #[ensures(match *old(held(self)) { Some(value) => value == *result, None => make.postcondition_once((), *result) })]
    pub fn get_or_init<F: FnOnce() -> T>(&self, make: F) -> &T;

    #[ensures(changes(self))]
    #[ensures(*held(self) == Some(*result) && (*old(held(self)) == None || *old(held(self)) == Some(*result)))]
    pub fn wait(&self) -> &T;
}
