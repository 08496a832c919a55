//! Marker traits and `PhantomData`.

use std::fmt::Debug;
use std::hash::Hash;
use std::num::Integer;

pub trait Sized {}
pub trait Tuple {}
pub trait Copy: Clone {}
pub unsafe auto trait Send {}
pub unsafe auto trait Sync {}
pub auto trait Unpin {}

impl<T: Integer> Copy for T {}
impl Copy for bool {}
impl<T: ?Sized> Copy for &T {}
impl<T: ?Sized> Copy for *const T {}
impl<T: ?Sized> Copy for *mut T {}

impl<T: ?Sized> !Send for *const T {}
impl<T: ?Sized> !Send for *mut T {}
impl<T: ?Sized> !Sync for *const T {}
impl<T: ?Sized> !Sync for *mut T {}
unsafe impl<T: Sync + ?Sized> Send for &T {}

pub struct PhantomData<T: ?Sized>;

impl<T: ?Sized> Clone for PhantomData<T> {
    #[check(ghost)]
    fn clone(&self) -> Self;
}

impl<T: ?Sized> Default for PhantomData<T> {
    #[check(ghost)]
    fn default() -> Self;
}

impl<T: ?Sized> DeepModel for PhantomData<T> {
    type DeepModelTy = ();

    #[logic(open, inline)]
    fn deep_model(self) {}
}

impl<T: ?Sized> Copy for PhantomData<T> {}
impl<T: ?Sized> PartialEq for PhantomData<T> {}
impl<T: ?Sized> Eq for PhantomData<T> {}
impl<T: ?Sized> PartialOrd for PhantomData<T> {}
impl<T: ?Sized> Ord for PhantomData<T> {}
impl<T: ?Sized> Hash for PhantomData<T> {}
impl<T: ?Sized> Debug for PhantomData<T> {}
unsafe impl<T: Send + ?Sized> Send for PhantomData<T> {}
unsafe impl<T: Sync + ?Sized> Sync for PhantomData<T> {}
