//! `HashSet` and `BTreeSet`, which differ in the order in which they list their members.

use super::{ascending, unordered};
use creusot_std::logic::{FSet, Mapping};
use std::borrow::Borrow;
use std::clone::ExactlyCloned;
use std::fmt::Debug;
use std::hash::{BuildHasher, Hash, RandomState};
use std::iter::iterates;
use std::marker::PhantomData;
use std::ops::function::{can_return, dropped};

#[opaque]
#[trusted(positive(T))]
pub struct HashSet<T, S = RandomState>(PhantomData<(T, S)>);

#[opaque]
#[trusted(positive(T))]
pub struct BTreeSet<T>(PhantomData<T>);

/// Whether `items` lists each member of `set` once.
#[logic(open, inline)]
fn lists<T: DeepModel>(items: Seq<T>, set: FSet<T::DeepModelTy>) -> bool {
    pearlite! {
        items.len() == set.len() && exists<position: Mapping<T::DeepModelTy, Int>>
            (forall<i> #[trigger(items[i])] 0 <= i && i < items.len() ==>
                position[items[i].deep_model()] == i && set.contains(items[i].deep_model()))
            && forall<x: T::DeepModelTy> #[trigger(set.contains(x))] set.contains(x) ==>
                0 <= position[x] && position[x] < items.len() && items[position[x]].deep_model() == x
    }
}

#[logic(open)]
#[variant(items.len())]
fn inserted<T: DeepModel>(set: FSet<T::DeepModelTy>, items: Seq<T>) -> FSet<T::DeepModelTy> {
    if items.len() == 0 { set } else { inserted(set, items.pop_back()).insert(items[items.len() - 1].deep_model()) }
}

/// Whether `set` is `before` with each of `items` inserted.
#[logic(open, inline)]
pub(super) fn inserts<T: DeepModel>(before: FSet<T::DeepModelTy>, items: Seq<T>, set: FSet<T::DeepModelTy>) -> bool {
    pearlite! {
        set == inserted(before, items) && set.len() <= before.len() + items.len() && exists<position: Mapping<T::DeepModelTy, Int>>
            (forall<i> #[trigger(items[i])] 0 <= i && i < items.len() ==> set.contains(items[i].deep_model()))
            && forall<x: T::DeepModelTy> #[trigger(set.contains(x))] #[trigger(before.contains(x))]
                set.contains(x) == (before.contains(x)
                    || 0 <= position[x] && position[x] < items.len() && items[position[x]].deep_model() == x)
    }
}

/// Whether `found` is the member whose deep model is `model`, if there is one.
#[logic(open, inline)]
fn is_member<T: DeepModel>(set: FSet<T::DeepModelTy>, model: T::DeepModelTy, found: Option<T>) -> bool {
    match found {
        Some(member) => set.contains(model) && member.deep_model() == model,
        None => !set.contains(model),
    }
}

/// An operator makes a new set of clones. A B-tree does not sort them again, so they have to equal their originals.
macro_rules! operator {
    ($Op:ident $op:ident [$($generics:tt)*] $Set:ty, [$($Model:tt)+], |$a:ident, $b:ident| $members:expr) => {
        impl<$($generics)*> std::ops::$Op<&$Set> for &$Set {
            type Output = $Set;

            #[spec_where(T: ExactlyCloned + $($Model)+)]
            #[requires(true)]
            #[ensures({ let ($a, $b) = (self@, other@); result@ == $members })]
            fn $op(self, other: &$Set) -> $Set;
        }
    };
}

/// `$Key` is what the set needs of a member, `$Model` what the contracts need, and `$precedes` the order of iteration.
/// The module `$types` has its iterators.
macro_rules! set {
    ([$($S:ident)?] $Set:ty, [$($Key:tt)+], [$($Model:tt)+], $precedes:ident, $types:ident $(, $Order:ident)?) => {
        impl<T: DeepModel, $($S)?> View for $Set {
            type ViewTy = FSet<T::DeepModelTy>;

            #[logic]
            #[ensures(result.len() <= usize::MAX@)]
            fn view(self) -> Self::ViewTy;
        }

        impl<T, $($S)?> $Set {
            #[logic(open, inline)]
            pub(super) fn is_listing<U>(items: Seq<U>, set: FSet<T::DeepModelTy>) -> bool
            where
                T: $($Model)+,
                U: DeepModel<DeepModelTy = T::DeepModelTy>,
            {
                pearlite! {
                    lists(items, set) && forall<i, j> #[trigger(items[i], items[j])]
                        0 <= i && i < j && j < items.len() ==> $precedes(items[i].deep_model(), items[j].deep_model())
                }
            }

            #[check(ghost)]
            #[spec_where(T: DeepModel)]
            #[ensures(result@ == self@.len())]
            pub fn len(&self) -> usize;

            #[check(ghost)]
            #[spec_where(T: DeepModel)]
            #[ensures(result == self@.is_empty())]
            pub fn is_empty(&self) -> bool;

            #[spec_where(T: DeepModel)]
            #[ensures((^self)@ == FSet::empty())]
            pub fn clear(&mut self);

            #[spec_where(T: $($Model)+)]
            #[ensures(result == !self@.contains(value.deep_model()) && (^self)@ == self@.insert(value.deep_model()))]
            pub fn insert(&mut self, value: T) -> bool where T: $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+, Q: DeepModel<DeepModelTy = T::DeepModelTy>)]
            #[ensures(result == self@.contains(value.deep_model()))]
            pub fn contains<Q: ?Sized + $($Key)+>(&self, value: &Q) -> bool
            where T: Borrow<Q> + $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+, Q: DeepModel<DeepModelTy = T::DeepModelTy>)]
            #[ensures(result == self@.contains(value.deep_model()) && (^self)@ == self@.remove(value.deep_model()))]
            pub fn remove<Q: ?Sized + $($Key)+>(&mut self, value: &Q) -> bool
            where T: Borrow<Q> + $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+, Q: DeepModel<DeepModelTy = T::DeepModelTy>)]
            #[ensures(is_member(self@, value.deep_model(), result))]
            pub fn get<Q: ?Sized + $($Key)+>(&self, value: &Q) -> Option<&T>
            where T: Borrow<Q> + $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+, Q: DeepModel<DeepModelTy = T::DeepModelTy>)]
            #[ensures(is_member(self@, value.deep_model(), result) && (^self)@ == self@.remove(value.deep_model()))]
            pub fn take<Q: ?Sized + $($Key)+>(&mut self, value: &Q) -> Option<T>
            where T: Borrow<Q> + $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+)]
            #[ensures(is_member(self@, value.deep_model(), result) && (^self)@ == self@.insert(value.deep_model()))]
            pub fn replace(&mut self, value: T) -> Option<T> where T: $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+)]
            #[requires(forall<state: F, member: &T> self@.contains(member.deep_model()) && inv((state, member))
                && keep.hist_inv(state) ==> state.precondition((member,)))]
            #[ensures((^self)@.len() <= self@.len() && dropped::<(&T,), F>(keep))]
            #[ensures(forall<x: T::DeepModelTy> #[trigger((^self)@.contains(x))] #[trigger(self@.contains(x))] if self@.contains(x) {
                exists<member: &T> member.deep_model() == x && can_return(keep, (member,), (^self)@.contains(x))
            } else {
                !(^self)@.contains(x)
            })]
            pub fn retain<F: FnMut(&T) -> bool>(&mut self, keep: F) where $(T: $Order)?;

            #[spec_where(T: $($Model)+)]
            #[ensures(result@ == self@.difference(other@).union(other@.difference(self@)) && Self::is_listing(result.0@, result@))]
            pub fn symmetric_difference<'a>(&'a self, other: &'a Self) -> super::$types::SymmetricDifference<'a, T, $($S)?>
            where T: $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+)]
            #[ensures(result == self@.is_subset(other@))]
            pub fn is_subset(&self, other: &Self) -> bool where T: $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+)]
            #[ensures(result == other@.is_subset(self@))]
            pub fn is_superset(&self, other: &Self) -> bool where T: $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+)]
            #[ensures(result == self@.disjoint(other@))]
            pub fn is_disjoint(&self, other: &Self) -> bool where T: $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+)]
            #[ensures(result@ == self@ && Self::is_listing(result.0@, self@))]
            pub fn iter(&self) -> super::$types::Iter<'_, T>;

            #[spec_where(T: $($Model)+)]
            #[ensures(result@ == self@.intersection(other@) && Self::is_listing(result.0@, self@.intersection(other@)))]
            pub fn intersection<'a>(&'a self, other: &'a Self) -> super::$types::Intersection<'a, T, $($S)?>
            where T: $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+)]
            #[ensures(result@ == self@.difference(other@) && Self::is_listing(result.0@, self@.difference(other@)))]
            pub fn difference<'a>(&'a self, other: &'a Self) -> super::$types::Difference<'a, T, $($S)?>
            where T: $($Key)+, $($S: BuildHasher)?;

            #[spec_where(T: $($Model)+)]
            #[ensures(result@ == self@.union(other@) && Self::is_listing(result.0@, self@.union(other@)))]
            pub fn union<'a>(&'a self, other: &'a Self) -> super::$types::Union<'a, T, $($S)?>
            where T: $($Key)+, $($S: BuildHasher)?;
        }

        impl<T, $($S: Default)?> Default for $Set {
            #[spec_where(T: DeepModel)]
            #[ensures(result@ == FSet::empty())]
            fn default() -> Self;
        }

        impl<T: Clone, $($S: Clone)?> Clone for $Set {
            #[spec_where(T: DeepModel)]
            #[ensures((forall<a: T, b: T> T::clone.postcondition((&a,), b) ==> a.deep_model() == b.deep_model())
                ==> result@ == self@)]
            fn clone(&self) -> Self;
        }

        impl<T: $($Key)+, $($S: BuildHasher)?> PartialEq for $Set {
            #[spec_where(T: $($Model)+)]
            #[ensures(result == (self@ == other@))]
            fn eq(&self, other: &Self) -> bool;
        }

        impl<T: $($Key)+, $($S: BuildHasher)?> Eq for $Set {}
        impl<T: Debug, $($S)?> Debug for $Set {}

        operator!(BitAnd bitand [T: Clone + $($Key)+, $($S: BuildHasher + Default)?] $Set, [$($Model)+], |a, b| a.intersection(b));
        operator!(BitOr bitor [T: Clone + $($Key)+, $($S: BuildHasher + Default)?] $Set, [$($Model)+], |a, b| a.union(b));
        operator!(Sub sub [T: Clone + $($Key)+, $($S: BuildHasher + Default)?] $Set, [$($Model)+], |a, b| a.difference(b));
        operator!(BitXor bitxor [T: Clone + $($Key)+, $($S: BuildHasher + Default)?] $Set, [$($Model)+],
            |a, b| a.difference(b).union(b.difference(a)));

        impl<T: $($Key)+, $($S: BuildHasher + Default)?> FromIterator<T> for $Set {
            #[spec_where(T: $($Model)+, I::IntoIter: IteratorSpec)]
            #[ensures(exists<items: Seq<T>> iterates(source, items) && inserts(FSet::empty(), items, result@))]
            fn from_iter<I: IntoIterator<Item = T>>(source: I) -> Self;
        }

        impl<T: $($Key)+, $($S: BuildHasher)?> Extend<T> for $Set {
            #[spec_where(T: $($Model)+, I::IntoIter: IteratorSpec)]
            #[ensures(exists<items: Seq<T>> iterates(source, items) && inserts(self@, items, (^self)@))]
            fn extend<I: IntoIterator<Item = T>>(&mut self, source: I);
        }

        impl<T, $($S)?> IntoIterator for $Set {
            type Item = T;
            type IntoIter = super::$types::IntoIter<T>;

            #[spec_where(T: $($Model)+)]
            #[ensures(result@ == self@ && Self::is_listing(result.0@, self@))]
            fn into_iter(self) -> super::$types::IntoIter<T>;
        }

        impl<'a, T, $($S)?> IntoIterator for &'a $Set {
            type Item = &'a T;
            type IntoIter = super::$types::Iter<'a, T>;

            #[spec_where(T: $($Model)+)]
            #[ensures(result@ == self@ && <$Set>::is_listing(result.0@, self@))]
            fn into_iter(self) -> super::$types::Iter<'a, T>;
        }
    };
}

set!([S] HashSet<T, S>, [Eq + Hash], [DeepModel], unordered, hash_set);
set!([] BTreeSet<T>, [Ord], [DeepModel<DeepModelTy: OrdLogic>], ascending, btree_set, Ord);

impl<T> HashSet<T> {
    #[spec_where(T: DeepModel)]
    #[ensures(result@ == FSet::empty())]
    pub fn new() -> Self;

    #[spec_where(T: DeepModel)]
    #[ensures(result@ == FSet::empty())]
    pub fn with_capacity(capacity: usize) -> Self;
}

impl<T> BTreeSet<T> {
    #[check(ghost)]
    #[spec_where(T: DeepModel)]
    #[ensures(result@ == FSet::empty())]
    pub const fn new() -> Self;
}

impl<T: Eq + Hash, const N: usize> From<[T; N]> for HashSet<T> {
    #[spec_where(T: DeepModel)]
    #[ensures(inserts(FSet::empty(), items@, result@))]
    fn from(items: [T; N]) -> Self;
}

impl<T: Ord, const N: usize> From<[T; N]> for BTreeSet<T> {
    #[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(inserts(FSet::empty(), items@, result@))]
    fn from(items: [T; N]) -> Self;
}

impl<T, S> HashSet<T, S> {
    #[spec_where(T: DeepModel)]
    #[ensures(result@ == FSet::empty())]
    pub const fn with_hasher(hasher: S) -> Self;

    #[spec_where(T: DeepModel)]
    #[ensures(result@ == FSet::empty())]
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self;

    #[spec_where(T: DeepModel)]
    #[ensures(result@ >= self@.len())]
    pub fn capacity(&self) -> usize;

    pub fn hasher(&self) -> &S;

    /// The table is empty from this call on, even if the `Drain` is leaked.
    #[spec_where(T: DeepModel)]
    #[ensures((^self)@ == FSet::empty() && Self::is_listing(result.0@, self@))]
    pub fn drain(&mut self) -> super::hash_set::Drain<'_, T>;
}

super::reserving!([T: Eq + Hash, S: BuildHasher] HashSet<T, S>: reserve shrink_to, try_reserve, shrink_to_fit);
