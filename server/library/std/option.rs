//! `Option`.

use creusot_std::ghost::Plain;
use creusot_std::logic::{Mapping, any};
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{Deref, DerefMut};

pub enum Option<T> {
    None,
    Some(T),
}

/// Whether `part` borrows the content of `whole`, and is `None` when there is none.
#[logic(open, prophetic, inline)]
fn lends<T>(whole: &mut Option<T>, part: Option<&mut T>) -> bool {
    pearlite! {
        match part {
            Some(content) => *whole == Some(*content) && ^whole == Some(^content),
            None => *whole == None && ^whole == None,
        }
    }
}

#[logic(open, inline)]
pub(crate) fn listed<T>(option: Option<T>) -> Seq<T> {
    match option {
        Some(value) => Seq::singleton(value),
        None => Seq::empty(),
    }
}

impl<T> Option<T> {
    #[check(ghost)]
    #[ensures(result == (*self != None))]
    pub const fn is_some(&self) -> bool;

    #[check(ghost)]
    #[ensures(result == (*self == None))]
    pub const fn is_none(&self) -> bool;

    #[requires(match self { Some(x) => f.precondition((x,)), None => true })]
    #[ensures(match self { Some(x) => f.postcondition_once((x,), result), None => !result && resolve(f) })]
    pub fn is_some_and<F: FnOnce(T) -> bool>(self, f: F) -> bool;

    #[requires(match self { Some(x) => f.precondition((x,)), None => true })]
    #[ensures(match self { Some(x) => f.postcondition_once((x,), result), None => result && resolve(f) })]
    pub fn is_none_or<F: FnOnce(T) -> bool>(self, f: F) -> bool;

    #[check(ghost)]
    #[ensures(match result { Some(x) => *self == Some(*x), None => *self == None })]
    pub const fn as_ref(&self) -> Option<&T>;

    #[check(ghost)]
    #[ensures(lends(self, result))]
    pub const fn as_mut(&mut self) -> Option<&mut T>;

    #[check(ghost)]
    #[ensures(result@ == listed(*self))]
    pub const fn as_slice(&self) -> &[T];

    #[check(ghost)]
    #[ensures(result@ == listed(*self) && (^result)@ == listed(^self) && (^result)@.len() == result@.len())]
    pub const fn as_mut_slice(&mut self) -> &mut [T];

    #[requires(match *self { Some(x) => T::deref.precondition((&x,)), None => true })]
    #[ensures(match (*self, result) {
        (Some(x), Some(target)) => T::deref.postcondition((&x,), target),
        (None, None) => true,
        _ => false,
    })]
    pub fn as_deref(&self) -> Option<&T::Target> where T: Deref;

    #[requires(forall<x: &mut T> *self == Some(*x) ==> T::deref_mut.precondition((x,)))]
    #[ensures(match result {
        Some(target) => exists<x: &mut T> lends(self, Some(x)) && T::deref_mut.postcondition((x,), target),
        None => lends(self, None),
    })]
    pub fn as_deref_mut(&mut self) -> Option<&mut <T as Deref>::Target> where T: DerefMut;

    #[check(ghost)]
    #[fails_as("unwrap", "this option may be `None`")]
    #[requires(self != None)]
    #[ensures(self == Some(result))]
    pub const fn unwrap(self) -> T;

    #[check(ghost)]
    #[fails_as("unwrap", "this option may be `None`")]
    #[requires(self != None)]
    #[ensures(self == Some(result))]
    pub const fn expect(self, message: &str) -> T;

    #[check(ghost)]
    #[fails_as("unwrap", "this option may be `None`")]
    #[requires(self != None)]
    #[ensures(self == Some(result))]
    pub const unsafe fn unwrap_unchecked(self) -> T;

    #[check(ghost)]
    #[ensures(match self { Some(x) => result == x && resolve(default), None => result == default })]
    pub fn unwrap_or(self, default: T) -> T;

    #[requires(self == None ==> f.precondition(()))]
    #[ensures(match self { Some(x) => result == x && resolve(f), None => f.postcondition_once((), result) })]
    pub fn unwrap_or_else<F: FnOnce() -> T>(self, f: F) -> T;

    #[ensures(match self { Some(x) => result == x, None => T::default.postcondition((), result) })]
    pub fn unwrap_or_default(self) -> T where T: Default;

    #[requires(match self { Some(x) => f.precondition((x,)), None => true })]
    #[ensures(match (self, result) {
        (Some(x), Some(y)) => f.postcondition_once((x,), y),
        (None, None) => resolve(f),
        _ => false,
    })]
    pub fn map<U, F: FnOnce(T) -> U>(self, f: F) -> Option<U>;

    #[requires(match self { Some(x) => f.precondition((&x,)), None => true })]
    #[ensures(result == self && match self { Some(x) => f.postcondition_once((&x,), ()), None => resolve(f) })]
    pub fn inspect<F: FnOnce(&T)>(self, f: F) -> Option<T>;

    #[requires(match self { Some(x) => f.precondition((x,)), None => true })]
    #[ensures(match self {
        Some(x) => f.postcondition_once((x,), result) && resolve(default),
        None => result == default && resolve(f),
    })]
    pub fn map_or<U, F: FnOnce(T) -> U>(self, default: U, f: F) -> U;

    #[requires(match self { Some(x) => f.precondition((x,)), None => default.precondition(()) })]
    #[ensures(match self {
        Some(x) => f.postcondition_once((x,), result) && resolve(default),
        None => default.postcondition_once((), result) && resolve(f),
    })]
    pub fn map_or_else<U, D: FnOnce() -> U, F: FnOnce(T) -> U>(self, default: D, f: F) -> U;

    #[check(ghost)]
    #[ensures(match self { Some(x) => result == Ok(x) && resolve(error), None => result == Err(error) })]
    pub fn ok_or<E>(self, error: E) -> Result<T, E>;

    #[requires(self == None ==> f.precondition(()))]
    #[ensures(match result {
        Ok(x) => self == Some(x) && resolve(f),
        Err(error) => self == None && f.postcondition_once((), error),
    })]
    pub fn ok_or_else<E, F: FnOnce() -> E>(self, f: F) -> Result<T, E>;

    #[check(ghost)]
    #[ensures(match self { Some(x) => result == other && resolve(x), None => result == None && resolve(other) })]
    pub fn and<U>(self, other: Option<U>) -> Option<U>;

    #[requires(match self { Some(x) => f.precondition((x,)), None => true })]
    #[ensures(match self { Some(x) => f.postcondition_once((x,), result), None => result == None && resolve(f) })]
    pub fn and_then<U, F: FnOnce(T) -> Option<U>>(self, f: F) -> Option<U>;

    #[requires(match self { Some(x) => keep.precondition((&x,)), None => true })]
    #[ensures(match self { Some(x) => keep.postcondition_once((&x,), result != None), None => resolve(keep) })]
    #[ensures(if result == None { resolve(self) } else { result == self })]
    pub fn filter<P: FnOnce(&T) -> bool>(self, keep: P) -> Option<T>;

    #[check(ghost)]
    #[ensures(if self == None { result == other } else { result == self && resolve(other) })]
    pub fn or(self, other: Option<T>) -> Option<T>;

    #[requires(self == None ==> f.precondition(()))]
    #[ensures(if self == None { f.postcondition_once((), result) } else { result == self && resolve(f) })]
    pub fn or_else<F: FnOnce() -> Option<T>>(self, f: F) -> Option<T>;

    #[check(ghost)]
    #[ensures(if self == None {
        result == other
    } else if other == None {
        result == self
    } else {
        result == None && resolve(self) && resolve(other)
    })]
    pub fn xor(self, other: Option<T>) -> Option<T>;

    #[check(ghost)]
    #[ensures(resolve(*self) && *result == value && ^self == Some(^result))]
    pub fn insert(&mut self, value: T) -> &mut T;

    #[check(ghost)]
    #[ensures(match *self { Some(x) => *result == x && resolve(value), None => *result == value })]
    #[ensures(^self == Some(^result))]
    pub fn get_or_insert(&mut self, value: T) -> &mut T;

    #[ensures(match *self { Some(x) => *result == x, None => T::default.postcondition((), *result) })]
    #[ensures(^self == Some(^result))]
    pub fn get_or_insert_default(&mut self) -> &mut T where T: Default;

    #[requires(*self == None ==> f.precondition(()))]
    #[ensures(match *self { Some(x) => *result == x && resolve(f), None => f.postcondition_once((), *result) })]
    #[ensures(^self == Some(^result))]
    pub fn get_or_insert_with<F: FnOnce() -> T>(&mut self, f: F) -> &mut T;

    #[check(ghost)]
    #[ensures(result == *self && ^self == None)]
    pub const fn take(&mut self) -> Option<T>;

    #[requires(forall<x: &mut T> *self == Some(*x) && inv(x) ==> wanted.precondition((x,)))]
    #[ensures(match *self {
        Some(before) => exists<x: &mut T> *x == before && wanted.postcondition_once((x,), result != None)
            && if result == None { ^self == Some(^x) } else { result == Some(^x) && ^self == None },
        None => result == None && ^self == None && resolve(wanted),
    })]
    pub fn take_if<P: FnOnce(&mut T) -> bool>(&mut self, wanted: P) -> Option<T>;

    #[check(ghost)]
    #[ensures(result == *self && ^self == Some(value))]
    pub const fn replace(&mut self, value: T) -> Option<T>;

    #[check(ghost)]
    #[ensures(match (self, other) {
        (Some(x), Some(y)) => result == Some((x, y)),
        _ => result == None && resolve(self) && resolve(other),
    })]
    pub fn zip<U>(self, other: Option<U>) -> Option<(T, U)>;

    #[check(ghost)]
    #[ensures(match result@ { Some(x) => *self == Some(*x), None => *self == None })]
    pub fn iter(&self) -> Iter<'_, T>;

    #[check(ghost)]
    #[ensures(lends(self, result@))]
    pub fn iter_mut(&mut self) -> IterMut<'_, T>;
}

impl<T, U> Option<(T, U)> {
    #[check(ghost)]
    #[ensures(result == match self { Some((x, y)) => (Some(x), Some(y)), None => (None, None) })]
    pub fn unzip(self) -> (Option<T>, Option<U>);
}

impl<T> Option<&T> {
    #[check(ghost)]
    #[ensures(result == match self { Some(x) => Some(*x), None => None })]
    pub const fn copied(self) -> Option<T> where T: Copy;

    #[ensures(match (self, result) {
        (Some(x), Some(copy)) => T::clone.postcondition((x,), copy),
        (None, None) => true,
        _ => false,
    })]
    pub fn cloned(self) -> Option<T> where T: Clone;
}

impl<T> Option<&mut T> {
    #[check(ghost)]
    #[ensures(resolve(self) && result == match self { Some(x) => Some(*x), None => None })]
    pub const fn copied(self) -> Option<T> where T: Copy;

    #[ensures(resolve(self) && match (self, result) {
        (Some(x), Some(copy)) => T::clone.postcondition((&*x,), copy),
        (None, None) => true,
        _ => false,
    })]
    pub fn cloned(self) -> Option<T> where T: Clone;
}

impl<T, E> Option<Result<T, E>> {
    #[check(ghost)]
    #[ensures(result == match self { Some(Ok(x)) => Ok(Some(x)), Some(Err(error)) => Err(error), None => Ok(None) })]
    pub const fn transpose(self) -> Result<Option<T>, E>;
}

impl<T> Option<Option<T>> {
    #[check(ghost)]
    #[ensures(result == match self { Some(inner) => inner, None => None })]
    pub const fn flatten(self) -> Option<T>;
}

impl<T: Clone> Clone for Option<T> {
    #[ensures(match (*self, result) {
        (Some(x), Some(copy)) => T::clone.postcondition((&x,), copy),
        (None, None) => true,
        _ => false,
    })]
    fn clone(&self) -> Self;
}

impl<T> Default for Option<T> {
    #[check(ghost)]
    #[ensures(result == None)]
    fn default() -> Self;
}

impl<T> From<T> for Option<T> {
    #[check(ghost)]
    #[ensures(result == Some(value))]
    fn from(value: T) -> Self;
}

impl<'a, T> From<&'a Option<T>> for Option<&'a T> {
    #[ensures(Option::<T>::as_ref.postcondition((option,), result))]
    fn from(option: &'a Option<T>) -> Self;
}

impl<'a, T> From<&'a mut Option<T>> for Option<&'a mut T> {
    #[ensures(lends(option, result))]
    fn from(option: &'a mut Option<T>) -> Self;
}

impl<T: Copy> Copy for Option<T> {}
impl<T: Plain> Plain for Option<T> {}
impl<T: PartialEq> PartialEq for Option<T> {}
impl<T: Eq> Eq for Option<T> {}
impl<T: PartialOrd> PartialOrd for Option<T> {}
impl<T: Ord> Ord for Option<T> {}
impl<T: Hash> Hash for Option<T> {}
impl<T: Debug> Debug for Option<T> {}

impl<T: DeepModel> DeepModel for Option<T> {
    type DeepModelTy = Option<T::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        match self {
            Some(x) => Some(T::deep_model(x)),
            None => None,
        }
    }
}

impl<T: PartialOrdLogic> PartialOrdLogic for Option<T> {
    #[logic(open)]
    fn lt_log(self, other: Self) -> bool {
        match (self, other) {
            (Some(a), Some(b)) => a < b,
            _ => self == None && other != None,
        }
    }
}

impl<T: OrdLogic> OrdLogic for Option<T> {}

pub trait OptionExt<T> {
    #[logic]
    fn unwrap_logic(self) -> T;

    #[logic]
    fn map_logic<U>(self, f: Mapping<T, U>) -> Option<U>;

    #[logic]
    fn and_then_logic<U>(self, f: Mapping<T, Option<U>>) -> Option<U>;
}

impl<T> OptionExt<T> for Option<T> {
    #[logic(open, inline)]
    fn unwrap_logic(self) -> T {
        match self {
            Some(x) => x,
            None => any(),
        }
    }

    #[logic(open, inline)]
    fn map_logic<U>(self, f: Mapping<T, U>) -> Option<U> {
        match self {
            Some(x) => Some(f.get(x)),
            None => None,
        }
    }

    #[logic(open, inline)]
    fn and_then_logic<U>(self, f: Mapping<T, Option<U>>) -> Option<U> {
        match self {
            Some(x) => f.get(x),
            None => None,
        }
    }
}

pub struct IntoIter<T>(Option<T>);
pub struct Iter<'a, T>(Option<&'a T>);
pub struct IterMut<'a, T>(Option<&'a mut T>);

/// An iterator that holds its one item, if it has yet to give it.
macro_rules! optional_iterator {
    ([$($generics:tt)*] $type:ty, $Item:ty) => {
        std::iter::sequence_iterator!([$($generics)*] $type, $Item, |it| std::option::listed(it.0));

        impl<$($generics)*> View for $type {
            type ViewTy = Option<$Item>;

            #[logic(open, inline)]
            fn view(self) -> Option<$Item> {
                self.0
            }
        }
    };
}
pub(crate) use optional_iterator;

optional_iterator!([T] IntoIter<T>, T);
optional_iterator!(['a, T] Iter<'a, T>, &'a T);
optional_iterator!(['a, T] IterMut<'a, T>, &'a mut T);

impl<T> IntoIterator for Option<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    #[check(ghost)]
    #[ensures(result@ == self)]
    fn into_iter(self) -> IntoIter<T>;
}

impl<'a, T> IntoIterator for &'a Option<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    #[check(ghost)]
    #[ensures(match result@ { Some(x) => *self == Some(*x), None => *self == None })]
    fn into_iter(self) -> Iter<'a, T>;
}

impl<'a, T> IntoIterator for &'a mut Option<T> {
    type Item = &'a mut T;
    type IntoIter = IterMut<'a, T>;

    #[check(ghost)]
    #[ensures(lends(self, result@))]
    fn into_iter(self) -> IterMut<'a, T>;
}
