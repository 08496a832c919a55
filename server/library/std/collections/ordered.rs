//! What only the B-trees have: their ends, their ranges and splitting.

use super::map_iter::pointees;
use super::{BTreeMap, BTreeSet, btree_map, btree_set};
use creusot_std::logic::FSet;
use std::borrow::Borrow;
use std::ops::range::{RangeBoundsSpec, between};
use std::ops::{Bound, RangeBounds};

/// Whether a range does not end before it starts, nor exclude the same value at both ends.
#[logic(open, inline)]
fn is_proper<Q: DeepModel<DeepModelTy: OrdLogic> + ?Sized, R: RangeBoundsSpec<Q>>(range: R) -> bool {
    match (range.start_bound_logic().deep_model(), range.end_bound_logic().deep_model()) {
        (Bound::Excluded(start), Bound::Excluded(end)) => start < end,
        (Bound::Included(start) | Bound::Excluded(start), Bound::Included(end) | Bound::Excluded(end)) => start <= end,
        _ => true,
    }
}

#[logic(open, inline)]
fn covers<Q: DeepModel<DeepModelTy: OrdLogic> + ?Sized, R: RangeBoundsSpec<Q>>(range: R, key: Q::DeepModelTy) -> bool {
    between(range.start_bound_logic().deep_model(), key, range.end_bound_logic().deep_model())
}

/// Whether `member` is the greatest of `set`, or else the least.
#[logic(open, inline)]
fn is_end<T: OrdLogic>(set: FSet<T>, greatest: bool, member: T) -> bool {
    pearlite! {
        set.contains(member) && forall<other: T> #[trigger(set.contains(other))]
            set.contains(other) ==> if greatest { other <= member } else { member <= other }
    }
}

macro_rules! ends {
    ($($greatest:literal $peek:ident $pop:ident;)+) => {$(
        impl<T: Ord> BTreeSet<T> {
            #[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
            #[ensures(match result { Some(member) => is_end(self@, $greatest, member.deep_model()), None => self@.is_empty() })]
            pub fn $peek(&self) -> Option<&T>;

            #[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
            #[ensures(match result {
                Some(member) => is_end(self@, $greatest, member.deep_model()) && (^self)@ == self@.remove(member.deep_model()),
                None => self@.is_empty() && (^self)@ == self@,
            })]
            pub fn $pop(&mut self) -> Option<T>;
        }
    )+};
}

ends! {
    false first pop_first;
    true last pop_last;
}

impl<T: Ord> BTreeSet<T> {
    #[spec_where(T: DeepModel<DeepModelTy: OrdLogic>, Q: DeepModel<DeepModelTy = T::DeepModelTy>, R: RangeBoundsSpec<Q>)]
    #[fails_as("panic", "this range may end before it starts")]
    #[requires(is_proper::<Q, R>(range))]
    #[ensures(exists<all: Seq<&T>, start, end> Self::is_listing(all, self@)
        && 0 <= start && start <= end && end <= all.len() && result.0@ == all.subsequence(start, end)
        && forall<i> #[trigger(all[i])]
            0 <= i && i < all.len() ==> covers::<Q, R>(range, all[i].deep_model()) == (start <= i && i < end))]
    pub fn range<Q: Ord + ?Sized, R: RangeBounds<Q>>(&self, range: R) -> btree_set::Range<'_, T> where T: Borrow<Q>;

    #[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures((^self)@ == self@.union(other@) && (^other)@ == FSet::empty())]
    pub fn append(&mut self, other: &mut Self);

    #[spec_where(T: DeepModel<DeepModelTy: OrdLogic>, Q: DeepModel<DeepModelTy = T::DeepModelTy>)]
    #[ensures((^self)@.len() + result@.len() == self@.len())]
    #[ensures(forall<x: T::DeepModelTy> #[trigger(self@.contains(x))] #[trigger((^self)@.contains(x))] #[trigger(result@.contains(x))]
        (^self)@.contains(x) == (self@.contains(x) && x < at.deep_model())
            && result@.contains(x) == (self@.contains(x) && at.deep_model() <= x))]
    pub fn split_off<Q: Ord + ?Sized>(&mut self, at: &Q) -> Self where T: Borrow<Q>;
}

impl<K: Ord, V> BTreeMap<K, V> {
    #[spec_where(K: DeepModel<DeepModelTy: OrdLogic>, Q: DeepModel<DeepModelTy = K::DeepModelTy>, R: RangeBoundsSpec<Q>)]
    #[fails_as("panic", "this range may end before it starts")]
    #[requires(is_proper::<Q, R>(range))]
    #[ensures(exists<all: Seq<(K, V)>, start, end> Self::is_listing(all, self@)
        && 0 <= start && start <= end && end <= all.len() && pointees(result.0@) == all.subsequence(start, end)
        && forall<i> #[trigger(all[i])]
            0 <= i && i < all.len() ==> covers::<Q, R>(range, all[i].0.deep_model()) == (start <= i && i < end))]
    pub fn range<Q: Ord + ?Sized, R: RangeBounds<Q>>(&self, range: R) -> btree_map::Range<'_, K, V> where K: Borrow<Q>;

    #[spec_where(K: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures((^other)@.len() == 0 && (^self)@.len() <= self@.len() + other@.len())]
    #[ensures(forall<key: K::DeepModelTy> #[trigger((^self)@.get(key))]
        (^self)@.get(key) == if other@.contains(key) { other@.get(key) } else { self@.get(key) })]
    pub fn append(&mut self, other: &mut Self);

    #[spec_where(K: DeepModel<DeepModelTy: OrdLogic>, Q: DeepModel<DeepModelTy = K::DeepModelTy>)]
    #[ensures((^self)@.len() + result@.len() == self@.len())]
    #[ensures(forall<key: K::DeepModelTy> #[trigger((^self)@.get(key))] #[trigger(result@.get(key))]
        ((^self)@.get(key), result@.get(key)) == if key < at.deep_model() { (self@.get(key), None) } else { (None, self@.get(key)) })]
    pub fn split_off<Q: Ord + ?Sized>(&mut self, at: &Q) -> Self where K: Borrow<Q>;
}
