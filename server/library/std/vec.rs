//! `Vec`. Running out of memory, or of capacity, is not modelled: a call that returns has found room.

use creusot_std::model::deep_models;
use std::borrow::Borrow;
use std::clone::{clones, filled_with};
use std::fmt::Debug;
use std::hash::Hash;
use std::iter::{iterates, selects, sequence_iterator, splits};
use std::ops::function::{accepts_each, calls};
use std::ops::range::{RangeBoundsSpec, end_index, first_index};
use std::ops::{Deref, DerefMut, RangeBounds};
use std::slice::{Iter, IterMut, indexed_like_a_slice};

#[builtin("vec")]
#[trusted(positive(T))]
pub struct Vec<T>(std::marker::PhantomData<T>);

impl<T> View for Vec<T> {
    type ViewTy = Seq<T>;

    #[logic]
    #[builtin("unwrap")]
    fn view(self) -> Seq<T>;
}

impl<T: DeepModel> DeepModel for Vec<T> {
    type DeepModelTy = Seq<T::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        deep_models(self.view())
    }
}

indexed_like_a_slice!([T] Vec<T>);

/// What `vec![value; count]` calls.
#[check(terminates)]
#[ensures(result@.len() == count@)]
#[ensures(forall<i> #[trigger(result@[i])] 0 <= i && i < count@ ==> filled_with(value, result@[i]))]
pub fn from_elem<T: Clone>(value: T, count: usize) -> Vec<T>;

/// What `vec![a, b, c]` calls.
#[check(terminates)]
#[ensures(result@ == items@)]
pub fn from_array<T, const N: usize>(items: [T; N]) -> Vec<T>;

impl<T> Vec<T> {
    #[check(ghost)]
    #[ensures(result@ == Seq::empty())]
    pub const fn new() -> Self;

    #[check(terminates)]
    #[ensures(result@ == Seq::empty())]
    pub fn with_capacity(capacity: usize) -> Self;

    #[check(ghost)]
    #[ensures(result@ == self@.len())]
    pub const fn len(&self) -> usize;

    #[check(ghost)]
    #[ensures(result == (self@.len() == 0))]
    pub const fn is_empty(&self) -> bool;

    #[check(ghost)]
    #[ensures(result@ >= self@.len())]
    pub const fn capacity(&self) -> usize;

    #[check(terminates)]
    #[ensures((^self)@ == self@.push_back(value) && (^self)@[self@.len()] == value)]
    pub fn push(&mut self, value: T);

    #[check(ghost)]
    #[ensures(match result {
        Some(last) => last == self@[self@.len() - 1] && (^self)@ == self@.pop_back()
            && self@ == (^self)@.push_back(last),
        None => self@.len() == 0 && ^self == *self,
    })]
    pub fn pop(&mut self) -> Option<T>;

    #[check(terminates)]
    #[fails_as("bounds", "this position may be past the end")]
    #[requires(index@ <= self@.len())]
    #[ensures((^self)@ == self@.insert(index@, value))]
    pub fn insert(&mut self, index: usize, value: T);

    #[check(ghost)]
    #[fails_as("bounds", "this index may be out of bounds")]
    #[requires(index@ < self@.len())]
    #[ensures(result == self@[index@] && (^self)@ == self@.removed(index@))]
    pub fn remove(&mut self, index: usize) -> T;

    #[check(ghost)]
    #[fails_as("bounds", "this index may be out of bounds")]
    #[requires(index@ < self@.len())]
    #[ensures(result == self@[index@] && (^self)@ == self@.set(index@, self@[self@.len() - 1]).pop_back())]
    pub fn swap_remove(&mut self, index: usize) -> T;

    #[check(ghost)]
    #[ensures((^self)@ == Seq::empty() && resolve(self@))]
    pub fn clear(&mut self);

    #[check(ghost)]
    #[ensures((^self)@ == if length@ < self@.len() { self@.subsequence(0, length@) } else { self@ })]
    #[ensures(forall<i> length@ <= i && i < self@.len() ==> resolve(self@[i]))]
    pub fn truncate(&mut self, length: usize);

    #[check(terminates)]
    #[ensures((^self)@.len() == length@)]
    #[ensures(forall<i> #[trigger((^self)@[i])] 0 <= i && i < length@ ==>
        if i < self@.len() { (^self)@[i] == self@[i] } else { filled_with(value, (^self)@[i]) })]
    pub fn resize(&mut self, length: usize, value: T) where T: Clone;

    #[check(terminates)]
    #[ensures((^self)@ == self@.concat(other@) && (^other)@ == Seq::empty())]
    pub fn append(&mut self, other: &mut Self);

    #[check(terminates)]
    #[ensures(exists<copies: Seq<T>> clones(other@, copies) && splits((^self)@, self@, copies))]
    pub fn extend_from_slice(&mut self, other: &[T]) where T: Clone;

    #[check(terminates)]
    #[fails_as("bounds", "this position may be past the end")]
    #[requires(at@ <= self@.len())]
    #[ensures((^self)@ == self@.subsequence(0, at@) && result@ == self@.subsequence(at@, self@.len()))]
    pub fn split_off(&mut self, at: usize) -> Self;

    #[requires(accepts_each(keep, self@.to_refs()))]
    #[ensures(exists<flags: Seq<bool>, last: F>
        calls(keep, self@.to_refs(), flags, last) && resolve(last) && selects(self@, flags, (^self)@))]
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, keep: F);

    #[spec_where(T: DeepModel)]
    #[ensures(exists<flags: Seq<bool>> selects(self@, flags, (^self)@) && forall<i> #[trigger(flags[i])]
        0 <= i && i < self@.len() ==> flags[i] == (i == 0 || self@[i].deep_model() != self@[i - 1].deep_model()))]
    pub fn dedup(&mut self) where T: PartialEq;

    /// The gap is closed only when the `Drain` is dropped.
    #[spec_where(R: RangeBoundsSpec<usize>)]
    #[fails_as("bounds", "this range may be out of bounds")]
    #[requires(first_index(range) <= end_index(range, self@.len()) && end_index(range, self@.len()) <= self@.len())]
    #[ensures(result.items@ == self@.subsequence(first_index(range), end_index(range, self@.len())))]
    #[ensures(result.source@ == self@[..first_index(range)].concat(self@[end_index(range, self@.len())..]))]
    #[ensures(^result.source == ^self)]
    pub fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> Drain<'_, T>;

    #[check(terminates)]
    #[ensures(^self == *self)]
    pub fn reserve(&mut self, additional: usize);

    #[check(terminates)]
    #[ensures(^self == *self)]
    pub fn reserve_exact(&mut self, additional: usize);

    #[check(ghost)]
    #[ensures(^self == *self)]
    pub fn shrink_to_fit(&mut self);

    #[check(ghost)]
    #[ensures(^self == *self)]
    pub fn shrink_to(&mut self, capacity: usize);

    #[check(ghost)]
    #[ensures(result@ == self@)]
    pub const fn as_slice(&self) -> &[T];

    #[check(ghost)]
    #[ensures(lends_whole(self, result))]
    pub const fn as_mut_slice(&mut self) -> &mut [T];

    #[check(ghost)]
    #[ensures(result@ == self@)]
    pub fn into_boxed_slice(self) -> Box<[T]>;
}

std::collections::editing!(Vec<T>, pop_if);
std::collections::reserving!([T] Vec<T>: , try_reserve try_reserve_exact,);

impl<T> Vec<T> {
    #[ensures(*result == value && (^self)@ == self@.push_back(^result))]
    pub fn push_mut(&mut self, value: T) -> &mut T;

    #[requires(std::iter::accepts_all::<(&mut T, &mut T), F>(same))]
    #[ensures((^self)@.len() <= self@.len() && (self@.len() > 0 ==> (^self)@.len() > 0))]
    pub fn dedup_by<F: FnMut(&mut T, &mut T) -> bool>(&mut self, same: F);

    #[requires(std::iter::accepts_all::<(&mut T,), F>(key))]
    #[ensures((^self)@.len() <= self@.len() && (self@.len() > 0 ==> (^self)@.len() > 0))]
    pub fn dedup_by_key<F: FnMut(&mut T) -> K, K: PartialEq>(&mut self, key: F);

    #[spec_where(R: RangeBoundsSpec<usize>)]
    #[fails_as("bounds", "this range may be out of bounds")]
    #[requires(first_index(range) <= end_index(range, self@.len()) && end_index(range, self@.len()) <= self@.len())]
    #[ensures(exists<copies: Seq<T>> clones(self@.subsequence(first_index(range), end_index(range, self@.len())), copies)
        && splits((^self)@, self@, copies))]
    pub fn extend_from_within<R: RangeBounds<usize>>(&mut self, range: R) where T: Clone;
}

impl<T, const N: usize> Vec<[T; N]> {
    #[fails_as("overflow", "the length of the vector may overflow")]
    #[requires(std::mem::size_of_logic::<T>() > 0 || self@.len() * N@ <= usize::MAX@)]
    #[ensures(self@.len() * N@ <= usize::MAX@ ==> std::slice::is_flat(self@, result@))]
    pub fn into_flattened(self) -> Vec<T>;
}

impl<T, const N: usize> TryFrom<Vec<T>> for [T; N] {
    type Error = Vec<T>;

    #[ensures(match result { Ok(array) => array@ == items@, Err(back) => back == items && items@.len() != N@ })]
    fn try_from(items: Vec<T>) -> Result<[T; N], Vec<T>>;
}

impl<T, const N: usize> TryFrom<Vec<T>> for Box<[T; N]> {
    type Error = Vec<T>;

    #[ensures(match result { Ok(array) => array@ == items@, Err(back) => back == items && items@.len() != N@ })]
    fn try_from(items: Vec<T>) -> Result<Self, Vec<T>>;
}

#[logic(open, prophetic, inline)]
fn lends_whole<T>(vector: &mut Vec<T>, slice: &mut [T]) -> bool {
    pearlite! { slice@ == vector@ && (^slice)@ == (^vector)@ && (^vector)@.len() == vector@.len() }
}

impl<T> Deref for Vec<T> {
    type Target = [T];

    #[check(ghost)]
    #[ensures(result@ == self@)]
    fn deref(&self) -> &[T];
}

impl<T> DerefMut for Vec<T> {
    #[check(ghost)]
    #[ensures(lends_whole(self, result))]
    fn deref_mut(&mut self) -> &mut [T];
}

impl<T> AsRef<[T]> for Vec<T> {
    #[check(ghost)]
    #[ensures(result@ == self@)]
    fn as_ref(&self) -> &[T];
}

impl<T> AsMut<[T]> for Vec<T> {
    #[check(ghost)]
    #[ensures(lends_whole(self, result))]
    fn as_mut(&mut self) -> &mut [T];
}

impl<T> Borrow<[T]> for Vec<T> {
    #[check(ghost)]
    #[ensures(result@ == self@)]
    fn borrow(&self) -> &[T];
}

impl<T> Default for Vec<T> {
    #[check(ghost)]
    #[ensures(result@ == Seq::empty())]
    fn default() -> Self;
}

impl<T: Clone> Clone for Vec<T> {
    #[check(terminates)]
    #[ensures(clones(self@, result@))]
    fn clone(&self) -> Self;
}

macro_rules! conversions {
    ($(moving [$($generics:tt)*] $Source:ty => $Target:ty;)+ $(cloning [$($more:tt)*] $From:ty => $To:ty;)+) => {
        $(impl<$($generics)*> From<$Source> for $Target {
            #[check(terminates)]
            #[ensures(result@ == items@)]
            fn from(items: $Source) -> Self;
        })+

        $(impl<T: Clone, $($more)*> From<$From> for $To {
            #[ensures(clones(items@, result@) && resolve(items))]
            fn from(items: $From) -> Self;
        })+
    };
}

conversions! {
    moving [T, const N: usize] [T; N] => Vec<T>;
    moving [T, const N: usize] [T; N] => Box<[T]>;
    moving [T] Box<[T]> => Vec<T>;
    moving [T] Vec<T> => Box<[T]>;
    cloning [] &[T] => Vec<T>;
    cloning [] &mut [T] => Vec<T>;
    cloning [const N: usize] &[T; N] => Vec<T>;
    cloning [const N: usize] &mut [T; N] => Vec<T>;
    cloning [] &[T] => Box<[T]>;
    cloning [] &mut [T] => Box<[T]>;
}

impl<T: PartialEq<U>, U> PartialEq<Vec<U>> for Vec<T> {}
impl<T: PartialEq<U>, U> PartialEq<[U]> for Vec<T> {}
impl<T: PartialEq<U>, U> PartialEq<&[U]> for Vec<T> {}
impl<T: PartialEq<U>, U> PartialEq<Vec<U>> for [T] {}
impl<T: PartialEq<U>, U> PartialEq<Vec<U>> for &[T] {}
impl<T: PartialEq<U>, U, const N: usize> PartialEq<[U; N]> for Vec<T> {}
impl<T: PartialEq<U>, U, const N: usize> PartialEq<&[U; N]> for Vec<T> {}
impl<T: PartialEq<U>, U> PartialEq<&mut [U]> for Vec<T> {}
impl<T: PartialEq<U>, U> PartialEq<Vec<U>> for &mut [T] {}
impl<T: Eq> Eq for Vec<T> {}
impl<T: PartialOrd> PartialOrd for Vec<T> {}
impl<T: Ord> Ord for Vec<T> {}
impl<T: Hash> Hash for Vec<T> {}
impl<T: Debug> Debug for Vec<T> {}

impl<T> FromIterator<T> for Vec<T> {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(iterates(source, result@))]
    fn from_iter<S: IntoIterator<Item = T>>(source: S) -> Self;
}

impl<T> FromIterator<T> for Box<[T]> {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(iterates(source, result@))]
    fn from_iter<S: IntoIterator<Item = T>>(source: S) -> Self;
}

impl<T> Extend<T> for Vec<T> {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(exists<items: Seq<T>> iterates(source, items) && (^self)@ == self@.concat(items))]
    fn extend<S: IntoIterator<Item = T>>(&mut self, source: S);
}

impl<'a, T: Copy + 'a> Extend<&'a T> for Vec<T> {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(exists<items: Seq<&'a T>> iterates(source, items) && (^self)@ == self@.concat(items.to_owned_seq()))]
    fn extend<S: IntoIterator<Item = &'a T>>(&mut self, source: S);
}

pub struct IntoIter<T>(Vec<T>);

sequence_iterator!([T] IntoIter<T>, T, |it| it.0.view());

impl<T: Clone> Clone for IntoIter<T> {
    #[ensures(clones(self@, result@))]
    fn clone(&self) -> Self;
}

impl<T> IntoIter<T> {
    #[ensures(result@ == self@)]
    pub fn as_slice(&self) -> &[T];
}

impl<T> View for IntoIter<T> {
    type ViewTy = Seq<T>;

    #[logic(open, inline)]
    fn view(self) -> Seq<T> {
        self.remaining()
    }
}

/// `source` already holds what is left, so resolving it gives the final value of the vector.
pub struct Drain<'a, T> {
    items: Vec<T>,
    source: &'a mut Vec<T>,
}

sequence_iterator!(['a, T] Drain<'a, T>, T, |it| it.items.view(), source);

impl<T> Drop for Drain<'_, T> {
    #[check(ghost)]
    #[ensures(^self == *self)]
    fn drop(&mut self);
}

impl<T> IntoIterator for Vec<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    #[check(ghost)]
    #[ensures(result@ == self@)]
    fn into_iter(self) -> IntoIter<T>;
}

impl<'a, T> IntoIterator for &'a Vec<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    #[check(ghost)]
    #[ensures(result@@ == self@)]
    fn into_iter(self) -> Iter<'a, T>;
}

impl<'a, T> IntoIterator for &'a mut Vec<T> {
    type Item = &'a mut T;
    type IntoIter = IterMut<'a, T>;

    #[check(ghost)]
    #[ensures(lends_whole(self, result@))]
    fn into_iter(self) -> IterMut<'a, T>;
}
