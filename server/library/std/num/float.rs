//! `f32` and `f64`. They have no deep model, because NaN differs from itself in programs and equals itself in logic.

use std::clone::exact_clone;
use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::ops::*;

pub(crate) trait Float: Sized {}

#[logic]
#[builtin("feq")]
fn equal<F: Float>(a: F, b: F) -> bool;

#[logic]
#[builtin("flt")]
fn less<F: Float>(a: F, b: F) -> bool;

#[logic]
#[builtin("fle")]
fn at_most<F: Float>(a: F, b: F) -> bool;

#[logic]
#[builtin("fneg")]
fn negated<F: Float>(a: F) -> F;

macro_rules! arithmetic {
    ($($Op:ident $op:ident $Assign:ident $assign:ident $outcome:ident $builtin:tt,)+) => {$(
        #[logic]
        #[builtin($builtin)]
        fn $outcome<F: Float>(a: F, b: F) -> F;

        arithmetic!(@value $Op $op $outcome, F, F, [] []);
        arithmetic!(@value $Op $op $outcome, F, &F, [] [*]);
        arithmetic!(@value $Op $op $outcome, &F, F, [*] []);
        arithmetic!(@value $Op $op $outcome, &F, &F, [*] [*]);
        arithmetic!(@assign $Assign $assign $outcome, F, []);
        arithmetic!(@assign $Assign $assign $outcome, &F, [*]);
    )+};
    (@value $Op:ident $op:ident $outcome:ident, $L:ty, $R:ty, [$($l:tt)*] [$($r:tt)*]) => {
        impl<F: Float> $Op<$R> for $L {
            type Output = F;

            #[check(ghost)]
            #[ensures(result == $outcome($($l)* self, $($r)* rhs))]
            fn $op(self, rhs: $R) -> F;
        }
    };
    (@assign $Assign:ident $assign:ident $outcome:ident, $R:ty, [$($r:tt)*]) => {
        impl<F: Float> $Assign<$R> for F {
            #[check(ghost)]
            #[ensures(^self == $outcome(*self, $($r)* rhs))]
            fn $assign(&mut self, rhs: $R);
        }
    };
}

arithmetic! {
    Add add AddAssign add_assign sum "fadd",
    Sub sub SubAssign sub_assign difference "fsub",
    Mul mul MulAssign mul_assign product "fmul",
    Div div DivAssign div_assign quotient "fdiv",
}

impl<F: Float> Neg for F {
    type Output = F;

    #[check(ghost)]
    #[ensures(result == negated(self))]
    fn neg(self) -> F;
}

impl<F: Float> PartialEq for F {
    #[check(ghost)]
    #[ensures(result == equal(*self, *other))]
    fn eq(&self, other: &F) -> bool;

    #[check(ghost)]
    #[ensures(result == !equal(*self, *other))]
    fn ne(&self, other: &F) -> bool;
}

impl<F: Float> PartialOrd for F {
    #[check(ghost)]
    #[ensures(match result {
        Some(Ordering::Less) => less(*self, *other),
        Some(Ordering::Equal) => equal(*self, *other),
        Some(Ordering::Greater) => less(*other, *self),
        None => !equal(*self, *self) || !equal(*other, *other),
    })]
    fn partial_cmp(&self, other: &F) -> Option<Ordering>;

    #[check(ghost)]
    #[ensures(result == less(*self, *other))]
    fn lt(&self, other: &F) -> bool;

    #[check(ghost)]
    #[ensures(result == at_most(*self, *other))]
    fn le(&self, other: &F) -> bool;

    #[check(ghost)]
    #[ensures(result == less(*other, *self))]
    fn gt(&self, other: &F) -> bool;

    #[check(ghost)]
    #[ensures(result == at_most(*other, *self))]
    fn ge(&self, other: &F) -> bool;
}

impl<F: Float> PartialOrdLogic for F {
    #[logic(open)]
    fn lt_log(self, other: F) -> bool {
        less(self, other)
    }
}

exact_clone!([F: Float] F);
impl<F: Float> Copy for F {}
impl<F: Float> Debug for F {}
impl<F: Float> Display for F {}

macro_rules! floats {
    ($($name:ident: $max:literal $epsilon:literal $smallest:literal,)+) => {$(
        impl Float for $name {}

        impl From<bool> for $name {
            #[ensures(result == if truth { Self::ONE } else { Self::ZERO })]
            fn from(truth: bool) -> $name;
        }

        impl Default for $name {
            #[check(ghost)]
            #[ensures(result == Self::ZERO)]
            fn default() -> $name;
        }

        impl $name {
            const ZERO: $name = 0.0;
            const ONE: $name = 1.0;
            pub const MAX: $name = $max;
            pub const MIN: $name = -$max;
            pub const EPSILON: $name = $epsilon;
            pub const MIN_POSITIVE: $name = $smallest;
            pub const INFINITY: $name = 1.0 / 0.0;
            pub const NEG_INFINITY: $name = -1.0 / 0.0;
            pub const NAN: $name = 0.0 / 0.0;

            #[check(ghost)]
            #[ensures(result == !equal(self, self))]
            pub const fn is_nan(self) -> bool;

            #[check(ghost)]
            #[ensures(result == (less(Self::MAX, self) || less(self, Self::MIN)))]
            pub const fn is_infinite(self) -> bool;

            #[check(ghost)]
            #[ensures(result == (at_most(Self::MIN, self) && at_most(self, Self::MAX)))]
            pub const fn is_finite(self) -> bool;

            #[check(ghost)]
            #[ensures(result == if equal(self, Self::ZERO) {
                Self::ZERO
            } else if less(self, Self::ZERO) {
                negated(self)
            } else {
                self
            })]
            pub const fn abs(self) -> $name;

            /// Ignores an operand that is NaN. Of two zeros it may give either.
            #[check(ghost)]
            #[ensures(result == self && (at_most(other, self) || !equal(other, other))
                || result == other && (at_most(self, other) || !equal(self, self)))]
            pub const fn max(self, other: $name) -> $name;

            #[check(ghost)]
            #[ensures(result == self && (at_most(self, other) || !equal(other, other))
                || result == other && (at_most(other, self) || !equal(self, self)))]
            pub const fn min(self, other: $name) -> $name;

            #[check(ghost)]
            #[ensures(at_most(Self::ZERO, self) ==> at_most(Self::ZERO, result))]
            pub fn sqrt(self) -> $name;

            #[fails_as("panic", "the limits of `clamp` may be out of order, or NaN")]
            #[requires(at_most(min, max))]
            #[ensures(result == if less(self, min) { min } else if less(max, self) { max } else { self })]
            pub const fn clamp(self, min: $name, max: $name) -> $name;

            pub fn floor(self) -> $name;
            pub fn ceil(self) -> $name;
            pub fn round(self) -> $name;
            pub fn trunc(self) -> $name;
            pub fn exp(self) -> $name;
            pub fn ln(self) -> $name;
            pub fn sin(self) -> $name;
            pub fn cos(self) -> $name;
            pub fn powi(self, exponent: i32) -> $name;
            pub fn powf(self, exponent: $name) -> $name;
        }
    )+};
}

floats! {
    f32: 3.40282347e38 1.19209290e-7 1.17549435e-38,
    f64: 1.7976931348623157e308 2.2204460492503131e-16 2.2250738585072014e-308,
}
