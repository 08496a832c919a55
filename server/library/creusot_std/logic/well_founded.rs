//! The orders that variants decrease in.

use super::Mapping;

pub trait WellFounded: Sized {
    /// Whether going from `self` to `other` is a step down.
    #[logic]
    fn well_founded_relation(self, other: Self) -> bool;

    /// A position at which `s` does not step down. That every sequence has one makes the relation well founded.
    #[logic]
    #[ensures(result >= 0)]
    #[ensures(!Self::well_founded_relation(s[result], s[result + 1]))]
    fn no_infinite_decreasing_sequence(s: Mapping<Int, Self>) -> Int;
}

impl WellFounded for Int {
    #[logic(open, inline)]
    fn well_founded_relation(self, other: Int) -> bool {
        0 <= self && other < self
    }
}

impl<T: WellFounded> WellFounded for &T {
    #[logic(open, inline)]
    fn well_founded_relation(self, other: Self) -> bool {
        T::well_founded_relation(*self, *other)
    }
}

impl<T: WellFounded> WellFounded for Box<T> {
    #[logic(open, inline)]
    fn well_founded_relation(self, other: Self) -> bool {
        T::well_founded_relation(*self, *other)
    }
}
