use creusot_std::prelude::*;
use std::ops::Add;

pub fn checked(a: u8, b: i8) {
    assert!(200u8.checked_add(55) == Some(255) && 200u8.checked_add(56).is_none());
    assert!(a.checked_sub(a) == Some(0) && 16u8.checked_mul(16).is_none());
    assert!(b.checked_div(0).is_none() && i8::MIN.checked_div(-1).is_none() && (-7i8).checked_div(2) == Some(-3));
    assert!(i8::MIN.checked_rem(-1).is_none() && (-7i8).checked_rem(2) == Some(-1));
    assert!(i8::MIN.checked_neg().is_none() && 1u8.checked_neg().is_none() && i8::MIN.checked_abs().is_none());
    assert!(5u8.checked_add_signed(-6).is_none());
}

pub fn checked_may_be_none(a: u8) -> u8 {
    a.checked_add(1).unwrap() //~ unwrap
}

pub fn wrapping() {
    assert!(200u8.wrapping_add(100) == 44 && 1u8.wrapping_sub(2) == 255 && 100i8.wrapping_mul(2) == -56);
    assert!(i8::MIN.wrapping_div(-1) == i8::MIN && i8::MIN.wrapping_rem(-1) == 0 && i8::MIN.wrapping_abs() == i8::MIN);
    assert!(1u8.wrapping_neg() == 255 && 0u8.wrapping_add_signed(-1) == 255);
    assert!(200u8.overflowing_add(100) == (44, true) && i8::MIN.overflowing_div(-1) == (i8::MIN, true));
    assert!((-1i8).cast_unsigned() == 255 && 255u8.cast_signed() == -1);
}

pub fn wrapping_is_not_monotone(a: u8) {
    assert!(a.wrapping_add(1) > a); //~ assertion
}

pub fn wrapping_still_divides_by_zero(a: u8, b: u8) -> u8 {
    a.wrapping_div(b) //~ division
}

pub fn saturating() {
    assert!(200u8.saturating_add(100) == 255 && 1u8.saturating_sub(2) == 0 && 100i8.saturating_mul(-2) == -128);
    assert!(i8::MIN.saturating_div(-1) == 127 && i8::MIN.saturating_neg() == 127 && i8::MIN.saturating_abs() == 127);
}

pub fn saturating_division_does_not_wrap() {
    assert!(i8::MIN.saturating_div(-1) == i8::MIN); //~ assertion
}

pub fn signs_and_rounding() {
    assert!((-5i32).abs() == 5 && i8::MIN.unsigned_abs() == 128 && (-5i32).signum() == -1 && 3u8.abs_diff(10) == 7);
    assert!((-7i32).div_euclid(2) == -4 && (-7i32).rem_euclid(2) == 1 && 7u32.div_ceil(2) == 4);
    assert!(0u8.is_multiple_of(0) && !3u8.is_multiple_of(0) && 255u8.midpoint(253) == 254 && (-3i8).midpoint(0) == -1);
    assert!(17u32.isqrt() == 4 && 17u32.ilog2() == 4);
}

pub fn absolute_value_overflows(n: i32) -> i32 {
    n.abs() //~ overflow
}

pub fn logarithm_of_zero(n: u32) -> u32 {
    n.ilog2() //~ panic
}

#[requires(n@ < 32)]
#[ensures(result@ == n@.pow2())]
pub fn power_of_two(n: u32) -> u32 {
    2u32.pow(n)
}

#[requires(n@ <= 32)]
pub fn power_overflows(n: u32) -> u32 {
    2u32.pow(n) //~ overflow
}

#[requires(*a < 100u32 && 0u32 < *b && *b < 100u32)]
#[ensures(result@ == a@ + b@ + a@ / b@)]
pub fn through_references(a: &u32, b: &u32) -> u32 {
    let mut sum = a + b;
    sum += &(a / b);
    sum
}

pub fn references_overflow_too(a: &u32) -> u32 {
    a + 1 //~ overflow
}

pub fn references_shift_too(a: &u32, by: u32) -> u32 {
    a << by //~ shift
}

#[requires(T::add.precondition((a, b)))]
#[ensures(T::add.postcondition((a, b), result))]
pub fn generic_sum<T: Add<Output = T>>(a: T, b: T) -> T {
    a + b
}

pub fn generic_sum_may_overflow<T: Add<Output = T>>(a: T, b: T) -> T {
    a + b //~ precondition
}

pub fn conversions(n: u8, wide: i64) {
    assert!(u32::from(n) < 256 && i32::from(true) == 1);
    let widened: u64 = n.into();
    assert!(widened == n as u64);
    assert!(u8::try_from(wide).is_ok() == (0 <= wide && wide < 256));
}

pub fn narrowing_may_fail(wide: i64) -> u8 {
    wide.try_into().unwrap() //~ unwrap
}

pub fn orders(a: i32, b: i32) {
    assert!(a.max(b) >= a && a.min(b) <= b && std::cmp::max(a, b) >= std::cmp::min(a, b));
    assert!(a.clamp(0, 9) <= 9 && a.cmp(&b).reverse() == b.cmp(&a) && a.cmp(&a).is_eq());
    assert!((1, 9) < (2, 0) && None < Some(0) && false < true);
}

pub fn clamp_needs_ordered_limits(a: i32, low: i32) -> i32 {
    a.clamp(low, 9) //~ panic
}

#[bitwise_proof]
pub fn bits(n: u32) {
    assert!(n.rotate_left(8).rotate_right(40) == n && n.count_ones() + n.count_zeros() == 32);
    assert!(8u32.trailing_zeros() == 3 && 8u32.leading_zeros() == 28 && 7u8.trailing_ones() == 3);
    assert!(8u32.is_power_of_two() && !0u32.is_power_of_two());
    assert!(n.checked_shl(32).is_none() && n.wrapping_shl(32) == n);
}

#[bitwise_proof]
pub fn rotation_is_not_a_shift(n: u32) {
    assert!(n.rotate_left(8) == n << 8); //~ assertion
}

#[bitwise_proof]
pub fn bytes(n: u32) {
    assert!(u32::from_le_bytes(n.to_le_bytes()) == n);
    assert!(0x0102u16.to_be_bytes()[0] == 1 && u16::from_le_bytes([1, 2]) == 0x0201);
}

#[bitwise_proof]
pub fn byte_order_matters(n: u16) {
    assert!(u16::from_be_bytes(n.to_le_bytes()) == n); //~ assertion
}

pub fn floats(x: f64) {
    assert!(x.is_nan() || x == x);
    assert!(f64::NAN.is_nan() && f64::INFINITY.is_infinite() && f64::MAX.is_finite());
    assert!(x.is_nan() || x.abs() >= 0.0);
    assert!(x.partial_cmp(&f64::NAN).is_none());
}

pub fn nan_is_unordered(x: f64) {
    x.partial_cmp(&1.0).unwrap(); //~ unwrap
}

pub fn nan_differs_from_itself_behind_a_reference(x: &f64) {
    assert!(x == x); //~ assertion
}

pub fn characters(c: char) {
    assert!('7'.to_digit(10) == Some(7) && 'g'.to_digit(16).is_none() && 'a'.to_ascii_uppercase() == 'A');
    assert!(char::from_u32(0xd800).is_none() && 'é'.len_utf8() == 2 && b'0'.is_ascii_digit());
    assert!(!c.is_ascii_digit() || c.is_numeric());
}

pub fn not_every_numeric_character_is_a_digit(c: char) {
    assert!(!c.is_numeric() || c.is_ascii_digit()); //~ assertion
}
