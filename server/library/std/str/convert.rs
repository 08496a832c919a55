//! Texts from bytes and from other texts: decoding, changing case, joining and parsing.

use super::FromStr;
use std::char::{ascii_lower, ascii_upper, from_code, is_scalar};
use std::error::simple_errors;

/// The character that starts at `at`, if its bytes are well formed.
#[logic(open, inline)]
fn decoded_at(bytes: Seq<u8>, at: Int) -> Option<char> {
    pearlite! {
        let lead = bytes[at]@;
        let more = if lead < 0x80 { 0 } else if lead < 0xe0 { 1 } else if lead < 0xf0 { 2 } else { 3 };
        let code = if more == 0 {
            lead
        } else if more == 1 {
            lead % 0x20 * 0x40 + bytes[at + 1]@ % 0x40
        } else if more == 2 {
            (lead % 0x10 * 0x40 + bytes[at + 1]@ % 0x40) * 0x40 + bytes[at + 2]@ % 0x40
        } else {
            ((lead % 8 * 0x40 + bytes[at + 1]@ % 0x40) * 0x40 + bytes[at + 2]@ % 0x40) * 0x40 + bytes[at + 3]@ % 0x40
        };
        if at + more < bytes.len() && is_scalar(code) && from_code(code).to_utf8() == bytes.subsequence(at, at + more + 1) {
            Some(from_code(code))
        } else {
            None
        }
    }
}

/// The text whose UTF-8 is `bytes` from `at` on, if there is one.
#[logic(open)]
#[variant(bytes.len() - at)]
fn decoded(bytes: Seq<u8>, at: Int) -> Option<Seq<char>> {
    if at >= bytes.len() {
        Some(Seq::empty())
    } else {
        match decoded_at(bytes, at) {
            Some(c) => match decoded(bytes, at + c.to_utf8().len()) {
                Some(rest) => Some(rest.push_front(c)),
                None => None,
            },
            None => None,
        }
    }
}

#[logic(open, inline)]
pub(crate) fn decodes<T: View<ViewTy = Seq<char>>, E>(bytes: Seq<u8>, outcome: Result<T, E>) -> bool {
    pearlite! {
        match outcome {
            Ok(text) => decoded(bytes, 0) == Some(text@) && text@.to_bytes() == bytes,
            Err(_) => decoded(bytes, 0) == None && (exists<i> 0 <= i && i < bytes.len() && bytes[i]@ >= 0x80)
                && forall<text: Seq<char>> #[trigger(text.to_bytes())] text.to_bytes() != bytes,
        }
    }
}

#[ensures(decodes(bytes@, result))]
pub const fn from_utf8(bytes: &[u8]) -> Result<&str, Utf8Error>;

/// Whether `changed` is `text` with its ASCII letters in upper case, or else in lower case.
#[logic(open, inline)]
fn has_case(text: Seq<char>, upper: bool, changed: Seq<char>) -> bool {
    pearlite! {
        changed.len() == text.len() && forall<i> #[trigger(changed[i])] 0 <= i && i < text.len() ==>
            changed[i]@ == if upper { ascii_upper(text[i]@) } else { ascii_lower(text[i]@) }
    }
}

#[logic(open, inline)]
fn is_ascii(text: Seq<char>) -> bool {
    pearlite! { forall<i> 0 <= i && i < text.len() ==> text[i]@ < 0x80 }
}

macro_rules! cases {
    ($($upper:literal $to:ident $to_ascii:ident $make:ident;)+) => {$(
        impl str {
            #[ensures(result@.len() >= self@.len() && (is_ascii(self@) ==> has_case(self@, $upper, result@)))]
            pub fn $to(&self) -> String;

            #[ensures(has_case(self@, $upper, result@) && result@.to_bytes().len() == self@.to_bytes().len())]
            pub fn $to_ascii(&self) -> String;

            #[ensures(has_case(self@, $upper, (^self)@) && (^self)@.to_bytes().len() == self@.to_bytes().len())]
            pub const fn $make(&mut self);
        }
    )+};
}

cases! {
    true to_uppercase to_ascii_uppercase make_ascii_uppercase;
    false to_lowercase to_ascii_lowercase make_ascii_lowercase;
}

impl str {
    #[ensures(decodes(bytes@, result))]
    pub const fn from_utf8(bytes: &[u8]) -> Result<&str, Utf8Error>;

    #[ensures(result == (self@.len() == other@.len()
        && forall<i> 0 <= i && i < self@.len() ==> ascii_lower(self@[i]@) == ascii_lower(other@[i]@)))]
    pub const fn eq_ignore_ascii_case(&self, other: &str) -> bool;

    #[fails_as("overflow", "the length of the text may overflow")]
    #[requires(self@.to_bytes().len() * count@ <= isize::MAX@)]
    #[ensures(std::slice::repeats(self@, count@, result@))]
    pub fn repeat(&self, count: usize) -> String;

    #[ensures(result@ == self@)]
    pub fn into_string(self: Box<str>) -> String;

    #[ensures(result@ == self@.to_bytes())]
    pub fn into_boxed_bytes(self: Box<str>) -> Box<[u8]>;

    #[ensures(T::from_str.postcondition((self,), result))]
    pub fn parse<T: FromStr>(&self) -> Result<T, T::Err>;
}

simple_errors!(Utf8Error ParseBoolError);
impl Copy for Utf8Error {}

impl FromStr for bool {
    type Err = ParseBoolError;

    #[ensures(match result {
        Ok(truth) => text@ == if truth { "true"@ } else { "false"@ },
        Err(_) => text@ != "true"@ && text@ != "false"@,
    })]
    fn from_str(text: &str) -> Result<bool, ParseBoolError>;
}

impl FromStr for char {
    type Err = std::char::ParseCharError;

    #[ensures(match result { Ok(c) => text@ == Seq::singleton(c), Err(_) => text@.len() != 1 })]
    fn from_str(text: &str) -> Result<char, Self::Err>;
}

impl FromStr for String {
    type Err = std::convert::Infallible;

    #[ensures(match result { Ok(copy) => copy@ == text@, Err(_) => false })]
    fn from_str(text: &str) -> Result<String, Self::Err>;
}

impl FromStr for f32 {
    type Err = std::num::ParseFloatError;
}

impl FromStr for f64 {
    type Err = std::num::ParseFloatError;
}
