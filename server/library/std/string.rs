//! `String`, whose view is its characters.

pub use std::text::FromUtf8Error;
use std::borrow::Borrow;
use std::clone::exact_clone;
use std::fmt::{Debug, Display, Write};
use std::hash::Hash;
use std::iter::iterates;
use std::ops::{Add, AddAssign, Deref, Index, RangeBounds};
use std::slice::{SliceIndex, Span};
use std::str::{can_slice, is_slice};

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
    #[fails_as("bounds", "this range may be out of bounds, or end inside a character")]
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
    )+};
}

collections! {
    char => String, |items| (items);
    char => Box<str>, |items| (items);
    &'a char => String, |items| (items.to_owned_seq());
    &'a str => String, |items| (items.flat_map(|part: &str| part@));
    String => String, |items| (items.flat_map(|part: String| part@));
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
impl Write for String {}

pub trait ToString {
    fn to_string(&self) -> String;
}

impl<T: Display + ?Sized> ToString for T {
    default fn to_string(&self) -> String;
}

impl ToString for str {
    #[check(terminates)]
    #[ensures(result@ == self@)]
    fn to_string(&self) -> String;
}

impl ToString for String {
    #[check(terminates)]
    #[ensures(result@ == self@)]
    fn to_string(&self) -> String;
}
