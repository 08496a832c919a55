//! `str`, whose view is its characters. Lengths and positions count the bytes of `to_bytes`.

mod convert;
pub mod pattern;
mod search;
mod split;

pub(crate) use self::convert::decodes;
pub use self::convert::{ParseBoolError, Utf8Error, from_utf8};
pub(crate) use self::split::piece;
pub use self::split::{
    CharIndices, Lines, MatchIndices, Matches, RMatchIndices, RMatches, RSplit, RSplitN, RSplitTerminator, Split,
    SplitAsciiWhitespace, SplitInclusive, SplitN, SplitTerminator, SplitWhitespace,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::{sequence_iterator, splits};
use std::ops::{Bound, Index, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use std::slice::{SliceIndex, Span};

impl Seq<char> {
    /// The text in UTF-8.
    #[logic(open)]
    #[ensures(self.len() <= result.len() && result.len() <= 4 * self.len())]
    #[ensures(self.len() == 1 ==> result == self[0].to_utf8())]
    #[ensures((forall<i> 0 <= i && i < self.len() ==> self[i]@ < 0x80) ==> result.len() == self.len()
        && forall<i> #[trigger(result[i])] 0 <= i && i < self.len() ==> result[i]@ == self[i]@)]
    pub fn to_bytes(self) -> Seq<u8> {
        self.flat_map(|c: char| c.to_utf8())
    }
}

/// Whether `position` bytes into `text` is the start of a character, or the end.
#[logic(open, inline)]
pub(crate) fn is_boundary(text: Seq<char>, position: Int) -> bool {
    pearlite! {
        position == 0 || position == text.to_bytes().len()
            || 0 <= position && position <= text.len() && text.to_bytes().len() == text.len()
            || exists<count> 0 <= count && count <= text.len()
                && text.subsequence(0, count).to_bytes().len() == position
    }
}

/// How many bytes the first `count` characters have.
#[logic(open)]
#[ensures(0 <= count && count <= text.len() ==> is_boundary(text, result) && characters_before(text, result) == count
    && count <= result && result - count <= text.to_bytes().len() - text.len())]
#[ensures(count == 0 ==> result == 0)]
#[ensures(count == text.len() ==> result == text.to_bytes().len())]
pub fn offset(text: Seq<char>, count: Int) -> Int {
    text.subsequence(0, count).to_bytes().len()
}

/// How many characters start in the first `position` bytes.
#[logic(open)]
#[variant(text.len())]
#[ensures(0 <= result && result <= text.len())]
#[ensures(position >= text.to_bytes().len() ==> result == text.len())]
#[ensures(0 <= position && position <= text.len() && text.to_bytes().len() == text.len() ==> result == position)]
pub(crate) fn characters_before(text: Seq<char>, position: Int) -> Int {
    if text.len() == 0 || position <= 0 { 0 } else { 1 + characters_before(text.tail(), position - text[0].to_utf8().len()) }
}

/// Whether `part` is the characters of `text` from `start` up to `end`.
#[logic(open, inline)]
pub(crate) fn cuts(text: Seq<char>, start: Int, end: Int, part: Seq<char>) -> bool {
    0 <= start && start <= end && end <= text.len() && part == text.subsequence(start, end)
        && part.to_bytes().len() == offset(text, end) - offset(text, start)
}

impl View for str {
    type ViewTy = Seq<char>;

    #[logic]
    #[builtin("unwrap")]
    fn view(self) -> Seq<char>;
}

impl DeepModel for str {
    type DeepModelTy = Seq<char>;

    #[logic(open, inline)]
    fn deep_model(self) -> Seq<char> {
        self.view()
    }
}

impl str {
    #[check(ghost)]
    #[ensures(result@ == self@.to_bytes().len())]
    pub const fn len(&self) -> usize;

    #[check(ghost)]
    #[ensures(result == (self@.len() == 0))]
    pub const fn is_empty(&self) -> bool;

    #[check(ghost)]
    #[ensures(result == forall<i> 0 <= i && i < self@.len() ==> self@[i]@ < 0x80)]
    pub const fn is_ascii(&self) -> bool;

    #[check(ghost)]
    #[ensures(result == is_boundary(self@, position@))]
    pub const fn is_char_boundary(&self, position: usize) -> bool;

    #[check(ghost)]
    #[ensures(result@ == self@.to_bytes())]
    pub const fn as_bytes(&self) -> &[u8];

    #[check(ghost)]
    #[ensures(result.0@ == self@)]
    pub fn chars(&self) -> Chars<'_>;

    #[check(ghost)]
    #[ensures(result.0@ == self@.to_bytes())]
    pub fn bytes(&self) -> Bytes<'_>;

    #[check(ghost)]
    #[fails_as("bounds", "this position may be past the end, or inside a character")]
    #[requires(is_boundary(self@, position@))]
    #[ensures(splits(self@, result.0@, result.1@) && result.0@.to_bytes().len() == position@)]
    #[ensures(result.0@.len() == characters_before(self@, position@))]
    #[ensures(self@.to_bytes() == result.0@.to_bytes().concat(result.1@.to_bytes()))]
    pub const fn split_at(&self, position: usize) -> (&str, &str);

    #[ensures(match result {
        Some(parts) => is_boundary(self@, position@) && str::split_at.postcondition((self, position), parts),
        None => !is_boundary(self@, position@),
    })]
    pub const fn split_at_checked(&self, position: usize) -> Option<(&str, &str)>;

    #[spec_where(R: Span)]
    #[ensures(match result { Some(part) => can_slice(self@, range) && is_slice(self@, range, part@), None => !can_slice(self@, range) })]
    pub fn get<R: SliceIndex<str, Output = str>>(&self, range: R) -> Option<&R::Output>;

    #[ensures(exists<count> 0 <= count && count <= self@.len() && result@ == offset(self@, count) && result <= position
        && (count == self@.len() || position@ < offset(self@, count + 1)))]
    pub const fn floor_char_boundary(&self, position: usize) -> usize;

    #[ensures(result@ == offset(self@, characters_before(self@, position@)))]
    #[ensures(result@ >= position@.min(self@.to_bytes().len()))]
    pub const fn ceil_char_boundary(&self, position: usize) -> usize;
}

macro_rules! ranges {
    ($($Range:ty),+) => {$(
        impl SliceIndex<str> for $Range {
            type Output = str;
        }
    )+};
}

ranges!(Range<usize>, RangeFrom<usize>, RangeFull, RangeInclusive<usize>, RangeTo<usize>, RangeToInclusive<usize>);
ranges!((Bound<usize>, Bound<usize>));

impl<R: RangeBounds<usize> + SliceIndex<str, Output = str>> Index<R> for str {
    type Output = str;

    #[spec_where(R: Span)]
    #[fails_as("bounds", "this range may be out of bounds, or may end inside a character")]
    #[requires(can_slice(self@, range))]
    #[ensures(is_slice(self@, range, result@))]
    fn index(&self, range: R) -> &str;
}

#[logic(open, inline)]
pub(crate) fn can_slice<R: Span>(text: Seq<char>, range: R) -> bool {
    let (start, end) = range.span(text.to_bytes().len());
    start <= end && is_boundary(text, start) && is_boundary(text, end)
}

#[logic(open, inline)]
pub(crate) fn is_slice<R: Span>(text: Seq<char>, range: R, part: Seq<char>) -> bool {
    let (start, end) = range.span(text.to_bytes().len());
    part.to_bytes() == text.to_bytes().subsequence(start, end)
        && (text.to_bytes().len() != text.len() || part == text.subsequence(start, end))
        && {
            let (first, last) = (characters_before(text, start), characters_before(text, end));
            first <= last && part == text.subsequence(first, last)
        }
}

pub trait FromStr: Sized {
    type Err;

    fn from_str(text: &str) -> Result<Self, Self::Err>;
}

/// Unlike the other iterators over a sequence, it does not know its length.
pub struct Chars<'a>(&'a str);

impl Iterator for Chars<'_> {
    type Item = char;

    #[check(ghost)]
    fn next(&mut self) -> Option<char>;
}

impl IteratorSpec for Chars<'_> {
    #[logic(open)]
    fn produces(self, visited: Seq<char>, after: Self) -> bool {
        pearlite! { splits(self.0@, visited, after.0@) }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! { resolve(self) && self.0@.len() == 0 }
    }
}

impl<'a> Chars<'a> {
    #[ensures(result == self.0)]
    pub fn as_str(&self) -> &'a str;
}

std::clone::exact_clone!(['a] Chars<'a>);
impl std::iter::Reversible for Chars<'_> {}
impl DoubleEndedIterator for Chars<'_> {}

impl DoubleEndedIteratorSpec for Chars<'_> {
    #[logic(open)]
    fn produces_back(self, visited: Seq<char>, after: Self) -> bool {
        pearlite! { self.0@ == after.0@.concat(visited.reverse()) && std::iter::is_reversed_end(self.0@, visited) }
    }

    #[logic(open, prophetic)]
    fn completed_back(&mut self) -> bool {
        self.completed()
    }
}

pub struct Bytes<'a>(&'a [u8]);

sequence_iterator!(['a] Bytes<'a>, u8, |it| (*it.0).view());

std::clone::exact_clone!(['a] Bytes<'a>);

impl AsRef<[u8]> for str {
    #[ensures(result@ == self@.to_bytes())]
    fn as_ref(&self) -> &[u8];
}

impl Default for &str {
    #[check(ghost)]
    #[ensures(result@ == Seq::empty())]
    fn default() -> Self;
}

impl AsRef<str> for str {
    #[check(ghost)]
    #[ensures(result == self)]
    fn as_ref(&self) -> &str;
}

impl AsMut<str> for str {
    #[check(ghost)]
    #[ensures(result == self)]
    fn as_mut(&mut self) -> &mut str;
}

impl ToOwned for str {
    type Owned = String;

    #[check(terminates)]
    #[ensures(result@ == self@)]
    fn to_owned(&self) -> String;
}

impl Clone for Box<str> {
    #[check(ghost)]
    #[ensures(result == *self)]
    fn clone(&self) -> Self;
}

impl PartialEq for str {}
impl Eq for str {}
impl PartialOrd for str {}
impl Ord for str {}
impl Hash for str {}
impl Debug for str {}
impl Display for str {}

std::char::escapes!(str, &'a str, ['a] |text| text.view().len());

pub struct EncodeUtf16<'a>(Vec<u16>, std::marker::PhantomData<&'a str>);

std::iter::listed_iterator!(['a] EncodeUtf16<'a>, u16, |it| it.0.view());

impl str {
    #[ensures(self@.len() <= result.0@.len() && result.0@.len() <= self@.to_bytes().len())]
    pub fn encode_utf16(&self) -> EncodeUtf16<'_>;

    pub const fn as_ptr(&self) -> *const u8;
}
