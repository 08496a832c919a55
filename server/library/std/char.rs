//! `char`, whose view is its code point.

pub use std::text::{ToLowercase, ToUppercase};
use creusot_std::ghost::Plain;
use creusot_std::logic::ord::arithmetic_order;
use std::clone::exact_clone;
use std::cmp::total_order;
use std::fmt::{Debug, Display};
use std::hash::Hash;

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
fn digit_value(code: Int) -> Int {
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
            #[ensures(result == (self@ == 0x20 || self@ == 9 || self@ == 10 || self@ == 12 || self@ == 13))]
            pub const fn is_ascii_whitespace(&self) -> bool;

            #[check(ghost)]
            #[ensures(result@ == if is_lower(self@) { self@ - 0x20 } else { self@ })]
            pub const fn to_ascii_uppercase(&self) -> $type;

            #[check(ghost)]
            #[ensures(result@ == if is_upper(self@) { self@ + 0x20 } else { self@ })]
            pub const fn to_ascii_lowercase(&self) -> $type;
        }
    )+};
}

ascii!(char, u8);

impl char {
    pub const MAX: char = '\u{10FFFF}';

    #[logic]
    #[ensures(result.len() ==
        if self@ < 0x80 { 1 } else if self@ < 0x800 { 2 } else if self@ < 0x10000 { 3 } else { 4 })]
    #[ensures(self@ < 0x80 ==> result[0]@ == self@)]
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
    #[ensures(self@ < 0x80 ==> result == (self@ == 0x20 || 9 <= self@ && self@ <= 13))]
    pub const fn is_whitespace(self) -> bool;
}

#[logic]
#[ensures(forall<a: char, b: char> a.to_utf8() == b.to_utf8() ==> a == b)]
pub fn injective_to_utf8();
