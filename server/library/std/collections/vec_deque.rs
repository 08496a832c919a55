//! `VecDeque`, whose view runs from the front to the back.

use creusot_std::model::deep_models;
use std::clone::{clones, filled_with};
use std::fmt::Debug;
use std::iter::{iterates, selects, sequence_iterator};
use std::ops::function::{accepts_each, calls};
use std::ops::range::{RangeBoundsSpec, end_index, first_index};
use std::ops::{Index, IndexMut, RangeBounds};
use std::slice::{indexed_in_logic, lends_all, lends_one};

#[trusted(positive(T))]
pub struct VecDeque<T>(Vec<T>);

impl<T> View for VecDeque<T> {
    type ViewTy = Seq<T>;

    #[logic(open, inline)]
    fn view(self) -> Seq<T> {
        self.0.view()
    }
}

impl<T: DeepModel> DeepModel for VecDeque<T> {
    type DeepModelTy = Seq<T::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        deep_models(self.view())
    }
}

indexed_in_logic!([T] VecDeque<T>);

impl<T> VecDeque<T> {
    #[check(ghost)]
    #[ensures(result@ == Seq::empty())]
    pub const fn new() -> Self;

    #[check(terminates)]
    #[ensures(result@ == Seq::empty())]
    pub fn with_capacity(capacity: usize) -> Self;

    #[check(ghost)]
    #[ensures(result@ == self@.len())]
    pub fn len(&self) -> usize;

    #[check(ghost)]
    #[ensures(result == (self@.len() == 0))]
    pub fn is_empty(&self) -> bool;

    #[check(ghost)]
    #[ensures((^self)@ == Seq::empty() && resolve(self@))]
    pub fn clear(&mut self);

    #[check(terminates)]
    #[ensures((^self)@ == self@.push_front(value) && (^self)@[0] == value)]
    pub fn push_front(&mut self, value: T);

    #[check(terminates)]
    #[ensures((^self)@ == self@.push_back(value) && (^self)@[self@.len()] == value)]
    pub fn push_back(&mut self, value: T);

    #[check(ghost)]
    #[ensures(match result {
        Some(first) => first == self@[0] && (^self)@ == self@.tail() && self@ == (^self)@.push_front(first),
        None => self@.len() == 0 && ^self == *self,
    })]
    pub fn pop_front(&mut self) -> Option<T>;

    #[check(ghost)]
    #[ensures(match result {
        Some(last) => last == self@[self@.len() - 1] && (^self)@ == self@.pop_back()
            && self@ == (^self)@.push_back(last),
        None => self@.len() == 0 && ^self == *self,
    })]
    pub fn pop_back(&mut self) -> Option<T>;

    #[check(ghost)]
    #[ensures(result == self@.to_refs().get(0))]
    pub fn front(&self) -> Option<&T>;

    #[check(ghost)]
    #[ensures(result == self@.to_refs().get(self@.len() - 1))]
    pub fn back(&self) -> Option<&T>;

    #[check(ghost)]
    #[ensures(result == self@.to_refs().get(index@))]
    pub fn get(&self, index: usize) -> Option<&T>;

    #[check(ghost)]
    #[ensures(self.lends(0, result))]
    pub fn front_mut(&mut self) -> Option<&mut T>;

    #[check(ghost)]
    #[ensures(self.lends(self@.len() - 1, result))]
    pub fn back_mut(&mut self) -> Option<&mut T>;

    #[check(ghost)]
    #[ensures(self.lends(index@, result))]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T>;

    #[spec_where(T: DeepModel)]
    #[ensures(result == exists<i> 0 <= i && i < self@.len() && self@[i].deep_model() == value.deep_model())]
    pub fn contains(&self, value: &T) -> bool where T: PartialEq;

    #[check(ghost)]
    #[ensures(result@ == self@.to_refs())]
    pub fn iter(&self) -> Iter<'_, T>;

    #[check(ghost)]
    #[ensures(lends_all(self@, (^self)@, result@))]
    pub fn iter_mut(&mut self) -> IterMut<'_, T>;

    #[logic(open, prophetic, inline)]
    fn lends(&mut self, index: Int, part: Option<&mut T>) -> bool {
        pearlite! {
            match part {
                Some(item) => 0 <= index && index < self@.len() && lends_one(self@, (^self)@, index, item),
                None => (index < 0 || index >= self@.len()) && ^self == *self,
            }
        }
    }
}

super::editing!(VecDeque<T>, pop_back_if);
super::reserving!([T] VecDeque<T>: reserve reserve_exact shrink_to, try_reserve try_reserve_exact, shrink_to_fit);

#[logic(open, inline)]
fn is_within<T, R: RangeBoundsSpec<usize>>(items: Seq<T>, range: R) -> bool {
    first_index(range) <= end_index(range, items.len()) && end_index(range, items.len()) <= items.len()
}

#[logic(open, inline)]
fn covered<T, R: RangeBoundsSpec<usize>>(items: Seq<T>, range: R) -> Seq<T> {
    items.subsequence(first_index(range), end_index(range, items.len()))
}

impl<T> VecDeque<T> {
    #[ensures(result@ >= self@.len())]
    pub fn capacity(&self) -> usize;

    #[ensures(*result == value && (^self)@ == self@.push_front(^result))]
    pub fn push_front_mut(&mut self, value: T) -> &mut T;

    #[ensures(*result == value && (^self)@ == self@.push_back(^result))]
    pub fn push_back_mut(&mut self, value: T) -> &mut T;

    #[fails_as("bounds", "this position may be past the end")]
    #[requires(index@ <= self@.len())]
    #[ensures((^self)@ == self@.insert(index@, value))]
    pub fn insert(&mut self, index: usize, value: T);

    #[ensures(result == self@.get(index@) && (^self)@ == if result == None { self@ } else { self@.removed(index@) })]
    pub fn remove(&mut self, index: usize) -> Option<T>;

    #[ensures(result == self@.get(index@)
        && (^self)@ == if result == None { self@ } else { self@.set(index@, self@[self@.len() - 1]).pop_back() })]
    pub fn swap_remove_back(&mut self, index: usize) -> Option<T>;

    #[ensures(result == self@.get(index@)
        && (^self)@ == if result == None { self@ } else { self@.set(index@, self@[0]).tail() })]
    pub fn swap_remove_front(&mut self, index: usize) -> Option<T>;

    #[fails_as("bounds", "an index of this swap may be out of bounds")]
    #[requires(a@ < self@.len() && b@ < self@.len())]
    #[ensures((^self)@ == self@.set(a@, self@[b@]).set(b@, self@[a@]) && (^self)@.permutation_of(self@))]
    pub fn swap(&mut self, a: usize, b: usize);

    #[ensures((^self)@ == self@[..length@.min(self@.len())])]
    pub fn truncate(&mut self, length: usize);

    #[ensures((^self)@.len() == length@ && forall<i> #[trigger((^self)@[i])] 0 <= i && i < length@ ==>
        if i < self@.len() { (^self)@[i] == self@[i] } else { filled_with(value, (^self)@[i]) })]
    pub fn resize(&mut self, length: usize, value: T) where T: Clone;

    #[ensures((^self)@ == self@.concat(other@) && (^other)@ == Seq::empty())]
    pub fn append(&mut self, other: &mut Self);

    #[fails_as("bounds", "this position may be past the end")]
    #[requires(at@ <= self@.len())]
    #[ensures((^self)@ == self@[..at@] && result@ == self@[at@..])]
    pub fn split_off(&mut self, at: usize) -> Self;

    #[fails_as("bounds", "this rotation may be longer than the queue")]
    #[requires(by@ <= self@.len())]
    #[ensures((^self)@ == self@[by@..].concat(self@[..by@]))]
    pub fn rotate_left(&mut self, by: usize);

    #[fails_as("bounds", "this rotation may be longer than the queue")]
    #[requires(by@ <= self@.len())]
    #[ensures((^self)@ == self@[self@.len() - by@..].concat(self@[..self@.len() - by@]))]
    pub fn rotate_right(&mut self, by: usize);

    #[requires(accepts_each(keep, self@.to_refs()))]
    #[ensures(exists<flags: Seq<bool>, last: F>
        calls(keep, self@.to_refs(), flags, last) && resolve(last) && selects(self@, flags, (^self)@))]
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, keep: F);

    #[requires(forall<first: &mut T> self@.len() > 0 && *first == self@[0] && inv(first) ==> test.precondition((first,)))]
    #[ensures(if self@.len() == 0 { result == None && ^self == *self && resolve(test) } else {
        exists<first: &mut T> *first == self@[0] && test.postcondition_once((first,), result != None) && match result {
            Some(item) => item == ^first && (^self)@ == self@.tail(),
            None => (^self)@ == self@.set(0, ^first),
        }
    })]
    pub fn pop_front_if<F: FnOnce(&mut T) -> bool>(&mut self, test: F) -> Option<T>;

    #[ensures(self@ == result.0@.concat(result.1@))]
    pub fn as_slices(&self) -> (&[T], &[T]);

    #[ensures(self@ == result.0@.concat(result.1@) && (^self)@ == (^result.0)@.concat((^result.1)@))]
    pub fn as_mut_slices(&mut self) -> (&mut [T], &mut [T]);

    #[ensures(result@ == self@ && (^result)@ == (^self)@ && (^self)@.len() == self@.len())]
    pub fn make_contiguous(&mut self) -> &mut [T];

    #[spec_where(R: RangeBoundsSpec<usize>)]
    #[fails_as("bounds", "this range may be out of bounds")]
    #[requires(is_within(self@, range))]
    #[ensures(result@ == covered(self@, range).to_refs())]
    pub fn range<R: RangeBounds<usize>>(&self, range: R) -> Iter<'_, T>;

    /// The gap is closed only when the `Drain` is dropped.
    #[spec_where(R: RangeBoundsSpec<usize>)]
    #[fails_as("bounds", "this range may be out of bounds")]
    #[requires(is_within(self@, range))]
    #[ensures(result.items@ == covered(self@, range) && ^result.source == ^self)]
    #[ensures(result.source@ == self@[..first_index(range)].concat(self@[end_index(range, self@.len())..]))]
    pub fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> Drain<'_, T>;

    #[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(exists<items: &[T]> items@ == self@ && <[T]>::binary_search.postcondition((items, value), result))]
    pub fn binary_search(&self, value: &T) -> Result<usize, usize> where T: Ord;

    #[requires(accepts_each(test, self@.to_refs()))]
    #[ensures(exists<items: &[T]> items@ == self@ && <[T]>::partition_point::<P>.postcondition((items, test), result))]
    pub fn partition_point<P: FnMut(&T) -> bool>(&self, test: P) -> usize;
}

/// `source` already holds what is left, so resolving it gives the final value of the queue.
pub struct Drain<'a, T> {
    items: Vec<T>,
    source: &'a mut VecDeque<T>,
}

sequence_iterator!(['a, T] Drain<'a, T>, T, |it| it.items.view(), source);

impl<T> Drop for Drain<'_, T> {
    #[check(ghost)]
    #[ensures(^self == *self)]
    fn drop(&mut self);
}

impl<T> Index<usize> for VecDeque<T> {
    type Output = T;

    #[check(ghost)]
    #[fails_as("bounds", "this index may be out of bounds")]
    #[requires(index@ < self@.len())]
    #[ensures(*result == self@[index@])]
    fn index(&self, index: usize) -> &T;
}

impl<T> IndexMut<usize> for VecDeque<T> {
    #[check(ghost)]
    #[fails_as("bounds", "this index may be out of bounds")]
    #[requires(index@ < self@.len())]
    #[ensures(lends_one(self@, (^self)@, index@, result))]
    fn index_mut(&mut self, index: usize) -> &mut T;
}

impl<T> Default for VecDeque<T> {
    #[check(ghost)]
    #[ensures(result@ == Seq::empty())]
    fn default() -> Self;
}

impl<T: Clone> Clone for VecDeque<T> {
    #[ensures(clones(self@, result@))]
    fn clone(&self) -> Self;
}

impl<T> From<Vec<T>> for VecDeque<T> {
    #[ensures(result@ == items@)]
    fn from(items: Vec<T>) -> Self;
}

impl<T, const N: usize> From<[T; N]> for VecDeque<T> {
    #[ensures(result@ == items@)]
    fn from(items: [T; N]) -> Self;
}

impl<T> From<VecDeque<T>> for Vec<T> {
    #[ensures(result@ == items@)]
    fn from(items: VecDeque<T>) -> Self;
}

impl<T> FromIterator<T> for VecDeque<T> {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(iterates(source, result@))]
    fn from_iter<S: IntoIterator<Item = T>>(source: S) -> Self;
}

impl<T> Extend<T> for VecDeque<T> {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(exists<items: Seq<T>> iterates(source, items) && (^self)@ == self@.concat(items))]
    fn extend<S: IntoIterator<Item = T>>(&mut self, source: S);
}

impl<'a, T: Copy + 'a> Extend<&'a T> for VecDeque<T> {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(exists<items: Seq<&'a T>> iterates(source, items) && (^self)@ == self@.concat(items.to_owned_seq()))]
    fn extend<S: IntoIterator<Item = &'a T>>(&mut self, source: S);
}

impl<T: PartialEq> PartialEq for VecDeque<T> {}
impl<T: PartialEq<U>, U> PartialEq<Vec<U>> for VecDeque<T> {}
impl<T: PartialEq<U>, U> PartialEq<&[U]> for VecDeque<T> {}
impl<T: PartialEq<U>, U, const N: usize> PartialEq<[U; N]> for VecDeque<T> {}
impl<T: PartialEq<U>, U, const N: usize> PartialEq<&[U; N]> for VecDeque<T> {}
impl<T: Eq> Eq for VecDeque<T> {}
impl<T: Debug> Debug for VecDeque<T> {}

pub struct IntoIter<T>(Vec<T>);
pub struct Iter<'a, T>(Vec<&'a T>);
pub struct IterMut<'a, T>(Vec<&'a mut T>);

macro_rules! deque_iterator {
    ([$($generics:tt)*] $type:ty, $Item:ty) => {
        sequence_iterator!([$($generics)*] $type, $Item, |it| it.0.view());

        impl<$($generics)*> View for $type {
            type ViewTy = Seq<$Item>;

            #[logic(open, inline)]
            fn view(self) -> Seq<$Item> {
                self.remaining()
            }
        }
    };
}

deque_iterator!([T] IntoIter<T>, T);
deque_iterator!(['a, T] Iter<'a, T>, &'a T);
deque_iterator!(['a, T] IterMut<'a, T>, &'a mut T);

impl<T> IntoIterator for VecDeque<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    #[check(ghost)]
    #[ensures(result@ == self@)]
    fn into_iter(self) -> IntoIter<T>;
}

impl<'a, T> IntoIterator for &'a VecDeque<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    #[check(ghost)]
    #[ensures(result@ == self@.to_refs())]
    fn into_iter(self) -> Iter<'a, T>;
}

impl<'a, T> IntoIterator for &'a mut VecDeque<T> {
    type Item = &'a mut T;
    type IntoIter = IterMut<'a, T>;

    #[check(ghost)]
    #[ensures(lends_all(self@, (^self)@, result@))]
    fn into_iter(self) -> IterMut<'a, T>;
}
