//! `Set`: a set that may be infinite.

use super::Mapping;

pub struct Set<T: ?Sized>(Mapping<T, bool>);

impl<T: ?Sized> Set<T> {
    #[logic(open, inline)]
    pub fn from_predicate(member: Mapping<T, bool>) -> Self {
        Set(member)
    }

    #[logic(open, inline)]
    pub fn empty() -> Self {
        Set(Mapping::cst(false))
    }

    #[logic(open, inline)]
    pub fn contains(self, value: T) -> bool {
        self.0.get(value)
    }

    #[logic(open, inline)]
    pub fn insert(self, value: T) -> Self {
        Set(self.0.set(value, true))
    }

    #[logic(open, inline)]
    pub fn remove(self, value: T) -> Self {
        Set(self.0.set(value, false))
    }

    #[logic]
    #[ensures(forall<x: T> #[trigger(result.contains(x))]
        result.contains(x) == (self.contains(x) || other.contains(x)))]
    pub fn union(self, other: Self) -> Self;

    #[logic(open)]
    pub fn is_empty(self) -> bool {
        pearlite! { forall<x: T> !self.contains(x) }
    }
}
