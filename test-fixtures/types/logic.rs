// Typing in logic.
use creusot_std::{logic::Mapping, prelude::*};

#[logic]
#[ensures(255 + 1 > 255)]
#[ensures(18446744073709551615 + 1 > 0)]
pub fn literals_are_mathematical() {}

#[requires(0 < x && x < 10)]
#[ensures(result == 1)]
pub fn literals_fit_machine_integers(x: u8) -> u8 {
    x / x
}

#[ensures(forall<i> i + 1 > i)]
#[ensures(forall<i> 0 <= i && i < v@.len() ==> v[i]@ < 256)]
#[ensures(forall<x> result == Some(x) ==> x@ == 1)]
#[ensures(forall<x> result != Some(x))] //~ postcondition
pub fn binder_types_are_inferred(v: &Vec<u8>) -> Option<u8> {
    Some(1)
}

#[requires(b@ == 1 && s@ == 2 && r@ == 3)]
#[ensures(***b == 1u8 && **s == 2u8 && **r == 3u8)]
#[ensures(^s == 2u8)] //~ postcondition
pub fn views_pass_through_pointers(b: &Box<&u8>, s: Snapshot<&mut u8>, r: &&u8) {}

#[logic]
#[ensures(result.get(2) == 3 && result[0] == 1)]
#[ensures(result.get(3) == 3)] //~ postcondition
pub fn closures_are_mappings() -> Mapping<Int, Int> {
    |x| x + 1
}

#[ensures(|(low, high)| low <= high)]
#[ensures(|both| both.0 < both.1)] //~ postcondition
pub fn result_patterns(x: u8) -> (u8, u8) {
    (x / 2, x)
}

#[ensures(result@ == 3)]
pub fn loop_variables_hide_nothing_from_programs() -> usize {
    let iter = 1;
    let mut produced = 0;
    let count = &mut produced;
    #[invariant(count@ == produced.len() && iter.start@ == produced.len())]
    for _ in 0..3usize {
        *count += iter;
    }
    produced
}

#[ensures(result@ == x)] //~ E0308
pub fn integers_do_not_mix(x: u8) -> u8 {
    x
}

#[ensures(x@@ == 0)] //~ E0277
pub fn no_view_of_a_view(x: u8) {}

#[ensures(^x == 0u8)] //~ E0277
pub fn final_needs_a_mutable_borrow(x: &u8) {}

#[ensures(x@ == x@)] //~ E0277
pub fn view_needs_a_bound<T>(x: T) {}

#[requires(result == 0u8)] //~ E0425
pub fn no_result_in_a_precondition() -> u8 {
    0
}
