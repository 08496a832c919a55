//! Iterating over ranges of integers.

use super::{Counted, ExactSizeIteratorSpec, is_exactly};
use std::num::Integer;
use std::ops::{Range, RangeInclusive};

/// Not implemented for `char`, whose ranges skip the surrogates.
pub trait Step: Sized + Clone + PartialOrd + DeepModel<DeepModelTy = Int> {}

impl<T: Integer> Step for T {}

/// Whether `items` count from `first` in steps of `step`.
#[logic(open, inline)]
fn counts<T: Step>(items: Seq<T>, first: Int, step: Int) -> bool {
    pearlite! { forall<i> #[trigger(items[i])] 0 <= i && i < items.len() ==> items[i].deep_model() == first + step * i }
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
            && after.start.deep_model() == self.start.deep_model() + visited.len()
            && (visited.len() == 0 || after.start.deep_model() <= self.end.deep_model())
            && counts(visited, self.start.deep_model(), 1)
    }

    /// `nth`, which adaptors call in place of `next`, makes the ends of a backward range meet.
    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            self.end.deep_model() <= self.start.deep_model()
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
            && after.end.deep_model() == self.end.deep_model() - visited.len()
            && (visited.len() == 0 || self.start.deep_model() <= after.end.deep_model())
            && counts(visited, self.end.deep_model() - 1, -1)
    }

    #[logic(open, prophetic)]
    fn completed_back(&mut self) -> bool {
        pearlite! {
            self.end.deep_model() <= self.start.deep_model()
                && (^self == *self || ^self == Range { start: self.start, end: self.start })
        }
    }
}

impl<T: Step> Counted for Range<T> {
    #[logic(open, inline)]
    fn items_left(self) -> Int {
        (self.end.deep_model() - self.start.deep_model()).max(0)
    }
}

#[logic(open, inline)]
pub fn range_inclusive_len<T: DeepModel<DeepModelTy = Int>>(range: RangeInclusive<T>) -> Int {
    if range.is_empty_log() { 0 } else { range.end.deep_model() - range.start.deep_model() + 1 }
}

impl<T: Step> Iterator for RangeInclusive<T> {
    type Item = T;

    #[check(ghost)]
    #[ensures(match result {
        Some(item) => item == self.start && (*self).produces(Seq::singleton(item), ^self),
        None => self.completed(),
    })]
    #[ensures(!(*self).is_empty_log() ==> if self.start.deep_model() < self.end.deep_model() {
        (^self).start.deep_model() == self.start.deep_model() + 1 && !(^self).exhausted
    } else {
        (^self).exhausted
    })]
    fn next(&mut self) -> Option<T>;

    #[check(ghost)]
    #[ensures(is_hint(result, range_inclusive_len(*self)))]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<T: Step> IteratorSpec for RangeInclusive<T> {
    #[logic(open)]
    fn produces(self, visited: Seq<T>, after: Self) -> bool {
        after.end == self.end
            && range_inclusive_len(self) == visited.len() + range_inclusive_len(after)
            && counts(visited, self.start.deep_model(), 1)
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
            && range_inclusive_len(self) == visited.len() + range_inclusive_len(after)
            && counts(visited, self.end.deep_model(), -1)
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
            let (start, end) = (self.iter.start.deep_model(), self.iter.end.deep_model());
            let next = start + self.step@ * visited.len();
            after.step == self.step && after.iter.end == self.iter.end && counts(visited, start, self.step@)
                && if visited.len() == 0 {
                    after == self
                } else {
                    next - self.step@ < end && after.iter.start.deep_model() == next.min(end)
                }
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        resolve(self) && self.iter.end.deep_model() <= self.iter.start.deep_model()
    }
}
