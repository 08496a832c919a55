//! `RefCell`. A `RefMut` holds a mutable borrow, whose final value the cell takes at once. No one can read that before
//! the guard is dropped, since the count of borrows forbids it.

use super::model::{Borrows, Readable, allocates, borrows, changes, count, guard, held, holds, name, sets, stores};
use std::marker::PhantomData;

#[opaque]
pub struct RefCell<T: ?Sized>(PhantomData<T>);

holds!([T: ?Sized] RefCell<T>, T, [T]);
impl<T: ?Sized> Readable for RefCell<T> {}

pub struct Ref<'b, T: ?Sized + 'b> {
    pub(crate) cell: Int,
    pub(crate) value: &'b T,
    flag: Flag<'b>,
}

pub struct RefMut<'b, T: ?Sized + 'b> {
    pub(crate) cell: Int,
    pub(crate) value: &'b mut T,
    flag: Flag<'b>,
}

/// As in std, the destructor is that of a field.
#[opaque]
struct Flag<'b>(PhantomData<&'b ()>);

impl Drop for Flag<'_> {
    #[ensures(^self == *self)]
    fn drop(&mut self);
}

guard!(Ref, Borrows, 1);
guard!(mut RefMut, Borrows);

#[opaque]
pub struct BorrowError;

#[opaque]
pub struct BorrowMutError;

impl<T> RefCell<T> {
    #[check(terminates)]
    #[ensures(allocates(&result))]
    #[ensures(stores(&result, &value))]
    #[ensures(sets::<Borrows>(name(&result), 0))]
    pub const fn new(value: T) -> Self;

    #[check(terminates)]
    #[ensures(result == *held(&self))]
    pub const fn into_inner(self) -> T;

    #[fails_as("panic", "this `RefCell` may already be borrowed")]
    #[requires(borrows(self) == 0)]
    #[ensures(stores(self, &value))]
    #[ensures(result == *old(held(self)))]
    pub fn replace(&self, value: T) -> T;

    #[fails_as("panic", "this `RefCell` may already be borrowed, or the closure may fail")]
    #[requires(borrows(self) == 0)]
    #[requires(forall<lent: &mut T> *lent == *held(self) && inv(lent) ==> change.precondition((lent,)))]
    #[ensures(changes(self))]
    #[ensures(exists<lent: &mut T>
        *lent == *old(held(self)) && ^lent == result && change.postcondition_once((lent,), *held(self)))]
    pub fn replace_with<F: FnOnce(&mut T) -> T>(&self, change: F) -> T;

    #[fails_as("panic", "one of these `RefCell`s may already be borrowed, or they may be the same")]
    #[requires(borrows(self) == 0 && borrows(other) == 0 && name(self) != name(other))]
    #[ensures(stores(self, old(held(other))))]
    #[ensures(stores(other, old(held(self))))]
    pub fn swap(&self, other: &Self);

    #[fails_as("panic", "this `RefCell` may already be borrowed")]
    #[requires(borrows(self) == 0)]
    #[ensures(changes(self))]
    #[ensures(result == *old(held(self)) && T::default.postcondition((), *held(self)))]
    pub fn take(&self) -> T where T: Default;
}

impl<T: ?Sized> RefCell<T> {
    /// The count is taken not to overflow, which would need 2^63 leaked guards.
    #[check(terminates)]
    #[fails_as("panic", "this `RefCell` may already be borrowed mutably")]
    #[requires(borrows(self) >= 0)]
    #[ensures(sets::<Borrows>(name(self), borrows(self) + 1))]
    #[ensures(result.cell == name(self) && *result.value == *held(self))]
    pub fn borrow(&self) -> Ref<'_, T>;

    #[check(terminates)]
    #[ensures(borrows(self) >= 0 ==> sets::<Borrows>(name(self), borrows(self) + 1))]
    #[ensures(match result {
        Ok(guard) => old(borrows(self)) >= 0 && guard.cell == name(self) && *guard.value == *held(self),
        Err(_) => old(borrows(self)) < 0,
    })]
    pub fn try_borrow(&self) -> Result<Ref<'_, T>, BorrowError>;

    #[check(terminates)]
    #[fails_as("panic", "this `RefCell` may already be borrowed")]
    #[requires(borrows(self) == 0)]
    #[ensures(sets::<Borrows>(name(self), -1))]
    #[ensures(stores(self, &^result.value))]
    #[ensures(result.cell == name(self) && *result.value == *old(held(self)))]
    pub fn borrow_mut(&self) -> RefMut<'_, T>;

    #[check(terminates)]
    #[ensures(old(borrows(self)) == 0 ==> sets::<Borrows>(name(self), -1))]
    #[ensures(old(borrows(self)) == 0 ==> changes(self))]
    #[ensures(match result {
        Ok(guard) => old(borrows(self)) == 0 && guard.cell == name(self)
            && *guard.value == *old(held(self)) && ^guard.value == *held(self),
        Err(_) => old(borrows(self)) != 0,
    })]
    pub fn try_borrow_mut(&self) -> Result<RefMut<'_, T>, BorrowMutError>;

    #[check(terminates)]
    #[ensures(^self == *self)]
    #[ensures(stores(&*self, &^result))]
    #[ensures(*result == *old(held(&*self)))]
    pub const fn get_mut(&mut self) -> &mut T;
}

impl<'b, T: ?Sized> Ref<'b, T> {
    #[ensures(sets::<Borrows>(orig.cell, count::<Borrows>(orig.cell) + 1))]
    #[ensures(result == *orig)]
    pub fn clone(orig: &Self) -> Self;

    #[requires(part.precondition((orig.value,)))]
    #[ensures(result.cell == orig.cell && part.postcondition_once((orig.value,), result.value))]
    #[ensures(sets::<Borrows>(orig.cell, count::<Borrows>(orig.cell)))]
    pub fn map<U: ?Sized, F: FnOnce(&T) -> &U>(orig: Self, part: F) -> Ref<'b, U>;

    #[requires(part.precondition((orig.value,)))]
    #[ensures(match result {
        Ok(guard) => guard.cell == orig.cell && part.postcondition_once((orig.value,), Some(guard.value)),
        Err(guard) => guard == orig && part.postcondition_once((orig.value,), None),
    })]
    #[ensures(sets::<Borrows>(orig.cell, count::<Borrows>(orig.cell)))]
    pub fn filter_map<U: ?Sized, F: FnOnce(&T) -> Option<&U>>(orig: Self, part: F) -> Result<Ref<'b, U>, Self>;

    #[requires(parts.precondition((orig.value,)))]
    #[ensures(result.0.cell == orig.cell && result.1.cell == orig.cell)]
    #[ensures(parts.postcondition_once((orig.value,), (result.0.value, result.1.value)))]
    #[ensures(sets::<Borrows>(orig.cell, count::<Borrows>(orig.cell) + 1))]
    pub fn map_split<U: ?Sized, V: ?Sized, F: FnOnce(&T) -> (&U, &V)>(orig: Self, parts: F) -> (Ref<'b, U>, Ref<'b, V>);
}

impl<'b, T: ?Sized> RefMut<'b, T> {
    #[requires(part.precondition((orig.value,)))]
    #[ensures(result.cell == orig.cell && part.postcondition_once((orig.value,), result.value))]
    #[ensures(sets::<Borrows>(orig.cell, count::<Borrows>(orig.cell)))]
    pub fn map<U: ?Sized, F: FnOnce(&mut T) -> &mut U>(orig: Self, part: F) -> RefMut<'b, U>;

    #[requires(parts.precondition((orig.value,)))]
    #[ensures(result.0.cell == orig.cell && result.1.cell == orig.cell)]
    #[ensures(parts.postcondition_once((orig.value,), (result.0.value, result.1.value)))]
    #[ensures(sets::<Borrows>(orig.cell, count::<Borrows>(orig.cell) - 1))]
    pub fn map_split<U: ?Sized, V: ?Sized, F: FnOnce(&mut T) -> (&mut U, &mut V)>(
        orig: Self,
        parts: F,
    ) -> (RefMut<'b, U>, RefMut<'b, V>);
}

impl<T: Default> Default for RefCell<T> {
    #[ensures(allocates(&result))]
    #[ensures(changes(&result))]
    #[ensures(sets::<Borrows>(name(&result), 0))]
    #[ensures(T::default.postcondition((), *held(&result)))]
    fn default() -> Self;
}

impl<T> From<T> for RefCell<T> {
    #[ensures(allocates(&result))]
    #[ensures(stores(&result, &value))]
    #[ensures(sets::<Borrows>(name(&result), 0))]
    fn from(value: T) -> Self;
}

#[builtin("direct_calls_only")]
impl<T: PartialEq + ?Sized> PartialEq for RefCell<T> {
    #[fails_as("panic", "one of these `RefCell`s may be borrowed mutably")]
    #[requires(borrows(self) >= 0 && borrows(other) >= 0)]
    #[ensures(<T as PartialEq>::eq.postcondition((old(held(self)), old(held(other))), result))]
    fn eq(&self, other: &Self) -> bool;
}

#[builtin("direct_calls_only")]
impl<T: Clone> Clone for RefCell<T> {
    #[fails_as("panic", "this `RefCell` may be borrowed mutably")]
    #[requires(borrows(self) >= 0)]
    #[ensures(allocates(&result))]
    #[ensures(changes(&result))]
    #[ensures(sets::<Borrows>(name(&result), 0))]
    #[ensures(T::clone.postcondition((old(held(self)),), *held(&result)))]
    fn clone(&self) -> Self;
}

impl<T: std::fmt::Debug + ?Sized> std::fmt::Debug for RefCell<T> {}
impl<T: ?Sized> !Sync for RefCell<T> {}
impl std::fmt::Debug for BorrowError {}
impl std::fmt::Debug for BorrowMutError {}
