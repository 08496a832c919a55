// Functions and enums that are long enough to be treated in their own way.
use creusot_std::prelude::*;

macro_rules! churn {
    ($x:ident) => { $x = $x % 100 + 0; $x = $x % 100 + 1; $x = $x % 100 + 2; $x = $x % 100 + 3; $x = $x % 100 + 4; $x = $x % 100 + 5; $x = $x % 100 + 6; $x = $x % 100 + 7; $x = $x % 100 + 8; $x = $x % 100 + 9; $x = $x % 100 + 10; $x = $x % 100 + 11; $x = $x % 100 + 12; $x = $x % 100 + 13; $x = $x % 100 + 14; $x = $x % 100 + 15; $x = $x % 100 + 16; $x = $x % 100 + 17; $x = $x % 100 + 18; $x = $x % 100 + 19; $x = $x % 100 + 20; $x = $x % 100 + 21; $x = $x % 100 + 22; $x = $x % 100 + 23; };
}

pub fn bounded(mut x: u8) -> u8 { churn!(x); x + 133 }
pub fn one_over(mut x: u8) -> u8 { churn!(x); if x == 0 { 0 } else { let y = x / 200; y + 255 + 1 } } //~ overflow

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
