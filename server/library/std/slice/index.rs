//! Indexing a slice, array or vector, by a position or by a range.

use super::{lends_one, lends_range};
use std::ops::range::{end_index, first_index};
use std::ops::{Bound, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

pub trait SliceIndex<T: View + ?Sized> {
    type Output: ?Sized;

    #[logic]
    fn in_bounds(self, items: T::ViewTy) -> bool;

    /// Whether `part` is what this index picks from `items`.
    #[logic]
    fn has_value(self, items: T::ViewTy, part: Self::Output) -> bool;

    /// Whether `before` and `after` agree outside this index. The name is spelt as in `creusot-std`.
    #[logic]
    fn resolve_elswhere(self, before: T::ViewTy, after: T::ViewTy) -> bool;

    /// Whether `part` borrows what this index picks, and nothing else changes.
    #[logic(prophetic)]
    fn lends(self, before: T::ViewTy, after: T::ViewTy, part: &mut Self::Output) -> bool;
}

#[logic(open, inline)]
fn agree_outside<T>(before: Seq<T>, after: Seq<T>, start: Int, end: Int) -> bool {
    pearlite! {
        forall<i> #[trigger(after[i])] #[trigger(before[i])]
            0 <= i && i < before.len() && (i < start || end <= i) ==> after[i] == before[i]
    }
}

impl<T> SliceIndex<[T]> for usize {
    type Output = T;

    #[logic(open, inline)]
    fn in_bounds(self, items: Seq<T>) -> bool {
        pearlite! { self@ < items.len() }
    }

    #[logic(open, inline)]
    fn has_value(self, items: Seq<T>, part: T) -> bool {
        pearlite! { part == items[self@] }
    }

    #[logic(open, inline)]
    fn resolve_elswhere(self, before: Seq<T>, after: Seq<T>) -> bool {
        pearlite! { agree_outside(before, after, self@, self@ + 1) }
    }

    #[logic(open, prophetic, inline)]
    fn lends(self, before: Seq<T>, after: Seq<T>, part: &mut T) -> bool {
        pearlite! { lends_one(before, after, self@, part) }
    }
}

/// A range that picks a subslice, or a part of a text.
pub(crate) trait Span: Sized {
    /// The first position, and the one after the last.
    #[logic]
    fn span(self, length: Int) -> (Int, Int);
}

macro_rules! spans {
    ($($Range:ty: |$range:ident, $length:ident| $span:tt;)+) => {$(
        impl Span for $Range {
            #[logic(open, inline)]
            fn span(self, $length: Int) -> (Int, Int) {
                let $range = self;
                pearlite! { $span }
            }
        }

        impl<T> SliceIndex<[T]> for $Range {
            type Output = [T];

            #[logic(open, inline)]
            fn in_bounds(self, items: Seq<T>) -> bool {
                let (start, end) = self.span(items.len());
                start <= end && end <= items.len()
            }

            #[logic(open, inline)]
            fn has_value(self, items: Seq<T>, part: [T]) -> bool {
                let (start, end) = self.span(items.len());
                part.view() == items.subsequence(start, end)
            }

            #[logic(open, inline)]
            fn resolve_elswhere(self, before: Seq<T>, after: Seq<T>) -> bool {
                let (start, end) = self.span(before.len());
                agree_outside(before, after, start, end)
            }

            #[logic(open, prophetic, inline)]
            fn lends(self, before: Seq<T>, after: Seq<T>, part: &mut [T]) -> bool {
                let (start, end) = self.span(before.len());
                lends_range(before, after, start, end, part) && agree_outside(before, after, start, end)
            }
        }
    )+};
}

spans! {
    Range<usize>: |r, _length| (r.start@, r.end@);
    RangeFrom<usize>: |r, length| (r.start@, length);
    RangeTo<usize>: |r, _length| (0, r.end@);
    RangeToInclusive<usize>: |r, _length| (0, r.end@ + 1);
    RangeFull: |_r, length| (0, length);
    RangeInclusive<usize>: |r, _length| (if r.exhausted { r.end@ + 1 } else { r.start@ }, r.end@ + 1);
    (Bound<usize>, Bound<usize>): |r, length| (first_index(r), end_index(r, length));
}

/// Lets contracts index a type whose view is a `Seq<T>`.
macro_rules! indexed_in_logic {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> creusot_std::logic::ops::IndexLogic<Int> for $type {
            type Item = T;

            #[logic(open, inline)]
            fn index_logic(self, index: Int) -> T { self.view()[index] }
        }

        impl<$($generics)*> creusot_std::logic::ops::IndexLogic<usize> for $type {
            type Item = T;

            #[logic(open, inline)]
            fn index_logic(self, index: usize) -> T { self.view()[index.view()] }
        }
    };
}
pub(crate) use indexed_in_logic;

/// Lets programs and contracts index a type whose view is a `Seq<T>`.
macro_rules! indexed_like_a_slice {
    ([$($generics:tt)*] $type:ty) => {
        std::slice::indexed_in_logic!([$($generics)*] $type);

        impl<I: std::slice::SliceIndex<[T]>, $($generics)*> std::ops::Index<I> for $type {
            type Output = I::Output;

            #[check(ghost)]
            #[fails_as("bounds", "this index may be out of bounds")]
            #[requires(index.in_bounds(self@))]
            #[ensures(index.has_value(self@, *result))]
            fn index(&self, index: I) -> &I::Output;
        }

        impl<I: std::slice::SliceIndex<[T]>, $($generics)*> std::ops::IndexMut<I> for $type {
            #[check(ghost)]
            #[fails_as("bounds", "this index may be out of bounds")]
            #[requires(index.in_bounds(self@))]
            #[ensures(index.lends(self@, (^self)@, result))]
            fn index_mut(&mut self, index: I) -> &mut I::Output;
        }
    };
}
pub(crate) use indexed_like_a_slice;

indexed_like_a_slice!([T] [T]);
