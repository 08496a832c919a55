//! The less common variants of the arithmetic of integers: mixed signs, Euclidean division, carries and logarithms.

use super::operators::can_divide;
use super::{Integer, Signed, Unsigned, fits, is_checked, saturated, to_int, wrapped};

/// Declares the variants of an operator whose right operand has the other signedness.
macro_rules! mixed {
    ($($Sign:ident $Other:ident $op:tt $checked:ident $wrapping:ident $saturating:ident $overflowing:ident $strict:ident;)+) => {$(
        impl<T: $Sign> T {
            #[check(ghost)]
            #[ensures(is_checked(self@ $op to_int(rhs), result))]
            pub const fn $checked(self, rhs: T::$Other) -> Option<T>;

            #[check(ghost)]
            #[ensures(result == wrapped::<T>(self@ $op to_int(rhs)))]
            pub const fn $wrapping(self, rhs: T::$Other) -> T;

            #[check(ghost)]
            #[ensures(result@ == saturated::<T>(self@ $op to_int(rhs)))]
            pub const fn $saturating(self, rhs: T::$Other) -> T;

            #[check(ghost)]
            #[ensures(result == overflowing::<T>(self@ $op to_int(rhs)))]
            pub const fn $overflowing(self, rhs: T::$Other) -> (T, bool);

            #[check(ghost)]
            #[fails_as("overflow", "this operation may overflow")]
            #[requires(fits::<T>(self@ $op to_int(rhs)))]
            #[ensures(result@ == self@ $op to_int(rhs))]
            pub const fn $strict(self, rhs: T::$Other) -> T;
        }
    )+};
}

mixed! {
    Unsigned Signed + checked_add_signed wrapping_add_signed saturating_add_signed overflowing_add_signed strict_add_signed;
    Unsigned Signed - checked_sub_signed wrapping_sub_signed saturating_sub_signed overflowing_sub_signed strict_sub_signed;
    Signed Unsigned +
        checked_add_unsigned wrapping_add_unsigned saturating_add_unsigned overflowing_add_unsigned strict_add_unsigned;
    Signed Unsigned -
        checked_sub_unsigned wrapping_sub_unsigned saturating_sub_unsigned overflowing_sub_unsigned strict_sub_unsigned;
}

#[logic(open, inline)]
fn overflowing<T: Integer>(n: Int) -> (T, bool) {
    (wrapped(n), !fits::<T>(n))
}

macro_rules! divisions {
    ($($exact:ident $checked:ident $wrapping:ident $overflowing:ident $strict:ident;)+) => {$(
        impl<T: Integer> T {
            #[check(ghost)]
            #[ensures(match result {
                Some(n) => can_divide(self, rhs) && n@ == self@.$exact(rhs@),
                None => !can_divide(self, rhs),
            })]
            pub const fn $checked(self, rhs: T) -> Option<T>;

            #[check(ghost)]
            #[fails_as("division", "this division may be by zero")]
            #[requires(rhs@ != 0)]
            #[ensures(result == wrapped::<T>(self@.$exact(rhs@)))]
            pub const fn $wrapping(self, rhs: T) -> T;

            #[check(ghost)]
            #[fails_as("division", "this division may be by zero")]
            #[requires(rhs@ != 0)]
            #[ensures(result == (wrapped::<T>(self@.$exact(rhs@)), !can_divide(self, rhs)))]
            pub const fn $overflowing(self, rhs: T) -> (T, bool);

            #[check(ghost)]
            #[fails_as("division", "this division may be by zero, or overflow")]
            #[requires(can_divide(self, rhs))]
            #[ensures(result@ == self@.$exact(rhs@))]
            pub const fn $strict(self, rhs: T) -> T;
        }
    )+};
}

divisions! {
    div_euclid checked_div_euclid wrapping_div_euclid overflowing_div_euclid strict_div_euclid;
    rem_euclid checked_rem_euclid wrapping_rem_euclid overflowing_rem_euclid strict_rem_euclid;
}

/// How often `n` can be divided by `base` before it is less than that.
#[logic(open)]
#[variant(n)]
#[ensures(result >= 0)]
#[ensures(n >= 1 && base >= 2 ==> base.pow(result) <= n && n < base * base.pow(result))]
fn logarithm(n: Int, base: Int) -> Int {
    if base < 2 || n < base { 0 } else { 1 + logarithm(n / base, base) }
}

#[logic(open, inline)]
fn is_logarithm<T: Integer>(n: T, base: Int, exponent: u32) -> bool {
    pearlite! { exponent@ == logarithm(n@, base) && exponent@ < T::width() }
}

impl<T: Integer> T {
    #[check(ghost)]
    #[fails_as("division", "this division may be by zero, or overflow")]
    #[requires(can_divide(self, rhs))]
    #[ensures(result@ == self@ / rhs@)]
    pub const fn strict_div(self, rhs: T) -> T;

    #[check(ghost)]
    #[fails_as("division", "this remainder may be by zero, or overflow")]
    #[requires(can_divide(self, rhs))]
    #[ensures(result@ == self@ % rhs@)]
    pub const fn strict_rem(self, rhs: T) -> T;

    #[check(ghost)]
    #[fails_as("division", "this remainder may be by zero")]
    #[requires(rhs@ != 0)]
    #[ensures(result.0@ == self@ % rhs@ && result.1 == !can_divide(self, rhs))]
    pub const fn overflowing_rem(self, rhs: T) -> (T, bool);

    #[check(ghost)]
    #[fails_as("overflow", "this negation may overflow")]
    #[requires(fits::<T>(-self@))]
    #[ensures(result@ == -self@)]
    pub const fn strict_neg(self) -> T;

    #[check(ghost)]
    #[ensures(result == overflowing::<T>(-self@))]
    pub const fn overflowing_neg(self) -> (T, bool);

    #[check(ghost)]
    #[fails_as("overflow", "this power may overflow")]
    #[requires(fits::<T>(self@.pow(exponent@)))]
    #[ensures(result@ == self@.pow(exponent@))]
    pub const fn strict_pow(self, exponent: u32) -> T;

    #[check(ghost)]
    #[ensures(result == overflowing::<T>(self@.pow(exponent@)))]
    pub const fn overflowing_pow(self, exponent: u32) -> (T, bool);

    #[check(ghost)]
    #[fails_as("panic", "this may be the logarithm of a number that is not positive, or to a base below 2")]
    #[requires(self@ > 0 && base@ >= 2)]
    #[ensures(is_logarithm(self, base@, result))]
    pub const fn ilog(self, base: T) -> u32;

    #[check(ghost)]
    #[fails_as("panic", "this may be the logarithm of a number that is not positive")]
    #[requires(self@ > 0)]
    #[ensures(is_logarithm(self, 10, result))]
    pub const fn ilog10(self) -> u32;

    #[check(ghost)]
    #[ensures(match result {
        Some(exponent) => self@ > 0 && base@ >= 2 && is_logarithm(self, base@, exponent),
        None => self@ <= 0 || base@ < 2,
    })]
    pub const fn checked_ilog(self, base: T) -> Option<u32>;

    #[check(ghost)]
    #[ensures(match result { Some(exponent) => self@ > 0 && is_logarithm(self, 2, exponent), None => self@ <= 0 })]
    pub const fn checked_ilog2(self) -> Option<u32>;

    #[check(ghost)]
    #[ensures(match result {
        Some(exponent) => self@ > 0 && is_logarithm(self, 10, exponent),
        None => self@ <= 0,
    })]
    pub const fn checked_ilog10(self) -> Option<u32>;
}

impl<T: Signed> T {
    #[check(ghost)]
    #[fails_as("overflow", "the absolute value of the minimum overflows")]
    #[requires(self@ != T::lowest())]
    #[ensures(result@ == self@.abs_diff(0))]
    pub const fn strict_abs(self) -> T;

    #[check(ghost)]
    #[ensures(result == overflowing::<T>(self@.abs_diff(0)))]
    pub const fn overflowing_abs(self) -> (T, bool);

    #[check(ghost)]
    #[ensures(match result {
        Some(n) => 0 <= n@ && n@ * n@ <= self@ && self@ < (n@ + 1) * (n@ + 1),
        None => self@ < 0,
    })]
    pub const fn checked_isqrt(self) -> Option<T>;
}

#[logic(open, inline)]
fn next_multiple(n: Int, of: Int) -> Int {
    if n % of == 0 { n } else { n + of - n % of }
}

/// Whether `n` is written in the two words `low` and `high`.
#[logic(open, inline)]
fn has_words<T: Integer>(n: Int, (low, high): (T, T)) -> bool {
    to_int(low) == n % (T::highest() + 1) && to_int(high) == n / (T::highest() + 1)
}

impl<T: Unsigned> T {
    #[check(ghost)]
    #[ensures(is_checked(self@ - rhs@, result))]
    pub const fn checked_signed_diff(self, rhs: T) -> Option<T::Signed>;

    #[check(ghost)]
    #[fails_as("overflow", "this rounding may be to a multiple of zero, or overflow")]
    #[requires(rhs@ != 0 && fits::<T>(next_multiple(self@, rhs@)))]
    #[ensures(result@ == next_multiple(self@, rhs@) && result@ % rhs@ == 0)]
    pub const fn next_multiple_of(self, rhs: T) -> T;

    #[check(ghost)]
    #[ensures(if rhs@ == 0 { result == None } else { is_checked(next_multiple(self@, rhs@), result) })]
    pub const fn checked_next_multiple_of(self, rhs: T) -> Option<T>;

    #[check(ghost)]
    #[ensures(result == overflowing::<T>(self@ + rhs@ + if carry { 1 } else { 0 }))]
    pub fn carrying_add(self, rhs: T, carry: bool) -> (T, bool);

    #[check(ghost)]
    #[ensures(result == overflowing::<T>(self@ - rhs@ - if borrow { 1 } else { 0 }))]
    pub fn borrowing_sub(self, rhs: T, borrow: bool) -> (T, bool);

    #[check(ghost)]
    #[ensures(has_words(self@ * rhs@ + carry@, result))]
    pub fn carrying_mul(self, rhs: T, carry: T) -> (T, T);

    #[check(ghost)]
    #[ensures(has_words(self@ * rhs@ + carry@ + addend@, result))]
    pub fn carrying_mul_add(self, rhs: T, carry: T, addend: T) -> (T, T);
}
