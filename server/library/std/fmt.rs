//! Formatting. Nothing is known of the text that comes out.

use std::clone::exact_clone;
use std::marker::PhantomData;
use std::num::Integer;

pub type Result = std::result::Result<(), Error>;

pub struct Error;

#[opaque]
pub struct Arguments<'a>(PhantomData<&'a ()>);

exact_clone!(['a] Arguments<'a>);
impl Copy for Arguments<'_> {}

/// What `format_args!` calls, with a tuple of references to its arguments.
#[check(ghost)]
pub fn arguments<'a, T: 'a>(values: T) -> Arguments<'a>;

/// What `format_args!` calls on an argument that is a width or a precision.
#[check(ghost)]
#[fails_as("panic", "this width or precision may be above 65535")]
#[requires(value@ <= 65535)]
#[ensures(result == value)]
pub const fn count(value: &usize) -> &usize;

/// The same for the precision of `{:e}`, to which std adds one for the digit before the point.
#[check(ghost)]
#[fails_as("panic", "this precision may be above 65534")]
#[requires(value@ < 65535)]
pub const fn exponent_precision(value: &usize) -> &usize;

/// The text and a line break.
#[check(ghost)]
pub fn line<'a>(text: Arguments<'a>) -> Arguments<'a>;

#[check(terminates)]
pub fn format(text: Arguments<'_>) -> String;

pub trait Debug {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}

pub trait Display {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}

pub trait Binary {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}

pub trait LowerHex {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}

pub trait UpperHex {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}

pub trait Octal {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}

pub trait LowerExp {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}

pub trait UpperExp {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}

pub trait Pointer {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}

pub trait Write {
    fn write_str(&mut self, text: &str) -> Result;
    fn write_char(&mut self, c: char) -> Result;
    fn write_fmt(&mut self, text: Arguments<'_>) -> Result;
}

#[opaque]
pub struct Formatter<'a>(PhantomData<&'a mut ()>);

impl<'a> Formatter<'a> {
    pub fn write_str(&mut self, text: &str) -> Result;
    pub fn write_fmt(&mut self, text: Arguments<'_>) -> Result;
    pub fn pad(&mut self, text: &str) -> Result;
    pub fn pad_integral(&mut self, nonnegative: bool, prefix: &str, digits: &str) -> Result;
    pub fn alternate(&self) -> bool;
    pub fn width(&self) -> Option<usize>;
    pub fn precision(&self) -> Option<usize>;
    pub fn fill(&self) -> char;
    pub fn debug_list<'b>(&'b mut self) -> DebugList<'b, 'a>;
    pub fn debug_set<'b>(&'b mut self) -> DebugSet<'b, 'a>;
    pub fn debug_struct<'b>(&'b mut self, name: &str) -> DebugStruct<'b, 'a>;
    pub fn debug_tuple<'b>(&'b mut self, name: &str) -> DebugTuple<'b, 'a>;
}

impl Write for Formatter<'_> {}

#[opaque]
pub struct DebugStruct<'b, 'a>(&'b mut Formatter<'a>);

impl DebugStruct<'_, '_> {
    pub fn field(&mut self, name: &str, value: &dyn Debug) -> &mut Self;
    pub fn finish(&mut self) -> Result;
    pub fn finish_non_exhaustive(&mut self) -> Result;
}

#[opaque]
pub struct DebugTuple<'b, 'a>(&'b mut Formatter<'a>);

impl DebugTuple<'_, '_> {
    pub fn field(&mut self, value: &dyn Debug) -> &mut Self;
    pub fn finish(&mut self) -> Result;
}

macro_rules! listings {
    ($($Name:ident)+) => {$(
        #[opaque]
        pub struct $Name<'b, 'a>(&'b mut Formatter<'a>);

        impl $Name<'_, '_> {
            pub fn entry(&mut self, value: &dyn Debug) -> &mut Self;
            pub fn entries<D: Debug, I: IntoIterator<Item = D>>(&mut self, values: I) -> &mut Self;
            pub fn finish(&mut self) -> Result;
        }
    )+};
}

listings!(DebugList DebugSet);

impl<W: Write + ?Sized> Write for &mut W {}
impl<T: Integer> Octal for T {}
impl<T: Integer> Debug for T {}
impl<T: Integer> Display for T {}
impl<T: Integer> Binary for T {}
impl<T: Integer> LowerHex for T {}
impl<T: Integer> UpperHex for T {}
impl Debug for bool {}
impl Display for bool {}
impl Debug for Error {}
impl Display for Error {}
impl Debug for Arguments<'_> {}
impl Display for Arguments<'_> {}
impl<T: Debug + ?Sized> Debug for &T {}
impl<T: Debug + ?Sized> Debug for &mut T {}
impl<T: Display + ?Sized> Display for &T {}
impl<T: Display + ?Sized> Display for &mut T {}
impl<T: ?Sized> Debug for *const T {}
impl<T: ?Sized> Debug for *mut T {}

exact_clone!([] Error);
impl Copy for Error {}
