//! Collections. The view of a map or a set holds the deep models of its keys.
//!
//! A key's `Hash` is trusted to agree with its `Eq`.

pub mod binary_heap;
mod entry;
pub mod linked_list;
mod map;
mod map_iter;
mod set;
pub mod vec_deque;

pub use self::binary_heap::BinaryHeap;
pub use self::linked_list::LinkedList;
pub use self::map::{BTreeMap, HashMap};
pub use self::set::{BTreeSet, HashSet};
pub use self::vec_deque::VecDeque;

pub mod hash_map {
    pub use super::HashMap;
    pub use super::entry::{Entry, OccupiedEntry, VacantEntry};
    pub use super::map_iter::{IntoIter, Iter, IterMut, Keys, Values, ValuesMut};
    pub use std::hash::{DefaultHasher, RandomState};
}

pub mod btree_map {
    pub use super::BTreeMap;
    pub use super::entry::{Entry, OccupiedEntry, VacantEntry};
    pub use super::map_iter::{IntoIter, Iter, IterMut, Keys, Values, ValuesMut};
}

pub mod hash_set {
    pub use super::set::{HashSet, IntoIter, Iter};
    pub use super::set::{Selection as Difference, Selection as Intersection, Selection as Union};
}

pub mod btree_set {
    pub use super::set::{BTreeSet, IntoIter, Iter};
    pub use super::set::{Selection as Difference, Selection as Intersection, Selection as Union};
}

/// The order in which a hash table lists its keys: any.
#[logic(open, inline)]
fn unordered<K>(_: K, _: K) -> bool {
    true
}

#[logic(open, inline)]
fn ascending<K: OrdLogic>(earlier: K, later: K) -> bool {
    earlier < later
}
