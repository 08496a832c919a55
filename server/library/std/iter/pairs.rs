//! The adaptors of two iterators.

use super::adaptors::{accessors, is_hint_of, may_produce};
use super::{ExactSizeIteratorSpec, ends, ends_back, splits, yields};

pub struct Zip<A, B> {
    pub(crate) a: A,
    pub(crate) b: B,
}

accessors!([A, B] Zip<A, B> { iter_a: a: A, iter_b: b: B });

#[ensures(A::into_iter.postcondition((a,), result.a) && B::into_iter.postcondition((b,), result.b))]
pub fn zip<A: IntoIterator, B: IntoIterator>(a: A, b: B) -> Zip<A::IntoIter, B::IntoIter>;

impl<A: Iterator, B: Iterator> Iterator for Zip<A, B> {
    type Item = (A::Item, B::Item);

    #[ensures(exists<a: (usize, Option<usize>), b: (usize, Option<usize>)>
        A::size_hint.postcondition((&self.a,), a) && B::size_hint.postcondition((&self.b,), b)
            && result.0@ == a.0@.min(b.0@)
            && result.1 == match (a.1, b.1) {
                (Some(x), Some(y)) => if x < y { a.1 } else { b.1 },
                _ => if a.1 == None { b.1 } else { a.1 },
            })]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<A: IteratorSpec, B: IteratorSpec> IteratorSpec for Zip<A, B> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<(A::Item, B::Item)>, after: Self) -> bool {
        pearlite! {
            exists<left: Seq<A::Item>, right: Seq<B::Item>>
                self.a.produces(left, after.a) && left.len() == visited.len()
                    && self.b.produces(right, after.b) && right.len() == visited.len()
                    && forall<i> #[trigger(visited[i])] #[trigger(left[i])] #[trigger(right[i])]
                        0 <= i && i < visited.len() ==> visited[i] == (left[i], right[i])
        }
    }

    /// When the second is the one that ends, Rust may or may not have taken one more item from the first.
    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            ends(self.a, (^self).a) && (^self).b == self.b
                || ends(self.b, (^self).b) && exists<lost: Seq<A::Item>>
                    lost.len() <= 1 && resolve(lost) && self.a.produces(lost, (^self).a)
        }
    }
}

impl<A: ExactSizeIterator, B: ExactSizeIterator> ExactSizeIterator for Zip<A, B> {}
impl<A: ExactSizeIteratorSpec, B: ExactSizeIteratorSpec> ExactSizeIteratorSpec for Zip<A, B> {}

/// The iterator that is read first becomes `None` when it has ended.
pub struct Chain<A, B> {
    pub(crate) a: Option<A>,
    pub(crate) b: Option<B>,
}

accessors!([A, B] Chain<A, B> { iter_a: a: Option<A>, iter_b: b: Option<B> });

impl<A: Iterator, B: Iterator<Item = A::Item>> Iterator for Chain<A, B> {
    type Item = A::Item;

    #[ensures(exists<a: (usize, Option<usize>), b: (usize, Option<usize>)> is_hint_of(self.a, a)
        && is_hint_of(self.b, b)
        && result.0@ == (a.0@ + b.0@).min(usize::MAX@)
        && match (a.1, b.1) {
            (Some(x), Some(y)) => std::num::is_checked(x@ + y@, result.1),
            _ => result.1 == None,
        })]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<A: IteratorSpec, B: IteratorSpec<Item = A::Item>> IteratorSpec for Chain<A, B> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<A::Item>, after: Self) -> bool {
        pearlite! {
            match (self.a, after.a) {
                (Some(from), Some(to)) => from.produces(visited, to) && after.b == self.b,
                (Some(from), None) => exists<front: Seq<A::Item>, back: Seq<A::Item>>
                    splits(visited, front, back) && yields(from, front) && may_produce(self.b, back, after.b),
                (None, to) => to == None && may_produce(self.b, visited, after.b),
            }
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            (^self).a == None
                && match self.a { Some(a) => exists<last: A> ends(a, last) && resolve(last), None => true }
                && match (self.b, (^self).b) {
                    (Some(from), Some(to)) => ends(from, to),
                    (from, to) => from == None && to == None,
                }
        }
    }
}

impl<A: DoubleEndedIterator, B: DoubleEndedIterator<Item = A::Item>> DoubleEndedIterator for Chain<A, B> {}

impl<A: DoubleEndedIteratorSpec, B: DoubleEndedIteratorSpec<Item = A::Item>> DoubleEndedIteratorSpec for Chain<A, B> {
    #[logic(open, prophetic)]
    fn produces_back(self, visited: Seq<A::Item>, after: Self) -> bool {
        pearlite! {
            match (self.b, after.b) {
                (Some(from), Some(to)) => from.produces_back(visited, to) && after.a == self.a,
                (Some(from), None) => exists<front: Seq<A::Item>, back: Seq<A::Item>, last: &mut B>
                    splits(visited, front, back) && may_produce_back(self.a, back, after.a)
                        && from.produces_back(front, *last) && last.completed_back() && resolve(^last),
                (None, to) => to == None && may_produce_back(self.a, visited, after.a),
            }
        }
    }

    #[logic(open, prophetic)]
    fn completed_back(&mut self) -> bool {
        pearlite! {
            (^self).b == None
                && match self.b { Some(b) => exists<last: B> ends_back(b, last) && resolve(last), None => true }
                && match (self.a, (^self).a) {
                    (Some(from), Some(to)) => ends_back(from, to),
                    (from, to) => from == None && to == None,
                }
        }
    }
}

#[logic(open, prophetic, inline)]
fn may_produce_back<I: DoubleEndedIteratorSpec>(before: Option<I>, visited: Seq<I::Item>, after: Option<I>) -> bool {
    match (before, after) {
        (Some(from), Some(to)) => from.produces_back(visited, to),
        _ => before == None && after == None && visited.len() == 0,
    }
}
