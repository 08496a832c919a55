//! What the consumers give. The bounds are here, so that a consumer can be called on an iterator that lacks them.

use super::iterator::{advances, folds, is_among, searches};
use super::{Counted, iterates, picked, yields};
use std::cmp::Ordering;
use std::ops::function::{calls, can_return};

/// A collection that starts empty, and keeps what it is extended with in order.
pub(crate) trait Sequential<T>: View<ViewTy = Seq<T>> {}

impl<T> Sequential<T> for Vec<T> {}
impl<T> Sequential<T> for std::collections::VecDeque<T> {}
impl Sequential<char> for String {}

#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(I: IteratorSpec, C: Sequential<I::Item>)]
#[ensures(exists<items: Seq<I::Item>, flags: Seq<bool>, last: F>
    yields(iter, items) && calls(test, items.to_refs(), flags, last) && resolve(last)
        && parts.0@ == picked(items, flags, true) && parts.1@ == picked(items, flags, false)
        && parts.0@.len() + parts.1@.len() == items.len())]
pub(super) fn partitions<I: Iterator, C, F: FnMut(&I::Item) -> bool>(iter: I, test: F, parts: (C, C)) -> bool;

#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(I: IteratorSpec, C: Sequential<A>, D: Sequential<B>)]
#[ensures(exists<items: Seq<(A, B)>> yields(iter, items) && parts.0@.len() == items.len() && parts.1@.len() == items.len()
    && forall<i> #[trigger(items[i])] #[trigger(parts.0@[i])] #[trigger(parts.1@[i])]
        0 <= i && i < items.len() ==> items[i] == (parts.0@[i], parts.1@[i]))]
pub(super) fn unzips<A, B, I: Iterator<Item = (A, B)>, C, D>(iter: I, parts: (C, D)) -> bool;

/// Whether `best` is the last item with the greatest key, or else the first with the least.
#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(K: DeepModel<DeepModelTy: OrdLogic>)]
#[ensures(exists<keys: Seq<K>, last: F> calls(key, items.to_refs(), keys, last) && resolve(last) && match best {
    Some(item) => exists<at> 0 <= at && at < items.len() && items[at] == item
        && forall<i> #[trigger(items[i])] #[trigger(keys[i])] 0 <= i && i < items.len() ==> {
            let (other, own) = (keys[i].deep_model(), keys[at].deep_model());
            if greatest { other <= own && (at < i ==> other < own) } else { own <= other && (i < at ==> own < other) }
        },
    None => true,
})]
pub(super) fn has_best_key<T, K, F: FnMut(&T) -> K>(items: Seq<T>, key: F, greatest: bool, best: Option<T>) -> bool;

#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(I: IteratorSpec)]
#[ensures(exists<items: Seq<I::Item>> yields(iter, items) && is_among(best, items) && match best {
    Some(item) => exists<leaders: Seq<I::Item>> leaders[0] == items[0] && leaders[items.len() - 1] == item
        && forall<i> #[trigger(items[i])] 0 < i && i < items.len() ==> exists<order: Ordering>
            can_return(compare, (&leaders[i - 1], &items[i]), order)
                && leaders[i] == if (order == Ordering::Greater) == greatest { leaders[i - 1] } else { items[i] },
    None => true,
})]
pub(super) fn compares_best<I: Iterator, F: FnMut(&I::Item, &I::Item) -> Ordering>(
    iter: I,
    compare: F,
    greatest: bool,
    best: Option<I::Item>,
) -> bool;

#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(I: IteratorSpec)]
#[ensures(exists<items: Seq<I::Item>> yields(iter, items) && match outcome {
    Some(value) => items.len() > 0 && folds(f, items[0], items.tail(), value),
    None => items.len() == 0,
})]
pub(super) fn reduces<I: Iterator, F: FnMut(I::Item, I::Item) -> I::Item>(iter: I, f: F, outcome: Option<I::Item>) -> bool;

#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(I: IteratorSpec)]
#[ensures(exists<items: Seq<I::Item>, options: Seq<Option<B>>, last: F>
    advances(iter, items, found != None) && calls(f, items, options, last) && resolve(last)
        && (found != None ==> items.len() > 0 && options[items.len() - 1] == found)
        && forall<i> #[trigger(options[i])]
            0 <= i && i < items.len() - (if found != None { 1 } else { 0 }) ==> options[i] == None)]
pub(super) fn finds_mapped<I: Iterator, B, F: FnMut(I::Item) -> Option<B>>(iter: &mut I, f: F, found: Option<B>) -> bool;

/// Whether `iter` gives `items` from the back, and then stops early or else runs out.
#[logic(open, prophetic, inline)]
pub(super) fn retreats<I: DoubleEndedIteratorSpec + ?Sized>(iter: &mut I, items: Seq<I::Item>, stops: bool) -> bool {
    pearlite! {
        if stops {
            I::produces_back(*iter, items, ^iter)
        } else {
            exists<last: &mut I> I::produces_back(*iter, items, *last) && I::completed_back(last) && ^last == ^iter
        }
    }
}

// Only std's own iterators are `Reversible`, so an impl of the program's owes none of the next three.

#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(I: super::Reversible)]
#[ensures(exists<items: Seq<I::Item>> retreats(iter, items, found != None) && match found {
    Some(item) => items.len() == n + 1 && item == items[n],
    None => items.len() <= n,
})]
pub(super) fn is_nth_back<I: Iterator + ?Sized>(iter: &mut I, n: Int, found: Option<I::Item>) -> bool;

#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(I: super::Reversible)]
#[ensures(exists<items: Seq<I::Item>>
    retreats(iter, items, found != None) && searches(test, items.to_refs(), true, found != None)
        && match found { Some(item) => item == items[items.len() - 1], None => true })]
pub(super) fn finds_back<I: Iterator, P: FnMut(&I::Item) -> bool>(iter: &mut I, test: P, found: Option<I::Item>) -> bool;

#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(I: super::Reversible + Counted)]
#[ensures(exists<items: Seq<I::Item>> retreats(iter, items, found != None) && searches(test, items, true, found != None)
    && match found { Some(index) => index@ == (*iter).items_left() - items.len(), None => true })]
pub(super) fn locates_back<I: Iterator, P: FnMut(I::Item) -> bool>(iter: &mut I, test: P, found: Option<usize>) -> bool;

/// Whether the two give sequences of items that are in the order `order`. Iterators that run no code of the program's
/// would give all their items, although the comparison stops at the first difference.
#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(I: super::Reversible, S::IntoIter: super::Reversible, I::Item: DeepModel<DeepModelTy: OrdLogic>)]
#[spec_where(S::Item: DeepModel<DeepModelTy = <I::Item as DeepModel>::DeepModelTy>)]
#[ensures(exists<left: Seq<I::Item>, right: Seq<S::Item>, second: S::IntoIter>
    would_give(iter, left) && S::into_iter.postcondition((other,), second) && would_give(second, right)
        && allowed[creusot_std::model::deep_models(left).cmp_log(creusot_std::model::deep_models(right))])]
pub(super) fn are_ordered<I: Iterator, S: IntoIterator>(iter: I, other: S, allowed: creusot_std::logic::Mapping<Ordering, bool>) -> bool;

#[logic(open, prophetic, inline)]
fn would_give<I: IteratorSpec>(iter: I, items: Seq<I::Item>) -> bool {
    pearlite! { exists<last: &mut I> iter.produces(items, *last) && last.completed() }
}

/// Collecting stops at the first item that holds no value.
macro_rules! fallible {
    ($([$($E:ident)?] $Item:ty => $Target:ty, $Good:ident, |$last:ident, $result:ident| $fails:tt;)+) => {$(
        impl<A, $($E,)? C: FromIterator<A>> FromIterator<$Item> for $Target {
            #[spec_where(S::IntoIter: IteratorSpec, C: Sequential<A>)]
            #[ensures(exists<items: Seq<$Item>> match result {
                $Good(all) => iterates(source, items) && all@.len() == items.len()
                    && forall<i> #[trigger(items[i])] #[trigger(all@[i])] 0 <= i && i < items.len() ==> items[i] == $Good(all@[i]),
                $result => items.len() > 0 && { let $last = items[items.len() - 1]; $fails }
                    && (forall<i> #[trigger(items[i])] 0 <= i && i < items.len() - 1 ==> matches!(items[i], $Good(_)))
                    && exists<iter: S::IntoIter, after: S::IntoIter>
                        S::into_iter.postcondition((source,), iter) && iter.produces(items, after),
            })]
            fn from_iter<S: IntoIterator<Item = $Item>>(source: S) -> Self;
        }
    )+};
}

fallible! {
    [] Option<A> => Option<C>, Some, |last, _outcome| (last == None);
    [E] Result<A, E> => Result<C, E>, Ok, |last, outcome| (match outcome { Err(error) => last == Err(error), Ok(_) => false });
}
