//! Sorting and searching slices.
//!
//! A sort may panic when the order is not total. So it needs `OrdLogic`, or a comparator that is shown to be one.

use creusot_std::model::deep_models;
use std::cmp::Ordering;
use std::ops::function::{accepts_each, can_return, dropped};

impl<T> [T] {
    #[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
    #[requires(true)]
    #[ensures((^self)@.permutation_of(self@) && is_ascending((^self)@))]
    pub fn sort(&mut self) where T: Ord;

    #[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
    #[requires(true)]
    #[ensures((^self)@.permutation_of(self@) && is_ascending((^self)@))]
    pub fn sort_unstable(&mut self) where T: Ord;

    #[requires(is_comparator(compare, self@))]
    #[ensures((^self)@.permutation_of(self@) && is_sorted_by(compare, (^self)@) && dropped::<(&T, &T), F>(compare))]
    pub fn sort_by<F: FnMut(&T, &T) -> Ordering>(&mut self, compare: F);

    #[requires(is_comparator(compare, self@))]
    #[ensures((^self)@.permutation_of(self@) && is_sorted_by(compare, (^self)@) && dropped::<(&T, &T), F>(compare))]
    pub fn sort_unstable_by<F: FnMut(&T, &T) -> Ordering>(&mut self, compare: F);

    #[spec_where(K: DeepModel<DeepModelTy: OrdLogic>)]
    #[requires(is_key(key, self@))]
    #[ensures((^self)@.permutation_of(self@) && is_sorted_by_key(key, (^self)@) && dropped::<(&T,), F>(key))]
    pub fn sort_by_key<K: Ord, F: FnMut(&T) -> K>(&mut self, key: F);

    #[spec_where(K: DeepModel<DeepModelTy: OrdLogic>)]
    #[requires(is_key(key, self@))]
    #[ensures((^self)@.permutation_of(self@) && is_sorted_by_key(key, (^self)@) && dropped::<(&T,), F>(key))]
    pub fn sort_unstable_by_key<K: Ord, F: FnMut(&T) -> K>(&mut self, key: F);

    #[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(result == self.deep_model().sorted())]
    pub fn is_sorted(&self) -> bool where T: PartialOrd;

    /// On a slice that is not sorted, it may miss the value.
    #[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(match result {
        Ok(at) => at@ < self@.len() && self.deep_model()[at@] == value.deep_model(),
        Err(at) => at@ <= self@.len() && (self.deep_model().sorted() ==> forall<i> #[trigger(self@[i])]
            0 <= i && i < self@.len() ==> if i < at@ {
                self@[i].deep_model() < value.deep_model()
            } else {
                value.deep_model() < self@[i].deep_model()
            }),
    })]
    pub fn binary_search(&self, value: &T) -> Result<usize, usize> where T: Ord;

    /// When the verdicts of `compare` ascend, the result is right.
    #[requires(accepts_each(compare, self.to_ref_seq()))]
    #[ensures(dropped::<(&'a T,), F>(compare))]
    #[ensures(match result {
        Ok(at) => at@ < self@.len() && can_return(compare, (&self@[at@],), Ordering::Equal),
        Err(at) => at@ <= self@.len() && (verdicts_ascend(compare, self@) ==>
            (at@ > 0 ==> can_return(compare, (&self@[at@ - 1],), Ordering::Less))
                && (at@ < self@.len() ==> can_return(compare, (&self@[at@],), Ordering::Greater))),
    })]
    pub fn binary_search_by<'a, F: FnMut(&'a T) -> Ordering>(&'a self, compare: F) -> Result<usize, usize>;

    #[requires(accepts_each(key, self.to_ref_seq()))]
    #[ensures(match result { Ok(at) => at@ < self@.len(), Err(at) => at@ <= self@.len() })]
    #[ensures(finds_key(self@, *sought, key, result))]
    pub fn binary_search_by_key<'a, K: Ord, F: FnMut(&'a T) -> K>(&'a self, sought: &K, key: F) -> Result<usize, usize>;

    #[spec_where(K: DeepModel<DeepModelTy: OrdLogic>)]
    #[requires(is_key(key, self@))]
    #[ensures((^self)@.permutation_of(self@) && is_sorted_by_key(key, (^self)@) && dropped::<(&T,), F>(key))]
    pub fn sort_by_cached_key<K: Ord, F: FnMut(&T) -> K>(&mut self, key: F);

    #[requires(std::iter::accepts_all::<(&T, &T), F>(in_order))]
    #[ensures(if result {
        forall<i> 0 <= i && i < self@.len() - 1 ==> can_return(in_order, (&self@[i], &self@[i + 1]), true)
    } else {
        exists<i> 0 <= i && i < self@.len() - 1 && can_return(in_order, (&self@[i], &self@[i + 1]), false)
    })]
    pub fn is_sorted_by<'a, F: FnMut(&'a T, &'a T) -> bool>(&'a self, in_order: F) -> bool;

    /// When `test` holds of a prefix and of nothing after it, the result is the length of that prefix.
    #[requires(accepts_each(test, self.to_ref_seq()))]
    #[ensures(result@ <= self@.len() && dropped::<(&T,), P>(test))]
    #[ensures(is_partitioned(test, self@) ==> (result@ > 0 ==> can_return(test, (&self@[result@ - 1],), true))
        && (result@ < self@.len() ==> can_return(test, (&self@[result@],), false)))]
    pub fn partition_point<P: FnMut(&T) -> bool>(&self, test: P) -> usize;
}

#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(K: DeepModel<DeepModelTy: OrdLogic>)]
#[ensures(match outcome {
    Ok(at) => exists<found: K> can_return(key, (&items[at@],), found) && found.deep_model() == sought.deep_model(),
    Err(_) => true,
})]
fn finds_key<'a, T: 'a, K, F: FnMut(&'a T) -> K>(items: Seq<T>, sought: K, key: F, outcome: Result<usize, usize>) -> bool;

/// Whether the deep models are sorted. The second clause says it again in terms of the elements, for the solver.
#[logic(open, inline)]
pub(crate) fn is_ascending<T: DeepModel<DeepModelTy: OrdLogic>>(items: Seq<T>) -> bool {
    pearlite! {
        deep_models(items).sorted() && forall<i, j> #[trigger(items[i], items[j])]
            0 <= i && i <= j && j < items.len() ==> items[i].deep_model() <= items[j].deep_model()
    }
}

#[logic(open, prophetic, inline)]
fn verdicts_ascend<'a, T: 'a, F: FnMut(&'a T) -> Ordering>(compare: F, items: Seq<T>) -> bool {
    pearlite! {
        forall<i, j, a: Ordering, b: Ordering> 0 <= i && i <= j && j < items.len()
            && can_return(compare, (&items[i],), a) && can_return(compare, (&items[j],), b) ==> a.rank() <= b.rank()
    }
}

#[logic(open, prophetic, inline)]
fn is_partitioned<T, P: FnMut(&T) -> bool>(test: P, items: Seq<T>) -> bool {
    pearlite! {
        forall<i, j> 0 <= i && i <= j && j < items.len()
            ==> !(can_return(test, (&items[i],), false) && can_return(test, (&items[j],), true))
    }
}

#[logic]
#[builtin("is_total_cmp")]
fn is_total_cmp<F>() -> bool;

/// Whether `compare` may be called on any two of `items`, has a verdict on them, and is a total order of them.
#[logic(open, prophetic, inline)]
fn is_comparator<T, F: FnMut(&T, &T) -> Ordering>(compare: F, items: Seq<T>) -> bool {
    pearlite! {
        (forall<state: F, a: &T, b: &T> items.contains(*a) && items.contains(*b) && inv(state)
            && compare.hist_inv(state)
            ==> state.precondition((a, b)))
        && (is_total_cmp::<F>() || (forall<a: &T, b: &T> items.contains(*a) && items.contains(*b) ==>
            compare.postcondition_mut((a, b), compare, Ordering::Less)
                || compare.postcondition_mut((a, b), compare, Ordering::Equal)
                || compare.postcondition_mut((a, b), compare, Ordering::Greater))
        && (forall<a: &T, b: &T, ab: Ordering, ba: Ordering> items.contains(*a) && items.contains(*b)
            && can_return(compare, (a, b), ab) && can_return(compare, (b, a), ba) ==> ab.rank() == -ba.rank())
        && forall<a: &T, b: &T, c: &T, ab: Ordering, bc: Ordering, ac: Ordering>
            items.contains(*a) && items.contains(*b) && items.contains(*c)
                && can_return(compare, (a, b), ab) && can_return(compare, (b, c), bc) && can_return(compare, (a, c), ac)
                && ab.rank() <= 0 && bc.rank() <= 0 ==> ac.rank() == ab.rank().min(bc.rank()))
    }
}

/// Whether `compare` finds every two of `items` in order.
#[logic(open, prophetic, inline)]
fn is_sorted_by<T, F: FnMut(&T, &T) -> Ordering>(compare: F, items: Seq<T>) -> bool {
    pearlite! {
        forall<i, j> #[trigger(items[i], items[j])] 0 <= i && i < j && j < items.len()
            ==> exists<order: Ordering> order != Ordering::Greater && can_return(compare, (&items[i], &items[j]), order)
    }
}

/// Whether `key` may be called on any of `items`, and always gives it the same key.
#[logic(open, prophetic, inline)]
fn is_key<T, K: DeepModel, F: FnMut(&T) -> K>(key: F, items: Seq<T>) -> bool {
    pearlite! {
        accepts_each(key, items.to_refs()) && forall<i, a: K, b: K> 0 <= i && i < items.len()
            && can_return(key, (&items[i],), a) && can_return(key, (&items[i],), b) ==> a.deep_model() == b.deep_model()
    }
}

#[logic(open, prophetic, inline)]
fn is_sorted_by_key<T, K: DeepModel<DeepModelTy: OrdLogic>, F: FnMut(&T) -> K>(key: F, items: Seq<T>) -> bool {
    pearlite! {
        forall<i, j> #[trigger(items[i], items[j])] 0 <= i && i < j && j < items.len() ==> exists<a: K, b: K>
            can_return(key, (&items[i],), a) && can_return(key, (&items[j],), b) && a.deep_model() <= b.deep_model()
    }
}
