//! The iterators over the parts of a text. Each holds the list of what it has yet to give.

use super::pattern::{Pattern, Symmetric, finds, marked};
use super::search::marks_spaces;
use super::{cuts, offset};
use std::iter::{listed_iterator, reversible};
use std::marker::PhantomData;

macro_rules! searchers {
    ($($Name:ident $Item:ty $(, $Bound:ident)?;)+) => {$(
        pub struct $Name<'a, P: Pattern>(Vec<$Item>, PhantomData<P>);

        listed_iterator!(['a, P: Pattern] $Name<'a, P>, $Item, |it| it.0.view());
        $(reversible!(['a, P: Pattern + $Bound] $Name<'a, P>, $Item);)?
    )+};
}

searchers! {
    Split &'a str, Symmetric;
    RSplit &'a str, Symmetric;
    SplitTerminator &'a str, Symmetric;
    RSplitTerminator &'a str, Symmetric;
    SplitInclusive &'a str, Symmetric;
    SplitN &'a str;
    RSplitN &'a str;
    Matches &'a str, Symmetric;
    RMatches &'a str, Symmetric;
    MatchIndices (usize, &'a str), Symmetric;
    RMatchIndices (usize, &'a str), Symmetric;
}

macro_rules! plain {
    ($($Name:ident $Item:ty;)+) => {$(
        pub struct $Name<'a>(Vec<$Item>, PhantomData<&'a str>);

        listed_iterator!(['a] $Name<'a>, $Item, |it| it.0.view());
        reversible!(['a] $Name<'a>, $Item);
        std::clone::exact_clone!(['a] $Name<'a>);
    )+};
}

plain! {
    Lines &'a str;
    SplitWhitespace &'a str;
    SplitAsciiWhitespace &'a str;
    CharIndices (usize, char);
}

/// Where piece `k` starts and ends, when separators of `width` characters at the first `count` of `starts` are taken out.
#[logic(open, inline)]
pub(crate) fn piece(length: Int, starts: Seq<Int>, count: Int, width: Int, forward: bool, k: Int) -> (Int, Int) {
    if forward {
        (if k == 0 { 0 } else { starts[k - 1] + width }, if k == count { length } else { starts[k] })
    } else {
        (if k == count { 0 } else { starts[k] + width }, if k == 0 { length } else { starts[k - 1] })
    }
}

/// Whether `parts` are the pieces between the first `count` of `starts`, but for the first `skipped` and those after.
#[logic(open, inline)]
fn are_pieces(text: Seq<char>, starts: Seq<Int>, count: Int, width: Int, forward: bool, skipped: Int, parts: Seq<&str>) -> bool {
    pearlite! {
        forall<k> #[trigger(parts[k])] 0 <= k && k < parts.len() ==> {
            let (start, end) = piece(text.len(), starts, count, width, forward, k + skipped);
            cuts(text, start, end, parts[k]@)
        }
    }
}

/// Whether `parts` are the pieces between the matches, of which there are at most `limit`, if that is given.
#[logic(open, prophetic, inline)]
fn separates<P: Pattern>(pattern: P, text: Seq<char>, forward: bool, limit: Option<Int>, parts: Seq<&str>) -> bool {
    pearlite! {
        exists<starts: Seq<Int>> finds(pattern, text, forward, starts)
            && parts.len() == match limit { Some(most) => most.min(starts.len() + 1), None => starts.len() + 1 }
            && are_pieces(text, starts, parts.len() - 1, pattern.width(), forward, 0, parts)
    }
}

/// How many empty pieces follow the `last` of some matches: one or none.
#[logic(open, inline)]
fn trailing(text: Seq<char>, starts: Seq<Int>, last: Int, width: Int) -> Int {
    if text.len() == (if starts.len() == 0 { 0 } else { starts[last] + width }) { 1 } else { 0 }
}

#[logic(open, prophetic, inline)]
fn are_matches<P: Pattern>(pattern: P, text: Seq<char>, forward: bool, parts: Seq<&str>) -> bool {
    pearlite! {
        exists<starts: Seq<Int>> finds(pattern, text, forward, starts) && parts.len() == starts.len()
            && forall<k> #[trigger(parts[k])]
                0 <= k && k < parts.len() ==> cuts(text, starts[k], starts[k] + pattern.width(), parts[k]@)
    }
}

#[logic(open, prophetic, inline)]
fn are_located<P: Pattern>(pattern: P, text: Seq<char>, forward: bool, parts: Seq<(usize, &str)>) -> bool {
    pearlite! {
        exists<starts: Seq<Int>> finds(pattern, text, forward, starts) && parts.len() == starts.len()
            && forall<k> #[trigger(parts[k])] 0 <= k && k < parts.len() ==> parts[k].0@ == offset(text, starts[k])
                && cuts(text, starts[k], starts[k] + pattern.width(), parts[k].1@)
    }
}

/// Whether `words` are the longest runs of characters that are not spaces.
#[logic(open, inline)]
fn are_words(text: Seq<char>, only_ascii: bool, words: Seq<&str>) -> bool {
    pearlite! {
        exists<spaces: Seq<bool>> marks_spaces(text, only_ascii, spaces) && {
            let starts = marked(Seq::create(text.len(), |i: Int| !spaces[i] && (i == 0 || spaces[i - 1])), 0, 1);
            let lasts = marked(Seq::create(text.len(), |i: Int| !spaces[i] && (i == text.len() - 1 || spaces[i + 1])), 0, 1);
            words.len() == starts.len() && words.len() == lasts.len() && forall<k> #[trigger(words[k])]
                0 <= k && k < words.len() ==> starts[k] <= lasts[k] && cuts(text, starts[k], lasts[k] + 1, words[k]@)
        }
    }
}

impl str {
    #[requires(pattern.accepts(self@))]
    #[ensures(separates(pattern, self@, true, None, result.0@))]
    pub fn split<P: Pattern>(&self, pattern: P) -> Split<'_, P>;

    #[requires(pattern.accepts(self@))]
    #[ensures(separates(pattern, self@, false, None, result.0@))]
    pub fn rsplit<P: Pattern>(&self, pattern: P) -> RSplit<'_, P>;

    #[requires(pattern.accepts(self@))]
    #[ensures(separates(pattern, self@, true, Some(count@), result.0@))]
    pub fn splitn<P: Pattern>(&self, count: usize, pattern: P) -> SplitN<'_, P>;

    #[requires(pattern.accepts(self@))]
    #[ensures(separates(pattern, self@, false, Some(count@), result.0@))]
    pub fn rsplitn<P: Pattern>(&self, count: usize, pattern: P) -> RSplitN<'_, P>;

    #[requires(pattern.accepts(self@))]
    #[ensures(exists<starts: Seq<Int>> finds(pattern, self@, true, starts)
        && result.0@.len() == starts.len() + 1 - trailing(self@, starts, starts.len() - 1, pattern.width())
        && are_pieces(self@, starts, starts.len(), pattern.width(), true, 0, result.0@))]
    pub fn split_terminator<P: Pattern>(&self, pattern: P) -> SplitTerminator<'_, P>;

    #[requires(pattern.accepts(self@))]
    #[ensures(exists<starts: Seq<Int>> finds(pattern, self@, false, starts) && {
        let skipped = trailing(self@, starts, 0, pattern.width());
        result.0@.len() == starts.len() + 1 - skipped
            && are_pieces(self@, starts, starts.len(), pattern.width(), false, skipped, result.0@)
    })]
    pub fn rsplit_terminator<P: Pattern>(&self, pattern: P) -> RSplitTerminator<'_, P>;

    #[requires(pattern.accepts(self@))]
    #[ensures(exists<starts: Seq<Int>> finds(pattern, self@, true, starts)
        && result.0@.len() == starts.len() + 1 - trailing(self@, starts, starts.len() - 1, pattern.width())
        && forall<k> #[trigger(result.0@[k])] 0 <= k && k < result.0@.len() ==> {
            let (start, end) = piece(self@.len(), starts, starts.len(), pattern.width(), true, k);
            cuts(self@, start, if k < starts.len() { end + pattern.width() } else { end }, result.0@[k]@)
        })]
    pub fn split_inclusive<P: Pattern>(&self, pattern: P) -> SplitInclusive<'_, P>;

    #[requires(pattern.accepts(self@))]
    #[ensures(are_matches(pattern, self@, true, result.0@))]
    pub fn matches<P: Pattern>(&self, pattern: P) -> Matches<'_, P>;

    #[requires(pattern.accepts(self@))]
    #[ensures(are_matches(pattern, self@, false, result.0@))]
    pub fn rmatches<P: Pattern>(&self, pattern: P) -> RMatches<'_, P>;

    #[requires(pattern.accepts(self@))]
    #[ensures(are_located(pattern, self@, true, result.0@))]
    pub fn match_indices<P: Pattern>(&self, pattern: P) -> MatchIndices<'_, P>;

    #[requires(pattern.accepts(self@))]
    #[ensures(are_located(pattern, self@, false, result.0@))]
    pub fn rmatch_indices<P: Pattern>(&self, pattern: P) -> RMatchIndices<'_, P>;

    /// A carriage return is dropped only before a line feed.
    #[ensures(result.0@.len() <= self@.len())]
    #[ensures(exists<starts: Seq<Int>> finds('\n', self@, true, starts)
        && result.0@.len() == starts.len() + 1 - trailing(self@, starts, starts.len() - 1, 1)
        && forall<k> #[trigger(result.0@[k])] 0 <= k && k < result.0@.len() ==> {
            let (start, end) = piece(self@.len(), starts, starts.len(), 1, true, k);
            let has_return = k < starts.len() && start < end && self@[end - 1] == '\r';
            cuts(self@, start, if has_return { end - 1 } else { end }, result.0@[k]@)
        })]
    pub fn lines(&self) -> Lines<'_>;

    #[ensures(are_words(self@, false, result.0@))]
    pub fn split_whitespace(&self) -> SplitWhitespace<'_>;

    #[ensures(are_words(self@, true, result.0@))]
    pub fn split_ascii_whitespace(&self) -> SplitAsciiWhitespace<'_>;

    #[ensures(result.0@.len() == self@.len())]
    #[ensures(forall<i> #[trigger(result.0@[i])] 0 <= i && i < self@.len() ==> result.0@[i].1 == self@[i]
        && result.0@[i].0@ == offset(self@, i) && offset(self@, i + 1) == offset(self@, i) + self@[i].to_utf8().len()
        && offset(self@, i + 1) <= isize::MAX@)]
    pub fn char_indices(&self) -> CharIndices<'_>;
}
