// A contract in a place where it means nothing is an error, never ignored.
use creusot_std::prelude::*;

#[invariant(false)] //~ attribute
fn invariant_on_a_function() {}

fn postcondition_on_a_loop() {
    #[ensures(false)] //~ attribute
    loop { break }
}

fn invariant_on_a_let() {
    #[invariant(false)] //~ attribute
    let x = 1;
}

fn invariant_on_a_block() {
    #[invariant(false)] //~ attribute
    { loop { break } }
}

fn precondition_on_an_arm(x: u8) {
    match x {
        #[requires(false)] //~ attribute
        _ => {}
    }
}

fn invariant_on_a_closure() {
    let c = #[invariant(false)] || 1; //~ attribute
}

#[ensures(result@ == 1)]
fn disabled_element() -> usize {
    [#[cfg(test)] 1, 2].len()
}

fn unknown_attribute() {
    #[some_macro] //~ unsupported
    let x = 1;
}

fn postcondition_on_a_call() {
    #[ensures(false)] //~ attribute
    disabled_element();
}
