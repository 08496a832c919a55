// portent: no-infer
use creusot_std::prelude::*;

pub fn bytes_of(words: &[u32]) -> usize {
    words.len() * 4
}

pub fn bits_of(words: &[u32]) -> usize {
    words.len() * 32 //~ overflow
}

pub fn one_more<T>(items: &[T]) -> usize {
    items.len() + 1 //~ overflow
}

// Ghost code is never compiled, so nothing limits its arrays.
pub fn ghost_array() {
    ghost! {
        let length = [0u8; usize::MAX].len();
        proof_assert!(length@ <= isize::MAX@); //~ assertion
    };
}

#[check(ghost)]
#[ensures(result@ <= isize::MAX@)] //~ postcondition
pub fn callable_from_ghost_code(bytes: &[u8]) -> usize {
    bytes.len()
}

#[ensures(result == (255u8, -3i32, 0u8, 16777216.0f32))]
pub fn constant_casts() -> (u8, i32, u8, f32) {
    (300.7f64 as u8, -3.9f32 as i32, (0.0f32 / 0.0) as u8, 16777217 as f32)
}

pub fn a_fraction_is_an_index(table: [u8; 2], fraction: f32) -> u8 {
    if fraction <= 1.0 { table[fraction as usize] } else { 0 }
}

pub fn any_float_is_not(table: [u8; 2], x: f32) -> u8 {
    table[x as usize] //~ bounds
}

pub fn rounded_up(n: u8) -> u8 {
    n.next_multiple_of(4) //~ overflow
}

pub fn by_weight(items: &mut [(u8, f32)]) {
    items.sort_by(|a, b| b.1.total_cmp(&a.1));
}

pub fn by_two_weights(items: &mut [(f32, f32)]) {
    items.sort_by(|a, b| a.0.total_cmp(&b.1)); //~ precondition
}
