//! Collections. The view of a map or a set holds the deep models of its keys.
//!
//! A key's `Hash` is trusted to agree with its `Eq`.

pub mod binary_heap;
mod editing;
mod entry;
pub mod linked_list;
mod map;
mod map_iter;
mod ordered;
mod set;
mod set_iter;
pub mod vec_deque;

pub use self::binary_heap::BinaryHeap;
pub(crate) use self::editing::{editing, reserving};
pub use self::linked_list::LinkedList;
pub use self::map::{BTreeMap, HashMap};
pub use self::set::{BTreeSet, HashSet};
pub use self::vec_deque::VecDeque;
// An older path, which the manual no longer shows.
pub use std::ops::Bound;

std::error::simple_errors!(TryReserveError);

pub mod hash_map {
    pub use super::HashMap;
    pub use std::hash::{DefaultHasher, RandomState};

    super::entry::entries!([] Occupied(OccupiedEntry), Vacant(VacantEntry));
    super::map_iter::map_iterators!(forward_iterator);

    pub struct Drain<'a, K, V>(pub(super) Vec<(K, V)>, std::marker::PhantomData<&'a ()>);

    std::iter::forward_iterator!(['a, K, V] Drain<'a, K, V>, (K, V), |it| it.0.view());
}

pub mod btree_map {
    pub use super::BTreeMap;

    super::entry::entries!([Ord] Vacant(VacantEntry), Occupied(OccupiedEntry));
    super::map_iter::map_iterators!(sequence_iterator);

    pub struct Range<'a, K, V>(pub(super) Vec<(&'a K, &'a V)>);

    std::iter::listed_iterator!(['a, K, V] Range<'a, K, V>, (&'a K, &'a V), |it| it.0.view());
    std::iter::reversible!(['a, K, V] Range<'a, K, V>, (&'a K, &'a V));
}

pub mod hash_set {
    pub use super::HashSet;

    super::set_iter::set_iterators!(forward_iterator);
    super::set_iter::selection!(Difference [S] Eq + std::hash::Hash);
    super::set_iter::selection!(Intersection [S] Eq + std::hash::Hash);
    super::set_iter::selection!(Union [S] Eq + std::hash::Hash);
    super::set_iter::selection!(SymmetricDifference [S] Eq + std::hash::Hash);

    pub struct Drain<'a, T>(pub(super) Vec<T>, std::marker::PhantomData<&'a ()>);

    std::iter::forward_iterator!(['a, T] Drain<'a, T>, T, |it| it.0.view());
}

pub mod btree_set {
    pub use super::BTreeSet;

    super::set_iter::set_iterators!(sequence_iterator);
    super::set_iter::selection!(Difference [] Ord);
    super::set_iter::selection!(Intersection [] Ord);
    super::set_iter::selection!(Union [] Ord);
    super::set_iter::selection!(SymmetricDifference [] Ord);

    pub struct Range<'a, T>(pub(super) Vec<&'a T>);

    std::iter::listed_iterator!(['a, T] Range<'a, T>, &'a T, |it| it.0.view());
    std::iter::reversible!(['a, T] Range<'a, T>, &'a T);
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
