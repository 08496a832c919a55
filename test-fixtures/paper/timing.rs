// Section 5 of "Prophecies in practice": where a borrow is resolved.
use creusot_std::prelude::*;

fn a_lifetime_ends_before_its_scope() {
    let mut level = 1;
    let lent = &mut level;
    level += 1;
    proof_assert!(level == 2i32);
}

#[ensures(^*boxed == 5i32)]
fn overwrite(boxed: Box<&mut i32>) {
    **boxed = 5;
}

#[ensures(^*boxed == if hand_on { 5i32 } else { **boxed })]
fn only_what_was_not_moved_is_resolved(boxed: Box<&mut i32>, hand_on: bool) {
    if hand_on {
        overwrite(boxed)
    }
}

#[ensures(^*boxed == **boxed)] //~ postcondition
fn what_was_moved_is_not_resolved(boxed: Box<&mut i32>, hand_on: bool) {
    if hand_on {
        overwrite(boxed)
    }
}

#[ensures(^both.0 == *both.0 && result == both.1)]
fn places_are_resolved_one_by_one<'a>(both: (&mut i32, Box<&'a mut i32>)) -> Box<&'a mut i32> {
    both.1
}

#[ensures(^*result == **result)] //~ postcondition
fn the_part_that_is_returned_stays_open<'a>(both: (&mut i32, Box<&'a mut i32>)) -> Box<&'a mut i32> {
    both.1
}

pub struct Even {
    number: i32,
}

impl Invariant for Even {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.number@ % 2 == 0 }
    }
}

fn a_frozen_borrow_is_resolved_after_its_part(even: &mut Even) {
    let part = &mut even.number;
    *part = 6;
}

fn then_its_invariant_is_due(even: &mut Even) {
    let part = &mut even.number;
    *part = 7; //~ type-invariant
}

// The paper's last listing. `pledges.rs` has the remedy that it leaves to future work.
pub fn a_field_cannot_be_lent_to_the_caller(even: &mut Even) -> &mut i32 {
    &mut even.number //~ type-invariant
}
