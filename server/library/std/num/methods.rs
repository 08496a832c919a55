//! The arithmetic methods of the integer types.

use super::operators::can_divide;
use super::{Integer, Signed, Unsigned, fits, is_checked, saturated, to_int, wrapped};

/// Declares the variants of one operator, which differ in what they do when the exact outcome does not fit.
macro_rules! variants {
    ($op:tt $checked:ident $wrapping:ident $saturating:ident $overflowing:ident $unchecked:ident $strict:ident) => {
        impl<T: Integer> T {
            #[check(ghost)]
            #[ensures(is_checked(self@ $op rhs@, result))]
            pub const fn $checked(self, rhs: T) -> Option<T>;

            #[check(ghost)]
            #[ensures(result == wrapped::<T>(self@ $op rhs@))]
            pub const fn $wrapping(self, rhs: T) -> T;

            #[check(ghost)]
            #[ensures(result@ == saturated::<T>(self@ $op rhs@))]
            pub const fn $saturating(self, rhs: T) -> T;

            #[check(ghost)]
            #[ensures(result == (wrapped::<T>(self@ $op rhs@), !fits::<T>(self@ $op rhs@)))]
            pub const fn $overflowing(self, rhs: T) -> (T, bool);

            #[check(ghost)]
            #[fails_as("overflow", "this operation may overflow")]
            #[requires(fits::<T>(self@ $op rhs@))]
            #[ensures(result@ == self@ $op rhs@)]
            pub const unsafe fn $unchecked(self, rhs: T) -> T;

            #[check(ghost)]
            #[fails_as("overflow", "this operation may overflow")]
            #[requires(fits::<T>(self@ $op rhs@))]
            #[ensures(result@ == self@ $op rhs@)]
            pub const fn $strict(self, rhs: T) -> T;
        }
    };
}

variants!(+ checked_add wrapping_add saturating_add overflowing_add unchecked_add strict_add);
variants!(- checked_sub wrapping_sub saturating_sub overflowing_sub unchecked_sub strict_sub);
variants!(* checked_mul wrapping_mul saturating_mul overflowing_mul unchecked_mul strict_mul);

impl<T: Integer> T {
    #[check(ghost)]
    #[ensures(result@ == T::lowest())]
    pub const fn min_value() -> T;

    #[check(ghost)]
    #[ensures(result@ == T::highest())]
    pub const fn max_value() -> T;

    #[check(ghost)]
    #[ensures(match result { Some(n) => can_divide(self, rhs) && n@ == self@ / rhs@, None => !can_divide(self, rhs) })]
    pub const fn checked_div(self, rhs: T) -> Option<T>;

    #[check(ghost)]
    #[fails_as("division", "this division may be by zero")]
    #[requires(rhs@ != 0)]
    #[ensures(result@ == if can_divide(self, rhs) { self@ / rhs@ } else { T::lowest() })]
    pub const fn wrapping_div(self, rhs: T) -> T;

    #[check(ghost)]
    #[fails_as("division", "this division may be by zero")]
    #[requires(rhs@ != 0)]
    #[ensures(result@ == if can_divide(self, rhs) { self@ / rhs@ } else { T::highest() })]
    pub const fn saturating_div(self, rhs: T) -> T;

    #[check(ghost)]
    #[fails_as("division", "this division may be by zero")]
    #[requires(rhs@ != 0)]
    #[ensures(result.0@ == if result.1 { T::lowest() } else { self@ / rhs@ })]
    #[ensures(result.1 == !can_divide(self, rhs))]
    pub const fn overflowing_div(self, rhs: T) -> (T, bool);

    #[check(ghost)]
    #[ensures(match result { Some(n) => can_divide(self, rhs) && n@ == self@ % rhs@, None => !can_divide(self, rhs) })]
    pub const fn checked_rem(self, rhs: T) -> Option<T>;

    #[check(ghost)]
    #[fails_as("division", "this remainder may be by zero")]
    #[requires(rhs@ != 0)]
    #[ensures(result@ == self@ % rhs@)]
    pub const fn wrapping_rem(self, rhs: T) -> T;

    #[check(ghost)]
    #[fails_as("division", "this division may be by zero, or overflow")]
    #[requires(can_divide(self, rhs))]
    #[ensures(result@ == self@.div_euclid(rhs@))]
    pub const fn div_euclid(self, rhs: T) -> T;

    #[check(ghost)]
    #[fails_as("division", "this remainder may be by zero, or overflow")]
    #[requires(can_divide(self, rhs))]
    #[ensures(result@ == self@.rem_euclid(rhs@))]
    pub const fn rem_euclid(self, rhs: T) -> T;

    #[check(ghost)]
    #[ensures(is_checked(-self@, result))]
    pub const fn checked_neg(self) -> Option<T>;

    #[check(ghost)]
    #[ensures(result == wrapped::<T>(-self@))]
    pub const fn wrapping_neg(self) -> T;

    #[check(ghost)]
    #[ensures(to_int(result) == self@.abs_diff(other@))]
    pub const fn abs_diff(self, other: T) -> T::Unsigned;

    /// Rounds towards zero.
    #[check(ghost)]
    #[ensures(result@ == (self@ + other@) / 2)]
    pub const fn midpoint(self, other: T) -> T;

    #[check(ghost)]
    #[fails_as("overflow", "this power may overflow")]
    #[requires(fits::<T>(self@.pow(exponent@)))]
    #[ensures(result@ == self@.pow(exponent@))]
    pub const fn pow(self, exponent: u32) -> T;

    #[check(ghost)]
    #[ensures(is_checked(self@.pow(exponent@), result))]
    pub const fn checked_pow(self, exponent: u32) -> Option<T>;

    #[check(ghost)]
    #[ensures(result == wrapped::<T>(self@.pow(exponent@)))]
    pub const fn wrapping_pow(self, exponent: u32) -> T;

    #[check(ghost)]
    #[ensures(result@ == saturated::<T>(self@.pow(exponent@)))]
    pub const fn saturating_pow(self, exponent: u32) -> T;

    #[check(ghost)]
    #[fails_as("panic", "this may be the square root of a negative number")]
    #[requires(self@ >= 0)]
    #[ensures(0 <= result@ && result@ * result@ <= self@ && self@ < (result@ + 1) * (result@ + 1))]
    pub const fn isqrt(self) -> T;

    #[check(ghost)]
    #[fails_as("panic", "this may be the logarithm of a number that is not positive")]
    #[requires(self@ > 0)]
    #[ensures(result@ < T::width() && result@.pow2() <= self@ && self@ < 2 * result@.pow2())]
    pub const fn ilog2(self) -> u32;
}

impl<T: Signed> T {
    #[check(ghost)]
    #[fails_as("overflow", "the absolute value of the minimum overflows")]
    #[requires(self@ != T::lowest())]
    #[ensures(result@ == self@.abs_diff(0))]
    pub const fn abs(self) -> T;

    #[check(ghost)]
    #[ensures(is_checked(self@.abs_diff(0), result))]
    pub const fn checked_abs(self) -> Option<T>;

    #[check(ghost)]
    #[ensures(result == wrapped::<T>(self@.abs_diff(0)))]
    pub const fn wrapping_abs(self) -> T;

    #[check(ghost)]
    #[ensures(result@ == saturated::<T>(self@.abs_diff(0)))]
    pub const fn saturating_abs(self) -> T;

    #[check(ghost)]
    #[ensures(to_int(result) == self@.abs_diff(0))]
    pub const fn unsigned_abs(self) -> T::Unsigned;

    #[check(ghost)]
    #[ensures(result@ == saturated::<T>(-self@))]
    pub const fn saturating_neg(self) -> T;

    #[check(ghost)]
    #[ensures(result@ == self@.max(-1).min(1))]
    pub const fn signum(self) -> T;

    #[check(ghost)]
    #[ensures(result == (self@ > 0))]
    pub const fn is_positive(self) -> bool;

    #[check(ghost)]
    #[ensures(result == (self@ < 0))]
    pub const fn is_negative(self) -> bool;

    #[check(ghost)]
    #[ensures(result == wrapped::<T::Unsigned>(self@))]
    pub const fn cast_unsigned(self) -> T::Unsigned;
}

impl<T: Unsigned> T {
    #[check(ghost)]
    #[fails_as("division", "this division may be by zero")]
    #[requires(rhs@ != 0)]
    #[ensures(result@ == self@ / rhs@ + if self@ % rhs@ == 0 { 0 } else { 1 })]
    pub const fn div_ceil(self, rhs: T) -> T;

    #[check(ghost)]
    #[ensures(result == if rhs@ == 0 { self@ == 0 } else { self@ % rhs@ == 0 })]
    pub const fn is_multiple_of(self, rhs: T) -> bool;

    #[check(ghost)]
    #[ensures(result == wrapped::<T::Signed>(self@))]
    pub const fn cast_signed(self) -> T::Signed;
}

impl bool {
    #[check(ghost)]
    #[ensures(if self { result == Some(value) } else { result == None && resolve(value) })]
    pub fn then_some<T>(self, value: T) -> Option<T>;

    #[requires(self ==> f.precondition(()))]
    #[ensures(match result { Some(value) => self && f.postcondition_once((), value), None => !self && resolve(f) })]
    pub fn then<T, F: FnOnce() -> T>(self, f: F) -> Option<T>;
}
