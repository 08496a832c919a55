//! More of `char`, `str` and `String`: what may panic is stated, and little else.

use std::fmt::{Debug, Display};
use std::iter::{Progress, unspecified_iterator};
use std::num::{Integer, ParseIntError};
use std::str::pattern::Pattern;
use std::str::{Literal, is_boundary};

pub struct Split<'a, P>(&'a str, P, Progress);
pub struct Lines<'a>(&'a str, Progress);
pub struct SplitWhitespace<'a>(&'a str, Progress);
pub struct CharIndices<'a>(&'a str, Progress);
pub struct ToUppercase(Progress);
pub struct ToLowercase(Progress);

unspecified_iterator!(['a, P: Pattern] Split<'a, P>, &'a str);
unspecified_iterator!(['a] Lines<'a>, &'a str);
unspecified_iterator!(['a] SplitWhitespace<'a>, &'a str);
unspecified_iterator!(['a] CharIndices<'a>, (usize, char));
unspecified_iterator!([] ToUppercase, char);
unspecified_iterator!([] ToLowercase, char);

/// Whether `iter` gives few enough items to number them, and none after its first `None`.
#[logic(open, prophetic, inline)]
fn is_finite<I: IteratorSpec>(iter: I) -> bool {
    pearlite! {
        std::iter::is_countable(iter) && forall<last: &mut I, items: Seq<I::Item>, after: I>
            last.completed() && (^last).produces(items, after) ==> items.len() == 0
    }
}

impl Display for ToUppercase {}
impl Display for ToLowercase {}

impl char {
    pub fn to_uppercase(self) -> ToUppercase;
    pub fn to_lowercase(self) -> ToLowercase;
    pub fn is_control(self) -> bool;
    pub const fn is_ascii_control(&self) -> bool;
    pub const fn is_ascii_punctuation(&self) -> bool;
    pub const fn is_ascii_graphic(&self) -> bool;
    pub const fn eq_ignore_ascii_case(&self, other: &char) -> bool;

    #[fails_as("panic", "the radix may be above 36")]
    #[requires(radix@ <= 36)]
    #[ensures((result != None) == (digit < radix))]
    pub const fn from_digit(digit: u32, radix: u32) -> Option<char>;

    #[fails_as("panic", "the buffer may be too short for this character")]
    #[requires(self.to_utf8().len() <= buffer@.len())]
    pub const fn encode_utf8(self, buffer: &mut [u8]) -> &mut str;
}

impl u8 {
    pub const fn is_ascii_control(&self) -> bool;
    pub const fn is_ascii_punctuation(&self) -> bool;
    pub const fn is_ascii_graphic(&self) -> bool;
    pub const fn eq_ignore_ascii_case(&self, other: &u8) -> bool;
}

impl<T: Integer> T {
    #[fails_as("panic", "the radix may be outside 2 to 36")]
    #[requires(2 <= radix@ && radix@ <= 36)]
    pub const fn from_str_radix(text: &str, radix: u32) -> Result<T, ParseIntError>;
}

impl str {
    #[ensures(is_finite(result))]
    pub fn split<P: Pattern>(&self, pattern: P) -> Split<'_, P>;

    #[ensures(is_finite(result))]
    pub fn lines(&self) -> Lines<'_>;

    #[ensures(is_finite(result))]
    pub fn split_whitespace(&self) -> SplitWhitespace<'_>;

    #[ensures(is_finite(result))]
    pub fn char_indices(&self) -> CharIndices<'_>;

    pub fn split_once<P: Pattern>(&self, pattern: P) -> Option<(&str, &str)>;
    pub fn rsplit_once<P: Pattern>(&self, pattern: P) -> Option<(&str, &str)>;
    pub fn trim_start_matches<P: Pattern>(&self, pattern: P) -> &str;
    pub fn trim_end_matches<P: Pattern>(&self, pattern: P) -> &str;
    pub fn replace<P: Pattern>(&self, pattern: P, with: &str) -> String;
    pub fn to_ascii_lowercase(&self) -> String;
    pub fn to_ascii_uppercase(&self) -> String;
    pub const fn eq_ignore_ascii_case(&self, other: &str) -> bool;

    #[ensures(match result { Some(position) => is_boundary(self@, position@), None => true })]
    pub fn find<P: Pattern>(&self, pattern: P) -> Option<usize>;

    #[ensures(match result { Some(position) => is_boundary(self@, position@), None => true })]
    pub fn rfind<P: Pattern>(&self, pattern: P) -> Option<usize>;

    #[spec_where(P: Literal)]
    #[ensures(match result { Some(rest) => self@ == pattern.text().concat(rest@), None => true })]
    pub fn strip_prefix<P: Pattern>(&self, pattern: P) -> Option<&str>;

    #[spec_where(P: Literal)]
    #[ensures(match result { Some(rest) => self@ == rest@.concat(pattern.text()), None => true })]
    pub fn strip_suffix<P: Pattern>(&self, pattern: P) -> Option<&str>;

    #[fails_as("overflow", "the length of the text may overflow")]
    #[requires(self@.to_bytes().len() * count@ <= isize::MAX@)]
    #[ensures(result@.len() == self@.len() * count@)]
    pub fn repeat(&self, count: usize) -> String;

    pub const fn from_utf8(bytes: &[u8]) -> Result<&str, Utf8Error>;
}

#[ensures(match result { Ok(text) => text@.to_bytes() == bytes@, Err(_) => true })]
pub const fn from_utf8(bytes: &[u8]) -> Result<&str, Utf8Error>;

impl String {
    #[ensures(match result { Ok(text) => text@.to_bytes() == bytes@, Err(_) => true })]
    pub fn from_utf8(bytes: Vec<u8>) -> Result<String, FromUtf8Error>;

    #[ensures(result@ == self@)]
    pub fn into_boxed_str(self) -> Box<str>;

    #[fails_as("bounds", "this position may be past the end, or inside a character")]
    #[requires(is_boundary(self@, position@))]
    #[ensures((^self)@.len() == self@.len() + 1)]
    pub fn insert(&mut self, position: usize, c: char);

    #[fails_as("bounds", "this position may be past the end, or inside a character")]
    #[requires(is_boundary(self@, position@))]
    #[ensures((^self)@.len() == self@.len() + text@.len())]
    pub fn insert_str(&mut self, position: usize, text: &str);

    #[fails_as("bounds", "there may be no character that starts at this position")]
    #[requires(is_boundary(self@, position@) && position@ < self@.to_bytes().len())]
    #[ensures((^self)@.len() == self@.len() - 1)]
    pub fn remove(&mut self, position: usize) -> char;
}

impl [String] {
    pub fn join(&self, separator: &str) -> String;
    pub fn concat(&self) -> String;
}

impl [&str] {
    pub fn join(&self, separator: &str) -> String;
    pub fn concat(&self) -> String;
}

macro_rules! errors {
    ($($Name:ident)+) => {$(
        #[opaque]
        pub struct $Name;

        impl Clone for $Name {}
        impl Debug for $Name {}
        impl Display for $Name {}
        impl std::error::Error for $Name {}
    )+};
}

errors!(Utf8Error FromUtf8Error ParseFloatError);
impl Copy for Utf8Error {}

impl std::str::FromStr for f32 {
    type Err = ParseFloatError;
}

impl std::str::FromStr for f64 {
    type Err = ParseFloatError;
}
