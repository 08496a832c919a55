//! Slices.

mod index;
mod iter;
mod order;
mod parts;
mod rearrange;

pub use self::index::{SliceIndex, SliceIndex as SliceIndexSpec};
pub(crate) use self::index::{Span, indexed_in_logic, indexed_like_a_slice};
pub use self::iter::{Chunks, ChunksExact, ChunksExactMut, ChunksMut, Iter, IterMut, Windows};
pub(crate) use self::order::is_ascending;
pub(crate) use self::parts::is_flat;
pub use self::parts::{ArrayWindows, ChunkBy, RChunks, RSplit, RSplitN, Split, SplitInclusive, SplitN};
pub use self::rearrange::joined;
pub(crate) use self::rearrange::{makes, repeats};
use creusot_std::ghost::Perm;
use creusot_std::model::deep_models;
use std::clone::{clones, filled_with};
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::RangeBounds;
use std::ops::range::{RangeBoundsSpec, end_index, first_index};

/// `creusot-std` also offers `to_ref_seq` and `to_mut_seq` under this name. They are inherent here.
pub trait SliceExt<T> {
    #[check(terminates)]
    fn as_ptr_perm(&self) -> (*const T, Ghost<&Perm<*const [T]>>);

    #[check(terminates)]
    fn as_mut_ptr_perm(&mut self) -> (*mut T, Ghost<&mut Perm<*const [T]>>);
}

impl<T> SliceExt<T> for [T] {
    #[check(terminates)]
    #[ensures(result.0 == result.1.ward().thin() && *result.1.val() == *self)]
    fn as_ptr_perm(&self) -> (*const T, Ghost<&Perm<*const [T]>>);

    #[check(terminates)]
    #[ensures(result.0 as *const T == result.1.ward().thin() && *result.1.val() == *self)]
    #[ensures(^self == *(^*result.1).val())]
    fn as_mut_ptr_perm(&mut self) -> (*mut T, Ghost<&mut Perm<*const [T]>>);
}

/// Whether `part` borrows one element of a sequence that goes from `before` to `after`, and nothing else changes.
#[logic(open, prophetic, inline)]
pub fn lends_one<T>(before: Seq<T>, after: Seq<T>, index: Int, part: &mut T) -> bool {
    pearlite! { *part == before[index] && after == before.set(index, ^part) && ^part == after[index] }
}

/// Whether `parts` borrow the elements of a sequence that goes from `before` to `after`.
#[logic(open, prophetic, inline)]
pub fn lends_all<T>(before: Seq<T>, after: Seq<T>, parts: Seq<&mut T>) -> bool {
    pearlite! {
        parts.len() == before.len() && after.len() == before.len()
            && forall<i> #[trigger(parts[i])] #[trigger(after[i])]
                0 <= i && i < parts.len() ==> *parts[i] == before[i] && ^parts[i] == after[i]
    }
}

/// Whether `part` borrows the elements from `start` up to `end`. It says nothing of the others.
#[logic(open, prophetic, inline)]
pub fn lends_range<T>(before: Seq<T>, after: Seq<T>, start: Int, end: Int, part: &mut [T]) -> bool {
    pearlite! {
        after.len() == before.len()
            && part@ == before.subsequence(start, end)
            && (^part)@ == after.subsequence(start, end)
            && forall<i> #[trigger(after[i])] start <= i && i < end ==> after[i] == (^part)@[i - start]
    }
}

impl<T> View for [T] {
    type ViewTy = Seq<T>;

    #[logic]
    #[builtin("unwrap")]
    fn view(self) -> Seq<T>;
}

impl<T: DeepModel> DeepModel for [T] {
    type DeepModelTy = Seq<T::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        deep_models(self.view())
    }
}

impl<T> [T] {
    #[logic(open, inline)]
    pub fn to_ref_seq(&self) -> Seq<&T> {
        (*self).view().to_refs()
    }

    #[logic]
    #[ensures(result.len() == self@.len())]
    #[ensures(forall<i> #[trigger(result[i])] #[trigger((^self)@[i])]
        0 <= i && i < result.len() ==> result[i] == &mut self[i])]
    pub fn to_mut_seq(&mut self) -> Seq<&mut T>;

    #[check(ghost)]
    #[ensures(result@ == self@.len())]
    pub const fn len(&self) -> usize;

    #[check(ghost)]
    #[ensures(result == (self@.len() == 0))]
    pub const fn is_empty(&self) -> bool;

    #[check(ghost)]
    #[ensures(match result {
        Some(part) => index.in_bounds(self@) && index.has_value(self@, *part),
        None => !index.in_bounds(self@),
    })]
    pub fn get<I: SliceIndex<[T]>>(&self, index: I) -> Option<&I::Output>;

    #[check(ghost)]
    #[ensures(match result {
        Some(part) => index.in_bounds(self@) && index.lends(self@, (^self)@, part),
        None => !index.in_bounds(self@) && ^self == *self,
    })]
    pub fn get_mut<I: SliceIndex<[T]>>(&mut self, index: I) -> Option<&mut I::Output>;

    #[check(ghost)]
    #[fails_as("bounds", "this index may be out of bounds")]
    #[requires(index.in_bounds(self@))]
    #[ensures(index.has_value(self@, *result))]
    pub unsafe fn get_unchecked<I: SliceIndex<[T]>>(&self, index: I) -> &I::Output;

    #[check(ghost)]
    #[fails_as("bounds", "this index may be out of bounds")]
    #[requires(index.in_bounds(self@))]
    #[ensures(index.lends(self@, (^self)@, result))]
    pub unsafe fn get_unchecked_mut<I: SliceIndex<[T]>>(&mut self, index: I) -> &mut I::Output;

    #[check(ghost)]
    #[ensures(result == if self@.len() > 0 { Some(&self@[0]) } else { None })]
    pub const fn first(&self) -> Option<&T>;

    #[check(ghost)]
    #[ensures(result == if self@.len() > 0 { Some(&self@[self@.len() - 1]) } else { None })]
    pub const fn last(&self) -> Option<&T>;

    #[check(ghost)]
    #[ensures(match result {
        Some(first) => self@.len() > 0 && lends_one(self@, (^self)@, 0, first),
        None => self@.len() == 0 && ^self == *self,
    })]
    pub const fn first_mut(&mut self) -> Option<&mut T>;

    #[check(ghost)]
    #[ensures(match result {
        Some(last) => self@.len() > 0 && lends_one(self@, (^self)@, self@.len() - 1, last),
        None => self@.len() == 0 && ^self == *self,
    })]
    pub const fn last_mut(&mut self) -> Option<&mut T>;

    #[check(ghost)]
    #[ensures(match result {
        Some((first, rest)) => self@.len() > 0 && *first == self@[0] && rest@ == self@.tail(),
        None => self@.len() == 0,
    })]
    pub const fn split_first(&self) -> Option<(&T, &[T])>;

    #[check(ghost)]
    #[ensures(match result {
        Some((last, rest)) => self@.len() > 0 && *last == self@[self@.len() - 1] && rest@ == self@.pop_back(),
        None => self@.len() == 0,
    })]
    pub const fn split_last(&self) -> Option<(&T, &[T])>;

    #[check(ghost)]
    #[ensures(match result {
        Some((first, rest)) => self@.len() > 0 && *first == self@[0] && ^first == (^self)@[0]
            && lends_range(self@, (^self)@, 1, self@.len(), rest),
        None => self@ == Seq::empty() && ^self == *self,
    })]
    pub const fn split_first_mut(&mut self) -> Option<(&mut T, &mut [T])>;

    #[check(ghost)]
    #[ensures(match result {
        Some((last, rest)) => self@.len() > 0 && *last == self@[self@.len() - 1] && ^last == (^self)@[self@.len() - 1]
            && lends_range(self@, (^self)@, 0, self@.len() - 1, rest),
        None => self@ == Seq::empty() && ^self == *self,
    })]
    pub const fn split_last_mut(&mut self) -> Option<(&mut T, &mut [T])>;

    #[check(ghost)]
    #[fails_as("bounds", "this position may be past the end")]
    #[requires(middle@ <= self@.len())]
    #[ensures(result.0@ == self@.subsequence(0, middle@) && result.1@ == self@.subsequence(middle@, self@.len()))]
    pub const fn split_at(&self, middle: usize) -> (&[T], &[T]);

    #[check(ghost)]
    #[fails_as("bounds", "this position may be past the end")]
    #[requires(middle@ <= self@.len())]
    #[ensures(lends_range(self@, (^self)@, 0, middle@, result.0))]
    #[ensures(lends_range(self@, (^self)@, middle@, self@.len(), result.1))]
    pub const fn split_at_mut(&mut self, middle: usize) -> (&mut [T], &mut [T]);

    #[check(ghost)]
    #[ensures((^*self)@.len() == (**self)@.len() && (^^self)@.len() == (*^self)@.len())]
    #[ensures(match result {
        Some(first) => (*self).to_mut_seq() == (^self).to_mut_seq().push_front(first)
            && first == (*self).to_mut_seq()[0],
        None => (**self)@ == Seq::empty() && ^self == *self,
    })]
    pub fn split_off_first_mut<'a>(self: &mut &'a mut [T]) -> Option<&'a mut T>;

    #[check(ghost)]
    #[ensures((^*self)@.len() == (**self)@.len() && (^^self)@.len() == (*^self)@.len())]
    #[ensures(match result {
        Some(last) => (*self).to_mut_seq() == (^self).to_mut_seq().push_back(last)
            && last == (*self).to_mut_seq()[(**self)@.len() - 1],
        None => (**self)@ == Seq::empty() && ^self == *self,
    })]
    pub fn split_off_last_mut<'a>(self: &mut &'a mut [T]) -> Option<&'a mut T>;

    #[check(ghost)]
    #[fails_as("bounds", "an index of this swap may be out of bounds")]
    #[requires(a@ < self@.len())]
    #[requires(b@ < self@.len())]
    #[ensures((^self)@ == self@.set(a@, self@[b@]).set(b@, self@[a@]) && (^self)@.permutation_of(self@))]
    pub const fn swap(&mut self, a: usize, b: usize);

    #[check(ghost)]
    #[ensures((^self)@ == self@.reverse() && (^self)@.permutation_of(self@))]
    pub const fn reverse(&mut self);

    #[check(ghost)]
    #[fails_as("bounds", "this rotation may be longer than the slice")]
    #[requires(by@ <= self@.len())]
    #[ensures((^self)@ == self@[by@..].concat(self@[..by@]) && (^self)@.permutation_of(self@))]
    pub fn rotate_left(&mut self, by: usize);

    #[check(ghost)]
    #[fails_as("bounds", "this rotation may be longer than the slice")]
    #[requires(by@ <= self@.len())]
    #[ensures((^self)@ == self@[self@.len() - by@..].concat(self@[..self@.len() - by@])
        && (^self)@.permutation_of(self@))]
    pub fn rotate_right(&mut self, by: usize);

    #[ensures((^self)@.len() == self@.len())]
    #[ensures(forall<i> #[trigger((^self)@[i])] 0 <= i && i < self@.len() ==> filled_with(value, (^self)@[i]))]
    pub fn fill(&mut self, value: T) where T: Clone;

    #[check(ghost)]
    #[fails_as("panic", "the two slices may differ in length")]
    #[requires(source@.len() == self@.len())]
    #[ensures((^self)@ == source@)]
    pub const fn copy_from_slice(&mut self, source: &[T]) where T: Copy;

    #[spec_where(R: RangeBoundsSpec<usize>)]
    #[fails_as("bounds", "the source or the target of this copy may be out of bounds")]
    #[requires(first_index(source) <= end_index(source, self@.len()) && end_index(source, self@.len()) <= self@.len())]
    #[requires(target@ + end_index(source, self@.len()) - first_index(source) <= self@.len())]
    #[ensures((^self)@.len() == self@.len())]
    #[ensures(forall<i> #[trigger((^self)@[i])] 0 <= i && i < self@.len() ==> {
        let from = first_index(source) + i - target@;
        (^self)@[i] == self@[if target@ <= i && from < end_index(source, self@.len()) { from } else { i }]
    })]
    pub fn copy_within<R: RangeBounds<usize>>(&mut self, source: R, target: usize) where T: Copy;

    #[fails_as("panic", "the two slices may differ in length")]
    #[requires(source@.len() == self@.len())]
    #[ensures(clones(source@, (^self)@))]
    pub fn clone_from_slice(&mut self, source: &[T]) where T: Clone;

    #[check(ghost)]
    #[fails_as("panic", "the two slices may differ in length")]
    #[requires(other@.len() == self@.len())]
    #[ensures((^self)@ == other@ && (^other)@ == self@)]
    pub fn swap_with_slice(&mut self, other: &mut [T]);

    #[spec_where(T: DeepModel)]
    #[ensures(result == exists<i> 0 <= i && i < self@.len() && self@[i].deep_model() == value.deep_model())]
    pub fn contains(&self, value: &T) -> bool where T: PartialEq;

    #[spec_where(T: DeepModel)]
    #[ensures(result == (start@.len() <= self@.len()
        && forall<i> 0 <= i && i < start@.len() ==> self@[i].deep_model() == start@[i].deep_model()))]
    pub fn starts_with(&self, start: &[T]) -> bool where T: PartialEq;

    #[spec_where(T: DeepModel)]
    #[ensures(result == (end@.len() <= self@.len() && forall<i> 0 <= i && i < end@.len() ==>
        self@[self@.len() - end@.len() + i].deep_model() == end@[i].deep_model()))]
    pub fn ends_with(&self, end: &[T]) -> bool where T: PartialEq;

    #[ensures(clones(self@, result@))]
    pub fn to_vec(&self) -> Vec<T> where T: Clone;

    #[check(ghost)]
    #[ensures(result@ == self@)]
    pub fn into_vec(self: Box<[T]>) -> Vec<T>;

    #[check(ghost)]
    pub const fn as_ptr(&self) -> *const T;

    #[check(ghost)]
    pub const fn as_mut_ptr(&mut self) -> *mut T;
}

#[check(ghost)]
#[ensures(result@ == Seq::singleton(*value))]
pub const fn from_ref<T>(value: &T) -> &[T];

#[check(ghost)]
#[ensures(result@ == Seq::singleton(*value) && (^result)@ == Seq::singleton(^value))]
pub const fn from_mut<T>(value: &mut T) -> &mut [T];

impl<T> Default for &[T] {
    #[check(ghost)]
    #[ensures(result@ == Seq::empty())]
    fn default() -> Self;
}

impl<T> Default for &mut [T] {
    #[check(ghost)]
    #[ensures(result@ == Seq::empty() && (^result)@ == Seq::empty())]
    fn default() -> Self;
}

impl<T> AsRef<[T]> for [T] {
    #[check(ghost)]
    #[ensures(result == self)]
    fn as_ref(&self) -> &[T];
}

impl<T> AsMut<[T]> for [T] {
    #[check(ghost)]
    #[ensures(result == self)]
    fn as_mut(&mut self) -> &mut [T];
}

impl<T: Clone> ToOwned for [T] {
    type Owned = Vec<T>;

    #[ensures(clones(self@, result@))]
    fn to_owned(&self) -> Vec<T>;
}

impl<T: Clone> Clone for Box<[T]> {
    #[ensures(clones(self@, result@))]
    fn clone(&self) -> Self;
}

impl<T: PartialEq<U>, U> PartialEq<[U]> for [T] {}
impl<T: Eq> Eq for [T] {}
impl<T: PartialOrd> PartialOrd for [T] {}
impl<T: Ord> Ord for [T] {}
impl<T: Hash> Hash for [T] {}
impl<T: Debug> Debug for [T] {}
