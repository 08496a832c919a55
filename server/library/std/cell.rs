//! Interior mutability. Of the content of a cell, only its type invariant is known: `PredCell` and `PermCell` say more.

use std::marker::PhantomData;

#[opaque]
pub struct Cell<T: ?Sized>(PhantomData<T>);

impl<T> Cell<T> {
    #[check(terminates)]
    pub const fn new(value: T) -> Self;

    #[check(terminates)]
    pub const fn get(&self) -> T where T: Copy;

    #[check(terminates)]
    pub fn set(&self, value: T);

    #[check(terminates)]
    pub const fn replace(&self, value: T) -> T;

    pub fn take(&self) -> T where T: Default;

    #[check(terminates)]
    pub const fn get_mut(&mut self) -> &mut T;

    #[check(terminates)]
    pub const fn into_inner(self) -> T;
}

impl<T: Copy> Clone for Cell<T> {}
impl<T: Default> Default for Cell<T> {}
impl<T: Copy + std::fmt::Debug> std::fmt::Debug for Cell<T> {}
impl<T: ?Sized> !Sync for Cell<T> {}

/// Whether it is borrowed is not tracked, so `borrow` and `borrow_mut`, which may panic, are not declared.
#[opaque]
pub struct RefCell<T: ?Sized>(PhantomData<T>);

impl<T> RefCell<T> {
    #[check(terminates)]
    pub const fn new(value: T) -> Self;

    #[check(terminates)]
    pub const fn get_mut(&mut self) -> &mut T;

    #[check(terminates)]
    pub const fn into_inner(self) -> T;
}

impl<T: Default> Default for RefCell<T> {}
impl<T: std::fmt::Debug> std::fmt::Debug for RefCell<T> {}
impl<T: ?Sized> !Sync for RefCell<T> {}

#[opaque]
pub struct UnsafeCell<T: ?Sized>(PhantomData<T>);

impl<T> UnsafeCell<T> {
    #[check(ghost)]
    pub const fn new(value: T) -> Self;

    #[check(ghost)]
    pub const fn get(&self) -> *mut T;
}

impl<T: ?Sized> !Sync for UnsafeCell<T> {}
