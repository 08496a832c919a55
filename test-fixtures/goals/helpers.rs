// Callers see through private helpers that have no contract.
use creusot_std::prelude::*;

fn smaller<'a>(a: &'a mut u8, b: &'a mut u8) -> &'a mut u8 {
    if *a <= *b { a } else { b }
}

fn clear_smaller(a: &mut u8, b: &mut u8) {
    *smaller(a, b) = 0;
}

#[ensures(result == (0u8, 5u8))]
pub fn sees_two_levels_down() -> (u8, u8) {
    let (mut a, mut b) = (3, 5);
    clear_smaller(&mut a, &mut b);
    (a, b)
}

#[ensures(result == (3u8, 0u8))] //~ postcondition
pub fn sees_the_right_thing() -> (u8, u8) {
    let (mut a, mut b) = (3, 5);
    clear_smaller(&mut a, &mut b);
    (a, b)
}

pub fn exported() -> u8 {
    1
}

#[ensures(result@ == 1)] //~ postcondition
pub fn does_not_see_through_a_public_function() -> u8 {
    exported()
}

#[trusted]
fn believed() -> u8 {
    1
}

#[ensures(result@ == 1)] //~ postcondition
pub fn does_not_see_through_a_trusted_one() -> u8 {
    believed()
}

fn down(n: u8) -> u8 {
    if n == 0 { 0 } else { down(n - 1) }
}

#[ensures(result@ == 0)]
pub fn infers_a_summary_of_recursion() -> u8 {
    down(1)
}

#[ensures(result@ == 1)] //~ postcondition
pub fn infers_no_false_one() -> u8 {
    down(1)
}

fn next(n: u8) -> u8 {
    n + 1 //~ overflow
}

#[cfg_attr(portent, transparent)]
fn following(n: u8) -> u8 {
    n + 1
}

#[cfg_attr(portent, transparent)]
fn after_next(n: u8) -> u8 {
    following(following(n))
}

#[requires(n@ < 254)]
#[ensures(result@ == n@ + 2)]
pub fn proves_the_goals_of_a_transparent_helper(n: u8) -> u8 {
    after_next(n)
}

#[requires(n@ < 255)]
pub fn fails_them_at_the_call(n: u8) -> u8 {
    after_next(n) //~ overflow
}

fn between(n: u8) -> u8 {
    following(n) //~ overflow
}

pub fn fails_them_through_a_value(n: Option<u8>) -> Option<u8> {
    n.map(following) //~ precondition
}

#[cfg_attr(portent, transparent)]
fn endless(n: u8) -> u8 {
    endless(n + 1) //~ overflow
}

#[cfg_attr(portent, transparent)]
pub fn reachable_from_outside(n: u8) -> u8 {
    n + 1 //~ overflow
}

fn boasts() {
    proof_assert!(false); //~ assertion
}

#[ensures(false)] //~ postcondition
pub fn learns_nothing_from_an_assertion() {
    boasts()
}

fn paradox(flag: &mut Snapshot<bool>) {
    *flag = snapshot!(!*^flag); //~ prophetic
}

#[ensures(false)] //~ postcondition
pub fn does_not_see_through_a_rejected_helper() {
    paradox(&mut snapshot!(true))
}
