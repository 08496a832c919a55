// Functions and enums that are long enough to be treated in their own way.
use creusot_std::prelude::*;

macro_rules! additions {
    ($x:ident $($n:literal)*) => { $(let _sum = $x as u32 + $n;)* };
}

// Forty facts, and then `x` is at most 122.
macro_rules! churn {
    ($x:ident) => {
        additions!($x 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40);
        $x %= 123;
    };
}

pub fn bounded(mut x: u8) -> u8 { churn!(x); x + 133 }
pub fn one_over(mut x: u8) -> u8 { churn!(x); x + 134 } //~ overflow

pub fn guarded(mut x: u8, y: u8) -> u8 { churn!(x); if y < 100 { x + y } else { y - 100 } }
pub fn other_branch(mut x: u8, y: u8) -> u8 { churn!(x); if y < 100 { y } else { y - 101 } } //~ overflow
pub fn after_branch(mut x: u8, y: u8) -> u8 {
    churn!(x);
    if x > 50 { if y > 0 { return 0; } }
    y + 1 //~ overflow
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Many { V0, V1, V2, V3, V4, V5, V6, V7, V8, V9, V10, V11, V12, Held(u8), Last }

pub fn ordered(a: Many) { assert!(a >= Many::V0 && Many::V3 < Many::Last && Many::Held(1) < Many::Held(2)) }
pub fn misordered(a: Many) { assert!(a > Many::V0) } //~ assertion
pub fn told_apart() { assert!(Many::V1 == Many::V1 && Many::V1 != Many::V2 && Many::Held(1) != Many::Held(2)) }
pub fn confused() { assert!(Many::Held(1) == Many::Held(2)) } //~ assertion
pub fn antisymmetric(a: Many, b: Many) { if a <= b && b <= a { assert!(a == b) } }
