//! `Rc`. Two of them are equal in logic when they share an allocation, and the view is the content.

/// Declares a reference-counted pointer. Nothing resolves its content, since another owner may outlive this one.
macro_rules! shared_pointer {
    ($Name:ident) => {
        #[opaque]
        #[trusted(positive(T))]
        pub struct $Name<T: ?Sized>(std::marker::PhantomData<T>);

        impl<T: ?Sized> View for $Name<T> {
            type ViewTy = Box<T>;

            #[logic]
            fn view(self) -> Box<T>;
        }

        impl<T: DeepModel + ?Sized> DeepModel for $Name<T> {
            type DeepModelTy = T::DeepModelTy;

            #[logic(open, inline)]
            fn deep_model(self) -> T::DeepModelTy { T::deep_model(*self.view()) }
        }

        impl<T> $Name<T> {
            #[check(terminates)]
            #[ensures(*result@ == value)]
            pub fn new(value: T) -> Self;

            #[ensures(match result { Ok(value) => value == *this@, Err(same) => same == this })]
            pub fn try_unwrap(this: Self) -> Result<T, Self>;

            #[ensures(result == None || result == Some(*this@))]
            pub fn into_inner(this: Self) -> Option<T>;
        }

        impl<T: ?Sized> $Name<T> {
            #[logic]
            pub fn as_ptr_logic(self) -> *const T;

            #[check(ghost)]
            #[ensures(result == this.as_ptr_logic() && !result.is_null_logic())]
            pub fn as_ptr(this: &Self) -> *const T;

            #[check(ghost)]
            #[ensures(result == (*this == *other))]
            #[ensures(result == (this.as_ptr_logic().addr_logic() == other.as_ptr_logic().addr_logic()))]
            pub fn ptr_eq(this: &Self, other: &Self) -> bool;

            #[ensures(result@ >= 1)]
            pub fn strong_count(this: &Self) -> usize;
        }

        impl<T: ?Sized> Clone for $Name<T> {
            #[check(terminates)]
            #[ensures(result == *self)]
            fn clone(&self) -> Self;
        }

        impl<T: ?Sized> std::ops::Deref for $Name<T> {
            type Target = T;

            #[check(ghost)]
            #[ensures(*result == *(*self)@)]
            fn deref(&self) -> &T;
        }

        impl<T: ?Sized> AsRef<T> for $Name<T> {
            #[check(ghost)]
            #[ensures(*result == *(*self)@)]
            fn as_ref(&self) -> &T;
        }

        impl<T> From<T> for $Name<T> {
            #[check(terminates)]
            #[ensures(*result@ == value)]
            fn from(value: T) -> Self;
        }

        impl<T: Default> Default for $Name<T> {
            #[ensures(T::default.postcondition((), *result@))]
            fn default() -> Self;
        }

        impl<T: PartialEq + ?Sized> PartialEq for $Name<T> {}
        impl<T: Eq + ?Sized> Eq for $Name<T> {}
        impl<T: PartialOrd + ?Sized> PartialOrd for $Name<T> {}
        impl<T: Ord + ?Sized> Ord for $Name<T> {}
        impl<T: std::hash::Hash + ?Sized> std::hash::Hash for $Name<T> {}
        impl<T: std::fmt::Debug + ?Sized> std::fmt::Debug for $Name<T> {}
        impl<T: std::fmt::Display + ?Sized> std::fmt::Display for $Name<T> {}
    };
}
pub(crate) use shared_pointer;

shared_pointer!(Rc);

impl<T: ?Sized> !Send for Rc<T> {}
impl<T: ?Sized> !Sync for Rc<T> {}

/// The name under which `creusot-std` offers `as_ptr_logic`, which is inherent here.
pub trait RcExt {}
