//! The adaptors of one iterator that take no closure.

use super::{Counted, ExactSizeIteratorSpec, FusedIterator, FusedIteratorSpec, ends, ends_back, is_never_bypassed};
use std::clone::clones;

/// Declares logic methods that give the fields of an adaptor.
macro_rules! accessors {
    ([$($generics:tt)*] $type:ty { $($name:ident: $field:ident: $Field:ty),+ }) => {
        impl<$($generics)*> $type {$(
            #[logic(open, inline)]
            pub fn $name(self) -> $Field { self.$field }
        )+}
    };
}
pub(super) use accessors;

pub struct Rev<I> {
    pub(crate) iter: I,
}

accessors!([I] Rev<I> { iter: iter: I });

impl<I: DoubleEndedIterator> Iterator for Rev<I> {
    type Item = I::Item;

    #[ensures(I::size_hint.postcondition((&self.iter,), result))]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<I: DoubleEndedIteratorSpec> IteratorSpec for Rev<I> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<I::Item>, after: Self) -> bool {
        self.iter.produces_back(visited, after.iter)
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! { ends_back(self.iter, (^self).iter) }
    }
}

impl<I: DoubleEndedIteratorSpec> DoubleEndedIteratorSpec for Rev<I> {
    #[logic(open, prophetic)]
    fn produces_back(self, visited: Seq<I::Item>, after: Self) -> bool {
        self.iter.produces(visited, after.iter)
    }

    #[logic(open, prophetic)]
    fn completed_back(&mut self) -> bool {
        pearlite! { ends(self.iter, (^self).iter) }
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for Rev<I> {}
impl<I: DoubleEndedIterator + ExactSizeIterator> ExactSizeIterator for Rev<I> {}
impl<I: DoubleEndedIteratorSpec + ExactSizeIteratorSpec> ExactSizeIteratorSpec for Rev<I> {}

/// Declares an adaptor that turns references into values. `$related` says how, given the two sequences.
macro_rules! owning {
    ($Name:ident, $Bound:ident, $related:ident) => {
        pub struct $Name<I> {
            pub(crate) iter: I,
        }

        accessors!([I] $Name<I> { iter: iter: I });

        impl<'a, T: $Bound + 'a, I: Iterator<Item = &'a T>> Iterator for $Name<I> {
            type Item = T;

            #[ensures(I::size_hint.postcondition((&self.iter,), result))]
            fn size_hint(&self) -> (usize, Option<usize>);
        }

        impl<'a, T: $Bound + 'a, I: IteratorSpec<Item = &'a T>> IteratorSpec for $Name<I> {
            #[logic(open, prophetic)]
            fn produces(self, visited: Seq<T>, after: Self) -> bool {
                pearlite! {
                    exists<items: Seq<&'a T>> self.iter.produces(items, after.iter)
                        && $related(items.to_owned_seq(), visited)
                }
            }

            #[logic(open, prophetic)]
            fn completed(&mut self) -> bool {
                pearlite! { ends(self.iter, (^self).iter) }
            }
        }

        impl<'a, T: $Bound + 'a, I: DoubleEndedIteratorSpec<Item = &'a T>> DoubleEndedIteratorSpec for $Name<I> {
            #[logic(open, prophetic)]
            fn produces_back(self, visited: Seq<T>, after: Self) -> bool {
                pearlite! {
                    exists<items: Seq<&'a T>>
                        self.iter.produces_back(items, after.iter) && $related(items.to_owned_seq(), visited)
                }
            }

            #[logic(open, prophetic)]
            fn completed_back(&mut self) -> bool {
                pearlite! { ends_back(self.iter, (^self).iter) }
            }
        }

        impl<I: Counted> Counted for $Name<I> {
            #[logic(open, inline)]
            fn items_left(self) -> Int { self.iter.items_left() }
        }

        impl<'a, T: $Bound + 'a, I: DoubleEndedIterator<Item = &'a T>> DoubleEndedIterator for $Name<I> {}
        impl<'a, T: $Bound + 'a, I: ExactSizeIterator<Item = &'a T>> ExactSizeIterator for $Name<I> {}
        impl<'a, T: $Bound + 'a, I: ExactSizeIteratorSpec<Item = &'a T>> ExactSizeIteratorSpec for $Name<I> {}
    };
}

owning!(Cloned, Clone, clones);
owning!(Copied, Copy, copies);

#[logic(open, inline)]
fn copies<T>(originals: Seq<T>, visited: Seq<T>) -> bool {
    visited == originals
}

pub struct Enumerate<I> {
    pub(crate) iter: I,
    pub(crate) n: usize,
}

accessors!([I] Enumerate<I> { iter: iter: I, n: n: usize });

impl<I: Iterator> Iterator for Enumerate<I> {
    type Item = (usize, I::Item);

    #[ensures(I::size_hint.postcondition((&self.iter,), result))]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<I: IteratorSpec> IteratorSpec for Enumerate<I> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<(usize, I::Item)>, after: Self) -> bool {
        pearlite! {
            after.n@ == self.n@ + visited.len()
                && exists<items: Seq<I::Item>> self.iter.produces(items, after.iter) && items.len() == visited.len()
                    && forall<i> #[trigger(visited[i])] #[trigger(items[i])]
                        0 <= i && i < items.len() ==> visited[i].0@ == self.n@ + i && visited[i].1 == items[i]
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! { (^self).n == self.n && ends(self.iter, (^self).iter) }
    }
}

impl<I: DoubleEndedIteratorSpec + ExactSizeIterator + Counted> DoubleEndedIteratorSpec for Enumerate<I> {
    #[logic(open, prophetic)]
    fn produces_back(self, visited: Seq<(usize, I::Item)>, after: Self) -> bool {
        pearlite! {
            after.n == self.n
                && exists<items: Seq<I::Item>> self.iter.produces_back(items, after.iter)
                    && items.len() == visited.len()
                    && forall<i> #[trigger(visited[i])] #[trigger(items[i])] 0 <= i && i < items.len() ==>
                        visited[i].0@ == self.n@ + self.iter.items_left() - 1 - i && visited[i].1 == items[i]
        }
    }

    #[logic(open, prophetic)]
    fn completed_back(&mut self) -> bool {
        pearlite! { (^self).n == self.n && ends_back(self.iter, (^self).iter) }
    }
}

impl<I: DoubleEndedIterator + ExactSizeIterator + Counted> DoubleEndedIterator for Enumerate<I> {}
impl<I: ExactSizeIterator> ExactSizeIterator for Enumerate<I> {}
impl<I: ExactSizeIteratorSpec> ExactSizeIteratorSpec for Enumerate<I> {}

pub struct Take<I> {
    pub(crate) iter: I,
    pub(crate) n: usize,
}

accessors!([I] Take<I> { iter: iter: I, n: n: usize });

impl<I: Iterator> Iterator for Take<I> {
    type Item = I::Item;

    #[ensures(self.n@ == 0 ==> result == (0usize, Some(0usize)))]
    #[ensures(self.n@ > 0 ==> exists<inner: (usize, Option<usize>)> I::size_hint.postcondition((&self.iter,), inner)
        && result.0@ == inner.0@.min(self.n@)
        && result.1 == match inner.1 {
            Some(most) => if most < self.n { inner.1 } else { Some(self.n) },
            None => Some(self.n),
        })]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<I: IteratorSpec> IteratorSpec for Take<I> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<I::Item>, after: Self) -> bool {
        pearlite! { self.iter.produces(visited, after.iter) && after.n@ == self.n@ - visited.len() }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! { if self.n@ == 0 { resolve(self) } else { (^self).n <= self.n && ends(self.iter, (^self).iter) } }
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Take<I> {}
impl<I: ExactSizeIteratorSpec> ExactSizeIteratorSpec for Take<I> {}

pub struct Skip<I> {
    pub(crate) iter: I,
    pub(crate) n: usize,
}

accessors!([I] Skip<I> { iter: iter: I, n: n: usize });

impl<I: Iterator> Iterator for Skip<I> {
    type Item = I::Item;

    #[ensures(exists<inner: (usize, Option<usize>)> I::size_hint.postcondition((&self.iter,), inner)
        && result.0@ == (inner.0@ - self.n@).max(0)
        && match (inner.1, result.1) {
            (Some(most), Some(left)) => left@ == (most@ - self.n@).max(0),
            _ => inner.1 == None && result.1 == None,
        })]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<I: IteratorSpec> IteratorSpec for Skip<I> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<I::Item>, after: Self) -> bool {
        pearlite! {
            if visited.len() == 0 {
                after == self
            } else {
                after.n@ == 0 && exists<items: Seq<I::Item>>
                    self.iter.produces(items, after.iter) && items.len() == self.n@ + visited.len()
                        && (forall<i> #[trigger(visited[i])]
                            0 <= i && i < visited.len() ==> visited[i] == items[self.n@ + i])
                        && forall<i> #[trigger(items[i])] 0 <= i && i < items.len() ==>
                            if i < self.n@ { resolve(items[i]) } else { items[i] == visited[i - self.n@] }
            }
        }
    }

    /// When std can tell from the length that nothing is left to give, it may not pass over the items at all.
    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            ((^self).n@ == 0 && exists<skipped: Seq<I::Item>, last: I>
                skipped.len() <= self.n@ && resolve(skipped) && self.iter.produces(skipped, last)
                    && ends(last, (^self).iter))
            || !is_never_bypassed::<I>() && ^self == *self && exists<length: usize>
                length <= self.n && I::size_hint.postcondition((&self.iter,), (length, Some(length)))
        }
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Skip<I> {}
impl<I: ExactSizeIteratorSpec> ExactSizeIteratorSpec for Skip<I> {}

/// `iter` becomes `None` when it has ended.
pub struct Fuse<I> {
    pub(crate) iter: Option<I>,
}

impl<I> View for Fuse<I> {
    type ViewTy = Option<I>;

    #[logic(open, inline)]
    fn view(self) -> Option<I> {
        self.iter
    }
}

impl<I: Iterator> Iterator for Fuse<I> {
    type Item = I::Item;

    #[ensures(is_hint_of(self.iter, result))]
    fn size_hint(&self) -> (usize, Option<usize>);
}

#[logic(open, prophetic, inline)]
pub(super) fn is_hint_of<I: Iterator>(iter: Option<I>, hint: (usize, Option<usize>)) -> bool {
    match iter {
        Some(iter) => I::size_hint.postcondition((&iter,), hint),
        None => hint == (0usize, Some(0usize)),
    }
}

/// Whether an iterator that may be gone can give `visited` and stay as it was, there or gone.
#[logic(open, prophetic, inline)]
pub(super) fn may_produce<I: IteratorSpec>(before: Option<I>, visited: Seq<I::Item>, after: Option<I>) -> bool {
    match (before, after) {
        (Some(from), Some(to)) => from.produces(visited, to),
        _ => before == None && after == None && visited.len() == 0,
    }
}

impl<I: IteratorSpec> IteratorSpec for Fuse<I> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<I::Item>, after: Self) -> bool {
        may_produce(self.iter, visited, after.iter)
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            (^self).iter == None && match self.iter { Some(iter) => exists<last: I> ends(iter, last), None => true }
        }
    }
}

impl<I: Iterator> FusedIterator for Fuse<I> {}
impl<I: IteratorSpec> FusedIteratorSpec for Fuse<I> {}
impl<I: ExactSizeIterator> ExactSizeIterator for Fuse<I> {}
impl<I: ExactSizeIteratorSpec> ExactSizeIteratorSpec for Fuse<I> {}
