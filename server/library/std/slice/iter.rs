//! The iterators over a slice.

use std::clone::exact_clone;
use std::iter::sequence_iterator;

impl<T> [T] {
    #[check(ghost)]
    #[ensures(result@ == self)]
    pub const fn iter(&self) -> Iter<'_, T>;

    #[check(ghost)]
    #[ensures(result@ == self && (^self)@.len() == self@.len())]
    pub const fn iter_mut(&mut self) -> IterMut<'_, T>;

    #[check(ghost)]
    #[fails_as("panic", "the size of a window may be zero")]
    #[requires(size@ > 0)]
    #[ensures(result.0.len() == (self@.len() - size@ + 1).max(0))]
    #[ensures(forall<i> #[trigger(result.0[i])] #[trigger(self@[i])]
        0 <= i && i < result.0.len() ==> result.0[i]@ == self@.subsequence(i, i + size@))]
    pub const fn windows(&self, size: usize) -> Windows<'_, T>;

    #[check(ghost)]
    #[fails_as("panic", "the size of a chunk may be zero")]
    #[requires(size@ > 0)]
    #[ensures(result.0.len() == (self@.len() + size@ - 1) / size@ && result.0.len() <= self@.len())]
    #[ensures(forall<i> #[trigger(result.0[i])]
        0 <= i && i < result.0.len() ==> 0 <= i * size@ && i * size@ < self@.len()
        && result.0[i]@ == self@.subsequence(i * size@, (i * size@ + size@).min(self@.len())))]
    pub const fn chunks(&self, size: usize) -> Chunks<'_, T>;

    #[check(ghost)]
    #[fails_as("panic", "the size of a chunk may be zero")]
    #[requires(size@ > 0)]
    #[ensures(result.0.len() == self@.len() / size@ && result.0.len() <= self@.len())]
    #[ensures(forall<i> #[trigger(result.0[i])] 0 <= i && i < result.0.len() ==> 0 <= i * size@
        && i * size@ + size@ <= self@.len() && result.0[i]@ == self@.subsequence(i * size@, i * size@ + size@))]
    pub const fn chunks_exact(&self, size: usize) -> ChunksExact<'_, T>;

    #[check(ghost)]
    #[fails_as("panic", "the size of a chunk may be zero")]
    #[requires(size@ > 0)]
    #[ensures(result.0.len() == (self@.len() + size@ - 1) / size@ && lends_chunks(self, size@, result.0))]
    pub const fn chunks_mut(&mut self, size: usize) -> ChunksMut<'_, T>;

    /// Nothing is said of the elements that are left over.
    #[check(ghost)]
    #[fails_as("panic", "the size of a chunk may be zero")]
    #[requires(size@ > 0)]
    #[ensures(result.0.len() == self@.len() / size@ && lends_chunks(self, size@, result.0))]
    #[ensures(forall<i> #[trigger(result.0[i])] 0 <= i && i < result.0.len() ==> i * size@ + size@ <= self@.len())]
    pub const fn chunks_exact_mut(&mut self, size: usize) -> ChunksExactMut<'_, T>;
}

/// Whether `chunks` borrow consecutive parts of `whole`, each of `size` elements where so many are left.
#[logic(open, prophetic, inline)]
fn lends_chunks<T>(whole: &mut [T], size: Int, chunks: Seq<&mut [T]>) -> bool {
    pearlite! {
        (^whole)@.len() == whole@.len() && chunks.len() <= whole@.len()
            && forall<i> #[trigger(chunks[i])] 0 <= i && i < chunks.len() ==> 0 <= i * size && i * size < whole@.len()
                && super::lends_range(whole@, (^whole)@, i * size, (i * size + size).min(whole@.len()), chunks[i])
    }
}

impl<'a, T> IntoIterator for &'a [T] {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    #[check(ghost)]
    #[ensures(result@ == self)]
    fn into_iter(self) -> Iter<'a, T>;
}

impl<'a, T> IntoIterator for &'a mut [T] {
    type Item = &'a mut T;
    type IntoIter = IterMut<'a, T>;

    #[check(ghost)]
    #[ensures(result@ == self && (^self)@.len() == self@.len())]
    fn into_iter(self) -> IterMut<'a, T>;
}

pub struct Iter<'a, T>(&'a [T]);

sequence_iterator!(['a, T] Iter<'a, T>, &'a T, |it| it.0.to_ref_seq());
exact_clone!(['a, T] Iter<'a, T>);

impl<'a, T> Iter<'a, T> {
    #[check(ghost)]
    #[ensures(result == self@)]
    pub fn as_slice(&self) -> &'a [T];
}

impl<'a, T> View for Iter<'a, T> {
    type ViewTy = &'a [T];

    #[logic(open, inline)]
    fn view(self) -> &'a [T] {
        self.0
    }
}

pub struct IterMut<'a, T>(&'a mut [T]);

sequence_iterator!(['a, T] IterMut<'a, T>, &'a mut T, |it| it.0.to_mut_seq());

impl<'a, T> IterMut<'a, T> {
    #[check(ghost)]
    #[ensures(*result == *self@)]
    pub fn as_slice(&self) -> &[T];
}

impl<'a, T> View for IterMut<'a, T> {
    type ViewTy = &'a mut [T];

    #[logic(open, inline)]
    fn view(self) -> &'a mut [T] {
        self.0
    }
}

pub struct Windows<'a, T>(Seq<&'a [T]>);
pub struct Chunks<'a, T>(Seq<&'a [T]>);
pub struct ChunksExact<'a, T>(Seq<&'a [T]>);
pub struct ChunksMut<'a, T>(Seq<&'a mut [T]>);
pub struct ChunksExactMut<'a, T>(Seq<&'a mut [T]>);

sequence_iterator!(['a, T] Windows<'a, T>, &'a [T], |it| it.0);
sequence_iterator!(['a, T] Chunks<'a, T>, &'a [T], |it| it.0);
sequence_iterator!(['a, T] ChunksExact<'a, T>, &'a [T], |it| it.0);
sequence_iterator!(['a, T] ChunksMut<'a, T>, &'a mut [T], |it| it.0);
sequence_iterator!(['a, T] ChunksExactMut<'a, T>, &'a mut [T], |it| it.0);
