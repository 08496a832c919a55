//! What a text can be searched for. Each pattern matches a fixed number of characters, and positions count characters.

use std::ops::function::{accepts_each, may_answer};

#[unstable(pattern)]
pub trait Pattern: Sized {
    #[logic]
    fn width(self) -> Int;

    /// Whether the pattern may be tried on every part of `text`.
    #[logic(prophetic)]
    fn accepts(self, text: Seq<char>) -> bool;

    /// Whether trying the pattern at `start` can have the outcome `hit`. Some outcome always fits.
    #[logic(prophetic)]
    fn answers(self, text: Seq<char>, start: Int, hit: bool) -> bool;
}

/// A pattern whose matches cannot overlap, so that they are the same from either end.
pub(crate) trait Symmetric {}

#[logic(open, inline)]
pub(crate) fn occurs_at(part: Seq<char>, text: Seq<char>, start: Int) -> bool {
    0 <= start && start + part.len() <= text.len() && text.subsequence(start, start + part.len()) == part
}

macro_rules! patterns {
    ($([$($generics:tt)*] $type:ty, $Searcher:ty: |$it:ident, $text:ident, $start:ident| $width:expr, $hit:tt;)+) => {$(
        impl<$($generics)*> Pattern for $type {
            type Searcher<'a> = $Searcher;

            #[logic(open, inline)]
            fn width(self) -> Int {
                let $it = self;
                $width
            }

            #[logic(open, inline)]
            fn accepts(self, _: Seq<char>) -> bool {
                true
            }

            #[logic(open, inline)]
            fn answers(self, $text: Seq<char>, $start: Int, hit: bool) -> bool {
                let $it = self;
                pearlite! { hit == $hit }
            }
        }
    )+};
}

patterns! {
    [] char, CharSearcher<'a>: |c, text, i| 1, (0 <= i && i < text.len() && text[i] == c);
    ['b] &'b str, StrSearcher<'a, 'b>: |s, text, i| s.view().len(), (occurs_at(s@, text, i));
    ['b] &'b String, StrSearcher<'a, 'b>: |s, text, i| s.view().len(), (occurs_at(s@, text, i));
    ['b, 'c] &'c &'b str, StrSearcher<'a, 'b>: |s, text, i| s.view().len(), (occurs_at(s@, text, i));
    ['b] &'b [char], CharSliceSearcher<'a, 'b>: |set, text, i| 1, (0 <= i && i < text.len() && set@.contains(text[i]));
    [const N: usize] [char; N], CharArraySearcher<'a, N>:
        |set, text, i| 1, (0 <= i && i < text.len() && set@.contains(text[i]));
    ['b, const N: usize] &'b [char; N], CharArrayRefSearcher<'a, 'b, N>:
        |set, text, i| 1, (0 <= i && i < text.len() && set@.contains(text[i]));
}

impl<F: FnMut(char) -> bool> Pattern for F {
    type Searcher<'a> = CharPredicateSearcher<'a, F>;

    #[logic(open, inline)]
    fn width(self) -> Int {
        1
    }

    #[logic(open, prophetic, inline)]
    fn accepts(self, text: Seq<char>) -> bool {
        accepts_each(self, text)
    }

    #[logic(open, prophetic, inline)]
    fn answers(self, text: Seq<char>, start: Int, hit: bool) -> bool {
        if 0 <= start && start < text.len() { may_answer(self, (text[start],), hit) } else { !hit }
    }
}

impl Symmetric for char {}
impl Symmetric for &[char] {}
impl<const N: usize> Symmetric for [char; N] {}
impl<const N: usize> Symmetric for &[char; N] {}
impl<F: FnMut(char) -> bool> Symmetric for F {}

/// Whether `hits` has an outcome for each position of `text`, and for its end.
#[logic(open, prophetic, inline)]
pub(super) fn marks<P: Pattern>(pattern: P, text: Seq<char>, hits: Seq<bool>) -> bool {
    pearlite! {
        hits.len() == text.len() + 1 && forall<i> #[trigger(hits[i])] #[trigger(text[i])]
            0 <= i && i < hits.len() ==> pattern.answers(text, i, hits[i])
    }
}

/// Whether the outcome is `hit` at each position from `start` up to `end`.
#[logic(open, prophetic, inline)]
pub(super) fn always<P: Pattern>(pattern: P, text: Seq<char>, start: Int, end: Int, hit: bool) -> bool {
    pearlite! { forall<i> start <= i && i < end ==> pattern.answers(text, i, hit) }
}

/// The marked positions from `start` on, each at least `step` after the one before.
#[logic(open)]
#[variant(hits.len() - start)]
#[requires(start >= 0 && step >= 1)]
#[ensures(result.len() <= (hits.len() - start).max(0))]
#[ensures(forall<k> #[trigger(result[k])] 0 <= k && k < result.len() ==>
    start <= result[k] && result[k] < hits.len() && hits[result[k]])]
#[ensures(forall<j, k> #[trigger(result[j], result[k])] 0 <= j && j < k && k < result.len() ==> result[j] + step <= result[k])]
#[ensures(forall<i> #[trigger(hits[i])] start <= i && i < hits.len() && hits[i] ==> result.len() > 0 && result[0] <= i)]
pub(crate) fn marked(hits: Seq<bool>, start: Int, step: Int) -> Seq<Int> {
    if start >= hits.len() {
        Seq::empty()
    } else if hits[start] {
        marked(hits, start + step, step).push_front(start)
    } else {
        marked(hits, start + 1, step)
    }
}

/// The marked positions before `end`, from the last, each at least `step` before the one before.
#[logic(open)]
#[variant(end)]
#[requires(end <= hits.len() && step >= 1)]
#[ensures(result.len() <= end.max(0))]
#[ensures(forall<k> #[trigger(result[k])] 0 <= k && k < result.len() ==> 0 <= result[k] && result[k] < end && hits[result[k]])]
#[ensures(forall<j, k> #[trigger(result[j], result[k])] 0 <= j && j < k && k < result.len() ==> result[k] + step <= result[j])]
#[ensures(forall<i> #[trigger(hits[i])] 0 <= i && i < end && hits[i] ==> result.len() > 0 && i <= result[0])]
pub(crate) fn marked_back(hits: Seq<bool>, end: Int, step: Int) -> Seq<Int> {
    if end <= 0 {
        Seq::empty()
    } else if hits[end - 1] {
        marked_back(hits, end - step, step).push_front(end - 1)
    } else {
        marked_back(hits, end - 1, step)
    }
}

/// Whether `starts` are where the matches begin, as a search from the front, or else from the back, finds them.
#[logic(open, prophetic, inline)]
pub(super) fn finds<P: Pattern>(pattern: P, text: Seq<char>, forward: bool, starts: Seq<Int>) -> bool {
    pearlite! {
        let step = pattern.width().max(1);
        exists<hits: Seq<bool>> marks(pattern, text, hits)
            && starts == if forward { marked(hits, 0, step) } else { marked_back(hits, hits.len(), step) }
    }
}
