//! `NonZero` and `Wrapping`.

use super::{Integer, wrapped};
use std::clone::exact_clone;
use std::fmt::{Debug, Display};
use std::ops::{Add, AddAssign, Mul, MulAssign, Sub, SubAssign};

pub struct NonZero<T>(T);

#[builtin("always_invariant")]
impl<T: Integer> Invariant for NonZero<T> {
    #[logic(open, inline)]
    fn invariant(self) -> bool {
        pearlite! { self.0@ != 0 }
    }
}

impl<T: Integer> NonZero<T> {
    #[check(ghost)]
    #[ensures(match result { Some(n) => n.0 == value, None => value@ == 0 })]
    pub const fn new(value: T) -> Option<Self>;

    #[check(ghost)]
    #[requires(value@ != 0)]
    #[ensures(result.0 == value)]
    pub const unsafe fn new_unchecked(value: T) -> Self;

    #[check(ghost)]
    #[ensures(result == self.0)]
    pub const fn get(self) -> T;
}

pub type NonZeroU8 = NonZero<u8>;
pub type NonZeroU16 = NonZero<u16>;
pub type NonZeroU32 = NonZero<u32>;
pub type NonZeroU64 = NonZero<u64>;
pub type NonZeroUsize = NonZero<usize>;
pub type NonZeroI32 = NonZero<i32>;
pub type NonZeroI64 = NonZero<i64>;

pub struct Wrapping<T>(pub T);

macro_rules! like_an_integer {
    ($($Name:ident)+) => {$(
        impl<T: Integer> View for $Name<T> {
            type ViewTy = Int;

            #[logic(open, inline)]
            fn view(self) -> Int {
                self.0.view()
            }
        }

        impl<T: Integer> DeepModel for $Name<T> {
            type DeepModelTy = Int;

            #[logic(open, inline)]
            fn deep_model(self) -> Int {
                self.0.view()
            }
        }

        exact_clone!([T: Integer] $Name<T>);
        impl<T: Integer> Copy for $Name<T> {}
        impl<T: Integer> PartialEq for $Name<T> {}
        impl<T: Integer> Eq for $Name<T> {}
        impl<T: Integer> PartialOrd for $Name<T> {}
        impl<T: Integer> Ord for $Name<T> {}
        impl<T: Integer> std::hash::Hash for $Name<T> {}
        impl<T: Integer> Debug for $Name<T> {}
        impl<T: Integer> Display for $Name<T> {}
    )+};
}

like_an_integer!(NonZero Wrapping);

macro_rules! wrapping {
    ($($Op:ident $op:ident $Assign:ident $assign:ident $sign:tt,)+) => {$(
        impl<T: Integer> $Op for Wrapping<T> {
            type Output = Self;

            #[check(ghost)]
            #[ensures(result.0 == wrapped::<T>(self@ $sign other@))]
            fn $op(self, other: Self) -> Self;
        }

        impl<T: Integer> $Assign for Wrapping<T> {
            #[check(ghost)]
            #[ensures((^self).0 == wrapped::<T>(self@ $sign other@))]
            fn $assign(&mut self, other: Self);
        }
    )+};
}

wrapping! {
    Add add AddAssign add_assign +,
    Sub sub SubAssign sub_assign -,
    Mul mul MulAssign mul_assign *,
}
