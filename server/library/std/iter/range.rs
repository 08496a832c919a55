//! Iterating over ranges of integers and characters.

use super::{Counted, ExactSizeIteratorSpec, is_exactly};
use std::num::Integer;
use std::ops::{Range, RangeInclusive};

pub trait Step: Sized + Clone + PartialOrd + DeepModel<DeepModelTy = Int> {
    /// Goes up by one from each value to the next.
    #[logic]
    fn rank(self) -> Int;
}

impl<T: Integer> Step for T {
    #[logic(open, inline)]
    fn rank(self) -> Int {
        self.deep_model()
    }
}

/// A range of characters skips the surrogates.
impl Step for char {
    #[logic(open, inline)]
    fn rank(self) -> Int {
        if self.view() < 0xd800 { self.view() } else { self.view() - 0x800 }
    }
}

/// Whether `items` count from `first` in steps of `step`.
#[logic(open, inline)]
fn counts<T: Step>(items: Seq<T>, first: Int, step: Int) -> bool {
    pearlite! { forall<i> #[trigger(items[i])] 0 <= i && i < items.len() ==> items[i].rank() == first + step * i }
}

#[logic(open, inline)]
fn is_hint(hint: (usize, Option<usize>), length: Int) -> bool {
    pearlite! { if length <= usize::MAX@ { is_exactly(hint, length) } else { hint == (usize::MAX, None) } }
}

impl<T: Step> Iterator for Range<T> {
    type Item = T;

    #[check(ghost)]
    #[ensures(match result {
        Some(item) => item == self.start && (*self).produces(Seq::singleton(item), ^self),
        None => self.completed() && ^self == *self,
    })]
    fn next(&mut self) -> Option<T>;

    #[check(ghost)]
    #[ensures(is_hint(result, Counted::items_left(*self)))]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<T: Step> IteratorSpec for Range<T> {
    #[logic(open)]
    fn produces(self, visited: Seq<T>, after: Self) -> bool {
        after.end == self.end
            && after.start.rank() == self.start.rank() + visited.len()
            && (visited.len() == 0 || after.start.rank() <= self.end.rank())
            && counts(visited, self.start.rank(), 1)
    }

    /// `nth`, which adaptors call in place of `next`, makes the ends of a backward range meet.
    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            self.end.rank() <= self.start.rank()
                && (^self == *self || ^self == Range { start: self.end, end: self.end })
        }
    }
}

impl<T: Step> DoubleEndedIterator for Range<T> {
    #[check(ghost)]
    fn next_back(&mut self) -> Option<T>;
}

impl<T: Step> DoubleEndedIteratorSpec for Range<T> {
    #[logic(open)]
    fn produces_back(self, visited: Seq<T>, after: Self) -> bool {
        after.start == self.start
            && after.end.rank() == self.end.rank() - visited.len()
            && (visited.len() == 0 || self.start.rank() <= after.end.rank())
            && counts(visited, self.end.rank() - 1, -1)
    }

    #[logic(open, prophetic)]
    fn completed_back(&mut self) -> bool {
        pearlite! {
            self.end.rank() <= self.start.rank()
                && (^self == *self || ^self == Range { start: self.start, end: self.start })
        }
    }
}

impl<T: Step> Counted for Range<T> {
    #[logic(open, inline)]
    fn items_left(self) -> Int {
        (self.end.rank() - self.start.rank()).max(0)
    }
}

#[logic(open, inline)]
pub fn range_inclusive_len<T: DeepModel<DeepModelTy = Int>>(range: RangeInclusive<T>) -> Int {
    if range.is_empty_log() { 0 } else { range.end.deep_model() - range.start.deep_model() + 1 }
}

impl<T: Step> Counted for RangeInclusive<T> {
    #[logic(open, inline)]
    fn items_left(self) -> Int {
        if self.is_empty_log() { 0 } else { self.end.rank() - self.start.rank() + 1 }
    }
}

impl<T: Step> Iterator for RangeInclusive<T> {
    type Item = T;

    #[check(ghost)]
    #[ensures(match result {
        Some(item) => item == self.start && (*self).produces(Seq::singleton(item), ^self),
        None => self.completed(),
    })]
    #[ensures(!(*self).is_empty_log() ==> if self.start.rank() < self.end.rank() {
        (^self).start.rank() == self.start.rank() + 1 && !(^self).exhausted
    } else {
        (^self).exhausted
    })]
    fn next(&mut self) -> Option<T>;

    #[check(ghost)]
    #[ensures(is_hint(result, Counted::items_left(*self)))]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<T: Step> IteratorSpec for RangeInclusive<T> {
    #[logic(open)]
    fn produces(self, visited: Seq<T>, after: Self) -> bool {
        after.end == self.end
            && self.items_left() == visited.len() + after.items_left()
            && counts(visited, self.start.rank(), 1)
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        resolve(self) && (*self).is_empty_log()
    }
}

impl<T: Step> DoubleEndedIterator for RangeInclusive<T> {
    #[check(ghost)]
    fn next_back(&mut self) -> Option<T>;
}

impl<T: Step> DoubleEndedIteratorSpec for RangeInclusive<T> {
    #[logic(open)]
    fn produces_back(self, visited: Seq<T>, after: Self) -> bool {
        after.start == self.start
            && self.items_left() == visited.len() + after.items_left()
            && counts(visited, self.end.rank(), -1)
    }

    #[logic(open, prophetic)]
    fn completed_back(&mut self) -> bool {
        self.completed()
    }
}

macro_rules! exact_size {
    ($($Range:ident: $($type:ty)+;)+) => {$($(
        impl ExactSizeIterator for $Range<$type> {}
        impl ExactSizeIteratorSpec for $Range<$type> {}
    )+)+};
}

exact_size! {
    Range: u8 u16 u32 usize i8 i16 i32 isize;
    RangeInclusive: u8 u16 i8 i16;
}

/// For a range, `iter` starts at the next item.
pub struct StepBy<I> {
    pub(crate) iter: I,
    pub(crate) step: usize,
}

impl<I: Iterator> Iterator for StepBy<I> {
    type Item = I::Item;
}

impl<T: Step> IteratorSpec for StepBy<Range<T>> {
    #[logic(open)]
    fn produces(self, visited: Seq<T>, after: Self) -> bool {
        pearlite! {
            let (start, end) = (self.iter.start.rank(), self.iter.end.rank());
            let next = start + self.step@ * visited.len();
            after.step == self.step && after.iter.end == self.iter.end && counts(visited, start, self.step@)
                && if visited.len() == 0 {
                    after == self
                } else {
                    next - self.step@ < end && after.iter.start.rank() == next.min(end)
                }
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        resolve(self) && self.iter.end.rank() <= self.iter.start.rank()
    }
}

/// An iterator that `step_by` is specified for, other than a `Range`.
pub(crate) trait Strided: IteratorSpec + Counted {}

impl<T: Step> Strided for RangeInclusive<T> {}
impl<T> Strided for std::slice::Iter<'_, T> {}
impl<T> Strided for std::vec::IntoIter<T> {}
impl<T, const N: usize> Strided for std::array::IntoIter<T, N> {}

/// Here too `iter` starts at the next item, although std passes over the others only when that is asked for.
impl<I: Strided> IteratorSpec for StepBy<I> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<I::Item>, after: Self) -> bool {
        pearlite! {
            let (passed, left) = (self.step@ * visited.len(), self.iter.items_left());
            after.step == self.step && (visited.len() == 0 || passed - self.step@ < left)
                && exists<items: Seq<I::Item>> self.iter.produces(items, after.iter) && items.len() == passed.min(left)
                    && forall<i> #[trigger(visited[i])] 0 <= i && i < visited.len() ==>
                        0 <= self.step@ * i && self.step@ * i < items.len() && visited[i] == items[self.step@ * i]
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        resolve(self) && self.iter.items_left() == 0
    }
}
