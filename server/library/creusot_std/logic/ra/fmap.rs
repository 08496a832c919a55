//! Finite maps, whose entries are put together key by key.

use super::basic::algebra;
use super::update::LocalUpdate;
use super::{RA, UnitRA, laws_by_definition};
use creusot_std::logic::FMap;

algebra!([K, V: RA] FMap<K, V>, |a, b|
    op: if pearlite! { exists<key: K> #[trigger(a.get(key))] #[trigger(b.get(key))] a.get(key).op(b.get(key)) == None } {
        None
    } else {
        Some(a.total_op(b))
    },
    incl: pearlite! { forall<key: K> #[trigger(a.get(key))] #[trigger(b.get(key))] a.get(key).incl(b.get(key)) },
    core: Some(a.cores())
);

impl<K, V: RA> UnitRA for FMap<K, V> {
    #[logic(open)]
    fn unit() -> Self {
        Self::empty()
    }

    laws_by_definition!(unit);
}

/// Adds an entry at a new key.
pub struct FMapInsertLocalUpdate<K, V>(pub Snapshot<K>, pub Snapshot<V>);

impl<K, V: RA> LocalUpdate<FMap<K, V>> for FMapInsertLocalUpdate<K, V> {
    #[logic(open, inline)]
    fn premise(self, whole: FMap<K, V>, fragment: FMap<K, V>) -> bool {
        !whole.contains(*self.0)
    }

    #[logic(open, inline)]
    fn update(self, whole: FMap<K, V>, fragment: FMap<K, V>) -> (FMap<K, V>, FMap<K, V>) {
        let (key, value) = (*self.0, *self.1);
        (whole.insert(key, value), fragment.insert(key, value))
    }
}

/// Changes the entry at a key that the fragment has.
pub struct FMapKeyLocalUpdate<K, U>(pub Snapshot<K>, pub U);

impl<K, V: RA, U: LocalUpdate<V>> LocalUpdate<FMap<K, V>> for FMapKeyLocalUpdate<K, U> {
    #[logic(open, inline)]
    fn premise(self, whole: FMap<K, V>, fragment: FMap<K, V>) -> bool {
        let key = *self.0;
        fragment.contains(key) && (!whole.contains(key) || self.1.premise(whole[key], fragment[key]))
    }

    #[logic(open, inline)]
    fn update(self, whole: FMap<K, V>, fragment: FMap<K, V>) -> (FMap<K, V>, FMap<K, V>) {
        let key = *self.0;
        let next = self.1.update(whole[key], fragment[key]);
        (whole.insert(key, next.0), fragment.insert(key, next.1))
    }
}
