use creusot_std::prelude::*;

#[requires(side@ <= 500)]
#[ensures(result@ == 4 * side@)]
pub fn perimeter(side: u32) -> u32 {
    util::four_times!(side)
}

#[requires(side@ <= 501)]
pub fn too_large(side: u32) -> u32 {
    util::four_times!(side) //~ precondition
}
