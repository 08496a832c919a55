//! The parts of a slice: arrays at its ends, chunks from the back, and the pieces between separators.

use super::lends_range;
use std::iter::{listed_iterator, sequence_iterator};
use std::marker::PhantomData;
use std::ops::function::{accepts_each, may_answer};
use std::str::pattern::{marked, marked_back};
use std::str::piece;

/// Whether the array `part` borrows the elements from `start` on.
#[logic(open, prophetic, inline)]
fn lends_array<T, const N: usize>(whole: &mut [T], start: Int, part: &mut [T; N]) -> bool {
    pearlite! {
        N@ <= whole@.len() && (^whole)@.len() == whole@.len() && part@ == whole@.subsequence(start, start + N@)
            && (^part)@ == (^whole)@.subsequence(start, start + N@)
    }
}

/// Whether `chunks` are the elements from `start` on, `N` at a time.
#[logic(open, inline)]
fn are_chunks<T, const N: usize>(items: Seq<T>, start: Int, chunks: Seq<[T; N]>) -> bool {
    pearlite! {
        chunks.len() == items.len() / N@ && forall<i> #[trigger(chunks[i])]
            0 <= i && i < chunks.len() ==> chunks[i]@ == items.subsequence(start + i * N@, start + i * N@ + N@)
    }
}

/// Whether `whole` is the `arrays` one after another.
#[logic(open, inline)]
pub(crate) fn is_flat<T, const N: usize>(arrays: Seq<[T; N]>, whole: Seq<T>) -> bool {
    pearlite! {
        whole.len() == arrays.len() * N@
            && forall<k> #[trigger(whole[k])] 0 <= k && k < whole.len() ==> whole[k] == arrays[k / N@]@[k % N@]
    }
}

impl<T> [T] {
    #[ensures(match result { Some(part) => N@ <= self@.len() && part@ == self@[..N@], None => self@.len() < N@ })]
    pub const fn first_chunk<const N: usize>(&self) -> Option<&[T; N]>;

    #[ensures(match result { Some(part) => N@ <= self@.len() && part@ == self@[self@.len() - N@..], None => self@.len() < N@ })]
    pub const fn last_chunk<const N: usize>(&self) -> Option<&[T; N]>;

    #[ensures(match result {
        Some(part) => lends_array(self, 0, part) && (^self)@ == (^part)@.concat(self@[N@..]),
        None => self@.len() < N@ && ^self == *self,
    })]
    pub const fn first_chunk_mut<const N: usize>(&mut self) -> Option<&mut [T; N]>;

    #[ensures(match result {
        Some(part) => lends_array(self, self@.len() - N@, part) && (^self)@ == self@[..self@.len() - N@].concat((^part)@),
        None => self@.len() < N@ && ^self == *self,
    })]
    pub const fn last_chunk_mut<const N: usize>(&mut self) -> Option<&mut [T; N]>;

    #[ensures(match result {
        Some((part, rest)) => N@ <= self@.len() && part@ == self@[..N@] && rest@ == self@[N@..],
        None => self@.len() < N@,
    })]
    pub const fn split_first_chunk<const N: usize>(&self) -> Option<(&[T; N], &[T])>;

    #[ensures(match result {
        Some((rest, part)) => N@ <= self@.len() && rest@ == self@[..self@.len() - N@] && part@ == self@[self@.len() - N@..],
        None => self@.len() < N@,
    })]
    pub const fn split_last_chunk<const N: usize>(&self) -> Option<(&[T], &[T; N])>;

    #[ensures(match result {
        Some((part, rest)) => lends_array(self, 0, part) && lends_range(self@, (^self)@, N@, self@.len(), rest),
        None => self@.len() < N@ && ^self == *self,
    })]
    pub const fn split_first_chunk_mut<const N: usize>(&mut self) -> Option<(&mut [T; N], &mut [T])>;

    #[ensures(match result {
        Some((rest, part)) => lends_array(self, self@.len() - N@, part) && lends_range(self@, (^self)@, 0, self@.len() - N@, rest),
        None => self@.len() < N@ && ^self == *self,
    })]
    pub const fn split_last_chunk_mut<const N: usize>(&mut self) -> Option<(&mut [T], &mut [T; N])>;

    #[ensures(match result {
        Some((front, back)) => front@.len() == middle@ && self@ == front@.concat(back@),
        None => middle@ > self@.len(),
    })]
    pub const fn split_at_checked(&self, middle: usize) -> Option<(&[T], &[T])>;

    #[ensures(match result {
        Some(parts) => middle@ <= self@.len() && <[T]>::split_at_mut.postcondition((self, middle), parts),
        None => middle@ > self@.len() && ^self == *self,
    })]
    pub const fn split_at_mut_checked(&mut self, middle: usize) -> Option<(&mut [T], &mut [T])>;

    #[ensures(match result {
        Some(first) => (**self)@.len() > 0 && *first == (**self)@[0] && (*^self)@ == (**self)@.tail(),
        None => (**self)@.len() == 0 && ^self == *self,
    })]
    pub fn split_off_first<'a>(self: &mut &'a [T]) -> Option<&'a T>;

    #[ensures(match result {
        Some(last) => (**self)@.len() > 0 && *last == (**self)@[(**self)@.len() - 1] && (*^self)@ == (**self)@.pop_back(),
        None => (**self)@.len() == 0 && ^self == *self,
    })]
    pub fn split_off_last<'a>(self: &mut &'a [T]) -> Option<&'a T>;

    #[fails_as("panic", "the size of a chunk may be zero")]
    #[requires(N@ > 0)]
    #[ensures(are_chunks(self@, 0, result.0@) && result.1@ == self@[self@.len() - self@.len() % N@..])]
    pub const fn as_chunks<const N: usize>(&self) -> (&[[T; N]], &[T]);

    #[fails_as("panic", "the size of a chunk may be zero")]
    #[requires(N@ > 0)]
    #[ensures(are_chunks(self@, self@.len() % N@, result.1@) && result.0@ == self@[..self@.len() % N@])]
    pub const fn as_rchunks<const N: usize>(&self) -> (&[T], &[[T; N]]);

    #[fails_as("panic", "the size of a window may be zero")]
    #[requires(N@ > 0)]
    #[ensures(result.0.len() == (self@.len() - N@ + 1).max(0))]
    #[ensures(forall<i> #[trigger(result.0[i])] 0 <= i && i < result.0.len() ==> result.0[i]@ == self@.subsequence(i, i + N@))]
    pub const fn array_windows<const N: usize>(&self) -> ArrayWindows<'_, T, N>;

    #[fails_as("panic", "the size of a chunk may be zero")]
    #[requires(size@ > 0)]
    #[ensures(result.0.len() == (self@.len() + size@ - 1) / size@ && result.0.len() <= self@.len())]
    #[ensures(forall<i> #[trigger(result.0[i])] 0 <= i && i < result.0.len() ==> {
        let end = self@.len() - i * size@;
        0 < end && end <= self@.len() && result.0[i]@ == self@.subsequence((end - size@).max(0), end)
    })]
    pub const fn rchunks(&self, size: usize) -> RChunks<'_, T>;

    #[requires(accepts_each(test, self.to_ref_seq()))]
    #[ensures(separates(test, self@, true, None, result.0))]
    pub fn split<F: FnMut(&T) -> bool>(&self, test: F) -> Split<'_, T, F>;

    #[requires(accepts_each(test, self.to_ref_seq()))]
    #[ensures(separates(test, self@, false, None, result.0))]
    pub fn rsplit<F: FnMut(&T) -> bool>(&self, test: F) -> RSplit<'_, T, F>;

    #[requires(accepts_each(test, self.to_ref_seq()))]
    #[ensures(separates(test, self@, true, Some(count@), result.0))]
    pub fn splitn<F: FnMut(&T) -> bool>(&self, count: usize, test: F) -> SplitN<'_, T, F>;

    #[requires(accepts_each(test, self.to_ref_seq()))]
    #[ensures(separates(test, self@, false, Some(count@), result.0))]
    pub fn rsplitn<F: FnMut(&T) -> bool>(&self, count: usize, test: F) -> RSplitN<'_, T, F>;

    #[requires(accepts_each(test, self.to_ref_seq()))]
    #[ensures(exists<hits: Seq<bool>> marks(test, self@, hits) && ends_groups(self@, hits, result.0))]
    pub fn split_inclusive<F: FnMut(&T) -> bool>(&self, test: F) -> SplitInclusive<'_, T, F>;

    #[requires(forall<state: F, i> 0 <= i && i < self@.len() - 1 && inv(state) && together.hist_inv(state)
        ==> state.precondition((&self@[i], &self@[i + 1])))]
    #[ensures(exists<hits: Seq<bool>> hits.len() == self@.len() && ends_groups(self@, hits, result.0)
        && forall<i> #[trigger(hits[i])] 0 <= i && i < self@.len() - 1 ==> may_answer(together, (&self@[i], &self@[i + 1]), !hits[i]))]
    pub const fn chunk_by<F: FnMut(&T, &T) -> bool>(&self, together: F) -> ChunkBy<'_, T, F>;
}

impl<T, const N: usize> [[T; N]] {
    #[fails_as("overflow", "the length of the slice may overflow")]
    #[requires(std::mem::size_of_logic::<T>() > 0 || self@.len() * N@ <= usize::MAX@)]
    #[ensures(self@.len() * N@ <= usize::MAX@ ==> is_flat(self@, result@))]
    pub const fn as_flattened(&self) -> &[T];
}

#[logic(open, prophetic, inline)]
fn marks<T, F: FnMut(&T) -> bool>(test: F, items: Seq<T>, hits: Seq<bool>) -> bool {
    pearlite! {
        hits.len() == items.len()
            && forall<i> #[trigger(hits[i])] 0 <= i && i < items.len() ==> may_answer(test, (&items[i],), hits[i])
    }
}

#[logic(open, inline)]
fn cuts<T>(items: Seq<T>, start: Int, end: Int, part: Seq<T>) -> bool {
    0 <= start && start <= end && end <= items.len() && part == items.subsequence(start, end)
}

/// Whether `parts` are the pieces between the separators, of which there are at most `limit`, if that is given.
#[logic(open, prophetic, inline)]
fn separates<T, F: FnMut(&T) -> bool>(test: F, items: Seq<T>, forward: bool, limit: Option<Int>, parts: Seq<&[T]>) -> bool {
    pearlite! {
        exists<hits: Seq<bool>> marks(test, items, hits) && {
            let starts = if forward { marked(hits, 0, 1) } else { marked_back(hits, hits.len(), 1) };
            parts.len() == match limit { Some(most) => most.min(starts.len() + 1), None => starts.len() + 1 }
                && forall<k> #[trigger(parts[k])] 0 <= k && k < parts.len() ==> {
                    let (start, end) = piece(items.len(), starts, parts.len() - 1, 1, forward, k);
                    cuts(items, start, end, parts[k]@)
                }
        }
    }
}

/// Whether `groups` divide `items`, and end at each marked one and at the last.
#[logic(open, inline)]
fn ends_groups<T>(items: Seq<T>, hits: Seq<bool>, groups: Seq<&[T]>) -> bool {
    pearlite! {
        let lasts = marked(if items.len() == 0 { hits } else { hits.set(items.len() - 1, true) }, 0, 1);
        groups.len() == lasts.len() && forall<k> #[trigger(groups[k])] 0 <= k && k < groups.len() ==>
            groups[k]@.len() > 0 && cuts(items, if k == 0 { 0 } else { lasts[k - 1] + 1 }, lasts[k] + 1, groups[k]@)
    }
}

pub struct RChunks<'a, T>(Seq<&'a [T]>);
pub struct ArrayWindows<'a, T, const N: usize>(Seq<&'a [T; N]>);

sequence_iterator!(['a, T] RChunks<'a, T>, &'a [T], |it| it.0);
sequence_iterator!(['a, T, const N: usize] ArrayWindows<'a, T, N>, &'a [T; N], |it| it.0);

macro_rules! separated {
    ($($Name:ident ($($Arg:ty),+);)+) => {$(
        pub struct $Name<'a, T, P>(Seq<&'a [T]>, PhantomData<P>);

        listed_iterator!(['a, T, P: FnMut($($Arg),+) -> bool] $Name<'a, T, P>, &'a [T], |it| it.0);
    )+};
}

separated! {
    Split(&T);
    RSplit(&T);
    SplitN(&T);
    RSplitN(&T);
    SplitInclusive(&T);
    ChunkBy(&T, &T);
}
