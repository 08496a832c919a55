//! The iterators over a map. Each holds the list of what it has yet to give.

use creusot_std::logic::{FMap, Mapping};

/// Whether `entries` lists each entry of `map` once.
#[logic(open, inline)]
pub(super) fn lists<K: DeepModel, V>(entries: Seq<(K, V)>, map: FMap<K::DeepModelTy, V>) -> bool {
    pearlite! {
        entries.len() == map.len() && exists<position: Mapping<K::DeepModelTy, Int>>
            (forall<i> #[trigger(entries[i])] 0 <= i && i < entries.len() ==>
                position[entries[i].0.deep_model()] == i && map.get(entries[i].0.deep_model()) == Some(entries[i].1))
            && forall<key: K::DeepModelTy> #[trigger(map.get(key))] map.contains(key) ==>
                0 <= position[key] && position[key] < entries.len() && entries[position[key]].0.deep_model() == key
    }
}

#[logic(open)]
#[variant(entries.len())]
fn inserted<K: DeepModel, V>(map: FMap<K::DeepModelTy, V>, entries: Seq<(K, V)>) -> FMap<K::DeepModelTy, V> {
    let (key, value) = entries[entries.len() - 1];
    if entries.len() == 0 { map } else { inserted(map, entries.pop_back()).insert(key.deep_model(), value) }
}

/// Whether `map` is `before` with each of `entries` inserted in turn.
#[logic(open, inline)]
pub(super) fn inserts<K: DeepModel, V>(
    before: FMap<K::DeepModelTy, V>,
    entries: Seq<(K, V)>,
    map: FMap<K::DeepModelTy, V>,
) -> bool {
    pearlite! {
        map == inserted(before, entries) && map.len() <= before.len() + entries.len() && exists<last: Mapping<K::DeepModelTy, Int>>
            (forall<i> #[trigger(entries[i])] 0 <= i && i < entries.len() ==> i <= last[entries[i].0.deep_model()]
                && map.contains(entries[i].0.deep_model()))
            && forall<key: K::DeepModelTy> #[trigger(map.get(key))] #[trigger(before.get(key))] if last[key] < 0 {
                map.get(key) == before.get(key)
            } else {
                last[key] < entries.len() && entries[last[key]].0.deep_model() == key
                    && map.get(key) == Some(entries[last[key]].1)
            }
    }
}

#[logic]
#[builtin("identity")]
pub(super) fn pointees<'a, K, V>(entries: Seq<(&'a K, &'a V)>) -> Seq<(K, V)>;

/// The map of these entries, when their keys are distinct.
#[logic]
#[ensures((forall<i, j> 0 <= i && i < j && j < entries.len() ==> entries[i].0.deep_model() != entries[j].0.deep_model())
    ==> lists(entries, result))]
pub(super) fn to_map<K: DeepModel, V>(entries: Seq<(K, V)>) -> FMap<K::DeepModelTy, V>;

/// Each kind of map has its own iterators. `$iterator` says whether they can be read from the back.
macro_rules! map_iterators {
    ($iterator:ident) => {
        pub struct IntoIter<K, V>(pub(super) Vec<(K, V)>);
        pub struct Iter<'a, K, V>(pub(super) Vec<(&'a K, &'a V)>);
        pub struct IterMut<'a, K, V>(pub(super) Vec<(&'a K, &'a mut V)>);
        pub struct Keys<'a, K, V>(pub(super) Vec<&'a K>, std::marker::PhantomData<&'a V>);
        pub struct Values<'a, K, V>(pub(super) Vec<&'a V>, std::marker::PhantomData<&'a K>);
        pub struct ValuesMut<'a, K, V>(pub(super) Vec<&'a mut V>, std::marker::PhantomData<&'a K>);
        pub struct IntoKeys<K, V>(pub(super) Vec<K>, std::marker::PhantomData<V>);
        pub struct IntoValues<K, V>(pub(super) Vec<V>, std::marker::PhantomData<K>);

        std::iter::$iterator!([K, V] IntoKeys<K, V>, K, |it| it.0.view());
        std::iter::$iterator!([K, V] IntoValues<K, V>, V, |it| it.0.view());
        std::iter::$iterator!([K, V] IntoIter<K, V>, (K, V), |it| it.0.view());
        std::iter::$iterator!(['a, K, V] Iter<'a, K, V>, (&'a K, &'a V), |it| it.0.view());
        std::iter::$iterator!(['a, K, V] IterMut<'a, K, V>, (&'a K, &'a mut V), |it| it.0.view());
        std::iter::$iterator!(['a, K, V] Keys<'a, K, V>, &'a K, |it| it.0.view());
        std::iter::$iterator!(['a, K, V] Values<'a, K, V>, &'a V, |it| it.0.view());
        std::iter::$iterator!(['a, K, V] ValuesMut<'a, K, V>, &'a mut V, |it| it.0.view());

        impl<K: DeepModel, V> View for IntoIter<K, V> {
            type ViewTy = creusot_std::logic::FMap<K::DeepModelTy, V>;

            #[logic(open)]
            fn view(self) -> Self::ViewTy {
                super::map_iter::to_map(self.remaining())
            }
        }

        impl<'a, K: DeepModel, V> View for Iter<'a, K, V> {
            type ViewTy = creusot_std::logic::FMap<K::DeepModelTy, V>;

            #[logic(open)]
            fn view(self) -> Self::ViewTy {
                super::map_iter::to_map(super::map_iter::pointees(self.remaining()))
            }
        }

        impl<'a, K: DeepModel, V> View for IterMut<'a, K, V> {
            type ViewTy = creusot_std::logic::FMap<K::DeepModelTy, &'a mut V>;

            #[logic(open)]
            fn view(self) -> Self::ViewTy {
                super::map_iter::to_map(self.remaining())
            }
        }
    };
}
pub(super) use map_iterators;
