//! `VecDeque`, whose view runs from the front to the back.

use creusot_std::model::deep_models;
use std::clone::clones;
use std::fmt::Debug;
use std::iter::{iterates, sequence_iterator};
use std::ops::{Index, IndexMut};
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

impl<T: PartialEq> PartialEq for VecDeque<T> {}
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
