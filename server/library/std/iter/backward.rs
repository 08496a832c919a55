//! Reading adaptors from the back.
//!
//! A closure is checked where its adaptor is made. That holds for any order only if it has no state, and if the inner
//! iterator has the same items from either end: see `may_be_reversed`. Otherwise the `DoubleEndedIterator` of such an
//! adaptor leaves an open goal.

use super::closures::selects;
use super::{Copied, Counted, Enumerate, Filter, Map, Rev, Reversible, Skip, Step, Take, ends_back};
use std::ops::function::calls;
use std::ops::{Range, RangeInclusive};

impl<T: Step> Reversible for Range<T> {}
impl<T: Step> Reversible for RangeInclusive<T> {}
impl<I: Reversible> Reversible for Rev<I> {}
impl<'a, T: Copy + 'a, I: Reversible<Item = &'a T>> Reversible for Copied<I> {}
impl<I: Reversible + ExactSizeIterator + Counted> Reversible for Enumerate<I> {}
impl<I: Reversible + ExactSizeIterator + Counted> Reversible for Skip<I> {}
impl<I: Reversible + ExactSizeIterator + Counted> Reversible for Take<I> {}

impl<B, I: DoubleEndedIterator, F: FnMut(I::Item) -> B> DoubleEndedIterator for Map<I, F> {}

impl<B, I: Reversible, F: FnMut(I::Item) -> B> DoubleEndedIteratorSpec for Map<I, F> {
    #[logic(open, prophetic)]
    fn produces_back(self, visited: Seq<B>, after: Self) -> bool {
        pearlite! {
            exists<items: Seq<I::Item>> self.iter.produces_back(items, after.iter)
                && calls(self.func, items, visited, after.func)
        }
    }

    #[logic(open, prophetic)]
    fn completed_back(&mut self) -> bool {
        pearlite! { (^self).func == self.func && ends_back(self.iter, (^self).iter) }
    }
}

impl<I: DoubleEndedIterator, F: FnMut(&I::Item) -> bool> DoubleEndedIterator for Filter<I, F> {}

impl<I: Reversible, F: FnMut(&I::Item) -> bool> DoubleEndedIteratorSpec for Filter<I, F> {
    #[logic(open, prophetic)]
    fn produces_back(self, visited: Seq<I::Item>, after: Self) -> bool {
        pearlite! {
            exists<items: Seq<I::Item>, keep: Seq<bool>>
                self.iter.produces_back(items, after.iter) && calls(self.func, items.to_refs(), keep, after.func)
                    && selects(items, keep, visited) && (items.len() > 0 ==> keep[items.len() - 1])
        }
    }

    #[logic(open, prophetic)]
    fn completed_back(&mut self) -> bool {
        pearlite! {
            exists<items: Seq<I::Item>, keep: Seq<bool>, last: I>
                self.iter.produces_back(items, last) && ends_back(last, (^self).iter) && resolve(items)
                    && calls(self.func, items.to_refs(), keep, (^self).func)
                    && forall<i> #[trigger(keep[i])] 0 <= i && i < items.len() ==> !keep[i]
        }
    }
}

impl<I: Reversible + ExactSizeIterator + Counted> DoubleEndedIterator for Skip<I> {}

impl<I: Reversible + ExactSizeIterator + Counted> DoubleEndedIteratorSpec for Skip<I> {
    #[logic(open, prophetic)]
    fn produces_back(self, visited: Seq<I::Item>, after: Self) -> bool {
        pearlite! {
            after.n == self.n && self.iter.produces_back(visited, after.iter)
                && (visited.len() == 0 || self.n@ + visited.len() <= self.iter.items_left())
        }
    }

    #[logic(open, prophetic)]
    fn completed_back(&mut self) -> bool {
        pearlite! { self.iter.items_left() <= self.n@ && (^self).iter.items_left() <= (^self).n@ }
    }
}

/// Whether `iter` is cut down to `length` items, and then gives `visited` from the back.
#[logic(open, prophetic, inline)]
fn gives_within<I: Reversible + Counted>(iter: I, length: Int, visited: Seq<I::Item>, after: I) -> bool {
    pearlite! {
        let extra = (iter.items_left() - length).max(0);
        exists<items: Seq<I::Item>> iter.produces_back(items, after) && items.len() == extra + visited.len()
            && forall<i> #[trigger(visited[i])] 0 <= i && i < visited.len() ==> visited[i] == items[extra + i]
    }
}

impl<I: Reversible + ExactSizeIterator + Counted> DoubleEndedIterator for Take<I> {}

impl<I: Reversible + ExactSizeIterator + Counted> DoubleEndedIteratorSpec for Take<I> {
    #[logic(open, prophetic)]
    fn produces_back(self, visited: Seq<I::Item>, after: Self) -> bool {
        pearlite! {
            if visited.len() == 0 {
                after == self
            } else {
                after.n@ == self.n@ - visited.len() && gives_within(self.iter, self.n@, visited, after.iter)
            }
        }
    }

    #[logic(open, prophetic)]
    fn completed_back(&mut self) -> bool {
        pearlite! {
            if self.n@ == 0 { ^self == *self } else { self.iter.items_left() == 0 && (^self).iter.items_left() == 0 }
        }
    }
}
