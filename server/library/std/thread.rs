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
