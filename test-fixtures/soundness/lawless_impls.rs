// The contracts of tables, trees and adaptors hold only of impls that keep std's unwritten laws.
use creusot_std::prelude::*;
use std::borrow::Borrow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher};

/// Equal when the numbers are, but hashed with the note.
#[derive(Hash)]
pub struct Noted(pub u8, pub u8);

impl DeepModel for Noted {
    type DeepModelTy = u8;
    #[logic(open)]
    fn deep_model(self) -> u8 { self.0 }
}

impl PartialEq for Noted {
    fn eq(&self, other: &Noted) -> bool { self.0 == other.0 }
}

impl Eq for Noted {}

pub fn derived_hash_sees_more(set: &mut HashSet<Noted>) {
    set.insert(Noted(1, 1)); //~ unsupported
    assert!(set.contains(&Noted(1, 2)));
}

pub fn keeps<K: Hash + Eq + DeepModel>(key: K) {
    let mut set = HashSet::new();
    set.insert(key);
    assert!(!set.is_empty());
}

#[derive(Hash, PartialEq, Eq, DeepModel)]
pub struct Outer(pub Option<Noted>);

pub fn through_a_field_and_a_bound(key: Outer) {
    keeps((0u8, key)); //~ unsupported
}

pub struct Guard<K: Hash + Eq + DeepModel>(pub K);

impl<K: Hash + Eq + DeepModel> Drop for Guard<K> {
    fn drop(&mut self) { keeps(&self.0) }
}

pub fn through_a_destructor(key: Noted) {
    let _guard = Guard(key); //~ unsupported
}

pub trait Keep {
    fn keep(&self);
}

impl<K: Hash + Eq + DeepModel> Keep for Option<K> {
    fn keep(&self) { keeps(self) }
}

pub fn through_dyn(key: &Option<Noted>) -> &dyn Keep {
    key //~ unsupported
}

pub fn through_an_opaque_type(key: Noted) -> impl Keep { //~ unsupported
    Some(key)
}

#[derive(Hash, PartialEq, Eq, DeepModel)]
pub struct Drifting(pub bool);

impl Clone for Drifting {
    fn clone(&self) -> Drifting { Drifting(!self.0) }
}

pub fn clones_are_misplaced(sets: &Vec<HashSet<Drifting>>) -> Vec<HashSet<Drifting>> {
    sets.clone() //~ unsupported
}

#[derive(Hash, PartialEq, Eq, DeepModel)]
pub struct Plain(pub u8, pub Vec<bool>);

#[derive(PartialEq, Eq, DeepModel)]
pub struct Vouched(pub u8);

impl Hash for Vouched {
    #[trusted]
    fn hash<H: Hasher>(&self, state: &mut H) { state.write_u8(self.0) }
}

pub fn lawful_keys(plain: Plain, vouched: Vouched, noted: &Noted) {
    keeps(plain);
    keeps(vouched);
    noted.hash(&mut DefaultHasher::new());
}

#[derive(Hash, PartialEq, Eq)]
pub struct Padded(pub u8, pub [u8; 0]);

impl DeepModel for Padded {
    type DeepModelTy = Int;
    #[logic(open)]
    fn deep_model(self) -> Int { self.0.deep_model() }
}

impl Borrow<u8> for Padded {
    fn borrow(&self) -> &u8 { &self.0 }
}

pub fn borrowed_form_hashes_otherwise(set: &HashSet<Padded>) -> bool {
    set.contains(&1u8) //~ unsupported
}

pub struct Fresh;

impl BuildHasher for Fresh {
    type Hasher = DefaultHasher;
    fn build_hasher(&self) -> DefaultHasher { std::hash::RandomState::new().build_hasher() }
}

pub fn hasher_changes(map: &mut HashMap<u8, u8, Fresh>) {
    map.insert(1, 1); //~ unsupported
    assert!(map.contains_key(&1));
}

pub fn any_hasher<S: BuildHasher>(map: &mut HashMap<u8, u8, S>) {
    map.insert(1, 1);
    assert!(map.contains_key(&1));
}

#[derive(PartialEq, Eq)]
pub struct Hand(pub u8);

impl PartialOrd for Hand {
    fn partial_cmp(&self, other: &Hand) -> Option<Ordering> { Some(self.cmp(other)) }
}

impl Ord for Hand {
    fn cmp(&self, other: &Hand) -> Ordering {
        if self.0 % 3 == (other.0 % 3 + 1) % 3 { Ordering::Greater } else { Ordering::Less }
    }
}

pub fn tree_from_an_array(entries: [(Hand, u8); 40]) -> BTreeMap<Hand, u8> {
    entries.into() //~ unsupported
}

pub fn tree_of_anything<T: Ord>(items: Vec<Option<T>>) -> Option<BTreeSet<T>> {
    items.into_iter().collect() //~ unsupported
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Ranked(pub u8, pub String);

pub fn tree_of_derived_keys(items: Vec<Ranked>) -> BTreeSet<Ranked> {
    items.into_iter().collect()
}

macro_rules! endless {
    ($Name:ident) => {
        impl IteratorSpec for $Name {
            #[logic(open)]
            fn produces(self, _: Seq<u8>, _: Self) -> bool { true }
            #[logic(open)]
            fn completed(&mut self) -> bool { true }
            #[logic(law)]
            #[ensures(self.produces(Seq::empty(), self))]
            fn produces_refl(self) {}
            #[logic(law)]
            #[ensures(a.produces(ab.concat(bc), c))]
            fn produces_trans(a: Self, ab: Seq<u8>, _b: Self, bc: Seq<u8>, c: Self) {}
        }
    };
}

/// `max` is built on `reduce`.
pub struct Reduced;

impl Iterator for Reduced {
    type Item = u8;
    fn next(&mut self) -> Option<u8> { Some(1) } //~ unsupported
    fn reduce<F: FnMut(u8, u8) -> u8>(self, _: F) -> Option<u8> { None } //~ unsupported
}

endless!(Reduced);

pub struct Restarts(pub bool);

impl Iterator for Restarts {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        self.0 = !self.0;
        if self.0 { Some(1) } else { None }
    }
}

endless!(Restarts);

impl std::iter::FusedIterator for Restarts {} //~ unsupported

/// Nothing is known of its items, so nothing can be wrong.
pub struct Unspecified;

impl Iterator for Unspecified {
    type Item = u8;
    fn next(&mut self) -> Option<u8> { None }
    fn reduce<F: FnMut(u8, u8) -> u8>(self, _: F) -> Option<u8> { None }
}

impl Copy for Drifting {}

pub fn extending_clones(all: &mut Vec<Drifting>, more: &[Drifting]) {
    all.extend(more) //~ unsupported
}

pub fn repeating_clones(one: &[Drifting; 1]) -> Vec<Drifting> {
    one.repeat(0) //~ unsupported
}

#[derive(Copy)]
pub struct Steady(pub bool);

impl Clone for Steady {
    fn clone(&self) -> Steady { *self }
}

#[ensures((^all)@.len() == all@.len() + more@.len())]
pub fn extending_copies(all: &mut Vec<Steady>, more: &[Steady]) {
    all.extend(more)
}
