//! `Box`, which in the logic is its content.

use std::borrow::Borrow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::marker::Tuple;
use std::ops::{Deref, DerefMut};

#[builtin("box")]
#[trusted(positive(T))]
pub struct Box<T: ?Sized>(std::marker::PhantomData<T>);

impl<T> Box<T> {
    #[builtin("identity")]
    #[check(ghost)]
    #[ensures(*result == value)]
    pub fn new(value: T) -> Box<T>;
}

impl<T: ?Sized> Box<T> {
    #[check(ghost)]
    #[ensures(*result == *this)]
    pub fn leak<'a>(this: Box<T>) -> &'a mut T where T: 'a;

    #[check(ghost)]
    pub fn into_raw(this: Box<T>) -> *mut T;

    #[fails_as("precondition", "nothing shows that this pointer owns its target; use `Perm::to_box`")]
    #[requires(false)]
    pub unsafe fn from_raw(pointer: *mut T) -> Box<T>;
}

impl<T: ?Sized> Deref for Box<T> {
    type Target = T;

    #[check(ghost)]
    #[ensures(*result == **self)]
    fn deref(&self) -> &T;
}

impl<T: ?Sized> DerefMut for Box<T> {
    #[check(ghost)]
    #[ensures(result == &mut **self)]
    fn deref_mut(&mut self) -> &mut T;
}

impl<T: ?Sized> AsRef<T> for Box<T> {
    #[check(ghost)]
    #[ensures(*result == **self)]
    fn as_ref(&self) -> &T;
}

impl<T: ?Sized> AsMut<T> for Box<T> {
    #[check(ghost)]
    #[ensures(result == &mut **self)]
    fn as_mut(&mut self) -> &mut T;
}

impl<T: ?Sized> Borrow<T> for Box<T> {
    #[check(ghost)]
    #[ensures(*result == **self)]
    fn borrow(&self) -> &T;
}

impl<T: Clone> Clone for Box<T> {
    #[ensures(T::clone.postcondition((&**self,), *result))]
    fn clone(&self) -> Self;
}

impl<T: Default> Default for Box<T> {
    #[ensures(T::default.postcondition((), *result))]
    fn default() -> Self;
}

impl<T> From<T> for Box<T> {
    #[check(ghost)]
    #[ensures(*result == value)]
    fn from(value: T) -> Self;
}

impl<Args: Tuple, F: FnOnce<Args> + ?Sized> FnOnce<Args> for Box<F> {
    type Output = F::Output;
}

impl<Args: Tuple, F: FnMut<Args> + ?Sized> FnMut<Args> for Box<F> {}
impl<Args: Tuple, F: Fn<Args> + ?Sized> Fn<Args> for Box<F> {}

impl<T: PartialEq + ?Sized> PartialEq for Box<T> {}
impl<T: Eq + ?Sized> Eq for Box<T> {}
impl<T: PartialOrd + ?Sized> PartialOrd for Box<T> {}
impl<T: Ord + ?Sized> Ord for Box<T> {}
impl<T: Hash + ?Sized> Hash for Box<T> {}
impl<T: Debug + ?Sized> Debug for Box<T> {}
impl<T: Display + ?Sized> Display for Box<T> {}

impl<T: View + ?Sized> View for Box<T> {
    type ViewTy = T::ViewTy;

    #[logic(open, inline)]
    fn view(self) -> T::ViewTy {
        T::view(*self)
    }
}

impl<T: DeepModel + ?Sized> DeepModel for Box<T> {
    type DeepModelTy = Box<T::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        Box::new(T::deep_model(*self))
    }
}

impl<T: PartialOrdLogic> PartialOrdLogic for Box<T> {
    #[logic(open)]
    fn lt_log(self, other: Self) -> bool {
        *self < *other
    }
}

impl<T: OrdLogic> OrdLogic for Box<T> {}
