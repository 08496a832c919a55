// A struct pattern may name its fields in any order. Rust follows the pattern's order, and not the declaration's.
use creusot_std::prelude::*;

pub struct Pair {
    pub left: (u8, u8),
    pub right: (u8, u8),
}

#[ensures(result == (3u8, 2u8))]
pub fn alternatives_vary_last_where_they_are_written_last() -> (u8, u8) {
    match (Pair { left: (1, 3), right: (2, 4) }) {
        Pair { right: (r, _) | (_, r), left: (l, _) | (_, l) } if l + r == 5 => (l, r),
        _ => (0, 0),
    }
}

#[ensures(result == (1u8, 4u8))] //~ postcondition
pub fn and_not_where_they_are_declared_last() -> (u8, u8) {
    match (Pair { left: (1, 3), right: (2, 4) }) {
        Pair { right: (r, _) | (_, r), left: (l, _) | (_, l) } if l + r == 5 => (l, r),
        _ => (0, 0),
    }
}

pub struct Guard;

impl Drop for Guard {
    fn drop(&mut self) {}
}

pub struct Guards {
    pub outer: Guard,
    pub inner: Guard,
}

// The comparison with rustc's MIR checks the order of these drops.
pub fn variables_are_dropped_from_right_to_left(Guards { inner: _a, outer: _b }: Guards, more: Guards) {
    let Guards { inner: _c, outer: _d } = more;
}
