//! `Seq`: finite sequences. Outside its bounds, an element or a subsequence is unspecified.

mod owned;

pub use self::owned::Iter;
use super::Mapping;
use super::ops::IndexLogic;
use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

#[builtin("seq")]
#[trusted(positive(T))]
pub struct Seq<T>(std::marker::PhantomData<T>);

impl<T> Seq<T> {
    #[logic]
    #[builtin("empty")]
    pub fn empty() -> Self;

    #[logic]
    #[builtin("singleton")]
    pub fn singleton(value: T) -> Self;

    #[logic]
    #[builtin("len")]
    pub fn len(self) -> Int;

    #[logic]
    #[builtin("update")]
    pub fn set(self, index: Int, value: T) -> Self;

    #[logic]
    #[builtin("concat")]
    pub fn concat(self, other: Self) -> Self;

    /// The elements from `start` up to, and without, `end`.
    #[logic]
    #[builtin("subsequence")]
    pub fn subsequence(self, start: Int, end: Int) -> Self;

    /// Whether each value occurs equally often in both.
    #[logic]
    #[builtin("permutation")]
    pub fn permutation_of(self, other: Self) -> bool;

    #[logic]
    #[builtin("at")]
    pub fn index_logic_unsized<'a>(self, index: Int) -> &'a T;

    /// The values of `element` from 0 up to `length`.
    #[logic]
    #[ensures(length >= 0 ==> result.len() == length)]
    #[ensures(forall<i> #[trigger(result[i])] 0 <= i && i < length ==> result[i] == element[i])]
    pub fn create(length: Int, element: Mapping<Int, T>) -> Self;

    #[logic(open)]
    pub fn get(self, index: Int) -> Option<T> {
        if index < 0 || index >= self.len() { None } else { Some(self[index]) }
    }

    #[logic(open, inline)]
    pub fn ext_eq(self, other: Self) -> bool {
        self == other
    }

    #[logic(open, inline)]
    pub fn push_back(self, value: T) -> Self {
        self.concat(Seq::singleton(value))
    }

    #[logic(open, inline)]
    pub fn push_front(self, value: T) -> Self {
        Seq::singleton(value).concat(self)
    }

    #[logic(open, inline)]
    pub fn cons(value: T, rest: Self) -> Self {
        rest.push_front(value)
    }

    #[logic(open, inline)]
    pub fn tail(self) -> Self {
        self.subsequence(1, self.len())
    }

    #[logic(open, inline)]
    pub fn pop_front(self) -> Self {
        self.tail()
    }

    #[logic(open, inline)]
    pub fn pop_back(self) -> Self {
        self.subsequence(0, self.len() - 1)
    }

    #[logic]
    #[requires(0 <= position && position <= self.len())]
    #[ensures(result.len() == self.len() + 1 && result[position] == value)]
    #[ensures(forall<i> #[trigger(result[i])] #[trigger(self[i])] 0 <= i && i < position ==> result[i] == self[i])]
    #[ensures(forall<i> #[trigger(result[i])] position < i && i <= self.len() ==> result[i] == self[i - 1])]
    pub fn insert(self, position: Int, value: T) -> Self;

    #[logic(open, inline)]
    pub fn removed(self, index: Int) -> Self {
        self.subsequence(0, index).concat(self.subsequence(index + 1, self.len()))
    }

    #[logic]
    #[ensures(result.len() == self.len())]
    #[ensures(forall<i> #[trigger(result[i])] 0 <= i && i < self.len() ==> result[i] == self[self.len() - 1 - i])]
    pub fn reverse(self) -> Self;

    #[logic]
    #[ensures(result.len() == self.len())]
    #[ensures(forall<i> #[trigger(result[i])] 0 <= i && i < self.len() ==> result[i] == f[self[i]])]
    pub fn map<U>(self, f: Mapping<T, U>) -> Seq<U>;

    #[logic(open)]
    #[variant(self.len())]
    pub fn flat_map<U>(self, f: Mapping<T, Seq<U>>) -> Seq<U> {
        if self.len() > 0 { f[self[0]].concat(self.tail().flat_map(f)) } else { Seq::empty() }
    }

    #[logic(open)]
    pub fn contains(self, value: T) -> bool {
        pearlite! { exists<i> 0 <= i && i < self.len() && self[i] == value }
    }

    /// Whether the two are permutations of each other from `start` up to `end`, and agree elsewhere.
    #[logic(open)]
    #[ensures(start == 0 && end == self.len() ==> result == self.permutation_of(other))]
    pub fn permut(self, other: Self, start: Int, end: Int) -> bool {
        pearlite! {
            self.len() == other.len() && 0 <= start && start <= end && end <= self.len()
                && self.subsequence(start, end).permutation_of(other.subsequence(start, end))
                && forall<i> 0 <= i && i < self.len() && (i < start || end <= i) ==> self[i] == other[i]
        }
    }

    /// Whether this is `other` with the elements at `i` and `j` swapped.
    #[logic(open)]
    #[ensures(result ==> self.permutation_of(other))]
    pub fn exchange(self, other: Self, i: Int, j: Int) -> bool {
        0 <= i && i < other.len() && 0 <= j && j < other.len() && self == other.set(i, other[j]).set(j, other[i])
    }

    #[logic(open)]
    pub fn sorted_range(self, start: Int, end: Int) -> bool where T: OrdLogic {
        pearlite! { forall<i, j> start <= i && i <= j && j < end ==> self[i] <= self[j] }
    }

    #[logic(open)]
    pub fn sorted(self) -> bool where T: OrdLogic {
        self.sorted_range(0, self.len())
    }

    /// A shared reference to each element.
    #[logic]
    #[builtin("identity")]
    pub(crate) fn to_refs<'a>(self) -> Seq<&'a T>;
}

// Lemmas.
impl<T> Seq<T> {
    #[logic]
    #[ensures(self.concat(b).concat(c) == self.concat(b.concat(c)))]
    pub fn concat_assoc(self, b: Self, c: Self);

    #[logic]
    #[ensures(self.concat(Seq::empty()) == self && Seq::empty().concat(self) == self)]
    pub fn concat_empty(self);

    #[logic]
    #[ensures(forall<a: Seq<T>, b: Seq<T>, x: T> #[trigger(a.concat(b).contains(x))]
        a.concat(b).contains(x) == (a.contains(x) || b.contains(x)))]
    pub fn concat_contains();

    #[logic]
    #[ensures(Self::empty().reverse() == Self::empty())]
    pub fn reverse_empty();

    #[logic]
    #[ensures(self.concat(other).reverse() == other.reverse().concat(self.reverse()))]
    pub fn reverse_concat(self, other: Self);

    #[logic]
    #[ensures(Seq::singleton(value).flat_map(f) == f[value])]
    pub fn flat_map_singleton<U>(value: T, f: Mapping<T, Seq<U>>);

    #[logic]
    #[ensures(self.push_back(value).flat_map(f) == self.flat_map(f).concat(f[value]))]
    pub fn flat_map_push_back<U>(self, value: T, f: Mapping<T, Seq<U>>);
}

impl<T> Seq<Seq<T>> {
    #[logic(open)]
    #[variant(self.len())]
    pub fn flatten(self) -> Seq<T> {
        if self.len() > 0 { self[0].concat(self.tail().flatten()) } else { Seq::empty() }
    }
}

impl<T> Seq<&T> {
    #[logic]
    #[builtin("identity")]
    pub fn to_owned_seq(self) -> Seq<T>;
}

impl<T> IndexLogic<Int> for Seq<T> {
    type Item = T;

    #[logic]
    #[builtin("at")]
    fn index_logic(self, index: Int) -> T;
}

macro_rules! subsequences {
    ($($Range:ty: |$s:ident, $range:ident| $part:expr;)+) => {$(
        impl<T> IndexLogic<$Range> for Seq<T> {
            type Item = Seq<T>;

            #[logic(open, inline)]
            fn index_logic(self, $range: $Range) -> Seq<T> {
                let $s = self;
                $part
            }
        }
    )+};
}

subsequences! {
    Range<Int>: |s, range| s.subsequence(range.start, range.end);
    RangeInclusive<Int>: |s, range| s.subsequence(range.start, range.end + 1);
    RangeFrom<Int>: |s, range| s.subsequence(range.start, s.len());
    RangeTo<Int>: |s, range| s.subsequence(0, range.end);
    RangeToInclusive<Int>: |s, range| s.subsequence(0, range.end + 1);
    RangeFull: |s, _range| s;
}

/// The order of a dictionary.
impl<T: PartialOrdLogic> PartialOrdLogic for Seq<T> {
    #[logic(open)]
    fn lt_log(self, other: Self) -> bool {
        pearlite! {
            exists<shared> 0 <= shared && shared <= self.len() && shared < other.len()
                && (forall<i> 0 <= i && i < shared ==> self[i] == other[i])
                && (shared == self.len() || self[shared] < other[shared])
        }
    }
}

impl<T: OrdLogic> OrdLogic for Seq<T> {}
