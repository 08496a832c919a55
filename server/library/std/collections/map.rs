//! `HashMap` and `BTreeMap`, which differ in the order in which they list their entries.

use super::map_iter::{inserts, lists, pointees};
use super::{ascending, unordered};
use creusot_std::logic::FMap;
use creusot_std::logic::fmap::{lends_value, lends_values};
use std::borrow::Borrow;
use std::fmt::Debug;
use std::hash::{BuildHasher, Hash, RandomState};
use std::iter::iterates;
use std::marker::PhantomData;
use std::ops::Index;
use std::ops::function::{can_return, dropped};

#[opaque]
#[trusted(positive(K, V))]
pub struct HashMap<K, V, S = RandomState>(PhantomData<(K, V, S)>);

#[opaque]
#[trusted(positive(K, V))]
pub struct BTreeMap<K, V>(PhantomData<(K, V)>);

/// `$Key` is what the map needs of a key, `$Model` what the contracts need, and `$precedes` the order of iteration.
/// The module `$types` has its entries and iterators.
macro_rules! map {
    ([$($S:ident)?] $Map:ty, [$($Key:tt)+], [$($Model:tt)+], $precedes:ident, $types:ident $(, $Order:ident)?) => {
        impl<K: DeepModel, V, $($S)?> View for $Map {
            type ViewTy = FMap<K::DeepModelTy, V>;

            #[logic]
            #[ensures(result.len() <= usize::MAX@)]
            fn view(self) -> Self::ViewTy;
        }

        impl<K: DeepModel, V, $($S)?> Invariant for $Map {
            #[logic(open, prophetic, inline)]
            fn invariant(self) -> bool {
                pearlite! { forall<key: K::DeepModelTy> #[trigger(self@.get(key))] inv(self@.get(key)) }
            }
        }

        impl<K: DeepModel, V, $($S)?> Resolve for $Map {
            #[logic(open, prophetic, inline)]
            fn resolve(self) -> bool {
                pearlite! { forall<key: K::DeepModelTy> #[trigger(self@.get(key))] resolve(self@.get(key)) }
            }
        }

        impl<K, V, $($S)?> $Map {
            #[logic(open, inline)]
            pub(super) fn is_listing<L: DeepModel<DeepModelTy = K::DeepModelTy>, W>(
                entries: Seq<(L, W)>,
                map: FMap<K::DeepModelTy, W>,
            ) -> bool where K: $($Model)+ {
                pearlite! {
                    lists(entries, map) && forall<i, j> #[trigger(entries[i], entries[j])]
                        0 <= i && i < j && j < entries.len()
                            ==> $precedes(entries[i].0.deep_model(), entries[j].0.deep_model())
                }
            }

            #[check(ghost)]
            #[spec_where(K: DeepModel)]
            #[ensures(result@ == self@.len())]
            pub fn len(&self) -> usize;

            #[check(ghost)]
            #[spec_where(K: DeepModel)]
            #[ensures(result == self@.is_empty())]
            pub fn is_empty(&self) -> bool;

            #[spec_where(K: DeepModel)]
            #[ensures((^self)@ == FMap::empty() && resolve(*self))]
            pub fn clear(&mut self);

            #[spec_where(K: $($Model)+)]
            #[ensures(result == self@.get(key.deep_model()) && (^self)@ == self@.insert(key.deep_model(), value))]
            pub fn insert(&mut self, key: K, value: V) -> Option<V> where K: $($Key)+, $($S: BuildHasher)?;

            #[spec_where(K: $($Model)+, Q: DeepModel<DeepModelTy = K::DeepModelTy>)]
            #[ensures(self@.get(key.deep_model()) == match result { Some(value) => Some(*value), None => None })]
            pub fn get<Q: ?Sized + $($Key)+>(&self, key: &Q) -> Option<&V>
            where K: Borrow<Q> + $($Key)+, $($S: BuildHasher)?;

            #[spec_where(K: $($Model)+, Q: DeepModel<DeepModelTy = K::DeepModelTy>)]
            #[ensures(lends_value(self@, (^self)@, key.deep_model(), result))]
            pub fn get_mut<Q: ?Sized + $($Key)+>(&mut self, key: &Q) -> Option<&mut V>
            where K: Borrow<Q> + $($Key)+, $($S: BuildHasher)?;

            #[spec_where(K: $($Model)+, Q: DeepModel<DeepModelTy = K::DeepModelTy>)]
            #[ensures(result == self@.contains(key.deep_model()))]
            pub fn contains_key<Q: ?Sized + $($Key)+>(&self, key: &Q) -> bool
            where K: Borrow<Q> + $($Key)+, $($S: BuildHasher)?;

            #[spec_where(K: $($Model)+, Q: DeepModel<DeepModelTy = K::DeepModelTy>)]
            #[ensures(result == self@.get(key.deep_model()) && (^self)@ == self@.remove(key.deep_model()))]
            pub fn remove<Q: ?Sized + $($Key)+>(&mut self, key: &Q) -> Option<V>
            where K: Borrow<Q> + $($Key)+, $($S: BuildHasher)?;

            #[spec_where(K: $($Model)+, Q: DeepModel<DeepModelTy = K::DeepModelTy>)]
            #[ensures(match result {
                Some((own, value)) => own.deep_model() == key.deep_model() && self@.get(key.deep_model()) == Some(*value),
                None => !self@.contains(key.deep_model()),
            })]
            pub fn get_key_value<Q: ?Sized + $($Key)+>(&self, key: &Q) -> Option<(&K, &V)>
            where K: Borrow<Q> + $($Key)+, $($S: BuildHasher)?;

            #[spec_where(K: $($Model)+, Q: DeepModel<DeepModelTy = K::DeepModelTy>)]
            #[ensures((^self)@ == self@.remove(key.deep_model()) && match result {
                Some((own, value)) => own.deep_model() == key.deep_model() && self@.get(key.deep_model()) == Some(value),
                None => !self@.contains(key.deep_model()),
            })]
            pub fn remove_entry<Q: ?Sized + $($Key)+>(&mut self, key: &Q) -> Option<(K, V)>
            where K: Borrow<Q> + $($Key)+, $($S: BuildHasher)?;

            #[spec_where(K: $($Model)+)]
            #[ensures(exists<entries: Seq<(K, V)>> Self::is_listing(entries, self@) && result.0@.len() == entries.len()
                && forall<i> #[trigger(entries[i])] #[trigger(result.0@[i])]
                    0 <= i && i < entries.len() ==> result.0@[i] == entries[i].0)]
            pub fn into_keys(self) -> super::$types::IntoKeys<K, V>;

            #[spec_where(K: $($Model)+)]
            #[ensures(exists<entries: Seq<(K, V)>> Self::is_listing(entries, self@) && result.0@.len() == entries.len()
                && forall<i> #[trigger(entries[i])] #[trigger(result.0@[i])]
                    0 <= i && i < entries.len() ==> result.0@[i] == entries[i].1)]
            pub fn into_values(self) -> super::$types::IntoValues<K, V>;

            #[spec_where(K: $($Model)+)]
            #[requires(forall<state: F, key: &K, value: &mut V> self@.get(key.deep_model()) == Some(*value)
                && inv((state, key, value)) && keep.hist_inv(state) ==> state.precondition((key, value)))]
            #[ensures((^self)@.len() <= self@.len() && dropped::<(&K, &mut V), F>(keep))]
            #[ensures(forall<model: K::DeepModelTy> #[trigger((^self)@.get(model))] match self@.get(model) {
                Some(before) => exists<key: &K, value: &mut V> key.deep_model() == model && *value == before
                    && can_return(keep, (key, value), (^self)@.contains(model))
                    && ((^self)@.contains(model) ==> (^self)@.get(model) == Some(^value)),
                None => !(^self)@.contains(model),
            })]
            pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, keep: F) where $(K: $Order)?;

            #[spec_where(K: $($Model)+)]
            #[ensures(result.is_for(key.deep_model()) && *result.slot() == self@.get(key.deep_model()))]
            #[ensures((^self)@ == match ^result.slot() {
                Some(value) => self@.insert(key.deep_model(), value),
                None => self@.remove(key.deep_model()),
            })]
            pub fn entry(&mut self, key: K) -> super::$types::Entry<'_, K, V> where K: $($Key)+, $($S: BuildHasher)?;

            #[spec_where(K: $($Model)+)]
            #[ensures(result@ == self@ && Self::is_listing(pointees(result.0@), self@))]
            pub fn iter(&self) -> super::$types::Iter<'_, K, V>;

            #[spec_where(K: $($Model)+)]
            #[ensures(lends_values(self@, (^self)@, result@) && Self::is_listing(result.0@, result@))]
            pub fn iter_mut(&mut self) -> super::$types::IterMut<'_, K, V>;

            #[spec_where(K: $($Model)+)]
            #[ensures(exists<entries: Seq<(K, V)>> Self::is_listing(entries, self@) && result.0@.len() == entries.len()
                && forall<i> #[trigger(entries[i])] #[trigger(result.0@[i])]
                    0 <= i && i < entries.len() ==> *result.0@[i] == entries[i].0)]
            pub fn keys(&self) -> super::$types::Keys<'_, K, V>;

            #[spec_where(K: $($Model)+)]
            #[ensures(exists<entries: Seq<(K, V)>> Self::is_listing(entries, self@) && result.0@.len() == entries.len()
                && forall<i> #[trigger(entries[i])] #[trigger(result.0@[i])]
                    0 <= i && i < entries.len() ==> *result.0@[i] == entries[i].1)]
            pub fn values(&self) -> super::$types::Values<'_, K, V>;

            #[spec_where(K: $($Model)+)]
            #[ensures(exists<entries: Seq<(K, &mut V)>, parts: FMap<K::DeepModelTy, &mut V>>
                lends_values(self@, (^self)@, parts) && Self::is_listing(entries, parts)
                    && result.0@.len() == entries.len()
                    && forall<i> #[trigger(entries[i])] #[trigger(result.0@[i])]
                        0 <= i && i < entries.len() ==> result.0@[i] == entries[i].1)]
            pub fn values_mut(&mut self) -> super::$types::ValuesMut<'_, K, V>;
        }

        impl<K: Borrow<Q> + $($Key)+, Q: ?Sized + $($Key)+, V, $($S: BuildHasher)?> Index<&Q> for $Map {
            type Output = V;

            #[spec_where(K: $($Model)+, Q: DeepModel<DeepModelTy = K::DeepModelTy>)]
            #[fails_as("bounds", "the map may lack this key")]
            #[requires(self@.contains(key.deep_model()))]
            #[ensures(self@.get(key.deep_model()) == Some(*result))]
            fn index(&self, key: &Q) -> &V;
        }

        impl<K, V, $($S: Default)?> Default for $Map {
            #[spec_where(K: DeepModel)]
            #[ensures(result@ == FMap::empty())]
            fn default() -> Self;
        }

        /// A clone of a key need not equal it, so the keys of the clone are known only when every clone does.
        impl<K: Clone, V: Clone, $($S: Clone)?> Clone for $Map {
            #[spec_where(K: DeepModel)]
            #[ensures((forall<a: K, b: K> K::clone.postcondition((&a,), b) ==> a.deep_model() == b.deep_model()) ==>
                result@.len() == self@.len()
                    && forall<key: K::DeepModelTy> #[trigger(result@.get(key))] #[trigger(self@.get(key))]
                    Option::<V>::clone.postcondition((&self@.get(key),), result@.get(key)))]
            fn clone(&self) -> Self;
        }

        impl<K: $($Key)+, V: PartialEq, $($S: BuildHasher)?> PartialEq for $Map {
            #[spec_where(K: $($Model)+, V: DeepModel)]
            #[ensures(result == forall<key: K::DeepModelTy> #[trigger(self@.get(key))] #[trigger(other@.get(key))]
                self@.get(key).deep_model() == other@.get(key).deep_model())]
            fn eq(&self, other: &Self) -> bool;
        }

        impl<K: $($Key)+, V: Eq, $($S: BuildHasher)?> Eq for $Map {}
        impl<K: Debug, V: Debug, $($S)?> Debug for $Map {}

        impl<K: $($Key)+, V, $($S: BuildHasher + Default)?> FromIterator<(K, V)> for $Map {
            #[spec_where(K: $($Model)+, I::IntoIter: IteratorSpec)]
            #[ensures(exists<entries: Seq<(K, V)>> iterates(source, entries)
                && inserts(FMap::empty(), entries, result@))]
            fn from_iter<I: IntoIterator<Item = (K, V)>>(source: I) -> Self;
        }

        impl<K: $($Key)+, V, $($S: BuildHasher)?> Extend<(K, V)> for $Map {
            #[spec_where(K: $($Model)+, I::IntoIter: IteratorSpec)]
            #[ensures(exists<entries: Seq<(K, V)>> iterates(source, entries) && inserts(self@, entries, (^self)@))]
            fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, source: I);
        }

        impl<K, V, $($S)?> IntoIterator for $Map {
            type Item = (K, V);
            type IntoIter = super::$types::IntoIter<K, V>;

            #[spec_where(K: $($Model)+)]
            #[ensures(result@ == self@ && Self::is_listing(result.0@, self@))]
            fn into_iter(self) -> super::$types::IntoIter<K, V>;
        }

        impl<'a, K, V, $($S)?> IntoIterator for &'a $Map {
            type Item = (&'a K, &'a V);
            type IntoIter = super::$types::Iter<'a, K, V>;

            #[spec_where(K: $($Model)+)]
            #[ensures(result@ == self@ && <$Map>::is_listing(pointees(result.0@), self@))]
            fn into_iter(self) -> super::$types::Iter<'a, K, V>;
        }

        impl<'a, K, V, $($S)?> IntoIterator for &'a mut $Map {
            type Item = (&'a K, &'a mut V);
            type IntoIter = super::$types::IterMut<'a, K, V>;

            #[spec_where(K: $($Model)+)]
            #[ensures(lends_values(self@, (^self)@, result@) && <$Map>::is_listing(result.0@, result@))]
            fn into_iter(self) -> super::$types::IterMut<'a, K, V>;
        }
    };
}

map!([S] HashMap<K, V, S>, [Eq + Hash], [DeepModel], unordered, hash_map);
map!([] BTreeMap<K, V>, [Ord], [DeepModel<DeepModelTy: OrdLogic>], ascending, btree_map, Ord);

impl<K, V> HashMap<K, V> {
    #[spec_where(K: DeepModel)]
    #[ensures(result@ == FMap::empty())]
    pub fn new() -> Self;

    #[spec_where(K: DeepModel)]
    #[ensures(result@ == FMap::empty())]
    pub fn with_capacity(capacity: usize) -> Self;
}

impl<K: Eq + Hash, V, const N: usize> From<[(K, V); N]> for HashMap<K, V> {
    #[spec_where(K: DeepModel)]
    #[ensures(inserts(FMap::empty(), entries@, result@))]
    fn from(entries: [(K, V); N]) -> Self;
}

impl<K: Ord, V, const N: usize> From<[(K, V); N]> for BTreeMap<K, V> {
    #[spec_where(K: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(inserts(FMap::empty(), entries@, result@))]
    fn from(entries: [(K, V); N]) -> Self;
}

impl<K, V> BTreeMap<K, V> {
    #[check(ghost)]
    #[spec_where(K: DeepModel)]
    #[ensures(result@ == FMap::empty())]
    pub const fn new() -> Self;

    #[spec_where(K: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(match result {
        Some((key, value)) => is_first(self@, key.deep_model(), *value),
        None => self@.is_empty(),
    })]
    pub fn first_key_value(&self) -> Option<(&K, &V)> where K: Ord;

    #[spec_where(K: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(match result {
        Some((key, value)) => is_last(self@, key.deep_model(), *value),
        None => self@.is_empty(),
    })]
    pub fn last_key_value(&self) -> Option<(&K, &V)> where K: Ord;

    #[spec_where(K: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(match result {
        Some((key, value)) => is_first(self@, key.deep_model(), value) && (^self)@ == self@.remove(key.deep_model()),
        None => self@.is_empty() && (^self)@ == self@,
    })]
    pub fn pop_first(&mut self) -> Option<(K, V)> where K: Ord;

    #[spec_where(K: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(match result {
        Some((key, value)) => is_last(self@, key.deep_model(), value) && (^self)@ == self@.remove(key.deep_model()),
        None => self@.is_empty() && (^self)@ == self@,
    })]
    pub fn pop_last(&mut self) -> Option<(K, V)> where K: Ord;
}

#[logic(open, inline)]
fn is_first<K: OrdLogic, V>(map: FMap<K, V>, key: K, value: V) -> bool {
    pearlite! {
        map.get(key) == Some(value) && forall<other: K> #[trigger(map.get(other))] map.contains(other) ==> key <= other
    }
}

#[logic(open, inline)]
fn is_last<K: OrdLogic, V>(map: FMap<K, V>, key: K, value: V) -> bool {
    pearlite! {
        map.get(key) == Some(value) && forall<other: K> #[trigger(map.get(other))] map.contains(other) ==> other <= key
    }
}

impl<K, V, S> HashMap<K, V, S> {
    #[spec_where(K: DeepModel)]
    #[ensures(result@ == FMap::empty())]
    pub const fn with_hasher(hasher: S) -> Self;

    #[spec_where(K: DeepModel)]
    #[ensures(result@ == FMap::empty())]
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self;

    #[spec_where(K: DeepModel)]
    #[ensures(result@ >= self@.len())]
    pub fn capacity(&self) -> usize;

    pub fn hasher(&self) -> &S;

    /// The table is empty from this call on, even if the `Drain` is leaked.
    #[spec_where(K: DeepModel)]
    #[ensures((^self)@ == FMap::empty() && Self::is_listing(result.0@, self@))]
    pub fn drain(&mut self) -> super::hash_map::Drain<'_, K, V>;
}

super::reserving!([K: Eq + Hash, V, S: BuildHasher] HashMap<K, V, S>: reserve shrink_to, try_reserve, shrink_to_fit);
