//! `Borrow`, `ToOwned` and `Cow`.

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
    #[ensures(match self {
        Cow::Borrowed(borrowed) => B::to_owned.postcondition((borrowed,), result),
        Cow::Owned(owned) => result == owned,
    })]
    pub fn into_owned(self) -> B::Owned;

    #[ensures(match *self {
        Cow::Borrowed(borrowed) => B::to_owned.postcondition((borrowed,), *result),
        Cow::Owned(owned) => *result == owned,
    })]
    #[ensures(^self == Cow::Owned(^result))]
    pub fn to_mut(&mut self) -> &mut B::Owned;
}

impl<B: ?Sized + ToOwned> std::ops::Deref for Cow<'_, B> {
    type Target = B;

    #[ensures(match *self {
        Cow::Borrowed(borrowed) => result == borrowed,
        Cow::Owned(owned) => <B::Owned as Borrow<B>>::borrow.postcondition((&owned,), result),
    })]
    fn deref(&self) -> &B;
}

impl<B: ?Sized + ToOwned> AsRef<B> for Cow<'_, B> {
    #[ensures(<Self as std::ops::Deref>::deref.postcondition((self,), result))]
    fn as_ref(&self) -> &B;
}

impl<B: ?Sized + ToOwned> Clone for Cow<'_, B> {
    #[ensures(match (*self, result) {
        (Cow::Borrowed(_), _) => result == *self,
        (Cow::Owned(owned), Cow::Owned(copy)) => exists<lent: &B>
            <B::Owned as Borrow<B>>::borrow.postcondition((&owned,), lent) && B::to_owned.postcondition((lent,), copy),
        _ => false,
    })]
    fn clone(&self) -> Self;
}

/// A `Cow` of a text or a slice has the model of what it holds.
macro_rules! cows {
    ($([$($T:ident)?] $Borrowed:ty, $Owned:ty, $Item:ty, $Model:ty;)+) => {$(
        impl<$($T: Clone)?> View for Cow<'_, $Borrowed> {
            type ViewTy = Seq<$Item>;

            #[logic(open, inline)]
            fn view(self) -> Seq<$Item> {
                match self { Cow::Borrowed(borrowed) => borrowed.view(), Cow::Owned(owned) => owned.view() }
            }
        }

        impl<$($T: Clone + DeepModel)?> DeepModel for Cow<'_, $Borrowed> {
            type DeepModelTy = Seq<$Model>;

            #[logic(open, inline)]
            fn deep_model(self) -> Seq<$Model> {
                match self { Cow::Borrowed(borrowed) => borrowed.deep_model(), Cow::Owned(owned) => owned.deep_model() }
            }
        }

        impl<'a, $($T: Clone)?> From<&'a $Borrowed> for Cow<'a, $Borrowed> {
            #[ensures(result == Cow::Borrowed(borrowed))]
            fn from(borrowed: &'a $Borrowed) -> Self;
        }

        impl<'a, $($T: Clone)?> From<&'a $Owned> for Cow<'a, $Borrowed> {
            #[ensures(match result { Cow::Borrowed(borrowed) => borrowed@ == owned@, Cow::Owned(_) => false })]
            fn from(owned: &'a $Owned) -> Self;
        }

        impl<'a, $($T: Clone)?> From<$Owned> for Cow<'a, $Borrowed> {
            #[ensures(result == Cow::Owned(owned))]
            fn from(owned: $Owned) -> Self;
        }

        impl<'a, $($T: Clone)?> From<Cow<'a, $Borrowed>> for $Owned {
            #[ensures(Cow::<'a, $Borrowed>::into_owned.postcondition((cow,), result))]
            fn from(cow: Cow<'a, $Borrowed>) -> Self;
        }
    )+};
}

cows! {
    [] str, String, char, char;
    [T] [T], Vec<T>, T, T::DeepModelTy;
}

impl From<Cow<'_, str>> for Box<str> {
    #[ensures(result@ == cow@)]
    fn from(cow: Cow<'_, str>) -> Self;
}

impl<'b, B: ?Sized + ToOwned + PartialEq<C>, C: ?Sized + ToOwned> PartialEq<Cow<'b, C>> for Cow<'_, B> {}
impl<B: ?Sized + ToOwned + Eq> Eq for Cow<'_, B> {}
impl PartialEq<str> for Cow<'_, str> {}
impl PartialEq<&str> for Cow<'_, str> {}
impl PartialEq<String> for Cow<'_, str> {}
impl PartialEq<Cow<'_, str>> for str {}
impl PartialEq<Cow<'_, str>> for &str {}
impl PartialEq<Cow<'_, str>> for String {}

pub trait ToOwned {
    type Owned: Borrow<Self>;

    fn to_owned(&self) -> Self::Owned;
}

impl<T: Clone> ToOwned for T {
    type Owned = T;

    #[ensures(T::clone.postcondition((self,), result))]
    fn to_owned(&self) -> T;
}
