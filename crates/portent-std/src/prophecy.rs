//! Prophecy variables. Their names have no size, and resolving one does nothing.

use crate::Erased;
use creusot_std::ghost::perm::{Perm, PermTarget};
use creusot_std::prelude::*;
use std::marker::PhantomData;

/// Portent checks which types these are.
pub trait Observable: Copy {}

impl<T: Copy> Observable for T {}

pub struct Prophecy<T>(Erased<T>);

impl<T> Clone for Prophecy<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Prophecy<T> {}

pub type Future<T> = Perm<Prophecy<T>>;

impl<T> PermTarget for Prophecy<T> {
    type Value<'a>
        = Seq<T>
    where
        Self: 'a;
    type PermPayload = ();
}

impl<T> Prophecy<T> {
    pub fn new() -> (Self, Ghost<Future<T>>) {
        (Prophecy(PhantomData), Ghost::conjure())
    }

    pub fn resolve(&self, future: Ghost<&mut Future<T>>, value: T) {}

    pub fn resolve_with<F: FnOnce(&mut Resolution<T>)>(&self, value: T, action: Ghost<F>) {}
}

pub struct Resolution<T>(Erased<T>);

impl<T> Resolution<T> {
    pub fn apply(&mut self, future: &mut Future<T>) {}
}
