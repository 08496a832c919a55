//! `Borrow` and `ToOwned`.

pub trait Borrow<Borrowed: ?Sized> {
    #[spec_where(Self: DeepModel, Borrowed: DeepModel<DeepModelTy = <Self as DeepModel>::DeepModelTy>)]
    #[ensures((*result).deep_model() == (*self).deep_model())]
    fn borrow(&self) -> &Borrowed;
}

impl<T: ?Sized> Borrow<T> for T {
    #[check(ghost)]
    #[ensures(result == self)]
    fn borrow(&self) -> &T;
}

impl<T: ?Sized> Borrow<T> for &T {
    #[check(ghost)]
    #[ensures(*result == **self)]
    fn borrow(&self) -> &T;
}

impl<T: ?Sized> Borrow<T> for &mut T {
    #[check(ghost)]
    #[ensures(*result == **self)]
    fn borrow(&self) -> &T;
}

pub trait BorrowMut<Borrowed: ?Sized>: Borrow<Borrowed> {
    fn borrow_mut(&mut self) -> &mut Borrowed;
}

impl<T: ?Sized> BorrowMut<T> for T {}
impl<T: ?Sized> BorrowMut<T> for &mut T {}

pub enum Cow<'a, B: ?Sized + ToOwned + 'a> {
    Borrowed(&'a B),
    Owned(B::Owned),
}

impl<B: ?Sized + ToOwned> Cow<'_, B> {
    pub fn into_owned(self) -> B::Owned;
    pub fn to_mut(&mut self) -> &mut B::Owned;
}

impl<B: ?Sized + ToOwned> std::ops::Deref for Cow<'_, B> {
    type Target = B;

    #[ensures(match *self { Cow::Borrowed(borrowed) => result == borrowed, Cow::Owned(_) => true })]
    fn deref(&self) -> &B;
}

impl<B: ?Sized + ToOwned> Clone for Cow<'_, B> {}

pub trait ToOwned {
    type Owned;

    fn to_owned(&self) -> Self::Owned;
}

impl<T: Clone> ToOwned for T {
    type Owned = T;

    #[ensures(T::clone.postcondition((self,), result))]
    fn to_owned(&self) -> T;
}
