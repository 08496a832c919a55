//! Iterators. `IteratorSpec` says what one may give; without it, nothing is known of the items.

mod adaptors;
mod backward;
mod closures;
mod consumers;
mod flatten;
mod iterator;
mod pairs;
mod peekable;
mod range;
mod sequence;
mod shortcuts;
mod sources;
mod sum;
mod unspecified;
mod whiles;

pub use self::adaptors::{Cloned, Copied, Enumerate, Fuse, Rev, Skip, Take};
pub use self::closures::{Filter, FilterMap, Map, MapInv, selects};
pub use self::flatten::{FlatMap, Flatten};
pub use self::iterator::Iterator;
pub use self::pairs::{Chain, Zip, zip};
pub use self::peekable::Peekable;
pub use self::range::{Step, StepBy};
pub use self::sequence::{picked, splits};
pub(crate) use self::sequence::{forward_iterator, is_reversed_end, listed_iterator, reversible, sequence_iterator};
pub use self::shortcuts::{has_last, is_never_bypassed};
pub use self::sources::{Empty, Once, Repeat, empty, once, repeat};
pub use self::sum::{Sum, total, total_of_first};
pub use self::unspecified::{
    Cycle, FromFn, Product, RepeatN, RepeatWith, Scan, Successors, from_fn, product_of_first, repeat_n, repeat_with,
    successors,
};
pub use self::whiles::{Inspect, MapWhile, SkipWhile, TakeWhile};
pub(crate) use self::unspecified::{Progress, Try, accepts_all, outside_iterators};

pub trait IteratorSpec: Iterator {
    /// Whether calls of `next` can give `visited`, and leave the iterator as `after`.
    #[logic(prophetic)]
    fn produces(self, visited: Seq<Self::Item>, after: Self) -> bool;

    /// Whether a call of `next` through this borrow can give `None`.
    #[logic(prophetic)]
    fn completed(&mut self) -> bool;

    #[logic(law, prophetic)]
    #[ensures(self.produces(Seq::empty(), self))]
    fn produces_refl(self);

    /// The trigger waits for the concatenation. Making one for each pair of steps would never end.
    #[logic(law, prophetic)]
    #[requires(a.produces(ab, b) && b.produces(bc, c))]
    #[ensures(#[trigger(a.produces(ab, b), b.produces(bc, c), ab.concat(bc))] a.produces(ab.concat(bc), c))]
    fn produces_trans(a: Self, ab: Seq<Self::Item>, b: Self, bc: Seq<Self::Item>, c: Self);

    /// Like `map`, but `f` also gets the items that came before.
    #[check(ghost)]
    #[requires(closures::feeds_with_history(self, f))]
    #[ensures(result.iter == self && result.func == f && *result.produced == Seq::empty())]
    fn map_inv<B, F>(self, f: F) -> MapInv<Self, F>
    where
        Self: Sized,
        F: FnMut(Self::Item, Snapshot<Seq<Self::Item>>) -> B;
}

/// Whether `iter` can give exactly `items` before it ends and is dropped.
#[logic(open, prophetic, inline)]
pub fn yields<I: IteratorSpec>(iter: I, items: Seq<I::Item>) -> bool {
    pearlite! { exists<last: &mut I> iter.produces(items, *last) && last.completed() && resolve(^last) }
}

/// Whether the iterator of `source` can give exactly `items`.
#[logic(open, prophetic, inline)]
pub fn iterates<S: IntoIterator<IntoIter: IteratorSpec>>(source: S, items: Seq<S::Item>) -> bool {
    pearlite! { exists<iter: S::IntoIter> S::into_iter.postcondition((source,), iter) && yields(iter, items) }
}

/// Whether `iter` gives no more items than a `usize` can count.
#[logic(open, prophetic, inline)]
pub fn is_countable<I: IteratorSpec>(iter: I) -> bool {
    pearlite! {
        forall<items: Seq<I::Item>, after: I> iter.produces(items, after) ==> items.len() <= usize::MAX@
    }
}

/// Whether a field of an adaptor, going from `before` to `after`, can give `None`.
#[logic(open, prophetic, inline)]
fn ends<I: IteratorSpec>(before: I, after: I) -> bool {
    pearlite! { exists<iter: &mut I> *iter == before && ^iter == after && iter.completed() }
}

#[logic(open, prophetic, inline)]
fn ends_back<I: DoubleEndedIteratorSpec>(before: I, after: I) -> bool {
    pearlite! { exists<iter: &mut I> *iter == before && ^iter == after && iter.completed_back() }
}

#[logic(open, inline)]
pub(crate) fn is_exactly(hint: (usize, Option<usize>), length: Int) -> bool {
    pearlite! { hint.0@ == length && hint.1 == Some(hint.0) }
}

pub trait IntoIterator {
    type Item;
    type IntoIter: Iterator<Item = Self::Item>;

    fn into_iter(self) -> Self::IntoIter;
}

impl<I: Iterator> IntoIterator for I {
    type Item = I::Item;
    type IntoIter = I;

    #[check(ghost)]
    #[ensures(result == self)]
    fn into_iter(self) -> I;
}

pub trait FromIterator<A>: Sized {
    fn from_iter<S: IntoIterator<Item = A>>(source: S) -> Self;
}

impl FromIterator<()> for () {
    #[spec_where(S::IntoIter: IteratorSpec)]
    #[ensures(exists<items: Seq<()>> iterates(source, items))]
    fn from_iter<S: IntoIterator<Item = ()>>(source: S);
}

pub trait Extend<A> {
    fn extend<S: IntoIterator<Item = A>>(&mut self, source: S);
}

pub trait DoubleEndedIterator: Iterator {
    #[spec_where(Self: DoubleEndedIteratorSpec)]
    #[ensures(match result {
        Some(item) => (*self).produces_back(Seq::singleton(item), ^self),
        None => self.completed_back(),
    })]
    fn next_back(&mut self) -> Option<Self::Item>;

    #[ensures(consumers::is_nth_back(self, n@, result))]
    fn nth_back(&mut self, n: usize) -> Option<Self::Item>;

    #[requires(accepts_all::<(&Self::Item,), P>(test))]
    #[ensures(consumers::finds_back(self, test, result))]
    fn rfind<P: FnMut(&Self::Item) -> bool>(&mut self, test: P) -> Option<Self::Item> where Self: Sized;

    #[requires(accepts_all::<(B, Self::Item), F>(f))]
    fn rfold<B, F: FnMut(B, Self::Item) -> B>(self, init: B, f: F) -> B where Self: Sized;
}

/// What `IteratorSpec` says of `next`, said of `next_back`.
pub trait DoubleEndedIteratorSpec: DoubleEndedIterator + IteratorSpec {
    #[logic(prophetic)]
    fn produces_back(self, visited: Seq<Self::Item>, after: Self) -> bool;

    #[logic(prophetic)]
    fn completed_back(&mut self) -> bool;

    #[logic(law, prophetic)]
    #[ensures(self.produces_back(Seq::empty(), self))]
    fn produces_back_refl(self);

    #[logic(law, prophetic)]
    #[requires(a.produces_back(ab, b) && b.produces_back(bc, c))]
    #[ensures(#[trigger(a.produces_back(ab, b), b.produces_back(bc, c), ab.concat(bc))]
        a.produces_back(ab.concat(bc), c))]
    fn produces_back_trans(a: Self, ab: Seq<Self::Item>, b: Self, bc: Seq<Self::Item>, c: Self);

    #[logic(law)]
    #[requires(Self::size_hint.postcondition((self,), hint))]
    #[ensures(forall<items: Seq<Self::Item>, last: &mut Self>
        (*self).produces_back(items, *last) && last.completed_back() ==> hint.0@ <= items.len())]
    #[ensures(forall<items: Seq<Self::Item>, after: Self> (*self).produces_back(items, after) ==>
        match hint.1 { Some(most) => items.len() <= most@, None => true })]
    fn size_hint_back_spec(&self, hint: (usize, Option<usize>));
}

pub trait ExactSizeIterator: Iterator {
    /// Panics when `size_hint` is not exact, which `ExactSizeIteratorSpec` rules out.
    #[spec_where(Self: ExactSizeIteratorSpec)]
    #[requires(true)]
    #[ensures(Self::size_hint.postcondition((self,), (result, Some(result))))]
    fn len(&self) -> usize;

    #[spec_where(Self: ExactSizeIteratorSpec)]
    #[requires(true)]
    #[ensures(exists<n: usize> Self::size_hint.postcondition((self,), (n, Some(n))) && result == (n@ == 0))]
    #[unstable(exact_size_is_empty)]
    fn is_empty(&self) -> bool;
}

pub trait ExactSizeIteratorSpec: ExactSizeIterator + IteratorSpec {
    #[logic(law)]
    #[requires(Self::size_hint.postcondition((self,), hint))]
    #[ensures(hint.1 == Some(hint.0))]
    fn size_hint_exact(&self, hint: (usize, Option<usize>));
}

/// An iterator whose number of items is a function of its state.
pub(crate) trait Counted {
    #[logic]
    fn items_left(self) -> Int;
}

/// An iterator of std whose items are settled in advance, so whatever it can give from the back it can give from the front.
pub(crate) trait Reversible: DoubleEndedIteratorSpec {}

pub trait FusedIterator: Iterator {}

pub trait FusedIteratorSpec: FusedIterator + IteratorSpec {
    #[logic(law)]
    #[requires(self.completed() && (^self).produces(items, after))]
    #[ensures(items == Seq::empty())]
    fn is_fused(&mut self, items: Seq<Self::Item>, after: Self);
}

impl<I: Iterator + ?Sized> Iterator for &mut I {
    type Item = I::Item;

    #[ensures(I::size_hint.postcondition((&**self,), result))]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<I: IteratorSpec + ?Sized> IteratorSpec for &mut I {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<I::Item>, after: Self) -> bool {
        pearlite! { ^after == ^self && I::produces(*self, visited, *after) }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! { ^^self == ^*self && exists<iter: &mut I> *iter == **self && ^iter == *^self && I::completed(iter) }
    }
}

impl<I: DoubleEndedIterator + ?Sized> DoubleEndedIterator for &mut I {}
impl<I: ExactSizeIterator + ?Sized> ExactSizeIterator for &mut I {}
impl<I: ExactSizeIteratorSpec + ?Sized> ExactSizeIteratorSpec for &mut I {}

impl<I: Iterator + ?Sized> Iterator for Box<I> {
    type Item = I::Item;
}

// The names under which `creusot-std` offers the accessors of the adaptors, which are inherent here.
pub trait ChainExt {}
pub trait ClonedExt {}
pub trait CopiedExt {}
pub trait EnumerateExt {}
pub trait FilterExt {}
pub trait FilterMapExt {}
pub trait MapExt {}
pub trait RevExt {}
pub trait SkipExt {}
pub trait TakeExt {}
pub trait ZipExt {}
