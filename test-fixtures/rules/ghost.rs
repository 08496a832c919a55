// Erasing a `ghost!` block must not change what the program does.
use creusot_std::prelude::*;
use std::ops::Deref;

#[check(ghost)]
#[ensures(result == value)]
fn harmless(value: u8) -> u8 {
    value
}

#[check(terminates)]
fn only_terminates() {}

fn keeps_to_itself(seen: u8, state: &mut Ghost<u8>, owned: Ghost<u8>) {
    ghost! {
        let mut scratch = harmless(seen);
        let lent = &mut scratch;
        *lent = owned.into_inner();
        **state = scratch;
        #[variant(scratch@)]
        while scratch > 0 {
            if scratch == 7 {
                break;
            }
            scratch -= 1;
        }
    };
}

fn writes_program_data(mut count: u8) {
    ghost! { count = 1; }; //~ ghost
}

fn writes_through_a_borrow(count: &mut u8) {
    ghost! { *count = 1; }; //~ ghost
}

fn borrows_program_data(mut count: u8) {
    let _lent = ghost!(&mut count); //~ ghost
}

fn borrows_by_a_pattern(mut maybe: Option<u8>) {
    ghost! { if let Some(ref mut count) = maybe { *count = 1; } }; //~ ghost
}

fn writes_from_a_closure(mut count: u8) {
    ghost! { let mut set = || count = 1; set(); }; //~ ghost
}

fn moves_program_data(boxed: Box<u8>) {
    ghost! { let _taken = boxed; }; //~ ghost
}

fn moves_by_a_pattern(maybe: Option<Box<u8>>) {
    ghost! { if let Some(_taken) = maybe {} }; //~ ghost
}

fn returns_early() {
    ghost! { return; }; //~ ghost
}

fn returns_by_a_question_mark(maybe: Option<u8>) -> Option<u8> {
    ghost! { maybe?; }; //~ ghost
    None
}

fn breaks_out() {
    'outer: loop {
        ghost! { break 'outer; }; //~ ghost
    }
}

fn loops_forever() {
    ghost! { loop {} }; //~ termination
}

fn calls_a_program() {
    ghost!(only_terminates()); //~ ghost
}

fn allocates() {
    ghost! { let mut items = Vec::new(); items.push(1u8); }; //~ ghost
}

fn calls_an_unknown_closure<F: Fn()>(action: F) {
    ghost!(action()); //~ ghost
}

fn reads_a_ghost(secret: Ghost<u8>) -> u8 {
    *secret //~ ghost
}

fn unwraps_a_ghost(secret: Ghost<u8>) -> u8 {
    secret.into_inner() //~ ghost
}

#[check(ghost)]
fn programs_can_call_this_too(secret: Ghost<u8>) -> u8 {
    secret.into_inner() //~ ghost
}

fn unwraps_by_a_function_value(secret: Option<Ghost<u8>>) -> Option<u8> {
    secret.map(Ghost::into_inner) //~ ghost
}

#[trusted]
fn read<P: Deref<Target = u8>>(pointer: P) -> u8 {
    *pointer
}

fn reads_through_a_bound(secret: Ghost<u8>) -> u8 {
    read(secret) //~ purity
}

struct Endless;

impl Drop for Endless {
    #[ensures(false)]
    fn drop(&mut self) {
        loop {}
    }
}

fn runs_a_destructor() {
    ghost! { let _endless = Endless; }; //~ unsupported
}
