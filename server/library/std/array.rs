//! Arrays. The methods of slices apply to them by unsizing.

use creusot_std::model::deep_models;
use std::clone::clones;
use std::fmt::Debug;
use std::hash::Hash;
use std::iter::sequence_iterator;
use std::ops::function::{accepts_each, calls};
use std::slice::{Iter, IterMut, indexed_like_a_slice};

impl<T, const N: usize> View for [T; N] {
    type ViewTy = Seq<T>;

    #[logic]
    #[builtin("unwrap")]
    fn view(self) -> Seq<T>;
}

impl<T: DeepModel, const N: usize> DeepModel for [T; N] {
    type DeepModelTy = Seq<T::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        deep_models(self.view())
    }
}

indexed_like_a_slice!([T, const N: usize] [T; N]);

impl<T, const N: usize> [T; N] {
    #[check(ghost)]
    #[ensures(result@ == self@)]
    pub const fn as_slice(&self) -> &[T];

    #[check(ghost)]
    #[ensures(result@ == self@ && (^result)@ == (^self)@)]
    pub const fn as_mut_slice(&mut self) -> &mut [T];

    #[requires(accepts_each(f, self@))]
    #[ensures(exists<last: F> calls(f, self@, result@, last) && resolve(last))]
    pub fn map<F: FnMut(T) -> U, U>(self, f: F) -> [U; N];

    #[ensures(result@ == self@.to_refs())]
    pub const fn each_ref(&self) -> [&T; N];

    #[ensures(std::slice::lends_all(self@, (^self)@, result@))]
    pub const fn each_mut(&mut self) -> [&mut T; N];
}

#[requires(forall<state: F, i: usize> i < N && inv(state) && f.hist_inv(state) ==> state.precondition((i,)))]
#[ensures(exists<indices: Seq<usize>, last: F> calls(f, indices, result@, last) && resolve(last)
    && forall<i> #[trigger(indices[i])] 0 <= i && i < N@ ==> indices[i]@ == i)]
pub fn from_fn<T, const N: usize, F: FnMut(usize) -> T>(f: F) -> [T; N];

impl<T: Clone, const N: usize> Clone for [T; N] {
    #[ensures(clones(self@, result@))]
    fn clone(&self) -> Self;
}

impl<T> Default for [T; 0] {}

macro_rules! defaults {
    ($($length:literal)+) => {$(
        impl<T: Default> Default for [T; $length] {
            #[ensures(forall<i> #[trigger(result@[i])] 0 <= i && i < $length ==> T::default.postcondition((), result@[i]))]
            fn default() -> Self;
        }
    )+};
}

defaults!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32);

impl<T, const N: usize> AsRef<[T]> for [T; N] {
    #[check(ghost)]
    #[ensures(result@ == self@)]
    fn as_ref(&self) -> &[T];
}

impl<T, const N: usize> AsMut<[T]> for [T; N] {
    #[check(ghost)]
    #[ensures(result@ == self@ && (^result)@ == (^self)@)]
    fn as_mut(&mut self) -> &mut [T];
}

pub struct TryFromSliceError(());

impl Debug for TryFromSliceError {}

impl<T: Copy, const N: usize> TryFrom<&[T]> for [T; N] {
    type Error = TryFromSliceError;

    #[check(ghost)]
    #[ensures(match result { Ok(array) => array@ == slice@, Err(_) => slice@.len() != N@ })]
    fn try_from(slice: &[T]) -> Result<[T; N], TryFromSliceError>;
}

impl<T: Copy, const N: usize> TryFrom<&mut [T]> for [T; N] {
    type Error = TryFromSliceError;

    #[ensures(^slice == *slice && match result { Ok(array) => array@ == slice@, Err(_) => slice@.len() != N@ })]
    fn try_from(slice: &mut [T]) -> Result<[T; N], TryFromSliceError>;
}

impl<'a, T, const N: usize> TryFrom<&'a [T]> for &'a [T; N] {
    type Error = TryFromSliceError;

    #[ensures(match result { Ok(array) => array@ == slice@, Err(_) => slice@.len() != N@ })]
    fn try_from(slice: &'a [T]) -> Result<Self, TryFromSliceError>;
}

impl<'a, T, const N: usize> TryFrom<&'a mut [T]> for &'a mut [T; N] {
    type Error = TryFromSliceError;

    #[ensures(match result {
        Ok(array) => array@ == slice@ && (^array)@ == (^slice)@,
        Err(_) => slice@.len() != N@ && ^slice == *slice,
    })]
    fn try_from(slice: &'a mut [T]) -> Result<Self, TryFromSliceError>;
}

impl<T, const N: usize> std::borrow::Borrow<[T]> for [T; N] {
    #[ensures(result@ == self@)]
    fn borrow(&self) -> &[T];
}

impl<T: PartialEq<U>, U, const N: usize> PartialEq<&mut [U]> for [T; N] {}
impl<T: PartialEq<U>, U, const N: usize> PartialEq<[U; N]> for &mut [T] {}
impl<T: Copy, const N: usize> Copy for [T; N] {}
impl<T: PartialEq<U>, U, const N: usize> PartialEq<[U; N]> for [T; N] {}
impl<T: PartialEq<U>, U, const N: usize> PartialEq<[U]> for [T; N] {}
impl<T: PartialEq<U>, U, const N: usize> PartialEq<&[U]> for [T; N] {}
impl<T: PartialEq<U>, U, const N: usize> PartialEq<[U; N]> for [T] {}
impl<T: PartialEq<U>, U, const N: usize> PartialEq<[U; N]> for &[T] {}
impl<T: Eq, const N: usize> Eq for [T; N] {}
impl<T: PartialOrd, const N: usize> PartialOrd for [T; N] {}
impl<T: Ord, const N: usize> Ord for [T; N] {}
impl<T: Hash, const N: usize> Hash for [T; N] {}
impl<T: Debug, const N: usize> Debug for [T; N] {}

pub struct IntoIter<T, const N: usize>(Vec<T>);

sequence_iterator!([T, const N: usize] IntoIter<T, N>, T, |it| it.0.view());

impl<T: Clone, const N: usize> Clone for IntoIter<T, N> {
    #[ensures(clones(self@, result@))]
    fn clone(&self) -> Self;
}

impl<T, const N: usize> View for IntoIter<T, N> {
    type ViewTy = Seq<T>;

    #[logic(open, inline)]
    fn view(self) -> Seq<T> {
        self.remaining()
    }
}

impl<T, const N: usize> IntoIterator for [T; N] {
    type Item = T;
    type IntoIter = IntoIter<T, N>;

    #[check(ghost)]
    #[ensures(result@ == self@)]
    fn into_iter(self) -> IntoIter<T, N>;
}

impl<'a, T, const N: usize> IntoIterator for &'a [T; N] {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    #[check(ghost)]
    #[ensures(result@@ == self@)]
    fn into_iter(self) -> Iter<'a, T>;
}

impl<'a, T, const N: usize> IntoIterator for &'a mut [T; N] {
    type Item = &'a mut T;
    type IntoIter = IterMut<'a, T>;

    #[check(ghost)]
    #[ensures(result@@ == self@ && (^result@)@ == (^self)@)]
    fn into_iter(self) -> IterMut<'a, T>;
}

impl Clone for TryFromSliceError {}
impl Copy for TryFromSliceError {}
