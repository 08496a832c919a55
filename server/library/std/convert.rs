//! Conversions between types.

use std::fmt::Debug;
use std::num::Integer;

#[check(ghost)]
#[ensures(result == value)]
pub fn identity<T>(value: T) -> T;

pub trait From<T>: Sized {
    fn from(value: T) -> Self;
}

pub trait Into<T>: Sized {
    fn into(self) -> T;
}

pub trait TryFrom<T>: Sized {
    type Error;

    fn try_from(value: T) -> Result<Self, Self::Error>;
}

pub trait TryInto<T>: Sized {
    type Error;

    fn try_into(self) -> Result<T, Self::Error>;
}

pub trait AsRef<T: ?Sized> {
    fn as_ref(&self) -> &T;
}

pub trait AsMut<T: ?Sized> {
    fn as_mut(&mut self) -> &mut T;
}

pub enum Infallible {}

impl Debug for Infallible {}

impl<T> From<T> for T {
    #[check(ghost)]
    #[ensures(result == value)]
    fn from(value: T) -> T;
}

impl<T, U: From<T>> Into<U> for T {
    #[ensures(<U as From<T>>::from.postcondition((self,), result))]
    fn into(self) -> U;
}

impl<T, U: TryFrom<T>> TryInto<U> for T {
    type Error = U::Error;

    #[ensures(<U as TryFrom<T>>::try_from.postcondition((self,), result))]
    fn try_into(self) -> Result<U, U::Error>;
}

impl<T: AsRef<U> + ?Sized, U: ?Sized> AsRef<U> for &T {
    #[ensures(<T as AsRef<U>>::as_ref.postcondition((&**self,), result))]
    fn as_ref(&self) -> &U;
}

impl<T: AsRef<U> + ?Sized, U: ?Sized> AsRef<U> for &mut T {
    #[ensures(<T as AsRef<U>>::as_ref.postcondition((&**self,), result))]
    fn as_ref(&self) -> &U;
}

impl<T: AsMut<U> + ?Sized, U: ?Sized> AsMut<U> for &mut T {
    #[ensures(^^self == ^*self)]
    #[ensures(exists<inner: &mut T>
        *inner == **self && ^inner == *^self && <T as AsMut<U>>::as_mut.postcondition((inner,), result))]
    fn as_mut(&mut self) -> &mut U;
}

/// Implements `From` between scalars where the target holds every value of the source.
macro_rules! widening {
    ($($source:ty => $($target:ty),+;)+) => {
        $($(impl From<$source> for $target {
            #[check(ghost)]
            #[ensures(result@ == value@)]
            fn from(value: $source) -> $target;
        })+)+
    };
}

widening! {
    u8 => u16, u32, u64, u128, usize, i16, i32, i64, i128, isize, char;
    u16 => u32, u64, u128, usize, i32, i64, i128;
    u32 => u64, u128, i64, i128;
    u64 => u128, i128;
    i8 => i16, i32, i64, i128, isize;
    i16 => i32, i64, i128, isize;
    i32 => i64, i128;
    i64 => i128;
    char => u32, u64, u128;
}

impl<T: Integer> From<bool> for T {
    #[check(ghost)]
    #[ensures(result@ == if value { 1 } else { 0 })]
    fn from(value: bool) -> T;
}

impl Clone for Infallible {}
impl Copy for Infallible {}
