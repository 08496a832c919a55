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

pub trait ToOwned {
    type Owned;

    fn to_owned(&self) -> Self::Owned;
}

impl<T: Clone> ToOwned for T {
    type Owned = T;

    #[ensures(T::clone.postcondition((self,), result))]
    fn to_owned(&self) -> T;
}
