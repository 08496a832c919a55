//! `char`, whose view is its code point.

use creusot_std::ghost::Plain;
use creusot_std::logic::ord::arithmetic_order;
use std::clone::exact_clone;
use std::cmp::total_order;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::{listed_iterator, reversible};

/// The name under which `creusot-std` offers `to_utf8`, which is inherent here.
pub trait CharExt {}

impl View for char {
    type ViewTy = Int;

    #[logic]
    #[builtin("unwrap")]
    fn view(self) -> Int;
}

impl DeepModel for char {
    type DeepModelTy = Int;

    #[logic(open, inline)]
    fn deep_model(self) -> Int {
        self.view()
    }
}

impl Default for char {
    #[check(ghost)]
    #[ensures(result@ == 0)]
    fn default() -> char;
}

arithmetic_order!([] char, |c| c.view());
total_order!([] char);
exact_clone!([] char);
impl Copy for char {}
impl Plain for char {}
impl Hash for char {}
impl Debug for char {}
impl Display for char {}

#[logic(open, inline)]
fn is_digit(code: Int) -> bool {
    0x30 <= code && code <= 0x39
}

#[logic(open, inline)]
fn is_upper(code: Int) -> bool {
    0x41 <= code && code <= 0x5a
}

#[logic(open, inline)]
fn is_lower(code: Int) -> bool {
    0x61 <= code && code <= 0x7a
}

/// The value of a digit or a letter, and 36 for anything else.
#[logic(open, inline)]
pub(crate) fn digit_value(code: Int) -> Int {
    if is_digit(code) {
        code - 0x30
    } else if is_upper(code) {
        code - 0x41 + 10
    } else if is_lower(code) {
        code - 0x61 + 10
    } else {
        36
    }
}

#[logic(open, inline)]
pub(crate) fn ascii_upper(code: Int) -> Int {
    if is_lower(code) { code - 0x20 } else { code }
}

#[logic(open, inline)]
pub(crate) fn ascii_lower(code: Int) -> Int {
    if is_upper(code) { code + 0x20 } else { code }
}

#[logic(open, inline)]
pub(crate) fn is_ascii_space(code: Int) -> bool {
    code == 0x20 || code == 9 || code == 10 || code == 12 || code == 13
}

/// Unicode's property `White_Space`.
#[logic(open, inline)]
pub(crate) fn is_space(code: Int) -> bool {
    is_ascii_space(code) || code == 11 || code >= 0x80 && (code == 0x85 || code == 0xa0 || code == 0x1680
        || 0x2000 <= code && code <= 0x200a || code == 0x2028 || code == 0x2029 || code == 0x202f || code == 0x205f
        || code == 0x3000)
}

#[logic(open, inline)]
pub(crate) fn is_scalar(code: Int) -> bool {
    0 <= code && code < 0xd800 || 0xe000 <= code && code <= 0x10ffff
}

#[logic]
#[ensures(is_scalar(code) ==> result@ == code)]
pub(crate) fn from_code(code: Int) -> char;

#[logic(open, inline)]
pub(crate) fn digit_character(digit: Int) -> char {
    from_code(if digit < 10 { 0x30 + digit } else { 0x61 + digit - 10 })
}

macro_rules! ascii {
    ($($type:ty),+) => {$(
        impl $type {
            #[check(ghost)]
            #[ensures(result == (self@ < 0x80))]
            pub const fn is_ascii(&self) -> bool;

            #[check(ghost)]
            #[ensures(result == is_digit(self@))]
            pub const fn is_ascii_digit(&self) -> bool;

            #[check(ghost)]
            #[ensures(result == (digit_value(self@) < 16))]
            pub const fn is_ascii_hexdigit(&self) -> bool;

            #[check(ghost)]
            #[ensures(result == is_upper(self@))]
            pub const fn is_ascii_uppercase(&self) -> bool;

            #[check(ghost)]
            #[ensures(result == is_lower(self@))]
            pub const fn is_ascii_lowercase(&self) -> bool;

            #[check(ghost)]
            #[ensures(result == (is_upper(self@) || is_lower(self@)))]
            pub const fn is_ascii_alphabetic(&self) -> bool;

            #[check(ghost)]
            #[ensures(result == (digit_value(self@) < 36))]
            pub const fn is_ascii_alphanumeric(&self) -> bool;

            #[check(ghost)]
            #[ensures(result == is_ascii_space(self@))]
            pub const fn is_ascii_whitespace(&self) -> bool;

            #[check(ghost)]
            #[ensures(result@ == ascii_upper(self@))]
            pub const fn to_ascii_uppercase(&self) -> $type;

            #[check(ghost)]
            #[ensures(result@ == ascii_lower(self@))]
            pub const fn to_ascii_lowercase(&self) -> $type;

            #[check(ghost)]
            #[ensures((^self)@ == ascii_upper(self@))]
            pub const fn make_ascii_uppercase(&mut self);

            #[check(ghost)]
            #[ensures((^self)@ == ascii_lower(self@))]
            pub const fn make_ascii_lowercase(&mut self);

            #[check(ghost)]
            #[ensures(result == (ascii_lower(self@) == ascii_lower(other@)))]
            pub const fn eq_ignore_ascii_case(&self, other: &$type) -> bool;

            #[check(ghost)]
            #[ensures(result == (self@ < 0x20 || self@ == 0x7f))]
            pub const fn is_ascii_control(&self) -> bool;

            #[check(ghost)]
            #[ensures(result == (0x20 < self@ && self@ < 0x7f))]
            pub const fn is_ascii_graphic(&self) -> bool;

            #[check(ghost)]
            #[ensures(result == (0x20 < self@ && self@ < 0x7f && digit_value(self@) == 36))]
            pub const fn is_ascii_punctuation(&self) -> bool;
        }
    )+};
}

ascii!(char, u8);

impl char {
    pub const MIN: char = '\0';
    pub const REPLACEMENT_CHARACTER: char = '\u{FFFD}';
    pub const MAX: char = '\u{10FFFF}';

    #[logic]
    #[ensures(result.len() ==
        if self@ < 0x80 { 1 } else if self@ < 0x800 { 2 } else if self@ < 0x10000 { 3 } else { 4 })]
    #[ensures(self@ < 0x80 ==> result[0]@ == self@)]
    #[ensures(self@ >= 0x80 ==> has_utf8(self@, result))]
    pub fn to_utf8(self) -> Seq<u8>;

    #[check(ghost)]
    #[ensures(result@ == self.to_utf8().len())]
    pub const fn len_utf8(self) -> usize;

    #[check(ghost)]
    #[ensures(match result { Some(c) => c@ == code@, None => 0xd800 <= code@ && code@ < 0xe000 || code@ > 0x10ffff })]
    pub const fn from_u32(code: u32) -> Option<char>;

    #[check(ghost)]
    #[fails_as("panic", "the radix may be outside 2 to 36")]
    #[requires(2 <= radix@ && radix@ <= 36)]
    #[ensures(match result { Some(n) => n@ == digit_value(self@) && n < radix, None => digit_value(self@) >= radix@ })]
    pub const fn to_digit(self, radix: u32) -> Option<u32>;

    #[check(ghost)]
    #[fails_as("panic", "the radix may be outside 2 to 36")]
    #[requires(2 <= radix@ && radix@ <= 36)]
    #[ensures(result == (digit_value(self@) < radix@))]
    pub const fn is_digit(self, radix: u32) -> bool;

    #[check(ghost)]
    #[ensures(self@ < 0x80 ==> result == (is_upper(self@) || is_lower(self@)))]
    pub fn is_alphabetic(self) -> bool;

    #[check(ghost)]
    #[ensures(self@ < 0x80 ==> result == (digit_value(self@) < 36))]
    pub fn is_alphanumeric(self) -> bool;

    #[check(ghost)]
    #[ensures(self@ < 0x80 ==> result == is_digit(self@))]
    pub fn is_numeric(self) -> bool;

    #[check(ghost)]
    #[ensures(self@ < 0x80 ==> result == is_upper(self@))]
    pub const fn is_uppercase(self) -> bool;

    #[check(ghost)]
    #[ensures(self@ < 0x80 ==> result == is_lower(self@))]
    pub const fn is_lowercase(self) -> bool;

    #[check(ghost)]
    #[ensures(result == is_space(self@))]
    pub const fn is_whitespace(self) -> bool;

    #[check(ghost)]
    #[ensures(result == (self@ < 0x20 || 0x7f <= self@ && self@ < 0xa0))]
    pub fn is_control(self) -> bool;

    #[check(ghost)]
    #[ensures(result@ == if self@ < 0x10000 { 1 } else { 2 })]
    pub const fn len_utf16(self) -> usize;

    #[fails_as("panic", "the radix may be above 36")]
    #[requires(radix@ <= 36)]
    #[ensures(result == if digit < radix { Some(digit_character(digit@)) } else { None })]
    pub const fn from_digit(digit: u32, radix: u32) -> Option<char>;

    #[fails_as("panic", "the buffer may be too short for this character")]
    #[requires(self.to_utf8().len() <= buffer@.len())]
    #[ensures(result@ == Seq::singleton(self) && (^buffer)@.len() == buffer@.len())]
    #[ensures((^result)@ == result@ ==> (^buffer)@ == self.to_utf8().concat(buffer@[self.to_utf8().len()..]))]
    pub const fn encode_utf8(self, buffer: &mut [u8]) -> &mut str;

    #[ensures(changes_case(self, ascii_upper(self@), result.0@))]
    pub fn to_uppercase(self) -> ToUppercase;

    #[ensures(changes_case(self, ascii_lower(self@), result.0@))]
    pub fn to_lowercase(self) -> ToLowercase;
}

/// The bytes of a character that has several.
#[logic(open, inline)]
fn has_utf8(code: Int, bytes: Seq<u8>) -> bool {
    pearlite! {
        bytes[bytes.len() - 1]@ == 0x80 + code % 0x40 && if code < 0x800 {
            bytes[0]@ == 0xc0 + code / 0x40
        } else if code < 0x10000 {
            bytes[0]@ == 0xe0 + code / 0x1000 && bytes[1]@ == 0x80 + code / 0x40 % 0x40
        } else {
            bytes[0]@ == 0xf0 + code / 0x40000 && bytes[1]@ == 0x80 + code / 0x1000 % 0x40
                && bytes[2]@ == 0x80 + code / 0x40 % 0x40
        }
    }
}

#[logic(open, inline)]
fn changes_case(c: char, ascii: Int, changed: Seq<char>) -> bool {
    pearlite! { 1 <= changed.len() && changed.len() <= 3 && (c@ < 0x80 ==> changed.len() == 1 && changed[0]@ == ascii) }
}

macro_rules! cases {
    ($($Name:ident)+) => {$(
        pub struct $Name(Vec<char>);

        listed_iterator!([] $Name, char, |it| it.0.view());
        reversible!([] $Name, char);
        impl Display for $Name {}

        impl ToString for $Name {
            #[ensures(result@ == self.0@)]
            fn to_string(&self) -> String;
        }
    )+};
}

cases!(ToUppercase ToLowercase);
std::error::simple_errors!(ParseCharError CharTryFromError TryFromCharError);
impl Copy for CharTryFromError {}
impl Copy for TryFromCharError {}

#[ensures(char::from_u32.postcondition((code,), result))]
pub const fn from_u32(code: u32) -> Option<char>;

#[fails_as("panic", "the radix may be above 36")]
#[requires(radix@ <= 36)]
#[ensures(char::from_digit.postcondition((digit, radix), result))]
pub const fn from_digit(digit: u32, radix: u32) -> Option<char>;

impl TryFrom<u32> for char {
    type Error = CharTryFromError;

    #[ensures(match result { Ok(c) => c@ == code@, Err(_) => !is_scalar(code@) })]
    fn try_from(code: u32) -> Result<char, CharTryFromError>;
}

macro_rules! narrowings {
    ($($type:ty)+) => {$(
        impl TryFrom<char> for $type {
            type Error = TryFromCharError;

            #[ensures(match result { Ok(code) => code@ == c@, Err(_) => c@ > <$type>::MAX@ })]
            fn try_from(c: char) -> Result<$type, TryFromCharError>;
        }
    )+};
}

narrowings!(u8 u16 usize);

#[logic]
#[ensures(forall<a: char, b: char> a.to_utf8() == b.to_utf8() ==> a == b)]
pub fn injective_to_utf8();

/// The escapes of a character, and in `str` those of a text, of which only the lengths are known.
macro_rules! escapes {
    ($type:ty, $Receiver:ty, [$($lifetime:lifetime)?] |$it:ident| $count:expr) => {
        std::char::escapes!(@one $type, $Receiver, [$($lifetime)?] |$it| $count, EscapeDebug escape_debug);
        std::char::escapes!(@one $type, $Receiver, [$($lifetime)?] |$it| $count, EscapeDefault escape_default);
        std::char::escapes!(@one $type, $Receiver, [$($lifetime)?] |$it| $count, EscapeUnicode escape_unicode);
    };
    (@one $type:ty, $Receiver:ty, [$($lifetime:lifetime)?] |$it:ident| $count:expr, $Name:ident $method:ident) => {
        pub struct $Name<$($lifetime)?>(Vec<char>, $(std::marker::PhantomData<&$lifetime str>)?);

        std::iter::listed_iterator!([$($lifetime)?] $Name<$($lifetime)?>, char, |it| it.0.view());
        impl<$($lifetime)?> std::fmt::Display for $Name<$($lifetime)?> {}

        impl $type {
            #[ensures({ let $it = self; $count <= result.0@.len() && result.0@.len() <= 10 * $count })]
            pub fn $method<$($lifetime)?>(self: $Receiver) -> $Name<$($lifetime)?>;
        }
    };
}
pub(crate) use escapes;

escapes!(char, char, [] |_c| 1);
