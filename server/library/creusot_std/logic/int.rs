//! `Int`: the mathematical integers, in logic and in ghost code.

use super::ops::{AddLogic, DivLogic, MulLogic, NegLogic, RemLogic, SubLogic};
use super::ord::arithmetic_order;
use creusot_std::ghost::Plain;
use std::clone::exact_clone;
use std::cmp::total_order;
use std::ops::*;

#[builtin("int")]
pub struct Int(());

impl Int {
    #[logic(open, inline)]
    pub fn max(self, other: Int) -> Int {
        if self < other { other } else { self }
    }

    #[logic(open, inline)]
    pub fn min(self, other: Int) -> Int {
        if other < self { other } else { self }
    }

    #[logic(open, inline)]
    pub fn abs_diff(self, other: Int) -> Int {
        if other <= self { self - other } else { other - self }
    }

    #[logic]
    #[builtin("ediv")]
    pub fn div_euclid(self, divisor: Int) -> Int;

    #[logic]
    #[builtin("emod")]
    pub fn rem_euclid(self, divisor: Int) -> Int;

    /// `self` to the power of `exponent`, which counts as zero when it is negative.
    #[logic(open)]
    #[variant(exponent)]
    #[ensures(self > 0 ==> result > 0)]
    #[ensures(self == 2 ==> result == exponent.pow2())]
    #[ensures(self == 10 && 0 <= exponent ==>
        if exponent < 40 { result == power_of_ten(exponent) } else { result > power_of_ten(39) })]
    #[ensures(exponent == 2 ==> result == self * self)]
    pub fn pow(self, exponent: Int) -> Int {
        if exponent <= 0 { 1 } else { self * self.pow(exponent - 1) }
    }

    /// Two to the power of `self`, which counts as zero when it is negative.
    #[logic(open)]
    #[variant(self)]
    #[ensures(result > 0 && result > self)]
    #[ensures(0 <= self && self < 136 ==> result == tabulated_power(self))]
    pub fn pow2(self) -> Int {
        if self <= 0 { 1 } else { 2 * (self - 1).pow2() }
    }

    #[check(ghost)]
    #[ensures(*result == value@)]
    pub fn new(value: i128) -> Ghost<Int>;

    #[check(ghost)]
    #[ensures(^self == *self + 1)]
    pub fn incr_ghost(&mut self);

    #[check(ghost)]
    #[ensures(^self == *self - 1)]
    pub fn decr_ghost(&mut self);
}

/// Two to the power of `n` for `n` below 136, in linear arithmetic: unfolding `pow2` would not reach so far.
#[logic(open, inline)]
fn tabulated_power(n: Int) -> Int {
    let below_128 = if n >= 128 { n - 128 } else { n };
    let below_64 = if below_128 >= 64 { below_128 - 64 } else { below_128 };
    let below_32 = if below_64 >= 32 { below_64 - 32 } else { below_64 };
    let below_16 = if below_32 >= 16 { below_32 - 16 } else { below_32 };
    let below_8 = if below_16 >= 8 { below_16 - 8 } else { below_16 };
    let below_4 = if below_8 >= 4 { below_8 - 4 } else { below_8 };
    let power = if below_4 == 0 { 1 } else if below_4 == 1 { 2 } else if below_4 == 2 { 4 } else { 8 };
    let power = if below_8 >= 4 { 0x10 * power } else { power };
    let power = if below_16 >= 8 { 0x100 * power } else { power };
    let power = if below_32 >= 16 { 0x1_0000 * power } else { power };
    let power = if below_64 >= 32 { 0x1_0000_0000 * power } else { power };
    let power = if below_128 >= 64 { 0x1_0000_0000_0000_0000 * power } else { power };
    if n >= 128 { 0x1_0000_0000_0000_0000 * 0x1_0000_0000_0000_0000 * power } else { power }
}

/// The same for ten, and `n` below 40.
#[logic(open, inline)]
fn power_of_ten(n: Int) -> Int {
    let below_32 = if n >= 32 { n - 32 } else { n };
    let below_16 = if below_32 >= 16 { below_32 - 16 } else { below_32 };
    let below_8 = if below_16 >= 8 { below_16 - 8 } else { below_16 };
    let below_4 = if below_8 >= 4 { below_8 - 4 } else { below_8 };
    let power = if below_4 == 0 { 1 } else if below_4 == 1 { 10 } else if below_4 == 2 { 100 } else { 1000 };
    let power = if below_8 >= 4 { 10_000 * power } else { power };
    let power = if below_16 >= 8 { 100_000_000 * power } else { power };
    let power = if below_32 >= 16 { 10_000_000_000_000_000 * power } else { power };
    if n >= 32 { 10_000_000_000_000_000 * 10_000_000_000_000_000 * power } else { power }
}

macro_rules! operators {
    ($($symbol:tt $Logic:ident $logic:ident $Op:ident $op:ident $Assign:ident $assign:ident $divides:tt,)+) => {$(
        impl $Logic for Int {
            type Output = Int;

            #[logic(open, inline)]
            fn $logic(self, other: Int) -> Int { self $symbol other }
        }

        impl $Op for Int {
            type Output = Int;

            #[check(ghost)]
            #[fails_as("division", "this may divide by zero")]
            #[requires($divides ==> rhs != 0)]
            #[ensures(result == self $symbol rhs)]
            fn $op(self, rhs: Int) -> Int;
        }

        impl $Assign for Int {
            #[check(ghost)]
            #[fails_as("division", "this may divide by zero")]
            #[requires($divides ==> rhs != 0)]
            #[ensures(^self == *self $symbol rhs)]
            fn $assign(&mut self, rhs: Int);
        }
    )+};
}

operators! {
    + AddLogic add_logic Add add AddAssign add_assign false,
    - SubLogic sub_logic Sub sub SubAssign sub_assign false,
    * MulLogic mul_logic Mul mul MulAssign mul_assign false,
    / DivLogic div_logic Div div DivAssign div_assign true,
    % RemLogic rem_logic Rem rem RemAssign rem_assign true,
}

impl NegLogic for Int {
    type Output = Int;

    #[logic(open, inline)]
    fn neg_logic(self) -> Int {
        -self
    }
}

impl Neg for Int {
    type Output = Int;

    #[check(ghost)]
    #[ensures(result == -self)]
    fn neg(self) -> Int;
}

impl DeepModel for Int {
    type DeepModelTy = Int;

    #[logic(open, inline)]
    fn deep_model(self) -> Int {
        self
    }
}

arithmetic_order!([] Int, |n| n);
total_order!([] Int);
exact_clone!([] Int);
impl Copy for Int {}
impl Plain for Int {}
