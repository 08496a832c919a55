//! `FSet`: finite sets, in logic and as a container that ghost code owns.

use super::Mapping;
use std::clone::exact_clone;

#[opaque]
#[trusted(positive(T))]
pub struct FSet<T>(std::marker::PhantomData<T>);

impl<T> FSet<T> {
    /// The members. It has an inverse, and the solver proves two sets equal by comparing it.
    #[logic]
    #[ensures(Self::with_members(result) == self)]
    pub(crate) fn contents_logic(self) -> Mapping<T, bool>;

    #[logic]
    fn with_members(members: Mapping<T, bool>) -> Self;

    #[logic(open, inline)]
    pub fn contains(self, value: T) -> bool {
        self.contents_logic().get(value)
    }

    #[logic]
    #[ensures(result >= 0)]
    #[ensures(if result == 0 { self == Self::empty() } else { self.contains(self.peek()) })]
    pub fn len(self) -> Int;

    /// Some member, when there is one.
    #[logic]
    #[ensures(self.len() > 0 ==> self.contains(result))]
    pub fn peek(self) -> T;

    #[logic]
    #[ensures(result.len() == 0 && forall<x: T> #[trigger(result.contains(x))] !result.contains(x))]
    pub fn empty() -> Self;

    #[logic(open, inline)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[logic(open, inline)]
    pub fn singleton(value: T) -> Self {
        Self::empty().insert(value)
    }

    #[logic]
    #[ensures(result.contents_logic() == self.contents_logic().set(value, true) && result.contains(value))]
    #[ensures(if self.contains(value) { result == self } else { result.len() == self.len() + 1 })]
    pub fn insert(self, value: T) -> Self;

    #[logic]
    #[ensures(result.contents_logic() == self.contents_logic().set(value, false))]
    #[ensures(if self.contains(value) { result.len() == self.len() - 1 } else { result == self })]
    pub fn remove(self, value: T) -> Self;

    #[logic]
    #[ensures(forall<x: T> #[trigger(result.contains(x))] #[trigger(self.contains(x))] #[trigger(other.contains(x))]
        result.contains(x) == (self.contains(x) || other.contains(x)))]
    #[ensures(result.len() == self.len() + other.len() - self.intersection(other).len())]
    pub fn union(self, other: Self) -> Self;

    #[logic]
    #[ensures(forall<x: T> #[trigger(result.contains(x))] #[trigger(self.contains(x))]
        result.contains(x) == (self.contains(x) && other.contains(x)))]
    #[ensures(result.len() <= self.len() && result.len() <= other.len())]
    pub fn intersection(self, other: Self) -> Self;

    #[logic]
    #[ensures(forall<x: T> #[trigger(result.contains(x))] #[trigger(self.contains(x))]
        result.contains(x) == (self.contains(x) && !other.contains(x)))]
    #[ensures(result.len() == self.len() - self.intersection(other).len())]
    pub fn difference(self, other: Self) -> Self;

    #[logic(open)]
    #[ensures(result ==> self.len() < other.len() || self == other)]
    pub fn is_subset(self, other: Self) -> bool {
        pearlite! { forall<x: T> self.contains(x) ==> other.contains(x) }
    }

    #[logic(open, inline)]
    pub fn is_superset(self, other: Self) -> bool {
        other.is_subset(self)
    }

    #[logic(open)]
    pub fn disjoint(self, other: Self) -> bool {
        pearlite! { forall<x: T> !(self.contains(x) && other.contains(x)) }
    }

    #[logic(open)]
    #[ensures(result == (self == other))]
    pub fn ext_eq(self, other: Self) -> bool {
        pearlite! { forall<x: T> self.contains(x) == other.contains(x) }
    }

    #[logic]
    #[ensures(forall<x: T> #[trigger(result.contains(x))] result.contains(x) == (self.contains(x) && keep[x]))]
    #[ensures(result.len() <= self.len())]
    pub fn filter(self, keep: Mapping<T, bool>) -> Self;

    #[logic]
    #[ensures(forall<y: U> #[trigger(result.contains(y))]
        result.contains(y) == exists<x: T> self.contains(x) && f[x] == y)]
    #[ensures(result.len() <= self.len())]
    pub fn map<U>(self, f: Mapping<T, U>) -> FSet<U>;

    /// The union of the sets that `f` gives for the members.
    #[logic]
    #[ensures(forall<y: U> #[trigger(result.contains(y))]
        result.contains(y) == exists<x: T> self.contains(x) && f[x].contains(y))]
    pub fn unions<U>(self, f: Mapping<T, FSet<U>>) -> FSet<U>;

    /// The sequences with a head from `heads` and a tail from `tails`.
    #[logic]
    #[ensures(forall<word: Seq<T>> #[trigger(result.contains(word))]
        result.contains(word) == (word.len() > 0 && heads.contains(word[0]) && tails.contains(word.tail())))]
    pub fn cons(heads: Self, tails: FSet<Seq<T>>) -> FSet<Seq<T>>;

    /// The sequences that are one of `fronts` followed by one of `backs`.
    #[logic]
    #[ensures(forall<word: Seq<T>> #[trigger(result.contains(word))] result.contains(word) ==
        exists<front: Seq<T>, back: Seq<T>> fronts.contains(front) && backs.contains(back)
            && word == front.concat(back))]
    pub fn concat(fronts: FSet<Seq<T>>, backs: FSet<Seq<T>>) -> FSet<Seq<T>>;

    /// The sequences of exactly `length` members.
    #[logic]
    #[ensures(forall<word: Seq<T>> #[trigger(result.contains(word))]
        result.contains(word) == (word.len() == length && self.spells(word)))]
    pub fn replicate(self, length: Int) -> FSet<Seq<T>>;

    #[logic]
    #[ensures(forall<word: Seq<T>> #[trigger(result.contains(word))]
        result.contains(word) == (word.len() <= length && self.spells(word)))]
    pub fn replicate_up_to(self, length: Int) -> FSet<Seq<T>>;

    #[logic(open, inline)]
    fn spells(self, word: Seq<T>) -> bool {
        pearlite! { forall<i> 0 <= i && i < word.len() ==> self.contains(word[i]) }
    }
}

// Lemmas.
impl<T> FSet<T> {
    #[logic]
    #[ensures(self.union(other).map(f) == self.map(f).union(other.map(f)))]
    pub fn map_union<U>(self, other: Self, f: Mapping<T, U>);

    #[logic]
    #[ensures(self.union(other).unions(f) == self.unions(f).union(other.unions(f)))]
    #[ensures(self.unions(|x| f[x].union(g[x])) == self.unions(f).union(self.unions(g)))]
    pub fn unions_union<U>(self, other: Self, f: Mapping<T, FSet<U>>, g: Mapping<T, FSet<U>>);

    #[logic]
    #[ensures(Self::concat(a.union(b), c) == Self::concat(a, c).union(Self::concat(b, c)))]
    #[ensures(Self::concat(c, a.union(b)) == Self::concat(c, a).union(Self::concat(c, b)))]
    pub fn concat_union(a: FSet<Seq<T>>, b: FSet<Seq<T>>, c: FSet<Seq<T>>);

    #[logic]
    #[ensures(Self::concat(Self::cons(self, a), b) == Self::cons(self, Self::concat(a, b)))]
    pub fn cons_concat(self, a: FSet<Seq<T>>, b: FSet<Seq<T>>);

    #[logic]
    #[ensures(Self::concat(words, FSet::singleton(Seq::empty())) == words)]
    #[ensures(Self::concat(FSet::singleton(Seq::empty()), words) == words)]
    pub fn concat_empty(words: FSet<Seq<T>>);

    #[logic]
    #[requires(n >= 0 && m >= 0)]
    #[ensures(Self::concat(self.replicate(n), self.replicate(m)) == self.replicate(n + m))]
    pub fn concat_replicate(self, n: Int, m: Int);

    #[logic]
    #[requires(0 <= n && n < m)]
    #[ensures(self.replicate_up_to(n).union(Self::concat(self.replicate(n + 1), self.replicate_up_to(m - n - 1)))
        == self.replicate_up_to(m))]
    pub fn concat_replicate_up_to(self, n: Int, m: Int);
}

impl FSet<Int> {
    /// The integers from `start` up to, and without, `end`.
    #[logic]
    #[ensures(forall<n> #[trigger(result.contains(n))] result.contains(n) == (start <= n && n < end))]
    #[ensures(result.len() == (end - start).max(0))]
    pub fn interval(start: Int, end: Int) -> FSet<Int>;
}

impl<T> FSet<T> {
    #[check(ghost)]
    #[ensures(*result == Self::empty())]
    pub fn new() -> Ghost<Self>;

    #[check(ghost)]
    #[ensures(result == self.len())]
    pub fn len_ghost(&self) -> Int;

    #[check(ghost)]
    #[ensures(result == self.contains(*value))]
    pub fn contains_ghost(&self, value: &T) -> bool;

    #[check(ghost)]
    #[ensures(^self == self.insert(value) && result == !self.contains(value))]
    pub fn insert_ghost(&mut self, value: T) -> bool;

    #[check(ghost)]
    #[ensures(^self == self.remove(*value) && result == self.contains(*value))]
    pub fn remove_ghost(&mut self, value: &T) -> bool;

    #[check(ghost)]
    #[ensures(^self == Self::empty())]
    pub fn clear_ghost(&mut self);
}

exact_clone!([T: Copy] FSet<T>);
impl<T: Copy> Copy for FSet<T> {}

impl<T> Invariant for FSet<T> {
    #[logic(open, prophetic, inline)]
    fn invariant(self) -> bool {
        pearlite! { forall<x: T> #[trigger(self.contains(x))] self.contains(x) ==> inv(x) }
    }
}

impl<T> Resolve for FSet<T> {
    #[logic(open, prophetic, inline)]
    fn resolve(self) -> bool {
        pearlite! { forall<x: T> #[trigger(self.contains(x))] self.contains(x) ==> resolve(x) }
    }
}
