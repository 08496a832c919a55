//! Algebras made of others: options, tuples and sums, with the updates that act on their parts.

use super::basic::algebra;
use super::update::{LocalUpdate, Update};
use super::{RA, UnitRA, laws_by_definition};

algebra!([T: RA] Option<T>, |a, b|
    op: match (a, b) {
        (Some(x), Some(y)) => match x.op(y) {
            Some(both) => Some(Some(both)),
            None => None,
        },
        _ => Some(if a == None { b } else { a }),
    },
    incl: match (a, b) {
        (Some(x), Some(y)) => x.incl_eq(y),
        _ => a == None,
    },
    core: Some(match a {
        Some(x) => x.core(),
        None => None,
    })
);

impl<T: RA> UnitRA for Option<T> {
    #[logic(open, inline)]
    fn unit() -> Self {
        None
    }

    laws_by_definition!(unit);
}

macro_rules! product {
    ($($R:ident $U:ident $field:tt)+) => {
        algebra!([$($R: RA),+] ($($R),+), |a, b|
            op: if $(a.$field.op(b.$field) != None)&&+ { Some(($(a.$field.op(b.$field).unwrap_logic()),+)) } else { None },
            incl: $(a.$field.incl(b.$field))&&+,
            core: if $(a.$field.core() != None)&&+ { Some(($(a.$field.core().unwrap_logic()),+)) } else { None }
        );

        impl<$($R: UnitRA),+> UnitRA for ($($R),+) {
            #[logic(open, inline)]
            fn unit() -> Self {
                ($($R::unit()),+)
            }

            laws_by_definition!(unit);
        }

        impl<$($R: RA, $U: Update<$R>),+> Update<($($R),+)> for ($($U),+) {
            type Choice = ($($U::Choice),+);

            #[logic(open, inline)]
            fn premise(self, from: ($($R),+)) -> bool {
                $($U::premise(self.$field, from.$field))&&+
            }

            #[logic(open, inline)]
            fn update(self, from: ($($R),+), choice: Self::Choice) -> ($($R),+) {
                ($($U::update(self.$field, from.$field, choice.$field)),+)
            }
        }

        impl<$($R: RA, $U: LocalUpdate<$R>),+> LocalUpdate<($($R),+)> for ($($U),+) {
            #[logic(open, inline)]
            fn premise(self, whole: ($($R),+), fragment: ($($R),+)) -> bool {
                $($U::premise(self.$field, whole.$field, fragment.$field))&&+
            }

            #[logic(open, inline)]
            fn update(self, whole: ($($R),+), fragment: ($($R),+)) -> (($($R),+), ($($R),+)) {
                let each = ($($U::update(self.$field, whole.$field, fragment.$field)),+);
                (($((each.$field).0),+), ($((each.$field).1),+))
            }
        }
    };
}

product!(A U 0 B V 1);
product!(A U 0 B V 1 C W 2);
product!(A U 0 B V 1 C W 2 D X 3);

/// Pieces fit only when they are on the same side.
pub enum Sum<L, R> {
    Left(L),
    Right(R),
}

algebra!([L: RA, R: RA] Sum<L, R>, |a, b|
    op: match (a, b) {
        (Sum::Left(x), Sum::Left(y)) if x.op(y) != None => Some(Sum::Left(x.op(y).unwrap_logic())),
        (Sum::Right(x), Sum::Right(y)) if x.op(y) != None => Some(Sum::Right(x.op(y).unwrap_logic())),
        _ => None,
    },
    incl: match (a, b) {
        (Sum::Left(x), Sum::Left(y)) => x.incl(y),
        (Sum::Right(x), Sum::Right(y)) => x.incl(y),
        _ => false,
    },
    core: match a {
        Sum::Left(x) if x.core() != None => Some(Sum::Left(x.core().unwrap_logic())),
        Sum::Right(x) if x.core() != None => Some(Sum::Right(x.core().unwrap_logic())),
        _ => None,
    }
);

/// The updates that act inside one variant.
macro_rules! within {
    ($update:ident, $local:ident, [$($generics:tt)*] $type:ty, $($variant:ident)::+, $inner:ident) => {
        pub struct $update<U>(pub U);
        pub struct $local<U>(pub U);

        impl<$($generics)*, U: Update<$inner>> Update<$type> for $update<U> {
            type Choice = U::Choice;

            #[logic(open, inline)]
            fn premise(self, from: $type) -> bool {
                match from {
                    $($variant)::+(inner) => self.0.premise(inner),
                    _ => false,
                }
            }

            #[logic(open, inline)]
            fn update(self, from: $type, choice: U::Choice) -> $type {
                match from {
                    $($variant)::+(inner) => $($variant)::+(self.0.update(inner, choice)),
                    _ => from,
                }
            }
        }

        impl<$($generics)*, U: LocalUpdate<$inner>> LocalUpdate<$type> for $local<U> {
            #[logic(open, inline)]
            fn premise(self, whole: $type, fragment: $type) -> bool {
                match (whole, fragment) {
                    ($($variant)::+(all), $($variant)::+(part)) => self.0.premise(all, part),
                    _ => false,
                }
            }

            #[logic(open, inline)]
            fn update(self, whole: $type, fragment: $type) -> ($type, $type) {
                match (whole, fragment) {
                    ($($variant)::+(all), $($variant)::+(part)) => {
                        let next = self.0.update(all, part);
                        ($($variant)::+(next.0), $($variant)::+(next.1))
                    }
                    unchanged => unchanged,
                }
            }
        }
    };
}

within!(OptionUpdate, OptionLocalUpdate, [T: RA] Option<T>, Option::Some, T);
within!(SumUpdateL, SumLocalUpdateL, [L: RA, R: RA] Sum<L, R>, Sum::Left, L);
within!(SumUpdateR, SumLocalUpdateR, [L: RA, R: RA] Sum<L, R>, Sum::Right, R);
