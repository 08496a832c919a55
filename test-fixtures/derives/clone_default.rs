// Derived `Clone` and `Default` promise what the fields' own do.
use creusot_std::prelude::*;

#[derive(Clone, Default, Debug, Hash)]
pub struct Pair<T> {
    pub count: u32,
    pub r#type: T,
}

#[derive(Clone, Default)]
pub enum Shape {
    #[default]
    Dot,
    Line(u8, bool),
    Path { points: Vec<u8> },
}

#[derive(Clone, Debug)]
pub enum Never {}

#[ensures(result == *pair)]
pub fn clones_fields(pair: &Pair<bool>) -> Pair<bool> {
    pair.clone()
}

#[ensures(result == *pair)] //~ postcondition
pub fn a_parameter_may_clone_to_anything<T: Clone>(pair: &Pair<T>) -> Pair<T> {
    pair.clone()
}

#[ensures(result == Shape::Line(1u8, true))]
pub fn clones_variants() -> Shape {
    Shape::Line(1, true).clone()
}

#[ensures(result.0.count@ == 0 && !result.0.r#type && result.1 == Shape::Dot)]
pub fn defaults() -> (Pair<bool>, Shape) {
    (Pair::default(), Shape::default())
}

#[ensures(result.count@ == 1)] //~ postcondition
pub fn wrong_default() -> Pair<bool> {
    Pair::default()
}

#[derive(Copy)]
pub struct Resets(pub u8);

impl Clone for Resets {
    #[ensures(result.0@ == 0)]
    fn clone(&self) -> Self {
        Resets(0)
    }
}

#[derive(Clone, Copy)]
pub struct Copied(pub Resets);

#[derive(Clone)]
pub struct Cloned(pub Resets);

#[ensures(result.0.0.0@ == 7 && result.1.0.0@ == 0)]
pub fn a_copy_type_is_copied() -> (Copied, Cloned) {
    (Copied(Resets(7)).clone(), Cloned(Resets(7)).clone())
}

#[ensures(result.0.0@ == 0)] //~ postcondition
pub fn a_copy_type_calls_no_clone() -> Copied {
    Copied(Resets(7)).clone()
}
