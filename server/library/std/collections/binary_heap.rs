//! `BinaryHeap`. Its view lists the items, in ascending order if their deep models have one.

use std::iter::{iterates, picked, sequence_iterator};
use std::ops::function::{accepts_each, can_return};

pub struct BinaryHeap<T>(Vec<T>);

impl<T> View for BinaryHeap<T> {
    type ViewTy = Seq<T>;

    #[logic(open, inline)]
    fn view(self) -> Seq<T> {
        self.0.view()
    }
}

#[logic]
#[builtin("where_bounded")]
#[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
#[ensures(std::slice::is_ascending(items))]
fn is_ordered<T>(items: Seq<T>) -> bool;

#[logic]
#[builtin("where_bounded")]
#[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
#[ensures(forall<i> #[trigger(items[i])] 0 <= i && i < items.len() ==> items[i].deep_model() <= item.deep_model())]
fn is_greatest<T>(item: T, items: Seq<T>) -> bool;

/// Whether `listing` is the view of a heap of `items`.
#[logic(open, inline)]
fn holds<T>(listing: Seq<T>, items: Seq<T>) -> bool {
    listing.len() == items.len() && listing.permutation_of(items) && is_ordered(listing)
}

impl<T> BinaryHeap<T> {
    #[ensures(result@.len() == 0)]
    pub const fn new() -> Self;

    #[ensures(result@.len() == 0)]
    pub fn with_capacity(capacity: usize) -> Self;

    #[ensures(result@ == self@.len())]
    pub fn len(&self) -> usize;

    #[ensures(result == (self@.len() == 0))]
    pub fn is_empty(&self) -> bool;

    #[ensures(result@ >= self@.len())]
    pub fn capacity(&self) -> usize;

    #[ensures(match result { Some(item) => self@.contains(*item) && is_greatest(*item, self@), None => self@.len() == 0 })]
    pub fn peek(&self) -> Option<&T>;

    #[ensures(holds((^self)@, self@.push_back(item)))]
    pub fn push(&mut self, item: T) where T: Ord;

    #[ensures(match result {
        Some(item) => (^self)@.len() == self@.len() - 1 && self@.permutation_of((^self)@.push_back(item))
            && self@.contains(item) && is_greatest(item, self@) && is_greatest(item, (^self)@) && is_ordered((^self)@),
        None => self@.len() == 0 && ^self == *self,
    })]
    pub fn pop(&mut self) -> Option<T> where T: Ord;

    #[ensures((^self)@.len() == 0)]
    pub fn clear(&mut self);

    #[ensures(holds((^self)@, self@.concat(other@)) && (^other)@.len() == 0)]
    pub fn append(&mut self, other: &mut Self) where T: Ord;

    #[requires(accepts_each(keep, self@.to_refs()))]
    #[ensures(exists<flags: Seq<bool>> flags.len() == self@.len() && holds((^self)@, picked(self@, flags, true))
        && forall<i> #[trigger(flags[i])]
            0 <= i && i < self@.len() ==> can_return(keep, (&self@[i],), flags[i]))]
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, keep: F) where T: Ord;

    #[ensures(result@.permutation_of(self@))]
    pub fn as_slice(&self) -> &[T];

    #[ensures(result.0@.to_owned_seq().permutation_of(self@))]
    pub fn iter(&self) -> Iter<'_, T>;

    #[ensures(result@.permutation_of(self@))]
    pub fn into_vec(self) -> Vec<T>;

    #[ensures(holds(result@, self@))]
    pub fn into_sorted_vec(self) -> Vec<T> where T: Ord;
}

super::reserving!([T] BinaryHeap<T>: reserve reserve_exact shrink_to, try_reserve try_reserve_exact, shrink_to_fit);

impl<T: Ord> Default for BinaryHeap<T> {
    #[ensures(result@.len() == 0)]
    fn default() -> Self;
}

impl<T: Ord> From<Vec<T>> for BinaryHeap<T> {
    #[ensures(holds(result@, items@))]
    fn from(items: Vec<T>) -> Self;
}

impl<T: Ord, const N: usize> From<[T; N]> for BinaryHeap<T> {
    #[ensures(holds(result@, items@))]
    fn from(items: [T; N]) -> Self;
}

impl<T> From<BinaryHeap<T>> for Vec<T> {
    #[ensures(result@.permutation_of(heap@))]
    fn from(heap: BinaryHeap<T>) -> Self;
}

impl<T: Ord> FromIterator<T> for BinaryHeap<T> {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(exists<items: Seq<T>> iterates(source, items) && holds(result@, items))]
    fn from_iter<S: IntoIterator<Item = T>>(source: S) -> Self;
}

impl<T: Ord> Extend<T> for BinaryHeap<T> {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(exists<items: Seq<T>> iterates(source, items) && holds((^self)@, self@.concat(items)))]
    fn extend<S: IntoIterator<Item = T>>(&mut self, source: S);
}

impl<'a, T: Ord + Copy + 'a> Extend<&'a T> for BinaryHeap<T> {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(exists<items: Seq<&'a T>> iterates(source, items) && holds((^self)@, self@.concat(items.to_owned_seq())))]
    fn extend<S: IntoIterator<Item = &'a T>>(&mut self, source: S);
}

pub struct IntoIter<T>(Vec<T>);
pub struct Iter<'a, T>(Vec<&'a T>);

sequence_iterator!([T] IntoIter<T>, T, |it| it.0.view());
sequence_iterator!(['a, T] Iter<'a, T>, &'a T, |it| it.0.view());

impl<T> IntoIterator for BinaryHeap<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    #[ensures(result.0@.permutation_of(self@))]
    fn into_iter(self) -> IntoIter<T>;
}

impl<'a, T> IntoIterator for &'a BinaryHeap<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    #[ensures(result.0@.to_owned_seq().permutation_of(self@))]
    fn into_iter(self) -> Iter<'a, T>;
}

impl<T: std::fmt::Debug> std::fmt::Debug for BinaryHeap<T> {}

impl<T: Clone> Clone for BinaryHeap<T> {
    #[ensures(result@.len() == self@.len())]
    fn clone(&self) -> Self;
}
