//! `LinkedList`, whose view is its items from front to back.

use std::iter::sequence_iterator;

pub struct LinkedList<T>(Vec<T>);

impl<T> View for LinkedList<T> {
    type ViewTy = Seq<T>;

    #[logic(open, inline)]
    fn view(self) -> Seq<T> {
        self.0.view()
    }
}

impl<T> LinkedList<T> {
    #[ensures(result@ == Seq::empty())]
    pub const fn new() -> Self;

    #[ensures(result@ == self@.len())]
    pub fn len(&self) -> usize;

    #[ensures(result == (self@.len() == 0))]
    pub fn is_empty(&self) -> bool;

    #[ensures(match result { Some(item) => self@.get(0) == Some(*item), None => self@.len() == 0 })]
    pub fn front(&self) -> Option<&T>;

    #[ensures(match result { Some(item) => self@.get(self@.len() - 1) == Some(*item), None => self@.len() == 0 })]
    pub fn back(&self) -> Option<&T>;

    #[ensures((^self)@ == self@.push_front(item))]
    pub fn push_front(&mut self, item: T);

    #[ensures((^self)@ == self@.push_back(item))]
    pub fn push_back(&mut self, item: T);

    #[ensures(match result {
        Some(item) => self@ == (^self)@.push_front(item),
        None => self@.len() == 0 && ^self == *self,
    })]
    pub fn pop_front(&mut self) -> Option<T>;

    #[ensures(match result {
        Some(item) => self@ == (^self)@.push_back(item),
        None => self@.len() == 0 && ^self == *self,
    })]
    pub fn pop_back(&mut self) -> Option<T>;

    #[ensures((^self)@ == Seq::empty())]
    pub fn clear(&mut self);

    #[ensures(result.0@ == self@)]
    pub fn iter(&self) -> Iter<'_, T>;
}

pub struct Iter<'a, T>(&'a [T]);

sequence_iterator!(['a, T] Iter<'a, T>, &'a T, |it| it.0.to_ref_seq());

impl<T> Default for LinkedList<T> {
    #[ensures(result@ == Seq::empty())]
    fn default() -> Self;
}

impl<T: Clone> Clone for LinkedList<T> {}
impl<T: std::fmt::Debug> std::fmt::Debug for LinkedList<T> {}

impl<T: DeepModel> DeepModel for LinkedList<T> {
    type DeepModelTy = Seq<T::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        creusot_std::model::deep_models(self.view())
    }
}

impl<T: PartialEq> PartialEq for LinkedList<T> {}

impl<T, const N: usize> From<[T; N]> for LinkedList<T> {
    #[ensures(result@ == items@)]
    fn from(items: [T; N]) -> Self;
}
