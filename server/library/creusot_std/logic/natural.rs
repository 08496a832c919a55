//! `Nat` and `Positive`: the integers from zero, and from one.

use creusot_std::ghost::Plain;
use std::clone::exact_clone;

/// Declares the type of the numbers that meet `$allowed`, which addition and multiplication must preserve.
macro_rules! restricted {
    ($Name:ident, $get:ident: $Number:ty, |$n:ident| $allowed:expr) => {
        #[opaque]
        pub struct $Name(());

        impl $Name {
            #[logic]
            #[ensures(Self::allows(result) && Self::enclose(result) == self)]
            pub fn $get(self) -> $Number;

            /// The inverse of the accessor, which makes that injective.
            #[logic]
            fn enclose(number: $Number) -> Self;

            #[logic(open, inline)]
            fn allows($n: $Number) -> bool { $allowed }

            #[logic]
            #[requires(Self::allows(number))]
            #[ensures(result.$get() == number)]
            pub fn new(number: $Number) -> Self;

            #[logic(open, inline)]
            pub fn ext_eq(self, other: Self) -> bool { self.$get() == other.$get() }
        }

        impl creusot_std::logic::ops::AddLogic for $Name {
            type Output = Self;

            #[logic(open, inline)]
            fn add_logic(self, other: Self) -> Self { Self::new(self.$get() + other.$get()) }
        }

        impl creusot_std::logic::ops::MulLogic for $Name {
            type Output = Self;

            #[logic(open, inline)]
            fn mul_logic(self, other: Self) -> Self { Self::new(self.$get() * other.$get()) }
        }

        creusot_std::logic::ord::arithmetic_order!([] $Name, |number| number.$get());
    };
}
pub(super) use restricted;

macro_rules! integers {
    ($($Name:ident from $least:literal),+) => {$(
        restricted!($Name, to_int: Int, |n| n >= $least);
        exact_clone!([] $Name);
        impl Copy for $Name {}
        impl Plain for $Name {}

        impl View for $Name {
            type ViewTy = Int;

            #[logic(open, inline)]
            fn view(self) -> Int { self.to_int() }
        }
    )+};
}

integers!(Nat from 0, Positive from 1);
