//! `String`, whose view is its characters.

use std::borrow::Borrow;
use std::clone::exact_clone;
use std::fmt::{Debug, Display, Write};
use std::hash::Hash;
use std::iter::{iterates, listed_iterator, picked, reversible};
use std::ops::function::{accepts_each, calls};
use std::ops::range::{RangeBoundsSpec, end_index, first_index};
use std::ops::{Add, AddAssign, Deref, DerefMut, Index, RangeBounds};
use std::slice::{SliceIndex, Span};
use std::str::{can_slice, characters_before, decodes, is_boundary, is_slice};

pub struct String(Vec<char>);

impl View for String {
    type ViewTy = Seq<char>;

    #[logic(open, inline)]
    fn view(self) -> Seq<char> {
        self.0.view()
    }
}

impl DeepModel for String {
    type DeepModelTy = Seq<char>;

    #[logic(open, inline)]
    fn deep_model(self) -> Seq<char> {
        self.view()
    }
}

#[logic]
#[ensures(forall<a: Seq<char>, b: Seq<char>> a.to_bytes() == b.to_bytes() ==> a == b)]
pub fn injective_to_bytes();

/// Whether `whole` is `front` and then `back`, in characters and so in bytes.
#[logic(open, inline)]
fn joins(front: Seq<char>, back: Seq<char>, whole: Seq<char>) -> bool {
    whole == front.concat(back) && whole.to_bytes() == front.to_bytes().concat(back.to_bytes())
}

impl String {
    #[check(ghost)]
    #[ensures(result@ == Seq::empty())]
    pub const fn new() -> String;

    #[check(terminates)]
    #[ensures(result@ == Seq::empty())]
    pub fn with_capacity(capacity: usize) -> String;

    #[check(ghost)]
    #[requires(exists<text: Seq<char>> text.to_bytes() == bytes@)]
    #[ensures(result@.to_bytes() == bytes@)]
    pub unsafe fn from_utf8_unchecked(bytes: Vec<u8>) -> String;

    #[check(ghost)]
    #[ensures(result@ == self@.to_bytes().len())]
    pub const fn len(&self) -> usize;

    #[check(ghost)]
    #[ensures(result == (self@.len() == 0))]
    pub const fn is_empty(&self) -> bool;

    #[check(ghost)]
    #[ensures(result@ == self@)]
    pub const fn as_str(&self) -> &str;

    #[check(ghost)]
    #[ensures(result@ == self@.to_bytes())]
    pub const fn into_bytes(self) -> Vec<u8>;

    #[check(terminates)]
    #[ensures(joins(self@, Seq::singleton(c), (^self)@))]
    pub fn push(&mut self, c: char);

    #[check(terminates)]
    #[ensures(joins(self@, text@, (^self)@))]
    pub fn push_str(&mut self, text: &str);

    #[check(ghost)]
    #[ensures(match result {
        Some(c) => c == self@[self@.len() - 1] && joins((^self)@, Seq::singleton(c), self@),
        None => self@.len() == 0 && ^self == *self,
    })]
    pub fn pop(&mut self) -> Option<char>;

    #[check(ghost)]
    #[ensures((^self)@ == Seq::empty())]
    pub fn clear(&mut self);

    #[check(terminates)]
    #[ensures(^self == *self)]
    pub fn reserve(&mut self, additional: usize);

    #[ensures(^self == *self)]
    pub fn reserve_exact(&mut self, additional: usize);

    #[ensures(^self == *self)]
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), std::collections::TryReserveError>;

    #[ensures(^self == *self)]
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), std::collections::TryReserveError>;

    #[ensures(^self == *self)]
    pub fn shrink_to_fit(&mut self);

    #[ensures(^self == *self)]
    pub fn shrink_to(&mut self, capacity: usize);

    #[ensures(result@ >= self@.to_bytes().len())]
    pub const fn capacity(&self) -> usize;

    #[ensures(decodes(bytes@, result))]
    pub fn from_utf8(bytes: Vec<u8>) -> Result<String, FromUtf8Error>;

    #[ensures(result@.len() <= bytes@.len())]
    #[ensures(exists<strict: Result<&str, ()>> decodes(bytes@, strict)
        && match strict { Ok(text) => result == std::borrow::Cow::Borrowed(text), Err(_) => true })]
    pub fn from_utf8_lossy(bytes: &[u8]) -> std::borrow::Cow<'_, str>;

    #[ensures(result@ == self@)]
    pub fn into_boxed_str(self) -> Box<str>;

    #[ensures(result@ == self@ && (^result)@ == (^self)@)]
    pub const fn as_mut_str(&mut self) -> &mut str;

    #[fails_as("bounds", "this position may be past the end, or inside a character")]
    #[requires(is_boundary(self@, position@))]
    #[ensures(splices(self@, position@, position@, Seq::singleton(c), (^self)@))]
    pub fn insert(&mut self, position: usize, c: char);

    #[fails_as("bounds", "this position may be past the end, or inside a character")]
    #[requires(is_boundary(self@, position@))]
    #[ensures(splices(self@, position@, position@, text@, (^self)@))]
    pub fn insert_str(&mut self, position: usize, text: &str);

    #[fails_as("bounds", "there may be no character that starts at this position")]
    #[requires(is_boundary(self@, position@) && position@ < self@.to_bytes().len())]
    #[ensures(characters_before(self@, position@) < self@.len() && result == self@[characters_before(self@, position@)])]
    #[ensures((^self)@ == self@.removed(characters_before(self@, position@)))]
    #[ensures((^self)@.to_bytes().len() == self@.to_bytes().len() - result.to_utf8().len())]
    pub fn remove(&mut self, position: usize) -> char;

    #[fails_as("bounds", "this length may end inside a character")]
    #[requires(length@ >= self@.to_bytes().len() || is_boundary(self@, length@))]
    #[ensures((^self)@ == self@[..characters_before(self@, length@)])]
    #[ensures((^self)@.to_bytes().len() == length@.min(self@.to_bytes().len()))]
    pub fn truncate(&mut self, length: usize);

    #[fails_as("bounds", "this position may be past the end, or inside a character")]
    #[requires(is_boundary(self@, position@))]
    #[ensures(joins((^self)@, result@, self@) && (^self)@.len() == characters_before(self@, position@))]
    #[ensures((^self)@.to_bytes().len() == position@)]
    pub fn split_off(&mut self, position: usize) -> String;

    #[requires(accepts_each(keep, self@))]
    #[ensures(exists<flags: Seq<bool>, last: F>
        calls(keep, self@, flags, last) && resolve(last) && (^self)@ == picked(self@, flags, true))]
    pub fn retain<F: FnMut(char) -> bool>(&mut self, keep: F);

    #[spec_where(R: RangeBoundsSpec<usize>)]
    #[fails_as("bounds", "this range may be out of bounds, or end inside a character")]
    #[requires(can_cut(self@, range))]
    #[ensures(splices(self@, first_index(range), end_index(range, self@.to_bytes().len()), text@, (^self)@))]
    pub fn replace_range<R: RangeBounds<usize>>(&mut self, range: R, text: &str);

    #[spec_where(R: RangeBoundsSpec<usize>)]
    #[fails_as("bounds", "this range may be out of bounds, or end inside a character")]
    #[requires(can_cut(self@, range))]
    #[ensures((^self)@ == self@.concat(covered(self@, range)))]
    pub fn extend_from_within<R: RangeBounds<usize>>(&mut self, range: R);

    /// The gap is closed only when the `Drain` is dropped.
    #[spec_where(R: RangeBoundsSpec<usize>)]
    #[fails_as("bounds", "this range may be out of bounds, or end inside a character")]
    #[requires(can_cut(self@, range))]
    #[ensures(result.items@ == covered(self@, range) && ^result.source == ^self)]
    #[ensures(splices(self@, first_index(range), end_index(range, self@.to_bytes().len()), Seq::empty(), result.source@))]
    pub fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> Drain<'_>;
}

#[logic(open, inline)]
fn can_cut<R: RangeBoundsSpec<usize>>(text: Seq<char>, range: R) -> bool {
    let (start, end) = (first_index(range), end_index(range, text.to_bytes().len()));
    start <= end && is_boundary(text, start) && is_boundary(text, end)
}

#[logic(open, inline)]
fn covered<R: RangeBoundsSpec<usize>>(text: Seq<char>, range: R) -> Seq<char> {
    let end = end_index(range, text.to_bytes().len());
    text.subsequence(characters_before(text, first_index(range)), characters_before(text, end))
}

/// Whether `after` is `text` with `middle` in place of the bytes from `start` up to `end`.
#[logic(open, inline)]
fn splices(text: Seq<char>, start: Int, end: Int, middle: Seq<char>, after: Seq<char>) -> bool {
    let (first, last) = (characters_before(text, start), characters_before(text, end));
    first <= last && after == text.subsequence(0, first).concat(middle).concat(text.subsequence(last, text.len()))
        && after.to_bytes().len() == text.to_bytes().len() - (end - start) + middle.to_bytes().len()
}

/// `source` already holds what is left, so resolving it gives the final value of the string.
pub struct Drain<'a> {
    items: Vec<char>,
    source: &'a mut String,
}

listed_iterator!(['a] Drain<'a>, char, |it| it.items.view(), source);
reversible!(['a] Drain<'a>, char, source);

impl Drop for Drain<'_> {
    #[check(ghost)]
    #[ensures(^self == *self)]
    fn drop(&mut self);
}

std::error::simple_errors!(FromUtf8Error);

impl DerefMut for String {
    #[ensures(result@ == self@ && (^result)@ == (^self)@)]
    fn deref_mut(&mut self) -> &mut str;
}

impl AsRef<[u8]> for String {
    #[ensures(result@ == self@.to_bytes())]
    fn as_ref(&self) -> &[u8];
}

impl TryFrom<Vec<u8>> for String {
    type Error = FromUtf8Error;

    #[ensures(decodes(bytes@, result))]
    fn try_from(bytes: Vec<u8>) -> Result<String, FromUtf8Error>;
}

impl Deref for String {
    type Target = str;

    #[check(ghost)]
    #[ensures(result@ == self@)]
    fn deref(&self) -> &str;
}

impl AsRef<str> for String {
    #[check(ghost)]
    #[ensures(result@ == self@)]
    fn as_ref(&self) -> &str;
}

impl Borrow<str> for String {
    #[check(ghost)]
    #[ensures(result@ == self@)]
    fn borrow(&self) -> &str;
}

impl<R: RangeBounds<usize> + SliceIndex<str, Output = str>> Index<R> for String {
    type Output = str;

    #[spec_where(R: Span)]
    #[fails_as("bounds", "this range may be out of bounds, or may end inside a character")]
    #[requires(can_slice(self@, range))]
    #[ensures(is_slice(self@, range, result@))]
    fn index(&self, range: R) -> &str;
}

impl Add<&str> for String {
    type Output = String;

    #[check(terminates)]
    #[ensures(joins(self@, text@, result@))]
    fn add(self, text: &str) -> String;
}

impl AddAssign<&str> for String {
    #[check(terminates)]
    #[ensures(joins(self@, text@, (^self)@))]
    fn add_assign(&mut self, text: &str);
}

impl Default for String {
    #[check(ghost)]
    #[ensures(result@ == Seq::empty())]
    fn default() -> String;
}

macro_rules! conversions {
    ($($Source:ty => $Target:ty, |$value:ident| $view:tt;)+) => {$(
        impl From<$Source> for $Target {
            #[check(ghost)]
            #[ensures(result@ == $view && resolve($value))]
            fn from($value: $Source) -> Self;
        }
    )+};
}

conversions! {
    &str => String, |text| (text@);
    &mut str => String, |text| (text@);
    &String => String, |text| (text@);
    Box<str> => String, |text| (text@);
    char => String, |c| (Seq::singleton(c));
    &str => Box<str>, |text| (text@);
    String => Box<str>, |text| (text@);
    &mut str => Box<str>, |text| (text@);
    Box<str> => Box<[u8]>, |text| (text@.to_bytes());
    &str => Vec<u8>, |text| (text@.to_bytes());
    String => Vec<u8>, |text| (text@.to_bytes());
}

macro_rules! collections {
    ($($Item:ty => $Target:ty, |$items:ident| $view:tt;)+) => {$(
        impl<'a> FromIterator<$Item> for $Target {
            #[spec_where(S::IntoIter: IteratorSpec)]
            #[ensures(exists<$items: Seq<$Item>> iterates(source, $items) && result@ == $view)]
            fn from_iter<S: IntoIterator<Item = $Item>>(source: S) -> Self;
        }

        impl<'a> Extend<$Item> for $Target {
            #[spec_where(S::IntoIter: IteratorSpec)]
            #[ensures(exists<$items: Seq<$Item>> iterates(source, $items) && (^self)@ == self@.concat($view))]
            fn extend<S: IntoIterator<Item = $Item>>(&mut self, source: S);
        }
    )+};
}

collections! {
    char => String, |items| (items);
    &'a char => String, |items| (items.to_owned_seq());
    &'a str => String, |items| (items.flat_map(|part: &str| part@));
    String => String, |items| (items.flat_map(|part: String| part@));
}

impl FromIterator<char> for Box<str> {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(iterates(source, result@))]
    fn from_iter<S: IntoIterator<Item = char>>(source: S) -> Self;
}

exact_clone!([] String);
impl PartialEq for String {}
impl PartialEq<str> for String {}
impl PartialEq<&str> for String {}
impl PartialEq<String> for str {}
impl PartialEq<String> for &str {}
impl Eq for String {}
impl PartialOrd for String {}
impl Ord for String {}
impl Hash for String {}
impl Debug for String {}
impl Display for String {}

impl Write for String {
    #[ensures(result == Ok(()) && joins(self@, text@, (^self)@))]
    fn write_str(&mut self, text: &str) -> std::fmt::Result;

    #[ensures(result == Ok(()) && joins(self@, Seq::singleton(c), (^self)@))]
    fn write_char(&mut self, c: char) -> std::fmt::Result;

    #[ensures(self@.len() <= (^self)@.len() && (^self)@[..self@.len()] == self@)]
    fn write_fmt(&mut self, text: std::fmt::Arguments<'_>) -> std::fmt::Result;
}

pub trait ToString {
    fn to_string(&self) -> String;
}

impl<T: Display + ?Sized> ToString for T {
    default fn to_string(&self) -> String;
}

macro_rules! texts {
    ($($type:ty: |$it:ident| $text:tt;)+) => {$(
        impl ToString for $type {
            #[check(terminates)]
            #[ensures({ let $it = self; result@ == $text })]
            fn to_string(&self) -> String;
        }
    )+};
}

texts! {
    str: |text| (text@);
    &str: |text| (text@);
    String: |text| (text@);
    std::borrow::Cow<'_, str>: |text| (text@);
    char: |c| (Seq::singleton(*c));
    bool: |truth| (if *truth { "true"@ } else { "false"@ });
}
