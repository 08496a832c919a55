//! A map kept as a vector that is sorted by key, with an entry API. An entry holds a mutable borrow of the map, and
//! `or_insert` narrows it to one value: the contracts say what the map will be once the caller is done with that value.
use creusot_std::prelude::*;

pub struct SortedMap<K: DeepModel<DeepModelTy: OrdLogic>, V> {
    pairs: Vec<(K, V)>,
}

impl<K: DeepModel<DeepModelTy: OrdLogic>, V> Invariant for SortedMap<K, V> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { forall<i, j> 0 <= i && i < j && j < self.pairs@.len() ==> self.key(i) < self.key(j) }
    }
}

impl<K: DeepModel<DeepModelTy: OrdLogic>, V> SortedMap<K, V> {
    #[logic]
    fn key(self, i: Int) -> K::DeepModelTy {
        pearlite! { self.pairs@[i].0.deep_model() }
    }

    /// The map sends `key` to `value`.
    #[logic]
    pub fn maps(self, key: K::DeepModelTy, value: V) -> bool {
        pearlite! { exists<i> 0 <= i && i < self.pairs@.len() && self.key(i) == key && self.pairs@[i].1 == value }
    }

    #[logic]
    pub fn lacks(self, key: K::DeepModelTy) -> bool {
        pearlite! { forall<i> 0 <= i && i < self.pairs@.len() ==> self.key(i) != key }
    }

    /// The two maps agree on every key but one.
    #[logic(open)]
    pub fn same_except(self, other: Self, key: K::DeepModelTy) -> bool {
        pearlite! { forall<k, v> k != key ==> self.maps(k, v) == other.maps(k, v) }
    }

    /// `key` belongs between the first `i` pairs and the others.
    #[logic]
    fn gap_for(self, key: K::DeepModelTy, i: Int) -> bool {
        pearlite! {
            0 <= i && i <= self.pairs@.len()
                && (forall<j> 0 <= j && j < i ==> self.key(j) < key)
                && (forall<j> i <= j && j < self.pairs@.len() ==> key < self.key(j))
        }
    }
}

impl<K: Ord + DeepModel<DeepModelTy: OrdLogic>, V> SortedMap<K, V> {
    #[ensures(forall<key> result.lacks(key))]
    pub fn new() -> Self {
        SortedMap { pairs: Vec::new() }
    }

    #[ensures(match result {
        Ok(i) => i@ < self.pairs@.len() && self.key(i@) == key.deep_model(),
        Err(i) => self.gap_for(key.deep_model(), i@),
    })]
    fn find(&self, key: &K) -> Result<usize, usize> {
        let mut low = 0;
        let mut high = self.pairs.len();
        #[invariant(low <= high && high@ <= self.pairs@.len())]
        #[invariant(forall<j> 0 <= j && j < low@ ==> self.key(j) < key.deep_model())]
        #[invariant(forall<j> high@ <= j && j < self.pairs@.len() ==> key.deep_model() < self.key(j))]
        while low < high {
            let middle = low + (high - low) / 2;
            match self.pairs[middle].0.cmp(key) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
                std::cmp::Ordering::Equal => return Ok(middle),
            }
        }
        Err(low)
    }

    #[ensures(match result {
        Some(value) => self.maps(key.deep_model(), *value),
        None => self.lacks(key.deep_model()),
    })]
    pub fn get(&self, key: &K) -> Option<&V> {
        match self.find(key) {
            Ok(i) => Some(&self.pairs[i].1),
            Err(_) => None,
        }
    }

    #[ensures(*result.map() == *self && ^result.map() == ^self)]
    #[ensures(result.key() == key.deep_model())]
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        let place = self.find(&key);
        Entry { map: self, key, place }
    }
}

/// The place of a key in a map: `Ok` where it is, or `Err` where it would go.
pub struct Entry<'a, K: DeepModel<DeepModelTy: OrdLogic>, V> {
    map: &'a mut SortedMap<K, V>,
    key: K,
    place: Result<usize, usize>,
}

impl<K: DeepModel<DeepModelTy: OrdLogic>, V> Invariant for Entry<'_, K, V> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            match self.place {
                Ok(i) => i@ < self.map.pairs@.len() && self.map.key(i@) == self.key(),
                Err(i) => self.map.gap_for(self.key(), i@),
            }
        }
    }
}

impl<'a, K: DeepModel<DeepModelTy: OrdLogic>, V> Entry<'a, K, V> {
    #[logic]
    pub fn map(self) -> &'a mut SortedMap<K, V> {
        self.map
    }

    #[logic]
    pub fn key(self) -> K::DeepModelTy {
        self.key.deep_model()
    }

    /// `^result` is whatever the caller leaves in the value.
    #[ensures(if self.map().lacks(self.key()) { *result == default } else { self.map().maps(self.key(), *result) })]
    #[ensures((^self.map()).maps(self.key(), ^result))]
    #[ensures((^self.map()).same_except(*self.map(), self.key()))]
    pub fn or_insert(self, default: V) -> &'a mut V {
        let Entry { map, key, place } = self;
        let i = match place {
            Ok(i) => i,
            Err(i) => {
                let before = snapshot!(map.pairs@);
                map.pairs.insert(i, (key, default));
                proof_assert!(forall<j> 0 <= j && j < before.len() ==>
                    (*before)[j] == map.pairs@[if j < i@ { j } else { j + 1 }]);
                i
            }
        };
        &mut map.pairs[i].1
    }
}

#[requires(forall<n> counts.maps(word@, n) ==> n < u64::MAX)]
#[ensures(counts.lacks(word@) ==> (^counts).maps(word@, 1u64))]
#[ensures((^counts).same_except(*counts, word@))]
pub fn count(counts: &mut SortedMap<u32, u64>, word: u32) {
    *counts.entry(word).or_insert(0) += 1;
}
