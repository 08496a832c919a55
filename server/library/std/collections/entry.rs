//! The entry API of the maps. An entry borrows the map's value for one key, as an `Option`.

/// Each kind of map has its own three types. `$Key` is what their methods need of a key.
macro_rules! entries {
    ([$($Key:ident)?] $($Variant:ident($Payload:ident)),+) => {
        pub enum Entry<'a, K, V> {
            $($Variant($Payload<'a, K, V>),)+
        }

        /// `slot` holds a value.
        pub struct OccupiedEntry<'a, K, V> {
            key: K,
            slot: &'a mut Option<V>,
        }

        /// `slot` holds no value.
        pub struct VacantEntry<'a, K, V> {
            key: K,
            slot: &'a mut Option<V>,
        }

        impl<'a, K $(: $Key)?, V> Entry<'a, K, V> {
            #[logic(open, inline)]
            pub(super) fn slot(self) -> &'a mut Option<V> {
                match self {
                    Entry::Occupied(entry) => entry.slot,
                    Entry::Vacant(entry) => entry.slot,
                }
            }

            /// Whether the variant fits the slot, and the key has the deep model `model`.
            #[logic(open, inline)]
            pub(super) fn is_for(self, model: K::DeepModelTy) -> bool where K: DeepModel {
                match self {
                    Entry::Occupied(entry) => *entry.slot != None && entry.key.deep_model() == model,
                    Entry::Vacant(entry) => *entry.slot == None && entry.key.deep_model() == model,
                }
            }

            #[ensures(match *self.slot() { Some(value) => *result == value && resolve(default), None => *result == default })]
            #[ensures(^self.slot() == Some(^result))]
            pub fn or_insert(self, default: V) -> &'a mut V;

            #[requires(*self.slot() == None ==> f.precondition(()))]
            #[ensures(match *self.slot() {
                Some(value) => *result == value && resolve(f),
                None => f.postcondition_once((), *result),
            })]
            #[ensures(^self.slot() == Some(^result))]
            pub fn or_insert_with<F: FnOnce() -> V>(self, f: F) -> &'a mut V;

            #[requires(match self { Entry::Vacant(entry) => f.precondition((&entry.key,)), Entry::Occupied(_) => true })]
            #[ensures(match self {
                Entry::Occupied(entry) => *entry.slot == Some(*result) && resolve(f),
                Entry::Vacant(entry) => f.postcondition_once((&entry.key,), *result),
            })]
            #[ensures(^self.slot() == Some(^result))]
            pub fn or_insert_with_key<F: FnOnce(&K) -> V>(self, f: F) -> &'a mut V;

            #[ensures(match *self.slot() { Some(value) => *result == value, None => V::default.postcondition((), *result) })]
            #[ensures(^self.slot() == Some(^result))]
            pub fn or_default(self) -> &'a mut V where V: Default;

            #[requires(forall<value: &mut V> *self.slot() == Some(*value) && inv(value) ==> f.precondition((value,)))]
            #[ensures(match (self, result) {
                (Entry::Occupied(before), Entry::Occupied(after)) => after.key == before.key && ^after.slot == ^before.slot
                    && exists<value: &mut V>
                        *before.slot == Some(*value) && *after.slot == Some(^value) && f.postcondition_once((value,), ()),
                (Entry::Vacant(_), _) => result == self && resolve(f),
                _ => false,
            })]
            pub fn and_modify<F: FnOnce(&mut V)>(self, f: F) -> Self;

            #[ensures(*result == match *self { Entry::Occupied(entry) => entry.key, Entry::Vacant(entry) => entry.key })]
            pub fn key(&self) -> &K;
        }

        impl<'a, K $(: $Key)?, V> OccupiedEntry<'a, K, V> {
            #[ensures(*result == self.key)]
            pub fn key(&self) -> &K;

            #[ensures(*self.slot == Some(*result))]
            pub fn get(&self) -> &V;

            #[ensures(*self.slot == Some(*result) && *(^self).slot == Some(^result))]
            #[ensures((^self).key == self.key && ^(^self).slot == ^(*self).slot)]
            pub fn get_mut(&mut self) -> &mut V;

            #[ensures(*self.slot == Some(*result) && ^self.slot == Some(^result))]
            pub fn into_mut(self) -> &'a mut V;

            #[ensures(*self.slot == Some(result) && *(^self).slot == Some(value))]
            #[ensures((^self).key == self.key && ^(^self).slot == ^(*self).slot)]
            pub fn insert(&mut self, value: V) -> V;

            #[ensures(*self.slot == Some(result) && ^self.slot == None)]
            pub fn remove(self) -> V;
        }

        impl<'a, K $(: $Key)?, V> VacantEntry<'a, K, V> {
            #[ensures(*result == self.key)]
            pub fn key(&self) -> &K;

            #[ensures(result == self.key && resolve(self.slot))]
            pub fn into_key(self) -> K;

            #[ensures(*result == value && ^self.slot == Some(^result))]
            pub fn insert(self, value: V) -> &'a mut V;
        }
    };
}
pub(super) use entries;
