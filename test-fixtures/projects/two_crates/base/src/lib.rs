use creusot_std::prelude::*;

#[cfg(feature = "wide")]
pub const LIMIT: u32 = 1000;
#[cfg(not(feature = "wide"))]
pub const LIMIT: u32 = 10;

#[requires(x <= LIMIT)]
#[ensures(result@ == x@ * 2)]
pub fn twice(x: u32) -> u32 {
    x * 2
}

#[macro_export]
macro_rules! four_times {
    ($x:expr) => { $crate::twice($crate::twice($x)) };
}
