//! The methods of the integer types that work on bits and bytes.

use super::{Integer, Unsigned, to_int, wrapped};
use creusot_std::logic::ops::NthBitLogic;

#[logic]
#[builtin("bitNot")]
pub(super) fn not<T: Integer>(a: T) -> T;

#[logic]
#[builtin("bitAnd")]
pub(super) fn and<T: Integer>(a: T, b: T) -> T;

#[logic]
#[builtin("bitOr")]
pub(super) fn or<T: Integer>(a: T, b: T) -> T;

#[logic]
#[builtin("bitXor")]
pub(super) fn xor<T: Integer>(a: T, b: T) -> T;

#[logic]
#[builtin("shl")]
pub(super) fn shifted_left<T: Integer>(a: T, by: Int) -> T;

#[logic]
#[builtin("shr")]
pub(super) fn shifted_right<T: Integer>(a: T, by: Int) -> T;

#[logic]
#[builtin("rotl")]
fn rotated_left<T: Integer>(a: T, by: Int) -> T;

#[logic]
#[builtin("rotr")]
fn rotated_right<T: Integer>(a: T, by: Int) -> T;

#[logic]
#[builtin("countOnes")]
fn ones<T: Integer>(a: T) -> Int;

#[logic]
#[builtin("leadingZeros")]
fn leading<T: Integer>(a: T) -> Int;

#[logic]
#[builtin("trailingZeros")]
fn trailing<T: Integer>(a: T) -> Int;

/// Whether `bytes` are those of `value`, the least significant first when `little` holds.
#[logic(open, inline)]
fn has_bytes<T: Integer>(value: T, bytes: Seq<u8>, little: bool) -> bool {
    has_four_bytes(value, bytes, little, 0)
        && has_four_bytes(value, bytes, little, 4)
        && has_four_bytes(value, bytes, little, 8)
        && has_four_bytes(value, bytes, little, 12)
}

#[logic(open, inline)]
fn has_four_bytes<T: Integer>(value: T, bytes: Seq<u8>, little: bool, from: Int) -> bool {
    has_byte(value, bytes, little, from)
        && has_byte(value, bytes, little, from + 1)
        && has_byte(value, bytes, little, from + 2)
        && has_byte(value, bytes, little, from + 3)
}

#[logic(open, inline)]
fn has_byte<T: Integer>(value: T, bytes: Seq<u8>, little: bool, n: Int) -> bool {
    let count = T::width() / 8;
    n >= count || bytes[if little { n } else { count - 1 - n }] == wrapped::<u8>(to_int(shifted_right(value, 8 * n)))
}

#[logic(open, inline)]
fn is_swapped<T: Integer>(a: T, b: T) -> bool {
    pearlite! { exists<bytes: Seq<u8>> has_bytes(a, bytes, true) && has_bytes(b, bytes, false) }
}

pub trait NumExt {
    #[logic]
    fn leading_zeros_logic(self) -> u32;

    #[logic]
    fn trailing_zeros_logic(self) -> u32;

    #[logic]
    fn leading_ones_logic(self) -> u32;

    #[logic]
    fn trailing_ones_logic(self) -> u32;
}

impl<T: Integer> NumExt for T {
    #[logic(open, inline)]
    fn leading_zeros_logic(self) -> u32 {
        wrapped(leading(self))
    }

    #[logic(open, inline)]
    fn trailing_zeros_logic(self) -> u32 {
        wrapped(trailing(self))
    }

    #[logic(open, inline)]
    fn leading_ones_logic(self) -> u32 {
        wrapped(leading(not(self)))
    }

    #[logic(open, inline)]
    fn trailing_ones_logic(self) -> u32 {
        wrapped(trailing(not(self)))
    }
}

impl<T: Integer> NthBitLogic for T {
    #[logic(open, inline)]
    fn nth_bit(self, n: Int) -> bool {
        0 <= n && n < T::width() && and(shifted_right(self, n), wrapped(1)) == wrapped::<T>(1)
    }
}

impl<T: Integer> T {
    #[check(ghost)]
    #[ensures(result@ == ones(self))]
    pub const fn count_ones(self) -> u32;

    #[check(ghost)]
    #[ensures(result@ == T::width() - ones(self))]
    pub const fn count_zeros(self) -> u32;

    #[check(ghost)]
    #[ensures(result == self.leading_zeros_logic())]
    pub const fn leading_zeros(self) -> u32;

    #[check(ghost)]
    #[ensures(result == self.trailing_zeros_logic())]
    pub const fn trailing_zeros(self) -> u32;

    #[check(ghost)]
    #[ensures(result == self.leading_ones_logic())]
    pub const fn leading_ones(self) -> u32;

    #[check(ghost)]
    #[ensures(result == self.trailing_ones_logic())]
    pub const fn trailing_ones(self) -> u32;

    #[check(ghost)]
    #[ensures(result == rotated_left(self, by@ % T::width()))]
    pub const fn rotate_left(self, by: u32) -> T;

    #[check(ghost)]
    #[ensures(result == rotated_right(self, by@ % T::width()))]
    pub const fn rotate_right(self, by: u32) -> T;

    #[check(ghost)]
    #[ensures(result == shifted_left(self, by@ % T::width()))]
    pub const fn wrapping_shl(self, by: u32) -> T;

    #[check(ghost)]
    #[ensures(result == shifted_right(self, by@ % T::width()))]
    pub const fn wrapping_shr(self, by: u32) -> T;

    #[check(ghost)]
    #[ensures(result == if by@ < T::width() { Some(shifted_left(self, by@)) } else { None })]
    pub const fn checked_shl(self, by: u32) -> Option<T>;

    #[check(ghost)]
    #[ensures(result == if by@ < T::width() { Some(shifted_right(self, by@)) } else { None })]
    pub const fn checked_shr(self, by: u32) -> Option<T>;

    #[check(ghost)]
    #[ensures(has_bytes(self, result@, true))]
    pub const fn to_le_bytes(self) -> T::Bytes;

    #[check(ghost)]
    #[ensures(has_bytes(self, result@, false))]
    pub const fn to_be_bytes(self) -> T::Bytes;

    #[check(ghost)]
    #[ensures(has_bytes(result, bytes@, true))]
    pub const fn from_le_bytes(bytes: T::Bytes) -> T;

    #[check(ghost)]
    #[ensures(has_bytes(result, bytes@, false))]
    pub const fn from_be_bytes(bytes: T::Bytes) -> T;

    #[check(ghost)]
    #[ensures(is_swapped(self, result))]
    pub const fn swap_bytes(self) -> T;

    #[check(ghost)]
    #[ensures(forall<n> 0 <= n && n < T::width() ==> result.nth_bit(n) == self.nth_bit(T::width() - 1 - n))]
    #[ensures(result == wrapped::<T>(mirrored(self, T::width())))]
    pub const fn reverse_bits(self) -> T;

    #[check(ghost)]
    #[ensures(result == (shifted_left(self, by@ % T::width()), by@ >= T::width()))]
    pub const fn overflowing_shl(self, by: u32) -> (T, bool);

    #[check(ghost)]
    #[ensures(result == (shifted_right(self, by@ % T::width()), by@ >= T::width()))]
    pub const fn overflowing_shr(self, by: u32) -> (T, bool);

    #[check(ghost)]
    #[ensures(result == shifted_left(self, by@))]
    pub const fn unbounded_shl(self, by: u32) -> T;

    #[check(ghost)]
    #[ensures(result == shifted_right(self, by@))]
    pub const fn unbounded_shr(self, by: u32) -> T;

    #[check(ghost)]
    #[fails_as("shift", "this shift may be by the width of the type or more")]
    #[requires(by@ < T::width())]
    #[ensures(result == shifted_left(self, by@))]
    pub const fn strict_shl(self, by: u32) -> T;

    #[check(ghost)]
    #[fails_as("shift", "this shift may be by the width of the type or more")]
    #[requires(by@ < T::width())]
    #[ensures(result == shifted_right(self, by@))]
    pub const fn strict_shr(self, by: u32) -> T;

    // Like `cfg(target_endian)`, these take the target to be little-endian.

    #[check(ghost)]
    #[ensures(has_bytes(self, result@, true))]
    pub const fn to_ne_bytes(self) -> T::Bytes;

    #[check(ghost)]
    #[ensures(has_bytes(result, bytes@, true))]
    pub const fn from_ne_bytes(bytes: T::Bytes) -> T;

    #[check(ghost)]
    #[ensures(result == self)]
    pub const fn to_le(self) -> T;

    #[check(ghost)]
    #[ensures(result == n)]
    pub const fn from_le(n: T) -> T;

    #[check(ghost)]
    #[ensures(is_swapped(self, result))]
    pub const fn to_be(self) -> T;

    #[check(ghost)]
    #[ensures(is_swapped(n, result))]
    pub const fn from_be(n: T) -> T;
}

/// The lowest `count` bits of `value` in reverse.
#[logic(open)]
#[variant(count)]
fn mirrored<T: Integer>(value: T, count: Int) -> Int {
    if count <= 0 { 0 } else { 2 * mirrored(value, count - 1) + if value.nth_bit(count - 1) { 1 } else { 0 } }
}

impl<T: Unsigned> T {
    #[check(ghost)]
    #[ensures(result == is_power_of_two(self))]
    pub const fn is_power_of_two(self) -> bool;

    #[check(ghost)]
    #[fails_as("overflow", "the next power of two may overflow")]
    #[requires(2 * self@ <= T::highest() + 1)]
    #[ensures(is_power_of_two(result) && self@ <= result@ && (result@ == 1 || result@ < 2 * self@))]
    pub const fn next_power_of_two(self) -> T;

    #[check(ghost)]
    #[ensures(match result {
        Some(n) => is_power_of_two(n) && self@ <= n@ && (n@ == 1 || n@ < 2 * self@),
        None => 2 * self@ > T::highest() + 1,
    })]
    pub const fn checked_next_power_of_two(self) -> Option<T>;
}

#[logic(open, inline)]
fn is_power_of_two<T: Integer>(n: T) -> bool {
    to_int(n) != 0 && to_int(and(n, wrapped(to_int(n) - 1))) == 0
}
