use creusot_std::prelude::*;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

pub fn map_basics() {
    let mut map = HashMap::new();
    assert!(map.is_empty() && map.insert(1, 10).is_none() && map.insert(1, 11) == Some(10));
    map.insert(2, 20);
    *map.get_mut(&2).unwrap() += 1;
    assert!(map.len() == 2 && map[&1] == 11 && map.get(&2) == Some(&21) && !map.contains_key(&3));
    assert!(map.remove(&1) == Some(11) && map.len() == 1);
}

pub fn missing_key(map: &HashMap<u8, u8>) -> u8 {
    map[&1] //~ bounds
}

#[ensures((^map)@.len() == map@.len() + 1)] //~ postcondition
pub fn insertion_may_replace(map: &mut HashMap<u8, u8>) {
    map.insert(1, 1);
}

#[requires(map@.contains(key@) ==> map@[key@]@ < 100)]
#[ensures((^map)@[key@]@ == if map@.contains(key@) { map@[key@]@ + 1 } else { 1 })]
#[ensures(forall<other> other != key@ ==> (^map)@.get(other) == map@.get(other))]
pub fn tally(map: &mut HashMap<u8, u32>, key: u8) {
    *map.entry(key).or_insert(0) += 1;
}

pub fn tally_may_overflow(map: &mut HashMap<u8, u32>, key: u8) {
    *map.entry(key).or_default() += 1; //~ overflow
}

#[ensures((^map)@.contains(key@) != map@.contains(key@))]
pub fn toggle(map: &mut HashMap<u8, u32>, key: u8) {
    match map.entry(key) {
        Entry::Occupied(entry) => {
            entry.remove();
        }
        Entry::Vacant(entry) => {
            entry.insert(0);
        }
    }
}

#[ensures((^map)@[key@]@ == if map@.contains(key@) { 2 } else { 1 })]
pub fn modify_or_insert(map: &mut BTreeMap<u8, u32>, key: u8) {
    map.entry(key).and_modify(|n| *n = 2).or_insert_with(|| 1);
}

#[ensures((^map)@.contains(key@))] //~ postcondition
pub fn an_entry_alone_inserts_nothing(map: &mut HashMap<u8, u32>, key: u8) {
    map.entry(key);
}

#[requires(forall<key> map@.contains(key) ==> map@[key]@ == key)]
pub fn listing(map: &HashMap<u8, u8>) {
    for (key, value) in map {
        assert!(key == value);
    }
    for key in map.keys() {
        assert!(map.contains_key(key));
    }
}

#[ensures(forall<key> map@.contains(key) ==> (^map)@.get(key) == Some(0u8))]
pub fn zero_values(map: &mut HashMap<u8, u8>) {
    #[invariant(forall<i> 0 <= i && i < produced.len() ==> ^produced[i] == 0u8)]
    for value in map.values_mut() {
        *value = 0;
    }
}

#[ensures(forall<i, j> 0 <= i && i < j && j < result@.len() ==> result[i] < result[j])]
pub fn tree_keys_ascend(map: &BTreeMap<u8, u8>) -> Vec<u8> {
    map.keys().copied().collect()
}

#[ensures(forall<i, j> 0 <= i && i < j && j < result@.len() ==> result[i] < result[j])] //~ postcondition
pub fn hash_keys_do_not(map: &HashMap<u8, u8>) -> Vec<u8> {
    map.keys().copied().collect()
}

#[ensures(forall<key> (^map)@.contains(key) == (map@.contains(key) && map@[key]@ > 0))]
pub fn drop_zeros(map: &mut HashMap<u8, u8>) {
    map.retain(|_, value| *value > 0);
}

#[ensures((^map)@.len() == map@.len())] //~ postcondition
pub fn retain_removes(map: &mut HashMap<u8, u8>) {
    map.retain(|_, value| *value > 0);
}

pub fn ends_of_a_tree() {
    let mut map = BTreeMap::new();
    map.insert(5, 'a');
    map.insert(3, 'b');
    assert!(map.last_key_value() == Some((&5, &'a')) && map.pop_first() == Some((3, 'b')) && map.len() == 1);
}

pub fn set_basics() {
    let mut set = HashSet::new();
    assert!(set.insert(1) && !set.insert(1) && set.insert(2) && set.len() == 2);
    assert!(set.remove(&1) && !set.contains(&1) && set.contains(&2));
}

#[ensures(forall<i> 0 <= i && i < v@.len() ==> result@.contains(v[i]@))]
pub fn distinct(v: Vec<u8>) -> BTreeSet<u8> {
    v.into_iter().collect()
}

#[ensures(result@.len() == v@.len())] //~ postcondition
pub fn duplicates_merge(v: Vec<u8>) -> HashSet<u8> {
    v.into_iter().collect()
}

#[ensures(result@ == a@.intersection(b@))]
pub fn common(a: &HashSet<u8>, b: &HashSet<u8>) -> HashSet<u8> {
    a.intersection(b).copied().collect()
}
