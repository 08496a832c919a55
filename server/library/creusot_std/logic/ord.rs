//! Orders in logic.

pub use crate::partial_ord_laws_impl;
use std::cmp::Ordering;

pub trait PartialOrdLogic {
    #[logic]
    fn lt_log(self, other: Self) -> bool;

    #[logic(open, inline)]
    fn le_log(self, other: Self) -> bool {
        self == other || self < other
    }

    #[logic(open, inline, sealed)]
    fn gt_log(self, other: Self) -> bool {
        other < self
    }

    #[logic(open, inline, sealed)]
    fn ge_log(self, other: Self) -> bool {
        other <= self
    }

    #[logic(open, sealed)]
    fn partial_cmp_log(self, other: Self) -> Option<Ordering> {
        if self < other {
            Some(Ordering::Less)
        } else if other < self {
            Some(Ordering::Greater)
        } else if self == other {
            Some(Ordering::Equal)
        } else {
            None
        }
    }

    #[logic(law)]
    #[ensures(#[trigger(self < self)] !(self < self))]
    fn irreflexive(self);

    #[logic(law)]
    #[requires(x < y && y < z)]
    #[ensures(#[trigger(x < y, y < z)] x < z)]
    fn transitive(x: Self, y: Self, z: Self);

    #[logic(law)]
    #[ensures(#[trigger(self <= other)] (self <= other) == (self < other || self == other))]
    fn le_lt_log(self, other: Self);
}

pub trait OrdLogic: PartialOrdLogic {
    #[logic(open, sealed)]
    fn cmp_log(self, other: Self) -> Ordering {
        if self < other {
            Ordering::Less
        } else if self == other {
            Ordering::Equal
        } else {
            Ordering::Greater
        }
    }

    #[logic(law)]
    #[ensures(#[trigger(self < other)] self < other || self == other || other < self)]
    fn lt_log_total(self, other: Self);
}

/// Orders a type by a number, which must differ for different values. The solver knows arithmetic, so the laws are
/// redeclared as lemmas, which are not loaded unless they are named.
macro_rules! arithmetic_order {
    ([$($generics:tt)*] $type:ty, |$value:ident| $number:expr) => {
        impl<$($generics)*> PartialOrdLogic for $type {
            #[logic(open, inline)]
            fn lt_log(self, other: Self) -> bool {
                ({ let $value = self; $number }) < ({ let $value = other; $number })
            }

            #[logic(open, inline)]
            fn le_log(self, other: Self) -> bool {
                ({ let $value = self; $number }) <= ({ let $value = other; $number })
            }

            #[logic]
            fn irreflexive(self);
            #[logic]
            fn transitive(x: Self, y: Self, z: Self);
            #[logic]
            fn le_lt_log(self, other: Self);
        }

        impl<$($generics)*> OrdLogic for $type {
            #[logic]
            fn lt_log_total(self, other: Self);
        }
    };
}
pub(crate) use arithmetic_order;

impl<T: PartialOrdLogic> PartialOrdLogic for &T {
    #[logic(open, inline)]
    fn lt_log(self, other: Self) -> bool {
        *self < *other
    }

    #[logic(open, inline)]
    fn le_log(self, other: Self) -> bool {
        *self <= *other
    }
}

impl<T: OrdLogic> OrdLogic for &T {}
