//! A counter that grows only by one, and so cannot overflow in the life of any machine.

use std::clone::exact_clone;
use std::cmp::total_order;
use creusot_std::logic::ord::arithmetic_order;

/// The field is public for reading. Only this crate can build one.
#[non_exhaustive]
pub struct PeanoInt(pub u64);

impl PeanoInt {
    #[check(ghost)]
    #[ensures(result.0 == 0u64)]
    pub fn new() -> Self;

    #[check(terminates)]
    #[ensures(result.0@ == self.0@ + 1)]
    pub fn incr(self) -> Self;

    #[check(ghost)]
    #[ensures(result == self.0)]
    pub fn to_u64(self) -> u64;

    #[check(ghost)]
    #[ensures(result@ == self.0@)]
    pub fn to_i64(self) -> i64;

    #[check(ghost)]
    #[ensures(result@ == self.0@)]
    pub fn to_u128(self) -> u128;

    #[check(ghost)]
    #[ensures(result@ == self.0@)]
    pub fn to_i128(self) -> i128;
}

impl Default for PeanoInt {
    #[check(ghost)]
    #[ensures(result.0 == 0u64)]
    fn default() -> Self;
}

impl View for PeanoInt {
    type ViewTy = u64;

    #[logic(open, inline)]
    fn view(self) -> u64 {
        self.0
    }
}

impl DeepModel for PeanoInt {
    type DeepModelTy = u64;

    #[logic(open, inline)]
    fn deep_model(self) -> u64 {
        self.0
    }
}

exact_clone!([] PeanoInt);
impl Copy for PeanoInt {}
total_order!([] PeanoInt);
arithmetic_order!([] PeanoInt, |n| n.0);

macro_rules! conversions {
    ($($target:ty),+) => {$(
        impl From<PeanoInt> for $target {
            #[check(ghost)]
            #[ensures(result@ == value.0@)]
            fn from(value: PeanoInt) -> $target;
        }
    )+};
}

conversions!(u64, i64, u128, i128);
