//! `Seq` as a container that ghost code owns.

use creusot_std::ghost::Plain;
use std::clone::exact_clone;
use std::iter::splits;
use std::ops::{Index, IndexMut};
use std::slice::{lends_all, lends_one};

impl<T> Seq<T> {
    #[check(ghost)]
    #[ensures(*result == Self::empty())]
    pub fn new() -> Ghost<Self>;

    #[check(ghost)]
    #[ensures(result == self.len())]
    pub fn len_ghost(&self) -> Int;

    #[check(ghost)]
    #[ensures(result == (self.len() == 0))]
    pub fn is_empty_ghost(&self) -> bool;

    #[check(ghost)]
    #[ensures(^self == self.push_front(value))]
    pub fn push_front_ghost(&mut self, value: T);

    #[check(ghost)]
    #[ensures(^self == self.push_back(value))]
    pub fn push_back_ghost(&mut self, value: T);

    #[check(ghost)]
    #[ensures(match result {
        Some(first) => self.len() > 0 && first == (*self)[0] && ^self == self.tail(),
        None => *self == Seq::empty() && ^self == *self,
    })]
    pub fn pop_front_ghost(&mut self) -> Option<T>;

    #[check(ghost)]
    #[ensures(match result {
        Some(last) => *self == (^self).push_back(last) && last == (*self)[self.len() - 1] && ^self == self.pop_back(),
        None => *self == Seq::empty() && ^self == *self,
    })]
    pub fn pop_back_ghost(&mut self) -> Option<T>;

    #[check(ghost)]
    #[ensures(self.get(index) == match result { Some(value) => Some(*value), None => None })]
    pub fn get_ghost(&self, index: Int) -> Option<&T>;

    #[check(ghost)]
    #[ensures(match result {
        Some(value) => 0 <= index && index < self.len() && lends_one(*self, ^self, index, value),
        None => self.get(index) == None && ^self == *self,
    })]
    pub fn get_mut_ghost(&mut self, index: Int) -> Option<&mut T>;

    #[check(ghost)]
    #[fails_as("bounds", "this position may be out of bounds")]
    #[requires(0 <= position && position <= self.len())]
    #[ensures(^self == self.insert(position, value))]
    pub fn insert_ghost(&mut self, position: Int, value: T);

    #[check(ghost)]
    #[fails_as("bounds", "this index may be out of bounds")]
    #[requires(0 <= index && index < self.len())]
    #[ensures(result == (*self)[index] && ^self == self.removed(index))]
    pub fn remove(&mut self, index: Int) -> T;

    /// Takes one element and drops the others.
    #[check(ghost)]
    #[fails_as("bounds", "this index may be out of bounds")]
    #[requires(0 <= index && index < self.len())]
    #[ensures(result == self[index])]
    #[ensures(forall<i> 0 <= i && i < self.len() && i != index ==> resolve(self[i]))]
    pub fn extract(self, index: Int) -> T;

    #[check(ghost)]
    #[ensures(^self == self.concat(other))]
    pub fn extend(&mut self, other: Self);

    #[check(ghost)]
    #[ensures(^self == Self::empty())]
    pub fn clear_ghost(&mut self);

    #[check(ghost)]
    #[fails_as("bounds", "this position may be out of bounds")]
    #[requires(0 <= at && at <= self.len())]
    #[ensures(^self == self.subsequence(0, at) && result == self.subsequence(at, self.len()))]
    pub fn split_off_ghost(&mut self, at: Int) -> Self;

    #[check(ghost)]
    #[ensures(result.to_owned_seq() == *self)]
    pub fn as_refs(&self) -> Seq<&T>;

    #[check(ghost)]
    #[ensures(lends_all(*self, ^self, result))]
    pub fn as_muts(&mut self) -> Seq<&mut T>;
}

impl<T> Index<Int> for Seq<T> {
    type Output = T;

    #[check(ghost)]
    #[fails_as("bounds", "this index may be out of bounds")]
    #[requires(0 <= index && index < self.len())]
    #[ensures(*result == (*self)[index])]
    fn index(&self, index: Int) -> &T;
}

impl<T> IndexMut<Int> for Seq<T> {
    #[check(ghost)]
    #[fails_as("bounds", "this index may be out of bounds")]
    #[requires(0 <= index && index < self.len())]
    #[ensures(lends_one(*self, ^self, index, result))]
    fn index_mut(&mut self, index: Int) -> &mut T;
}

impl<T> Index<(Int, Int)> for Seq<T> {
    type Output = (T, T);

    #[check(ghost)]
    #[fails_as("bounds", "an index may be out of bounds")]
    #[requires(0 <= index.0 && index.0 < self.len() && 0 <= index.1 && index.1 < self.len())]
    #[ensures(*result == ((*self)[index.0], (*self)[index.1]))]
    fn index(&self, index: (Int, Int)) -> &(T, T);
}

impl<T> IndexMut<(Int, Int)> for Seq<T> {
    #[check(ghost)]
    #[fails_as("bounds", "the indices may be equal or out of bounds")]
    #[requires(0 <= index.0 && index.0 < self.len() && 0 <= index.1 && index.1 < self.len() && index.0 != index.1)]
    #[ensures(*result == ((*self)[index.0], (*self)[index.1]))]
    #[ensures(^self == self.set(index.0, (^result).0).set(index.1, (^result).1))]
    fn index_mut(&mut self, index: (Int, Int)) -> &mut (T, T);
}

exact_clone!([T: Copy] Seq<T>);
impl<T: Copy> Copy for Seq<T> {}
impl<T: Plain> Plain for Seq<T> {}

/// It has no exact size, since it may be longer than `usize::MAX`.
pub struct Iter<T>(Seq<T>);

impl<T> View for Iter<T> {
    type ViewTy = Seq<T>;

    #[logic(open, inline)]
    fn view(self) -> Seq<T> {
        self.0
    }
}

impl<T> Iterator for Iter<T> {
    type Item = T;

    #[check(ghost)]
    fn next(&mut self) -> Option<T>;
}

impl<T> IteratorSpec for Iter<T> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<T>, after: Self) -> bool {
        splits(self.0, visited, after.0)
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        resolve(self) && self.0 == Seq::empty()
    }
}

impl<T> IntoIterator for Seq<T> {
    type Item = T;
    type IntoIter = Iter<T>;

    #[check(ghost)]
    #[ensures(result@ == self)]
    fn into_iter(self) -> Iter<T>;
}

impl<'a, T> IntoIterator for &'a Seq<T> {
    type Item = &'a T;
    type IntoIter = Iter<&'a T>;

    #[check(ghost)]
    #[ensures(result@.to_owned_seq() == *self)]
    fn into_iter(self) -> Iter<&'a T>;
}

impl<'a, T> IntoIterator for &'a mut Seq<T> {
    type Item = &'a mut T;
    type IntoIter = Iter<&'a mut T>;

    #[check(ghost)]
    #[ensures(lends_all(*self, ^self, result@))]
    fn into_iter(self) -> Iter<&'a mut T>;
}
