//! `FMap`: finite maps, in logic and as a container that ghost code owns.

use super::ops::IndexLogic;
use super::ra::RA;
use super::{FSet, Mapping};
use std::clone::exact_clone;
use std::ops::Index;

#[opaque]
#[trusted(positive(V))]
pub struct FMap<K, V>(std::marker::PhantomData<(K, V)>);

impl<K, V> FMap<K, V> {
    /// The entries. It has an inverse, and the solver proves two maps equal by comparing it.
    #[logic]
    #[ensures(Self::from_mapping(result) == self)]
    pub(crate) fn contents_logic(self) -> Mapping<K, Option<V>>;

    #[logic(open, inline)]
    pub fn to_mapping(self) -> Mapping<K, Option<V>> {
        self.contents_logic()
    }

    #[logic]
    fn from_mapping(entries: Mapping<K, Option<V>>) -> Self;

    #[logic(open, inline)]
    pub fn get(self, key: K) -> Option<V> {
        self.to_mapping().get(key)
    }

    #[logic(open, inline)]
    pub fn contains(self, key: K) -> bool {
        self.get(key) != None
    }

    #[logic(open, inline)]
    pub fn lookup(self, key: K) -> V {
        self.get(key).unwrap_logic()
    }

    #[logic]
    #[ensures(result >= 0)]
    #[ensures(if result == 0 { self == Self::empty() } else { self.contains(self.some_key()) })]
    pub fn len(self) -> Int;

    #[logic]
    fn some_key(self) -> K;

    #[logic]
    #[ensures(result.len() == 0 && forall<key: K> #[trigger(result.get(key))] result.get(key) == None)]
    pub fn empty() -> Self;

    #[logic(open, inline)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[logic(open, inline)]
    pub fn singleton(key: K, value: V) -> Self {
        Self::empty().insert(key, value)
    }

    #[logic]
    #[ensures(result.to_mapping() == self.to_mapping().set(key, Some(value)) && result.get(key) == Some(value))]
    #[ensures(result.len() == self.len() + if self.contains(key) { 0 } else { 1 })]
    pub fn insert(self, key: K, value: V) -> Self;

    #[logic]
    #[ensures(result.to_mapping() == self.to_mapping().set(key, None))]
    #[ensures(if self.contains(key) { result.len() == self.len() - 1 } else { result == self })]
    pub fn remove(self, key: K) -> Self;

    #[logic(open)]
    pub fn disjoint(self, other: Self) -> bool {
        pearlite! { forall<key: K> !(self.contains(key) && other.contains(key)) }
    }

    #[logic(open)]
    pub fn subset(self, other: Self) -> bool {
        pearlite! { forall<key: K> self.contains(key) ==> self.get(key) == other.get(key) }
    }

    #[logic(open)]
    #[ensures(result == (self == other))]
    pub fn ext_eq(self, other: Self) -> bool {
        pearlite! { forall<key: K> self.get(key) == other.get(key) }
    }

    #[logic]
    #[requires(self.disjoint(other))]
    #[ensures(forall<key: K> #[trigger(result.get(key))]
        result.get(key) == if self.contains(key) { self.get(key) } else { other.get(key) })]
    #[ensures(result.len() == self.len() + other.len())]
    pub fn union(self, other: Self) -> Self;

    /// The entries whose keys `other` lacks.
    #[logic]
    #[ensures(forall<key: K> #[trigger(result.get(key))]
        result.get(key) == if other.contains(key) { None } else { self.get(key) })]
    #[ensures(other.subset(self) ==> other.union(result) == self)]
    pub fn subtract(self, other: Self) -> Self;

    /// The entries of both, with `combine` for a key that they share.
    #[logic]
    #[ensures(forall<key: K> #[trigger(result.get(key))] result.get(key) == match (self.get(key), other.get(key)) {
        (Some(a), Some(b)) => Some(combine[(a, b)]),
        (a, b) => if a == None { b } else { a },
    })]
    pub fn merge(self, other: Self, combine: Mapping<(V, V), V>) -> Self;

    #[logic]
    #[ensures(forall<key: K> #[trigger(result.get(key))]
        result.get(key) == if self.contains(key) { Some(f[(key, self[key])]) } else { None })]
    #[ensures(result.len() == self.len())]
    pub fn map<W>(self, f: Mapping<(K, V), W>) -> FMap<K, W>;

    #[logic]
    #[ensures(forall<key: K> #[trigger(result.get(key))]
        result.get(key) == if keep[(key, self[key])] { self.get(key) } else { None })]
    pub fn filter(self, keep: Mapping<(K, V), bool>) -> Self;

    #[logic]
    #[ensures(forall<key: K> #[trigger(result.get(key))]
        result.get(key) == if self.contains(key) { f[(key, self[key])] } else { None })]
    pub fn filter_map<W>(self, f: Mapping<(K, V), Option<W>>) -> FMap<K, W>;

    #[logic]
    #[ensures(forall<key: K> #[trigger(result.contains(key))] #[trigger(self.get(key))]
        result.contains(key) == self.contains(key))]
    #[ensures(result.len() == self.len())]
    pub fn keys(self) -> FSet<K>;
}

impl<K, V: RA> FMap<K, V> {
    /// The two maps together, at the keys where they fit.
    #[logic]
    #[ensures(forall<key: K> #[trigger(result.get(key))] #[trigger(self.get(key))] #[trigger(other.get(key))]
        self.get(key).op(other.get(key)) == None || self.get(key).op(other.get(key)) == Some(result.get(key)))]
    pub fn total_op(self, other: Self) -> Self;

    #[logic]
    #[ensures(forall<key: K> #[trigger(result.get(key))] self.get(key).core() == Some(result.get(key)))]
    pub(super) fn cores(self) -> Self;
}

impl<K, V> IndexLogic<K> for FMap<K, V> {
    type Item = V;

    #[logic(open, inline)]
    fn index_logic(self, key: K) -> V {
        self.lookup(key)
    }
}

/// Whether `part` borrows the value of `key` in a map that goes from `before` to `after`, and is `None` without one.
#[logic(open, prophetic, inline)]
pub fn lends_value<K, V>(before: FMap<K, V>, after: FMap<K, V>, key: K, part: Option<&mut V>) -> bool {
    pearlite! {
        match part {
            Some(value) => before.get(key) == Some(*value) && after == before.insert(key, ^value),
            None => before.get(key) == None && after == before,
        }
    }
}

/// Whether `parts` borrows every value of a map that goes from `before` to `after`.
#[logic(open, prophetic, inline)]
pub fn lends_values<K, V>(before: FMap<K, V>, after: FMap<K, V>, parts: FMap<K, &mut V>) -> bool {
    pearlite! {
        parts.len() == before.len() && after.len() == before.len()
            && forall<key: K> #[trigger(parts.get(key))] #[trigger(before.get(key))] #[trigger(after.get(key))]
                match parts.get(key) {
                    Some(value) => before.get(key) == Some(*value) && after.get(key) == Some(^value),
                    None => before.get(key) == None && after.get(key) == None,
                }
    }
}

impl<K, V> FMap<K, V> {
    #[check(ghost)]
    #[ensures(*result == Self::empty())]
    pub fn new() -> Ghost<Self>;

    #[check(ghost)]
    #[ensures(result == self.len())]
    pub fn len_ghost(&self) -> Int;

    #[check(ghost)]
    #[ensures(result == self.is_empty())]
    pub fn is_empty_ghost(&self) -> bool;

    #[check(ghost)]
    #[ensures(result == self.contains(*key))]
    pub fn contains_ghost(&self, key: &K) -> bool;

    #[check(ghost)]
    #[ensures(self.get(*key) == match result { Some(value) => Some(*value), None => None })]
    pub fn get_ghost(&self, key: &K) -> Option<&V>;

    #[check(ghost)]
    #[ensures(lends_value(*self, ^self, *key, result))]
    pub fn get_mut_ghost(&mut self, key: &K) -> Option<&mut V>;

    /// Borrows one value, and the map of the others.
    #[check(ghost)]
    #[fails_as("bounds", "the map may lack this key")]
    #[requires(self.contains(*key))]
    #[ensures(self.get(*key) == Some(*result.0) && *result.1 == self.remove(*key))]
    #[ensures(^self == (^result.1).insert(*key, ^result.0))]
    pub fn split_mut_ghost(&mut self, key: &K) -> (&mut V, &mut Self);

    #[check(ghost)]
    #[ensures(result == self.get(key) && ^self == self.insert(key, value))]
    pub fn insert_ghost(&mut self, key: K, value: V) -> Option<V>;

    #[check(ghost)]
    #[ensures(result == self.get(*key) && ^self == self.remove(*key))]
    pub fn remove_ghost(&mut self, key: &K) -> Option<V>;

    #[check(ghost)]
    #[ensures(match result {
        Some((key, value)) => ^self == self.remove(key) && *self == (^self).insert(key, value),
        None => self.is_empty() && ^self == *self,
    })]
    pub fn remove_one_ghost(&mut self) -> Option<(K, V)>;

    #[check(ghost)]
    #[ensures(^self == Self::empty())]
    pub fn clear_ghost(&mut self);

    #[check(ghost)]
    #[ensures(takes(self, result, FMap::empty()))]
    pub fn to_seq(self) -> Seq<(K, V)>;

    #[check(ghost)]
    #[ensures(result == self.to_refs())]
    pub fn as_ref_ghost(&self) -> FMap<&K, &V>;

    #[check(ghost)]
    #[ensures(exists<parts: FMap<K, &mut V>> lends_values(*self, ^self, parts) && result == parts.to_ref_keys())]
    pub fn as_mut_ghost(&mut self) -> FMap<&K, &mut V>;

    #[logic]
    #[ensures(result.len() == self.len())]
    #[ensures(forall<key: K> #[trigger(result.get(&key))] #[trigger(self.get(key))]
        result.get(&key) == match self.get(key) { Some(value) => Some(&value), None => None })]
    fn to_refs<'a>(self) -> FMap<&'a K, &'a V>;

    #[logic]
    #[ensures(result.len() == self.len())]
    #[ensures(forall<key: K> #[trigger(result.get(&key))] #[trigger(self.get(key))] result.get(&key) == self.get(key))]
    fn to_ref_keys<'a>(self) -> FMap<&'a K, V>;
}

impl<K, V> Index<&K> for FMap<K, V> {
    type Output = V;

    #[check(ghost)]
    #[fails_as("bounds", "the map may lack this key")]
    #[requires(self.contains(*key))]
    #[ensures(self.get(*key) == Some(*result))]
    fn index(&self, key: &K) -> &V;
}

exact_clone!([K: Copy, V: Copy] FMap<K, V>);
impl<K: Copy, V: Copy> Copy for FMap<K, V> {}

impl<K, V> Invariant for FMap<K, V> {
    #[logic(open, prophetic, inline)]
    fn invariant(self) -> bool {
        pearlite! {
            forall<key: K> #[trigger(self.get(key))]
                match self.get(key) { Some(value) => inv(key) && inv(value), None => true }
        }
    }
}

impl<K, V> Resolve for FMap<K, V> {
    #[logic(open, prophetic, inline)]
    fn resolve(self) -> bool {
        pearlite! {
            forall<key: K> #[trigger(self.get(key))]
                match self.get(key) { Some(value) => resolve(key) && resolve(value), None => true }
        }
    }
}

/// Whether taking the distinct `entries` out of `whole` leaves `rest`.
#[logic(open, inline)]
fn takes<K, V>(whole: FMap<K, V>, entries: Seq<(K, V)>, rest: FMap<K, V>) -> bool {
    pearlite! {
        whole.len() == entries.len() + rest.len() && exists<position: Mapping<K, Int>>
            (forall<i> #[trigger(entries[i])] 0 <= i && i < entries.len() ==>
                position[entries[i].0] == i && whole.get(entries[i].0) == Some(entries[i].1)
                    && !rest.contains(entries[i].0))
            && forall<key: K> #[trigger(whole.get(key))] #[trigger(rest.get(key))] whole.get(key) == rest.get(key)
                || 0 <= position[key] && position[key] < entries.len() && entries[position[key]].0 == key
    }
}

pub struct Iter<K, V>(FMap<K, V>);

impl<K, V> View for Iter<K, V> {
    type ViewTy = FMap<K, V>;

    #[logic(open, inline)]
    fn view(self) -> FMap<K, V> {
        self.0
    }
}

impl<K, V> Iterator for Iter<K, V> {
    type Item = (K, V);

    #[check(ghost)]
    #[ensures(match result {
        Some((key, value)) => (*self).produces(Seq::singleton((key, value)), ^self)
            && (^self)@ == self@.remove(key) && self@ == (^self)@.insert(key, value),
        None => self.completed(),
    })]
    fn next(&mut self) -> Option<(K, V)>;
}

impl<K, V> IteratorSpec for Iter<K, V> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<(K, V)>, after: Self) -> bool {
        takes(self.0, visited, after.0)
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        resolve(self) && self.0.is_empty()
    }
}

impl<K, V> IntoIterator for FMap<K, V> {
    type Item = (K, V);
    type IntoIter = Iter<K, V>;

    #[check(ghost)]
    #[ensures(result@ == self)]
    fn into_iter(self) -> Iter<K, V>;
}

impl<'a, K, V> IntoIterator for &'a FMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<&'a K, &'a V>;

    #[check(ghost)]
    #[ensures(result@ == self.to_refs())]
    fn into_iter(self) -> Iter<&'a K, &'a V>;
}

impl<'a, K, V> IntoIterator for &'a mut FMap<K, V> {
    type Item = (&'a K, &'a mut V);
    type IntoIter = Iter<&'a K, &'a mut V>;

    #[check(ghost)]
    #[ensures(exists<parts: FMap<K, &'a mut V>> lends_values(*self, ^self, parts) && result@ == parts.to_ref_keys())]
    fn into_iter(self) -> Iter<&'a K, &'a mut V>;
}
