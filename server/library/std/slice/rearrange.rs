//! More of slices and vectors: what may panic and how lengths change is stated, and little else.

use std::iter::accepts_all;

impl<T> [T] {
    #[ensures(match result {
        Some((front, back)) => front@.len() == middle@ && self@ == front@.concat(back@),
        None => middle@ > self@.len(),
    })]
    pub const fn split_at_checked(&self, middle: usize) -> Option<(&[T], &[T])>;

    #[requires(accepts_all::<(&T,), F>(key))]
    #[ensures(match result { Ok(at) => at@ < self@.len(), Err(at) => at@ <= self@.len() })]
    pub fn binary_search_by_key<'a, K: Ord, F: FnMut(&'a T) -> K>(&'a self, sought: &K, key: F) -> Result<usize, usize>;

    #[requires(accepts_all::<(&T, &T), F>(in_order))]
    pub fn is_sorted_by<'a, F: FnMut(&'a T, &'a T) -> bool>(&'a self, in_order: F) -> bool;

    #[fails_as("overflow", "the length of the vector may overflow")]
    #[requires(std::mem::size_of_logic::<T>().max(1) * self@.len() * count@ <= isize::MAX@)]
    #[ensures(result@.len() == self@.len() * count@)]
    pub fn repeat(&self, count: usize) -> Vec<T> where T: Copy;
}

impl [u8] {
    pub const fn is_ascii(&self) -> bool;
    pub const fn eq_ignore_ascii_case(&self, other: &[u8]) -> bool;
}

impl<T> Vec<T> {
    #[requires(accepts_all::<(&mut T,), F>(keep))]
    #[ensures((^self)@.len() <= self@.len())]
    pub fn retain_mut<F: FnMut(&mut T) -> bool>(&mut self, keep: F);

    #[requires(accepts_all::<(&mut T, &mut T), F>(same))]
    #[ensures((^self)@.len() <= self@.len())]
    pub fn dedup_by<F: FnMut(&mut T, &mut T) -> bool>(&mut self, same: F);

    #[requires(accepts_all::<(), F>(make))]
    #[ensures((^self)@.len() == length@)]
    pub fn resize_with<F: FnMut() -> T>(&mut self, length: usize, make: F);
}
