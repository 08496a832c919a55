// A guard sees each way in which its pattern matches. Where their order is rustc's own affair, nothing is proved.
use creusot_std::prelude::*;

#[ensures(result == (1u8, 8u8))]
#[ensures(result == (2u8, 7u8))] //~ postcondition
pub fn side_by_side_from_the_left() -> (u8, u8) {
    match ((1, 2), (7, 8)) {
        ((x, _) | (_, x), (y, _) | (_, y)) if x + y == 9 => (x, y),
        _ => (0, 0),
    }
}

pub fn one_group_below_a_test(left: Result<(u8, u8), ()>, right: (u8, u8)) -> u8 {
    match (left, right) {
        (Ok((x, _) | (_, x)), (y, _) | (_, y)) if x == y => x, //~ unsupported
        _ => 0,
    }
}

#[non_exhaustive]
pub enum Growing {
    Only((u8, u8)),
}

pub fn below_the_only_variant(left: Growing, right: (u8, u8)) -> u8 {
    match (left, right) {
        (Growing::Only((x, _) | (_, x)), (y, _) | (_, y)) if x == y => x, //~ unsupported
        _ => 0,
    }
}

pub fn at_both_ends_of_a_slice(pairs: [(u8, u8); 3]) -> u8 {
    match pairs {
        [.., (x, _) | (_, x), (y, _) | (_, y)] if x == y => x, //~ unsupported
        _ => 0,
    }
}

#[ensures(result@ == 2)]
#[ensures(result@ == 1)] //~ postcondition
pub fn alternatives_that_exclude_each_other_have_no_order() -> u8 {
    match (Some(Ok::<u8, u8>(2)), (1, 2)) {
        (Some(Ok(x) | Err(x)), (y, _) | (_, y)) if x == y => y,
        _ => 0,
    }
}
