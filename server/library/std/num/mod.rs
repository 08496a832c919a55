//! Numbers. The twelve integer types share their declarations, through traits that users cannot name.

pub(crate) mod analysis;
mod bits;
mod float;
pub(crate) mod limits;
mod methods;
mod operators;
mod text;
mod variants;
mod wrappers;

pub use self::bits::NumExt;
pub use self::text::{decimal, numeral};
pub use self::wrappers::{
    NonZero, NonZeroI32, NonZeroI64, NonZeroU8, NonZeroU16, NonZeroU32, NonZeroU64, NonZeroUsize, Wrapping,
};
use creusot_std::ghost::Plain;
use creusot_std::logic::WellFounded;
use creusot_std::logic::ord::arithmetic_order;
use std::convert::Infallible;
use std::error::simple_errors;

pub(crate) trait Integer: Sized {
    /// The unsigned type of the same width.
    type Unsigned: Integer;
    /// The signed type of the same width.
    type Signed: Integer;
    /// `[u8; N]` for a type of `N` bytes.
    type Bytes: View<ViewTy = Seq<u8>>;

    #[logic]
    fn lowest() -> Int;

    #[logic]
    fn highest() -> Int;

    #[logic]
    fn width() -> Int;
}

pub(crate) trait Signed: Integer {}
pub(crate) trait Unsigned: Integer {}

#[logic]
#[builtin("unwrap")]
pub(crate) fn to_int<T: Integer>(value: T) -> Int;

/// What `as` gives: the value that equals `n` modulo the size of the type.
#[logic]
#[builtin("truncate")]
pub(crate) fn wrapped<T: Integer>(n: Int) -> T;

#[logic(open, inline)]
pub(crate) fn fits<T: Integer>(n: Int) -> bool {
    T::lowest() <= n && n <= T::highest()
}

/// Whether `outcome` holds `n` when that fits, and is `None` otherwise.
#[logic(open, inline)]
pub(crate) fn is_checked<T: Integer>(n: Int, outcome: Option<T>) -> bool {
    match outcome {
        Some(value) => to_int(value) == n,
        None => !fits::<T>(n),
    }
}

#[logic(open, inline)]
pub(crate) fn saturated<T: Integer>(n: Int) -> Int {
    n.max(T::lowest()).min(T::highest())
}

impl<T: Integer> View for T {
    type ViewTy = Int;

    #[logic(open, inline)]
    fn view(self) -> Int {
        to_int(self)
    }
}

impl<T: Integer> DeepModel for T {
    type DeepModelTy = Int;

    #[logic(open, inline)]
    fn deep_model(self) -> Int {
        to_int(self)
    }
}

arithmetic_order!([T: Integer] T, |n| to_int(n));

impl<T: Integer> WellFounded for T {
    #[logic(open, inline)]
    fn well_founded_relation(self, other: Self) -> bool {
        to_int(other) < to_int(self)
    }
}

impl<T: Integer> Plain for T {}

simple_errors!(TryFromIntError ParseIntError ParseFloatError);
impl Copy for TryFromIntError {}

/// The sources of each target, by the type of the error. It is `Infallible` where `From` is implemented.
macro_rules! conversions {
    ($target:ty: $($Error:ident [$($source:ident)+])+) => {$($(
        impl TryFrom<$source> for $target {
            type Error = $Error;

            #[check(ghost)]
            #[ensures(match result { Ok(n) => n@ == value@, Err(_) => !fits::<$target>(value@) })]
            fn try_from(value: $source) -> Result<$target, $Error>;
        }
    )+)+};
}

conversions!(u8: Infallible [u8] TryFromIntError [u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize]);
conversions!(u16: Infallible [u8 u16] TryFromIntError [u32 u64 u128 usize i8 i16 i32 i64 i128 isize]);
conversions!(u32: Infallible [u8 u16 u32] TryFromIntError [u64 u128 usize i8 i16 i32 i64 i128 isize]);
conversions!(u64: Infallible [u8 u16 u32 u64] TryFromIntError [u128 usize i8 i16 i32 i64 i128 isize]);
conversions!(u128: Infallible [u8 u16 u32 u64 u128] TryFromIntError [usize i8 i16 i32 i64 i128 isize]);
conversions!(usize: Infallible [u8 u16 usize] TryFromIntError [u32 u64 u128 i8 i16 i32 i64 i128 isize]);
conversions!(i8: Infallible [i8] TryFromIntError [u8 u16 u32 u64 u128 usize i16 i32 i64 i128 isize]);
conversions!(i16: Infallible [u8 i8 i16] TryFromIntError [u16 u32 u64 u128 usize i32 i64 i128 isize]);
conversions!(i32: Infallible [u8 u16 i8 i16 i32] TryFromIntError [u32 u64 u128 usize i64 i128 isize]);
conversions!(i64: Infallible [u8 u16 u32 i8 i16 i32 i64] TryFromIntError [u64 u128 usize i128 isize]);
conversions!(i128: Infallible [u8 u16 u32 u64 i8 i16 i32 i64 i128] TryFromIntError [u128 usize isize]);
conversions!(isize: Infallible [u8 i8 i16 isize] TryFromIntError [u16 u32 u64 u128 usize i32 i64 i128]);

impl<T: Tested> TryFrom<T> for bool {
    type Error = TryFromIntError;

    #[ensures(match result { Ok(truth) => n@ == if truth { 1 } else { 0 }, Err(_) => n@ < 0 || n@ > 1 })]
    fn try_from(n: T) -> Result<bool, TryFromIntError>;
}

/// The integers of a fixed width, which convert to `bool`.
pub(crate) trait Tested: Integer {}

macro_rules! tested {
    ($($type:ty)+) => {$(impl Tested for $type {})+};
}

tested!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);
