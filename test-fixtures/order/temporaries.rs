// Where temporaries end, in edition 2024.
use creusot_std::prelude::*;

/// What follows its destructor is never reached, so a proof shows where that is thought to run.
pub struct Stop(pub u8);

impl Drop for Stop {
    #[ensures(false)]
    fn drop(&mut self) {
        loop {}
    }
}

#[requires(false)]
pub fn unreached() -> u8 {
    0
}

pub struct Reader<'a>(pub &'a u8);

impl Drop for Reader<'_> {
    fn drop(&mut self) {}
}

pub fn a_tail_ends_its_temporaries() -> (u8, u8) {
    ({ Stop(1).0 }, unreached())
}

pub fn a_question_mark_does_not() -> Option<(u8, u8)> {
    Some((Some(Stop(1).0)?, unreached())) //~ precondition
}

pub fn nor_does_a_cast() -> (u8, u8) {
    (Stop(1).0 as u8, unreached()) //~ precondition
}

pub fn borrowed_across_a_question_mark() -> Result<usize, ()> {
    let length = Ok(vec![1u8].as_slice())?.len();
    Ok(length)
}

pub fn the_outer_temporary_goes_first() -> u8 {
    let n = *Reader(&Reader(&vec![1u8][0]).0.clone()).0;
    n
}

pub fn an_operand_goes_before_what_it_borrows(leave: bool) {
    (Reader(&vec![1u8][0]), if leave { return });
}

pub fn extended_by_let() -> u8 {
    let _kept = &Stop(1);
    unreached() //~ precondition
}

pub fn not_extended_below_a_field() -> u8 {
    let _gone = &(&Stop(1),).0;
    unreached()
}

pub fn extended_by_format_args() -> u8 {
    let _text = format_args!("{}", Stop(1).0);
    unreached() //~ precondition
}

pub fn format_args_are_stored(n: u8) -> String {
    let text = format_args!("{} {}", n / 2, n % 2);
    format!("{text}")
}

pub fn format_ends_its_temporaries() -> (String, u8) {
    (format!("{}", Stop(1).0), unreached())
}

pub fn extended_temporaries_end_before_else() -> u8 {
    let Stop(0) = &Stop(1) else { return unreached() };
    0
}

pub fn but_last_when_the_pattern_matches() -> u8 {
    let Stop(1) = &Stop(1) else { return 0 };
    unreached() //~ precondition
}

pub fn a_for_loop_ends_its_temporaries() -> ((), u8) {
    (for _ in 0..Stop(0).0 {}, unreached())
}

pub fn but_not_before_its_rounds() {
    for _ in 0..Stop(1).0 {
        unreached(); //~ precondition
    }
}

const NO_STOP: Option<Stop> = None;
const A_STOP: Stop = Stop(1);

pub fn a_constant_with_nothing_to_drop_is_promoted() -> &'static Option<Stop> {
    &NO_STOP
}

pub fn one_with_a_destructor_is_a_temporary() -> &'static Stop {
    &A_STOP //~ E0515
}

pub fn a_wildcard_mentions_its_value() {
    let _ = loop { break &Stop(1) }; //~ E0716
}
