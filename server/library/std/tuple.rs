//! Tuples of up to six fields. `Clone` and `Copy` are built in.

use creusot_std::ghost::Plain;
use creusot_std::logic::WellFounded;
use std::fmt::Debug;
use std::hash::Hash;

/// Whether `$a` comes before `$b` by the first field in which they differ.
macro_rules! lexicographic {
    ($before:path, $a:ident, $b:ident,) => { false };
    ($before:path, $a:ident, $b:ident, $first:tt $($rest:tt)*) => {
        if $a.$first == $b.$first { lexicographic!($before, $a, $b, $($rest)*) } else { $before($a.$first, $b.$first) }
    };
}

macro_rules! tuple {
    ($($T:ident $field:tt)*) => {
        impl<$($T: DeepModel),*> DeepModel for ($($T,)*) {
            type DeepModelTy = ($($T::DeepModelTy,)*);

            #[logic(open, inline)]
            fn deep_model(self) -> Self::DeepModelTy {
                ($($T::deep_model(self.$field),)*)
            }
        }

        impl<$($T: Default),*> Default for ($($T,)*) {
            #[ensures(true $(&& $T::default.postcondition((), result.$field))*)]
            fn default() -> Self;
        }

        impl<$($T: PartialOrdLogic),*> PartialOrdLogic for ($($T,)*) {
            #[logic(open)]
            fn lt_log(self, other: Self) -> bool {
                lexicographic!(PartialOrdLogic::lt_log, self, other, $($field)*)
            }
        }

        impl<$($T: WellFounded),*> WellFounded for ($($T,)*) {
            #[logic(open, inline)]
            fn well_founded_relation(self, other: Self) -> bool {
                lexicographic!(WellFounded::well_founded_relation, self, other, $($field)*)
            }
        }

        impl<$($T: OrdLogic),*> OrdLogic for ($($T,)*) {}
        impl<$($T: Plain),*> Plain for ($($T,)*) {}
        impl<$($T: PartialEq),*> PartialEq for ($($T,)*) {}
        impl<$($T: Eq),*> Eq for ($($T,)*) {}
        impl<$($T: PartialOrd),*> PartialOrd for ($($T,)*) {}
        impl<$($T: Ord),*> Ord for ($($T,)*) {}
        impl<$($T: Hash),*> Hash for ($($T,)*) {}
        impl<$($T: Debug),*> Debug for ($($T,)*) {}
    };
}

tuple!();
tuple!(A 0);
tuple!(A 0 B 1);
tuple!(A 0 B 1 C 2);
tuple!(A 0 B 1 C 2 D 3);
tuple!(A 0 B 1 C 2 D 3 E 4);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5);
