//! Iterators that are made from a value.

use super::sequence_iterator;
use std::clone::filled_with;
use std::marker::PhantomData;
use std::option::listed;

pub struct Empty<T>(PhantomData<T>);

#[check(ghost)]
pub const fn empty<T>() -> Empty<T>;

sequence_iterator!([T] Empty<T>, T, |_it| Seq::empty());

pub struct Once<T>(Option<T>);

#[check(ghost)]
#[ensures(result@ == Some(value))]
pub fn once<T>(value: T) -> Once<T>;

sequence_iterator!([T] Once<T>, T, |it| listed(it.0));

impl<T> View for Once<T> {
    type ViewTy = Option<T>;

    #[logic(open, inline)]
    fn view(self) -> Option<T> {
        self.0
    }
}

pub struct Repeat<T>(T);

#[check(ghost)]
#[ensures(result@ == value)]
pub fn repeat<T: Clone>(value: T) -> Repeat<T>;

impl<T> View for Repeat<T> {
    type ViewTy = T;

    #[logic(open, inline)]
    fn view(self) -> T {
        self.0
    }
}

impl<T: Clone> Iterator for Repeat<T> {
    type Item = T;
}

/// An item that is passed over is never cloned, so a `clone` that cannot return does not end the iterator.
impl<T: Clone> IteratorSpec for Repeat<T> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<T>, after: Self) -> bool {
        pearlite! {
            after == self && forall<i> #[trigger(visited[i])]
                0 <= i && i < visited.len() ==> filled_with(self.0, visited[i])
        }
    }

    #[logic(open)]
    fn completed(&mut self) -> bool {
        false
    }
}
