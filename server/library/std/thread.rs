//! Threads. What a thread does is stated through `creusot_std::std::thread`, whose closures take invariant tokens.

use std::marker::PhantomData;

#[opaque]
pub struct JoinHandle<T>(PhantomData<T>);

#[opaque]
pub struct ScopedJoinHandle<'scope, T>(PhantomData<(&'scope (), T)>);

impl<T> JoinHandle<T> {
    pub fn is_finished(&self) -> bool;
}

impl<T> ScopedJoinHandle<'_, T> {
    pub fn is_finished(&self) -> bool;
}

pub fn yield_now();

/// Using a key panics once its thread has begun to drop it. Only a user's destructor could do that, and
/// `rules/thread-locals.ts` keeps those out of every key.
#[opaque]
pub struct LocalKey<T: 'static>(PhantomData<fn() -> T>);

impl<T: 'static> LocalKey<T> {
    #[requires(forall<value: &T> inv(value) ==> f.precondition((value,)))]
    #[ensures(exists<value: &T> inv(value) && f.postcondition_once((value,), result))]
    pub fn with<F, R>(&'static self, f: F) -> R where F: FnOnce(&T) -> R;
}
