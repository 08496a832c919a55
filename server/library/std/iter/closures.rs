//! The adaptors that call a closure.
//!
//! The closure's precondition is checked for the forward order, and for any order where `backward.rs` relies on that.

use super::adaptors::accessors;
use super::{ExactSizeIteratorSpec, ends};
use std::ops::function::{accepts_each, accepts_last, calls};

/// Whether `f` may be called on each item of `iter` in turn, up to its first `None`.
#[logic(open, prophetic, inline)]
pub(super) fn feeds<I: IteratorSpec, B, F: FnMut(I::Item) -> B>(iter: I, f: F) -> bool {
    pearlite! { forall<items: Seq<I::Item>, after: I> iter.produces(items, after) ==> accepts_last(f, items) }
}

#[logic(open, prophetic, inline)]
pub(super) fn lends<I: IteratorSpec, B, F: FnMut(&I::Item) -> B>(iter: I, f: F) -> bool {
    pearlite! { forall<items: Seq<I::Item>, after: I> iter.produces(items, after) ==> accepts_last(f, items.to_refs()) }
}

/// Like `feeds`, and also for the items that an iterator may give after a `None`.
#[logic(open, prophetic, inline)]
pub(super) fn always_feeds<I: IteratorSpec, B, F: FnMut(I::Item) -> B>(iter: I, f: F) -> bool {
    pearlite! {
        feeds(iter, f) && forall<last: &mut I, items: Seq<I::Item>, after: I>
            last.completed() && (^last).produces(items, after) ==> accepts_each(f, items)
    }
}

#[logic(open, prophetic, inline)]
pub(super) fn always_lends<I: IteratorSpec, B, F: FnMut(&I::Item) -> B>(iter: I, f: F) -> bool {
    pearlite! {
        lends(iter, f) && forall<last: &mut I, items: Seq<I::Item>, after: I>
            last.completed() && (^last).produces(items, after) ==> accepts_each(f, items.to_refs())
    }
}

#[logic]
#[builtin("where_bounded")]
#[spec_where(I: super::Reversible)]
#[ensures(false)]
fn is_forward_only<I>() -> bool;

#[logic]
#[builtin("is_stateless")]
fn is_stateless<F>() -> bool;

/// Whether an adaptor of `I` with the closure `F` can be read from the back without an open goal.
#[logic(open, inline)]
fn may_be_reversed<I, F>() -> bool {
    is_stateless::<F>() && !is_forward_only::<I>()
}

/// Whether `f` may be called in `state` on `items`: after a `None`, or with no call before it if it may be reversed.
#[logic(open, prophetic, inline)]
fn comes_out_of_turn<I: IteratorSpec, Args: std::marker::Tuple, F: FnMut<Args>>(
    (iter, f): (I, F),
    (last, items, after, state): (&mut I, Seq<I::Item>, I, F),
) -> bool {
    pearlite! {
        last.completed() && (^last).produces(items, after) && f.hist_inv(state)
            || may_be_reversed::<I, F>() && iter.produces(items, after) && state == f
    }
}

/// Like `always_feeds`, and also for the items that may come from the back.
#[logic(open, prophetic, inline)]
pub(super) fn feeds_any_way<I: IteratorSpec, B, F: FnMut(I::Item) -> B>(iter: I, f: F) -> bool {
    pearlite! {
        feeds(iter, f) && forall<last: &mut I, items: Seq<I::Item>, after: I, state: F, i>
            comes_out_of_turn::<I, (I::Item,), F>((iter, f), (last, items, after, state))
                && 0 <= i && i < items.len() && inv(items[i]) && inv(state) ==> state.precondition((items[i],))
    }
}

#[logic(open, prophetic, inline)]
pub(super) fn lends_any_way<I: IteratorSpec, B, F: FnMut(&I::Item) -> B>(iter: I, f: F) -> bool {
    pearlite! {
        lends(iter, f) && forall<last: &mut I, items: Seq<I::Item>, after: I, state: F, i>
            comes_out_of_turn::<I, (&I::Item,), F>((iter, f), (last, items, after, state))
                && 0 <= i && i < items.len() && inv(items[i]) && inv(state) ==> state.precondition((&items[i],))
    }
}

pub struct Map<I, F> {
    pub(crate) iter: I,
    pub(crate) func: F,
}

accessors!([I, F] Map<I, F> { iter: iter: I, func: func: F });

impl<B, I: Iterator, F: FnMut(I::Item) -> B> Iterator for Map<I, F> {
    type Item = B;

    #[ensures(I::size_hint.postcondition((&self.iter,), result))]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<B, I: IteratorSpec, F: FnMut(I::Item) -> B> IteratorSpec for Map<I, F> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<B>, after: Self) -> bool {
        pearlite! {
            exists<items: Seq<I::Item>> self.iter.produces(items, after.iter)
                && calls(self.func, items, visited, after.func)
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! { (^self).func == self.func && ends(self.iter, (^self).iter) }
    }
}

impl<B, I: ExactSizeIterator, F: FnMut(I::Item) -> B> ExactSizeIterator for Map<I, F> {}
impl<B, I: ExactSizeIteratorSpec, F: FnMut(I::Item) -> B> ExactSizeIteratorSpec for Map<I, F> {}

/// Whether `kept` holds, in order, the `items` whose flag in `keep` is set, and the others are dropped.
#[logic(open, prophetic)]
pub fn selects<T>(items: Seq<T>, keep: Seq<bool>, kept: Seq<T>) -> bool {
    pearlite! {
        kept.len() <= items.len() && exists<source: Seq<Int>, target: Seq<Int>>
            (forall<j> #[trigger(kept[j])] 0 <= j && j < kept.len() ==>
                j <= source[j] && source[j] < items.len() && keep[source[j]] && target[source[j]] == j
                    && kept[j] == items[source[j]])
                && (forall<j, k> #[trigger(source[j], source[k])]
                    0 <= j && j < k && k < kept.len() ==> source[j] < source[k])
                && (forall<i> #[trigger(items[i])] is_placed(items, keep, kept, source, target, i))
                && is_placed(items, keep, kept, source, target, 0)
                && is_placed(items, keep, kept, source, target, items.len() - 1)
    }
}

#[logic(open, prophetic, inline)]
fn is_placed<T>(items: Seq<T>, keep: Seq<bool>, kept: Seq<T>, source: Seq<Int>, target: Seq<Int>, i: Int) -> bool {
    pearlite! {
        0 <= i && i < items.len() ==> if keep[i] {
            0 <= target[i] && target[i] < kept.len() && source[target[i]] == i && kept[target[i]] == items[i]
        } else {
            resolve(items[i])
        }
    }
}

pub struct Filter<I, F> {
    pub(crate) iter: I,
    pub(crate) func: F,
}

accessors!([I, F] Filter<I, F> { iter: iter: I, func: func: F });

impl<I: Iterator, F: FnMut(&I::Item) -> bool> Iterator for Filter<I, F> {
    type Item = I::Item;
}

impl<I: IteratorSpec, F: FnMut(&I::Item) -> bool> IteratorSpec for Filter<I, F> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<I::Item>, after: Self) -> bool {
        pearlite! {
            exists<items: Seq<I::Item>, keep: Seq<bool>>
                self.iter.produces(items, after.iter) && calls(self.func, items.to_refs(), keep, after.func)
                    && selects(items, keep, visited) && (items.len() > 0 ==> keep[items.len() - 1])
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            exists<items: Seq<I::Item>, keep: Seq<bool>, last: I>
                self.iter.produces(items, last) && ends(last, (^self).iter) && resolve(items)
                    && calls(self.func, items.to_refs(), keep, (^self).func)
                    && forall<i> #[trigger(keep[i])] 0 <= i && i < items.len() ==> !keep[i]
        }
    }
}

pub struct FilterMap<I, F> {
    pub(crate) iter: I,
    pub(crate) func: F,
}

accessors!([I, F] FilterMap<I, F> { iter: iter: I, func: func: F });

impl<B, I: Iterator, F: FnMut(I::Item) -> Option<B>> Iterator for FilterMap<I, F> {
    type Item = B;
}

impl<B, I: IteratorSpec, F: FnMut(I::Item) -> Option<B>> IteratorSpec for FilterMap<I, F> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<B>, after: Self) -> bool {
        pearlite! {
            exists<items: Seq<I::Item>, options: Seq<Option<B>>, keep: Seq<bool>, kept: Seq<Option<B>>>
                self.iter.produces(items, after.iter) && calls(self.func, items, options, after.func)
                    && selects(options, keep, kept) && kept.len() == visited.len()
                    && (items.len() > 0 ==> keep[items.len() - 1])
                    && (forall<i> #[trigger(options[i])] 0 <= i && i < items.len() ==> keep[i] == (options[i] != None))
                    && forall<j> #[trigger(kept[j])] #[trigger(visited[j])]
                        0 <= j && j < kept.len() ==> kept[j] == Some(visited[j])
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            exists<items: Seq<I::Item>, options: Seq<Option<B>>, last: I>
                self.iter.produces(items, last) && ends(last, (^self).iter)
                    && calls(self.func, items, options, (^self).func)
                    && forall<i> #[trigger(options[i])] 0 <= i && i < items.len() ==> options[i] == None
        }
    }
}

pub struct MapInv<I: Iterator, F> {
    pub(crate) iter: I,
    pub(crate) func: F,
    /// The items since the start, or since the last `None`.
    pub(crate) produced: Snapshot<Seq<I::Item>>,
}

/// The arguments of the closure of `map_inv` for item `i`, when `earlier` came before `items`.
#[logic(open, inline)]
fn with_history<T>(earlier: Seq<T>, items: Seq<T>, i: Int) -> (T, Snapshot<Seq<T>>) {
    (items[i], Snapshot::new(earlier.concat(items.subsequence(0, i))))
}

/// What `always_feeds` says, for the closure of `map_inv`.
#[logic(open, prophetic, inline)]
pub(super) fn feeds_with_history<I, B, F>(iter: I, f: F) -> bool
where
    I: IteratorSpec,
    F: FnMut(I::Item, Snapshot<Seq<I::Item>>) -> B,
{
    pearlite! {
        (forall<items: Seq<I::Item>, after: I> iter.produces(items, after) && items.len() == 1 && inv(items[0])
            ==> f.precondition((items[0], Snapshot::new(Seq::empty()))))
        && (forall<items: Seq<I::Item>, after: I, before: F, next: F, output: B>
            iter.produces(items, after) && items.len() > 1 && inv(items) && inv(before) && inv(next)
                && f.hist_inv(before)
                && before.postcondition_mut(with_history(Seq::empty(), items, items.len() - 2), next, output)
                ==> next.precondition(with_history(Seq::empty(), items, items.len() - 1)))
        && forall<last: &mut I, items: Seq<I::Item>, after: I, state: F>
            last.completed() && (^last).produces(items, after) && items.len() > 0 && inv(items) && f.hist_inv(state)
                ==> state.precondition(with_history(Seq::empty(), items, items.len() - 1))
    }
}

impl<B, I: IteratorSpec, F: FnMut(I::Item, Snapshot<Seq<I::Item>>) -> B> MapInv<I, F> {
    #[logic(open, prophetic, inline)]
    fn call_at(self, items: Seq<I::Item>, visited: Seq<B>, states: Seq<F>, i: Int) -> bool {
        pearlite! {
            0 <= i && i < items.len() ==> self.func.hist_inv(states[i])
                && states[i].postcondition_mut(with_history(*self.produced, items, i), states[i + 1], visited[i])
        }
    }
}

impl<B, I: IteratorSpec, F: FnMut(I::Item, Snapshot<Seq<I::Item>>) -> B> Iterator for MapInv<I, F> {
    type Item = B;

    #[ensures(I::size_hint.postcondition((&self.iter,), result))]
    fn size_hint(&self) -> (usize, Option<usize>);
}

impl<B, I: IteratorSpec, F: FnMut(I::Item, Snapshot<Seq<I::Item>>) -> B> IteratorSpec for MapInv<I, F> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<B>, after: Self) -> bool {
        pearlite! {
            self.func.hist_inv(after.func) && exists<items: Seq<I::Item>, states: Seq<F>>
                self.iter.produces(items, after.iter) && items.len() == visited.len()
                    && *after.produced == self.produced.concat(items)
                    && states[0] == self.func && states[items.len()] == after.func
                    && (forall<i> #[trigger(items[i])] #[trigger(visited[i])] self.call_at(items, visited, states, i))
                    && self.call_at(items, visited, states, items.len() - 1)
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! { (^self).func == self.func && *(^self).produced == Seq::empty() && ends(self.iter, (^self).iter) }
    }
}

impl<B, I: ExactSizeIteratorSpec, F: FnMut(I::Item, Snapshot<Seq<I::Item>>) -> B> ExactSizeIterator for MapInv<I, F> {}
impl<B, I: ExactSizeIteratorSpec, F: FnMut(I::Item, Snapshot<Seq<I::Item>>) -> B> ExactSizeIteratorSpec
    for MapInv<I, F>
{
}
