//! Interior mutability within one thread.

pub(crate) mod model;
mod once;
mod refcell;

pub use self::once::OnceCell;
pub use self::refcell::{BorrowError, BorrowMutError, Ref, RefCell, RefMut};
pub(crate) use self::once::set_once;

use self::model::{Readable, allocates, changes, discards, held, holds, stores};
use std::marker::PhantomData;

#[opaque]
pub struct Cell<T: ?Sized>(PhantomData<T>);

holds!([T: ?Sized] Cell<T>, T, [T]);
impl<T: ?Sized> Readable for Cell<T> {}

impl<T> Cell<T> {
    #[check(terminates)]
    #[ensures(allocates(&result))]
    #[ensures(stores(&result, &value))]
    pub const fn new(value: T) -> Self;

    #[check(terminates)]
    #[ensures(result == *held(self))]
    pub const fn get(&self) -> T where T: Copy;

    #[check(terminates)]
    #[ensures(stores(self, &value))]
    #[ensures(discards(old(held(self))))]
    pub fn set(&self, value: T);

    #[check(terminates)]
    #[ensures(stores(self, &value))]
    #[ensures(result == *old(held(self)))]
    pub const fn replace(&self, value: T) -> T;

    /// It panics only on cells that overlap in part, which safe code cannot make.
    #[ensures(stores(self, old(held(other))))]
    #[ensures(stores(other, old(held(self))))]
    pub fn swap(&self, other: &Self);

    #[ensures(changes(self))]
    #[ensures(result == *old(held(self)) && T::default.postcondition((), *held(self)))]
    pub fn take(&self) -> T where T: Default;

    #[requires(inv(*held(self)) ==> change.precondition((*held(self),)))]
    #[ensures(changes(self))]
    #[ensures(change.postcondition_once((*old(held(self)),), *held(self)))]
    pub fn update(&self, change: impl FnOnce(T) -> T) where T: Copy;

    #[check(terminates)]
    #[ensures(result == *held(&self))]
    pub const fn into_inner(self) -> T;
}

impl<T: ?Sized> Cell<T> {
    #[check(terminates)]
    #[ensures(^self == *self)]
    #[ensures(stores(&*self, &^result))]
    #[ensures(*result == *old(held(&*self)))]
    pub const fn get_mut(&mut self) -> &mut T;

    /// The lender learns nothing of what the cell ends with.
    #[ensures(allocates(result))]
    #[ensures(stores(result, &*target))]
    pub const fn from_mut(target: &mut T) -> &Self;
}

impl<T: Copy> Clone for Cell<T> {
    #[ensures(allocates(&result))]
    #[ensures(stores(&result, old(held(self))))]
    fn clone(&self) -> Self;
}

impl<T: Default> Default for Cell<T> {
    #[ensures(allocates(&result))]
    #[ensures(changes(&result))]
    #[ensures(T::default.postcondition((), *held(&result)))]
    fn default() -> Self;
}

impl<T> From<T> for Cell<T> {
    #[ensures(allocates(&result))]
    #[ensures(stores(&result, &value))]
    fn from(value: T) -> Self;
}

impl<T: PartialEq + Copy> PartialEq for Cell<T> {
    #[ensures(<T as PartialEq>::eq.postcondition((old(held(self)), old(held(other))), result))]
    fn eq(&self, other: &Self) -> bool;
}

impl<T: Eq + Copy> Eq for Cell<T> {}
impl<T: Copy + std::fmt::Debug> std::fmt::Debug for Cell<T> {}
impl<T: ?Sized> !Sync for Cell<T> {}

#[opaque]
pub struct UnsafeCell<T: ?Sized>(PhantomData<T>);

impl<T> UnsafeCell<T> {
    #[check(ghost)]
    pub const fn new(value: T) -> Self;

    #[check(ghost)]
    pub const fn get(&self) -> *mut T;

    pub const fn get_mut(&mut self) -> &mut T;
    pub const fn into_inner(self) -> T;
}

impl<T: ?Sized> !Sync for UnsafeCell<T> {}
