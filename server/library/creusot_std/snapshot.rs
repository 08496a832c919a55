//! `Snapshot`: a logical value that a program carries and cannot read.

use creusot_std::ghost::Plain;
use std::clone::exact_clone;
use std::ops::{Deref, DerefMut};

#[builtin("snapshot")]
pub struct Snapshot<T: ?Sized>(std::marker::PhantomData<T>);

impl<T: ?Sized> Snapshot<T> {
    #[logic]
    #[builtin("identity")]
    pub fn new(value: T) -> Snapshot<T>;

    #[logic]
    #[builtin("identity")]
    pub fn inner(self) -> T;

    #[check(ghost)]
    #[ensures(*result == *self)]
    pub fn into_ghost(self) -> Ghost<T> where T: Plain;
}

impl<T: ?Sized> Deref for Snapshot<T> {
    type Target = T;

    #[logic]
    #[builtin("identity")]
    fn deref(&self) -> &T;
}

impl<T: ?Sized> DerefMut for Snapshot<T> {
    #[logic]
    #[builtin("identity")]
    fn deref_mut(&mut self) -> &mut T;
}

exact_clone!([T: ?Sized] Snapshot<T>);
impl<T: ?Sized> Copy for Snapshot<T> {}
