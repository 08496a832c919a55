// Attempts to prove something false by way of arithmetic, ranges and casts.
use creusot_std::{logic::Mapping, prelude::*};

#[logic]
#[ensures(result <= 255)]
fn value_of(byte: u8) -> Int {
    pearlite! { byte@ }
}

#[ensures(byte@ < 255)] //~ postcondition
fn a_sum_that_is_never_made_says_nothing(byte: u8) {
    if byte < 255 {
        let next = byte + 1;
        proof_assert!(value_of(next) <= 255);
    }
}

#[ensures(byte@ > 0)] //~ postcondition
fn nor_does_one_in_a_closure(byte: u8) {
    let _less = || byte - 1;
}

#[ensures(result@ == byte@ + 1)] //~ postcondition
fn wrapping_wraps(byte: u8) -> u8 {
    byte.wrapping_add(1)
}

#[ensures((byte + 1u8)@ == byte@ + 1)] //~ postcondition
fn logic_wraps_too(byte: u8) {}

#[ensures(result@ == wide@)] //~ postcondition
fn narrowing_loses_bits(wide: u16) -> u8 {
    wide as u8
}

#[ensures(result@ == signed@)] //~ postcondition
fn a_sign_changes_the_value(signed: i8) -> u64 {
    signed as u64
}

#[ensures(result@ == -4)] //~ postcondition
fn division_truncates() -> i32 {
    -7 / 2
}

#[ensures(result@ >= 0)] //~ postcondition
fn a_remainder_can_be_negative(n: i32) -> i32 {
    n % 2
}

#[requires(d@ != 0)]
fn the_least_number_has_no_opposite(n: i32, d: i32) -> i32 {
    n % d //~ overflow
}

#[ensures(n / 0 == 0 || n % 0 == n)] //~ postcondition
#[logic]
fn dividing_by_zero_is_unspecified(n: Int) {}

#[ensures(result@ == byte@ * 2)] //~ postcondition
fn a_shift_drops_bits(byte: u8) -> u8 {
    byte << 1
}

#[ensures(result@ == n@ / 2)] //~ postcondition
fn a_signed_shift_rounds_down(n: i8) -> i8 {
    n >> 1
}

#[ensures(result)] //~ postcondition
fn a_float_may_differ_from_itself(x: f64) -> bool {
    x == x
}

#[requires(x == 0.0 && y == -0.0)]
#[ensures(!result)] //~ postcondition
fn the_two_zeros_compare_equal(x: f64, y: f64) -> bool {
    x == y
}

#[ensures(result)] //~ postcondition
fn floats_are_not_totally_ordered(x: f32, y: f32) -> bool {
    x < y || y <= x
}

#[ensures(exists<byte: u8> byte@ == n@)] //~ postcondition
fn a_witness_must_fit_its_type(n: u16) {}

#[requires(forall<byte: u8> table.get(byte@))]
#[ensures(table.get(256))] //~ postcondition
#[logic]
fn a_quantifier_covers_only_its_type(table: Mapping<Int, bool>) {}

#[ensures(exists<letter: char> letter@ == 0xd800)] //~ postcondition
fn a_surrogate_is_no_character() {}

#[ensures(forall<items: Seq<u8>> exists<owned: Vec<u8>> owned@ == items)] //~ postcondition
fn a_sequence_may_be_too_long_for_a_vector() {}

#[ensures(items.set(at, 1).len() == items.len() && items.set(at, 1)[at] == 1)] //~ postcondition
#[logic]
fn a_write_out_of_range_does_not_land(items: Seq<Int>, at: Int) {}

#[ensures(items.subsequence(from, to).len() == to - from)] //~ postcondition
#[logic]
fn a_backward_range_has_no_length(items: Seq<Int>, from: Int, to: Int) {}

#[repr(u8)]
enum Code {
    Low = 3,
    High = 200,
}

#[ensures(result@ >= 0)] //~ postcondition
fn a_discriminant_is_cast_like_any_number(code: Code) -> i8 {
    code as i8
}

#[ensures(N@ > 0)] //~ postcondition
fn an_array_may_be_empty<const N: usize>(_items: [u8; N]) {}

#[ensures(result@ == 300)] //~ postcondition
fn an_unrolled_loop_runs_to_its_end() -> u32 {
    let mut total = 0;
    for round in 0..300 {
        if round < 299 {
            total += 1;
        }
    }
    total
}
