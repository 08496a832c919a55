//! The operator traits of integers and `bool`, for generic code and references. On two scalars, operators are built in.

use super::bits::{and, not, or, shifted_left, shifted_right, xor};
use super::{Integer, Signed, fits, to_int, wrapped};
use creusot_std::logic::ops::{AddLogic, MulLogic, NegLogic, SubLogic};
use std::ops::*;

/// Implements an operator and its assigning form, where an operand may be a shared reference. `$contract` gives the
/// names of the precondition and the postcondition, and the kind and message of a failure.
macro_rules! operator {
    ($Op:ident $op:ident $Assign:ident $assign:ident, $generics:tt $L:ty, $R:ty, $contract:tt) => {
        operator!(@value $Op $op, $generics $L, $L, $R, [] [] $contract);
        operator!(@value $Op $op, $generics $L, $L, &$R, [] [*] $contract);
        operator!(@value $Op $op, $generics $L, &$L, $R, [*] [] $contract);
        operator!(@value $Op $op, $generics $L, &$L, &$R, [*] [*] $contract);
        operator!(@assign $Assign $assign, $generics $L, $R, [] $contract);
        operator!(@assign $Assign $assign, $generics $L, &$R, [*] $contract);
    };
    (@value $Op:ident $op:ident, [$($generics:tt)*] $Out:ty, $L:ty, $R:ty, [$($l:tt)*] [$($r:tt)*]
     [$needs:ident $gives:ident $kind:tt $message:tt]) => {
        impl<$($generics)*> $Op<$R> for $L {
            type Output = $Out;

            #[check(ghost)]
            #[fails_as($kind, $message)]
            #[requires($needs($($l)* self, $($r)* rhs))]
            #[ensures($gives($($l)* self, $($r)* rhs, result))]
            fn $op(self, rhs: $R) -> $Out;
        }
    };
    (@assign $Assign:ident $assign:ident, [$($generics:tt)*] $L:ty, $R:ty, [$($r:tt)*]
     [$needs:ident $gives:ident $kind:tt $message:tt]) => {
        impl<$($generics)*> $Assign<$R> for $L {
            #[check(ghost)]
            #[fails_as($kind, $message)]
            #[requires($needs(*self, $($r)* rhs))]
            #[ensures($gives(*self, $($r)* rhs, ^self))]
            fn $assign(&mut self, rhs: $R);
        }
    };
}

operator!(Add add AddAssign add_assign, [T: Integer] T, T, [can_add is_sum "overflow" "this addition may overflow"]);
operator!(Sub sub SubAssign sub_assign, [T: Integer] T, T,
    [can_subtract is_difference "overflow" "this subtraction may overflow"]);
operator!(Mul mul MulAssign mul_assign, [T: Integer] T, T,
    [can_multiply is_product "overflow" "this multiplication may overflow"]);
operator!(Div div DivAssign div_assign, [T: Integer] T, T,
    [can_divide is_quotient "division" "this division may be by zero, or overflow"]);
operator!(Rem rem RemAssign rem_assign, [T: Integer] T, T,
    [can_divide is_remainder "division" "this remainder may be by zero, or overflow"]);
operator!(Shl shl ShlAssign shl_assign, [T: Integer, S: Integer] T, S,
    [can_shift is_left_shift "shift" "this shift may be by the width of the type or more"]);
operator!(Shr shr ShrAssign shr_assign, [T: Integer, S: Integer] T, S,
    [can_shift is_right_shift "shift" "this shift may be by the width of the type or more"]);
operator!(BitAnd bitand BitAndAssign bitand_assign, [T: Bits] T, T, [always is_and "precondition" ""]);
operator!(BitOr bitor BitOrAssign bitor_assign, [T: Bits] T, T, [always is_or "precondition" ""]);
operator!(BitXor bitxor BitXorAssign bitxor_assign, [T: Bits] T, T, [always is_xor "precondition" ""]);

#[logic(open, inline)]
fn can_add<T: Integer>(a: T, b: T) -> bool {
    fits::<T>(to_int(a) + to_int(b))
}

#[logic(open, inline)]
fn is_sum<T: Integer>(a: T, b: T, c: T) -> bool {
    to_int(c) == to_int(a) + to_int(b)
}

#[logic(open, inline)]
fn can_subtract<T: Integer>(a: T, b: T) -> bool {
    fits::<T>(to_int(a) - to_int(b))
}

#[logic(open, inline)]
fn is_difference<T: Integer>(a: T, b: T, c: T) -> bool {
    to_int(c) == to_int(a) - to_int(b)
}

#[logic(open, inline)]
fn can_multiply<T: Integer>(a: T, b: T) -> bool {
    fits::<T>(to_int(a) * to_int(b))
}

#[logic(open, inline)]
fn is_product<T: Integer>(a: T, b: T, c: T) -> bool {
    to_int(c) == to_int(a) * to_int(b)
}

#[logic(open, inline)]
pub(super) fn can_divide<T: Integer>(a: T, b: T) -> bool {
    to_int(b) != 0 && !(to_int(a) == T::lowest() && to_int(b) == -1)
}

#[logic(open, inline)]
fn is_quotient<T: Integer>(a: T, b: T, c: T) -> bool {
    to_int(c) == to_int(a) / to_int(b)
}

#[logic(open, inline)]
fn is_remainder<T: Integer>(a: T, b: T, c: T) -> bool {
    to_int(c) == to_int(a) % to_int(b)
}

#[logic(open, inline)]
fn can_shift<T: Integer, S: Integer>(_: T, by: S) -> bool {
    0 <= to_int(by) && to_int(by) < T::width()
}

#[logic(open, inline)]
fn is_left_shift<T: Integer, S: Integer>(a: T, by: S, c: T) -> bool {
    c == shifted_left(a, to_int(by))
}

#[logic(open, inline)]
fn is_right_shift<T: Integer, S: Integer>(a: T, by: S, c: T) -> bool {
    c == shifted_right(a, to_int(by))
}

#[logic(open, inline)]
fn always<T>(_: T, _: T) -> bool {
    true
}

#[logic(open, inline)]
fn is_and<T: Bits>(a: T, b: T, c: T) -> bool {
    c == T::both(a, b)
}

#[logic(open, inline)]
fn is_or<T: Bits>(a: T, b: T, c: T) -> bool {
    c == T::either(a, b)
}

#[logic(open, inline)]
fn is_xor<T: Bits>(a: T, b: T, c: T) -> bool {
    c == T::differing(a, b)
}

/// The types that have `&`, `|`, `^` and `!`.
pub(crate) trait Bits: Sized {
    #[logic]
    fn both(a: Self, b: Self) -> Self;

    #[logic]
    fn either(a: Self, b: Self) -> Self;

    #[logic]
    fn differing(a: Self, b: Self) -> Self;

    #[logic]
    fn flipped(a: Self) -> Self;
}

impl<T: Integer> Bits for T {
    #[logic(open, inline)]
    fn both(a: T, b: T) -> T {
        and(a, b)
    }

    #[logic(open, inline)]
    fn either(a: T, b: T) -> T {
        or(a, b)
    }

    #[logic(open, inline)]
    fn differing(a: T, b: T) -> T {
        xor(a, b)
    }

    #[logic(open, inline)]
    fn flipped(a: T) -> T {
        not(a)
    }
}

impl Bits for bool {
    #[logic(open, inline)]
    fn both(a: bool, b: bool) -> bool {
        a && b
    }

    #[logic(open, inline)]
    fn either(a: bool, b: bool) -> bool {
        a || b
    }

    #[logic(open, inline)]
    fn differing(a: bool, b: bool) -> bool {
        a != b
    }

    #[logic(open, inline)]
    fn flipped(a: bool) -> bool {
        !a
    }
}

impl<T: Bits> Not for T {
    type Output = T;

    #[check(ghost)]
    #[ensures(result == T::flipped(self))]
    fn not(self) -> T;
}

impl<T: Bits> Not for &T {
    type Output = T;

    #[check(ghost)]
    #[ensures(result == T::flipped(*self))]
    fn not(self) -> T;
}

impl<T: Signed> Neg for T {
    type Output = T;

    #[check(ghost)]
    #[fails_as("overflow", "this negation may overflow")]
    #[requires(self@ != T::lowest())]
    #[ensures(result@ == -self@)]
    fn neg(self) -> T;
}

impl<T: Signed> Neg for &T {
    type Output = T;

    #[check(ghost)]
    #[fails_as("overflow", "this negation may overflow")]
    #[requires(to_int(*self) != T::lowest())]
    #[ensures(result@ == -to_int(*self))]
    fn neg(self) -> T;
}

// In logic, arithmetic on machine integers wraps.

impl<T: Integer> AddLogic for T {
    type Output = T;

    #[logic(open, inline)]
    fn add_logic(self, other: T) -> T {
        wrapped(to_int(self) + to_int(other))
    }
}

impl<T: Integer> SubLogic for T {
    type Output = T;

    #[logic(open, inline)]
    fn sub_logic(self, other: T) -> T {
        wrapped(to_int(self) - to_int(other))
    }
}

impl<T: Integer> MulLogic for T {
    type Output = T;

    #[logic(open, inline)]
    fn mul_logic(self, other: T) -> T {
        wrapped(to_int(self) * to_int(other))
    }
}

impl<T: Integer> NegLogic for T {
    type Output = T;

    #[logic(open, inline)]
    fn neg_logic(self) -> T {
        wrapped(-to_int(self))
    }
}
