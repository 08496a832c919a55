// Derived comparisons, with and without a deep model.
use creusot_std::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    High = 2,
    Low = -1,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Version {
    pub major: u8,
    pub minor: u8,
}

#[ensures(result == (a == b))]
pub fn equal_variants(a: Level, b: Level) -> bool {
    a == b
}

#[ensures(result == (*a != *b))]
pub fn unequal_fields(a: &Version, b: &Version) -> bool {
    *a != *b
}

#[ensures(result == (a.major == b.major))] //~ postcondition
pub fn every_field_counts(a: &Version, b: &Version) -> bool {
    *a == *b
}

#[ensures(result)]
pub fn variants_are_in_order() -> bool {
    Level::Low < Level::High && Level::High >= Level::High
}

#[ensures(result == (a.major < b.major || a.major == b.major && a.minor < b.minor))]
pub fn fields_are_in_order(a: Version, b: Version) -> bool {
    a < b
}

#[ensures(result == (a.minor < b.minor))] //~ postcondition
pub fn the_first_field_decides(a: Version, b: Version) -> bool {
    a < b
}

#[derive(DeepModel, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key<T> {
    Least,
    Named { group: u8, item: T },
    Number(i32),
}

#[ensures(result == (a.deep_model() == b.deep_model()))]
pub fn agrees_with_the_model(a: Key<u8>, b: Key<u8>) -> bool {
    a == b
}

#[ensures(result.deep_model() <= a.deep_model() && result.deep_model() <= b.deep_model())]
pub fn least<T: Ord + DeepModel<DeepModelTy: OrdLogic>>(a: T, b: T) -> T {
    if a < b { a } else { b }
}

#[ensures(result.deep_model() == Key::<u8>::Least.deep_model())]
pub fn the_model_is_ordered(key: Key<u8>) -> Key<u8> {
    least(key, Key::Least)
}

#[ensures(result.deep_model() == key.deep_model())] //~ postcondition
pub fn the_least_is_not_any(key: Key<u8>) -> Key<u8> {
    least(key, Key::Least)
}

#[derive(PartialEq)] //~ postcondition postcondition
pub struct Coarse(pub u8);

impl DeepModel for Coarse {
    type DeepModelTy = Int;

    #[logic(open)]
    fn deep_model(self) -> Int {
        pearlite! { self.0@ / 2 }
    }
}
