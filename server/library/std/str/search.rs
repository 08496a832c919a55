//! Searching, trimming and replacing in a text.

use super::pattern::{Pattern, Symmetric, always, finds, marks};
use super::{cuts, offset};
use std::char::{is_ascii_space, is_space};

/// Whether the first match, or else the last, starts at `start`.
#[logic(open, prophetic, inline)]
fn is_nearest<P: Pattern>(pattern: P, text: Seq<char>, forward: bool, start: Int) -> bool {
    pattern.answers(text, start, true)
        && if forward {
            always(pattern, text, 0, start, false)
        } else {
            always(pattern, text, start + 1, text.len() + 1, false)
        }
}

#[logic(open, prophetic, inline)]
fn is_absent<P: Pattern>(pattern: P, text: Seq<char>) -> bool {
    always(pattern, text, 0, text.len() + 1, false)
}

#[logic(open, prophetic, inline)]
fn is_found<P: Pattern>(pattern: P, text: Seq<char>, forward: bool, outcome: Option<usize>) -> bool {
    pearlite! {
        match outcome {
            Some(position) => exists<start> 0 <= start && start <= text.len() && is_nearest(pattern, text, forward, start)
                && position@ == offset(text, start) && offset(text, start + pattern.width()) <= isize::MAX@
                && offset(text, start + pattern.width())
                    == position@ + text.subsequence(start, start + pattern.width()).to_bytes().len(),
            None => is_absent(pattern, text),
        }
    }
}

#[logic(open, prophetic, inline)]
fn is_split<P: Pattern>(pattern: P, text: Seq<char>, forward: bool, outcome: Option<(&str, &str)>) -> bool {
    pearlite! {
        match outcome {
            Some((front, back)) => is_nearest(pattern, text, forward, front@.len()) && cuts(text, 0, front@.len(), front@)
                && cuts(text, front@.len() + pattern.width(), text.len(), back@),
            None => is_absent(pattern, text),
        }
    }
}

/// The first position from `start` on, in steps of `step`, that is not marked.
#[logic(open)]
#[variant(hits.len() - start)]
#[ensures(result >= start && (step >= 1 && 0 <= result && result < hits.len() ==> !hits[result]))]
#[ensures(step == 1 ==> forall<i> #[trigger(hits[i])] start <= i && i < result ==> hits[i])]
fn past_marks(hits: Seq<bool>, start: Int, step: Int) -> Int {
    if step >= 1 && 0 <= start && start < hits.len() && hits[start] { past_marks(hits, start + step, step) } else { start }
}

/// Where the marked steps that lead up to `end` begin.
#[logic(open)]
#[variant(end)]
#[ensures(result <= end && (step >= 1 && step <= result ==> !hits[result - step]))]
#[ensures(step == 1 ==> forall<i> #[trigger(hits[i])] result <= i && i < end ==> hits[i])]
fn before_marks(hits: Seq<bool>, end: Int, step: Int) -> Int {
    if step >= 1 && step <= end && hits[end - step] { before_marks(hits, end - step, step) } else { end }
}

/// Whether `part` is `text` without the marked steps at its `front`, its `back` or both.
#[logic(open, inline)]
fn trims(text: Seq<char>, hits: Seq<bool>, step: Int, front: bool, back: bool, part: Seq<char>) -> bool {
    let start = if front { past_marks(hits, 0, step) } else { 0 };
    let end = if back { before_marks(hits, text.len(), step) } else { text.len() };
    cuts(text, start, end.max(start), part)
}

#[logic(open, inline)]
pub(super) fn marks_spaces(text: Seq<char>, only_ascii: bool, hits: Seq<bool>) -> bool {
    pearlite! {
        hits.len() == text.len() && forall<i> #[trigger(hits[i])] #[trigger(text[i])] 0 <= i && i < text.len() ==>
            hits[i] == if only_ascii { is_ascii_space(text[i]@) } else { is_space(text[i]@) }
    }
}

macro_rules! trims {
    ($($front:literal $back:literal $trim:ident $($older:ident)?, $ascii:ident, $matches:ident $($Bound:ident)?;)+) => {$(
        impl str {
            #[check(ghost)]
            #[ensures(exists<hits: Seq<bool>> marks_spaces(self@, false, hits) && trims(self@, hits, 1, $front, $back, result@))]
            pub fn $trim(&self) -> &str;

            #[ensures(exists<hits: Seq<bool>> marks_spaces(self@, true, hits) && trims(self@, hits, 1, $front, $back, result@))]
            pub const fn $ascii(&self) -> &str;

            #[requires(pattern.accepts(self@))]
            #[ensures(exists<hits: Seq<bool>>
                marks(pattern, self@, hits) && trims(self@, hits, pattern.width(), $front, $back, result@))]
            pub fn $matches<P: Pattern $(+ $Bound)?>(&self, pattern: P) -> &str;

            $(#[ensures(exists<hits: Seq<bool>> marks_spaces(self@, false, hits) && trims(self@, hits, 1, $front, $back, result@))]
            pub fn $older(&self) -> &str;)?
        }
    )+};
}

trims! {
    true true trim, trim_ascii, trim_matches Symmetric;
    true false trim_start trim_left, trim_ascii_start, trim_start_matches;
    false true trim_end trim_right, trim_ascii_end, trim_end_matches;
}

/// `text` from `from` on, with `with` in place of the `width` characters at each of `starts`.
#[logic(open)]
#[variant(starts.len())]
fn replaced(text: Seq<char>, from: Int, starts: Seq<Int>, width: Int, with: Seq<char>) -> Seq<char> {
    if starts.len() == 0 {
        text.subsequence(from, text.len())
    } else {
        text.subsequence(from, starts[0]).concat(with).concat(replaced(text, starts[0] + width, starts.tail(), width, with))
    }
}

impl str {
    #[check(ghost)]
    #[requires(pattern.accepts(self@))]
    #[ensures(pattern.answers(self@, 0, result))]
    #[ensures(result ==> is_after_prefix(self@, pattern.width()))]
    pub fn starts_with<P: Pattern>(&self, pattern: P) -> bool;

    #[check(ghost)]
    #[requires(pattern.accepts(self@))]
    #[ensures(pattern.answers(self@, self@.len() - pattern.width(), result))]
    #[ensures(result ==> is_before_suffix(self@, self@.len() - pattern.width()))]
    pub fn ends_with<P: Pattern>(&self, pattern: P) -> bool;

    #[check(ghost)]
    #[requires(pattern.accepts(self@))]
    #[ensures(if result {
        exists<start> 0 <= start && start <= self@.len() && pattern.answers(self@, start, true)
    } else {
        is_absent(pattern, self@)
    })]
    pub fn contains<P: Pattern>(&self, pattern: P) -> bool;

    #[requires(pattern.accepts(self@))]
    #[ensures(is_found(pattern, self@, true, result))]
    pub fn find<P: Pattern>(&self, pattern: P) -> Option<usize>;

    #[requires(pattern.accepts(self@))]
    #[ensures(is_found(pattern, self@, false, result))]
    pub fn rfind<P: Pattern>(&self, pattern: P) -> Option<usize>;

    #[requires(pattern.accepts(self@))]
    #[ensures(is_split(pattern, self@, true, result))]
    pub fn split_once<P: Pattern>(&self, pattern: P) -> Option<(&str, &str)>;

    #[requires(pattern.accepts(self@))]
    #[ensures(is_split(pattern, self@, false, result))]
    pub fn rsplit_once<P: Pattern>(&self, pattern: P) -> Option<(&str, &str)>;

    #[requires(pattern.accepts(self@))]
    #[ensures(pattern.answers(self@, 0, result != None))]
    #[ensures(match result {
        Some(rest) => cuts(self@, pattern.width(), self@.len(), rest@) && self@ == self@[..pattern.width()].concat(rest@),
        None => true,
    })]
    pub fn strip_prefix<P: Pattern>(&self, pattern: P) -> Option<&str>;

    #[requires(pattern.accepts(self@))]
    #[ensures(pattern.answers(self@, self@.len() - pattern.width(), result != None))]
    #[ensures(match result {
        Some(rest) => cuts(self@, 0, self@.len() - pattern.width(), rest@) && self@ == rest@.concat(self@[rest@.len()..]),
        None => true,
    })]
    pub fn strip_suffix<P: Pattern>(&self, pattern: P) -> Option<&str>;

    #[requires(pattern.accepts(self@))]
    #[ensures(exists<hits: Seq<bool>> marks(pattern, self@, hits) && trims(self@, hits, pattern.width(), true, false, result@))]
    pub fn trim_left_matches<P: Pattern>(&self, pattern: P) -> &str;

    #[requires(pattern.accepts(self@))]
    #[ensures(exists<hits: Seq<bool>> marks(pattern, self@, hits) && trims(self@, hits, pattern.width(), false, true, result@))]
    pub fn trim_right_matches<P: Pattern>(&self, pattern: P) -> &str;

    #[requires(pattern.accepts(self@))]
    #[ensures(exists<starts: Seq<Int>>
        finds(pattern, self@, true, starts) && result@ == replaced(self@, 0, starts, pattern.width(), with@))]
    pub fn replace<P: Pattern>(&self, pattern: P, with: &str) -> String;

    #[requires(pattern.accepts(self@))]
    #[ensures(exists<starts: Seq<Int>> finds(pattern, self@, true, starts)
        && result@ == replaced(self@, 0, starts[..count@.min(starts.len())], pattern.width(), with@))]
    pub fn replacen<P: Pattern>(&self, pattern: P, with: &str, count: usize) -> String;
}

/// Always true of a prefix. It tells the solver that the text can be cut there.
#[logic(open, inline)]
fn is_after_prefix(text: Seq<char>, length: Int) -> bool {
    offset(text, length) == text.subsequence(0, length).to_bytes().len()
}

#[logic(open, inline)]
fn is_before_suffix(text: Seq<char>, start: Int) -> bool {
    offset(text, start) + text.subsequence(start, text.len()).to_bytes().len() == text.to_bytes().len()
}
