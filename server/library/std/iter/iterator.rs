//! The `Iterator` trait.
//!
//! An adaptor can be built only here, so the closure that it holds is checked here, once, against every item to come.

use super::closures::{always_feeds, always_lends, feeds, feeds_any_way, lends, lends_any_way};
use super::consumers::{
    are_ordered, compares_best, finds_mapped, has_best_key, locates_back, partitions, reduces, unzips,
};
use super::*;
use std::cmp::Ordering;
use std::ops::function::calls;

pub trait Iterator {
    type Item;

    #[spec_where(Self: IteratorSpec)]
    #[ensures(match result { Some(item) => (*self).produces(Seq::singleton(item), ^self), None => self.completed() })]
    fn next(&mut self) -> Option<Self::Item>;

    #[spec_where(Self: IteratorSpec)]
    #[ensures(forall<items: Seq<Self::Item>, last: &mut Self>
        (*self).produces(items, *last) && last.completed() ==> result.0@ <= items.len())]
    #[ensures(forall<items: Seq<Self::Item>, after: Self> (*self).produces(items, after) ==>
        match result.1 { Some(most) => items.len() <= most@, None => true })]
    fn size_hint(&self) -> (usize, Option<usize>);

    #[check(ghost)]
    #[ensures(result == self)]
    fn by_ref(&mut self) -> &mut Self where Self: Sized;

    #[check(ghost)]
    #[ensures(result == Skip { iter: self, n })]
    fn skip(self, n: usize) -> Skip<Self> where Self: Sized;

    #[check(ghost)]
    #[ensures(result == Take { iter: self, n })]
    fn take(self, n: usize) -> Take<Self> where Self: Sized;

    #[check(ghost)]
    #[fails_as("panic", "the step may be zero")]
    #[requires(step@ > 0)]
    #[ensures(result == StepBy { iter: self, step })]
    fn step_by(self, step: usize) -> StepBy<Self> where Self: Sized;

    #[check(ghost)]
    #[ensures(result.iter == self)]
    fn rev(self) -> Rev<Self> where Self: Sized + DoubleEndedIterator;

    #[check(ghost)]
    #[ensures(result.iter == self)]
    fn cloned<'a, T: Clone + 'a>(self) -> Cloned<Self> where Self: Sized + Iterator<Item = &'a T>;

    #[check(ghost)]
    #[ensures(result.iter == self)]
    fn copied<'a, T: Copy + 'a>(self) -> Copied<Self> where Self: Sized + Iterator<Item = &'a T>;

    #[check(ghost)]
    #[ensures(result.iter == Some(self))]
    fn fuse(self) -> Fuse<Self> where Self: Sized;

    #[check(ghost)]
    #[spec_where(Self: IteratorSpec)]
    #[fails_as("overflow", "the index of `enumerate` may overflow")]
    #[requires(is_countable(self))]
    #[requires(forall<last: &mut Self, items: Seq<Self::Item>, after: Self>
        last.completed() && (^last).produces(items, after) && items.len() > 0
            ==> (*last).produces(Seq::empty(), ^last))]
    #[ensures(result == Enumerate { iter: self, n: 0usize })]
    fn enumerate(self) -> Enumerate<Self> where Self: Sized;

    #[ensures(result.a == self && S::into_iter.postcondition((other,), result.b))]
    fn zip<S: IntoIterator>(self, other: S) -> Zip<Self, S::IntoIter> where Self: Sized;

    #[ensures(result.a == Some(self))]
    #[ensures(match result.b { Some(b) => S::into_iter.postcondition((other,), b), None => false })]
    fn chain<S: IntoIterator<Item = Self::Item>>(self, other: S) -> Chain<Self, S::IntoIter> where Self: Sized;

    #[check(ghost)]
    #[spec_where(Self: IteratorSpec)]
    #[requires(feeds_any_way(self, f))]
    #[ensures(result == Map { iter: self, func: f })]
    fn map<B, F: FnMut(Self::Item) -> B>(self, f: F) -> Map<Self, F> where Self: Sized;

    #[check(ghost)]
    #[spec_where(Self: IteratorSpec)]
    #[requires(lends_any_way(self, keep))]
    #[ensures(result == Filter { iter: self, func: keep })]
    fn filter<P: FnMut(&Self::Item) -> bool>(self, keep: P) -> Filter<Self, P> where Self: Sized;

    #[check(ghost)]
    #[spec_where(Self: IteratorSpec)]
    #[requires(always_feeds(self, f))]
    #[ensures(result == FilterMap { iter: self, func: f })]
    fn filter_map<B, F: FnMut(Self::Item) -> Option<B>>(self, f: F) -> FilterMap<Self, F> where Self: Sized;

    #[ensures(<C as FromIterator<Self::Item>>::from_iter::<Self>.postcondition((self,), result))]
    fn collect<C: FromIterator<Self::Item>>(self) -> C where Self: Sized;

    #[ensures(unzips(self, result))]
    fn unzip<A, B, C: Default + Extend<A>, D: Default + Extend<B>>(self) -> (C, D)
    where
        Self: Sized + Iterator<Item = (A, B)>;

    #[spec_where(Self: IteratorSpec)]
    #[requires(lends(self, test))]
    #[ensures(partitions(self, test, result))]
    fn partition<C: Default + Extend<Self::Item>, F: FnMut(&Self::Item) -> bool>(self, test: F) -> (C, C)
    where
        Self: Sized;

    #[fails_as("overflow", "this sum may overflow")]
    #[requires(<N as Sum<Self::Item>>::sum::<Self>.precondition((self,)))]
    #[ensures(<N as Sum<Self::Item>>::sum::<Self>.postcondition((self,), result))]
    fn sum<N: Sum<Self::Item>>(self) -> N where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[fails_as("overflow", "this count may overflow")]
    #[requires(is_countable(self))]
    #[ensures(exists<items: Seq<Self::Item>> yields(self, items) && result@ == items.len() && resolve(items))]
    fn count(self) -> usize where Self: Sized;

    #[fails_as("panic", "this iterator may be or hold a `repeat`, which has no last item")]
    #[requires(has_last::<Self>())]
    #[ensures(ends_with(self, result))]
    fn last(self) -> Option<Self::Item> where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[ensures(exists<items: Seq<Self::Item>> advances(self, items, result != None) && match result {
        Some(item) => items.len() == n@ + 1 && item == items[n@],
        None => items.len() <= n@,
    } && drops_before(items, n@.min(items.len())))]
    fn nth(&mut self, n: usize) -> Option<Self::Item>;

    /// Of several greatest items it gives the last.
    #[spec_where(Self: IteratorSpec, Self::Item: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(exists<items: Seq<Self::Item>> yields(self, items) && match result {
        Some(best) => exists<at> 0 <= at && at < items.len() && items[at] == best
            && forall<i> #[trigger(items[i])] 0 <= i && i < items.len() ==>
                items[i].deep_model() <= best.deep_model() && (at < i ==> items[i].deep_model() < best.deep_model()),
        None => items.len() == 0,
    })]
    fn max(self) -> Option<Self::Item> where Self: Sized, Self::Item: Ord;

    /// Of several least items it gives the first.
    #[spec_where(Self: IteratorSpec, Self::Item: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(exists<items: Seq<Self::Item>> yields(self, items) && match result {
        Some(best) => exists<at> 0 <= at && at < items.len() && items[at] == best
            && forall<i> #[trigger(items[i])] 0 <= i && i < items.len() ==>
                best.deep_model() <= items[i].deep_model() && (i < at ==> best.deep_model() < items[i].deep_model()),
        None => items.len() == 0,
    })]
    fn min(self) -> Option<Self::Item> where Self: Sized, Self::Item: Ord;

    #[spec_where(Self: IteratorSpec)]
    #[requires(lends(self, key))]
    #[ensures(exists<items: Seq<Self::Item>> yields(self, items) && is_among(result, items)
        && has_best_key::<Self::Item, K, F>(items, key, true, result))]
    fn max_by_key<K: Ord, F: FnMut(&Self::Item) -> K>(self, key: F) -> Option<Self::Item> where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[requires(lends(self, key))]
    #[ensures(exists<items: Seq<Self::Item>> yields(self, items) && is_among(result, items)
        && has_best_key::<Self::Item, K, F>(items, key, false, result))]
    fn min_by_key<K: Ord, F: FnMut(&Self::Item) -> K>(self, key: F) -> Option<Self::Item> where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[requires(feeds(*self, test))]
    #[ensures(exists<items: Seq<Self::Item>> advances(self, items, result) && searches(test, items, true, result))]
    fn any<F: FnMut(Self::Item) -> bool>(&mut self, test: F) -> bool where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[requires(feeds(*self, test))]
    #[ensures(exists<items: Seq<Self::Item>> advances(self, items, !result) && searches(test, items, false, !result))]
    fn all<F: FnMut(Self::Item) -> bool>(&mut self, test: F) -> bool where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[requires(is_countable(*self) && feeds(*self, test))]
    #[ensures(exists<items: Seq<Self::Item>>
        advances(self, items, result != None) && searches(test, items, true, result != None)
            && match result { Some(index) => index@ == items.len() - 1, None => true })]
    fn position<P: FnMut(Self::Item) -> bool>(&mut self, test: P) -> Option<usize> where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[requires(lends(*self, test))]
    #[ensures(exists<items: Seq<Self::Item>>
        advances(self, items, result != None) && searches(test, items.to_refs(), true, result != None)
            && match result {
                Some(item) => item == items[items.len() - 1] && drops_before(items, items.len() - 1),
                None => drops_before(items, items.len()),
            })]
    fn find<P: FnMut(&Self::Item) -> bool>(&mut self, test: P) -> Option<Self::Item> where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[requires(feeds(self, f))]
    #[ensures(exists<items: Seq<Self::Item>, units: Seq<()>, last: F>
        yields(self, items) && calls(f, items, units, last) && resolve(last))]
    fn for_each<F: FnMut(Self::Item)>(self, f: F) where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[requires(forall<items: Seq<Self::Item>, after: Self> self.produces(items, after) ==> can_fold(f, init, items))]
    #[ensures(exists<items: Seq<Self::Item>> yields(self, items) && folds(f, init, items, result))]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, init: B, f: F) -> B where Self: Sized;

    #[ensures(result == Peekable { iter: self, peeked: None })]
    fn peekable(self) -> Peekable<Self> where Self: Sized;

    fn cycle(self) -> Cycle<Self> where Self: Sized + Clone;

    #[ensures(result == Flatten { iter: Some(self), front: None })]
    fn flatten(self) -> Flatten<Self> where Self: Sized, Self::Item: IntoIterator;

    #[spec_where(Self: IteratorSpec)]
    #[requires(always_feeds(self, f))]
    #[ensures(result == FlatMap { iter: Some(Map { iter: self, func: f }), front: None })]
    fn flat_map<U: IntoIterator, F: FnMut(Self::Item) -> U>(self, f: F) -> FlatMap<Self, U, F> where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[requires(always_lends(self, test))]
    #[ensures(result == TakeWhile { iter: self, test, stopped: false })]
    fn take_while<P: FnMut(&Self::Item) -> bool>(self, test: P) -> TakeWhile<Self, P> where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[requires(always_lends(self, test))]
    #[ensures(result == SkipWhile { iter: self, test, started: false })]
    fn skip_while<P: FnMut(&Self::Item) -> bool>(self, test: P) -> SkipWhile<Self, P> where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[requires(always_feeds(self, f))]
    #[ensures(result == MapWhile { iter: self, func: f })]
    fn map_while<B, P: FnMut(Self::Item) -> Option<B>>(self, f: P) -> MapWhile<Self, P> where Self: Sized;

    #[spec_where(Self: IteratorSpec)]
    #[requires(always_lends(self, f))]
    #[ensures(result == Inspect { iter: self, func: f })]
    fn inspect<F: FnMut(&Self::Item)>(self, f: F) -> Inspect<Self, F> where Self: Sized;

    #[requires(accepts_all::<(&mut S, Self::Item), F>(f))]
    fn scan<S, B, F: FnMut(&mut S, Self::Item) -> Option<B>>(self, state: S, f: F) -> Scan<Self, S, F>
    where
        Self: Sized;

    #[requires(accepts_all::<(Self::Item,), F>(f))]
    #[ensures(finds_mapped(self, f, result))]
    fn find_map<B, F: FnMut(Self::Item) -> Option<B>>(&mut self, f: F) -> Option<B> where Self: Sized;

    #[spec_where(Self: ExactSizeIteratorSpec)]
    #[requires(accepts_all::<(Self::Item,), P>(test))]
    #[ensures(locates_back(self, test, result))]
    fn rposition<P: FnMut(Self::Item) -> bool>(&mut self, test: P) -> Option<usize>
    where
        Self: Sized + ExactSizeIterator + DoubleEndedIterator;

    #[requires(accepts_all::<(Self::Item, Self::Item), F>(f))]
    #[ensures(reduces(self, f, result))]
    fn reduce<F: FnMut(Self::Item, Self::Item) -> Self::Item>(self, f: F) -> Option<Self::Item> where Self: Sized;

    #[requires(accepts_all::<(&Self::Item, &Self::Item), F>(compare))]
    #[ensures(compares_best(self, compare, false, result))]
    fn min_by<F: FnMut(&Self::Item, &Self::Item) -> Ordering>(self, compare: F) -> Option<Self::Item>
    where
        Self: Sized;

    #[requires(accepts_all::<(&Self::Item, &Self::Item), F>(compare))]
    #[ensures(compares_best(self, compare, true, result))]
    fn max_by<F: FnMut(&Self::Item, &Self::Item) -> Ordering>(self, compare: F) -> Option<Self::Item>
    where
        Self: Sized;

    #[requires(accepts_all::<(B, Self::Item), F>(f))]
    fn try_fold<B, F: FnMut(B, Self::Item) -> R, R: Try<Output = B>>(&mut self, init: B, f: F) -> R where Self: Sized;

    #[requires(accepts_all::<(Self::Item,), F>(f))]
    fn try_for_each<F: FnMut(Self::Item) -> R, R: Try<Output = ()>>(&mut self, f: F) -> R where Self: Sized;

    #[fails_as("overflow", "this product may overflow")]
    #[requires(<N as Product<Self::Item>>::product::<Self>.precondition((self,)))]
    #[ensures(<N as Product<Self::Item>>::product::<Self>.postcondition((self,), result))]
    fn product<N: Product<Self::Item>>(self) -> N where Self: Sized;

    #[ensures(are_ordered(self, other, |order: Ordering| order == result))]
    fn cmp<S: IntoIterator<Item = Self::Item>>(self, other: S) -> Ordering where Self: Sized, Self::Item: Ord;

    #[ensures(are_ordered(self, other, |order: Ordering| Some(order) == result))]
    fn partial_cmp<S: IntoIterator>(self, other: S) -> Option<Ordering>
    where
        Self: Sized,
        Self::Item: PartialOrd<S::Item>;

    #[ensures(are_ordered(self, other, |order: Ordering| result == (order == Ordering::Equal)))]
    fn eq<S: IntoIterator>(self, other: S) -> bool where Self: Sized, Self::Item: PartialEq<S::Item>;

    #[ensures(are_ordered(self, other, |order: Ordering| result == (order != Ordering::Equal)))]
    fn ne<S: IntoIterator>(self, other: S) -> bool where Self: Sized, Self::Item: PartialEq<S::Item>;

    #[ensures(are_ordered(self, other, |order: Ordering| result == (order == Ordering::Less)))]
    fn lt<S: IntoIterator>(self, other: S) -> bool where Self: Sized, Self::Item: PartialOrd<S::Item>;

    #[ensures(are_ordered(self, other, |order: Ordering| result == (order != Ordering::Greater)))]
    fn le<S: IntoIterator>(self, other: S) -> bool where Self: Sized, Self::Item: PartialOrd<S::Item>;

    #[ensures(are_ordered(self, other, |order: Ordering| result == (order == Ordering::Greater)))]
    fn gt<S: IntoIterator>(self, other: S) -> bool where Self: Sized, Self::Item: PartialOrd<S::Item>;

    #[ensures(are_ordered(self, other, |order: Ordering| result == (order != Ordering::Less)))]
    fn ge<S: IntoIterator>(self, other: S) -> bool where Self: Sized, Self::Item: PartialOrd<S::Item>;
}

/// The bound is here, so that `last` can be called on an iterator that lacks it.
#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(I: IteratorSpec)]
#[ensures(exists<items: Seq<I::Item>> yields(iter, items) && last == items.get(items.len() - 1))]
fn ends_with<I: Iterator>(iter: I, last: Option<I::Item>) -> bool;

/// Whether `iter` gives `items`, and then stops early or else runs out.
#[logic(open, prophetic, inline)]
pub(super) fn advances<I: IteratorSpec + ?Sized>(iter: &mut I, items: Seq<I::Item>, stops: bool) -> bool {
    pearlite! {
        if stops {
            I::produces(*iter, items, ^iter)
        } else {
            exists<last: &mut I> I::produces(*iter, items, *last) && I::completed(last) && ^last == ^iter
        }
    }
}

/// `Skip` and `Filter` say this of the items that they pass over, and leave the work to `nth` and `find`.
#[logic(open, prophetic, inline)]
fn drops_before<T>(items: Seq<T>, end: Int) -> bool {
    pearlite! { forall<i> #[trigger(items[i])] 0 <= i && i < end ==> resolve(items[i]) }
}

/// Whether `test` is called on each of `items` and dropped, and gives `wanted` only for the last, and only if `found`.
#[logic(open, prophetic, inline)]
pub(super) fn searches<A, F: FnMut(A) -> bool>(test: F, items: Seq<A>, wanted: bool, found: bool) -> bool {
    pearlite! {
        exists<verdicts: Seq<bool>, last: F> calls(test, items, verdicts, last) && resolve(last)
            && (found ==> items.len() > 0 && verdicts[items.len() - 1] == wanted)
            && forall<i> #[trigger(verdicts[i])]
                0 <= i && i < items.len() - (if found { 1 } else { 0 }) ==> verdicts[i] != wanted
    }
}

#[logic(open, inline)]
pub(super) fn is_among<T>(choice: Option<T>, items: Seq<T>) -> bool {
    match choice {
        Some(item) => items.contains(item),
        None => items.len() == 0,
    }
}

/// Whether `f` may take in the last of `items`, after it has taken in the others.
#[logic(open, prophetic, inline)]
fn can_fold<A, B, F: FnMut(B, A) -> B>(f: F, init: B, items: Seq<A>) -> bool {
    pearlite! {
        let last = items.len() - 1;
        (last == 0 && inv(items[0]) ==> f.precondition((init, items[0])))
            && forall<before: F, after: F, earlier: B, later: B>
                last > 0 && inv(items[last]) && inv(later) && inv(after) && f.hist_inv(before)
                    && before.postcondition_mut((earlier, items[last - 1]), after, later)
                    ==> after.precondition((later, items[last]))
    }
}

#[logic(open, prophetic, inline)]
pub(super) fn folds<A, B, F: FnMut(B, A) -> B>(f: F, init: B, items: Seq<A>, outcome: B) -> bool {
    pearlite! {
        exists<states: Seq<F>, values: Seq<B>>
            states[0] == f && values[0] == init && values[items.len()] == outcome
                && f.hist_inv(states[items.len()]) && resolve(states[items.len()])
                && (forall<i> #[trigger(items[i])] fold_step(items, states, values, i))
                && fold_step(items, states, values, items.len() - 1)
    }
}

#[logic(open, prophetic, inline)]
fn fold_step<A, B, F: FnMut(B, A) -> B>(items: Seq<A>, states: Seq<F>, values: Seq<B>, i: Int) -> bool {
    pearlite! {
        0 <= i && i < items.len() ==> states[0].hist_inv(states[i])
            && states[i].postcondition_mut((values[i], items[i]), states[i + 1], values[i + 1])
    }
}
